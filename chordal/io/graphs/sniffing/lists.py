"""The rules for lists of neighbours, which resemble edges with values."""

from __future__ import annotations

import re
from collections.abc import Iterator

from chordal.io.graphs.rows import neighbours
from chordal.io.graphs.rows.edge_headers import header_of
from chordal.io.graphs.rows.grid import Grid
from chordal.io.graphs.sniffing.guess import Guess
from chordal.io.tables.delimited import SAMPLE_ROWS
from chordal.io.text.lines import Lines
from chordal.io.text.numerals import is_number

# networkx puts the command and the time above both of its adjacency lists.
NETWORKX_COMMENT = re.compile(r"^#.*\n+# GMT \w{3} \w{3} ", re.M)


def adjacency_list(grid: Grid) -> Guess | None:
    """Each vertex heads one row, and what follows it are vertices too."""
    marked = bool(NETWORKX_COMMENT.search(grid.above))
    headed = bool(neighbours.HEADED_LINE.match(grid.text, len(grid.above)))
    if not marked and not headed and not _may_list_neighbours(grid):
        return None
    lists = neighbours.neighbour_rows(grid)[0]
    heads, widths = {row[0] for row in lists}, set(map(len, lists))
    mentioned = {cell for row in lists for cell in row[1:]}
    distinct = len(heads) == len(lists)
    closed = distinct and mentioned <= heads
    if lists is not grid.cells:  # a colon or an arrow follows each head
        alike = len({is_number(cell) for cell in heads | mentioned}) == 1
        plain = alike and all(re.fullmatch(r"\w[\w-]*", cell) for cell in mentioned)
        listed = max(widths) < 3 or (distinct and "->" not in grid.text)
        return Guess("adjlist", None if closed or (plain and listed) else "it may hold weights too")
    if marked:
        return Guess("adjlist", None if closed else "it is cut off, or its names hold blanks")
    if not distinct or not mentioned:
        return None
    if min(map(len, lists[:-1]), default=2) > len(lists[-1]) and not grid.text.endswith("\n"):
        return None  # an edge list that is cut off
    uneven, wide = len(widths) > 1, max(widths) > 3
    if closed and (1 in widths or (uneven and wide) or (max(widths) > 2 and _is_mutual(lists))):
        return Guess("adjlist")
    further = {cell for row in lists for cell in row[2:]}
    if not further or not further <= {cell for row in lists for cell in row[:2]}:
        return None
    if uneven and not any(map(is_number, further)):
        # Between blanks, the further words may be parts of names.
        return Guess("adjlist") if closed or not isinstance(grid.source, Lines) else None
    if uneven or (closed and wide):
        return Guess("adjlist", "the fields after the second name vertices too")
    return None


def dressed_lists(grid: Grid) -> Guess | None:
    """Lists that agree with each other once a count, degrees, weights or end marks are gone."""
    if not 4 <= len(grid.sample) < SAMPLE_ROWS:
        return None
    rows = neighbours.neighbour_rows(grid)[0]
    counted = rows[0][0] == str(len(rows) - 1) and len(rows[0]) < 3
    for lists in (rows[1:], rows) if counted else (rows,):
        for bare in _undressed(lists):
            changed = bare is not rows
            if changed and _agree(bare) and max(map(len, bare)) > 2:
                return Guess("adjlist", "remove the numbers in it that are no vertices")
            numbered = ([[str(v), *row] for v, row in enumerate(bare, first)] for first in (0, 1))
            if (
                (changed or max(map(len, bare)) > 2)
                and len(bare) > 3
                and any(map(_agree, numbered))
            ):
                return Guess("metis", "line v seems to list the neighbours of v")
    return None


def _undressed(lists: list[list[str]]) -> Iterator[list[list[str]]]:
    yield lists
    for place in (0, 1):
        if all(row[place : place + 1] == [str(len(row) - place - 1)] for row in lists):
            yield [row[:place] + row[place + 1 :] for row in lists]
    if {row[-1] for row in lists} in ({"0"}, {"-1"}):
        yield [row[:-1] for row in lists]
    if all(len(row) % 2 for row in lists):
        yield [row[:1] + row[1::2] for row in lists]


def _may_list_neighbours(grid: Grid) -> bool:
    """Whether a look at all the rows is worth its time."""
    if grid.sample[0][-1].startswith("{") or header_of(grid)[0]:
        return False
    lists = [[cell for cell in row if cell] for row in grid.sample]
    widths = set(map(len, lists))
    if isinstance(grid.source, Lines) and grid.source.width.min() < 2:
        widths.add(1)
    if widths == {2} or any(len(set(row[1:])) < len(row) - 1 for row in lists):
        return False
    if widths == {3} and not _is_mutual(lists):
        return False
    seen = set[str]()
    for row in grid:
        if row[0] in seen:
            return False
        seen.add(row[0])
    return True


def _is_mutual(lists: list[list[str]]) -> bool:
    """Whether each vertex that has a row lists those that list it, and never itself."""
    around = {row[0]: set(row[1:]) for row in lists}
    return all(u != v and u in around.get(v, (u,)) for u in around for v in around[u])


def _agree(lists: list[list[str]]) -> bool:
    """Whether every vertex has one row, and every edge stands once in those of both its ends."""
    if any(len(set(row)) < max(len(row), 1) for row in lists):
        return False
    heads, mentioned = {row[0] for row in lists}, {cell for row in lists for cell in row[1:]}
    return len(heads) == len(lists) and bool(mentioned) and mentioned <= heads and _is_mutual(lists)
