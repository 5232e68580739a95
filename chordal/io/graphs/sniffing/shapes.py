"""Formats that show only in the shape of their rows: one rule for each.

A rule gives a ``Guess`` or None. It turns an ordinary edge list down from the first rows alone.
"""

from __future__ import annotations

import re
from collections.abc import Callable

import numpy as np

from chordal.core.errors import InputError, brief
from chordal.io.graphs.rows import declared, neighbours
from chordal.io.graphs.rows.edge_headers import header_of
from chordal.io.graphs.rows.grid import Grid
from chordal.io.graphs.rows.metis import METIS_HEADER, parse_metis
from chordal.io.graphs.rows.numbering import counts_up, whole
from chordal.io.graphs.sniffing.guess import Guess
from chordal.io.graphs.sniffing.lists import NETWORKX_COMMENT, adjacency_list, dressed_lists
from chordal.io.graphs.sniffing.squares import square_matrix
from chordal.io.text.lines import Lines
from chordal.io.text.numerals import is_number

# From this many rows on, a count that fits is no coincidence.
_MANY = 10
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}


def guess_shape(grid: Grid) -> Guess | None:
    """What the rows are if no plain edge list. The first rule that has an answer decides."""
    rules = (square_matrix,) if grid.headed else _RULES
    return next(filter(None, (rule(grid) for rule in rules if grid.sample)), None)


def _tgf(grid: Grid) -> Guess | None:
    """Distinct ids, a line ``#``, and edges between those ids."""
    if not _comments_below(grid, r"#[ \t]*"):
        return None
    try:
        listing = declared.parse_tgf(grid.text, grid.name)
    except InputError:
        return None
    ids = set(listing.ids or ())
    texts = listing.attributes.get("label", {}).items()
    if len(listing.ends) and not any(str(v) != t and t.split()[0] in ids for v, t in texts):
        return Guess("tgf")
    if len(listing.ends) or counts_up(list(map(str, listing.labels)), 0, 1):
        return Guess("tgf", "a line # follows what may be a list of vertices")
    return None


def _lgl(grid: Grid) -> Guess | None:
    """Lines ``# vertex`` above single names, which may have weights."""
    if not re.fullmatch(r"(\s*# \S+)+\s*", grid.above):
        return None
    heads = {*grid.above.split()[1::2], *_comments_below(grid, r"# (\S+)")}
    single = all(len(row) == 1 for row in grid.sample)
    numbered = all(map(is_number, heads))
    weighted = any(whole(row[-1]) is None for row in grid.sample)
    listed = heads & {row[0] for row in grid.sample}
    likely = single or (len(heads) > 1 and (numbered or listed)) or (weighted and numbered)
    if not (likely or heads == {"0"}) or not _reads(
        lambda: neighbours.parse_lgl(grid.text, grid.name)
    ):
        return None
    return Guess("lgl", None if single else "its comments may name vertices")


def _comments_below(grid: Grid, pattern: str) -> list[str]:
    """The lines of that pattern below the first row. Most files have no # there."""
    start = grid.text.find("#", len(grid.above))
    return re.compile(f"^{pattern}$", re.M).findall(grid.text, start) if start >= 0 else []


def _metis(grid: Grid) -> Guess | None:
    """Both sizes are right, and every vertex is listed by its neighbours."""
    header = METIS_HEADER.fullmatch(" ".join(grid.sample[0]))
    if not header or not isinstance(grid.source, Lines) or not int(header[2]):
        return None
    possible = len(grid.source) - 1 <= int(header[1]) <= grid.text.count("\n")
    return Guess("metis") if possible and _reads(lambda: parse_metis(grid)) else None


def _multiline_list(grid: Grid) -> Guess | None:
    """A vertex and its degree, then lines that hold one vertex each and its attributes."""
    top = grid.sample
    lone = any(len(row) > 1 and row[1].startswith("{") for row in top)
    edgeless = all(row[1:] == ["0"] for row in top) and NETWORKX_COMMENT.search(grid.above)
    return Guess("multiline-adjlist") if len(top[0]) == 2 and (lone or edgeless) else None


def _matrix(grid: Grid) -> Guess | None:
    """The adjacency list of a dense graph makes a triangle too."""
    square = square_matrix(grid)
    if square and square.doubt and adjacency_list(grid) == Guess("adjlist"):
        return None
    return square


def _bannerless_matrix(grid: Grid) -> Guess | None:
    """Matrix Market's size line: rows, columns and entries, which bound and count what follows."""
    size, body = grid.sample[0], grid.sample[1:]
    if len(size) != 3 or not body or not all(map(declared.COUNT.fullmatch, size)):
        return None
    rows, columns, entries = map(int, size)
    if not _are_within(body, 1, max(rows, columns)):
        return None
    narrower = len(body) > 2 and all(len(row) == 2 for row in body)
    fits = entries == len(grid) - 1
    if fits and rows == columns and isinstance(grid.source, Lines):
        return Guess("matrix-market")
    if narrower or (fits and entries > _MANY):
        return Guess("matrix-market", "its first line may give the size of a matrix")
    return None


def _counted(grid: Grid) -> Guess | None:
    """The numbers of vertices and edges, or one of them, above edges that they fit."""
    counts, skipped = declared.stated_counts(grid)
    body = grid.sample[skipped:]
    if not counts or not body or min(map(len, body)) < 2 or header_of(grid)[1] == 1:
        return None
    apart = all(len(row) > len(grid.sample[0]) for row in body)
    within = _are_within(body, 0, counts[0])
    if not (apart or within or not any(is_number(row[0]) for row in body)):
        return None
    if counts[1:] not in ([], [len(grid) - skipped]):
        if apart and within and len(body) > 2:
            return Guess("counted", "its first line may give sizes, but not of what follows")
        return None
    try:
        listing = declared.parse_counted(grid)
    except InputError:
        return None
    n, m, used = counts[0], len(listing.ends), len(np.unique(listing.ends))
    # A path or a cycle that is listed from its far end opens with n and n - 1 too.
    if apart or not within or m >= n or (m > _MANY**2 and str(m) not in body[0][:2]):
        return Guess("counted")
    pairs = [set(row[:2]) for row in grid.sample]
    if pairs[0] not in pairs[1:] and (m > 2 or used == n):
        return Guess("counted", f"{n} and {m} may be the numbers of vertices and edges")
    return None


def _are_within(rows: list[list[str]], low: int, high: int) -> bool:
    ends = (whole(cell) for row in rows for cell in [*row, ""][:2])
    return all(end is not None and low <= end <= high for end in ends)


def _sif(grid: Grid) -> Guess | None:
    """The second column holds a few words, and the third holds what the first does."""
    linked = [row for row in grid.sample if len(row) > 1]
    if not linked or min(map(len, linked)) < 3 or header_of(grid)[0]:
        return None
    firsts, middles = {row[0] for row in grid.sample}, {row[1] for row in linked}
    lasts = {cell for row in linked for cell in row[2:]}
    if (
        not all(word[:1].isalpha() for word in middles)
        or middles & firsts
        or any(c[:1] == "{" for c in lasts)
    ):
        return None
    if {word.lower() for word in middles} <= _RELATIONS and not lasts & middles:
        return Guess("sif")
    few = 2 * len(middles) <= len(linked)
    alike = any(map(is_number, firsts)) == any(map(is_number, lasts))
    if alike and few and (firsts & lasts or len(lasts) > max(len(middles), 2)):
        return Guess("sif", f"{brief(linked[0][1])} may name a relation between its neighbours")
    return None


def _reads(parse: Callable[[], object]) -> bool:
    try:
        parse()
    except InputError:
        return False
    return True


_RULES = (
    _tgf,
    _lgl,
    _metis,
    _multiline_list,
    _bannerless_matrix,
    _matrix,
    dressed_lists,
    _counted,
    adjacency_list,
    _sif,
)
