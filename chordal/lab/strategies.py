"""Hypothesis strategies for graphs, representations and instances.

Each draws a tree and puts subtrees on it, so nothing is filtered. Examples shrink towards few
subtrees on a small star.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import cycle, islice
from typing import Any, Literal, TypeAlias, get_args

import networkx as nx
from hypothesis import strategies as st
from hypothesis.strategies import SearchStrategy

from chordal.core.errors import require_one_of
from chordal.core.numbers import whole_number
from chordal.core.representation import Representation
from chordal.lab.generators.parameters import within
from chordal.lab.search.blueprints import Host, Shape, amounts, crowds, hosts, lines, plans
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
# The parents in a tree, and the vertices of each subtree.
Model: TypeAlias = tuple[list[int], list[list[int]]]
Kind = Literal["interval", "directed-path", "vpt", "chordal"]

# Hypothesis gives up on an example that takes some thousands of choices.
MAX_SIZE = 100
_SMALL_TREE = 5
# The smallest graphs that tell the classes apart live on a claw, where chance seldom looks.
_DOWN, _ACROSS = [(0, 1), (0, 2), (0, 3)], [(0, 1, 2), (0, 1, 3), (0, 2, 3)]
_ON_CLAW: dict[str, Sequence[Sequence[int]]] = {
    "directed-path": [(0,), *_DOWN],
    "vpt": _DOWN + _ACROSS,
    "chordal": [*_DOWN, *_ACROSS, (0, 1, 2, 3)],
}


def chordal_graphs(max_vertices: int = 12, *, min_vertices: int = 1) -> SearchStrategy[Graph]:
    """Chordal networkx graphs on the vertices ``0..n-1``, connected or not.

    Examples
    --------
    >>> from chordal.lab import refute
    >>> refute(nx.is_forest, chordal_graphs(max_vertices=6), examples=50).edges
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
    >>> refute(lambda rep: rep.max_leaves <= 1, representations("directed-path"), 20) is None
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
    >>> refute(lambda instance: instance.max_leaves <= 2, instances(max_leaves=2), 20) is None
    True
    """
    require_one_of(shape, "shape", get_args(Shape))
    max_vertices = within(max_vertices, "max_vertices", 1, MAX_SIZE)
    max_leaves = min(whole_number(max_leaves, "max_leaves"), MAX_SIZE if shape == "subtrees" else 2)
    request = st.tuples(
        plans(max_vertices, max_leaves),
        amounts(whole_number(max_demand, "max_demand")),
        amounts(9) if weighted else st.just(1),
    )
    limit = amounts(whole_number(max_capacity, "max_capacity"), None, None)
    # A pattern repeats over the objects. One capacity for all vertices makes a coloring problem,
    # and none at all a flow problem.
    pattern = st.tuples(limit) | st.lists(limit, min_size=1, max_size=max_vertices)
    return st.builds(
        partial(_instance, max_leaves, shape),
        hosts(max_vertices),
        crowds(request, 0, within(max_requests, "max_requests", 0, MAX_SIZE)),
        st.booleans().flatmap(lambda bounded: pattern if bounded else st.just([None])),
        pattern,
    )


def _models(kind: Kind, least: int, most: int) -> SearchStrategy[Model]:
    require_one_of(kind, "kind", get_args(Kind))
    least = within(least, "min_vertices", 0, MAX_SIZE)
    most = within(most, "max_vertices", least, MAX_SIZE)
    # Any graph fits on a tree with a vertex for each maximal clique, and one more as a centre.
    size = most + 1
    max_leaves = {"chordal": size, "vpt": 2}.get(kind, 1)
    shape: Shape = "subtrees" if kind == "chordal" else "paths"
    anything = st.builds(
        partial(_model, max_leaves, shape, most),
        lines(size) if kind == "interval" else hosts(min(size, _SMALL_TREE)) | hosts(size),
        crowds(plans(size, max_leaves), least, most),
        st.booleans(),
    )
    if kind == "interval" or not least <= 4 <= most:
        return anything
    rows = st.permutations(_ON_CLAW[kind])
    corners = st.builds(partial(_on_claw, most), rows, st.sampled_from([1, 2, 3, 4, 4, 5, 5, 5]))
    return st.integers(0, 3).flatmap(lambda choice: corners if choice == 3 else anything)


def _model(
    max_leaves: int, shape: Shape, most: int, host: Host, rows: list[list[int]], pin: bool
) -> Model:
    subtrees = [host.span(host.terminals(plan, max_leaves, shape)) for plan in rows]
    # A graph leaves the narrower classes only if the branches of its tree cannot be merged, and
    # a subtree of its own at each leaf sees to that.
    pins = [[leaf] for leaf in host.leaves[:most] if pin]
    return host.parent, subtrees[: most - len(pins)] + pins


def _on_claw(most: int, rows: list[Sequence[int]], count: int) -> Model:
    """Distinct subtrees through the centre of a claw whose leaves have one each."""
    return [-1, 0, 0, 0], [[1], [2], [3], *map(list, rows[:count])][:most]


def _graphs(kind: Kind, least: int, most: int) -> SearchStrategy[Graph]:
    return _models(kind, least, most).map(_as_graph)


def _as_graph(model: Model) -> Graph:
    subtrees = [set(row) for row in model[1]]
    graph: Graph = nx.empty_graph(len(subtrees))
    graph.add_edges_from((u, v) for v in graph for u in range(v) if subtrees[u] & subtrees[v])
    return graph


def _as_representation(model: Model) -> Representation:
    parent, subtrees = model
    tree = {vertex: [above] if vertex else [] for vertex, above in enumerate(parent)}
    return Representation(tree, dict(enumerate(subtrees)), root=0)


def _instance(
    max_leaves: int,
    shape: Shape,
    host: Host,
    requests: list[tuple[list[int], int, int]],
    *patterns: Sequence[int | None],
) -> Instance:
    at_vertices, above = (list(islice(cycle(pattern), len(host.parent))) for pattern in patterns)
    rows, demands, weights = zip(*requests, strict=True) if requests else ((), (), ())
    terminals = [host.terminals(plan, max_leaves, shape) for plan in rows]
    return Instance.from_arrays(host.parent, terminals, at_vertices, above, demands, weights)
