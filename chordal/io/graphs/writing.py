"""Writing a graph in the formats that other tools read."""

from __future__ import annotations

import html
import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from chordal.core.arrays import labelled
from chordal.core.errors import InputError, brief
from chordal.core.files import PathLike
from chordal.core.graph import CompactGraph, GraphLike, as_compact, vertex_attribute
from chordal.io.graphs.formats import format_of
from chordal.io.graphs.graph6 import graph6_line, sparse6_line
from chordal.io.text.numerals import PLAIN_NUMBER
from chordal.io.text.unpacking import extension, write_pieces

_BATCH = 100_000
_BANNER = "%%MatrixMarket matrix coordinate pattern symmetric\n"
_PRINTABLE = r"[^\0-\x1f\ud800-\udfff\ufffe\uffff]*"


def write_graph(graph: GraphLike[Any], path: PathLike, format: str | None = None) -> None:
    """Write a graph to a file, in O(n + m) except for graph6.

    Parameters
    ----------
    graph : graph
        The vertex attribute ``weight`` goes into DIMACS, GraphML, GML and JSON. Values on edges
        are not written.
    path : path
        ``"-"`` is standard output, and a last extension of gz, bz2 or xz compresses.
    format : str, optional
        ``"dimacs"``, ``"pace"``, ``"matrix-market"``, ``"graph6"`` and ``"sparse6"`` number the
        vertices in order. ``"graphml"``, ``"gml"``, ``"json"``, ``"edgelist"`` and ``"csv"`` keep
        the labels. By default the extension decides, or else it is DIMACS.

    Raises
    ------
    InputError
        If the format cannot hold a label, or the file cannot be written. No part is left behind.

    See Also
    --------
    read_graph

    Examples
    --------
    >>> write_graph([("a", "b"), ("b", "c")], "-", "csv")
    source,target
    a,b
    b,c
    """
    kind = format_of(path, format) or ("edgelist" if extension(path) == ".txt" else "dimacs")
    if kind not in _WRITERS or extension(path) == ".xlsx":
        raise InputError(f"a graph is written as one of {', '.join(_WRITERS)}")
    plain, weights = as_compact(graph), vertex_attribute(graph, "weight")
    values = {**plain.attributes, "weight": weights} if weights else plain.attributes
    weighted = CompactGraph(plain.indptr, plain.indices, plain.labels, values)
    write_pieces(_WRITERS[kind](weighted), path)


def _edge_lines(graph: CompactGraph, template: str, names: Any) -> Iterator[str]:
    edges = graph.edge_array()
    for first in range(0, len(edges), _BATCH):
        ends = labelled(names, edges[first : first + _BATCH].ravel())
        yield "".join(map(template.format, ends[::2], ends[1::2]))


def _numbered(graph: CompactGraph, header: str, template: str) -> Iterator[str]:
    yield header.format(n=len(graph), m=graph.number_of_edges())
    if template.startswith("e"):  # only DIMACS has lines for weights
        yield "".join(f"n {v + 1} {weight}\n" for v, weight in _weights(graph).items())
    yield from _edge_lines(graph, template, range(1, len(graph) + 1))


def _edge_list(graph: CompactGraph, header: str, template: str) -> Iterator[str]:
    names = _names(graph, r"[\w.-]+", "an edge list")
    yield header
    yield from _edge_lines(graph, template, names)
    # A loop keeps an isolated vertex in a format that has only edges.
    for vertex in (graph.indptr[:-1] == graph.indptr[1:]).nonzero()[0].tolist():
        yield template.format(names[vertex], names[vertex])


def _graphml(graph: CompactGraph) -> Iterator[str]:
    names = [html.escape(name) for name in _names(graph, _PRINTABLE, "GraphML")]
    weights = _weights(graph)
    kind = "double" if all(map(PLAIN_NUMBER.fullmatch, weights.values())) else "string"
    kind = "long" if all(re.fullmatch(r"-?\d{1,18}", text) for text in weights.values()) else kind
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield f'<key id="w" for="node" attr.name="weight" attr.type="{kind}"/>\n' * bool(weights)
    yield '<graph edgedefault="undirected">\n'
    for v, name in enumerate(names):
        data = f'<data key="w">{html.escape(weights[v])}</data>' if v in weights else ""
        yield f'<node id="{name}">{data}</node>\n'
    yield from _edge_lines(graph, '<edge source="{}" target="{}"/>\n', names)
    yield "</graph>\n</graphml>\n"


def _gml(graph: CompactGraph) -> Iterator[str]:
    def quoted(text: str) -> str:
        return '"' + re.sub(r'[^ -~]|[&"\\]', lambda found: f"&#{ord(found[0])};", text) + '"'

    def value(text: str) -> str:
        pointed = re.sub(r"^(-?\d+)(?=[eE])", r"\1.0", text)  # a real number must have a point
        return pointed if PLAIN_NUMBER.fullmatch(text) else quoted(text)

    weights = _weights(graph)
    yield "graph [\n"
    for v, name in enumerate(_names(graph, _PRINTABLE, "GML")):
        weight = f" weight {value(weights[v])}" if v in weights else ""
        yield f"  node [ id {v} label {quoted(name)}{weight} ]\n"
    yield from _edge_lines(graph, "  edge [ source {} target {} ]\n", range(len(graph)))
    yield "]\n"


def _node_link(graph: CompactGraph) -> Iterator[str]:
    import networkx as nx

    document = nx.node_link_data(graph.to_networkx(), edges="edges")
    yield json.dumps(document, default=lambda v: v.item() if hasattr(v, "item") else str(v)) + "\n"


def _weights(graph: CompactGraph) -> dict[int, str]:
    given = graph.attributes.get("weight", {})
    return {v: str(given[label]) for v, label in enumerate(graph.labels) if label in given}


def _names(graph: CompactGraph, allowed: str, kind: str) -> list[str]:
    names = list(map(str, graph.labels))
    for name in names:
        if not re.fullmatch(allowed, name):
            raise InputError(f"{kind} cannot hold the label {brief(name)}; write JSON instead")
    if len(set(names)) < len(names):
        raise InputError(f"two labels would read the same in {kind}; write JSON instead")
    return names


_WRITERS: dict[str, Callable[[CompactGraph], Iterable[str]]] = {
    "dimacs": lambda graph: _numbered(graph, "p edge {n} {m}\n", "e {} {}\n"),
    "pace": lambda graph: _numbered(graph, "p tw {n} {m}\n", "{} {}\n"),
    "graph6": lambda graph: [graph6_line(graph).decode()],
    "sparse6": lambda graph: [sparse6_line(graph).decode()],
    "matrix-market": lambda graph: _numbered(graph, _BANNER + "{n} {n} {m}\n", "{1} {0}\n"),
    "graphml": _graphml,
    "gml": _gml,
    "json": _node_link,
    "edgelist": lambda graph: _edge_list(graph, "# source target\n", "{} {}\n"),
    "csv": lambda graph: _edge_list(graph, "source,target\n", "{},{}\n"),
}
