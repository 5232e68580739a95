"""Edge lists: two vertices a row, between blanks or in a table."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain, islice

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief
from chordal.io.graphs.edge_headers import end_columns, find_edge_header, named_ends
from chordal.io.graphs.listing import Attributes, Listing
from chordal.io.tables.delimited import SAMPLE_ROWS, Row
from chordal.io.tables.reading import Table
from chordal.io.text.lines import Lines
from chordal.io.text.names import tidy, warn_of_lookalikes
from chordal.io.text.numerals import is_number

_NO_LITERAL = (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError)
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_DATA_LINE = re.compile(r"^[ \t]*+[^#%\s].{0,500}", re.M)
_BETWEEN_BLANKS = re.compile(r"\s*(\d+\s+\d+(\s.*)?|[^\s,;]+ +[^\s,;]+ +\d+,\d+\s*)")


def is_delimited(text: str) -> bool:
    """Whether something other than blanks keeps the fields apart, so that names may hold blanks."""
    lines = [match[0] for match in islice(_DATA_LINE.finditer(text), SAMPLE_ROWS)]
    bare = [re.sub(r"\(.*?\)|\{.*|\s#.*", "_", line).strip() for line in lines[len(lines) // 2 :]]
    marked = [line for line in bare if re.search(r'[,;|\t"]', line)]
    return 2 * sum(not _BETWEEN_BLANKS.fullmatch(line) for line in marked) >= len(bare) > 0


def parse_edge_list(text: str, name: str) -> Listing:
    """The graph of lines whose fields stand between blanks."""
    lines = Lines(text, name)
    found = find_edge_header(list(map(lines.fields, range(len(lines))[:SAMPLE_ROWS])))
    header, skipped = found or ([], 0)
    rows = range(skipped, len(lines))
    header = header or _commented_header(lines.before(skipped))
    if not rows and not header:
        raise InputError(f"{name} holds no graph")
    if rows and lines.fields(skipped)[1:2] in (["-"], ["--"], ["->"]):
        raise lines.error(skipped, "write the two ends of an edge with no dash between them")
    columns = end_columns(header)
    _check_widths(lines, skipped, max(columns) + 1, len(header))
    pairs = lines.pair[skipped:]
    if columns == (0, 1) and pairs.min(initial=0) >= 0:
        labels, ends = _numbered_integers(pairs)
    else:
        names = [fields[column] for fields in map(lines.fields, rows) for column in columns]
        labels, ends = _numbered(names, name)

    def link_attributes() -> Iterator[Attributes]:
        return _link_attributes(((row, lines.fields(row)) for row in rows), header, lines.error)

    listing = Listing(
        labels,
        ends,
        link_attributes=link_attributes,
        link_lines=lambda: lines.numbers()[skipped:],
        read_as=_with_columns(header),
    )
    if not header:
        _refuse_matrix(listing, len(lines.fields(skipped)), name)
        if doubt := _doubt_about_first_row(listing):
            warnings.warn(f"{lines.error(skipped, doubt)}; read as an edge", stacklevel=2)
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
        link_attributes=lambda: _link_attributes(table.rows(), table.header, table.error),
        link_lines=lambda: lines,
        line_word="line" if table.separator else "row",
        read_as=_with_columns(table.header),
    )
    if not table.header and lines:
        _refuse_matrix(listing, len(next(table.rows())[1]), table.name)
        if not headerless and (doubt := _doubt_about_first_row(listing)):
            advice = "give --format csv-header to skip it, or --format edgelist if it is an edge"
            raise table.error(lines[0], f"{doubt}; {advice}")
    return listing


def _with_columns(header: Sequence[str]) -> str:
    if len(header) < 2:
        return "an edge list"
    source, target = (brief(header[column]) for column in end_columns(header))
    return f"an edge list from {source} to {target}"


def _commented_header(above: str) -> list[str]:
    comments = (line.strip().lstrip("#%").split() for line in above.strip().rsplit("\n", 3)[-3:])
    return next((words for words in comments if named_ends(words) == (0, 1)), [])


def _check_widths(lines: Lines, skipped: int, needed: int, named: int) -> None:
    """Uneven lines betray a cut, a list of neighbours, or names with blanks in them."""
    widths = lines.width[skipped:]
    if not len(widths):
        return
    least, shortest = int(widths.min()), skipped + int(widths.argmin())
    if least < needed:
        text = brief(lines.text(shortest))
        raise lines.error(shortest, f"{text} is cut off or not an edge, which needs two vertices")
    for row in (skipped + np.flatnonzero(widths > max(least, named))).tolist():
        extra = lines.fields(row)[2:]
        if len(extra) > 1 or not (is_number(extra[0]) or extra[0].startswith("{")):
            raise lines.error(
                row,
                f"this line has {len(extra) + 2} fields and another has {least}; an edge list has "
                "one edge a line, and needs commas or tabs if names hold blanks",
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
    """Integer labels in rising order, and ``pairs`` renumbered, which may happen in place."""
    if not pairs.size:
        return [], pairs
    low, high = int(pairs.min()), int(pairs.max())
    if low < 0 or high > 4 * pairs.size:
        labels, ends = np.unique(pairs, return_inverse=True)
        return labels.tolist(), ends.reshape(-1, 2)
    present = np.zeros(high + 1, bool)
    present[pairs] = True
    if present[low:].all():
        pairs -= low
        return range(low, high + 1), pairs
    return np.flatnonzero(present).tolist(), (np.cumsum(present, dtype=np.int32) - 1)[pairs]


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
    if first == len(listing.labels) and second == len(ends) - 1 > 10:
        return f"{first} and {second} may be the numbers of vertices and edges"
    if not re.match(r"\D{2}", str(first)) or is_number(str(second)) or len(str(second)) < 2:
        return None
    alone = (np.bincount(ends.ravel())[ends] == 1).all(axis=1)
    if not alone[0] or alone[1:].any():
        return None
    return f"{brief(first)} and {brief(second)} occur nowhere else and may be a header"


def _link_attributes(
    rows: Iterable[Row], header: Sequence[str], error: Callable[[int, str], InputError]
) -> Iterator[Attributes]:
    """A third column without a title serves as both capacity and weight."""
    ends = end_columns(header)
    for place, cells in rows:
        if len(cells) == 3 and cells[2].startswith("{"):  # as networkx writes attributes
            try:
                yield {str(key): value for key, value in ast.literal_eval(cells[2]).items()}
            except _NO_LITERAL:
                raise error(place, f"{brief(cells[2])} is not a mapping of attributes") from None
        elif len(header) > 2:
            named = enumerate(zip(header, cells, strict=False))
            yield {title: cell for column, (title, cell) in named if column not in ends}
        else:
            yield dict.fromkeys(("capacity", "weight"), cells[2]) if len(cells) > 2 else {}
