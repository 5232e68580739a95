"""The linear relaxation. Floats suggest a point and duals; the bound is computed in integers.

Floats resolve about 40 bits. Larger amounts and finer weights are reached in rounds, each of which
solves for the correction to the last one's point, or duals, on a finer scale.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Floats, Ints
from chordal.core.deadline import Deadline
from chordal.core.numbers import UNBOUNDED, exact_dot, summable
from chordal.packing.program.highs import Solver, Vertex
from chordal.packing.program.system import Box, Cuts, System

# HiGHS sees no cost or amount much past REACH, and errs by less than BLUR.
REACH = 2**24
BLUR = 2**-20
# A round refines amounts by this many bits, and duals by twice as many.
ZOOM = 12
# HiGHS is shown all requests unless they are this many times more than seem to matter.
CROWDED = 3
# It is first shown this many more than twice those that a good solution serves.
SPARE_COLUMNS = 100
# A cut with less slack than this is still in use. Duals are exact enough when they overstate the
# bound by less than one such part of a weight unit.
TIGHT, SHARP = 0.01, 64


class Optimum(NamedTuple):
    """The point ``floor + fraction`` in the box and each live row's slack there; then duals, the
    columns' reduced costs, and the bound they prove. Those are over the system's denominator,
    and ``unit`` is how much of that HiGHS saw as 1."""

    box: Box
    floor: Ints
    fraction: Floats
    slack: Floats
    duals: Ints
    gains: Ints
    excess: int
    unit: int


class Relaxation:
    """Keeps a system and HiGHS's copy of it alike, so that each solve starts from the last.

    Sifting: where few requests can be served, HiGHS is ``shown`` only those with a gain.
    """

    def __init__(self, system: System, units: Ints) -> None:
        """``units`` is a good solution, which suggests how many requests will matter."""
        self.system, program = system, system.program
        (self._matrix, above), self._most = program.for_solver(), int(program.demand.max(initial=0))
        self.solver, self.shown = Solver(system.objects, above), np.zeros(0, np.int64)
        self._few = 2 * np.count_nonzero(units) + SPARE_COLUMNS
        if CROWDED * self._few < len(units):
            promise = np.where(units > 0, np.inf, program.density)
            self._show(np.sort(np.argpartition(-promise, self._few)[: self._few]))
        else:
            self._show(np.arange(len(units)))

    def add(self, cuts: Cuts) -> None:
        """Add cuts as live rows."""
        self.system.add(cuts)
        self.solver.add_rows(cuts.left.on(self.shown, len(self.system.program.demand)))

    def purge(self, optimum: Optimum) -> None:
        """Take out the cuts that have slack at the last optimum."""
        live = optimum.slack < TIGHT
        live[: self.system.objects] = True
        if not live.all():
            self.system.keep(live)
            self.solver.delete_rows(np.flatnonzero(~live))

    def solve(self, box: Box, deadline: Deadline) -> Optimum | None:
        """The optimum in a box whose lower corner fits, as near as floats come."""
        unit = self.system.program.weights.scale * self.system.denominator
        return self._solve(box, None, unit, deadline)

    def sharper(self, last: Optimum, value: int | None, deadline: Deadline) -> Optimum | None:
        """The optimum with finer duals, unless those cannot bring the bound down to ``value``."""
        denominator, (lower, upper) = self.system.denominator, last.box
        spare = 0 if value is None else last.excess - (value + 1) * denominator
        if spare < 0 or last.unit == 1:
            return None
        # At least what the bound exceeds the worth of the point by. With exact duals it is 0.
        blur = (
            exact_dot(np.maximum(last.gains, 0), upper - last.floor)
            + exact_dot(np.maximum(-last.gains, 0), last.floor + (last.fraction > 0) - lower)
            + exact_dot(last.duals, np.ceil(last.slack - BLUR).astype(np.int64))
        )
        if blur <= max(spare, denominator // SHARP):
            return None
        return self._solve(last.box, last.duals, max(last.unit >> 2 * ZOOM, 1), deadline)

    def _solve(self, box: Box, start: Ints | None, unit: int, deadline: Deadline) -> Optimum | None:
        """Solve for a correction to the duals ``start``, with ``unit`` as the cost 1."""
        optimum = self._solve_shown(box, start, unit, deadline)
        while optimum is not None and len(self.shown) < len(box.upper):
            favoured = optimum.gains > unit // REACH
            favoured[self.shown] = False
            if not len(more := np.flatnonzero(favoured)):
                break
            self._show(more[np.argsort(-optimum.gains[more], kind="stable")[: self._few]])
            if (better := self._solve_shown(box, start, unit, deadline)) is None:
                break
            optimum = better
        return optimum

    def _solve_shown(
        self, box: Box, start: Ints | None, unit: int, deadline: Deadline
    ) -> Optimum | None:
        system, origin, scale = self.system, box.lower, max(self._most // REACH, 1)
        if deadline.passed or not self.solver.usable:
            return None
        duals = np.zeros(len(system.right), np.int64)
        if start is not None:
            # Only a dual that no correction will use up may be corrected downward.
            duals = np.where(start * self._row_units().astype(object) > unit << ZOOM, start, 0)
        while True:
            room = self._pose(box, origin, scale, duals, unit)
            if (vertex := self.solver.solve_linear(deadline)) is None:
                return None
            point = np.zeros(len(origin))
            point[self.shown] = vertex.point * scale * vertex.optimal
            whole = np.floor(point + BLUR)
            floor = np.clip(origin + whole.astype(np.int64), *box)
            if scale == 1 or not vertex.optimal:
                break
            origin, scale = floor, max(scale >> ZOOM, 1)
        duals = self._corrected(duals, vertex, unit)
        fraction = np.where((point - whole > BLUR) & (floor < box.upper), point - whole, 0)
        slack = np.clip((room - vertex.loads) * self._row_units(), 0, UNBOUNDED)
        gains = system.gains(duals)
        excess = system.excess(duals, gains, box)
        return Optimum(box, floor, fraction, slack, duals, gains, excess, unit)

    def _pose(self, box: Box, origin: Ints, scale: int, duals: Ints, unit: int) -> Floats:
        """Give HiGHS the program for a move from ``origin``, in steps of ``scale``."""
        system, shown = self.system, self.shown
        if duals.any() or unit < system.program.weights.scale * system.denominator:
            most = REACH * unit
            cost = (system.gains(duals).astype(object).clip(-most, most) / unit).astype(float)
        else:
            cost = system.program.weights.scaled()
        moves = ((ends - origin)[shown] / scale for ends in box)
        x = Box(*(np.clip(move, -2 * REACH, 2 * REACH) for move in moves))
        room: Floats = system.room(origin).astype(float) / scale / self._row_units()
        self.solver.pose(cost[shown], x, Box(np.where(duals > 0, room, -np.inf), room))
        return room

    def _show(self, more: Ints) -> None:
        system, columns = self.system, self._matrix.select(more)
        if system.cuts:
            cuts = system.left.on(more, len(system.program.demand))
            columns = columns.transposed(system.objects).stacked(cuts).transposed(len(more))
        self.solver.add_columns(columns)
        self.shown = np.append(self.shown, more)

    def _row_units(self) -> Ints:
        return np.append(self.system.program.row_scale, np.ones_like(self.system.left.ptr[1:]))

    def _corrected(self, duals: Ints, vertex: Vertex, unit: int) -> Ints:
        change = np.nan_to_num(vertex.duals / self._row_units()).clip(-(2.0**60), 2.0**60)
        if duals.dtype != object and unit * (int(np.abs(change).sum()) + 1) < UNBOUNDED:
            return np.asarray(np.maximum(duals + np.rint(change * unit).astype(np.int64), 0))
        some, duals = np.flatnonzero(change), duals.astype(object)
        exact = [(int(part * 2.0**128) * unit + 2**127) >> 128 for part in change[some].tolist()]
        duals[some] += np.array(exact, object)
        return summable(np.maximum(duals, 0))
