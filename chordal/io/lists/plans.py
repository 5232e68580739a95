"""An earlier plan, matched with today's rows by what they say and not by where they stand."""

from __future__ import annotations

import re
import warnings
import zlib
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

from chordal.core.errors import InputError
from chordal.io.lists.rows import columns_of
from chordal.io.stored.schedules import reading_options
from chordal.io.text.decoding import naming_file, read_json
from chordal.io.text.names import tidy
from chordal.io.text.unpacking import extension, file_name
from chordal.io.timetables import Timetable, read_timetable

# A fingerprint has this many digits for a row's title, and as many for its time.
DIGITS = 6


def fingerprints(timetable: Timetable) -> list[str]:
    """For each row, a digest of its title and one of its times, days and group."""
    count, ends = len(timetable.rows), timetable.intervals
    titles = [tidy(title) for title in timetable.titles or [""] * count]
    ends = ends.astype({"M": "M8[ms]", "m": "m8[ms]"}.get(ends.dtype.kind, float)).astype(float)
    days = [cells for _, cells in columns_of(timetable, "days")]
    times = map(repr, zip(ends.tolist(), timetable.groups or [0] * count, *days, strict=True))
    return [_digest(title) + _digest(time) for title, time in zip(titles, times, strict=True)]


def with_fingerprints(timetable: Timetable) -> dict[str, Any]:
    """How the timetable was read, with a word for each of its rows, skipped ones too."""
    own = dict(zip(timetable.rows, fingerprints(timetable), strict=True))
    words = (own.get(row, "-") for row in range(len(own) + len(timetable.skipped)))
    return timetable.record() | {"fingerprints": " ".join(words)}


def read_plan(path: str, timetable: Timetable) -> tuple[dict[int, str], list[str]]:
    """The earlier machine of each row that had one, and all the machines that the plan names.

    Rows are matched by title and time, then by title alone, then by time alone.
    """
    prints, machines = _stored(path) if extension(path) == ".json" else _written(path, timetable)
    if prints is None:
        warnings.warn(
            f"{file_name(path)} does not describe its rows, so they go by position", stacklevel=2
        )
        earlier = {row: machines[str(row)] for row in timetable.rows if str(row) in machines}
    else:
        matches = _matched(fingerprints(timetable), list(prints.values()))
        rows, earlier = list(prints), {}
        for place, old in matches.items():
            if rows[old] in machines:
                earlier[timetable.rows[place]] = machines[rows[old]]
        if timetable.rows and prints and not matches:
            raise InputError(f"no row of {file_name(path)} is in {timetable.table.name}")
    return dict(sorted(earlier.items())), list(dict.fromkeys(machines.values()))


def _digest(text: str) -> str:
    return f"{zlib.crc32(text.encode(errors='replace')):08x}"[:DIGITS]


def _matched(new: Sequence[str], old: Sequence[str]) -> dict[int, int]:
    matches: dict[int, int] = {}
    for part in (slice(None), slice(DIGITS), slice(DIGITS, None)):
        waiting: dict[Hashable, list[int]] = {}
        for place in sorted(set(range(len(old))) - set(matches.values()), reverse=True):
            waiting.setdefault(old[place][part], []).append(place)
        waiting.pop(_digest(""), None)
        for place, own in enumerate(new):
            if place not in matches and waiting.get(own[part]):
                matches[place] = waiting[own[part]].pop()
    return matches


def _stored(path: str) -> tuple[dict[str, str] | None, dict[str, str]]:
    document: Any = read_json(path)
    with naming_file(path):
        reading_options(document)
        machine, prints = document.get("machine"), document.get("reading", {}).get("fingerprints")
        if not isinstance(machine, dict) or not isinstance(prints, str | None):
            raise InputError("machine must be an object, and the fingerprints a string")
    by_row = (
        None
        if prints is None
        else {str(r): own for r, own in enumerate(prints.split()) if own != "-"}
    )
    return by_row, {row: str(name) for row, name in machine.items()}


def _written(path: str, timetable: Timetable) -> tuple[dict[str, str], dict[str, str]]:
    days = {"days": timetable.options.columns.get("days", ())}
    options = replace(timetable.options, weight=None, columns=days, format=None, sheet=None)
    with warnings.catch_warnings(action="ignore"):
        plan = read_timetable(path, replace(options, separator=None))
    # Each run adds a column, so the last is the newest.
    found = [
        c
        for c, title in enumerate(plan.table.header)
        if re.fullmatch(r"machine(_\d+)?", title, re.I)
    ]
    if plan.table.header and not found:
        raise InputError(f"{plan.table.name} has no column 'machine'; --keep takes what -o wrote")
    cells = [tidy(row[found[-1] if found else -1]) for _, row in plan.table.rows()]
    prints = dict(zip(map(str, plan.rows), fingerprints(plan), strict=True))
    return prints, {str(row): cell for row, cell in enumerate(cells) if cell}
