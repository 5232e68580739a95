"""From any start to a proven optimum, or as near as the deadline allows."""

from __future__ import annotations

from chordal.core.deadline import Deadline
from chordal.packing.answer import Answer
from chordal.packing.exact.presolve import presolve
from chordal.packing.greedy import bottom_up_greedy, careful_order, densest_order
from chordal.packing.model import Prices


def improve(answer: Answer, deadline: Deadline) -> None:
    """Reduce the instance, round its relaxation, and search the parts where a gap is left."""
    if not answer.model.weights.uniform and not answer.proven:
        answer.offer(bottom_up_greedy(answer.model, densest_order(answer.model)), "weighted-greedy")
    if answer.proven or deadline.passed:
        return
    reduction = presolve(answer.model, deadline)
    if deadline.passed:
        return
    rest = reduction.rest
    units = bottom_up_greedy(rest, (careful_order if rest.weights.uniform else densest_order)(rest))
    answer.offer(reduction.whole_units(units), "reduction")
    answer.offer_prices(Prices(reduction.prices))
    if answer.proven or deadline.passed:
        return

    # This loads scipy and HiGHS, which many instances never need.
    from chordal.packing.exact.parts import Parts

    parts = Parts(rest, units, deadline)
    answer.offer_prices(reduction.whole_prices(parts.relaxation.prices))
    answer.offer(reduction.whole_units(parts.units), "lp-rounding")
    for improvement, method in ((parts.exchange, "local-exchange"), (parts.search, "exact")):
        if not answer.proven and not deadline.passed:
            improvement()
            answer.offer(reduction.whole_units(parts.units), method)
    answer.offer_bound(
        answer.model.value(reduction.units) + int(parts.bounds.sum()),
        "search",
        "The instance falls into parts, each bounded by its relaxation or by branch and bound.",
    )
