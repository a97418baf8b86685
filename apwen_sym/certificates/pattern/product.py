"""The determinants of a J-fraction are H_n = v_0^n v_1^(n-1) ... v_(n-1)."""

from __future__ import annotations

from apwen_sym.certificates.loader import Data, checker, require
from apwen_sym.certificates.pattern.notation import read_count, read_fields
from apwen_sym.certificates.pattern.quotients import Ring, spell_all


@checker("product", "parameters first formulas claim")
def replay(data: Data) -> str:
    """The claim that a certificate proves."""
    ring = Ring("n", data["parameters"])
    first, formulas = ring.read_all(data["first"]), ring.read_all(data["formulas"], -1)
    kind, step, ratios, start, initial = read_fields(data["claim"], "kind step ratios from initial")
    ratios, initial, step = ring.read_all(ratios, -1), ring.read_all(initial), read_count(step, 1)
    require(kind == "product" and first, "the kind must be product, and v_0 must be given")
    require(step == len(formulas) == len(ratios), "each class needs a formula and a ratio")
    start = read_count(start, len(first) + step - 1)
    require(len(initial) == start + step - 1, f"there must be {start + step - 1} initial values")
    before = pivot = ring.one
    for n, value in enumerate(initial):
        pivot *= first[n] if n < len(first) else formulas[n % step].at(ring.monomial(n, 0))
        require(value.equals(before * pivot), f"H_{n + 1} is not the stated value")
        before = value
    for j, ratio in enumerate(ratios):
        product = ring.one
        for i in range(1 - step, step):
            level = formulas[(j + i) % step].at(ring.variable + ring.monomial(i, 0))
            product *= level ** (step - abs(i))
        require(ratio.equals(product), f"the ratio R_{j} is wrong")
    return (
        "let f = a_0 + a_1*x + ... be v_0/(1 + u_1*x - v_1*x^2/(1 + u_2*x - ...)), where v_0, v_1, "
        f"... begins {spell_all(first)} and goes on as V_(n mod {step})(n), with V = "
        f"{spell_all(formulas)}, and let H_n = det(a_(i+j)) over 0 <= i, j < n. Then, whatever the "
        f"u_n are, and wherever the levels are defined, H_(n+{step})*H_(n-{step}) = "
        f"R_(n mod {step})(n)*H_n^2 for n >= {start}, with R = {spell_all(ratios)}, H_0 = 1 and "
        f"the initial values {spell_all(initial)} from H_1. This assumes han-hfraction"
    )
