"""What a rule makes of some rows."""

from __future__ import annotations

from typing import NamedTuple


class Guess(NamedTuple):
    """A format that fits. With a ``doubt``, an edge list fits as well, or nothing quite does."""

    format: str
    doubt: str | None = None
