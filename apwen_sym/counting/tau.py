"""The permutation τ of §5.1 as a graph. This route shares no code with the formulas."""

from __future__ import annotations

import networkx as nx

from apwen_sym.errors import InputError
from apwen_sym.support.integers import as_integer, excerpt

MAX_P = 10**6


def tau_graph(p: int) -> nx.DiGraph[int]:
    """The graph on 0, ..., p - 2 with an edge from j to τ(j) = 2j + 1 mod p, for odd p ≥ 3.

    Time and memory are linear in p, which is at most a million.

    >>> sorted(tau_graph(5).edges)
    [(0, 1), (1, 3), (2, 0), (3, 2)]
    """
    p = as_integer(p, "p", least=2)
    if p % 2 == 0:
        raise InputError(
            f"τ is a permutation only for odd p, and {excerpt(p)} is even; give an odd p"
        )
    as_integer(p, "p", limit=MAX_P)
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_edges_from((j, (2 * j + 1) % p) for j in range(p - 1))
    return graph


def tau_cycles(p: int) -> list[list[int]]:
    """The cycles of τ, each from its least element and in the order of those, in linear time.

    >>> tau_cycles(9)
    [[0, 1, 3, 7, 6, 4], [2, 5]]
    """
    graph, cycles = tau_graph(p), []
    for component in sorted(nx.weakly_connected_components(graph), key=min):
        cycle = [min(component)]
        while len(cycle) < len(component):
            cycle += graph.successors(cycle[-1])
        cycles.append(cycle)
    return cycles
