"""The FFT's products are exact at their worst inputs, and every engine gives the same digits."""

import random
from fractions import Fraction

import flint
import numpy as np
import pytest

from apwen_sym.algebra.domain import Domain
from apwen_sym.hankel import euclid, modular, packed
from apwen_sym.hankel.modular import MAX_PRIME, ModularFactor, Primes, WordPrime, limbs_for
from apwen_sym.hankel.packed import BinaryFactor
from apwen_sym.hankel.transforms import rounding_bound, transform_size
from apwen_sym.support.progress import silent

LARGEST = 2**63 - 25


@pytest.fixture
def errors(monkeypatch):
    """The greatest distance from an integer, in each inverse transform."""
    found, inverse = [], np.fft.irfft

    def watched(*arguments, **options):
        sums = inverse(*arguments, **options)
        found.append(np.abs(sums - np.rint(sums)).max())
        return sums

    monkeypatch.setattr(np.fft, "irfft", watched)
    return found


def window_sums(other, length):
    """The product of a matrix of all ones, of this length, and `other`, from x^(length-1) on."""
    sums = np.cumsum(other.sum(axis=0, dtype=np.int64), axis=1)
    return sums[:, length - 1 :] - np.pad(sums, ((0, 0), (1, 0)))[:, :-length]


@pytest.mark.parametrize(("length", "packs"), [(2**20, True), (2**20 + 2**17, False)])
def test_the_heaviest_bits_on_both_sides_of_the_end_of_packing(length, packs, errors):
    size = transform_size(2 * length)
    other = np.ones((2, 2, size), np.uint8)
    other.flat[np.random.default_rng(1).integers(other.size, size=1000)] = 0
    factor = BinaryFactor(np.ones((2, 2, length), np.uint8), size)
    product = factor.times(other, slice(length - 1, size), transposed=False)
    assert factor.packs == packs
    assert (product == window_sums(other, length) % 2).all()
    assert max(errors) < rounding_bound(length, size) * (2**factor.gap if packs else 1) / 10


@pytest.mark.parametrize(
    ("prime", "limbs"),
    [
        (65_521, (1, 1)),
        (2**20 - 3, (2, 1)),
        (2**23 - 15, (2, 1)),
        (2**32 - 5, (2, 2)),
        (2**60 - 93, (4, 4)),
        (LARGEST, (4, 4)),
    ],
)
def test_the_heaviest_residues_at_the_last_length_for_their_limbs(prime, limbs, errors):
    floats = prime == 2**23 - 15
    primes, length = Primes(np.array(prime)) if floats else WordPrime(prime), 8
    while limbs_for(primes.largest_residue, length + length // 8, length * 9 // 4)[:2] <= limbs:
        length += length // 8
    size = 2 * length
    *found, bits = limbs_for(primes.largest_residue, length, size)
    assert tuple(found) == limbs
    # Each of its limbs is nearly as large as it can be.
    top = bits * (limbs[0] - 1)
    heavy = ((prime // 2 >> top) - 1 << top) + sum(
        (2 ** (bits - 1) - 1) << i for i in range(0, top, bits)
    )
    kind = float if floats else np.int64
    other = heavy - np.random.default_rng(2).integers(2, size=(2, 2, size))
    factor = ModularFactor(np.full((2, 2, length), heavy, kind), size, primes)
    product = factor.times(other.astype(kind), slice(length - 1, size), transposed=False)
    expected = (window_sums(other - heavy, length).astype(object) + 2 * length * heavy) * heavy
    assert not ((product.astype(np.int64) - expected) % prime).any()
    assert np.abs(product).max() <= primes.largest_residue
    assert max(errors) < 0.05


def test_the_bound_holds_at_the_limit_on_the_number_of_terms():
    length = euclid.MAX_TERMS_MODULAR // 2 + 1
    size = transform_size(2 * length + 16)
    assert rounding_bound(length, size) < 1e-5
    assert limbs_for(WordPrime(MAX_PRIME - 1).largest_residue, length, size)[:2] == (8, 8)
    # The quotient in a join errs by less than 1/2, with those 8 limbs and the shortest transform.
    assert 18 * 15 / (64 * (np.log2(euclid._WordPrimeEuclid.leaf // 4) + 1)) < 1 / 2


def plain_digits(terms, prime):
    """One step at a time, as the definition in euclid.py has it."""
    ring = flint.fmpz_mod_poly_ctx(prime)
    f, g, delta, digits = ring([1]), ring(terms), 1, []
    for _ in terms:
        digits.append(c := int(g[0]))
        if c and delta > 0:
            f, g, delta = g * pow(c, -1, prime), g * pow(c, -1, prime) - f, -delta
        else:
            g -= f * c
        g, delta = g.right_shift(1), delta + 1
    return digits


def in_runs(rng, term, longest=90):
    """Terms with stretches that are zero, sparse or periodic, so that many determinants vanish."""
    terms = []
    for _ in range(rng.randint(1, 4)):
        density, period = rng.choice([0, 0.05, 1, 1]), rng.choice([1, 3, longest])
        block = [term() * (rng.random() < density) for _ in range(period)]
        terms += (block * longest)[: rng.randint(1, longest)]
    return terms


@pytest.mark.parametrize("prime", [2, 3, 101, 1_000_003, 2**32 - 5, LARGEST, 2**64 - 59, 2**89 - 1])
def test_digits_through_every_kind_of_join(prime, monkeypatch):
    rng = random.Random(prime)
    for _ in range(40):
        monkeypatch.setattr(packed, "LEAF", rng.randint(1, 40))
        monkeypatch.setattr(packed, "ROOM", rng.randint(0, 9))
        monkeypatch.setattr(modular, "CACHED", rng.choice([1, 2000, 10**6]))
        monkeypatch.setattr(euclid._WordPrimeEuclid, "batch", rng.randint(1, 12))
        monkeypatch.setattr(euclid._WordPrimeEuclid, "leaf", rng.randint(1, 40))
        monkeypatch.setattr(euclid._Euclid, "leaf", rng.randint(1, 20))
        monkeypatch.setattr(euclid, "MIN_BITS_FFT", rng.choice([0, 0, 10**9]))
        # Small terms need fewer limbs.
        largest = rng.choice([2, min(prime, 2**20), prime, prime])
        terms = in_runs(rng, lambda largest=largest: rng.randrange(largest))
        found = euclid.digits_of(terms, Domain(prime))
        assert list(map(int, found)) == plain_digits(terms, prime), terms
        quick = euclid.digits_of(terms, Domain(prime), with_u=False)
        assert list(euclid.levels(quick)) == list(euclid.levels(found))
        assert all(quick[t] == found[t] for _, t in euclid.levels(found))


def determinants_from(digits, count):
    orders = {t + 1 - (t - k) // 2 for k, t in euclid.levels(digits)}
    return [int(n in orders) for n in range(1, count + 1)]


@pytest.mark.parametrize(
    "count", [packed.LEAF - 1, packed.LEAF, packed.LEAF + 1, 2 * packed.LEAF + 3]
)
@pytest.mark.parametrize(
    "zeros", [0, packed.ROOM, 2 * packed.ROOM + 1, packed.LEAF // 2, packed.LEAF + 9]
)
def test_bits_around_the_size_of_a_leaf_with_a_run_of_zero_determinants(count, zeros):
    rng = random.Random(count + zeros)
    period = [rng.getrandbits(1) for _ in range(37)]
    terms = ((period * zeros)[:zeros] + [rng.getrandbits(1) for _ in range(count)])[:count]
    digits = list(map(int, euclid._Euclid(Domain(2), count, silent).run(flint.nmod_poly(terms, 2))))
    assert list(packed.binary_digits(terms, silent)) == digits
    assert packed.binary_determinants(terms, silent) == determinants_from(digits, (count + 1) // 2)


def rational_digits(terms):
    """`plain_digits` over the rationals."""
    f, g, delta, digits = flint.fmpq_poly([1]), Domain(None).polynomial(terms), 1, []
    for _ in terms:
        digits.append(c := g[0])
        f, g, delta = (g / c, g / c - f, -delta) if c and delta > 0 else (f, g - f * c, delta)
        f, g, delta = f.truncate(len(terms)), g.right_shift(1), delta + 1
    return digits


def test_rational_digits_however_late_they_are_cancelled(monkeypatch):
    rng = random.Random(0)
    for _ in range(60):
        monkeypatch.setattr(euclid._RationalEuclid, "leaf", rng.randint(1, 20))
        monkeypatch.setattr(euclid._RationalEuclid, "tail", rng.randint(1, 60))
        monkeypatch.setattr(euclid._RationalEuclid, "uncancelled_bits", rng.choice([0, 8, 40]))
        terms = in_runs(rng, lambda: Fraction(rng.randint(-2, 2), rng.choice([1, 1, 3])), 20)
        assert euclid.digits_of(terms, Domain(None)) == rational_digits(terms), terms
