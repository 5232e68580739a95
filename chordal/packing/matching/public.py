"""Maximum b-matching on a user's graph, with bounds on vertices or on nested sets of them."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias, overload

import numpy as np

from chordal.core.arrays import labelled
from chordal.core.deadline import Deadline
from chordal.core.errors import InputError, brief, brief_list
from chordal.core.graph import GraphLike, as_compact, by_vertex
from chordal.core.numbers import UNBOUNDED, amounts, exact_sum, per_item
from chordal.core.plain import plain_values, replayable
from chordal.packing.flows.hierarchy import Hierarchy, heaviest_b_matching
from chordal.packing.inputs import Capacity
from chordal.packing.matching.edges import read_links
from chordal.packing.matching.laminar import BoundedSets, nested_sets
from chordal.packing.matching.weighted import Edge, Matching, Taken, heaviest_matching

Weight: TypeAlias = "str | float | Decimal | Fraction | Mapping[Any, Any]"


@overload
def b_matching(
    G: GraphLike, b: Capacity, capacity: Capacity = 1, *, weight: None = None
) -> dict[Edge, int]: ...
@overload
def b_matching(
    G: GraphLike,
    b: Capacity,
    capacity: Capacity = 1,
    *,
    weight: Weight,
    time_limit: float | None = None,
) -> Matching: ...
def b_matching(
    G: GraphLike,
    b: Capacity,
    capacity: Capacity = 1,
    *,
    weight: Weight | None = None,
    time_limit: float | None = None,
) -> dict[Edge, int]:
    """Take the most, or the heaviest, edges such that at most ``b`` of them meet at each vertex.

    The answer is exact, and with weights it comes with a proof.

    Parameters
    ----------
    G : graph
        Loops are ignored. Parallel edges of a multigraph add their capacities.
    b : str, number, mapping or sequence
        An attribute name, one bound for all, or a bound for each vertex. Missing is unbounded.
    capacity : str, number, mapping or None
        How often an edge may be taken: an attribute name, one value for all, or a mapping by
        ``(u, v)``. None, or a missing value, sets no limit.
    weight : str, number or mapping, optional
        The worth of taking an edge once, given like ``capacity``. Missing ones are 1.
    time_limit : float, optional
        With weights: seconds after which the best matching so far is returned, with a true bound.

    Returns
    -------
    dict
        ``(u, v)`` -> times taken, zeros left out. ``u`` comes before ``v`` in the graph. With
        weights it is a ``Matching``, a dict that also has the value and the evidence.

    Raises
    ------
    InputError
        If a number is negative or past 2**62, or nothing limits how often some edge is taken.

    See Also
    --------
    hierarchical_b_matching : with bounds on nested sets of vertices too.

    Notes
    -----
    One minimum-cost circulation, and then Edmonds' primal-dual blossom algorithm. The time is
    polynomial in the size of the graph and in the digits of the numbers.

    Examples
    --------
    >>> triangle = {"a": "bc", "b": "c"}
    >>> b_matching(triangle, {"a": 2, "b": 1, "c": 1})
    {('a', 'b'): 1, ('a', 'c'): 1}
    >>> sum(b_matching(triangle, 1001, capacity=None).values())
    1501
    >>> best = b_matching(triangle, 1, weight={("b", "c"): 2.5})
    >>> best, best.value, best.optimal
    ({('b', 'c'): 1}, 2.5, True)
    """
    return _matching(G, (), b, capacity, weight, time_limit)


@overload
def hierarchical_b_matching(
    G: GraphLike,
    sets: BoundedSets,
    b: Capacity = None,
    capacity: Capacity = 1,
    *,
    weight: None = None,
) -> dict[Edge, int]: ...
@overload
def hierarchical_b_matching(
    G: GraphLike,
    sets: BoundedSets,
    b: Capacity = None,
    capacity: Capacity = 1,
    *,
    weight: Weight,
    time_limit: float | None = None,
) -> Matching: ...
def hierarchical_b_matching(
    G: GraphLike,
    sets: BoundedSets,
    b: Capacity = None,
    capacity: Capacity = 1,
    *,
    weight: Weight | None = None,
    time_limit: float | None = None,
) -> dict[Edge, int]:
    """Take the most, or the heaviest, edges such that each set's degrees sum to at most its bound.

    An edge with both ends in a set counts twice there.

    Parameters
    ----------
    G : graph
    sets : mapping or iterable
        Vertices -> bound, or ``(vertices, bound)`` pairs. The family must be laminar: any two
        sets are disjoint, or one holds the other.
    b, capacity, weight, time_limit
        As for :func:`b_matching`.

    Returns
    -------
    dict
        As for :func:`b_matching`, which has the same complexity.

    References
    ----------
    Emek, Kutten, Shalom and Zaks, "Multicast Communications in Tree Networks with Heterogeneous
    Capacity Constraints".

    Examples
    --------
    >>> links = {"a": "bx", "b": "y"}
    >>> hierarchical_b_matching(links, [({"a", "b"}, 2)])
    {('a', 'x'): 1, ('b', 'y'): 1}
    """
    return _matching(G, sets, b, capacity, weight, time_limit)


def _matching(
    G: GraphLike,
    sets: BoundedSets,
    b: Capacity,
    capacity: Capacity,
    weight: Weight | None,
    time_limit: float | None,
) -> dict[Edge, int]:
    if weight is None and time_limit is not None:
        raise InputError("time_limit needs a weight; without one the matching is always exact")
    graph, deadline = as_compact(G), Deadline(time_limit)
    labels, b = graph.labels, replayable(b)
    index = {label: number for number, label in enumerate(labels)}
    parent, bound, innermost, least, listed = nested_sets(sets, index)
    own = per_item(by_vertex(G, b, "bound", len(labels) > 0), labels, "b", None)
    own = amounts(own, lambda vertex: f"the bound of vertex {brief(labels[vertex])}", True)
    edges, limit, weights = read_links(G, graph, index, capacity, weight)
    limit = np.minimum(limit, np.minimum(own, least)[edges].min(axis=1))
    if len(endless := np.flatnonzero(limit == UNBOUNDED)):
        edge = brief_list(labelled(labels, edges[endless[0]]), " - ")
        raise InputError(f"nothing limits how often the edge {edge} is taken")
    if exact_sum(limit) >= UNBOUNDED:
        raise InputError("the times that the edges can be taken add up to more than 2**62")
    left, right = len(parent) + edges.T
    whole = Hierarchy(np.r_[parent, innermost], np.r_[bound, own], left, right, limit)
    if weight is not None:
        found: Taken = heaviest_matching(whole, weights, labels, deadline)
    else:
        flow = heaviest_b_matching(whole, weights.units, deadline)
        assert flow is not None and not flow.has_gap
        taken = flow.best
        first, second = (labelled(labels, side) for side in edges[taken > 0].T)
        found = Taken(zip(zip(first, second, strict=True), taken[taken > 0].tolist(), strict=True))
    given = {"b": b, "capacity": capacity, "weight": weight}
    found.asked = {"sets": listed} | {name: plain_values(value) for name, value in given.items()}
    return found
