"""What an elimination order fills in: as maximal cliques, which stay small, or edge by edge."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Bools, Ints, inverse, row_of_entries, take_rows
from chordal.core.graph import CompactGraph
from chordal.core.kernel import kernel
from chordal.structure.clique_trees.moves import edges_in_one_clique
from chordal.structure.cliques import Cliques

# A completion is listed edge by edge up to MAX_FILL added edges, and held as cliques up to
# MAX_MEMBERS members of all cliques together.
MAX_FILL = 20_000_000
MAX_MEMBERS = 100_000_000
_EDGES_PER_MEMBER = 10


def cliques_within(graph: CompactGraph, order: Ints, most_members: int) -> Cliques | None:
    """The filled graph's maximal cliques, or None if they have more members than that in all.

    This takes memory for the cliques alone, but O(n + m + fill) time. So ten times as many edges
    give None too.
    """
    n, rank = len(graph), inverse(order)
    order, table = np.ascontiguousarray(order, np.int32), np.full((5, n), -1)
    pool = _symbolic(graph.indptr, graph.indices, order, rank, most_members, table)
    clique_of, above, start, stop, end = table
    if n and not len(pool):
        return None
    # The kernel names a clique by its first rank. Parents come first when sorted by their last.
    tops = np.flatnonzero((above < 0) | (clique_of[above] != clique_of))[::-1]
    names = clique_of[tops]
    number = np.empty(n, np.int32)
    number[names] = np.arange(len(names))
    parent = np.where(above[tops] < 0, np.arange(len(names)) - 1, number[clique_of[above[tops]]])
    ptr, entries = take_rows(np.column_stack((start, end)).ravel(), 2 * names)
    shared = (stop - start)[names]
    return Cliques(ptr, order[pool[entries]], parent.astype(np.int32), shared.astype(np.int32))


def cliques_of(graph: CompactGraph, order: Ints) -> Cliques:
    """The same, for an order that is known to fill no more than fits."""
    cliques = cliques_within(graph, order, 2**58)
    assert cliques is not None
    return cliques


def is_new(cliques: Cliques) -> Bools:
    """For each member of each clique, whether the parent lacks it."""
    first_new = (cliques.ptr[:-1] + cliques.shared)[row_of_entries(cliques.ptr)]
    return np.arange(len(cliques.members)) >= first_new


def order_of(cliques: Cliques) -> Ints:
    """A perfect elimination order of the graph that has these cliques."""
    return cliques.members[is_new(cliques)][::-1].copy()


def first_clique(cliques: Cliques) -> Ints:
    """For each vertex, the clique in which it is new."""
    new = is_new(cliques)
    return row_of_entries(cliques.ptr)[new][inverse(cliques.members[new])]


def width_of(cliques: Cliques) -> int:
    """The size of the largest clique, less one."""
    return int(np.diff(cliques.ptr).max(initial=0)) - 1


def edges_by_clique(cliques: Cliques) -> Ints:
    """How many edges each clique has that its parent lacks."""
    size, shared = np.diff(cliques.ptr), cliques.shared.astype(np.int64)
    edges: Ints = (size * (size - 1) - shared * (shared - 1)) // 2
    return edges


def edge_count(cliques: Cliques) -> int:
    """The edges of the graph that has these cliques."""
    return int(edges_by_clique(cliques).sum())


def added_edges(graph: CompactGraph, cliques: Cliques) -> Ints:
    """The edges of the cliques that the graph lacks, the end that is eliminated first in front."""
    no_holders = 0 * graph.indptr, graph.indices  # so no other clique is seen to share an edge
    return edges_in_one_clique(cliques, *no_holders, graph.indptr, graph.indices)[1]


@kernel
def _symbolic(indptr: Ints, indices: Ints, order: Ints, rank: Ints, most: int, table: Ints) -> Ints:
    """A vertex's later neighbours are its own and those of its children in the elimination tree.

    All goes by rank. A clique is ``pool[start:end]``, and up to ``stop`` not yet eliminated.
    The pool comes back empty past the limit.
    """
    n, (clique_of, above, start, stop, end) = len(order), table
    pool = np.empty(len(indices) + 2 * n, np.int32)
    first_child, next_child, seen_by = np.full((3, n), -1, np.int32)
    used = edges = 0
    for step in range(n):
        if used + n > len(pool):
            pool = np.concatenate((pool, np.empty_like(pool)))
        seen_by[step], size, lowest = step, 0, n
        for entry in range(indptr[order[step]], indptr[order[step] + 1]):
            other = rank[indices[entry]]
            if other > step:
                seen_by[other], pool[used + size], lowest = step, other, min(lowest, other)
                size += 1
        child, heir, heir_size = first_child[step], step, 0
        while child >= 0:
            clique = clique_of[child]
            for entry in range(start[clique], stop[clique]):
                other = pool[entry]
                if seen_by[other] != step:
                    seen_by[other], pool[used + size], lowest = step, other, min(lowest, other)
                    size += 1
            if stop[clique] - start[clique] > heir_size:
                heir, heir_size = clique, stop[clique] - start[clique]
            child = next_child[child]
        edges += size
        if used > most or edges > _EDGES_PER_MEMBER * most:
            return pool[:0]
        if heir_size > size:  # a child's clique holds this vertex's
            for entry in range(size):
                pool[start[heir] + entry] = pool[used + entry]
        else:
            heir = step
            start[heir], used = used, used + size + 1
            end[heir] = used
        clique_of[step], stop[heir] = heir, start[heir] + size
        pool[stop[heir]] = step
        if size:
            above[step], next_child[step], first_child[lowest] = lowest, first_child[lowest], step
    return pool[:used]
