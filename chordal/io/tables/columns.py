"""Some columns of a table, turned into values. An error names the line and the column."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from chordal.core.errors import InputError, Kind, brief
from chordal.io.tables.reading import Table
from chordal.io.text.numerals import Number, chosen_mark, evident_mark, parse_number, plain_integers


class Columns:
    """The ``lines`` of the rows, and the trimmed cells of each of the ``wanted`` columns.

    The decimal mark is ``decimal``, else what a column or the ``numeric`` ones show, else the one
    that is usual with the separator. A method that takes ``cells`` reads them for the column's own.
    """

    def __init__(
        self, table: Table, wanted: Iterable[int], decimal: str | None, numeric: Iterable[int] = ()
    ) -> None:
        self.table, self._mark, self._numeric = table, chosen_mark(decimal), list(numeric)
        self.lines, found = table.columns(distinct := list(dict.fromkeys(wanted)))
        self.columns = dict(zip(distinct, found, strict=True))

    def converted(
        self, column: int, read: Callable[[str], Kind], cells: Sequence[str] = ()
    ) -> list[Kind]:
        """``read`` of each cell."""
        values: list[Kind] = []
        try:
            for cell in cells or self.columns[column]:
                values.append(read(cell))
        except InputError as error:
            raise self.error(len(values), f"{self.table.title(column)}: {error}") from None
        return values

    def numbers(self, column: int, cells: Sequence[str] = ()) -> list[Number]:
        """The cells as numbers."""
        cells, separator = cells or self.columns[column], self.table.separator
        if (plain := plain_integers(cells)) is not None:
            return list(plain.ravel().tolist())
        mark = self._mark or evident_mark(chain(cells, *(self.columns[c] for c in self._numeric)))
        usual, unusual = (",", ".") if separator == ";" else (".", ",")
        if mark is None and separator and not any(unusual in cell for cell in cells):
            mark = usual
        return self.converted(column, lambda cell: parse_number(cell, mark), cells)

    def amounts(self, column: int, cells: Sequence[str] = (), whole: bool = False) -> list[Number]:
        """Numbers that are not negative and, with ``whole``, have no fraction."""
        for row, value in enumerate(values := self.numbers(column, cells)):
            if value < 0 or (whole and value != int(value)):
                fault = "is negative" if value < 0 else "is not a whole number"
                raise self.error(row, f"{self.table.title(column)}: {value} {fault}")
        return values

    def keys(self, column: int, noun: str, spelled: Callable[[str], str] = str) -> list[str]:
        """What tells the rows apart, such as an id. Each must have one of its own."""
        rows, title = dict[str, int](), self.table.title(column)
        for row, key in enumerate(map(spelled, self.columns[column])):
            if not key:
                raise self.error(row, f"the row has no {noun} in {title}")
            if rows.setdefault(key, row) != row:
                first = f"{self.table.line_word} {self.lines[rows[key]]}"
                raise self.error(row, f"{title}: {first} has the {noun} {brief(key)} too")
        return list(rows)

    def error(self, row: int, cause: str) -> InputError:
        """The error for a fault in one of these rows."""
        return self.table.error(self.lines[row], cause)
