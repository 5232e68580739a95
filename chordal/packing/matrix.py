"""Which requests use which objects, written out."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints, pointers
from chordal.core.kernel import kernel, work_ahead
from chordal.core.subtrees import Legs, stretches
from chordal.packing.model import Model


def contested_objects(model: Model) -> Ints:
    """The objects that serving everything would overload. No other one matters."""
    return model.overloaded(model.demand)


def objects_used(model: Model, objects: Ints) -> Ints:
    """How many of ``objects`` each request uses."""
    return model.totals(np.bincount(objects, minlength=len(model.capacity)))


def constraint_matrix(model: Model, objects: Ints) -> tuple[Ints, Ints]:
    """For each request, as ragged rows, the positions in the sorted ``objects`` that it uses."""
    tree = model.family.tree
    before = pointers(np.bincount(objects, minlength=len(model.capacity)))
    ptr = pointers(objects_used(model, objects))
    with work_ahead(ptr[-1]):
        return ptr, _entries(tree.parent, tree.head, model.family.legs, before, ptr)


@kernel
def _entries(parent: Ints, head: Ints, legs: Legs, before: Ints, ptr: Ints) -> Ints:
    rows = np.empty(ptr[-1], np.int32)
    subtree = np.empty((len(parent), 2), np.int32)
    filled = 0
    for request in range(len(legs.top)):
        for part in range(stretches(parent, head, legs, request, subtree)):
            first = 2 * subtree[part, 0] + (1 if part == 0 else 0)
            for row in range(before[first], before[2 * subtree[part, 1] + 2]):
                rows[filled] = row
                filled += 1
    return rows
