"""Tables of requests, and the names by which they refer to vertices."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from chordal.core.errors import InputError, brief, brief_list
from chordal.core.files import PathLike
from chordal.io.tables.reading import Table, header_where, read_table
from chordal.io.text.names import matching_columns, tidy
from chordal.io.text.numerals import Number

_SOURCES = ("source", "src", "from", "origin")
_TARGETS = ("target", "dst", "destination", "to")
_TARGET_LISTS = ("targets", "destinations", "terminals")


class Requests(NamedTuple):
    """Request -> terminals, with the demands and weights in the same order."""

    terminals: dict[Hashable, list[Hashable]]
    demand: Sequence[Number] | int
    weight: Sequence[Number] | int


class VertexNames:
    """Finds a vertex by its id or its label. ``id:`` or ``label:`` before a name says which."""

    def __init__(
        self, vertices: Sequence[Hashable], ids: Sequence[Hashable], labels: Sequence[object]
    ) -> None:
        self._vertices, self._ids = vertices, ids
        self._by_id, self._by_label = _places(ids), _places(labels)
        self._found: dict[str, Hashable] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._found or bool(self._candidates(name))

    def vertex(self, name: str) -> Hashable:
        """The one vertex that answers to the name."""
        if name not in self._found:
            places = self._candidates(name)
            if not places:
                raise InputError(f"the topology has no vertex {brief(name)}")
            if len(places) > 1:
                choices = brief_list([f"id:{self._ids[place]}" for place in places], " or ")
                raise InputError(f"the name {brief(name)} is ambiguous; write {choices}")
            self._found[name] = self._vertices[places[0]]
        return self._found[name]

    def _candidates(self, name: str) -> list[int]:
        key = tidy(name)
        both = self._by_id.get(key.casefold(), []) + self._by_label.get(key.casefold(), [])
        prefix, _, rest = key.partition(":")
        if not both and prefix in ("id", "label"):
            key = rest.strip()
            both = (self._by_id if prefix == "id" else self._by_label).get(key.casefold(), [])
        exact = {place for place, spelling in both if spelling == key}
        return sorted(exact or {place for place, _ in both})


def read_requests(
    path: PathLike, names: VertexNames, sheet: str | None, mark: str | None
) -> Requests:
    """The requests of a table. Without an ``id`` column they are numbered from 0."""
    table = read_table(path, header_where(_is_header), sheet)
    source, target, targets = (table.find(t) for t in (_SOURCES, _TARGETS, _TARGET_LISTS))
    if not _is_header(list(table.header)):
        raise InputError(
            f"{table.name} needs the columns source and target, or targets; {table.choices()}"
        )
    key, demand, weight = (table.find([title]) for title in ("id", "demand", "weight"))
    wanted = [c for c in (source, target, targets, key, demand, weight) if c is not None]
    if unused := [title for i, title in enumerate(table.header) if title and i not in wanted]:
        warnings.warn(f"{table.name}: no use is made of {brief_list(unused)}", stacklevel=2)
    lines, found = table.columns(wanted)
    cells = dict(zip(wanted, found, strict=True))

    def vertices(column: int | None, required: bool) -> list[list[Hashable]]:
        if column is None:
            return [[] for _ in lines]
        return table.converted(column, cells[column], lines, _vertex_reader(names, required))

    def amounts(column: int | None) -> Sequence[Number] | int:
        if column is None:
            return 1
        if "" in cells[column]:
            blank = table.error(lines[cells[column].index("")], table.title(column))
            warnings.warn(f"{blank}: an empty cell counts as 1", stacklevel=2)
        numeric = [cells[c] for c in (demand, weight) if c is not None]
        filled = [cell or "1" for cell in cells[column]]
        values = table.numbers(column, filled, lines, mark, numeric)
        table.check_amounts(column, values, lines, whole=column == demand)
        return values

    sides = vertices(source, True), vertices(target, False), vertices(targets, False)
    rows = []
    for line, first, second, more in zip(lines, *sides, strict=True):
        if not second and not more:
            raise table.error(line, "the request has no target")
        rows.append(first + second + more)
    named = [] if key is None else cells[key]
    ids = _checked_ids(table, named, lines) if any(named) else range(len(lines))
    return Requests(dict(zip(ids, rows, strict=True)), amounts(demand), amounts(weight))


def _is_header(row: list[str]) -> bool:
    def has(titles: Iterable[str]) -> bool:
        return any(matching_columns(row, title) for title in titles)

    return has(_TARGET_LISTS) or (has(_SOURCES) and has(_TARGETS))


def _vertex_reader(names: VertexNames, required: bool) -> Callable[[str], list[Hashable]]:
    def read(cell: str) -> list[Hashable]:
        parts = cell.split("|") if "|" in cell and cell not in names else [cell]
        found = [names.vertex(part) for part in parts if part.strip()]
        if required and not found:
            raise InputError("the cell is empty")
        return found

    return read


def _checked_ids(table: Table, cells: Sequence[str], lines: Sequence[int]) -> Sequence[Hashable]:
    seen: dict[str, int] = {}
    for line, cell in zip(lines, cells, strict=True):
        if not cell:
            raise table.error(line, "the request has no id")
        if seen.setdefault(str(cell), line) != line:
            raise table.error(line, f"an earlier request has the id {brief(cell)} too")
    return list(seen)


def _places(names: Iterable[object]) -> dict[str, list[tuple[int, str]]]:
    """Each name in lower case -> the vertices that have it, with their own spelling."""
    places: dict[str, list[tuple[int, str]]] = {}
    for place, name in enumerate(names):
        if name is not None:
            spelling = tidy(str(name))
            places.setdefault(spelling.casefold(), []).append((place, spelling))
    return places
