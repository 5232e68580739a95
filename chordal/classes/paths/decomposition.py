"""Halving a clique tree at central cliques: the frame that the four recognisers share.

Each component of a graph minus a maximal clique, the *centre*, is a *piece*; its neighbours are
its *border*. By Monma and Wei's separator theorem a model of the graph is a model of each piece
with the centre, hung together in a way that depends on the borders alone. A piece lies in one
branch of the clique tree, so cutting at centroids ends after O(log n) levels.

Clique trees of one graph have the same separators. So an edge of the tree keeps its separator
throughout, and only its ends move.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from chordal.core.arrays import (
    Ints,
    group_by,
    pointers,
    row_of_entries,
    sorted_rows,
    take_rows,
)
from chordal.core.kernel import kernel, subroutine
from chordal.structure.cliques import Cliques


class Separators(NamedTuple):
    """The two cliques of edge ``e`` share ``members[ptr[e]:ptr[e + 1]]``: rising, below ``n``."""

    ptr: Ints
    members: Ints
    n: int


class Level(NamedTuple):
    """The cuts at one depth. The next level has a cut for each piece of two or more edges.

    Cut ``c`` at ``centre[c]`` has the pieces ``first[c]..first[c + 1] - 1``. The same stretch of
    ``order`` lists them so that a piece comes before those that can hang beyond it.

    Piece ``p`` has the ``edges`` in ``ptr[p]:ptr[p + 1]``. Beside each stand its ``clique`` away
    from the centre and a ``contact``: a vertex of that clique in the centre, or -1.

    Its ``border`` is the stretch ``border_ptr[p]:border_ptr[p + 1]``, rising. Border vertices have
    the same ``bundle`` when they lie in the same cliques of the piece. ``through[p]`` is the
    bundle that lies in all of them, or -1.
    """

    centre: Ints
    first: Ints
    order: Ints
    ptr: Ints
    edges: Ints
    clique: Ints
    contact: Ints
    border_ptr: Ints
    border: Ints
    bundle: Ints
    through: Ints


class Decomposition:
    """The levels of a chordal graph, each computed when it is first reached.

    Edge ``e`` starts out as the one above clique ``e``; ``ends[e]`` are its cliques. Component
    ``i`` of the graph has the cliques ``components[i]..components[i + 1] - 1``, and no edge for
    the first of them. Level 0 cuts the components that have two or more edges.
    """

    def __init__(self, cliques: Cliques, ranks: Ints) -> None:
        """``ranks`` renumbers the vertices, to keep those of nearby cliques near in memory."""
        self.cliques = cliques
        n, total = len(ranks), len(cliques.parent)
        ptr = pointers(cliques.shared)
        entries = np.arange(ptr[-1]) + np.repeat(cliques.ptr[:-1] - ptr[:-1], cliques.shared)
        self.separators = Separators(*sorted_rows(ptr, ranks[cliques.members[entries]], n), n)
        self.ends = np.column_stack((cliques.parent, np.arange(total, dtype=np.int32)))
        self.components = np.append(np.flatnonzero(cliques.shared == 0), total)
        self._levels: list[Level] = []

    def __iter__(self) -> Iterator[Level]:
        for depth in count():
            if depth == len(self._levels):
                ptr, edges = self._uncut()
                if not len(edges):
                    return
                self._levels.append(self._level(ptr, edges))
            yield self._levels[depth]

    def component_edges(self) -> tuple[Ints, Ints]:
        """The edges of each component, bottom-up, as ragged rows."""
        lengths = np.diff(self.components) - 1
        ptr = pointers(lengths)
        last = np.repeat(self.components[1:] - 1 + ptr[:-1], lengths)
        return ptr, (last - np.arange(ptr[-1])).astype(np.int32)

    def _uncut(self) -> tuple[Ints, Ints]:
        if self._levels:
            ptr, edges = self._levels[-1].ptr, self._levels[-1].edges
        else:
            ptr, edges = self.component_edges()
        ptr, entries = take_rows(ptr, np.flatnonzero(is_cut(ptr)))
        return ptr, edges[entries]

    def _level(self, cut_ptr: Ints, edges: Ints) -> Level:
        centre, first, piece, contact = _cut(self.separators, self.ends, cut_ptr, edges)
        ptr, places = group_by(piece, int(first[-1]))
        edges, contact = edges[places], contact[places]
        border_ptr, entries = take_rows(self.separators.ptr, edges[ptr[1:] - 1])
        border = self.separators.members[entries]
        bundle, through, tie = _bundles(self.separators, ptr, edges, contact, border_ptr, border)
        order = np.lexsort((tie, border_ptr[:-1] - border_ptr[1:], row_of_entries(first)))
        pieces = ptr, edges, self.ends[edges, 1], contact
        return Level(centre, first, order, *pieces, border_ptr, border, bundle, through)


def is_cut(ptr: Ints) -> Ints:
    """Which rows of edges are cut further. One edge is a model of every kind as it stands."""
    return ptr[1:] - ptr[:-1] > 1


@subroutine
def bundle_of(level: Level, piece: int, vertex: int) -> int:
    """The bundle of ``vertex`` in ``piece``, or -1 if it is not in the border."""
    low, high = level.border_ptr[piece], level.border_ptr[piece + 1] - 1
    while low < high:
        middle = (low + high) // 2
        if level.border[middle] < vertex:
            low = middle + 1
        else:
            high = middle
    return int(level.bundle[low]) if level.border[low] == vertex else -1


@subroutine
def carries(level: Level, piece: int, bundle: int, other: int) -> bool:
    """Whether that bundle of ``piece`` holds the border of ``other``, which can then hang there."""
    if bundle < 0:
        return False
    for entry in range(level.border_ptr[other], level.border_ptr[other + 1]):
        if bundle_of(level, piece, level.border[entry]) != bundle:
            return False
    return True


@subroutine
def orient(ends: Ints, edges: Ints, root: int, degree: Ints, link: Ints) -> None:
    """Sort a tree's edges bottom-up, and put each one's end nearer ``root`` first.

    ``degree`` and ``link`` are zero before and after. ``link`` is the XOR of a clique's edges,
    which at a leaf is its one edge.
    """
    for edge in edges:
        for side in range(2):
            degree[ends[edge, side]] += 1
            link[ends[edge, side]] ^= edge
    done = 0
    for start in edges.copy():
        for side in range(2):
            leaf = ends[start, side]
            while leaf != root and degree[leaf] == 1:
                edge = link[leaf]
                above = ends[edge, 0] if ends[edge, 1] == leaf else ends[edge, 1]
                degree[leaf] = link[leaf] = 0
                degree[above] -= 1
                link[above] ^= edge
                ends[edge, 0], ends[edge, 1], edges[done] = above, leaf, edge
                done += 1
                leaf = above


@subroutine
def _centroid(ends: Ints, edges: Ints, below: Ints) -> int:
    """The lowest clique with most of the tree at or under it. ``below`` is left at zero."""
    centroid = -1
    for edge in edges:
        size = below[ends[edge, 1]] + 1
        below[ends[edge, 0]] += size
        below[ends[edge, 1]] = 0
        if centroid < 0 and size > (len(edges) + 1) // 2:
            centroid = ends[edge, 1]
    root = ends[edges[-1], 0]
    below[root] = 0
    return int(root if centroid < 0 else centroid)


@kernel
def _cut(
    separators: Separators, ends: Ints, ptr: Ints, edges: Ints
) -> tuple[Ints, Ints, Ints, Ints]:
    """An edge whose separator lies in the centre opens a piece, and moves to the centre."""
    centres = np.zeros(len(ptr) - 1, np.int32)
    first = np.zeros(len(ptr), np.int32)
    piece = np.zeros(len(edges), np.int32)
    contact = np.full(len(edges), -1, np.int32)
    in_centre = np.full(separators.n, -1, np.int32)
    place_of = np.zeros(len(ends), np.int32)
    degree, link = np.zeros(len(ends), np.int32), np.zeros(len(ends), np.int32)
    pieces = 0
    for cut in range(len(centres)):
        tree = edges[ptr[cut] : ptr[cut + 1]]
        centres[cut] = centre = _centroid(ends, tree, degree)
        orient(ends, tree, centre, degree, link)
        for place in range(ptr[cut + 1] - 1, ptr[cut] - 1, -1):
            edge = edges[place]
            above = ends[edge, 0]
            outside = separators.ptr[edge + 1] - separators.ptr[edge]
            if above == centre or contact[place_of[above]] >= 0:
                for vertex in separators.members[separators.ptr[edge] : separators.ptr[edge + 1]]:
                    if above == centre or in_centre[vertex] == cut:
                        in_centre[vertex], contact[place] = cut, vertex
                        outside -= 1
            if outside:
                piece[place] = piece[place_of[above]]
            else:
                ends[edge, 0], piece[place] = centre, pieces
                pieces += 1
            place_of[ends[edge, 1]] = place
        first[cut + 1] = pieces
    return centres, first, piece, contact


@kernel
def _bundles(
    separators: Separators, ptr: Ints, edges: Ints, contact: Ints, border_ptr: Ints, border: Ints
) -> tuple[Ints, Ints, Ints]:
    """Refine each border by the piece's separators.

    Among equal borders, a piece with one bundle can carry the others, and best if that bundle goes
    through. ``tie`` puts them in that order.
    """
    bundle = np.zeros(len(border), np.int32)
    through, tie = np.zeros(len(ptr) - 1, np.int32), np.zeros(len(ptr) - 1, np.int32)
    bordering = np.full(separators.n, -1, np.int32)
    label = np.zeros(separators.n, np.int32)
    successor = np.empty(len(separators.members) + 1, np.int32)
    for piece in range(len(through)):
        for entry in range(border_ptr[piece], border_ptr[piece + 1]):
            bordering[border[entry]], label[border[entry]] = piece, 0
        successor[0], labels = 0, 1
        for place in range(ptr[piece], ptr[piece + 1] - 1):
            fresh, edge = labels, edges[place]
            if contact[place] >= 0:
                for vertex in separators.members[separators.ptr[edge] : separators.ptr[edge + 1]]:
                    if bordering[vertex] == piece:
                        if successor[label[vertex]] < fresh:
                            successor[label[vertex]], successor[labels] = labels, 0
                            labels += 1
                        label[vertex] = successor[label[vertex]]
            goes_on = through[piece] >= 0 and successor[through[piece]] >= fresh
            through[piece] = successor[through[piece]] if goes_on else -1
        tie[piece] = 1 if through[piece] < 0 else 0
        for entry in range(border_ptr[piece], border_ptr[piece + 1]):
            bundle[entry] = label[border[entry]]
            if bundle[entry] != bundle[border_ptr[piece]]:
                tie[piece] = 2
    return bundle, through, tie
