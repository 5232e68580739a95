"""Dates and times as people write them, as whole microseconds."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief

TIME_OF_DAY, LOCAL, ZONED = "a time without a date", "a date without a time zone", "a zoned time"

DAY = 86_400 * 10**6

_MICROSECOND = timedelta(microseconds=1)
_EPOCH = datetime(1970, 1, 1)
_ZONED_EPOCH = _EPOCH.replace(tzinfo=UTC)
_MONTHS = "january february march april may june july august september october november december"
# Hours east of UTC. Names that mean several zones, such as CST, IST and BST, are left out.
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "jst": 9}
_ZONES |= {"est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}

_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d|$)|\d{8}T\d{4}")
_SPLIT_MINUTE = re.compile(r"(?:T|(\d{4}-\d\d-\d\d[T ]))(\d\d:\d\d)(?:[.,](\d+)|(?<=^.{6}))(.*)")
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>\d{4}|\d\d)(?![\d:])"
_YEAR_LAST = re.compile(
    rf"{_WEEKDAY}(?P<first>\d\d?)(?P<mark>[./-]) ?(?P<second>\d\d?)(?P=mark) ?{_YEAR}", re.A
)
_WRITTEN_OUT = (
    r"(?P<year>\d{4})[./年-] ?(?P<month>\d\d?|[a-z]{3,9})[./月-] ?(?P<day>\d\d?)(?!\d)日?",
    rf"{_DAY}\.?[ /-]?(?P<month>[a-z]{{3,9}})\.?,?[ /-]?{_YEAR}",
    rf"(?P<month>[a-z]{{3,9}})\.?[ /-]{_DAY},?[ /-]{_YEAR}",
)
_DATES = [_YEAR_LAST, *(re.compile(_WEEKDAY + pattern, re.A) for pattern in _WRITTEN_OUT)]
_COMPACT = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-2]\d|3[01])", re.A)
_AT_MIDNIGHT = re.compile(
    r"(?i),?[ T](0?0:00(:00(\.0+)?)?|12:00(:00)? ?am) ?(z|utc|[+-]\d\d(:?\d\d)?)?$"
)
# As C's ctime and the date command print it, with the year last.
_CTIME = re.compile(r"^((?:[a-z]{3} )?[a-z]{3} \d\d?) (\d\d?:\d\d\S*(?: [a-z]+)?) (\d{4})$", re.A)
_CLOCK = re.compile(
    r"(?P<hour>\d{1,6})(?:(?:[:h]|\.(?=\d\d ?[ap]))(?P<minute>[0-5]\d)"
    r"(?::(?P<second>[0-5]\d)(?:[.,](?P<part>\d+))?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?(?P<zone>[a-z]{1,4})? ?(?:(?P<sign>[+-])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?)?",
    re.A,
)


class Moment(NamedTuple):
    """Microseconds since 1970 or since midnight. Only moments of one ``kind`` compare."""

    microseconds: int
    kind: str


def parse_moment(cell: str, date_order: str | None) -> Moment:
    """The moment in a cell. ``date_order`` says how to read a date whose year comes last."""
    if part := _SPLIT_MINUTE.fullmatch(cell):  # fromisoformat would take it for part of a second
        seconds = 60 * int(part[3][:7].ljust(7, "0")) / 10**7 if part[3] else 0
        cell = f"{part[1] or ''}{part[2]}{f':{seconds:09.6f}' * bool(part[3])}{part[4]}"
    if _ISO.match(cell):
        with suppress(ValueError):
            stamp = datetime.fromisoformat(cell)
            if stamp.tzinfo:
                return Moment((stamp - _ZONED_EPOCH) // _MICROSECOND, ZONED)
            return Moment((stamp - _EPOCH) // _MICROSECOND, LOCAL)
    text = _plain(cell)
    if text[:1].isalpha():
        text = "12:00" if text == "noon" else _CTIME.sub(r"\1 \3 \2", text)
    date = next(filter(None, (pattern.match(text) for pattern in _DATES)), None)
    day = _midnight(date, date_order, cell) if date else 0
    rest = re.sub(r"^(t|,? (at )?|_)", "", text[date.end() :]) if date else text
    if not (time := _clock(rest, dated=bool(date)) if rest or not date else (0, None)):
        raise InputError(f"{brief(cell)} is not a date or time" if cell else "the cell is empty")
    clock, offset = time
    if offset is not None:
        return Moment(day + clock - offset, ZONED if date else f"{ZONED} without a date")
    return Moment(day + clock, LOCAL if date else TIME_OF_DAY)


def plain_stamps(*columns: list[str]) -> Ints | None:
    """The microseconds of whole columns, side by side, if all are ISO stamps of one outline."""
    outline = re.sub("[1-9]", "0", columns[0][0]) + "\n"
    if re.fullmatch(r"0000-00-00[T ]00:00(:00(\.0{1,6})?)?Z?\n", outline):
        text = ("\n".join(map("\n".join, columns)) + "\n").encode()
        if text.translate(_ZEROS) == outline.encode() * len(columns) * len(columns[0]):
            width = len(outline.rstrip("Z\n"))
            cells = np.ndarray((len(text) // len(outline),), f"S{width}", text, 0, (len(outline),))
            with suppress(ValueError):
                return cells.astype("M8[us]").view(np.int64).reshape(len(columns), -1).T
    return None


def is_moment(cell: str) -> Moment | None:
    """The moment, if the cell is a date or a time with the day or the month first."""
    for order in ("dmy", "mdy"):
        with suppress(InputError):
            return parse_moment(cell, order)
    return None


def plain_date(cell: str) -> str:
    """A cell of a column of dates, without the midnight that programs add, and not as 20300304."""
    compact = _COMPACT.fullmatch(cell)
    return "-".join(compact.groups()) if compact else _AT_MIDNIGHT.sub("", cell)


def is_date(cell: str) -> bool:
    """Whether the cell is written as a date with no time."""
    text = _plain(cell)
    return any(pattern.fullmatch(text) for pattern in _DATES) and bool(is_moment(cell))


def lacks_year(cell: str) -> bool:
    """Whether the cell is a day and the name of a month, as in ``Mon 4 March``."""
    return is_date(f"{cell} 2000") and not _YEAR_LAST.match(_plain(f"{cell} 2000"))


def evident_order(cells: Iterable[str]) -> str | None:
    """The order of the first date that can be read in only one way."""
    for cell in cells:
        date = not _ISO.match(cell) and _YEAR_LAST.match(_plain(cell))
        if date and max(int(date["first"]), int(date["second"])) > 12:
            return "dmy" if int(date["first"]) > 12 else "mdy"
    return None


def _plain(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", cell).lower().replace("\u2212", "-").split())


def _midnight(date: re.Match[str], order: str | None, cell: str) -> int:
    if date.re is _YEAR_LAST:
        day, month = date["first"], date["second"]
        # Dates with dots have the day first wherever they are the custom.
        if order is None and date["mark"] != "." and int(day) != int(month):
            advice = "settle it with --date-order dmy or --date-order mdy"
            raise InputError(f"{brief(cell)} may have the day or the month first; {advice}")
        if order == "mdy":
            day, month = month, day
    else:
        day, month = date["day"], date["month"]
    named = (i for i, name in enumerate(_MONTHS.split(), 1) if name.startswith(month))
    year = int(date["year"])
    if len(date["year"]) == 2:
        year += 2000 if year < 69 else 1900
    try:
        midnight = datetime(year, int(month) if month.isdigit() else next(named, 0), int(day))
    except ValueError:
        doubt = f" in the order {order} (see --date-order)" * bool(order and date.re is _YEAR_LAST)
        raise InputError(f"{brief(cell)} is not a date{doubt}") from None
    return (midnight - _EPOCH) // _MICROSECOND


def _clock(text: str, dated: bool) -> tuple[int, int | None] | None:
    """The time since midnight, which timetables let run past 24:00, and the zone's offset."""
    clock = _CLOCK.fullmatch(text)
    if not clock or not (clock["minute"] or clock["half"]):
        return None
    if (hour := int(clock["hour"])) > (12 if clock["half"] else 24 if dated else hour):
        return None
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    seconds = 3600 * hour + 60 * int(clock["minute"] or 0) + int(clock["second"] or 0)
    offset = None
    if clock["sign"] and (dated or clock["zone"] or clock["sign"] == "+"):  # not 9:00-10:00
        minutes = 60 * int(clock["hours"]) + int(clock["minutes"] or 0)
        offset = 60 * 10**6 * (minutes if clock["sign"] == "+" else -minutes)
    elif clock["sign"]:
        return None
    elif clock["zone"]:
        if clock["zone"] not in _ZONES:
            raise InputError(f"write the time zone {clock['zone'].upper()} as an offset, as +05:30")
        offset = 3600 * 10**6 * _ZONES[clock["zone"]]
    return 10**6 * seconds + int((clock["part"] or "")[:6].ljust(6, "0")), offset
