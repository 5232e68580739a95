"""A packing problem as a plain matrix, with exact arithmetic on it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from chordal.core.arrays import Floats, Ints, group_by, pointers, take_rows, transpose
from chordal.core.kernel import kernel
from chordal.core.numbers import UNBOUNDED, Weights, exact_dot, exact_sum


class Columns(NamedTuple):
    """A sparse matrix for HiGHS. With ``above``, row ``r`` is the load of ``r`` less that of the
    rows whose ``above`` is ``r``, which is sparse where subtrees are long."""

    ptr: Ints
    rows: Ints
    values: Floats
    above: Ints | None = None


@dataclass(frozen=True, eq=False)
class Packing:
    """Each unit of request ``j`` loads the rows ``rows[ptr[j]:ptr[j + 1]]`` by ``size[j]``.

    ``rows`` is int32, and the other arrays are int64.
    """

    ptr: Ints
    rows: Ints
    capacity: Ints
    demand: Ints
    weights: Weights
    size: Ints

    @cached_property
    def widest(self) -> int:
        """The largest size, and at least 1."""
        return int(self.size.max(initial=1))

    @property
    def size_unit(self) -> int:
        """HiGHS counts loads in this unit, which keeps the matrix's entries moderate."""
        return 1 << max(self.widest.bit_length() - 10, 0)

    @cached_property
    def most_load(self) -> int:
        """No row's load is above this."""
        return exact_dot(self.size, self.demand)

    @cached_property
    def users(self) -> tuple[Ints, Ints]:
        """The requests in each row, as ragged rows."""
        return transpose(self.ptr, self.rows, len(self.capacity))

    @cached_property
    def promise(self) -> Floats:
        """From 0 to 1, how much each request is worth for the load that it brings."""
        worth = self.weights.scaled() / (np.diff(self.ptr) * self.size.astype(float) + 1)
        return np.asarray(worth / (worth.max(initial=0) or 1))

    def value(self, units: Ints) -> int:
        """The worth of ``units``, in weight units."""
        return exact_dot(self.weights.units, units)

    def loads(self, units: Ints) -> Ints:
        """The load on each row."""
        ptr, requests = self.users
        return sums(ptr, (wide(units, self.most_load) * self.size)[requests])

    def costs(self, prices: Ints) -> Ints:
        """What one unit of each request pays. The type of ``prices`` must hold that."""
        return np.asarray(sums(self.ptr, prices[self.rows]) * self.size)

    def members(self, chosen: Ints) -> tuple[Ints, Ints]:
        """The requests in each of the sorted rows ``chosen``."""
        ptr, entries = take_rows(self.users[0], chosen)
        return ptr, self.users[1][entries]

    def columns(self) -> Columns:
        """The matrix, in ``size_unit``."""
        values = np.repeat(self.size / self.size_unit, np.diff(self.ptr))
        return Columns(self.ptr, self.rows, values)

    def greedy(self, room: Ints, wanted: Ints, order: Ints) -> Ints:
        """Give the requests in ``order`` as much of ``wanted`` as still fits in ``room``."""
        return _greedy(self.ptr, self.rows, self.size, room.astype(np.int64), wanted, order)

    def select(self, requests: Ints) -> tuple[Packing, Ints]:
        """The problem of some requests alone, and the rows that it keeps: those that they use."""
        ptr, entries = take_rows(self.ptr, requests)
        if 8 * len(entries) < len(self.capacity):
            kept, rows = np.unique(self.rows[entries], return_inverse=True)
        else:
            used = np.bincount(self.rows[entries], minlength=len(self.capacity)) > 0
            kept, rows = np.flatnonzero(used), (np.cumsum(used) - 1)[self.rows[entries]]
        chosen = Packing(
            ptr,
            rows.astype(np.int32),
            self.capacity[kept],
            self.demand[requests],
            replace(self.weights, units=self.weights.units[requests]),
            self.size[requests],
        )
        return chosen, kept

    def parts(self) -> tuple[Ints, Ints]:
        """The requests of each part, as ragged rows. No two parts share a row."""
        part = _parts(self.ptr, self.rows, len(self.capacity))
        return group_by(part, int(part.max(initial=-1)) + 1)


def wide(values: Any, most: int) -> Ints:
    """Whole numbers in an array that can count to ``most``."""
    return np.asarray(values, np.int64 if most < UNBOUNDED else object)


def sums(ptr: Ints, values: Ints) -> Ints:
    """The sum of each ragged row. A running sum may wrap around, but not its differences."""
    running = np.cumsum(np.append(0, values)) if values.dtype == object else pointers(values)
    return np.diff(running[ptr])


def products(left: Ints, right: Ints) -> Ints:
    """The products of numbers that are at least 0, in an array that holds their sum."""
    return np.asarray(wide(left, int(left.max(initial=1)) * max(exact_sum(right), 1)) * right)


@kernel
def _greedy(ptr: Ints, rows: Ints, size: Ints, room: Ints, wanted: Ints, order: Ints) -> Ints:
    units = np.zeros(len(wanted), np.int64)
    for request in order:
        fit = wanted[request]
        for entry in range(ptr[request], ptr[request + 1] if size[request] else 0):
            fit = min(fit, room[rows[entry]] // size[request])
            if fit == 0:
                break
        units[request] = fit
        for entry in range(ptr[request], ptr[request + 1] if fit else 0):
            room[rows[entry]] -= fit * size[request]
    return units


@kernel
def _parts(ptr: Ints, rows: Ints, count: int) -> Ints:
    """Union-find on the requests, in which the earliest one leads."""
    leader = np.arange(len(ptr) - 1)
    earlier = np.full(count, -1, np.int64)
    for request in range(len(leader)):
        own = request
        for entry in range(ptr[request], ptr[request + 1]):
            other, earlier[rows[entry]] = earlier[rows[entry]], request
            if other >= 0:
                while leader[other] != other:
                    leader[other] = leader[leader[other]]
                    other = leader[other]
                leader[max(own, other)] = min(own, other)
                own = min(own, other)
    part, parts = np.empty(len(leader), np.int64), 0
    for request in range(len(leader)):
        part[request] = parts if leader[request] == request else part[leader[request]]
        parts += 1 if leader[request] == request else 0
    return part
