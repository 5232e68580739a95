"""What the paper proves about its two algorithms."""

from __future__ import annotations

import math
from collections.abc import Hashable
from fractions import Fraction

from chordal.lab.claims.cases import Ordered
from chordal.lab.claims.solvers import Solvers, require, require_feasible
from chordal.lab.generators import tight_instance
from chordal.lab.oracle import Plain, Served, Value
from chordal.lab.refutation import Ratio
from chordal.packing.instance import Instance


def ratio(best: Value, found: Value, bound: Fraction | float) -> Ratio:
    """OPT/ALG. When there is nothing to find, finding nothing is optimal."""
    return Ratio(Fraction(best, found) if found else math.inf if best else 1, bound)


def against_optimum(plain: Plain, served: Served, bound: int | Fraction) -> Ratio:
    """The ratio of a solution, which has to be feasible."""
    value = plain.packing.value
    return ratio(value(plain.packing.optimum()), value(require_feasible(plain, served)), bound)


def m_approximation(solvers: Solvers, case: Ordered) -> Ratio:
    """OPT <= max(M, 1) ALG, whichever post-order is taken and however ties fall."""
    instance, order = case
    plain = Plain(instance)
    require(instance.max_leaves == plain.max_leaves, f"M is {plain.max_leaves}")
    served = solvers.greedy_in_order(instance, order)
    return against_optimum(plain, served, max(plain.max_leaves, 1))


def within(solvers: Solvers, bound: Fraction, instance: Instance) -> Ratio:
    """OPT <= bound ALG, with ties in the order of the requests."""
    return against_optimum(Plain(instance), solvers.greedy(instance), bound)


def tightness(solvers: Solvers, m: int) -> Ratio:
    """For each M there is an instance on which OPT = M ALG."""
    instance = tight_instance(m)
    plain = Plain(instance)
    found = against_optimum(plain, solvers.greedy(instance), m)
    require(plain.max_leaves == m == found.value, f"M is {plain.max_leaves}, OPT/ALG {found.value}")
    return found


def compact_form(solvers: Solvers, instance: Instance) -> bool:
    """A request with demand d is served as often as d copies of it in a row are."""
    copies = {
        (request, copy): terminals
        for request, terminals in instance.requests.items()
        for copy in range(instance.demand[request])
    }
    served: dict[Hashable, int] = {}
    expanded = solvers.greedy(Instance(instance.tree, copies, root=instance.root))
    for request, copy in copies:
        if units := expanded.get((request, copy)):
            served[request] = served.get(request, 0) + units
    return served == solvers.greedy(instance)


def paths(solvers: Solvers, instance: Instance) -> Ratio:
    """On paths the greedy serves at least half of the optimum."""
    return against_optimum(Plain(instance), solvers.greedy(instance), 2)


def directed_paths(solvers: Solvers, instance: Instance) -> Ratio:
    """On downward paths the greedy is optimal."""
    return against_optimum(Plain(instance), solvers.greedy(instance), 1)


def algorithm_2(solvers: Solvers, instance: Instance) -> Ratio:
    """On paths that run downward or cross the root, greedy and b-matching together are optimal."""
    return against_optimum(Plain(instance), solvers.b_matching(instance), 1)
