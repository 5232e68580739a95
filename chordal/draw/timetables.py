"""Intervals on machines."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from chordal.core.arrays import Bools, Floats
from chordal.core.errors import InputError, brief, counted
from chordal.core.files import PathLike
from chordal.core.intervals import ranked_ends
from chordal.core.numbers import per_item
from chordal.draw import canvas
from chordal.draw.canvas import BLUE, GREY, INK, PALE, caption
from chordal.draw.clock import place_on_axis

_WIDTH, _ROW, _LETTER = 9.0, 0.25, 0.062  # inches
_MAX_BARS, _MAX_ROWS = 400, 60
_SLICES = 300


class Assignment(Protocol):
    """What ``chordal.schedule`` returns, as far as its picture needs."""

    @property
    def machine(self) -> Mapping[Any, int]: ...


class _Row(NamedTuple):
    name: str
    intervals: list[int]


def schedule(
    intervals: Mapping[Any, Sequence[Any]] | Iterable[Sequence[Any]],
    result: Assignment,
    path: PathLike | None = None,
    *,
    by: Mapping[Any, Hashable] | Iterable[Hashable] | None = None,
) -> Figure:
    """Draw each machine's intervals in a row, and under them those that were left out.

    Past 400 intervals or 60 rows, a chart of how many are under way stands in.

    Parameters
    ----------
    intervals : sequence or mapping
        The ``(start, end)`` pairs that were scheduled: numbers, dates, times or durations.
    result : Schedule
    path : path, optional
        Where to save the picture: a ``.png``, ``.svg`` or ``.pdf`` file.
    by : sequence or mapping, optional
        Each interval's group, if every group has machines of its own.

    Examples
    --------
    >>> import chordal
    >>> talks = [(9, 11), (10, 12), (11, 13)]
    >>> schedule(talks, chordal.schedule(talks, 1)).get_suptitle()
    '2 of 3 intervals on 1 machine'
    """
    canvas.check_picture_path(path)
    machine = getattr(result, "machine", None)
    if not isinstance(machine, Mapping):
        raise InputError(f"expected the result of chordal.schedule, not {type(result).__name__}")
    if isinstance(intervals, Iterator):
        intervals = list(intervals)
    labels = ranked_ends(intervals)[1]
    kept = np.array([label in machine for label in labels], bool)
    if np.count_nonzero(kept) < len(machine):
        known = set(labels)
        stray = next(label for label in machine if label not in known)
        raise InputError(f"the schedule places {brief(stray)}, which is not one of the intervals")
    groups = per_item(by, labels, "by", None).tolist()
    title = f"{len(machine):,} of {counted(len(labels), 'interval')} on "
    title += counted(len(set(machine.values())), "machine")
    if len(set(groups)) > 1:
        title += f" in each of {len(set(groups)):,} groups"

    figure, (axes,) = canvas.panels(title, [_WIDTH], 3.2)
    pairs = intervals.values() if isinstance(intervals, Mapping) else intervals
    spans = place_on_axis(axes, [end for pair in pairs for end in pair]).reshape(-1, 2)
    rows = None
    if len(labels) <= _MAX_BARS:
        machines = [machine.get(label) for label in labels]
        rows = _rows(spans, machines, groups, named=by is not None)
    if rows is not None and len(rows) <= _MAX_ROWS:
        figure.set_figheight(_ROW * len(rows) + 1.2)
        _draw_rows(axes, rows, spans, kept, labels)
    else:
        _draw_profile(axes, spans, kept)
    key = [(Patch(color=BLUE), "scheduled"), (Patch(fc=PALE, ec=GREY), "left out")]
    canvas.legend(figure, key)
    return canvas.finish(figure, path)


def _rows(
    spans: Floats, machines: list[int | None], groups: list[Hashable], named: bool
) -> list[_Row]:
    """For each group, its machines, then rows of intervals left out, then an empty row."""
    rows: list[_Row] = []
    by_start = np.argsort(spans[:, 0], kind="stable").tolist()
    for group in dict.fromkeys(groups):
        prefix = f"{caption(group)}: " if named else ""
        placed: dict[int, list[int]] = {}
        lanes: list[list[int]] = []
        for one in (one for one in by_start if groups[one] == group):
            if (number := machines[one]) is not None:
                placed.setdefault(number, []).append(one)
            elif lane := next((ln for ln in lanes if spans[ln[-1], 1] <= spans[one, 0]), None):
                lane.append(one)
            else:
                lanes.append([one])
        rows += [_Row(f"{prefix}machine {number}", placed[number]) for number in sorted(placed)]
        rows += [_Row("" if i else f"{prefix}left out", lane) for i, lane in enumerate(lanes)]
        rows.append(_Row("", []))
    return rows[:-1]


def _draw_rows(
    axes: Axes, rows: list[_Row], spans: Floats, kept: Bools, labels: Sequence[Hashable]
) -> None:
    inch = float(np.ptp(axes.get_xlim())) / (_WIDTH - 1.5)
    for y, row in enumerate(rows):
        boxes = []
        for one in row.intervals:
            # An instant gets a sliver, or it would not show.
            start, end = spans[one, 0], max(spans[one, 1], spans[one, 0] + 0.025 * inch)
            boxes.append([(start, y - 0.4), (end, y - 0.4), (end, y + 0.4), (start, y + 0.4)])
            room = int((end - start) / inch / _LETTER) - 1
            text = caption(labels[one], min(max(room, 8), 40))
            if len(text) <= room:
                color, middle = "white" if kept[one] else INK, (start + end) / 2
                axes.text(middle, y, text, c=color, size=7.5, ha="center", va="center_baseline")
        face, rim = (BLUE, "white") if kept[row.intervals].all() else (PALE, GREY)
        axes.add_collection(PolyCollection(boxes, fc=face, ec=rim, lw=0.6), autolim=False)
    named = [y for y, row in enumerate(rows) if row.name]
    axes.set_yticks(named, [rows[y].name for y in named], parse_math=False)
    axes.set(ylim=(max(len(rows), 1) - 0.4, -0.6), axisbelow=True)
    axes.grid(axis="x", color=PALE)


def _draw_profile(axes: Axes, spans: Floats, kept: Bools) -> None:
    edges = np.linspace(*axes.get_xlim(), _SLICES + 1)
    for chosen, face, rim in ((spans, PALE, GREY), (spans[kept], BLUE, BLUE)):
        under_way = _mean_passed(chosen[:, 0], edges) - _mean_passed(chosen[:, 1], edges)
        axes.stairs(under_way, edges, fill=True, fc=face, ec=rim, lw=0.6)
    axes.set(ylabel=f"intervals under way\n(mean over each of {_SLICES} slices)", ylim=(0, None))


def _mean_passed(moments: Floats, edges: Floats) -> Floats:
    """For each slice, the mean number of moments that lie in the past."""
    places = (moments - edges[0]) / (edges[-1] - edges[0]) * _SLICES
    slices = np.minimum(places.astype(np.int64), _SLICES - 1)
    passed = np.cumsum(np.bincount(slices, minlength=_SLICES))
    return np.asarray(passed - np.bincount(slices, places - slices, _SLICES), np.float64)
