"""From a user's colors, lists and costs to a ``Problem``."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction
from numbers import Integral, Number, Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from chordal.checking.lists import Question
from chordal.core.arrays import Bools, Ints
from chordal.core.errors import InputError, brief, brief_list, counted
from chordal.core.graph import in_stable_order
from chordal.core.numbers import PerItem, exact_weights, keyed, per_item, whole_number, wide
from chordal.problems.lists.problem import Conflicts, Problem

Colors: TypeAlias = int | Iterable[Hashable]
Allowed: TypeAlias = Mapping[Any, Any] | Iterable[Any] | None
Cost: TypeAlias = "Mapping[Any, Any] | Callable[[Any, Any], Any] | Ints | None"

# Tables with a cell for each item and each color that differs from the others stop here.
MAX_CELLS = 30_000_000


class Terms(NamedTuple):
    """The user's words for items and colors, and for how the users of an object conflict."""

    item: str = "vertex"
    items: str = "vertices"
    color: str = "color"
    together: Callable[[Any], str] = lambda object: "are adjacent"
    name: Callable[[Any], str] = brief


def ask(
    items: Sequence[Hashable],
    colors: Colors,
    objective: str,
    allowed: Allowed,
    terms: Terms,
    *,
    weight: PerItem = None,
    cost: Cost = None,
    required: Iterable[Hashable] = (),
    demand: Ints | int = 1,
) -> Question:
    """The user's arguments as plain data, once they are known to make sense."""
    palette = color_names(colors, terms)
    lists = color_lists(allowed, items, palette, terms)
    if isinstance(palette, range) and cost is None:
        # No coloring needs more of the colors that no list names than there are units.
        named = max((max(own, default=0) for own in set(lists.values())), default=-1)
        palette = palette[: int(named) + 1 + max(int(np.broadcast_to(demand, len(items)).sum()), 1)]
    if objective == "cost" and cost is None:
        raise InputError(f"the objective 'cost' needs cost=, by {terms.item} and {terms.color}")
    table = None if cost is None else _cost_table(cost, items, palette, lists, terms)
    weights = np.array(per_item(weight, items, "weight", 1))
    return Question(
        items, palette, objective, lists, weights, table, _known(required, items, terms), demand
    )


def color_names(colors: Colors, terms: Terms) -> Sequence[Hashable]:
    """The colors that a number or a collection of names stands for."""
    if isinstance(colors, range) and (colors.start, colors.step) == (0, 1):
        return colors
    if isinstance(colors, Number) or not isinstance(colors, Iterable):
        return range(min(whole_number(colors, f"the number of {terms.color}s"), 2**62))
    names = in_stable_order(colors.tolist() if hasattr(colors, "tolist") else colors)
    seen: set[Hashable] = set()
    for name in names:
        if name is None or not isinstance(name, Hashable) or name != name:
            raise InputError(f"{brief(name)} cannot be the name of a {terms.color}")
        if name in seen:
            raise InputError(f"the {terms.color} {brief(name)} is listed twice")
        seen.add(name)
    return names


def color_lists(
    allowed: Allowed, items: Sequence[Hashable], palette: Sequence[Hashable] | None, terms: Terms
) -> dict[Hashable, tuple[Any, ...]]:
    """The list of each item that has one. Equal lists are one tuple, and a lone color is a list.
    Without a ``palette``, any name or number is a color."""
    if allowed is None:
        return {}
    if isinstance(allowed, str) or not isinstance(allowed, Iterable):
        raise InputError(f"allowed must give {terms.color}s by {terms.item}, not {brief(allowed)}")
    if hasattr(allowed, "__missing__"):
        allowed = {item: allowed[item] for item in (*allowed, *items)}  # type: ignore[index]
    known: Any = palette if isinstance(palette, range) else frozenset(palette or ())

    def is_color(name: Any) -> bool:
        if palette is None:
            return isinstance(name, str | Number)
        if isinstance(known, range):
            return isinstance(name, Integral) and int(name) in known
        return isinstance(name, Hashable) and name in known

    lists, distinct = {}, dict[tuple[Any, ...], tuple[Any, ...]]()
    for item, given in zip(items, per_item(allowed, items, "allowed", None).tolist(), strict=True):
        if given is None:
            continue
        spells = isinstance(given, str) and all(map(is_color, given))
        single = (
            is_color(given) or not isinstance(given, Iterable) or isinstance(given, str) > spells
        )
        own = (given,) if single else tuple(given)
        try:
            lists[item] = distinct[own]
        except (KeyError, TypeError):
            for name in own:
                if not is_color(name):
                    where = f"{terms.item} {terms.name(item)}"
                    raise InputError(
                        f"{where} allows {unknown(name, palette or (), terms.color)}"
                    ) from None
            lists[item] = distinct[own] = tuple(in_stable_order(frozenset(own)))
    return lists


def ample_colors(
    conflicts: Conflicts,
    items: Sequence[Hashable],
    lists: Mapping[Any, Any],
    demand: Ints | int = 1,
) -> Sequence[Hashable]:
    """The colors that lists name, and as many numbers more as the items without one could need."""
    named = dict.fromkeys(name for own in dict.fromkeys(lists.values()) for name in own)
    unlisted = demand * np.array([item not in lists for item in items], np.int64)
    units = np.repeat(conflicts.order, unlisted[conflicts.order])
    more = int(conflicts.colored(units, len(units)).max(initial=-1)) + 1
    fresh = [number for number in range(more + len(named)) if number not in named]
    return [*named, *fresh[:more]] if named else range(more)


def unknown(name: object, palette: Sequence[Hashable], color: str) -> str:
    """What a message says of a name that is none of the colors."""
    close = get_close_matches(str(name), list(map(str, palette[:1000])), 1, 0.75)
    if isinstance(palette, range):
        hint = f"they are numbered 0 to {palette[-1]:,}" if palette else "there are none"
    elif close and isinstance(name, str) and close[0] != name:
        hint = f"did you mean {close[0]!r}?"
    else:
        hint = f"they are {brief_list(palette)}" if palette else "there are none"
    return f"{brief(name)}, which is none of the {color}s; {hint}"


def _known(required: Iterable[Hashable], items: Sequence[Hashable], terms: Terms) -> list[Hashable]:
    if not isinstance(required, Iterable):
        raise InputError(f"required must be a collection of {terms.items}, not {brief(required)}")
    if isinstance(required, str) and required in items:
        return [required]
    marks = keyed(required, "required")
    if isinstance(marks, Mapping) and set(map(type, marks.values())) <= {bool, np.bool_}:
        required = [item for item, mark in marks.items() if mark]
    wanted = in_stable_order(required)
    known = set(items) if wanted else set()
    for item in wanted:
        if not isinstance(item, Hashable) or item not in known or isinstance(item, bool | np.bool_):
            raise InputError(f"required has {brief(item)}, which is none of the {terms.items}")
    return list(dict.fromkeys(wanted))


def _cost_table(
    cost: Any,
    items: Sequence[Hashable],
    palette: Sequence[Hashable],
    lists: Mapping[Hashable, tuple[Any, ...]],
    terms: Terms,
) -> Ints:
    """A row for each item. What is left out costs 0, and a function sees only allowed pairs."""
    shape = require_small(len(items), len(palette), terms)
    if isinstance(cost, np.ndarray | list):
        plain = isinstance(cost, np.ndarray) and cost.dtype.kind in "bif"
        table = np.array(cost, None if plain else object)
        if table.shape != shape:
            raise InputError(f"a table of costs needs the shape {shape}, not {table.shape}")
        return _in_plain_numbers(table)
    cost = keyed(cost.stack() if hasattr(cost, "columns") else cost, "cost")
    cells: Iterable[tuple[Any, Any]]
    if callable(cost) or hasattr(cost, "__missing__"):
        pairs = ((item, color) for item in items for color in lists.get(item, palette))
        cells = ((pair, cost(*pair) if callable(cost) else cost[pair]) for pair in pairs)
    elif isinstance(cost, Mapping):
        cells = cost.items()
    else:
        raise InputError(f"cost must be a mapping or a function, not {brief(cost)}")
    row, column = ({name: i for i, name in enumerate(names)} for names in (items, palette))
    table = np.zeros(shape, object)
    for pair, value in cells:
        if not isinstance(pair, tuple) or len(pair) != 2 or pair[0] not in row:
            raise InputError(
                f"cost has {brief(pair)}, which is no pair of {terms.item} and {terms.color}"
            )
        if pair[1] not in column:
            raise InputError(
                f"the cost of {brief(pair[0])} names {unknown(pair[1], palette, terms.color)}"
            )
        table[row[pair[0]], column[pair[1]]] = value
    return _in_plain_numbers(table)


def _in_plain_numbers(table: Ints) -> Ints:
    """True is 1, and integers get an array in which they can be negated."""
    if table.dtype == object:
        whole = [int(x) if isinstance(x, Integral | np.bool_) else x for x in table.flat]
        table = np.fromiter(whole, object, len(whole)).reshape(table.shape)
        if not set(map(type, whole)) <= {int}:
            return table
    if table.dtype.kind == "f":
        return table
    return wide(table, max(int(table.max(initial=0)), -int(table.min(initial=0))))


def require_small(items: int, colors: int, terms: Terms) -> tuple[int, int]:
    """The shape of a table, unless it is past the limit."""
    if items * colors > MAX_CELLS:
        sizes = f"{counted(items, terms.item, terms.items)} by {counted(colors, terms.color)}"
        raise InputError(f"{sizes} that differ is past the limit of {MAX_CELLS:,} pairs")
    return items, colors


def posed(question: Question, conflicts: Conflicts, terms: Terms) -> tuple[Problem, Fraction]:
    """The problem in which colors that are alike are of one kind, and what a unit of gain is."""
    items, colors, objective = question.items, question.colors, question.objective
    lists = {own: number for number, own in enumerate(dict.fromkeys(question.allowed.values()), 1)}
    allows = np.zeros(require_small(len(lists) + 1, len(colors), terms), bool)
    allows[0], column = True, {color: number for number, color in enumerate(colors)}
    for own, number in lists.items():
        allows[number, list(map(column.__getitem__, own))] = True
    gain, grain = np.zeros(len(items), np.int64), Fraction(1)
    marks: list[Any] = list(map(bytes, np.ascontiguousarray(allows.T)))
    if objective == "weight":
        weights = exact_weights(question.weight, lambda i: f"the weight of {terms.name(items[i])}")
        gain, grain = weights.units, weights.grain
    elif objective == "cost":
        gain, grain = _gains(question, terms)
        hashable: Any = tuple if gain.dtype == object else np.ndarray.tobytes
        marks = list(zip(marks, map(hashable, gain), strict=True))
    kinds: dict[Hashable, int] = {}
    kind = np.array([kinds.setdefault(mark, len(kinds)) for mark in marks], np.int64)
    first, demand = (
        np.unique(kind, return_index=True)[1],
        np.minimum(np.broadcast_to(question.demand, len(items)), len(colors) + 1),
    )
    require_small(len(items), len(first), terms)
    list_of = (
        [lists[question.allowed[item]] if item in question.allowed else 0 for item in items]
        if lists
        else [0] * len(items)
    )
    allowed: Bools = allows[:, first].T[:, list_of] & (demand > 0)
    gain = wide(gain, 4 * int(np.abs(gain).max(initial=0)) * max(int(demand.sum()), 1))
    gain = gain[first] if objective == "cost" else np.broadcast_to(gain, allowed.shape)
    wanted = set(question.required)
    required = np.array([objective != "weight" or item in wanted for item in items], bool) & (
        demand > 0
    )
    problem = Problem(
        conflicts, kind, allowed, gain, required, demand.astype(np.int64), objective == "colors"
    )
    return problem, grain


def _gains(question: Question, terms: Terms) -> tuple[Ints, Fraction]:
    """Minus the costs, by color and item, as multiples of one grain."""
    cost = question.cost.T.ravel()

    def describe(cell: int) -> str:
        color, item = divmod(cell, len(question.items))
        return f"the cost of {brief((question.items[item], question.colors[color]))}"

    if cost.dtype.kind in "if":
        negative = cost < 0
    else:
        negative = np.array(
            [isinstance(x, Real | Decimal) and x == x and x < 0 for x in cost], bool
        )
    cost = cost.copy()
    cost[negative] *= -1
    sizes = exact_weights(cost, describe)
    return np.where(negative, sizes.units, -sizes.units).reshape(question.cost.T.shape), sizes.grain
