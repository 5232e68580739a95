"""Two passes that keep within 1 + (b - 1)/a of the heaviest solution, and the prices that prove it.

On the way up, a request that is worth more than the prices in its subtree goes on a stack and
raises the price of its top. On the way down, each gets as many units as still fit.
docs/heterogeneity.md has the proof.
"""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from chordal.core.arrays import Ints, group_by
from chordal.core.kernel import kernel, scalar_subroutine
from chordal.core.numbers import UNBOUNDED, exact_sum, wide
from chordal.core.subtrees import Legs
from chordal.packing.compact import CompactInstance, Prices
from chordal.packing.greedy import bottom_up_greedy
from chordal.packing.guarantee import capacity_range, heterogeneity_factor

# Prices are rounded up to a grid, which is this many bits finer than the capacities need.
SPARE_BITS = 16
FLOAT_BITS = 52
# The columns of a shortcut: where it leads, and the sum of the prices and the least capacity from
# its own object up to just below there.
UP, SUM, LEAST = range(3)


def local_ratio(compact: CompactInstance) -> tuple[Ints, Prices, int]:
    """A solution, prices, and their bound, in O(n + m log m + legs * log^2 n) whatever the demands.

    The bound is within ``heterogeneity_factor`` of the solution, where there is one.
    """
    density = compact.weights.scaled() / np.maximum(compact.sizes, 1)
    grid = _machine_grid(compact, float(density.max(initial=0)))
    worth = np.ceil(density * float(grid)).astype(np.int64)
    units, prices = _passes(compact, worth, grid / compact.weights.scale)
    bound, factor = compact.bound(prices), heterogeneity_factor(compact)
    if factor is None or bound <= factor * compact.value(units):
        return units, prices, bound
    # Rounding has spoilt a tight case. On this grid all of it together costs less than 1/a, which
    # the bound loses again when it is rounded down to a whole number.
    fine = math.prod(capacity_range(compact) or ()) * exact_sum(compact.demand) + 1
    units, prices = _passes(compact, compact.weights.units.astype(object) * fine, Fraction(fine))
    return units, prices, compact.bound(prices)


def _machine_grid(compact: CompactInstance, heaviest: float) -> Fraction:
    """A power of two by which weights still fit a float, and the sum of all prices 64 bits."""
    widest = int(compact.capacity[compact.capacity < UNBOUNDED].max(initial=1))
    bits = math.frexp(heaviest)[1]
    room = min(FLOAT_BITS, UNBOUNDED.bit_length() - 2 - len(compact.capacity).bit_length())
    return Fraction(2) ** min(room - bits, widest.bit_length() + SPARE_BITS - min(bits, 0))


def _passes(compact: CompactInstance, worth: Ints, grid: Fraction) -> tuple[Ints, Prices]:
    """``worth`` is for a unit of load, and counts ``grid`` to a weight unit."""
    tree, legs, load = compact.family.tree, compact.family.legs, compact.demand
    if compact.size is not None:
        load = np.minimum(load * compact.size.astype(float), UNBOUNDED).astype(np.int64)
    # Any order within a top will do. The light come first, so that the heavy are popped first.
    order = np.argsort(worth)
    order = order[group_by(len(tree) - 1 - legs.top[order], len(tree))[1]]
    # Both directions of a duplex link get the price that it would have with their sum.
    capacity, *ways = compact.capacity.reshape(-1, 2 * len(tree)).copy()
    if ways:
        capacity[::2] = (ways[0] + np.minimum(ways[1], UNBOUNDED - ways[0]))[::2]
    worth = worth[order]
    price, left = _push(tree.parent, capacity, legs.select(order), worth, load[order])
    stack = order[left > 0][::-1]
    units = bottom_up_greedy(compact, stack)

    # What was not pushed fills the gaps, the nearest miss first. That can only add to the value.
    served = stack[units[stack] > 0]
    full = compact.select(served).loads(units[served]) == compact.capacity
    is_open = (compact.totals(full.astype(np.int64)) == 0) | (load == 0)
    spare = np.flatnonzero(is_open[order] & (left <= 0))
    spare = spare[np.argsort((-left[spare] / (worth[spare] + 1)).astype(float))]
    units = bottom_up_greedy(compact, np.concatenate((served, order[spare])))

    price = np.resize(price, len(compact.capacity)) * (compact.capacity < UNBOUNDED)
    free = int(compact.weights.units.max(initial=0)) * grid.numerator
    price = wide(price, max(free, max(exact_sum(price), 1) * grid.denominator)) * grid.denominator
    price[compact.capacity == 0] = free
    return units, Prices(price, grid.numerator)


@kernel
def _push(parent: Ints, capacity: Ints, legs: Legs, worth: Ints, load: Ints) -> tuple[Ints, Ints]:
    """The prices, and what was left of each request's worth at its turn. They come bottom up.

    A request raises the price by min(d, a)/a of what is left, where a is the least capacity on its
    own subtree. An unbounded top can bear no price, so the first bounded objects below it do.
    """
    price, left = np.zeros(len(capacity), worth.dtype), worth.copy()
    shortcut = np.zeros((len(capacity), 3), worth.dtype)
    shortcut[0, UP] = -1
    for item in range(1, len(capacity)):
        above = item - 1 if item % 2 else 2 * parent[item // 2] + 1
        shortcut[item, UP] = above if capacity[above] < UNBOUNDED else shortcut[above, UP]
        shortcut[item, LEAST] = int(capacity[item])
    bearers = np.empty(len(parent), np.int64)
    for request in range(len(worth)):
        top = 2 * legs.top[request] + 1
        cost, least, count = price[top], shortcut[top, LEAST], int(capacity[top] < UNBOUNDED)
        bearers[0] = top
        for leg in range(legs.ptr[request], legs.ptr[request + 1]):
            highest, on_way, narrowest = _climb(shortcut, 2 * legs.leaf[leg] + 1, top)
            shared, paid, _ = _climb(shortcut, 2 * legs.join[leg] + 1, top)
            cost, least = cost + on_way - paid, min(least, narrowest)
            if highest != shared and capacity[highest] < UNBOUNDED:
                bearers[count] = highest
                count += 1
        left[request] = worth[request] - cost if least > 0 else -worth[request]
        if left[request] > 0:
            rounded_up = -(-left[request] // least) * min(int(load[request]), least)
            for item in bearers[:count]:
                price[item] += min(left[request], rounded_up)
                shortcut[item, SUM] = price[item]
    return price, left


@scalar_subroutine
def _climb(shortcut: Ints, item: int, top: int) -> tuple[int, int, int]:
    """The last bounded object from ``item`` up to ``top``, and the way's price and least capacity.

    Only such last objects ever rise in price, so the way below them is halved, as in union-find.
    """
    cost, least = 0, UNBOUNDED
    while shortcut[item, UP] >= top:
        above = shortcut[item, UP]
        if shortcut[above, UP] >= top:
            shortcut[item, UP] = shortcut[above, UP]
            shortcut[item, SUM] += shortcut[above, SUM]
            shortcut[item, LEAST] = min(shortcut[item, LEAST], shortcut[above, LEAST])
        cost, least = cost + shortcut[item, SUM], min(least, shortcut[item, LEAST])
        item = shortcut[item, UP]
    return item, cost + shortcut[item, SUM], min(least, shortcut[item, LEAST])
