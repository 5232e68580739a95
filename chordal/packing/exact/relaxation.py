"""The linear relaxation: exact prices from its dual, and a solution from rounding its primal."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Floats, Ints
from chordal.core.deadline import Deadline
from chordal.core.numbers import UNBOUNDED, exact_sum
from chordal.packing.exact.highs import solve_linear
from chordal.packing.exact.program import Program
from chordal.packing.greedy import bottom_up_greedy
from chordal.packing.model import Model, Prices

BATCH_COLUMNS = 1_000
# Amounts beyond this are solved in rounds, each on a finer scale near the last round's solution.
REACH = 2.0**24
ZOOM = 2.0**12
TOLERANCE = 1e-6


class Relaxation(NamedTuple):
    """The optimum ``floor + fraction``, its rounding ``units``, and its dual."""

    units: Ints
    floor: Ints
    fraction: Floats
    prices: Prices
    row_dual: Floats


def relax(program: Program, units: Ints, deadline: Deadline) -> Relaxation:
    """Solve the relaxation, starting from feasible ``units``, which stay where time runs out."""
    step = program.step_from(units)
    scale = 2.0 ** math.ceil(math.log2(max(step.reach() / REACH, 1)))
    row_dual = np.zeros(len(step.row_upper))
    while True:
        near = step.within(REACH, scale)
        change = np.zeros(len(step.cost))
        for rows, columns in program.batches(BATCH_COLUMNS):
            if deadline.passed:
                break
            outcome = solve_linear(near.block(rows, columns), deadline)
            if outcome.change is not None:
                change[columns] = outcome.change * scale
            if outcome.row_dual is not None:
                row_dual[rows] = outcome.row_dual
        change = program.by_request(change)
        whole = np.floor(change + TOLERANCE)
        fraction = np.where(change - whole > TOLERANCE, change - whole, 0)
        floor = units + whole.astype(np.int64)
        if change.any() or not deadline.passed:
            units = _rounded(program.model, floor, fraction)
        if scale == 1 or deadline.passed:
            prices = _exact_prices(program, program.object_prices(row_dual))
            return Relaxation(units, floor, fraction, prices, row_dual)
        step, scale = program.step_from(units), max(scale / ZOOM, 1)


def filled(model: Model, units: Ints, order: Ints) -> Ints:
    """Feasible ``units`` with whatever else still fits, tried in ``order``."""
    room = model.capacity - model.loads(units)
    return units + bottom_up_greedy(
        replace(model, capacity=room, demand=model.demand - units), order
    )


def _rounded(model: Model, floor: Ints, fraction: Floats) -> Ints:
    """Floats may overload an object slightly, so even the whole parts go through the greedy."""
    order = np.lexsort((-model.family.legs.top, -model.weights.scaled(), -fraction))
    floor = np.clip(floor, 0, model.demand)
    if (model.loads(floor) > model.capacity).any():
        floor = bottom_up_greedy(replace(model, demand=floor), order)
    return filled(model, floor, order)


def _exact_prices(program: Program, prices: Floats) -> Prices:
    """The true prices are fractions, nearly always with small denominators. Any others that are
    at least 0 give a true bound as well, only a weaker one."""
    priced = np.flatnonzero(prices > 0)
    unit, values = program.cost_unit, prices[priced]
    denominator = 1
    while denominator < 2**20 and unit < 2**10:
        scaled = values * unit * denominator
        stray = scaled[np.abs(scaled - np.rint(scaled)) > 1e-7 * unit * denominator]
        if not len(stray):
            break
        denominator *= max(Fraction(stray[0] % 1).limit_denominator(4096).denominator, 2)
    distinct, kind = np.unique(values, return_inverse=True)
    exact = [round(Fraction(value) * unit * denominator) for value in distinct.tolist()]
    numerator = np.zeros(len(prices), object)
    numerator[priced] = np.array(exact, object)[kind]
    if exact_sum(numerator) < UNBOUNDED:
        numerator = numerator.astype(np.int64)
    return Prices(numerator, denominator)
