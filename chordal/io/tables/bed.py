"""BED files: intervals on chromosomes, without a header and without quoting."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from chordal.io.tables.delimited import Row, open_line, split_lines
from chordal.io.tables.reading import Table

BED_COLUMNS = (
    *("chrom", "start", "end", "name", "score", "strand", "thickStart", "thickEnd"),
    *("itemRgb", "blockCount", "blockSizes", "blockStarts"),
)

_NOT_DATA = re.compile(r"\s*($|#|(track|browser)(\s+\D|\s*$))")
_FEATURE = re.compile(r"chr\S*[ \t]+\d+[ \t]+\d+(\s|$)", re.I)


class BedTable(Table):
    """A table whose first column is a chromosome, and whose header the file does not have."""


def is_bed(text: str) -> bool:
    """Whether the first line of data is an interval on a chromosome."""
    first = next((line for line in split_lines(text) if not _NOT_DATA.match(line)), "")
    return bool(_FEATURE.match(first))


def bed_table(text: str, name: str) -> Table:
    """The features under the standard titles of their columns."""

    def split() -> Iterator[Row]:
        for number, line in enumerate(split_lines(text), 1):
            if not _NOT_DATA.match(line):
                yield number, line.rstrip("\n").split("\t") if "\t" in line else line.split()

    width = max((len(cells) for _, cells in split()), default=3)
    header = [*BED_COLUMNS, *(f"column{i + 1}" for i in range(len(BED_COLUMNS), width))]
    table = BedTable(name, split, "\t", header=header[: max(width, 3)], open_line=open_line(text))
    _, first = next(split(), (0, []))
    titled = len(first) > 2 and "start" in first[1].lower() and "end" in first[2].lower()
    return replace(table, skipped=1) if titled else table
