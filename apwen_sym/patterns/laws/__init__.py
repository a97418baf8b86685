"""The kinds of pattern, a module for each. Where several fit, the first in `LAWS` is reported."""

from apwen_sym.patterns.laws import (
    base,
    geometric,
    linear,
    periodic,
    product,
    quasi_polynomial,
    somos,
)

LAWS: tuple[type[base.Law], ...] = (
    periodic.Periodic,
    geometric.Geometric,
    quasi_polynomial.QuasiPolynomial,
    somos.SomosFour,
    quasi_polynomial.ScaledQuasiPolynomial,
    linear.LinearRecurrence,
    somos.Somos,
    product.Product,
)
