"""Source problems from files: triples, families of sets, and a graph's complement."""

from __future__ import annotations

import re
import warnings
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from chordal.core.errors import InputError, brief
from chordal.core.files import PathLike
from chordal.core.graph import CompactGraph
from chordal.io.stored.fields import read_labels
from chordal.io.tables.reading import Table, header_where, read_table, text_table
from chordal.io.text.decoding import line_error, naming_file, of_kind, parse_json, read_text
from chordal.io.text.names import matching_columns
from chordal.io.text.unpacking import extension, file_name
from reductions.stored import label_rows

MAX_COMPLEMENT_EDGES = 20_000_000

_TABLES = (".csv", ".tsv", ".xlsx")
_WORD = re.compile(r"[^\s,;]+")


def read_triples(path: PathLike) -> Sequence[Sequence[Hashable]]:
    """Three names a line, a table with the columns x, y and z, or a JSON array of triples."""
    content = _content(path, ("x", "y", "z"))
    if isinstance(content, Table):
        return _columns(content, ("x", "y", "z"))
    if not isinstance(content, str):
        with naming_file(path):
            return label_rows(content, "triples")
    triples = []
    for number, line in _lines(content):
        triples.append(_WORD.findall(line))
        if len(triples[-1]) != 3:
            raise line_error(file_name(path), number, f"expected three names, not {brief(line)}")
    return triples


def read_sets(path: PathLike) -> dict[Hashable, list[Hashable]]:
    """Lines ``NAME: ELEMENT ...``, a table with the columns set and element, or JSON."""
    content = _content(path, ("set", "element"))
    sets: dict[Hashable, list[Hashable]] = {}
    if isinstance(content, Table):
        for name, element in _columns(content, ("set", "element")):
            sets.setdefault(name, []).append(element)
    elif isinstance(content, str):
        for number, line in _lines(content):
            name, colon, elements = map(str.strip, line.partition(":"))
            if not (name and colon):
                cause = f"expected 'NAME: ELEMENT ...', not {brief(line)}"
                raise line_error(file_name(path), number, cause)
            if name in sets:
                raise line_error(file_name(path), number, f"set {brief(name)} is given twice")
            sets[name] = _WORD.findall(elements)
    else:
        with naming_file(path):
            for key, row in content.items() if isinstance(content, dict) else enumerate(content):
                sets[key] = _elements(row, f"set {brief(key)}")
    return sets


def complement(graph: CompactGraph) -> CompactGraph:
    """The graph whose independent sets are the cliques of this one."""
    n = len(graph)
    if (edges := n * (n - 1) // 2 - graph.number_of_edges()) > MAX_COMPLEMENT_EDGES:
        raise InputError(
            f"the complement has {edges:,} edges, more than the limit of {MAX_COMPLEMENT_EDGES:,}"
        )
    apart = ~np.tri(n, dtype=bool)
    apart[tuple(graph.edge_array().T)] = False
    result = CompactGraph.from_edges(np.argwhere(apart), labels=graph.labels)
    result.attributes = graph.attributes
    return result


def _content(path: PathLike, titles: Sequence[str]) -> Any:
    """A table, a JSON array or object, or plain text."""
    header = header_where(lambda row: all(matching_columns(row, title) for title in titles))
    if extension(path) in _TABLES:
        return read_table(path, header)
    text, name = read_text(path), file_name(path)
    _, first = next(_lines(text), (0, ""))
    if not first:
        raise InputError(f"{name} is empty")
    if first[0] in "[{":
        return parse_json(text, name)
    if ":" not in first and header([_WORD.findall(first) or [""]]):
        warnings.warn(f"{name}: the line {brief(first)} is taken for a header", stacklevel=2)
        return text_table(text, name, header)
    return text


def _columns(table: Table, titles: Sequence[str]) -> list[tuple[str, ...]]:
    wanted = [column for title in titles if (column := table.find([title])) is not None]
    if len(wanted) < len(titles):
        raise InputError(f"{table.name} needs the columns {', '.join(titles)}; {table.choices()}")
    lines, columns = table.columns(wanted)
    rows = list(zip(*columns, strict=True))
    for line, row in zip(lines, rows, strict=True):
        if "" in row:
            raise table.error(line, f"{table.title(wanted[row.index('')])} is empty")
    return rows


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that hold more than a comment, with their numbers."""
    for number, line in enumerate(text.split("\n"), 1):
        if kept := re.split(r"(?:^|\s)#", line, maxsplit=1)[0].strip():
            yield number, kept


def _elements(row: Any, place: str) -> list[Hashable]:
    return read_labels(of_kind(row, list, place), lambda i: f"element {i} of {place}")
