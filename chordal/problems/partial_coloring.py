"""Coloring as much of any graph as k colors allow. A vertex that is left out has the color -1."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from chordal.core.arrays import Bools, Floats, Ints
from chordal.core.deadline import Deadline
from chordal.core.graph import CompactGraph
from chordal.core.kernel import kernel, work_ahead
from chordal.core.numbers import Weights

# Annealing accepts a loss of this share of the mean weight with the chance 1/e, at first and last.
HOT, COLD = 0.45, 0.1
# The longest run makes this many moves for each vertex, and fewer on a tiny graph.
MOST_SWEEPS = 2**14
# Neighbours read between two looks at the clock.
SLICE = 2_000_000


def easy_vertices(graph: CompactGraph, k: int) -> Ints:
    """Vertices that find a color if they come last, in this order: those outside the k-core."""
    return _peeled(graph.indptr, graph.indices, k)[::-1]


def first_fit(graph: CompactGraph, colors: Ints, further: Ints, k: int) -> Ints:
    """``colors``, with the least free color for each of ``further`` in turn that finds one."""
    return _first_fit(graph.indptr, graph.indices, colors.astype(np.int32), further, k)


def extended(graph: CompactGraph, colors: Ints, k: int, weights: Weights) -> Ints:
    """Add vertices, heaviest first, until every one left out sees all k colors.

    Coloring the kept vertices afresh, class by class, never needs more colors and often frees some.
    """
    order = np.lexsort((np.diff(graph.indptr), -weights.scaled()))
    while True:
        kept = np.flatnonzero(colors >= 0)
        by_class = kept[np.argsort(-colors[kept], kind="stable")]
        colors = first_fit(
            graph, np.full(len(graph), -1), np.r_[by_class, order[colors[order] < 0]], k
        )
        # Each further round has to keep 0.1% more, which bounds their number.
        if np.count_nonzero(colors >= 0) <= 1.001 * len(kept):
            return colors


def by_saturation(graph: CompactGraph, wanted: Bools, k: int) -> Ints:
    """Brélaz's rule on the wanted vertices: next is one that sees the most colors. O(n + m)."""
    order = np.argsort(np.diff(graph.indptr), kind="stable")
    return _by_saturation(graph.indptr, graph.indices, order[wanted[order]], k)


def annealed(
    graph: CompactGraph, colors: Ints, k: int, weights: Weights, deadline: Deadline
) -> Iterator[Ints]:
    """The ends of runs of simulated annealing, each twice as long as the one before."""
    rng, weight = np.random.default_rng(0), weights.scaled()
    n, reads = len(graph), len(graph) + len(graph.indices)
    at_once, sweeps = max(SLICE * n // reads, 1), 8
    colors = colors.copy()
    while sweeps <= min(MOST_SWEEPS, 64 * n):
        moves = sweeps * n
        for done in range(0, moves, at_once):
            if deadline.passed:
                yield colors
                return
            stage = np.arange(done, min(done + at_once, moves)) / moves
            bearable = weight.mean() * HOT * (COLD / HOT) ** stage * rng.exponential(1, len(stage))
            vertices, offsets = rng.integers(n, size=len(stage)), rng.integers(k, size=len(stage))
            with work_ahead(4 * sweeps * reads):
                _move(graph.indptr, graph.indices, weight, colors, k, vertices, offsets, bearable)
        yield colors.copy()
        sweeps *= 2


@kernel
def _peeled(indptr: Ints, indices: Ints, k: int) -> Ints:
    degree = np.empty(len(indptr) - 1, np.int64)
    order = np.empty(len(degree), np.int64)
    count = 0
    for vertex in range(len(degree)):
        degree[vertex] = indptr[vertex + 1] - indptr[vertex]
        if degree[vertex] < k:
            order[count] = vertex
            count += 1
    step = 0
    while step < count:
        for neighbour in indices[indptr[order[step]] : indptr[order[step] + 1]]:
            degree[neighbour] -= 1
            if degree[neighbour] == k - 1:
                order[count] = neighbour
                count += 1
        step += 1
    return order[:count]


@kernel
def _first_fit(indptr: Ints, indices: Ints, colors: Ints, order: Ints, k: int) -> Ints:
    seen_by = np.full(len(indptr), -1, np.int64)
    for vertex in order:
        for neighbour in indices[indptr[vertex] : indptr[vertex + 1]]:
            seen_by[colors[neighbour] + 1] = vertex
        color = 0
        while color < k and seen_by[color + 1] == vertex:
            color += 1
        if color < k:
            colors[vertex] = color
    return colors


@kernel
def _by_saturation(indptr: Ints, indices: Ints, order: Ints, k: int) -> Ints:
    """Every degree is at least k, so a vertex's row has room to note the colors that it sees."""
    n = len(indptr) - 1
    colors = np.full(n, -1, np.int32)
    sees = np.zeros(len(indices), np.bool_)
    saturation = np.full(n, -1, np.int32)  # -1 unless it is waiting
    # A stack for each saturation. An entry is left behind when its vertex moves up.
    top = np.full(k + 2, -1, np.int64)
    entry_vertex = np.empty(n + len(indices), np.int32)
    entry_below = np.empty(n + len(indices), np.int64)
    entries = highest = 0
    for vertex in order:
        saturation[vertex] = 0
        entry_vertex[entries], entry_below[entries], top[0] = vertex, top[0], entries
        entries += 1
    while highest >= 0:
        if top[highest] < 0:
            highest -= 1
            continue
        vertex, top[highest] = entry_vertex[top[highest]], entry_below[top[highest]]
        if saturation[vertex] != highest or highest == k:
            continue
        color = 0
        while sees[indptr[vertex] + color]:
            color += 1
        colors[vertex], saturation[vertex] = color, -1
        for neighbour in indices[indptr[vertex] : indptr[vertex + 1]]:
            if saturation[neighbour] >= 0 and not sees[indptr[neighbour] + color]:
                sees[indptr[neighbour] + color] = True
                saturation[neighbour] += 1
                level = saturation[neighbour]
                entry_vertex[entries], entry_below[entries] = neighbour, top[level]
                top[level] = entries
                entries += 1
        highest += 1
    return colors


@kernel
def _move(
    indptr: Ints,
    indices: Ints,
    weight: Floats,
    colors: Ints,
    k: int,
    vertices: Ints,
    offsets: Ints,
    bearable: Floats,
) -> None:
    """Give each vertex the other color that pushes out the least weight, if that is bearable."""
    pushed = np.zeros(k + 1, np.float64)
    for move in range(len(vertices)):
        vertex = vertices[move]
        for neighbour in indices[indptr[vertex] : indptr[vertex + 1]]:
            pushed[colors[neighbour] + 1] += weight[neighbour]
        best, least = -1, bearable[move] + (weight[vertex] if colors[vertex] < 0 else 0.0)
        color = offsets[move]
        for _ in range(k):
            if color != colors[vertex] and pushed[color + 1] < least:
                best, least = color, pushed[color + 1]
            pushed[color + 1] = 0.0
            color = color + 1 if color + 1 < k else 0
        if best >= 0:
            colors[vertex] = best
            for neighbour in indices[indptr[vertex] : indptr[vertex + 1]]:
                if colors[neighbour] == best:
                    colors[neighbour] = -1
