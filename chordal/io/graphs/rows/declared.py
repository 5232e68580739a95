"""Edge lists below a statement of their vertices: a count, KONECT's two sides, or TGF's list."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from chordal.core.errors import InputError, brief
from chordal.io.graphs.listing import (
    Listing,
    check_promise,
    declared_listing,
    first_vertex,
    typed_labels,
)
from chordal.io.graphs.rows.edge_lists import edges_below, parse_edge_list
from chordal.io.graphs.rows.grid import Grid
from chordal.io.text.decoding import line_error

COUNT = re.compile(r"[0-9]{1,18}")


def stated_counts(grid: Grid) -> tuple[list[int], int]:
    """The one or two whole numbers that open the file, and how many rows they take."""
    top = grid.sample[:2]
    taken = 2 if list(map(len, top)) == [1, 1] else 1
    cells = [cell for row in top[:taken] for cell in row]
    if len(cells) > 2 or not all(map(COUNT.fullmatch, cells)):
        return [], 0
    return list(map(int, cells)), taken


def parse_counted(grid: Grid) -> Listing:
    """Edges below the numbers of vertices and edges, or below one of the two."""
    counts, skipped = stated_counts(grid)
    if not counts:
        raise grid.error(0, "expected the numbers of vertices and edges")
    listing = edges_below(grid, skipped)
    n, m, used = counts[0], len(listing.ends), len(listing.labels)
    if counts[1:] not in ([], [m]):
        raise grid.error(0, f"{counts[1]:,} edges are stated, and {m:,} follow")
    if counts == [m] or n == used:
        return listing
    integers = all(type(label) is int for label in listing.labels)
    labels = np.array(listing.labels if integers else [-1], np.int64)
    first = first_vertex(labels, n)
    if used and (labels.min() < first or labels.max() >= n + first):
        raise grid.error(0, f"{n:,} vertices are stated, and the edges name others")
    try:
        check_promise(n, len(grid.text))
    except InputError as error:
        raise grid.error(0, error) from None
    return replace(listing, labels=range(first, n + first), ends=labels[listing.ends] - first)


def parse_two_sided(grid: Grid) -> Listing:
    """An edge list whose columns number their vertices apart: 1 becomes L1 or R1."""
    listing = parse_edge_list(grid)
    labels, columns = list[str](), []
    for side, column in zip("LR", listing.ends.T, strict=True):
        used, places = np.unique(column, return_inverse=True)
        columns.append(places + len(labels))
        labels += (f"{side}{listing.labels[vertex]}" for vertex in used.tolist())
    return replace(listing, labels=labels, ends=np.column_stack(columns), read_as="")


def parse_tgf(text: str, name: str) -> Listing:
    """The Trivial Graph Format, under its ids: ids with labels, a line ``#``, then edges."""
    vertices, links, divided = [], [], False
    for line, row in enumerate(text.split("\n"), 1):
        fields = row.split(None, 1 + divided)
        if fields == ["#"] and not divided:
            divided = True
        elif fields and not divided:
            vertices.append((line, fields))
        elif len(fields) == 1:
            raise line_error(name, line, f"{brief(row)} is cut off or not an edge of TGF")
        elif fields:
            links.append((line, fields))
    return declared_listing(
        name,
        [(key, {"label": label[0].strip()} if label else {}) for _, (key, *label) in vertices],
        [(u, v, {"label": label[0].strip()} if label else {}) for _, (u, v, *label) in links],
        directed=False,
        labels=typed_labels([fields[0] for _, fields in vertices]),
        vertex_lines=lambda: [line for line, _ in vertices],
        link_lines=lambda: [line for line, _ in links],
    )
