"""Closing the gap of one part: cuts for the bound, searches for the solution, then branches."""

from __future__ import annotations

import numpy as np

from chordal.checking import proof
from chordal.checking.proof import Branch
from chordal.core.arrays import Ints
from chordal.core.deadline import Deadline
from chordal.packing.program.cases import Case, Cases, Limits, box_of
from chordal.packing.program.cuts import violated_cuts
from chordal.packing.program.relaxation import Optimum, Relaxation
from chordal.packing.program.solutions import annealed, rounded, searched

# Cuts have stalled when this many rounds have closed less than one part in PROGRESS of the gap.
# Once the optimum is known, more rounds are worth waiting for.
PATIENCE, PATIENCE_WHEN_SURE, PROGRESS = 4, 30, 20
# A core's first size, which grows while HiGHS ends in its share of the time. Noise varies cores.
FIRST_CORE, GROWTH, FOR_A_CORE, NOISE = 80, 1.2, 0.1, 0.2


class Allowance:
    """The work that the checker allows a whole proof, less what has been planned."""

    def __init__(self) -> None:
        self.left = proof.MAX_WORK // 3

    def take(self, work: int) -> bool:
        """Whether there was that much. The rest is kept for writing out the cuts' objects, and
        for the parts' first leaves; neither reads more than the cuts do."""
        enough = work <= self.left
        self.left -= work * enough
        return enough


class Prover:
    """The best ``units`` of a part, ``cases`` that bound them, and perhaps a ``believed`` bound."""

    def __init__(
        self, relaxation: Relaxation, optimum: Optimum, units: Ints, is_best: bool, work: Allowance
    ) -> None:
        """``optimum`` is the relaxation's last. With ``is_best``, no better units are sought."""
        self.relaxation, self.allowance = relaxation, work
        self.system, self.program = relaxation.system, relaxation.system.program
        self.units, self.value = units, self.program.value(units)
        self.believed = self.value if is_best else None
        self.optimum, self.cases = optimum, Cases(self._case((), optimum))

    @property
    def bound(self) -> int:
        """The bound that is proven."""
        return self.cases.worst.bound

    @property
    def done(self) -> bool:
        """Whether the solution meets it."""
        return self.value >= self.bound

    @property
    def wants_solutions(self) -> bool:
        """Whether a better solution may exist."""
        return not self.done and self.believed != self.value

    def add_cuts(self, deadline: Deadline) -> None:
        """Add violated cuts and solve again, until that stalls."""
        optimum: Optimum | None = self.optimum
        excesses: list[int] = []
        while optimum is not None:
            self.optimum = optimum = self._settled(optimum, deadline)
            if optimum.excess // self.system.denominator <= self.bound:
                self.cases = Cases(self._case((), optimum))
            excesses.append(optimum.excess)
            if self.done or self._has_stalled(excesses) or deadline.passed:
                return
            thorough = len(excesses) > PATIENCE and len(excesses) % 2 == 0
            found = violated_cuts(self.relaxation, optimum, thorough)
            if not found or not self.allowance.take(sum(cuts.work for cuts in found)):
                return
            # While the bound stands still, a cut that is purged would only be needed again.
            if len(excesses) > 1 and excesses[-1] < excesses[-2]:
                self.relaxation.purge(optimum)
            for cuts in found:
                self.relaxation.add(cuts)
            optimum = self.relaxation.solve(self.system.whole_box, deadline)

    def _has_stalled(self, excesses: list[int]) -> bool:
        rounds = PATIENCE if self.wants_solutions else PATIENCE_WHEN_SURE
        gap = excesses[-1] - self.value * self.system.denominator
        return len(excesses) > rounds and (excesses[-1 - rounds] - excesses[-1]) * PROGRESS < gap

    def anneal(self, deadline: Deadline) -> None:
        """Anneal wherever a better solution can be, if the matrix is written out."""
        if self.wants_solutions and len(self.program.matrix.place) and len(free := self._free()):
            self._offer(annealed(self.system, self.units, free, self.optimum.duals, deadline))

    def search_cores(self, deadline: Deadline) -> None:
        """Large neighbourhood search: HiGHS decides again what the reduced costs back the least."""
        gains, size, rng = self.optimum.gains, float(FIRST_CORE), np.random.default_rng(0)
        worth = self.program.weights.units.astype(object) * self.system.denominator
        margin = (gains / (2 * worth - gains + 1)).astype(float)
        while self.wants_solutions and size < len(free := self._free()) and not deadline.passed:
            backing = np.where(self.units > 0, margin, -margin) + NOISE * rng.random(len(margin))
            core, until = free[np.argsort(backing[free])[: int(size)]], deadline.share(FOR_A_CORE)
            self._offer(searched(self.system, self.units, core, self.bound - self.value, until)[0])
            size *= 1 / GROWTH if until.passed else GROWTH

    def search_all(self, deadline: Deadline) -> None:
        """Let HiGHS search wherever a better solution can be."""
        if self.wants_solutions:
            before, free = self.value, self._free()
            units, gain = searched(self.system, self.units, free, self.bound - before, deadline)
            self._offer(units)
            if gain is not None and before + gain >= self.value:
                self.believed = before + gain

    def branch(self, leaves: int, deadline: Deadline) -> None:
        """Split the case with the highest bound, until the proof has that many leaves."""
        system = self.system
        work = proof.LEAF_WORK * (len(self.units) + system.objects) + len(system.left.place)
        while not self.done and len(self.cases.leaves) < leaves:
            case = self.cases.worst
            if case.branch is None or len(case.limits) == proof.MAX_DEPTH:
                return
            (request, at_most), box = case.branch, box_of(system, case.limits)
            ranges = (int(box.lower[request]), at_most), (at_most + 1, int(box.upper[request]))
            halves = []
            for ends in ranges:
                if (half := self._half(case, (*case.limits, (request, *ends)), deadline)) is None:
                    return
                halves.append(half)
            if not self.allowance.take(work):
                return
            self.cases.split_worst(tuple(halves))

    def _half(self, parent: Case, limits: Limits, deadline: Deadline) -> Case | None:
        system, box = self.system, box_of(self.system, limits)
        if len(overloaded := np.flatnonzero(system.room(box.lower) < 0)):
            # No solution is left. One unit of overload at this dual outweighs everything.
            dual = self.program.value(self.program.demand) * system.denominator
            return Case(limits, 0, system.number[overloaded[:1]], np.array([dual], object))
        if (box.lower == box.upper).all():
            self._offer(box.lower)
            none = np.zeros(0, np.int64)
            return Case(limits, self.program.value(box.lower), none, none)
        if (optimum := self.relaxation.solve(box, deadline)) is None:
            return None
        case = self._case(limits, self._settled(optimum, deadline))
        if case.bound > parent.bound:
            case.bound, case.rows, case.duals = parent.bound, parent.rows, parent.duals
        return case

    def _case(self, limits: Limits, optimum: Optimum) -> Case:
        positive, bound = np.flatnonzero(optimum.duals), optimum.excess // self.system.denominator
        case = Case(limits, bound, self.system.number[positive], optimum.duals[positive])
        if bound > self.value:
            case.branch = self._where_to_branch(optimum)
        return case

    def _where_to_branch(self, optimum: Optimum) -> Branch | None:
        program, fraction = self.program, optimum.fraction
        reach = np.diff(program.matrix.ptr) * (program.weights.scaled() + 1e-9)
        score = fraction * (1 - fraction) * reach
        if score.any():
            return Branch(int(score.argmax()), int(optimum.floor[score.argmax()]))
        # A point that looks whole in floats may not be, beside large sizes.
        lower, upper = optimum.box
        if not len(unfixed := np.flatnonzero(lower < upper)):
            return None
        request = int(unfixed[program.weights.units[unfixed].argmax()])
        return Branch(request, int(min(optimum.floor[request], upper[request] - 1)))

    def _settled(self, optimum: Optimum, deadline: Deadline) -> Optimum:
        """Round the optimum, and make it exact enough to tell whether it beats the solution."""
        while optimum.excess // self.system.denominator > self.value:
            if self.believed != self.value:
                self._offer(rounded(self.program, optimum.floor, optimum.fraction))
            if (finer := self.relaxation.sharper(optimum, self.value, deadline)) is None:
                break
            optimum = finer
        return optimum

    def _free(self) -> Ints:
        """The requests in which a better solution can differ, by reduced-cost fixing."""
        gains, spare = self.optimum.gains, self.optimum.excess
        spare -= (self.value + 1) * self.system.denominator
        favoured = np.where(gains > 0, self.program.demand, 0)
        return np.flatnonzero((np.abs(gains) <= spare) | (self.units != favoured))

    def _offer(self, units: Ints) -> None:
        if (value := self.program.value(units)) > self.value:
            self.units, self.value = units, value
            if self.believed is not None and self.believed < value:
                self.believed = None
