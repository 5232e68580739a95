"""An answer to MaxSubtreesBL, and the evidence for its bound."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import Any, Generic, Literal

import numpy as np

from chordal.checking.claims import Report, verify
from chordal.checking.instances import check_solution
from chordal.checking.proof import Part
from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief, expect
from chordal.core.labels import Label
from chordal.core.notebook import html_summary
from chordal.core.numbers import amounts
from chordal.packing.instance import Instance

CertificateKind = Literal["cut", "dual", "proof", "theorem", "search"]
Table = tuple[tuple[str, str], Mapping[Any, int]]


@dataclass(repr=False)
class Certificate:
    """What an upper bound rests on.

    Attributes
    ----------
    kind : str
        ``"cut"`` or ``"dual"``: the prices below, from which ``check`` recomputes the bound.
        ``"proof"``: ``parts`` for some requests, and the prices for all others.
        ``"theorem"`` or ``"search"``: a result or a solver, which ``check`` calls unverified.
    vertex_prices, edge_prices : dict
        Vertex, or edge ``(u, v)``, -> its exact price. The bound is the price of all capacity
        plus, for each unit of demand, what its weight exceeds the price of its subtree by. A cut
        is the case in which every price is the weight of one unit.
    reason : str
        The argument, in a sentence.
    parts : tuple
        Each has ``requests``, ``objects``, rounding ``steps``, and ``cases``, which are branches
        and leaves with prices. docs/proofs.md describes them.
    """

    kind: CertificateKind
    vertex_prices: dict[Hashable, int | Fraction] = field(default_factory=dict)
    edge_prices: dict[tuple[Hashable, Hashable], int | Fraction] = field(default_factory=dict)
    reason: str = ""
    # A pickle that lacks the field reads this default.
    parts: tuple[Part, ...] = ()

    def __repr__(self) -> str:
        if self.kind in ("cut", "dual"):
            return (
                f"<Certificate: {self.kind} on {len(self.vertex_prices):,} vertices "
                f"and {len(self.edge_prices):,} edges>"
            )
        return f"<Certificate: {self.kind}: {self.reason}>"


class _LowerBound:
    """The bound of a minimisation. In a maximisation it follows the value."""

    def __get__(self, result: Any, owner: type | None = None) -> Any:
        if result is None:
            return None
        return vars(result)["lower_bound"] if result.minimise else result.value

    def __set__(self, result: Any, bound: float | None) -> None:
        vars(result)["lower_bound"] = bound


@dataclass(repr=False)
class Result:
    """What the answer to every optimisation problem has, and how it shows itself.

    The optimum lies between ``lower_bound`` and ``upper_bound``. One of them is the value, and the
    other, ``bound``, rests on the certificate. ``guarantee`` is a factor that the method is proven
    to stay within. ``asked`` is a copy of the call's further arguments, for ``check``.

    A dataclass takes the fields of its last base first. So each result declares the answer itself
    in a second base, which keeps that at the front of its constructor.
    """

    value: int | float
    upper_bound: int | float
    optimal: bool
    method: str
    certificate: Certificate
    # A pickle that lacks these reads the defaults.
    _: KW_ONLY
    minimise: bool = False
    lower_bound: _LowerBound = _LowerBound()
    guarantee: int | float | None = field(default=None, compare=False)
    asked: dict[str, Any] | None = field(default=None, compare=False)

    @property
    def bound(self) -> int | float:
        """The value that no solution beats."""
        bound: int | float = self.lower_bound if self.minimise else self.upper_bound
        return bound

    def claims(self) -> Any:
        """The fields above, as keywords for another result."""
        return {name: getattr(self, name) for name in Result.__dataclass_fields__}

    def _table(self) -> Table:
        """Two titles, and the rows under them."""
        raise NotImplementedError

    def __repr__(self) -> str:
        side = "least" if self.minimise else "most"
        standing = "optimal" if self.optimal else f"optimum at {side} {self.bound:,}"
        return f"<{type(self).__name__}: value {self.value:,}, {standing}, by {self.method}>"

    def _repr_html_(self) -> str:
        bound = "lower_bound" if self.minimise else "upper_bound"
        facts = {key: getattr(self, key) for key in ("value", bound, "optimal", "method")}
        header, rows = self._table()
        return html_summary(type(self).__name__, facts, header, rows.items(), len(rows))


@dataclass(repr=False)
class _Served(Generic[Label]):
    served: dict[Label, int]


@dataclass(repr=False)
class Solution(Result, _Served[Label]):
    """What ``solve`` returns.

    Attributes
    ----------
    served : dict
        Request -> units served. Requests that get nothing are left out.
    value, upper_bound : int or float
        The total weight served, and a number that no solution exceeds. Both are computed exactly
        and become floats only if some weight is not whole.
    optimal : bool
        Whether ``value`` is proven to be the best possible.
    method : str
        The algorithm that gave the answer.
    certificate : Certificate
    """

    def _table(self) -> Table:
        return ("request", "units"), self.served


@verify.register(Solution)
def _verify(solution: Solution, instance: Instance) -> Report:
    return check_solution(expect(instance, Instance).plain, solution)


def served_units(instance: Instance, solution: Solution) -> Ints:
    """The units that the solution gives each of the instance's requests, in order."""
    index = {label: number for number, label in enumerate(instance.labels)}
    names, units = list(solution.served), np.zeros(len(index), np.int64)
    if strays := [name for name in names if name not in index]:
        raise InputError(f"the solution serves {brief(strays[0])}, which is not a request")
    rows, served = [index[name] for name in names], list(solution.served.values())
    units[rows] = amounts(served, lambda i: f"the amount served of {brief(names[i])}")
    return units
