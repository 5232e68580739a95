"""The most, or the most valuable, intervals that fit on k machines."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass, replace
from typing import Any, Generic, Literal

import numpy as np

from chordal.checking.claims import Report, verify
from chordal.checking.lists import check_list_coloring, greatest_load
from chordal.checking.timetables import PlainTimetable, check_schedule
from chordal.core.arrays import Bools, Ints, labelled
from chordal.core.deadline import Deadline
from chordal.core.errors import CheckError, InputError, NotApplicableError, brief, require_one_of
from chordal.core.intervals import IntervalsLike, labelled_pairs, path_subtrees, ranked_ends
from chordal.core.labels import Label
from chordal.core.numbers import UNBOUNDED, PerItem, per_item, whole_number
from chordal.core.plain import plain_values, replayable
from chordal.packing.compact import CompactInstance
from chordal.packing.inputs import build_compact
from chordal.packing.instance import Instance, wrap_compact
from chordal.packing.solution import Result, Solution, Table
from chordal.packing.solve import Method, require_method, solve_compact
from chordal.problems.lists.question import Allowed, Colors, Cost
from chordal.problems.lists.results import as_asked
from chordal.problems.meetings import Rows, one_group_after_another, schedule_on_lists
from chordal.structure.coloring import color_subtrees

# Where the problem is NP-hard, it gets the time limit that `solve` has.
SECONDS = 10


@dataclass(repr=False)
class _Assigned(Generic[Label]):
    machine: dict[Label, Any]


@dataclass(repr=False)
class Schedule(Result, _Assigned[Label]):
    """What ``schedule`` returns.

    Attributes
    ----------
    machine : dict
        Index, or key, of each accepted interval -> its machine's name, or number in ``0..k-1``, in
        input order. Empty if the capacity is ``shared``.
    kept : list
        Index, or key, of each accepted interval, in input order.
    shared : bool
        Whether some size is not 1, so that ``k`` is one capacity and there are no single machines.
    k_for_all : int or None
        The machines, or the capacity, that would serve everything. Where machines differ or rows
        recur, only the objective ``"machines"`` finds that, and it is the value.
    value : int or float
        The total weight accepted, the machines in use, or the cost.
    lower_bound, upper_bound : int or float
        The optimum lies between these. One is the value, and the certificate proves the other.
    optimal : bool
        Whether ``value`` is proven to be the best possible.
    method : str
        The algorithm that gave the answer.
    certificate : Certificate
        ``check(intervals, result)`` verifies it, and the schedule.
    instance : Instance
        The timetable as requests on a path, whose vertices are its busiest moments.
    solution : Solution
        The answer to ``instance``. Both are None unless k is a number and none of ``allowed``,
        ``objective``, ``cost``, ``required`` and ``days`` is given.
    """

    instance: Instance[Label]
    solution: Solution[Label]
    k_for_all: int | None = None

    @property
    def kept(self) -> list[Label]:
        return list(self.solution.served if self.shared else self.machine)

    @property
    def shared(self) -> bool:
        return self.instance is not None and self.instance.compact.sized

    def _table(self) -> Table:
        if self.shared:
            return ("interval", "size"), {key: self.instance.size[key] for key in self.kept}
        return ("interval", "machine"), self.machine


def schedule(
    intervals: IntervalsLike[Label],
    k: Colors | None = None,
    weight: PerItem = None,
    closed: bool = False,
    *,
    by: Mapping[Any, Hashable] | Iterable[Hashable] | None = None,
    method: Method = "auto",
    time_limit: float | Literal["auto"] | None = "auto",
    size: PerItem = None,
    allowed: Allowed = None,
    objective: Literal["weight", "machines", "cost"] = "weight",
    cost: Cost = None,
    required: Iterable[Label] = (),
    days: Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]] | None = None,
) -> Schedule[Label]:
    """Put the most, or the most valuable, intervals on ``k`` machines that each run one at a time.

    Parameters
    ----------
    intervals : sequence, mapping or (n, 2) array
        ``(start, end)`` pairs of numbers, dates or times.
    k : int or collection, optional
        The number of machines, their names or, with sizes, the capacity that the intervals share.
        Without it, everything is scheduled on the fewest machines, or within the least capacity.
    weight : number, sequence or mapping, optional
        The worth of each interval. Missing ones are 1.
    closed : bool
        Whether an interval holds its end. If not, one may start just when another ends, and an
        empty one conflicts with nothing.
    by : sequence or mapping, optional
        Each interval's group, such as a day. Every group has ``k`` machines of its own.
    method, time_limit
        As for ``solve``. By default there is no time limit where a polynomial algorithm applies,
        and otherwise one of 10 s. A method can be chosen only for numbered machines that are alike.
    size : number, sequence or mapping, optional
        How much of ``k`` each interval takes while it runs, a whole number. Missing ones are 1.
    allowed : sequence or mapping, optional
        The machines that each interval may have. One without a list may have any.
    objective : {"weight", "machines", "cost"}
        Schedule the heaviest set; everything on the fewest machines; or everything at least cost.
    cost : mapping, function or array, optional
        ``cost[interval, machine]``, as for ``list_coloring``. With another objective it breaks
        ties.
    required : collection
        For ``"weight"``: the intervals that must be scheduled.
    days : sequence or mapping, optional
        The days on which each interval recurs, on one machine: a pattern such as ``"MWF"`` or
        ``"Mon/Wed"``, or a collection of any names. Its ends are then times of one day, and
        do not pass midnight.

    Returns
    -------
    Schedule
        ``check(intervals, result)`` verifies its machines, value and bound.

    Raises
    ------
    InfeasibleError
        If what must be scheduled cannot be. ``check(intervals, error)`` verifies that.
    TimeoutError
        If time runs out before that is settled. It is a ``ChordalError`` too.
    InputError
        For an interval that ends before it starts, or an unknown machine.

    See Also
    --------
    list_coloring, max_k_colorable_set : The same problems on a graph.
    read_timetable : Reads intervals from a file.

    Notes
    -----
    With machines that are alike the answer is exact, in O(n log n) without weights and by
    minimum-cost flow with them. Sizes, lists, costs and days each make the problem NP-hard: the
    answer is the best found in the time limit, with a true bound. The interval graph is never
    built.

    Examples
    --------
    >>> talks = {"keynote": (9, 12), "demo": (9, 10), "panel": (10, 12)}
    >>> schedule(talks, 1).machine
    {'demo': 0, 'panel': 0}
    >>> schedule(talks, 1, weight={"keynote": 2.5}).machine
    {'keynote': 0}
    >>> schedule(talks, 100, size={"keynote": 60, "demo": 40, "panel": 50}, weight=[3, 1, 1]).kept
    ['keynote', 'demo']
    >>> schedule(talks, ["Hall", "Lab"], allowed={"keynote": ["Hall"]}).machine
    {'keynote': 'Hall', 'demo': 'Lab', 'panel': 'Lab'}
    """
    require_method(method)
    require_one_of(objective, "the objective", ("weight", "machines", "cost"))
    intervals, by, weight, size, required = map(replayable, (intervals, by, weight, size, required))
    ranks, labels = ranked_ends(intervals)
    groups = np.zeros(len(labels), np.int64) if by is None else _group_numbers(by, labels)
    differ = isinstance(k, Iterable) or any(given is not None for given in (allowed, cost, days))
    differ |= objective != "weight" or not isinstance(required, Sized) or len(required) > 0
    if differ and size is not None:
        raise InputError("intervals with sizes share one capacity, and have no machines to choose")
    if differ or (k is None and size is None):
        if method not in ("auto", "exact") and differ:
            raise NotApplicableError(f"the method {method} needs numbered machines that are alike")
        deadline = Deadline(SECONDS if time_limit == "auto" else time_limit)
        rows = Rows(labelled_pairs(intervals)[0], ranks, labels, groups, closed, by, days)
        numbers = {"weight": weight, "cost": cost, "required": required}
        found, k_for_all = schedule_on_lists(rows, k, objective, allowed, deadline, **numbers)
        return listed_schedule(found.coloring, found, k_for_all)
    k = None if k is None else whole_number(k, "k")
    ranks = ranks if by is None else one_group_after_another(ranks, groups)
    return _alike(ranks, labels, k, weight, closed, by, method, time_limit, size)


def listed_schedule(machine: dict[Any, Any], claims: Result, k_for_all: int | None) -> Schedule:
    """The result of a list coloring with machines, which has no instance and no solution."""
    none: Any = None
    return Schedule(machine, **claims.claims(), instance=none, solution=none, k_for_all=k_for_all)


def _alike(
    ranks: Ints,
    labels: Sequence[Hashable],
    k: int | None,
    weight: PerItem,
    closed: bool,
    by: Any,
    method: Method,
    time_limit: float | Literal["auto"] | None,
    size: PerItem,
) -> Schedule:
    family = path_subtrees(ranks[:, 0], ranks[:, 1], closed)
    moments = len(family.tree)
    machines = np.full(moments, min(UNBOUNDED if k is None else k, max(len(labels), 1)), np.int64)
    compact = build_compact(family, labels, machines, np.full(moments - 1, None), 1, weight, size)
    # An empty interval has a vertex to itself, and needs a machine but no capacity.
    empty = (ranks[:, 0] == ranks[:, 1]) & (not closed) & compact.sized
    k_for_all = int(compact.loads(compact.demand * ~empty)[1::2].max())
    k = k_for_all if k is None else k
    if compact.sized:
        compact = _sharing(compact, k, empty)
    if time_limit == "auto":
        time_limit = SECONDS if compact.sized else None
    answer = solve_compact(compact, labels, method, Deadline(time_limit))
    solution, accepted = answer.solution(labels), np.flatnonzero(answer.units)
    machine: dict[Any, int] = {}
    if not compact.sized:
        colors = color_subtrees(family.select(accepted)).tolist()
        machine = dict(zip(labelled(labels, accepted), colors, strict=True))
    numbers = {"by": by, "weight": weight, "size": size}
    asked = {"k": k, "closed": closed} | {key: plain_values(v) for key, v in numbers.items()}
    return Schedule(
        machine,
        **solution.claims() | {"asked": asked},
        instance=wrap_compact(compact, labels),
        solution=solution,
        k_for_all=k_for_all,
    )


def opening_rows(best: Schedule, starts: Ints) -> dict[Hashable, Hashable]:
    """For each vertex of the path, a row at whose start all the rows of that vertex are there."""
    family, labels = best.instance.compact.family, best.instance.labels
    # Of the rows that begin at a vertex, the last to start meets all the others.
    latest_last = np.argsort(starts, kind="stable")
    vertices = family.tree.names(family.legs.top[latest_last])
    return dict(zip(vertices, labelled(labels, latest_last), strict=True))


@verify.register(Schedule)
def _verify(best: Schedule, intervals: Any) -> Report:
    if best.asked is None or isinstance(intervals, Instance):
        raise InputError(
            "a schedule needs its intervals and k; use check(best.instance, best.solution)"
        )
    if "question" in best.asked:
        conflicts, question = as_asked(intervals, best.asked)
        report = check_list_coloring(conflicts, question, best.machine, best, "machine")
        if best.k_for_all is not None:
            needed = (
                best.value if question.objective == "colors" else greatest_load(conflicts, question)
            )
            if best.k_for_all != needed:
                raise CheckError(f"k_for_all is given as {brief(best.k_for_all)}, but is {needed}")
        return report
    intervals, asked = replayable(intervals), dict(best.asked)
    (pairs, rows), ranks = labelled_pairs(intervals), ranked_ends(intervals)[0]
    if other := set(rows) ^ set(best.instance.labels):
        raise CheckError(f"only one of the input and the result has {brief(min(other, key=str))}")
    starts = per_item(dict(zip(rows, ranks[:, 0], strict=True)), best.instance.labels, "start", 0)
    k, aliases = asked.pop("k"), opening_rows(best, starts.astype(np.int64))
    given = PlainTimetable(rows, pairs, **asked)
    return check_schedule(given, k, best.kept, best.machine, best, aliases, best.k_for_all)


def _sharing(compact: CompactInstance, k: int, empty: Bools) -> CompactInstance:
    """Capacity ``k`` at every moment. An empty interval has no moment, so any size fits."""
    if k >= UNBOUNDED and compact.loads(compact.demand).max() > k:
        raise InputError("k is past the limit of 2**62")
    capacity = compact.capacity.copy()
    capacity[1::2] = min(k, UNBOUNDED)
    capacity[2 * compact.family.legs.top[empty] + 1] = UNBOUNDED
    return replace(compact, capacity=capacity)


def _group_numbers(by: Any, labels: Sequence[Hashable]) -> Ints:
    """Number the groups in the order in which they first appear."""
    if isinstance(by, str | bytes | set | frozenset) or not isinstance(by, Iterable):
        raise InputError(f"by must give a group for each interval, not {brief(by)}")
    numbers: dict[Hashable, int] = {}
    groups = []
    for label, key in zip(labels, per_item(by, labels, "by", None).tolist(), strict=True):
        try:
            groups.append(numbers.setdefault(key, len(numbers)))
            missing = key is None or bool(key != key)
        except TypeError:
            raise InputError(f"interval {brief(label)} cannot be grouped by {brief(key)}") from None
        if missing:
            raise InputError(f"interval {brief(label)} has no group")
    return np.array(groups, np.int64)
