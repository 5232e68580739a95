"""An earlier plan, matched with today's rows by what they say and not by where they stand."""

from __future__ import annotations

import re
import warnings
import zlib
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from chordal.core.errors import InputError
from chordal.io.stored.schedules import reading_options
from chordal.io.text.decoding import naming_file, of_kind, read_json
from chordal.io.text.names import tidy
from chordal.io.text.unpacking import extension, file_name
from chordal.io.timetables import Timetable, read_timetable

# A fingerprint has this many digits for a row's title, and as many for its time.
DIGITS = 6
_WRITTEN = re.compile(r"(?i)machine(_\d+)?")


def fingerprints(timetable: Timetable) -> dict[int, str]:
    """Row -> a digest of its title and one of its times, days and group."""
    count, ends = len(timetable.rows), timetable.intervals
    titles = [tidy(title) for title in timetable.titles or [""] * count]
    ends = ends.astype({"M": "M8[ms]", "m": "m8[ms]"}.get(ends.dtype.kind, float)).astype(float)
    days = timetable.cells.get("days", {}).values()
    times = map(repr, zip(ends.tolist(), timetable.groups or [0] * count, *days, strict=True))
    rows = zip(timetable.rows, titles, times, strict=True)
    return {row: _digest(title) + _digest(time) for row, title, time in rows}


def with_fingerprints(timetable: Timetable) -> dict[str, Any]:
    """How the timetable was read, with a word for each of its rows, skipped ones too."""
    own = fingerprints(timetable)
    words = (own.get(row, "-") for row in range(len(own) + len(timetable.skipped)))
    return timetable.record() | {"fingerprints": " ".join(words)}


def read_plan(path: str, timetable: Timetable) -> tuple[dict[int, str], list[str]]:
    """The earlier machine of each row that had one, and all the machines that the plan names.

    Rows are matched by title and time, then by title alone, then by time alone.
    """
    prints, machines = _stored(path) if extension(path) == ".json" else _written(path, timetable)
    if prints is None:
        doubt = f"{file_name(path)} does not describe its rows, so they go by position"
        warnings.warn(doubt, stacklevel=2)
        matches = {row: row for row in timetable.rows}
    elif not (matches := _matched(fingerprints(timetable), prints)) and timetable.rows and prints:
        raise InputError(f"no row of {file_name(path)} is in {timetable.table.name}")
    had = {row: machines[str(old)] for row, old in sorted(matches.items()) if str(old) in machines}
    return had, list(dict.fromkeys(machines.values()))


def _digest(text: str) -> str:
    return f"{zlib.crc32(text.encode(errors='replace')):08x}"[:DIGITS]


def _matched(new: dict[int, str], old: dict[int, str]) -> dict[int, int]:
    matches: dict[int, int] = {}
    for part in (slice(None), slice(DIGITS), slice(DIGITS, None)):
        waiting: dict[Hashable, list[int]] = {}
        for row in sorted(old.keys() - set(matches.values()), reverse=True):
            waiting.setdefault(old[row][part], []).append(row)
        waiting.pop(_digest(""), None)
        for row, own in new.items():
            if row not in matches and waiting.get(own[part]):
                matches[row] = waiting[own[part]].pop()
    return matches


def _stored(path: str) -> tuple[dict[int, str] | None, dict[str, str]]:
    document = read_json(path)
    with naming_file(path):
        reading_options(document)
        machine = of_kind(document.get("machine"), dict, "machine")
        words = document.get("reading", {}).get("fingerprints")
        rows = enumerate(of_kind("" if words is None else words, str, "fingerprints").split())
    prints = None if words is None else {row: own for row, own in rows if own != "-"}
    return prints, {row: str(name) for row, name in machine.items()}


def _written(path: str, timetable: Timetable) -> tuple[dict[int, str], dict[str, str]]:
    days = {"days": timetable.options.columns.get("days", ())}
    options = replace(timetable.options, weight=None, columns=days, format=None, sheet=None)
    with warnings.catch_warnings(action="ignore"):
        plan = read_timetable(path, replace(options, separator=None))
    # Each run adds a column, so the last is the newest.
    found = [c for c, title in enumerate(plan.table.header) if _WRITTEN.fullmatch(title)]
    if plan.table.header and not found:
        raise InputError(f"{plan.table.name} has no column 'machine'; --keep takes what -o wrote")
    cells = [tidy(row[found[-1] if found else -1]) for _, row in plan.table.rows()]
    return fingerprints(plan), {str(row): cell for row, cell in enumerate(cells) if cell}
