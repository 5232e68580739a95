"""When a search has to stop."""

from __future__ import annotations

import math
import threading
import time
from numbers import Real

from chordal.core.errors import InputError, brief

# The commands set this on Ctrl-C, which brings every deadline forward to now.
INTERRUPTED = threading.Event()


class Deadline:
    """A moment ``seconds`` from now. None never comes."""

    def __init__(self, seconds: float | None = None) -> None:
        given: object = seconds
        if given is not None and not (isinstance(given, Real) and float(given) >= 0):
            raise InputError(f"the time limit must be at least 0 seconds, not {brief(seconds)}")
        self._end = math.inf if seconds is None else time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        """The seconds that are left."""
        return 0.0 if INTERRUPTED.is_set() else max(self._end - time.monotonic(), 0.0)

    @property
    def passed(self) -> bool:
        """Whether the time is up."""
        return self.remaining == 0
