"""A tree network with its load over its capacity, and its bottlenecks."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import PercentFormatter

from chordal.core.arrays import Bools, Floats, Ints, inverse
from chordal.core.errors import counted, expect
from chordal.core.files import PathLike
from chordal.core.numbers import UNBOUNDED
from chordal.core.tree import RootedTree, sums_above
from chordal.draw import canvas
from chordal.draw.canvas import BLUE, GREY, INK, PALE, RED, amount, caption
from chordal.draw.charts import CHART_HEIGHT, CHART_WIDTH, count_axes, ranking
from chordal.draw.layout import tree_layout
from chordal.packing.bottlenecks import bottlenecks
from chordal.packing.instance import Instance
from chordal.packing.solution import Solution, served_units

_ROW, _LINK, _LETTER = 0.29, 1.05, 0.068  # inches
_MAX_VERTICES, _MAX_SIDE = 150, 18.0
_RANKED = 10


class _Usage(NamedTuple):
    """By object: its load, its capacity, and whether it is in the way."""

    load: Ints
    capacity: Ints
    alarming: Bools

    def text(self, item: int) -> str:
        if self.capacity[item] >= UNBOUNDED:
            return amount(self.load[item])
        sign = "▲ " if self.alarming[item] else ""
        return f"{sign}{amount(self.load[item])}/{amount(self.capacity[item])}"

    def shares(self) -> Floats:
        """The part of each capacity that is taken. A capacity of 0 is full."""
        return np.where(self.load >= self.capacity, 1.0, self.load / np.maximum(self.capacity, 1))


def network(
    instance: Instance,
    solution: Solution | None = None,
    path: PathLike | None = None,
    *,
    names: Mapping[Any, object] | None = None,
) -> Figure:
    """Draw an instance's tree with load over capacity, and rank its bottlenecks.

    Past 150 vertices, or for a tree too wide or tall to read, a chart of how full the vertices and
    edges are stands in for it.

    Parameters
    ----------
    instance : Instance
    solution : Solution, optional
        Without one, the load is the whole demand, and what it exceeds is marked.
    path : path, optional
        Where to save the picture: a ``.png``, ``.svg`` or ``.pdf`` file.
    names : mapping, optional
        Tree vertex -> the name to show in place of its label.

    Examples
    --------
    >>> import chordal
    >>> instance = chordal.Instance({"hub": "abc"}, {"x": "ab", "y": "bc"}, edge_capacity=1)
    >>> network(instance, chordal.solve(instance)).get_suptitle()
    '1 of 2 units served; 1 bottleneck'
    """
    canvas.check_picture_path(path)
    model = expect(instance, Instance).model
    tree, demand = model.family.tree, int(model.demand.sum())
    if solution is None:
        load = model.loads(model.demand)
        items = np.flatnonzero(load > model.capacity)
        excess = (load - model.capacity)[items]
        order = np.argsort(-excess, kind="stable")
        worst = dict(zip(items[order].tolist(), excess[order].tolist(), strict=True))
        title = f"{counted(demand, 'unit')} of demand; too much in {counted(len(worst), 'place')}"
        measure, fault, heading = "demand", "too much demand", "demand beyond capacity"
    else:
        units = served_units(instance, expect(solution, Solution))
        load = model.loads(units)
        worst = {found.item: found.refused for found in bottlenecks(instance, solution)}
        title = f"{int(units.sum()):,} of {counted(demand, 'unit')} served; "
        title += counted(len(worst), "bottleneck")
        if overloaded := int(np.count_nonzero(load > model.capacity)):
            title += f"; overloaded in {counted(overloaded, 'place')}"
        measure, fault, heading = "load", "bottleneck", "unserved units that need it"
    # The instance's root may well be a leaf. From its centroid the tree is much less deep.
    model, moved = model.rerooted(tree.centroid())
    tree, load = model.family.tree, load[inverse(moved)]
    worst = dict(zip(moved[list(worst)].tolist(), worst.values(), strict=True))
    usage = _Usage(load, model.capacity, load > model.capacity)
    usage.alarming[list(worst)] = True
    shown: Mapping[Hashable, object] = names or {}

    def name(vertex: int) -> str:
        return caption(shown.get(tree.name(vertex), tree.name(vertex)), 22)

    plan = _plan(tree, usage, name)
    width, height = (plan.width, plan.height) if plan else (CHART_WIDTH + 0.5, CHART_HEIGHT)
    height = max(height, _ROW * min(len(worst), _RANKED), 1.0)
    figure, row = canvas.panels(title, [width] + [CHART_WIDTH] * bool(worst), height + 0.3)
    if plan:
        _draw_tree(row[0], tree, usage, plan, height)
    else:
        _draw_shares(row[0], usage, measure)
    if worst:
        _draw_ranking(row[1], tree, worst, name, heading)
        row[1].set_ylim(bottom=height / _ROW - 0.5)
    key = [(Patch(color=BLUE), f"{measure} / capacity"), (Patch(color=RED), f"▲ {fault}")]
    canvas.legend(figure, key[: 1 + bool(usage.alarming.any())])
    return canvas.finish(figure, path)


class _Plan(NamedTuple):
    """The root is on the left. Each vertex's box starts at ``x``, where its link ends."""

    x: Floats
    y: Floats
    texts: list[str]
    width: float
    height: float


def _plan(tree: RootedTree, usage: _Usage, name: Callable[[int], str]) -> _Plan | None:
    if len(tree) > _MAX_VERTICES:
        return None
    texts = [name(vertex) for vertex in range(len(tree))]
    for vertex in np.flatnonzero(usage.capacity[1::2] < UNBOUNDED).tolist():
        texts[vertex] += f": {usage.text(2 * vertex + 1)}"
    reach = _LETTER * np.array([len(text) for text in texts]) + 0.25
    x = sums_above(tree.parent, reach + _LINK) - reach - _LINK
    y, height = tree_layout(tree, np.full(len(tree), _ROW))
    width = float((x + reach).max())
    return _Plan(x, y, texts, width, height) if max(width, height) <= _MAX_SIDE else None


def _draw_tree(axes: Axes, tree: RootedTree, usage: _Usage, plan: _Plan, height: float) -> None:
    """Each edge ends in a gauge, filled as far as it is loaded."""
    shares, spare = usage.shares(), (height - plan.height) / 2
    for vertex, (x, y, text) in enumerate(zip(plan.x, plan.y, plan.texts, strict=True)):
        alarming = usage.alarming[2 * vertex + 1]
        rim = RED if alarming else BLUE if usage.capacity[2 * vertex + 1] < UNBOUNDED else GREY
        box = {"boxstyle": "round,pad=0.25", "fc": "white", "ec": rim, "lw": 2 if alarming else 1}
        axes.text(x + 0.04, y, text, c=INK, size=8, va="center", bbox=box)
        if not vertex:
            continue
        above, edge, fork = tree.parent[vertex], 2 * vertex, x - _LINK
        way = [plan.x[above] + 0.05, fork, fork, x], [plan.y[above], plan.y[above], y, y]
        axes.plot(*way, c=GREY, lw=1, zorder=1)
        color = RED if usage.alarming[edge] else BLUE
        if usage.capacity[edge] < UNBOUNDED:
            lengths = (_LINK - 0.2) * np.array([1, shares[edge]])
            axes.barh(y, lengths, 0.07, fork + 0.1, color=[PALE, color], zorder=2)
        weight = "bold" if usage.alarming[edge] else "normal"
        axes.text(x - _LINK / 2, y - 0.07, usage.text(edge), size=7.5, ha="center", weight=weight)
    axes.set(xlim=(-0.05, plan.width), ylim=(plan.height + spare, -0.1 - spare))
    axes.set_axis_off()


def _draw_shares(axes: Axes, usage: _Usage, measure: str) -> None:
    bounded = usage.capacity < UNBOUNDED
    shares, alarming = usage.shares()[bounded], usage.alarming[bounded]
    stacks = [shares[~alarming], shares[alarming]]
    axes.hist(stacks, 20, range=(0, 1), stacked=True, color=[BLUE, RED], rwidth=0.85)
    count_axes(axes, f"{measure} / capacity, up to 100%", "vertices and edges with a capacity")
    axes.set_xticks(np.linspace(0, 1, 5))
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.set_ylim(bottom=0)


def _draw_ranking(
    axes: Axes, tree: RootedTree, worst: dict[int, int], name: Callable[[int], str], heading: str
) -> None:
    items = list(worst)[:_RANKED]
    names = [
        name(item // 2) if item % 2 else f"{name(tree.parent[item // 2])} - {name(item // 2)}"
        for item in items
    ]
    ranking(axes, names, [worst[item] for item in items], RED)
    axes.set_title(heading + (f"\n(the worst {_RANKED})" if len(worst) > _RANKED else ""), size=10)
