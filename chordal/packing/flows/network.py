"""Flow networks with 64-bit capacities, and maximum flow by push and relabel."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Ints, group_by, inverse
from chordal.core.deadline import Deadline
from chordal.core.kernel import Count, kernel, scalar_subroutine, subroutine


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


def empty_network(nodes: int, tails: Ints, heads: Ints, capacity: Ints) -> Network:
    """The network of the given arcs, with no flow on them."""
    ptr, order = group_by(np.concatenate((tails, heads)), nodes)
    position, arcs = inverse(order), len(tails)
    head, room = np.r_[heads, tails].astype(np.int32), np.r_[capacity, np.zeros(arcs, np.int64)]
    return Network(ptr, head[order], np.roll(position, arcs)[order], room[order], position[:arcs])


def push_excess(network: Network, excess: Ints, deadline: Deadline) -> bool:
    """Move flow until no positive ``excess`` can reach a negative one.

    Goldberg and Tarjan's algorithm, in O(n^2 m) whatever the capacities. Excess that cannot
    arrive is left somewhere on its way. Returns whether it finished before the deadline.
    """
    while not deadline.passed:
        if _push_for_a_while(network, excess):
            return True
    return False


@kernel
def components(tails: Ints, heads: Ints, nodes: Count) -> Ints:
    """For each node, the least one that the edges connect it to."""
    leader = np.arange(nodes)
    for edge in range(len(tails)):
        left, right = find(leader, tails[edge]), find(leader, heads[edge])
        leader[max(left, right)] = min(left, right)
    for node in range(nodes):
        leader[node] = leader[leader[node]]
    return leader


@scalar_subroutine
def find(leader: Ints, node: int) -> int:
    """The root of a node in a union-find forest, with path halving."""
    while leader[node] != node:
        leader[node] = leader[leader[node]]
        node = leader[node]
    return node


@kernel
def _push_for_a_while(network: Network, excess: Ints) -> bool:
    """Measure exact heights, then push for linear time. Returns whether nothing is left to do."""
    ptr, head, twin, room, _ = network
    n = len(excess)
    height, nearest_first = _heights(network, excess)
    queue = np.empty(n, np.int32)
    first, waiting = 0, 0
    # Starting with the farthest lets one sweep gather all the excess along a chain.
    for node in nearest_first[::-1]:
        if excess[node] > 0:
            queue[waiting] = node
            waiting += 1
    current = ptr[:-1].copy()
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
    height = np.full(n, n, np.int32)
    queue = np.empty(n, np.int32)
    step, reached = 0, 0
    for node in range(n):
        if excess[node] < 0:
            height[node], queue[reached] = 0, node
            reached += 1
    while step < reached:
        node = queue[step]
        step += 1
        for arc in range(ptr[node], ptr[node + 1]):
            if height[head[arc]] == n and room[twin[arc]]:
                height[head[arc]], queue[reached] = height[node] + 1, head[arc]
                reached += 1
    return height, queue[:reached]
