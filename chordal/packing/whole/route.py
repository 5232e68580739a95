"""The route for requests with sizes: solutions from this folder, and proofs from the program."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from chordal.core.arrays import Bools, row_of_entries
from chordal.core.deadline import Deadline
from chordal.core.numbers import UNBOUNDED
from chordal.packing.answer import Answer
from chordal.packing.exact.route import improve
from chordal.packing.greedy import bottom_up_greedy, densest_order, input_order, least_capacities
from chordal.packing.matrix import contested_objects, objects_used
from chordal.packing.program.annealing import anneal
from chordal.packing.sparse import sums
from chordal.packing.whole.beam import Beam
from chordal.packing.whole.duals import approximate_duals, whole_duals
from chordal.packing.whole.items import Items

# Without a time limit the searches get this long, and the proof as long as it needs.
SECONDS_WITHOUT_LIMIT = 10
# The duals take at most this share of the time. A proof for a known optimum takes the second.
FOR_DUALS, FOR_A_LATE_PROOF = 0.3, 0.2
# The searches' matrix has at most so many entries for each second, and in all.
ENTRIES_A_SECOND, MAX_ENTRIES = 800_000, 16_000_000
# Up to FEW items a proof is likely, and past MANY it is out of reach.
FEW_ITEMS, MANY_ITEMS = 200, 2_000
# The relaxation of more items than this for each second would not be solved in time.
ITEMS_A_SECOND = 30_000
# A beam this wide finds most of what any does, and so many moves an item show what annealing can.
NARROW_BEAM, SHORT_RUN = 1024, 2_000
# Annealing ends after this many runs in a row that bring nothing. After a gain, runs get longer.
IDLE_RUNS, LONGER = 10, 1.3


def solve_sized(answer: Answer, method: str, deadline: Deadline) -> None:
    """Answer an instance with sizes by one of ``solve``'s methods."""
    compact = answer.compact
    if method == "greedy":
        answer.offer_prices(whole_duals(compact, approximate_duals(compact, deadline)[0]))
    else:
        budget = deadline if deadline.remaining < math.inf else Deadline(SECONDS_WITHOUT_LIMIT)
        _search(answer, budget)
        if not answer.certified:
            improve(answer, budget.share(FOR_A_LATE_PROOF) if answer.proven else deadline)
    # Worthless requests were set aside, but one that fits is not turned away.
    more = bottom_up_greedy(compact.left_by(answer.units), input_order(compact))
    answer.offer(answer.units + more, answer.method, wins_ties=True)


def _search(answer: Answer, deadline: Deadline) -> None:
    compact, least = answer.compact, least_capacities(answer.compact)
    size = compact.sizes * (least < UNBOUNDED)
    alone = np.where(size > 0, least // np.maximum(size, 1), UNBOUNDED)
    wanted = np.minimum(compact.demand, alone) * (compact.weights.units > 0)
    useful = replace(compact, demand=wanted)
    answer.offer(bottom_up_greedy(useful, densest_order(useful)), "weighted-greedy")
    if answer.value == useful.value(useful.demand):
        answer.offer_bound(answer.value, "search", "Whatever fits alone is served.")
    if answer.proven or deadline.passed:
        return
    duals, costs = approximate_duals(useful, deadline.share(FOR_DUALS))
    # A bound by duals does not see that a request is too large to fit, so that must pay too.
    of_all = duals
    if (alone < compact.demand).any():
        of_all = approximate_duals(compact, deadline.share(FOR_DUALS))[0]
    answer.offer_prices(whole_duals(compact, of_all))
    worth = compact.weights.scaled() + np.finfo(float).tiny
    loss = (costs - worth) / (costs + worth)
    answer.offer(bottom_up_greedy(useful, np.argsort(loss, kind="stable")), "weighted-greedy")
    # Those whose weight is furthest from their cost keep what they have, if there are too many.
    entries = objects_used(useful, contested_objects(useful)) * np.frexp(wanted * (size > 0))[1]
    order = np.flatnonzero(entries)
    order = order[np.argsort(abs(loss[order]), kind="stable")]
    most = min(ENTRIES_A_SECOND * deadline.remaining, MAX_ENTRIES)
    affordable = np.cumsum(entries[order]) <= most
    if affordable.any() and not answer.proven:
        items = Items(useful, answer.units, order[affordable], duals)
        _Stages(answer, items, bool(affordable.all())).run(deadline)


class _Stages:
    """Holds the best choice of items, and offers each better one to the answer."""

    def __init__(self, answer: Answer, items: Items, has_all: bool) -> None:
        self.answer, self.items, self.has_all = answer, items, has_all
        self.chosen, self.beam = items.chosen(answer.units), Beam(items.program, items.duals)
        self.rng, self.beam_leads = np.random.default_rng(0), False
        self.is_large = len(self.chosen) > MANY_ITEMS

    def run(self, deadline: Deadline) -> None:
        """Beam search is by far the best on paths and slender trees, and annealing on bushy ones.
        A short run of each shows which is to get the time."""
        count, is_large = len(self.chosen), self.is_large
        # Each stage with its share of the time that is left, and when it applies.
        stages: tuple[tuple[Callable[[Deadline], None], float, Callable[[], bool]], ...] = (
            (lambda until: self.widen(until, NARROW_BEAM), 0.1, lambda: True),
            (self.prove, 0.5, lambda: count <= FEW_ITEMS),
            (self.try_annealing, 0.05, lambda: self.beam_leads),
            (self.widen, 0.35, lambda: self.beam_leads),
            (self.prove, 0.15, lambda: count > FEW_ITEMS and not is_large and not self.beam_leads),
            (self.anneal, 0.3 if is_large else 0.7, lambda: not self.beam_leads),
            (self.prove, 1, lambda: is_large),
            (self.anneal, 1, lambda: is_large and not self.beam_leads),
        )
        for stage, share, applies in stages:
            if applies() and not self.answer.proven and not deadline.passed:
                stage(deadline.share(share))

    def widen(self, deadline: Deadline, widest: float = math.inf) -> None:
        """Ever wider beams. One that drops no state has tried everything."""
        for chosen, is_best in self.beam.widening(deadline, widest):
            self.beam_leads |= self.offer(chosen, "priced-sweep")
            if is_best and self.has_all:
                reason = "A beam search through every way to load the tree found nothing better."
                self.answer.offer_bound(self.answer.value, "search", reason)

    def try_annealing(self, deadline: Deadline) -> None:
        """The beam keeps its lead only if a short run falls behind it."""
        program = self.items.program
        chosen = anneal(program, self.items.duals, self.chosen, SHORT_RUN, deadline, self.rng)
        self.beam_leads = program.value(chosen * 1) < program.value(self.chosen * 1)
        self.offer(chosen, "local-search")

    def anneal(self, deadline: Deadline) -> None:
        """Ever longer runs, until many in a row bring nothing."""
        program, moves, idle = self.items.program, float(SHORT_RUN), 0
        while idle < IDLE_RUNS and not self.answer.proven and not deadline.passed:
            chosen = anneal(program, self.items.duals, self.chosen, moves, deadline, self.rng)
            better = self.offer(chosen, "local-search")
            idle, moves = (0, moves * LONGER) if better else (idle + 1, moves)

    def prove(self, deadline: Deadline) -> None:
        """The packing program, whose rounded solutions may be better in places."""
        if len(self.chosen) < ITEMS_A_SECOND * deadline.remaining:
            improve(self.answer, deadline, is_large=self.is_large)
            self.offer(self.items.chosen(self.answer.units), self.answer.method)

    def offer(self, other: Bools, method: str) -> bool:
        """Take each piece of ``other`` that fits and is no worse, and say whether that gains.

        This is partition crossover: the items on which two choices differ fall into pieces that
        share no row which they could overload.
        """
        program, differ = self.items.program, np.flatnonzero(self.chosen != other)
        room = program.capacity - program.loads((self.chosen & other) * 1)
        part = replace(program, capacity=room).select(differ)[0].contested()[0]
        taken, (ptr, members) = other[differ] * 1, part.parts()
        misfits = sums(ptr, (part.costs(part.overloaded(taken) * 1) != 0)[members])
        gains = sums(ptr, (part.weights.units * (2 * taken - 1))[members])
        self.chosen[differ[members[((gains >= 0) & (misfits == 0))[row_of_entries(ptr)]]]] ^= True
        before = self.answer.value
        self.answer.offer(self.items.units(self.chosen), method)
        return self.answer.value > before
