"""The objects that turn requests away."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from chordal.core.arrays import Ints, row_of_entries
from chordal.core.numbers import UNBOUNDED
from chordal.packing.compact import CompactInstance
from chordal.packing.instance import Instance
from chordal.packing.matrix import objects_used, sized_matrix
from chordal.packing.solution import Solution, served_units

_ENTRIES_AT_ONCE = 5_000_000


class Bottleneck(NamedTuple):
    """An object, and the load of the unserved demand that would need it and finds no room."""

    item: int
    ends: tuple[Any, ...]
    capacity: int
    refused: int
    load: int


def bottlenecks(instance: Instance, solution: Solution) -> list[Bottleneck]:
    """The objects too full for some unserved unit that crosses them, those that refuse most first.

    With sizes they need not be full to the brim.
    """
    compact, units = instance.compact, served_units(instance, solution)
    load, refused = compact.loads(units), refused_loads(compact, units)
    items = np.flatnonzero(refused)
    items = items[np.argsort(-refused[items], kind="stable")]
    numbers = (column[items].tolist() for column in (compact.capacity, refused, load))
    return list(map(Bottleneck, items.tolist(), compact.object_names(items), *numbers))


def refused_loads(compact: CompactInstance, units: Ints) -> Ints:
    """For each object, the load of the unserved units that cross it and exceed its room."""
    unserved, size = np.maximum(compact.demand - units, 0), compact.sizes
    waiting = compact.loads(unserved) * (compact.capacity < UNBOUNDED)
    room = np.where(waiting > 0, np.maximum(compact.capacity - compact.loads(units), 0), UNBOUNDED)
    refused: Ints = waiting * (room == 0)
    requests = np.flatnonzero(unserved * (size > 1))
    narrow = np.flatnonzero((room > 0) & (room < size[requests].max(initial=0)))
    if len(narrow):
        batch = np.cumsum(objects_used(compact, narrow)[requests]) // _ENTRIES_AT_ONCE
        for some in np.split(requests, np.flatnonzero(np.diff(batch)) + 1):
            ptr, rows, sizes = sized_matrix(compact.select(some), narrow)
            request, item = some[row_of_entries(ptr)], narrow[rows]
            too_large = sizes * (sizes > room[item])
            np.add.at(refused, item, unserved[request].astype(refused.dtype) * too_large)
    return refused
