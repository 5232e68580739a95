"""Finding Chvátal-Gomory cuts that the relaxation's optimum violates.

Floats only suggest the multipliers. A cut is then derived in integers, so it holds whatever they
were: an error costs strength, never truth.
"""

from __future__ import annotations

import numpy as np

from chordal.checking.proof import Step
from chordal.core.arrays import Floats, Ints, pointers, row_of_entries, split_rows
from chordal.core.kernel import work_ahead
from chordal.core.numbers import UNBOUNDED
from chordal.packing.program.program import MODERATE_BITS
from chordal.packing.program.relaxation import Optimum, Relaxation
from chordal.packing.program.rounding import LEAST_VIOLATION, Point, derived, judged
from chordal.packing.program.system import Cuts, System
from chordal.packing.sparse import Sparse, products, sums

# Multipliers from the tableau are rounded to this denominator, which keeps the usual ones exact.
DENOMINATOR = 720_720 * 12
# A round tries this many rows of the tableau, and if there are more, this many sums of them.
TRIES, SUMS = 20, 4
# Fractions that differ by less than this take turns from round to round.
SHUFFLE = 0.2
# A round takes no more cuts once those taken read this many coefficients.
WORK_A_ROUND = 4_000_000
# With coefficients above 1, single rows are tried if they have no more entries than this in all,
# and rows of the tableau are tried often, but only if they are this short.
MAX_ENTRIES, SIZED_TRIES, SIZED_LENGTH = 20_000_000, 1_000, 30


def violated_cuts(relaxation: Relaxation, optimum: Optimum, thorough: bool) -> list[Cuts]:
    """The deepest cuts among those tried. The solver must still be at ``optimum``, at the root.

    With coefficients above 1, single rows go a long way, so the tableau waits until ``thorough``.
    """
    system, program, found = relaxation.system, relaxation.system.program, []
    if program.widest > 1:
        full = np.flatnonzero(optimum.slack < program.widest)
        entries = int(program.matrix.ptr[-1]) * len(full) // len(system.right)
        full = full[:: 1 + entries // MAX_ENTRIES]
        singles = Sparse(np.arange(len(full) + 1), full, np.ones_like(full))
        found += _deepest(system, optimum, singles, np.zeros_like(full))
    if (thorough or not found) and not program.widest >> MODERATE_BITS:
        found += _deepest(system, optimum, *_from_tableau(relaxation, optimum))
    return found


def _from_tableau(relaxation: Relaxation, optimum: Optimum) -> tuple[Sparse, Ints]:
    """Gomory's cuts: the fractional parts of a row of the basis inverse cut off a basic
    value that is not whole. Its best multiples leave that value just short of whole."""
    system, basic = relaxation.system, relaxation.solver.basic()
    fraction = np.append(optimum.fraction[relaxation.shown], optimum.slack % 1)[basic]
    sized, distance = system.program.widest > 1, np.minimum(fraction, 1 - fraction)
    places = np.flatnonzero(distance > 2 * LEAST_VIOLATION)
    chance = np.random.default_rng(len(system.cuts))
    places = places[np.argsort(SHUFFLE * chance.random(len(places)) - distance[places])]
    tries, found = SIZED_TRIES if sized else TRIES, []
    for place in places[:tries].tolist():
        multipliers = relaxation.solver.tableau_multipliers([place])
        rows = np.flatnonzero(multipliers != 0)
        sign = 1 if fraction[place] < 0.5 else -1
        factors = {-sign, sign * int((1 - LEAST_VIOLATION) / distance[place])}
        if sized:
            factors = factors | {sign, 2, -2} if len(rows) <= SIZED_LENGTH else set()
        found += [_fractional(rows, multipliers[rows] * factor) for factor in factors]
    if len(places) > tries and not sized:
        for _ in range(SUMS):
            together = places[chance.random(len(places)) < 0.5]
            multipliers = relaxation.solver.tableau_multipliers(together.tolist())
            rows = np.flatnonzero(multipliers != 0)
            found += _pieces(system, optimum, *_fractional(rows, multipliers[rows]))
    found = [terms for terms in found if len(terms[0])]
    ptr, empty = pointers([len(rows) for rows, _ in found]), np.zeros(0, np.int64)
    rows, flat = map(np.concatenate, zip((empty, empty), *found, strict=True))
    common = np.gcd(np.gcd.reduceat(flat, ptr[:-1]), DENOMINATOR)
    return Sparse(ptr, rows, flat // common[row_of_entries(ptr)]), DENOMINATOR // common


def _fractional(rows: Ints, multipliers: Floats) -> tuple[Ints, Ints]:
    numerators = np.rint(multipliers % 1 * DENOMINATOR).astype(np.int64) % DENOMINATOR
    return rows[numerators > 0], numerators[numerators > 0]


def _pieces(
    system: System, optimum: Optimum, rows: Ints, numerators: Ints
) -> list[tuple[Ints, Ints]]:
    """A sum of many rows of the tableau falls into cuts that share no column between its bounds.
    That finds the cuts for many odd cycles at the cost of one."""
    inside = (optimum.fraction > 0) | (optimum.floor > 0) & (optimum.floor < optimum.box.upper)
    ptr, order = system.rows(rows).on(np.flatnonzero(inside), len(inside)).parts(len(inside))
    return [(rows[own], numerators[own]) for own in np.split(order, ptr[1:-1])]


def _deepest(system: System, optimum: Optimum, tried: Sparse, denominators: Ints) -> list[Cuts]:
    """Judge lines of multipliers by the columns that are not 0, and derive the best for all."""
    used, position = np.unique(tried.place, return_inverse=True)
    tried, rows, demand = tried._replace(place=position), system.rows(used), optimum.box.upper
    x, spare = optimum.floor + optimum.fraction, demand - optimum.floor - optimum.fraction
    point = Point(system.right[used], optimum.slack[used], demand, x, spare)
    served, work = x[rows.place] > 0, sums(tried.ptr, np.diff(rows.ptr)[position])
    with work_ahead(10 * work.sum()):
        few = Sparse(pointers(served)[rows.ptr], rows.place[served], rows.value[served])
        depth, factor, denominators, mark = judged(tried, denominators, few, point)
        # Of the cuts with one left side, the deepest is the strongest.
        chosen = np.argsort(-depth, kind="stable")[: np.count_nonzero(depth)]
        chosen = chosen[np.sort(np.unique(mark[chosen], return_index=True)[1])]
        chosen = chosen[np.cumsum(work[chosen]) - work[chosen] < WORK_A_ROUND]
        best, denominators = tried.select(chosen), denominators[chosen]
        best.value[:] *= np.repeat(factor[chosen], np.diff(best.ptr))
        left, added = derived(best, denominators, rows, point)
    right = sums(best.ptr, products(best.value, point.right[best.place]))
    right = (right + sums(left.ptr, products(added, demand[left.place]))) // denominators
    kept = np.flatnonzero((np.diff(left.ptr) > 0) & (right < UNBOUNDED))
    named = split_rows(best.ptr, system.number[used[best.place]].tolist())
    times = split_rows(best.ptr, best.value.tolist())
    up = split_rows(pointers(added > 0)[left.ptr], left.place[added > 0].tolist())
    steps = list(map(Step, named, times, denominators.tolist(), up))
    cuts = [steps[i] for i in kept], left.select(kept), right[kept].astype(np.int64)
    return [Cuts(*cuts, int(work[chosen].sum()))] if len(kept) else []
