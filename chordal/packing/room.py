"""The capacity that is left on each object, read and reduced a whole range at a time.

Each chain of the tree has a binary tree over its objects. A node holds the least room below it
minus the least room below its parent, so a range is read or reduced in O(log n) steps.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.kernel import scalar_subroutine, subroutine
from chordal.core.numbers import UNBOUNDED
from chordal.core.subtrees import Legs
from chordal.packing.compact import Layout


class Room(NamedTuple):
    """Node ``j`` of the chain of vertex ``v`` is ``nodes[base[v] + j]``; ``v`` is node ``slot[v]``
    and the edge above it is the node before.

    Some object from number ``full_from[v]`` down to ``v`` is known to be full, unless that is -1.
    ``size`` is the tree's.
    """

    nodes: Ints
    base: Ints
    slot: Ints
    full_from: Ints
    size: Ints


@subroutine
def new_room(layout: Layout, capacity: Ints) -> Room:
    """All of the capacity, in O(n)."""
    head, n = layout.head, len(layout.head)
    base, slot = np.empty(n, np.int64), np.empty(n, np.int64)
    nodes = np.empty(8 * n, np.int64)
    used = first = 0
    for stop in range(1, n + 1):
        if stop == n or head[stop] == stop:
            width = 2
            while width < 2 * (stop - first):
                width *= 2
            for leaf in range(width):
                inside = leaf < 2 * (stop - first)
                nodes[used + width + leaf] = capacity[2 * first + leaf] if inside else UNBOUNDED
            for node in range(width - 1, 0, -1):
                nodes[used + node] = 0
                _lift(nodes, used, 2 * node)
            for vertex in range(first, stop):
                base[vertex], slot[vertex] = used, width + 2 * (vertex - first) + 1
            used, first = used + 2 * width, stop
    return Room(nodes, base, slot, np.full(n, -1, np.int32), layout.size)


@scalar_subroutine
def known_full(room: Room, legs: Legs, request: int) -> bool:
    """Whether an earlier request met a full object that this one needs too. No range is read."""
    deepest = -1
    for leg in range(legs.ptr[request], legs.ptr[request + 1]):
        deepest = max(deepest, room.full_from[legs.leaf[leg]])
    return bool(deepest > 2 * legs.top[request])


@scalar_subroutine
def least_room(room: Room, ranges: Ints, count: int) -> int:
    """The least room on a subtree that ``stretches`` has cut into ``count`` ranges."""
    nodes, least = room.nodes, UNBOUNDED
    for part in range(count):
        base = room.base[ranges[part, 0]]
        low, high = room.slot[ranges[part, 0]] - min(part, 1), room.slot[ranges[part, 1]]
        left, right = nodes[base + low], nodes[base + high]
        while low >> 1 != high >> 1:
            left = min(left, UNBOUNDED if low & 1 else nodes[base + (low | 1)])
            right = min(right, nodes[base + (high & ~1)] if high & 1 else UNBOUNDED)
            low, high = low >> 1, high >> 1
            left, right = left + nodes[base + low], right + nodes[base + high]
        found = min(left, right)
        while low > 1:
            low >>= 1
            found += nodes[base + low]
        least = min(least, found)
        if least == 0:
            _note_full(room, 2 * ranges[part, 0] + 1 - min(part, 1), ranges[part, 1])
            break
    return least


@scalar_subroutine
def _note_full(room: Room, first_object: int, last: int) -> None:
    """Tell the descendants of ``last``. Each is told once, so all calls together take O(n)."""
    vertex = last
    stop = last + room.size[last] if last < len(room.size) else last
    while vertex < stop:
        if room.full_from[vertex] < 0:
            room.full_from[vertex] = first_object
            vertex += 1
        else:
            vertex += room.size[vertex]


@scalar_subroutine
def take_room(room: Room, ranges: Ints, count: int, units: int) -> None:
    """Reduce the room on every object of that subtree."""
    nodes = room.nodes
    for part in range(count):
        base = room.base[ranges[part, 0]]
        low, high = room.slot[ranges[part, 0]] - min(part, 1), room.slot[ranges[part, 1]]
        nodes[base + low] -= units
        if high != low:
            nodes[base + high] -= units
        while low > 1:
            if low >> 1 != high >> 1:
                nodes[base + (low | 1)] -= units * (1 - (low & 1))
                nodes[base + (high & ~1)] -= units * (high & 1)
                _lift(nodes, base, high)
            _lift(nodes, base, low)
            low, high = low >> 1, high >> 1


@scalar_subroutine
def _lift(nodes: Ints, base: int, node: int) -> None:
    """Move what a node and its sibling have in common to their parent."""
    common = min(nodes[base + node], nodes[base + (node ^ 1)])
    nodes[base + node] -= common
    nodes[base + (node ^ 1)] -= common
    nodes[base + (node >> 1)] += common
