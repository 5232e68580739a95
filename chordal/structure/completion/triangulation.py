"""Making a graph chordal with few edges, none of which can be spared."""

from __future__ import annotations

import random
from collections.abc import Hashable

import numpy as np

from chordal.core.arrays import Ints, labelled, transpose
from chordal.core.errors import InputError
from chordal.core.graph import CompactGraph, GraphLike, as_compact, induced_subgraph
from chordal.core.kernel import compiled_kernels, kernel
from chordal.structure.cliques import find_cliques
from chordal.structure.completion.order import greedy_order
from chordal.structure.completion.pruning import spare_edges
from chordal.structure.elimination import eliminate, search_and_test
from chordal.structure.search import cardinality_search

MAX_FILL = 20_000_000
# The work grows with the fill, so compiling pays earlier than it does for a linear pass.
_INTERPRETED_VERTICES = 600


def triangulate(G: GraphLike) -> list[tuple[Hashable, Hashable]]:
    """Edges whose addition makes ``G`` chordal, while no proper subset of them does.

    A chordal graph gets none, in O(n + m). Otherwise vertices are eliminated in a greedy order
    and the edges that turn out needless are taken out again, in polynomial time. The result is
    usually small, but need not be the smallest: finding that is NP-hard.

    Raises
    ------
    InputError
        If the elimination adds more than 20,000,000 edges.

    Examples
    --------
    >>> triangulate({"a": "bd", "c": "bd"})
    [('b', 'd')]
    """
    graph = as_compact(G)
    ends = labelled(graph.labels, fill_edges(graph).ravel())
    return list(zip(ends[::2], ends[1::2], strict=True))


def fill_edges(graph: CompactGraph) -> Ints:
    """An inclusion-minimal completion as sorted rows of two vertex numbers, the smaller first."""
    if search_and_test(graph)[1] < 0:
        return np.empty((0, 2), np.int32)
    with compiled_kernels(len(graph) > _INTERPRETED_VERTICES):
        return without_spare_edges(graph, elimination_fill(graph, _order(graph)))


def elimination_fill(graph: CompactGraph, order: Ints) -> Ints:
    """The edges that make ``order`` a perfect elimination order, in O(n + m + fill)."""
    renumbered = induced_subgraph(graph, order)
    count, pairs = _fill(renumbered.indptr, renumbered.indices, MAX_FILL)
    if count > MAX_FILL:
        raise _past_the_limit()
    fill: Ints = order[pairs]
    return fill


def without_spare_edges(graph: CompactGraph, fill: Ints) -> Ints:
    """A minimal completion within ``fill``, which completes a graph that is not chordal."""
    n, edges = len(graph), graph.edge_array()
    picker = random.Random(0)
    while True:
        codes = np.sort(_encode(fill, n))
        filled = CompactGraph.from_edges(np.vstack((edges, fill)), n)
        cliques = find_cliques(eliminate(filled))
        holders = transpose(cliques.ptr, cliques.members, n)
        spare = spare_edges(graph.indptr, graph.indices, cliques, *holders)
        codes = np.delete(codes, np.searchsorted(codes, _encode(spare, n)))
        fill = np.column_stack(np.divmod(codes, n)).astype(np.int32)
        if not len(spare):
            return fill
        # Needless edges come in long chains, of which only the end is spare. Any perfect
        # elimination order fills no more than is there, and one that ends inside a chain never
        # adds the part beyond. So search again, from the quieter end of some added edge.
        ends = fill[int(picker.random() * len(fill))]
        last = ends[np.argmin(filled.indptr[ends + 1] - filled.indptr[ends])]
        rotated = CompactGraph.from_edges((np.vstack((edges, fill)) - last) % n, n)
        visits = cardinality_search(rotated.indptr, rotated.indices)[0]
        fill = elimination_fill(graph, (visits[::-1] + last) % n)


def _order(graph: CompactGraph) -> Ints:
    """Hubs go last unscored: rescanning their rows at every step would take quadratic time."""
    n, degree = len(graph), np.diff(graph.indptr)
    is_hub = degree > 10 * max(n**0.5, degree.mean())
    others, hubs = np.flatnonzero(~is_hub), np.flatnonzero(is_hub)
    rest = induced_subgraph(graph, others)
    order = greedy_order(rest.indptr, rest.indices, rest.number_of_edges() + MAX_FILL)
    if len(order) < len(rest):
        raise _past_the_limit()
    return np.concatenate((others[order], hubs)).astype(np.int32)


def _encode(pairs: Ints, n: int) -> Ints:
    left, right = pairs.T
    codes: Ints = np.minimum(left, right).astype(np.int64) * n + np.maximum(left, right)
    return codes


def _past_the_limit() -> InputError:
    return InputError(
        "the graph is too far from chordal: its triangulation passes the limit of "
        f"{MAX_FILL:,} added edges"
    )


@kernel
def _fill(indptr: Ints, indices: Ints, limit: int) -> tuple[int, Ints]:
    """A vertex gains each earlier one that lies above a neighbour in the elimination tree."""
    n = len(indptr) - 1
    pairs = np.empty((0, 2), np.int32)
    count = 0
    for filling in (False, True):
        parent = np.full(n, -1, np.int32)
        joined_to = np.full(n, -1, np.int32)
        count = 0
        for vertex in range(n):
            row = indices[indptr[vertex] : indptr[vertex + 1]]
            joined_to[vertex] = vertex
            for neighbour in row:
                joined_to[neighbour] = vertex
            for below in row:
                while below < vertex:
                    if parent[below] < 0:
                        parent[below] = vertex
                    below = parent[below]
                    if joined_to[below] == vertex:
                        break
                    joined_to[below] = vertex
                    if filling:
                        pairs[count, 0], pairs[count, 1] = below, vertex
                    count += 1
            if count > limit:
                return count, pairs
        if not filling:
            pairs = np.empty((count, 2), np.int32)
    return count, pairs
