"""The parts that a formula defines after itself: c(x^2)/(1-x), where c(x) = ..."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

from apwen_sym.errors import InputError, LimitError
from apwen_sym.syntax.rewriting import (
    children,
    format_formula,
    mapped,
    names_of,
    nodes,
    substituted,
)
from apwen_sym.syntax.tree import Call, Node

MAX_SIZE = 3 * 10**5
MAX_DEPTH = 200


class Part(NamedTuple):
    """`variables` is empty for a part that is named without one, as in C = 1/(1-x).

    `implied` is the variable that it has where it stands bare, if the text does not spell that out.
    """

    variables: tuple[str, ...]
    tree: Node
    implied: str | None = None


def written_out(
    trees: list[Node], parts: Mapping[str, Part], series: Collection[str]
) -> list[Node]:
    """`trees` with each part put in its places. The `series` depend on the variable unseen."""
    needs = {name: _used(part.tree) & parts.keys() for name, part in parts.items()}
    if unused := parts.keys() - set().union(*map(_used, trees), *needs.values()):
        raise InputError(f"the formula defines {min(unused)} but does not use it; check the names")
    writer = _Writer(series)
    while waiting := [name for name in parts if name not in writer.parts]:
        if not (ready := [name for name in waiting if needs[name] <= writer.parts.keys()]):
            raise InputError(
                f"{waiting[0]} is defined in terms of itself; after 'where' give closed formulas, "
                "or give the equation of the whole series after equation:"
            )
        for name in ready:
            writer.parts[name] = parts[name]._replace(tree=writer.write(parts[name].tree))
    _refuse_clashes({name for tree in trees for name in names_of(tree)}, writer.parts)
    return [writer.write(tree) for tree in trees]


def _used(tree: Node) -> set[str]:
    return {*names_of(tree), *(node.name for node in nodes(tree) if isinstance(node, Call))}


def _refuse_clashes(names: set[str], parts: Mapping[str, Part]) -> None:
    """A letter with two meanings leaves open which of them an argument replaces."""
    variables = {variable for part in parts.values() for variable in part.variables}
    usual = names & set("xzqt") - parts.keys()
    for name, part in parts.items():
        free = set(names_of(part.tree)) - set(part.variables) if part.variables else set()
        if clash := variables & {name, *free}:
            raise InputError(
                f"{min(clash)} is the variable of one part and has another meaning as well; "
                "use two letters"
            )
        own = part.variables[0] if part.variables else part.implied
        if own and name in names and usual and own not in usual:
            raise InputError(
                f"the variable of {name} is not clear; write {name}({min(usual)}) or {name}({own}) "
                f"in the formula, and define {name}({own})"
            )


class _Writer:
    def __init__(self, series: Collection[str]) -> None:
        self.parts: dict[str, Part] = {}
        self._series, self._size = series, 0

    def write(self, tree: Node) -> Node:
        return self._measured(self._written(tree))

    def _written(self, tree: Node) -> Node:
        if isinstance(tree, str) and tree in self.parts:
            return self.parts[tree].tree
        tree = mapped(tree, self._written)
        if isinstance(tree, Call) and tree.name in self.parts:
            self._measured(tree)
            return self._measured(self._applied(tree))
        return tree

    def _applied(self, tree: Call) -> Node:
        name, part = tree.name, self.parts[tree.name]
        own = part.variables or tuple(names_of(part.tree))
        if tree.arguments == own:
            return part.tree
        if not part.variables:
            raise InputError(
                f"{format_formula(tree)[:24]} is ambiguous, as {name} is defined without a "
                f"variable; define {name}(x), or write {name}*(...) for a product"
            )
        if len(tree.arguments) != len(own):
            raise InputError(f"{name} has {len(tree.arguments)} arguments, but takes {len(own)}")
        # In c(x) = f^2 the f hides an x, which c(x^2) would leave as it is.
        if hidden := set(names_of(part.tree)) & set(self._series) - set(own):
            raise InputError(
                f"{name} holds the series {min(hidden)} and is taken at another argument than "
                f"{own[0]}; write that value out, as in {min(hidden)}({own[0]}^2)"
            )
        return substituted(part.tree, dict(zip(own, tree.arguments, strict=True)))

    def _measured(self, tree: Node) -> Node:
        """A part is shared by its places, so a short text can stand for a vast tree."""
        level, depth = [tree], 0
        while level:
            self._size, depth = self._size + sum(len(children(node)) for node in level), depth + 1
            if self._size > MAX_SIZE or depth > MAX_DEPTH:
                raise LimitError(
                    f"with its parts written out, the formula is past the limit of {MAX_SIZE:,} "
                    f"signs or {MAX_DEPTH} levels"
                )
            level = [child for node in level for child in children(node)]
        return tree
