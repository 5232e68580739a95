"""What any result says of itself: its value, its bound, and whether it is optimal."""

from __future__ import annotations

from fractions import Fraction
from numbers import Real
from typing import Any

from chordal.core.errors import CheckError, brief
from chordal.packing.checking.bounds import proven_bound
from chordal.packing.checking.rows import Requests, Rows
from chordal.packing.solution import RECHECKED, TRUSTED, Result


def check_claims(
    result: Result, value: Fraction, requests: Requests, rows: Rows, strict: bool
) -> str:
    """Verify what a result says of a feasible solution that is worth exactly ``value``."""
    if compare(result.value, value, "value") != 0:
        raise CheckError(f"the value is given as {brief(result.value)}, but is {shown(value)}")
    gap = compare(result.upper_bound, value, "upper bound")
    if gap < 0:
        raise CheckError(f"the upper bound {brief(result.upper_bound)} is below the value")
    if result.optimal and gap > 0:
        stated = brief(result.upper_bound)
        raise CheckError(f"it is called optimal, but its upper bound is {stated}")
    report, bound_text = f"feasible with value {shown(value)}", shown(result.upper_bound)
    kind = getattr(result.certificate, "kind", None)
    if kind in TRUSTED:
        claim = "it is optimal" if result.optimal else f"the optimum is at most {bound_text}"
        caveat = f"the claim that {claim} is unverified: it rests on a {kind} that is not rechecked"
        if strict:
            raise CheckError(caveat)
        return f"{report}; {caveat}"
    if kind not in RECHECKED:
        raise CheckError(f"the certificate is of the unknown kind {brief(kind)}")
    bound = proven_bound(result.certificate, requests, rows)
    if compare(result.upper_bound, bound, "bound") < 0:
        raise CheckError(f"the {kind} proves a bound of {shown(bound)}, not {bound_text}")
    # The two may be the same as floats.
    if result.optimal and bound > value:
        excess = shown(bound - value)
        raise CheckError(f"it is called optimal, but the {kind} leaves a gap of {excess}")
    standing = "optimal" if result.optimal else f"optimum at most {bound_text}"
    return f"{report}; {standing}, by a {kind} that was recomputed exactly"


def compare(stated: Any, exact: Fraction, what: str) -> int:
    """The sign of ``stated - exact``. A float stands for whatever rounds to it."""
    if isinstance(stated, bool) or not isinstance(stated, Real) or stated != stated:
        raise CheckError(f"the {what} is {brief(stated)}, not a number")
    rounded: Any = float(exact) if isinstance(stated, float) else exact
    return int(rounded < stated) - int(stated < rounded)


def shown(number: Any) -> str:
    """A number in a message."""
    if number > 1e300:
        return "more than 1e300"
    if isinstance(number, Fraction):
        number = int(number) if number.denominator == 1 else float(number)
    return f"{number:,}"
