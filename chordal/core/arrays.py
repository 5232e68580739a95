"""Array types, and ragged rows stored as one array with a pointer to each row's start."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from chordal.core.kernel import Count, kernel_with
from chordal.core.labels import Label

# Vertex numbers are int32; pointers and amounts are int64; exact weights may be Python integers.
Ints: TypeAlias = NDArray[Any]
Bools: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = NDArray[np.float64]
Item = TypeVar("Item")


def pointers(lengths: Ints | Sequence[int]) -> Ints:
    """Where each row starts, followed by where the last one ends."""
    ptr = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=ptr[1:])
    return ptr


def row_of_entries(ptr: Ints) -> Ints:
    """The row that each entry belongs to."""
    return np.repeat(np.arange(len(ptr) - 1, dtype=np.int32), np.diff(ptr))


def take_rows(ptr: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """The pointers of the chosen rows, and the positions of their entries."""
    lengths = ptr[rows + 1] - ptr[rows]
    taken = pointers(lengths)
    return taken, np.arange(taken[-1]) + np.repeat(ptr[rows] - taken[:-1], lengths)


def split_rows(ptr: Ints, entries: list[Item]) -> list[list[Item]]:
    """One list for each row."""
    return [entries[start:stop] for start, stop in pairwise(ptr.tolist())]


def inverse(permutation: Ints) -> Ints:
    """The position of each value in ``permutation``."""
    position = np.empty(len(permutation), np.int32)
    position[permutation] = np.arange(len(permutation), dtype=np.int32)
    return position


def labelled(labels: Sequence[Label], numbers: Ints) -> list[Label]:
    """The labels of the given numbers."""
    plain: list[Any] = numbers.tolist()
    if isinstance(labels, range) and labels == range(len(labels)):
        return plain
    return list(map(labels.__getitem__, plain))


def rows_by_sorting(rows: Ints, entries: Ints, count: int) -> tuple[Ints, Ints]:
    """``count`` ragged rows, each in rising order, from the row of each entry."""
    keys = np.sort(rows.astype(np.int64) << 32 | entries)
    return pointers(np.bincount(rows, minlength=count)), keys.astype(np.int32)


@kernel_with(lambda ptr, entries, columns: rows_by_sorting(entries, row_of_entries(ptr), columns))
def transpose(ptr: Ints, entries: Ints, columns: Count) -> tuple[Ints, Ints]:
    """For each column, the rows that hold it, in rising order."""
    start = np.zeros(columns + 2, np.int64)
    for column in entries:
        start[column + 2] += 1
    for column in range(columns):
        start[column + 2] += start[column + 1]
    rows = np.empty(len(entries), np.int32)
    for row in range(len(ptr) - 1):
        for column in entries[ptr[row] : ptr[row + 1]]:
            rows[start[column + 1]] = row
            start[column + 1] += 1
    return start[:-1], rows


def sorted_rows(ptr: Ints, entries: Ints, columns: int) -> tuple[Ints, Ints]:
    """The same rows with their entries in rising order, in linear time."""
    return transpose(*transpose(ptr, entries, columns), len(ptr) - 1)


def group_by(keys: Ints, groups: int) -> tuple[Ints, Ints]:
    """For each key below ``groups``, the positions that have it: a stable counting sort."""
    return transpose(np.arange(len(keys) + 1), keys.astype(np.int32, copy=False), groups)
