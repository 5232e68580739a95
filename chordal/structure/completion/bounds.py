"""Lower bounds. Each is true whenever it is stopped."""

from __future__ import annotations

import heapq
import math
from collections import Counter
from itertools import combinations

from chordal.core.arrays import Ints
from chordal.core.deadline import Deadline
from chordal.structure.completion.objectives import Objective
from chordal.structure.completion.orders.exact import best_order
from chordal.structure.completion.reductions import Adjacency, graph_of, hole_through

# Holes are packed in a pass of so many steps for each of these lengths: short ones use few chords.
_HOLE_STEPS, _HOLE_LENGTHS = 300_000, (4, 40)
# A minor of this many vertices is solved exactly in some 20 ms. It seldom shows a width above 14.
_MINOR_VERTICES, _MINOR_WIDTH = 18, 14


def minor_bound(
    around: Adjacency, deadline: Deadline, assumed: int | None = None, keep: int = 0
) -> tuple[int, Adjacency]:
    """A bound on the treewidth, which is at least the least degree of any minor.

    A vertex of least degree is contracted into the neighbour that it shares the fewest others
    with, until ``keep`` vertices are left. That minor is returned too.

    In a decomposition of width at most ``assumed``, two vertices with more common neighbours than
    that share a bag, so they are joined. A result above ``assumed`` then refutes the assumption,
    and says no more.
    """
    if deadline.passed:  # the copy alone takes seconds on a million vertices
        return 0, around
    around = {vertex: set(row) for vertex, row in around.items()}
    if assumed is not None:
        for vertex in around:
            if not deadline.passed:
                _join_forced(around, vertex, assumed)
    heap = sorted((len(row), vertex) for vertex, row in around.items())
    bound = 0
    while len(around) > max(keep, bound + 1) and not deadline.passed:
        degree, vertex = heapq.heappop(heap)
        if vertex not in around:
            continue
        if degree != len(around[vertex]):
            heapq.heappush(heap, (len(around[vertex]), vertex))
            continue
        bound, row = max(bound, degree), around.pop(vertex)
        if not row:
            continue
        heir = min(row, key=lambda other: (len(around[other] & row), len(around[other])))
        for other in row:
            around[other].remove(vertex)
            if other != heir:
                around[other].add(heir)
                around[heir].add(other)
        if assumed is not None:
            if bound > assumed:
                break
            _join_forced(around, heir, assumed)
        # Every vertex keeps an entry that is no higher than its degree.
        for other in row:
            heapq.heappush(heap, (len(around[other]), other))
    return bound, around


def width_bound(around: Adjacency, bound: int, width: int, deadline: Deadline) -> int:
    """Raise ``bound`` toward the ``width`` at hand: by a small minor, then by refuting widths."""
    least, minor = minor_bound(around, deadline, keep=_MINOR_VERTICES)
    bound = max(bound, least, minor_bound(minor, deadline)[0])
    if bound < min(width, _MINOR_WIDTH) and 0 < len(minor) <= _MINOR_VERTICES:
        bound = max(bound, best_order(graph_of(minor)[0], Objective("width"), deadline)[1])
    while bound < width and minor_bound(around, deadline, assumed=bound)[0] > bound:
        bound += 1
    return bound


def hole_bound(around: Adjacency, deadline: Deadline) -> int:
    """A hole of k vertices needs k - 3 of its chords. Add up holes that have no chord in common."""
    used: set[tuple[int, int]] = set()
    bound = 0
    for longest in _HOLE_LENGTHS:
        steps = _HOLE_STEPS
        for vertex in sorted(around, key=lambda vertex: len(around[vertex])):
            for left, right in combinations(sorted(around[vertex]), 2):
                steps -= 1
                if steps < 0 or deadline.passed:
                    break
                if right in around[left] or (left, right) in used:
                    continue
                if longest == 4:
                    opposite = (around[left] & around[right]) - around[vertex] - {vertex}
                    free = (w for w in opposite if (min(vertex, w), max(vertex, w)) not in used)
                    hole, spent = [vertex, left, right, next(free, vertex)], len(around[left]) // 8
                else:
                    hole, spent = hole_through(around, vertex, left, right)
                steps -= spent
                if 4 <= len(set(hole)) <= longest:
                    pairs = combinations(sorted(hole), 2)
                    chords = {(u, v) for u, v in pairs if v not in around[u]}
                    if used.isdisjoint(chords):
                        used |= chords
                        bound += len(hole) - 3
    return bound


def table_bound(states: Ints, width: int, connectivity: int) -> int:
    """One large clique, and a separator for each other vertex. All have two or more states.

    A clique's table is at least that of its separator times the sum of its other vertices' states.
    """
    counts: list[int] = sorted(states.tolist())
    separator = math.prod(counts[:connectivity])
    return math.prod(counts[: width + 1]) + separator * sum(counts[width + 1 :])


def _join_forced(around: Adjacency, vertex: int, assumed: int) -> None:
    row = around[vertex]
    if len(row) > assumed:
        common: Counter[int] = Counter()
        for neighbour in row:
            common.update(around[neighbour])
        for other, count in common.items():
            if count > assumed and other != vertex:
                row.add(other)
                around[other].add(vertex)
