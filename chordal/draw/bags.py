"""Subtrees on their tree: each tree vertex is a box that holds the subtrees through it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyBboxPatch

from chordal.core.arrays import Ints, row_of_entries, transpose
from chordal.core.numbers import UNBOUNDED
from chordal.core.subtrees import Subtrees
from chordal.draw.canvas import GREY, INK, PALE, amount, caption
from chordal.draw.diagram import MAX_NAMED, Look, draw_vertices
from chordal.draw.layout import tree_layout

_STEP = 0.31  # inches from one subtree's disc to the next
_LETTER = 0.062
_MAX_BOXES, _MAX_WIDTH, _MAX_HEIGHT = 60, 17.0, 14.0


class Bags:
    """The layout, in inches. ``capacity`` is by object, as in an instance's model."""

    def __init__(self, family: Subtrees, capacity: Ints | None = None) -> None:
        self.tree = tree = family.tree
        self.ptr, self.members = transpose(*family.vertices(), len(tree))
        self.capacity = np.full(2 * len(tree), UNBOUNDED) if capacity is None else capacity
        # A clique's name would only repeat what its box shows.
        self.names = [
            "" if isinstance(name, frozenset) else caption(name, 14)
            for name in tree.names(np.arange(len(tree)))
        ]
        self.box = _STEP * np.maximum(np.diff(self.ptr), 1) + 0.08
        room = np.maximum(self.box + 0.2, [_LETTER * len(self._note(v)) for v in range(len(tree))])
        self.x, self.width = tree_layout(tree, room)
        reach = np.abs(self.x[1:] - self.x[tree.parent[1:]]).max(initial=0)
        level = (1.1 if any(self.names) else 0.85) + 0.3 * max(reach - 1, 0)
        self.y = -level * tree.depths()
        self.height = 0.9 - float(self.y.min())

    @classmethod
    def if_small(cls, family: Subtrees, capacity: Ints | None = None) -> Bags | None:
        """The layout, if it is small enough to read."""
        if len(family) > MAX_NAMED or len(family.tree) > _MAX_BOXES:
            return None
        bags = cls(family, capacity)
        return bags if bags.width <= _MAX_WIDTH and bags.height <= _MAX_HEIGHT else None

    def draw(self, axes: Axes, looks: Sequence[Look], marks: Sequence[str]) -> None:
        """Draw the tree in grey, and on it each subtree as joined discs."""
        parent, centres = self.tree.parent, np.column_stack((self.x, self.y))
        links = [centres[[parent[vertex], vertex]] for vertex in range(1, len(parent))]
        axes.add_collection(LineCollection(links, colors=PALE, lw=9, zorder=0))
        for vertex in range(len(parent)):
            self._draw_box(axes, vertex)
        bag_of, members = row_of_entries(self.ptr), self.members.tolist()
        points = centres[bag_of]
        middle = (self.ptr[bag_of] + self.ptr[bag_of + 1] - 1) / 2
        points[:, 0] += _STEP * (np.arange(len(members)) - middle)
        disc = dict(zip(zip(bag_of.tolist(), members, strict=True), points, strict=True))
        for (bag, member), point in disc.items():
            if (above := disc.get((int(parent[bag]), member))) is not None:
                axes.plot(*np.transpose([above, point]), c=looks[member].color, lw=2.2, zorder=2)
        draw_vertices(axes, points, [looks[m] for m in members], [marks[m] for m in members])
        axes.set(xlim=(0, self.width), ylim=(0.4 - self.height, 0.4), aspect="equal")
        axes.set_axis_off()

    def _draw_box(self, axes: Axes, vertex: int) -> None:
        x, y, width = self.x[vertex], self.y[vertex], self.box[vertex]
        corner, style = (x - width / 2, y - 0.19), "round,pad=0,rounding_size=0.19"
        axes.add_patch(FancyBboxPatch(corner, width, 0.38, style, fc="#F4F4F4", ec=GREY))
        backing = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.85}
        if note := self._note(vertex):
            shift = -0.31 if vertex else 0.3
            axes.text(x, y + shift, note, size=7.5, ha="center", va="center", bbox=backing)
        if (limit := self.capacity[2 * vertex]) < UNBOUNDED:
            above = self.tree.parent[vertex]
            share = 0.42 / (self.y[above] - y)
            x += share * (self.x[above] - x)
            text = f"≤{amount(limit)}"
            axes.text(x, y + 0.42, text, c=INK, size=7.5, ha="center", va="center", bbox=backing)

    def _note(self, vertex: int) -> str:
        limit = self.capacity[2 * vertex + 1]
        parts = self.names[vertex], f"≤{amount(limit)}" if limit < UNBOUNDED else ""
        return ": ".join(filter(None, parts))
