"""The rows of a file, whether blanks, a separator or a sheet keeps their fields apart."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice, takewhile

from chordal.core.arrays import Ints
from chordal.core.errors import InputError
from chordal.io.tables.delimited import SAMPLE_ROWS, Row
from chordal.io.tables.reading import Table
from chordal.io.text.lines import Lines

DATA_LINE = re.compile(r"^[ \t]*+[^#%\s].{0,20000}", re.M)


class Grid:
    """Every row that is neither empty nor a comment, titles and header included.

    ``sample`` holds the first rows, without empty cells at their ends. ``text`` is empty for a
    sheet. ``headed`` says that the user has vouched for a header.
    """

    def __init__(self, source: Lines | Table, text: str = "", headed: bool = False) -> None:
        self.source, self.text, self.name, self.headed = source, text, source.name, headed
        self.sample = list(map(trimmed, islice(self, SAMPLE_ROWS)))

    def __iter__(self) -> Iterator[list[str]]:
        if isinstance(self.source, Lines):
            return map(self.source.fields, range(len(self.source)))
        return ([cell.strip() for cell in cells] for _, cells in self._table_rows(self.source))

    def __len__(self) -> int:
        return len(self.source if isinstance(self.source, Lines) else self.lines)

    @cached_property
    def cells(self) -> list[list[str]]:
        """All the rows, without their empty cells."""
        return [[cell for cell in row if cell] for row in self]

    @cached_property
    def lines(self) -> Ints | list[int]:
        """The line of each row."""
        if isinstance(self.source, Lines):
            return self.source.numbers()
        return [line for line, _ in self._table_rows(self.source)]

    @property
    def line_word(self) -> str:
        """What a message calls a row."""
        return "line" if self.text else "row"

    @cached_property
    def above(self) -> str:
        """The comments above the first row."""
        first = DATA_LINE.search(self.text)
        return self.text[: first.start()] if first else self.text

    def error(self, row: int, cause: object) -> InputError:
        """The error for a fault in one row."""
        if not self.sample:
            return InputError(f"{self.name}: {cause}")
        return self.source.error(row if isinstance(self.source, Lines) else self.lines[row], cause)

    def table_below(self, skipped: int, header: Sequence[str]) -> Table:
        """The table of all rows but the first few. Unlike a grid, it counts comments as rows."""
        table = self.source
        assert isinstance(table, Table)
        first = next(islice(self._table_rows(table), skipped, None), (math.inf,))[0]
        above = takewhile(lambda row: row[0] < first, table.source())
        count = sum(any(map(str.strip, cells)) for _, cells in above)
        return replace(table, header=header, skipped=count)

    @staticmethod
    def _table_rows(table: Table) -> Iterator[Row]:
        rows = replace(table, header=(), skipped=0, open_line=None).rows()
        return (row for row in rows if not row[1][0].startswith("% "))


def trimmed(cells: list[str]) -> list[str]:
    """The row without the empty cells at its end."""
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return cells[:width]
