"""Coloring subtrees with as many colors as the busiest tree vertex has subtrees."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints, group_by
from chordal.core.kernel import kernel
from chordal.core.subtrees import Legs, Subtrees, stretches


def color_subtrees(family: Subtrees) -> Ints:
    """Colors from 0 such that subtrees which meet differ, and none is wasted. O(n + legs log n).

    On one chain of the tree the subtrees are intervals, and those that come from above have their
    colors already. So each chain is a sweep that reuses the colors of intervals that have ended.
    """
    tree = family.tree
    owner, first, last = _all_stretches(tree.parent, tree.head, family.legs)
    # The ranges that continue a subtree come first in the list, and so first at their vertex.
    starts, ends = group_by(first, len(tree)), group_by(last, len(tree))
    return _sweep(tree.head, owner, starts, ends, len(family))


@kernel
def _all_stretches(parent: Ints, head: Ints, legs: Legs) -> tuple[Ints, Ints, Ints]:
    subtree = np.empty((len(parent), 2), np.int32)
    total = 0
    for row in range(len(legs.top)):
        total += stretches(parent, head, legs, row, subtree)
    owner = np.empty(total, np.int32)
    first, last = np.empty_like(owner), np.empty_like(owner)
    continued = 0
    for row in range(len(legs.top)):
        for part in range(stretches(parent, head, legs, row, subtree)):
            place = continued if part else total - len(legs.top) + row
            owner[place], first[place], last[place] = row, subtree[part, 0], subtree[part, 1]
            continued += min(part, 1)
    return owner, first, last


@kernel
def _sweep(
    head: Ints, owner: Ints, starts: tuple[Ints, Ints], ends: tuple[Ints, Ints], count: int
) -> Ints:
    color = np.full(count, -1, np.int32)
    inherited_on = np.full(count + 1, -1, np.int32)
    returned = np.empty(count, np.int32)
    spare = fresh = 0
    for vertex in range(len(head)):
        if head[vertex] == vertex:
            spare = fresh = 0
        for stretch in starts[1][starts[0][vertex] : starts[0][vertex + 1]]:
            row = owner[stretch]
            if color[row] >= 0:
                inherited_on[color[row]] = vertex
            elif spare:
                spare -= 1
                color[row] = returned[spare]
            else:
                while inherited_on[fresh] == head[vertex]:
                    fresh += 1
                color[row] = fresh
                fresh += 1
        for stretch in ends[1][ends[0][vertex] : ends[0][vertex + 1]]:
            returned[spare] = color[owner[stretch]]
            spare += 1
    return color
