"""The route to a best coloring: the local search for solutions, the packing program for proofs."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice

import numpy as np

from chordal.core.deadline import Deadline
from chordal.core.numbers import wide
from chordal.problems.lists.best import Best
from chordal.problems.lists.formulation import Formulation, busiest, each_alone
from chordal.problems.lists.obstacles import Obstacle, find_obstacle
from chordal.problems.lists.prices import Relaxation
from chordal.problems.lists.problem import MAX_SPANS, Problem
from chordal.problems.lists.proving import solve_as_program, solve_as_subtrees
from chordal.problems.lists.rounding import rounded

# The rounds before the packing program gets its turn, and the share of the time that it then has.
ROUNDS_FOR_GAIN, ROUNDS_FOR_COLORS = 3, 11
SHARE_FOR_GAIN, SHARE_FOR_COLORS = 0.8, 0.25
# The first-order method's steps in the first round.
STEPS = 32
# The seconds that a first round has at least.
GRACE = 0.3
# About what it takes to state the relaxation, make its first round and round that.
SECONDS_A_SPAN = 1e-6


def color_required(best: Best) -> Obstacle | Best | None:
    """Give ``best`` a first coloring. Failing that, return an obstacle, or else the answer to how
    many required units can have a color, whose bound tells infeasibility from lack of time."""
    problem, deadline = best.problem, best.deadline
    if best.score is None and len(problem.allowed) == 1 and problem.allowed.all():
        best.offer(problem.conflicts.colored(problem.units, len(problem.kind)), "greedy")
    if best.score is not None:
        return None
    if not problem.allowed[:, problem.required].any(axis=0).all():
        return find_obstacle(problem, best.coloring, deadline)
    search = best.search
    gain = np.broadcast_to(problem.required.astype(np.int64), problem.allowed.shape)
    allowed, nothing = problem.allowed & problem.required, np.zeros_like(problem.required)
    most = Best(
        replace(problem, allowed=allowed, gain=gain, required=nothing, fewest=False), deadline
    )
    for round in count():
        if search.cover(round, _at_first(round, deadline)):
            best.offer(search.coloring, "local-search")
            return None
        most.offer(np.where(search.board.required, search.coloring, -1), "local-search")
        if round in (0, ROUNDS_FOR_GAIN) and (
            found := find_obstacle(problem, most.coloring, deadline)
        ):
            return found
        if round == ROUNDS_FOR_GAIN:
            most.deadline = deadline.share(0.5)
            _raise_gain(most, rounds_after=0, share=0)
            best.offer(most.coloring, most.method)
        if round == max(search.patience(ROUNDS_FOR_COLORS - 4), ROUNDS_FOR_GAIN):
            most.deadline = deadline
            solve_as_program(most, 0.5)
            best.offer(most.coloring, most.method)
        if best.score is not None:
            return None
        if deadline.passed or most.ceiling < problem.demand[problem.required].sum():
            break
    # A coloring that ignores the lists may yet keep to them, as it tends to for the least sum.
    plain = problem.conflicts.colored(problem.units, len(problem.kind))
    if (plain >= 0).all() and problem.allowed[problem.kind[plain], problem.units].all():
        best.offer(plain, "greedy")
    return most if best.score is None else None


def optimise(best: Best) -> None:
    """Improve a first coloring, and bound the optimum."""
    problem = best.problem
    if not problem.allowed[:, problem.units].any():
        best.offer_bound(replace(best.bound, score=0))
    elif problem.fewest:
        _save_colors(best)
    elif len(problem.allowed) == 1 and problem.conflicts.family is not None:
        solve_as_subtrees(best)
    else:
        _raise_gain(
            best,
            None if math.isfinite(best.deadline.remaining) else ROUNDS_FOR_GAIN,
            SHARE_FOR_GAIN,
        )


def _raise_gain(best: Best, rounds_after: int | None, share: float) -> None:
    problem = best.problem
    best.offer_bound(each_alone(problem, best.bonus))
    if best.score == best.bound.score:
        return
    if problem.spans > min(max(best.deadline.remaining, GRACE) / SECONDS_A_SPAN, MAX_SPANS):
        _without_prices(best)
        return
    best.add_limits(problem.demand, len(problem.kind))
    rounds = _gaining_rounds(best, best.formulation())
    for _ in islice(rounds, ROUNDS_FOR_GAIN):
        pass
    solve_as_program(best, share)
    for _ in islice(rounds, rounds_after):
        pass


def _without_prices(best: Best) -> None:
    """The search alone, where the time would not even do for stating the relaxation."""
    problem, round = best.problem, 0
    prices = (problem.gain.min(axis=0).astype(float) - best.search.unit_gain) * problem.required
    best.search.start_from(best.coloring)
    # Without a time limit the rounds still end, since no bound will come to meet the score.
    last = math.inf if math.isfinite(best.deadline.remaining) else ROUNDS_FOR_GAIN
    while (best.open and round < last) or not round:
        until = _at_first(round, best.deadline)
        best.offer(best.search.anneal(round, best.ceiling, prices, until), "local-search")
        round += 1


def _gaining_rounds(best: Best, merged: Formulation) -> Iterator[None]:
    """Rounds of the first-order method, each followed by a search from its rounded point."""
    search, deadline = best.search, best.deadline
    relaxation = Relaxation(merged, search.unit_gain)
    for round in count():
        relaxation.run(STEPS * 2**round, deadline.share(0.6))
        best.offer_bound(merged.priced(relaxation.prices))
        best.offer(near := merged.coloring(rounded(relaxation, deadline))[0], "lp-rounding")
        if best.open or not round:
            search.start_from(near)
            found = search.anneal(
                round, best.ceiling, relaxation.item_prices, _at_first(round, deadline)
            )
            best.offer(found, "local-search")
        if not best.open:
            return
        yield


def _save_colors(best: Best) -> None:
    problem, deadline = best.problem, best.deadline
    best.offer_bound(busiest(problem, ()))
    if best.score != best.bound.score and best.add_limits(problem.demand, -best.bound.score):
        best.offer_bound(busiest(problem, list(best.limits.values())))
    if not best.open:
        return
    search, round = best.search, 0
    search.start_from(best.coloring)
    search.close_a_color()
    while best.open:
        before = best.score
        if search.cover(round, deadline):
            best.offer(search.coloring, "local-search")
        elif (round := round + 1) == search.patience(ROUNDS_FOR_COLORS):
            solve_as_program(best, SHARE_FOR_COLORS)
            if not math.isfinite(deadline.remaining) and best.score == before:
                break
        if best.score != before:
            search.start_from(best.coloring)
            search.close_a_color()
    if best.score == best.searched:
        solve_as_program(best, 1)


def break_ties(best: Best, costs: Problem, deadline: Deadline) -> None:
    """Seek a coloring that is no worse, and better by ``costs``, which has the same colors."""
    problem = best.problem
    if problem.fewest:
        # The colors that are not in use get a kind that nothing allows.
        kind = np.where(
            np.isin(np.arange(len(costs.kind)), best.coloring), costs.kind, len(costs.allowed)
        )
        kinds, kind = np.unique(kind, return_inverse=True)
        allowed, gain = (
            np.pad(table, ((0, 1), (0, 0)))[kinds] for table in (costs.allowed, costs.gain)
        )
        both = replace(costs, kind=kind, allowed=allowed, gain=gain)
    else:
        unit, first = (
            costs.highest - costs.lowest + 1,
            [colors[0] for colors in costs.colors_of_kind],
        )
        weights = wide(problem.gain[problem.kind[first]], 8 * unit * (problem.highest + 1))
        both = replace(costs, gain=weights * unit + costs.gain, required=problem.required)
    second = Best(both, deadline)
    second.offer(best.coloring, best.method)
    optimise(second)
    best.offer(second.coloring, second.method)
    best.coloring = second.coloring


def _at_first(round: int, deadline: Deadline) -> Deadline:
    """The first round has a moment whatever the time, so that an easy case has a good answer."""
    return deadline if round else Deadline(max(deadline.remaining, GRACE))
