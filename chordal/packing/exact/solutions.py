"""Whole solutions near the relaxation's optimum: by rounding, and by HiGHS's branch and bound."""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from chordal.core.arrays import Floats, Ints
from chordal.core.deadline import Deadline
from chordal.core.numbers import exact_sum
from chordal.packing.exact.highs import Ranges, Solver
from chordal.packing.exact.packing import Packing
from chordal.packing.exact.system import System

# HiGHS moves no request further than this from the solution in hand.
WINDOW = 2**16


def rounded(packing: Packing, floor: Ints, fraction: Floats | float = 0.0) -> Ints:
    """A solution that nothing can be added to: ``floor`` as far as it fits, then the fractions."""
    priority = fraction + 1e-6 * packing.promise
    room = packing.capacity - packing.loads(floor)
    if (room < 0).any():
        floor = packing.greedy(packing.capacity, floor, np.argsort(-packing.promise, kind="stable"))
        room = packing.capacity - packing.loads(floor)
    blocked = packing.costs((room == 0).astype(np.int64)) != 0
    waiting = np.flatnonzero((floor < packing.demand) & ~blocked)
    order = waiting[np.argsort(-priority[waiting], kind="stable")]
    return np.asarray(floor + packing.greedy(room, packing.demand - floor, order))


def searched(
    system: System, units: Ints, free: Ints, enough: int, nodes: int | None, deadline: Deadline
) -> tuple[Ints, int | None]:
    """Let HiGHS change the ``free`` requests, until it gains ``enough`` weight units.

    Returns a solution, and a bound on the gain of any such change if HiGHS can be believed.
    """
    if not len(free):
        return units, 0
    whole = system.packing
    packing, rows = whole.select(free)
    room, unit = system.room(units).astype(float), packing.weights.scale
    moves = (np.clip(ends - units[free], -WINDOW, WINDOW) for ends in (0, packing.demand))
    solver = Solver()
    solver.load(
        packing.columns(),
        packing.weights.scaled(),
        Ranges(*(move.astype(float) for move in moves)),
        Ranges(np.full(len(rows), -np.inf), room[rows] / packing.size_unit),
        whole=True,
    )
    if system.left is not None:
        room = room[system.objects :]
        solver.add_rows(system.left[:, free], Ranges(np.full(len(room), -np.inf), room))
    target = min(2 * enough - 1, unit << 100) / (2 * unit)
    change, gain = solver.solve_whole(deadline, target, 1 / (2 * unit), nodes)
    if change is not None:
        units = units.copy()
        units[free] = np.clip(units[free] + change.astype(np.int64), 0, packing.demand)
        units = rounded(whole, units)
    believed = math.isfinite(gain) and is_within_tolerances(packing, system.right[system.objects :])
    return units, math.floor(gain + 0.25) if believed else None


def is_within_tolerances(packing: Packing, step_sides: Ints) -> bool:
    """Whether all that HiGHS may overlook is worth less than a quarter of a weight unit.

    It accepts a price that is wrong by 1e-7, which costs that much for each unit that a request or
    a row's load can move. It takes a value within 1e-6 of whole for whole, which can hide that
    share of a unit's weight, and of its load. Floats add up the worth with an error of 1e-12.
    """
    loads = np.minimum(packing.loads(packing.demand), packing.capacity)
    movement = sum(map(exact_sum, (packing.demand, loads, step_sides)))
    heaviest = int(packing.weights.units.max(initial=0))
    overlooked = (
        Fraction(movement, 10**7)
        + Fraction(heaviest + packing.widest, 10**6)
        + Fraction(packing.value(packing.demand), 10**12)
    )
    return overlooked < Fraction(1, 4) and int(packing.demand.max(initial=0)) <= WINDOW
