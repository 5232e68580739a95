"""Calling HiGHS so that a deadline and Ctrl-C both hold. All that it returns is only a hint."""

from __future__ import annotations

import math
import threading
from typing import Any, NamedTuple

import highspy
import numpy as np

from chordal.core.arrays import Floats, Ints, pointers
from chordal.core.deadline import SOLVER_THREAD, Deadline
from chordal.packing.program.system import Box
from chordal.packing.sparse import Sparse

# HiGHS looks at the clock only now and then. After this long it is left to stop by itself.
GRACE_SECONDS = 0.3
# A linear program with fewer entries ends so soon that Ctrl-C can wait for it.
BRIEF = 50_000
_STATUS = highspy.HighsModelStatus


class Vertex(NamedTuple):
    """Where the simplex method ended. Short of ``optimal``, only the duals mean anything."""

    optimal: bool
    point: Floats
    loads: Floats
    duals: Floats


class Solver:
    """Maximise ``cost @ x`` over the rows of a program, and then any added ones.

    Every change keeps the basis, so that each solve starts from the last.
    """

    def __init__(self, rows: int, above: Ints | None) -> None:
        """With ``above``, as in ``Program.for_solver``, the first columns are the rows' loads."""
        self.highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        # Our own reductions have run, and in a linear program the rest costs more than it saves.
        self._set(output_flag=False, threads=1, presolve="off")
        # False once a run has outlived its deadline, since its thread still has the solver.
        self.usable = True
        self.above, self.loads = above, 0 if above is None else rows
        self._posed = np.zeros((3, 0))  # each column's cost and bounds
        self.highs.addRows(rows, np.zeros(rows), np.zeros(rows), 0, [], [], [])
        if above is not None:
            pairs = np.column_stack((above, np.arange(rows)))
            signs = np.broadcast_to([1.0, -1.0], pairs.shape)[pairs >= 0]
            self.add_columns(Sparse(pointers((pairs >= 0).sum(axis=1)), pairs[pairs >= 0], signs))

    def add_columns(self, columns: Sparse) -> None:
        """Add columns, which are 0 until they are posed."""
        zeros = np.zeros((3, len(columns.ptr) - 1))
        self.highs.addCols(zeros.shape[1], *zeros, len(columns.place), *columns)
        self._posed = np.hstack((self._posed, zeros))

    def add_rows(self, rows: Sparse) -> None:
        """Add rows, whose bounds are yet to be posed."""
        free, (ptr, columns, values) = np.full(len(rows.ptr) - 1, np.inf), rows
        self.highs.addRows(len(free), -free, free, len(values), ptr, self.loads + columns, values)

    def delete_rows(self, rows: Ints) -> None:
        """Delete added rows that have slack."""
        self.highs.deleteRows(len(rows), rows)

    def pose(self, cost: Floats, x: Box, rows: Box) -> None:
        """Set every cost and bound."""
        loads = self.loads
        posed = np.hstack(([np.zeros(loads), rows.lower[:loads], rows.upper[:loads]], [-cost, *x]))
        columns, self._posed = np.flatnonzero((posed != self._posed).any(axis=0)), posed
        self.highs.changeColsCost(len(columns), columns, posed[0, columns])
        self.highs.changeColsBounds(len(columns), columns, *posed[1:, columns])
        others = np.arange(loads, len(rows.upper))
        self.highs.changeRowsBounds(len(others), others, rows.lower[loads:], rows.upper[loads:])

    def solve_linear(self, deadline: Deadline) -> Vertex | None:
        """Run the simplex method from the present basis."""
        brief = self.highs.getNumNz() < BRIEF
        if not self._run(None if brief else self.highs.cbSimplexInterrupt, deadline):
            return None
        solution, status = self.highs.getSolution(), self.highs.getModelStatus()
        if not solution.dual_valid or status == _STATUS.kInfeasible:
            return None
        point, loads = np.array(solution.col_value), np.array(solution.row_value)
        loads[: self.loads] = point[: self.loads]
        duals = self._on_plain_rows(-np.array(solution.row_dual))
        return Vertex(status == _STATUS.kOptimal, point[self.loads :], loads, duals)

    def basic(self) -> Ints:
        """What is basic at each place: a column, or the number of columns plus a row."""
        status, basic = self.highs.getBasicVariables()
        if status != highspy.HighsStatus.kOk:
            return np.zeros(0, np.int64)
        row, columns = np.where(basic < 0, -1 - basic, basic), self.highs.getNumCol()
        return np.asarray(np.where(basic < self.loads, columns + row, basic) - self.loads)

    def tableau_multipliers(self, places: list[int]) -> Floats:
        """The combination of rows that leaves, of the basis, only what is basic at ``places``."""
        wanted = np.zeros(self.highs.getNumRow())
        wanted[places] = 1
        return self._on_plain_rows(self.highs.getBasisTransposeSolve(wanted)[1])

    def solve_whole(
        self, deadline: Deadline, enough: float, gap: float
    ) -> tuple[Floats | None, float]:
        """The best point found from 0, and what HiGHS holds to be a bound on every point's gain.

        It stops at a gain of ``enough``, or within ``gap`` of its bound.
        """
        self._set(mip_rel_gap=0.0, mip_abs_gap=gap, objective_target=-enough)
        self._set(mip_heuristic_run_feasibility_jump=False, presolve="on")
        columns = np.arange(self.highs.getNumCol())
        self.highs.changeColsIntegrality(len(columns), columns, columns >= self.loads)
        self.highs.setSolution(len(columns), columns, np.zeros(len(columns)))
        found: list[Floats | None] = [None]

        def remember(event: Any) -> None:
            found[0] = np.rint(event.data_out.mip_solution[self.loads :])

        self.highs.cbMipImprovingSolution.subscribe(remember)
        if not self._run(self.highs.cbMipInterrupt, deadline):
            return found[0], math.inf
        if (solution := self.highs.getSolution()).value_valid:
            found[0] = np.rint(solution.col_value[self.loads :])
        status, info = self.highs.getModelStatus(), self.highs.getInfo()
        # Before its first relaxation is solved, HiGHS has counted no node and its bound is void.
        stopped = status in (_STATUS.kTimeLimit, _STATUS.kInterrupt) and info.mip_node_count > 0
        return found[0], -info.mip_dual_bound if stopped or status == _STATUS.kOptimal else math.inf

    def _on_plain_rows(self, by_row: Floats) -> Floats:
        if self.above is not None:
            by_row[: self.loads] -= np.where(self.above >= 0, by_row[self.above], 0)
        return by_row

    def _set(self, **options: Any) -> None:
        for option in options.items():
            self.highs.setOptionValue(*option)

    def _run(self, interrupts: Any, deadline: Deadline) -> bool:
        """Whether the run has ended. It stops at ``interrupts``, and without them is waited for.

        A thread of its own lets this one take signals. HiGHS also fixes its number of threads for
        each thread that runs it, and fails on another number: the caller's may have one already.
        """
        if deadline.passed or not self.usable:
            return False
        # The limit is on all runs together.
        self._set(time_limit=self.highs.getRunTime() + deadline.remaining)
        worker = threading.Thread(target=self.highs.run, name=SOLVER_THREAD)
        if interrupts is None:
            worker.start()
            worker.join()
            return True
        stop = threading.Event()
        interrupts.subscribe(lambda event: event.interrupt(stop.is_set()))
        worker.start()
        try:
            while worker.is_alive() and not deadline.passed:
                worker.join(0.05)
        finally:
            stop.set()
        worker.join(GRACE_SECONDS)
        self.usable = not worker.is_alive()
        if self.usable:
            interrupts.clear()
        return self.usable
