"""Adjacency matrices: full or triangular, with or without the names of rows and columns."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from chordal.core.arrays import Bools, Floats
from chordal.core.errors import brief
from chordal.core.foreign import DIRECTED, is_directed, named_ends
from chordal.io.graphs.listing import Listing, counts_up, typed_labels, whole, worth
from chordal.io.graphs.rows.edge_headers import are_plain_edges, known_ends, other_columns
from chordal.io.graphs.rows.grid import Grid
from chordal.io.tables.account import Account, Doubt
from chordal.io.tables.delimited import trimmed
from chordal.io.text.names import tidy, title_key
from chordal.io.text.numerals import is_number

_MOST_TITLES = 20
# No edge list has more columns than this without naming them.
_WIDEST_EDGES = 5
_NO = re.compile(r"(?i)|nan?|<na>|#?n/a|null|none|--?|\.|f|false|no?|falsch|faux|falso")
_YES = re.compile(r"(?i)t|true|y|yes|x|wahr|vrai|verdadero|[\u2713\u2714]")
_NO_NAME = re.compile(r"(?i)|nan|true|false|-?\d+[.,]\d+(e[+-]?\d+)?")
# What R, MATLAB and spreadsheets put before a column's number, or R before a name that is one.
_STEM = re.compile(r"\A(v|x|var|column|col|row)(?=\d+\Z)")


@dataclass(frozen=True, eq=False)
class Matrix:
    """One way to see rows as a square matrix, whose values start in row ``top``.

    ``sample`` has the first of those rows as text. ``short`` marks a triangle that was taken to
    lack its diagonal.
    """

    values: Floats
    top: int
    sample: list[list[str]]
    header: list[str] | None
    names: list[str] | None
    short: bool = False

    def order(self) -> list[int] | None:
        """The column of each row's vertex, or None if rows and columns name different things."""
        if self.header is None or self.names is None:
            return list(range(len(self.values)))
        for key in (tidy, lambda name: _STEM.sub("", title_key(name))):
            column = {key(title): place for place, title in enumerate(self.header)}
            if len(column) == len(self.names) and set(map(key, self.names)) == set(column):
                return [column[key(name)] for name in self.names]
        return None

    def has_numbered_side(self) -> bool:
        """Whether the rows or the columns are merely counted, and so match any names."""
        sides = ([_STEM.sub("", title_key(n)) for n in s] for s in (self.header, self.names) if s)
        return any(counts_up(side, 0, 1) for side in sides)

    def is_evident(self) -> bool:
        """Whether it is named alike on both sides, or else is unlike any list of edges."""
        header, names, n, order = self.header, self.names, len(self.values), self.order()
        values = self.values[:, order or slice(None)]
        joined = np.isfinite(values) & (values != 0)
        hollow, mirrored = not joined.diagonal().any(), (abs(values) == abs(values.T)).all()
        worded = not all(map(is_number, [*(header or ()), *(names or ())]))
        # Numbers above the columns would be an edge too, and numbers on both sides an index.
        rows = [header, *self.sample] if header and not (worded or names) else self.sample
        plain = (values[:, :2] >= 0).all() and are_plain_edges(rows, int(bool(header and names)))
        cells = [cell for row in self.sample for cell in row[bool(names) :]]
        integers = all(whole(cell) is not None and cell[0] != "-" for cell in cells)
        lettered = n < 3 and any(len(c) == 1 and c.isalpha() for c in cells)  # t or x may be names
        titled = header and names != header and (named_ends(header) or other_columns(header))
        if titled or lettered or (self.short and not names):
            return False
        if order is None:
            return bool(n > 2 and self.has_numbered_side() and hollow and mirrored and not plain)
        if header and names and n > 1:
            # With gaps on its diagonal, the first row and column of a bare matrix look like names.
            gaps = not any(row[i + 1] for i, row in enumerate(self.sample) if row[i + 1 :])
            if self.has_numbered_side():
                return not (plain and n < 4)
            return worded or n > _WIDEST_EDGES or not gaps
        if n < 3 and not (header or names):  # two integers a row give the same graph as edges
            return hollow and not (integers and joined.any())
        shaped = mirrored or not is_directed(joined)
        if n < 3:
            evident = worded or not integers or np.isin(values, (0, 1)).all()
            return bool(n == 2 and hollow and shaped and evident and not plain)
        if plain and not (hollow and mirrored):
            return False
        # A row or a column of numbers may be no names, but part of a matrix that is not square.
        settled = worded or not (header or names)
        looped = mirrored and (n > 3 or not joined.all() or not integers)
        return bool((hollow and (settled or shaped)) or looped)


def _layouts(grid: Grid) -> Iterator[Matrix]:
    """Every way in which the rows make a square matrix, likeliest first."""
    margin = min(next((c for c, cell in enumerate(row) if cell), 0) for row in grid.sample)
    sample, widest = [row[margin:] for row in grid.sample], 0
    values, firsts, widths = list[Floats](), [], []
    for cells in (row[margin:] or [""] for _, row in grid.rows()):
        if len(values) > (widest := max(widest, len(cells))) + _MOST_TITLES:
            return  # the rows outrun the columns
        values.append(np.fromiter(map(_value, cells), float, len(cells)))
        firsts.append(cells[0])
        widths.append(len(trimmed(cells)))
    gapped = any("" in row for row in sample[1:]) or firsts[:1] == [""]
    for top, row in enumerate(sample[: min(_MOST_TITLES, len(values))]):
        for headed, named in ((True, True), (False, False), (True, False), (False, True)):
            start, n = top + headed, len(values) - top - headed
            corner = named and len(row) == n + 1 and not is_number(row[0])
            corner = corner and row[0].lower() not in ("nan", "true", "false")
            header, names = row[corner:] if headed else None, firsts[start:] if named else None
            if n < 1 or not (_are_names(header, n) and _are_names(names, n)):
                continue
            body = [cells[int(named) :] for cells in values[start:]]
            if not named and gapped and len(body[0]) > n:
                continue  # with gaps for zeros, the empty end of a row is a column too
            lengths = [width - named for width in widths[start:]]
            sure_names = names is not None and (headed or not any(map(is_number, names)))
            square = _square(body, lengths, headed or named, sure_names, named and not sure_names)
            if square is None:
                continue
            if header and names and n > 2 and header[1:] == names[:-1] and lengths[0] == 1:
                # R prints distances without the first row and the last column.
                header = names = [header[0], *names]
                square = np.pad(square, ((1, 0), (0, 1)))
            yield Matrix(square, start, sample[start:], header, names, len(square) > n)
        below = len(values) - top - 1
        worded = below > 2 and np.isnan(values[top]).any()
        if not worded and row not in ([str(below)], [str(below)] * 2):
            break  # the row is no title


def parse_matrix(grid: Grid) -> Listing:
    """The graph of the first layout that is evident, or else of the first that fits."""
    found = sorted(_layouts(grid), key=lambda matrix: matrix.order() is None)
    for matrix in found:
        if matrix.is_evident():
            return _listing(grid, matrix, 2)
        if matrix.header and matrix.names == matrix.header:
            break  # whatever else this is, it has a header
    if found and found[0].order() is None and not found[0].has_numbered_side():
        raise grid.error(found[0].top - 1, "the rows and the columns have different names")
    if found:
        return _listing(grid, found[0], 0)
    for place, row in enumerate(grid.sample[1:], 1):
        if odd := [cell for cell in row[1:] if math.isnan(_value(cell))]:
            raise grid.error(place, f"{brief(odd[0])} is not an entry of a matrix")
    raise grid.error(0, "the rows do not make a square matrix, or a triangle of one")


def is_sparse_table(grid: Grid) -> bool:
    """Whether zeros abound where edges would have their ends, as in a matrix of any shape."""
    rows = [row for row in grid.sample[1:] if len(row) > 3]
    zeros = sum(_value(cell) == 0 for row in rows for cell in row[1:4] if cell)
    named = len({row[0] for row in rows}) == len(rows) and not any(is_number(r[0]) for r in rows)
    dense = zeros > len(rows) > 1 and sum(_value(row[1]) == 0 for row in rows) * 5 >= len(rows)
    return dense and not known_ends(grid.sample[0]) and (named or not are_plain_edges(rows))


def _listing(grid: Grid, matrix: Matrix, support: int) -> Listing:
    """An entry is an edge unless it is zero, false, empty or infinite."""
    order, n, names = matrix.order(), len(matrix.values), matrix.names or matrix.header
    values = matrix.values[:, order] if order and order != sorted(order) else matrix.values
    if order is None and counts_up(matrix.names or (), 0, 1):
        names = matrix.header
    joined = np.isfinite(values) & (values != 0)
    np.fill_diagonal(joined, False)
    failed = list(_failed_checks(values, joined, names, support > 0 or grid.kind == "matrix"))
    above = grid.top[: matrix.top - bool(matrix.header)]
    account = Account(titles=[row for row in above if set(row[1]) != {str(n)}], failed=failed)
    directed, account.support = bool((values != values.T).any()), support
    ends = np.argwhere(joined if directed else np.triu(joined))
    entries = values[ends[:, 0], ends[:, 1]]
    plain = (entries == 1).all()  # then an entry says only that there is a link
    top = matrix.top - (matrix.short and not values[0].any())  # a lower triangle has no first row
    labels = typed_labels(list(map(tidy, names))) if names else range(n)
    listing = Listing(labels, ends, directed=directed, line_word=grid.line_word, account=account)
    listing.link_attributes = lambda: (worth(None if plain else v) for v in entries.tolist())
    listing.link_lines = lambda: np.asarray(grid.lines)[top + ends[:, 0]]
    return listing


def _failed_checks(
    values: Floats, joined: Bools, names: list[str] | None, meant: bool
) -> Iterator[Doubt]:
    n, diagonal = len(values), values.diagonal()
    summed = names and n > 2 and re.fullmatch("(grand)?totals?|sum|all", title_key(names[-1]))
    if summed and np.allclose(values[:-1, :-1].sum(axis=1), values[:-1, -1]):
        yield Doubt(0, "its last row and column hold totals; remove them", True)
    if n > 3 and not names and (values[0] == range(n)).all() and (values[:, 0] == range(n)).all():
        yield Doubt(0, "its first row and column may be names; then empty their corner")
    if not meant and (diagonal.any() or (n < 3 and joined.sum() != 2)):
        yield Doubt(0, "it is read as an adjacency matrix, though little speaks for that")
    elif set(np.unique(diagonal)) == {0, 1} and (values.sum(axis=0) == 2).all():
        yield Doubt(0, "its diagonal is ignored, but it may be a matrix of incidences")
    if is_directed(joined):
        yield Doubt(0, DIRECTED)
    if n > 2 and joined.sum() == n * (n - 1) and len(np.unique(values[0, 1:])) > 1:
        yield Doubt(0, "no entry is zero, so every pair is an edge")
    if np.isinf(values).any() and (values == 0).sum() > (diagonal == 0).sum():
        yield Doubt(0, "both 0 and infinity are read as no edge")


@lru_cache(1024)  # most matrices have few different cells
def _value(cell: str) -> float:
    """NaN marks a cell that is no entry."""
    if _NO.fullmatch(cell) or _YES.fullmatch(cell):
        return float(not _NO.fullmatch(cell))
    text = cell.removesuffix(";").replace(",", ".").replace("\u2212", "-").replace("\u221e", "inf")
    try:
        return abs(complex(text)) if text.endswith(("j)", "0j")) else float(text)
    except (ValueError, OverflowError):
        return 1.0 if is_number(cell) and re.search("[1-9]", cell) else math.nan


def _are_names(cells: list[str] | None, n: int) -> bool:
    distinct = cells is not None and len(cells) == n == len(set(map(tidy, cells)))
    return cells is None or (distinct and not any(map(_NO_NAME.fullmatch, cells)))


def _square(
    body: list[Floats], lengths: list[int], labelled: bool, named: bool, numbered: bool
) -> Floats | None:
    """The rows in place, if they are full or form a triangle. ``lengths`` omit empty cells."""
    n = len(body)
    rising, falling = list(range(1, n + 1)), list(range(n, 0, -1))
    if all(length <= n <= len(row) for row, length in zip(body, lengths, strict=True)):
        if not labelled and max(lengths) < n:  # a separator at the end of each line
            return None
        offsets, lengths = [0] * n, [n] * n
    elif numbered or n < 3:  # such rows are as likely to be lists of neighbours
        return None
    elif lengths == rising or (named and lengths == list(range(n))):
        offsets = [0] * n
    elif lengths == falling or (named and lengths == [length - 1 for length in falling]):
        offsets = [n - length for length in lengths]
    else:
        return None
    if any(np.isnan(row[:length]).any() for row, length in zip(body, lengths, strict=True)):
        return None
    square = np.zeros((n, n))
    for place, (row, offset, length) in enumerate(zip(body, offsets, lengths, strict=True)):
        square[place, offset : offset + length] = row[:length]
    if not labelled and lengths[0] != lengths[-1] and square.diagonal().any():
        return np.pad(square, ((1, 0), (0, 1)) if lengths == rising else ((0, 1), (1, 0)))
    return square
