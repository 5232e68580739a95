"""The orders that always take a vertex of least fill, or one of least degree.

Each vertex's count of missing edges among its neighbours is kept exact as edges arrive, so an added
edge costs one scan of a row. An eliminated vertex has the degree -1, and leaves the rows lazily.
"""

from __future__ import annotations

import math

import numpy as np

from chordal.core.arrays import Floats, Ints
from chordal.core.graph import CompactGraph
from chordal.core.kernel import kernel, scalar_subroutine, subroutine


def greedy_order(graph: CompactGraph, steps: int, by_fill: bool = True) -> Ints | None:
    """The order, or None if it takes more than ``steps``.

    Ties go to the lower degree and then to the earlier vertex, as in networkx's least fill.
    """
    order = _eliminate_all(graph.indptr, graph.indices, by_fill * (len(graph) + 1.0), steps)
    return order if len(order) == len(graph) else None


@kernel
def _eliminate_all(indptr: Ints, indices: Ints, per_missing_edge: float, steps: int) -> Ints:
    n, degree = len(indptr) - 1, np.diff(indptr)
    rows = [list(indices[indptr[vertex] : indptr[vertex + 1]]) for vertex in range(n)]
    missing, marked_by = degree * (degree - 1) // 2, np.full(n, -1, np.int32)
    for vertex in range(n):
        _mark(rows[vertex], vertex, degree, marked_by)
        # Each edge scans its shorter row for triangles, so that hubs cost little.
        for other in rows[vertex]:
            if steps >= 0 and (degree[other] - degree[vertex] or other - vertex) < 0:
                steps -= degree[other]
                for third in rows[other]:
                    missing[third] -= marked_by[third] == vertex
    score, winner = np.full(n + 1, math.inf), np.full(2 << math.frexp(n)[1], n, np.int32)
    order, changed, changed_at = np.empty(n, np.int32), list(range(n)), np.full(n, -1, np.int32)
    for step in range(n):
        for vertex in changed:
            _rank(score, winner, vertex, per_missing_edge * missing[vertex] + degree[vertex])
        pivot = order[step] = winner[1]
        clique = rows[pivot]
        steps -= _mark(clique, pivot, degree, marked_by) + 16 * len(changed)
        changed.clear()
        for vertex in clique:
            changed_at[vertex] = step
            changed.append(vertex)
        for place, left in enumerate(clique):
            if steps < 0:
                return order[:step]
            if not missing[pivot]:
                break
            steps -= _mark(rows[left], left, degree, marked_by) + len(clique) - place
            for right in [other for other in clique[place + 1 :] if marked_by[other] != left]:
                common = 0
                for other in rows[right]:
                    if marked_by[other] == left and degree[other] >= 0:
                        common += 1
                        missing[other] -= 1
                        if changed_at[other] != step and other != pivot:
                            changed_at[other] = step
                            changed.append(other)
                steps, marked_by[right] = steps - len(rows[right]), left
                for end, other in ((left, right), (right, left)):
                    rows[end].append(other)
                    missing[end] += degree[end] - common
                    degree[end] += 1
        for vertex in clique:
            missing[vertex] -= degree[vertex] - len(clique)
            degree[vertex] -= 1
        degree[pivot] = -1
        _rank(score, winner, pivot, math.inf)
    return order


@subroutine
def _mark(row: list[int], vertex: int, degree: Ints, marked_by: Ints) -> int:
    """Mark the remaining neighbours, drop the others, and return the row's former length."""
    kept, length = 0, len(row)
    for other in row:
        if degree[other] >= 0:
            marked_by[other], row[kept] = vertex, other
            kept += 1
    del row[kept:]
    return length


@scalar_subroutine
def _rank(score: Floats, winner: Ints, vertex: int, own: float) -> None:
    """Replay a vertex's way through the tournament, which the lower score and then number wins."""
    node = len(winner) // 2 + vertex
    score[vertex], winner[node] = own, vertex
    while node > 1:
        node >>= 1
        left, right = winner[2 * node], winner[2 * node + 1]
        best = right if score[right] < score[left] else left
        if best == winner[node] and best != vertex:
            break
        winner[node] = best
