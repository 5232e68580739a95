"""The cells of the columns in use, in the rows that have times."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import chain, compress

import numpy as np

from chordal.core.arrays import Bools
from chordal.core.errors import InputError, brief
from chordal.io.tables.columns import Columns
from chordal.io.text.moments import plain_stamps
from chordal.io.text.numerals import plain_integers
from chordal.io.timetables.kinds import cell_kind, is_missing, says_all_day
from chordal.io.timetables.layout import Layout

_YES = re.compile(r"(?i)true|t|yes|y|1|1\.0|-1|x|on|✓|wahr|ja|ein|vrai|oui")
_NO = re.compile(r"(?i)|false|f|no|n|0|0\.0|-|off|na|falsch|nein|aus|faux|non")


class Cells(Columns):
    """The rows that are read: their ``places`` among all rows, and the lines of those skipped.

    A row without times is refused, unless the options say to leave it out.
    """

    def __init__(self, layout: Layout) -> None:
        roles, self.layout, self.options = layout.roles, layout, layout.options
        numeric = chain(roles.get("weight", ()), roles.get("size", ()), layout.times)
        super().__init__(layout.table, chain(*roles.values()), layout.options.decimal, numeric)
        self.places, self.skipped = list(range(len(self.lines))), list[int]()
        self._clocked = layout.start in layout.of_kind("clock", "range")
        self.all_day = self._all_day_rows()
        # Two whole columns of plain numbers or stamps are converted at once, and lack nothing.
        sides = [self.columns[c] for c in (layout.start, layout.end) if c is not None]
        alone = sides[1:] and self.lines and not layout.dates and not self.all_day.any()
        convert = plain_integers if layout.start in layout.of_kind("number") else plain_stamps
        self.plain = convert(*sides) if alone else None
        if self.plain is not None:
            return
        lacking = {c: _where(self.columns[c], is_missing) for c in layout.times + layout.dates}
        for column in layout.times:
            if layout.dates or column != layout.start or self._clocked:
                lacking[column] &= ~self.all_day
        if len(layout.dates) == 2:  # calendars leave out an end date that is the start's
            lacking[layout.dates[1]] &= _where(self.columns[layout.dates[1]], bool)
        if not (complete := ~np.any(list(lacking.values()), axis=0)).all():
            self._leave_out(complete, lacking)

    def _all_day_rows(self) -> Bools:
        layout, columns = self.layout, self.columns
        all_day, unmarked = np.zeros(len(self.lines), bool), np.ones(len(self.lines), bool)
        if layout.dates or self._clocked:
            all_day |= _where(columns[layout.start], says_all_day)
        for flags in layout.roles.get("all day", ()):
            all_day |= np.array(self.converted(flags, _is_yes), bool)
            unmarked = ~_where(columns[flags], bool)
        if len(layout.dates) == 2 and not self.options.skip_incomplete:
            timed = np.any([_where(columns[column], bool) for column in layout.times], axis=0)
            dated = np.all([_where(columns[column], bool) for column in layout.dates], axis=0)
            if len(untimed := np.flatnonzero(dated & unmarked & ~timed & ~all_day)):
                doubt = "rows with dates and no times last all day; see --skip-incomplete"
                self.table.note(self.lines[untimed[0]], doubt)
                all_day[untimed] = True
        return all_day

    def _leave_out(self, complete: Bools, lacking: dict[int, Bools]) -> None:
        table, layout, row = self.table, self.layout, int(np.argmin(complete))
        if not self.options.skip_incomplete:
            column = next(column for column in lacking if lacking[column][row])
            cell, advice = self.columns[column][row], "--skip-incomplete leaves out such rows"
            fault = f"{brief(cell)} is not a number, date or time" if cell else "the cell is empty"
            if column in layout.of_kind("text") and lacking[column].all():
                advice = "--start and --end choose other columns"
            raise self.error(row, f"{table.title(column)}: {fault}; {advice}")
        if not complete.any():
            raise InputError(f"{table.name} has no row with times; {table.uses(layout.roles)}")
        # A row that heads another day, or another table, changes the meaning of those below it.
        titles = {table.heading(column).casefold() for column in layout.times} - {""}
        for line, cells in compress(table.rows(), ~complete):
            filled = [cell.strip() for cell in cells if cell.strip()]
            heads_day = len(filled) == 1 and cell_kind(filled[0]) in ("date", "weekday")
            if heads_day and self._clocked and not layout.dates and not layout.groups:
                raise table.error(line, f"{brief(filled[0])} heads a day; give each row its date")
            if titles and titles <= {cell.casefold() for cell in filled}:
                raise table.error(line, "a second table begins here, under another header")
            self.skipped.append(line)
        self.columns = {c: list(compress(cells, complete)) for c, cells in self.columns.items()}
        self.lines, self.all_day = list(compress(self.lines, complete)), self.all_day[complete]
        self.places = np.flatnonzero(complete).tolist()


def _where(cells: list[str], test: Callable[[str], object]) -> Bools:
    return np.fromiter(map(test, cells), bool, len(cells))


def _is_yes(cell: str) -> bool:
    if not (_YES.fullmatch(cell) or _NO.fullmatch(cell) or says_all_day(cell)):
        raise InputError(f"{brief(cell)} is neither true nor false")
    return not _NO.fullmatch(cell)
