"""A solution and a bound for each independent part of an instance."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from chordal.core.arrays import Ints, row_of_entries
from chordal.core.deadline import Deadline
from chordal.packing.exact.exchange import exchanged
from chordal.packing.exact.focus import Focus
from chordal.packing.exact.program import Program
from chordal.packing.exact.relaxation import relax
from chordal.packing.exact.search import Search
from chordal.packing.model import Model


class Parts:
    """Starts with the relaxation, and keeps the best ``units`` part by part."""

    def __init__(self, model: Model, units: Ints, deadline: Deadline) -> None:
        self.model, self.units, self.deadline = model, units, deadline
        self.program = Program(model)
        self.relaxation = relax(self.program, units, deadline)
        self._keep_better(self.relaxation.units)

    @cached_property
    def bounds(self) -> Ints:
        """At first, what the prices prove. Each part's is rounded down on its own."""
        program, model, prices = self.program, self.model, self.relaxation.prices
        objects = program.row_object
        rent = self._totals(
            row_of_entries(program.row_ptr), prices.numerator[objects], model.capacity[objects]
        )
        surplus = self._totals(program.request_part, model.surplus(prices), model.demand)
        bounds: Ints = (rent + surplus) // prices.denominator
        return bounds

    def exchange(self) -> None:
        """Try local exchanges in the parts with a gap, those that the relaxation favours first."""
        if not self.program.has_loads:
            has_gap = self.bounds > self._values(self.units)
            candidates = np.flatnonzero(has_gap[self.program.request_part])
            order = np.argsort(-self.relaxation.fraction[candidates], kind="stable")
            self._keep_better(exchanged(self.model, self.units, candidates[order]))

    def search(self) -> None:
        """Close each gap by integer programming, the smallest parts first."""
        program, relaxation, values = self.program, self.relaxation, self._values(self.units)
        step, weights = program.step_from(self.units), program.by_column(self.model.weights.units)
        relaxed = program.by_column(relaxation.floor - self.units + relaxation.fraction)
        change = np.zeros(len(weights), np.int64)
        with_gap = np.flatnonzero(self.bounds > values)
        for part in with_gap[np.argsort(np.diff(program.column_ptr)[with_gap], kind="stable")]:
            if self.deadline.passed:
                break
            rows, columns = program.span(part, part + 1)
            block, gap = step.block(rows, columns), self.bounds[part] - values[part]
            search, focus = Search(block, weights[columns], program.cost_unit, gap), None
            if not program.has_loads:
                focus = Focus(block, relaxed[columns], relaxation.row_dual[rows])
            search.run(focus, self.deadline)
            change[columns], self.bounds[part] = search.change, values[part] + search.bound
        self.units = self.units + program.by_request(change)

    def _keep_better(self, units: Ints) -> None:
        better = self._values(units) >= self._values(self.units)
        self.units = np.where(better[self.program.request_part], units, self.units)

    def _values(self, units: Ints) -> Ints:
        return self._totals(self.program.request_part, self.model.weights.units, units)

    def _totals(self, part: Ints, left: Ints, right: Ints) -> Ints:
        """The exact scalar product within each part."""
        totals, some = (
            np.zeros(self.program.parts, object),
            np.flatnonzero((left > 0) & (right > 0)),
        )
        np.add.at(totals, part[some], left[some].astype(object) * right[some])
        return totals
