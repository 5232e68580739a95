"""Verifying a solution. Nothing here is shared with the solvers, so it cannot share their faults.

It reads only the instance's raw data (parents, terminals and numbers), and counts in Python
integers and fractions.
"""

from __future__ import annotations

import math
from collections.abc import Hashable
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import CheckError, brief, expect
from chordal.core.numbers import UNBOUNDED
from chordal.packing.instance import Instance, describe_object
from chordal.packing.solution import Certificate, Solution


def check(instance: Instance, solution: Solution) -> str:
    """Verify that a solution is feasible, that its value is right and that its bound holds.

    No solver runs. The time is O((n + terminals) log n).

    Returns
    -------
    str
        What was verified. A bound that rests on a theorem or a search is "not rechecked".

    Raises
    ------
    CheckError
        Naming the overloaded object or the flaw.

    Examples
    --------
    >>> import chordal
    >>> instance = chordal.Instance({"a": "b"}, {"x": "ab"}, edge_capacity=2, demand=5)
    >>> solution = chordal.solve(instance)
    >>> check(instance, solution)
    'feasible with value 2; optimal, by a cut that was recomputed exactly'
    >>> solution.served["x"] = 3
    >>> check(instance, solution)
    Traceback (most recent call last):
    chordal.core.errors.CheckError: edge 'a' - 'b' is overloaded: load 3, capacity 2
    """
    expect(instance, Instance)
    expect(solution, Solution)
    tours, model = _Tours(instance), instance.model
    units = _units(instance, solution)
    load = tours.loads(units)
    if len(overloaded := np.flatnonzero(load > model.capacity)):
        item = int(overloaded[0])
        raise CheckError(
            f"{describe_object(model.family.tree, item)} is overloaded: "
            f"load {load[item]:,}, capacity {model.capacity[item]:,}"
        )
    value = int((units * model.weights.units.astype(object)).sum()) * model.weights.grain
    if _compare(solution.value, value, "value") != 0:
        raise CheckError(f"the value is given as {solution.value}, but is {_shown(value)}")
    gap = _compare(solution.upper_bound, value, "upper bound")
    if gap < 0:
        raise CheckError(f"the upper bound {solution.upper_bound} is below the value")
    if solution.optimal and gap > 0:
        raise CheckError(f"it is called optimal, but its upper bound is {solution.upper_bound}")
    standing = "optimal" if solution.optimal else f"optimum at most {solution.upper_bound:,}"
    report = f"feasible with value {_shown(value)}; {standing}"
    certificate = solution.certificate
    kind = getattr(certificate, "kind", None)
    if kind in ("theorem", "search"):
        return f"{report}, by a {kind} that is not rechecked"
    if kind not in ("cut", "dual"):
        raise CheckError(f"the certificate is of the unknown kind {brief(kind)}")
    bound = _proven_bound(instance, certificate, tours)
    if _compare(solution.upper_bound, bound, "bound") < 0 or (solution.optimal and bound > value):
        raise CheckError(
            f"the {kind} proves a bound of {_shown(bound)}, not {solution.upper_bound:,}"
        )
    return f"{report}, by a {kind} that was recomputed exactly"


class _Tours:
    """Walking a request's terminals in preorder, and back to the first, crosses each edge of its
    subtree twice. Each step goes from ``start`` up to ``turn`` and down to the next terminal."""

    def __init__(self, instance: Instance) -> None:
        family = instance.model.family
        self.parent: list[int] = family.tree.parent.tolist()
        self.first = family.ptr[:-1]
        self.request = np.repeat(np.arange(len(self.first)), np.diff(family.ptr))
        self.start = family.terminals[np.lexsort((family.terminals, self.request))]
        following = np.arange(len(self.start)) + 1
        following[family.ptr[1:] - 1] = self.first
        self.turn = _meeting_points(family.tree.parent, self.start, self.start[following])
        self.top = self.turn[family.ptr[1:] - 1]

    def loads(self, units: Ints) -> Ints:
        on_edge = np.zeros(len(self.parent), object)
        np.add.at(on_edge, self.start, units[self.request])
        np.subtract.at(on_edge, self.turn, units[self.request])
        for vertex in range(len(self.parent) - 1, 0, -1):
            on_edge[self.parent[vertex]] += on_edge[vertex]
        on_vertex = on_edge.copy()
        np.add.at(on_vertex, self.top, units)
        return np.column_stack((on_edge, on_vertex)).ravel()

    def costs(self, price: Ints) -> Ints:
        from_root = price[::2] + price[1::2]
        for vertex in range(1, len(self.parent)):
            from_root[vertex] += from_root[self.parent[vertex]]
        cost: Ints = price[2 * self.top + 1]
        np.add.at(cost, self.request, from_root[self.start] - from_root[self.turn])
        return cost


def _meeting_points(parent: Ints, left: Ints, right: Ints) -> Ints:
    """In preorder, the common ancestor is the later vertex's first one not after the earlier."""
    earlier, later = np.minimum(left, right), np.maximum(left, right)
    jumps = [np.maximum(parent, 0)]
    while jumps[-1].any():
        jumps.append(jumps[-1][jumps[-1]])
    for jump in reversed(jumps):
        later = np.where(jump[later] > earlier, jump[later], later)
    return np.where(later > earlier, jumps[0][later], later)


def _units(instance: Instance, solution: Solution) -> Ints:
    number = {label: row for row, label in enumerate(instance.labels)}
    demand = instance.model.demand.tolist()
    units = np.zeros(len(number), object)
    for request, amount in solution.served.items():
        if request not in number:
            raise CheckError(f"{brief(request)} is served, but is not a request")
        wanted = demand[number[request]]
        if type(amount) is not int and (
            isinstance(amount, bool) or not isinstance(amount, Integral)
        ):
            raise CheckError(f"request {brief(request)} gets {brief(amount)}, not a whole number")
        if not 0 <= amount <= wanted:
            raise CheckError(
                f"request {brief(request)} gets {brief(amount)} units, but its demand is {wanted}"
            )
        units[number[request]] = int(amount)
    return units


def _proven_bound(instance: Instance, certificate: Certificate, tours: _Tours) -> Fraction:
    model, tree = instance.model, instance.model.family.tree
    given: list[tuple[int, Any]] = []
    for vertex, amount in certificate.vertex_prices.items():
        if vertex not in tree.index:
            raise CheckError(f"the certificate prices {brief(vertex)}, which is not a vertex")
        given.append((2 * tree.index[vertex] + 1, amount))
    for edge, amount in certificate.edge_prices.items():
        given.append((2 * _lower_end(instance, edge), amount))
    for item, amount in given:
        if not isinstance(amount, Rational) or amount.numerator < 0:
            raise CheckError(
                f"the price of {describe_object(tree, item)} is {brief(amount)}, "
                "not an integer or fraction of at least 0"
            )
        if amount and model.capacity[item] == UNBOUNDED:
            raise CheckError(f"the certificate prices the unbounded {describe_object(tree, item)}")
    grain = model.weights.grain
    scale = math.lcm(grain.denominator, *{int(amount.denominator) for _, amount in given})
    price = np.zeros(len(model.capacity), object)
    for item, amount in given:
        price[item] += int(amount.numerator) * (scale // int(amount.denominator))
    step = int(grain * scale)
    surplus = np.maximum(model.weights.units.astype(object) * step - tours.costs(price), 0)
    total = (price * model.capacity).sum() + (surplus * model.demand).sum()
    # Every solution's value is a multiple of the grain, so the bound can be rounded down to one.
    return int(total) // step * grain


def _lower_end(instance: Instance, edge: tuple[Hashable, Hashable]) -> int:
    tree = instance.model.family.tree
    ends = sorted(tree.index.get(end, -2) for end in edge) if isinstance(edge, tuple) else []
    if len(ends) != 2 or ends[0] < 0 or tree.parent[ends[1]] != ends[0]:
        raise CheckError(f"the certificate prices {brief(edge)}, which is not an edge")
    return ends[1]


def _compare(stated: Any, exact: Fraction, what: str) -> int:
    """The sign of ``stated - exact``. A float stands for whatever rounds to it."""
    if isinstance(stated, bool) or not isinstance(stated, Real) or stated != stated:
        raise CheckError(f"the {what} is {brief(stated)}, not a number")
    rounded: Any = float(exact) if isinstance(stated, float) and exact < 1e300 else exact
    return int(rounded < stated) - int(stated < rounded)


def _shown(number: Fraction) -> str:
    if number > 1e300:
        return "more than 1e300"
    return f"{int(number) if number.denominator == 1 else float(number):,}"
