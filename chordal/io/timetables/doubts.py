"""Pointing out what a timetable holds that may bear on the answer and was not used."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import brief, brief_list, counted
from chordal.io.tables.delimited import SAMPLE_ROWS
from chordal.io.text.moments import DAY
from chordal.io.text.names import has_word, title_key
from chordal.io.timetables.cells import Cells
from chordal.io.timetables.kinds import cell_kind
from chordal.io.timetables.titles import BOOKKEEPING_WORDS, DURATION_WORDS, END_WORDS, START_WORDS

_DAYS = {"date", "day", "weekday", "dow", "datum", "jour", "fecha"}
_PERIODS = {"week", "month", "year", "term", "semester"}
_LANE = r"(?i)(room|track|hall|stage) \w+"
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
    doubts = (
        *_about_days(cells, intervals, unused),
        *_about_times(cells, intervals, unused),
        *_about_amounts(cells, unused),
        *_about_last_units(cells, intervals, unused),
    )
    for line, doubt in (*((None, doubt) for doubt in doubts), *_about_rows(cells, intervals)):
        cells.table.note(line, doubt)


def _about_days(cells: Cells, intervals: Ints, unused: list[int]) -> Iterator[str]:
    table, layout, kind = cells.table, cells.layout, intervals.dtype.kind
    kinds, sample = layout.kinds, layout.sample
    telling = ("date", "weekday", "stamp") if kind == "m" else ("date", "weekday")

    def tells_day(column: int) -> bool:
        titled = has_word(table.heading(column), _DAYS) and kinds[column] != "empty"
        return titled or kinds[column] in telling

    days = [column for column in unused if tells_day(column) and not table.standard]
    varied = [column for column in days if len(set(sample[column])) > 1]
    if kind == "M":
        one_day = bool(varied) and np.ptp(intervals.view(np.int64)[:, 0] // DAY) == 0
    else:  # numbers this large are not times of day
        one_day = kind == "m" or intervals.min() < 10**8
    if days and one_day and not any(map(tells_day, layout.groups)):
        yield f"times count as on one day unless --by names {table.title((varied or days)[0])}"
    for column in unused:
        title = table.title(column)
        longer = title_key(table.heading(column)) in _PERIODS and len(set(sample[column])) > 1
        if longer and kind != "M" and "date" not in (kinds[group] for group in layout.groups):
            yield f"rows are not kept apart by {title} unless --by names it"
        if len(layout.dates) == 2 and kinds[column] == "weekday":
            if np.ptp(intervals.view(np.int64), axis=1).max() > 7 * DAY:
                yield f"rows fill all their dates; they do not repeat as {title} says"
        elif len(layout.dates) == 1 and kinds[column] == "date":
            is_other = sample[column] != sample[layout.dates[0]] and not cells.options.date
            if is_other and not has_word(table.heading(column), BOOKKEEPING_WORDS):
                yield f"the dates in {title} are not read; see --date"
    for column in layout.groups:
        several = (c for c in sample[column] if _SEVERAL_DAYS.match(c))
        if kinds[column] == "weekday" and (cell := next(several, None)):
            yield f"{brief(cell)} is a group of its own; give each of its days a row"


def _about_times(cells: Cells, intervals: Ints, unused: list[int]) -> Iterator[str]:
    table, layout, kind = cells.table, cells.layout, intervals.dtype.kind
    kinds = layout.kinds
    sided = [c for c in unused if has_word(table.heading(c), START_WORDS | END_WORDS)]
    timed = [c for c in sided if kinds[c] in ("clock", "stamp") and kind not in "mM"]
    if kinds[layout.start] == "date":
        timed += [c for c in unused if kinds[c] in ("clock", "range")]
        timed += [c for c in sided if has_word(table.heading(c), {"time", "hour"})]
    if timed and cells.options.start is None:
        yield f"the times in {table.title(timed[0])} are not read; see --start and --date"
    for column in unused:
        title, values = table.heading(column), {cell.casefold() for cell in layout.sample[column]}
        zones = has_word(title, {"timezone", "tz"}) and len(values - {""}) > 1
        if kind in "mM" and (zones or values - {""} in ({"pm"}, {"am", "pm"})):
            yield f"no use is made of {table.title(column)}; write it in one cell with its time"
        if has_word(title, _REPEATS) and values - _NEVER:
            yield f"each row counts once, whatever {table.title(column)} says"
    lanes = [
        title
        for title in map(table.heading, unused)
        if cell_kind(title) in ("weekday", "date") or re.fullmatch(_LANE, title)
    ]
    if len(lanes) > 1:
        yield f"each row is one interval, not one for each of {brief_list(lanes, most=3)}"


def _about_last_units(cells: Cells, intervals: Ints, unused: list[int]) -> Iterator[str]:
    """A length that is one more than the end less the start shows that rows hold both."""
    table, layout, dated = cells.table, cells.layout, intervals.dtype.kind == "M"
    if layout.end is None or cells.options.closed or cells.options.last_day or cells.skipped:
        return
    lengths = np.diff(intervals[:SAMPLE_ROWS]).ravel()
    for column in unused:
        if has_word(table.heading(column), {"width", "days", *DURATION_WORDS}):
            stated = [re.fullmatch(r"(\d{1,18})( days?)?", cell) for cell in layout.sample[column]]
            spans = lengths / np.timedelta64(1, "D") if dated else lengths
            if intervals.dtype.kind != "m" and all(
                count and int(count[1]) == span + 1
                for count, span in zip(stated, spans, strict=True)
            ):
                flag = "--last-day included" if dated else "--closed"
                yield f"{table.title(column)} counts both ends of each row, as only {flag} does"


def _about_amounts(cells: Cells, unused: list[int]) -> Iterator[str]:
    table, layout = cells.table, cells.layout

    def first_with(words: set[str]) -> int | None:
        counting = (c for c in unused if re.match(r"\d", next(filter(None, layout.sample[c]), "")))
        return next((c for c in counting if has_word(table.heading(c), words)), None)

    if layout.size is None and (column := first_with(_SIZES)) is not None:
        yield f"each row takes one machine, whatever {table.title(column)} says; see --size"
    if layout.weight is None and (column := first_with(_WEIGHTS)) is not None:
        yield f"each row is worth 1, whatever {table.title(column)} says; see --weight"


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
