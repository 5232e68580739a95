"""Where a timetable's rows begin, and what stands above them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from chordal.core.errors import InputError
from chordal.core.files import PathLike
from chordal.core.intervals import END_TITLES, START_TITLES
from chordal.io.tables.delimited import SAMPLE_ROWS, split_lines, split_rows
from chordal.io.tables.genomes import GENOME_COLUMNS, genome_format, genome_table
from chordal.io.tables.reading import Table, read_table, uncommented
from chordal.io.text.names import matching_columns, titled_columns, worded_columns
from chordal.io.text.numerals import is_count
from chordal.io.text.spans import split_range
from chordal.io.text.unpacking import extension
from chordal.io.timetables.kinds import ENDS, TIME_TITLES, WORDS, cell_kind, is_undecided
from chordal.io.timetables.options import TABLE_FORMATS, TimetableOptions

_OTHER_FORMATS = {
    r"\s*BEGIN:V(CALENDAR|EVENT)": "an iCalendar file; export the calendar as CSV",
    r'\s*(\{\s*["}]|\[\s*[\[{])': "JSON; save the intervals as CSV, one a row",
    r"\s*<[?!]?[A-Za-z][^\n]*>": "XML or HTML; save the intervals as CSV or .xlsx",
    r"##fileformat=VCF": "a VCF file; convert it to BED",
    r"@(HD|SQ)\t": "a SAM file; convert it to BED",
    r"WEBVTT|\d+\n[\d:,]+ --> ": "a file of subtitles; save the intervals as CSV, one a row",
    r"(c.*\n)*p [a-z]+ \d+ \d+\s": "a graph; `chordal color` takes those",
}

_TWO_CELLS = re.compile(r'[\t;|"]|,\S|^\S+ +-\S+$|^[-\d.]+ +[-\d.]+$')


def open_timetable(path: PathLike, options: TimetableOptions) -> tuple[Table, int | None]:
    """The table, and the number of rows that a line above them states, if any."""
    kind = (options.format or extension(path)[1:]).lower()

    def special(text: str, name: str) -> Table | None:
        for opening, what in _OTHER_FORMATS.items() if options.format is None else ():
            if re.match(opening, text[:2000]):
                raise InputError(f"{name} looks like {what}")
        if kind in GENOME_COLUMNS:
            return genome_table(text, name, kind)
        as_told = kind in TABLE_FORMATS and (options.format or options.start or options.end)
        if found := not as_told and not options.separator and genome_format(text):
            return genome_table(text, name, found)
        return None if options.separator else _lone_ranges(text, name)

    find = partial(_find_header, options=options)
    table = read_table(path, find, options.sheet, special, options.separator)
    known = table.standard or _names_ends(table.header, options)
    return (table, None) if known else _under_unknown_titles(table, options)


def _names_ends(row: Sequence[str], options: TimetableOptions) -> bool:
    """Whether the row has titles for a start, and for an end or a duration."""

    def has(given: str | None, usual: Sequence[str], words: set[str]) -> bool:
        if given is not None:
            return not given.isdigit() and bool(matching_columns(row, given))
        return bool(titled_columns(row, usual) or worded_columns(row, words))

    if sum(not re.fullmatch(r"[\d:.TZ -]+", cell) for cell in row) < 2 and not options.start:
        return False  # most rows are data, and this spares matching their cells
    opens = len(row) > 1 and has(options.start, (*START_TITLES, *TIME_TITLES), WORDS["start"])
    closing = WORDS["end"] | WORDS["duration"]
    return opens and has(options.end or options.duration, END_TITLES, closing)


def _lone_ranges(text: str, name: str) -> Table | None:
    """A range a line, whose blanks separate nothing."""
    lines = [line.strip() for line in islice(filter(str.strip, split_lines(text)), SAMPLE_ROWS)]
    titled = bool(lines) and bool(re.fullmatch(r"[^\W\d]+( [^\W\d]+)?", lines[0]))
    body = lines[titled:]
    if not body or not all(split_range(line) and not _TWO_CELLS.search(line) for line in body):
        return None
    rows = partial(split_rows, text, name, "\t")
    return Table(name, rows, "\t", header=lines[:titled], skipped=int(titled))


def _find_header(rows: list[list[str]], options: TimetableOptions) -> tuple[list[str], int] | None:
    """A title such as "From 1 to 5 May" may fit too, but it holds times or none stand under it."""
    bare = uncommented(rows)
    fitting = [place for place, row in enumerate(bare) if _names_ends(row, options)]

    def merit(place: int) -> tuple[bool, bool, bool]:
        below = rows[place + 1] if place + 1 < len(rows) else []
        exact = sum(bool(matching_columns(bare[place], t)) for t in (*START_TITLES, *END_TITLES))
        return not _is_data(bare[place]), exact > 1, bool(_times(below))

    if fitting:
        place = max(fitting, key=merit)
        plain, exact, _ = merit(place)
        if exact or (plain and not any(map(_is_data, rows[:place]))):
            return bare[place], place + 1
    for place, (row, below) in enumerate(zip(bare, rows[1:], strict=False), 1):
        if "range" in (cell_kind(below[c]) for c in titled_columns(row, TIME_TITLES) if below[c:]):
            return row, place
    return ([], 0) if _is_data(rows[0]) else None


def _under_unknown_titles(table: Table, options: TimetableOptions) -> tuple[Table, int | None]:
    """Tell titles from a first row of data, and both from a line that counts the rows."""
    rows = table.sample()
    bare = uncommented(rows)
    top = max(table.skipped - 1, 0)

    def is_comment(place: int) -> bool:
        return bare[place] != rows[place] and not re.match(r"#\d", rows[place][0])

    while top + 1 < len(rows) and (is_comment(top) or _counts_rows(rows, top, table)):
        top += 1
    counts = [int(row[0]) for row in rows[:top] if all(map(is_count, row))]
    unnamed = ["", *map(str, range(len(rows[top]) - 1))]  # as pandas heads columns without names
    if rows[top] == unnamed or not _is_data(rows[top]):
        return replace(table, header=rows[top], skipped=top + 1), None
    commented = top and is_comment(top - 1) and len(bare[top - 1]) == len(rows[top])
    if not top and table.separator == "," and rows[0] == [*unnamed[1:], str(len(unnamed) - 1)]:
        table.note(1, "read as an interval; delete the line if it only numbers the columns")
    header = bare[top - 1] if commented and options.start is not None else []
    return replace(table, header=header, skipped=top), counts[0] if counts else None


def _counts_rows(rows: list[list[str]], place: int, table: Table) -> bool:
    """Whole numbers, too few for a row; or a count and a smaller number, which is no interval."""
    row = rows[place]
    if not all(map(is_count, row)):
        return False
    usual = Counter(map(len, rows[place + 1 :])).most_common(1)[0][0]
    below = replace(table, header=(), skipped=place + 1).rows()
    if len(row) < usual:
        return len(row) == 1 or int(row[0]) == sum(1 for _ in below)
    if len(row) != 2 or place or int(row[0]) != sum(1 for _ in below):
        return False
    if 1 < int(row[0]) <= int(row[1]):
        table.note(1, f"read as an interval; delete the line if it counts the {row[0]} rows below")
    return int(row[0]) > int(row[1])


def _times(row: Sequence[str]) -> int:
    """How many ends of intervals the cells could be."""
    kinds = list(map(cell_kind, row))
    return sum(kind in ENDS for kind in kinds) + kinds.count("clock") + 2 * kinds.count("range")


def _is_data(row: Sequence[str]) -> bool:
    stamped = len(row) > 1 and "stamp" in map(cell_kind, row)
    return stamped or _times(row) + len([*filter(is_undecided, row)]) >= 2
