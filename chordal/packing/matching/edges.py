"""The ways to give a graph's edges capacities and weights, each brought to arrays."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from chordal.core.arrays import Ints, labelled
from chordal.core.errors import InputError, brief, brief_list
from chordal.core.graph import CompactGraph
from chordal.core.numbers import UNBOUNDED, Weights, amounts, exact_weights, keyed, per_item
from chordal.packing.inputs import links_of


def read_links(
    G: Any, graph: CompactGraph, index: Mapping[Hashable, int], capacity: Any, weight: Any
) -> tuple[Ints, Ints, Weights]:
    """The numbered ends of the links, their capacities and their weights.

    Parallel edges stay apart if each has a weight and a capacity of its own. Otherwise they add
    their capacities, and only the heaviest matters.
    """
    edges = graph.edge_array()

    def named(row: int) -> str:
        return brief_list(labelled(graph.labels, edges[row]), " - ")

    rows, given = _values(G, edges, index, keyed(capacity, "capacity"), "capacity", None)
    limits = amounts(given, lambda i: f"the capacity of edge {named(rows[i])}", True)
    weighed, given = _values(G, edges, index, keyed(weight, "weight"), "weight", 1)
    weights = exact_weights(given, lambda i: f"the weight of edge {named(weighed[i])}")
    if isinstance(weight, str) and len(weighed) == len(rows) > len(edges):
        return edges[rows], limits, weights
    limits = limits.astype(object if len(rows) > len(edges) else np.int64)
    total, heaviest = np.zeros(len(edges), limits.dtype), np.zeros(len(edges), weights.units.dtype)
    np.add.at(total, rows, limits)
    np.maximum.at(heaviest, weighed, weights.units)
    return edges, np.minimum(total, UNBOUNDED).astype(np.int64), Weights(heaviest, weights.grain)


def _values(
    G: Any, edges: Ints, index: Mapping[Hashable, int], given: Any, what: str, default: int | None
) -> tuple[Ints, Any]:
    """Rows of ``edges``, each as often as it has parallel edges, and their unchecked values."""
    every = np.arange(len(edges))
    if (links := links_of(G, given, what)) is None:
        return every, per_item(given, range(len(edges)), what, default)
    if isinstance(given, str) and len(edges) and all(value is None for *_, value in links):
        raise InputError(f"no edge of the graph has the attribute {brief(given)}")
    row_of = {(u, v): row for row, (u, v) in enumerate(edges.tolist())}
    rows, values = [], []
    for u, v, value in links:
        low, high = sorted((index.get(u, -1), index.get(v, -1)))
        if (low, high) in row_of:
            rows.append(row_of[low, high])
            values.append(default if value is None else value)
        elif not low == high >= 0:
            raise InputError(f"{what} names {brief((u, v))}, which is not an edge of the graph")
    if not isinstance(given, Mapping):
        return np.array(rows, np.int64), values
    return every, per_item(dict(zip(rows, values, strict=True)), range(len(edges)), what, default)
