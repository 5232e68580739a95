"""Dates that stand in columns of their own, and rows that last whole days."""

from __future__ import annotations

import re
from functools import cache

import numpy as np

from chordal.core.arrays import Bools, Ints
from chordal.core.errors import InputError, brief
from chordal.io.text.moments import DAY, is_date, is_moment, lacks_year, parse_moment, plain_date
from chordal.io.timetables.cells import Cells

_ISO_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]")


def midnights(cells: Cells, order: str | None) -> list[Ints]:
    """The moment at which each date begins, for each column of dates."""
    table, columns = cells.table, cells.layout.dates
    dates = [cells.columns[column] for column in columns]
    distinct = set().union(*dates) - {""}
    if order is None and len(distinct) == 1:
        order = "dmy"  # one day for all, so no conflict depends on it
    year = ""
    if all(map(lacks_year, distinct)):
        year = " 2001" if all(is_date(f"{cell} 2001") for cell in distinct) else " 2000"
        table.note(None, f"{table.title(columns[0])} gives no year, so all dates count as in one")

    @cache
    def read(cell: str) -> int:
        stamped = _ISO_STAMP.match(cell) and is_moment(cell)
        date = cell[:10] if stamped else plain_date(cell) + year
        moment = parse_moment(date, order)
        if not is_date(date):
            raise InputError(f"{brief(cell)} is not a date alone")
        return moment.microseconds

    dates[-1] = [end or start for start, end in zip(dates[0], dates[-1], strict=True)]
    pairs = zip(columns, dates, strict=True)
    return [np.array(cells.converted(column, read, own), np.int64) for column, own in pairs]


def whole_days(cells: Cells, sides: list[list[str]], starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """Stretch all-day rows over their days, and rows of dates over a last day they include."""
    all_day, closed = cells.all_day, cells.options.closed
    sound, bare = starts <= ends, np.zeros(len(ends), bool)
    at_midnight = (ends % DAY == 0) & sound
    if len(sides) == 2:
        timeless = cache(lambda cell: not cell or is_date(cell))
        daily = at_midnight & (starts % DAY == 0)
        for row in np.flatnonzero(daily).tolist():
            bare[row] = timeless(sides[0][row]) and timeless(sides[1][row])
        # Programs add a midnight to every date.
        flagged = "all day" in cells.layout.roles
        bare |= daily.all() and not flagged and is_date(plain_date(sides[0][0]))
    # Some calendars put 00:00 after the last date, too.
    if len(sides) == 2 and (all_day & ~bare & at_midnight & (starts == ends)).any():
        bare |= all_day & at_midnight
    running_on = bare & _includes_last_day(cells, bare, starts == ends)
    if not (stretched := all_day & sound).any() and not running_on.any():
        return starts, ends
    starts = np.where(stretched, starts - starts % DAY, starts)
    later = ends + DAY * running_on
    later = np.where(stretched, np.maximum(later + -later % DAY, starts + DAY), later)
    # A closed row would meet the next day in the midnight that was added.
    return starts, later - (closed & (later != ends))


def _includes_last_day(cells: Cells, bare: Bools, same: Bools) -> bool:
    """Whether an end that is a date alone means the close of that day, not its beginning."""
    table, options, all_day = cells.table, cells.options, cells.all_day
    if options.last_day is not None or options.closed:
        return options.last_day != "excluded"
    if (bare & same & all_day).any():
        return True
    one_day = np.flatnonzero(bare & same)
    if len(one_day) and 2 * len(one_day) >= np.count_nonzero(bare):
        doubt = "the row starts and ends on one date, so rows last through their end date"
        table.note(cells.lines[one_day[0]], f"{doubt}, unless --last-day is excluded")
        return True
    if len(doubtful := np.flatnonzero(bare & all_day)):
        doubt = "all-day rows end as their end date begins, unless --last-day is included"
        table.note(cells.lines[doubtful[0]], doubt)
    return False
