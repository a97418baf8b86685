"""A certificate as an editor saves it. The checker itself reads only the specified form."""

from contextlib import suppress

from apwen_sym.errors import InputError
from apwen_sym.proofs.conjecture.checker import HEADER, MAX_BYTES
from apwen_sym.support.files import decode


def as_specified(data: bytes) -> bytes:
    """Plain text with its encoding and line endings put right; anything else as it is."""
    with suppress(InputError):
        if len(data) <= MAX_BYTES and (text := decode(data)).startswith(HEADER):
            return "".join(f"{line.rstrip()}\n" for line in text.rstrip().split("\n")).encode()
    return data
