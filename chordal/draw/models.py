"""A graph beside the subtrees that stand for its vertices."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chordal.core.arrays import Ints, labelled
from chordal.core.errors import counted, expect
from chordal.core.files import PathLike
from chordal.core.graph import CompactGraph, GraphLike, as_compact
from chordal.core.numbers import Weights
from chordal.core.representation import Representation, intersection_graph, represent
from chordal.core.subtrees import Subtrees
from chordal.draw import canvas
from chordal.draw.bags import Bags
from chordal.draw.canvas import PALE, PALETTE, caption
from chordal.draw.charts import CHART_HEIGHT, CHART_WIDTH, count_axes, histogram
from chordal.draw.diagram import DISC_TEXT, MAX_NAMED, Look, draw_graph, place
from chordal.draw.graphs import describe
from chordal.packing.instance import Instance
from chordal.packing.model import Model


def representation(rep: Representation, path: PathLike | None = None) -> Figure:
    """Draw a graph beside its tree, with each vertex and its subtree in one color.

    On a path the subtrees are drawn as intervals. Past 50 vertices, or for a tree too wide or tall
    to read, charts of the sizes stand in. ``path`` names a ``.png``, ``.svg`` or ``.pdf`` file.

    Examples
    --------
    >>> import chordal
    >>> representation(chordal.clique_tree({"a": "bc", "b": "cd"})).get_suptitle()
    '4 subtrees on a tree with 2 vertices, M = 1'
    """
    canvas.check_picture_path(path)
    family = expect(rep, Representation).family
    title = _describe(family, "subtree")
    on_path = 0 < len(family) <= MAX_NAMED and not family.tree.head.any()
    bags = None if on_path else Bags.if_small(family)
    if not on_path and bags is None:
        figure, row = canvas.panels(title, [CHART_WIDTH] * 3, CHART_HEIGHT)
        _draw_sizes(row, family, "subtrees")
        return canvas.finish(figure, path)
    graph = intersection_graph(rep)
    looks, marks = _looks(graph), _marks(rep.labels)
    width, height = (bags.width, bags.height) if bags else (5.0, 0.2 * len(graph) + 0.6)
    placed = place(graph)
    figure, (left, right) = canvas.panels(title, [placed.width, width], max(placed.height, height))
    draw_graph(left, placed, looks, marks=marks)
    if bags:
        bags.draw(right, looks, marks)
    else:
        _draw_intervals(right, rep, looks)
    return canvas.finish(figure, path)


def gadget(source_graph: GraphLike, instance: Instance, path: PathLike | None = None) -> Figure:
    """Draw the instance that a reduction built, with its capacities, beside the graph it came from.

    A vertex of the source has the color of the request with its label, if there is one. Either
    side is summarised if it is too large. ``path`` names a ``.png``, ``.svg`` or ``.pdf`` file.

    Examples
    --------
    >>> import chordal
    >>> star = chordal.Instance({0: [1]}, {"a": [0, 1], "b": [0, 1]}, edge_capacity=1)
    >>> [axes.get_title() for axes in gadget({"a": "b"}, star).axes]
    ['source: 2 vertices, 1 edge', 'gadget; ≤ marks a capacity']
    """
    canvas.check_picture_path(path)
    source, model = as_compact(source_graph), expect(instance, Instance).model
    bags = Bags.if_small(model.family, model.capacity)
    placed = place(source)
    widths, height = ([bags.width], bags.height) if bags else ([CHART_WIDTH] * 2, CHART_HEIGHT)
    title = _describe(model.family, "request")
    height = max(placed.height, height) + 0.3
    figure, (left, *right) = canvas.panels(title, [placed.width, *widths], height)
    left.set_title(f"source: {describe(source)}", fontsize=10)
    if bags is None:
        draw_graph(left, placed, [Look()] * len(source))
        _draw_sizes(right, model.family, "requests")
        right[0].set_title("gadget", fontsize=10)
        return canvas.finish(figure, path)
    requests = instance.labels
    looks = _looks(intersection_graph(represent(model.family, requests)))
    marks = _marks(requests)
    bags.draw(right[0], looks, marks)
    right[0].set_title("gadget; ≤ marks a capacity", fontsize=10)
    drawn = dict(zip(requests, zip(looks, marks, strict=True), strict=True))
    shared = [drawn.get(label, (Look(), "")) for label in source.labels]
    inside = [mark for _, mark in shared]
    draw_graph(left, placed, [look for look, _ in shared], marks=inside if any(inside) else None)
    named = set(source.labels) if len(source) <= MAX_NAMED and placed.points is not None else set()
    key = [
        (look.sample(), f"{mark}: {caption(label)}")
        for label, (look, mark) in drawn.items()
        if label not in named and mark != caption(label)
    ]
    canvas.legend(figure, key, 2.0)
    return canvas.finish(figure, path)


def _describe(family: Subtrees, noun: str) -> str:
    vertices = counted(len(family.tree), "vertex", "vertices")
    return f"{counted(len(family), noun)} on a tree with {vertices}, M = {family.max_leaves}"


def _looks(graph: CompactGraph) -> list[Look]:
    """Give each vertex the color that is rarest among its neighbours, then rarest overall."""
    colors: dict[int, str] = {}
    # Busy vertices have large subtrees, and get first choice.
    for vertex in np.argsort(-np.diff(graph.indptr), kind="stable").tolist():
        neighbours = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]].tolist()
        near, used = Counter(map(colors.get, neighbours)), Counter(colors.values())
        colors[vertex] = min((near[c], used[c], rank, c) for rank, c in enumerate(PALETTE))[-1]
    return [Look(colors[vertex]) for vertex in range(len(graph))]


def _marks(labels: Sequence[Hashable]) -> list[str]:
    """The labels if they fit in a disc and differ, and numbers otherwise."""
    names = [caption(label) for label in labels]
    if len(set(names)) == len(names) and all(len(name) <= DISC_TEXT for name in names):
        return names
    return [str(number + 1) for number in range(len(names))]


def _draw_intervals(axes: Axes, rep: Representation, looks: Sequence[Look]) -> None:
    spans = np.array(list(rep.intervals.values()))
    order = np.lexsort(spans.T[::-1])
    first, last = spans[order].T
    colors = [looks[vertex].color for vertex in order]
    axes.barh(range(len(order)), last - first + 0.7, 0.6, first - 0.35, color=colors)
    count_axes(axes, "place on the path", "")
    names = [caption(label) for label in labelled(rep.labels, order)]
    axes.set_yticks(range(len(order)), names, parse_math=False)
    axes.set(xlim=(-0.5, len(rep.family.tree) - 0.5), ylim=(len(order) - 0.4, -0.6), axisbelow=True)
    axes.grid(axis="y", color=PALE)


def _draw_sizes(row: Sequence[Axes], family: Subtrees, noun: str) -> None:
    ones = np.ones(len(family), np.int64)
    through = Model(family, ones[:0], ones, Weights(ones)).loads(ones)[1::2]
    charts: list[tuple[Ints, str, str]] = [
        (through, f"{noun} through a tree vertex", "tree vertices"),
        (np.diff(family.legs.ptr), "leaves", noun),
        (family.sizes(), "tree vertices in a subtree", noun),
    ]
    for axes, chart in zip(row, charts, strict=False):
        histogram(axes, *chart)
