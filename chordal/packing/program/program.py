"""The packing program as a sparse matrix, with exact arithmetic on it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from chordal.core.arrays import Bools, Floats, Ints, group_by, pointers, row_of_entries, take_rows
from chordal.core.kernel import kernel
from chordal.core.numbers import UNBOUNDED, Weights, exact_dot, exact_sum, wide
from chordal.packing.flows.network import components

# HiGHS's tolerances are absolute, so it sees a row scaled to coefficients of at most so many bits.
MODERATE_BITS = 10
Matrix: TypeAlias = tuple[Ints, Ints, Ints]


class Columns(NamedTuple):
    """A sparse matrix of floats. With ``above``, row ``r`` is the load of ``r`` less that of the
    rows whose ``above`` is ``r``, which is sparse where subtrees are long."""

    ptr: Ints
    rows: Ints
    values: Floats
    above: Ints | None = None


@dataclass(frozen=True, eq=False)
class Program:
    """Maximise ``weights @ x`` for whole ``0 <= x <= demand`` with ``A @ x <= capacity``.

    Column ``j`` of ``A`` has the entries ``ptr[j]:ptr[j + 1]`` of ``rows`` and of the positive
    ``coefficients``. ``rows`` is int32, and the other arrays are int64. The demands sum to less
    than UNBOUNDED, and a row of that capacity has no limit.
    """

    ptr: Ints
    rows: Ints
    coefficients: Ints
    capacity: Ints
    demand: Ints
    weights: Weights

    @staticmethod
    def from_entries(
        rows: Ints,
        columns: Ints,
        capacity: Ints,
        weights: Weights,
        demand: Ints | int = 1,
        coefficients: Ints | int = 1,
    ) -> Program:
        """The program with ``A[rows[i], columns[i]] = coefficients[i]``, in linear time.

        The entries come in any order, no place twice, and are whole and at least 0.
        """
        count, values = len(weights.units), np.broadcast_to(coefficients, len(rows))
        order = group_by(rows, len(capacity))[1]
        order = order[values[order] > 0]
        ptr, by_column = group_by(columns[order], count)
        order = order[by_column]
        if ((np.diff(rows[order]) == 0) & (np.diff(columns[order]) == 0)).any():
            raise ValueError("an entry of the program is given twice")
        numbers = values[order], capacity, np.broadcast_to(demand, count)
        values, capacity, most = (np.array(array, np.int64) for array in numbers)
        return Program(ptr, rows[order].astype(np.int32), values, capacity, most, weights)

    @cached_property
    def widest(self) -> int:
        """The largest coefficient, and at least 1."""
        return int(self.coefficients.max(initial=1))

    @cached_property
    def row_scale(self) -> Ints:
        """The power of two that ``columns`` divides each row by."""
        largest = np.ones(len(self.capacity), np.int64)
        if self.widest >> MODERATE_BITS:
            np.maximum.at(largest, self.rows, self.coefficients)
        return moderating(largest)

    @cached_property
    def volume(self) -> Floats:
        """The sum of each column."""
        total = np.bincount(row_of_entries(self.ptr), self.coefficients, len(self.demand))
        return total.astype(float)

    @cached_property
    def total_load(self) -> int:
        """About the sum of all loads if every demand is met."""
        return int((self.volume * self.demand).sum())

    @property
    def matrix(self) -> Matrix:
        """The entries, for a kernel."""
        return self.ptr, self.rows, self.coefficients

    @cached_property
    def density(self) -> Floats:
        """From 0 to 1, how much each column is worth for its volume."""
        worth = self.weights.scaled() / (self.volume + 1)
        return np.asarray(worth / (worth.max(initial=0) or 1))

    @cached_property
    def _by_row(self) -> tuple[Ints, Ints, Ints]:
        ptr, entries = group_by(self.rows, len(self.capacity))
        return ptr, row_of_entries(self.ptr)[entries], self.coefficients[entries]

    def value(self, units: Ints) -> int:
        """The worth of ``units``, in weight units."""
        return exact_dot(self.weights.units, units)

    def loads(self, units: Ints) -> Ints:
        """``A @ units``."""
        ptr, columns, coefficients = self._by_row
        return sums(ptr, wide(units, self.total_load)[columns] * coefficients)

    def overloaded(self, units: Ints) -> Bools:
        """The rows that ``units`` do not fit."""
        return np.asarray((self.loads(units) > self.capacity) & (self.capacity < UNBOUNDED))

    def costs(self, duals: Ints) -> Ints:
        """``duals @ A``. The type of ``duals`` must hold that."""
        return sums(self.ptr, duals[self.rows] * self.coefficients)

    def reduced(self, duals: Floats) -> Floats:
        """Each column's scaled weight less its cost, in floats."""
        costs = duals[self.rows] * self.coefficients
        return self.weights.scaled() - np.bincount(
            row_of_entries(self.ptr), costs, len(self.demand)
        )

    def members(self, chosen: Ints) -> tuple[Ints, Ints, Ints]:
        """The columns and coefficients of the sorted rows ``chosen``, as ragged rows."""
        ptr, entries = take_rows(self._by_row[0], chosen)
        return ptr, self._by_row[1][entries], self._by_row[2][entries]

    def columns(self) -> Columns:
        """The matrix, divided by ``row_scale``."""
        return Columns(self.ptr, self.rows, self.coefficients / self.row_scale[self.rows])

    def greedy(self, room: Ints, wanted: Ints, order: Ints) -> Ints:
        """Give the columns in ``order`` as much of ``wanted`` as still fits in ``room``."""
        return _greedy(*self.matrix, room.astype(np.int64), wanted, order)

    def select(self, columns: Ints) -> tuple[Program, Ints]:
        """The program of some columns alone, and the rows that it keeps: those that they use."""
        ptr, entries = take_rows(self.ptr, columns)
        # Sorting a few entries is quicker than a pass over all rows, for each of many small parts.
        if len(entries) * len(entries).bit_length() < len(self.capacity):
            kept, rows = np.unique(self.rows[entries], return_inverse=True)
        else:
            used = np.bincount(self.rows[entries], minlength=len(self.capacity)) > 0
            kept, rows = np.flatnonzero(used), (np.cumsum(used) - 1)[self.rows[entries]]
        matrix = ptr, rows.astype(np.int32), self.coefficients[entries]
        weights = replace(self.weights, units=self.weights.units[columns])
        return Program(*matrix, self.capacity[kept], self.demand[columns], weights), kept

    def contested(self) -> tuple[Program, Ints]:
        """The program on the rows that meeting every demand would overload, and those rows."""
        kept = self.overloaded(self.demand)
        return self if kept.all() else self.on_rows(kept), np.flatnonzero(kept)

    def on_rows(self, kept: Bools) -> Program:
        """The program without the other rows."""
        entries = kept[self.rows]
        rows = (np.cumsum(kept, dtype=np.int32) - 1)[self.rows[entries]]
        matrix = pointers(entries)[self.ptr], rows, self.coefficients[entries]
        return Program(*matrix, self.capacity[kept], self.demand, self.weights)

    def parts(self) -> tuple[Ints, Ints]:
        """The columns of each part, as ragged rows. No two parts share a row."""
        count = len(self.demand)
        ends = row_of_entries(self.ptr).astype(np.int64), self.rows.astype(np.int64) + count
        leader = components(*ends, count + len(self.capacity))[:count]
        before = pointers(leader == np.arange(count))
        return group_by(before[leader], int(before[-1]))


def moderating(largest: Ints) -> Ints:
    """For each number, the least power of two that divides it down to MODERATE_BITS."""
    return np.asarray(1 << np.maximum(np.frexp(largest)[1].astype(np.int64) - MODERATE_BITS, 0))


def sums(ptr: Ints, values: Ints) -> Ints:
    """The sum of each ragged row. A running sum may wrap around, but not its differences."""
    running = np.cumsum(np.append(0, values)) if values.dtype == object else pointers(values)
    return np.diff(running[ptr])


def products(left: Ints, right: Ints) -> Ints:
    """The products of numbers that are at least 0, in an array that holds their sum."""
    return np.asarray(wide(left, int(left.max(initial=1)) * max(exact_sum(right), 1)) * right)


@kernel
def _greedy(ptr: Ints, rows: Ints, sizes: Ints, room: Ints, wanted: Ints, order: Ints) -> Ints:
    units = np.zeros(len(wanted), np.int64)
    for column in order:
        fit = wanted[column]
        for entry in range(ptr[column], ptr[column + 1]):
            fit = min(fit, room[rows[entry]] // sizes[entry])
            if fit == 0:
                break
        units[column] = fit
        for entry in range(ptr[column], ptr[column + 1] if fit else 0):
            room[rows[entry]] -= fit * sizes[entry]
    return units
