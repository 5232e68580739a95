"""Reading a timetable, saying what was understood, and writing its rows back."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

from chordal.core.errors import InputError, counted
from chordal.core.files import PathLike
from chordal.io.tables.account import judge, report
from chordal.io.tables.genomes import GFF
from chordal.io.tables.labels import row_names
from chordal.io.tables.writing import write_with_column
from chordal.io.text.names import lookalikes, tidy
from chordal.io.timetables.cells import Cells
from chordal.io.timetables.doubts import account_of
from chordal.io.timetables.ends import read_intervals
from chordal.io.timetables.header import open_timetable
from chordal.io.timetables.layout import Layout
from chordal.io.timetables.options import TimetableOptions


class Timetable:
    """The rows of a timetable that have times. Every list has one entry for each.

    Attributes
    ----------
    intervals : (n, 2) array
        Numbers, ``datetime64`` (in UTC if the file has time zones), or ``timedelta64`` since
        midnight for times without a date.
    weights, sizes : list or None
    groups : list or None
        For each row, its cell in the one ``by`` column, or a tuple of its cells in several.
    names, rows, row_numbers : list
        What each row is called, its number from 0 among all rows of data, and its line.
    skipped : list
        The lines of the rows without times.
    options : TimetableOptions
        As given, but ``closed`` is also set for a format whose rows hold both their ends.
    roles, cells : dict
        The columns of each part, such as ``"start"``; for ``options.columns``, their text by title.
    """

    def __init__(self, cells: Cells) -> None:
        self.table, self.options, self.roles = cells.table, cells.options, cells.layout.roles
        self.rows, self.row_numbers, self.skipped = cells.places, list(cells.lines), cells.skipped
        self.intervals, self.groups, roles = read_intervals(cells), _groups(cells), self.roles
        self.weights = cells.amounts(roles["weight"][0]) if "weight" in roles else None
        self.sizes = cells.amounts(roles["size"][0], whole=True) if "size" in roles else None
        self.titles = cells.columns[roles["name"][0]] if "name" in roles else None
        self.source = cells
        self.cells = {
            role: {self._title(column): cells.columns[column] for column in roles.get(role, ())}
            for role in self.options.columns
        }

    @cached_property
    def names(self) -> list[str]:
        """What each row is called in text and in pictures."""
        return row_names(self.titles, self.row_numbers, self.table.line_word)

    def keyed_intervals(self) -> Any:
        """The intervals in a form that ``schedule`` numbers as ``rows`` does."""
        return dict(zip(self.rows, self.intervals, strict=True)) if self.skipped else self.intervals

    def understood(self) -> str:
        """The size, the format and the columns, as a sentence."""
        rows = counted(len(self.rows) + len(self.skipped), "row")
        ends = "; rows hold both their ends" if self.options.closed else ""
        return f"Read {rows} as {self.table.format}: {self.table.uses(self.roles)}{ends}."

    def record(self) -> dict[str, Any]:
        """How the file was read, for JSON. Its ``options`` read it in the same way again."""
        columns = {r.replace(" ", "_"): [*map(self._title, cs)] for r, cs in self.roles.items()}
        size = {"format": self.table.format, "rows": len(self.rows) + len(self.skipped)}
        found = {"columns": columns, "closed": self.options.closed, "skipped_lines": self.skipped}
        return {**size, **found, "options": self.options.to_json()}

    def _title(self, column: int) -> str:
        return self.table.heading(column) or str(column + 1)


def read_timetable(
    path: PathLike, options: TimetableOptions | None = None, **more: Any
) -> Timetable:
    """Read a table with one interval in each row.

    Parameters
    ----------
    path : path
        Delimited text, a workbook, BED or GFF, plain or compressed. ``"-"`` is standard input.
    options : TimetableOptions, optional
        All the options at once, as a result holds them.
    **more
        The flags of ``chordal schedule`` that bear on reading, such as ``start``, ``end``,
        ``duration``, ``weight``, ``by`` (a list), ``separator`` and ``skip_incomplete``.

    Returns
    -------
    Timetable
        Its ``intervals``, ``weights``, ``sizes`` and ``groups`` are what :func:`schedule` takes.

    Raises
    ------
    InputError
        With the line of a fault, or the option that settles an ambiguity.

    Warns
    -----
    UserWarning
        For columns that are not used, and rows that are read in spite of a doubt.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "jobs.csv")
    ...     _ = path.write_text("job;start;duration;fee\\nwash;1;2;7,5\\ndry;3;1;4\\n")
    ...     jobs = read_timetable(path, weight="fee")
    >>> jobs.names, jobs.intervals.tolist(), jobs.weights
    (['wash', 'dry'], [[1, 3], [3, 4]], [7.5, 4])
    """
    options = replace(options or TimetableOptions(), **more)
    table, stated = open_timetable(path, options)
    options = replace(options, closed=options.closed or table.standard == GFF)
    cells = Cells(Layout(table, options))
    if stated not in (None, found := len(cells.lines) + len(cells.skipped)):
        rows = counted(found, "row")
        raise InputError(f"{table.name} opens with the count {stated:,}, but has {rows}")
    timetable = Timetable(cells)
    report(judge(account_of(cells, timetable.intervals)), table.name, table.line_word)
    return timetable


def write_timetable(
    timetable: Timetable, marks: Mapping[Any, object], path: PathLike, title: str = "machine"
) -> None:
    """Write every row back with its mark, such as a machine. A row that has none gets a blank.

    The extension chooses among .csv, .tsv, .bed and .xlsx; any other keeps the input's form.
    """
    rows = range(len(timetable.rows) + len(timetable.skipped))
    write_with_column(timetable.table, title, [str(marks.get(row, "")) for row in rows], path)


def _groups(cells: Cells) -> list[Hashable] | None:
    table, keys = cells.table, list[list[Any]]()
    for column in cells.layout.groups:
        keys.append(list(map(cache(tidy), cells.columns[column])))
        if "" in (distinct := list(dict.fromkeys(keys[-1]))):
            table.note(None, f"rows with an empty cell in {table.title(column)} form one group")
        if pair := lookalikes(distinct):
            table.note(None, f"{table.title(column)}: {pair}")
    return list(zip(*keys, strict=True)) if keys[1:] else keys[0] if keys else None
