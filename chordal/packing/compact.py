"""MaxSubtreesBL as the solvers see it: arrays, and no labels."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from chordal.core.arrays import Ints, row_of_entries
from chordal.core.kernel import kernel
from chordal.core.numbers import UNBOUNDED, Weights, exact_dot, summable, wide
from chordal.core.subtrees import Legs, Subtrees
from chordal.core.tree import common_ancestor, sums_above, sums_below


class Prices(NamedTuple):
    """A solution of the dual LP: object ``o`` costs ``numerator[o] / denominator`` weight units."""

    numerator: Ints
    denominator: int = 1


class Layout(NamedTuple):
    """The tree that the objects lie on, as in ``RootedTree``, and the requests' legs on it."""

    parent: Ints
    head: Ints
    legs: Legs
    size: Ints  # of the first copy alone


@dataclass(frozen=True, eq=False)
class CompactInstance:
    """Requests on a tree with capacities.

    The tree's *objects* are numbered from the top down: ``2v`` is the edge above vertex ``v`` and
    ``2v + 1`` is the vertex. ``capacity`` is by object and is UNBOUNDED where there is no limit, as
    at object 0, since the root has no edge above it. The demands sum to less than UNBOUNDED.

    With *duplex* links the objects lie on three copies of the tree: the first bounds the vertices,
    the second the links downward, and the third the links upward. A request has legs in each, since
    it crosses a link in the direction away from its first terminal.

    A unit loads each object of its request by the request's ``size``, which may be 0. None stands
    for 1 throughout. Loads, unlike demands, can pass UNBOUNDED.
    """

    family: Subtrees
    capacity: Ints
    demand: Ints
    weights: Weights
    # A pickle that lacks the field reads this default.
    size: Ints | None = None

    @property
    def sized(self) -> bool:
        """Whether some size is not 1."""
        return self.size is not None and bool((self.size != 1).any())

    @property
    def sizes(self) -> Ints:
        """The size of each request."""
        return np.ones(len(self.demand), np.int64) if self.size is None else self.size

    @property
    def duplex(self) -> bool:
        """Whether links have a capacity for each direction."""
        return len(self.capacity) > 2 * len(self.family.tree)

    @property
    def unicast(self) -> bool:
        """Whether no request has more than two terminals."""
        return bool(np.diff(self.family.ptr).max(initial=0) <= 2)

    @property
    def vertex_capacity(self) -> Ints:
        """The capacity of each vertex."""
        return self.capacity[1 : 2 * len(self.family.tree) : 2]

    @property
    def links(self) -> Ints:
        """The objects that are edges, or with duplex the directions of edges."""
        return self.links_above(np.arange(1, len(self.family.tree))).ravel()

    @cached_property
    def layout(self) -> Layout:
        """The tree itself, or its three copies with the later ones hung from the first root."""
        family, tree = self.family, self.family.tree
        if not self.duplex:
            return Layout(tree.parent, tree.head, family.legs, tree.size)
        copies = np.arange(3, dtype=np.int32)[:, None] * len(tree)
        parent, sources = (tree.parent + copies).ravel(), family.terminals[family.ptr[:-1]]
        parent[copies[1:]] = 0
        legs = _directed(tree.parent, tree.head, family.legs, sources)
        return Layout(parent, (tree.head + copies).ravel(), legs, tree.size)

    def links_above(self, lower: Ints) -> Ints:
        """A row with the edge above each of these vertices, or with duplex two: down, and up."""
        copies = np.array([[1], [2]] if self.duplex else [[0]])
        return np.asarray(2 * (lower + len(self.family.tree) * copies))

    def lower_ends(self, objects: Ints) -> Ints:
        """The vertex that each object is, or that is the lower end of it."""
        return np.asarray(objects // 2 % len(self.family.tree))

    def object_names(self, objects: Ints) -> list[tuple[Any, ...]]:
        """``(v,)`` for a vertex and ``(u, v)`` for an edge, which with duplex leads from u to v."""
        tree = self.family.tree
        edges = zip(tree.edge_names(self.lower_ends(objects)), objects.tolist(), strict=True)
        return [ends[::-1] if item >= 4 * len(tree) else ends[item % 2 :] for ends, item in edges]

    def value(self, units: Ints) -> int:
        """The worth of serving ``units`` of each request, in weight units."""
        return exact_dot(self.weights.units, units)

    def loads(self, units: Ints) -> Ints:
        """The load on each object: Python integers, if 64 bits might not do."""
        if self.size is None:
            return self.crossings(units)
        return self.crossings(wide(units, exact_dot(self.size, units)) * self.size)

    def overloaded(self, units: Ints) -> Ints:
        """The objects whose load is above their capacity."""
        return np.flatnonzero((self.loads(units) > self.capacity) & (self.capacity < UNBOUNDED))

    def crossings(self, units: Ints) -> Ints:
        """The units on each object, whatever their size, in time linear in the tree and legs."""
        parent, legs = self.layout.parent, self.layout.legs
        on_leg = units[row_of_entries(legs.ptr)]
        change = np.zeros(len(parent), units.dtype)
        np.add.at(change, legs.leaf, on_leg)
        np.subtract.at(change, legs.join, on_leg)
        load = np.repeat(sums_below(parent, change), 2)
        np.add.at(load, 2 * legs.top + 1, units)
        return load

    def totals(self, values: Ints) -> Ints:
        """For each request, the sum of ``values`` (whole, at least 0) over its objects."""
        values = summable(values)
        above = sums_above(self.layout.parent, values[::2] + values[1::2])
        return _totals(self.layout.legs, above, np.ascontiguousarray(values[1::2]))

    def bound(self, prices: Prices) -> int:
        """The upper bound that the prices prove, in weight units, by weak duality."""
        worth, cost = self.weights.units, self.totals(prices.numerator)
        worth = wide(worth, int(worth.max(initial=1)) * prices.denominator)
        if self.size is not None:
            cost = wide(cost, int(cost.max(initial=0)) * int(self.size.max(initial=1))) * self.size
        surplus = np.maximum(worth * prices.denominator - cost, 0)
        priced = np.flatnonzero(prices.numerator)
        rent = exact_dot(self.capacity[priced], prices.numerator[priced])
        return (rent + exact_dot(surplus, self.demand)) // prices.denominator

    def select(self, rows: Ints) -> CompactInstance:
        """The same tree with only the chosen requests."""
        weights = Weights(self.weights.units[rows], self.weights.grain)
        size = None if self.size is None else self.size[rows]
        family, demand = self.family.select(rows), self.demand[rows]
        return CompactInstance(family, self.capacity, demand, weights, size)

    def left_by(self, units: Ints) -> CompactInstance:
        """The room and the demand that feasible ``units`` leave."""
        load = (self.loads(units) * (self.capacity < UNBOUNDED)).astype(np.int64)
        return replace(self, capacity=self.capacity - load, demand=self.demand - units)

    def rerooted(self, root: int) -> tuple[CompactInstance, Ints]:
        """The same problem hung from ``root``, and each object's new number."""
        old, family = self.family.tree, self.family.rerooted(root)
        vertex = family.tree.position[old.original].astype(np.int64)
        lower = np.r_[0, np.maximum(vertex[1:], vertex[old.parent[1:]])]
        moved = np.c_[2 * lower, 2 * vertex + 1].ravel()
        if self.duplex:
            copy, turned = len(moved), np.repeat(lower != vertex, 2)
            moved = np.r_[moved, moved + copy * (1 + turned), moved + copy * (2 - turned)]
        capacity = np.empty_like(self.capacity)
        capacity[moved] = self.capacity
        return replace(self, family=family, capacity=capacity), moved


@kernel
def _directed(parent: Ints, head: Ints, legs: Legs, sources: Ints) -> Legs:
    """A request goes up from its source to its top, and down each leg from where that way ends."""
    n, ptr = len(parent), 2 * legs.ptr + np.arange(len(legs.ptr))
    leaf, join = np.empty((2, ptr[-1]), np.int32)
    for request, source in enumerate(sources):
        for leg in range(legs.ptr[request], legs.ptr[request + 1]):
            place, low, high = 2 * leg + request, legs.leaf[leg], legs.join[leg]
            turn = max(common_ancestor(parent, head, low, source), high)
            leaf[place], join[place] = low, high
            leaf[place + 1], join[place + 1] = n + low, n + turn
        last = ptr[request + 1] - 1
        leaf[last], join[last] = 2 * n + source, 2 * n + legs.top[request]
    return Legs(legs.top, ptr, leaf, join)


@kernel
def _totals(legs: Legs, above: Ints, at_vertex: Ints) -> Ints:
    """``above`` is the sum from each vertex up to the root."""
    totals = np.empty(len(legs.top), above.dtype)
    for request in range(len(totals)):
        total = at_vertex[legs.top[request]]
        for leg in range(legs.ptr[request], legs.ptr[request + 1]):
            total += above[legs.leaf[leg]] - above[legs.join[leg]]
        totals[request] = total
    return totals
