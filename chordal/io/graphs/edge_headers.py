"""Telling the title and header of an edge list from its edges."""

from __future__ import annotations

import re
from collections.abc import Sequence

from chordal.io.text.names import title_key
from chordal.io.text.numerals import is_number

_MOST_TITLES = 20
_SOURCE = re.compile(r"(source|src|from)(node|vertex)?(id|name)?")
_TARGET = re.compile(r"(target|tgt|dst|dest|destination|to)(node|vertex)?(id|name)?")
# These may be vertices too, so they count only if no edge uses them.
_PAIRS = [
    ("u", "v"),
    ("head", "tail"),
    ("parent", "child"),
    ("start", "end"),
    ("left", "right"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("node", "neighbor"),
    ("node", "neighbour"),
]
_ROW_KEYS = {"", "id", "index", "edge", "edgeid", "link", "linkid"}


def find_edge_header(rows: list[list[str]]) -> tuple[list[str], int] | None:
    """The header among the first rows, if any, and how many rows precede the edges."""
    top = rows[:_MOST_TITLES]
    used_later = [
        {cell for other in rows[place + 1 :] if other != row for cell in other if cell}
        for place, row in enumerate(top)
    ]
    for place, (row, used) in enumerate(zip(top, used_later, strict=True)):
        if named_ends(row) and (place == 0 or (used and _names_columns(row, used))):
            return row, place + 1
        if len(row) > 1 and all(row[:2]) and used.intersection(row[:2]):
            break  # an edge, so no header can follow
    header: list[str] = []
    skipped = 0
    for place, (row, used) in enumerate(zip(top, used_later, strict=True)):
        if _names_columns(row, used):
            return row, place + 1
        body = rows[max(place + 1, min(_MOST_TITLES, len(rows) // 2)) :]
        if not body or not _unlike_edges(row, body, used):
            break
        header, skipped = row if len(row) == max(map(len, body)) else [], place + 1
    return (header, skipped) if rows and len(rows[-1]) > 1 else None


def end_columns(header: Sequence[str]) -> tuple[int, int]:
    """The two columns that hold the ends of each edge."""
    keys = list(map(title_key, header))
    paired = ((keys.index(a), keys.index(b)) for a, b in _PAIRS if a in keys and b in keys)
    first = 1 if len(keys) > 2 and keys[0] in _ROW_KEYS else 0
    return named_ends(header) or next(paired, (first, first + 1))


def named_ends(row: Sequence[str]) -> tuple[int, int] | None:
    """The columns called source and target, or the like."""
    keys = list(map(title_key, row))
    sources = [place for place, key in enumerate(keys) if _SOURCE.fullmatch(key)]
    targets = [place for place, key in enumerate(keys) if _TARGET.fullmatch(key)]
    return (sources[0], targets[0]) if sources and targets else None


def _names_columns(row: list[str], used: set[str]) -> bool:
    if len(row) < 2:
        return False
    first, second = (row[column] for column in end_columns(row))
    if first in used or second in used:
        return False
    keys = title_key(first), title_key(second)
    if named_ends(row) or keys in _PAIRS:
        return True
    # Such as node1 and node2, unless the vertices are named that way too.
    stem = keys[0][:-1]
    twins = stem.isalpha() and keys in ((stem + "1", stem + "2"), (stem + "a", stem + "b"))
    return twins and not any(title_key(cell).startswith(stem) for cell in used)


def _unlike_edges(row: list[str], body: list[list[str]], used: set[str]) -> bool:
    if all(map(is_number, row)):
        return False
    worded = [
        column
        for column, cell in enumerate(row)
        if not is_number(cell) and all(len(r) > column and is_number(r[column]) for r in body)
    ]
    if len(row) > 2 and worded and not any(map(is_number, row)) and all(row[1:]):
        return True
    if used.intersection(row[:2]):
        return False
    widths = set(map(len, body))
    if len(row) == 1 or (len(row) > max(widths) and not is_number(row[-1]) and row[-1][0] != "{"):
        return True
    if worded[:1] == [0] and all(is_number(other[1]) for other in body if len(other) > 1):
        return True  # a title such as "Report 2024" above numbered vertices
    return bool(worded) and (len(row) not in widths or not any(map(is_number, row)))
