"""The rule for adjacency matrices. Three weighted edges make a square too."""

from __future__ import annotations

import numpy as np

from chordal.core.foreign import named_ends
from chordal.io.graphs.rows.edge_headers import are_plain_edges, names_values
from chordal.io.graphs.rows.grid import Grid
from chordal.io.graphs.rows.matrices import Matrix, layouts
from chordal.io.graphs.rows.numbering import whole
from chordal.io.graphs.sniffing.guess import Guess
from chordal.io.text.names import title_key
from chordal.io.text.numerals import is_number

_SURE = Guess("matrix")
# No edge list has more columns than this without naming them.
_WIDEST_EDGES = 5


def square_matrix(grid: Grid) -> Guess | None:
    """Square, and either named alike on both sides or unlike any edge list."""
    doubtful = None
    for matrix in layouts(grid):
        titles = matrix.header or []
        if (named_ends(titles) or names_values(titles)) and matrix.names != titles:
            continue
        if (found := _Square(matrix).guess()) == _SURE:
            return found
        doubtful = doubtful or found
        if matrix.header and matrix.names == matrix.header:
            break  # whatever else this is, it has a header
    return doubtful or _faulty_matrix(grid)


def _faulty_matrix(grid: Grid) -> Guess | None:
    """Rows named after the columns, or zeros down the diagonal, in rows that make no square."""
    rows = grid.sample
    for top, row in enumerate(rows[:_WIDEST_EDGES]):
        titles, body = set(row) - {""}, rows[top + 1 :]
        if len(row) < 4 or (row[0] and any(map(is_number, titles))):
            continue
        for column in (0, 1, -1):
            named = [other[column] for other in body if len(other) > 1 and other[column] in titles]
            if len(set(named)) == len(named) > max(2, len(body) // 2):
                return Guess("matrix", "its rows are named after its columns, but some do not fit")
    zeros = sum(whole(row[i]) == 0 for i, row in enumerate(rows) if i < len(row))
    if zeros == min(len(rows), len(rows[0])) > 2 and (len(rows[0]) > 3 or len(rows) == 3):
        return Guess("matrix", "it has zeros down the diagonal, but some rows do not fit")
    return None


class _Square:
    """What speaks for a matrix, and what for edges."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix, self.order, self.n = matrix, matrix.order(), len(matrix.values)
        self.values = values = matrix.values[:, self.order or slice(None)]
        self.joined = joined = np.isfinite(values) & (values != 0)
        self.hollow = not joined.diagonal().any()
        self.mirrored = bool((abs(values) == abs(values.T)).all())
        self.triangular = not np.triu(joined, 1).any() or not np.tril(joined, -1).any()
        self.binary = bool(np.isin(abs(values), (0, 1)).all())
        self.sides = [side for side in (matrix.header, matrix.names) if side]
        self.worded = any(not is_number(name) for side in self.sides for name in side)
        self.body = body = matrix.sample
        start = int(bool(matrix.names))
        ends = [whole(cell) for row in body for cell in [*row, "", ""][start : start + 2]]
        self.integers = all(end is not None and end >= 0 for end in ends)
        # Numbers above the columns would be an edge too, and numbers on both sides an index.
        above = [matrix.header] if matrix.header and not (self.worded or matrix.names) else []
        first = int(len(self.sides) == 2)
        self.plain = bool((values[:, :2] >= 0).all()) and are_plain_edges([*above, *body], first)
        self.doubtful = Guess("matrix", f"its rows make a square of {self.n:,} by {self.n:,}")

    def guess(self) -> Guess | None:
        if self.order is None:
            return self._named_apart()
        if self.matrix.short and not self.sides:
            return Guess("matrix", "its rows make a triangle, which may or may not hold a diagonal")
        entries = [cell for row in self.body for cell in row[bool(self.matrix.names) :]]
        if self.n < 3 and any(len(cell) == 1 and cell.isalpha() for cell in entries):
            return None  # t, f, x, y and n are vertices as often as they are truth values
        if self.n == 1:
            return _SURE if self.hollow and not self.sides else None
        if len(self.sides) == 2:
            return self._named_alike()
        return self._two_by_two() if self.n == 2 else self._by_values()

    def _named_apart(self) -> Guess | None:
        if self.n < 3 or self.plain:
            return None
        if self.matrix.has_numbered_side() and self.hollow and self.mirrored:
            return _SURE
        return Guess("matrix", "its rows and columns have different names, as if for two sides")

    def _named_alike(self) -> Guess | None:
        if (
            title_key(self.sides[1][-1]) in ("total", "grandtotal", "sum", "all")
            and not self.hollow
        ):
            return Guess("matrix", "its last row and column may be totals; if so, remove them")
        if self.matrix.has_numbered_side() and self.plain and self.n < 4:
            return self.doubtful if self.hollow else None  # a frame of two or three edges
        blank = all(row[place + 1 : place + 2] in ([], [""]) for place, row in enumerate(self.body))
        # With gaps on its diagonal, the first row and column of a bare matrix look like names.
        named = self.worded or self.matrix.has_numbered_side() or self.n > _WIDEST_EDGES
        return self.doubtful if blank and not named else _SURE

    def _two_by_two(self) -> Guess | None:
        if not self.sides:  # two integers a row give the same graph as edges, unless all are zero
            return _SURE if self.hollow and not (self.integers and self.joined.any()) else None
        if not self.hollow or (self.plain and not self.mirrored):
            return None
        if self.plain:
            return self.doubtful
        evident = self.worded or self.binary or not self.integers
        return _SURE if evident and (self.mirrored or self.triangular) else self.doubtful

    def _by_values(self) -> Guess | None:
        symmetric = self.mirrored and self.hollow
        if not self.sides and self._has_numbered_border():
            return Guess("matrix", "its first row and column may be names; then empty their corner")
        if self.binary and not symmetric and any((self.joined.sum(i) == 2).all() for i in (0, 1)):
            return Guess("matrix", "it may also be one of incidences, which is not read")
        wide = self.n > _WIDEST_EDGES
        if self.plain and not symmetric:
            return self.doubtful if self.hollow or wide or (self.mirrored and self.n > 3) else None
        # A row or a column of numbers may be no names, but part of a matrix that is not square.
        settled = self.worded or not self.sides
        if self.hollow and (settled or self.mirrored or self.triangular):
            return _SURE
        if self.mirrored and (self.n > 3 or not self.joined.all() or not self.integers):
            return _SURE
        shaped = self.hollow or self.mirrored or self.triangular or self.binary
        return self.doubtful if shaped or wide else None

    def _has_numbered_border(self) -> bool:
        border, values = np.arange(self.n), self.values
        counted = (values[0] == border).all() and (values[:, 0] == border).all()
        return bool(counted and self.n > 3 and np.isin(values[1:, 1:], (0, 1)).all())
