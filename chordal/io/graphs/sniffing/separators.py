"""Telling what keeps the fields of a row apart."""

from __future__ import annotations

import re
from itertools import islice

from chordal.io.graphs.rows.grid import DATA_LINE
from chordal.io.tables.delimited import SAMPLE_ROWS, split_lines
from chordal.io.tables.reading import FindHeader, Table, text_table
from chordal.io.text.decoding import line_error
from chordal.io.text.lines import Lines

# Commas in these are decimal marks, and tabs are blanks.
_BETWEEN_BLANKS = re.compile(
    r"\s*(\d+\s+\d+(\s.*)?|[^\s,;]+ +[^\s,;]+ +\d+,\d+\s*|-?\d+(,\d+)?( +-?\d+(,\d+)?){2,})"
)


def split_text(text: str, name: str, find_header: FindHeader, table: bool) -> Lines | Table:
    """The text as lines of fields between blanks, unless it is a table or ``table`` says so."""
    lines = [match[0] for match in islice(DATA_LINE.finditer(text), SAMPLE_ROWS)]
    _refuse_empty_rows(text, name)
    if _has_blank_diagonal(lines, " "):
        rows = [line.rstrip("\n").split(" ") for line in split_lines(text)]
        return Table(name, lambda: enumerate(rows, 1), " ")
    if table or _has_empty_cells(lines) or _is_delimited(lines):
        return text_table(text, name, find_header)
    return Lines(text, name)


def _is_delimited(lines: list[str]) -> bool:
    """Whether something other than blanks keeps the fields apart, so that names may hold blanks."""
    parted = [line[:500] for line in lines if re.search(r'[,;|\s"]', line.strip())]
    lower = parted[len(parted) // 2 :]
    bare = [re.sub(r"\(.*?\)|\{.*|\s#.*", "_", line).strip() for line in lower]
    marked = [line for line in bare if re.search(r'[,;|\t"]', line)]
    return 2 * sum(not _BETWEEN_BLANKS.fullmatch(line) for line in marked) >= len(bare) > 0


def _has_empty_cells(lines: list[str]) -> bool:
    """Equally many tabs, with gaps in different columns, which reading by blanks would shift."""
    cells = [line.split("\t") for line in lines]
    gaps = {tuple(map(bool, row)) for row in cells}
    return len(set(map(len, cells))) == 1 and len(cells[0]) > 3 and len(gaps) > 1


def _refuse_empty_rows(text: str, name: str) -> None:
    """In a matrix without names or zeros, an isolated vertex is a row that tables skip."""
    lines = [line.rstrip("\n") for line in islice(split_lines(text), SAMPLE_ROWS)]
    for mark in ",;\t ":
        empty = [number for number, line in enumerate(lines, 1) if line and not line.strip(mark)]
        named = empty and any(re.search(r"[^\W\deE]", line) for line in lines[empty[0] :])
        if empty and not named and _has_blank_diagonal(lines, mark):
            cause = "a row of the matrix is empty; name the rows, or write 0 for no edge"
            raise line_error(name, empty[0], cause)


def _has_blank_diagonal(lines: list[str], mark: str) -> bool:
    """A matrix in which pandas leaves out each missing value."""
    cells = [line.split(mark) for line in lines]
    if len(cells) < 2 or len(set(map(len, cells))) > 1 or abs(len(cells[0]) - len(cells)) > 1:
        return False
    n = min(len(cells), len(cells[0]))
    return not any(cells[-back][-back] for back in range(1, n + 1))
