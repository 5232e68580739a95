"""Minimum-cost circulation by the primal-dual method, one phase of cost scaling at a time.

An arc's *reduced* cost is its own, plus the potential of its tail, less that of its head. A
circulation is cheapest when some potentials leave no arc with room a negative reduced cost.
"""

from __future__ import annotations

import heapq
from typing import Any

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.deadline import Deadline
from chordal.core.kernel import kernel
from chordal.packing.flows.network import Network, empty_network, push_excess

BITS_A_PHASE = 3
# Potentials of this many bits leave int64 room for a phase.
SAFE_BITS = 52
# No phase moves potentials this far, so a larger reduced cost counts only by its sign.
FAR = 2**60


def heaviest_circulation(
    nodes: int,
    tails: Ints,
    heads: Ints,
    capacity: Ints,
    gain: Ints,
    deadline: Deadline,
    start: tuple[int, Ints] | None = None,
) -> tuple[Ints, Ints] | None:
    """The flow on each arc, and the potentials that prove it. None if the deadline passes.

    Each phase reads more bits of the gains. ``start`` has how many the first ignores, and its
    potentials.
    """
    network = empty_network(nodes, tails, heads, capacity)
    ignored = max(int(gain.max(initial=0)).bit_length() - BITS_A_PHASE, 0)
    shift, potential = start or (ignored, np.zeros(nodes, np.int64))
    while True:
        reduced = potential[tails] - potential[heads] - (gain >> shift)
        if (drop := _rebalance(network, reduced, deadline)) is None:
            return None
        potential = potential - drop
        if int(np.abs(potential).max()).bit_length() > SAFE_BITS or gain.dtype == object:
            potential = potential.astype(object)
        if not shift:
            return network.room[network.twin[network.place]], potential
        step = min(shift, BITS_A_PHASE)
        shift, potential = shift - step, potential << step


def _rebalance(network: Network, reduced: Ints, deadline: Deadline) -> Ints | None:
    """Make a circulation cheapest for these reduced costs, and return the drop in each potential.

    Fill the arcs that are too cheap. Then each round lowers potentials until every excess has a
    way of reduced cost 0 to a deficit, and sends all that it can on such ways.
    """
    ptr, head, twin, room, place = network
    cost, drop = np.empty(len(head), np.int64), np.zeros(len(ptr) - 1, np.int64)
    cost[place] = np.clip(reduced, -FAR, FAR)
    cost[twin[place]] = -cost[place]
    filled = np.flatnonzero((cost < 0) & (room > 0))
    excess = np.zeros(len(drop), np.int64)
    np.add.at(excess, head[filled], room[filled])
    np.subtract.at(excess, head[twin[filled]], room[filled])
    room[twin[filled]] += room[filled]
    room[filled] = 0
    while excess.any():
        drop += _distances(network, cost, drop, excess)
        held_back = room * (cost + drop[head] != np.repeat(drop, np.diff(ptr)))
        room -= held_back
        if not push_excess(network, excess, deadline):
            return None
        room += held_back
    return None if deadline.passed else drop


@kernel
def _distances(network: Network, cost: Ints, drop: Ints, excess: Ints) -> Ints:
    """Each node's reduced distance to a deficit, cut off at that of the farthest excess."""
    ptr, head, twin, room, _ = network
    distance = np.full(len(excess), FAR, np.int64)
    # Most arcs that matter cost 0, so the nodes at the present radius bypass the heap.
    level = np.empty(len(excess), np.int64)
    size, waiting, radius = 0, 0, 0
    for node in range(len(excess)):
        if excess[node] < 0:
            distance[node], level[size] = 0, node
            size += 1
        elif excess[node] > 0:
            waiting += 1
    heap: list[tuple[int, Any]] = [(FAR, 0)]
    while waiting:
        if size:
            size -= 1
            node = level[size]
        else:
            radius, node = heapq.heappop(heap)
            if radius > distance[node]:
                continue
        if excess[node] > 0:
            waiting -= 1
        for arc in range(ptr[node], ptr[node + 1]):
            other = head[arc]
            through = radius - cost[arc] + drop[node] - drop[other]
            if radius <= through < distance[other] and room[twin[arc]]:
                distance[other] = through
                if through == radius:
                    level[size] = other
                    size += 1
                else:
                    heapq.heappush(heap, (through, np.int64(other)))
    return np.minimum(distance, radius)
