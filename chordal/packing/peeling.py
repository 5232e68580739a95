"""Wan and Liu's method for k-colorable sets: take a heaviest independent set, k times."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.subtrees import Subtrees
from chordal.structure.disjoint import heaviest_disjoint


def peel(family: Subtrees, weights: Ints, k: int) -> Ints:
    """The round in which each subtree was taken, or -1.

    The subtrees taken weigh at least ``1 - (1 - 1/k)^k`` of the heaviest k-colorable set.
    """
    taken_in = np.full(len(family), -1, np.int64)
    left = weights.copy()
    for color in range(k):
        if not left.any():
            break
        chosen, _ = heaviest_disjoint(family, left)
        taken_in[chosen], left[chosen] = color, 0
    return taken_in
