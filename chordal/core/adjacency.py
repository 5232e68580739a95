"""From edges to the sorted rows of a simple graph."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints, pointers, row_of_entries, rows_by_sorting
from chordal.core.kernel import Count, kernel_with


@kernel_with(lambda pairs, n: rows_by_sorting(pairs.ravel(), pairs[:, ::-1].ravel(), n))
def both_directions(pairs: Ints, n: Count) -> tuple[Ints, Ints]:
    """Each vertex's neighbours, in any order."""
    start = np.zeros(n + 2, np.int64)
    for edge in range(len(pairs)):
        start[pairs[edge, 0] + 2] += 1
        start[pairs[edge, 1] + 2] += 1
    for vertex in range(n):
        start[vertex + 2] += start[vertex + 1]
    neighbours = np.empty(2 * len(pairs), np.int32)
    for edge in range(len(pairs)):
        for side in range(2):
            slot = pairs[edge, side] + 1
            neighbours[start[slot]] = pairs[edge, 1 - side]
            start[slot] += 1
    return start[:-1], neighbours


def _simplified_by_sorting(ptr: Ints, neighbours: Ints) -> tuple[Ints, Ints]:
    vertices = row_of_entries(ptr)
    rows = rows_by_sorting(vertices, neighbours, len(ptr) - 1)[1]
    kept = rows != vertices
    kept[1:] &= (rows[1:] != rows[:-1]) | (vertices[1:] != vertices[:-1])
    return pointers(kept)[ptr], rows[kept]


@kernel_with(_simplified_by_sorting)
def simplified(ptr: Ints, neighbours: Ints) -> tuple[Ints, Ints]:
    """Sort symmetric rows by transposing them, then drop loops and repeats."""
    n = len(ptr) - 1
    free = ptr[:-1].copy()
    rows = np.empty(len(neighbours), np.int32)
    for vertex in range(n):
        for neighbour in neighbours[ptr[vertex] : ptr[vertex + 1]]:
            rows[free[neighbour]] = vertex
            free[neighbour] += 1
    simple_ptr = np.zeros(n + 1, np.int64)
    kept = 0
    for vertex in range(n):
        previous = -1
        for entry in range(ptr[vertex], ptr[vertex + 1]):
            neighbour = rows[entry]
            if neighbour != previous and neighbour != vertex:
                rows[kept] = previous = neighbour
                kept += 1
        simple_ptr[vertex + 1] = kept
    return simple_ptr, rows[:kept]
