"""A program's rows with the Chvátal-Gomory cuts derived so far, all in integers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from chordal.checking.proof import Step
from chordal.core.arrays import Bools, Ints, take_rows
from chordal.core.numbers import exact_dot, exact_sum, wide
from chordal.packing.program.program import Program, sums

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class Box(NamedTuple):
    """The least and the most units of each request."""

    lower: Ints
    upper: Ints


class Cuts(NamedTuple):
    """Cuts, the two sides that they give, and the most work that checking them takes."""

    steps: list[Step]
    left: csr_array[Any]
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
        self.left: csr_array[Any] | None = None
        self.whole_box = Box(np.zeros_like(program.demand), program.demand)
        self._widest = program.widest
        self._top_worth = int(program.weights.units.max(initial=1)) * denominator

    def add(self, cuts: Cuts) -> None:
        """Add cuts as live rows."""
        from scipy.sparse import vstack

        steps, left, right, _ = cuts
        self.number = np.append(self.number, self.objects + len(self.cuts) + np.arange(len(steps)))
        self.cuts += steps
        self.left = left if self.left is None else vstack((self.left, left), "csr")
        self.right = np.append(self.right, right)
        self._widest = max(self._widest, int(left.data.max()))

    def keep(self, live: Bools) -> None:
        """Purge the other cuts."""
        if self.left is not None:
            self.left = self.left[np.flatnonzero(live[self.objects :])]
        self.number, self.right = self.number[live], self.right[live]

    def room(self, units: Ints) -> Ints:
        """What ``units`` leave of each right side."""
        load = self.program.loads(units)
        if (left := self.left) is not None:
            units = wide(units, self._widest * exact_sum(units))
            # scipy cannot multiply Python integers.
            exact = units.dtype == object
            on_cuts = sums(left.indptr, units[left.indices] * left.data) if exact else left @ units
            load = np.append(load, on_cuts)
        return np.asarray(self.right - load)

    def gains(self, duals: Ints) -> Ints:
        """The reduced costs: what a unit of each column is worth beyond its duals."""
        most = exact_sum(duals) * self._widest + self._top_worth
        duals, left = wide(duals, most), self.left
        gains = wide(self.program.weights.units, most) * self.denominator
        gains -= self.program.costs(duals[: self.objects])
        if left is not None:
            ptr, entries = take_rows(left.indptr, positive := np.flatnonzero(duals[self.objects :]))
            terms = np.repeat(duals[self.objects + positive], np.diff(ptr)) * left.data[entries]
            np.subtract.at(gains, left.indices[entries], terms)
        return gains

    def excess(self, duals: Ints, gains: Ints, box: Box) -> int:
        """The bound that duals with those gains prove in the box, times the denominator."""
        won, lost = np.maximum(gains, 0), np.maximum(-gains, 0)
        rent = exact_dot(duals, self.right)
        return rent + exact_dot(won, box.upper) - exact_dot(lost, box.lower)


def dual_denominator(program: Program) -> int:
    """A denominator that states simple fractions exactly, and others so nearly that the bound of
    the whole program moves by far less than a unit."""
    return 720_720 << max(program.total_load.bit_length() - 9, 0)
