"""Maximum b-matching on a user's graph, with bounds on vertices or on nested sets of them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from chordal.core.arrays import Ints, labelled
from chordal.core.deadline import Deadline
from chordal.core.errors import InputError, brief, brief_list
from chordal.core.graph import CompactGraph, GraphLike, as_compact, vertex_attribute
from chordal.core.numbers import UNBOUNDED, amounts, exact_sum, per_item
from chordal.packing.inputs import Capacity
from chordal.packing.matching.augment import maximum_b_matching
from chordal.packing.matching.hierarchy import Hierarchy
from chordal.packing.matching.laminar import BoundedSets, nested_sets

Edge = tuple[Hashable, Hashable]


def b_matching(G: GraphLike, b: Capacity, capacity: Capacity = 1) -> dict[Edge, int]:
    """Take the most edges such that at most ``b`` of them meet at each vertex.

    The answer is exact, and the time is polynomial and independent of the size of the numbers.

    Parameters
    ----------
    G : graph
        Loops are ignored. Parallel edges of a multigraph add their capacities.
    b : str, number, mapping or sequence
        An attribute name, one bound for all, or a bound for each vertex. Missing is unbounded.
    capacity : str, number, mapping or None
        How often an edge may be taken: an attribute name, one value for all, or a mapping by
        ``(u, v)``. None, or a missing value, sets no limit.

    Returns
    -------
    dict
        ``(u, v)`` -> times taken, zeros left out. ``u`` comes before ``v`` in the graph.

    Examples
    --------
    >>> triangle = {"a": "bc", "b": "c"}
    >>> b_matching(triangle, {"a": 2, "b": 1, "c": 1})
    {('a', 'b'): 1, ('a', 'c'): 1}
    >>> sum(b_matching(triangle, 1001, capacity=None).values())
    1501
    """
    return hierarchical_b_matching(G, (), b, capacity)


def hierarchical_b_matching(
    G: GraphLike, sets: BoundedSets, b: Capacity = None, capacity: Capacity = 1
) -> dict[Edge, int]:
    """Take the most edges such that the degrees in each given set sum to at most its bound.

    An edge with both ends in a set counts twice there.

    Parameters
    ----------
    G : graph
    sets : mapping or iterable
        Vertices -> bound, or ``(vertices, bound)`` pairs. The family must be laminar: any two
        sets are disjoint, or one holds the other.
    b, capacity
        Bounds on single vertices and on edges, as for :func:`b_matching`.

    Returns
    -------
    dict
        ``(u, v)`` -> times taken, zeros left out. ``u`` comes before ``v`` in the graph.

    Examples
    --------
    >>> links = {"a": "bx", "b": "y"}
    >>> hierarchical_b_matching(links, [({"a", "b"}, 2)])
    {('a', 'x'): 1, ('b', 'y'): 1}
    """
    graph = as_compact(G)
    labels, edges = graph.labels, graph.edge_array()
    index = {label: number for number, label in enumerate(labels)}
    parent, bound, innermost = nested_sets(sets, index)
    own = _vertex_bounds(G, graph, b)
    ends = np.minimum(own, _tightest_above(parent, bound)[innermost])[edges]
    limit = np.minimum(_edge_capacities(G, graph, index, capacity), ends.min(axis=1))
    if len(endless := np.flatnonzero(limit == UNBOUNDED)):
        edge = brief_list(labelled(labels, edges[endless[0]]), " - ")
        raise InputError(f"nothing limits how often the edge {edge} is taken")
    if exact_sum(limit) >= UNBOUNDED:
        raise InputError("the times that the edges can be taken add up to more than 2**62")
    left, right = len(parent) + edges.T
    whole = Hierarchy(np.r_[parent, innermost], np.r_[bound, own], left, right, limit)
    taken = maximum_b_matching(whole, Deadline())
    assert taken is not None
    first, second = (labelled(labels, side) for side in edges[taken > 0].T)
    return dict(zip(zip(first, second, strict=True), taken[taken > 0].tolist(), strict=True))


def _tightest_above(parent: Ints, bound: Ints) -> Ints:
    tightest = bound.tolist()
    for node, above in enumerate(parent.tolist()[1:], 1):
        tightest[node] = min(tightest[node], tightest[above])
    return np.array(tightest, np.int64)


def _vertex_bounds(G: GraphLike, graph: CompactGraph, given: Capacity) -> Ints:
    if isinstance(given, str):
        name, given = given, vertex_attribute(G, given)
        if not given and len(graph):
            raise InputError(f"no vertex of the graph has the attribute {brief(name)}")
    values = per_item(given, graph.labels, "b", None)
    return amounts(values, lambda v: f"the bound of vertex {brief(graph.labels[v])}", True)


def _edge_capacities(
    G: Any, graph: CompactGraph, index: dict[Hashable, int], given: Capacity
) -> Ints:
    """The capacity of each row of ``edge_array``."""
    count = graph.number_of_edges()
    if isinstance(given, str):
        links = list(G.edges(data=given)) if hasattr(G, "edges") else []
        if count and all(value is None for *_, value in links):
            raise InputError(f"no edge of the graph has the attribute {brief(given)}")
    elif isinstance(given, Mapping):
        if strays := [key for key in given if not isinstance(key, tuple) or len(key) != 2]:
            raise InputError(f"capacity names {brief(strays[0])}, which is not a pair (u, v)")
        links = [(u, v, value) for (u, v), value in given.items()]
    elif isinstance(given, Iterable):
        raise InputError("capacity must be an attribute name, a number or a mapping")
    elif hasattr(G, "is_multigraph") and G.is_multigraph():
        links = [(u, v, given) for u, v in G.edges()]
    else:
        return np.repeat(amounts([given], lambda _: "the capacity", True), count)
    row_of = {(u, v): row for row, (u, v) in enumerate(graph.edge_array().tolist())}
    values = amounts(
        [value for *_, value in links],
        lambda i: f"the capacity of edge {brief_list(links[i][:2], ' - ')}",
        True,
    )
    total: dict[int, int] = {}
    for (u, v, _), value in zip(links, values.tolist(), strict=True):
        low, high = sorted((index.get(u, -1), index.get(v, -1)))
        if low == high >= 0:
            continue
        if (row := row_of.get((low, high))) is None:
            raise InputError(f"capacity names {brief((u, v))}, which is not an edge of the graph")
        if not isinstance(given, Mapping):
            total[row] = min(total.get(row, 0) + value, UNBOUNDED)
        elif total.setdefault(row, value) != value:
            raise InputError(f"capacity gives the edge {brief((u, v))} two different values")
    return np.array([total.get(row, UNBOUNDED) for row in range(count)], np.int64)
