"""From any start to a proven optimum, or as near as the deadline allows."""

from __future__ import annotations

from chordal.core.deadline import Deadline
from chordal.packing.answer import Answer
from chordal.packing.compact import Prices
from chordal.packing.exact.long_subtrees import as_program
from chordal.packing.exact.presolve import Reduction, presolve
from chordal.packing.greedy import bottom_up_greedy, careful_order, densest_order


def improve(answer: Answer, deadline: Deadline, is_large: bool = False) -> None:
    """Reduce the instance, and prove the rest part by part. If the answer is already known to be
    optimal, only its proof is sought. ``is_large`` is as for ``solve_program``."""
    compact, started = answer.compact, deadline.elapsed
    if not answer.certified and not deadline.passed:
        reduction = presolve(compact, deadline)
        # Building the program and gathering the answer cannot be stopped. Each takes at most about
        # as long as the reductions, which have just been timed on the same instance and machine.
        rest, taken = reduction.rest, deadline.elapsed - started
        deadline = deadline.sparing(taken)
        if len(reduction.kept) and deadline.remaining > taken:
            _prove_rest(answer, reduction, deadline, is_large)
        if not answer.certified:
            order = careful_order(rest) if rest.weights.uniform else densest_order(rest)
            answer.offer(reduction.whole_units(bottom_up_greedy(rest, order)), "reduction")
            answer.offer_prices(Prices(reduction.duals))
    if not compact.weights.uniform and not answer.proven:
        answer.offer(bottom_up_greedy(compact, densest_order(compact)), "weighted-greedy")


def _prove_rest(answer: Answer, reduction: Reduction, deadline: Deadline, is_large: bool) -> None:
    # This loads HiGHS, which many instances never need.
    from chordal.packing.program.solve import solve_program

    # The rest has the same capacities on fewer objects, so what fits the whole fits it.
    rest, units = reduction.rest, answer.units[reduction.kept]
    is_best = reduction.decided + rest.value(units) == answer.bound
    program = as_program(rest, reduction.objects)
    outcome = solve_program(program, deadline, units, is_best=is_best, is_large=is_large)
    answer.offer(reduction.whole_units(outcome.units), outcome.method)
    answer.offer_proof(reduction.whole_proof(outcome.proof))
    if outcome.searched is not None and not is_best:
        reason = "No short proof was found, so some parts are bounded by HiGHS's branch and bound."
        answer.offer_bound(reduction.decided + outcome.searched, "search", reason)
