"""Calling HiGHS so that a deadline and Ctrl-C both hold."""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from chordal.core.arrays import Floats
from chordal.core.deadline import SOLVER_THREAD, Deadline
from chordal.packing.exact.program import Step

# HiGHS looks at the clock only now and then. After this long it is left to stop by itself.
GRACE_SECONDS = 0.3
_AIDS = (
    "mip_detect_symmetry",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_root_reduced_cost",
)


@dataclass
class Outcome:
    """The best change found, if any, and a bound on the gain of every change."""

    change: Floats | None = None
    bound: float = math.inf
    row_dual: Floats | None = None


def solve_linear(step: Step, deadline: Deadline) -> Outcome:
    """Solve the relaxation. A run that is cut short may still give a dual solution."""
    highs = _loaded(step, integer=False)
    # Our own reductions have run, and the rest of what HiGHS tries costs more than it saves.
    highs.setOptionValue("presolve", "off")
    outcome = Outcome()
    if _run(highs, highs.cbSimplexInterrupt, deadline):
        solution = highs.getSolution()
        if solution.dual_valid:
            outcome.row_dual = -np.array(solution.row_dual)
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            outcome.change = np.array(solution.col_value)
            outcome.bound = float(step.cost @ outcome.change)
    return outcome


def solve_integer(
    step: Step, deadline: Deadline, gap: float, enough: float = math.inf, quick: bool = False
) -> Outcome:
    """Search until the bound is within ``gap`` of the best gain, or that gain is ``enough``.

    ``quick`` leaves out the aids that repay their cost only in a long search.
    """
    highs = _loaded(step, integer=True)
    highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
    for aid in _AIDS:
        highs.setOptionValue(aid, not quick)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", gap)
    highs.setOptionValue("objective_target", -enough)
    if step.allows(np.zeros(len(step.cost))):
        columns = len(step.cost)
        highs.setSolution(columns, np.arange(columns, dtype=np.int32), np.zeros(columns))
    latest = Outcome()

    def remember(event: Any) -> None:
        latest.change = np.rint(event.data_out.mip_solution)

    highs.cbMipImprovingSolution.subscribe(remember)
    if not _run(highs, highs.cbMipInterrupt, deadline):
        return Outcome(latest.change)
    status, statuses = highs.getModelStatus(), highspy.HighsModelStatus
    if status == statuses.kInfeasible:
        return Outcome(bound=-math.inf)
    if (solution := highs.getSolution()).value_valid:
        latest.change = np.rint(solution.col_value)
    if status in (statuses.kOptimal, statuses.kTimeLimit, statuses.kInterrupt):
        bound = -highs.getInfo().mip_dual_bound
        # Before its first relaxation is solved, HiGHS has counted no node and its bound is void.
        if math.isfinite(bound) and (status == statuses.kOptimal or highs.getInfo().mip_node_count):
            latest.bound = bound
    return latest


def _loaded(step: Step, integer: bool) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    rows, columns = step.matrix.shape
    highs.passModel(
        columns,
        rows,
        step.matrix.nnz,
        int(highspy.MatrixFormat.kColwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        -step.cost,
        step.lower,
        step.upper,
        step.row_lower,
        step.row_upper,
        step.matrix.indptr.astype(np.int32),
        step.matrix.indices.astype(np.int32),
        step.matrix.data,
        np.full(columns, integer, np.int32),
    )
    return highs


def _run(highs: highspy.Highs, interrupts: Any, deadline: Deadline) -> bool:
    """Run in a thread, so that this one can take signals. Return whether the run has ended."""
    if deadline.passed:
        return False
    highs.setOptionValue("time_limit", deadline.remaining)
    stop = threading.Event()
    interrupts.subscribe(lambda event: stop.is_set() and event.interrupt())
    worker = threading.Thread(target=highs.run, name=SOLVER_THREAD)
    worker.start()
    try:
        while worker.is_alive() and not deadline.passed:
            worker.join(0.05)
    finally:
        stop.set()
    worker.join(GRACE_SECONDS)
    return not worker.is_alive()
