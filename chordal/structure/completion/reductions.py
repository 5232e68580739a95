"""Vertices that some best completion eliminates first."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from itertools import combinations, islice
from typing import TypeAlias

import numpy as np

from chordal.core.arrays import Ints, split_rows
from chordal.core.deadline import Deadline
from chordal.core.graph import CompactGraph

Adjacency: TypeAlias = dict[int, set[int]]

# Looking at every pair of neighbours pays only for vertices of low degree.
_MAX_DEGREE = 64
_MAX_SEARCHED = 2_000


def adjacency_of(graph: CompactGraph) -> Adjacency:
    """Each vertex's neighbours as a set."""
    return dict(enumerate(map(set, split_rows(graph.indptr, graph.indices.tolist()))))


def graph_of(around: Adjacency) -> tuple[CompactGraph, Ints]:
    """The graph renumbered from 0, and the former number of each vertex."""
    vertices = np.array(sorted(around), np.int32)
    edges = [(vertex, other) for vertex, row in around.items() for other in row if vertex < other]
    pairs = np.searchsorted(vertices, np.array(edges, np.int32).reshape(-1, 2))
    return CompactGraph.from_edges(pairs, len(vertices)), vertices


def reduce_for_width(around: Adjacency, bound: int, deadline: Deadline) -> tuple[list[int], int]:
    """Eliminate vertices without raising the width above both ``bound`` and the treewidth.

    Return them and their largest degree. A vertex goes if its neighbours are a clique, or if they
    are one but for a single neighbour and number at most ``bound``. What is left is a minor.
    """

    def is_safe(vertex: int) -> bool:
        row = around[vertex]
        odd = next(_missing_edges(around, row), None)
        if odd is None:
            return True
        rests = (row - {end} for end in odd)
        return len(row) <= bound and any(not any(_missing_edges(around, rest)) for rest in rests)

    eliminated, degree, _ = _eliminate_while(around, is_safe, deadline)
    return eliminated, degree


def reduce_for_fill(around: Adjacency, deadline: Deadline) -> tuple[list[int], int]:
    """Eliminate vertices of a 2-connected graph without raising the least fill.

    Return them and the edges that they add. A vertex goes if its neighbours are a clique, or lack
    one edge that is a chord of a hole through it: a completion without that chord gives the vertex
    an edge into the hole, and contracting the vertex then trades that edge for the chord.
    """

    def is_safe(vertex: int) -> bool:
        missing = list(islice(_missing_edges(around, around[vertex]), 2))
        if len(missing) != 1:
            return not missing
        return len(around[vertex]) == 2 or bool(hole_through(around, vertex, *missing[0])[0])

    eliminated, _, added = _eliminate_while(around, is_safe, deadline)
    return eliminated, added


def hole_through(around: Adjacency, vertex: int, left: int, right: int) -> tuple[list[int], int]:
    """A short hole through a vertex and two of its neighbours or else [], and the steps taken."""
    barred, came_from, queue, steps = around[vertex], {vertex: vertex, left: vertex}, [left], 0
    for reached in queue:
        if right in around[reached]:
            hole = [right, reached]
            while hole[-1] != vertex:
                hole.append(came_from[hole[-1]])
            return hole, steps
        steps += len(around[reached])
        if steps > _MAX_SEARCHED:
            break
        for other in around[reached]:
            if other not in came_from and other not in barred:
                came_from[other] = reached
                queue.append(other)
    return [], steps


def _missing_edges(around: Adjacency, vertices: set[int]) -> Iterator[tuple[int, int]]:
    return (pair for pair in combinations(vertices, 2) if pair[1] not in around[pair[0]])


def _eliminate_while(
    around: Adjacency, is_safe: Callable[[int], bool], deadline: Deadline
) -> tuple[list[int], int, int]:
    """The eliminated vertices, their largest degree, and the edges added."""
    eliminated, degree, added = [], 0, 0
    queue, waiting = deque(around), set(around)
    while queue and not deadline.passed:
        waiting.remove(vertex := queue.popleft())
        if len(around[vertex]) > _MAX_DEGREE or not is_safe(vertex):
            continue
        row = around.pop(vertex)
        eliminated.append(vertex)
        degree = max(degree, len(row))
        for other in row:
            around[other].remove(vertex)
        changed = set(row)
        for left, right in list(_missing_edges(around, row)):
            changed |= around[left] & around[right]
            around[left].add(right)
            around[right].add(left)
            added += 1
        queue.extend(changed - waiting)
        waiting |= changed
    return eliminated, degree, added
