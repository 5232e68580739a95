"""A program's rows with the Chvátal-Gomory cuts derived so far, all in integers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.checking.proof import Step
from chordal.core.arrays import Bools, Ints
from chordal.core.numbers import exact_dot, exact_sum, wide
from chordal.packing.program.program import Program
from chordal.packing.sparse import Sparse


class Box(NamedTuple):
    """The least and the most for each column, or each row."""

    lower: Ints
    upper: Ints


class Cuts(NamedTuple):
    """Cuts, the two sides that they give, and the most work that checking them takes."""

    steps: list[Step]
    left: Sparse
    right: Ints
    work: int


class System:
    """The *live* rows are the program's and then the cuts that have not been purged.

    Live row ``r`` is row ``number[r]`` of the proof, with the right side ``right[r]``. A dual is a
    whole multiple of ``1 / denominator`` weight units.
    """

    def __init__(self, program: Program, denominator: int) -> None:
        self.program, self.denominator = program, denominator
        self.objects, self.right = len(program.capacity), program.capacity
        self.number = np.arange(self.objects)
        self.cuts: list[Step] = []
        self.left = Sparse(np.zeros(1, np.int64), *np.zeros((2, 0), np.int64))  # of the live cuts
        self.whole_box = Box(np.zeros_like(program.demand), program.demand)
        self._widest = program.widest
        self._top_worth = int(program.weights.units.max(initial=1)) * denominator

    def add(self, cuts: Cuts) -> None:
        """Add cuts as live rows."""
        steps, left, right, _ = cuts
        self.number = np.append(self.number, self.objects + len(self.cuts) + np.arange(len(steps)))
        self.cuts += steps
        self.left, self.right = self.left.stacked(left), np.append(self.right, right)
        self._widest = max(self._widest, int(left.value.max()))

    def keep(self, live: Bools) -> None:
        """Purge the other cuts."""
        self.left = self.left.select(np.flatnonzero(live[self.objects :]))
        self.number, self.right = self.number[live], self.right[live]

    def rows(self, live: Ints) -> Sparse:
        """The left sides of some live rows, which are given in rising order."""
        own, cuts = live[live < self.objects], live[live >= self.objects] - self.objects
        return self.program.rows(own).stacked(self.left.select(cuts))

    def room(self, units: Ints) -> Ints:
        """What ``units`` leave of each right side."""
        if not units.any():
            return self.right
        on_cuts = self.left.times(wide(units, self._widest * exact_sum(units)))
        return np.asarray(self.right - np.append(self.program.loads(units), on_cuts))

    def gains(self, duals: Ints) -> Ints:
        """The reduced costs: what a unit of each column is worth beyond its duals."""
        most = exact_sum(duals) * self._widest + self._top_worth
        own, on_cuts = np.split(wide(duals, most), [self.objects])
        gains = wide(self.program.weights.units, most) * self.denominator - self.program.costs(own)
        ptr, columns, values = self.left.select(positive := np.flatnonzero(on_cuts))
        np.subtract.at(gains, columns, np.repeat(on_cuts[positive], np.diff(ptr)) * values)
        return np.asarray(gains)

    def excess(self, duals: Ints, gains: Ints, box: Box) -> int:
        """The bound that duals with those gains prove in the box, times the denominator."""
        won, lost = np.maximum(gains, 0), np.maximum(-gains, 0)
        rent = exact_dot(duals, self.right)
        return rent + exact_dot(won, box.upper) - exact_dot(lost, box.lower)
