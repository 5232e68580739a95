"""What the further columns of a timetable say: needs, allowed and fixed machines, and days."""

from __future__ import annotations

from collections.abc import Hashable, Set
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from chordal.core.errors import InputError, brief
from chordal.io.lists.machines import Choice, Machines, meeting
from chordal.io.lists.names import ANY, name_finder, parted
from chordal.io.text.names import tidy
from chordal.io.timetables import Timetable
from chordal.problems.weekdays import weekday_reader


def named_machines(timetable: Timetable) -> list[str]:
    """The names in the columns of allowed and fixed machines."""
    columns = (timetable.cells.get(role, {}).values() for role in ("allowed", "fixed"))
    lists, pins = (dict.fromkeys(chain(*own)) for own in columns)
    return list(dict.fromkeys(chain(*map(parted, lists), map(tidy, pins))))


def machine_lists(timetable: Timetable, machines: Machines) -> tuple[dict[int, Any], list[int]]:
    """The machines that each row may have, if not all, and the fixed rows, which are required."""
    cells, roles, (names, offers) = timetable.source, timetable.roles, machines
    find, known = name_finder(names, "machine"), set(map(str, names))
    if len(needs := roles.get("needs", ())) != len(offers):
        raise InputError("each column of needs must have what the machines offer")

    @cache
    def listed(cell: str) -> Choice:
        if tidy(cell) in known:
            return frozenset([find(cell)])
        return None if tidy(cell).casefold() in ANY else frozenset(map(find, parted(cell)))

    limits = [(c, meeting(cells, c, names, own)) for c, own in zip(needs, offers, strict=True)]
    limits += [(column, cells.converted(column, listed)) for column in roles.get("allowed", ())]
    required = []
    for column in roles.get("fixed", ()):
        for place, pin in enumerate(pins := cells.converted(column, listed)):
            if pin is not None:
                _require_fitting(timetable, place, pin, limits)
                required.append(timetable.rows[place])
        limits.append((column, pins))

    @cache
    def in_all(sets: tuple[Choice, ...]) -> tuple[Hashable, ...] | None:
        given = [own for own in sets if own is not None]
        return tuple(filter(frozenset.intersection(*given).__contains__, names)) if given else None

    lists = map(in_all, zip(*(sets for _, sets in limits), strict=True))
    by_row = zip(timetable.rows, lists, strict=False)
    return {row: own for row, own in by_row if own is not None}, required


def meeting_days(timetable: Timetable) -> list[tuple[str, ...]] | None:
    """The weekdays of each row, if a column has them."""
    table, cells, intervals = timetable.table, timetable.source, timetable.intervals
    for column in timetable.roles.get("days", ()):
        if intervals.dtype.kind == "M":
            raise InputError(f"--days needs times of day, but the times of {table.name} have dates")
        if intervals.dtype.kind == "m" and (late := intervals[:, 1] > np.timedelta64(1, "D")).any():
            raise cells.error(int(late.argmax()), "with --days, a row cannot run past midnight")
        return cells.converted(column, cache(weekday_reader(cells.columns[column])))
    return None


def _require_fitting(timetable: Timetable, place: int, pin: Set[Hashable], limits: Any) -> None:
    cells = timetable.source
    row = "the row" if timetable.titles is None else brief(timetable.names[place])
    if len(pin) != 1:
        raise cells.error(place, f"{row} is fixed to {len(pin)} machines; --allowed takes a choice")
    for column, sets in limits:
        if sets[place] is not None and not pin <= sets[place]:
            own = f"{brief(cells.columns[column][place])} in {cells.table.title(column)}"
            fixed = f"{row} is fixed to {brief(next(iter(pin)))}"
            raise cells.error(place, f"{fixed}, which does not suit its {own}")
