"""The printed arguments are read back, as a referee would read them."""

import re
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest

from apwen_sym.proofs.conjecture.explain import explain, leaves_at
from apwen_sym.verdict import Alphabet

PAIRS = [(a, b) for a, b in product(range(9), repeat=2) if a != b]
PAIRS += [(30, 10), (3, 100), (11, 101), (12, 100), (64, 1023), (10**30, 10**30 + 1)]


def value(polynomial, a, b):
    top, _, bottom = polynomial.replace(" ", "").partition("/")
    total = 0
    for sign, number, name in re.findall(r"([-+]?)(?=\w)(\d*)([ab]?)", top):
        total += int(sign + (number or "1")) * {"a": a, "b": b, "": 1}[name]
    return Fraction(total, int(bottom or 1))


def holds(condition, a, b):
    left, sign, right = re.split(" ([≥=≡]) ", condition)
    if sign == "≡":
        return value(left, a, b) % 2 == int(right.removesuffix(" mod 2"))
    difference = value(left, a, b) - value(right, a, b)
    return difference >= 0 if sign == "≥" else difference == 0


def expected(alphabet, prefix, lengths, reason, equation):
    """The equation that the reason gives, worked out from the hypotheses."""
    n, bits = int(re.search(r"\d+", equation)[0]), alphabet is Alphabet.BITS
    length = dict(zip("10" if bits else "+-", lengths, strict=True))
    if reason.startswith("criterion at "):
        n = value(reason.removeprefix("criterion at "), *lengths)
        assert n >= 0
        if bits:
            return f"s({n}) + s({2 * n + 1}) = 1"
        return f"x[{n}]·x[{n + 1}]·x[{2 * n + 1}]·x[{2 * n + 2}] = -1"
    if reason == "prefix":
        return f"s({n}) = {prefix[:n].count('1') % 2}" if bits else f"x[{n}] = {prefix[n]}1"
    if reason.endswith("is empty"):
        assert length[reason[2]] == 0
        return f"s{reason[2]}(0) = 0"
    i = int(reason.removeprefix("block "))
    t = n - sum(length[c] for c in prefix[:i])
    assert 0 <= t < length[prefix[i]] + bits
    if not bits:
        return f"x[{n}] = σ({prefix[i]})[{t}]"
    earlier = "".join(f"s{c}({length[c]}) + " for c in "10" if prefix[:i].count(c) % 2)
    return f"s({n}) = {earlier}s{prefix[i]}({t})"


@pytest.mark.parametrize("alphabet", Alphabet)
def test_each_argument_is_true_and_absurd(leaves, alphabet):
    for a, b in PAIRS:
        for refutation in explain(leaves, alphabet, a, b).refutations:
            for line in refutation.equations:
                assert line[1] == expected(alphabet, refutation.prefix, (a, b), *line)
            equations = [equation for _, equation in refutation.equations]
            assert len(set(equations)) == len(equations)
            terms = Counter(re.findall(r"\S*?[\[(]\d+[\])]", " ".join(equations).replace("·", " ")))
            assert all(count % 2 == 0 for count in terms.values())
            assert sum(equation.endswith(("= 1", "= -1")) for equation in equations) % 2
            assert all(holds(condition, a, b) for condition in refutation.conditions)


@pytest.mark.parametrize("alphabet", Alphabet)
def test_the_prefixes_leave_out_no_word(leaves, alphabet):
    for a, b in PAIRS:
        prefixes = {leaf.state.prefix for leaf, _ in leaves_at(leaves, alphabet, a, b)}
        words = [(1,)]
        while words := [word for word in words if word not in prefixes]:
            n = len(words[0]) // 2
            assert n < 12
            words = [word + pair for word in words for pair in product((0, 1), repeat=2)]
            if alphabet is Alphabet.BITS:
                words = [x for x in words if x[n] == x[2 * n + 1] ^ x[2 * n + 2]]
            else:
                words = [x for x in words if x[n] ^ x[n + 1] ^ x[2 * n + 1] ^ x[2 * n + 2]]
    assert not any(leaves_at(leaves, alphabet, p, p) for p in range(20))


def test_the_picture_is_a_png():
    pytest.importorskip("matplotlib")
    from apwen_sym.proofs.conjecture.picture import draw

    assert draw(6).startswith(b"\x89PNG")
