"""The rows of a file, whether blanks, a separator or a sheet keeps their fields apart."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice, takewhile
from typing import Any

from chordal.core.arrays import Ints
from chordal.core.errors import InputError
from chordal.io.graphs.listing import Listing
from chordal.io.tables.account import Account
from chordal.io.tables.delimited import SAMPLE_ROWS, Row, split_lines, trimmed
from chordal.io.tables.reading import FindHeader, Table, text_table
from chordal.io.text.decoding import line_error, line_numbers
from chordal.io.text.lines import Lines

_DATA_LINE = re.compile(r"^[ \t]*+[^#%\s].{0,20000}", re.M)
# Commas in these are decimal marks, and tabs are blanks.
_BETWEEN_BLANKS = re.compile(
    r"\s*(\d+\s+\d+(\s.*)?|[^\s,;]+ +[^\s,;]+ +\d+,\d+\s*|-?\d+(,\d+)?( +-?\d+(,\d+)?){2,})"
)


class Grid:
    """Every row that is neither empty nor a comment, titles and header included.

    ``sample`` holds the first rows, without empty cells at their ends, and ``top`` the same with
    their lines. ``text`` is empty for a sheet. ``kind`` is the format that the user or the
    extension names, and ``stated`` says that it was the user.
    """

    def __init__(self, source: Lines | Table, text: str, kind: str | None, stated: bool) -> None:
        self.source, self.text, self.name = source, text, source.name
        self.kind, self.stated, self.line_word = kind, stated, "line" if text else "row"
        self.separator = " " if isinstance(source, Lines) else source.separator
        trim = list if isinstance(source, Lines) else trimmed
        self.top = [(line, trim(row)) for line, row in islice(self.rows(), SAMPLE_ROWS)]
        self.sample = [row for _, row in self.top]
        self.readings: dict[str, Listing] = {}
        first = _DATA_LINE.search(text)
        self.above = text[: first.start()] if first else text

    def rows(self) -> Iterator[Row]:
        """All the rows, with their lines."""
        if isinstance(self.source, Table):
            rows = replace(self.source, header=(), skipped=0, open_line=None).rows()
            yield from ((n, [*map(str.strip, row)]) for n, row in rows if row[0][:2] != "% ")
            return
        few = self.source.numbers(SAMPLE_ROWS)
        for row in range(len(self.source)):
            yield int((few if row < SAMPLE_ROWS else self.lines)[row]), self.source.fields(row)

    @cached_property
    def lines(self) -> Ints | list[int]:
        """The line of each row."""
        if isinstance(self.source, Lines):
            return self.source.numbers()
        return [line for line, _ in self.rows()]

    def may_have(self, rows: int) -> bool:
        """Whether that many rows, give or take a title, could be there, without splitting all."""
        if isinstance(self.source, Lines):
            return len(self.source) - 2 <= rows <= self.text.count("\n")
        return not self.text or rows <= self.text.count("\n") <= 3 * rows + SAMPLE_ROWS

    def account(self, skipped: int, header: Sequence[str] = (), **more: Any) -> Account:
        """The account of bare names in all rows but the first few, which are titles or a header."""
        text = self.text
        last = text.find("\n", max(text.rfind("#"), text.rfind("%"), 0)) % (len(text) + 1)
        found = list(islice(re.compile(r"(?m)^[#%].*").finditer(text, 0, last), SAMPLE_ROWS))
        lines = line_numbers(text, [comment.start() for comment in found])
        account = Account([row for row in self.top[skipped:] if row[1] != header], **more)
        account.titles = [row for row in self.top[:skipped] if row[1] not in (header, header[1:])]
        account.comments = list(zip(lines, (comment[0] for comment in found), strict=True))
        account.header, account.bare = header, True
        return account

    def error(self, row: int, cause: object) -> InputError:
        """The error for a fault in one row."""
        line = self.top[row][0] if 0 <= row < len(self.top) else self.lines[row]
        return line_error(self.name, line, cause, self.line_word)

    def table_below(self, skipped: int, header: Sequence[str]) -> Table:
        """The table of all rows but the first few. Unlike a grid, it counts comments as rows."""
        assert isinstance(self.source, Table)
        first = self.top[skipped][0] if skipped < len(self.top) else math.inf
        above = takewhile(lambda row: row[0] < first, self.source.source())
        count = sum(any(map(str.strip, cells)) for _, cells in above)
        return replace(self.source, header=header, skipped=count)


def split_text(
    text: str, name: str, find_header: FindHeader, separator: str | None, table: bool
) -> Lines | Table:
    """The text as lines of fields between blanks, unless it is a table or ``table`` says so."""
    if separator == " " and '"' not in text:
        return Lines(text, name)
    lines = [match[0] for match in islice(_DATA_LINE.finditer(text), SAMPLE_ROWS)]
    head = [line.rstrip("\n") for line in islice(split_lines(text), SAMPLE_ROWS)]
    for mark in ",;\t ":  # in a matrix without names or zeros, tables would skip an isolated vertex
        empty = [number for number, line in enumerate(head, 1) if line and not line.strip(mark)]
        named = empty and any(re.search(r"[^\W\deE]", line) for line in head[empty[0] :])
        if empty and not named and _has_blank_diagonal(head, mark):
            cause = "a row of the matrix is empty; name the rows, or write 0 for no edge"
            raise line_error(name, empty[0], cause)
    if separator is None and _has_blank_diagonal(lines, " "):
        rows = [line.rstrip("\n").split(" ") for line in split_lines(text)]
        return Table(name, lambda: enumerate(rows, 1), " ")
    if table or separator or _is_delimited(lines):
        return text_table(text, name, find_header, separator)
    return Lines(text, name)


def _is_delimited(lines: list[str]) -> bool:
    """Whether something other than blanks parts the fields, or tabs enclose empty ones."""
    gaps = {tuple(map(bool, line.split("\t"))) for line in lines}
    if len(gaps) > 1 and len(set(map(len, gaps))) == 1 and len(min(gaps)) > 3:
        return True
    parted = [line[:500] for line in lines if re.search(r'[,;|\s"]', line.strip())]
    bare = [re.sub(r"\(.*?\)|\{.*|\s#.*", "_", line).strip() for line in parted[len(parted) // 2 :]]
    marked = [line for line in bare if re.search(r'[,;|\t"]', line)]
    return 2 * sum(not _BETWEEN_BLANKS.fullmatch(line) for line in marked) >= len(bare) > 0


def _has_blank_diagonal(lines: list[str], mark: str) -> bool:
    """A matrix in which pandas leaves out each missing value."""
    cells = [line.split(mark) for line in lines]
    if len(cells) < 2 or len(set(map(len, cells))) > 1 or abs(len(cells[0]) - len(cells)) > 1:
        return False
    return not any(cells[-back][-back] for back in range(1, min(len(cells), len(cells[0])) + 1))
