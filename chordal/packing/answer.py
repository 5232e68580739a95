"""The best solution and the best bound that the solvers have found so far."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from chordal.checking.proof import Leaf, Part
from chordal.core.arrays import Ints, labelled
from chordal.core.errors import counted
from chordal.core.numbers import Weights
from chordal.packing.compact import CompactInstance, Prices
from chordal.packing.solution import Certificate, CertificateKind, Solution


class Proof(NamedTuple):
    """``parts`` bound their own requests, ``prices`` all the others, and the sum is ``bound``."""

    bound: int
    prices: Prices
    parts: Sequence[Part] = ()


class Answer:
    """Keeps only improvements, so that a search can be stopped at any moment."""

    def __init__(self, compact: CompactInstance) -> None:
        self.compact = compact
        self.units = np.zeros(len(compact.demand), np.int64)
        self.value, self.method = 0, "greedy"
        no_prices = Prices(np.zeros(len(compact.capacity), np.int64))
        self.proof = Proof(compact.value(compact.demand), no_prices)
        # A factor of the value that the proof's bound is known to keep to.
        self.guarantee: Fraction | None = None
        self._trusted: list[tuple[int, Certificate]] = []

    @property
    def bound(self) -> int:
        """The least bound, rechecked or not."""
        return self._best_evidence()[0]

    @property
    def proven(self) -> bool:
        """Whether the solution meets the bound."""
        return self.value == self.bound

    @property
    def certified(self) -> bool:
        """Whether the solution meets a bound that ``check`` can redo."""
        return self.value == self.proof.bound

    def offer(self, units: Ints, method: str, wins_ties: bool = False) -> None:
        """Keep a feasible solution if it is the best yet."""
        if (value := self.compact.value(units)) + wins_ties > self.value:
            self.units, self.value, self.method = units, value, method

    def offer_prices(self, prices: Prices) -> None:
        """Keep prices whose bound is at least as good."""
        self.offer_proof(Proof(self.compact.bound(prices), prices))

    def offer_proof(self, proof: Proof) -> None:
        """Keep a proof whose bound, computed exactly, is better. Plain prices win ties."""
        if proof.bound < self.proof.bound or (proof.bound == self.proof.bound and not proof.parts):
            self.proof = proof

    def offer_bound(self, bound: int, kind: CertificateKind, reason: str) -> None:
        """Note a bound that rests on a theorem or a search. A better solution voids it."""
        self._trusted.append((bound, Certificate(kind, reason=reason)))

    def promise(self, factor: Fraction | None) -> None:
        """Note the factor of an approximation whose solution and prices have been offered."""
        if factor is not None:
            self.guarantee = min(factor, self.guarantee or factor)

    def solution(self, labels: Sequence[Hashable]) -> Solution:
        """The answer in the user's terms."""
        rows = np.flatnonzero(self.units > 0)
        served = dict(zip(labelled(labels, rows), self.units[rows].tolist(), strict=True))
        bound, evidence = self._best_evidence()
        if evidence is None:
            evidence = _certificate(self.compact, self.proof, labels)
        value, upper_bound = stated(self.compact.weights, self.value, bound)
        claims = value, upper_bound, self.value == bound, self.method, evidence
        # A caller may have put another solution in place of the one that earned the factor.
        guarantee: float | None = None
        if (factor := self.guarantee) is not None and bound <= factor * self.value:
            guarantee = int(factor) if factor.denominator == 1 else _rounded_up(factor)
        return Solution(served, *claims, guarantee=guarantee)

    def _best_evidence(self) -> tuple[int, Certificate | None]:
        if self.proof.bound < self.value:
            raise AssertionError("a bound is below a solution; this is a fault in chordal")
        standing = [found for found in self._trusted if self.value <= found[0] < self.proof.bound]
        return min(standing, key=lambda found: found[0]) if standing else (self.proof.bound, None)


def stated(weights: Weights, value: int, bound: int) -> tuple[int | float, int | float]:
    """A value and its bound for the user. They are equal only if they are so exactly, and
    otherwise a bound that is a float is rounded up, whether read in binary or as it prints."""
    low, high = weights.number(value), weights.number(bound)
    if isinstance(high, float) and bound > value:
        high = max(_rounded_up(bound * weights.grain), math.nextafter(low, math.inf))
    return low, high


def _rounded_up(exact: Fraction) -> float:
    """A number that is not below it, whether read in binary or as it prints."""
    number = float(exact)
    while min(Fraction(number), Fraction(str(number))) < exact:
        number = math.nextafter(number, math.inf)
    return number


def renumbered(part: Part, requests: Ints, objects: Ints) -> Part:
    """A part of a smaller problem, whose requests and objects have these numbers in the larger."""
    own = requests[list(part.requests)].tolist(), objects[list(part.objects)].tolist()
    return Part(*own, part.steps, part.cases)


def exact_prices(prices: Prices, rows: Ints, weights: Weights) -> list[int | Fraction]:
    """The prices of some rows, in the user's weights."""
    numerators, exact = prices.numerator[rows].tolist(), dict[int, int | Fraction]()
    above, below = (weights.grain / prices.denominator).as_integer_ratio()
    for numerator in set(numerators):
        whole, rest = divmod(numerator * above, below)
        exact[numerator] = Fraction(numerator * above, below) if rest else whole
    return list(map(exact.__getitem__, numerators))


def named_part(
    part: Part, labels: Sequence[Hashable], names: Callable[[Ints], list[Any]], weights: Weights
) -> Part:
    """A solver's part in the user's terms. ``names`` gives each object's tuple of vertices."""
    above, below = weights.grain.as_integer_ratio()
    cases = [
        Leaf(case.rows, [price * above for price in case.prices], case.denominator * below)
        if isinstance(case, Leaf) and above != below
        else case
        for case in part.cases
    ]
    requests, objects = (np.asarray(numbers, np.int64) for numbers in part[:2])
    return Part(labelled(labels, requests), names(objects), list(part.steps), cases)


def proof_reason(parts: Sequence[Part]) -> str:
    """What a proof consists of, in a sentence."""
    steps = counted(sum(len(part.steps) for part in parts), "rounding step")
    branches = counted(sum(len(part.cases) // 2 for part in parts), "branch", "branches")
    return f"Prices bound {counted(len(parts), 'part')} after {steps} and {branches}."


def _certificate(compact: CompactInstance, proof: Proof, labels: Sequence[Hashable]) -> Certificate:
    weights, prices, names = compact.weights, proof.prices, compact.object_names
    priced = np.flatnonzero(prices.numerator)
    vertices, links = priced[priced % 2 == 1], priced[priced % 2 == 0]
    on_vertices, on_edges = (exact_prices(prices, some, weights) for some in (vertices, links))
    kind: CertificateKind
    if proof.parts:
        kind, reason = "proof", proof_reason(proof.parts)
    elif weights.uniform and np.isin(prices.numerator, (0, prices.denominator)).all():
        kind = "cut"
        reason = "Every unit served crosses the cut or belongs to a request that misses it."
    else:
        kind, reason = "dual", "The prices solve the dual of the linear relaxation."
    by_vertex = dict(zip(compact.family.tree.names(vertices // 2), on_vertices, strict=True))
    by_edge = dict(zip(names(links), on_edges, strict=True))
    parts = tuple(named_part(part, labels, names, weights) for part in proof.parts)
    return Certificate(kind, by_vertex, by_edge, reason, parts)
