"""Formats that list vertices and their neighbours: adjacency lists, SIF, LGL and TGF."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from chordal.core.errors import brief
from chordal.io.graphs.listing import Listing, declared_listing, numbered, typed_labels, whole
from chordal.io.graphs.rows.edge_headers import header_of
from chordal.io.graphs.rows.edge_lists import link_attributes
from chordal.io.graphs.rows.grid import Grid
from chordal.io.tables.account import Account, Doubt
from chordal.io.tables.delimited import Row
from chordal.io.text.decoding import line_error
from chordal.io.text.lines import Lines
from chordal.io.text.numerals import is_number

# Such as "a: b, c", "a -> b c" and "a: [b, c]".
HEADED_LINE = re.compile(r"(?m)^[ \t]*+([^\s:,;#%]++)[ \t]*+(?::(?=\s|$)|->)([^:>#\n]*)(?:#.*)?$")
# networkx puts the command and the time above both of its adjacency lists.
NETWORKX_COMMENT = re.compile(r"^#.*\n+# GMT \w{3} \w{3} ", re.M)
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}


def is_headed(grid: Grid) -> bool:
    """Whether a colon or an arrow follows the vertex that opens most lines."""
    lines = grid.text[len(grid.above) : len(grid.above) + 2**16].split("\n")[:40]
    return 2 * sum(bool(HEADED_LINE.match(line)) for line in lines) > sum(map(bool, lines))


def is_multiline(grid: Grid) -> bool:
    """Whether lines hold a lone vertex and its attributes, or networkx wrote only degrees of 0."""
    edgeless = NETWORKX_COMMENT.search(grid.above) and all(row[1:] == ["0"] for row in grid.sample)
    return bool(edgeless) or any(row[1][:1] == "{" for row in grid.sample if len(row) == 2)


def may_list(grid: Grid) -> bool:
    """Whether the first rows open with different vertices, and are more than pairs."""
    lone = isinstance(grid.source, Lines) and grid.source.width.min() < 2
    distinct = len({row[0] for row in grid.sample}) == len(grid.sample)
    shaped = distinct and (lone or set(map(len, grid.sample)) != {2}) and not header_of(grid)[0]
    return shaped or is_headed(grid) or bool(NETWORKX_COMMENT.search(grid.above))


def may_relate(grid: Grid) -> bool:
    """Whether the second fields are a few words, with something after them."""
    seconds = {row[1] if row[2:] else "0" for row in grid.sample if row[1:]}
    return len(seconds) < 20 and not any(map(is_number, seconds)) and not header_of(grid)[0]


def parse_adjacency_list(grid: Grid) -> Listing:
    """A vertex and then its neighbours, on each line."""
    headed, ignored = is_headed(grid), []
    rows = [] if headed else _filled(grid)
    for line, text in enumerate(grid.text.split("\n"), 1) if headed else ():
        if found := HEADED_LINE.match(text):
            rows.append((line, [found[1], *re.findall(r"[^\s,;\[\]{}'\"]+", found[2])]))
        elif text.strip() and not text.lstrip().startswith(("#", "%")):
            ignored.append((line, text.strip()))
    if ignored and ignored[0][1] == str(len(rows)):
        del ignored[0]
    titled = bool(rows) and rows[0][1][0].lower() in ("node", "vertex", "id", "source", "name")
    if titled and not {cell for _, row in rows[1:] for cell in row}.intersection(rows[0][1]):
        del rows[0]
    around: dict[str, set[str]] = {}
    failed, widths = list[Doubt](), {len(row) for _, row in rows}
    paired = headed and max(widths) < 3  # an edge on each line
    for line, (head, *others) in rows:
        if others and others[-1].startswith("{"):
            raise line_error(grid.name, line, f"{brief(others[-1])} is not a vertex")
        if not failed and not paired and (head in around or len(set(others)) < len(others)):
            cause = f"{brief(head)} has a second list, so the file may hold several graphs"
            cause = cause if head in around else "a neighbour is repeated, or is a count or weight"
            failed.append(Doubt(line, cause, head in around))
        around.setdefault(head, set()).update(others)
    seconds = {row[1] for _, row in rows if row[1:]}
    stray = [(line, v) for line, row in rows for v in row[1:] if v not in around]
    # Between separators or after a colon, a word is no weight and no part of another name.
    parted = headed or (grid.separator != " " and seconds.issuperset(v for _, v in stray))
    worded = parted and not any(is_number(v) for _, row in rows for v in row[2:])
    if stray and not (worded or paired or (grid.stated and grid.kind == "adjlist")):
        failed.append(Doubt(stray[0][0], f"{brief(stray[0][1])} is a vertex without a list"))
    mutual = all(u != v and u in around.get(v, ()) for u in around for v in around[u])
    uneven, widest = len(widths) > 1, max(widths, default=0)
    cut = min(map(len, grid.sample[:-1]), default=2) > 1 and not grid.text.endswith("\n")
    closed = not stray and ((1 in widths and not cut) or (uneven and widest > 3))
    regular = closed or (mutual and widest > 2) or (worded and uneven and widest > 2)
    sure = headed or NETWORKX_COMMENT.search(grid.above) or (regular and seconds and not failed)
    account = grid.account(0, ignored=ignored, failed=failed, support=2 * bool(sure))
    return _listing(rows, account)


def parse_multiline_list(grid: Grid) -> Listing:
    """networkx's other adjacency list: a vertex and its degree, then a line for each neighbour."""
    rows, heads, links = iter(_filled(grid)), [], list[Row]()
    for line, (head, *count) in rows:
        degree = whole(count[0]) if len(count) == 1 else None
        below = list(islice(rows, max(degree or 0, 0)))
        if len(below) != degree or any(len(cells) > 2 for _, cells in below):
            cause = "expected a vertex and the number of neighbours below it, one on each line"
            raise line_error(grid.name, line, cause, grid.line_word)
        heads.append(head)
        links += [(own, [head, *cells]) for own, cells in below]
    return _valued(links, heads, grid.account(0, support=2), grid.name)


def parse_lgl(grid: Grid) -> Listing:
    """LGL: a line ``# vertex``, then a line for each neighbour, perhaps with a weight."""
    heads, links = [], []
    for line, row in enumerate(grid.text.split("\n"), 1):
        fields = row.split()
        if len(fields) == 2 and fields[0] == "#":
            heads.append(fields[1])
        elif fields and heads and len(fields) < 3 and all(map(is_number, fields[1:])):
            links.append((line, [heads[-1], *fields]))
        elif fields:
            raise line_error(grid.name, line, f"{brief(row)} is not a line of LGL")
    sure = links and all(len(row) == 2 for _, row in links)
    return _valued(links, heads, Account(bare=True, support=2 * bool(sure)), grid.name)


def parse_sif(grid: Grid) -> Listing:
    """Cytoscape's SIF: a vertex, a kind of link and its targets. Tabs, if any, part the fields."""
    rows, relations, text = [], set(), grid.text
    separator = "\t" if "\t" in text else None if " " in text else ","
    for line, row in enumerate(text.split("\n"), 1):
        fields = list(filter(None, map(str.strip, row.split(separator))))
        if len(fields) == 2 and not row.startswith("# "):
            raise line_error(grid.name, line, "a SIF line needs a vertex, a relation and a target")
        if fields and not row.startswith("# "):
            rows.append((line, fields[:1] + fields[2:]))
            relations.update(fields[1:2])
    apart = relations.isdisjoint(cell for _, row in rows for cell in row)
    known = bool(relations) and {word.lower() for word in relations} <= _RELATIONS
    few = known or (2 * len(relations) <= len(rows) and all(len(row) < 3 for _, row in rows))
    failed = [] if grid.kind == "sif" or (apart and few) else [Doubt(0, "no relations show")]
    return _listing(rows, Account(failed=failed, bare=True, support=2 * (known and apart)))


def parse_tgf(grid: Grid) -> Listing:
    """The Trivial Graph Format, under its ids: ids with labels, a line ``#``, then edges."""
    vertices, links, divided = {}, {}, False
    for line, row in enumerate(grid.text.split("\n"), 1):
        fields = row.split(None, 1 + divided)
        values = {"label": fields[-1].strip()} if len(fields) > 1 + divided else {}
        if fields == ["#"] and not divided:
            divided = True
        elif fields and not divided:
            vertices[line] = fields[0], values
        elif len(fields) == 1:
            raise line_error(grid.name, line, f"{brief(row)} is cut off or not an edge of TGF")
        elif fields:
            links[line] = fields[0], fields[1], values
    named = {key: values.get("label", key) for key, values in vertices.values()}
    sure = links and not any(text != v and text.split()[0] in named for v, text in named.items())
    nodes, edges, labels = [*vertices.values()], [*links.values()], typed_labels(list(named))
    lines = (lambda: list(vertices)), (lambda: list(links))
    listing = declared_listing(grid.name, nodes, edges, False, labels, *lines)
    listing.account.support = 2 * bool(sure)
    return listing


def _filled(grid: Grid) -> list[Row]:
    return [(line, [cell for cell in cells if cell]) for line, cells in grid.rows()]


def _valued(links: list[Row], heads: list[str], account: Account, name: str) -> Listing:
    listing = _listing([(line, row[:2]) for line, row in links], account, heads)
    listing.link_attributes = lambda: link_attributes(links, (), name)
    return listing


def _listing(rows: list[Row], account: Account, lone: Sequence[str] = ()) -> Listing:
    labels, places = numbered([*(cell for _, row in rows for cell in row), *lone])
    lengths = np.array([len(row) for _, row in rows], np.int64)
    starts, places = np.cumsum(lengths) - lengths, places[: lengths.sum(), 0]
    ends = np.column_stack((np.repeat(places[starts], lengths - 1), np.delete(places, starts)))
    lines = np.repeat(np.array([line for line, _ in rows], np.int64), lengths - 1)
    return Listing(labels, ends, link_lines=lambda: lines, account=account)
