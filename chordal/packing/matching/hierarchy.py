"""Hierarchical b-matching as the algorithms see it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.tree import sums_below


class Hierarchy(NamedTuple):
    """A graph on the nodes of a tree, in which ``parent[v] < v``.

    Edge ``i`` joins ``left[i]`` and ``right[i]``, which differ and are not the root, and may be
    taken ``capacity[i]`` times. At most ``bound[v]`` ends of taken edges may lie at or below a
    node ``v`` other than the root. The capacities sum to less than 2**62.
    """

    parent: Ints
    bound: Ints
    left: Ints
    right: Ints
    capacity: Ints

    def degrees(self, taken: Ints) -> Ints:
        """For each node, the ends of taken edges at or below it."""
        ends = np.zeros(len(self.parent), np.int64)
        np.add.at(ends, self.left, taken)
        np.add.at(ends, self.right, taken)
        return sums_below(self.parent, ends)
