"""Local search: put an item in, throw out what is in its way, and accept a loss now and then."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Bools, Floats, Ints, pointers, row_of_entries
from chordal.core.deadline import Deadline
from chordal.core.kernel import Count, kernel, subroutine, work_ahead
from chordal.packing.whole.knapsacks import Knapsacks

# At these points of a run: the usual loss that is accepted, as a share of an item's usual worth,
# and the share of its price that an item is charged.
PROGRESS = (0.0, 0.8, 1.0)
HEAT = (0.13, 0.017, 0.006)
CHARGE = (0.83, 0.65, 0.1)
# A move looks at this many of the items in a full row. Looking at all would repeat the same moves.
SUSPECTS = 3
# An item that would lose this many times the heat is not tried.
HOPELESS = 3
_STAGES = 50
_MOST_STEPS_A_STAGE = 3_000_000
# Park and Miller's generator, whose products fit in 64 bits.
_MODULUS, _MULTIPLIER = 2**31 - 1, 48271


class _Packing(NamedTuple):
    """Row ``r`` holds ``length[r]`` entries, from ``held[start[r]]`` on; ``place`` finds each."""

    chosen: Bools
    room: Ints
    owner: Ints
    start: Ints
    length: Ints
    held: Ints
    place: Ints


def anneal(
    knapsacks: Knapsacks, chosen: Bools, moves: int, deadline: Deadline, rng: np.random.Generator
) -> Bools:
    """Another choice that fits, after cooling for that many moves or until the deadline.

    An item counts for its worth less most of its price, since the room that it leaves will be
    used. Without that, no large item would ever give way to several small ones.
    """
    rows, costs = knapsacks.rows, knapsacks.costs()
    packing = _Packing(
        np.zeros_like(chosen),
        knapsacks.room.copy(),
        row_of_entries(knapsacks.ptr),
        pointers(np.bincount(rows, minlength=len(knapsacks.room))),
        np.zeros_like(knapsacks.room),
        np.zeros_like(rows),
        np.zeros_like(rows),
    )
    usual = float(knapsacks.worth[chosen].mean()) if chosen.any() else 1.0
    # Runs that differ a little find different things.
    heats = np.log(HEAT) + rng.uniform(-0.4, 0.4, len(HEAT))
    charges = np.array(CHARGE) * rng.uniform(0.88, 1.1)
    stage = min(moves // _STAGES, _MOST_STEPS_A_STAGE * len(chosen) // (len(rows) + 1)) + 1
    with work_ahead(10 * moves):
        _fill(knapsacks, packing, np.flatnonzero(chosen))
        started, seconds, done, progress = deadline.elapsed, deadline.remaining + 1e-9, 0, 0.0
        while progress < 1 and not deadline.passed:
            gain = knapsacks.worth - np.interp(progress, PROGRESS, charges) * costs
            now = usual * math.exp(np.interp(progress, PROGRESS, heats))
            hopeful = np.flatnonzero(packing.chosen | (gain >= -HOPELESS * now))
            tries = stage * len(hopeful) // len(gain)
            _move(knapsacks, packing, hopeful, gain, now, tries, int(rng.integers(1, _MODULUS)))
            done += stage
            progress = max(done / moves, (deadline.elapsed - started) / seconds)
        _fill(knapsacks, packing, np.argsort(costs / (knapsacks.worth + 1e-9), kind="stable"))
    return packing.chosen


@kernel
def _fill(knapsacks: Knapsacks, packing: _Packing, items: Ints) -> None:
    for item in items:
        fits = not packing.chosen[item]
        for entry in range(knapsacks.ptr[item], knapsacks.ptr[item + 1]):
            fits = fits and packing.room[knapsacks.rows[entry]] >= knapsacks.size[item]
        if fits:
            _set(knapsacks, packing, item, 1)
            _enter(knapsacks, packing, item)


@kernel
def _move(
    knapsacks: Knapsacks,
    packing: _Packing,
    items: Ints,
    gain: Floats,
    heat: float,
    moves: Count,
    seed: int,
) -> None:
    ptr, rows, size = knapsacks.ptr, knapsacks.rows, knapsacks.size
    chosen, room = packing.chosen, packing.room
    thrown = np.empty(len(size), np.int64)
    for _ in range(moves):
        seed = seed * _MULTIPLIER % _MODULUS
        item = items[seed * len(items) >> 31]
        seed = seed * _MULTIPLIER % _MODULUS
        budget = -heat * math.log(seed / _MODULUS)
        if chosen[item]:
            if gain[item] < budget:
                _set(knapsacks, packing, item, -1)
                _leave(knapsacks, packing, item)
            continue
        budget, losses = budget + gain[item], 0
        for entry in range(ptr[item], ptr[item + 1]):
            row = rows[entry]
            while budget >= 0 and room[row] < size[item]:
                victim, least, count = -1, np.inf, packing.length[row]
                seed = seed * _MULTIPLIER % _MODULUS
                k = seed * count >> 31
                for _ in range(min(count, SUSPECTS)):
                    k = k + 1 if k + 1 < count else 0
                    other = packing.owner[packing.held[packing.start[row] + k]]
                    if chosen[other] and gain[other] <= budget:
                        seed = seed * _MULTIPLIER % _MODULUS
                        relief = min(size[other], size[item] - room[row])
                        cost = (max(gain[other], 0.0) + heat) / relief * seed
                        if cost < least:
                            victim, least = other, cost
                if victim < 0:
                    budget = -1.0
                else:
                    budget -= gain[victim]
                    _set(knapsacks, packing, victim, -1)
                    thrown[losses], losses = victim, losses + 1
            if budget < 0:
                break
        for k in range(losses):
            if budget < 0:
                _set(knapsacks, packing, thrown[k], 1)
            else:
                _leave(knapsacks, packing, thrown[k])
        if budget >= 0:
            _set(knapsacks, packing, item, 1)
            _enter(knapsacks, packing, item)


@subroutine
def _set(knapsacks: Knapsacks, packing: _Packing, item: int, change: int) -> None:
    """Take the item or drop it. The rows' lists follow only once the move is accepted."""
    packing.chosen[item] = change > 0
    for entry in range(knapsacks.ptr[item], knapsacks.ptr[item + 1]):
        packing.room[knapsacks.rows[entry]] -= change * knapsacks.size[item]


@subroutine
def _enter(knapsacks: Knapsacks, packing: _Packing, item: int) -> None:
    for entry in range(knapsacks.ptr[item], knapsacks.ptr[item + 1]):
        row = knapsacks.rows[entry]
        place = packing.start[row] + packing.length[row]
        packing.held[place], packing.place[entry] = entry, place
        packing.length[row] += 1


@subroutine
def _leave(knapsacks: Knapsacks, packing: _Packing, item: int) -> None:
    for entry in range(knapsacks.ptr[item], knapsacks.ptr[item + 1]):
        row = knapsacks.rows[entry]
        packing.length[row] -= 1
        last = packing.held[packing.start[row] + packing.length[row]]
        packing.held[packing.place[entry]], packing.place[last] = last, packing.place[entry]
