"""BottomUpGreedy, the paper's Algorithm 1, with demands in compact form."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints, group_by
from chordal.core.kernel import kernel
from chordal.core.numbers import UNBOUNDED
from chordal.core.subtrees import stretches
from chordal.packing.compact import CompactInstance, Layout
from chordal.packing.matrix import contested_objects, sized_matrix
from chordal.packing.room import known_full, least_room, new_room, take_room
from chordal.packing.sparse import first_fit


def bottom_up_greedy(compact: CompactInstance, order: Ints) -> Ints:
    """Go through the requests in ``order``, and give each as many units as still fit.

    When ``order`` takes the subtrees by their tops from the leaves to the root, the optimum has at
    most max(M, 1) times as many units; sizes and duplex links void that promise.
    O(n + legs * log^2 n), whatever the demands.
    """
    if compact.size is not None and compact.loads(compact.demand).max() >= UNBOUNDED:
        # Such loads would use up the number that stands for no limit, so list the real limits.
        matrix = sized_matrix(compact, objects := contested_objects(compact))
        return first_fit(matrix, compact.capacity[objects], compact.demand, order)
    order, demand, sizes = order.astype(np.int32, copy=False), compact.demand, compact.sizes
    served = _greedy(compact.layout, compact.capacity, demand, sizes, order)
    if compact.size is not None:  # what has no size needs no room
        served[order] = np.where(sizes > 0, served, demand)[order]
    return served


def least_capacities(compact: CompactInstance) -> Ints:
    """The least capacity on each subtree: what it is given if it wants all, and uses up nothing."""
    everything, nothing = np.full_like(compact.demand, UNBOUNDED), np.zeros_like(compact.demand)
    order = np.arange(len(nothing), dtype=np.int32)
    return _greedy(compact.layout, compact.capacity, everything, nothing, order)


@kernel
def _greedy(layout: Layout, capacity: Ints, demand: Ints, size: Ints, order: Ints) -> Ints:
    (parent, head, legs, _), room = layout, new_room(layout, capacity)
    served, subtree = np.zeros(len(demand), np.int64), np.empty((len(head), 2), np.int32)
    for request in order:
        if not known_full(room, legs, request):
            parts = stretches(parent, head, legs, request, subtree)
            fit = least_room(room, subtree, parts) // max(size[request], 1)
            served[request] = min(demand[request], fit)
            if served[request] and size[request]:
                take_room(room, subtree, parts, served[request] * size[request])
    return served


def input_order(compact: CompactInstance) -> Ints:
    """The paper's order: every vertex after its descendants, and ties as they were given."""
    vertices = len(compact.family.tree)
    return group_by(vertices - 1 - compact.family.legs.top, vertices)[1]


def careful_order(compact: CompactInstance) -> Ints:
    """Bottom up too, but on a tie: fewer leaves first, then the less contended subtree."""
    legs = compact.family.legs
    return np.lexsort((_contention(compact), np.diff(legs.ptr), -legs.top))


def densest_order(compact: CompactInstance) -> Ints:
    """Most weight for its contention first. This is not bottom up, and promises nothing."""
    density = compact.weights.scaled() / (_contention(compact) + 1)
    return np.argsort(-density / np.maximum(compact.sizes, 1), kind="stable")


def _contention(compact: CompactInstance) -> Ints:
    """An object counts by the share of its traffic that it must turn away."""
    wanted = compact.loads(compact.demand).astype(float)
    refusal = np.maximum(wanted - compact.capacity, 0) / np.maximum(wanted, 1)
    return compact.totals((refusal * 1024).astype(np.int64))
