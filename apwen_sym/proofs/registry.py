"""Statements, and the registry that holds them with their dependencies."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

import networkx as nx

from apwen_sym.errors import InputError
from apwen_sym.proofs.evidence import Level
from apwen_sym.support.integers import excerpt
from apwen_sym.support.markup import html_table

Check = Callable[[Level], object]
C = TypeVar("C", bound=Check)
# No id can be registered with a colon.
QUALIFIER = "apwen:"


@dataclass(frozen=True)
class Slip:
    """A mistake, gap or redundancy in the printed text. `show` gives its witness, or None."""

    where: str
    wording: str
    show: Callable[[], Mapping[str, object] | None]


@dataclass(frozen=True)
class Statement:
    """A claim with the means to test it. See `Registry.add` for the fields."""

    id: str
    wording: str
    check: Check | None
    proof: Callable[[], object] | None
    depends_on: tuple[str, ...]
    missing: str
    slips: tuple[Slip, ...]
    # Only the shipped statements have these set: another registry may use the same ids.
    in_coq: bool = False
    shipped: bool = False


class Registry(Mapping[str, Statement]):
    """Statements by id, in the order they were added.

    With `extends`, they may depend on the statements of another registry, which are run only when
    named. `command` is the shell command that repeats one statement, for reports; `{id}` and
    `{level}` are filled in, and `{coq}` becomes ` --coq` where the result needs that.

    >>> from apwen_sym import for_all, verify
    >>> lemmas = Registry("My lemmas")
    >>> @lemmas.statement("squares", "n² ≥ n for every natural number n.")
    ... def squares(level):
    ...     top = level.pick(10, 100, 1000)
    ...     return for_all(range(top), lambda n: n * n >= n, bound=f"n < {top}")
    >>> verify(registry=lemmas)["squares"].summary
    'n < 100'
    """

    def __init__(self, title: str, *, extends: Registry | None = None, command: str = "") -> None:
        if not isinstance(extends, Registry | None):
            raise InputError("extends must be a registry, such as paper_registry(); call it")
        self.title = title
        self.command = command
        self._base = extends
        self._statements: dict[str, Statement] = {}

    def add(
        self,
        id: str,
        wording: str,
        *,
        check: Check | None = None,
        proof: Callable[[], object] | None = None,
        depends_on: Iterable[str] = (),
        missing: str = "",
        slips: Iterable[Slip] = (),
    ) -> None:
        """Register a statement with a `check` up to a level's bounds, a `proof`, or both.

        Each returns evidence, a theorem of a `Theory`, or a result such as that of `check`,
        `hankel_pattern` or a search. Given both, the check is a cross-check and both must pass.
        Evidence may assume only what the statement `depends_on`, directly or not; a result needs
        no such leave for the library's own statements. `missing` says what a proof would take.
        """
        if not isinstance(id, str) or not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]*", id):
            raise InputError(f"{excerpt(id)} is not an id; use letters, digits, '.', '_' and '-'")
        if not isinstance(wording, str) or not isinstance(missing, str):
            raise InputError(f"the wording of {id}, and what is missing, must be text")
        if check is None and proof is None:
            raise InputError(f"{id} has neither a check nor a proof; give one")
        if not all(route is None or callable(route) for route in (check, proof)):
            raise InputError(f"the check and the proof of {id} must be functions; do not call them")
        graph = self.graph()
        if id in graph and graph.nodes[id]:
            raise InputError(f"{id} is registered already; choose another id")
        needs = (depends_on,) if isinstance(depends_on, str) else tuple(depends_on)
        graph.add_edges_from((need, id) for need in needs)
        if not nx.is_directed_acyclic_graph(graph):
            cycle = " -> ".join(edge[0] for edge in nx.find_cycle(graph))
            raise InputError(f"the dependencies run in a circle ({cycle}); remove one of them")
        self._statements[id] = Statement(id, wording, check, proof, needs, missing, tuple(slips))

    def statement(
        self, id: str, wording: str, *, depends_on: Iterable[str] = (), missing: str = ""
    ) -> Callable[[C], C]:
        """`add` as a decorator on the check."""

        def register(check: C) -> C:
            self.add(id, wording, check=check, depends_on=depends_on, missing=missing)
            return check

        return register

    def _mark_shipped(self) -> None:
        self._statements = {id: replace(s, shipped=True) for id, s in self.items()}

    def _qualified(self, id: str) -> str:
        """What a shipped statement is called here, where one of the user's may have its id."""
        home = self.home(id)
        return f"{QUALIFIER}{id}" if id in home and not home[id].shipped else id

    def _mark_in_coq(self, ids: Iterable[str]) -> None:
        for id in ids:
            self.home(id)._statements[id] = replace(self.find(id), in_coq=True)

    def home(self, id: str) -> Registry:
        """The registry that holds this id: this one, or one that it extends."""
        return self if id in self or self._base is None else self._base.home(id)

    def find(self, id: str) -> Statement:
        """The statement with this id, wherever its home is."""
        return self.home(id)[id]

    def graph(self) -> nx.DiGraph[str]:
        """A new graph with an edge from each statement to those that depend on it."""
        graph: nx.DiGraph[str] = nx.DiGraph() if self._base is None else self._base.graph()
        for statement in self.values():
            graph.add_node(statement.id, wording=statement.wording)
            graph.add_edges_from((need, statement.id) for need in statement.depends_on)
        return graph

    def select(self, ids: Iterable[str] | None) -> list[Statement]:
        """The statements with these ids, or all its own. Every dependency must be registered."""
        graph = self.graph()
        for need, user in graph.edges:
            if not graph.nodes[need]:
                raise InputError(
                    f"{user} depends on {excerpt(need)}, which is not registered; add it, "
                    "or extend the registry that has it"
                )
        wanted = list(
            dict.fromkeys(self if ids is None else [ids] if isinstance(ids, str) else ids)
        )
        if not wanted:
            raise InputError("there is no statement to verify; name one, or register one")
        for id in wanted:
            if id not in graph:
                near = difflib.get_close_matches(str(id).lower(), graph, cutoff=0.4) or [*self][:3]
                raise InputError(f"no statement has the id {excerpt(id)}; try {', '.join(near)}")
        return [self.find(id) for id in wanted]

    def __getitem__(self, id: str) -> Statement:
        return self._statements[id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._statements)

    def __len__(self) -> int:
        return len(self._statements)

    def __repr__(self) -> str:
        return f"<Registry {excerpt(self.title, 80)}: {len(self)} statements>"

    def _repr_html_(self) -> str:
        rows = ((s.id, s.wording, ", ".join(s.depends_on)) for s in self.values())
        return html_table(rows, header=("id", "statement", "depends on"), caption=str(self.title))
