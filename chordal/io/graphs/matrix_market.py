"""Matrix Market files, read as the graph of their entries that are not zero."""

from __future__ import annotations

import io
import re

import numpy as np

from chordal.core.errors import InputError
from chordal.core.graph import check_vertex_count
from chordal.io.graphs.listing import Listing
from chordal.io.text.decoding import line_error

_SIZE = re.compile(r"^[ \t]*[^%\s].*", re.M)


def parse_matrix_market(text: str, name: str) -> Listing:
    """The graph on the rows ``1..n`` of a square matrix."""
    from scipy.io import mmread

    n = _checked_size(text, name)
    if n == 0:
        return Listing(range(1, 1), np.empty((0, 2), np.int32))
    body = text.strip()
    try:
        matrix = mmread(io.BytesIO(f"{body}\n".encode()), spmatrix=False)
    except (ValueError, OverflowError, RuntimeError) as error:
        if placed := re.match(r"Line (\d+): (.*)", str(error)):
            skipped = text.count("\n", 0, len(text) - len(text.lstrip()))
            raise line_error(name, int(placed[1]) + skipped, placed[2]) from None
        raise _cut_off(text, name, str(error)) from None
    return Listing(range(1, n + 1), np.column_stack(matrix.nonzero()))


def _checked_size(text: str, name: str) -> int:
    """scipy allocates whatever the size line promises, so that line is checked first."""
    found = _SIZE.search(text)
    if found is None:
        raise _cut_off(text, name, "it has no size line")
    line = text.count("\n", 0, found.start()) + 1
    if not re.fullmatch(r"\s*\d{1,30}(\s+\d{1,30}){1,2}\s*", found[0], re.A):
        raise line_error(name, line, "expected the numbers of rows, columns and entries")
    rows, columns, *entries = map(int, found[0].split())
    if rows != columns:
        raise line_error(name, line, f"the matrix is not square, but {rows:,} by {columns:,}")
    try:
        check_vertex_count(rows)
    except InputError as error:
        raise line_error(name, line, error) from None
    least = entries[0] if entries else rows * (rows - 1) // 2
    if least > text.count("\n", found.end()):
        raise _cut_off(text, name, f"line {line} promises more entries")
    return rows


def _cut_off(text: str, name: str, detail: str) -> InputError:
    last = text.rstrip().count("\n") + 1
    return line_error(name, last, f"the file is cut off or damaged: {detail}")
