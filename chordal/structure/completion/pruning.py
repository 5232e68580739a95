"""Finding the added edges that a triangulation can do without.

A chordal graph stays chordal without an edge exactly when only one maximal clique holds that edge.
A triangulation is minimal exactly when no added edge is *removable* in this way.
"""

from __future__ import annotations

import random

import numpy as np

from chordal.core.arrays import Bools, Ints, transpose
from chordal.core.deadline import Deadline
from chordal.core.graph import CompactGraph
from chordal.core.kernel import kernel
from chordal.structure.clique_trees.moves import edges_in_one_clique
from chordal.structure.cliques import Cliques
from chordal.structure.completion.effort import STEPS_TO_PRUNE, timed_work
from chordal.structure.completion.filling import MAX_FILL, added_edges, cliques_of, edge_count
from chordal.structure.edges import edge_codes
from chordal.structure.search import cardinality_search

# Up to this many added edges, pruning runs to its end whatever the deadline.
ALWAYS_PRUNED = 100_000
_SECONDS_TO_LOOK, _SECONDS_TO_REMOVE = 3e-8, 2e-7  # for each edge of the completion


def pruned(graph: CompactGraph, cliques: Cliques, deadline: Deadline) -> tuple[Cliques, bool]:
    """A completion within the given one, and whether there was time to make it minimal."""
    n, m, picker = len(graph), graph.number_of_edges(), random.Random(0)
    with timed_work(STEPS_TO_PRUNE * edge_count(cliques), deadline):
        while True:
            added = edge_count(cliques) - m
            seconds = np.inf if added <= ALWAYS_PRUNED else deadline.remaining
            # One look costs less than the order did, as long as the graph has no more than doubled.
            if added > MAX_FILL or (added > m and seconds < _SECONDS_TO_LOOK * (m + added)):
                return cliques, False
            holders = transpose(cliques.ptr, cliques.members, n)
            ptr, removable = edges_in_one_clique(cliques, *holders, graph.indptr, graph.indices)
            if not len(removable):
                return cliques, True
            if seconds < _SECONDS_TO_REMOVE * (m + added):
                return cliques, False
            spare = removable[_go_together(ptr, removable, n)]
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


@kernel
def _go_together(ptr: Ints, removable: Ints, n: int) -> Bools:
    """Of each clique's removable edges, some that can all go at once.

    A *pivot* drops its edges to earlier members and is eliminated. Its other neighbours must stay
    a clique, so each later pivot is one that all those before it have dropped.
    """
    goes, dropped_by = np.zeros(len(removable), np.bool_), np.zeros(n, np.int32)
    for clique in range(len(ptr) - 1):
        pivot, pivots = -1, 0
        for edge in range(ptr[clique + 1] - 1, ptr[clique] - 1, -1):
            if removable[edge, 0] != pivot and dropped_by[removable[edge, 0]] == pivots:
                pivot, pivots = removable[edge, 0], pivots + 1
            goes[edge] = removable[edge, 0] == pivot
            dropped_by[removable[edge, 1]] += goes[edge]
        for edge in range(ptr[clique], ptr[clique + 1]):
            dropped_by[removable[edge, 1]] = 0
    return goes
