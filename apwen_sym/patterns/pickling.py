"""Pickling what holds FLINT's numbers and polynomials, most of which refuse it."""

from __future__ import annotations

import io
import pickle
from typing import Any

from apwen_sym.algebra.domain import Domain


def dumps(value: object, field: Domain) -> bytes:
    """The pickle of a value in which all that is FLINT's lies over this field."""
    one = field.polynomial([1])

    class Pickler(pickle.Pickler):
        def reducer_override(self, item: Any) -> Any:
            if isinstance(item, type(one)):
                return field.polynomial, (field.coefficients(item),)
            if isinstance(item, type(one[0])):
                return field.scalar, (field.number(item),)
            return NotImplemented

    Pickler(file := io.BytesIO()).dump(value)
    return file.getvalue()
