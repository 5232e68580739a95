"""The packing program, with exact arithmetic on it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chordal.core.arrays import Bools, Floats, Ints, group_by, pointers, row_of_entries
from chordal.core.numbers import UNBOUNDED, Weights, exact_dot, wide
from chordal.packing.sparse import Sparse, first_fit

# HiGHS's tolerances are absolute, so it sees a row scaled to coefficients of at most so many bits.
MODERATE_BITS = 10


@dataclass(frozen=True, eq=False)
class Program:
    """Maximise ``weights @ x`` for whole ``0 <= x <= demand`` with ``A @ x <= capacity``.

    ``matrix`` has the columns of ``A``, whose entries are positive. Its places are int32, and the
    other arrays int64. The demands sum to less than UNBOUNDED, and that capacity is no limit.
    """

    matrix: Sparse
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
        count, values = len(weights.units), np.full(len(rows), coefficients, np.int64)
        kept = np.flatnonzero(values)
        ptr, order = group_by(rows[kept], len(capacity))
        matrix = Sparse(ptr, columns[kept[order]], values[kept[order]]).transposed(count)
        if ((np.diff(matrix.place) == 0) & (np.diff(row_of_entries(matrix.ptr)) == 0)).any():
            raise ValueError("an entry of the program is given twice")
        return Program(matrix, np.array(capacity, np.int64), np.full(count, demand, int), weights)

    @cached_property
    def widest(self) -> int:
        """The largest coefficient, and at least 1."""
        return int(self.matrix.value.max(initial=1))

    @cached_property
    def row_scale(self) -> Ints:
        """The power of two that ``for_solver`` divides each row by."""
        largest = np.ones(len(self.capacity), np.int64)
        if self.widest >> MODERATE_BITS:
            np.maximum.at(largest, self.matrix.place, self.matrix.value)
        return moderating(largest)

    @cached_property
    def volume(self) -> Floats:
        """The sum of each column."""
        ptr, _, coefficients = self.matrix
        return np.bincount(row_of_entries(ptr), coefficients, len(self.demand)).astype(float)

    @cached_property
    def total_load(self) -> int:
        """About the sum of all loads if every demand is met."""
        return int((self.volume * self.demand).sum())

    @cached_property
    def density(self) -> Floats:
        """From 0 to 1, how much each column is worth for its volume."""
        worth = self.weights.scaled() / (self.volume + 1)
        return np.asarray(worth / (worth.max(initial=0) or 1))

    @cached_property
    def _by_row(self) -> Sparse:
        return self.matrix.transposed(len(self.capacity))

    def value(self, units: Ints) -> int:
        """The worth of ``units``, in weight units."""
        return exact_dot(self.weights.units, units)

    def loads(self, units: Ints) -> Ints:
        """``A @ units``."""
        return self._by_row.times(wide(units, self.total_load))

    def overloaded(self, units: Ints) -> Bools:
        """The rows that ``units`` do not fit."""
        return np.asarray((self.loads(units) > self.capacity) & (self.capacity < UNBOUNDED))

    def costs(self, duals: Ints) -> Ints:
        """``duals @ A``. The type of ``duals`` must hold that."""
        return self.matrix.times(duals)

    def rows(self, chosen: Ints) -> Sparse:
        """Some rows of ``A``, which are given in rising order."""
        return self._by_row.select(chosen)

    def for_solver(self) -> tuple[Sparse, Ints | None]:
        """The columns divided by ``row_scale``, and None or the row ``above`` each row.

        With that, row ``r`` stands for its load less that of the rows whose ``above`` is ``r``.
        """
        ptr, rows, coefficients = self.matrix
        return Sparse(ptr, rows, coefficients / self.row_scale[rows]), None

    def greedy(self, room: Ints, wanted: Ints, order: Ints) -> Ints:
        """Give the columns in ``order`` as much of ``wanted`` as still fits in ``room``."""
        return first_fit(self.matrix, room.astype(np.int64), wanted, order)

    def select(self, columns: Ints) -> tuple[Program, Ints]:
        """The program of some columns alone, and the rows that it keeps: those that they use."""
        ptr, rows, coefficients = self.matrix.select(columns)
        # Sorting a few entries is quicker than a pass over all rows, for each of many small parts.
        if len(rows) * len(rows).bit_length() < len(self.capacity):
            kept, rows = np.unique(rows, return_inverse=True)
        else:
            used = np.bincount(rows, minlength=len(self.capacity)) > 0
            kept, rows = np.flatnonzero(used), pointers(used)[rows]
        matrix = Sparse(ptr, rows.astype(np.int32), coefficients)
        weights = replace(self.weights, units=self.weights.units[columns])
        return Program(matrix, self.capacity[kept], self.demand[columns], weights), kept

    def contested(self) -> tuple[Program, Ints]:
        """The program on the rows that meeting every demand would overload, and those rows."""
        kept = np.flatnonzero(self.overloaded(self.demand))
        return self if len(kept) == len(self.capacity) else self.on_rows(kept), kept

    def on_rows(self, kept: Ints) -> Program:
        """The program without the other rows."""
        matrix = self.matrix.on(kept, len(self.capacity))
        return Program(matrix, self.capacity[kept], self.demand, self.weights)

    def parts(self) -> tuple[Ints, Ints]:
        """The columns of each part, as ragged rows. No two parts share a row."""
        return self.matrix.parts(len(self.capacity))


def moderating(largest: Ints) -> Ints:
    """For each number, the least power of two that divides it down to MODERATE_BITS."""
    return np.asarray(1 << np.maximum(np.frexp(largest)[1].astype(np.int64) - MODERATE_BITS, 0))
