"""The one reader of tables: delimited text and workbooks, however they were saved."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import TypeAlias

from chordal.core.errors import InputError, brief, brief_list
from chordal.core.files import PathLike
from chordal.io.tables import delimited
from chordal.io.tables.delimited import SAMPLE_ROWS, Row, Rows, trimmed
from chordal.io.tables.workbooks import Unsaved, is_workbook, read_sheets
from chordal.io.text.decoding import decode, line_error
from chordal.io.text.names import matching_columns
from chordal.io.text.numerals import Typed
from chordal.io.text.unpacking import file_name, read_bytes

# Given the first rows: their header, if it is a known one, and how many rows precede the data.
FindHeader: TypeAlias = Callable[[list[list[str]]], "tuple[list[str], int] | None"]

_COMMENT = re.compile(r"^(#+|%+|//) *")
_FORMATS = {None: "a workbook", "\t": "TSV", " ": "text in columns", "|": "text between bars"}


@dataclass(frozen=True, eq=False)
class Table:
    """Rows under a header, which is empty if the file has none.

    Rows are parsed again on each pass, so only the columns asked for are ever held as cells.
    A format with fixed columns is named in ``standard``; their ``standard_titles`` always serve.
    ``text`` is given if the separator alone splits it.
    """

    name: str
    source: Rows
    separator: str | None = None
    encoding: str = "utf-8"
    header: Sequence[str] = ()
    skipped: int = 0
    open_line: int | None = None
    standard: str = ""
    standard_titles: Sequence[str] = ()
    text: str = ""

    @property
    def format(self) -> str:
        """What the file was read as."""
        return self.standard or _FORMATS.get(self.separator, "CSV")

    @property
    def line_word(self) -> str:
        """What the numbers of the rows count."""
        return "line" if self.separator else "row"

    def above(self) -> list[Row]:
        """The rows before the data that are not empty, the header among them, trimmed."""
        return [(line, trimmed(cells)) for line, cells in islice(self._filled(), self.skipped)]

    def sample(self) -> list[list[str]]:
        """The first rows that are not empty, titles and header included, trimmed."""
        return [trimmed(cells) for _, cells in islice(self._filled(), SAMPLE_ROWS)]

    def rows(self) -> Iterator[Row]:
        """The line number and the cells of each row of data."""
        width, header, before = len(self.header), list(self.header), 0
        last_title, may_shift = header[-1] if header else None, self.separator == " "
        for line, cells in islice(self._filled(), self.skipped, None):
            if cells[0].startswith("#"):  # a full row is data, since an id may start so
                opens = cells[0] == "#" if self.separator == " " else cells[0].startswith("# ")
                if len(trimmed(cells)) == 1 or (opens and len(trimmed(cells)) != width):
                    continue
            if line == self.open_line and len(cells) < min(before, width or before):
                raise self.error(line, "the file is cut off")
            before = len(cells)
            if width and len(cells) != width:
                if self.separator and any(map(str.strip, cells[width:])):
                    cause = f"{len(trimmed(cells))} cells stand under {width} column names"
                    raise self.error(line, f"{cause}; quote any cell that holds the separator")
                if may_shift and len(cells) < width:
                    may_shift = False
                    self.note(line, "blanks cannot show which cell is missing; the last is taken")
                cells = cells + [""] * (width - len(cells))
            # Joined files repeat their header.
            if cells[width - 1].strip() != last_title or _bare(cells) != _bare(header):
                yield line, cells

    def columns(self, wanted: Sequence[int]) -> tuple[Sequence[int], list[list[str]]]:
        """The line of each row, and the trimmed cells of the given columns."""
        if self.text and (regular := self._regular_columns(wanted)):
            return regular
        lines, flat, needed = [], [], max(wanted) + 1
        for line, cells in self.rows():
            if len(cells) < needed:
                raise self.error(line, f"column {needed} is cut off, or the row heads a section")
            lines.append(line)
            flat += [cells[column] for column in wanted]
        for place, cell in () if self.separator else enumerate(flat):
            if isinstance(cell, Unsaved):
                row, column = divmod(place, len(wanted))
                cause = f"{self.title(wanted[column])}: the formula {brief(str(cell))} has no saved"
                raise self.error(lines[row], f"{cause} value; recalculate and save the sheet")
        flat = [cell if isinstance(cell, Typed) else cell.strip() for cell in flat]
        return lines, [flat[place :: len(wanted)] for place in range(len(wanted))]

    def find(self, titles: Iterable[str]) -> int | None:
        """The column with the first of these titles that occurs."""
        for title in titles:
            found = matching_columns(self.header, title)
            found = found or matching_columns(self.standard_titles, title)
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

    def chosen(self, title: str | None, flag: str) -> int | None:
        """As ``column``, for a flag that may be absent, or ask for no column with ``none``."""
        declined = title == "none" and not matching_columns(self.header, "none")
        return None if title is None or declined else self.column(title, flag)

    def choices(self) -> str:
        """What a message says of the columns that there are."""
        titled = f"its columns are {brief_list(self.header, most=20)}"
        return titled if self.header else "it has no header, so columns go by number, from 1"

    def title(self, column: int) -> str:
        """A column's name in a message."""
        return f"column {brief(self.heading(column) or column + 1)}"

    def heading(self, column: int) -> str:
        """What stands above a column, which may be nothing."""
        return self.header[column] if column < len(self.header) else ""

    def uses(self, roles: Mapping[str, Sequence[int]]) -> str:
        """What a summary says of the columns that each role was read from."""
        said = []
        for role, columns in roles.items():
            names = (brief(self.heading(c)) if self.heading(c) else self.title(c) for c in columns)
            said.append(f"{role} from {' and '.join(names)}")
        return ", ".join(said)

    def error(self, line: int, cause: object) -> InputError:
        """The error for a fault in one row."""
        return line_error(self.name, line, cause, self.line_word)

    def note(self, line: int | None, doubt: str) -> None:
        """Point out something that is read in spite of a doubt, in one row or in all."""
        warnings.warn(str(self.error(line or 0, doubt)), stacklevel=2)

    def _regular_columns(self, wanted: Sequence[int]) -> tuple[range, list[list[str]]] | None:
        """The columns in one pass, unless a row may be short, empty or the header again."""
        line, _ = next(islice(self._filled(), self.skipped, None), (0, None))
        body = self.text.split("\n", line - 1)[-1] if line else ""
        cells, width = delimited.regular_cells(body, self.separator or "\n") or ([], 0)
        if not line or width <= max(wanted) or len(self.header) not in (0, width):
            return None
        padded = not body.isascii() or any(blank in body for blank in " \t\f\v")
        found = [cells[column::width] for column in wanted]
        found = [list(map(str.strip, column)) for column in found] if padded else found
        title = self.heading(wanted[0])
        odd = not all(found[0]) or (title and title in body and title in found[0])
        return None if odd else (range(line, line + len(found[0])), found)

    def _filled(self) -> Iterator[Row]:
        return (row for row in self.source() if any(map(str.strip, row[1])))


def read_table(
    path: PathLike,
    find_header: FindHeader,
    sheet: str | None = None,
    special: Callable[[str, str], Table | None] = lambda text, name: None,
    separator: str | None = None,
) -> Table:
    """The table in a workbook or in delimited text, unless ``special`` makes one of the text."""
    name, content = file_name(path), read_bytes(path)
    if is_workbook(content, name):
        return workbook_table(content, name, find_header, sheet)
    if sheet is not None:
        raise InputError(f"{name} is not a workbook, so --sheet does not apply")
    text, encoding = decode(content, name)
    table = special(text, name) or text_table(text, name, find_header, separator)
    return replace(table, encoding=encoding)


def text_table(
    text: str, name: str, find_header: FindHeader, separator: str | None = None
) -> Table:
    """The table in delimited text, under the given separator or the one that fits best."""
    stated = re.match(r'(\n*)"?sep=([^\n"])"?\n', text, re.I)
    body = stated[1] + text[stated.end() - 1 :] if stated else text
    given = delimited.chosen_separator(separator) or (stated and stated[2])
    marks = given or delimited.likely_separators(body)
    tables, last = [], delimited.open_line(body)
    if ruled := delimited.ruled_columns(body, name):
        tables.append(Table(name, delimited.without_rules(body, ruled), " ", open_line=last))
    for mark in marks:
        plain = partial(delimited.split_rows, body, name, mark)
        rows = delimited.without_rules(body, delimited.with_row_names(body, plain))
        tables.append(Table(name, rows, mark, open_line=last, text=body * (rows is plain)))
    table = _with_headers(tables, find_header, name)[0]
    if len(table.header) == 1 and table.separator == "|" and not given:
        return text_table(text, name, find_header, "\t")  # under one title, bars join names
    return table


def workbook_table(content: bytes, name: str, find_header: FindHeader, sheet: str | None) -> Table:
    """The table on the given sheet, or on the first one that has a known header."""
    sheets = read_sheets(content, name, sheet).items()
    tables = [Table(f"{name}, sheet {brief(t)}", partial(_padded, rows)) for t, rows in sheets]
    first, *others = _with_headers(tables, find_header, name)
    if others:
        warnings.warn(f"reading {first.name}; choose another with --sheet", stacklevel=2)
    return first


def header_where(fits: Callable[[list[str]], bool]) -> FindHeader:
    """Take the first row that fits for the header, even if it is commented out."""
    return lambda rows: next(((r, i) for i, r in enumerate(uncommented(rows), 1) if fits(r)), None)


def uncommented(rows: list[list[str]]) -> list[list[str]]:
    """The rows, with each opening comment cut into as many cells as the first other row has.

    A comment that cannot be, and so is no header, is left empty.
    """
    top = next((i for i, row in enumerate(rows) if not _COMMENT.match(row[0])), 0)
    widths = set(map(len, rows[top:]))

    def titles(row: list[str]) -> list[str]:
        bare = _COMMENT.sub("", row[0])
        if bare or (len(row) - 1 in widths and len(row) not in widths):
            row = [bare, *row[1:]] if bare else row[1:]
        ways = [row, *(re.split(marks, " ".join(row)) for marks in (r" *[,;\t] *", " +"))]
        return next((way for way in ways if len(way) in widths), row if bare and row[1:] else [])

    return [*map(titles, rows[:top]), *rows[top:]]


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
    if not known and (faults or not guessed):
        raise faults[0] if faults else InputError(f"{name} is empty")
    return known or guessed


def _padded(rows: list[list[str]]) -> Iterator[Row]:
    width = max(map(len, rows), default=0)
    return ((i, row + [""] * (width - len(row))) for i, row in enumerate(rows, 1) if row)


def _bare(cells: list[str]) -> list[str]:
    return trimmed([_COMMENT.sub("", cells[0]), *cells[1:]])
