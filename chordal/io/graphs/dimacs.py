"""DIMACS graphs, and PACE graphs, which leave out the ``e`` before each edge."""

from __future__ import annotations

import re
import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np

from chordal.core.arrays import Bools
from chordal.core.errors import InputError, brief
from chordal.core.graph import check_vertex_count
from chordal.io.graphs.listing import Listing
from chordal.io.text.lines import Lines
from chordal.io.text.numerals import parse_number

_EDGE, _ARC = b"ea"
_PROBLEM = re.compile(r"p (?:([a-z][\w-]*) )?(\d{1,30}) (\d{1,30})(?: \d+)?", re.I | re.A)
# Lines on geometry, parameters and edge colors, which leave the graph as it is.
_IGNORED = {"d", "v", "x", "f"}


def parse_dimacs(text: str, name: str) -> Listing:
    """The graph on the vertices ``1..n``, with the weights of its ``n`` lines."""
    lines = Lines(text, name, tagged=True)
    is_edge = (lines.tag == _EDGE) | (lines.tag == _ARC)
    if not is_edge.any():
        is_edge = (lines.tag == 0) & (lines.pair[:, 0] >= 0)
    size, weights = None, dict[Hashable, Any]()
    others = np.flatnonzero(~is_edge)
    for row in others.tolist():
        fields = lines.fields(row)
        word = fields[0].lower()
        try:
            if word == "p":
                if size is not None:
                    raise InputError("a second p line; a file must hold one graph")
                size = _promised_size(fields)
            elif word == "n":
                _add_weight(weights, fields, size)
            elif word not in _IGNORED and not word.startswith("c"):
                raise InputError(f"{brief(lines.text(row))} is not a DIMACS line")
        except InputError as error:
            raise lines.error(row, error) from None
    if size is None:
        raise InputError(f"{name} lacks the DIMACS line 'p edge VERTICES EDGES'")
    n, m = size
    # The other rows become loops, which a graph drops. That spares a copy of all the edges.
    ends = lines.pair if is_edge.any() else lines.pair[:0]
    lines.pair[others] = 1
    if len(ends) and (ends.min() < 1 or ends.max() > n):
        row = int((is_edge & ((ends < 1) | (ends > n)).any(axis=1)).argmax())
        raise lines.error(row, f"{brief(lines.text(row))} needs two vertices from 1 to {n}")
    _check_edge_count(lines, is_edge, n, m)
    ends -= 1
    attributes = {"weight": weights} if weights else {}
    return Listing(range(1, n + 1), ends, attributes, link_lines=lines.numbers)


def _promised_size(fields: list[str]) -> tuple[int, int]:
    match = _PROBLEM.fullmatch(" ".join(fields))
    if not match or (match[1] or "").lower() in ("cnf", "wcnf", "htd", "hs"):
        raise InputError(f"expected 'p edge VERTICES EDGES', not {brief(' '.join(fields))}")
    check_vertex_count(int(match[2]))
    return int(match[2]), int(match[3])


def _add_weight(
    weights: dict[Hashable, Any], fields: list[str], size: tuple[int, int] | None
) -> None:
    if size is None or len(fields) != 3:
        raise InputError("expected 'n VERTEX WEIGHT', after the p line")
    vertex, weight = parse_number(fields[1]), parse_number(fields[2])
    if not isinstance(vertex, int) or not 1 <= vertex <= size[0]:
        raise InputError(f"vertex {brief(fields[1])} is not from 1 to {size[0]}")
    if weights.setdefault(vertex, weight) != weight:
        raise InputError(f"vertex {vertex} has two different weights")


def _check_edge_count(lines: Lines, is_edge: Bools, n: int, promised: int) -> None:
    """Some files count lines, and others count edges but list each from both ends."""
    found = int(np.count_nonzero(is_edge))
    if found in (promised, 2 * promised):
        return
    if found > promised:
        low, high = np.minimum(*lines.pair.T).astype(np.int64), np.maximum(*lines.pair.T)
        found = len(np.unique((low * n + high)[is_edge]))
    if found < promised:
        raise lines.error(
            len(lines) - 1,
            f"the file is cut off after {found:,} of the {promised:,} edges that its p line states",
        )
    if found > promised:
        warnings.warn(
            f"{lines.name} has {found:,} edges, though its p line states {promised:,}", stacklevel=2
        )
