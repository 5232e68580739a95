"""Chvátal-Gomory rounding of a sum of rows, with the columns at their upper bound complemented.

The sum is divided by ``d``, and each coefficient is rounded down, or up at the cost of the column's
demand. On one row these cuts include the lifted cover inequalities.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Floats, Ints
from chordal.core.kernel import kernel, subroutine
from chordal.packing.sparse import Sparse

# A cut with a larger coefficient, or a smaller violation, would only trouble the simplex method.
MAX_COEFFICIENT, LEAST_VIOLATION = 2_000, 0.01
# A single row is multiplied by up to MAX_FACTOR, and so many of its columns suggest denominators.
MAX_FACTOR, MAX_SUGGESTING = 6, 24
# Products with MAX_FACTOR and sums of numbers below this fit in 64 bits.
_LARGEST = 2**58
_PRIME = 2**31 - 1


class Point(NamedTuple):
    """By row, the right side and the slack. By column, the demand, and how far the point is from 0
    and from that."""

    right: Ints
    slack: Floats
    demand: Ints
    x: Floats
    spare: Floats


@kernel
def judged(tried: Sparse, over: Ints, rows: Sparse, point: Point) -> tuple[Ints, ...]:
    """A candidate is a line of multipliers ``over`` a denominator, or over 0 for the best one.

    Returns its depth, which is 0 if it cuts nothing off, its best factor and denominator, and a
    hash of its left side. ``rows`` need only have the columns that are not 0.
    """
    depth = np.zeros(len(over))
    factor, denominator, mark = np.ones((3, len(depth)), np.int64)
    total, columns, gap = np.zeros((3, len(point.x)), np.int64)
    for i in range(len(depth)):
        own, right, slack = _summed(tried, i, over[i], rows, point, total, columns)
        given, left, fractional = over[i], right, 0
        for place in range(0 if given else len(own)):
            left -= total[own[place]] * int(point.x[own[place]])
            if point.x[own[place]] % 1:  # these make the better suggestions, so they come first
                own[place], own[fractional] = own[fractional], own[place]
                fractional += 1
        for choice in range(-2, 2 * min(len(own), MAX_SUGGESTING) if fractional else -1):
            # A coefficient, or the least one that does not fit beside some of the columns.
            d = total[own[choice // 2]] if choice >= 0 else left + 1
            if choice == -2:
                d = given or right + 1
            elif choice > 0 and choice % 2:
                d = left + 1 - d if choice < 2 * fractional else left + 1 + d
            for k in range(1, (MAX_FACTOR if fractional else 1) + 1):
                if d < 2 or k * slack >= d:
                    break
                found, _, left_side = _rounded(own, total, k, d, right, slack, point, gap)
                if found > depth[i] + 1e-9:
                    depth[i], factor[i], denominator[i], mark[i] = found, k, d, left_side
        total[own] = 0
    return depth, factor, denominator, mark


@kernel
def derived(tried: Sparse, over: Ints, rows: Sparse, point: Point) -> tuple[Sparse, Ints]:
    """The cuts' left sides, and for each entry what rounding up has added to the sum. The side of
    one that is not violated after all is empty."""
    ptr = np.zeros(len(tried.ptr), np.int64)
    column, coefficient, added = np.empty((3, np.diff(rows.ptr)[tried.place].sum()), np.int64)
    total, columns, gap = np.zeros((3, len(point.x)), np.int64)
    for i, d in enumerate(over):
        own, right, slack = _summed(tried, i, d, rows, point, total, columns)
        depth, remainder, _ = _rounded(own, total, 1, d, right, slack, point, gap)
        filled, room = ptr[i], d - 1 - remainder
        for j in own[: len(own) if depth else 0]:
            # Lifting: a column at 0 goes up too, where that leaves the right side as it is.
            if gap[j] < 0 and point.x[j] == 0 and point.demand[j] <= room // -gap[j]:
                gap[j], room = -gap[j], room + gap[j] * point.demand[j]
            column[filled], added[filled] = j, max(gap[j], 0)
            coefficient[filled] = (total[j] + added[filled]) // d
            filled += 1 if coefficient[filled] else 0
        ptr[i + 1], total[own] = filled, 0
    return Sparse(ptr, column[: ptr[-1]], coefficient[: ptr[-1]]), added[: ptr[-1]]


@subroutine
def _summed(
    tried: Sparse, i: int, d: int, rows: Sparse, point: Point, total: Ints, columns: Ints
) -> tuple[Ints, int, float]:
    """Add a candidate's rows into ``total``. Returns its columns, its right side modulo the
    denominator, and its slack, which is infinite if the sums do not fit."""
    count, right, slack, modulus = 0, 0, 0.0, d or _LARGEST
    for term in range(tried.ptr[i], tried.ptr[i + 1]):
        row, times = tried.place[term], tried.value[term]
        right = (right + times * (point.right[row] % modulus)) % modulus
        slack += times * point.slack[row]
        for entry in range(rows.ptr[row], rows.ptr[row + 1]):
            column = rows.place[entry]
            if total[column] + float(times) * rows.value[entry] >= _LARGEST:
                return columns[:count], 0, np.inf
            if total[column] == 0:
                columns[count], count = column, count + 1
            total[column] += times * rows.value[entry]
    return columns[:count], right, slack


@subroutine
def _rounded(
    own: Ints, total: Ints, k: int, d: int, right: int, slack: float, point: Point, gap: Ints
) -> tuple[float, int, int]:
    """Set ``gap`` to what rounding up adds, negated for a column that goes down. Returns the cut's
    depth, the remainder of its right side, and a hash of its left.

    Counted in ``1 / d``, the cut is violated by that remainder less all that rounding loses.
    """
    loss, remainder = k * slack, k * right % d
    for j in own:
        below, demand = k * total[j] % d, point.demand[j] % d
        gap[j] = below - d if below and demand < _LARGEST // d else 0
        if gap[j] and -gap[j] * point.spare[j] < below * point.x[j]:
            gap[j], remainder = -gap[j], (remainder - gap[j] * demand) % d
        loss += gap[j] * point.spare[j] if gap[j] > 0 else below * point.x[j]
        if loss >= d - 1:
            return 0.0, 0, 0
    violation, length, mark = (remainder - loss) / d, 0.0, 0
    for j in own:
        coefficient = (k * total[j] + max(gap[j], 0)) // d
        if coefficient > MAX_COEFFICIENT or violation < LEAST_VIOLATION:
            return 0.0, 0, 0
        length += coefficient**2
        mark += coefficient * (((j + 1) * 48271 % _PRIME) ** 2 % _PRIME)
    return violation / length**0.5 if length else 0.0, remainder, mark
