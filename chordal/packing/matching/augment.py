"""Maximum hierarchical b-matching, in time that does not depend on the size of the numbers."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints, group_by, pointers
from chordal.core.deadline import Deadline
from chordal.core.kernel import work_ahead
from chordal.core.numbers import UNBOUNDED
from chordal.packing.matching.blossom import augment_matching
from chordal.packing.matching.hierarchy import Hierarchy
from chordal.packing.matching.relaxation import best_in_halves, rounded

# About the steps that all passes together take for a node or an edge.
STEPS_EACH = 50


def maximum_b_matching(graph: Hierarchy, deadline: Deadline, most: int = UNBOUNDED) -> Ints | None:
    """How often to take each edge, ``most`` in all at most. None if the deadline passes.

    One maximum flow, then at most n / 2 + 1 searches of O(m log m) each.
    """
    n = len(graph.parent)
    low, high = np.minimum(graph.left, graph.right), np.maximum(graph.left, graph.right)
    pairs, pair_of = np.unique(low.astype(np.int64) * n + high, return_inverse=True)
    ptr, by_pair = group_by(pair_of, len(pairs))
    before = pointers(graph.capacity[by_pair])
    simple = Hierarchy(graph.parent, graph.bound, pairs // n, pairs % n, np.diff(before[ptr]))
    with work_ahead(STEPS_EACH * (n + len(pairs))):
        taken = _without_parallel_edges(simple, deadline, most)
    if taken is None:
        return None
    # Parallel edges fill up in their given order.
    result = np.empty(len(by_pair), np.int64)
    result[by_pair] = np.repeat(before[ptr[:-1]] + taken, np.diff(ptr)) - before[:-1]
    result = np.clip(result, 0, graph.capacity)
    return np.diff(np.minimum(pointers(result), most))


def _without_parallel_edges(graph: Hierarchy, deadline: Deadline, enough: int) -> Ints | None:
    halves = best_in_halves(graph, deadline)
    if halves is None:
        return None
    taken = rounded(graph, halves)
    enough = min(enough, int(halves.sum()) // 2)
    while taken.sum() < enough:
        if deadline.passed:
            return None
        change = _improvement(graph, taken)
        if not change.any():
            break
        taken += change
    return taken


def _improvement(graph: Hierarchy, taken: Ints) -> Ints:
    """A change that takes more edges, or zeros if there is none.

    A *move* takes one more or one fewer of an edge, or passes one unit more or fewer from a node
    to its parent. At each of its two nodes it uses a *port*: ``2v`` if it adds load there and
    ``2v + 1`` if it removes load. The two ports of a node begin matched to each other, so an
    alternating path keeps every node in balance. A smallest improvement passes a node at most
    twice, hence port ``p`` needs only the copies ``2p`` and ``2p + 1``.
    """
    n, m = len(graph.parent), len(taken)
    degree = graph.degrees(taken)
    spare = graph.bound - degree
    low, top = np.flatnonzero(graph.parent > 0), np.flatnonzero(graph.parent == 0)
    left, right, above = 2 * graph.left, 2 * graph.right, 2 * graph.parent[low]
    first = np.concatenate((left, left + 1, 2 * low + 1, 2 * low))
    second = np.concatenate((right, right + 1, above, above + 1))
    room = np.concatenate((graph.capacity - taken, taken, spare[low], degree[low]))

    # A move with room for two joins its ports directly. One with room for one goes through a
    # matched pair of its own. Unmatched nodes stand for the units that the root can still take.
    wide, narrow = np.flatnonzero(room > 1), np.flatnonzero(room == 1)
    pair = 4 * n + 2 * np.arange(len(narrow))
    outlets = np.repeat(2 * top + 1, np.minimum(spare[top], 2))
    matched = 4 * n + 2 * len(narrow)
    mate = np.concatenate(
        (np.arange(4 * n) ^ 2, np.arange(4 * n, matched) ^ 1, np.full(len(outlets), -1))
    ).astype(np.int32)
    nodes = np.concatenate(
        (2 * first[wide], 2 * first[wide] + 1, pair, pair + 1, np.arange(matched, len(mate)))
    )
    ports = np.concatenate((second[wide], second[wide], first[narrow], second[narrow], outlets))
    ptr, order = group_by(np.concatenate((nodes, nodes, 2 * ports, 2 * ports + 1)), len(mate))
    neighbours = np.concatenate((2 * ports, 2 * ports + 1, nodes, nodes)).astype(np.int32)[order]
    augment_matching(ptr, neighbours, mate)

    made = np.zeros(len(room), np.int64)
    made[narrow] = mate[pair] != pair + 1
    for copy in (0, 1):
        made[wide] += mate[2 * first[wide] + copy] // 2 == second[wide]
    change: Ints = made[:m] - made[m : 2 * m]
    return change
