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
_calendar: Any = dates  # which has no type hints


class Clock:
    """Ends, all of one kind, as ``places`` on a horizontal axis from ``low`` to ``high``."""

    def __init__(self, ends: Sequence[Any]) -> None:
        self.first = first = ends[0] if len(ends) else 0
        self.is_date = isinstance(first, dt.date | np.datetime64)
        self.is_time = isinstance(first, dt.time | dt.timedelta | np.timedelta64)
        try:
            if self.is_date:
                ends = _calendar.date2num(ends)
            elif self.is_time:
                ends = [_seconds(end, first) for end in ends]
            places = np.array(ends, np.float64)
        except (TypeError, ValueError, OverflowError):
            raise InputError("only ends that are floats, dates or times can be drawn") from None
        finite = places[np.abs(places) < 1e300]
        self.is_whole = bool((finite == np.round(finite)).all())
        low, high = (finite.min(), finite.max()) if len(finite) else (0.0, 1.0)
        margin = max(0.02 * (high - low) or 0.5, 1e-13 * abs(high))
        self.low, self.high = low - margin, high + margin
        if self.is_date:
            # The margin must not leave the calendar, whose last day often stands for "never".
            first_day, last_day = _calendar.date2num([dt.date.min, dt.date.max])
            self.low, self.high = max(self.low, first_day + 1), min(self.high, last_day - 1)
        self.places: Floats = np.clip(places, self.low, self.high)

    def tick(self, axes: Axes) -> None:
        """Span and tick the horizontal axis."""
        if self.is_date:
            zone = getattr(self.first, "tzinfo", None) or dt.UTC
            locator = _calendar.AutoDateLocator(zone)
            axes.xaxis.set_major_locator(locator)
            axes.xaxis.set_major_formatter(_calendar.ConciseDateFormatter(locator, zone))
        elif self.is_time:
            _tick_clock(axes, self.high - self.low)
        else:
            locator = MaxNLocator(_TICKS, steps=[1, 2, 5, 10], integer=self.is_whole)
            axes.xaxis.set_major_locator(locator)
        axes.set_xlim(self.low, self.high)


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
