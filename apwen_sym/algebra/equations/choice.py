"""Choosing a root of an equation by its first terms."""

from __future__ import annotations

from apwen_sym.algebra.equations.equation import Equation
from apwen_sym.algebra.equations.numerator import DegenerateError
from apwen_sym.algebra.equations.quotients import as_quotient, solves_exactly
from apwen_sym.algebra.equations.reflection import REFLECTED, reflected_roots, solves
from apwen_sym.algebra.equations.roots import Prefix, Root, roots, separating_prefixes
from apwen_sym.algebra.numbers import is_number
from apwen_sym.algebra.printing import list_text
from apwen_sym.errors import InputError, LimitError

MAX_TERMS = 2**13


class RootError(InputError):
    """The first terms given fit no root of the equation, or several."""

    def __init__(self, message: str, several: bool = False) -> None:
        super().__init__(message)
        self.several = several


def choose(equation: Equation, wanted: Prefix) -> Root:
    """The one root that starts with `wanted`. The error offers first terms to choose by."""
    reflected = REFLECTED in equation.arguments
    found, unsettled = (reflected_roots(equation), []) if reflected else roots(equation, wanted)
    fitting = [root for root in found if _starts(root, wanted)]
    matching = [root for root in fitting if not _divides_by_zero(equation, root)]
    if len(matching) == 1 and not unsettled:
        return matching[0]
    several = bool(matching or unsettled)
    if fitting and not several:
        raise (RootError if equation.modulus is None else DegenerateError)(
            f"over {equation.domain} the equation has no root"
            f"{' with those first terms' if wanted else ''}, as the series that starts "
            f"{list_text(fitting[0].prefix(3))[:60]} would make it divide by 0"
        )
    if not several and equation.arguments and wanted and not reflected:
        found, unsettled = roots(equation)
    found = matching or [root for root in found if not _divides_by_zero(equation, root)]
    if not found and not unsettled:
        raise RootError(
            f"the equation has no root that is a power series over {equation.domain}; check it"
        )
    if several and unsettled:
        raise RootError(_unsettled(wanted, unsettled, matching), True)
    cause = f"{len(matching)} roots" if matching else "no root"
    if wanted:
        cause += (
            f" with f(0) = {list_text(wanted)}" if len(wanted) == 1 else " with those first terms"
        )
    if not found or unsettled:
        raise RootError(f"the equation has {cause}; check them")
    names = separating_prefixes(found)
    names = [name or tuple(root.prefix(1)) for name, root in zip(names, found, strict=True)]
    names.sort(key=lambda name: name if all(map(is_number, name)) else tuple(map(str, name)))
    shown = " or ".join(f"';{text}'" for text in map(list_text, names[:4]) if len(text) < 80)
    mend = f"as in {shown}" if shown else f"{min(map(len, names))} at least"
    raise RootError(
        f"the equation has {cause}; choose one by giving its first terms after the equation, "
        + mend,
        several,
    )


def _unsettled(wanted: Prefix, starts: list[Prefix], found: list[Root]) -> str:
    # Where a term is free, 1 will do for it.
    names = [*((*root.start, root.seed) for root in found), *((*start, 1) for start in starts)]
    name = min(names, key=lambda name: (len(name) <= len(wanted), len(name)))
    example = f", as in ';{list_text(name)}'" if len(wanted) < len(name) < 40 else ""
    return f"the equation leaves its root open; give enough first terms after it{example}"


def _starts(root: Root, wanted: Prefix) -> bool:
    n = 64
    while tuple(root.prefix(min(n, len(wanted)))) == wanted[:n]:
        if n >= len(wanted):
            return True
        n *= 8
    return False


def _divides_by_zero(equation: Equation, root: Root) -> bool:
    """Whether something that the equation divides by is 0 at this root of its numerator."""
    return any(_vanishes(divisor, root) for divisor in equation.divisors)


def _vanishes(divisor: Equation, root: Root) -> bool:
    if divisor.polynomial.is_zero():
        return True
    if not root.seems_to_solve(divisor, 32):
        return False
    minimal = as_quotient(root) if root.equation.arguments else root.equation
    if minimal is not None and not divisor.arguments:
        return bool(divisor.polynomial.gcd(minimal.polynomial).degrees()[0] > 0)
    if divisor.arguments == (REFLECTED,) and not root.equation.arguments:
        return solves(root, divisor)
    if minimal is not None and minimal.degree == 1:
        top = -(minimal.coefficients.get((0,)) or root.domain.polynomial([]))
        if solves_exactly(divisor, top, minimal.coefficients[1,]):
            return True
    if all(root.seems_to_solve(divisor, n) for n in (MAX_TERMS // 16, MAX_TERMS)):
        raise LimitError(
            f"at one of its roots the equation divides by something whose first {MAX_TERMS:,} "
            "terms are 0; clear that denominator"
        )
    return False
