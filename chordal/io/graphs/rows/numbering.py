"""Turning the names in a file into vertex numbers."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from decimal import Decimal

import numpy as np

from chordal.core.arrays import Ints
from chordal.io.graphs.listing import typed_labels
from chordal.io.text.names import tidy, warn_of_lookalikes

# As numpy.savetxt writes an integer, and pandas one in a column of floats.
_AS_FLOAT = re.compile(r"-?(0|[1-9]\d{0,15})(\.0+)?|-?\d\.\d{1,30}[eE]\+?(0{0,2}\d|1[0-5])", re.A)


def whole(cell: str) -> int | None:
    """The integer in a cell, even if it is written as a float."""
    if _AS_FLOAT.fullmatch(cell) and (value := Decimal(cell)) == int(value):
        return int(value)
    return None


def numbered(cells: list[str], name: str) -> tuple[Sequence[Hashable], Ints]:
    """The labels, and each cell's place among them. Integers are in rising order."""
    number: dict[str, int] = {}
    place = {cell: number.setdefault(tidy(cell), len(number)) for cell in dict.fromkeys(cells)}
    places = np.fromiter(map(place.__getitem__, cells), np.int32, len(cells))
    names = list(number)
    labels = typed_labels(names)
    if labels is names and all(whole(label) is not None for label in names):
        labels = list(map(whole, names))
    if labels is not names:
        return numbered_integers(np.array(labels, np.int64)[places])
    warn_of_lookalikes(names, name)
    return names, places


def numbered_integers(values: Ints) -> tuple[Sequence[Hashable], Ints]:
    """Integer labels in rising order, and ``values`` renumbered, which may happen in place."""
    if not values.size:
        return [], values
    low, high = int(values.min()), int(values.max())
    if low < 0 or high > 4 * values.size:
        labels, places = np.unique(values, return_inverse=True)
        return labels.tolist(), places.reshape(values.shape)
    present = np.zeros(high + 1, bool)
    present[values] = True
    if present[low:].all():
        values -= low
        return range(low, high + 1), values
    return np.flatnonzero(present).tolist(), (np.cumsum(present, dtype=np.int32) - 1)[values]


def counts_up(cells: Sequence[str], *starts: int) -> bool:
    """Whether the cells number their rows or columns, from one of ``starts``."""
    return any(all(cell == str(i) for i, cell in enumerate(cells, first)) for first in starts)
