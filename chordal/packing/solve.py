"""One entry to all the solvers."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Literal, get_args

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.deadline import Deadline
from chordal.core.errors import NotApplicableError, expect, require_one_of
from chordal.core.labels import Label
from chordal.core.numbers import exact_dot
from chordal.packing import guarantee
from chordal.packing.answer import Answer, Proof
from chordal.packing.compact import CompactInstance, Prices
from chordal.packing.cut import greedy_cut
from chordal.packing.exact.route import improve
from chordal.packing.flows.directed import heaviest_directed
from chordal.packing.flows.root_crossing import prove_by_blossoms, solve_by_b_matching
from chordal.packing.greedy import bottom_up_greedy, careful_order, input_order
from chordal.packing.instance import Instance
from chordal.packing.local_ratio import local_ratio
from chordal.packing.solution import Solution
from chordal.packing.whole.route import solve_sized
from chordal.structure.disjoint import heaviest_disjoint

Method = Literal["auto", "greedy", "local-ratio", "b-matching", "exact"]
METHODS = get_args(Method)
APPROXIMATIONS = ("greedy", "local-ratio")


def solve(
    instance: Instance[Label], method: Method = "auto", time_limit: float | None = 10
) -> Solution[Label]:
    """Serve the greatest total weight that fits, and bound the optimum.

    Parameters
    ----------
    instance : Instance
    method : str
        ``"auto"`` takes the cheapest route to a proven optimum, and ``"exact"`` goes straight to
        the integer program. ``"b-matching"`` is the paper's exact Algorithm 2.

        ``"greedy"`` is its BottomUpGreedy with ties in input order, and ``"local-ratio"`` is two
        passes that heed weights. Both take near-linear time, whatever the demands. If capacities
        are 0 or at least a, and those of all vertices at most b, local ratio is within
        1 + (b - 1)/a. Without weights so is the greedy, and within max(M, 1) too. Sizes void
        these factors. With duplex links only the greedy on paths has one: 2, or 4 if a vertex is
        bounded.
    time_limit : float or None
        Seconds after which the best solution so far is returned, with a true bound.

    Returns
    -------
    Solution
        Its ``guarantee`` is the factor that was promised, if any.

    Raises
    ------
    NotApplicableError
        If ``"b-matching"`` is asked for and the weights differ, a size is not 1, links are duplex,
        or no root suits the requests.

    See Also
    --------
    check, upgrades, assign_wavelengths

    Examples
    --------
    >>> instance = Instance({"hub": "abc"}, {"x": "ab", "y": "bc"}, edge_capacity=1)
    >>> solve(instance)
    <Solution: value 1, optimal, by greedy>
    >>> star = Instance({"hub": "abc"}, {"x": "ab", "y": "bc"}, 2, 2, demand=2, weight={"y": 3})
    >>> solution = solve(star, "local-ratio")
    >>> solution.served, solution.guarantee
    ({'y': 2}, 1.5)

    References
    ----------
    Emek, Kutten, Shalom and Zaks, "Multicast Communications in Tree Networks with Heterogeneous
    Capacity Constraints".

    Chakaravarthy and Roy, "Approximating maximum weight K-colorable subgraphs in chordal graphs",
    Information Processing Letters (2009).
    """
    expect(instance, Instance)
    answer = solve_compact(instance.compact, instance.labels, method, Deadline(time_limit))
    return answer.solution(instance.labels)


def require_method(method: str) -> None:
    """Refuse an unknown method, before any work is done."""
    require_one_of(method, "the method", METHODS)


def solve_compact(
    compact: CompactInstance, labels: Sequence[Hashable], method: str, deadline: Deadline
) -> Answer:
    """``solve`` before its answer is translated; ``labels`` are for messages."""
    require_method(method)
    answer = Answer(compact)
    if method == "local-ratio":
        _local_ratio(answer)
    elif method == "b-matching":
        _b_matching(answer, labels, deadline)
    elif compact.sized:
        solve_sized(answer, method, deadline)
    elif method == "greedy":
        _greedy(answer, compact, careful=False)
    elif method == "exact":
        _greedy(answer, compact, careful=True)
        improve(answer, deadline)
    else:
        _polynomial_routes(answer, labels, deadline)
        if not answer.proven:
            improve(answer, deadline)
    if method == "exact" and answer.proven:
        answer.method = method
    # Where the search has left a gap, this still promises a factor.
    has_gap = method in ("auto", "exact") and not answer.proven
    if has_gap and not compact.weights.uniform and guarantee.capacity_range(compact):
        _local_ratio(answer)
    if answer.proven and method not in APPROXIMATIONS:
        answer.guarantee = None
    return answer


def _polynomial_routes(answer: Answer, labels: Sequence[Hashable], deadline: Deadline) -> None:
    compact = answer.compact
    if compact.duplex:
        _greedy(answer, compact, careful=True)
        return
    # The user's root need not be the one at which M is smallest.
    hung, moved = compact.rerooted(compact.family.best_root())
    _greedy(answer, hung, careful=hung.family.max_leaves > 1, moved=moved)
    if answer.proven:
        return
    if (compact.vertex_capacity == 1).all() and compact.capacity.all():
        _independent_set(answer)
    elif deadline.passed:
        return
    elif hung.family.max_leaves <= 1:
        if (found := heaviest_directed(hung, deadline)) is not None:
            units, prices = found
            answer.offer(units, "min-cost-flow")
            answer.offer_prices(Prices(prices.numerator[moved], prices.denominator))
    else:
        with suppress(NotApplicableError):
            prove_by_blossoms(answer, labels, deadline)


def _greedy(
    answer: Answer, compact: CompactInstance, careful: bool, moved: Ints | slice = slice(None)
) -> None:
    """``compact`` is the answer's, or that one under another root with its objects ``moved``."""
    units = bottom_up_greedy(compact, careful_order(compact) if careful else input_order(compact))
    answer.offer(units, "greedy", wins_ties=True)
    cut = greedy_cut(compact, units).numerator[moved]
    # With weights any price on the cut gives a true bound, so try the highest and a middle one.
    weights = compact.weights.units
    levels = [1] if compact.weights.uniform else np.sort(weights)[[len(weights) // 2, -1]]
    for level in levels:
        answer.offer_prices(Prices(cut.astype(weights.dtype) * level))
    if compact.weights.uniform and (ends := guarantee.capacity_range(compact)) is not None:
        on_tops, least = guarantee.prices_on_tops(compact, units, ends[0])
        # The price of the capacities alone often shows that these lose to the cut.
        if exact_dot(compact.vertex_capacity, on_tops[1::2]) < least * answer.proof.bound:
            answer.offer_prices(Prices(on_tops[moved], least))
    answer.promise(guarantee.greedy_factor(compact))


def _local_ratio(answer: Answer) -> None:
    units, prices, bound = local_ratio(answer.compact)
    answer.offer(units, "local-ratio", wins_ties=not answer.units.any())
    answer.offer_proof(Proof(bound, prices))
    answer.promise(guarantee.heterogeneity_factor(answer.compact))


def _independent_set(answer: Answer) -> None:
    compact = answer.compact
    worth = compact.weights.units * (compact.demand > 0)
    chosen, on_vertices = heaviest_disjoint(compact.family, worth)
    answer.offer(chosen.astype(np.int64), "independent-set")
    answer.offer_prices(Prices(np.c_[0 * on_vertices, on_vertices].ravel()))


def _b_matching(answer: Answer, labels: Sequence[Hashable], deadline: Deadline) -> None:
    compact = answer.compact
    if compact.sized:
        raise NotApplicableError(
            "b-matching needs every request to have size 1, since with sizes even one edge is a "
            "knapsack problem; use the method 'auto'"
        )
    if compact.duplex:
        raise NotApplicableError("b-matching does not apply to duplex links")
    if len(np.unique(compact.weights.units)) > 1:
        raise NotApplicableError("b-matching needs equal weights; use the method 'auto'")
    _greedy(answer, compact, careful=True)
    if (units := solve_by_b_matching(compact, labels, deadline)) is not None:
        answer.offer(units, "b-matching", wins_ties=True)
        reason = "Algorithm 2 is optimal when every path is directed or passes through the root."
        answer.offer_bound(compact.value(units), "theorem", reason)
