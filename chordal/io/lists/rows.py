"""What the further columns of a timetable say: needs, allowed and fixed machines, and days."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from chordal.core.errors import InputError, brief
from chordal.io.lists.machines import Machines, meeting
from chordal.io.lists.names import ANY, name_finder, parted
from chordal.io.text.names import tidy
from chordal.io.timetables import Timetable
from chordal.problems.weekdays import weekday_reader


def columns_of(timetable: Timetable, role: str) -> list[tuple[int, list[str]]]:
    """Each column that plays the part, with its cells."""
    cells, table = timetable.cells.get(role, {}), timetable.table
    return [(c, cells[table.heading(c) or str(c + 1)]) for c in timetable.roles.get(role, ())]


def named_machines(timetable: Timetable) -> list[str]:
    """The names in the columns of allowed and fixed machines."""
    lists = (cell for _, cells in columns_of(timetable, "allowed") for cell in dict.fromkeys(cells))
    pins = (cell for _, cells in columns_of(timetable, "fixed") for cell in dict.fromkeys(cells))
    return list(dict.fromkeys(chain(*map(parted, lists), map(tidy, pins))))


def machine_lists(timetable: Timetable, machines: Machines) -> tuple[dict[int, Any], list[int]]:
    """The machines that each row may have, if not all, and the fixed rows, which are required."""
    table, lines, (names, offers) = timetable.table, timetable.row_numbers, machines
    find = name_finder(names, "machine")
    known, needs = set(map(str, names)), columns_of(timetable, "needs")
    if len(needs) != len(offers):
        raise InputError("each column of needs must have what the machines offer")

    @cache
    def listed(cell: str) -> frozenset[Hashable] | None:
        if tidy(cell) in known:
            return frozenset([find(cell)])
        return None if tidy(cell).casefold() in ANY else frozenset(map(find, parted(cell)))

    limits: list[tuple[int, list[str], list[Any]]] = [
        (column, cells, meeting(timetable, column, cells, names, own))
        for (column, cells), own in zip(needs, offers, strict=True)
    ]
    for column, cells in columns_of(timetable, "allowed"):
        limits.append((column, cells, table.converted(column, cells, lines, listed)))
    required = []
    for column, cells in columns_of(timetable, "fixed"):
        pins = table.converted(column, cells, lines, listed)
        for place, pin in enumerate(pins):
            if pin is not None:
                _require_fitting(timetable, place, pin, limits)
                required.append(timetable.rows[place])
        limits.append((column, cells, pins))

    @cache
    def in_all(sets: tuple[frozenset[Hashable] | None, ...]) -> tuple[Hashable, ...] | None:
        given = [own for own in sets if own is not None]
        return tuple(filter(frozenset.intersection(*given).__contains__, names)) if given else None

    lists = map(in_all, zip(*(sets for _, _, sets in limits), strict=True))
    by_row = zip(timetable.rows, lists, strict=False)
    return {row: own for row, own in by_row if own is not None}, required


def meeting_days(timetable: Timetable) -> list[tuple[str, ...]] | None:
    """The weekdays of each row, if a column has them."""
    table, lines, intervals = timetable.table, timetable.row_numbers, timetable.intervals
    for column, cells in columns_of(timetable, "days"):
        if intervals.dtype.kind == "M":
            raise InputError(f"--days needs times of day, but the times of {table.name} have dates")
        if intervals.dtype.kind == "m":
            for late in np.flatnonzero(intervals[:, 1] > np.timedelta64(1, "D"))[:1]:
                raise table.error(lines[late], "with --days, a row cannot run past midnight")
        return table.converted(column, cells, lines, cache(weekday_reader(cells)))
    return None


def _require_fitting(
    timetable: Timetable, place: int, pin: frozenset[Hashable], limits: Sequence[Any]
) -> None:
    table, line = timetable.table, timetable.row_numbers[place]
    row = "the row" if timetable.titles is None else brief(timetable.names[place])
    if len(pin) != 1:
        advice = "use --allowed for a choice"
        raise table.error(line, f"{row} is fixed to {len(pin)} machines; {advice}")
    for column, cells, sets in limits:
        if sets[place] is not None and not pin <= sets[place]:
            reason = f"does not suit its {brief(cells[place])} in {table.title(column)}"
            raise table.error(line, f"{row} is fixed to {brief(next(iter(pin)))}, which {reason}")
