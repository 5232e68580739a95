"""A program as independent parts: their relaxations, their provers, and the sum of their proofs."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from chordal.checking.proof import Part
from chordal.core.arrays import Ints, row_of_entries, take_rows
from chordal.core.deadline import Deadline
from chordal.core.numbers import exact_sum, summable, wide
from chordal.packing.answer import Proof, renumbered
from chordal.packing.compact import Prices
from chordal.packing.program.cases import leaf
from chordal.packing.program.program import Program
from chordal.packing.program.prover import Allowance, Prover
from chordal.packing.program.relaxation import Relaxation
from chordal.packing.program.solutions import rounded
from chordal.packing.program.system import System
from chordal.packing.sparse import products, sums

# Smaller parts share a linear program of about this many requests, as each call has its cost.
BATCH = 2_000
# The share of the time that is left for the cuts of a part in a batch.
FOR_CUTS = 0.5
Stage = Callable[[Prover, Deadline], None]


class Outcome(NamedTuple):
    """``searched`` is a bound below the proof's that rests on HiGHS, if there is one."""

    units: Ints
    method: str
    proof: Proof
    searched: int | None


def in_turn(provers: list[Prover], stage: Stage, share: float, deadline: Deadline) -> None:
    """Most parts need far less than an equal share of the time, so each is offered more."""
    waiting = [prover for prover in provers if not prover.done]
    for place, prover in enumerate(waiting):
        if not deadline.passed:
            stage(prover, deadline.share(share / math.sqrt(len(waiting) - place)))
            if prover.done:  # free HiGHS's memory, as there may be thousands of parts
                del prover.relaxation


class Parts:
    """``hard`` has the prover of each part that its relaxation does not settle, and its rows."""

    def __init__(self, whole: Program, start: Ints, is_best: bool) -> None:
        program, self.rows = whole.contested()
        self.program, self.units, self.is_best = program, rounded(program, start), is_best
        self.ptr, self.requests = program.parts()
        # This states simple duals exactly, and others so nearly that the bound moves by far less
        # than a unit.
        self.denominator = 720_720 << max(program.total_load.bit_length() - 9, 0)
        self.duals = np.zeros(len(whole.capacity), object)
        # Each part's bound by those duals, times the denominator.
        worth = products(program.weights.units, program.demand)[self.requests]
        self.excess = sums(self.ptr, worth).astype(object) * self.denominator
        self.hard: dict[int, tuple[Prover, Ints]] = {}
        self.rounded_value, self.allowance = 0, Allowance()

    def relax(self, deadline: Deadline) -> list[Prover]:
        """Solve and round each part's relaxation, and set up a prover where a gap is left. A part
        of a batch takes its cuts at once. Returns the provers of the others."""
        large = []
        for batch in takewhile(lambda _: not deadline.passed, self._batches()):
            for part in self._relax(batch, deadline):
                if len(batch) == 1:
                    large.append(self.hard[part][0])
                elif not deadline.passed and self._relax(np.array([part]), deadline):
                    in_turn([self.hard[part][0]], Prover.add_cuts, FOR_CUTS, deadline)
        self.rounded_value = self.program.value(self.units)
        return large

    def _batches(self) -> Iterator[Ints]:
        lengths = np.diff(self.ptr)
        order = np.argsort(lengths, kind="stable")
        filled = np.cumsum(lengths[order]) // BATCH
        # A large part is solved alone, so that its prover can go on from there.
        opens = (np.diff(filled, prepend=-1) > 0) | (lengths[order] > BATCH // 4)
        return (order[a:b] for a, b in pairwise([*np.flatnonzero(opens).tolist(), len(order)]))

    def _relax(self, batch: Ints, deadline: Deadline) -> list[int]:
        """Returns the parts that have a gap. One that is alone in its batch gets a prover."""
        ptr, entries = take_rows(self.ptr, batch)
        requests = self.requests[entries]
        program, rows = self.program, np.arange(len(self.rows))
        if len(self.excess) > 1:
            program, rows = program.select(requests)
        system, units = System(program, self.denominator), self.units[requests]
        relaxation = Relaxation(system, units)
        if (optimum := relaxation.solve(system.whole_box, deadline)) is None:
            return []
        while len(batch) > 1 and (finer := relaxation.sharper(optimum, None, deadline)):
            optimum = finer
        found, weights = rounded(program, optimum.floor, optimum.fraction), program.weights.units
        before, after = (sums(ptr, products(weights, some)) for some in (units, found))
        units = np.where((after >= before)[row_of_entries(ptr)], found, units)
        self.units[requests], rows = units, self.rows[rows]
        self.duals[rows] = optimum.duals
        if len(batch) == 1:
            self.excess[batch] = optimum.excess
        else:
            part = np.empty(len(rows), np.int64)
            part[program.matrix.place] = row_of_entries(program.matrix.ptr[ptr])
            surplus = products(np.maximum(optimum.gains, 0), program.demand)
            excess = wide(sums(ptr, surplus), optimum.excess)
            np.add.at(excess, part, wide(products(optimum.duals, program.capacity), optimum.excess))
            self.excess[batch] = excess
        has_gap = self.excess[batch] // self.denominator > np.maximum(before, after)
        if len(batch) == 1 and has_gap[0]:
            prover = Prover(relaxation, optimum, units, self.is_best, self.allowance)
            self.hard[int(batch[0])] = prover, rows
        return list(batch[has_gap].tolist())

    def outcome(self) -> Outcome:
        """Gather the parts. The proof lists only those that plain duals do not serve."""
        listed, saved = [], 0
        bounds, plain = self.excess // self.denominator, np.ones(len(self.excess), bool)
        for part, (prover, rows) in self.hard.items():
            requests = self.requests[self.ptr[part] : self.ptr[part + 1]]
            self.units[requests] = prover.units
            if prover.believed is not None:
                saved += max(prover.bound - prover.believed, 0)
            if prover.bound < bounds[part]:
                listed.append(renumbered(prover.cases.part(prover.system), requests, rows))
                bounds[part], plain[part], self.duals[rows] = prover.bound, False, 0
        # The plain parts are rounded down together, so their fractions must stay below 1.
        fractions = self.excess % self.denominator * plain
        order = np.flatnonzero(fractions)
        order = order[np.argsort(fractions[order], kind="stable")]
        listed += map(self._bounded_alone, order[np.cumsum(fractions[order]) >= self.denominator])
        bound = exact_sum(bounds)
        common = math.gcd(self.denominator, *set(self.duals.tolist()))
        prices = Prices(summable(self.duals // common), self.denominator // common)
        method = "exact" if self.program.value(self.units) > self.rounded_value else "lp-rounding"
        proof = Proof(bound, prices, listed)
        return Outcome(self.units, method, proof, bound - saved if saved else None)

    def _bounded_alone(self, part: int) -> Part:
        requests = self.requests[self.ptr[part] : self.ptr[part + 1]]
        rows = self.rows[self.program.select(requests)[1]]
        rows = rows[self.duals[rows] > 0]
        only = leaf(np.arange(len(rows)), self.duals[rows], self.denominator)
        self.duals[rows] = 0
        return Part(requests.tolist(), rows.tolist(), [], [only])
