"""Nested dissection along the levels of a breadth-first search, which suits meshes and maps."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.graph import CompactGraph
from chordal.core.kernel import kernel, subroutine

_PLACED, _UNSEEN = -2, -1


def dissection_order(graph: CompactGraph, whole: int = 2, widest: int = 0) -> Ints | None:
    """Cut the graph at a small level, put that level last, and do the same on each side.

    A part of at most ``whole`` vertices is swept from one end to the other instead. None means
    that a middle level is larger than ``widest``, or else than in a solid mesh. O(m log n).
    """
    n, order = len(graph), np.arange(len(graph), dtype=np.int32)
    widest, visits = widest or int(4 * n ** (2 / 3)), 4 * n * n.bit_length()
    return order if _dissect(graph.indptr, graph.indices, order, whole, widest, visits) else None


@kernel
def _dissect(
    indptr: Ints, indices: Ints, order: Ints, whole: int, widest: int, visits: int
) -> bool:
    """Each part is a stretch of ``order``, whose vertices have no level while it waits."""
    n = len(order)
    level, queue = np.full(n, _UNSEEN, np.int32), np.empty(n, np.int32)
    waiting, low, high = [], 0, n
    while True:
        # What is left of the last part falls into components, each with a far vertex at its end.
        end = low
        for vertex in order[low:high]:
            if level[vertex] == _UNSEEN:
                waiting.append((end, _search(indptr, indices, level, queue, end, vertex)))
                end = waiting[-1][1]
        for vertex in order[low:high]:
            if level[vertex] == _PLACED:
                queue[end], end = vertex, end + 1
            else:
                level[vertex] = _UNSEEN
        order[low:high] = queue[low:high]
        if not waiting:
            return True
        low, high = waiting.pop()
        _search(indptr, indices, level, queue, low, order[high - 1])
        cut = _thinnest_level(level, queue, low, high) if high - low > whole else 0
        middle, across = level[queue[(low + high) // 2]], 0
        for place in range(low, high):
            vertex = order[place] = queue[place]
            across += level[vertex] == middle
            separates = not cut
            if cut and level[vertex] == cut:
                for entry in range(indptr[vertex], indptr[vertex + 1]):
                    separates |= level[indices[entry]] > cut
            level[vertex] = _PLACED if separates else _UNSEEN
        visits -= high - low
        if across > widest or visits < 0:
            return False


@subroutine
def _search(indptr: Ints, indices: Ints, level: Ints, queue: Ints, first: int, root: int) -> int:
    """Queue the root's component from ``first`` on, give it levels, and return where it ends."""
    queue[first], level[root] = root, 0
    end = first + 1
    while first < end:
        vertex = queue[first]
        first += 1
        for entry in range(indptr[vertex], indptr[vertex + 1]):
            if level[indices[entry]] == _UNSEEN:
                level[indices[entry]], queue[end] = level[vertex] + 1, indices[entry]
                end += 1
    return end


@subroutine
def _thinnest_level(level: Ints, queue: Ints, low: int, high: int) -> int:
    """The inner level that is smallest for the vertices it keeps apart, or 0 if there is none."""
    best, least, first = 0, 2.0 * (high - low), low + 1
    for place in range(low + 2, high):
        if level[queue[place]] != level[queue[first]]:
            ratio = (place - first) / (float(first - low) * (high - place))
            if ratio < least:
                best, least = level[queue[first]], ratio
            first = place
    return best
