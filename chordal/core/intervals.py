"""Intervals of numbers, dates or times, put on a path."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, ValuesView
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief, brief_list
from chordal.core.graph import Frame
from chordal.core.labels import Label
from chordal.core.numbers import index_keys, keyed
from chordal.core.subtrees import Subtrees
from chordal.core.tree import RootedTree

IntervalsLike: TypeAlias = """(
    Mapping[Label, Sequence[Any]] | Sequence[Sequence[Any]] | Iterator[Sequence[Any]]
    | ValuesView[Sequence[Any]] | Ints | Frame
)"""

# What the columns of a table of intervals are called, the likeliest first.
START_TITLES = ("start", "start time", "start date", "starts", "begin", "from", "lower")
END_TITLES = ("end", "end time", "end date", "ends", "finish", "stop", "until", "to", "upper")
DURATION_TITLES = ("duration", "dur", "elapsed", "length", "runtime", "run time", "nights")


def interval_subtrees(
    intervals: IntervalsLike, closed: bool
) -> tuple[Subtrees, Sequence[Hashable]]:
    """Subpaths of a path that meet exactly when the intervals do, and their labels."""
    ranks, labels = ranked_ends(intervals)
    return path_subtrees(ranks[:, 0], ranks[:, 1], closed), labels


def labelled_pairs(intervals: Any) -> tuple[Any, Sequence[Hashable]]:
    """The unchecked pairs, as a list or an (n, 2) array, and the key or position of each."""
    if hasattr(intervals, "columns"):
        return _frame_pairs(intervals)
    intervals = keyed(intervals, "the intervals")
    if isinstance(intervals, Mapping):
        return list(intervals.values()), list(intervals)
    if not isinstance(intervals, Iterable):
        raise InputError(f"expected (start, end) pairs, not {brief(intervals)}")
    is_array = isinstance(intervals, np.ndarray) and intervals.shape[1:] == (2,)
    pairs: Any = intervals if is_array else list(intervals)
    return pairs, range(len(pairs))


def ranked_ends(intervals: IntervalsLike) -> tuple[Ints, Sequence[Hashable]]:
    """Check the intervals, and replace their ends by integers from 0 that compare alike."""
    pairs, labels = labelled_pairs(intervals)
    plain = isinstance(pairs, np.ndarray) and pairs.dtype != object
    ends = pairs.ravel() if plain else _flattened(pairs, labels)
    if len(missing := np.flatnonzero(ends != ends)):
        raise InputError(f"interval {brief(labels[missing[0] // 2])} has an end that is missing")
    if ends.dtype.kind in "US":
        raise InputError("the ends of intervals must be numbers, dates or times, not text")
    try:
        ranks = _ranks(ends).reshape(-1, 2)
    except TypeError as error:
        raise InputError(f"the ends of the intervals cannot be put in order: {error}") from None
    if len(backward := np.flatnonzero(ranks[:, 0] > ranks[:, 1])):
        start, end = pairs[backward[0]]
        raise InputError(
            f"interval {brief(labels[backward[0]])} ends at {end}, before its start at {start}"
        )
    return ranks, labels


def path_subtrees(starts: Ints, ends: Ints, closed: bool) -> Subtrees:
    """Put intervals with small integer ends on a path with one vertex for each maximal clique."""
    last = ends if closed else ends - 1
    solid = starts <= last
    points = int(ends.max(initial=0)) + 1
    opens = np.bincount(starts[solid], minlength=points) > 0
    closes = np.bincount(last[solid], minlength=points) > 0
    # A maximal clique stands at each first closing after an opening.
    closings = np.flatnonzero(closes)
    cliques = np.zeros(points, np.int64)
    cliques[closings[np.diff(np.cumsum(opens)[closings], prepend=0) > 0]] = 1
    through = np.cumsum(cliques)
    terminals = np.column_stack(((through - cliques)[starts], through[last] - 1))
    # An empty interval meets nothing, so each gets a tree vertex of its own.
    alone = int(through[-1]) + np.arange(len(starts) - np.count_nonzero(solid))
    terminals[~solid] = alone[:, None]
    tree = RootedTree(np.arange(max(int(through[-1]) + len(alone), 1)) - 1)
    return Subtrees(tree, 2 * np.arange(len(starts) + 1), terminals.ravel().astype(np.int32))


def _frame_pairs(frame: Any) -> tuple[Any, Sequence[Hashable]]:
    """The columns of a DataFrame that are titled as the ends, or else its only two."""
    titles = list(frame.columns)
    first, second = (_titled(titles, usual) for usual in (START_TITLES, END_TITLES))
    lasting = any(word in str(title).casefold() for title in titles for word in DURATION_TITLES)
    if len(titles) == 2 and not lasting:
        backward = first == [1] or second == [0]
        first, second = ([1], [0]) if backward else ([0], [1])
    if len(first) != 1 or len(second) != 1 or titles[first[0]] == titles[second[0]]:
        raise InputError(
            "a DataFrame of intervals needs one column for the start and one for the end, but has "
            f"{brief_list(titles) or 'none'}; choose them, as in frame[['start', 'end']]"
        )
    labels = index_keys(frame, "the intervals") if hasattr(frame, "index") else range(len(frame))
    columns = [frame[titles[side[0]]] for side in (first, second)]
    for column in columns:
        if hasattr(column, "isna") and len(missing := np.flatnonzero(column.isna())):
            raise InputError(f"interval {brief(labels[missing[0]])} has an end that is missing")
    starts, ends = (column.to_numpy() for column in columns)
    if starts.dtype == ends.dtype:
        return np.column_stack((starts, ends)), labels
    return list(zip(*columns, strict=True)), labels  # one array would round large integers


def _titled(titles: list[Hashable], usual: Sequence[str]) -> list[int]:
    """The places of the titles that are among the usual ones."""
    plain = [re.sub(r"[\W_]+", " ", str(title)).strip().casefold() for title in titles]
    return [place for place, title in enumerate(plain) if title in usual]


def _flattened(pairs: list[Any], labels: Sequence[Hashable]) -> Ints:
    for label, pair in zip(labels, pairs, strict=True):
        if not hasattr(pair, "__len__") or len(pair) != 2:
            raise InputError(f"interval {brief(label)} must be (start, end), not {brief(pair)}")
    flat = list(chain.from_iterable(pairs))
    kinds = set(map(type, flat))
    if any(issubclass(kind, str | bytes | type(None)) for kind in kinds):
        place = next(i for i, end in enumerate(flat) if isinstance(end, str | bytes | None))
        raise InputError(
            f"interval {brief(labels[place // 2])} has the end {brief(flat[place])}; "
            "ends must be numbers, dates or times"
        )
    if len(kinds) == 1 and issubclass(kinds.pop(), int | float | np.generic):
        ends = np.array(flat)
        # numpy would round integers beyond 63 bits to floats.
        if ends.dtype.kind != "f" or not isinstance(flat[0], int):
            return ends
    return np.fromiter(flat, object, len(flat))


def _ranks(ends: Ints) -> Ints:
    if ends.dtype != object:
        return np.unique(ends, return_inverse=True)[1]
    rank = {end: place for place, end in enumerate(sorted(set(ends)))}
    return np.fromiter(map(rank.__getitem__, ends), np.int64, len(ends))
