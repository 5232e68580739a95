"""Edge lists: two vertices a row, between blanks or in a table, perhaps below their number."""

from __future__ import annotations

import ast
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from chordal.core.errors import InputError, brief, counted
from chordal.core.foreign import named_ends
from chordal.io.graphs.listing import (
    Attributes,
    Listing,
    check_promise,
    first_vertex,
    numbered,
    numbered_integers,
    worth,
)
from chordal.io.graphs.rows.edge_headers import end_columns, header_of, known_ends, other_columns
from chordal.io.graphs.rows.grid import Grid
from chordal.io.tables.account import FEW_ROWS, Doubt
from chordal.io.tables.delimited import Row, trimmed
from chordal.io.text.decoding import Place, line_error
from chordal.io.text.lines import Lines
from chordal.io.text.numerals import is_count, is_number

_NO_LITERAL = (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError)
_NUMPY_SCALAR = re.compile(r"\bnp\.\w+\(([^()]*)\)")
_NO_EDGE = "is no edge: it is cut off, heads a section, or has a # or % that opens a comment"


def parse_edge_list(grid: Grid) -> Listing:
    """The edges below the header and the titles, if there are any."""
    header, skipped = header_of(grid)
    if not grid.sample and not header:
        raise InputError(f"{grid.name} holds no graph")
    listing = _edges_below(grid, skipped, header)
    listing.read_as = "an edge list"
    if len(header) > 1:
        source, target = (brief(header[column]) for column in end_columns(header))
        listing.read_as += f" from {source} to {target}"
    if (titles := skipped - bool(header)) > 0:
        listing.read_as += f", after skipping {counted(titles, grid.line_word)}"
    return listing


def parse_two_sided(grid: Grid) -> Listing:
    """An edge list whose columns number their vertices apart: 1 becomes L1 or R1."""
    listing = parse_edge_list(grid)
    labels, columns = list[str](), []
    for side, column in zip("LR", listing.ends.T, strict=True):
        used, places = np.unique(column, return_inverse=True)
        columns.append(places + len(labels))
        labels += (f"{side}{listing.labels[vertex]}" for vertex in used.tolist())
    return replace(listing, labels=labels, ends=np.column_stack(columns), read_as="")


def parse_counted(grid: Grid) -> Listing:
    """Edges below the numbers of vertices and edges, or below one of the two."""
    skipped = 2 if list(map(len, grid.sample[:2])) == [1, 1] and grid.sample[2:] else 1
    cells = [cell for row in grid.sample[:skipped] for cell in row]
    if len(cells) > 2 or not all(map(is_count, cells)):
        raise grid.error(0, "expected the numbers of vertices and edges")
    n, *stated = map(int, cells)
    apart = all(len(row) > len(grid.sample[0]) for row in grid.sample[skipped:])
    if not any(map(grid.may_have, stated + [n] * apart)) and stated:
        raise grid.error(0, f"{stated[0]:,} edges are stated, but the rows below are more or fewer")
    listing = _edges_below(grid, skipped)
    m, used, labels = len(listing.ends), len(listing.labels), listing.labels
    if stated not in ([], [m]) and not (apart and n == m):
        raise grid.error(0, f"{stated[0]:,} edges are stated, and {m:,} follow")
    n = n if stated in ([], [m]) else stated[0]  # the edges may be counted first
    worded = not any(is_number(row[0]) for row in grid.sample[skipped:])
    numbers = np.array(labels if all(type(v) is int for v in labels) else [-1], np.int64)
    first = first_vertex(numbers, n)
    within = not used or first <= numbers.min() <= numbers.max() < n + first
    account, listing.account.titles = listing.account, ()
    no_edge = (m == n and grid.kind != "edgelist") or (m > n + 1 and used == n)
    if apart or worded or (within and no_edge):
        account.support = 2 * (m > 0 and (apart or header_of(grid)[1] != 1))
    elif within:  # a path or a cycle that is listed from its far end opens with n and n - 1 too
        account.support = int(m > n or (m > FEW_ROWS**2 and str(m) not in grid.sample[1]))
    if n == used or (n == m and not stated):
        return listing
    if not within:
        raise grid.error(0, f"{n:,} vertices are stated, and the edges name others")
    with Place(grid.name, grid.top[0][0]):
        check_promise(n, len(grid.text))
    return replace(listing, labels=range(first, n + first), ends=numbers[listing.ends] - first)


def link_attributes(rows: Iterable[Row], header: Sequence[str], name: str) -> Iterator[Attributes]:
    """The values in the columns beside the ends."""
    ends = end_columns(header)
    for line, cells in rows:
        if len(cells) == 3 and cells[2].startswith("{"):  # as networkx writes attributes
            try:
                values = ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", cells[2]))
                yield {str(key): value for key, value in values.items()}
            except _NO_LITERAL:
                cause = f"{brief(cells[2])} is not a mapping of attributes"
                raise line_error(name, line, cause) from None
        elif len(header) > 2:
            named = enumerate(zip(header, cells, strict=False))
            yield {title: cell for column, (title, cell) in named if column not in ends}
        else:
            yield worth(cells[2] if cells[2:] else None)


def _edges_below(grid: Grid, skipped: int, header: Sequence[str] = ()) -> Listing:
    columns, source = end_columns(header), grid.source
    rows: Callable[[], Iterable[Row]]
    if isinstance(source, Lines):
        uneven = _uneven_line(source, skipped, max(columns) + 1, len(header))
        if columns == (0, 1) and source.pair[skipped:].min(initial=0) >= 0:
            labels, ends = numbered_integers(source.pair[skipped:])
        else:
            labels, ends = numbered(*source.columns(skipped, columns))
        lines, rows = None, lambda: islice(grid.rows(), skipped, None)
    else:
        table = grid.table_below(skipped, header)
        (lines, sides), rows = table.columns(columns), table.rows
        labels, ends = numbered(*sides)
        if not isinstance(labels, range) and "" in labels:
            row = (ends == labels.index("")).any(axis=1).argmax()
            raise table.error(lines[row], "an edge needs two vertices")
        few = grid.top[skipped:] if isinstance(lines, range) else table.rows()
        widths = () if header else ((line, trimmed(cells)) for line, cells in few)
        uneven = next((row for row in widths if len(row[1]) != len(grid.sample[skipped])), None)
    account = grid.account(skipped, header, fields=(*columns, *other_columns(header)))
    account.uneven, account.support = uneven, int(known_ends(header) is not None)
    account.vouched = bool(named_ends(header)) or (grid.stated and grid.kind == "edgelist")
    if skipped and header and all(re.fullmatch(r"\D", str(v)) for v in (*header, *labels[:30])):
        cause = f"{brief(' '.join(header))} is skipped as a header, but looks like an edge"
        account.failed.append(Doubt(grid.top[skipped - 1][0], cause))
    listing = Listing(labels, ends, line_word=grid.line_word, account=account)
    listing.link_attributes = lambda: link_attributes(rows(), header, grid.name)
    listing.link_lines = lambda: grid.lines[skipped:] if lines is None else lines
    return listing


def _uneven_line(lines: Lines, skipped: int, needed: int, named: int) -> Row | None:
    """A weight may be left out. Any other difference in width is a fault."""
    widths = lines.width[skipped:]
    if not len(widths) or needed <= widths.min() == widths.max():
        return None
    least, shortest = int(widths.min()), skipped + int(widths.argmin())
    if least < needed:
        raise lines.error(shortest, f"{brief(lines.text(shortest))} {_NO_EDGE}")
    for row in (skipped + np.flatnonzero(widths > max(least, named))).tolist():
        extra = lines.fields(row)[2:]
        if len(extra) > 1 or not (is_number(extra[0]) or extra[0].startswith("{")):
            cause = f"this line has {len(extra) + 2} fields and another has {least}; write"
            raise lines.error(row, f"{cause} one edge a line, with a comma if names hold blanks")
    other = skipped + int((widths != widths[0]).argmax())
    return int(lines.numbers(other + 1)[-1]), lines.fields(other)
