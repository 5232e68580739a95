"""A list coloring as a packing program. docs/list-coloring.md states it for other checkers.

Colors of one kind form *groups*. A column counts an item's units in a group. A group of m colors
holds m units on each object, and an item has its demand in all groups together. Where the items are
subtrees or the groups are single colors, every solution is a coloring; otherwise it is a
relaxation. A required unit earns a *bonus*. For the fewest colors, a further column counts a
group's idle ones.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chordal.checking.proof import Part
from chordal.core.arrays import Floats, Ints, row_of_entries
from chordal.core.numbers import Weights, exact_dot, wide
from chordal.packing.program.program import Program
from chordal.problems.lists.problem import Limit, Problem
from chordal.problems.lists.spans import Spans, gathered

# Prices that are floats are rounded to this fraction of a unit of gain, over the number of rows.
FINENESS = 64


@dataclass(frozen=True, eq=False)
class Bound:
    """No coloring scores above ``score``. Each of ``rows`` has the price ``prices / denominator``.

    With G groups, the row of an object and a group is ``object * G + group``, and the ``limits``
    follow the objects. An item's row is ``-1 - item``. A column is ``item * G + group``, and those
    of idle colors follow.
    """

    score: int
    groups: Sequence[Ints]
    bonus: int
    limits: Sequence[Limit]
    rows: Ints
    prices: Ints
    denominator: int = 1
    parts: Sequence[Part] = ()


class Stated(NamedTuple):
    """The program, and the number that a ``Bound`` has for each of its rows and columns."""

    program: Program
    rows: Ints
    columns: Ints


class Formulation:
    """The columns' ``spans`` run over the ``rows`` that can bind; the matrix is not written out."""

    def __init__(
        self, problem: Problem, groups: Sequence[Ints], limits: Sequence[Limit], bonus: int
    ) -> None:
        self.problem, self.groups, self.limits, self.bonus = problem, groups, limits, bonus
        self.sizes = np.array([len(group) for group in groups], np.int64)
        kinds = problem.kind[np.array([group[0] for group in groups], np.int64)]
        # In the conflicts' order, neighbouring columns read neighbouring rows.
        order = problem.conflicts.order
        self.group, place = np.nonzero(problem.allowed[kinds][:, order])
        self.item, self.rank = order[place], place
        self.gain, self.demand = (
            problem.gain[kinds[self.group], self.item],
            problem.demand[self.item],
        )
        spans, rank = with_limits(problem, limits)
        ptr, start, stop = spans.select(self.item)
        shift = self.group[row_of_entries(ptr)] * len(rank)
        start, stop = start + shift, stop + shift
        # Of objects in a row, one adds nothing unless a span ends there and one has begun since.
        begun, ended = (
            np.bincount(at, minlength=len(groups) * len(rank) + 1) for at in (start, stop)
        )
        rows = np.flatnonzero(ended) - 1
        rows = rows[np.diff(np.cumsum(begun)[rows], prepend=0) > 0]
        before = np.cumsum(np.bincount(rows + 1, minlength=len(ended)))
        spans = Spans(ptr, before[start], before[stop])
        capacity = rank[rows % len(rank)] * self.sizes[rows // len(rank)]
        binds = problem.fewest | (spans.loads(self.demand, len(rows)) > capacity)
        place = np.append(0, np.cumsum(binds))
        self.spans = Spans(ptr, place[spans.start], place[spans.stop])
        self.row_group, objects = np.divmod(rows[binds], len(rank))
        self.rows, self.capacity = objects * len(groups) + self.row_group, capacity[binds]

    @property
    def entries(self) -> int:
        """About how many entries the matrix has."""
        return int((self.spans.stop - self.spans.start).sum()) + len(self.item)

    @property
    def is_exact(self) -> bool:
        """Whether every solution of the program is a coloring."""
        return self.problem.conflicts.family is not None or bool((self.sizes == 1).all())

    @property
    def offset(self) -> int:
        """What a coloring is worth in the program beyond its score."""
        problem = self.problem
        bonuses = self.bonus * int(problem.demand[problem.required].sum())
        return bonuses + problem.fewest * int(self.sizes.sum())

    def weights(self) -> Ints:
        """What a unit of each column is worth."""
        most = (self.bonus + self.problem.highest + 1) * (len(self.item) + len(self.groups))
        bonuses = wide(self.problem.required[self.item].astype(np.int64), most) * self.bonus
        return np.asarray(np.maximum(bonuses + self.gain, 0))

    def stated(self) -> Stated:
        """The program with its matrix written out."""
        items, groups, count = len(self.problem.demand), len(self.groups), len(self.item)
        weights, demand, numbers = self.weights(), self.demand, self.item * groups + self.group
        columns, rows = self.spans.entries()
        columns, rows = np.r_[columns, :count], np.r_[rows, len(self.rows) + self.item]
        coefficients = np.ones(len(rows), np.int64)
        if self.problem.fewest:
            columns, rows = np.r_[columns, count + self.row_group], np.r_[rows, : len(self.rows)]
            coefficients = np.r_[coefficients, self.capacity // self.sizes[self.row_group]]
            weights, demand = np.r_[weights, np.ones(groups, np.int64)], np.r_[demand, self.sizes]
            numbers = np.r_[numbers, items * groups + np.arange(groups)]
        capacity = np.r_[self.capacity, self.problem.demand]
        program = Program.from_entries(
            rows, columns, capacity, Weights(weights), demand, coefficients
        )
        return Stated(program, np.r_[self.rows, -1 - np.arange(items)], numbers)

    def amounts(self, coloring: Ints) -> Ints:
        """A coloring as a point of the program, as far as it keeps to the groups' colors."""
        problem, groups = self.problem, len(self.groups)
        group_of = np.full(len(problem.kind) + 1, -1)
        group_of[np.concatenate(self.groups)] = np.repeat(np.arange(groups), self.sizes)
        colored, items = group_of[coloring] >= 0, len(problem.demand)
        place = group_of[coloring[colored]] * items + problem.units[colored]
        amounts = np.bincount(place, minlength=groups * items)[self.group * items + self.item]
        busy = np.bincount(group_of[np.unique(coloring[colored])], minlength=groups)
        return np.r_[amounts, self.sizes - busy] if problem.fewest else amounts

    def coloring(self, amounts: Ints) -> tuple[Ints, Ints]:
        """A coloring of as much of a point as readily gets one, and the group of each unit."""
        problem, order = self.problem, np.argsort(self.item, kind="stable")
        amounts, items = amounts[: len(order)][order], len(problem.demand)
        item = np.repeat(self.item[order], amounts)
        first_unit = np.zeros(items, np.int64)
        first_unit[problem.units[::-1]] = np.arange(len(problem.units))[::-1]
        group, coloring = np.full((2, len(problem.units)), -1)
        copy = np.arange(len(item)) - np.searchsorted(item, item)
        group[first_unit[item] + copy] = np.repeat(self.group[order], amounts)
        for number, colors in enumerate(self.groups):
            if len(units := np.flatnonzero(group == number)):
                numbers = problem.conflicts.colored(problem.units[units], len(colors))
                coloring[units] = np.append(colors, -1)[numbers]
        return coloring, group

    def priced(self, prices: Floats) -> Bound:
        """The bound, computed exactly, that prices on the rows prove. It ignores idle colors."""
        denominator = FINENESS << int(self.capacity.sum()).bit_length()
        rounded = np.rint(prices * denominator)
        most = int(rounded.sum()) + denominator * (self.bonus + self.problem.highest + 1)
        fits = wide(0, most).dtype != object
        exact = rounded.astype(np.int64) if fits else np.array(list(map(int, rounded)), object)
        surplus = np.zeros(len(self.problem.demand), exact.dtype)
        gains = wide(self.weights(), most) * denominator - self.spans.totals(exact)
        np.maximum.at(surplus, self.item, gains)
        total = exact_dot(exact, self.capacity) + exact_dot(surplus, self.problem.demand)
        rows, exact = np.r_[self.rows, -1 - np.arange(len(surplus))], np.r_[exact, surplus]
        score = total // denominator - self.offset
        return Bound(score, self.groups, self.bonus, self.limits, rows, exact, denominator)


def with_limits(problem: Problem, limits: Sequence[Limit]) -> tuple[Spans, Ints]:
    """The spans if the limits are further objects, and how much a color holds on each object."""
    spans, objects = problem.conflicts.spans, problem.conflicts.objects
    rank = np.r_[np.ones(objects, np.int64), [limit.rank for limit in limits]].astype(np.int64)
    if limits:
        item = np.concatenate([row_of_entries(spans.ptr), *(limit.items for limit in limits)])
        more = np.repeat(objects + np.arange(len(limits)), [len(limit.items) for limit in limits])
        ends = np.r_[spans.start, more], np.r_[spans.stop, more + 1]
        spans = gathered(item, *ends, len(problem.demand))
    return spans, rank


def busiest(problem: Problem, limits: Sequence[Limit]) -> Bound:
    """The bound on the fewest colors that the busiest object or limit gives."""
    spans, rank = with_limits(problem, limits)
    need = -(-spans.loads(problem.demand, len(rank)) // rank)
    worst, groups = int(need.argmax()), problem.colors_of_kind
    share, items = int(rank[worst]), np.arange(len(problem.demand))
    rows = np.r_[worst * len(groups) + np.arange(len(groups)), -1 - items]
    prices = np.r_[np.ones(len(groups), np.int64), share - np.isin(items, spans.users(worst))]
    return Bound(-int(need[worst]), groups, 1, limits, rows, prices, share)


def each_alone(problem: Problem, bonus: int) -> Bound:
    """The bound that gives every item its best color."""
    gain = np.where(problem.allowed, problem.gain, problem.lowest).max(axis=0)
    bonuses = wide(problem.required.astype(np.int64), 2 * bonus * len(gain)) * bonus
    prices = np.maximum(gain + bonuses, 0)
    score = exact_dot(prices, problem.demand) - exact_dot(bonuses, problem.demand)
    return Bound(score, problem.colors_of_kind, bonus, (), -1 - np.arange(len(gain)), prices)
