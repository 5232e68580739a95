"""Reading a graph from a file of any common format."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from io import IncrementalNewlineDecoder
from itertools import chain, islice

from chordal.core.errors import InputError, brief, counted
from chordal.core.files import PathLike
from chordal.core.graph import CompactGraph
from chordal.io.graphs.dimacs import parse_dimacs
from chordal.io.graphs.edge_headers import find_edge_header
from chordal.io.graphs.edge_lists import is_delimited, parse_edge_list, table_listing
from chordal.io.graphs.gml import parse_gml
from chordal.io.graphs.graph6 import looks_like_graph6, parse_graph6
from chordal.io.graphs.graphml import parse_graphml
from chordal.io.graphs.listing import Listing, only_graph
from chordal.io.graphs.matrix_market import parse_matrix_market
from chordal.io.graphs.node_link import parse_node_link
from chordal.io.tables.reading import FindHeader, header_where, text_table, workbook_table
from chordal.io.tables.workbooks import is_workbook
from chordal.io.text.decoding import decode, marked_encoding
from chordal.io.text.unpacking import MAX_BYTES, extension, file_name, gathered, read_chunks

# Each format's extensions, which also serve as its other names.
FORMATS = {
    "dimacs": ("col", "clq"),
    "pace": ("gr",),
    "graph6": ("g6",),
    "sparse6": ("s6",),
    "matrix-market": ("mtx", "mm"),
    "graphml": (),
    "gml": (),
    "json": ("node-link",),
    "edgelist": ("edges", "el", "edge-list"),
    "csv": ("tsv", "xlsx"),
    "csv-header": (),
}

_PARSERS: dict[str | None, Callable[[str, str], Listing]] = {
    "dimacs": parse_dimacs,
    "pace": parse_dimacs,
    "matrix-market": parse_matrix_market,
    "graphml": parse_graphml,
    "gml": parse_gml,
    "json": parse_node_link,
}
_TITLES = {
    "dimacs": "DIMACS",
    "pace": "PACE",
    "matrix-market": "Matrix Market",
    "graphml": "GraphML",
    "gml": "GML",
    "json": "node-link JSON",
}
_OPENINGS = {
    "matrix-market": r"(?i)\s*%%?MatrixMarket",
    "graphml": r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)",
    "json": r'\s*(\{\s*["}]|\[\s*[\[{"\]])',
    "gml": r'\s*+(#.*+\s*+|(?!graph\b)\w++[ \t]++("[^"]*+"|[\d.]++)\s*+){0,100}+graph\s*\[',
    "dimacs": r"(?i)\s*+([c#%].*+\s*+)*+"
    r"(p[ \t]+|(.++\s*+){0,5}p[ \t]+[a-z][\w-]*[ \t]+)\d+[ \t]+\d",
}
_HEAD = 1024


def read_graph(path: PathLike, format: str | None = None) -> CompactGraph:
    """Read the one graph in a file.

    Parameters
    ----------
    path : path
        A plain file or a gz, bz2 or xz archive. ``"-"`` is standard input.
    format : str, optional
        ``"dimacs"``, ``"pace"``, ``"graph6"``, ``"sparse6"``, ``"matrix-market"``, ``"graphml"``,
        ``"gml"``, ``"json"`` (node-link), ``"edgelist"``, ``"csv"``, or ``"csv-header"`` for a
        table whose first row is a header whatever it says. By default the extension decides, or
        else the content.

    Returns
    -------
    CompactGraph
        Under the file's own labels, with the values that it gives its vertices in ``attributes``.
        Directions, loops and repeated edges are dropped.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "path.col")
    ...     _ = path.write_text("p edge 3 2\\ne 1 2\\ne 2 3\\nn 2 7\\n")
    ...     graph = read_graph(path)
    >>> graph, graph.attributes
    (<CompactGraph: 3 vertices, 2 edges>, {'weight': {2: 7}})
    """
    graph: CompactGraph = only_graph(list(islice(iter_graphs(path, format), 2)), file_name(path))
    return graph


def iter_graphs(path: PathLike, format: str | None = None) -> Iterator[CompactGraph]:
    """Every graph in a file. graph6 and sparse6 are read a line at a time."""
    for found in _contents(path, format):
        yield found.graph() if isinstance(found, Listing) else found


def read_listing(path: PathLike, format: str | None = None) -> Listing:
    """The one graph in a file, with its parallel links and their attributes."""
    found = only_graph(list(islice(_contents(path, format), 2)), file_name(path))
    if isinstance(found, Listing):
        return found
    return Listing(found.labels, found.edge_array(), read_as=found.read_as)


def what_was_read(graph: CompactGraph) -> str:
    """The first line of a command's summary, which lets a person spot a misread file."""
    vertices = counted(len(graph), "vertex", "vertices")
    return f"Read {vertices} and {counted(graph.number_of_edges(), 'edge')} as {graph.read_as}."


def format_of(path: PathLike, format: str | None) -> str | None:
    """The format that was asked for, or else the one that the extension stands for."""
    word = extension(path)[1:] if format is None else str(format).lower()
    for known, others in FORMATS.items():
        if word == known or word in others:
            return known
    if format is not None:
        raise InputError(f"--format must be one of {', '.join(FORMATS)}, not {brief(format)}")
    return None


def _contents(path: PathLike, format: str | None) -> Iterator[Listing | CompactGraph]:
    name, kind = file_name(path), format_of(path, format)
    with closing(read_chunks(path)) as chunks:
        head = b""
        while len(head) < _HEAD and (chunk := next(chunks, b"")):
            head += chunk
        encoding = marked_encoding(head)
        opening = head[:_HEAD].decode(encoding, "replace")
        if kind in ("graph6", "sparse6") or (
            kind is None and (not head or looks_like_graph6(opening))
        ):
            yield from parse_graph6(_lines(chain([head], chunks), encoding, name), name)
        else:
            yield _listing(gathered(chain([head], chunks), name), name, kind, format is not None)


def _listing(content: bytes, name: str, kind: str | None, chosen: bool) -> Listing:
    find_header: FindHeader = find_edge_header
    if kind == "csv-header":
        find_header = header_where(lambda row: len(row) > 1)
    if is_workbook(content, name):
        return table_listing(workbook_table(content, name, find_header, None), chosen)
    text = decode(content, name)[0]
    del content
    if kind is None or (kind == "edgelist" and not chosen):
        kind = next((known for known, start in _OPENINGS.items() if re.match(start, text)), None)
    if kind in _PARSERS:
        return replace(_PARSERS[kind](text, name), read_as=_TITLES[str(kind)])
    if kind in ("csv", "csv-header") or is_delimited(text):
        return table_listing(text_table(text, name, find_header), chosen)
    return parse_edge_list(text, name)


def _lines(chunks: Iterable[bytes], encoding: str, name: str) -> Iterator[str]:
    decoder = IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)("replace"), True)
    pieces: list[str] = []
    length = 0
    for chunk in chunks:
        *ended, rest = decoder.decode(chunk).split("\n")
        for last_piece in ended:
            yield "".join([*pieces, last_piece])
            pieces, length = [], 0
        pieces.append(rest)
        length += len(rest)
        if length > MAX_BYTES:
            raise InputError(f"{name} has a line longer than the limit of {MAX_BYTES:,} bytes")
    yield "".join([*pieces, decoder.decode(b"", final=True)])
