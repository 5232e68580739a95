"""Formats that list each vertex's neighbours: adjacency lists, SIF and LGL."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from chordal.core.errors import brief
from chordal.io.graphs.listing import Listing
from chordal.io.graphs.rows.edge_lists import link_attributes
from chordal.io.graphs.rows.grid import Grid
from chordal.io.graphs.rows.numbering import numbered, whole
from chordal.io.text.decoding import line_error
from chordal.io.text.numerals import is_number

# Such as "a: b, c", "a -> b c" and "a: [b, c]".
HEADED_LINE = re.compile(r"[ \t]*+([^\s:,;]++)[ \t]*+(?::(?=\s|$)|->)([^:>]*)")


def neighbour_rows(grid: Grid) -> tuple[list[list[str]], Sequence[int]]:
    """Each vertex followed by its neighbours, and the line of each such row."""
    if grid.sample and HEADED_LINE.match(grid.text, len(grid.above)):
        found = [
            (number, HEADED_LINE.fullmatch(line))
            for number, line in enumerate(grid.text.split("\n"), 1)
            if line.strip() and not line.lstrip().startswith(("#", "%"))
        ]
        lists = [[m[1], *re.findall(r"[^\s,;\[\]{}'\"]+", m[2])] for _, m in found if m]
        if len(lists) == len(found):
            return lists, [number for number, _ in found]
    return grid.cells, list(grid.lines)


def parse_adjacency_list(grid: Grid) -> Listing:
    """A vertex and then its neighbours, on each line."""
    lists, lines = neighbour_rows(grid)
    titled = bool(lists) and lists[0][0].lower() in ("node", "vertex", "id", "source", "name")
    if titled and not {cell for row in lists[1:] for cell in row}.intersection(lists[0]):
        lists, lines = lists[1:], lines[1:]
    for line, row in zip(lines, lists, strict=True):
        if row[-1].startswith("{"):
            raise line_error(grid.name, line, f"{brief(row[-1])} is not a vertex")
    return _listing(grid.name, lists, lines)


def parse_multiline_list(grid: Grid) -> Listing:
    """networkx's other adjacency list: a vertex and its degree, then a line for each neighbour."""
    cells = grid.cells
    heads, links, place = [], [], 0
    while place < len(cells):
        degree = whole(cells[place][1]) if len(cells[place]) == 2 else None
        if degree is None or degree < 0:
            raise grid.error(
                place, "expected a vertex and its degree, in a multiline adjacency list"
            )
        if place + degree >= len(cells):
            raise grid.error(len(cells) - 1, "the multiline adjacency list is cut off")
        heads.append([cells[place][0]])
        for below in range(place + 1, place + 1 + degree):
            if len(cells[below]) > 2:
                raise grid.error(below, "expected one neighbour, in a multiline adjacency list")
            links.append((below, [cells[place][0], *cells[below]]))
        place += 1 + degree
    lists = [row[:2] for _, row in links] + heads
    lines = [grid.lines[below] for below, _ in links]
    listing = _listing(grid.name, lists, lines)
    return replace(listing, link_attributes=lambda: link_attributes(links, (), grid.error))


def parse_sif(text: str, name: str) -> Listing:
    """Cytoscape's SIF: a vertex, a kind of link and its targets. Tabs, if any, part the fields."""
    lists, lines = [], []
    separator = "\t" if "\t" in text else None if " " in text else ","
    for line, row in enumerate(text.split("\n"), 1):
        fields = list(filter(None, map(str.strip, row.split(separator))))
        if not fields or row.startswith("# "):
            continue
        if len(fields) == 2:
            raise line_error(name, line, "a SIF line needs a vertex, a relation and a target")
        lists.append(fields[:1] + fields[2:])
        lines.append(line)
    return _listing(name, lists, lines)


def parse_lgl(text: str, name: str) -> Listing:
    """LGL: a line ``# vertex``, then a line for each neighbour, perhaps with a weight."""
    heads, links = [], []
    for line, row in enumerate(text.split("\n"), 1):
        fields = row.split()
        if len(fields) == 2 and fields[0] == "#":
            heads.append(fields[1:])
        elif fields and heads and len(fields) < 3 and all(map(is_number, fields[1:])):
            links.append((line, heads[-1] + fields))
        elif fields:
            raise line_error(name, line, f"{brief(row)} is not a line of LGL")
    listing = _listing(name, [row[:2] for _, row in links] + heads, [line for line, _ in links])
    fault = partial(line_error, name)
    return replace(listing, link_attributes=lambda: link_attributes(links, (), fault))


def _listing(name: str, lists: list[list[str]], lines: Sequence[int]) -> Listing:
    """Rows beyond ``lines`` name only a vertex."""
    labels, places = numbered([cell for row in lists for cell in row], name)
    lengths = np.array(list(map(len, lists)), np.int64)
    starts = np.cumsum(lengths) - lengths
    ends = np.column_stack((np.repeat(places[starts], lengths - 1), np.delete(places, starts)))
    return Listing(labels, ends, link_lines=lambda: np.repeat(lines, lengths[: len(lines)] - 1))
