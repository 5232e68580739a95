"""The priced sweep: dynamic programming that keeps only its most promising states.

Items are decided one after another, from the leaves to the root. A *state* is the room that its
choices have left on the rows that still have undecided items, as far as those could use it. Of
equal states the most valuable is kept. They are ranked by their value plus the price of their room.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Bools, Floats, Ints
from chordal.core.kernel import kernel, subroutine, work_ahead
from chordal.packing.whole.knapsacks import Knapsacks

# A state's origin is kept in 16 bits for each item.
MAX_WIDTH = 2**15
MAX_BYTES = 2**28


class _States(NamedTuple):
    """By place in the pool. ``digest`` hashes ``gone``, the room that is taken or unusable."""

    gone: Ints
    value: Ints
    rank: Floats
    digest: Ints


class Sweep:
    """A plan for sweeping the knapsacks, which serves for every width."""

    def __init__(self, knapsacks: Knapsacks) -> None:
        self.knapsacks = knapsacks
        ptr, rows = knapsacks.ptr, knapsacks.rows
        self._surplus = knapsacks.worth - knapsacks.costs()
        lowest = np.full(len(self._surplus), -1)
        if len(used := np.flatnonzero(np.diff(ptr))):
            lowest[used] = np.maximum.reduceat(rows, ptr[used])
        self._order = np.lexsort((-self._surplus, -lowest))
        self._usable, self._slot, self.front = _plan(knapsacks, self._order)

    @property
    def max_width(self) -> int:
        """The most states that memory allows."""
        return min(MAX_WIDTH, MAX_BYTES // (2 * len(self._order) + 16 * self.front + 1))

    def steps(self, width: int) -> int:
        """About the work of one run."""
        items = len(self._order)
        width = min(width, 1 << min(items, 20))
        return width * (len(self.knapsacks.rows) + items * (20 + self.front // 4))

    def run(self, width: int) -> tuple[Bools, bool]:
        """A choice that fits, and whether no state was dropped, which makes it the best."""
        places = 2 * width
        pool = _States(
            np.zeros((places, self.front), np.int64),
            np.zeros(places, np.int64),
            np.zeros(places),
            np.zeros(places, np.int64),
        )
        origin = np.empty((len(self._order), width), np.uint16)
        plan = self._order, self._usable, self._slot, self._surplus
        with work_ahead(self.steps(width)):
            chosen, complete = _sweep(self.knapsacks, *plan, pool, origin)
        return chosen, bool(complete)


@kernel
def _plan(knapsacks: Knapsacks, order: Ints) -> tuple[Ints, Ints, int]:
    """By entry, the room that later items could use. By row, its slot in a state, which it holds
    from its first item to its last. And the number of slots."""
    ptr, rows, room = knapsacks.ptr, knapsacks.rows, knapsacks.room
    usable, ahead = np.empty(len(rows), np.int64), np.zeros(len(room), np.int64)
    for step in range(len(order) - 1, -1, -1):
        item = order[step]
        for entry in range(ptr[item], ptr[item + 1]):
            row = rows[entry]
            usable[entry] = ahead[row]
            ahead[row] = min(ahead[row] + knapsacks.size[item], room[row])
    slot, vacant = np.full(len(room), -1, np.int64), np.empty(len(room), np.int64)
    slots = vacancies = 0
    for item in order:
        for entry in range(ptr[item], ptr[item + 1]):
            if slot[rows[entry]] < 0:
                if vacancies == 0:
                    vacant[0], vacancies, slots = slots, 1, slots + 1
                vacancies -= 1
                slot[rows[entry]] = vacant[vacancies]
        for entry in range(ptr[item], ptr[item + 1]):
            if usable[entry] == 0:
                vacant[vacancies] = slot[rows[entry]]
                vacancies += 1
    return usable, slot, slots


@kernel
def _sweep(
    knapsacks: Knapsacks,
    order: Ints,
    usable: Ints,
    slot: Ints,
    surplus: Floats,
    pool: _States,
    origin: Ints,
) -> tuple[Bools, bool]:
    """Child ``2s`` of the ``s``-th state leaves the item out, and child ``2s + 1`` takes it.

    A slot is 0 in every state before its row's first item, and is set to 0 after its last.
    """
    ptr, rows, room, price = knapsacks.ptr, knapsacks.rows, knapsacks.room, knapsacks.price
    gone, value, rank, digest = pool
    width, front = origin.shape[1], gone.shape[1]
    live, born = np.zeros(width, np.int64), np.zeros(width, np.int64)
    vacant = np.arange(2 * width - 1, -1, -1)
    score, scratch = np.empty(2 * width), np.empty(2 * width)
    table = np.empty(8 * width, np.int32)
    at, whole, least, salt = np.empty((4, front), np.int64)
    worth = np.empty(front)
    count, vacancies, complete = 1, 2 * width - 1, True
    for step in range(len(order)):
        item = order[step]
        size, length = knapsacks.size[item], ptr[item + 1] - ptr[item]
        # Rows whose room has become more than can be used come first, `capped` of them.
        capped, last = 0, length
        for entry in range(ptr[item], ptr[item + 1]):
            row = rows[entry]
            if usable[entry] < room[row]:
                k, capped = capped, capped + 1
            else:
                k = last = last - 1
            at[k], whole[k], least[k] = slot[row], room[row], room[row] - usable[entry]
            worth[k], salt[k] = price[row], (int(row) + 1) * 2654435761 % 1048573
        children = 0
        for state in range(count):
            place, fits, wasted = live[state], True, 0.0
            for k in range(length):
                if gone[place, at[k]] + size > whole[k]:
                    fits = False
                    break
            for k in range(capped):
                wasted += worth[k] * max(least[k] - gone[place, at[k]], 0)
            score[2 * state] = scratch[children] = rank[place] - wasted
            score[2 * state + 1] = rank[place] + surplus[item] if fits else -np.inf
            scratch[children + 1] = score[2 * state + 1]
            children += 2 if fits else 1
        bar, ties = -np.inf, 0
        if children > width:
            complete, bar, ties = False, _kth_largest(scratch, children, width), width
            for child in range(2 * count):
                ties -= score[child] > bar
        buckets = 4 * min(children, width) + 1
        for bucket in range(buckets):
            table[bucket] = -1
        kept = 0
        for state in range(count):
            parent = live[state]
            for taken in (1, 0):
                child, place = 2 * state + taken, parent
                if score[child] < bar or (score[child] == bar and ties == 0):
                    if not taken:
                        vacant[vacancies], vacancies = parent, vacancies + 1
                    continue
                ties -= score[child] == bar
                if taken:
                    vacancies -= 1
                    place = vacant[vacancies]
                    for k in range(front):
                        gone[place, k] = gone[parent, k]
                    value[place] = value[parent] + knapsacks.worth[item]
                mixed = digest[parent]
                for k in range(length if taken else capped):
                    old = gone[place, at[k]]
                    new = 0 if least[k] == whole[k] else max(old + size * taken, least[k])
                    gone[place, at[k]] = new
                    mixed += (_folded(new) - _folded(old)) * salt[k]
                digest[place], rank[place] = mixed, score[child]
                bucket = (mixed ^ mixed >> 17) % buckets
                while table[bucket] >= 0 and not _same(gone, digest, born[table[bucket]], place):
                    bucket = bucket + 1 if bucket + 1 < buckets else 0
                twin = table[bucket]
                if twin < 0:
                    table[bucket], born[kept], origin[step, kept] = kept, place, child
                    kept += 1
                    continue
                if value[place] > value[born[twin]]:
                    born[twin], place, origin[step, twin] = place, born[twin], child
                vacant[vacancies], vacancies = place, vacancies + 1
        live, born, count = born, live, kept
    # No row is open now, so all states have merged into one.
    chosen, state = np.zeros(len(order), np.bool_), 0
    for step in range(len(order) - 1, -1, -1):
        chosen[order[step]], state = origin[step, state] % 2, origin[step, state] // 2
    return chosen, complete


@subroutine
def _folded(amount: int) -> int:
    """28 bits that depend on all of them, so that a digest of thousands cannot overflow."""
    return (amount ^ amount >> 23 ^ amount >> 41) & 0xFFFFFFF


@subroutine
def _same(gone: Ints, digest: Ints, first: int, second: int) -> bool:
    if digest[first] != digest[second]:
        return False
    differences = 0
    for k in range(gone.shape[1]):
        differences |= gone[first, k] ^ gone[second, k]
    return differences == 0


@subroutine
def _kth_largest(values: Floats, count: int, k: int) -> float:
    """Hoare's selection among the first ``count`` values, which it reorders."""
    low, high = 0, count - 1
    while low < high:
        pivot, left, right = values[(low + high) // 2], low, high
        while left <= right:
            while values[left] > pivot:
                left += 1
            while values[right] < pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        if right < k - 1:
            low = left
        if left > k - 1:
            high = right
    return float(values[k - 1])
