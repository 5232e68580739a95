"""The objects that turn requests away."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from chordal.packing.instance import Instance, object_label
from chordal.packing.solution import Solution, served_units


class Bottleneck(NamedTuple):
    """A full object, and the unserved units of demand that would need it."""

    item: int
    label: Hashable
    capacity: int
    refused: int


def bottlenecks(instance: Instance, solution: Solution) -> list[Bottleneck]:
    """The full objects that some unserved demand crosses, those with the most of it first."""
    model, units = instance.model, served_units(instance, solution)
    refused = model.loads(np.maximum(model.demand - units, 0))
    items = np.flatnonzero((model.loads(units) >= model.capacity) & (refused > 0))
    tree = model.family.tree
    return [
        Bottleneck(item, object_label(tree, item), int(model.capacity[item]), int(refused[item]))
        for item in items[np.argsort(-refused[items], kind="stable")].tolist()
    ]
