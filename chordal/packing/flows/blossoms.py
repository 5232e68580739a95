"""A heaviest bidirected flow with its duals, by the primal-dual blossom algorithm.

An edge carries ``x <= capacity``, and each of its two ends adds ``sign * x`` to a node. Every node
but 0 must sum to its right side. An edge's *gain* is its weight less the duals at its ends: where
that is positive the edge is full, where negative it is empty, and where 0 it is *tight*.

A *blossom* is a set of nodes whose parity forbids that every edge out of it is at a chosen bound.
It is shrunk to a node whose equation says that they miss those bounds by 1 in all, so the shrunk
problem is a bidirected flow again. The flow inside is mended only when the blossom is expanded.
"""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Bools, Ints, group_by
from chordal.core.deadline import Deadline
from chordal.core.numbers import exact_dot
from chordal.packing.flows.augment import augmented
from chordal.packing.sparse import components


class Flow:
    """``node`` and ``sign`` have a row for each end, and node 0 is only ever a second end.

    The first edges are *links*, which have no lower bound and no weight. Gains are doubled, which
    keeps the duals whole. ``x`` must leave no node with too much, so that the rest of it is a
    solution. ``best`` is the best such one yet, and ``odd_sets`` has each blossom's dual with the
    edges out of it whose chosen bound is their capacity.
    """

    def __init__(
        self, node: Ints, sign: Ints, capacity: Ints, weight: Ints, x: Ints, gain: Ints
    ) -> None:
        self.node, self.sign, self.capacity, self.weight = node, sign, capacity, weight
        self.x, self.gain, self.links = x, gain, len(x) - len(weight)
        self.odd_sets: list[tuple[int, Ints]] = []
        self._bound = exact_dot(np.maximum(gain, 0), capacity * (gain > 0))
        self._keep()
        # By node: its right side, what it lacks of that, and its dual if it is a blossom.
        self.right, self.lack = np.zeros((2, int(node.max(initial=0)) + 1), np.int64)
        self.dual, self.plain = np.zeros(len(self.lack), gain.dtype), len(self.lack)
        np.subtract.at(self.lack, node, sign * x)
        self.is_outermost = np.zeros(self.plain, bool)
        # For each blossom: the ends that it took over, their former nodes and signs, and its signs.
        self._shrunk: dict[int, Ints] = {}

    def solve(self, deadline: Deadline) -> None:
        """Make ``best`` optimal, or as good as time allows, keeping the duals feasible.

        Each step adds a node to a search, joins two searches, or shrinks or expands a blossom, so
        there are polynomially many for each unit that is lacking at the start.
        """
        while self.has_gap and self.lack[1:].any() and not deadline.passed:
            tight = np.flatnonzero((self.gain == 0) & (self.sign[0] != 0))
            if (leaves := self._augment(tight)) is not None:
                self._step(self._shrink(tight, leaves))
            elif len(self.lack) == self.plain:
                self._keep()
        self.odd_sets = [
            (int(self.dual[blossom]), ends[signs > 0] % len(self.x))
            for blossom, (ends, _, _, signs) in self._shrunk.items()
            if self.dual[blossom]
        ]
        # Mend the flow within the blossoms, outermost first.
        while self.has_gap and not deadline.passed:
            if self.lack[1:].any():
                if self._augment(tight) is not None:
                    raise AssertionError("a blossom cannot be mended; this is a fault in chordal")
            elif self._shrunk:
                inside = self.sign[0] == 0
                self._expand(np.flatnonzero(self.is_outermost))
                tight = np.flatnonzero(inside & (self.sign[0] != 0) & (self.gain == 0))
            else:
                self._keep()
                break

    def _keep(self) -> None:
        self.best = self.x[self.links :].copy()
        self._value = exact_dot(self.weight, self.best)

    @property
    def has_gap(self) -> bool:
        """Whether the duals leave room for a better solution."""
        return self._bound // 2 > self._value

    def _augment(self, edges: Ints) -> Bools | None:
        """Lessen the lack along these edges. If that cannot be done, return for each node whether
        the search can leave it by adding to its sum, and whether by taking from it."""
        node, sign, x = self.node[:, edges], self.sign[:, edges], self.x[edges]
        room = np.r_[self.capacity[edges] - x, np.where(edges < self.links, 2, x)]
        change, leaves = augmented(node, sign, room, self.lack)
        self.x[edges] += change
        np.subtract.at(self.lack, node, sign * change)
        return leaves

    def _shrink(self, tight: Ints, leaves: Bools) -> Ints:
        """Make a blossom of each connected set that is left both ways. Returns the direction in
        which each node's dual must move: 1, -1 or 0."""
        both = leaves[:, 0] & leaves[:, 1]
        direction: Ints = leaves[:, 1].astype(int) - leaves[:, 0]
        if not both.any():
            return direction
        first, (tails, heads) = len(both), self.node[:, tight]
        within = both[tails] & both[heads]
        leader = components(tails[within], heads[within], first)
        leaders, number = np.unique(leader[both], return_inverse=True)
        new = np.arange(first)
        new[both] = first + number
        ends = np.flatnonzero(both[self.node] & (self.sign != 0))
        ptr, order = group_by(new[self.node.flat[ends]] - first, len(leaders))
        ends = ends[order]
        edge, far = ends % len(self.x), (ends + len(self.x)) % self.node.size
        node, other, gain = self.node.flat[ends], self.node.flat[far], self.gain[edge]
        # A tight edge gets the sign that keeps it tight, and any other that of its bound.
        sign = np.where(gain == 0, -self.sign.flat[far] * direction[other], 2 * (gain > 0) - 1)
        sign[new[node] == new[other]] = 0
        table = np.array([ends, node, self.sign.flat[ends], sign])
        self._shrunk.update(enumerate(np.split(table, ptr[1:-1], axis=1), first))
        self.node.flat[ends], self.sign.flat[ends] = new[node], sign
        right = np.add.reduceat(self.capacity[edge] * (sign > 0), ptr[:-1]) - 1
        self.lack = np.r_[self.lack * ~both, right - np.add.reduceat(sign * self.x[edge], ptr[:-1])]
        self.right = np.r_[self.right, right]
        self.is_outermost = np.r_[self.is_outermost & ~both, np.ones(len(right), bool)]
        self.dual = np.r_[self.dual, np.zeros(len(leaders), self.dual.dtype)]
        return np.append(direction, np.ones(len(leaders), np.int64))

    def _step(self, direction: Ints) -> None:
        """Move the duals of each search, until an edge becomes tight or a blossom's dual is 0."""
        rates = self.sign * direction[self.node]
        edges = np.flatnonzero(rates.any(axis=0))
        node, rates, gain = self.node[:, edges], rates[:, edges], self.gain[edges]
        joins = (gain == 0) & (rates[0] == -rates[1])
        search = components(node[0, joins], node[1, joins], len(direction))
        tree = search[node]
        rate = np.where(tree[0] == tree[1], rates.sum(axis=0), rates)
        closing = np.where(gain > 0, rate > 0, (rate < 0) & (gain < 0))
        limits = np.broadcast_to(gain, rate.shape)[closing] // rate[closing]
        sinking = self.plain + np.flatnonzero(direction[self.plain :] < 0)
        limits = np.r_[limits, self.dual[sinking]]
        step = np.full(len(direction), limits.max(), gain.dtype)
        np.minimum.at(step, np.r_[tree[closing], search[sinking]], limits)
        # Of two searches that may get in each other's way, one waits.
        near = rates.all(axis=0) & (tree[0] != tree[1]) & (abs(gain) <= step[tree].sum(axis=0))
        step[tree[:, near].max(axis=0)] = 0
        self.gain[edges] -= (rates * step[tree]).sum(axis=0)
        self.dual += direction * step[search]
        self._bound -= exact_dot(step[search[1:]], abs(self.lack[1:]))
        self._expand(sinking[self.dual[sinking] == 0])

    def _expand(self, nodes: Ints) -> None:
        if tables := [self._shrunk.pop(node) for node in nodes.tolist()]:
            ends, node, sign, _ = np.concatenate(tables, axis=1)
            self.node.flat[ends], self.sign.flat[ends] = node, sign
            self.lack[nodes], self.lack[node] = 0, self.right[node]
            self.is_outermost[nodes], self.is_outermost[node] = False, node >= self.plain
            np.subtract.at(self.lack, node, sign * self.x[ends % len(self.x)])
