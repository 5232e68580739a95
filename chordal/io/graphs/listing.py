"""A graph as its file lists it, before parallel links are merged, and the numbering of names."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import count, islice
from typing import Any

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, Kind, brief
from chordal.core.graph import CompactGraph, check_vertex_count
from chordal.io.tables.account import Account, Doubt, judge
from chordal.io.text.decoding import line_error
from chordal.io.text.names import tidy

Attributes = Mapping[str, Any]
# Line numbers are needed only for a message, so they are found on demand.
LineNumbers = Callable[[], Sequence[int] | Ints]

# A header may promise this many vertices more than its file has characters.
MAX_UNMENTIONED = 10_000_000

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
# As numpy.savetxt writes an integer, and pandas one in a column of floats.
_AS_FLOAT = re.compile(r"-?(0|[1-9]\d{0,15})(\.0+)?|-?\d\.\d{1,30}[eE]\+?(0{0,2}\d|1[0-5])", re.A)


@dataclass(eq=False)
class Listing:
    """Vertices, and links as rows of two vertex numbers.

    ``link_attributes()`` gives a mapping for each link, and is called only for networks. ``ids``
    are the file's own keys where they differ from the labels. ``link_lines()`` gives each link's
    line, or its row in a sheet, and ``vertex_lines()`` each vertex's. ``read_as`` names the
    format, and the columns of a table.
    """

    labels: Sequence[Hashable]
    ends: Ints
    attributes: Mapping[str, Mapping[Hashable, Any]] = field(default_factory=dict)
    link_attributes: Callable[[], Iterable[Attributes]] | None = None
    ids: Sequence[Hashable] | None = None
    directed: bool = False
    link_lines: LineNumbers | None = None
    vertex_lines: LineNumbers | None = None
    line_word: str = "line"
    read_as: str = ""
    account: Account = field(default_factory=Account)

    @cached_property
    def doubts(self) -> list[Doubt]:
        """What the judge makes of the account."""
        return judge(self.account, (self.labels, self.ends, lambda link: self._lines[link]))

    @property
    def is_clean(self) -> bool:
        """Whether it has edges, and raises no doubt."""
        return len(self.ends) > 0 and not self.doubts

    def differs(self, other: Listing) -> bool:
        """Whether the two give different graphs."""

        def edges(one: Listing) -> set[frozenset[str]]:
            names = list(map(str, one.labels))
            return {frozenset((names[u], names[v])) for u, v in one.ends.tolist() if u != v}

        return len(self.labels) != len(other.labels) or edges(self) != edges(other)

    def graph(self) -> CompactGraph:
        """The simple undirected graph."""
        plain = CompactGraph.from_edges(self.ends, len(self.labels))
        graph = CompactGraph(plain.indptr, plain.indices, self.labels, self.attributes)
        graph.read_as, graph._was_directed = self.read_as, self.directed
        return graph

    def place(self, link: int) -> str:
        """Where the file has that row of ``ends``, such as ``"line 7"``."""
        if self.link_lines is None:
            return f"edge number {link + 1}"
        return f"{self.line_word} {self._lines[link]}"

    @cached_property
    def _lines(self) -> Any:
        return self.link_lines and self.link_lines()


def declared_listing(
    name: str,
    vertices: Sequence[tuple[Hashable, Attributes]],
    links: Sequence[tuple[Hashable, Hashable, Attributes]],
    directed: bool = False,
    labels: Sequence[Hashable] | None = None,
    vertex_lines: LineNumbers | None = None,
    link_lines: LineNumbers | None = None,
) -> Listing:
    """The listing of a format that declares each vertex by an id before links refer to it."""

    def error(lines: LineNumbers | None, place: int, cause: str) -> InputError:
        return line_error(name, lines()[place] if lines else 0, cause)

    number: dict[Hashable, int] = {}
    attributes: dict[str, dict[Hashable, Any]] = {}
    for place, (key, values) in enumerate(vertices):
        if key is None:
            raise error(vertex_lines, place, f"node number {place + 1} has no id")
        if number.setdefault(key, place) != place:
            raise error(vertex_lines, place, f"two nodes have the id {brief(key)}")
        for attribute, value in values.items():
            attributes.setdefault(attribute, {})[labels[place] if labels else key] = value
    ends = np.empty((len(links), 2), np.int32)
    for place, (source, target, _) in enumerate(links):
        for end in (source, target):
            if end not in number:
                fault = "lacks an end" if end is None else f"ends at {brief(end)}, which is no node"
                raise error(link_lines, place, f"edge number {place + 1} {fault}")
        ends[place] = number[source], number[target]
    ids, given = list(number), lambda: (link[2] for link in links)
    return Listing(labels or ids, ends, attributes, given, ids, directed, link_lines, vertex_lines)


def worth(value: object) -> Attributes:
    """A value without a title serves as both capacity and weight."""
    return {} if value is None else {"capacity": value, "weight": value}


def check_promise(vertices: int, characters: int) -> None:
    """Refuse a few bytes that ask for gigabytes, before any memory is spent."""
    check_vertex_count(vertices)
    if vertices > MAX_UNMENTIONED + characters:
        limit = f"the limit is {MAX_UNMENTIONED:,} more than there are characters"
        promise = f"{vertices:,} vertices are promised in {characters:,} characters"
        raise InputError(f"{promise}; {limit}")


def first_vertex(ends: Ints, n: int) -> int:
    """Whether ``n`` vertices are numbered from 0 or, as is usual, from 1."""
    return 0 if ends.size and ends.min() <= 0 and (ends == 0).any() and ends.max() < n else 1


def typed_labels(names: Sequence[str]) -> Sequence[Hashable]:
    """Integers if all the names are plainly written ones, else the names."""
    return list(map(int, names)) if all(map(_INTEGER.fullmatch, names)) else names


def only_graph(graphs: Iterable[Kind], name: str) -> Kind:
    """The graph of a file that must hold exactly one."""
    if len(found := list(islice(graphs, 2))) != 1:
        raise InputError(f"{name} holds {'several graphs, not one' if found else 'no graph'}")
    return found[0]


def whole(cell: str) -> int | None:
    """The integer in a cell, even if it is written as a float."""
    if _AS_FLOAT.fullmatch(cell) and (value := Decimal(cell)) == int(value):
        return int(value)
    return None


def numbered(*columns: list[str]) -> tuple[Sequence[Hashable], Ints]:
    """The labels, and each cell's place among them. Integers rise, and names come row by row."""
    cells = [""] * (len(columns) * len(columns[0]))
    for place, column in enumerate(columns):
        cells[place :: len(columns)] = column
    number: dict[str, int] = defaultdict(count().__next__)
    places = np.fromiter(map(number.__getitem__, cells), np.int32, len(cells))
    names, places = list(number), places.reshape(-1, len(columns))
    if tidy(joined := " ".join(names)) != joined:
        number = defaultdict(count().__next__)
        places, names = np.array([number[tidy(name)] for name in names])[places], list(number)
    if all(map(_INTEGER.fullmatch, names)):
        return numbered_integers(np.array(list(map(int, names)), np.int64)[places])
    if all(whole(name) is not None for name in names):
        return numbered_integers(np.array(list(map(whole, names)), np.int64)[places])
    return names, places


def numbered_integers(values: Ints) -> tuple[Sequence[Hashable], Ints]:
    """Integer labels in rising order, and ``values`` renumbered."""
    if not values.size:
        return [], values
    low, high = int(values.min()), int(values.max())
    if low < 0 or high > 4 * values.size:
        labels, places = np.unique(values, return_inverse=True)
        return labels.tolist(), places.reshape(values.shape)
    present = np.zeros(high + 1, bool)
    present[values] = True
    if present[low:].all():
        return range(low, high + 1), values - low
    return np.flatnonzero(present).tolist(), (np.cumsum(present, dtype=np.int32) - 1)[values]


def counts_up(cells: Sequence[str], *starts: int) -> bool:
    """Whether the cells number their rows or columns, from one of ``starts``."""
    return any(all(cell == str(i) for i, cell in enumerate(cells, first)) for first in starts)
