"""The integer program for one part, with care for numbers that floats cannot tell apart."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.sparse import block_array, csc_array, diags_array

from chordal.core.arrays import Floats, Ints
from chordal.core.deadline import Deadline
from chordal.packing.exact.focus import Focus
from chordal.packing.exact.highs import Outcome, solve_integer
from chordal.packing.exact.program import Matrix, Step

# Past FAR, sums of bounds times costs are too coarse in floats to narrow a search by. HiGHS's
# cuts need bounds, but it is not trusted with any past TOO_FAR, nor with costs closer together
# than RESOLUTION.
FAR = 2.0**20
TOO_FAR = 2.0**40
NEAR = 2.0**4
RESOLUTION = 2.0**-10
MAX_ROUNDS = 60
FEW_COLUMNS = 60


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

    @property
    def settled(self) -> bool:
        """Whether the gap is gone, or is finer than HiGHS resolves."""
        return (self.bound - self.gain) / self.cost_unit <= 3 * self.tolerance

    def run(self, focus: Focus | None, deadline: Deadline) -> None:
        """Search until done, or until the deadline."""
        step, far = self.step, self.step.reach() > FAR
        if focus is not None and not far:
            self._near_fractions(focus, deadline.share(0.5))
        if far:
            # A window finds a solution quickly. The proof needs the whole, or a relaxation.
            self._offer(self._best_of(step.within(NEAR), deadline.share(0.5)).change)
            step = step.without_bounds_beyond(TOO_FAR)
        if not self.settled:
            outcome = self._best_of(step, deadline)
            self._offer(outcome.change)
            self._offer_bound(outcome.bound)
        if self.fine and self.settled and not far:
            self._beat_near_ties(
                step if focus is None else focus.narrowed(self._needed()), deadline
            )

    def _near_fractions(self, focus: Focus, deadline: Deadline) -> None:
        for _ in range(MAX_ROUNDS):
            before = self.gain / self.cost_unit
            if self.settled or (found := focus.round(self._needed(), deadline)) is None:
                return
            change, bound = found
            self._offer(change)
            self._offer_bound(max(bound, before))
            if not focus.grow(change):
                return

    def _needed(self) -> float:
        """Any better change gains at least this much cost."""
        return (self.gain + 1) / self.cost_unit - self.tolerance

    def _best_of(self, step: Step, deadline: Deadline) -> Outcome:
        """Solve a restriction or a relaxation of the part, stopping if the bound is reached."""
        enough = math.inf if self.fine else self.bound / self.cost_unit - self.tolerance
        gap = 0 if self.fine else 2 * self.tolerance
        return solve_integer(step, deadline, gap, enough, quick=len(step.cost) < FEW_COLUMNS)

    def _offer(self, change: Floats | None) -> None:
        if change is not None and self.step.allows(change):
            whole = change.astype(np.int64)
            moved = np.flatnonzero(whole)
            if (gain := int((self.weights[moved] * whole[moved]).sum())) > self.gain:
                self.change, self.gain = whole, gain

    def _offer_bound(self, cost: float) -> None:
        """Keep a bound from HiGHS, unless a solution in hand shows that it went wrong."""
        if math.isfinite(cost):
            bound = math.floor(Fraction(cost + self.tolerance) * self.cost_unit)
            if bound >= self.gain:
                self.bound = min(self.bound, bound)

    def _beat_near_ties(self, rivals: Step, deadline: Deadline) -> None:
        """Weights with more digits than HiGHS resolves leave a sliver between value and bound.

        A better solution serves more units of some weight than the best one does. Ask for the best
        such rival, compare exactly, and go on until the next rival is clearly worse.
        """
        distinct, kind = np.unique(self.weights, return_inverse=True)
        columns = np.arange(len(kind))
        counts = csc_array((np.ones(len(kind)), (kind, columns)))[np.flatnonzero(distinct > 0), :]
        beaten = self.change.astype(float)
        while not self.done and not deadline.passed:
            rivals = _exceeding(rivals, counts, counts @ beaten)
            outcome = solve_integer(rivals, deadline, 0, quick=True)
            if outcome.bound + self.tolerance < self.gain / self.cost_unit:
                self.bound = self.gain
            if outcome.change is None:
                return
            beaten = outcome.change[: len(kind)]
            self._offer(beaten)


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
