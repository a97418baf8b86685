"""Factoring with bounded effort. Every prime that comes out is proved prime."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator

from flint import fmpz

from apwen_sym.errors import LimitError

MAX_PRIME_DIGITS = 300
MAX_SIEVED_DIGITS = 60

# The sizes, in bits, of the factors looked for in turn before the rest goes to the sieve.
_EFFORTS = (15, 32, 44)
# FLINT's sieve keeps its relations in a file there, whatever TMPDIR says, and aborts if it cannot.
_SIEVE_FOLDER = "/tmp" if os.name == "posix" else None
# At 60 digits the file has some 10 MB. Seven digits fewer more than halve it.
_SIEVE_BYTES = 2**25


def prime_factors(n: int, name: str) -> Iterator[int]:
    """The primes that divide n ≥ 1, each once, the easily found ones first.

    If a part of n is too hard, `LimitError` follows the primes that were found, and calls n `name`.

    >>> sorted(prime_factors(360, "n"))
    [2, 3, 5]
    """
    rest = fmpz(n)
    for bits in _EFFORTS:
        for part in _split(rest, bits):
            if rest % part == 0 and part < 10**MAX_PRIME_DIGITS and part.is_prime():
                yield int(part)
                while rest % part == 0:
                    rest //= part
        if rest == 1:
            return
    if rest < 10**MAX_SIEVED_DIGITS:
        raise LimitError(
            f"{name} cannot be factored here: a part with {len(str(rest))} digits is left, and "
            f"FLINT's sieve needs to write a file of some megabytes in {_SIEVE_FOLDER or 'TEMP'}"
        )
    raise LimitError(
        f"{name} is too hard to factor: a part with {len(str(rest))} digits is left, and the "
        f"limits are {MAX_SIEVED_DIGITS} digits for a product of large primes and "
        f"{MAX_PRIME_DIGITS} for a prime"
    )


def _split(n: fmpz, bits: int) -> Iterator[fmpz]:
    """The factors of n that this effort finds. The long ones may be composite."""
    # On very long numbers the last search would take many seconds, so it is left out.
    if bits == _EFFORTS[-1] and n >= 10**MAX_PRIME_DIGITS:
        return
    for part, _ in [(n, 1)] if n < 2**64 else n.factor_smooth(bits, 0):
        if part < 2**64 or (part < 10**MAX_SIEVED_DIGITS and _can_sieve(part)):
            yield from (prime for prime, _ in part.factor())
        else:
            yield part


def _can_sieve(n: fmpz) -> bool:
    """Whether n is composite, and there is room for the sieve's file."""
    if n.is_probable_prime():
        return False
    try:
        with tempfile.TemporaryFile(dir=_SIEVE_FOLDER) as file:
            file.write(bytes(_SIEVE_BYTES >> (MAX_SIEVED_DIGITS - len(str(n))) // 7))
    except OSError:
        return False
    return True
