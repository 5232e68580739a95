"""A graph as dots and lines."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from chordal.core.arrays import Floats, Ints
from chordal.core.graph import CompactGraph
from chordal.draw.canvas import GREY, INK, RED, caption, ink_on
from chordal.draw.charts import CHART_HEIGHT, CHART_WIDTH, histogram
from chordal.draw.layout import graph_layout

MAX_NAMED, MAX_DOTS, MAX_LINES = 50, 300, 700
DISC_TEXT = 3  # the characters that fit inside a vertex
DISC = 19  # its diameter in points


class Look(NamedTuple):
    """How a vertex is drawn."""

    color: str = "white"
    shape: str = "o"
    rim: str = INK

    def sample(self) -> Line2D:
        """The vertex for a legend."""
        return Line2D([], [], ls="", marker=self.shape, ms=9, mfc=self.color, mec=self.rim)


class Placed(NamedTuple):
    """A graph with its panel's size in inches, and its points unless it is too large to draw."""

    graph: CompactGraph
    points: Floats | None
    width: float
    height: float


def place(graph: CompactGraph) -> Placed:
    """Lay the graph out, if dots and lines would show anything."""
    if len(graph) > MAX_DOTS or graph.number_of_edges() > MAX_LINES:
        return Placed(graph, None, CHART_WIDTH, CHART_HEIGHT)
    side = min(0.7 + 0.75 * math.sqrt(len(graph)), 7.0)
    points = graph_layout(graph, side, 0.55 if len(graph) <= MAX_NAMED else 0.16)
    width, height = np.ptp(points, axis=0) + 0.7 if len(graph) else (1.0, 1.0)
    return Placed(graph, points, max(width, 2.2), height)


def draw_graph(
    axes: Axes,
    placed: Placed,
    looks: Sequence[Look],
    *,
    marks: Sequence[str] | None = None,
    bold: Ints | None = None,
) -> None:
    """Draw the graph, with the ``bold`` edges in red; or, if it is too large, its degrees.

    ``marks`` go inside the vertices. By default these are the labels, if all of them fit. A label
    that is not its vertex's mark goes underneath.
    """
    graph, points = placed.graph, placed.points
    if points is None:
        histogram(axes, np.diff(graph.indptr), "degree", "vertices")
        return
    named = len(graph) <= MAX_NAMED
    names = [caption(label) if named else "" for label in graph.labels]
    if marks is None:
        roomy = all(look.shape in "osD" for look in looks)
        marks = names if roomy and all(len(name) <= DISC_TEXT for name in names) else []
    axes.add_collection(LineCollection(list(points[graph.edge_array()]), colors=GREY, lw=1))
    if bold is not None:
        axes.add_collection(LineCollection(list(points[bold]), colors=RED, lw=3.5))
    draw_vertices(axes, points, looks, marks, DISC if any(marks) else 12 if named else 7)
    for (x, y), name, mark in zip(points, names, marks or [""] * len(names), strict=True):
        if name != mark:
            backing = {"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.8}
            axes.annotate(
                name,
                (x, y),
                (0, -12 if mark else -9),
                textcoords="offset points",
                ha="center",
                va="top",
                fontsize=8,
                bbox=backing,
            )
    if len(points):
        low, high = points.min(axis=0) - 0.35, points.max(axis=0) + 0.35
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    axes.set_axis_off()


def draw_vertices(
    axes: Axes, points: Floats, looks: Sequence[Look], marks: Sequence[str], size: float = DISC
) -> None:
    """Draw vertices of that size in points, with the marks inside them."""
    for look in dict.fromkeys(looks):
        x, y = points[np.array([other == look for other in looks])].T
        area = size**2 * (0.8 if look.shape in "sD" else 1)
        axes.scatter(x, y, area, look.color, marker=look.shape, ec=look.rim, lw=0.8, zorder=3)
    for (x, y), look, mark in zip(points, looks, marks, strict=False):
        if mark:
            color, height = ink_on(look.color), 9 if len(mark) < DISC_TEXT else 7
            axes.text(x, y, mark, c=color, size=height, ha="center", va="center_baseline", zorder=4)
