"""Searching for a counterexample, or for the worst case of a measure."""

from __future__ import annotations

import inspect
import math
import os
import warnings
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from numbers import Real
from typing import Any, NamedTuple, TypeAlias, TypeVar

import networkx as nx
from hypothesis.errors import UnsatisfiedAssumption
from hypothesis.strategies import SearchStrategy

from chordal.core.deadline import Deadline
from chordal.core.errors import ChordalError, InputError, brief
from chordal.core.files import PathLike
from chordal.core.numbers import whole_number
from chordal.lab.search.display import as_code
from chordal.lab.search.findings import Effort, Findings, Outcome
from chordal.lab.search.guided import search_space
from chordal.lab.search.space import KnownStrategy
from chordal.lab.search.unguided import search_iterable, search_strategy

Example = TypeVar("Example")
Source: TypeAlias = "SearchStrategy[Example] | Iterable[Example] | PathLike"

# With neither a number of examples nor a time limit, a slow claim gets this long on a strategy.
DEFAULT_SECONDS = 120.0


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


def refute(
    claim: Callable[[Example], object],
    strategy: Source[Example],
    examples: int | None = None,
    seed: int = 0,
    *,
    time_limit: float | None = None,
) -> Example | None:
    """An example on which the claim is false, or None if none is found.

    The lab's own strategies are first listed size by size, so a graph found there is a smallest
    one. Larger examples are then drawn at random, and a counterexample among them is shrunk.

    Parameters
    ----------
    claim : function
        It is false when it returns False (or 0, or an empty collection) or raises AssertionError.
        Returning None counts as holding. It may call ``hypothesis.assume``.
    strategy : hypothesis strategy, iterable or path
        An iterable or a file of graphs is tried in order, and its first failure is not shrunk.
    examples : int, optional
        The most to try; shrinking a find takes more. By default 30,000 graphs, 6,000 instances,
        4,000 representations, 1,000 of another strategy, or all of an iterable.
    seed : int
        Equal seeds give equal results under one version of hypothesis, short of a time limit.
    time_limit : float, optional
        In seconds. If ``examples`` is not given either, a strategy gets 120.

    Raises
    ------
    ClaimError
        If the claim raises any other exception.

    Warns
    -----
    UserWarning
        If nothing was found, but assumptions left few examples or the default time ran out.

    Examples
    --------
    >>> import networkx as nx
    >>> from chordal.lab.strategies import interval_graphs
    >>> print(refute(nx.is_connected, interval_graphs()))
    Graph with 2 nodes and 0 edges
    >>> refute(lambda n: n < 5, [3, 9, 7])
    9
    """
    findings = _search_for_user(claim, strategy, examples, seed, time_limit, summit=False)
    return None if findings.failure is None else findings.example


def worst_case(
    measure: Callable[[Example], Any],
    strategy: Source[Example],
    examples: int | None = None,
    seed: int = 0,
    *,
    time_limit: float | None = None,
) -> WorstCase:
    """Climb towards the example with the greatest ``measure``, such as an approximation ratio.

    The other arguments are those of ``refute``. The true maximum may be greater.

    Examples
    --------
    >>> from chordal.lab.strategies import interval_graphs
    >>> value, graph = worst_case(lambda G: G.size(), interval_graphs(max_vertices=4))
    >>> value, len(graph)
    (6, 4)
    """

    def measured(example: Example) -> Ratio:
        value = measure(example)
        if not isinstance(value, Real) or math.isnan(value):
            raise TypeError(f"the measure must be a number, not {brief(value)}")
        return Ratio(value, math.inf)  # type: ignore[arg-type]

    findings = _search_for_user(measured, strategy, examples, seed, time_limit, summit=True)
    assert findings.worst is not None
    return WorstCase(findings.worst.value, findings.example)


def search(claim: Callable[[Any], object], source: Source[Any], effort: Effort) -> Findings:
    """Put a claim to a source of examples, by the means that suit it."""
    require_source(source)
    if not callable(claim):
        raise InputError(f"a claim must be a function, not {brief(claim)}")
    judge = partial(_judge, claim)
    if isinstance(source, KnownStrategy):
        return search_space(judge, source.view, effort)
    if isinstance(source, SearchStrategy):
        return search_strategy(judge, source, effort)
    return search_iterable(judge, source, effort)


def require_source(source: object, wanted: str = "expected a strategy") -> None:
    """A single graph can be iterated over, but its vertices are not what was meant."""
    known = isinstance(source, SearchStrategy | Iterable | os.PathLike)
    if not known or isinstance(source, nx.Graph):
        hint = "; call it first" if callable(source) else ""
        name = brief(getattr(source, "__name__", source))
        raise InputError(f"{wanted}, an iterable of examples or a path, not {name}{hint}")


def seconds_for(source: object, examples: int | None, time_limit: float | None) -> float | None:
    """The time limit that applies."""
    unbounded = time_limit is None and examples is None and isinstance(source, SearchStrategy)
    return DEFAULT_SECONDS if unbounded else time_limit


def nothing_tried(skipped: int, timed_out: bool) -> str:
    """Why a search has no verdict."""
    if timed_out:
        return "no example passed the claim's filters and assumptions within the time limit"
    return "no example passed the claim's filters and assumptions" + (
        "" if skipped else ", or there was none"
    )


def thin_evidence(tried: int, skipped: int) -> str | None:
    """A warning if assumptions left next to nothing: under a hundredth, or a handful of many."""
    if skipped > 99 * tried or (tried < 100 and skipped > 9 * tried):
        return f"only {tried:,} of {tried + skipped:,} examples passed the filters and assumptions"
    return None


def example_count(examples: int) -> int:
    """``examples``, checked: a search that tries nothing would pass anything."""
    if not (count := whole_number(examples, "examples")):
        raise InputError("examples must be at least 1")
    return count


def describe_error(error: BaseException) -> str:
    """An exception's type and the first line of its message."""
    return ": ".join([type(error).__name__, *str(error).strip().splitlines()[:1]])


def _search_for_user(
    claim: Callable[[Any], object],
    source: Source[Any],
    examples: int | None,
    seed: int,
    time_limit: float | None,
    summit: bool,
) -> Findings:
    count = None if examples is None else example_count(examples)
    deadline = Deadline(seconds_for(source, examples, time_limit))
    findings = search(claim, source, Effort(count, str(seed), deadline, summit=summit))
    if (failure := findings.failure) is not None:
        if failure.error is not None and (summit or failure.verdict == "crashed"):
            error = ClaimError(
                f"the claim raised {describe_error(failure.error)}, on {as_code(findings.example)}"
            )
            error.example = findings.example
            raise error from failure.error
    elif not findings.tried:
        raise InputError(nothing_tried(findings.skipped, findings.timed_out))
    elif warning := thin_evidence(findings.tried, findings.skipped):
        warnings.warn(warning, stacklevel=3)
    elif findings.timed_out and time_limit is None:
        message = f"the default time limit cut the search to {findings.tried:,} examples"
        warnings.warn(message, stacklevel=3)
    return findings


def _judge(claim: Callable[[Any], object], example: Any) -> Outcome:
    try:
        answer = claim(example)
        if inspect.isgenerator(answer) or inspect.iscoroutine(answer):
            answer.close()
            raise TypeError(f"it returned a {type(answer).__name__}, not True or False")
        if not isinstance(answer, Ratio):
            return Outcome("held" if answer is None or answer else "false")
        return Outcome("held" if answer.value <= answer.bound else "false", None, *answer)
    except UnsatisfiedAssumption:
        return Outcome("skipped")
    except AssertionError as error:
        return Outcome("false", error)
    except (Exception, SystemExit) as error:
        return Outcome("crashed", error)
