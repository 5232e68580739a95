"""Hanging the pieces together again, from the deepest level up, into one clique tree."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from chordal.classes.paths.decomposition import Decomposition, Level, Separators, orient
from chordal.core.arrays import Ints
from chordal.core.kernel import kernel


class Plan(NamedTuple):
    """How to build a model.

    ``steps`` has each level, with its pieces in the order of hanging, and for each border entry
    the end of that vertex's path, 0 or 1, that the piece extends. ``roots`` has a clique of each
    component; None stands for leaves.
    """

    steps: list[tuple[Level, Ints]]
    roots: Ints | None = None


# A recogniser: it gives None for a graph outside its class.
Planner: TypeAlias = Callable[[Decomposition], Plan | None]


def assemble(decomposition: Decomposition, plan: Plan) -> Ints:
    """The parent of each clique. If the components are paths from their roots, so is the whole."""
    ends = decomposition.ends.copy()
    for level, sides in reversed(plan.steps):
        _hang(level, sides, decomposition.separators, ends)
    ptr, edges = decomposition.component_edges()
    roots = plan.roots
    if roots is None:
        leaves = np.flatnonzero(np.bincount(ends[edges].ravel(), minlength=len(ends)) < 2)
        roots = leaves[np.searchsorted(leaves, decomposition.components[:-1])]
    return _parents(ends, ptr, edges, roots.astype(np.int32))


@kernel
def _hang(level: Level, sides: Ints, separators: Separators, ends: Ints) -> None:
    """Move each piece from the centre to where the paths of its border end so far."""
    path_end = np.zeros(2 * separators.n, np.int32)
    # The XOR of the ends of all edges on a path is that of the path's own two ends.
    far_end = np.zeros(separators.n, np.int32)
    for cut in range(len(level.centre)):
        centre = level.centre[cut]
        start, stop = level.first[cut], level.first[cut + 1]
        for vertex in level.border[level.border_ptr[start] : level.border_ptr[stop]]:
            path_end[2 * vertex] = path_end[2 * vertex + 1] = centre
        for piece in level.order[start:stop]:
            low, high = level.border_ptr[piece], level.border_ptr[piece + 1]
            host = path_end[2 * level.border[low] + sides[low]]
            for vertex in level.border[low:high]:
                far_end[vertex] = host
            for place in range(level.ptr[piece], level.ptr[piece + 1]):
                if level.contact[place] >= 0:
                    edge = level.edges[place]
                    for side in range(2):
                        if ends[edge, side] == centre:
                            ends[edge, side] = host
                    for entry in range(separators.ptr[edge], separators.ptr[edge + 1]):
                        far_end[separators.members[entry]] ^= ends[edge, 0] ^ ends[edge, 1]
            for entry in range(low, high):
                path_end[2 * level.border[entry] + sides[entry]] = far_end[level.border[entry]]


@kernel
def _parents(ends: Ints, ptr: Ints, edges: Ints, roots: Ints) -> Ints:
    """Root each component, and hang it from a leaf of the one before."""
    parent = np.zeros(len(ends), np.int32)
    degree, link = np.zeros(len(ends), np.int32), np.zeros(len(ends), np.int32)
    leaf = -1
    for component in range(len(roots)):
        tree = edges[ptr[component] : ptr[component + 1]]
        orient(ends, tree, int(roots[component]), degree, link)
        for edge in tree:
            parent[ends[edge, 1]] = ends[edge, 0]
        parent[roots[component]] = leaf
        leaf = ends[tree[0], 1] if len(tree) else roots[component]
    return parent
