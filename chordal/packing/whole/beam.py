"""Beam search: dynamic programming over the items that keeps only its most promising states.

Items are decided from the last row to the first. A *state* is the room that its choices have left
on the rows that still have undecided items, as far as those could use it. Of equal states the most
valuable is kept. They are ranked by their Lagrangian bound: value, plus room times the duals.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from chordal.core.arrays import Bools, Floats, Ints
from chordal.core.deadline import Deadline
from chordal.core.kernel import kernel, subroutine, work_ahead
from chordal.packing.program.program import Program
from chordal.packing.sparse import Sparse

# A state's origin is kept in 16 bits for each item.
MAX_WIDTH = 2**15
MAX_BYTES = 2**28
FIRST_WIDTH, WIDENING = 16, 4
# A cautious guess until a long run has been timed. The next, wider one misses the cache more often.
STEPS_A_SECOND, LONG_RUN, SLOWDOWN = 3e8, 1.5e7, 2.5
# The steps that a state takes for an item, beside those for its rows.
STEPS_AN_ITEM = 20


class Beam:
    """A plan for searching a 0-1 program, which serves for every width."""

    def __init__(self, program: Program, duals: Floats) -> None:
        self.program, (ptr, rows, _), worth = program, program.matrix, program.weights.scaled()
        self._numbers = worth, worth - program.costs(duals), duals
        lowest = np.maximum.reduceat(np.append(rows, 0), ptr[:-1])
        order = np.lexsort((-self._numbers[1], -lowest))
        usable, slot, self._front = _plan(program.matrix, program.capacity, order)
        self._plan = program.capacity, order, usable, slot
        self._width, self._speed = FIRST_WIDTH, STEPS_A_SECOND

    def widening(self, deadline: Deadline, widest: float) -> Iterator[tuple[Bools, bool]]:
        """The results of ever wider runs, while one can end in time and the last was not exact."""
        items, is_best = len(self.program.demand), False
        most = min(MAX_WIDTH, MAX_BYTES // (2 * items + 16 * self._front))
        each = len(self.program.matrix.place) + items * (STEPS_AN_ITEM + self._front // 4)
        while not is_best and self._width <= min(widest, most):
            steps, started = each * min(self._width, 2 ** min(items, 15)), deadline.elapsed
            if steps > self._speed * deadline.remaining:
                return
            with work_ahead(steps * WIDENING**2):
                chosen, is_best = self.run(self._width)
            if steps > LONG_RUN:
                self._speed = steps / max(deadline.elapsed - started, 1e-3) / SLOWDOWN
            self._width = min(WIDENING * self._width, max(most, self._width + 1))
            yield chosen, is_best

    def run(self, width: int) -> tuple[Bools, bool]:
        """A choice that fits, and whether it is the best: no state dropped, and no sum rounded."""
        program, gone = self.program, np.zeros((2 * width, self._front), np.int64)
        origin = np.empty((len(program.demand), width), np.uint16)
        chosen, complete = _beam(program.matrix, self._numbers, self._plan, gone, origin)
        return chosen, complete and program.value(program.demand) < 2**53


@kernel
def _plan(matrix: Sparse, room: Ints, order: Ints) -> tuple[Ints, Ints, int]:
    """By entry, the room that later items could use. By row, its slot in a state, which it holds
    from its first item to its last. And the number of slots."""
    ptr, rows, sizes = matrix
    usable, ahead = np.empty(len(rows), np.int64), np.zeros(len(room), np.int64)
    for step in range(len(order) - 1, -1, -1):
        item = order[step]
        for entry in range(ptr[item], ptr[item + 1]):
            row = rows[entry]
            usable[entry] = ahead[row]
            ahead[row] = min(ahead[row] + sizes[entry], room[row])
    slot, vacant, slots = np.full(len(room), -1, np.int64), [0], 1
    for item in order:
        for entry in range(ptr[item], ptr[item + 1]):
            if slot[rows[entry]] < 0:
                slot[rows[entry]] = vacant.pop() if vacant else slots
                slots = max(slots, slot[rows[entry]] + 1)
        for entry in range(ptr[item], ptr[item + 1]):
            if usable[entry] == 0:
                vacant.append(slot[rows[entry]])
    return usable, slot, slots


@kernel
def _beam(
    matrix: Sparse, numbers: tuple[Floats, ...], plan: tuple[Ints, ...], gone: Ints, origin: Ints
) -> tuple[Bools, bool]:
    """Child ``2s`` of the ``s``-th state leaves the item out, and child ``2s + 1`` takes it.

    A state's row of ``gone`` has the room that is taken or unusable, and ``digest`` hashes that.
    A slot is 0 in every state before its row's first item, and is set to 0 after its last.
    """
    (ptr, rows, sizes), (room, order, usable, slot) = matrix, plan
    (weight, reduced, duals), width, front = numbers, origin.shape[1], gone.shape[1]
    (value, rank), digest = np.zeros((2, 2 * width)), np.zeros(2 * width, np.int64)
    live, born = np.zeros(width, np.int64), np.zeros(width, np.int64)
    vacant = np.arange(2 * width - 1, -1, -1)
    score, scratch = np.empty(2 * width), np.empty(2 * width)
    table = np.empty(8 * width, np.int32)
    at, size, whole, least, salt = np.empty((5, front), np.int64)
    worth = np.empty(front)
    count, vacancies, complete = 1, 2 * width - 1, True
    for step in range(len(order)):
        item = order[step]
        length = ptr[item + 1] - ptr[item]
        # Rows whose room has become more than can be used come first, `capped` of them.
        capped, last = 0, length
        for entry in range(ptr[item], ptr[item + 1]):
            row = rows[entry]
            if usable[entry] < room[row]:
                k, capped = capped, capped + 1
            else:
                k = last = last - 1
            at[k], whole[k], least[k] = slot[row], room[row], room[row] - usable[entry]
            size[k], worth[k] = sizes[entry], duals[row]
            salt[k] = (int(row) + 1) * 2654435761 % 1048573
        children = 0
        for state in range(count):
            place, fits, wasted = live[state], True, 0.0
            for k in range(length):
                if gone[place, at[k]] + size[k] > whole[k]:
                    fits = False
                    break
            for k in range(capped):
                wasted += worth[k] * max(least[k] - gone[place, at[k]], 0)
            score[2 * state] = scratch[children] = rank[place] - wasted
            score[2 * state + 1] = rank[place] + reduced[item] if fits else -np.inf
            scratch[children + 1] = score[2 * state + 1]
            children += 2 if fits else 1
        bar, ties, cut = -np.inf, 0, children - width
        if cut > 0:
            complete, bar, ties = False, np.partition(scratch[:children], cut)[cut], width
            for child in range(2 * count):
                ties -= score[child] > bar
        buckets = 4 * min(children, width) + 1
        table[:buckets], kept = -1, 0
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
                    value[place] = value[parent] + weight[item]
                mixed = digest[parent]
                for k in range(length if taken else capped):
                    old = gone[place, at[k]]
                    new = 0 if least[k] == whole[k] else max(old + size[k] * taken, least[k])
                    gone[place, at[k]] = new
                    mixed += (_folded(new) - _folded(old)) * salt[k]
                digest[place], rank[place] = mixed, score[child]
                bucket = (mixed ^ mixed >> 17) % buckets
                while table[bucket] >= 0:
                    other = born[table[bucket]]
                    if digest[other] == mixed and np.array_equal(gone[other], gone[place]):
                        break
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
