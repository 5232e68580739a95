"""The cut that proves the greedy within a factor of max(M, 1)."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Bools, Ints, row_of_entries
from chordal.core.kernel import kernel
from chordal.packing.compact import CompactInstance, Prices


def greedy_cut(compact: CompactInstance, units: Ints) -> Prices:
    """Price 1 on full objects that block every request which a bottom-up greedy turned away.

    Sizes must be 1. Each unit served crosses at most max(M, 1) of them, so the cut's capacity,
    with the demand of the requests that miss it, is at most that many times the greedy's total.

    With duplex links a served path crosses at most two vertices of it, and one link each way.
    """
    served = compact.select(rows := np.flatnonzero(units > 0))
    full = served.loads(units[rows]) == compact.capacity
    legs, n = served.layout.legs, len(compact.family.tree)
    ends, tops = legs.leaf, legs.top[row_of_entries(legs.ptr)]
    tops = np.where(ends == legs.join, ends, tops + ends // n * n)  # in the leg's copy of the tree
    return Prices(_cut(served.layout.parent, ends, tops, compact.capacity, full))


@kernel
def _cut(parent: Ints, ends: Ints, tops: Ints, capacity: Ints, full: Bools) -> Ints:
    """What was served leads from each of ``ends`` up to its one of ``tops``."""
    # An object filled up while the greedy was at the highest top of the served subtrees on it.
    filled_at = np.arange(len(parent))
    for leg in range(len(ends)):
        filled_at[ends[leg]] = min(filled_at[ends[leg]], tops[leg])
    for vertex in range(len(parent) - 1, 0, -1):
        filled_at[parent[vertex]] = min(filled_at[parent[vertex]], filled_at[vertex])
    cut = np.zeros(len(capacity), np.int64)
    lowest_cut = np.empty(len(parent), np.int64)
    for vertex in range(len(parent)):
        above = lowest_cut[parent[vertex]] if vertex else -1
        for item in range(2 * vertex, 2 * vertex + 2):
            if full[item] and (capacity[item] == 0 or above < 2 * filled_at[vertex] + 1):
                cut[item], above = 1, item
        lowest_cut[vertex] = above
    return cut
