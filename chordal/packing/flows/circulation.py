"""Minimum-cost circulation by the primal-dual method, one phase of cost scaling at a time.

An arc's *reduced* cost is its own, plus the potential of its tail, less that of its head. A
circulation is cheapest when some potentials leave no arc with room a negative reduced cost.
"""

from __future__ import annotations

import heapq
from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Ints, group_by, inverse
from chordal.core.deadline import Deadline
from chordal.core.kernel import kernel, subroutine

BITS_A_PHASE = 3
# Potentials of this many bits leave int64 room for a phase.
SAFE_BITS = 52
# No phase moves potentials this far, so a larger reduced cost counts only by its sign.
FAR = 2**60


class Network(NamedTuple):
    """A residual network. The arcs ``ptr[v]..ptr[v + 1] - 1`` leave node ``v``.

    Arc ``a`` enters ``head[a]`` and can take ``room[a]`` more; ``twin[a]`` is its reverse. The
    caller's arc ``i`` is ``place[i]``.
    """

    ptr: Ints
    head: Ints
    twin: Ints
    room: Ints
    place: Ints


def heaviest_circulation(
    nodes: int, arcs: tuple[Ints, ...], deadline: Deadline, start: tuple[int, Ints] | None = None
) -> tuple[Ints, Ints] | None:
    """The flow on each arc, and the potentials that prove it. None if the deadline passes.

    Each phase reads more bits of the gains. ``start`` has how many the first ignores, and its
    potentials.
    """
    tails, heads, capacity, gain = arcs
    ptr, order = group_by(np.r_[tails, heads], nodes)
    head, room = np.r_[heads, tails].astype(np.int32), np.r_[capacity, np.zeros_like(capacity)]
    place, twin = np.split(inverse(order), 2)
    network = Network(ptr, head[order], np.r_[twin, place][order], room[order], place)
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
            return network.room[twin], potential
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
    while excess.any() and not deadline.passed:
        drop += _distances(network, cost, drop, excess)
        held_back = room * (cost + drop[head] != np.repeat(drop, np.diff(ptr)))
        room -= held_back
        while not (deadline.passed or _push_for_a_while(network, excess)):
            pass
        room += held_back
    return None if deadline.passed else drop


@kernel
def _distances(network: Network, cost: Ints, drop: Ints, excess: Ints) -> Ints:
    """Each node's reduced distance to a deficit, cut off at that of the farthest excess."""
    ptr, head, twin, room, _ = network
    distance = np.full(len(excess), FAR, np.int64)
    distance[excess < 0], waiting, radius = 0, np.count_nonzero(excess > 0), 0
    heap = [(0, node) for node in np.flatnonzero(excess < 0)]
    while waiting:
        radius, node = heapq.heappop(heap)
        if radius == distance[node]:
            waiting -= excess[node] > 0
            for arc in range(ptr[node], ptr[node + 1]):
                other = head[arc]
                through = radius - cost[arc] + drop[node] - drop[other]
                if radius <= through < distance[other] and room[twin[arc]]:
                    distance[other] = through
                    heapq.heappush(heap, (through, np.int64(other)))
    return np.minimum(distance, radius)


@kernel
def _push_for_a_while(network: Network, excess: Ints) -> bool:
    """Measure exact heights, then push for linear time. Returns whether nothing is left to do.

    Repeated, this is Goldberg and Tarjan's maximum flow, in O(n^2 m) whatever the capacities.
    Excess that cannot reach a deficit is left somewhere on its way.
    """
    ptr, head, twin, room, _ = network
    n = len(excess)
    height, nearest_first = _heights(network, excess)
    queue = np.empty(n, np.int32)
    # Starting with the farthest lets one sweep gather all the excess along a chain.
    active = nearest_first[excess[nearest_first] > 0][::-1]
    first, waiting, current = 0, len(active), ptr[:-1].copy()
    queue[:waiting] = active
    budget = n + len(head) // 2
    while waiting and budget > 0:
        node = queue[first]
        first = first + 1 if first + 1 < n else 0
        waiting -= 1
        while excess[node] > 0 and height[node] < n and budget > 0:
            arc = current[node]
            budget -= 1
            if arc == ptr[node + 1]:
                height[node] = n
                for arc in range(ptr[node], ptr[node + 1]):
                    if room[arc] and height[head[arc]] + 1 < height[node]:
                        height[node], current[node] = height[head[arc]] + 1, arc
            elif room[arc] and height[head[arc]] + 1 == height[node]:
                target, amount = head[arc], min(excess[node], room[arc])
                if excess[target] <= 0 < excess[target] + amount:
                    queue[(first + waiting) % n] = target
                    waiting += 1
                room[arc] -= amount
                room[twin[arc]] += amount
                excess[node] -= amount
                excess[target] += amount
            else:
                current[node] += 1
    return budget > 0


@subroutine
def _heights(network: Network, excess: Ints) -> tuple[Ints, Ints]:
    """The fewest arcs from each node to a deficit (n if there is no way), and the nodes reached."""
    ptr, head, twin, room, _ = network
    n = len(excess)
    height, queue = np.full(n, n, np.int32), np.empty(n, np.int32)
    deficits = np.flatnonzero(excess < 0)
    step, reached = 0, len(deficits)
    height[deficits], queue[:reached] = 0, deficits
    while step < reached:
        node = queue[step]
        step += 1
        for arc in range(ptr[node], ptr[node + 1]):
            if height[head[arc]] == n and room[twin[arc]]:
                height[head[arc]], queue[reached] = height[node] + 1, head[arc]
                reached += 1
    return height, queue[:reached]
