"""Timing two or more contenders against each other."""

import gc
import importlib
import statistics
import time
import tracemalloc
from dataclasses import dataclass

RUNS = 5
# A contender that takes longer than this is run once.
SLOW_SECONDS = 8


@dataclass
class Line:
    """One comparison. ``ours`` and ``peer`` are seconds, and ``target`` bounds their ratio."""

    work: str
    against: str
    ours: float
    peer: float
    target: float | None = None
    peak_bytes: int | None = None
    note: str = ""
    finished: bool = True


class PeerMissingError(Exception):
    """The comparison needs a package that is not installed."""


def peer(module):
    try:
        return importlib.import_module(module)
    except ImportError:
        raise PeerMissingError(module) from None


def race(*contenders, runs=RUNS):
    """Median seconds of each contender, and its answer. They take turns, after one warm-up each.

    A contender is a function, or a pair of an untimed set-up and a function of what that made.
    """
    times, answers = [[] for _ in contenders], [None] * len(contenders)
    for _ in range(runs + 1):
        for place, contender in enumerate(contenders):
            if len(times[place]) > (place == 0) and times[place][-1] > SLOW_SECONDS:
                continue
            answers[place] = None
            function, arguments = _prepared(contender)
            gc.collect()
            start = time.perf_counter()
            answers[place] = function(*arguments)
            times[place].append(time.perf_counter() - start)
    return [statistics.median(taken[1:] or taken) for taken in times], answers


def peak_bytes(contender):
    """The most memory that a call allocates at once. numpy and numba report theirs; HiGHS not."""
    function, arguments = _prepared(contender)
    tracemalloc.start()
    function(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _prepared(contender):
    return (contender[1], [contender[0]()]) if isinstance(contender, tuple) else (contender, [])
