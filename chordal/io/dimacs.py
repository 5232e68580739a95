"""DIMACS graphs, and PACE graphs, which leave out the ``e`` before each edge."""

from __future__ import annotations

import re
import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief
from chordal.io.lines import Lines
from chordal.io.listing import Listing, check_vertex_count
from chordal.io.numerals import parse_number

_COMMENT, _EDGE, _ARC = b"cea"
_PROBLEM = re.compile(r"p (?:([a-z][\w-]*) )?(\d{1,30}) (\d{1,30})(?: \d+)?", re.I | re.A)
# Lines on geometry, parameters and edge colors, which leave the graph as it is.
_IGNORED = {"d", "v", "x", "f"}


def parse_dimacs(text: str, name: str) -> Listing:
    """The graph on the vertices ``1..n``, with the weights of its ``n`` lines."""
    lines = Lines(text, name, tagged=True)
    is_edge = (
        (lines.tag == _EDGE) | (lines.tag == _ARC) | (lines.pair[:, 0] >= 0) & (lines.tag == 0)
    )
    others = ~is_edge & (lines.tag != _COMMENT) & ((lines.width > 0) | (lines.tag > 0))
    size, weights = None, dict[Hashable, Any]()
    for line in np.flatnonzero(others).tolist():
        fields = lines.fields(line)
        word = fields[0].lower()
        try:
            if word == "p":
                if size is not None:
                    raise InputError("a second p line; a file must hold one graph")
                size = _promised_size(fields)
            elif word == "n":
                _add_weight(weights, fields, size)
            elif word not in _IGNORED and not word.startswith("c"):
                raise InputError(f"{brief(lines.text(line))} is not a DIMACS line")
        except InputError as error:
            raise lines.error(line, error) from None
    if size is None:
        raise InputError(f"{name} lacks the DIMACS line 'p edge VERTICES EDGES'")
    n, m = size
    ends = np.compress(is_edge, lines.pair, axis=0)
    if len(ends) and (ends.min() < 1 or ends.max() > n):
        line = int(np.flatnonzero(is_edge)[((ends < 1) | (ends > n)).any(axis=1)][0])
        raise lines.error(line, f"{brief(lines.text(line))} needs two vertices from 1 to {n}")
    ends -= 1
    _check_edge_count(ends, n, m, lines)
    return Listing(range(1, n + 1), ends, {"weight": weights} if weights else {})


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


def _check_edge_count(ends: Ints, n: int, promised: int, lines: Lines) -> None:
    """Some files count lines, and others count edges but list each from both ends."""
    found = len(ends)
    if found > promised:
        found = len(np.unique(ends.min(axis=1) * n + ends.max(axis=1)))
    if found < promised and len(ends) != 2 * promised:
        raise lines.error(
            int(np.flatnonzero(lines.width)[-1]),
            f"the file is cut off after {found:,} of the {promised:,} edges that its p line states",
        )
    if found > promised and len(ends) != 2 * promised:
        warnings.warn(
            f"{lines.name} has {found:,} edges, though its p line states {promised:,}", stacklevel=2
        )
