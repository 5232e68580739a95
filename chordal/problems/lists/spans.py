"""Which objects each item uses: cliques, moments or links, as runs of consecutive numbers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Ints, pointers, row_of_entries, take_rows
from chordal.core.kernel import Count, kernel
from chordal.core.subtrees import Subtrees
from chordal.packing.sparse import sums
from chordal.structure.coloring import _all_stretches


class Spans(NamedTuple):
    """Item ``i`` uses the objects ``start[s]..stop[s] - 1`` for ``s`` in ``ptr[i]:ptr[i + 1]``.

    An item's spans do not overlap. All three arrays are int64.
    """

    ptr: Ints
    start: Ints
    stop: Ints

    def select(self, items: Ints) -> Spans:
        """The spans of some items, in the order given."""
        ptr, entries = take_rows(self.ptr, items)
        return Spans(ptr, self.start[entries], self.stop[entries])

    def joined(self) -> Spans:
        """The same, with each item's spans that touch made one."""
        opens = np.append(True, self.start[1:] != self.stop[:-1])[: len(self.start)]
        opens[self.ptr[:-1]] = True
        return Spans(pointers(opens)[self.ptr], self.start[opens], self.stop[np.roll(opens, -1)])

    def loads(self, amounts: Ints, objects: int) -> Ints:
        """For each object, the sum of the amounts of the items that use it."""
        change, on_span = np.zeros(objects + 1, amounts.dtype), amounts[row_of_entries(self.ptr)]
        np.add.at(change, self.start, on_span)
        np.subtract.at(change, self.stop, on_span)
        return np.cumsum(change[:-1])

    def totals(self, values: Ints) -> Ints:
        """For each item, the sum of the values of its objects."""
        before = np.cumsum(np.append(0, values))
        return sums(self.ptr, before[self.stop] - before[self.start])

    def lengths(self) -> Ints:
        """How many objects each item uses."""
        return sums(self.ptr, self.stop - self.start)

    def entries(self) -> tuple[Ints, Ints]:
        """The item and the object of each use, written out."""
        ptr = pointers(self.stop - self.start)
        span = row_of_entries(ptr)
        return row_of_entries(self.ptr)[span], np.arange(ptr[-1]) + (self.start - ptr[:-1])[span]

    def users(self, object: int) -> Ints:
        """The items that use an object."""
        return row_of_entries(self.ptr)[(self.start <= object) & (object < self.stop)]


def gathered(item: Ints, start: Ints, stop: Ints, items: int) -> Spans:
    """Spans that are given in any order, each with its item. An item's lowest comes first."""
    order = np.argsort(item * np.int64(start.max(initial=0) + 1) + start, kind="stable")
    ends = (np.asarray(side[order], np.int64) for side in (start, stop))
    return Spans(pointers(np.bincount(item, minlength=items)), *ends)


def subtree_spans(family: Subtrees) -> Spans:
    """The vertices of each subtree, whose first span starts at its top."""
    item, first, last = _all_stretches(family.tree.parent, family.tree.head, family.legs)
    return gathered(item, first, last + 1, len(family))


@kernel
def first_fit(spans: Spans, objects: Count, colors: int) -> Ints:
    """The least color below ``colors`` that each item in turn finds free, or -1."""
    ptr, start, stop = spans
    color = np.full(len(ptr) - 1, -1, np.int64)
    taken = np.full(objects, -1, np.int64)
    waiting, left = np.arange(len(color)), len(color)
    for current in range(min(colors, len(color))):
        count, left = left, 0
        for item in waiting[:count]:
            span, free = ptr[item], True
            while free and span < ptr[item + 1]:
                place = start[span]
                while place < stop[span] and taken[place] != current:
                    place += 1
                free, span = place == stop[span], span + 1
            if free:
                color[item] = current
                for span in range(ptr[item], ptr[item + 1]):
                    taken[start[span] : stop[span]] = current
            else:
                waiting[left] = item
                left += 1
    return color
