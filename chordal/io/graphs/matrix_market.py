"""Matrix Market files, as the graph of their entries that are not zero.

scipy's reader refuses a plus sign, and takes ``0,5`` for zero.
"""

from __future__ import annotations

import re

import numpy as np

from chordal.core.arrays import Bools
from chordal.core.errors import brief
from chordal.io.graphs.listing import Listing, check_promise, first_vertex
from chordal.io.text.decoding import Place
from chordal.io.text.lines import Lines

_BANNER = re.compile(r"\s*%+[ \t]*MatrixMarket(.*)", re.I)
_COMMENTED_SIZE = re.compile(r"^%+[ \t]*(\d{1,30})[ \t]+(\d{1,30})[ \t]+(\d{1,30})[ \t]*$", re.M)


def parse_matrix_market(text: str, name: str) -> Listing:
    """The graph on the rows of a square matrix. The banner may be missing."""
    words = set(banner[1].lower().split()) if (banner := _BANNER.match(text)) else set()
    lines, dense = Lines(text, name, tagged=True), "array" in words
    n, entries, skipped = _size(lines, dense)
    with Place(name, int(lines.numbers(1).sum())):
        check_promise(n, len(text))
    # An array runs down the columns, and with a symmetry only from the diagonal on.
    below, half = "skew-symmetric" in words, words & {"symmetric", "hermitian", "skew-symmetric"}
    if dense:
        entries = (n - below) * (n - below + 1) // 2 if half else n * n
    if (found := len(lines) - skipped) != entries:
        fault = "is cut off after" if found < entries else "has"
        cause = f"the file {fault} {found:,} entries, and its size line states {entries:,}"
        raise lines.error(len(lines) - 1, cause)
    ends, widths = lines.pair[skipped:], lines.width[skipped:]
    odd = lines.tag[skipped:] > 0
    nonzero: Bools | slice = slice(None)
    if dense or (found and widths[0] > 2 and "pattern" not in words):
        signs = lines.magnitudes(0 if dense else 2)[skipped:]
        odd, nonzero = odd | (signs < 0), signs > 0
    if (odd := odd | (widths != widths[:1])).any():
        row = skipped + int(odd.argmax())
        raise lines.error(row, f"{brief(lines.text(row))} is cut off or not an entry of a matrix")
    if dense:
        cells = np.triu_indices(n, below) if half else np.divmod(np.arange(found), n or 1)
        return Listing(range(1, n + 1), np.column_stack([side[nonzero] for side in cells]))
    first = first_vertex(ends, n)
    lines.pair[:skipped] = first
    lines.check_range(first, n, np.arange(skipped))
    ends -= first
    listing = Listing(range(first, n + first), ends[nonzero])
    listing.link_lines, listing.account.support = lambda: lines.numbers()[skipped:][nonzero], 2
    return listing


def _size(lines: Lines, dense: bool) -> tuple[int, int, int]:
    """The order of the matrix, its number of entries, and how many rows the size line takes."""
    line = " ".join(lines.fields(0)) if len(lines) else ""
    size = list(map(int, line.split())) if re.fullmatch(r"([0-9]{1,30}\b ?){2,3}", line) else []
    if dense and len(size) == 2:
        size.append(0)
    elif len(size) < 3 or size[0] != size[1] or size[2] != len(lines) - 1:
        for found in _COMMENTED_SIZE.findall(lines.before(0)):
            left, n, right = map(int, found)  # some collections put the entries first
            if (left, right) in ((n, len(lines)), (len(lines), n)):
                return n, len(lines), 0
    if len(size) < 3:
        raise lines.error(0, "the size line, with the rows, columns and entries, is missing")
    if size[0] != size[1]:
        raise lines.error(0, f"the matrix is not square, but {size[0]:,} by {size[1]:,}")
    return size[0], size[2], 1
