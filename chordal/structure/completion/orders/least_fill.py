"""The order that always takes a vertex whose elimination adds the fewest edges.

Each vertex's count of missing edges among its neighbours is kept exact as edges arrive, so an added
edge costs one scan of a row.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Floats, Ints, pointers
from chordal.core.graph import CompactGraph
from chordal.core.kernel import kernel, subroutine
from chordal.structure.completion.filling import enlarged


class Scoring(NamedTuple):
    """A vertex scores ``noise * (missing edges + per_degree * degree)``, and the least goes first.

    With ``mean`` the score is divided by the degree.
    """

    noise: Floats
    per_degree: float
    mean: bool


class _Filled(NamedTuple):
    """The graph so far. The row of ``v`` is ``pool[start[v]:stop[v]]``, and can grow to ``end[v]``.

    Rows shed their eliminated vertices, whose degree is -1, only when they are next marked.
    """

    start: Ints
    stop: Ints
    end: Ints
    degree: Ints
    missing: Ints
    marked_by: Ints


class _Tournament(NamedTuple):
    """A binary tree over the vertices, in which the lower score wins and then the lower number."""

    score: Floats
    winner: Ints


def least_fill_order(
    graph: CompactGraph, steps: int, scoring: Scoring | None = None
) -> Ints | None:
    """The order, or None if it takes more than ``steps``.

    By default ties go to the lower degree and then to the earlier vertex, as they do in networkx's
    ``treewidth_min_fill_in``.
    """
    n, degree = len(graph), np.diff(graph.indptr)
    ptr = pointers(2 * degree)
    pool = np.empty(2 * ptr[-1] + 2 * n, np.int32)
    pool[np.arange(len(graph.indices)) + np.repeat(graph.indptr[:-1], degree)] = graph.indices
    start, pairs = ptr[:-1], degree * (degree - 1) // 2
    filled = _Filled(start.copy(), start + degree, ptr[1:].copy(), degree, pairs, np.full(n, -1))
    leaves = 1 << n.bit_length()
    winner = np.full(2 * leaves, n, np.int32)
    winner[leaves : leaves + n] = np.arange(n)
    ranking = _Tournament(np.full(n + 1, math.inf), winner)
    scoring = scoring or Scoring(np.ones(n), 1 / (n + 1), False)
    order = np.empty(n, np.int32)
    return order if _eliminate_all(filled, pool, ranking, scoring, order, steps) else None


@kernel
def _eliminate_all(
    graph: _Filled, pool: Ints, ranking: _Tournament, scoring: Scoring, order: Ints, steps: int
) -> bool:
    start, stop, end, degree, missing, marked_by = graph
    n, used = len(order), end[-1]
    steps = _discount_triangles(graph, pool, steps)
    for vertex in range(n):
        _rescore(graph, ranking, scoring, vertex)
    changed, changed_at = np.empty(n, np.int32), np.full(n, -1, np.int32)
    for step in range(n):
        pivot = order[step] = ranking.winner[1]
        steps -= _mark_row(graph, pool, pivot)
        first, last = start[pivot], stop[pivot]
        count = 0
        for place in range(first, last):
            changed[count], changed_at[pool[place]] = pool[place], step
            count += 1
        for place in range(first, last):
            if steps < 0:
                return False
            if not missing[pivot]:
                break
            left = pool[place]
            steps -= _mark_row(graph, pool, left) + last - place
            for later in range(place + 1, last):
                right = pool[later]
                if marked_by[right] == left:
                    continue
                common = 0
                for entry in range(start[right], stop[right]):
                    other = pool[entry]
                    if marked_by[other] == left and degree[other] >= 0:
                        common += 1
                        missing[other] -= 1
                        if changed_at[other] != step:
                            changed[count], changed_at[other] = other, step
                            count += 1
                steps -= stop[right] - start[right]
                marked_by[right] = left
                for side in range(2):
                    vertex = right if side else left
                    if stop[vertex] == end[vertex]:
                        length = stop[vertex] - start[vertex]
                        if used + 2 * length > len(pool):
                            pool = enlarged(pool, used)
                        for entry in range(length):
                            pool[used + entry] = pool[start[vertex] + entry]
                        start[vertex], stop[vertex] = used, used + length
                        used = end[vertex] = used + 2 * length
                    pool[stop[vertex]] = left if side else right
                    stop[vertex] += 1
                    missing[vertex] += degree[vertex] - common
                    degree[vertex] += 1
        for place in range(first, last):
            missing[pool[place]] -= degree[pool[place]] - (last - first)
            degree[pool[place]] -= 1
        degree[pivot] = -1
        _rescore(graph, ranking, scoring, pivot)
        for place in range(count):
            _rescore(graph, ranking, scoring, changed[place])
        steps -= 16 * count
    return True


@subroutine
def _discount_triangles(graph: _Filled, pool: Ints, steps: int) -> int:
    """Each edge scans its shorter row, so that hubs cost little. Return the steps left."""
    degree = graph.degree
    for vertex in range(len(degree)):
        _mark_row(graph, pool, vertex)
        for place in range(graph.start[vertex], graph.stop[vertex]):
            other = pool[place]
            if steps >= 0 and (degree[other] - degree[vertex] or other - vertex) < 0:
                steps -= degree[other]
                for entry in range(graph.start[other], graph.stop[other]):
                    if graph.marked_by[pool[entry]] == vertex:
                        graph.missing[pool[entry]] -= 1
    return steps


@subroutine
def _mark_row(graph: _Filled, pool: Ints, vertex: int) -> int:
    """Mark the remaining neighbours, drop the others, and return the row's former length."""
    kept, length = graph.start[vertex], graph.stop[vertex] - graph.start[vertex]
    for place in range(graph.start[vertex], graph.stop[vertex]):
        if graph.degree[pool[place]] >= 0:
            graph.marked_by[pool[place]], pool[kept] = vertex, pool[place]
            kept += 1
    graph.stop[vertex] = kept
    return int(length)


@subroutine
def _rescore(graph: _Filled, ranking: _Tournament, scoring: Scoring, vertex: int) -> None:
    score, winner = ranking
    degree = graph.degree[vertex]
    value = scoring.noise[vertex] * (graph.missing[vertex] + scoring.per_degree * degree)
    score[vertex] = math.inf if degree < 0 else value / (degree + 1) if scoring.mean else value
    node = (len(winner) // 2 + vertex) >> 1
    while node:
        left, right = winner[2 * node], winner[2 * node + 1]
        best = right if score[right] < score[left] else left
        if best == winner[node] and best != vertex:
            break
        winner[node] = best
        node >>= 1
