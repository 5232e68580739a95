"""Nearly optimal LP duals by a subgradient method, with no matrix and no solver."""

from __future__ import annotations

import math

import numpy as np

from chordal.core.arrays import Floats, Ints
from chordal.core.deadline import Deadline
from chordal.core.kernel import kernel, work_ahead
from chordal.core.numbers import summable
from chordal.packing.compact import CompactInstance, Prices
from chordal.packing.matrix import contested_objects, objects_used, row_differences

# The Lagrangian is smoothed: a request whose weight is within this share of its cost is served in
# part. The share falls from round to round.
SMOOTHING = np.geomspace(0.3, 0.004, 240)
# A dual's logarithm moves by a step of its own, which grows until the subgradient changes sign.
LONGEST_STEP, SHORTEST_STEP, GROWTH = 0.5, 1e-4, 1.2
# A dual that has sunk below this share of the largest would take too long to come back.
FLOOR = 1e-7
# The clock is read after about so many entries.
WORK_A_CALL = 1_000_000
Arrays = tuple[Ints | Floats, ...]


def approximate_duals(compact: CompactInstance, deadline: Deadline) -> tuple[Floats, Floats]:
    """Each object's dual in scaled weights, and each request's cost. A round is linear."""
    objects, worth = contested_objects(compact), compact.weights.scaled()
    size, demand = compact.sizes.astype(float), compact.demand.astype(float)
    duals, costs, least = np.zeros(len(compact.capacity)), np.zeros(len(size)), math.inf
    volume = size * objects_used(compact, objects)
    if len(users := np.flatnonzero(volume * worth * demand)):
        dual = np.full(len(objects), np.median(worth[users] / volume[users]))
        state = dual, np.full(len(objects), LONGEST_STEP / 2), dual.copy(), costs
        numbers = worth, size, demand, compact.capacity[objects].astype(float)
        matrix = row_differences(compact, objects)
        with work_ahead(work := len(SMOOTHING) * len(matrix[0])):
            for rounds in np.array_split(SMOOTHING, min(1 + work // WORK_A_CALL, len(SMOOTHING))):
                least = _rounds(matrix, numbers, rounds, state, least)
                if deadline.passed:
                    break
        duals[objects] = state[2]
    return duals, costs


def whole_duals(compact: CompactInstance, duals: Floats) -> Prices:
    """Nearly the same duals as whole numbers. Any that are at least 0 give a true bound."""
    bits = int(compact.sizes.max(initial=1)).bit_length() + 16
    numerator = np.array([int(dual * 2.0**200) for dual in duals.tolist()], object)
    return Prices(summable(numerator * compact.weights.scale >> 200 - bits), 1 << bits)


@kernel
def _rounds(matrix: Arrays, numbers: Arrays, rounds: Floats, state: Arrays, least: float) -> float:
    """Raise the duals of overloaded rows and lower the others. Keep those of the least bound."""
    (rows, requests, signs, above), (worth, size, demand, capacity) = matrix, numbers
    dual, step, best, costs = state
    for smoothing in rounds:
        total, load, bound = dual.copy(), np.zeros(len(dual)), (dual * capacity).sum()
        for row in range(len(dual)):
            total[row] += total[above[row]] if above[row] >= 0 else 0.0
        cost, amount = np.zeros((2, len(costs)))
        for entry in range(len(rows)):
            cost[requests[entry]] += signs[entry] * total[rows[entry]]
        for request in range(len(cost)):
            cost[request] = max(cost[request], 0.0) * size[request]
            gain = worth[request] - cost[request]
            blur = (worth[request] + cost[request]) * smoothing
            bound += demand[request] * max(gain, 0.0)
            share = (1 + gain / math.sqrt(gain * gain + blur * blur + 1e-300)) / 2
            amount[request] = size[request] * demand[request] * share
        for entry in range(len(rows)):
            load[rows[entry]] += signs[entry] * amount[requests[entry]]
        if bound < least:
            least, best[:], costs[:] = bound, dual, cost
        floor = FLOOR * smoothing * dual.max()
        for row in range(len(dual) - 1, -1, -1):
            if above[row] >= 0:
                load[above[row]] += load[row]
            way = 1.0 if load[row] > capacity[row] else -1.0
            length = abs(step[row]) * (GROWTH if way * step[row] > 0 else 0.5)
            step[row] = way * min(max(length, SHORTEST_STEP), LONGEST_STEP)
            dual[row] = max(dual[row] * math.exp(step[row]), way * floor)
    return least
