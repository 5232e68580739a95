"""Telling the title and header of an edge list from its edges."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from chordal.core.foreign import named_ends
from chordal.io.graphs.listing import counts_up
from chordal.io.graphs.rows.grid import Grid
from chordal.io.tables.delimited import trimmed
from chordal.io.tables.reading import FindHeader, header_where
from chordal.io.text.lines import Lines
from chordal.io.text.names import title_key
from chordal.io.text.numerals import is_count, is_number

_MOST_TITLES = 20
# These may be vertices too, so they count only if no edge uses them.
_PAIRS = re.findall(
    r"(\w+)-(\w+)",
    "u-v head-tail parent-child start-end left-right origin-destination sender-receiver "
    "node-neighbor node-neighbour node-parent id-parentid id-parent row-col row-column",
)
_ROW_KEYS = {"", "id", "index", "edge", "edgeid", "link", "linkid", "unnamed0"}
_TO = ("to", "target", "dst", "dest", "destination")
_TWIN = {"0": "1", "1": "2", "a": "b"}
_VALUE = re.compile(
    r"(edge)?(weight|capacity|cost|length|distance|score|value)|interaction|relation"
)
_RULE = re.compile(r"[-=+:]{2,}")


def header_of(grid: Grid) -> tuple[list[str], int]:
    """The titles of the columns, if any, and how many rows precede the edges."""
    rows, kind = grid.sample, None if _commented_header(grid, 0) else grid.kind
    header, skipped = header_finder(kind)(rows) or ([], 0)
    if grid.kind == "edgelist" and all(re.fullmatch(r"\D", v) for row in rows for v in row[:2]):
        header, skipped = [], 0  # among letters, u and v are vertices too
    numbered = rows and len(rows[0]) > 1 and counts_up(rows[0], 0)
    if not header and numbered and _lacks_first_title(grid, rows[0], 1):
        header, skipped = rows[0], 1
    if header and skipped < len(rows) and all(map(_RULE.fullmatch, filter(None, rows[skipped]))):
        skipped += 1
    if header and _lacks_first_title(grid, header, skipped):
        return ["", *header], skipped
    return header or _commented_header(grid, skipped), skipped


def header_finder(kind: str | None) -> FindHeader:
    """With ``csv-header`` the first full row is the header, whatever it says."""
    return header_where(lambda row: len(row) > 1) if kind == "csv-header" else _find_header


def _find_header(rows: list[list[str]]) -> tuple[list[str], int] | None:
    """The header among the first rows, if any, and how many rows precede the edges."""
    if rows and (named_ends(rows[0]) or _is_numbered_header(rows)):
        return rows[0], 1
    header, skipped = list[str](), 0
    for place, row in enumerate(rows[:_MOST_TITLES]):
        used = {cell for other in rows[place + 1 :] if other != row for cell in other if cell}
        # Below a row that may be an edge, only source and target make a header.
        if (place == skipped or (used and named_ends(row))) and _names_columns(row, used):
            return row, place + 1
        body = rows[max(place + 1, min(_MOST_TITLES, len(rows) // 2)) :]
        if place == skipped and body and _unlike_edges(row, body, used):
            fits = len(row) == max(map(len, body)) and not row[0].startswith("//")
            header, skipped = row if fits else [], place + 1
        elif len(row) > 1 and all(row[:2]) and used.intersection(row[:2]):
            break  # an edge, so no header can follow
    return (header, skipped) if rows and len(rows[-1]) > 1 else None


def end_columns(header: Sequence[str]) -> tuple[int, int]:
    """The two columns that hold the ends of each edge."""
    keys = list(map(title_key, header))
    if known := known_ends(header):
        return known
    free = [place for place, key in enumerate(keys) if not _VALUE.fullmatch(key)]
    if len(free) > 2 and keys[free[0]] in _ROW_KEYS:
        del free[0]
    return (free[0], free[1]) if len(free) > 1 else (0, 1)


def known_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The two columns whose titles say that they hold the ends."""
    keys = list(map(title_key, header))
    numbered = (key for key in keys if key[:-1].isalpha() and not _VALUE.fullmatch(key[:-1]))
    twins = [(key, key[:-1] + _TWIN[key[-1]]) for key in numbered if key[-1] in _TWIN]
    for key in keys:  # such as from_bus and to_bus
        if found := re.fullmatch(r"(from|source|src|origin)(.+)", key):
            twins += [(key, end + found[2]) for end in _TO]
    paired = ((keys.index(a), keys.index(b)) for a, b in _PAIRS + twins if a in keys and b in keys)
    return named_ends(header) or next(paired, None)


def other_columns(header: Sequence[str]) -> list[int]:
    """The columns whose titles say that they hold values or number the rows."""
    keys = enumerate(map(title_key, header))
    return [place for place, key in keys if _VALUE.fullmatch(key) or key in {"key", *_ROW_KEYS}]


def are_plain_edges(rows: Sequence[Sequence[str]], first: int = 0) -> bool:
    """Whether two neighbouring columns hold neither a loop nor a pair twice."""
    pairs = [frozenset(row[first : first + 2]) for row in rows]
    return all(len(pair) == 2 for pair in pairs) and len(set(pairs)) == len(pairs)


def _lacks_first_title(grid: Grid, header: list[str], skipped: int) -> bool:
    """R and pandas write no title above the names of the rows; pandas leaves a gap there."""
    body = grid.sample[skipped:]
    wider = (row for row in body if len(row) == len(header) + 1)
    index = [int(row[0]) for row in wider if is_count(row[0])]
    if not body or len(index) < len(body) or any(a >= b for a, b in pairwise(index)):
        return False
    indented = re.match(r"[ \t]+\S.*\n\d", grid.text[len(grid.above) :][:2000])
    quoted = re.search(r'^"\d+"[ \t,;]', grid.text[:2000], re.M)
    named = not any(is_number(cell) or cell[:1] == "{" for row in body for cell in row[1:3])
    shifted = are_plain_edges(body, 1) and not are_plain_edges(body)
    return bool(indented or quoted or named or shifted)


def _commented_header(grid: Grid, skipped: int) -> list[str]:
    widths = set(map(len, grid.sample[skipped:]))
    separator = None if isinstance(grid.source, Lines) else grid.source.separator
    for line in grid.above.strip().rsplit("\n", 3)[-3:]:
        parts = line.strip().lstrip("#% ").split(separator or ("\t" if "\t" in line else None))
        words = trimmed([word.strip() for word in parts])
        if named_ends(words) == (0, 1):
            return words
        if widths == {len(words)} and len(words) > 1:
            telling = grid.kind == "csv-header" or len(words) > 2 or known_ends(words)
            titled = separator is not None and telling and not any(map(is_number, words))
            if titled or named_ends(words) or ("\t" in line and known_ends(words)):
                return words
    return []


def _is_numbered_header(rows: list[list[str]]) -> bool:
    """pandas calls columns 0, 1, ... That shows beside an index, or above names."""
    top, body = rows[0], rows[1:]
    if not top[0]:
        return len(top) > 2 and counts_up(top[1:], 0)
    if len(top) < 2 or not body or not counts_up(top, 0):
        return False
    if all(len(row) == len(top) + 1 for row in body):
        return counts_up([row[0] for row in body], 0) and (len(body) > 1 or len(top) > 2)
    return not any(is_number(cell) for row in body for cell in row[:2])


def _names_columns(row: list[str], used: set[str]) -> bool:
    columns = known_ends(row)
    if columns is None or any(row[column] in used for column in columns):
        return False
    keys = tuple(title_key(row[column]) for column in columns)
    if not used and not named_ends(row) and (len(keys[0]) < 3 or any(map(is_number, row))):
        return False  # a lone edge such as u v
    # Such as node1 and node2, unless the vertices are named that way too.
    twinned = not named_ends(row) and keys not in _PAIRS
    return not (twinned and any(title_key(cell).startswith(keys[0][:-1]) for cell in used))


def _unlike_edges(row: list[str], body: list[list[str]], used: set[str]) -> bool:
    if all(map(is_number, row)) or row[0].startswith("//"):
        return row[0].startswith("//")
    numeric = [all(r[c:] and is_number(r[c]) for r in body) for c in range(len(row))]
    worded = [c for c, below in enumerate(numeric) if below and not is_number(row[c])]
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
