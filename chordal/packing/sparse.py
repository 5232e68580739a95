"""Sparse matrices whose arithmetic is exact past 64 bits, which scipy's is not."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Ints, group_by, pointers, row_of_entries, take_rows
from chordal.core.kernel import Count, kernel, scalar_subroutine
from chordal.core.numbers import exact_sum, wide


class Sparse(NamedTuple):
    """A matrix by its *lines*, which are either its rows or its columns.

    Line ``i`` has ``value[e]`` at ``place[e]``, for each entry ``e`` in ``ptr[i]:ptr[i + 1]``.
    """

    ptr: Ints
    place: Ints
    value: Ints

    def select(self, lines: Ints) -> Sparse:
        """Some lines, in the order given."""
        ptr, entries = take_rows(self.ptr, lines)
        return Sparse(ptr, self.place[entries], self.value[entries])

    def on(self, places: Ints, count: int) -> Sparse:
        """The entries at some of the ``count`` places, which are renumbered in the order given."""
        number = np.full(count, -1, self.place.dtype)
        number[places] = np.arange(len(places))
        kept = (place := number[self.place]) >= 0
        return Sparse(pointers(kept)[self.ptr], place[kept], self.value[kept])

    def transposed(self, count: int) -> Sparse:
        """A line for each of the ``count`` places."""
        ptr, order = group_by(self.place, count)
        return Sparse(ptr, row_of_entries(self.ptr)[order], self.value[order])

    def stacked(self, other: Sparse) -> Sparse:
        """These lines and then the other's."""
        return Sparse(*map(np.append, self, (self.ptr[-1] + other.ptr[1:], *other[1:])))

    def parts(self, count: int) -> tuple[Ints, Ints]:
        """The lines of each part, as ragged rows. No two parts share any of ``count`` places."""
        lines, owner = len(self.ptr) - 1, row_of_entries(self.ptr).astype(np.int64)
        leader = components(owner, self.place.astype(np.int64) + lines, lines + count)[:lines]
        before = pointers(leader == np.arange(lines))
        return group_by(before[leader], int(before[-1]))

    def times(self, vector: Ints) -> Ints:
        """Each line's scalar product with a vector, whose type must hold it."""
        return sums(self.ptr, vector[self.place] * self.value)


def sums(ptr: Ints, values: Ints) -> Ints:
    """The sum of each ragged row. A running sum may wrap around, but not its differences."""
    running = np.zeros(len(values) + 1, np.result_type(values, np.int64))
    values.cumsum(out=running[1:])
    return running[ptr[1:]] - running[ptr[:-1]]


def products(left: Ints, right: Ints) -> Ints:
    """The products of numbers that are at least 0, in an array that holds their sum."""
    return np.asarray(wide(left, int(left.max(initial=1)) * max(exact_sum(right), 1)) * right)


@kernel
def first_fit(columns: Sparse, room: Ints, wanted: Ints, order: Ints) -> Ints:
    """Give the columns in ``order`` as much of ``wanted`` as still fits. This uses up ``room``."""
    (ptr, rows, sizes), units = columns, np.zeros(len(wanted), np.int64)
    for column in order:
        fit = wanted[column]
        for entry in range(ptr[column], ptr[column + 1]):
            fit = min(fit, room[rows[entry]] // sizes[entry]) if sizes[entry] else fit
            if fit == 0:
                break
        units[column] = fit
        for entry in range(ptr[column], ptr[column + 1] if fit else 0):
            room[rows[entry]] -= fit * sizes[entry]
    return units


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
