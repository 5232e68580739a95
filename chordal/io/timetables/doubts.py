"""Pointing out what a timetable holds that may bear on the answer and was not used."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import brief, counted
from chordal.io.text.moments import DAY
from chordal.io.text.names import title_key
from chordal.io.timetables.cells import Cells
from chordal.io.timetables.header import DURATION_WORDS, END_WORDS, START_WORDS, has_word
from chordal.io.timetables.kinds import cell_kind

_DAYS = {"date", "day", "weekday", "dow", "datum", "tag", "jour", "fecha"}
_SIZES = {
    *("size", "demand", "bandwidth", "bytes", "memory", "mem", "reqmem", "quantity", "qty"),
    *("cpus", "ncpus", "alloccpus", "reqcpus", "cores", "gpus", "nodes", "nnodes", "procs"),
    *("cpu", "gpu", "processors"),
}
_WEIGHTS = {"weight", "profit"}
_REPEATS = {"rrule", "recurrence", "recurring", "repeat", "repeats"}
_NEVER = {"", "no", "false", "0", "none", "never"}
_SEVERAL_DAYS = re.compile(r"[A-Za-z]{2}.*[,/&+ -][A-Za-z]{2}|[MTWRF][a-z]?[MTWRF]")


def point_out_doubts(cells: Cells, intervals: Ints) -> None:
    """Make a note of each."""
    if not cells.lines:
        return
    used = {column for columns in cells.layout.roles().values() for column in columns}
    unused = [column for column in range(len(cells.layout.kinds)) if column not in used]
    for doubt in (*_about_days(cells, intervals, unused), *_about_amounts(cells, unused)):
        cells.table.note(None, doubt)
    for line, doubt in _about_rows(cells, intervals):
        cells.table.note(line, doubt)


def _about_days(cells: Cells, intervals: Ints, unused: list[int]) -> Iterator[str]:
    table, layout, kind = cells.table, cells.layout, intervals.dtype.kind
    kinds, sample = layout.kinds, layout.sample

    def tells_day(column: int) -> bool:
        is_tag = title_key(table.heading(column)) == "tag" and kinds[column] == "text"
        titled = has_word(table.heading(column), _DAYS) and kinds[column] != "empty" and not is_tag
        return (
            titled
            or kinds[column] in ("date", "weekday")
            or (kinds[column], kind) == ("stamp", "m")
        )

    days = [column for column in unused if tells_day(column) and not table.standard]
    varied = [column for column in days if len(set(sample[column])) > 1]
    moments = intervals.view(np.int64) if kind == "M" else None
    one_day = moments is None or (bool(varied) and np.ptp(moments[:, 0] // DAY) == 0)
    if days and one_day and not any(map(tells_day, layout.groups)):
        yield f"times count as on one day unless --by names {table.title((varied or days)[0])}"
    elif moments is not None and len(layout.dates) == 2 and np.ptp(moments, axis=1).max() > 7 * DAY:
        for column in [c for c in unused if kinds[c] == "weekday"][:1]:
            yield f"rows fill all their dates; they do not repeat as {table.title(column)} says"
    for column in layout.groups:
        several = (
            c for c in sample[column] if _SEVERAL_DAYS.match(c) and cell_kind(c) == "weekday"
        )
        if kinds[column] == "weekday" and (cell := next(several, None)):
            yield f"{brief(cell)} is a group of its own; give each of its days a row"
    for column in unused:
        title, values = table.heading(column), set(sample[column])
        timed = kinds[column] in ("clock", "range") or (
            kinds[column] == "number" and has_word(title, START_WORDS | END_WORDS)
        )
        if timed and kind == "M" and kinds[layout.start] == "date":
            yield f"the times in {table.title(column)} are not read; see --start and --date"
            break
        if kind in "mM" and has_word(title, {"timezone", "tz"}) and len(values - {""}) > 1:
            yield f"no use is made of {table.title(column)}; a zone counts only after its time"
        if has_word(title, _REPEATS) and {value.casefold() for value in values} - _NEVER:
            yield f"each row counts once, whatever {table.title(column)} says"


def _about_amounts(cells: Cells, unused: list[int]) -> Iterator[str]:
    table, layout = cells.table, cells.layout

    def first_with(words: set[str]) -> int | None:
        counting = (c for c in unused if re.match(r"\d", next(filter(None, layout.sample[c]), "")))
        return next((c for c in counting if has_word(table.heading(c), words)), None)

    if layout.size is None and (column := first_with(_SIZES)) is not None:
        yield f"each row takes one machine, whatever {table.title(column)} says; see --size"
    if layout.weight is None and (column := first_with(_WEIGHTS)) is not None:
        yield f"each row is worth 1, whatever {table.title(column)} says; see --weight"
    column = first_with({"width", *DURATION_WORDS})
    if column is not None and layout.end is not None and not cells.options.closed:
        rows = list(
            zip(*(layout.sample[c] for c in (layout.start, layout.end, column)), strict=True)
        )
        whole = all(re.fullmatch("[0-9]{1,18}", cell) for row in rows for cell in row)
        if whole and all(int(end) - int(start) + 1 == int(span) for start, end, span in rows):
            yield f"{table.title(column)} counts both ends of each row, as only --closed does"


def _about_rows(cells: Cells, intervals: Ints) -> Iterator[tuple[int, str]]:
    table, layout = cells.table, cells.layout
    empty = np.flatnonzero(intervals[:, 0] == intervals[:, 1])
    if len(empty) and not cells.options.closed:
        others = f", like {counted(len(empty) - 1, 'other')}" if len(empty) > 1 else ""
        flags = "--last-day and --closed" if layout.kinds[layout.start] == "date" else "--closed"
        doubt = f"the row ends where it starts{others}, and so conflicts with nothing; see {flags}"
        yield cells.lines[empty[0]], doubt
    for line, row in table.above()[:-1] if table.header else ():
        if len(row) > max(layout.times) and all(
            cell_kind(row[column]) == layout.kinds[column] != "text" for column in layout.times
        ):
            yield line, "the row stands above the header, and is not read"
            break
    for column in range(len(table.header)):
        if title_key(table.heading(column)) in ("jobid", "jobidraw"):
            jobs = set(layout.sample[column])
            steps = (job for job in layout.sample[column] if job.rpartition(".")[0] in jobs - {""})
            if step := next(steps, None):
                doubt = f"job steps such as {brief(step)} count as rows; sacct -X leaves them out"
                yield cells.lines[0], doubt
