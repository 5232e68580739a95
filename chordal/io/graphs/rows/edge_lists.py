"""Edge lists: two vertices a row, between blanks or in a table."""

from __future__ import annotations

import ast
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from chordal.core.errors import InputError, brief, counted
from chordal.io.graphs.listing import Attributes, Listing
from chordal.io.graphs.rows.edge_headers import end_columns, header_of
from chordal.io.graphs.rows.grid import Grid
from chordal.io.graphs.rows.numbering import numbered, numbered_integers
from chordal.io.tables.delimited import Row
from chordal.io.tables.reading import Table
from chordal.io.text.lines import Lines
from chordal.io.text.numerals import is_number

_NO_LITERAL = (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError)
_NUMPY_SCALAR = re.compile(r"\bnp\.\w+\(([^()]*)\)")
_ADJACENCY = "for an adjacency list give --format adjlist"


def parse_edge_list(grid: Grid) -> Listing:
    """The edges below the header and the titles, if there are any."""
    header, skipped = header_of(grid)
    if not grid.sample and not header:
        raise InputError(f"{grid.name} holds no graph")
    read_as = "an edge list"
    if len(header) > 1:
        source, target = (brief(header[column]) for column in end_columns(header))
        read_as += f" from {source} to {target}"
    if (titles := skipped - bool(header)) > 0:
        read_as += f", after skipping {counted(titles, grid.line_word)}"
    return replace(edges_below(grid, skipped, header, reuse=True), read_as=read_as)


def edges_below(
    grid: Grid, skipped: int, header: Sequence[str] = (), reuse: bool = False
) -> Listing:
    """The edges in all rows but the first few. ``reuse`` spares a copy, and spends the grid."""
    if isinstance(grid.source, Lines):
        return _from_lines(grid.source, skipped, header, reuse)
    return _from_table(grid.table_below(skipped, header))


def link_attributes(
    rows: Iterable[Row], header: Sequence[str], error: Callable[[int, str], InputError]
) -> Iterator[Attributes]:
    """A third column without a title serves as both capacity and weight."""
    ends = end_columns(header)
    for place, cells in rows:
        if len(cells) == 3 and cells[2].startswith("{"):  # as networkx writes attributes
            try:
                values = ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", cells[2]))
                yield {str(key): value for key, value in values.items()}
            except _NO_LITERAL:
                raise error(place, f"{brief(cells[2])} is not a mapping of attributes") from None
        elif len(header) > 2:
            named = enumerate(zip(header, cells, strict=False))
            yield {title: cell for column, (title, cell) in named if column not in ends}
        else:
            yield dict.fromkeys(("capacity", "weight"), cells[2]) if len(cells) > 2 else {}


def _from_lines(lines: Lines, skipped: int, header: Sequence[str], reuse: bool) -> Listing:
    rows, columns = range(skipped, len(lines)), end_columns(header)
    _check_widths(lines, skipped, max(columns) + 1, len(header))
    pairs = lines.pair[skipped:]
    if columns == (0, 1) and pairs.min(initial=0) >= 0:
        labels, ends = numbered_integers(pairs if reuse else pairs.copy())
    else:
        names = [fields[column] for fields in map(lines.fields, rows) for column in columns]
        labels, ends = numbered(names, lines.name)
    return Listing(
        labels,
        ends.reshape(-1, 2),
        link_attributes=lambda: link_attributes(
            ((row, lines.fields(row)) for row in rows), header, lines.error
        ),
        link_lines=lambda: lines.numbers()[skipped:],
    )


def _from_table(table: Table) -> Listing:
    lines, (sources, targets) = table.columns(end_columns(table.header))
    for line, source, target in zip(lines, sources, targets, strict=True):
        if not source or not target:
            raise table.error(line, "an edge needs two vertices")
    names = list(chain.from_iterable(zip(sources, targets, strict=True)))
    labels, ends = numbered(names, table.name)
    return Listing(
        labels,
        ends.reshape(-1, 2),
        link_attributes=lambda: link_attributes(table.rows(), table.header, table.error),
        link_lines=lambda: lines,
        line_word="line" if table.separator else "row",
    )


def _check_widths(lines: Lines, skipped: int, needed: int, named: int) -> None:
    """Uneven lines betray a cut, a list of neighbours, or names with blanks in them."""
    widths = lines.width[skipped:]
    if not len(widths):
        return
    least, shortest = int(widths.min()), skipped + int(widths.argmin())
    if least < needed:
        text = lines.text(shortest)
        hint = "# and % open a comment" if re.search(r"\s[#%]", text) else _ADJACENCY
        cause = f"{brief(text)} is cut off or not an edge, which needs two vertices; {hint}"
        raise lines.error(shortest, cause)
    for row in (skipped + np.flatnonzero(widths > max(least, named))).tolist():
        extra = lines.fields(row)[2:]
        if len(extra) > 1 or not (is_number(extra[0]) or extra[0].startswith("{")):
            raise lines.error(
                row,
                f"this line has {len(extra) + 2} fields and another has {least}; an edge list has "
                f"one edge a line, and needs commas or tabs if names hold blanks; {_ADJACENCY}",
            )
