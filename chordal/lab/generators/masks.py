"""Small graphs as tuples of bit masks, which are quick to edit and can be hashed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from chordal.core.graph import CompactGraph, GraphLike, as_compact

if TYPE_CHECKING:
    import networkx as nx

# Bit u of entry v is set when u and v are adjacent.
Masks: TypeAlias = tuple[int, ...]
Graph: TypeAlias = "nx.Graph[Any]"


@lru_cache(maxsize=1 << 16)
def members(mask: int) -> tuple[int, ...]:
    """The set bits, rising."""
    return tuple(bit for bit in range(mask.bit_length()) if mask >> bit & 1)


def mask_of(vertices: Sequence[int]) -> int:
    """The set of distinct vertices as a mask."""
    return sum([1 << vertex for vertex in vertices])


def complete(n: int) -> Masks:
    return tuple((1 << n) - 1 ^ 1 << vertex for vertex in range(n))


def with_vertex(graph: Masks, neighbours: int) -> Masks:
    """The graph with one more vertex, which comes last."""
    new = 1 << len(graph)
    return (*[row | new if neighbours >> v & 1 else row for v, row in enumerate(graph)], neighbours)


def without_bit(mask: int, bit: int) -> int:
    """The mask after that position is cut out and the higher ones move down."""
    return mask & (1 << bit) - 1 | mask >> bit + 1 << bit


def without_vertex(graph: Masks, vertex: int) -> Masks:
    return tuple(without_bit(row, vertex) for v, row in enumerate(graph) if v != vertex)


def induced(graph: Masks, vertices: Sequence[int]) -> Masks:
    """The subgraph on ``vertices``, renumbered in the order given."""
    bit = [0] * len(graph)
    for place, vertex in enumerate(vertices):
        bit[vertex] = 1 << place
    return tuple([sum([bit[u] for u in members(graph[v])]) for v in vertices])


def is_clique(graph: Masks, vertices: int) -> bool:
    return all(vertices & ~graph[v] == 1 << v for v in members(vertices))


def components(graph: Masks, among: int | None = None) -> Iterator[int]:
    """The components of the graph, or of its subgraph on ``among``."""
    left = (1 << len(graph)) - 1 if among is None else among
    while left:
        found = waiting = left & -left
        while waiting:
            vertex = waiting.bit_length() - 1
            fresh = graph[vertex] & left & ~found
            found |= fresh
            waiting ^= fresh | 1 << vertex
        left ^= found
        yield found


def are_twins(graph: Masks, u: int, v: int) -> bool:
    """Whether every other vertex sees both or neither."""
    return not (graph[u] ^ graph[v]) & ~(1 << u | 1 << v)


def has_asteroidal_triple(graph: Masks) -> bool:
    """For a chordal graph, in which some such triple is then simplicial."""
    everything = (1 << len(graph)) - 1
    beyond = {
        vertex: list(components(graph, everything & ~row & ~(1 << vertex)))
        for vertex, row in enumerate(graph)
        if is_clique(graph, row)
    }
    return any(
        all(any((mask_of(triple) & ~part) == 1 << v for part in beyond[v]) for v in triple)
        for triple in combinations(beyond, 3)
    )


def from_graph(G: GraphLike) -> Masks:
    graph = as_compact(G)
    ptr, neighbours = graph.indptr.tolist(), graph.indices.tolist()
    return tuple(mask_of(neighbours[ptr[v] : ptr[v + 1]]) for v in range(len(graph)))


def to_compact(graph: Masks) -> CompactGraph:
    ptr, neighbours = [0], list[int]()
    for row in graph:
        neighbours += members(row)
        ptr.append(len(neighbours))
    return CompactGraph(np.array(ptr, np.int64), np.array(neighbours, np.int32))


def to_networkx(graph: Masks) -> Graph:
    import networkx as nx

    result: Graph = nx.Graph()
    result.add_nodes_from(range(len(graph)))
    result.add_edges_from([(u, v) for u, row in enumerate(graph) for v in members(row) if u < v])
    return result
