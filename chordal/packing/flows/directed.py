"""The exact weighted optimum when every request is a directed path, by minimum-cost flow."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.deadline import Deadline
from chordal.core.kernel import work_ahead
from chordal.core.tree import sums_above
from chordal.packing.compact import CompactInstance, Prices
from chordal.packing.contraction import binding_objects
from chordal.packing.flows.circulation import SAFE_BITS, heaviest_circulation
from chordal.packing.matrix import nearest_rows

# Up to this many shortest paths cost less than scaling does.
FEW_UNITS = 100
# About the steps that all passes together take for an arc.
STEPS_AN_ARC = 150


def heaviest_directed(compact: CompactInstance, deadline: Deadline) -> tuple[Ints, Prices] | None:
    """The best units for M <= 1, with prices that prove it. None if the deadline passes.

    Each binding object is an arc that points down, and each request an arc from below its path
    back to above it. A circulation then loads the objects as the requests do. The time is
    polynomial in the number of arcs and in the logarithms of the weights and capacities.
    """
    legs, objects = compact.family.legs, np.r_[0, np.flatnonzero(binding_objects(compact))]
    node, parent = nearest_rows(compact.family.tree.parent, objects)
    lowest = legs.top.copy()
    lowest[np.diff(legs.ptr) > 0] = legs.leaf
    low, high = node[2 * lowest + 1], node[2 * legs.top]
    rows, n = np.flatnonzero(low != high), len(parent)
    units, prices = compact.demand.copy(), np.zeros(len(node), compact.weights.units.dtype)
    if len(rows):
        worth, capacity = compact.weights.units[rows], compact.capacity[objects[1:]]
        ends = np.r_[parent[1:], low[rows]], np.r_[1:n, high[rows]]
        numbers = np.r_[capacity, units[rows]], np.r_[np.zeros(n - 1, worth.dtype), worth]
        with work_ahead(STEPS_AN_ARC * (len(rows) + n)):
            start = _start(parent, capacity, int(worth.max()))
            if (found := heaviest_circulation(n, ends + numbers, deadline, start)) is None:
                return None
        units[rows], potential = found[0][n - 1 :], found[1]
        # A price above every weight proves no more than the highest weight does.
        prices[objects[1:]] = np.clip(potential[1:] - potential[parent[1:]], 0, worth.max())
    return units, Prices(prices)


def _start(parent: Ints, capacity: Ints, heaviest: int) -> tuple[int, Ints] | None:
    """A start for the circulation, if successive shortest paths beat scaling.

    Prices so high that no request pays them fill every object. Where capacities are small and
    alike, as with k machines, that leaves few units out of balance, and a round moves at least one.
    """
    balance = np.concatenate(([0], capacity))
    np.subtract.at(balance, parent[1:], capacity)
    if balance[balance > 0].sum() > FEW_UNITS:
        return None
    shift = max((heaviest * len(parent)).bit_length() - SAFE_BITS, 0)
    return shift, sums_above(parent, np.full(len(parent), (heaviest >> shift) + 1))
