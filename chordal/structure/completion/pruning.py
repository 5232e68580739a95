"""Finding the added edges that a triangulation can do without.

A chordal graph stays chordal without an edge exactly when only one maximal clique holds that edge.
Call an added edge of this kind *loose*. A triangulation is minimal exactly when none is loose.
"""

from __future__ import annotations

import math
import random

import numpy as np

from chordal.core.arrays import Ints, transpose
from chordal.core.deadline import Deadline
from chordal.core.graph import CompactGraph
from chordal.core.kernel import kernel, subroutine
from chordal.structure.cliques import Cliques
from chordal.structure.completion.filling import MAX_FILL, added_edges, cliques_of, edge_count
from chordal.structure.search import cardinality_search

# Up to this many added edges, pruning runs to its end whatever the deadline.
ALWAYS_PRUNED = 100_000
# For each edge of the completion: looking for spare edges, and taking them out.
_SECONDS_TO_LOOK, _SECONDS_TO_REMOVE = 3e-8, 2e-7


def pruned(
    graph: CompactGraph, cliques: Cliques, deadline: Deadline | None = None
) -> tuple[Cliques, bool]:
    """A completion within the given one, and whether there was time to make it minimal."""
    n, picker = len(graph), random.Random(0)
    m = graph.number_of_edges()
    while True:
        added = edge_count(cliques) - m
        seconds = math.inf if deadline is None or added <= ALWAYS_PRUNED else deadline.remaining
        # One look costs less than the order did, as long as the graph has no more than doubled.
        if added > MAX_FILL or (added > m and seconds < _SECONDS_TO_LOOK * (m + added)):
            return cliques, False
        holders = transpose(cliques.ptr, cliques.members, n)
        spare = spare_edges(graph.indptr, graph.indices, cliques, *holders)
        if not len(spare):
            return cliques, True
        if seconds < _SECONDS_TO_REMOVE * (m + added):
            return cliques, False
        codes = np.sort(edge_codes(added_edges(graph, cliques), n))
        codes = np.delete(codes, np.searchsorted(codes, edge_codes(spare, n)))
        fill = np.column_stack(np.divmod(codes, n))
        edges = np.vstack((graph.edge_array(), fill))
        # Needless edges come in long chains, of which only the end is spare. Any perfect
        # elimination order fills no more than is there, and one that ends inside a chain never
        # adds the part beyond. So search again, from the quieter end of some added edge.
        ends = fill[int(picker.random() * len(fill))] if len(fill) else edges[0]
        last = ends[np.argmin(np.bincount(edges.ravel())[ends])]
        rotated = CompactGraph.from_edges((edges - last) % n, n)
        visits = cardinality_search(rotated.indptr, rotated.indices)[0]
        cliques = cliques_of(graph, (visits[::-1] + last) % n)


def edge_codes(pairs: Ints, n: int) -> Ints:
    """One number for each edge, whichever way round it is given."""
    left, right = pairs.T
    codes: Ints = np.minimum(left, right).astype(np.int64) * n + np.maximum(left, right)
    return codes


@kernel
def spare_edges(
    indptr: Ints, indices: Ints, cliques: Cliques, holder_ptr: Ints, holders: Ints
) -> Ints:
    """Loose edges that can all go at once: at least one from each clique that has any.

    ``indptr`` and ``indices`` are the original graph, ``cliques`` those of its triangulation, and
    ``holders`` the cliques of each vertex.
    """
    ptr, members, parent, shared = cliques
    n = len(indptr) - 1
    tied_to = np.full(n, -1, np.int32)
    loose_degree = np.zeros(n, np.int32)
    pairs = np.empty((n, 2), np.int32)
    count = 0
    for clique in range(len(parent)):
        first = count
        # A loose edge has an end that is new in this clique, so only a child could share it.
        for place in range(ptr[clique] + shared[clique], ptr[clique + 1]):
            vertex = members[place]
            for neighbour in indices[indptr[vertex] : indptr[vertex + 1]]:
                tied_to[neighbour] = vertex
            for child in holders[holder_ptr[vertex] : holder_ptr[vertex + 1]]:
                if parent[child] == clique:
                    for other in members[ptr[child] : ptr[child] + shared[child]]:
                        tied_to[other] = vertex
            if count + n > len(pairs):
                pairs = np.concatenate((pairs, np.empty_like(pairs)))
            for other in members[ptr[clique] : place]:
                if tied_to[other] != vertex:
                    pairs[count, 0], pairs[count, 1] = other, vertex
                    count += 1
        count = first + _choose(pairs[first:count], loose_degree)
    return pairs[:count]


@subroutine
def _choose(loose: Ints, degree: Ints) -> int:
    """Move to the front the loose edges of one clique that go, and count them.

    The vertex with the most loose edges drops them and is eliminated. Its remaining neighbours
    must then stay a clique. ``degree`` is scratch space, all zero before and after.
    """
    dropped, undecided = 0, len(loose)
    while dropped < undecided:
        pivot = loose[dropped, 0]
        for vertex in loose[dropped:undecided].ravel():
            degree[vertex] += 1
            if degree[vertex] > degree[pivot]:
                pivot = vertex
        for vertex in loose[dropped:undecided].ravel():
            degree[vertex] = 0
        first = dropped
        for edge in range(first, undecided):
            left, right = loose[edge, 0], loose[edge, 1]
            if left == pivot or right == pivot:
                loose[edge, 0], loose[edge, 1] = loose[dropped, 0], loose[dropped, 1]
                loose[dropped, 0], loose[dropped, 1] = left, right
                degree[left] = degree[right] = 1
                dropped += 1
        end = dropped
        for edge in range(dropped, undecided):
            if degree[loose[edge, 0]] or degree[loose[edge, 1]]:
                loose[end, 0], loose[end, 1] = loose[edge, 0], loose[edge, 1]
                end += 1
        undecided = end
        for vertex in loose[first:dropped].ravel():
            degree[vertex] = 0
    return dropped
