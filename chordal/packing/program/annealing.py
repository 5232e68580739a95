"""Simulated annealing: put an item in, throw out what is in its way, and at times accept a loss."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from chordal.core.arrays import Bools, Floats, Ints, pointers, row_of_entries
from chordal.core.deadline import Deadline
from chordal.core.kernel import Count, kernel, scalar_subroutine, work_ahead
from chordal.packing.program.program import Program
from chordal.packing.sparse import Sparse

# At these points of a run: the usual loss that is accepted, as a share of an item's usual worth,
# and the share of its cost by the duals that an item is charged.
PROGRESS = (0.0, 0.8, 1.0)
HEAT = (0.13, 0.017, 0.006)
CHARGE = (0.83, 0.65, 0.1)
# Runs that differ a little find different things: the heat by this logarithm, the charge by this.
HEAT_VARIES, CHARGE_VARIES = (-0.4, 0.4), (0.88, 1.1)
# A move looks at this many of the items in a full row. Looking at all would repeat the same moves.
SUSPECTS = 3
# An item that would lose this many times the heat is not tried.
HOPELESS = 3
# The heat changes at least this often in a run, and after at most about so much work.
_STAGES = 50
_MOST_STEPS_A_STAGE = 3_000_000


class _Choice(NamedTuple):
    """Row ``r`` holds ``length[r]`` entries, from ``held[start[r]]`` on; ``place`` finds each."""

    chosen: Bools
    room: Ints
    owner: Ints
    start: Ints
    length: Ints
    held: Ints
    place: Ints


def anneal(
    program: Program, duals: Floats, start: Bools, moves: float, deadline: Deadline, rng: Generator
) -> Bools:
    """Another choice that fits, after cooling for so many moves an item or until the deadline.

    An item counts for its worth less most of its cost, since the room that it leaves will be
    used. Without that, no large item would ever give way to several small ones.
    """
    matrix, rows, room = program.matrix, program.matrix.place, program.capacity.copy()
    worth = program.weights.scaled() + np.finfo(float).tiny
    costs, first = program.costs(duals), pointers(np.bincount(rows, minlength=len(room)))
    lists = first, np.zeros_like(room), np.zeros_like(rows), np.zeros_like(rows)
    choice = _Choice(np.zeros_like(start), room, row_of_entries(matrix.ptr), *lists)
    usual = float(worth[start].mean()) if start.any() else 1.0
    heats = np.log(HEAT) + rng.uniform(*HEAT_VARIES, len(HEAT))
    charges = np.array(CHARGE) * rng.uniform(*CHARGE_VARIES)
    stage = min(moves / _STAGES, _MOST_STEPS_A_STAGE / (len(rows) + 1))
    with work_ahead(moves * len(rows)):
        _take(matrix, choice, np.flatnonzero(start))
        started, seconds, done, progress = deadline.elapsed, deadline.remaining, 0.0, 0.0
        while progress < 1 and not deadline.passed:
            gain = worth - np.interp(progress, PROGRESS, charges) * costs
            heat = usual * math.exp(np.interp(progress, PROGRESS, heats))
            hopeful = np.flatnonzero(choice.chosen | (gain >= -HOPELESS * heat))
            _move(matrix, choice, hopeful, gain, heat, math.ceil(stage * len(hopeful)), rng)
            done += stage
            progress = max(done / moves, (deadline.elapsed - started) / seconds)
    order = np.argsort(-worth / (abs(costs) + worth), kind="stable")
    return choice.chosen | (program.greedy(room, 1 - choice.chosen, order) > 0)


@kernel
def _take(matrix: Sparse, choice: _Choice, items: Ints) -> None:
    for item in items:
        _set(matrix, choice, item, 1)
        _enter(matrix, choice, item)


@kernel
def _move(
    matrix: Sparse, choice: _Choice, items: Ints, gain: Floats, heat: float, moves: Count, rng: Any
) -> None:
    (ptr, rows, size), chosen, room = matrix, choice.chosen, choice.room
    thrown = np.empty(len(chosen), np.int64)
    for _ in range(moves):
        item, budget = items[int(rng.random() * len(items))], heat * rng.standard_exponential()
        if chosen[item]:
            if gain[item] < budget:
                _set(matrix, choice, item, -1)
                _leave(matrix, choice, item)
            continue
        budget, losses = budget + gain[item], 0
        for entry in range(ptr[item], ptr[item + 1]):
            row = rows[entry]
            while budget >= 0 and room[row] < size[entry]:
                victim, least, count = -1, np.inf, choice.length[row]
                k = int(rng.random() * count)
                for _ in range(min(count, SUSPECTS)):
                    k = k + 1 if k + 1 < count else 0
                    held = choice.held[choice.start[row] + k]
                    other = choice.owner[held]
                    if chosen[other] and gain[other] <= budget:
                        relief = min(size[held], size[entry] - room[row])
                        cost = (max(gain[other], 0.0) + heat) / relief * rng.random()
                        if cost < least:
                            victim, least = other, cost
                if victim < 0:
                    budget = -1.0
                else:
                    budget -= gain[victim]
                    _set(matrix, choice, victim, -1)
                    thrown[losses], losses = victim, losses + 1
            if budget < 0:
                break
        for k in range(losses):
            if budget < 0:
                _set(matrix, choice, thrown[k], 1)
            else:
                _leave(matrix, choice, thrown[k])
        if budget >= 0:
            _set(matrix, choice, item, 1)
            _enter(matrix, choice, item)


@scalar_subroutine
def _set(matrix: Sparse, choice: _Choice, item: int, change: int) -> None:
    """Take the item or drop it. The rows' lists follow only once the move is accepted."""
    choice.chosen[item] = change > 0
    for entry in range(matrix.ptr[item], matrix.ptr[item + 1]):
        choice.room[matrix.place[entry]] -= change * matrix.value[entry]


@scalar_subroutine
def _enter(matrix: Sparse, choice: _Choice, item: int) -> None:
    for entry in range(matrix.ptr[item], matrix.ptr[item + 1]):
        row = matrix.place[entry]
        place = choice.start[row] + choice.length[row]
        choice.held[place], choice.place[entry] = entry, place
        choice.length[row] += 1


@scalar_subroutine
def _leave(matrix: Sparse, choice: _Choice, item: int) -> None:
    for entry in range(matrix.ptr[item], matrix.ptr[item + 1]):
        row = matrix.place[entry]
        choice.length[row] -= 1
        last = choice.held[choice.start[row] + choice.length[row]]
        choice.held[choice.place[entry]], choice.place[last] = last, choice.place[entry]
