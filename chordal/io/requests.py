"""Tables of requests, and the names by which they refer to vertices."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from chordal.core.errors import InputError, brief, brief_list
from chordal.core.files import PathLike
from chordal.io.tables.account import Account, judge, report
from chordal.io.tables.columns import Columns
from chordal.io.tables.labels import label_column, row_names
from chordal.io.tables.reading import Table, header_where, read_table
from chordal.io.text.names import tidy, titled_columns, worded_columns
from chordal.io.text.numerals import Number

_ENDS = {
    "source": ("source", "src", "from", "origin"),
    "target": ("target", "dst", "destination", "to"),
    "targets": ("targets", "destinations", "terminals"),
}
_DEMAND_WORDS = {
    *("demand", "demands", "bandwidth", "bw", "bitrate", "datarate", "throughput", "traffic"),
    *("bps", "kbps", "mbps", "gbps", "kbit", "mbit", "gbit"),
}
# These mean a demand only as the whole title, and only if no column has one of the words above.
_DEMAND_TITLES = ("rate", "volume", "amount", "size", "load", "units", "quantity")


@dataclass(frozen=True)
class NetworkOptions:
    """The flags of ``chordal solve`` that bear on a topology and its table of requests."""

    edge_capacity: str | float | None = None
    vertex_capacity: str | float | None = None
    root: Hashable | None = None
    format: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    demand: str | None = None
    weight: str | None = None
    size: str | None = None
    duplex: bool = False
    separator: str | None = None
    label: str | None = None


@dataclass(frozen=True)
class Requests:
    """Request -> terminals, with the titles, lines and amounts, such as "size", in that order."""

    terminals: dict[Hashable, list[Hashable]]
    amounts: dict[str, list[Number]]
    titles: list[str] | None
    lines: Sequence[int]
    roles: dict[str, list[int]]
    table: Table

    def names(self) -> dict[Hashable, str]:
        """Request -> what a summary calls it."""
        names = row_names(self.titles, self.lines, self.table.line_word)
        return dict(zip(self.terminals, names, strict=True))


class VertexNames:
    """Finds a vertex by its id or its label. ``id:`` or ``label:`` before a name says which."""

    def __init__(
        self, vertices: Sequence[Hashable], ids: Sequence[Hashable], labels: Sequence[object]
    ) -> None:
        self._vertices, self._ids = vertices, ids
        self._by_id, self._by_label = _places(ids), _places(labels)
        self.vertex = cache(self._vertex)

    def vertices(self, cell: str) -> list[Hashable]:
        """The vertices in a cell. Bars part them, unless the whole is a name."""
        parts = cell.split("|") if "|" in cell and not self._candidates(cell) else [cell]
        return [self.vertex(part) for part in parts if part.strip()]

    def _vertex(self, name: str) -> Hashable:
        """The one vertex that answers to the name."""
        if not (places := self._candidates(name)):
            raise InputError(f"the topology has no vertex {brief(name)}")
        if len(places) > 1:
            choices = brief_list([f"id:{self._ids[place]}" for place in places], " or ")
            raise InputError(f"the name {brief(name)} is ambiguous; write {choices}")
        return self._vertices[places[0]]

    def _candidates(self, name: str) -> list[int]:
        key = tidy(name)
        both = self._by_id.get(key.casefold(), []) + self._by_label.get(key.casefold(), [])
        prefix, _, rest = key.partition(":")
        if not both and prefix in ("id", "label"):
            key = rest.strip()
            both = (self._by_id if prefix == "id" else self._by_label).get(key.casefold(), [])
        exact = {place for place, spelling in both if spelling == key}
        return sorted(exact or {place for place, _ in both})


def read_requests(path: PathLike, names: VertexNames, options: NetworkOptions) -> Requests:
    """The requests of a table. Without an ``id`` column they are numbered from 0."""
    table = read_table(path, header_where(_is_header), options.sheet, separator=options.separator)
    ends = {role: table.find(titles) for role, titles in _ENDS.items()}
    if not _is_header(table.header):
        wanted = "the columns source and target, or targets"
        raise InputError(f"{table.name} needs {wanted}; {table.choices()}")
    if options.duplex and ends["source"] is None:
        table.note(None, "there is no column source, so each request leads from its first vertex")
    key, counting = table.find(["id"]), _amount_columns(table, options)
    label = label_column(table, options.label, [*ends.values(), *counting.values()])
    parts = {**ends, **counting, "id": key, "name": None if label == key else label}
    roles = {role: [column] for role, column in parts.items() if column is not None}
    used = [column for (column,) in roles.values()]
    report(judge(_account(table, used)), table.name, table.line_word)
    cells = Columns(table, used, options.decimal, counting.values())
    rows, lines, nowhere = [], cells.lines, [list[Hashable]()] * len(cells.lines)
    sides = (nowhere if c is None else cells.converted(c, names.vertices) for c in ends.values())
    for line, first, second, more in zip(lines, *sides, strict=True):
        if "source" in roles and not first:
            raise table.error(line, "the request has no source")
        if not second and not more:
            raise table.error(line, "the request has no target")
        if options.duplex and len(first) > 1:
            raise table.error(line, "with duplex links a request has one source")
        rows.append(first + second + more)
    ids = cells.keys(key, "id") if key is not None and any(cells.columns[key]) else range(len(rows))
    amounts = {}
    for role, column in counting.items():
        if "" in (own := cells.columns[column]):
            table.note(lines[own.index("")], f"{table.title(column)}: an empty cell counts as 1")
        amounts[role] = cells.amounts(column, [cell or "1" for cell in own], role != "weight")
    titles = None if label is None else cells.columns[label]
    return Requests(dict(zip(ids, rows, strict=True)), amounts, titles, lines, roles, table)


def _amount_columns(table: Table, options: NetworkOptions) -> dict[str, int]:
    """The columns of the demand, the weight and the size, as far as there are any."""
    given = {"demand": options.demand, "weight": options.weight, "size": options.size}
    found = {role: table.chosen(title, f"--{role}") for role, title in given.items()}
    if options.weight is None and (titled := table.find(["weight"])) not in found.values():
        found["weight"] = titled
    if options.demand is None:
        found["demand"] = _demand_column(table, taken=found.values())
    return {role: column for role, column in found.items() if column is not None}


def _demand_column(table: Table, taken: Collection[int | None]) -> int | None:
    if (titled := table.find(["demand"])) is not None:
        return None if titled in taken else titled
    free = [column for column in _numeric_columns(table) if column not in taken]
    found = [c for c in free if c in worded_columns(table.header, _DEMAND_WORDS)]
    found = found or [c for c in free if c in titled_columns(table.header, _DEMAND_TITLES)]
    if len(found) > 1:
        titles = brief_list([table.header[column] for column in found], " or ")
        raise InputError(f"{table.name}: the demand could be {titles}; choose with --demand")
    return found[0] if found else None


def _numeric_columns(table: Table) -> list[int]:
    """The titled columns in which one of the first cells opens with a digit."""
    rows = table.sample()[table.skipped :]
    counting = {i for row in rows for i, cell in enumerate(row) if re.match(r"[-+$€£¥.]?\d", cell)}
    return sorted(column for column in counting if table.heading(column))


def _account(table: Table, used: Sequence[int]) -> Account:
    unused = [i for i, title in enumerate(table.header) if title and i not in used]
    advice = "; see --demand, --weight and --size" * bool({*unused} & {*_numeric_columns(table)})
    full = (row for row in table.above()[:-1] if len(row[1]) == len(table.header) > 2)
    ignored = [(line, " ".join(cells)) for line, cells in full if not cells[0].startswith("#")]
    return Account(header=table.header, unused=unused, advice=advice, ignored=ignored)


def _is_header(row: Sequence[str]) -> bool:
    source, target, targets = (titled_columns(row, titles) for titles in _ENDS.values())
    return bool(targets or (source and target))


def _places(names: Iterable[object]) -> dict[str, list[tuple[int, str]]]:
    """Each name in lower case -> the vertices that have it, with their own spelling."""
    places: dict[str, list[tuple[int, str]]] = {}
    for place, name in enumerate(names):
        if name is not None:
            spelling = tidy(str(name))
            places.setdefault(spelling.casefold(), []).append((place, spelling))
    return places
