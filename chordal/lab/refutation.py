"""Searching for a counterexample, or for the worst case of a measure."""

from __future__ import annotations

import copy
import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real
from typing import Any, NamedTuple, TypeVar

from hypothesis import errors, target
from hypothesis.strategies import SearchStrategy

from chordal.core.errors import ChordalError, InputError, brief
from chordal.core.numbers import whole_number
from chordal.lab.search.display import as_code, size_of
from chordal.lab.search.isolation import explore

Example = TypeVar("Example")


class ClaimError(ChordalError):
    """A claim raised something other than AssertionError, so it is neither true nor false.

    Attributes
    ----------
    example : object
        The shrunk example on which it did. The original exception is ``__cause__``.
    """

    example: Any = None


class Ratio(NamedTuple):
    """What a claim may return in place of ``value <= bound``, to steer the search upward."""

    value: Fraction | float
    bound: Fraction | float


class WorstCase(NamedTuple):
    """The greatest value that was seen, and a shrunk example that has it."""

    value: Any
    example: Any


class Failure(NamedTuple):
    """An example on which a claim was false, or raised ``error``."""

    example: Any
    error: BaseException | None

    @property
    def crashed(self) -> bool:
        return self.error is not None and not isinstance(self.error, AssertionError)


class _Found(Exception):
    """Tells hypothesis to shrink the present example."""


@dataclass
class Search:
    """The search for a failure of one claim. ``tried`` counts examples up to the first failure."""

    claim: Callable[[Any], object]
    shrink: bool = True
    restart: bool = True
    tried: int = 0
    worst: Ratio | None = None
    failure: Failure | None = None
    _size_limit: float = math.inf

    def run(self, strategy: SearchStrategy[Any], examples: int, seed: object) -> Search:
        """Look for a failure, and then for smaller ones."""
        if not isinstance(strategy, SearchStrategy):
            hint = "; call it first" if callable(strategy) else ""
            raise InputError(f"expected a hypothesis strategy, not {brief(strategy)}{hint}")
        if not callable(self.claim):
            raise InputError(f"a claim must be a function, not {brief(self.claim)}")
        examples = example_count(examples)
        # Shrinking stops at a local minimum, such as a large minimal obstruction. Only a fresh
        # start can reach a smaller one of another shape.
        while self._fails(strategy, examples, f"{seed} {self._size_limit}"):
            assert self.failure is not None
            size = size_of(self.failure.example)
            if self.failure.crashed or not self.restart or not 1 < size < self._size_limit:
                break
            self._size_limit = size
        return self

    def _fails(self, strategy: SearchStrategy[Any], examples: int, seed: str) -> bool:
        try:
            explore(self._test, strategy, examples, seed, self.shrink)
        except _Found:
            return True
        except errors.Unsatisfiable:
            if self.failure is None:
                raise InputError("no example passed the claim's filters and assumptions") from None
        except errors.Flaky:
            raise InputError("the claim gives different answers on the same example") from None
        except errors.InvalidArgument as error:
            raise InputError(f"the strategy is not valid: {error}") from None
        return False

    def _test(self, example: Any) -> None:
        if size_of(example) >= self._size_limit:
            return
        first = self.failure
        # The claim may change its argument. The example that is reported is always a rerun.
        failure = self._judge(example, example if first is None else _snapshot(example))
        self.tried += first is None
        if failure is not None and (first is None or failure.crashed == first.crashed):
            self.failure = failure
            raise _Found

    def _judge(self, example: Any, untouched: Any) -> Failure | None:
        try:
            answer = self.claim(example)
            if inspect.isgenerator(answer) or inspect.iscoroutine(answer):
                answer.close()
                raise TypeError(f"it returned a {type(answer).__name__}, not True or False")
            if isinstance(answer, Ratio):
                self._record(answer)
                answer = answer.value <= answer.bound
            return None if answer is None or answer else Failure(untouched, None)
        except errors.UnsatisfiedAssumption:
            raise
        except (Exception, SystemExit) as error:
            return Failure(untouched, error)

    def _record(self, ratio: Ratio) -> None:
        if self.failure is None and (self.worst is None or ratio.value > self.worst.value):
            self.worst = ratio
        if math.isfinite(ratio.value):
            target(float(ratio.value))


def refute(
    claim: Callable[[Example], object],
    strategy: SearchStrategy[Example],
    examples: int = 1000,
    seed: int = 0,
) -> Example | None:
    """A shrunk example on which the claim is false, or None if none is found.

    Parameters
    ----------
    claim : function
        It is false when it returns False (or 0, or an empty collection) or raises AssertionError.
        Returning None counts as holding. It may call ``hypothesis.assume``.
    strategy : hypothesis strategy
    examples : int
        How many to try. After a find, as many again are drawn in search of a smaller one.
    seed : int
        Equal seeds give equal results under one version of hypothesis.

    Raises
    ------
    ClaimError
        If the claim raises any other exception.

    Examples
    --------
    >>> import networkx as nx
    >>> from chordal.lab.strategies import interval_graphs
    >>> print(refute(nx.is_connected, interval_graphs(), examples=50))
    Graph with 2 nodes and 0 edges
    """
    failure = _unless_crashed(Search(claim).run(strategy, examples, seed))
    return None if failure is None else failure.example


def worst_case(
    measure: Callable[[Example], Any],
    strategy: SearchStrategy[Example],
    examples: int = 1000,
    seed: int = 0,
) -> WorstCase:
    """Climb towards the example with the greatest ``measure``, such as an approximation ratio.

    The other arguments are those of ``refute``. The true maximum may be greater.

    Examples
    --------
    >>> from chordal.lab.strategies import interval_graphs
    >>> value, graph = worst_case(lambda G: G.size(), interval_graphs(max_vertices=4), 100)
    >>> value, len(graph)
    (6, 4)
    """

    def measured(example: Example) -> Ratio:
        value = measure(example)
        if not isinstance(value, Real) or math.isnan(value):
            raise TypeError(f"the measure must be a number, not {brief(value)}")
        return Ratio(value, math.inf)  # type: ignore[arg-type]

    climb = Search(measured).run(strategy, examples, seed)
    if (failure := _unless_crashed(climb)) is not None:
        raise _claim_error(failure) from failure.error
    assert climb.worst is not None
    greatest = climb.worst.value

    def falls_short(example: Example) -> Ratio:
        ratio = measured(example)
        return ratio if ratio.value < greatest else Ratio(ratio.value, -math.inf)

    # The same seed retraces the climb, and this time its summit counts as a failure to shrink.
    summit = _unless_crashed(Search(falls_short, restart=False).run(strategy, examples, seed))
    if summit is None:
        raise InputError("the measure gives different answers on the same example")
    return WorstCase(measure(_snapshot(summit.example)), summit.example)


def example_count(examples: int) -> int:
    """``examples``, checked: a search that tries nothing would pass anything."""
    if not (count := whole_number(examples, "examples")):
        raise InputError("examples must be at least 1")
    return count


def describe_error(error: BaseException) -> str:
    """An exception's type and the first line of its message."""
    return ": ".join([type(error).__name__, *str(error).strip().splitlines()[:1]])


def _unless_crashed(search: Search) -> Failure | None:
    if search.failure is not None and search.failure.crashed:
        raise _claim_error(search.failure) from search.failure.error
    return search.failure


def _claim_error(failure: Failure) -> ClaimError:
    assert failure.error is not None
    error = ClaimError(
        f"the claim raised {describe_error(failure.error)}, on {as_code(failure.example)}"
    )
    error.example = failure.example
    return error


def _snapshot(example: Example) -> Example:
    try:
        return copy.deepcopy(example)
    except Exception:  # a user's strategy may give objects that cannot be copied
        return example
