"""Hypothesis strategies for graphs, representations and instances.

Each draws a tree and puts subtrees on it, so nothing is filtered. Examples shrink towards few
subtrees on a small star.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, TypeAlias, get_args

import networkx as nx
from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from chordal.core.errors import InputError, brief
from chordal.core.numbers import whole_number
from chordal.core.representation import Representation
from chordal.packing.instance import Instance

__all__ = [
    "chordal_graphs",
    "directed_path_graphs",
    "instances",
    "interval_graphs",
    "representations",
    "vpt_graphs",
]

Graph: TypeAlias = "nx.Graph[Any]"
Kind = Literal["interval", "directed-path", "vpt", "chordal"]
Shape = Literal["subtrees", "paths", "root-crossing"]

# Hypothesis gives up on an example that takes some thousands of choices.
MAX_SIZE = 100
# The smallest obstructions to each class fit on a tree of this many vertices.
_SMALL_TREE = 5


def chordal_graphs(max_vertices: int = 12, *, min_vertices: int = 1) -> SearchStrategy[Graph]:
    """Chordal networkx graphs on the vertices ``0..n-1``, connected or not.

    Examples
    --------
    >>> from chordal.lab import refute
    >>> refute(nx.is_forest, chordal_graphs(max_vertices=6)).edges
    EdgeView([(0, 1), (0, 2), (1, 2)])
    """
    return _graphs("chordal", min_vertices, max_vertices)


def vpt_graphs(max_vertices: int = 12, *, min_vertices: int = 1) -> SearchStrategy[Graph]:
    """Intersection graphs of paths in a tree. See ``chordal_graphs``."""
    return _graphs("vpt", min_vertices, max_vertices)


def directed_path_graphs(max_vertices: int = 12, *, min_vertices: int = 1) -> SearchStrategy[Graph]:
    """Intersection graphs of downward paths in a rooted tree. See ``chordal_graphs``."""
    return _graphs("directed-path", min_vertices, max_vertices)


def interval_graphs(max_vertices: int = 12, *, min_vertices: int = 1) -> SearchStrategy[Graph]:
    """Intersection graphs of intervals. See ``chordal_graphs``."""
    return _graphs("interval", min_vertices, max_vertices)


def representations(
    kind: Kind = "chordal", *, max_vertices: int = 12, min_vertices: int = 1
) -> SearchStrategy[Representation]:
    """Representations of the given kind, rooted at 0. The sizes count vertices of the graph.

    Examples
    --------
    >>> from chordal.lab import refute
    >>> refute(lambda rep: rep.max_leaves <= 1, representations("directed-path"), 50) is None
    True
    """
    return _models(kind, min_vertices, max_vertices).map(_as_representation)


def instances(
    max_leaves: int = 3,
    *,
    weighted: bool = False,
    shape: Shape = "subtrees",
    max_vertices: int = 8,
    max_requests: int = 8,
    max_capacity: int = 4,
    max_demand: int = 3,
) -> SearchStrategy[Instance]:
    """Instances on a tree ``0..n-1`` rooted at 0, with the requests ``0, 1, ...``.

    Capacities on vertices and edges include 0 and unbounded; demands include 0.

    Parameters
    ----------
    max_leaves : int
        The greatest M. A subtree with M = 2 may be a path, or a fork below its top.
    weighted : bool
        Draw whole weights from 0 to 9, where otherwise all are 1.
    shape : {"subtrees", "paths", "root-crossing"}
        Root-crossing paths run downward or pass through the root.
    max_vertices, max_requests, max_capacity, max_demand : int
        The vertices are the tree's.

    Examples
    --------
    >>> from chordal.lab import refute
    >>> refute(lambda instance: instance.max_leaves < 3, instances(max_leaves=3))
    <Instance: 1 requests on a tree with 4 vertices, M = 3>
    """
    _one_of(shape, "shape", get_args(Shape))
    max_leaves = min(whole_number(max_leaves, "max_leaves"), MAX_SIZE)
    return _instances(
        shape,
        max_leaves if shape == "subtrees" else min(max_leaves, 2),
        _size(max_vertices, "max_vertices", least=1),
        _size(max_requests, "max_requests"),
        _amounts(whole_number(max_capacity, "max_capacity")),
        _amounts(whole_number(max_demand, "max_demand")),
        _amounts(9) if weighted else st.just(1),
    )


def _size(value: int, what: str, least: int = 0) -> int:
    size = whole_number(value, what)
    if not least <= size <= MAX_SIZE:
        raise InputError(f"{what} must be between {least} and {MAX_SIZE}, not {brief(size)}")
    return size


def _one_of(value: str, what: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise InputError(f"{what} must be one of {', '.join(choices)}, not {brief(value)}")


def _amounts(most: int) -> SearchStrategy[int]:
    """Numbers up to ``most``. They shrink to 1, and are often 1, where conflicts are sharpest."""
    return st.one_of(st.just(min(most, 1)), st.integers(0, most))


def _way_up(parent: list[int], vertex: int) -> list[int]:
    way = [vertex]
    while way[-1]:
        way.append(parent[way[-1]])
    return way


def _span(parent: list[int], terminals: list[int]) -> list[int]:
    """The smallest subtree that holds the terminals, top first. Parents precede children."""
    ways = [set(_way_up(parent, vertex)) for vertex in terminals]
    top = max(set.intersection(*ways))
    return sorted(vertex for vertex in set.union(*ways) if vertex >= top)


def _tree(draw: DrawFn, size: int) -> list[int]:
    return [-1, *(draw(st.integers(0, vertex - 1)) for vertex in range(1, size))]


@st.composite
def _terminals(draw: DrawFn, parent: list[int], max_leaves: int) -> list[int]:
    """Some vertices and one above them all: a subtree with at most ``max_leaves`` leaves."""
    vertices = st.integers(0, len(parent) - 1)
    ends = draw(st.lists(vertices, min_size=1, max_size=max(max_leaves, 1)))
    if max_leaves:
        ends.append(draw(st.sampled_from(_way_up(parent, _span(parent, ends)[0]))))
    return sorted(set(ends))


@st.composite
def _ends(draw: DrawFn, parent: list[int], shape: Shape) -> list[int]:
    """The ends of a path. Counting from the last vertex makes leaves the simplest choice."""
    first, second = (len(parent) - 1 - draw(st.integers(0, len(parent) - 1)) for _ in range(2))
    top = _span(parent, [first, second])[0]
    if shape == "root-crossing" and top not in (0, first):
        second = top
    return sorted({first, second})


def _models(kind: Kind, least: int, most: int) -> SearchStrategy[tuple[list[int], list[list[int]]]]:
    _one_of(kind, "kind", get_args(Kind))
    least = _size(least, "min_vertices")
    return _model(kind, least, _size(most, "max_vertices", least))


@st.composite
def _model(draw: DrawFn, kind: Kind, least: int, most: int) -> tuple[list[int], list[list[int]]]:
    """Parents in a tree, and the vertices of each subtree."""
    # A graph has a model with a tree vertex for each maximal clique, so ``most`` are enough.
    largest = max(most, 1)
    size = draw(st.integers(1, min(largest, _SMALL_TREE)) | st.integers(1, largest))
    parent = list(range(-1, size - 1)) if kind == "interval" else _tree(draw, size)
    # A graph leaves the narrower classes only if the branches of its tree cannot be merged, and
    # a subtree of its own at each leaf sees to that.
    leaves = [[vertex] for vertex in range(size) if vertex not in parent]
    pinned = leaves[:most] if draw(st.integers(0, 3)) else []
    if kind == "chordal":
        terminals = _ends(parent, "paths") | st.one_of(
            st.just(list(range(size))), _terminals(parent, size)
        )
    else:
        terminals = _terminals(parent, 1) if kind == "directed-path" else _ends(parent, "paths")
    rows = draw(
        st.lists(terminals, min_size=max(least - len(pinned), 0), max_size=most - len(pinned))
    )
    return parent, [_span(parent, row) for row in rows + pinned]


def _graphs(kind: Kind, least: int, most: int) -> SearchStrategy[Graph]:
    return _models(kind, least, most).map(_as_graph)


def _as_graph(model: tuple[list[int], list[list[int]]]) -> Graph:
    subtrees = [set(row) for row in model[1]]
    graph: Graph = nx.empty_graph(len(subtrees))
    graph.add_edges_from((u, v) for v in graph for u in range(v) if subtrees[u] & subtrees[v])
    return graph


def _as_representation(model: tuple[list[int], list[list[int]]]) -> Representation:
    parent, subtrees = model
    tree = {vertex: [above] if vertex else [] for vertex, above in enumerate(parent)}
    return Representation(tree, dict(enumerate(subtrees)), root=0)


@st.composite
def _instances(
    draw: DrawFn,
    shape: Shape,
    max_leaves: int,
    max_vertices: int,
    max_requests: int,
    capacity: SearchStrategy[int],
    demand: SearchStrategy[int],
    weight: SearchStrategy[int],
) -> Instance:
    parent = _tree(draw, draw(st.integers(1, max_vertices)))
    limits: list[list[int | None]] = []
    for _ in ("vertices", "edges"):
        # Whole kinds of objects go unbounded, as in flow and in coloring problems.
        choice = draw(st.sampled_from([st.none(), capacity, st.none() | capacity]))
        limits.append([draw(choice) for _ in parent])
    limits[1][0] = None
    paths = shape != "subtrees" and max_leaves == 2
    terminals = _ends(parent, shape) if paths else _terminals(parent, max_leaves)
    requests = draw(st.lists(st.tuples(terminals, demand, weight), max_size=max_requests))
    rows, demands, weights = ([request[field] for request in requests] for field in range(3))
    return Instance.from_arrays(parent, rows, limits[0], limits[1], demands, weights)
