"""Edge lists: two vertices a row, between blanks or in a table."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief
from chordal.io.edge_headers import end_columns, find_edge_header, named_ends
from chordal.io.lines import Lines
from chordal.io.listing import Attributes, Listing
from chordal.io.names import tidy, warn_of_lookalikes
from chordal.io.numerals import is_number
from chordal.io.tables import SAMPLE_ROWS, Row, Table
from chordal.io.text import line_error

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_DATA_LINE = re.compile(r"^[ \t]*+[^#%\s].{0,500}", re.M)
_BETWEEN_BLANKS = re.compile(r"\s*(\d+\s+\d+(\s.*)?|[^\s,;]+ +[^\s,;]+ +\d+,\d+\s*)")


def is_delimited(text: str) -> bool:
    """Whether something other than blanks keeps the fields apart, so that names may hold blanks."""
    lines = [match[0] for match in islice(_DATA_LINE.finditer(text), SAMPLE_ROWS)]
    bare = [re.sub(r"\(.*?\)|\{.*|\s#.*", "_", line).strip() for line in lines[len(lines) // 2 :]]
    marked = [line for line in bare if re.search(r'[,;|\t"]', line)]
    return 2 * sum(not _BETWEEN_BLANKS.fullmatch(line) for line in marked) > len(bare)


def parse_edge_list(text: str, name: str) -> Listing:
    """The graph of lines whose fields stand between blanks."""
    lines = Lines(text, name)
    filled = np.flatnonzero(lines.width)
    found = find_edge_header([lines.fields(line) for line in filled[:SAMPLE_ROWS].tolist()])
    header, skipped = found or ([], 0)
    rows = filled[skipped:]
    header = header or _commented_header(lines, int(rows[0]) if len(rows) else len(lines.width))
    if not len(rows) and not header:
        raise InputError(f"{name} holds no graph")
    columns = end_columns(header)
    _check_widths(lines, rows, max(columns) + 1, len(header))
    pairs = lines.pair.take(rows, axis=0)
    if columns == (0, 1) and pairs.min(initial=0) >= 0:
        labels, ends = _numbered_integers(pairs)
    else:
        fields = map(lines.fields, rows.tolist())
        labels, ends = _numbered([row[column] for row in fields for column in columns], name)

    def link_attributes() -> Iterator[Attributes]:
        numbered = ((line + 1, lines.fields(line)) for line in rows.tolist())
        return _link_attributes(numbered, header, name)

    listing = Listing(labels, ends, link_attributes=link_attributes)
    if not header:
        _refuse_matrix(listing, int(lines.width[rows[0]]), name)
        if doubt := _doubt_about_first_row(listing):
            warnings.warn(f"{name}, line {rows[0] + 1}: {doubt}; read as an edge", stacklevel=2)
    return listing


def table_listing(table: Table, headerless: bool) -> Listing:
    """The graph of a table. ``headerless`` settles that a doubtful first row is an edge."""
    lines, (sources, targets) = table.columns(end_columns(table.header))
    for line, source, target in zip(lines, sources, targets, strict=True):
        if not source or not target:
            raise table.error(line, "an edge needs two vertices")
    titles = list(table.header[1:])
    if len(lines) == len(titles) > 1 and [cells[0] for _, cells in table.rows()] == titles:
        raise InputError(f"{table.name} is an adjacency matrix, not a list of edges")
    listing = Listing(
        *_numbered(list(chain.from_iterable(zip(sources, targets, strict=True))), table.name),
        link_attributes=lambda: _link_attributes(table.rows(), table.header, table.name),
    )
    if not table.header and lines:
        _refuse_matrix(listing, len(next(table.rows())[1]), table.name)
        if not headerless and (doubt := _doubt_about_first_row(listing)):
            advice = "give --format csv-header to skip it, or --format edgelist if it is an edge"
            raise table.error(lines[0], f"{doubt}; {advice}")
    return listing


def _commented_header(lines: Lines, first_edge: int) -> list[str]:
    for line in range(max(first_edge - 3, 0), first_edge):
        words = lines.text(line).strip().lstrip("#%").split()
        if named_ends(words) == (0, 1):
            return words
    return []


def _check_widths(lines: Lines, rows: Ints, needed: int, named: int) -> None:
    """Uneven lines betray a cut, a list of neighbours, or names with blanks in them."""
    widths = lines.width[rows]
    if len(short := rows[widths < needed]):
        text = brief(lines.text(short[0]))
        raise lines.error(short[0], f"{text} is cut off or not an edge, which needs two vertices")
    if len(rows) and widths.min() < widths.max():
        for line in rows[widths > max(widths.min(), named)].tolist():
            extra = lines.fields(line)[2:]
            if len(extra) > 1 or not (is_number(extra[0]) or extra[0].startswith("{")):
                short_line = rows[widths.argmin()] + 1
                raise lines.error(
                    line,
                    f"this line has {len(extra) + 2} fields and line {short_line} has "
                    f"{widths.min()}; an edge list has one edge a line, and needs commas or tabs "
                    "if names hold blanks",
                )


def _numbered(cells: list[str], name: str) -> tuple[Sequence[Hashable], Ints]:
    number: dict[str, int] = {}
    place = {cell: number.setdefault(tidy(cell), len(number)) for cell in dict.fromkeys(cells)}
    ends = np.fromiter(map(place.__getitem__, cells), np.int32, len(cells))
    if all(map(_INTEGER.fullmatch, number)):
        return _numbered_integers(np.array(list(map(int, number)), np.int64)[ends].reshape(-1, 2))
    warn_of_lookalikes(number, name)
    return list(number), ends.reshape(-1, 2)


def _numbered_integers(pairs: Ints) -> tuple[Sequence[Hashable], Ints]:
    """Integer labels in rising order: through a table where they are dense, else by sorting."""
    if not pairs.size:
        return [], pairs
    low, high = int(pairs.min()), int(pairs.max())
    if low < 0 or high > 4 * pairs.size:
        labels, ends = np.unique(pairs, return_inverse=True)
        return labels.tolist(), ends.reshape(-1, 2)
    present = np.zeros(high + 1, bool)
    present[pairs] = True
    if present[low:].all():
        return range(low, high + 1), np.subtract(pairs, low, dtype=np.int32)
    return np.flatnonzero(present).tolist(), (np.cumsum(present, dtype=np.int32) - 1).take(pairs)


def _refuse_matrix(listing: Listing, width: int, name: str) -> None:
    square = width == len(listing.ends) > 2
    if square and all(str(label) in ("0", "1", "0.0", "1.0") for label in listing.labels):
        raise InputError(f"{name} is an adjacency matrix, not a list of edges")


def _doubt_about_first_row(listing: Listing) -> str | None:
    """Words that form the only edge with no other at either end may be an unknown header."""
    ends = listing.ends
    if len(ends) < 3:
        return None
    first, second = (listing.labels[end] for end in ends[0].tolist())
    if first == len(listing.labels) and second == len(ends) - 1 > len(listing.labels):
        return f"{first} and {second} may be the numbers of vertices and edges"
    if not all(re.fullmatch(r"\D{2}.*", str(label)) for label in (first, second)):
        return None
    alone = (np.bincount(ends.ravel())[ends] == 1).all(axis=1)
    if not alone[0] or alone[1:].any():
        return None
    return f"{brief(first)} and {brief(second)} occur nowhere else and may be a header"


def _link_attributes(rows: Iterable[Row], header: Sequence[str], name: str) -> Iterator[Attributes]:
    """A third column without a title serves as both capacity and weight."""
    ends = end_columns(header)
    for line, cells in rows:
        if len(cells) == 3 and cells[2].startswith("{"):
            yield _literal_mapping(cells[2], name, line)
        elif len(header) > 2:
            named = enumerate(zip(header, cells, strict=False))
            yield {title: cell for column, (title, cell) in named if column not in ends}
        else:
            yield dict.fromkeys(("capacity", "weight"), cells[2]) if len(cells) > 2 else {}


def _literal_mapping(text: str, name: str, line: int) -> dict[str, Any]:
    """Attributes as networkx writes them."""
    try:
        return {str(key): value for key, value in ast.literal_eval(text).items()}
    except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
        raise line_error(name, line, f"{brief(text)} is not a mapping of attributes") from None
