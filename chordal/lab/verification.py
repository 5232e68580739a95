"""Running a list of claims, each against the verdict that is expected of it."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import redirect_stdout
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from hypothesis.strategies import SearchStrategy

from chordal.core.errors import InputError
from chordal.core.files import PathLike
from chordal.lab.refutation import Search, describe_error, example_count
from chordal.lab.search.display import as_code
from chordal.lab.sweeps.identity import known_as
from chordal.lab.sweeps.running import sweep

# A claim's examples are cut into searches of this many, which workers share and checkpoints keep.
BATCH = 1000


@dataclass(frozen=True)
class Claim:
    """A statement about every example of a strategy.

    Attributes
    ----------
    name : str
    strategy : hypothesis strategy, or a function that returns one
        Strategies seldom pickle, so a claim for worker processes needs the function.
    check : function
        Takes an example, and answers as a claim of ``refute`` does, or with a ``Ratio``.
    expected : bool
        False for a statement that is known to be wrong and has to be refuted.
    """

    name: str
    strategy: SearchStrategy[Any] | Callable[[], SearchStrategy[Any]]
    check: Callable[[Any], object]
    expected: bool = True

    def examples(self) -> SearchStrategy[Any]:
        """The strategy itself."""
        return self.strategy() if callable(self.strategy) else self.strategy

    def __call__(self, example: Any) -> object:
        return self.check(example)


@dataclass(frozen=True)
class Result:
    """How a claim fared.

    Attributes
    ----------
    held : bool or None
        None if the claim could not be judged; ``reason`` then says why.
    examples : int
        How many were tried, up to the first failure.
    worst_ratio, bound : float or None
        The greatest ratio seen, and what the claim allowed on that example.
    example : str or None
        The shrunk example on which the claim failed or raised, as Python.
    reason : str or None
        The assertion or other exception that it raised.
    """

    name: str
    held: bool | None
    expected: bool
    examples: int
    worst_ratio: float | None = None
    bound: float | None = None
    example: str | None = None
    reason: str | None = None

    @property
    def as_expected(self) -> bool:
        return self.held is self.expected


def run_claims(
    claims: Sequence[Claim],
    *,
    seed: int = 0,
    examples: int = 1000,
    shrink: bool = True,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
    progress: Callable[[int], None] | None = None,
) -> list[Result]:
    """Try each claim on up to ``examples`` examples. The last three arguments are ``sweep``'s.

    A claim that is expected to fail gets at least 1,000, since its search ends at the first find.
    """
    sizes = batch_sizes(examples)
    tasks = [
        (number, claim.name, f"{seed} {claim.name} {batch}", size)
        for number, claim in enumerate(claims)
        for batch, size in enumerate(sizes)
    ]
    run = partial(_run_batch, tuple(claims), shrink)
    rows = sweep(run, tasks, executor=executor, checkpoint=checkpoint, progress=progress)
    results = [Result(**row) for row in rows]
    return [_merged(results[i : i + len(sizes)]) for i in range(0, len(results), len(sizes))]


def batch_sizes(examples: int) -> list[int]:
    """The examples in each of one claim's tasks."""
    total = example_count(examples)
    return [min(BATCH, total - start) for start in range(0, total, BATCH)]


@known_as("chordal.lab.verification._run_batch")
def _run_batch(
    claims: Sequence[Claim], shrink: bool, task: tuple[int, str, str, int]
) -> dict[str, Any]:
    number, name, seed, examples = task
    claim = claims[number]
    search = Search(claim.check, shrink, restart=shrink and claim.expected)
    try:
        with redirect_stdout(sys.stderr):  # what a claim prints must not end up in the JSON
            search.run(claim.examples(), examples if claim.expected else BATCH, seed)
    except Exception as error:
        reason = str(error) if isinstance(error, InputError) else describe_error(error)
        return asdict(Result(name, None, claim.expected, search.tried, reason=reason))
    result = Result(name, search.failure is None, claim.expected, search.tried)
    if (worst := search.worst) is not None:
        result = replace(result, worst_ratio=_finite(worst.value), bound=_finite(worst.bound))
    if (failure := search.failure) is not None:
        result = replace(
            result,
            held=None if failure.crashed else False,
            example=as_code(failure.example),
            reason=None if failure.error is None else describe_error(failure.error),
        )
    return asdict(result)


def _finite(number: Fraction | float) -> float | None:
    """JSON has no infinity."""
    return float(number) if -sys.float_info.max <= number <= sys.float_info.max else None


def _merged(batches: list[Result]) -> Result:
    """The batches up to the first failure, as if they had been one search."""
    last = next((i for i, batch in enumerate(batches) if not batch.held), len(batches) - 1)
    counted = batches[: last + 1]
    worst = max(counted, key=lambda batch: batch.worst_ratio or 0) if batches[last].held else None
    return replace(worst or batches[last], examples=sum(batch.examples for batch in counted))
