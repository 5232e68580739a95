"""Frank's algorithm: the heaviest set of subtrees of which no two meet."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Bools, Ints, group_by
from chordal.core.kernel import kernel
from chordal.core.subtrees import Legs, Subtrees, stretches


def heaviest_disjoint(family: Subtrees, weights: Ints) -> tuple[Bools, Ints]:
    """The chosen subtrees, and prices on the tree's vertices that prove them heaviest.

    Every subtree weighs at most the prices on it, and all prices add up to the chosen weight.
    """
    tree, legs = family.tree, family.legs
    return _two_passes(tree.parent, tree.head, legs, weights, group_by(legs.top, len(tree)))


@kernel
def _two_passes(
    parent: Ints, head: Ints, legs: Legs, weights: Ints, by_top: tuple[Ints, Ints]
) -> tuple[Bools, Ints]:
    n = len(parent)
    ptr, rows = by_top
    subtree = np.empty((n, 2), np.int32)
    # Upward: a subtree that outweighs the prices on it charges the difference to its top.
    price_from = np.zeros(n + 1, weights.dtype)
    charged_by = np.full(n, -1, np.int32)
    for vertex in range(n - 1, -1, -1):
        price_from[vertex] = price_from[vertex + 1]
        for row in rows[ptr[vertex] : ptr[vertex + 1]]:
            excess = weights[row]
            for part in range(stretches(parent, head, legs, row, subtree)):
                excess -= price_from[subtree[part, 0]] - price_from[subtree[part, 1] + 1]
            if excess > 0:
                price_from[vertex] += excess
                charged_by[vertex] = row
    # Downward: a priced vertex that is still free goes to the last subtree that charged it.
    chosen = np.zeros(len(weights), np.bool_)
    for vertex in range(n):
        row = charged_by[vertex]
        if row >= 0:
            chosen[row] = True
            for part in range(stretches(parent, head, legs, row, subtree)):
                charged_by[subtree[part, 0] : subtree[part, 1] + 1] = -1
    return chosen, price_from[:-1] - price_from[1:]
