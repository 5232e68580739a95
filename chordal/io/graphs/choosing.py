"""Choosing the reader: by ``--format``, else a mark, else the extension, else the shape."""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

from chordal.core.errors import InputError
from chordal.io.graphs.formats import FORMATS, marked_format
from chordal.io.graphs.listing import Listing
from chordal.io.graphs.rows import neighbours
from chordal.io.graphs.rows.edge_headers import header_finder
from chordal.io.graphs.rows.grid import Grid, split_text
from chordal.io.graphs.rows.matrices import is_sparse_table
from chordal.io.tables.account import Doubt, report
from chordal.io.tables.delimited import SEPARATORS, chosen_separator, split_lines

_OPEN = (None, "csv", "csv-header", "edgelist")
# The readings that shape may choose, each with a glance that spares trying it on most files.
_PLAIN: dict[str, Callable[[Grid], object]] = {
    "tgf": lambda grid: "#" in grid.text and re.search(r"\n#[ \t]*(\n|$)", grid.text),
    "lgl": lambda grid: re.fullmatch(r"(\s*# \S+)+\s*", grid.above),
    "metis": lambda grid: grid.separator == " ",
    "multiline-adjlist": neighbours.is_multiline,
    "matrix-market": lambda grid: re.fullmatch(r"(\d+) \1 [1-9]\d*", " ".join(grid.sample[0])),
    "matrix": lambda grid: True,
    "counted": lambda grid: True,
    "adjlist": neighbours.may_list,
    "sif": neighbours.may_relate,
}


def text_listing(text: str, name: str, kind: str | None, stated: bool, mark: str | None) -> Listing:
    """The graph in a text. ``kind`` comes from ``--format`` if ``stated``, else the extension."""
    marked, mark = None if stated else marked_format(text, name, kind), chosen_separator(mark)
    kind = marked or kind
    if kind and (parse := FORMATS[kind].parse_text):
        try:
            listing = parse(text, name)
        except InputError as error:
            advice = ""
            with suppress(InputError):
                advice = "" if marked else _advice(_grid(text, name, kind, stated, mark))
            raise InputError(f"{error}{advice}") from None
        listing.read_as = listing.read_as or FORMATS[kind].title
        report(listing.doubts, name)
        return listing
    grid = _grid(text, name, kind, stated, mark)
    if mark or kind not in _OPEN or not grid.sample:
        return grid_listing(grid)
    mark, doubts = _better_separator(grid)
    return grid_listing(_grid(text, name, kind, stated, mark) if mark else grid, *doubts)


def grid_listing(grid: Grid, *doubts: Doubt) -> Listing:
    """The edge list wins, unless nothing has decided and another reading bears itself out."""
    kind = "edgelist" if grid.kind in _OPEN else str(grid.kind)
    if not grid.stated and kind == "adjlist" and neighbours.is_multiline(grid):
        kind = "multiline-adjlist"  # networkx gives both one extension
    elif not grid.stated and kind == "edgelist" and neighbours.is_headed(grid):
        kind = "adjlist"
    elif kind == "edgelist" and not (grid.kind == kind and (grid.stated or _sound(grid, True))):
        lone = grid.sample[1:] and re.fullmatch("[0-9]+", " ".join(grid.sample[0]))
        likely = "matrix" if is_sparse_table(grid) else "counted" if lone else kind
        needed = 1 + (grid.kind == kind)  # against the extension, only what is beyond coincidence
        kind = next((k for k, one in _readings(grid) if one.account.support >= needed), likely)
    try:
        listing = _read(grid, kind)
    except InputError as error:
        raise InputError(f"{error}{_advice(grid)}") from None
    found, settled = [*listing.doubts, *doubts], grid.stated and grid.kind == kind
    if kind == "counted" and listing.account.support == 1 and not settled:
        cause = "the row is skipped as sizes; --format edgelist reads it as an edge"
        found.append(Doubt(grid.top[0][0], cause))
    for other, rival in _readings(grid) if kind == "edgelist" else ():
        if rival.account.support >= 2 * settled and rival.is_clean and rival.differs(listing):
            cause = f"it is read as an edge list; --format {other} reads it as {rival.read_as}"
            found.append(Doubt(0, cause))
            break
    found = [doubt._replace(grave=doubt.grave and not settled) for doubt in found]
    report(found, grid.name, grid.line_word)
    grid.readings.clear()  # they refer back to the grid, which would keep the text in memory
    return listing


def _grid(text: str, name: str, kind: str | None, stated: bool, mark: str | None) -> Grid:
    rows = split_text(text, name, header_finder(kind), mark, kind in ("csv", "csv-header"))
    return Grid(rows, text, kind, stated)


def _better_separator(first: Grid) -> tuple[str | None, list[Doubt]]:
    """A separator that reads the first rows better, if any, and the doubt that two leave."""
    head = "".join(islice(split_lines(first.text), first.top[-1][0]))
    split = partial(_grid, head, first.name, first.kind, first.stated)
    usual, found = split(None), dict[str | None, Listing]()
    for mark in SEPARATORS.keys() - {first.separator}:
        if usual.text.count(mark, len(usual.above)) >= len(usual.top):
            with suppress(InputError):
                if (edges := _sound(split(mark))) and not edges.account.uneven:
                    found[mark] = edges
    supported = (one.account.support for _, one in _readings(usual))
    if not found or neighbours.is_headed(usual) or any(supported):
        return None, []
    if edges := _sound(usual):
        found[None] = edges

    def faults(mark: str | None) -> tuple[bool, int, str]:
        sources, targets = found[mark].ends.T.tolist()
        return set(sources).isdisjoint(targets), len(found[mark].doubts), mark or ""

    # A table's own extension speaks for its separator.
    best = None if edges and first.kind == "csv" and not edges.doubts else min(found, key=faults)
    rivals = [mark for mark in sorted(found, key=faults) if found[mark].differs(found[best])]
    if not rivals or not (found[best].doubts or (faults(best)[0] and first.kind != "csv")):
        return best, []
    used, other = (SEPARATORS.get(mark or first.separator or "") for mark in (best, rivals[0]))
    return best, [Doubt(0, f"it is read as with --separator {used}; {other} gives another graph")]


def _readings(grid: Grid) -> Iterator[tuple[str, Listing]]:
    """Each plain reading that takes the rows."""
    for kind, glance in _PLAIN.items() if grid.sample else ():
        if (grid.kind != "csv-header" or kind == "matrix") and glance(grid):
            with suppress(InputError):
                yield kind, _read(grid, kind)


def _advice(grid: Grid) -> str:
    """Another format or separator is offered only if it reads the file without a doubt."""
    ways = {f"--format {k}": one for k, one in (*_readings(grid), ("edgelist", _sound(grid)))}
    joined = {re.sub(r"\w", "", " ".join(row)).strip() for row in grid.sample}
    if len(joined) == 1 and len(mark := joined.pop()) == 1 and mark not in ".'":  # as in 1-2
        with suppress(InputError):
            parted = _grid(grid.text, grid.name, grid.kind, grid.stated, mark)
            ways[f"--separator {shlex.quote(mark)}"] = _sound(parted)
    clean = (f"; {w} reads it as {one.read_as}" for w, one in ways.items() if one and one.is_clean)
    return next(clean, "")


def _read(grid: Grid, kind: str) -> Listing:
    if kind not in grid.readings:
        title, _, parse_text, parse_grid = FORMATS[kind]
        if not grid.sample and kind in ("matrix", "counted", "metis"):
            raise InputError(f"{grid.name} holds no graph")
        listing = parse_text(grid.text, grid.name) if parse_text else parse_grid(grid)
        listing.read_as, grid.readings[kind] = listing.read_as or title, listing
    return grid.readings[kind]


def _sound(grid: Grid, clean: bool = False) -> Listing | None:
    """The edge list, unless it would be refused or, with ``clean``, get a note."""
    with suppress(InputError):
        listing = _read(grid, "edgelist")
        return None if any(doubt.grave or clean for doubt in listing.doubts) else listing
    return None
