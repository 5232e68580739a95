"""Carrying an answer back from a chordal completion to the graph itself.

A coloring carries over. A bound does not, since the completion has edges that the graph lacks.
"""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints, group_by, row_of_entries
from chordal.core.graph import CompactGraph
from chordal.core.kernel import kernel
from chordal.core.numbers import Weights, exact_sum


def extended_coloring(graph: CompactGraph, colors: Ints, k: int, weights: Weights) -> Ints:
    """Add vertices, heaviest first, until every one left out sees all k colors.

    Coloring the kept vertices afresh, class by class, never needs more colors and often frees some.
    """
    degree = np.diff(graph.indptr)
    order = np.lexsort((degree, -weights.scaled()))
    k = min(k, len(graph))
    while True:
        kept = np.flatnonzero(colors >= 0)
        by_class = kept[np.argsort(-colors[kept], kind="stable")]
        colors = _first_fit(
            graph.indptr, graph.indices, np.r_[by_class, order[colors[order] < 0]], k
        )
        # Each further round has to keep 0.1% more, which bounds their number.
        if np.count_nonzero(colors >= 0) <= 1.001 * len(kept):
            return colors


def clique_bound(graph: CompactGraph, k: int, weights: Weights) -> int:
    """Split the vertices into cliques of the graph. Each keeps at most its k heaviest."""
    degree = np.diff(graph.indptr)
    heaviest_first = np.argsort(-weights.units, kind="stable")
    bounds = []
    for order in (np.argsort(degree, kind="stable"), np.argsort(-degree, kind="stable")):
        clique = _clique_partition(graph.indptr, graph.indices, order)
        ptr, members = group_by(clique[heaviest_first], len(graph))
        place = np.arange(len(graph)) - ptr[row_of_entries(ptr)]
        bounds.append(exact_sum(weights.units[heaviest_first[members[place < min(k, len(graph))]]]))
    return min(bounds)


@kernel
def _first_fit(indptr: Ints, indices: Ints, order: Ints, k: int) -> Ints:
    colors = np.full(len(order), -1, np.int32)
    seen_by = np.full(len(order) + 1, -1, np.int64)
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
def _clique_partition(indptr: Ints, indices: Ints, order: Ints) -> Ints:
    """Each vertex joins the largest clique so far that it is adjacent to throughout."""
    clique = np.full(len(order), -1, np.int32)
    size = np.zeros(len(order), np.int32)
    touched = np.zeros(len(order), np.int32)
    for vertex in order:
        neighbours = indices[indptr[vertex] : indptr[vertex + 1]]
        best = vertex
        for neighbour in neighbours:
            other = clique[neighbour]
            if other >= 0:
                touched[other] += 1
                if touched[other] == size[other] > size[best]:
                    best = other
        for neighbour in neighbours:
            touched[max(clique[neighbour], 0)] = 0
        clique[vertex] = best
        size[best] += 1
    return clique
