"""The integer program for one part, with care for numbers that floats cannot tell apart."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.sparse import block_array, csc_array, diags_array

from chordal.core.arrays import Floats, Ints
from chordal.core.deadline import Deadline
from chordal.packing.exact.highs import Outcome, solve_integer
from chordal.packing.exact.program import Matrix, Step

# HiGHS is trusted with bounds up to FAR, and to tell apart costs that differ by RESOLUTION.
FAR = 2.0**20
NEAR = 2.0**10
RESOLUTION = 2.0**-10


class Search:
    """The best change to one part's solution so far, and a bound on its gain in weight units.

    Every change that HiGHS returns is rechecked in integers before it counts.
    """

    def __init__(self, step: Step, weights: Ints, cost_unit: int, bound: int) -> None:
        self.step, self.weights, self.cost_unit = step, weights.astype(object), cost_unit
        self.change = np.zeros(len(weights), np.int64)
        self.gain, self.bound = 0, bound
        self.fine = 1 / cost_unit < 4 * RESOLUTION
        self.tolerance = RESOLUTION if self.fine else 0.25 / cost_unit

    @property
    def done(self) -> bool:
        """Whether the change is proven best."""
        return self.gain >= self.bound

    def run(self, deadline: Deadline) -> None:
        """Search until done, or until the deadline."""
        step = self.step
        if step.reach() > FAR:
            # A window finds a solution; dropping the far bounds, a relaxation, gives the proof.
            self.offer(self.best_of(step.within(NEAR), deadline).change)
            step = step.without_bounds_beyond(FAR)
        if not self.done:
            outcome = self.best_of(step, deadline)
            self.offer(outcome.change)
            self.offer_bound(outcome.bound)
        if self.fine and self.step.reach() <= FAR:
            self._beat_near_ties(deadline)

    def best_of(self, step: Step, deadline: Deadline) -> Outcome:
        """Solve a restriction or a relaxation of the part, stopping if the bound is reached."""
        enough = math.inf if self.fine else self.bound / self.cost_unit - self.tolerance
        return solve_integer(step, deadline, 0 if self.fine else 2 * self.tolerance, enough)

    def offer(self, change: Floats | None) -> None:
        """Keep a change if it is feasible and the best yet."""
        if change is None or not np.abs(change).sum() < 2**52:
            return
        step, activity = self.step, self.step.matrix @ change
        inside = (step.lower <= change) & (change <= step.upper)
        if inside.all() and ((step.row_lower <= activity) & (activity <= step.row_upper)).all():
            whole = change.astype(np.int64)
            moved = np.flatnonzero(whole)
            if (gain := int((self.weights[moved] * whole[moved]).sum())) > self.gain:
                self.change, self.gain = whole, gain

    def offer_bound(self, cost: float) -> None:
        """Keep a bound from HiGHS, unless a solution in hand shows that it went wrong."""
        if math.isfinite(cost):
            bound = math.floor(Fraction(cost + self.tolerance) * self.cost_unit)
            if bound >= self.gain:
                self.bound = min(self.bound, bound)

    def _beat_near_ties(self, deadline: Deadline) -> None:
        """Weights with more digits than HiGHS resolves leave a sliver between value and bound.

        A better solution serves more units of some weight than the best one does. Ask for the best
        such rival, compare exactly, and go on until the next rival is clearly worse.
        """
        distinct, kind = np.unique(self.weights, return_inverse=True)
        columns = np.arange(len(kind))
        counts = csc_array((np.ones(len(kind)), (kind, columns)))[np.flatnonzero(distinct > 0), :]
        rivals, beaten = self.step, self.change.astype(float)
        while not self.done and not deadline.passed:
            rivals = _exceeding(rivals, counts, counts @ beaten)
            outcome = solve_integer(rivals, deadline, 0)
            if outcome.bound + self.tolerance < self.gain / self.cost_unit:
                self.bound = self.gain
            if outcome.change is None:
                return
            beaten = outcome.change[: len(kind)]
            self.offer(beaten)


def _exceeding(step: Step, counts: Matrix, floor: Floats) -> Step:
    """Add the condition that some row of ``counts @ change`` exceeds ``floor``: a 0-1 column for
    each row, which lifts that row's lower bound when it is 1."""
    kinds, columns = counts.shape
    least = counts @ step.lower[:columns]
    padded = block_array([[counts, csc_array((kinds, len(step.cost) - columns))]])
    blocks: list[list[Any]] = [
        [step.matrix, None],
        [padded, diags_array(least - floor - 1)],
        [None, csc_array(np.ones((1, kinds)))],
    ]
    return Step(
        block_array(blocks, format="csc"),
        np.r_[step.cost, np.zeros(kinds)],
        np.r_[step.lower, np.zeros(kinds)],
        np.r_[step.upper, np.ones(kinds)],
        np.r_[step.row_lower, least, 1],
        np.r_[step.row_upper, np.full(kinds + 1, np.inf)],
    )
