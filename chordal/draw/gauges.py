"""A tree with a gauge on each link, or if that is too large a chart of how full they are."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from chordal.core.arrays import Bools, Floats, Ints
from chordal.core.numbers import UNBOUNDED
from chordal.core.tree import sums_above
from chordal.draw.charts import count_axes
from chordal.draw.layout import tree_layout
from chordal.draw.scene import TEXT, Box, Chart, Label, Line, Panel, Scene
from chordal.draw.style import BLUE, GREY, PALE, PALETTE, RED, WHITE, amount, text_width
from chordal.packing.compact import CompactInstance

_ROW, _LINK = 0.29, 1.05  # inches
_DUPLEX_ROW, _DUPLEX_LINK = 0.52, 1.25
_MAX_VERTICES, _MAX_SIDE = 150, 18.0

Namer = Callable[[Hashable], str]


class Usage(NamedTuple):
    """By object: its load, its capacity, and whether it is in the way.

    ``lit[w]`` says which objects carry wavelength ``w``, if wavelengths are to be told apart.
    """

    load: Ints
    capacity: Ints
    alarming: Bools
    lit: Bools | None = None

    def text(self, item: int) -> str:
        if self.capacity[item] >= UNBOUNDED:
            return amount(self.load[item])
        sign = "▲ " if self.alarming[item] else ""
        return f"{sign}{amount(self.load[item])}/{amount(self.capacity[item])}"

    def gauge(self, item: int) -> list[tuple[float, float, str]]:
        """Stretches from 0 to 1 and their colors, filled as far as the object is loaded."""
        load, capacity = int(self.load[item]), int(self.capacity[item])
        if capacity >= UNBOUNDED:
            return []
        if self.lit is not None:
            cells = np.flatnonzero(self.lit[:, item]).tolist()
            return [
                (0, 1, PALE),
                *((w / capacity, (w + 1) / capacity, wavelength_color(w)) for w in cells),
            ]
        share = 1 if load >= capacity else load / capacity
        color = RED if self.alarming[item] else BLUE
        return [(0, 1, PALE), (0, share, color)] if share else [(0, 1, PALE)]

    def shares(self) -> Floats:
        """The part of each capacity that is taken. A capacity of 0 is full."""
        share = self.load.astype(float) / np.maximum(self.capacity, 1)
        return np.where(self.load >= self.capacity, 1.0, share)


def wavelength_color(number: int) -> str:
    """The colors repeat, so a wavelength also has its own place on every gauge."""
    return PALETTE[number % len(PALETTE)]


def usage_panel(compact: CompactInstance, usage: Usage, name: Namer, measure: str) -> Panel:
    """The tree, if it fits a page."""
    chart = Chart(partial(_draw_shares, usage, measure), essential=True, size=(4.5, 3.2))
    return _tree_scene(compact, usage, name) or chart


def _tree_scene(compact: CompactInstance, usage: Usage, name: Namer) -> Scene | None:
    """The root is on the left. Each edge ends in a gauge, or with duplex links in two."""
    tree = compact.family.tree
    if len(tree) > _MAX_VERTICES:
        return None
    bounded, texts = usage.capacity < UNBOUNDED, list(map(name, tree.names(np.arange(len(tree)))))
    for vertex in np.flatnonzero(bounded[1 : 2 * len(tree) : 2]).tolist():
        texts[vertex] += f": {usage.text(2 * vertex + 1)}"
    widths = np.array([text_width(text, TEXT) for text in texts]) + 0.1
    row, link = (_DUPLEX_ROW, _DUPLEX_LINK) if compact.duplex else (_ROW, _LINK)
    reach = widths + 0.12 + link
    starts = sums_above(tree.parent, reach) - reach
    rows = -tree_layout(tree, np.full(len(tree), row))[0]
    scene = Scene()
    for vertex in range(1, len(tree)):
        above, x, y = tree.parent[vertex], starts[vertex], rows[vertex]
        fork = x - link
        way = [(fork - 0.12, rows[above]), (fork, rows[above]), (fork, y), (x, y)]
        scene.shapes.append(Line(way))
        ways = [(0.045, 0.16, "{} →"), (-0.045, -0.16, "← {}")]
        ways = ways if compact.duplex else [(0.0, 0.115, "{}")]
        links = compact.links_above(np.array([vertex])).ravel().tolist()
        for item, (gauge, text, form) in zip(links, ways, strict=True):
            for start, stop, color in usage.gauge(item):
                left, right = (fork + 0.1 + share * (link - 0.2) for share in (start, stop))
                scene.shapes.append(
                    Box((left, y + gauge - 0.035), (right, y + gauge + 0.035), color)
                )
            at, alarming = (x - link / 2, y + text), bool(usage.alarming[item])
            scene.labels.append(Label(at, form.format(usage.text(item)), bold=alarming))
    for vertex, (x, y, width) in enumerate(zip(starts, rows, widths, strict=True)):
        alarming = bool(usage.alarming[2 * vertex + 1])
        rim = RED if alarming else BLUE if bounded[2 * vertex + 1] else GREY
        scene.shapes.append(
            Box((x, y - 0.09), (x + width, y + 0.09), WHITE, rim, 0.03, 1 + alarming)
        )
        scene.labels.append(Label((x + width / 2, y), texts[vertex]))
    return scene if max(scene.size) <= _MAX_SIDE * row / _ROW else None


def _draw_shares(usage: Usage, measure: str, axes: Axes) -> None:
    bounded = usage.capacity < UNBOUNDED
    shares, alarming = usage.shares()[bounded], usage.alarming[bounded]
    stacks = [shares[~alarming], shares[alarming]]
    axes.hist(stacks, 20, range=(0, 1), stacked=True, color=[BLUE, RED], rwidth=0.85)
    count_axes(axes, f"{measure} / capacity, up to 100%", "vertices and edges with a capacity")
    axes.set_xticks(np.linspace(0, 1, 5))
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.set_ylim(bottom=0)
