"""Pajek networks. networkx's reader skips lists of neighbours and unlisted vertices in silence."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from chordal.core.errors import InputError, brief
from chordal.io.graphs.listing import Listing, check_promise, typed_labels, worth
from chordal.io.text.decoding import Place
from chordal.io.text.markup import unescaped
from chordal.io.text.numerals import is_count, is_number, parse_number

_FIELD = re.compile(r'"((?:[^"\\]|\\.)*|[^"]*)"(?!\S)|(\S+)')
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
# In a project file these hold values under a *Vertices line of their own.
_BESIDE = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def parse_pajek(text: str, name: str) -> Listing:
    """The graph under its labels if every vertex has its own, else on ``1..n``."""
    n, first_mode, section, directed, entries = -1, 0, "", False, 0
    names: dict[int, str] = {}
    links: list[tuple[int, int, str | None, int]] = []

    def vertex(field: str) -> int:
        if not is_count(field) or not 1 <= int(field) <= n:
            raise InputError(f"{brief(field)} is not a vertex from 1 to {n}")
        return int(field) - 1

    with Place(name) as at:
        for at.line, (head, *rest) in _network(text):
            width = n - first_mode  # with two modes, a matrix has the first for its rows
            if head[:1] == "*":
                if section == "*matrix" and entries != (first_mode or n) * width:
                    raise InputError(f"the matrix above has {entries:,} entries, and does not fit")
                section, entries = head.lower(), 0
            if head.lower() == "*vertices":
                if n >= 0 or not re.fullmatch(r"\d{1,30}( \d{1,30})?", " ".join(rest), re.A):
                    raise InputError("expected one line '*Vertices N', as a file holds one graph")
                n, first_mode = int(rest[0]), int(rest[1]) if rest[1:] else 0
                check_promise(n, len(text))
            elif n < 0 or section not in ("*vertices", "*", *_LINKS):
                raise InputError(f"expected *Vertices, then *Edges or the like, not {brief(head)}")
            elif head[:1] == "*":
                continue
            elif section == "*vertices":
                if vertex(head) in names or (rest and rest[0].startswith('"')):
                    raise InputError("the vertex is listed twice, or has a stray quotation mark")
                names[vertex(head)] = rest[0] if rest else head
            elif section == "*matrix":
                for place, cell in enumerate([head, *rest], entries):
                    row, column = divmod(place, width or 1)
                    links += [(row, first_mode + column, cell, at.line)] * bool(parse_number(cell))
                entries, directed = entries + 1 + len(rest), True
            else:
                head, *rest = rest if head.endswith(":") and rest else [head, *rest]  # a relation
                listed, directed = section.endswith("list"), directed or "arcs" in section
                if not listed and not rest:
                    raise InputError("the line is cut off: an edge needs two vertices")
                value = rest[1] if not listed and rest[1:] and is_number(rest[1]) else None
                others = rest if listed else rest[:1]
                links += [(vertex(head), vertex(other), value, at.line) for other in others]
    ends, ids = np.array([link[:2] for link in links], np.int32).reshape(-1, 2), range(1, n + 1)
    listing = Listing(ids, ends, ids=ids, directed=directed)
    listing.link_attributes = lambda: (worth(link[2]) for link in links)
    listing.link_lines = lambda: [link[3] for link in links]
    if len(set(names.values())) == n:
        listing.labels = typed_labels([names[v] for v in range(n)])
    elif names:
        listing.attributes = {"label": {v + 1: label for v, label in names.items()}}
    return listing


def _network(text: str) -> Iterator[tuple[int, list[str]]]:
    """The rows that belong to a network, and a last heading that closes them."""
    beside, line = False, 0
    for line, row in enumerate(text.split("\n"), 1):
        if row.strip() and not row.lstrip().startswith(("%", "#")):
            fields = [bare or unescaped(quoted) for quoted, bare in _FIELD.findall(row)]
            if fields[0].lower() in ("*network", *_BESIDE):
                beside = fields[0].lower() in _BESIDE
            elif not beside:
                yield line, fields
    yield line, ["*"]
