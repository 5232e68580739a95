"""Searching only around the few places where the relaxation is fractional.

Under prices ``y``, a solution gains the relaxation's value less two kinds of *loss*: ``y`` times
the room that it leaves in each row, and the reduced cost of each column times its distance from
its better bound. Enforcing only a *core* of rows leaves small independent programs, and their
least losses add up to a bound. If their solutions break no other row and leave no priced room
there, the bound is met. Otherwise those rows join the core.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from chordal.core.arrays import Floats, Ints, group_by
from chordal.core.deadline import Deadline
from chordal.packing.exact.highs import solve_integer
from chordal.packing.exact.program import Step, connected_parts

# What HiGHS may be off by, in one value or one bound.
SLACK = 2e-6


class Focus:
    """The state of that search, for a program whose rows are upper bounds with entries of 1."""

    def __init__(self, step: Step, relaxed: Floats, row_dual: Floats) -> None:
        self.step, self.prices = step, np.maximum(row_dual, 0)
        self.reduced = step.cost - step.matrix.T @ self.prices
        self.column_value = np.maximum(self.reduced * step.lower, self.reduced * step.upper)
        self.value = float(self.prices @ step.row_upper + self.column_value.sum())
        self.whole = np.rint(relaxed)
        self.split = np.abs(relaxed - self.whole) > SLACK
        tight = step.matrix @ relaxed > step.row_upper - SLACK
        self.core = tight & (step.matrix @ self.split > 0)
        self._solved: dict[tuple[bytes, bytes], tuple[Floats | None, float]] = {}

    def narrowed(self, needed: float) -> Step:
        """The program without the values that would lose too much to gain ``needed``."""
        step, allowed = self.step, max(self.value - needed, 0) + SLACK
        distance = np.floor(allowed / np.maximum(np.abs(self.reduced), 1e-30))
        lower = np.where(
            self.reduced > 0, np.maximum(step.lower, step.upper - distance), step.lower
        )
        upper = np.where(
            self.reduced < 0, np.minimum(step.upper, step.lower + distance), step.upper
        )
        return step._replace(lower=lower, upper=upper)

    def round(self, needed: float, deadline: Deadline) -> tuple[Floats, float] | None:
        """A change that may be infeasible, and a bound on all changes that gain ``needed``.

        None if the core has grown so large that searching the whole is the better course.
        """
        step = self.narrowed(needed)
        change = np.clip(self.whole, step.lower, step.upper)
        free = (step.matrix.T @ self.core > 0) & (step.lower < step.upper)
        priced_outside = step._replace(
            cost=step.cost - step.matrix.T @ (self.prices * ~self.core),
            row_upper=step.row_upper - step.matrix @ (change * ~free),
        )
        core_rows, free_columns = np.flatnonzero(self.core), np.flatnonzero(free)
        inner = priced_outside.restricted(core_rows, free_columns)
        bound = self.value
        for own_rows, own_columns in _pieces(inner):
            rows, columns = core_rows[own_rows], free_columns[own_columns]
            if 2 * len(columns) > len(change) or deadline.passed:
                return None
            if not self.split[columns].any():
                continue
            key = rows.tobytes(), columns.tobytes()
            if key not in self._solved:
                piece = inner.restricted(own_rows, own_columns)
                outcome = solve_integer(piece, deadline, SLACK, quick=True)
                value = self.prices[rows] @ piece.row_upper + self.column_value[columns].sum()
                self._solved[key] = outcome.change, max(value - outcome.bound - SLACK, 0)
            best, loss = self._solved[key]
            bound -= loss
            if best is not None:
                change[columns] = best
        return change, bound

    def grow(self, change: Floats) -> bool:
        """Add the rows that ``change`` offends. Return whether there were any."""
        room = self.step.row_upper - self.step.matrix @ change
        offended = ~self.core & ((room < 0) | ((room > 0) & (self.prices > SLACK)))
        self.core |= offended
        return bool(offended.any())


def _pieces(step: Step) -> Iterator[tuple[Ints, Ints]]:
    """The rows and columns of each independent block, the largest first."""
    count, row_part, column_part = connected_parts(step.matrix)
    row_ptr, rows = group_by(row_part, count)
    column_ptr, columns = group_by(column_part, count)
    for part in np.argsort(-np.diff(column_ptr), kind="stable"):
        yield (
            rows[row_ptr[part] : row_ptr[part + 1]],
            columns[column_ptr[part] : column_ptr[part + 1]],
        )
