"""A tree network from a topology file and a table of requests."""

from __future__ import annotations

import math
import warnings
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeAlias

from chordal.core.errors import InputError, brief, brief_list
from chordal.core.files import PathLike
from chordal.core.graph import CompactGraph
from chordal.core.numbers import whole_number
from chordal.core.tree import RootedTree
from chordal.io.graphs.listing import Attributes, Listing
from chordal.io.graphs.reading import read_listing
from chordal.io.requests import VertexNames, read_requests
from chordal.io.text.names import matching_columns
from chordal.io.text.numerals import chosen_mark, evident_mark, is_number, parse_number
from chordal.io.text.unpacking import file_name
from chordal.packing.inputs import DEFAULT_ATTRIBUTE
from chordal.packing.instance import Instance

GivenCapacity: TypeAlias = str | float | None

_NO_LIMIT = ("inf", "+inf", "infinity", "unbounded", "unlimited")


def read_network(
    topology: PathLike,
    requests: PathLike,
    edge_capacity: GivenCapacity = None,
    vertex_capacity: GivenCapacity = None,
    root: Hashable | None = None,
    format: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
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
    name, mark = file_name(topology), chosen_mark(decimal)
    if name == file_name(requests) == "standard input":
        raise InputError("the topology and the requests cannot both come from standard input")
    listing = read_listing(topology, format)
    vertices, graph = listing.labels, listing.graph()
    labelled = listing.attributes.get("label") or listing.attributes.get("name", {})
    ids, labels = listing.ids or vertices, [labelled.get(vertex) for vertex in vertices]
    names, shown = VertexNames(vertices, ids, labels), _display_names(ids, labels)
    links = None if listing.link_attributes is None else list(listing.link_attributes())
    try:
        RootedTree.from_graph(CompactGraph(graph.indptr, graph.indices, shown))
        top = None if root is None else names.vertex(str(root))
        at_edges = _edge_capacities(listing, links, shown, edge_capacity, mark)
        at_vertices = _vertex_capacities(listing, shown, vertex_capacity, mark)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    wanted = read_requests(requests, names, sheet, mark)
    if len(graph) > 1 and all(c is None for c in (*at_edges.values(), *at_vertices)):
        warnings.warn(
            f"nothing in {name} has a capacity; see --edge-capacity and --vertex-capacity",
            stacklevel=2,
        )
    instance = Instance(
        graph, wanted.terminals, at_vertices, at_edges, wanted.demand, wanted.weight, top
    )
    instance.display_names = dict(zip(vertices, shown, strict=True))
    return instance


def _display_names(ids: Sequence[Hashable], labels: Sequence[object]) -> list[str]:
    plain = [str(key if label is None else label) for key, label in zip(ids, labels, strict=True)]
    uses = Counter(plain)
    return [
        f"{name} (id {key})" if uses[name] > 1 else name
        for key, name in zip(ids, plain, strict=True)
    ]


def _edge_capacities(
    listing: Listing,
    links: list[Attributes] | None,
    shown: Sequence[str],
    given: GivenCapacity,
    mark: str | None,
) -> dict[tuple[Hashable, Hashable], int | None]:
    ends: list[list[int]] = listing.ends.tolist()
    if links is None:  # such a format lists one edge twice without meaning two links
        ends = listing.graph().edge_array().tolist()
        links = [{}] * len(ends)
    kept = [place for place, (u, v) in enumerate(ends) if u != v]
    ends, links = [ends[place] for place in kept], [links[place] for place in kept]

    def describe(link: int) -> str:
        return " - ".join(shown[end] for end in ends[link])

    totals: dict[tuple[Hashable, Hashable], int | None] = {}
    for (u, v), capacity in zip(
        ends, _capacities(links, given, "link", describe, mark), strict=True
    ):
        edge = listing.labels[min(u, v)], listing.labels[max(u, v)]
        before = totals.get(edge, 0)
        totals[edge] = None if before is None or capacity is None else before + capacity
    arcs = set(map(tuple, ends))
    if (listing.directed or listing.ids is None) and any((v, u) in arcs for u, v in ends):
        warnings.warn("links listed in both directions add their capacities", stacklevel=2)
    return totals


def _vertex_capacities(
    listing: Listing, shown: Sequence[str], given: GivenCapacity, mark: str | None
) -> list[int | None]:
    owners = [
        {title: values[vertex] for title, values in listing.attributes.items() if vertex in values}
        for vertex in listing.labels
    ]
    return _capacities(owners, given, "vertex", shown.__getitem__, mark)


def _capacities(
    owners: Sequence[Attributes],
    given: GivenCapacity,
    noun: str,
    describe: Callable[[int], str],
    mark: str | None,
) -> list[int | None]:
    """The capacity of each link, or of each vertex. None is unbounded."""
    flag = "--edge-capacity" if noun == "link" else "--vertex-capacity"
    titles = list(dict.fromkeys(title for owner in owners for title in owner))
    wanted: Any = DEFAULT_ATTRIBUTE if given is None else given
    if not isinstance(wanted, str) or is_number(wanted) or wanted.lower() in _NO_LIMIT:
        return [_capacity(wanted, mark, flag)] * len(owners)
    found = [titles[place] for place in matching_columns(titles, wanted)]
    if len(found) > 1:
        raise InputError(f"{flag} could be {brief_list(found, ' or ')}")
    values = [owner.get(found[0]) if found else None for owner in owners]
    lacking = [i for i, value in enumerate(values) if value is None or str(value).strip() == ""]
    if len(lacking) == len(owners):
        if given is None or not owners:
            return [None] * len(owners)
        others = [title for title in titles if title not in found]
        known = f"there are {brief_list(others)}" if others else "give a number"
        raise InputError(f"no {noun} has the attribute {brief(wanted)} of {flag}; {known}")
    if lacking:
        warnings.warn(
            f"each {noun} without {brief(found[0])} is unbounded: "
            f"{brief_list(list(map(describe, lacking)), most=5)}",
            stacklevel=2,
        )
    for place in lacking:
        values[place] = math.inf
    mark = mark or evident_mark(value for value in values if isinstance(value, str))
    return [
        _capacity(value, mark, f"the capacity of {noun} {brief(describe(place))}")
        for place, value in enumerate(values)
    ]


def _capacity(value: Any, mark: str | None, what: str) -> int | None:
    if isinstance(value, str):
        try:
            value = math.inf if value.strip().lower() in _NO_LIMIT else parse_number(value, mark)
        except InputError as error:
            raise InputError(f"{what}: {error}") from None
    return None if value == math.inf else whole_number(value, what)
