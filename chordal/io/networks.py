"""A tree network from a topology file and a table of requests."""

from __future__ import annotations

import math
import re
import warnings
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from chordal.core.errors import InputError, brief, brief_list, counted
from chordal.core.files import PathLike
from chordal.core.graph import CompactGraph
from chordal.core.numbers import UNBOUNDED, whole_number
from chordal.core.tree import RootedTree
from chordal.io.graphs.listing import Attributes, Listing
from chordal.io.graphs.reading import read_listing
from chordal.io.requests import RequestOptions, Requests, VertexNames, read_requests
from chordal.io.text.names import has_word, matching_columns
from chordal.io.text.numerals import chosen_mark, evident_mark, is_number, parse_number
from chordal.io.text.unpacking import file_name
from chordal.packing.inputs import DEFAULT_ATTRIBUTE
from chordal.packing.instance import Instance

GivenCapacity: TypeAlias = str | float | None

_NO_LIMIT = ("inf", "+inf", "infinity", "unbounded", "unlimited")
_RATE = re.compile(r"(?i)(?<![a-z])([kmgt]?)(?:bps|bits?/?s?|b/s)(?![a-z])")
_CAPACITY_WORDS = {"capacity", "cap", "bandwidth", "bw", "speed", "rate", "limit", "mbps", "gbps"}


@dataclass(frozen=True)
class Network:
    """An instance, and what its two files were read as."""

    instance: Instance
    requests: Requests
    topology: str

    def understood(self) -> str:
        """The sizes, the formats and the columns, as a sentence."""
        table, wanted = self.requests.table, counted(len(self.requests.lines), "request")
        columns = table.uses(self.requests.roles)
        return f"Read {self.topology}; and {wanted} as {table.format}: {columns}."


@dataclass(frozen=True)
class _Owners:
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


def read_network(
    topology: PathLike,
    requests: PathLike,
    edge_capacity: GivenCapacity = None,
    vertex_capacity: GivenCapacity = None,
    root: Hashable | None = None,
    format: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    *,
    demand: str | None = None,
    weight: str | None = None,
    size: str | None = None,
) -> Instance:
    """Read a tree network and the requests on it.

    Parameters
    ----------
    topology : path
        A tree in any format of :func:`read_graph`. Parallel links add their capacities.
    requests : path
        A table with the columns ``source`` and ``target``, or ``targets`` separated by ``|``, and
        optionally ``id``, ``demand`` and ``weight``. It names vertices by id or by label.
    edge_capacity, vertex_capacity : str or number, optional
        An attribute's name, or one number for all. By default ``"capacity"``, if the file has it.
        Whatever lacks the attribute is unbounded, and is reported in a warning.
    root : optional
        A vertex, by id or by label.
    format : str, optional
        The topology's format.
    sheet : str, optional
        The sheet that holds the requests, if they are in a workbook.
    decimal : {".", ","}, optional
        The decimal mark, where the files leave it in doubt.
    demand, weight, size : str, optional
        Columns of the requests, by title or by number from 1; ``"none"`` makes each amount 1.
        By default the demand is the column called ``demand``, ``bandwidth`` or the like.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     links, wanted = pathlib.Path(folder, "links.csv"), pathlib.Path(folder, "wanted.csv")
    ...     _ = links.write_text("source,target,capacity\\nhub,a,2\\nhub,b,1\\n")
    ...     _ = wanted.write_text("id,source,target\\nx,a,b\\n")
    ...     read_network(links, wanted).requests
    {'x': ('a', 'b')}
    """
    options = RequestOptions(demand, weight, size, sheet=sheet, decimal=decimal)
    capacities = edge_capacity, vertex_capacity
    return open_network(topology, requests, *capacities, root, format, options).instance


def open_network(
    topology: PathLike,
    requests: PathLike,
    edge_capacity: GivenCapacity,
    vertex_capacity: GivenCapacity,
    root: Hashable | None,
    format: str | None,
    options: RequestOptions,
) -> Network:
    """As ``read_network``, with an account of what was read."""
    name, mark = file_name(topology), chosen_mark(options.decimal)
    if name == file_name(requests) == "standard input":
        raise InputError("the topology and the requests cannot both come from standard input")
    listing = read_listing(topology, format)
    vertices, graph = listing.labels, listing.graph()
    labelled = listing.attributes.get("label") or listing.attributes.get("name", {})
    ids, labels = listing.ids or vertices, [labelled.get(vertex) for vertex in vertices]
    names, shown = VertexNames(vertices, ids, labels), _display_names(ids, labels)
    ends, links = _links(name, listing, shown)
    try:
        RootedTree.from_graph(CompactGraph(graph.indptr, graph.indices, shown))
    except InputError as error:
        raise _placed_fault(ends, links, shown) or links.error(None, error) from None
    try:
        top = None if root is None else names.vertex(str(root))
    except InputError as error:
        raise links.error(None, error) from None
    on_links, link_title = _capacities(links, edge_capacity, mark)
    at_vertices, vertex_title = _capacities(_vertices(name, listing, shown), vertex_capacity, mark)
    wanted = read_requests(requests, names, options)
    _point_out_unbounded(links, on_links, at_vertices, edge_capacity)
    _compare_units(wanted, link_title)
    at_edges = _added_up(listing, ends, on_links)
    instance = Instance(
        graph,
        wanted.terminals,
        at_vertices,
        at_edges,
        wanted.demand,
        wanted.weight,
        top,
        wanted.size,
    )
    instance.display_names = dict(zip(vertices, shown, strict=True))
    sizes = f"{counted(len(graph), 'vertex', 'vertices')} and {counted(len(ends), 'link')}"
    sources = (("link", link_title), ("vertex", vertex_title))
    limits = "".join(f", {noun} capacity from {brief(title)}" for noun, title in sources if title)
    return Network(instance, wanted, f"{sizes} as {listing.read_as}{limits}")


def _display_names(ids: Sequence[Hashable], labels: Sequence[object]) -> list[str]:
    plain = [str(key if label is None else label) for key, label in zip(ids, labels, strict=True)]
    uses = Counter(plain)
    return [
        f"{name} (id {key})" if uses[name] > 1 else name
        for key, name in zip(ids, plain, strict=True)
    ]


def _links(name: str, listing: Listing, shown: Sequence[str]) -> tuple[list[list[int]], _Owners]:
    """The ends of the links that are no loops, and the links themselves."""
    ends: list[list[int]] = listing.ends.tolist()
    kept = [row for row, (u, v) in enumerate(ends) if u != v]
    attributes: list[Attributes] = [{}] * len(ends)
    if listing.link_attributes is None:  # such a format lists an edge twice and means one link
        kept = sorted({frozenset(ends[row]): row for row in reversed(kept)}.values())
    else:
        attributes = list(listing.link_attributes())
    return [ends[row] for row in kept], _Owners(
        name,
        "link",
        [attributes[row] for row in kept],
        lambda link: " - ".join(shown[end] for end in ends[kept[link]]),
        lambda link: listing.place(kept[link]),
    )


def _vertices(name: str, listing: Listing, shown: Sequence[str]) -> _Owners:
    attributes = [
        {title: values[vertex] for title, values in listing.attributes.items() if vertex in values}
        for vertex in listing.labels
    ]
    return _Owners(name, "vertex", attributes, shown.__getitem__, lambda _: None)


def _placed_fault(ends: list[list[int]], links: _Owners, shown: Sequence[str]) -> InputError | None:
    """The first link that closes a cycle, or else the first that is cut off from those before."""
    import networkx as nx

    forest: nx.Graph[int] = nx.Graph()
    part: Any = nx.utils.UnionFind()
    for link, (u, v) in enumerate(ends):
        if part[u] == part[v] and not forest.has_edge(u, v):
            cycle = brief_list([shown[w] for w in nx.shortest_path(forest, v, u)], " - ")
            return links.error(link, f"not a tree: this link closes the cycle {cycle}")
        part.union(u, v)
        forest.add_edge(u, v)
    for link, (u, _) in enumerate(ends):
        if part[u] != part[ends[0][0]]:
            apart = f"{brief(shown[ends[0][0]])} and {brief(shown[u])}"
            return links.error(link, f"not a tree: no path joins {apart}")
    return None


def _added_up(
    listing: Listing, ends: list[list[int]], capacities: list[int | None]
) -> dict[tuple[Hashable, Hashable], int | None]:
    totals: dict[tuple[Hashable, Hashable], int | None] = {}
    for (u, v), capacity in zip(ends, capacities, strict=True):
        edge = listing.labels[min(u, v)], listing.labels[max(u, v)]
        before = totals.get(edge, 0)
        totals[edge] = None if before is None or capacity is None else before + capacity
    arcs = set(map(tuple, ends))
    if (listing.directed or listing.ids is None) and any((v, u) in arcs for u, v in ends):
        warnings.warn("links listed in both directions add their capacities", stacklevel=2)
    return totals


def _capacities(
    owners: _Owners, given: GivenCapacity, mark: str | None
) -> tuple[list[int | None], str | None]:
    """The capacity of each owner, where None is unbounded, and the attribute that gave them."""
    noun, titles, count = owners.noun, owners.titles(), len(owners.attributes)
    flag = "--edge-capacity" if noun == "link" else "--vertex-capacity"
    wanted: Any = DEFAULT_ATTRIBUTE if given is None else given
    if not isinstance(wanted, str) or is_number(wanted) or wanted.lower() in _NO_LIMIT:
        return [_capacity(wanted, mark, flag)] * count, None
    found = [titles[place] for place in matching_columns(titles, wanted)]
    if len(found) > 1:
        raise owners.error(None, f"{flag} could be {brief_list(found, ' or ')}")
    values = [owner.get(found[0]) if found else None for owner in owners.attributes]
    lacking = [i for i, value in enumerate(values) if value is None or str(value).strip() == ""]
    if len(lacking) == count:
        if given is None or not count:
            return [None] * count, None
        others = [title for title in titles if title not in found]
        known = f"there are {brief_list(others)}" if others else "give a number"
        raise owners.error(None, f"no {noun} has the attribute {brief(wanted)} of {flag}; {known}")
    if lacking:
        listed = brief_list(list(map(owners.describe, lacking)), most=5)
        doubt = f"each {noun} without {brief(found[0])} is unbounded: {listed}"
        warnings.warn(str(owners.error(lacking[0], doubt)), stacklevel=2)
    for place in lacking:
        values[place] = math.inf
    mark = mark or evident_mark(value for value in values if isinstance(value, str))
    capacities: list[int | None] = []
    try:
        for place, value in enumerate(values):
            what = f"the capacity of {noun} {brief(owners.describe(place))}"
            capacities.append(_capacity(value, mark, what))
    except InputError as error:
        raise owners.error(len(capacities), error) from None
    return capacities, found[0]


def _capacity(value: Any, mark: str | None, what: str) -> int | None:
    if isinstance(value, str):
        try:
            value = math.inf if value.strip().lower() in _NO_LIMIT else parse_number(value, mark)
        except InputError as error:
            raise InputError(f"{what}: {error}") from None
    if value == math.inf:
        return None
    if (capacity := whole_number(value, what)) >= UNBOUNDED:
        raise InputError(f"{what} is past the limit of 2**62")
    return capacity


def _point_out_unbounded(
    links: _Owners, on_links: list[int | None], at_vertices: list[int | None], given: GivenCapacity
) -> None:
    if not on_links or any(capacity is not None for capacity in on_links):
        return
    likely = [title for title in links.titles() if has_word(title, _CAPACITY_WORDS)]
    offer = f", which could name {brief_list(likely, ' or ')}" if likely else ""
    if all(capacity is None for capacity in at_vertices):
        doubt = f"nothing in {links.file} has a capacity; see --vertex-capacity and --edge-capacity"
        warnings.warn(doubt + offer, stacklevel=2)
    elif likely and given is None:
        doubt = f"no link in {links.file} has a capacity; see --edge-capacity"
        warnings.warn(doubt + offer, stacklevel=2)


def _compare_units(requests: Requests, capacity: str | None) -> None:
    """Refuse to set Mbit/s against Gbit/s."""
    for column in (*requests.roles.get("demand", ()), *requests.roles.get("size", ())):
        title = requests.table.heading(column)
        wanted, offered = _RATE.search(title), _RATE.search(capacity or "")
        if wanted and offered and wanted[1].lower() != offered[1].lower():
            raise InputError(
                f"{requests.table.name}: {brief(title)} and the capacity {brief(capacity)} "
                "are in different units; convert one of them"
            )
