"""From any start to a proven optimum, or as near as the deadline allows."""

from __future__ import annotations

from chordal.core.deadline import Deadline
from chordal.packing.answer import Answer
from chordal.packing.exact.presolve import presolve
from chordal.packing.greedy import bottom_up_greedy, careful_order, densest_order
from chordal.packing.model import Prices

# Building the program and rounding its solution cannot be stopped. Each takes about this many
# passes of the greedy, which has just been timed on the same instance and machine.
PASSES_TO_BUILD = 2.0
PASSES_TO_FINISH = 1.0


def improve(answer: Answer, deadline: Deadline) -> None:
    """Reduce the instance, round its relaxation, and search the parts where a gap is left."""
    if not answer.model.weights.uniform and not answer.proven:
        answer.offer(bottom_up_greedy(answer.model, densest_order(answer.model)), "weighted-greedy")
    if answer.proven or deadline.passed:
        return
    reduction = presolve(answer.model, deadline)
    if deadline.passed:
        return
    rest, started = reduction.rest, deadline.elapsed
    units = bottom_up_greedy(rest, (careful_order if rest.weights.uniform else densest_order)(rest))
    one_pass = deadline.elapsed - started
    answer.offer(reduction.whole_units(units), "reduction")
    answer.offer_prices(Prices(reduction.prices))
    deadline = deadline.sparing(PASSES_TO_FINISH * one_pass)
    if answer.proven or deadline.remaining <= PASSES_TO_BUILD * one_pass:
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
