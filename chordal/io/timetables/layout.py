"""Which column of a timetable plays which part."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import chain, islice, starmap, zip_longest

from chordal.core.errors import InputError, brief_list
from chordal.core.intervals import END_TITLES, START_TITLES
from chordal.io.tables.delimited import SAMPLE_ROWS
from chordal.io.tables.labels import label_column
from chordal.io.tables.reading import Table
from chordal.io.text.moments import is_moment
from chordal.io.text.names import matching_columns, title_key, titled_columns, worded_columns
from chordal.io.text.numerals import is_number
from chordal.io.text.spans import UNITS, lasts, split_range, zoned
from chordal.io.timetables.kinds import ENDS, TIME_TITLES, WORDS, Kind, column_kind, is_missing
from chordal.io.timetables.options import TimetableOptions


class Layout:
    """The columns that the options name, and for the rest those that the file points to.

    With no ``end`` and no ``duration``, ``start`` holds ranges. ``dates`` has one column for both
    ends, or one for each. ``roles`` has the columns of each part that some play. ``sample`` and
    ``kinds`` give the first cells, and the kind, of every column.
    """

    def __init__(self, table: Table, options: TimetableOptions) -> None:
        self.table, self.options = table, options
        rows = [cells for _, cells in islice(table.rows(), SAMPLE_ROWS)]
        columns = zip_longest(table.header, *rows, fillvalue="")
        self.sample = [[cell.strip() for cell in column[1:]] for column in columns]
        self.kinds = list(map(column_kind, self.sample))
        start, end, duration = self.start, self.end, self.duration = self._ends()
        self.times = times = [c for c in (start, end, duration) if c is not None]
        starts = self.sample[start] if self.sample[start:] else []
        if starts:  # words in place of times do not outvote them
            timed = (cell for cell in starts if not is_missing(cell))
            self.kinds[start] = column_kind(timed if duration is None else map(zoned, timed))
        chromosome = self._chromosome() if table.standard or any(map(is_number, starts)) else []
        self.groups = [*dict.fromkeys(chromosome + [table.column(t, "--by") for t in options.by])]
        told = {"weight": [options.weight], "size": [options.size], **options.columns}
        named = {r: [table.column(t, f"--{r}") for t in told[r] if t is not None] for r in told}
        self.dates = self._dates([*times, *chain(*named.values())], named.get("days", ()))
        taken = times + self.dates + self.groups + [c for r in options.columns for c in named[r]]
        parts: dict[str, Sequence[int | None]] = {"start" if times[1:] else "range": [start]}
        parts |= {"end": [end], "duration": [duration], "date": self.dates}
        parts["all day"] = [c for c in self._worded("all day") if c not in times][:1]
        parts |= {"weight": named["weight"], "size": named["size"], "group": self.groups}
        parts |= {"name": [label_column(table, options.label, taken)], **named}
        self.roles = {r: used for r in parts if (used := [c for c in parts[r] if c is not None])}

    def of_kind(self, *kinds: Kind) -> list[int]:
        """The columns that hold one of these kinds."""
        return [column for column, kind in enumerate(self.kinds) if kind in kinds]

    def _ends(self) -> tuple[int, int | None, int | None]:
        """The start, and the end or the duration; or the ranges alone."""
        table, options = self.table, self.options
        told = options.start, options.end, options.duration
        if told == (None, None, None) and not any(map(str.isalpha, "".join(table.header))):
            unnamed = [c for c in range(len(self.kinds)) if table.heading(c) or not table.header]
            if len(unnamed) == 2 and not self.of_kind("range"):
                return unnamed[0], unnamed[1], None
        start, end, duration = self._side(options.start, "start", START_TITLES), None, None
        if options.duration is not None:
            duration = table.column(options.duration, "--duration")
        elif (end := self._side(options.end, "end", END_TITLES)) in (None, start):
            units = self._titled({word for word in UNITS if len(word) > 3 and word.endswith("s")})
            lengths = self._worded("duration") or [c for c in units if self.kinds[c] == "number"]
            duration = _only([c for c in lengths if c != start and end is None])
            if (ranges := self._ranges(start)) is not None:
                if duration is None or not self._zoned(ranges, duration):
                    return ranges, None, None
                start = ranges
        if start is None and duration is not None:
            timed = self.of_kind("clock", "stamp") or self.of_kind("date")
            start = _only([column for column in timed if column != duration])
        dated = start in self.of_kind("date") and not self.of_kind("clock", "range")
        all_day = end == start or (end is None and self._worded("all day"))
        if start is not None and duration is None and dated and all_day:
            return start, start, None
        if start is None or (end is None and duration is None):
            wanted = ["--start"] * (start is None) + ["--end"] * (end is None and duration is None)
            bed = table.separator == "\t" and not table.header and self.kinds[1:3] == ["number"] * 2
            other = "--format bed" if bed else "--duration in place of --end"
            advice = table.choices() + f" (or give {other})" * ("--end" in wanted)
            raise InputError(f"{table.name} needs {' and '.join(wanted)}; {advice}")
        if start in (end, duration):
            flag = "--end" if duration is None else "--duration"
            raise InputError(f"{table.name}: --start and {flag} are both {table.title(start)}")
        return start, end, duration

    def _chromosome(self) -> list[int]:
        """The column that keeps positions on different chromosomes apart, if there is one."""
        spans = self._worded("start", "end", "duration", "position")
        titled = self._titled(WORDS["chromosome"] | WORDS["sequence"])
        titled = titled or [c for c in self._worded("chromosome") if c not in spans]
        return [0] if self.table.standard else (titled or self.of_kind("chromosome"))[:1]

    def _dates(self, taken: list[int], days: Sequence[int]) -> list[int]:
        """The dates that belong to times which have none."""
        table, start, given = self.table, self.start, self.options.date
        if given:
            chosen = [c for title in given if (c := table.chosen(title, "--date")) is not None]
            return chosen if len(chosen) == len(given) else []
        ranged = start in self.of_kind("range") and self._range_kind(start) == "clock"
        clocked = ranged or start in self.of_kind("clock", "empty")
        if not clocked or set(days) & set(self.of_kind("date")):
            return []
        taken += self._titled(WORDS["code"]) + self._worded("record")
        found = [c for c in self.of_kind("date") if c not in taken]
        for column in [] if found else self.of_kind("stamp"):  # each start again, after its date
            pairs = zip(self.sample[column], self.sample[start], strict=True)
            found += [column] * all(stamp[11:].startswith(clock) for stamp, clock in pairs)
        plain = [c for c in found if c in self._titled({"date", "day"})]
        opening = [c for c in found if c in self._worded("start")] or plain
        closing = [c for c in found if c in self._worded("end") and c not in opening]
        if len(opening) == len(closing) == 1:
            return opening + closing
        if set(found) & set(self.groups):
            return []
        if len(opening) != 1 and any(self.sample[c] != self.sample[found[0]] for c in found):
            titles = brief_list([table.heading(column) or column + 1 for column in found], " and ")
            advice = "choose with --date, which may be given for the start and again for the end"
            raise InputError(f"{table.name} has dates in the columns {titles}; {advice}")
        return opening if len(opening) == 1 else found[:1]

    def _side(self, given: str | None, part: str, usual: Sequence[str]) -> int | None:
        if given is not None:
            return self.table.column(given, f"--{part}")
        if self.table.standard:
            return list(self.table.standard_titles).index(usual[0])
        worded = [c for c in self._worded(part) if self.kinds[c] in (*ENDS, "empty")]
        worded = [c for c in worded if c not in self._worded("place")]
        title = next((t for t in usual if matching_columns(self.table.header, t)), None)
        found = worded if title is None else matching_columns(self.table.header, title)
        clocks = [column for column in worded if self.kinds[column] == "clock"]
        if len(clocks) == 1 and {self.kinds[c] for c in found if c not in clocks} == {"date"}:
            return clocks[0]
        return _only(found) if title is None else self.table.find([title])

    def _ranges(self, start: int | None) -> int | None:
        ranges = self.of_kind("range")
        if start is not None or len(self.kinds) == 1:
            return _only([c for c in ranges if start in (c, None)])
        # 10-12 may as well be ages or pages.
        titled = titled_columns(self.table.header, TIME_TITLES)
        return _only([c for c in ranges if c in titled or self._range_kind(c) != "number"])

    def _zoned(self, ranges: int, duration: int) -> bool:
        """Whether cells such as 03:30-05:00 are zoned times: as ranges they belie the durations."""
        pairs = zip(self.sample[ranges], self.sample[duration], strict=True)
        cells = [(cell, length) for cell, length in pairs if split_range(cell)]
        return all(is_moment(zoned(cell)) for cell, _ in cells) and not all(starmap(lasts, cells))

    def _range_kind(self, column: int) -> Kind:
        return column_kind(ends[0] for ends in map(split_range, self.sample[column]) if ends)

    def _worded(self, *parts: str) -> list[int]:
        return worded_columns(self.table.header, set().union(*(WORDS[part] for part in parts)))

    def _titled(self, keys: Collection[str]) -> list[int]:
        return [c for c, title in enumerate(self.table.header) if title_key(title) in keys]


def _only(columns: list[int]) -> int | None:
    return columns[0] if len(columns) == 1 else None
