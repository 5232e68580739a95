"""A file of each vertex's colors: a table or a JSON object, with costs if it has any."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from chordal.core.errors import InputError, brief
from chordal.core.files import PathLike
from chordal.io.lists.names import ANY, NO, YES, completed, name_finder, parted
from chordal.io.tables.reading import read_table
from chordal.io.text.decoding import Place, read_json
from chordal.io.text.names import tidy, title_key
from chordal.io.text.numerals import parse_number
from chordal.io.text.unpacking import extension, file_name

_VERTEX_TITLES = ("vertex", "vertices", "node", "id", "name", "variable", "item", "v")
_COLOR_TITLES = re.compile(r"(allowed)?(colou?rs?|list|registers?|fixed)?")


class VertexLists(NamedTuple):
    """The arguments of ``list_coloring``."""

    colors: Sequence[Hashable]
    allowed: dict[Hashable, list[Hashable]]
    cost: dict[tuple[Hashable, Hashable], Any] | None
    required: list[Hashable]


class _Entry(NamedTuple):
    place: str
    vertex: str
    colors: list[str]
    cost: Any = None
    required: bool = False


def read_vertex_lists(path: PathLike, labels: Sequence[Hashable], k: int | None) -> VertexLists:
    """The lists of a graph with these labels. The colors are those named, made up to ``k``.

    A vertex may have several rows. One that has none, or no color in any, may have any color.
    """
    vertex = {tidy(str(label)): label for label in labels}
    entries = list(_in_json(path) if extension(path) == ".json" else _in_table(path, vertex))
    named = dict.fromkeys(name for entry in entries for name in entry.colors)
    colors = completed(named, k, "color")
    find, allowed, required = name_finder(colors, "color"), dict[Hashable, list[Hashable]](), []
    cost: dict[tuple[Hashable, Hashable], Any] = {}
    for entry in entries:
        if entry.vertex not in vertex:
            raise InputError(f"{entry.place}: the graph has no vertex {brief(entry.vertex)}")
        own, free = vertex[entry.vertex], ANY.intersection(map(str.casefold, entry.colors))
        chosen = list(colors if free else map(find, entry.colors))
        if entry.colors or extension(path) == ".json":
            allowed.setdefault(own, []).extend(chosen)
        for color in chosen if entry.cost is not None else ():
            if cost.setdefault((own, color), entry.cost) != entry.cost:
                pair = f"{brief(entry.vertex)} and {brief(color)}"
                raise InputError(f"{entry.place}: an earlier row has another cost for {pair}")
        required += [own] * entry.required
    return VertexLists(colors, allowed, cost or None, required)


def _in_json(path: PathLike) -> Iterator[_Entry]:
    document, name = read_json(path), file_name(path)
    if not isinstance(document, dict):
        raise InputError(f"{name} must be an object from each vertex to its colors")
    for key, own in document.items():
        colors = list(own) if isinstance(own, list | dict) else ["*" if own is None else own]
        if not all(type(color) in (str, int) for color in colors):
            raise InputError(f"{name}: the colors of {brief(key)} must be strings or integers")
        if isinstance(own, dict) and own:
            yield from (_Entry(name, tidy(key), [tidy(color)], own[color]) for color in colors)
        else:
            yield _Entry(name, tidy(key), [tidy(str(color)) for color in colors])


def _in_table(path: PathLike, vertices: dict[str, Hashable]) -> Iterator[_Entry]:
    def header(rows: list[list[str]]) -> tuple[list[str], int]:
        place, first = next(((i, r) for i, r in enumerate(rows) if r[0][:1] != "#"), (0, rows[0]))
        titled = any(cell and _COLOR_TITLES.fullmatch(title_key(cell) or "?") for cell in first[1:])
        titled |= title_key(first[0]) in _VERTEX_TITLES and first[0] not in vertices
        return (first, place + 1) if titled else ([], 0)

    table = read_table(path, header)
    cost, required = table.find(["cost"]), table.find(["required"])
    others = [c for c in range(1, len(table.header)) if c not in (cost, required)]
    wanted = [c for c in others if _COLOR_TITLES.fullmatch(title_key(table.header[c]))] or others
    for line, row in table.rows():
        vertex, cells = tidy(row[0]), [row[c] for c in wanted] if table.header else row[1:]
        if vertex not in vertices and not table.header:
            # In "7: a, b" and "7 a|b", the first cell has a color too.
            vertex, *first = re.split(r"\s*:\s*|\s+", vertex, maxsplit=1)
            cells = first + cells
        place, amount = f"{table.name}, {table.line_word} {line}", None
        if cost is not None:
            with Place(f"{place}: {table.title(cost)}"):
                amount = parse_number(row[cost].strip() or "0")
        needed = "" if required is None else tidy(row[required]).casefold()
        if needed not in YES | NO | {"0", "1"}:
            raise table.error(line, f"required must be yes or no, not {brief(needed)}")
        colors = [name for cell in cells for name in parted(cell)]
        yield _Entry(place, vertex, colors, amount, needed in YES | {"1"})
