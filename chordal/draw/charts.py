"""The charts that stand in for a picture with too many parts."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from chordal.core.arrays import Ints
from chordal.draw.canvas import BLUE, amount

CHART_WIDTH, CHART_HEIGHT = 4.0, 3.2
_BARS = 40


def histogram(axes: Axes, values: Ints, measure: str, items: str) -> None:
    """How many items have each whole value, on a log scale if the rare ones would vanish."""
    low, high = (int(values.min()), int(values.max())) if len(values) else (0, 0)
    step = (high - low) // _BARS + 1
    counts = np.bincount((values - low) // step, minlength=1)
    middles = low + step * np.arange(len(counts)) + (step - 1) / 2
    axes.bar(middles, counts, 0.85 * step, color=BLUE)
    axes.set_xlim(low - 1.5 * step, high + 1.5 * step)
    axes.set_box_aspect(0.85)
    count_axes(axes, measure, items)
    if counts.max() > 200 * counts[counts > 0].min(initial=len(values)):
        axes.set_yscale("log")
        axes.set_ylim(bottom=0.5)
        axes.yaxis.set_major_formatter("{x:,.0f}")


def count_axes(axes: Axes, horizontal: str, vertical: str) -> None:
    """Name both axes and tick them at whole numbers."""
    axes.set(xlabel=horizontal, ylabel=vertical)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
        axis.set_major_formatter("{x:,.0f}")


def ranking(axes: Axes, names: Sequence[str], values: Sequence[int], color: str) -> None:
    """Named bars from the top down, each with its value."""
    bars = axes.barh(range(len(names)), [float(value) for value in values], 0.7, color=color)
    axes.bar_label(bars, [amount(value) for value in values], padding=3, fontsize=8)
    axes.set_yticks(range(len(names)), names, fontsize=8, parse_math=False)
    axes.set(xticks=[], ylim=(len(names) - 0.5, -0.5), xlim=(0, 1.25 * max(values)))
    axes.spines[["bottom", "left"]].set_visible(False)
    axes.tick_params(length=0)
