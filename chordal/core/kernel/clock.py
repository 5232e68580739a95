"""The time that goes to compiling, which deadlines leave out, and the notice that explains it."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

NOTICE = "chordal: compiling for large input; later runs reuse it (or run `chordal compile` once)"


class _Clock:
    """Runs while any thread compiles or waits for a compiler, so that shared time counts once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._threads = 0
        self._total = self._since = 0.0

    @contextmanager
    def running(self) -> Iterator[None]:
        with self._lock:
            if not self._threads:
                self._since = time.monotonic()
            self._threads += 1
        try:
            yield
        finally:
            with self._lock:
                self._threads -= 1
                if not self._threads:
                    self._total += time.monotonic() - self._since

    def seconds(self) -> float:
        with self._lock:
            return self._total + (time.monotonic() - self._since if self._threads else 0)


_clock = _Clock()
compiling = _clock.running
seconds_compiling = _clock.seconds


@cache
def announce() -> None:
    """Explain the wait once, if a person is watching: on a terminal or in a notebook."""
    from multiprocessing import parent_process

    with suppress(AttributeError, OSError, ValueError):  # no standard error, or a closed one
        if parent_process() is None and (sys.stderr.isatty() or "ipykernel" in sys.modules):
            print(NOTICE, file=sys.stderr, flush=True)
