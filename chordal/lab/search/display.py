"""Examples written out in full, as Python that rebuilds them."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx

from chordal.core.representation import Representation
from chordal.packing.instance import Instance


def as_code(example: object) -> str:
    """One line that needs only the names ``nx``, ``Instance`` and ``Representation``."""
    if isinstance(example, Instance):
        return _instance(example)
    if isinstance(example, Representation):
        order = list(example.tree).index
        subtrees = {vertex: sorted(row, key=order) for vertex, row in example.subtrees.items()}
        return f"Representation({_adjacency(example.tree)}, {subtrees}, root={example.root!r})"
    if isinstance(example, nx.Graph):
        return f"nx.{type(example).__name__}({_adjacency(example)})"
    if type(example) is tuple:
        return f"({', '.join(map(as_code, example))}{',' * (len(example) == 1)})"
    if type(example) is list:
        return f"[{', '.join(map(as_code, example))}]"
    return repr(example)


def size_of(example: object) -> int:
    """The vertices and requests in an example, or 0 for a kind of object that has none."""
    if isinstance(example, Instance | Representation):
        family = example.model.family if isinstance(example, Instance) else example.family
        return len(family) + len(family.tree)
    if type(example) is tuple:
        return sum(map(size_of, example))
    return len(example) if isinstance(example, nx.Graph) else 0


def _adjacency(graph: nx.Graph[Any]) -> dict[Hashable, list[Hashable]]:
    """Each edge once."""
    rows: dict[Hashable, list[Hashable]] = {vertex: [] for vertex in graph}
    for u, v in graph.edges():
        rows[u].append(v)
    return rows


def _instance(instance: Instance) -> str:
    options: dict[str, Mapping[Any, Any]] = {
        "vertex_capacity": nx.get_node_attributes(instance.tree, "capacity"),
        "edge_capacity": nx.get_edge_attributes(instance.tree, "capacity"),
        "demand": {request: d for request, d in instance.demand.items() if d != 1},
        "weight": {request: w for request, w in instance.weight.items() if w != 1},
    }
    given = "".join(f"{name}={values}, " for name, values in options.items() if values)
    tree = _adjacency(instance.tree)
    return f"Instance({tree}, {instance.requests}, {given}root={instance.root!r})"
