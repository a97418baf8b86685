"""Which letter is the variable, which the unknown series, and which are parameters."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from apwen_sym.errors import InputError
from apwen_sym.syntax.rewriting import nodes
from apwen_sym.syntax.tree import Iterated, Node


def choose_variable(names: list[str], stated: str | None = None) -> str:
    """The name in whose powers the formula is expanded. Any others are parameters."""
    if stated is not None and names and stated not in names:
        raise InputError(f"the left side is a function of {stated}, but the right side is not")
    usual = names if len(names) == 1 else [name for name in "xz" if name in names or not names]
    if stated is None and not usual:
        raise InputError(
            f"the formula holds {' and '.join(names[:2])}; say which is the variable, as in "
            f"'A({names[0]}) = ...', or name it x"
        )
    return stated or usual[0]


def choose_unknown(names: Collection[str], applied: Collection[tuple[str, str]]) -> tuple[str, str]:
    """The names of the series and of its variable. `applied` has (A, z) for each A(z).

    Any other names are parameters.
    """
    if len(names) > 2:
        return _among_parameters(names, applied)
    if len(names) < 2:
        if set(names) <= {"x", "z"}:
            raise InputError("the equation does not hold f; give one such as x*f^2-f+1")
        return next(iter(names)), "x"
    a, b = names
    for first, second in zip(_clues(a, b, applied), _clues(b, a, applied), strict=True):
        if first != second:
            return (a, b) if first else (b, a)
    raise InputError(f"it is not clear whether {a} or {b} is the series; name it f, in powers of x")


def _among_parameters(
    names: Collection[str], applied: Collection[tuple[str, str]]
) -> tuple[str, str]:
    """With more letters there are more ways to go wrong, so only the plainest clues count."""
    calls = {pair for pair in applied if pair[0] == "f" or "f" not in names}
    unknowns = ["f"] if "f" in names else sorted({name for name, _ in calls})
    unknowns = unknowns or [name for name in names if name[0].isupper()]
    variables = sorted({name for _, name in calls}) or [name for name in "xz" if name in names][:1]
    if len(unknowns) != 1 or len(variables) != 1 or unknowns == variables:
        raise InputError(
            f"the equation holds {', '.join(sorted(names)[:4])}, and their roles are not clear; "
            "name the series f and its variable x. Any other letter is then a parameter"
        )
    return unknowns[0], variables[0]


def _clues(unknown: str, variable: str, applied: Collection[tuple[str, str]]) -> list[bool]:
    """What speaks for these roles of the two names, the strongest first."""
    return [
        unknown == "f" or variable == "x",
        unknown[0].isupper() and not variable[0].isupper(),
        (unknown, variable) in applied,
        unknown.lower() in ("f", "g", "u", "w", "y") and variable.lower() in ("q", "t", "x", "z"),
        variable.lower() in ("x", "z") or (variable in ("q", "t") and not unknown.isascii()),
    ]


def refuse_loose_indices(parameters: Collection[str], trees: Iterable[Node]) -> None:
    """A sum ends at the next sign, so an index after that would pass for a parameter."""
    bound = {node.index for tree in trees for node in nodes(tree) if isinstance(node, Iterated)}
    if loose := bound.intersection(parameters):
        raise InputError(
            f"{min(loose)} is an index, but also stands outside its sum or product; put the whole "
            "summand in brackets"
        )


def question_parameters(parameters: Collection[str], applied: Collection[str] = ()) -> list[str]:
    """Doubts about these parameters. One that was `applied` as a function is refused."""
    for name in parameters:
        if name in applied:
            raise InputError(
                f"{name}(...) looks like a function; add its formula, as in ', where {name}(x) = "
                f"1/(1-x)', or write {name}*(...) for a product"
            )
    # In a run of letters such as g, h, i, it is only the next one.
    return [
        f"{name} was read as a parameter, and not as the square root of -1"
        for name, before in ("IH", "ih")
        if name in parameters and before not in parameters
    ]
