"""The start and the end of each row: from two cells, from a range, or with a duration."""

from __future__ import annotations

import re
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache, lru_cache
from itertools import chain

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief, counted
from chordal.io.text import moments
from chordal.io.text.moments import DAY, LOCAL, TIME_OF_DAY, is_date, parse_moment, plain_date
from chordal.io.text.names import title_words
from chordal.io.text.numerals import Number, is_number
from chordal.io.text.spans import UNIT_CHOICES, UNITS, parse_duration, split_range, unit_in, zoned
from chordal.io.timetables.cells import Cells
from chordal.io.timetables.days import midnights, whole_days
from chordal.io.timetables.kinds import is_missing, says_all_day

_HOUR = DAY // 24
_LONGEST = 10_000 * 366 * DAY
_EXACT = Context(prec=2000)  # enough for any two numbers that a cell can hold


def read_intervals(cells: Cells) -> Ints:
    """An (n, 2) array of numbers, of ``datetime64``, or of ``timedelta64`` since midnight."""
    layout, sides = cells.layout, _sides(cells)
    first = next((cell for cell in sides[0] if cell), None)
    if not cells.lines or (first is not None and is_number(first)):
        if layout.dates and cells.lines:
            raise cells.error(0, f"--date needs times such as 9:30, not {brief(first)}")
        intervals = _numbers(cells, sides)
    else:
        intervals = _moments(cells, sides)
    for row in np.flatnonzero(intervals[:, 0] > intervals[:, 1]).tolist():
        start, end = sides[0][row], sides[-1][row]
        if len(layout.dates) == 2:
            opening, closing = (cells.columns[column][row] for column in layout.dates)
            start, end = f"{opening} {start}", f"{closing} {end}"
        cause = f"the end {brief(end.strip())} is before the start {brief(start.strip())}"
        clock = intervals[row].astype(np.int64) % DAY if intervals.dtype.kind in "mM" else [0, 0]
        if clock[1] < clock[0] < min(clock[1] + 12 * _HOUR, 13 * _HOUR):
            cause += "; it may lack pm"
        if intervals.dtype.kind == "m" or len(layout.dates) == 1:
            cause += "; past midnight, give the date of each end or count on, as in 25:30"
        raise cells.error(row, cause)
    return intervals


def _sides(cells: Cells) -> list[list[str]]:
    """The text of the starts and, unless there are durations, of the ends."""
    layout = cells.layout
    if layout.end is None and layout.duration is None:
        pairs = cells.converted(layout.start, cache(_range))
        return [[pair[side] for pair in pairs] for side in (0, 1)]
    sides = [cells.columns[c] for c in (layout.start, layout.end) if c is not None]
    sides = list(map(list, sides)) if cells.all_day.any() else sides
    if layout.duration is not None and any(map(split_range, sides[0][:25])):
        sides[0] = list(map(zoned, sides[0]))
    if layout.start in layout.of_kind("date") and is_number(sides[0][0]):
        dates = [list(map(plain_date, side)) for side in sides]  # as in 20300304
        titled = "date" in title_words(cells.table.heading(layout.start))
        sides = dates if titled and all(map(is_date, set(chain(*dates)))) else sides
    for row in np.flatnonzero(cells.all_day).tolist():
        for side in sides:
            side[row] = "" if _is_timeless(side[row]) else side[row]
    return sides


def _is_timeless(cell: str) -> bool:
    return is_missing(cell) or bool(says_all_day(cell))


def _range(cell: str) -> tuple[str, str]:
    if ends := ("", "") if _is_timeless(cell) else split_range(cell):
        return ends
    raise InputError(f"{brief(cell)} is not a range such as 9:00-10:30")


def _numbers(cells: Cells, sides: list[list[str]]) -> Ints:
    """An array of the narrowest type that keeps every number as it is."""
    layout = cells.layout
    if cells.all_day.any():
        raise cells.error(int(np.argmax(cells.all_day)), "an all-day row needs dates or times")
    if cells.plain is not None:
        return cells.plain
    starts = cells.numbers(layout.start, sides[0])
    if layout.duration is None:
        ends = cells.numbers(layout.times[-1], sides[1])
    else:
        ends = [
            a + b if type(a) is type(b) is int else _EXACT.add(Decimal(str(a)), Decimal(str(b)))
            for a, b in zip(starts, _lengths(cells, layout.duration), strict=True)
        ]
    kinds = set(map(type, chain(starts, ends)))
    largest = max(max(chain(starts, ends), default=0), -min(chain(starts, ends), default=0))
    if kinds <= {int} and largest < 2**63:
        return np.array([starts, ends], np.int64).T
    if kinds <= {int, float} and largest <= 2**53:
        return np.array([starts, ends], np.float64).T
    return np.array([[Decimal(str(end)) for end in side] for side in (starts, ends)], object).T


def _unit(cells: Cells, column: int) -> int | None:
    given = cells.options.duration_unit
    return unit_in(cells.table.heading(column)) if given is None else UNITS[given]


def _lengths(cells: Cells, column: int) -> list[Number]:
    """Durations in the unit of starts that are plain numbers."""
    table, start = cells.table, cells.layout.start
    lengths = cells.amounts(column)
    unit, own = _unit(cells, column), unit_in(table.heading(start))
    if any(re.fullmatch(r"0\d{3}|0?\d\.[0-5]0", cell) for cell in cells.columns[start]) and unit:
        raise InputError(f"{table.name}: to add durations to times of day, write those as 9:30")
    if unit and own and unit != own:
        scaled = (_EXACT.multiply(Decimal(str(length)), unit) for length in lengths)
        # Rounding down keeps an interval from overlapping the one that starts as it ends.
        return [Context(prec=40, rounding="ROUND_FLOOR").divide(part, own) for part in scaled]
    if unit and not own:
        table.note(None, f"{table.title(start)} counts in the same unit as {table.title(column)}")
    return lengths


def _moments(cells: Cells, sides: list[list[str]]) -> Ints:
    layout = cells.layout
    dates = [cells.columns[column] for column in layout.dates]
    stamps = None if cells.plain is None else list(cells.plain.T)
    order = cells.options.date_order
    order = order if order or stamps else moments.evident_order(chain(*dates or sides))
    first: dict[str, str] = {}  # the first cell of each kind

    @lru_cache(2**17)  # times of day repeat
    def read(cell: str) -> int:
        if not cell:
            return 0
        moment = parse_moment(cell, order)
        if first.setdefault(moment.kind, cell) and len(first) > 1:
            raise InputError(", but ".join(f"{brief(c)} is {kind}" for kind, c in first.items()))
        if dates and moment.kind in (LOCAL, moments.ZONED):
            raise InputError(f"{brief(cell)} has a date of its own; see --date")
        return moment.microseconds

    columns = zip((layout.start, layout.times[-1]), sides, strict=False)
    found = stamps or [np.array(cells.converted(c, read, side)) for c, side in columns]
    kind = parse_moment(sides[0][0], order).kind if stamps else next(iter(first), TIME_OF_DAY)
    starts, ends = found[0], found[-1]
    if layout.duration is not None:
        ends = starts + _durations(cells, layout.duration)
    if dates:
        days = midnights(cells, order)
        if len(sides) == 2 and (len(dates) == 1 or "" in dates[1]):
            ends = _past_midnight(cells, starts, ends, dates)
        starts, ends = starts + days[0], ends + days[-1 if len(sides) == 2 else 0]
    elif len(sides) == 2 and cells.all_day.any():
        ends = np.where([bool(cell) for cell in sides[1]], ends, starts)
    if kind in (LOCAL, TIME_OF_DAY):
        starts, ends = whole_days(cells, sides, starts, ends)
    for row in np.flatnonzero(cells.all_day).tolist() if kind not in (LOCAL, TIME_OF_DAY) else ():
        if starts[row] == ends[row] or not sides[0][row]:  # where its day begins is not known
            raise cells.error(row, "among times with a zone, an all-day row needs its own times")
    unit = "timedelta64[us]" if kind == TIME_OF_DAY and not dates else "datetime64[us]"
    return np.column_stack((starts, ends)).astype(np.int64, copy=False).view(unit)


def _past_midnight(cells: Cells, starts: Ints, ends: Ints, dates: list[list[str]]) -> Ints:
    """Only an evening runs on: 11:30 to 1:00 may lack its pm, and 15:00 to 14:00 is a slip."""
    evening = (starts >= 13 * _HOUR) & (ends + DAY - starts <= 16 * _HOUR)
    overnight = (ends < starts) & (evening | (ends == 0)) & ~cells.all_day
    if len(dates) == 2:
        overnight &= np.array([not cell for cell in dates[1]])
    if len(rows := np.flatnonzero(overnight & (ends != 0))):
        others = f", like {counted(len(rows) - 1, 'other')}" if len(rows) > 1 else ""
        cells.table.note(cells.lines[rows[0]], f"the row runs into the next day{others}")
    return np.where(overnight, ends + DAY, ends)


def _durations(cells: Cells, column: int) -> Ints:
    plain = [cell if is_number(cell) else "0" for cell in cells.columns[column]]
    unit, amount = _unit(cells, column), dict(zip(plain, cells.amounts(column, plain), strict=True))
    # Beside starts that count seconds, 3:20 is likely a track's minutes.
    starts = cells.columns[cells.layout.start]
    to_the_second = any(re.fullmatch(r"\d+:\d\d:(?!00)\S+", cell) for cell in starts)

    @cache
    def read(cell: str) -> int:
        if _is_timeless(cell):
            return 0
        if unit is None and (is_number(cell) or (to_the_second and cell.count(":") == 1)):
            raise InputError(f"{brief(cell)} has no unit; give --duration-unit {UNIT_CHOICES}")
        if unit is None or not is_number(cell):
            length = parse_duration(cell, unit)
        else:
            length = round(Fraction(str(amount[cell])) * unit)
        if length > _LONGEST:
            raise InputError(f"{brief(cell)} is past the limit of 10,000 years")
        return length

    return np.array(cells.converted(column, read), np.int64)
