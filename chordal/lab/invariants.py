"""Exact invariants of small graphs, chordal or not. All but connectivity take exponential time."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import combinations

from chordal.core.errors import InputError
from chordal.core.graph import GraphLike, as_compact
from chordal.lab.generators.masks import Masks, components, from_graph, is_clique, members

MAX_VERTICES = 24


def connectivity(G: GraphLike) -> int:
    """The fewest vertices whose removal leaves a disconnected graph or a single vertex.

    Examples
    --------
    >>> connectivity({0: [1, 3], 2: [1, 3]}), connectivity({0: [1], 2: []})
    (2, 0)
    """
    import networkx as nx

    graph = as_compact(G)
    return int(nx.node_connectivity(graph.to_networkx())) if len(graph) > 1 else 0


def toughness(G: GraphLike) -> Fraction | float:
    """The least ratio of removed vertices to the components left, if those are two or more.

    It is infinite for a complete graph. The graph may have up to 24 vertices.

    Examples
    --------
    >>> toughness({"hub": "abc"}), toughness({"a": "bc", "b": "c"})
    (Fraction(1, 3), inf)
    """
    graph = _small(G, "toughness")
    # Putting a simplicial vertex back joins no two components.
    useful = [1 << v for v, row in enumerate(graph) if not is_clique(graph, row)]
    everything = (1 << len(graph)) - 1
    best: Fraction | float = math.inf
    for size in range(len(useful) + 1):
        if size and size >= best * (len(graph) - size):
            break
        cuts = map(sum, combinations(useful, size))
        most = max(len(list(components(graph, everything ^ cut))) for cut in cuts)
        if most > 1:
            best = min(best, Fraction(size, most))
    return best


def domination_number(G: GraphLike) -> int:
    """The fewest vertices that, with their neighbours, make up all. For up to 24 vertices.

    Examples
    --------
    >>> domination_number({0: [1], 1: [2], 2: [3]})
    2
    """
    graph = _small(G, "the domination number")
    closed = [row | 1 << vertex for vertex, row in enumerate(graph)]
    count, undominated = 0, {(1 << len(graph)) - 1}
    while 0 not in undominated:
        # Some vertex has to dominate the one that has the fewest to choose from.
        undominated = {
            left & ~closed[chosen]
            for left in undominated
            for chosen in members(min((closed[v] for v in members(left)), key=int.bit_count))
        }
        count += 1
    return count


def is_hamiltonian(G: GraphLike) -> bool:
    """Whether one cycle passes through all vertices, which takes three. For up to 24 vertices.

    Examples
    --------
    >>> is_hamiltonian({0: [1, 3], 2: [1, 3]}), is_hamiltonian({"hub": "abc"})
    (True, False)
    """
    graph = _small(G, "Hamiltonicity")
    if len(graph) < 3:
        return False
    degree = [row.bit_count() for row in graph]
    start = degree.index(min(degree))
    # A path from the start, as the vertices that it has yet to visit and its end.
    stack = [((1 << len(graph)) - 1 ^ 1 << start, start)]
    tried_ends: dict[int, int] = {}
    while stack:
        left, end = stack.pop()
        if not left and graph[end] >> start & 1:
            return True
        usable = left | 1 << end | 1 << start
        if not graph[start] & left or any(
            (graph[v] & usable).bit_count() < 2 for v in members(left)
        ):
            continue
        for vertex in sorted(members(graph[end] & left), key=degree.__getitem__, reverse=True):
            rest = left ^ 1 << vertex
            if not (ends := tried_ends.get(rest, 0)) >> vertex & 1:
                tried_ends[rest] = ends | 1 << vertex
                stack.append((rest, vertex))
    return False


def _small(G: GraphLike, what: str) -> Masks:
    graph = as_compact(G)
    if len(graph) > MAX_VERTICES:
        raise InputError(f"{what} is computed up to {MAX_VERTICES} vertices, not {len(graph):,}")
    return from_graph(graph)
