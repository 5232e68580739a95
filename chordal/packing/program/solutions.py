"""Whole solutions near the relaxation's optimum: by rounding, by annealing, and by HiGHS."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from chordal.core.arrays import Floats, Ints
from chordal.core.deadline import Deadline
from chordal.core.numbers import exact_sum
from chordal.packing.program.annealing import anneal
from chordal.packing.program.highs import Solver
from chordal.packing.program.program import Program
from chordal.packing.program.system import Box, System

# HiGHS moves no request further than this from the solution in hand.
WINDOW = 2**16
# Annealing tries so many moves for each item.
MOVES = 300


def rounded(program: Program, floor: Ints, fraction: Floats | float = 0.0) -> Ints:
    """A solution that nothing can be added to: ``floor`` as far as it fits, then the fractions."""
    priority = fraction + 1e-6 * program.density
    room = program.capacity - program.loads(floor)
    if (room < 0).any():
        floor = program.greedy(program.capacity, floor, np.argsort(-program.density, kind="stable"))
        room = program.capacity - program.loads(floor)
    blocked = program.costs((room == 0).astype(np.int64)) != 0
    waiting = np.flatnonzero((floor < program.demand) & ~blocked)
    order = waiting[np.argsort(-priority[waiting], kind="stable")]
    return np.asarray(floor + program.greedy(room, program.demand - floor, order))


def annealed(system: System, units: Ints, free: Ints, duals: Ints, deadline: Deadline) -> Ints:
    """Anneal the last unit served of each ``free`` request, and the first that is not served."""
    program, fixed, served = system.program, units.copy(), free[units[free] > 0]
    items = np.append(served, free[units[free] < program.demand[free]])
    fixed[served] -= 1
    room = program.capacity - program.loads(fixed).astype(np.int64)
    part, rows = replace(program, capacity=room).select(items)
    unit = system.denominator * part.weights.scale
    scaled = (duals[rows].astype(object).clip(max=unit << 60) / unit).astype(float)
    start, rng = np.arange(len(items)) < len(served), np.random.default_rng(0)
    np.add.at(fixed, items[anneal(part, scaled, start, MOVES, deadline, rng)], 1)
    return rounded(program, fixed)


def searched(
    system: System, units: Ints, free: Ints, enough: int, deadline: Deadline
) -> tuple[Ints, int | None]:
    """Let HiGHS change the ``free`` requests, until it gains ``enough`` weight units.

    Returns a solution, and a bound on the gain of any such change if HiGHS can be believed.
    """
    if not len(free):
        return units, 0
    whole = system.program
    program, rows = whole.select(free)
    room, unit = system.room(units).astype(float), program.weights.scale
    room = np.append(room[rows] / program.row_scale, room[system.objects :])
    moves = (np.clip(ends - units[free], -WINDOW, WINDOW) for ends in (0, program.demand))
    matrix, above = program.for_solver()
    solver = Solver(len(rows), above)
    solver.add_columns(matrix)
    solver.add_rows(system.left.on(free, len(units)))
    solver.pose(program.weights.scaled(), Box(*moves), Box(np.full(len(room), -np.inf), room))
    target = min(2 * enough - 1, unit << 100) / (2 * unit)
    change, gain = solver.solve_whole(deadline, target, 1 / (2 * unit))
    if change is not None:
        units = units.copy()
        units[free] = np.clip(units[free] + change.astype(np.int64), 0, program.demand)
        units = rounded(whole, units)
    believed = math.isfinite(gain) and is_within_tolerances(program, system.right[system.objects :])
    return units, math.floor(gain + 0.25) if believed else None


def is_within_tolerances(program: Program, cut_sides: Ints) -> bool:
    """Whether all that HiGHS may overlook is worth less than a quarter of a weight unit.

    It accepts a dual that is wrong by 1e-7, which costs that much for each unit that a request or
    a row's load can move. It takes a value within 1e-6 of whole for whole, which can hide that
    share of a unit's weight, and of its load. Floats add up the worth with an error of 1e-12.
    """
    loads = np.minimum(program.loads(program.demand), program.capacity)
    movement = sum(map(exact_sum, (program.demand, loads, cut_sides)))
    heaviest = int(program.weights.units.max(initial=0))
    overlooked = (
        Fraction(movement, 10**7)
        + Fraction(heaviest + program.widest, 10**6)
        + Fraction(program.value(program.demand), 10**12)
    )
    return overlooked < Fraction(1, 4) and int(program.demand.max(initial=0)) <= WINDOW
