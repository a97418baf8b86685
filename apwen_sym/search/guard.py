"""Calling a user's `where` function so that the slips which z3py lets pass are errors.

Python takes the formula `a == b` for False, and z3py takes the `c` of `Xor(a, b, c)` for a context
that it does not need. Either leaves a formula that is valid but not the one meant, and a search
would then answer "complete" to another question. A class of our own for the variables would not
catch them, as `z3.Or` and `z3.Sum` return Z3's classes. So Z3's are changed, for the length of the
call and on its thread alone.
"""

from __future__ import annotations

import dis
import numbers
import re
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from types import FrameType
from typing import Any, NoReturn, TypeVar

import z3

from apwen_sym.errors import InputError
from apwen_sym.support.integers import excerpt

T = TypeVar("T")

_NO_TRUTH = (
    "a `where` function asked Python whether a formula is true, which only Z3 can tell; write "
    "z3.Or, z3.And, z3.Not and z3.If (or |, & and ~, with brackets round each ==) in place of "
    "`or`, `and`, `not`, `if`, `in`, any(), all() and chains like a == b == c"
)
_ONE_TOO_MANY = (
    "a `where` function gave z3.Xor, z3.Implies, z3.Not or z3.If an argument too many, which Z3 "
    "would drop; nest the calls, as in z3.Xor(z3.Xor(a, b), c), or write a ^ b ^ c"
)


def call(functions: Iterable[Callable[[T], object]], argument: Callable[[], T]) -> list[Any]:
    """All the formulas that the functions give for the argument. Call it in `main_context`."""
    try:
        with _strict(), _any_numbers():
            return [x for function in functions for x in as_formulas(function(argument()))]
    except z3.Z3Exception as error:
        raise InputError(
            f"Z3 refused a step of a `where` function ({reason(error)}); the unknowns are "
            "formulas, and z3.If(formula, 1, -1) makes a number of one"
        ) from error


def as_formulas(answer: object) -> list[Any]:
    """What a `where` function returned, as a list of formulas."""
    many = isinstance(answer, Iterable) and not isinstance(answer, str | Mapping | z3.AstRef)
    formulas = list(answer) if many else [answer]  # type: ignore[call-overload]
    for formula in formulas:
        if not isinstance(formula, bool | z3.BoolRef):
            raise InputError(
                f"a `where` function gave {excerpt(formula)}; return a Z3 formula, or several"
            )
    return formulas


def reason(error: z3.Z3Exception) -> str:
    """Z3's complaint, on one line."""
    text = error.value.decode(errors="replace") if isinstance(error.value, bytes) else str(error)
    return " ".join(text.split())[:200]


@contextmanager
def _strict() -> Iterator[None]:
    thread = threading.get_ident()
    truth, digest = z3.ExprRef.__bool__, z3.ExprRef.__hash__
    find_context = z3.z3._ctx_from_ast_arg_list

    slips: list[str] = []

    def refuse(slip: str) -> NoReturn:
        slips.append(slip)
        raise InputError(slip)

    def is_users(caller: FrameType) -> bool:
        package = caller.f_globals.get("__name__", "").partition(".")[0]
        return threading.get_ident() == thread and package != "z3"

    def strict_truth(formula: z3.ExprRef) -> Any:
        if is_users(sys._getframe(1)) and not _is_evident(formula):
            refuse(_NO_TRUTH)
        return truth(formula)

    def strict_digest(formula: z3.ExprRef) -> Any:
        # `a in {b, c}` is False by the hashes alone, without a comparison.
        caller = sys._getframe(1)
        if is_users(caller) and _is_testing_membership(caller):
            refuse(_NO_TRUTH)
        return digest(formula)

    def strict_context(arguments: object, default_ctx: object = None) -> Any:
        if threading.get_ident() == thread and not isinstance(default_ctx, z3.Context | None):
            refuse(_ONE_TOO_MANY)
        return find_context(arguments, default_ctx)

    with ExitStack() as changes:
        changes.enter_context(replaced(z3.ExprRef, "__bool__", strict_truth))
        changes.enter_context(replaced(z3.ExprRef, "__hash__", strict_digest))
        changes.enter_context(replaced(z3.z3, "_ctx_from_ast_arg_list", strict_context))
        yield
    if slips:
        # The function caught the error, and went on with some other formula.
        raise InputError(slips[0])


@contextmanager
def _any_numbers() -> Iterator[None]:
    """z3py knows only Python's own numbers, while in Sage every 1 and 0.5 is one of Sage's."""
    as_term, is_int, alike = z3.z3._py2expr, z3.z3._is_int, z3.z3._coerce_exprs

    def is_integer(value: object) -> bool:
        return bool(is_int(value)) or isinstance(value, numbers.Integral)

    def known(x: object) -> Any:
        foreign = isinstance(x, numbers.Real) and not isinstance(x, numbers.Integral | float)
        return z3.RealVal(str(x)) if foreign else x

    with (
        replaced(z3.z3, "_is_int", is_integer),
        replaced(z3.z3, "_py2expr", lambda a, ctx=None: as_term(known(a), ctx)),
        replaced(z3.z3, "_coerce_exprs", lambda a, b, ctx=None: alike(known(a), known(b), ctx)),
    ):
        yield


def _is_testing_membership(frame: FrameType) -> bool:
    """Whether the frame is at an `in`, other than one that looks in a named dictionary.

    A dictionary with formulas for keys is a cache, where it is their spelling that counts.
    """
    if dis.opname[frame.f_code.co_code[frame.f_lasti]] != "CONTAINS_OP":
        return False
    *_, last = (x for x in dis.get_instructions(frame.f_code) if x.offset < frame.f_lasti)
    if not re.match("LOAD_(FAST|DEREF|GLOBAL)", last.opname):
        return True
    # From Python 3.13 one instruction may load two names.
    name = last.argval[-1] if isinstance(last.argval, tuple) else last.argval
    return not isinstance(frame.f_locals.get(name, frame.f_globals.get(name)), Mapping)


def _is_evident(formula: z3.ExprRef) -> bool:
    """True, False, or `a == a`, which a set or a dictionary of formulas asks about."""
    if z3.is_eq(formula):
        return bool(formula.arg(0).eq(formula.arg(1)))
    return bool(z3.is_true(formula) or z3.is_false(formula))


@contextmanager
def replaced(owner: object, name: str, value: object) -> Iterator[None]:
    """An attribute of a class or a module, changed for a while."""
    before = dict(vars(owner))
    setattr(owner, name, value)
    try:
        yield
    finally:
        if name in before:
            setattr(owner, name, before[name])
        else:
            delattr(owner, name)
