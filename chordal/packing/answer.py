"""The best solution and the best bound that the solvers have found so far."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from fractions import Fraction

import numpy as np

from chordal.core.arrays import Ints, labelled
from chordal.packing.model import Model, Prices
from chordal.packing.solution import Certificate, Solution


class Answer:
    """Keeps only improvements, so that a search can be stopped at any moment."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.units = np.zeros(len(model.demand), np.int64)
        self.value, self.method = 0, "greedy"
        self.bound = model.value(model.demand)
        self._evidence: Prices | Certificate = Prices(np.zeros(len(model.capacity), np.int64))

    @property
    def proven(self) -> bool:
        """Whether the solution meets the bound."""
        return self.value == self.bound

    def offer(self, units: Ints, method: str) -> None:
        """Keep a feasible solution if it is the best yet."""
        if (value := self.model.value(units)) > self.value:
            self.units, self.value, self.method = units, value, method

    def offer_prices(self, prices: Prices) -> None:
        """Keep prices whose bound is at least as good. They can be rechecked, so they win ties."""
        if (bound := self.model.bound(prices)) <= self.bound:
            self.bound, self._evidence = bound, prices

    def offer_bound(self, bound: int, kind: str, reason: str) -> None:
        """Keep a bound that rests on a theorem or a search, if it is the best yet."""
        if bound < self.bound:
            self.bound, self._evidence = bound, Certificate(kind, reason=reason)

    def solution(self, labels: Sequence[Hashable]) -> Solution:
        """The answer in the user's terms."""
        rows = np.flatnonzero(self.units)
        served = dict(zip(labelled(labels, rows), self.units[rows].tolist(), strict=True))
        evidence, number = self._evidence, self.model.weights.number
        if isinstance(evidence, Prices):
            evidence = _certificate(self.model, evidence)
        return Solution(
            served, number(self.value), number(self.bound), self.proven, self.method, evidence
        )


def _certificate(model: Model, prices: Prices) -> Certificate:
    tree = model.family.tree
    vertices, lower = (np.flatnonzero(prices.numerator[side::2]) for side in (1, 0))
    on_vertices = prices.numerator[2 * vertices + 1].tolist()
    on_edges = prices.numerator[2 * lower].tolist()
    exact: dict[int, int | Fraction] = {}
    for numerator in {*on_vertices, *on_edges}:
        price = Fraction(numerator, prices.denominator) * model.weights.grain
        exact[numerator] = int(price) if price.denominator == 1 else price
    is_cut = model.weights.uniform and set(exact) <= {prices.denominator}
    return Certificate(
        "cut" if is_cut else "dual",
        dict(zip(tree.names(vertices), map(exact.__getitem__, on_vertices), strict=True)),
        dict(zip(tree.edge_names(lower), map(exact.__getitem__, on_edges), strict=True)),
        "Every unit served crosses the cut or belongs to a request that misses it."
        if is_cut
        else "The prices solve the dual of the linear relaxation.",
    )
