"""The generators' arguments, checked: seeds, sizes and ranges."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief
from chordal.core.numbers import UNBOUNDED, whole_number

# One value for all, or the least and the greatest of a uniform draw.
Span: TypeAlias = "int | tuple[int, int]"

# Of edges, or of terminals. Either takes about 30 bytes while it is being made.
MAX_ENTRIES = 200_000_000


def within(value: Any, what: str, least: int, most: int = MAX_ENTRIES) -> int:
    """``value`` as a whole number in ``least..most``."""
    number = whole_number(value, what)
    if not least <= number <= most:
        raise InputError(f"{what} must be between {least:,} and {most:,}, not {brief(number)}")
    return number


def span_ends(span: Span, what: str, least: int = 0) -> tuple[int, int]:
    """The least and the greatest value of a span."""
    ends = span if isinstance(span, tuple | list) else (span, span)
    if len(ends) != 2:
        raise InputError(f"{what} must be a number or a pair (least, greatest), not {brief(span)}")
    low, high = (within(end, what, least, UNBOUNDED - 1) for end in ends)
    if low > high:
        raise InputError(f"{what} runs from {low:,} down to {high:,}; put the least first")
    return low, high


def drawn(span: Span | None, count: int, what: str, rng: np.random.Generator) -> Ints | None:
    """``count`` uniform draws from a span; None stays None."""
    if span is None:
        return None
    return rng.integers(*span_ends(span, what), size=count, endpoint=True)
