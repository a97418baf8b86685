"""The best that can be proved of the exponent, with its certificate."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from apwen_sym.algebra.domain import Q
from apwen_sym.algebra.equations.first_order import FirstOrder
from apwen_sym.algebra.numbers import Number
from apwen_sym.algebra.polynomials import Polynomial
from apwen_sym.algebra.printing import number_json, number_text
from apwen_sym.certificates.exponent.claims import replay
from apwen_sym.errors import CertificateError, GrowthError, LimitError
from apwen_sym.exponents.bounded import Bounded, automaton_of, by_criterion, by_quadratic, by_wall
from apwen_sym.exponents.bounds import Bounds
from apwen_sym.exponents.families import Family
from apwen_sym.exponents.result import GAP_THEOREM, IrrationalityExponent
from apwen_sym.exponents.series import first_order, witness_prime
from apwen_sym.sequences.base import Seq
from apwen_sym.support.markup import one_field_a_line

MAX_DEGREE = 2**13
MAX_EXCLUDED = 10**5
# Up to this order the checker takes a moment, and is run before the answer is given.
MAX_REPLAYED = 1024


def find_exponent(source: Seq, orders: int | None) -> IrrationalityExponent:
    """Exact where a proof is found, and otherwise bounds from so many orders."""
    f = first_order(source)
    if max(row.degree() for row in f.in_z) > MAX_DEGREE:
        raise LimitError(f"the equation's degree or base is past the limit of {MAX_DEGREE:,}")
    bounds = Bounds(f, witness_prime(f))
    if f.least_b > MAX_EXCLUDED:
        raise LimitError(
            f"the series may diverge for every b up to {MAX_EXCLUDED:,}, which is the limit"
        )
    form = automaton_of(source, f)
    if bounded := (form and by_criterion(form)) or by_quadratic(f):
        return _replayed(_of_bounded(f, bounded))
    bounds.glance(orders)
    if form and not bounds.families and (bounded := by_wall(form, f)):
        return _replayed(_of_bounded(f, bounded))
    if not bounds.is_exact:
        bounds.narrow(orders)
    return of_bounds(bounds)


def of_bounds(bounds: Bounds) -> IrrationalityExponent:
    assert bounds.upper is not None
    lower, upper = 1 + bounds.lower, 1 + bounds.upper
    gaps = {gap for family in bounds.families for gap in family.shown()}
    if bounds.worst and bounds.worst[1] - bounds.worst[0] == 1 and lower < upper:
        gaps.add(bounds.worst)
    proof = {
        "method": "gaps",
        "modulus": bounds.prime,
        "order": bounds.order,
        "families": [_family(family) for family in bounds.families],
    }
    best = max(bounds.families, key=lambda family: family.ratio, default=None)
    result = IrrationalityExponent(
        lower,
        upper,
        "gaps",
        gaps=tuple(sorted(gaps)),
        family=best.shown() if best else (),
        modulus=bounds.prime,
        orders=bounds.order,
        assumes=(GAP_THEOREM,),
        certificate=_certificate(bounds.f, lower, upper, proof),
        _series=bounds.f,
    )
    return _replayed(result) if bounds.order <= MAX_REPLAYED else result


def _of_bounded(f: FirstOrder, bounded: Bounded) -> IrrationalityExponent:
    two, (scale, top, bottom) = Fraction(2), bounded.change
    proof = {
        "method": bounded.method,
        "modulus": bounded.modulus,
        "change": [_number(scale), _row(top), _row(bottom)],
        "reason": bounded.proof,
    }
    return IrrationalityExponent(
        two,
        two,
        bounded.method,
        modulus=bounded.modulus,
        assumes=(*bounded.assumes, GAP_THEOREM),
        certificate=_certificate(f, two, two, proof),
        _series=f,
        _change=(scale, Q.coefficients(top), Q.coefficients(bottom)),
    )


def _replayed(result: IrrationalityExponent) -> IrrationalityExponent:
    try:
        replay(str(result.certificate))
    except GrowthError:
        return result
    except CertificateError as error:
        raise AssertionError("the search and the checker disagree") from error
    return replace(result, replayed=True)


def _certificate(f: FirstOrder, lower: Fraction, upper: Fraction, proof: object) -> str:
    fields = {
        "format": "apwen-exponent",
        "version": 1,
        "base": f.d,
        "equation": list(map(_row, f.in_x)),
        "terms": list(map(_number, f.head)),
        "lower": _number(lower),
        "upper": _number(upper),
        "proof": proof,
    }
    return one_field_a_line(fields)


def _family(family: Family) -> dict[str, object]:
    (first, *later), tail = family.members, family.tail
    return {
        "gap": first.gap,
        "denominator": _row(first.bottom),
        "cancelled": [_row(member.cancelled) for member in later],
        "tail": tail
        and {
            "cancels": _row(tail.cancels),
            "gauge": list(map(_row, tail.gauge)),
            "factors": [[_row(factor), prime] for factor, prime in tail.factors],
        },
    }


def _row(polynomial: Polynomial) -> list[int | str]:
    return list(map(_number, Q.coefficients(polynomial)))


def _number(value: Number) -> int | str:
    # Python's JSON has a limit on the digits of an integer.
    return number_json(value) if -(10**100) < value < 10**100 else number_text(value)
