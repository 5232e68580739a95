"""The ways to give a graph's edges capacities and weights, each brought to arrays."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief, brief_list
from chordal.core.graph import CompactGraph, edge_attribute
from chordal.core.numbers import UNBOUNDED, Weights, amounts, exact_weights, keyed

Listed = list[tuple[Hashable, Hashable, Any]]


class Links(NamedTuple):
    """Edges as they were given, perhaps parallel: each one's row of ``edge_array``, and a value."""

    rows: Ints
    values: Ints


class EdgeValues:
    """Reads values for the edges of ``graph``, which is the compact form of the user's ``G``."""

    def __init__(self, G: Any, graph: CompactGraph, index: dict[Hashable, int]) -> None:
        self._given, self._graph, self._index = G, graph, index
        self._count = graph.number_of_edges()

    def capacities(self, given: Any) -> Ints:
        """The capacity of each row of ``edge_array``. Parallel edges add theirs."""
        given = keyed(given, "capacity")
        total: dict[int, int] = {}
        if (links := self._capacity_links(given)) is None:
            return np.repeat(amounts([given], lambda _: "the capacity", True), self._count)
        for row, value in zip(links.rows.tolist(), links.values.tolist(), strict=True):
            before = 0 if isinstance(given, Mapping) else total.get(row, 0)
            total[row] = min(before + value, UNBOUNDED)
        return np.array([total.get(row, UNBOUNDED) for row in range(self._count)], np.int64)

    def weighted_links(self, weight: Any, capacity: Any) -> tuple[Links, Weights]:
        """The edges with capacities of their own, if any, and their weights.

        Parallel edges stay apart if each has a weight and a capacity. Where they share one
        capacity, only the heaviest matters.
        """
        weight, capacity = keyed(weight, "weight"), keyed(capacity, "capacity")
        every = Links(np.arange(self._count), np.full(self._count, UNBOUNDED))
        if not isinstance(weight, str | Iterable):
            single = exact_weights([weight], lambda _: "the weight")
            return every, Weights(np.repeat(single.units, self._count), single.grain)
        listed, rows = self._listed(weight, "weight")
        values = [1 if value is None else value for *_, value in listed]
        missing = np.setdiff1d(every.rows, rows)
        weights = exact_weights(
            values + [1] * len(missing), lambda i: f"the weight of edge {_named(listed[i])}"
        )
        if isinstance(weight, Mapping):
            _require_agreement(listed, rows, weights.units, "weight")
        elif not isinstance(capacity, Mapping) and (apart := self._capacity_links(capacity)):
            return apart, weights
        heaviest = np.zeros(self._count, weights.units.dtype)
        np.maximum.at(heaviest, np.r_[rows, missing], weights.units)
        return every, Weights(heaviest, weights.grain)

    def _capacity_links(self, given: Any) -> Links | None:
        """None if one number stands for every edge."""
        if not isinstance(given, str | Iterable) and not self._is_multigraph():
            return None
        listed, rows = self._listed(given, "capacity")
        values = amounts(
            [value for *_, value in listed],
            lambda i: f"the capacity of edge {_named(listed[i])}",
            True,
        )
        if isinstance(given, Mapping):
            _require_agreement(listed, rows, values, "capacity")
        return Links(rows, values)

    def _listed(self, given: Any, what: str) -> tuple[Listed, Ints]:
        """The edges that get a value, loops left out, and their rows."""
        if isinstance(given, str):
            listed = edge_attribute(self._given, given)
            if self._count and all(value is None for *_, value in listed):
                raise InputError(f"no edge of the graph has the attribute {brief(given)}")
        elif isinstance(given, Mapping):
            if strays := [key for key in given if not isinstance(key, tuple) or len(key) != 2]:
                raise InputError(f"{what} names {brief(strays[0])}, which is not a pair (u, v)")
            listed = [(u, v, value) for (u, v), value in given.items()]
        elif isinstance(given, Iterable):
            raise InputError(f"{what} must be an attribute name, a number or a mapping")
        else:
            listed = [(u, v, given) for u, v in self._given.edges()]
        kept, rows = [], []
        for u, v, value in listed:
            low, high = sorted((self._index.get(u, -1), self._index.get(v, -1)))
            if low == high >= 0:
                continue
            if (row := self._row_of.get((low, high))) is None:
                raise InputError(f"{what} names {brief((u, v))}, which is not an edge of the graph")
            kept.append((u, v, value))
            rows.append(row)
        return kept, np.array(rows, np.int64)

    def _is_multigraph(self) -> bool:
        return bool(hasattr(self._given, "is_multigraph") and self._given.is_multigraph())

    @cached_property
    def _row_of(self) -> dict[tuple[int, int], int]:
        return {(u, v): row for row, (u, v) in enumerate(self._graph.edge_array().tolist())}


def _require_agreement(listed: Listed, rows: Ints, values: Ints, what: str) -> None:
    seen: dict[int, int] = {}
    for link, row, value in zip(listed, rows.tolist(), values.tolist(), strict=False):
        if seen.setdefault(row, value) != value:
            raise InputError(f"{what} gives the edge {brief(link[:2])} two different values")


def _named(link: tuple[Hashable, Hashable, Any]) -> str:
    return brief_list(link[:2], " - ")
