"""An instance as a matrix, cut into parts that share no object."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy.sparse import coo_array, csc_array
from scipy.sparse.csgraph import connected_components

from chordal.core.arrays import Floats, Ints, group_by, row_of_entries
from chordal.core.numbers import UNBOUNDED
from chordal.packing.exact.presolve import rows_above, rows_at_or_above
from chordal.packing.matrix import constraint_matrix, objects_used
from chordal.packing.model import Model

Matrix: TypeAlias = "csc_array[Any]"

# Loads get columns of their own once the plain matrix would be this many times larger.
LONG_SUBTREES = 6


class Step(NamedTuple):
    """The program for a change to a feasible solution: maximise ``cost @ change`` with
    ``lower <= change <= upper`` and ``row_lower <= matrix @ change <= row_upper``.

    Stating it as a change keeps the numbers that matter small when capacities are not.
    """

    matrix: Matrix
    cost: Floats
    lower: Floats
    upper: Floats
    row_lower: Floats
    row_upper: Floats

    def restricted(self, rows: Ints, columns: Ints) -> Step:
        """The program with all other columns fixed, and all other rows left out."""
        return Step(
            self.matrix[:, columns][rows, :],
            self.cost[columns],
            self.lower[columns],
            self.upper[columns],
            self.row_lower[rows],
            self.row_upper[rows],
        )

    def block(self, rows: slice, columns: slice) -> Step:
        """A block on the diagonal, in time that does not depend on the rest."""
        by_column = (values[columns] for values in self[1:4])
        by_row = (values[rows] for values in self[4:])
        return Step(self.matrix[rows, columns], *by_column, *by_row)

    def within(self, reach: float, scale: float = 1) -> Step:
        """A restriction: counted in steps of ``scale``, no finite bound is beyond ``reach``."""
        bounds = (
            np.where(np.isinf(ends), ends, np.clip(ends / scale, -reach, reach))
            for ends in self[2:]
        )
        return Step(self.matrix, self.cost, *bounds)

    def without_bounds_beyond(self, reach: float) -> Step:
        """A relaxation: the bounds that are further than ``reach`` are gone."""
        bounds = (np.where(abs(ends) > reach, np.copysign(np.inf, ends), ends) for ends in self[2:])
        return Step(self.matrix, self.cost, *bounds)

    def allows(self, change: Floats) -> bool:
        """Whether a change is feasible. Floats add whole numbers exactly below 2**53."""
        activity = self.matrix @ change
        return bool(
            np.abs(change).sum() < 2**52
            and ((self.lower <= change) & (change <= self.upper)).all()
            and ((self.row_lower <= activity) & (activity <= self.row_upper)).all()
        )

    def reach(self) -> float:
        """The largest finite bound, in absolute value."""
        return max(float(np.abs(ends[np.isfinite(ends)]).max(initial=0)) for ends in self[2:])


class Program:
    """A row for each bounded object and a column for each request, both sorted by part.

    If the subtrees are long, each object's load is a column too, and its row says how that load
    differs from those just below it. The matrix then grows with the terminals, not the lengths.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        objects = np.flatnonzero(model.capacity < UNBOUNDED)
        compact_size = 2 * (len(model.family.legs.leaf) + len(objects))
        self.has_loads = objects_used(model, objects).sum() > LONG_SUBTREES * compact_size
        matrix = (_load_matrix if self.has_loads else _plain_matrix)(model, objects)
        self.parts, row_part, column_part = connected_parts(matrix)
        self.row_ptr, rows = group_by(row_part, self.parts)
        self.column_ptr, columns = group_by(column_part, self.parts)
        self.matrix: Matrix = matrix[:, columns][rows, :]
        self.row_object = objects[rows]
        self.is_request = columns < len(model.demand)
        self.requests = columns[self.is_request]
        self.request_part = column_part[: len(model.demand)]
        self._load_object = objects[columns[~self.is_request] - len(model.demand)]
        self.cost_unit = model.weights.scale
        self.cost = self.by_column(model.weights.scaled())

    def step_from(self, units: Ints) -> Step:
        """The program for the best change to ``units``."""
        model = self.model
        load = model.loads(units)
        room = model.capacity - load
        lower, upper = np.empty(len(self.cost)), np.empty(len(self.cost))
        lower[self.is_request] = -units[self.requests]
        upper[self.is_request] = (model.demand - units)[self.requests]
        lower[~self.is_request] = -load[self._load_object]
        upper[~self.is_request] = room[self._load_object]
        if self.has_loads:
            row_lower = row_upper = np.zeros(len(self.row_object))
        else:
            row_upper = room[self.row_object].astype(float)
            row_lower = np.full(len(row_upper), -np.inf)
        return Step(self.matrix, self.cost, lower, upper, row_lower, row_upper)

    def by_column(self, by_request: Ints) -> Ints:
        """Values for the requests, as values for the columns. Loads get 0."""
        values = np.zeros(len(self.is_request), by_request.dtype)
        values[self.is_request] = by_request[self.requests]
        return values

    def by_request(self, by_column: Ints) -> Ints:
        """Values for the columns, as values for the requests."""
        values = np.empty(len(self.requests), by_column.dtype)
        values[self.requests] = by_column[self.is_request]
        return values

    def object_prices(self, row_dual: Floats) -> Floats:
        """A dual solution as a price for each object, in units of cost."""
        prices = np.zeros(len(self.model.capacity))
        if self.has_loads:
            prices[self._load_object] = -(self.matrix.T @ row_dual)[~self.is_request]
        else:
            prices[self.row_object] = row_dual
        return np.maximum(prices, 0)

    def span(self, first: int, stop: int) -> tuple[slice, slice]:
        """The rows and columns of the parts ``first..stop - 1``."""
        return (
            slice(int(self.row_ptr[first]), int(self.row_ptr[stop])),
            slice(int(self.column_ptr[first]), int(self.column_ptr[stop])),
        )

    def batches(self, columns: int) -> Iterator[tuple[slice, slice]]:
        """Runs of whole parts with about that many columns, as each solver call has its cost."""
        starts = np.flatnonzero(np.diff(self.column_ptr[:-1] // columns, prepend=-1)).tolist()
        return map(self.span, starts, [*starts[1:], self.parts])


def connected_parts(matrix: Matrix) -> tuple[int, Ints, Ints]:
    """The number of independent blocks, and the block of each row and of each column."""
    rows, columns = matrix.shape
    ptr = np.concatenate((np.zeros(rows, matrix.indptr.dtype), matrix.indptr))
    links = csc_array((np.ones(matrix.nnz), matrix.indices, ptr), shape=(rows + columns,) * 2)
    count, part = connected_components(links.T, directed=False)
    return int(count), part[:rows], part[rows:]


def _plain_matrix(model: Model, objects: Ints) -> Matrix:
    ptr, rows = constraint_matrix(model, objects)
    return csc_array((np.ones(len(rows)), rows, ptr), shape=(len(objects), len(model.demand)))


def _load_matrix(model: Model, objects: Ints) -> Matrix:
    """Row o: what starts at o, less what has ended below it, plus the loads below, is its load."""
    legs, nearest = model.family.legs, rows_at_or_above(model, objects)
    requests, owner = np.arange(len(legs.top)), row_of_entries(legs.ptr)
    loads = len(requests) + np.arange(len(objects))
    entries = [
        (nearest[2 * legs.leaf + 1], owner, 1.0),
        (nearest[2 * legs.join + 1], owner, -1.0),
        (nearest[2 * legs.top + 1], requests, 1.0),
        (nearest[2 * legs.top], requests, -1.0),
        (rows_above(model, objects), loads, 1.0),
        (np.arange(len(objects)), loads, -1.0),
    ]
    rows = np.concatenate([row for row, _, _ in entries])
    columns = np.concatenate([column for _, column, _ in entries])
    values = np.concatenate([np.full(len(row), value) for row, _, value in entries])
    kept = rows >= 0
    shape = (len(objects), len(requests) + len(objects))
    matrix = coo_array((values[kept], (rows[kept], columns[kept])), shape=shape).tocsc()
    matrix.eliminate_zeros()
    return matrix
