"""The links and vertices of a topology file: their faults, by line, and their capacities."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from chordal.core.errors import InputError, brief, brief_list
from chordal.core.graph import CompactGraph
from chordal.core.numbers import UNBOUNDED, whole_number
from chordal.core.tree import RootedTree
from chordal.io.graphs.listing import Attributes, Listing
from chordal.io.requests import VertexNames
from chordal.io.tables.labels import row_names
from chordal.io.text.decoding import Place
from chordal.io.text.names import matching_columns, worded_columns
from chordal.io.text.numerals import evident_mark, is_number, parse_number
from chordal.packing.inputs import DEFAULT_ATTRIBUTE

GivenCapacity: TypeAlias = str | float | None
# None is unbounded.
Capacities: TypeAlias = list[int | None]

_NO_LIMIT = ("inf", "+inf", "infinity", "unbounded", "unlimited")
_CAPACITY_WORDS = {"capacity", "cap", "bandwidth", "bw", "speed", "rate", "limit", "mbps", "gbps"}


@dataclass(frozen=True)
class Owners:
    """The links of a topology, or its vertices. ``place`` gives a line, or else nothing."""

    file: str
    noun: str
    attributes: Sequence[Attributes]
    describe: Callable[[int], str]
    place: Callable[[int], str | None]

    def error(self, owner: int | None, cause: object) -> InputError:
        place = None if owner is None else self.place(owner)
        return InputError(f"{self.file}, {place}: {cause}" if place else f"{self.file}: {cause}")

    def titles(self) -> list[str]:
        return list(dict.fromkeys(title for owner in self.attributes for title in owner))

    def capacities(self, given: GivenCapacity, mark: str | None) -> tuple[Capacities, str | None]:
        """The capacity of each owner, and the attribute that gave them."""
        noun, titles, count = self.noun, self.titles(), len(self.attributes)
        flag = "--edge-capacity" if noun == "link" else "--vertex-capacity"
        wanted: Any = DEFAULT_ATTRIBUTE if given is None else given
        if not isinstance(wanted, str) or is_number(wanted) or wanted.lower() in _NO_LIMIT:
            return [_capacity(wanted, mark, flag)] * count, None
        found = [titles[place] for place in matching_columns(titles, wanted)]
        if len(found) > 1:
            raise self.error(None, f"{flag} could be {brief_list(found, ' or ')}")
        values = [owner.get(found[0]) if found else None for owner in self.attributes]
        values = [None if str(value).strip() == "" else value for value in values]
        lacking = [owner for owner, value in enumerate(values) if value is None]
        if len(lacking) == count:
            if given is None or not count:
                return [None] * count, None
            others = [title for title in titles if title not in found]
            known = f"there are {brief_list(others)}" if others else "give a number"
            cause = f"no {noun} has the attribute {brief(wanted)} of {flag}"
            raise self.error(None, f"{cause}; {known}")
        if lacking:
            listed = brief_list(list(map(self.describe, lacking)), most=5)
            doubt = f"each {noun} without {brief(found[0])} is unbounded: {listed}"
            warnings.warn(str(self.error(lacking[0], doubt)), stacklevel=2)
        mark = mark or evident_mark(value for value in values if isinstance(value, str))
        capacities: Capacities = []
        try:
            for owner, value in enumerate(values):
                what = f"the capacity of {noun} {brief(self.describe(owner))}"
                capacities.append(_capacity(value, mark, what))
        except InputError as error:
            raise self.error(len(capacities), error) from None
        return capacities, found[0]


class Topology:
    """A graph that must be a tree. ``ends`` has its links but for loops, parallel ones included.

    ``shown`` is what messages call each vertex, and ``names`` finds a vertex that a user names.
    """

    def __init__(self, listing: Listing, file: str) -> None:
        self.graph, self._has_directions = listing.graph(), listing.directed or listing.ids is None
        vertices, values, lines = listing.labels, listing.attributes, listing.vertex_lines
        labelled = values.get("label") or values.get("name", {})
        ids, labels = listing.ids or vertices, [labelled.get(vertex) for vertex in vertices]
        titles = [str(key if own is None else own) for key, own in zip(ids, labels, strict=True)]
        self.names, self.shown = VertexNames(vertices, ids, labels), row_names(titles, ids, "id")
        own = [{title: of[v] for title, of in values.items() if v in of} for v in vertices]
        self.vertices = Owners(
            file, "vertex", own, self.shown.__getitem__, lambda v: lines and f"line {lines()[v]}"
        )
        rows: list[list[int]] = listing.ends.tolist()
        kept = [row for row, (u, v) in enumerate(rows) if u != v]
        if listing.link_attributes is None:  # such a format lists an edge twice and means one link
            kept = sorted({frozenset(rows[row]): row for row in reversed(kept)}.values())
        given = list(listing.link_attributes()) if listing.link_attributes else [{}] * len(rows)
        self.ends, on_links = [rows[row] for row in kept], [given[row] for row in kept]
        self.links = Owners(file, "link", on_links, self._link, lambda i: listing.place(kept[i]))
        try:
            RootedTree.from_graph(CompactGraph(self.graph.indptr, self.graph.indices, self.shown))
        except InputError as error:
            raise self._placed_fault() or self.links.error(None, error) from None

    def added_up(self, capacities: Capacities, duplex: bool) -> dict[Any, int | None]:
        """The total of each edge or, with ``duplex`` and a file with directions, of each one."""
        totals: dict[tuple[Hashable, Hashable], int | None] = {}
        for link, capacity in zip(self.ends, capacities, strict=True):
            u, v = link if duplex and self._has_directions else sorted(link)
            edge = self.graph.labels[u], self.graph.labels[v]
            before = totals.get(edge, 0)
            totals[edge] = None if before is None or capacity is None else before + capacity
        if self._has_directions and not duplex and len(set(map(tuple, self.ends))) > len(totals):
            doubt = "links listed in both directions add their capacities"
            warnings.warn(f"{doubt}; see --duplex if each direction has its own", stacklevel=2)
        return totals

    def point_out_unbounded(self, links: Capacities, vertices: Capacities, given: object) -> None:
        """Note it if no link has a capacity, and either no vertex or an attribute suggests one."""
        file, titles = self.links.file, self.links.titles()
        likely = [titles[place] for place in worded_columns(titles, _CAPACITY_WORDS)]
        offer = f", which could name {brief_list(likely, ' or ')}" if likely else ""
        if set(links) == set(vertices) == {None}:
            doubt = f"nothing in {file} has a capacity; see --vertex-capacity and --edge-capacity"
            warnings.warn(doubt + offer, stacklevel=2)
        elif set(links) == {None} and likely and given is None:
            doubt = f"no link in {file} has a capacity; see --edge-capacity"
            warnings.warn(doubt + offer, stacklevel=2)

    def _link(self, link: int) -> str:
        return " - ".join(self.shown[end] for end in self.ends[link])

    def _placed_fault(self) -> InputError | None:
        """The first link that closes a cycle, or else the first that is cut off from the rest."""
        import networkx as nx

        ends, shown = self.ends, self.shown
        forest: nx.Graph[int] = nx.Graph()
        part: Any = nx.utils.UnionFind()
        for link, (u, v) in enumerate(ends):
            if part[u] == part[v] and not forest.has_edge(u, v):
                cycle = brief_list([shown[w] for w in nx.shortest_path(forest, v, u)], " - ")
                return self.links.error(link, f"not a tree: this link closes the cycle {cycle}")
            part.union(u, v)
            forest.add_edge(u, v)
        for link, (u, _) in enumerate(ends):
            if part[u] != part[ends[0][0]]:
                apart = f"{brief(shown[ends[0][0]])} and {brief(shown[u])}"
                return self.links.error(link, f"not a tree: no path joins {apart}")
        return None


def _capacity(value: Any, mark: str | None, what: str) -> int | None:
    if isinstance(value, str):
        with Place(what):
            value = None if value.strip().lower() in _NO_LIMIT else parse_number(value, mark)
    if value is None or value == math.inf:
        return None
    if (capacity := whole_number(value, what)) >= UNBOUNDED:
        raise InputError(f"{what} is past the limit of 2**62")
    return capacity
