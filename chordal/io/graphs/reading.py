"""Reading a graph from a file of any common format."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from chordal.core.errors import counted
from chordal.core.files import PathLike
from chordal.core.graph import CompactGraph
from chordal.io.graphs.choosing import grid_listing, text_listing
from chordal.io.graphs.formats import STREAMS, format_of, refuse_binary
from chordal.io.graphs.graph6 import looks_like_graph6, parse_graph6
from chordal.io.graphs.listing import Listing, only_graph
from chordal.io.graphs.rows.edge_headers import header_finder
from chordal.io.graphs.rows.grid import Grid
from chordal.io.tables.reading import workbook_table
from chordal.io.tables.workbooks import is_workbook
from chordal.io.text.decoding import decode, marked_encoding
from chordal.io.text.unpacking import file_name, gathered, read_chunks, streamed_lines

_HEAD = 1024


def read_graph(
    path: PathLike, format: str | None = None, *, separator: str | None = None
) -> CompactGraph:
    """Read the one graph in a file.

    Parameters
    ----------
    path : path
        A plain file or a gz, bz2 or xz archive. ``"-"`` is standard input.
    format : str, optional
        A name that ``--format`` takes, such as ``"dimacs"``, ``"graphml"``, ``"dot"``, ``"uai"``,
        ``"matrix"`` or ``"edgelist"``; the manual's page on formats has them all. By default a mark
        in the file decides, then the extension, then the shape of the rows.
    separator : str, optional
        What parts the fields of a row: ``"tab"``, ``"blank"`` or one character.

    Returns
    -------
    CompactGraph
        Under the file's own labels, with the values that it gives its vertices in ``attributes``.
        Directions, loops and repeated edges are dropped. A graphical model gives its moral graph.

    Raises
    ------
    InputError
        With the line of the fault, and a format that reads the file if there is one.

    Warns
    -----
    UserWarning
        If rows are irregular, something that looks like data is left out, or another reading fits.

    See Also
    --------
    write_graph, read_timetable, read_network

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
    return only_graph(iter_graphs(path, format, separator=separator), file_name(path))


def iter_graphs(
    path: PathLike, format: str | None = None, *, separator: str | None = None
) -> Iterator[CompactGraph]:
    """Yield every graph in a file. graph6, sparse6 and digraph6 are read a line at a time.

    The arguments, errors and warnings are those of :func:`read_graph`.
    """
    if isinstance(found := _contents(path, format, separator), Listing):
        found.link_attributes = found.link_lines = None  # which frees the text
        found = [found.graph()]
    yield from found


def read_listing(
    path: PathLike, format: str | None = None, *, separator: str | None = None
) -> Listing:
    """The one graph in a file, with its parallel links and their attributes."""
    if isinstance(found := _contents(path, format, separator), Listing):
        return found
    graph = only_graph(found, file_name(path))
    return Listing(graph.labels, graph.edge_array(), read_as=graph.read_as)


def what_was_read(graph: CompactGraph) -> str:
    """The first line of a command's summary, which lets a person spot a misread file."""
    vertices = counted(len(graph), "vertex", "vertices")
    return f"Read {vertices} and {counted(graph.number_of_edges(), 'edge')} as {graph.read_as}."


def _contents(
    path: PathLike, format: str | None, separator: str | None
) -> Listing | Iterable[CompactGraph]:
    name, kind, chunks, head = file_name(path), format_of(path, format), read_chunks(path), b""
    while len(head) < _HEAD and (chunk := next(chunks, b"")):
        head += chunk
    refuse_binary(head, name)
    encoding, whole = marked_encoding(head), chain([head], chunks)
    opening = head[:_HEAD].decode(encoding, "replace")
    if kind in STREAMS or (kind is None and (not head or looks_like_graph6(opening))):
        return parse_graph6(streamed_lines(whole, encoding, name), name)
    if is_workbook(head, name):
        sheet = workbook_table(gathered(whole, name), name, header_finder(kind), None)
        return grid_listing(Grid(sheet, "", kind, format is not None))
    text = decode(gathered(whole, name), name)[0]
    return text_listing(text, name, kind, format is not None, separator)
