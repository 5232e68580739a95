"""A tree network from a topology file and a table of requests."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

from chordal.core.errors import InputError, brief, counted
from chordal.core.files import PathLike
from chordal.io.graphs.reading import read_listing
from chordal.io.networks.topology import GivenCapacity, Topology
from chordal.io.requests import NetworkOptions, Requests, read_requests
from chordal.io.text.decoding import Place
from chordal.io.text.numerals import chosen_mark
from chordal.io.text.unpacking import file_name
from chordal.packing.instance import Instance

_RATE = re.compile(r"(?i)(?<![a-z])([kmgt]?)(?:bps|bits?/?s?|b/s)(?![a-z])")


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
    duplex: bool = False,
    separator: str | None = None,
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
    duplex : bool
        Whether each direction of a link has its own capacity, as in ``Instance``. In an edge list
        or a directed graph, a link leads from its source to its target, and back as well unless
        another is listed that way.
    separator : str, optional
        What stands between the cells of both files, if it is not recognised.

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        With the file and the line, if the topology is no tree or a cell cannot be read.

    See Also
    --------
    solve, upgrades, read_instance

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
    leading = edge_capacity, vertex_capacity, root, format, sheet, decimal
    options = NetworkOptions(*leading, demand, weight, size, duplex, separator)
    return open_network(topology, requests, options)[0]


def open_network(
    topology: PathLike, requests: PathLike, options: NetworkOptions, needs_capacity: bool = True
) -> tuple[Instance, Requests, str]:
    """As ``read_network``, with the requests and a sentence on what the files were read as."""
    name, mark = file_name(topology), chosen_mark(options.decimal)
    if name == file_name(requests) == "standard input":
        raise InputError("the topology and the requests cannot both come from standard input")
    tree = Topology(read_listing(topology, options.format, separator=options.separator), name)
    with Place(name):
        top = None if options.root is None else tree.names.vertex(str(options.root))
    on_links, link_title = tree.links.capacities(options.edge_capacity, mark)
    at_vertices, vertex_title = tree.vertices.capacities(options.vertex_capacity, mark)
    wanted = read_requests(requests, tree.names, options)
    if needs_capacity:
        tree.point_out_unbounded(on_links, at_vertices, options.edge_capacity)
    _compare_units(wanted, link_title)
    capacities = at_vertices, tree.added_up(on_links, options.duplex)
    further: dict[str, Any] = {"root": top, "duplex": options.duplex, **wanted.amounts}
    instance = Instance(tree.graph, wanted.terminals, *capacities, **further)
    instance.display_names = dict(zip(tree.graph.labels, tree.shown, strict=True))
    sizes = counted(len(tree.graph), "vertex", "vertices"), counted(len(tree.ends), "link")
    how = [f"{' and '.join(sizes)} as {tree.graph.read_as}", *["duplex"] * options.duplex]
    sources = (("link", link_title), ("vertex", vertex_title))
    how += [f"{noun} capacity from {brief(title)}" for noun, title in sources if title]
    table, count = wanted.table, counted(len(wanted.lines), "request")
    said = f"Read {', '.join(how)}; and {count} as {table.format}: {table.uses(wanted.roles)}."
    return instance, wanted, said


def _compare_units(requests: Requests, capacity: str | None) -> None:
    """Refuse to set Mbit/s against Gbit/s."""
    for column in (*requests.roles.get("demand", ()), *requests.roles.get("size", ())):
        title = requests.table.heading(column)
        wanted, offered = _RATE.search(title), _RATE.search(capacity or "")
        if wanted and offered and wanted[1].lower() != offered[1].lower():
            both = f"{brief(title)} and the capacity {brief(capacity)}"
            raise requests.table.error(0, f"{both} are in different units; convert one of them")
