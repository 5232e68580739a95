"""Timetables: one interval a row, in a table or a BED file."""

from __future__ import annotations

import re
import warnings
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief
from chordal.core.files import PathLike
from chordal.io.tables.bed import BED_COLUMNS, BedTable, bed_table, is_bed
from chordal.io.tables.reading import Table, read_table
from chordal.io.tables.writing import write_with_column
from chordal.io.text.moments import TIME_OF_DAY, evident_order, is_moment, parse_moment
from chordal.io.text.names import matching_columns, tidy, warn_of_lookalikes
from chordal.io.text.numerals import Number, chosen_mark, is_number
from chordal.io.text.unpacking import extension

_FORMATS = ("csv", "tsv", "xlsx", "bed")
_STARTS = ("start", "start time", "start date", "starts", "begin", "from", "lower")
_ENDS = ("end", "end time", "end date", "ends", "finish", "stop", "until", "to", "upper")


@dataclass(frozen=True, eq=False)
class Timetable:
    """The rows of a timetable.

    Attributes
    ----------
    intervals : (n, 2) array
        Numbers, ``datetime64`` (in UTC if the file has time zones), or ``timedelta64`` since
        midnight for times without a date.
    weights : list or None
    groups : list or None
        For each row, its cell in the one ``by`` column, or a tuple of its cells in several.
    row_numbers : list
        The line of the file, or the row of the sheet, on which each interval stands.
    """

    intervals: Ints
    weights: list[Number] | None
    groups: list[Hashable] | None
    row_numbers: list[int]
    table: Table


def read_timetable(
    path: PathLike,
    start: str | None = None,
    end: str | None = None,
    weight: str | None = None,
    by: Sequence[str] = (),
    format: str | None = None,
    sheet: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
) -> Timetable:
    """Read a timetable. Columns go by title or by number from 1; the arguments are the flags'."""
    kind = extension(path)[1:] if format is None else format.lower()
    if format is not None and kind not in _FORMATS:
        raise InputError(f"--format must be one of {', '.join(_FORMATS)}, not {brief(format)}")
    if date_order not in (None, "dmy", "mdy"):
        raise InputError(f"--date-order must be dmy or mdy, not {brief(date_order)}")
    mark = chosen_mark(decimal)

    def as_bed(text: str, name: str) -> Table | None:
        chosen = kind == "bed" or (kind not in _FORMATS and is_bed(text))
        return bed_table(text, name) if chosen else None

    table = read_table(path, lambda rows: _find_header(rows, start, end), sheet, as_bed)
    groupings = [by] if isinstance(by, str) else list(by)
    if isinstance(table, BedTable):
        groupings = [BED_COLUMNS[0], *(title for title in groupings if title != BED_COLUMNS[0])]
    bounds = _end_columns(table, start, end)
    weighing = [] if weight is None else [table.column(weight, "--weight")]
    grouping = [table.column(title, "--by") for title in groupings]
    lines, cells = table.columns([*bounds, *weighing, *grouping])
    numeric = cells[: 2 + len(weighing)]
    if cells[0] and not is_number(cells[0][0]):
        cells[:2] = _with_dates(table, cells[:2], grouping)
        intervals, numeric = _moments(table, bounds, cells[:2], lines, date_order), numeric[2:]
    else:
        starts, ends = (table.numbers(bounds[i], cells[i], lines, mark, numeric) for i in (0, 1))
        intervals = _number_pairs(starts, ends)
    _check_direction(table, intervals, cells, lines)
    weights = None
    if weighing:
        weights = table.numbers(weighing[0], cells[2], lines, mark, numeric)
        table.check_amounts(weighing[0], weights, lines)
    groups = _groups(table, grouping, cells[2 + len(weighing) :])
    return Timetable(intervals, weights, groups, lines, table)


def write_timetable(timetable: Timetable, machine: Mapping[int, int], path: PathLike) -> None:
    """Write every row back with its machine, which is empty for a row that is left out.

    The extension chooses among .csv, .tsv, .bed and .xlsx; any other keeps the input's form.
    """
    cells = [str(machine.get(row, "")) for row in range(len(timetable.row_numbers))]
    write_with_column(timetable.table, "machine", cells, path)


def _find_header(
    rows: list[list[str]], start: str | None, end: str | None
) -> tuple[list[str], int] | None:
    def has(row: list[str], given: str | None, usual: Sequence[str]) -> bool:
        titles = usual if given is None else [] if given.isdigit() else [given]
        return any(matching_columns(row, title) for title in titles)

    for place, row in enumerate(rows):
        if has(row, start, _STARTS) and has(row, end, _ENDS):
            return row, place + 1
    if len(rows[0]) > 1 and sum(is_number(cell) or is_moment(cell) for cell in rows[0]) >= 2:
        return [], 0
    return None


def _end_columns(table: Table, start: str | None, end: str | None) -> tuple[int, int]:
    if start is None and end is None and not table.header and len(table.sample()[0]) == 2:
        return 0, 1
    first = table.find(_STARTS) if start is None else table.column(start, "--start")
    second = table.find(_ENDS) if end is None else table.column(end, "--end")
    if first is None or second is None:
        missing = [flag for flag, found in (("--start", first), ("--end", second)) if found is None]
        raise InputError(f"{table.name} needs {' and '.join(missing)}; {table.choices()}")
    if first == second:
        raise InputError(f"{table.name}: --start and --end are both {table.title(first)}")
    return first, second


def _with_dates(table: Table, cells: list[list[str]], grouping: list[int]) -> list[list[str]]:
    """Calendars export the date and the time of each end in columns of their own."""
    if not re.match(r"\d+ ?[:hap]", cells[0][0], re.I):
        return cells
    first, second = table.find(["start date"]), table.find(["end date"])
    if first is not None and second is not None:
        sides = zip(table.columns([first, second])[1], cells, strict=True)
        return [list(map(_joined, days, times)) for days, times in sides]
    day = table.find(["date", "day", "start date"])
    if day is not None and day not in grouping:
        warnings.warn(
            f"{table.name}: times count as on one day unless --by names {table.title(day)}",
            stacklevel=2,
        )
    return cells


def _joined(day: str, time: str) -> str:
    return f"{day.removesuffix(' 00:00:00')} {time}"  # a workbook stores a date with its midnight


def _moments(
    table: Table,
    columns: Sequence[int],
    cells: Sequence[list[str]],
    lines: list[int],
    date_order: str | None,
) -> Ints:
    order = date_order or evident_order(chain(*cells))
    kinds: list[str] = []

    def read(cell: str) -> int:
        microseconds, kind = parse_moment(cell, order)
        if not kinds:
            kinds.append(kind)
        elif kind != kinds[0]:
            raise InputError(f"{brief(cell)} is {kind}, but {brief(cells[0][0])} is {kinds[0]}")
        return microseconds

    ends = np.column_stack([table.converted(columns[i], cells[i], lines, read) for i in (0, 1)])
    return ends.astype("timedelta64[us]" if kinds[0] == TIME_OF_DAY else "datetime64[us]")


def _number_pairs(starts: list[Number], ends: list[Number]) -> Ints:
    """An array of the narrowest type that keeps every number as it is."""
    kinds = set(map(type, chain(starts, ends)))
    largest = max(max(chain(starts, ends), default=0), -min(chain(starts, ends), default=0))
    if kinds <= {int} and largest < 2**63:
        return np.array([starts, ends], np.int64).T
    if kinds <= {int, float} and largest <= 2**53:
        return np.array([starts, ends], np.float64).T
    return np.array([[Decimal(str(end)) for end in side] for side in (starts, ends)], object).T


def _check_direction(
    table: Table, intervals: Ints, cells: Sequence[list[str]], lines: list[int]
) -> None:
    if len(backward := np.flatnonzero(intervals[:, 0] > intervals[:, 1])):
        row = int(backward[0])
        cause = f"the end {brief(cells[1][row])} is before the start {brief(cells[0][row])}"
        if intervals.dtype.kind == "m":
            cause += "; past midnight, add the dates or count on, as in 25:30"
        raise table.error(lines[row], cause)


def _groups(
    table: Table, columns: Sequence[int], cells: Sequence[list[str]]
) -> list[Hashable] | None:
    keys: list[list[Hashable]] = []
    for column, values in zip(columns, cells, strict=True):
        key = {value: tidy(value) for value in dict.fromkeys(values)}
        place = f"{table.name}, {table.title(column)}"
        if "" in key:
            warnings.warn(f"{place}: rows with an empty cell form one group", stacklevel=2)
        warn_of_lookalikes(key.values(), place)
        keys.append([key[value] for value in values])
    if len(keys) > 1:
        return list(zip(*keys, strict=True))
    return keys[0] if keys else None
