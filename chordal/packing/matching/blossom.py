"""Edmonds' search for augmenting paths in a general graph, with Gabow's labels."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.kernel import kernel, subroutine


class Forest(NamedTuple):
    """Alternating trees, one from each unmatched node.

    ``root`` is -1 outside the trees. A node that was reached over an unmatched edge is *inner*,
    and ``parent`` is that edge's other end. It turns *outer* when the edge in its row of
    ``bridge`` closes a blossom around it. Following ``base`` leads to the base of a node's blossom.
    """

    root: Ints
    parent: Ints
    bridge: Ints
    base: Ints


@kernel
def augment_matching(ptr: Ints, neighbours: Ints, mate: Ints) -> int:
    """Flip disjoint augmenting paths and count them, in O(m log n). None means a maximum.

    ``mate`` is -1 at an unmatched node. Matched edges need not be among ``neighbours``.
    """
    n = len(mate)
    root, parent = np.full(n, -1, np.int32), np.full(n, -1, np.int32)
    bridge, base = np.full((n, 2), -1, np.int32), np.arange(n).astype(np.int32)
    forest = Forest(root, parent, bridge, base)
    seen, queue = np.full(n, -1, np.int64), np.empty(n, np.int32)
    step, reached, found = 0, 0, 0
    for node in range(n):
        if mate[node] < 0:
            root[node] = queue[reached] = node
            reached += 1
    while step < reached:
        node = queue[step]
        step += 1
        for entry in range(ptr[node], ptr[node + 1]):
            other = neighbours[entry]
            # A tree whose root has been matched is spent until the next search.
            if mate[root[node]] >= 0:
                break
            if root[other] < 0:
                root[other] = root[mate[other]] = root[node]
                parent[other], queue[reached] = node, mate[other]
                reached += 1
            elif mate[root[other]] >= 0 or (parent[other] >= 0 and bridge[other, 0] < 0):
                continue
            elif root[other] != root[node]:
                _flip(forest, mate, node, other)
                found += 1
            elif _base_of(base, node) != _base_of(base, other):
                top = _meeting_point(forest, mate, seen, entry, node, other)
                for end in (node, other):
                    outer = _base_of(base, end)
                    while outer != top:
                        inner = mate[outer]
                        bridge[inner, 0], bridge[inner, 1] = node, other
                        base[outer] = base[inner] = top
                        queue[reached] = inner
                        reached += 1
                        outer = _base_of(base, parent[inner])
    return found


@subroutine
def _base_of(base: Ints, node: int) -> int:
    while base[node] != node:
        base[node] = base[base[node]]
        node = base[node]
    return node


@subroutine
def _meeting_point(forest: Forest, mate: Ints, seen: Ints, mark: int, left: int, right: int) -> int:
    """The lowest base above both. They climb in turn, so the cost is that of the new blossom."""
    while True:
        if left >= 0:
            left = _base_of(forest.base, left)
            if seen[left] == mark:
                return left
            seen[left] = mark
            left = forest.parent[mate[left]] if mate[left] >= 0 else -1
        left, right = right, left


@subroutine
def _flip(forest: Forest, mate: Ints, left: int, right: int) -> None:
    """Match two outer nodes to each other, and rematch the way from each to its root."""
    pending = [(left, right), (right, left)]
    while pending:
        node, partner = pending.pop()
        former, mate[node] = mate[node], partner
        if former < 0 or mate[former] != node:
            continue
        if forest.bridge[node, 0] < 0:
            mate[former] = forest.parent[former]
            pending.append((forest.parent[former], former))
        else:
            pending.append((forest.bridge[node, 0], forest.bridge[node, 1]))
            pending.append((forest.bridge[node, 1], forest.bridge[node, 0]))
