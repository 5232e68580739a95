"""The graph formats: their names, their extensions and their readers."""

from __future__ import annotations

from collections.abc import Callable

from chordal.core.errors import InputError, brief
from chordal.core.files import PathLike
from chordal.io.graphs.dimacs import parse_dimacs
from chordal.io.graphs.gexf import parse_gexf
from chordal.io.graphs.gml import parse_gml
from chordal.io.graphs.graphml import parse_graphml
from chordal.io.graphs.listing import Listing
from chordal.io.graphs.matrix_market import parse_matrix_market
from chordal.io.graphs.node_link import parse_node_link
from chordal.io.graphs.pajek import parse_pajek
from chordal.io.graphs.rows import declared, neighbours
from chordal.io.graphs.rows.edge_lists import parse_edge_list
from chordal.io.graphs.rows.grid import Grid
from chordal.io.graphs.rows.matrices import parse_matrix
from chordal.io.graphs.rows.metis import parse_metis
from chordal.io.text.unpacking import extension

# Each format's extensions, which also serve as its other names.
FORMATS = {
    "dimacs": ("col", "clq"),
    "pace": ("gr",),
    "graph6": ("g6",),
    "sparse6": ("s6",),
    "digraph6": ("d6",),
    "matrix-market": ("mtx", "mm"),
    "graphml": (),
    "gexf": (),
    "gml": (),
    "pajek": ("paj",),
    "json": ("node-link", "cyjs"),
    "edgelist": ("edges", "el", "edge-list", "ncol"),
    "csv": ("tsv", "xlsx"),
    "csv-header": (),
    "counted": (),
    "two-sided": (),
    "matrix": (),
    "adjlist": (),
    "multiline-adjlist": (),
    "metis": ("chaco",),
    "sif": (),
    "tgf": (),
    "lgl": (),
}

# These hold a graph a line, and are read as the lines arrive.
STREAMS = ("graph6", "sparse6", "digraph6")

# What a summary calls each format, and its reader.
TEXT_READERS: dict[str, tuple[str, Callable[[str, str], Listing]]] = {
    "dimacs": ("DIMACS", parse_dimacs),
    "pace": ("PACE", parse_dimacs),
    "matrix-market": ("Matrix Market", parse_matrix_market),
    "graphml": ("GraphML", parse_graphml),
    "gexf": ("GEXF", parse_gexf),
    "gml": ("GML", parse_gml),
    "pajek": ("Pajek", parse_pajek),
    "json": ("node-link JSON", parse_node_link),
    "sif": ("SIF", neighbours.parse_sif),
    "tgf": ("TGF", declared.parse_tgf),
    "lgl": ("LGL", neighbours.parse_lgl),
}
GRID_READERS: dict[str, tuple[str, Callable[[Grid], Listing]]] = {
    "edgelist": ("an edge list", parse_edge_list),
    "counted": ("an edge list below its size", declared.parse_counted),
    "two-sided": ("a two-sided edge list", declared.parse_two_sided),
    "matrix": ("an adjacency matrix", parse_matrix),
    "adjlist": ("an adjacency list", neighbours.parse_adjacency_list),
    "multiline-adjlist": ("a multiline adjacency list", neighbours.parse_multiline_list),
    "metis": ("METIS", parse_metis),
}


def format_of(path: PathLike, format: str | None) -> str | None:
    """The format that was asked for, or else the one that the extension stands for."""
    word = extension(path)[1:] if format is None else str(format).lower()
    for known, others in FORMATS.items():
        if word == known or word in others:
            return known
    if format is not None:
        raise InputError(f"--format must be one of {', '.join(FORMATS)}, not {brief(format)}")
    return None


def title_of(kind: str) -> str:
    """What a message calls a format."""
    return (TEXT_READERS.get(kind) or GRID_READERS[kind])[0]
