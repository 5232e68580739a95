"""Writing a graph in the formats that other tools read."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from chordal.core.arrays import labelled
from chordal.core.errors import InputError, brief
from chordal.core.files import PathLike, replacing
from chordal.core.graph import CompactGraph
from chordal.io.graphs.formats import format_of
from chordal.io.graphs.graph6 import graph6_line, sparse6_line
from chordal.io.text.unpacking import extension, packing

_BATCH = 100_000


def write_graph(graph: CompactGraph, path: PathLike, format: str | None = None) -> None:
    """Write a graph in the format given, or that of the extension, or else DIMACS.

    ``-`` is standard output, and a last extension of gz, bz2 or xz compresses. DIMACS, PACE,
    Matrix Market, graph6 and sparse6 number the vertices in order; the others keep the labels.
    """
    kind = format_of(path, format) or ("edgelist" if extension(path) == ".txt" else "dimacs")
    if kind not in _WRITERS or extension(path) == ".xlsx":
        raise InputError(f"a graph is written as one of {', '.join(_WRITERS)}")
    pieces = _WRITERS[kind](graph)
    with replacing(path) as file, packing(file, path) as stream:
        for piece in pieces:
            stream.write(piece.encode() if isinstance(piece, str) else piece)


def _edge_lines(graph: CompactGraph, template: str, names: Any) -> Iterator[str]:
    edges = graph.edge_array()
    for first in range(0, len(edges), _BATCH):
        ends = labelled(names, edges[first : first + _BATCH].ravel())
        yield "".join(map(template.format, ends[::2], ends[1::2]))


def _dimacs(graph: CompactGraph) -> Iterator[str]:
    yield f"p edge {len(graph)} {graph.number_of_edges()}\n"
    if weights := graph.attributes.get("weight"):
        numbered = enumerate(graph.labels, 1)
        yield "".join(f"n {i} {weights[label]}\n" for i, label in numbered if label in weights)
    yield from _edge_lines(graph, "e {} {}\n", range(1, len(graph) + 1))


def _pace(graph: CompactGraph) -> Iterator[str]:
    yield f"p tw {len(graph)} {graph.number_of_edges()}\n"
    yield from _edge_lines(graph, "{} {}\n", range(1, len(graph) + 1))


def _matrix_market(graph: CompactGraph) -> Iterator[str]:
    yield "%%MatrixMarket matrix coordinate pattern symmetric\n"
    yield f"{len(graph)} {len(graph)} {graph.number_of_edges()}\n"
    yield from _edge_lines(graph, "{1} {0}\n", range(1, len(graph) + 1))


def _edge_list(graph: CompactGraph, header: str, template: str) -> Iterator[str]:
    names = _names(graph, r"[\w.-]+", "an edge list")
    yield header
    yield from _edge_lines(graph, template, names)
    # A loop keeps an isolated vertex in a format that has only edges.
    for vertex in (graph.indptr[:-1] == graph.indptr[1:]).nonzero()[0].tolist():
        yield template.format(names[vertex], names[vertex])


def _graphml(graph: CompactGraph) -> Iterator[str]:
    import networkx as nx

    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield from (f"{line}\n" for line in nx.generate_graphml(_plain(graph, "GraphML")))


def _gml(graph: CompactGraph) -> Iterator[str]:
    import networkx as nx

    yield from (f"{line}\n" for line in nx.generate_gml(_plain(graph, "GML")))


def _node_link(graph: CompactGraph) -> Iterator[str]:
    import networkx as nx

    yield json.dumps(nx.node_link_data(graph.to_networkx(), edges="edges"), default=str) + "\n"


def _plain(graph: CompactGraph, kind: str) -> Any:
    """The graph for networkx, with text for labels and no attribute but the weight."""
    names = _names(graph, r"[^\0-\x1f\ud800-\udfff\ufffe\uffff]*", kind)
    given = graph.attributes.get("weight", {})
    weights: dict[Any, Any] = {
        name: weight if isinstance(weight := given[label], int | float) else str(weight)
        for name, label in zip(names, graph.labels, strict=True)
        if label in given
    }
    return CompactGraph(graph.indptr, graph.indices, names, {"weight": weights}).to_networkx()


def _names(graph: CompactGraph, allowed: str, kind: str) -> list[str]:
    names = list(map(str, graph.labels))
    for name in names:
        if not re.fullmatch(allowed, name):
            raise InputError(f"{kind} cannot hold the label {brief(name)}; write JSON instead")
    if len(set(names)) < len(names):
        raise InputError(f"two labels would read the same in {kind}; write JSON instead")
    return names


_WRITERS: dict[str, Callable[[CompactGraph], Iterator[str] | list[bytes]]] = {
    "dimacs": _dimacs,
    "pace": _pace,
    "graph6": lambda graph: [graph6_line(graph)],
    "sparse6": lambda graph: [sparse6_line(graph)],
    "matrix-market": _matrix_market,
    "graphml": _graphml,
    "gml": _gml,
    "json": _node_link,
    "edgelist": lambda graph: _edge_list(graph, "# source target\n", "{} {}\n"),
    "csv": lambda graph: _edge_list(graph, "source,target\n", "{},{}\n"),
}
