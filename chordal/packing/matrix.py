"""Which requests use which objects. The *rows* of the matrix are some of the objects, sorted."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints, pointers, row_of_entries
from chordal.core.kernel import kernel, work_ahead
from chordal.core.subtrees import stretches
from chordal.packing.compact import CompactInstance, Layout
from chordal.packing.sparse import Sparse


def contested_objects(compact: CompactInstance) -> Ints:
    """The objects that serving everything would overload. No other one matters."""
    return compact.overloaded(compact.demand)


def objects_used(compact: CompactInstance, objects: Ints) -> Ints:
    """How many of ``objects`` each request uses."""
    return compact.totals(np.bincount(objects, minlength=len(compact.capacity)))


def constraint_matrix(compact: CompactInstance, objects: Ints) -> tuple[Ints, Ints]:
    """For each request, as ragged rows, the positions in ``objects`` that it uses."""
    before = pointers(np.bincount(objects, minlength=len(compact.capacity)))
    ptr = pointers(objects_used(compact, objects))
    with work_ahead(ptr[-1]):
        return ptr, _entries(compact.layout, before, ptr)


def sized_matrix(compact: CompactInstance, objects: Ints) -> Sparse:
    """The same as columns, whose entries are the requests' sizes."""
    ptr, rows = constraint_matrix(compact, objects)
    return Sparse(ptr, rows, np.repeat(compact.sizes, np.diff(ptr)))


def row_differences(compact: CompactInstance, objects: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Each row less the rows just below it, as rows, requests and signs; and the row above each.

    A request counts where a leg or its top begins, and against where that has ended. So there are
    O(legs) entries, which add up where they coincide.
    """
    legs, (nearest, above) = compact.layout.legs, nearest_rows(compact.layout.parent, objects)
    rows = nearest[np.r_[2 * legs.leaf + 1, 2 * legs.top + 1, 2 * legs.join + 1, 2 * legs.top]]
    requests, kept = np.tile(np.r_[row_of_entries(legs.ptr), : len(legs.top)], 2), rows >= 0
    return rows[kept], requests[kept], np.repeat([1, -1], len(rows) // 2)[kept], above


@kernel
def nearest_rows(parent: Ints, objects: Ints) -> tuple[Ints, Ints]:
    """For each object the nearest row at or above it, and for each row the next above; or -1."""
    nearest, above = np.empty(2 * len(parent), np.int32), np.empty(len(objects), np.int32)
    row = 0
    for item in range(len(nearest)):
        nearest[item] = nearest[item - 1 if item % 2 else 2 * parent[item // 2] + 1] if item else -1
        if row < len(objects) and objects[row] == item:
            above[row], nearest[item] = nearest[item], row
            row += 1
    return nearest, above


@kernel
def _entries(layout: Layout, before: Ints, ptr: Ints) -> Ints:
    parent, head, legs, _ = layout
    rows, subtree = np.empty(ptr[-1], np.int32), np.empty((len(parent), 2), np.int32)
    filled = 0
    for request in range(len(legs.top)):
        for part in range(stretches(parent, head, legs, request, subtree)):
            first = 2 * subtree[part, 0] + (1 if part == 0 else 0)
            for row in range(before[first], before[2 * subtree[part, 1] + 2]):
                rows[filled] = row
                filled += 1
    return rows
