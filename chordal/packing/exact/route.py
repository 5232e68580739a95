"""From any start to a proven optimum, or as near as the deadline allows."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from chordal.core.arrays import Ints, row_of_entries
from chordal.core.deadline import Deadline
from chordal.packing.answer import Answer
from chordal.packing.exact.exchange import exchanged
from chordal.packing.exact.presolve import Reduction, presolve
from chordal.packing.greedy import bottom_up_greedy, careful_order, densest_order
from chordal.packing.model import Model, Prices

if TYPE_CHECKING:
    from chordal.packing.exact.program import Program


def improve(answer: Answer, deadline: Deadline) -> None:
    """Reduce the instance, round its relaxation, and search the parts where a gap is left."""
    if not answer.model.weights.uniform and not answer.proven:
        answer.offer(bottom_up_greedy(answer.model, densest_order(answer.model)), "weighted-greedy")
    if answer.proven or deadline.passed:
        return
    reduction = presolve(answer.model)
    rest = reduction.rest
    units = bottom_up_greedy(rest, (careful_order if rest.weights.uniform else densest_order)(rest))
    answer.offer(reduction.whole_units(units), "reduction")
    answer.offer_prices(Prices(reduction.prices))
    if not answer.proven and not deadline.passed:
        _solve_rest(answer, reduction, units, deadline)


def _solve_rest(answer: Answer, reduction: Reduction, units: Ints, deadline: Deadline) -> None:
    # These load scipy and HiGHS, which many instances never need.
    from chordal.packing.exact.program import Program
    from chordal.packing.exact.relaxation import relax
    from chordal.packing.exact.search import Search

    rest = reduction.rest
    program = Program(rest)
    relaxation = relax(program, units, deadline)
    answer.offer_prices(reduction.whole_prices(relaxation.prices))
    units = _better_by_part(program, units, relaxation.units)
    answer.offer(reduction.whole_units(units), "lp-rounding")
    if answer.proven:
        return
    bounds = _bounds_by_part(program, relaxation.prices)
    if not program.has_loads and not deadline.passed:
        open_parts = bounds > _values_by_part(program, units)
        candidates = np.flatnonzero(open_parts[program.request_part])
        candidates = candidates[np.argsort(-relaxation.fraction[candidates], kind="stable")]
        units = _better_by_part(program, units, exchanged(rest, units, candidates))
        answer.offer(reduction.whole_units(units), "local-exchange")

    values = _values_by_part(program, units)
    step, change = program.step_from(units), np.zeros(len(program.cost), np.int64)
    weights = np.zeros(len(program.cost), rest.weights.units.dtype)
    weights[program.is_request] = rest.weights.units[program.requests]
    open_parts = np.flatnonzero(bounds > values)
    for part in open_parts[np.argsort(np.diff(program.column_ptr)[open_parts], kind="stable")]:
        if deadline.passed:
            break
        rows, columns = program.span(part, part + 1)
        gap = bounds[part] - values[part]
        search = Search(step.block(rows, columns), weights[columns], program.cost_unit, gap)
        search.run(deadline)
        change[columns], bounds[part] = search.change, values[part] + search.bound
    answer.offer(reduction.whole_units(units + program.by_request(change)), "exact")
    answer.offer_bound(
        answer.model.value(reduction.units) + int(bounds.sum()),
        "search",
        "The instance falls into parts, each bounded by its relaxation or by branch and bound.",
    )


def _by_part(program: Program, part: Ints, values: Ints) -> Ints:
    totals = np.zeros(program.parts, object)
    some = np.flatnonzero(values)
    np.add.at(totals, part[some], values[some])
    return totals


def _values_by_part(program: Program, units: Ints) -> Ints:
    worth = program.model.weights.units.astype(object) * units
    return _by_part(program, program.request_part, worth)


def _better_by_part(program: Program, old: Ints, new: Ints) -> Ints:
    better = _values_by_part(program, new) >= _values_by_part(program, old)
    return np.where(better[program.request_part], new, old)


def _bounds_by_part(program: Program, prices: Prices) -> Ints:
    model: Model = program.model
    objects = program.row_object
    rent = prices.numerator[objects].astype(object) * model.capacity[objects]
    surplus = model.surplus(prices).astype(object) * model.demand
    total = _by_part(program, row_of_entries(program.row_ptr), rent)
    bounds: Ints = (total + _by_part(program, program.request_part, surplus)) // prices.denominator
    return bounds
