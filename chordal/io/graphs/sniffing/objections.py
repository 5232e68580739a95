"""Signs that rows which can be read as edges are something else.

Each check looks at the first rows, and gives its reason or None.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import combinations
from operator import ne

from chordal.core.errors import brief, brief_list
from chordal.io.graphs.rows.edge_headers import (
    are_plain_edges,
    is_rising,
    names_values,
)
from chordal.io.graphs.rows.matrices import is_entry
from chordal.io.graphs.rows.numbering import counts_up, whole
from chordal.io.graphs.sniffing.edge_rows import EdgeRows
from chordal.io.text.lines import Lines
from chordal.io.text.names import title_key
from chordal.io.text.numerals import is_number

_NAME_THEM = "add a header that calls two columns source and target"
_ZERO = re.compile(r"(?i)-?0*+[.,]?0*+(e[+-]?\d+)?|false|nan?")
_DEBRIS = re.compile(
    r"""[^\w\s]*[-=<>|]+[^\w\s]* | .*\w\ ?(--|<?->|\\\[\w+\])\ ?\w.*  # a rule, an arrow or an edge
    | .*[,;] | ['"][^'"]* | [-\d.]+(\ [-\d.]+)+  # a part of a list, or several numbers""",
    re.X,
)
_MOMENT = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[APap][Mm])?|\d{1,4}[-/.]\d\d?[-/.]\d{2,4}([ T]\d.*)?")


def objections(edges: EdgeRows) -> Iterator[str]:
    """Why the rows should not be taken for edges."""
    return filter(None, (check(edges) for check in _OBJECTIONS if edges.rows))


def _debris(edges: EdgeRows) -> str | None:
    """Pieces of another syntax among the names."""
    if set(edges.column(1)) <= {"-", "--", "->", "<->", "---", "-->"} and edges.width > 2:
        return "write the two ends of an edge with no dash between them, or give --format sif"
    odd = [
        name
        for name in edges.ends
        if _DEBRIS.fullmatch(name[:100])
        or any(name.count(a) != name.count(b) for a, b in ("()", "[]"))
    ]
    tags = set(edges.column(0))
    if "//" in tags:
        return "a line starts with //; only # and % open a comment"
    if tags in ({"v", "e"}, {"n", "e"}, {"node", "edge"}) and all(map(is_number, edges.column(1))):
        return "its first column seems to say which lines are vertices and which are edges"
    if 4 * len(odd) >= len(edges.ends):
        return f"{brief(odd[0])} is not one whole name; put a comma or a tab between the two ends"
    return None


def _table_of_vertices(edges: EdgeRows) -> str | None:
    if edges.titled:
        return None
    keys = [title_key(title) for title in edges.grid.sample[max(edges.skipped - 1, 0)]]
    described = re.fullmatch(r"(id|node|vertex|nodeid|vertexid) (label|name)", " ".join(keys[:2]))
    if described or "sharedname" in keys:
        return f"its columns describe vertices or edges without naming two ends; {_NAME_THEM}"
    titles = [edges.header[place] for place in edges.columns if place < len(edges.header)]
    if names_values(titles):
        return f"its columns {brief_list(titles, ' and ')} are not both vertices; {_NAME_THEM}"
    apart = len(edges.listing.labels) == edges.listing.ends.size
    if len(edges.header) > 2 and not names_values(edges.header) and len(edges.rows) > 3 and apart:
        return f"no name occurs twice in the two columns that would be ends; {_NAME_THEM}"
    return None


def _ends_elsewhere(edges: EdgeRows) -> str | None:
    """Two columns share their numbers, and a supposed column of ends holds nothing like them."""
    if edges.titled or set(edges.column(edges.columns[0])) & set(edges.column(edges.columns[1])):
        return None
    columns = [list(map(whole, edges.column(place))) for place in range(min(edges.width, 5))]
    for left, right in combinations(range(len(columns)), 2):
        ones, others = set(columns[left]), set(columns[right])
        numbers = [number for number in ones | others if number is not None]
        few = 2 * len(ones & others) < max(len(ones), len(others), 6)
        if few or None in ones | others or (left, right) == edges.columns:
            continue
        rest = [n for place in {0, 1} - {left, right} for n in columns[place] if n is not None]
        if min(rest, default=math.inf) > max(numbers) and all(
            map(ne, columns[left], columns[right])
        ):
            return f"the ends seem to be in columns {left + 1} and {right + 1}; {_NAME_THEM}"
    return None


def _measurements(edges: EdgeRows) -> str | None:
    if all(map(_MOMENT.fullmatch, edges.ends)):
        return "its ends are times; for a timetable use chordal schedule"
    if edges.titled or not all(map(is_number, edges.ends)):
        return None
    fractions = [cell for cell in edges.ends if whole(cell) is None and re.search("[.,]", cell)]
    scattered = len(set(edges.ends)) == len(edges.ends) > 6
    if fractions and (scattered or any(re.match(r"-|0[.,]|.*[eE]", cell) for cell in fractions)):
        return f"{brief(fractions[0])} looks like a measurement, not a vertex"
    return None


def _oblong_matrix(edges: EdgeRows) -> str | None:
    """Many zeros, or more columns than any list of edges has."""
    rows, width = edges.rows, edges.width
    if edges.titled or not all(is_entry(cell) for row in rows for cell in row[1:]):
        return None
    if width < 3 and (len(rows) < 3 or set(edges.listing.labels[:3]) - {0, 1}):
        return None
    named = len(set(edges.column(0))) == len(rows) > 1 and not all(map(is_entry, edges.column(0)))
    columns = [edges.column(place) for place in range(int(named), width)]
    zeros = [sum(bool(_ZERO.fullmatch(cell)) for cell in column) for column in columns]
    sparse = 4 * sum(zeros) >= len(rows) * len(columns) and sum(map(bool, zeros)) > 1
    binary = len({cell for column in columns for cell in column if not _ZERO.fullmatch(cell)}) < 2
    sources, targets = map(edges.column, edges.columns)
    loops = any(u == v for u, v in zip(sources, targets, strict=True))
    plain = are_plain_edges(list(zip(sources, targets, strict=True)))
    if (sparse and (loops or named or (width > 4 and not plain))) or (
        binary
        and (width > 3 or len(rows) > 2 or edges.header)
        and (named or loops or (width > 2 and not plain) or len(rows) == 1)
    ):
        return "it looks like a matrix that is not square: of incidences, of two sides, or cut off"
    # Two lines of four numbers are two edges with two values each, unless those values chain on.
    chained = len(rows) == 2 and width == 4 and set(edges.column(2)) & set(edges.column(3))
    if (
        not edges.header
        and len(rows) < 3
        and (width > 4 or (chained and all(map(ne, *rows))))
        and not named
    ):
        return "its edges may run along the lines; write one edge a line"
    return None


def _more_vertices(edges: EdgeRows) -> str | None:
    """A further column, or a part of a cell, that names vertices too."""
    names = set(edges.ends)
    sources = set(edges.column(edges.columns[0]))
    for cell in edges.column(edges.columns[1]):
        parts = re.findall(r"[^\s,;|\[\]{}'\"]+", cell)
        if len(parts) > 1 and cell not in sources and set(parts) <= names:
            return f"{brief(cell)} lists several vertices; write one edge a line"
    if edges.titled:
        heads = edges.header[0].lower() in ("node", "vertex") and 0 in edges.others
        return "its rows list neighbours; give --format adjlist" if heads else None
    for place in edges.others:
        words = [cell for cell in edges.column(place) if cell and not is_number(cell)]
        if words and 3 * sum(word in names for word in words) >= len(words):
            advice = f"for an adjacency list give --format adjlist, or else {_NAME_THEM}"
            return f"column {place + 1} names vertices too; {advice}"
    return None


def _names_with_blanks(edges: EdgeRows) -> str | None:
    """The first two fields always come together, or more than two precede networkx's attributes."""
    if edges.header or not isinstance(edges.grid.source, Lines) or edges.width < 3:
        return None
    pairs = set(zip(edges.column(0), edges.column(1), strict=True))
    worded = all(re.match(r"[^\W\d]", cell) for cell in edges.column(0) + edges.column(2))
    together = len(set(edges.ends)) == 2 * len(pairs) and (
        edges.width > 3 or len(edges.rows) > len(pairs)
    )
    if (worded and together) or any(row[-1][0] == "{" for row in edges.rows if len(row) > 3):
        return "its names seem to hold blanks; put a comma or a tab between the two ends"
    return None


def _numbered_rows(edges: EdgeRows) -> str | None:
    """A first column that numbers or tags the edges, which are in the next two."""
    if edges.width < 3 or edges.columns != (0, 1):
        return None
    firsts, seconds, thirds = map(edges.column, range(3))
    explained = edges.titled or names_values(edges.header[2:3]) or not set(seconds) & set(thirds)
    if len(edges.header) >= edges.width and explained:
        return None
    if not are_plain_edges(edges.rows, 1) or "" in thirds:
        return None
    reason = f"column 1 may only number the rows; if so, remove it or {_NAME_THEM}"
    if not any(map(is_number, seconds + thirds)):
        return reason if is_rising(firsts) and "{" not in thirds[0] else None
    if any(whole(cell) is None for cell in seconds + thirds):
        return None
    if all(re.fullmatch(r"(?i)e(dge)?\d*", cell) for cell in firsts):
        return reason
    if not counts_up(firsts, 0, 1):
        return None
    if any(a == b for a, b in zip(firsts, seconds, strict=True)) or edges.header:
        return reason if firsts[0] == "0" or len(firsts) > 3 or edges.header else None
    # In a path, a cycle or a list of parents, the first column counts up too.
    along = 2 * sum(a == b for a, b in zip(firsts[1:], seconds, strict=False)) >= len(firsts) - 1
    shared = len(set(seconds + thirds)) < 2 * len(firsts) - 1
    return reason if firsts[0] == "0" and len(firsts) > 3 and shared and not along else None


def _every_pair(edges: EdgeRows) -> str | None:
    """A matrix in long form lists the pairs that are no edges too."""
    n, m = len(edges.listing.labels), len(edges.listing.ends)
    complete = m in (n * n, n * (n - 1)) or (n > 3 and m in (n * (n - 1) // 2, n * (n + 1) // 2))
    if n < 2 + (m != n * n) or not complete or not edges.others or edges.others[-1] < 2:
        return None
    place = edges.others[-1]
    if edges.header[place:] == ["key"]:  # as networkx numbers parallel edges
        return None
    pairs = zip(*map(edges.column, (*edges.columns, place)), strict=True)
    if any(u != v and _ZERO.fullmatch(value) for u, v, value in pairs):
        reason = "it lists every pair, some with the value 0; remove those that are no edges"
        return reason if edges.listing.graph().number_of_edges() == n * (n - 1) // 2 else None
    return None


_OBJECTIONS = (
    _debris,
    _table_of_vertices,
    _oblong_matrix,
    _measurements,
    _more_vertices,
    _names_with_blanks,
    _numbered_rows,
    _ends_elsewhere,
    _every_pair,
)
