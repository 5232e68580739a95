"""The one reader of tables: delimited text and workbooks, however they were saved."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import TypeAlias, TypeVar

from chordal.core.errors import InputError, brief, brief_list
from chordal.core.files import PathLike
from chordal.io.tables.delimited import SAMPLE_ROWS, Row, likely_separators, open_line, splitter
from chordal.io.tables.workbooks import is_workbook, read_sheets
from chordal.io.text.decoding import decode, line_error
from chordal.io.text.names import matching_columns
from chordal.io.text.numerals import Number, Typed, evident_mark, parse_number
from chordal.io.text.unpacking import file_name, read_bytes

Value = TypeVar("Value")
# Given the first rows: their header, if it is a known one, and how many rows precede the data.
FindHeader: TypeAlias = Callable[[list[list[str]]], "tuple[list[str], int] | None"]


@dataclass(frozen=True, eq=False)
class Table:
    """Rows under a header, which is empty if the file has none.

    Rows are parsed again on each pass, so only the columns asked for are ever held as cells.
    """

    name: str
    source: Callable[[], Iterator[Row]]
    separator: str | None = None
    encoding: str = "utf-8"
    header: Sequence[str] = ()
    skipped: int = 0
    open_line: int | None = None

    def sample(self) -> list[list[str]]:
        """The first rows that are not empty, titles and header included, trimmed."""
        return [_trimmed(cells) for _, cells in islice(self._filled(), SAMPLE_ROWS)]

    def rows(self) -> Iterator[Row]:
        """The line number and the cells of each row of data."""
        width, header, before = len(self.header), list(self.header), 0
        for line, cells in islice(self._filled(), self.skipped, None):
            if cells[0].startswith("#") and _is_comment(cells, width):
                continue
            if line == self.open_line and len(cells) < min(before, width or before):
                raise self.error(line, "the file is cut off")
            before = len(cells)
            if width and len(cells) != width:
                if self.separator and any(map(str.strip, cells[width:])):
                    cause = f"{len(_trimmed(cells))} cells stand under {width} column names"
                    raise self.error(line, f"{cause}; quote any cell that holds the separator")
                cells = cells + [""] * (width - len(cells))
            if cells != header:  # joined files repeat their header
                yield line, cells

    def columns(self, wanted: Sequence[int]) -> tuple[list[int], list[list[str]]]:
        """The line of each row, and the trimmed cells of the given columns."""
        lines, flat, needed = [], [], max(wanted) + 1
        for line, cells in self.rows():
            if len(cells) < needed:
                raise self.error(line, f"the row has no column {needed}")
            lines.append(line)
            flat += [cells[column] for column in wanted]
        if self.separator:
            flat = list(map(str.strip, flat))
        else:
            flat = [cell if isinstance(cell, Typed) else cell.strip() for cell in flat]
        return lines, [flat[place :: len(wanted)] for place in range(len(wanted))]

    def find(self, titles: Iterable[str]) -> int | None:
        """The column with the first of these titles that occurs."""
        for title in titles:
            found = matching_columns(self.header, title)
            if len(found) > 1:
                raise InputError(f"{self.name} has {len(found)} columns called {brief(title)}")
            if found:
                return found[0]
        return None

    def column(self, title: str, flag: str) -> int:
        """The column that the user chose with ``flag``, by title or by number from 1."""
        if (found := self.find([title])) is not None:
            return found
        if re.fullmatch(r"[1-9][0-9]{0,4}", title):
            return int(title) - 1
        raise InputError(f"{self.name} has no column {brief(title)} for {flag}; {self.choices()}")

    def choices(self) -> str:
        """What a message says of the columns that there are."""
        if not self.header:
            return "it has no header, so columns go by number, from 1"
        return f"its columns are {brief_list(self.header, most=20)}"

    def title(self, column: int) -> str:
        """A column's name in a message."""
        named = column < len(self.header) and self.header[column]
        return f"column {brief(named) if named else column + 1}"

    def numbers(
        self,
        column: int,
        cells: Sequence[str],
        lines: Sequence[int],
        mark: str | None,
        neighbours: Iterable[Sequence[str]],
    ) -> list[Number]:
        """The cells as numbers. With no ``mark``, they, their neighbours or the separator tell."""
        mark = mark or evident_mark(chain(cells, *neighbours))
        usual, unusual = (",", ".") if self.separator == ";" else (".", ",")
        if mark is None and self.separator and not any(unusual in cell for cell in cells):
            mark = usual
        return self.converted(column, cells, lines, lambda cell: parse_number(cell, mark))

    def check_amounts(
        self, column: int, values: Sequence[Number], lines: Sequence[int], whole: bool = False
    ) -> None:
        """Refuse a number that is negative or, with ``whole``, has a fraction."""
        for line, value in zip(lines, values, strict=True):
            if value < 0 or (whole and value != int(value)):
                fault = "is negative" if value < 0 else "is not a whole number"
                raise self.error(line, f"{self.title(column)}: {value} {fault}")

    def converted(
        self, column: int, cells: Sequence[str], lines: Sequence[int], read: Callable[[str], Value]
    ) -> list[Value]:
        """``read`` of each cell. An error gains the cell's place."""
        values: list[Value] = []
        try:
            for cell in cells:
                values.append(read(cell))
        except InputError as error:
            raise self.error(lines[len(values)], f"{self.title(column)}: {error}") from None
        return values

    def error(self, line: int, cause: object) -> InputError:
        """The error for a fault in one row."""
        if self.separator is None:
            return InputError(f"{self.name}, row {line}: {cause}")
        return line_error(self.name, line, cause)

    def _filled(self) -> Iterator[Row]:
        return (row for row in self.source() if any(map(str.strip, row[1])))


def read_table(
    path: PathLike,
    find_header: FindHeader,
    sheet: str | None = None,
    special: Callable[[str, str], Table | None] = lambda text, name: None,
) -> Table:
    """The table in a workbook or in delimited text, unless ``special`` makes one of the text."""
    name, content = file_name(path), read_bytes(path)
    if is_workbook(content, name):
        return workbook_table(content, name, find_header, sheet)
    if sheet is not None:
        raise InputError(f"{name} is not a workbook, so --sheet does not apply")
    text, encoding = decode(content, name)
    return replace(special(text, name) or text_table(text, name, find_header), encoding=encoding)


def text_table(text: str, name: str, find_header: FindHeader) -> Table:
    """The table in delimited text, under the separator that fits best."""
    stated = re.match(r'"?sep=([^\n"])"?\n', text, re.I)
    body = text[stated.end() - 1 :] if stated else text
    last = open_line(body)
    tables = [
        Table(name, splitter(body, name, separator), separator, open_line=last)
        for separator in (stated[1] if stated else likely_separators(body))
    ]
    return _with_headers(tables, find_header, name)[0]


def workbook_table(content: bytes, name: str, find_header: FindHeader, sheet: str | None) -> Table:
    """The table on the given sheet, or on the first one that has a known header."""
    tables = [
        Table(f"{name}, sheet {brief(title)}", _numbering(rows))
        for title, rows in read_sheets(content, name, sheet).items()
    ]
    first, *others = _with_headers(tables, find_header, name)
    if others:
        warnings.warn(f"reading {first.name}; choose another with --sheet", stacklevel=2)
    return first


def header_where(fits: Callable[[list[str]], bool]) -> FindHeader:
    """Take the first row that fits for the header."""
    return lambda rows: next(((row, i + 1) for i, row in enumerate(rows) if fits(row)), None)


def _with_headers(tables: list[Table], find_header: FindHeader, name: str) -> list[Table]:
    """The tables that have a known header; failing that, all, under their first full row."""
    known, guessed, faults = [], [], []
    for table in tables:
        try:
            sample = table.sample()
        except InputError as fault:  # quotes make sense only under the right separator
            faults.append(fault)
            continue
        if found := sample and find_header(sample):
            known.append(replace(table, header=found[0], skipped=found[1]))
        elif sample:
            usual = Counter(map(len, sample)).most_common(1)[0][0]
            top = next(i for i, row in enumerate(sample) if len(row) >= usual)
            guessed.append(replace(table, header=sample[top], skipped=top + 1))
    if faults and not known:
        raise faults[0]
    if not known + guessed:
        raise InputError(f"{name} is empty")
    return known or guessed


def _numbering(rows: list[list[str]]) -> Callable[[], Iterator[Row]]:
    width = max(map(len, rows), default=0)
    return lambda: ((i, row + [""] * (width - len(row))) for i, row in enumerate(rows, 1) if row)


def _is_comment(cells: list[str], width: int) -> bool:
    """A full row that starts with ``#`` is data, since an id may start so."""
    filled = len(_trimmed(cells))
    return filled == 1 or (cells[0].startswith("# ") and filled != width)


def _trimmed(cells: list[str]) -> list[str]:
    row = [cell.strip() for cell in cells]
    while row and not row[-1]:
        row.pop()
    return row
