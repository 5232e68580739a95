"""When a search has to stop."""

from __future__ import annotations

import math
import threading
import time
from numbers import Real

from chordal.core.errors import InputError, brief
from chordal.core.kernel import seconds_compiling

# The commands set this on Ctrl-C, which brings every deadline forward to now.
INTERRUPTED = threading.Event()
# The name of a thread that may outlive its deadline, and whose result nobody then waits for.
SOLVER_THREAD = "chordal-solver"


class Deadline:
    """A moment ``seconds`` from now. None never comes."""

    def __init__(self, seconds: float | None = None) -> None:
        given: object = seconds
        if given is not None and not (isinstance(given, Real) and float(given) >= 0):
            raise InputError(f"the time limit must be at least 0 seconds, not {brief(seconds)}")
        self._start = _now()
        self._end = math.inf if seconds is None else self._start + seconds

    @property
    def elapsed(self) -> float:
        """The seconds that are gone."""
        return _now() - self._start

    @property
    def remaining(self) -> float:
        """The seconds that are left."""
        return 0.0 if INTERRUPTED.is_set() else max(self._end - _now(), 0.0)

    @property
    def passed(self) -> bool:
        """Whether the time is up."""
        return self.remaining == 0

    def share(self, fraction: float) -> Deadline:
        """An earlier deadline, after that fraction of the time that is left."""
        return Deadline(self.remaining * fraction)

    def sparing(self, seconds: float) -> Deadline:
        """An earlier deadline, which leaves that much time for finishing."""
        return Deadline(max(self.remaining - seconds, 0))


def _now() -> float:
    """Compiling does not count, so that the first run after installing answers as later ones do."""
    return time.monotonic() - seconds_compiling()
