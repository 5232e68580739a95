"""From any start to a proven optimum, or as near as the deadline allows."""

from __future__ import annotations

from chordal.core.deadline import Deadline
from chordal.packing.answer import Answer
from chordal.packing.exact.long_subtrees import as_packing
from chordal.packing.exact.presolve import presolve
from chordal.packing.greedy import bottom_up_greedy, careful_order, densest_order
from chordal.packing.model import Prices

# Building the program and rounding its solution cannot be stopped. Each takes about this many
# passes of the greedy, which has just been timed on the same instance and machine.
PASSES_TO_BUILD = 2.0
PASSES_TO_FINISH = 1.0


def improve(answer: Answer, deadline: Deadline, steps_only: bool = False) -> None:
    """Reduce the instance, and prove the rest part by part. If the answer is already known to be
    optimal, only its proof is sought. ``steps_only`` ends the work when rounding steps stall."""
    model = answer.model
    if not model.weights.uniform and not answer.proven:
        answer.offer(bottom_up_greedy(model, densest_order(model)), "weighted-greedy")
    if answer.certified or deadline.passed:
        return
    reduction = presolve(model, deadline)
    if deadline.passed:
        return
    rest, started = reduction.rest, deadline.elapsed
    units = bottom_up_greedy(rest, (careful_order if rest.weights.uniform else densest_order)(rest))
    one_pass = deadline.elapsed - started
    answer.offer(reduction.whole_units(units), "reduction")
    answer.offer_prices(Prices(reduction.prices))
    deadline = deadline.sparing(PASSES_TO_FINISH * one_pass)
    if answer.certified or deadline.remaining <= PASSES_TO_BUILD * one_pass:
        return

    # This loads HiGHS, which many instances never need.
    from chordal.packing.exact.parts import prove

    # The rest is a relaxation, so every solution of the whole is one of it.
    units = max(units, answer.units[reduction.kept], key=rest.value)
    is_best = reduction.decided + rest.value(units) == answer.bound
    outcome = prove(as_packing(rest, reduction.objects), units, deadline, is_best, steps_only)
    proof = reduction.whole_proof(outcome.proof)
    answer.offer(reduction.whole_units(outcome.units), outcome.method)
    answer.offer_proof(proof)
    if outcome.searched is not None and not is_best:
        reason = "A proof would be too long, so some parts are bounded by HiGHS's branch and bound."
        answer.offer_bound(reduction.decided + outcome.searched, "search", reason)
