"""What `apwen pattern` assumes of the series on curves of genus 0 and of genus 2."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from itertools import product
from math import comb, prod
from typing import Any

import sympy
from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx

from apwen_sym.algebra.domain import Q
from apwen_sym.certificates.pattern.recurrences import invariants, somos_4_rows, somos_8_rows
from apwen_sym.hankel.definition import hankel_determinant
from apwen_sym.patterns.genus_zero import GENUS_ZERO
from apwen_sym.patterns.laws.somos import SOMOS_8, WIDER
from apwen_sym.patterns.proof import HAN
from apwen_sym.proofs.evidence import Evidence, Level, Status, for_all
from apwen_sym.proofs.registry import Registry

Rows = Callable[..., Sequence[Sequence[Any]]]


def _moments(s: int, t: int, v: Any, w: Any, free: list[int], count: int) -> list[Any]:
    """The terms of an F for which W·F - V·y is a polynomial."""
    y = [1, s]
    while len(y) < count + len(v):
        y.append(s * y[-1] + t * sum(a * b for a, b in zip(y, y[-2::-1], strict=False)))
    a: list[Any] = list(map(fmpq, free))
    for n in range(count - len(free)):
        known = sum(w[i] * a[n + i] for i in range(len(free)))
        a.append(sum(v[i] * y[n + i] for i in range(len(v))) - known)
    return list(map(Q.number, a))


def genus_zero_check(level: Level, *, slack: int = 0) -> Evidence:
    """The roots ω are chosen first, so that all is rational. `slack` changes each degree."""
    count, size = level.pick((30, 3), (200, 4), (600, 5))
    z = Q.polynomial([0, 1])

    def holds(seed: int) -> bool:
        rng = random.Random(seed)
        s, t, kappa = rng.randint(-2, 2), rng.choice([1, 4, -1, 3]), rng.choice([1, -1, 2])
        picks = [fmpq(rng.choice([1, 2, -1])) for _ in range(rng.randint(0, size))]
        roots, w = [x + s + t / x for x in picks], rng.randint(0, len(picks))
        below, above = (prod((z - x for x in xs), start=z**0) for xs in (roots[:w], roots[w:]))
        choices = [
            [(x**k, comb(k + 1, 2))]
            if x * x == t
            else [(x**i * (t / x) ** (k - i), i * (k - i)) for i in range(k + 1)]
            for root, x in dict(zip(roots, picks, strict=True)).items()
            for k in [roots.count(root)]
        ]
        rate, killer = fmpq((-1) ** len(roots) * kappa), z**0
        for term in product(*choices):
            degree = sum(d for _, d in term) + slack
            killer *= (z - rate * prod(x for x, _ in term)) ** (degree + 1)
        top, free = len(killer) + 2, [rng.randint(-2, 2) for _ in range(w)]
        a = _moments(s, t, above * kappa, below, free, 2 * (w + top))
        u = [Q.scalar(hankel_determinant(a, w + n)) / fmpq(t) ** comb(n, 2) for n in range(top)]
        return all(sum(c * u[n + i] for i, c in enumerate(killer.coeffs())) == 0 for n in range(3))

    bound = f"{count} seeded series, V·W of degree up to {size}"
    return for_all(range(count), holds, bound=bound, engine="FLINT", name="seed")


def _coefficients(polynomial: Any, degree: int) -> list[Any]:
    """Those of the first variable z, the leading one first."""
    z, found = polynomial.context().gen(0), []
    for _ in range(degree + 1):
        polynomial, constant = divmod(polynomial, z)
        found.append(constant)
    return found[::-1]


def somos_8_proof(*, rows: Rows = somos_8_rows) -> Evidence:
    """A level is V·F² - B·F + d·U = 0, with U and V monic. All claims are on polynomials."""
    z, tail, d, p, q, r, s, b, c = fmpq_mpoly_ctx.get(tuple("zGdpqrsbc")).gens()
    middle, u, v = z**3 + b * z + c, z * z + p * z + q, z * z + r * z + s
    delta = middle**2 - 4 * d * u * v
    matrix = rows(*invariants(_coefficients(delta, 6)))

    def following(u: Any, v: Any, p: Any) -> tuple[Any, Any]:
        """The next B, and the next d·U. The next V is U."""
        return 2 * u * (z - p) - middle, (u * (z - p) - middle) * (z - p) + d * v

    def products(scaled: Any, r: Any) -> list[Any]:
        """W_0 to W_4 at the level whose d·U is `scaled`, and whose V is z² + r·z + ..."""
        d, dp, _ = _coefficients(scaled, 2)
        x = (1, d, -dp - d * r, d * d - dp * r)
        return [sum(m * y for m, y in zip(row, x, strict=True)) for row in matrix]

    (after, scaled), below = following(u, v, p), z - p - tail
    here, ahead, behind = (
        products(d * u, r),
        products(scaled, p),
        products(following(v, u, r)[1], r),
    )
    sides = {
        "the step": (
            v * d - middle * below + u * below**2,
            u * tail**2 - after * tail + scaled,
        ),
        "it stays in the family": ([after // z**2, scaled // z**3], [z, 0]),
        "it keeps the discriminant": (after**2 - 4 * scaled * u, delta),
        "W_0 and W_1": (here[:2], [1, d]),
        **{
            f"W_{j + 1}": (here[j + 1] * here[j - 1], ahead[j] * behind[j] * d * d)
            for j in (1, 2, 3)
        },
    }
    # Here U and V need not be monic.
    free = invariants(
        _coefficients(middle**2 - 4 * (u + (d - 1) * z * z) * (v + (tail - 1) * z * z), 6)
    )
    (*_, x, y), *later = rows(*free)[2:]
    first, second = (x * row[3] - y * row[2] for row in later)
    sides["two minors are coprime"] = (first.gcd(second), 1)
    if wrong := [name for name, (left, right) in sides.items() if left != right]:
        return Evidence(Status.FAILED, "FLINT", counterexample={"identities": ", ".join(wrong)})
    note = (
        "The step with k = 0 keeps the family and Δ. M times (1, d, −d(p + r), d² − dpr) obeys the "
        "recurrence in j of H_(m+j)·H_(m−j)/H_m², and two minors of M's last columns are coprime. "
        "Informal: the induction on j, and the passage to zero determinants, which "
        "docs/arguments.md writes out."
    )
    return Evidence(Status.PROVED, "FLINT", len(sides), assumes=(HAN,), note=note)


def somos_8_check(level: Level, *, rows: Rows = somos_8_rows) -> Evidence:
    count, top = level.pick((30, 11), (300, 14), (3000, 18))

    def holds(letters: tuple[int, ...]) -> bool:
        a, b, c = map(Q.polynomial, (letters[:3], [1, *letters[3:6]], [0, 0, *letters[6:]]))
        f, delta = a * 0, b * b - 4 * a * c
        for n in range(1, 2 * top):
            f = (f - a - f * (b + c * f)).truncate(n)
        h = [hankel_determinant(Q.terms(f, 2 * top - 1), n) for n in range(top + 1)]
        columns = list(zip(*rows(*invariants([delta[i] for i in range(7)])), strict=True))
        more = [[h[m + j] * h[m - j] for j in range(5)] for m in range(4, top - 3)]
        return bool(fmpq_mat([*columns, *more]).rank() == fmpq_mat(columns).rank())

    choose = random.Random(8).randint
    cases = (tuple(choose(-1, 2) for _ in range(9)) for _ in range(count))
    bound = f"{count} seeded equations, n ≤ {top}"
    return for_all(cases, holds, bound=bound, engine="FLINT", name="A, B and C")


def wider_proof(*, rows: Rows = somos_4_rows) -> Evidence:
    _, alpha, beta, *v = sympy.field("alpha,beta,v,w", sympy.QQ)
    while len(v) < 7:
        # Going out from the middle in both directions keeps the fractions short.
        v.insert(0, (alpha * v[0] + beta) / (v[0] ** 2 * v[1]))
        v.append((alpha * v[-1] + beta) / (v[-1] ** 2 * v[-2]))
    found = rows(alpha, beta, v[3], v[4])
    wider = [prod(v[3 + i] ** (j - abs(i)) for i in range(1 - j, j)) for j in (3, 4)]
    if found != rows(alpha, beta, v[2], v[3]) or wider != [x + y * v[3] for x, y in found]:
        return Evidence(Status.FAILED, "SymPy", counterexample={"rows": str(found)})
    note = "In v_m = σ_(m+1)·σ_(m−1)/σ_m², a step keeps I, and both identities hold at one m."
    return Evidence(Status.PROVED, "SymPy", 3, note=note)


def register(registry: Registry) -> None:
    registry.add(
        GENUS_ZERO,
        "Let F = Σ a_n·z^(−n−1), and let y = 1/z + … solve t·y² − (z − s)·y + 1 = 0, with t ≠ 0. "
        "Suppose that W·F − κ·V·y is a polynomial, where κ ≠ 0, W and V are monic, W has degree w "
        "and V·W degree m. For each root α of V·W, of multiplicity K, let ω and ω′ solve "
        "ω + s + t/ω = α. Then for n ≥ 0, H_(w+n)/(((−1)^m·κ)^n·t^(n(n−1)/2)) is a sum of terms "
        "P(n)·Π (ω^i·ω′^(K−i))^n, one for each choice of an i from 0 to K at each root. P is a "
        "polynomial of degree at most Σ i·(K − i), where a root with ω = ω′ has only one choice, "
        "and counts K(K + 1)/2.",
        check=genus_zero_check,
        missing="A formal proof. An informal one is in docs/arguments.md.",
    )
    registry.add(
        SOMOS_8,
        "Let A + B·f + C·f² = 0, where A, B and C have degrees at most 2, 3 and 4, B(0) = 1, and "
        "x² divides C. Then for each m ≥ 4 the products H_(m+j)·H_(m−j), for j from 0 to 4, are a "
        "combination of the four columns of a matrix M. Its entries are polynomials in the "
        "coefficients of B² − 4AC, which `somos_8_rows` and `invariants` compute.",
        check=somos_8_check,
        proof=somos_8_proof,
        depends_on=[HAN],
    )
    registry.add(
        WIDER,
        "Let σ_(m+2)·σ_(m−2) = α·σ_(m+1)·σ_(m−1) + β·σ_m², with letters for α, β and σ_0 to σ_3. "
        "Put v = σ_2·σ_0/σ_1², w = σ_3·σ_1/σ_2² and I = α² + β·(vw + (α·(v + w) + β)/(vw)). Then "
        "σ_(m+3)·σ_(m−3) = β²·σ_(m+1)·σ_(m−1) + αI·σ_m², and σ_(m+4)·σ_(m−4) = "
        "αI²·σ_(m+1)·σ_(m−1) + (β⁴ − α²βI)·σ_m².",
        proof=wider_proof,
    )
