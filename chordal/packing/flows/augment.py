"""Augmenting paths in a bidirected graph, by Edmonds' search with Gabow's labels."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Bools, Ints, group_by
from chordal.core.kernel import kernel, scalar_subroutine, subroutine
from chordal.packing.sparse import find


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


def augmented(node: Ints, sign: Ints, room: Ints, lack: Ints) -> tuple[Ints, Bools | None]:
    """A change to the edges that lessens what the nodes lack. Node 0 gives and takes freely.

    A *move* raises or lowers an edge by 1; ``room`` has how often, for all raises and then the
    rest. At node ``v`` it uses the *port* ``2v`` if it adds to the sum there, and ``2v + 1`` if
    it takes. The two begin matched to each other, so an alternating path keeps the sum. A shortest
    path passes a node at most twice, so two copies of each port and of each move are enough.

    If there is no change, the second result says which ports of each node a path can leave by.
    """
    port, lacking = 2 * node + (sign < 0), 1 + np.flatnonzero(lack[1:])
    moves = np.repeat(np.arange(len(room)), room.clip(max=2))
    lacking = np.repeat(lacking, abs(lack[lacking]).clip(max=2))
    ports = np.r_[np.c_[port, port ^ 1].T[moves].ravel(), 2 * lacking + (lack[lacking] > 0)]
    # After the ports' copies come a matched pair for each move, and the roots of the search.
    first, roots = 4 * len(lack), 4 * len(lack) + 2 * len(moves)
    mate = np.r_[np.arange(first) ^ 2, np.arange(first, roots) ^ 1, [-1] * len(lacking)]
    free = first + np.flatnonzero(ports < 2)
    mate[free ^ 1] = -1
    before, mate = mate[first:roots:2], mate.astype(np.int32)
    nodes, ports = first + np.flatnonzero(ports > 1), ports[ports > 1]
    ptr, order = group_by(np.r_[nodes, nodes, 2 * ports, 2 * ports + 1], len(mate))
    neighbours = np.r_[2 * ports, 2 * ports + 1, nodes, nodes].astype(np.int32)[order]
    found, outer = augment_matching(ptr, neighbours, mate, roots)
    made = np.bincount(moves[mate[first:roots:2] != before], minlength=len(room)).reshape(2, -1)
    return made[0] - made[1], None if found else (outer[:first:2] | outer[1:first:2]).reshape(-1, 2)


@kernel
def augment_matching(ptr: Ints, neighbours: Ints, mate: Ints, roots: int) -> tuple[int, Bools]:
    """Flip disjoint augmenting paths, in O(m log n). Returns their number and the outer nodes.

    ``mate`` is -1 at an unmatched node, and paths begin at those from ``roots`` on. Matched edges
    need not be among ``neighbours``.
    """
    n = len(mate)
    root, parent = np.full(n, -1, np.int32), np.full(n, -1, np.int32)
    bridge, base = np.full((n, 2), -1, np.int32), np.arange(n).astype(np.int32)
    forest = Forest(root, parent, bridge, base)
    seen, queue = np.full(n, -1, np.int64), np.empty(n, np.int32)
    step, reached, found = 0, 0, 0
    for node in range(roots, n):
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
            if root[other] < 0 and mate[other] < 0:
                root[other] = other
            if root[other] < 0:
                root[other] = root[mate[other]] = root[node]
                parent[other], queue[reached] = node, mate[other]
                reached += 1
            elif mate[root[other]] >= 0 or (parent[other] >= 0 and bridge[other, 0] < 0):
                continue
            elif root[other] != root[node]:
                _flip(forest, mate, node, other)
                found += 1
            elif find(base, node) != find(base, other):
                top = _meeting_point(forest, mate, seen, entry, node, other)
                for end in (node, other):
                    outer = find(base, end)
                    while outer != top:
                        inner = mate[outer]
                        bridge[inner, 0], bridge[inner, 1] = node, other
                        base[outer] = base[inner] = top
                        queue[reached] = inner
                        reached += 1
                        outer = find(base, parent[inner])
    return found, (root >= 0) & ((parent < 0) | (bridge[:, 0] >= 0))


@scalar_subroutine
def _meeting_point(forest: Forest, mate: Ints, seen: Ints, mark: int, left: int, right: int) -> int:
    """The lowest base above both. They climb in turn, so the cost is that of the new blossom."""
    while True:
        if left >= 0:
            left = find(forest.base, left)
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
