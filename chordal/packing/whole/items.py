"""Some requests as a 0-1 program, for the searches that take an item or leave it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from chordal.core.arrays import Bools, Floats, Ints, inverse, pointers, row_of_entries
from chordal.core.numbers import Weights
from chordal.core.tree import sums_above
from chordal.packing.compact import CompactInstance
from chordal.packing.matrix import constraint_matrix, contested_objects
from chordal.packing.program.program import Program
from chordal.packing.sparse import Sparse, products


class Items:
    """An item is 1, 2, 4, ... units of one of ``requests``, or the rest. Other requests keep their
    ``units``. No request may want more than fits alone. ``duals`` are in the program's scale."""

    def __init__(
        self, compact: CompactInstance, units: Ints, requests: Ints, duals: Floats
    ) -> None:
        self._fixed, demand = units.copy(), compact.demand[requests]
        self._fixed[requests], ptr = 0, pointers([d.bit_length() for d in demand.tolist()])
        owner = row_of_entries(ptr)
        self._request, self._power = requests[owner], 1 << (np.arange(ptr[-1]) - ptr[owner])
        self._count = np.minimum(demand[owner] - self._power + 1, self._power)
        self._last = ptr[1:][owner] - 1
        rest = replace(compact.left_by(self._fixed).select(self._request), demand=self._count)
        objects = contested_objects(rest)
        (ptr, rows), order = constraint_matrix(rest, objects), _largest_child_last(rest, objects)
        sizes = np.repeat(rest.sizes * self._count, np.diff(ptr))
        matrix = Sparse(ptr, inverse(order)[rows], sizes)
        weights = Weights(products(rest.weights.units, self._count))
        self.program = Program(matrix, rest.capacity[objects[order]], self._count**0, weights)
        scale = min(compact.weights.scale, weights.scale << 60)  # the ratio must fit a float
        self.duals = duals[objects[order]] * (scale / weights.scale)

    def units(self, chosen: Bools) -> Ints:
        """The units of each request in a choice of items."""
        units = self._fixed.copy()
        np.add.at(units, self._request[chosen], self._count[chosen])
        return units

    def chosen(self, units: Ints) -> Bools:
        """Items that add up to ``units``."""
        left, last = units[self._request], self._last
        # The earlier items of a request make up every number below the power of its last.
        needs_last = left >= self._power[last]
        rest = left - needs_last * self._count[last]
        is_last = last == np.arange(len(last))
        return np.asarray(np.where(is_last, needs_last, rest & self._power), bool)


def _largest_child_last(compact: CompactInstance, objects: Ints) -> Ints:
    """The objects in the mirror image of the tree's preorder, where most neighbours are near."""
    tree = compact.family.tree
    above = tree.parent[1:]
    offset = tree.size[above] + 1 - (np.arange(1, len(tree)) - above) - tree.size[1:]
    place = sums_above(tree.parent, np.r_[0, offset])
    return np.argsort(place[compact.lower_ends(objects)], kind="stable")
