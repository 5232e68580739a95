"""Finding the hole that made a maximum cardinality search fail."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.kernel import kernel, subroutine

_UNSEEN, _BORDER = -1, -2


@kernel
def hole_through(indptr: Ints, indices: Ints, rank: Ints, vertex: int) -> Ints:
    """A hole through ``vertex``, the first in the search whose earlier neighbours are no clique.

    The vertices before it induce a chordal graph, and with it they do not, since a prefix of a
    search is a search. So removing its neighbours from them leaves a component whose *border*,
    among those neighbours, is no clique. A shortest way across that component closes the hole.
    """
    n = len(rank)
    component = np.where(rank < rank[vertex], _UNSEEN, n).astype(np.int32)
    for neighbour in indices[indptr[vertex] : indptr[vertex + 1]]:
        if component[neighbour] == _UNSEEN:
            component[neighbour] = _BORDER
    # Each component is flooded from its border vertex of highest rank. The border is a clique
    # exactly when that vertex is adjacent to all the rest, as its earlier neighbours are a clique.
    by_rank = np.empty(n, np.int32)
    for other in range(n):
        by_rank[rank[other]] = other
    adjacent_to = np.full(n, -1, np.int32)
    came_from = np.empty(n, np.int32)
    queue = np.empty(n, np.int32)
    for source in by_rank[: rank[vertex]][::-1]:
        if component[source] == _BORDER:
            adjacent_to[source] = source
            for neighbour in indices[indptr[source] : indptr[source + 1]]:
                adjacent_to[neighbour] = source
            target = _cross(indptr, indices, source, component, adjacent_to, came_from, queue)
            if target >= 0:
                length = 0
                while target != source:
                    queue[length], target = target, came_from[target]
                    length += 1
                queue[length], queue[length + 1] = source, vertex
                return queue[: length + 2][::-1].copy()
    raise AssertionError("a failed search always has a hole")


@subroutine
def _cross(
    indptr: Ints,
    indices: Ints,
    source: int,
    component: Ints,
    adjacent_to: Ints,
    came_from: Ints,
    queue: Ints,
) -> int:
    """Search unseen vertices breadth first for a border vertex that ``source`` does not touch."""
    queue[0] = source
    step, reached = 0, 1
    while step < reached:
        current = queue[step]
        step += 1
        for neighbour in indices[indptr[current] : indptr[current + 1]]:
            if component[neighbour] == _UNSEEN:
                component[neighbour], came_from[neighbour] = source, current
                queue[reached] = neighbour
                reached += 1
            elif component[neighbour] == _BORDER and adjacent_to[neighbour] != source:
                came_from[neighbour] = current
                return int(neighbour)
    return -1
