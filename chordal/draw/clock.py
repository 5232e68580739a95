"""Numbers, dates and times as places on an axis."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from chordal.core.arrays import Floats
from chordal.core.errors import InputError

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_CLOCK_STEPS = (
    *(unit * step for unit in (1, _MINUTE) for step in (1, 2, 5, 10, 15, 30)),
    *(_HOUR * step for step in (1, 2, 3, 6, 12)),
)
_TICKS = 9


def place_on_axis(axes: Axes, ends: Sequence[Any]) -> Floats:
    """Span and tick the horizontal axis for ``ends``, all of one kind, and return their places."""
    calendar: Any = dates  # which has no type hints
    first = ends[0] if len(ends) else 0
    is_date = isinstance(first, dt.date | np.datetime64)
    is_clock = isinstance(first, dt.time | dt.timedelta | np.timedelta64)
    try:
        if is_date:
            places = np.asarray(calendar.date2num(ends), np.float64)
        else:
            places = np.array(
                [_seconds(end, first) for end in ends] if is_clock else ends, np.float64
            )
    except (TypeError, ValueError, OverflowError):
        raise InputError("only ends that are floats, dates or times can be drawn") from None
    finite = places[np.abs(places) < 1e300]
    low, high = (finite.min(), finite.max()) if len(finite) else (0.0, 1.0)
    margin = max(0.02 * (high - low) or 0.5, 1e-13 * abs(high))
    low, high = low - margin, high + margin
    if is_date:
        # The margin must not leave the calendar, whose last day often stands for "never".
        first_day, last_day = calendar.date2num([dt.date.min, dt.date.max])
        low, high = max(low, first_day + 1), min(high, last_day - 1)
        zone = getattr(first, "tzinfo", None) or dt.UTC
        locator = calendar.AutoDateLocator(zone)
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(calendar.ConciseDateFormatter(locator, zone))
    elif is_clock:
        _tick_clock(axes, high - low)
    else:
        whole = bool((finite == np.round(finite)).all())
        axes.xaxis.set_major_locator(MaxNLocator(_TICKS, steps=[1, 2, 5, 10], integer=whole))
    axes.set_xlim(low, high)
    return np.clip(places, low, high)


def _seconds(end: Any, first: Any) -> float:
    """A duration in seconds, or a time of day in the zone of ``first``."""
    if isinstance(end, dt.time):
        midnight = dt.datetime(2000, 1, 1, tzinfo=first.tzinfo)
        end = dt.datetime.combine(midnight, end) - midnight
    return float(
        end / np.timedelta64(1, "s") if isinstance(end, np.timedelta64) else end.total_seconds()
    )


def _tick_clock(axes: Axes, span: float) -> None:
    step = next((step for step in _CLOCK_STEPS if span <= _TICKS * step), None)
    if step is None or span < 3:
        unit, name = (_DAY, "d") if step is None else (1, "s")
        ticks = MaxNLocator(_TICKS, steps=[1, 2, 5, 10]).tick_values(0, span / unit)
        axes.xaxis.set_major_locator(MultipleLocator(unit * (ticks[1] - ticks[0])))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda at, _: f"{at / unit:.12g} {name}"))
        return

    def reading(seconds: float, _: int) -> str:
        minutes, second = divmod(round(abs(seconds)), _MINUTE)
        text = f"{'-' if seconds < 0 else ''}{minutes // 60:02}:{minutes % 60:02}"
        return text if step >= _MINUTE else f"{text}:{second:02}"

    axes.xaxis.set_major_locator(MultipleLocator(step))
    axes.xaxis.set_major_formatter(FuncFormatter(reading))
