"""A timetable's account: the columns that were not used, and rows that may mean something else."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import brief, counted
from chordal.io.tables.account import Account, Doubt
from chordal.io.text.names import title_key, worded_columns
from chordal.io.timetables.cells import Cells
from chordal.io.timetables.kinds import WORDS

_SEVERAL_DAYS = re.compile(r"[A-Za-z]{2}.*[,/&+ -][A-Za-z]{2}|[MTWRF][a-z]?[MTWRF]")
_FLAGS = {"number": "--size and --weight", "date": "--date", "stamp": "--date"}
_FLAGS |= {"clock": "--start", "range": "--start"}


def account_of(cells: Cells, intervals: Ints) -> Account:
    """An index, and the columns that BED and GFF define, are left over without a word."""
    table, layout, used = cells.table, cells.layout, set(cells.columns)
    filled = (c for c, sample in enumerate(layout.sample) if any(sample) and c not in used)
    unused = [c for c in filled if not table.standard and (table.heading(c) or not table.header)]
    # Words that repeat may name groups, such as rooms.
    grouping = [c for c in unused if len(set(layout.sample[c])) < len(layout.sample[c])]
    flags = (_FLAGS.get(layout.kinds[c], "--by" * (c in grouping)) for c in unused)
    advice = "; see " + wanted if (wanted := ", ".join(dict.fromkeys(filter(None, flags)))) else ""
    for column in reversed(unused) if intervals.dtype.kind != "M" else ():
        if column in layout.of_kind("date", "weekday") + worded_columns(table.header, WORDS["day"]):
            flag = "--days" if any(map(_SEVERAL_DAYS.match, layout.sample[column])) else "--by"
            advice = f"; times count as on one day unless {flag} names {table.title(column)}"
    account = Account(list(islice(table.rows(), 1)), layout.times, table.header, unused, advice)
    above = table.above()[:-1] if table.header else []
    account.titles = [row for row in above if row[1][0][:1] not in ("#", "%")]
    account.failed += _about_rows(cells, intervals)
    return account


def _about_rows(cells: Cells, intervals: Ints) -> Iterator[Doubt]:
    table, layout = cells.table, cells.layout
    empty = np.flatnonzero(intervals[:, 0] == intervals[:, 1])
    if len(empty) and not cells.options.closed:
        others = f", like {counted(len(empty) - 1, 'other')}" if len(empty) > 1 else ""
        flags = "--last-day and --closed" if layout.kinds[layout.start] == "date" else "--closed"
        doubt = f"the row ends where it starts{others}, and so conflicts with nothing; see {flags}"
        yield Doubt(cells.lines[empty[0]], doubt)
    times = " ".join(chain(*(layout.sample[c] for c in layout.times if layout.sample[c:]))).upper()
    if "PST" in times and "PDT" not in times:
        yield Doubt(0, "PST is read as UTC-8; for the Philippines write +08:00")
    for column in layout.groups if cells.lines else ():
        several = (cell for cell in layout.sample[column] if _SEVERAL_DAYS.match(cell))
        if layout.kinds[column] == "weekday" and (cell := next(several, None)):
            yield Doubt(0, f"{brief(cell)} is a group of its own; see --days")
    for column in range(len(table.header)):
        if title_key(table.heading(column)) in ("jobid", "jobidraw"):
            jobs = set(layout.sample[column])
            steps = (job for job in layout.sample[column] if job.rpartition(".")[0] in jobs - {""})
            if step := next(steps, None):
                doubt = f"job steps such as {brief(step)} count as rows; sacct -X leaves them out"
                yield Doubt(0, doubt)
