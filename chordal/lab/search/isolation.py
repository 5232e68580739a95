"""Running hypothesis as a library: silent, off the disk, and steered by the seed alone."""

from __future__ import annotations

import tempfile
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from unittest.mock import patch

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity, configuration, control
from hypothesis.internal.conjecture import providers
from hypothesis.strategies import SearchStrategy, none

# The state that a run replaces belongs to the whole process.
_running = threading.RLock()


def explore(
    test: Callable[[Any], None],
    strategy: SearchStrategy[Any],
    examples: int,
    seed: str,
    shrink: bool,
) -> None:
    """Call ``test`` on examples. If it raises, shrink, call it once more, and let that through."""

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[Phase.generate, Phase.target, *[Phase.shrink] * shrink],
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def run(example: Any) -> None:
        test(example)

    with (
        _running,
        _scratch_storage(),
        _without_local_constants(),
        # Hypothesis refuses to run inside a test of its own, such as a user's.
        control._current_build_context.with_value(None),
        warnings.catch_warnings(),
    ):
        if threading.active_count() > 1:
            # Hypothesis would blame the strategy for any thread's use of `random`, as in Dask.
            warnings.filterwarnings("ignore", "Do not use the `random` module inside strategies")
        run()


def as_one_test(work: Callable[[], None], seed: str) -> None:
    """Run a loop of our own where claims may call ``assume``, ``note`` and ``event``."""
    raised: list[Exception] = []

    def test(_: None) -> None:
        try:
            work()
        except Exception as error:  # hypothesis would run it all again
            raised.append(error)

    explore(test, none(), 1, seed, shrink=False)
    if raised:
        raise raised[0]


def take_target() -> float | None:
    """What the claim gave to ``hypothesis.target``, which allows one call in a test."""
    observed = control.current_build_context().data.target_observations
    score = sum(observed.values()) if observed else None
    observed.clear()
    return score


@contextmanager
def _scratch_storage() -> Iterator[None]:
    """Even with no database, hypothesis caches tables under the working directory."""
    previous = vars(configuration).get("__hypothesis_home_directory")
    with tempfile.TemporaryDirectory() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(previous)


@contextmanager
def _without_local_constants() -> Iterator[None]:
    """Hypothesis mixes literals from all loaded local modules into its draws, so results would
    depend on what happens to be imported. It has no setting that turns this off."""
    internals = vars(providers)
    with ExitStack() as stack:
        if {"_get_local_constants", "CONSTANTS_CACHE", "Constants"} <= internals.keys():
            empty_cache = type(internals["CONSTANTS_CACHE"])(1024)
            stack.enter_context(
                patch.multiple(
                    providers,
                    _get_local_constants=internals["Constants"],
                    CONSTANTS_CACHE=empty_cache,
                )
            )
        yield
