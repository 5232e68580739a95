"""Tables as programs print them: with ruled lines, in columns of fixed width, or with row names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from chordal.io.tables.delimited import SAMPLE_ROWS, Row, Rows, split_lines
from chordal.io.text.decoding import line_error

_RULE = re.compile(r"(?=.*?(?:--|==|:-|-:))[-=+:|,;\s]+|```\w*\s*")
_TALLY = re.compile(r"\(\d+ rows?( affected)?\)|\d+ rows? in set\b.*")
_RULED_COLUMNS = re.compile(r" *[-=]{2,}+( +[-=]++)+\s*")
_QUOTED_TITLES = re.compile(r'"[^"\n]+"(?:([ \t])"[^"\n]+")+\n(?=")')


def without_rules(text: str, split: Rows) -> Rows:
    """The rows but for the lines that Markdown and databases draw, and their closing tally."""
    if not any(map(_RULE.fullmatch, islice(split_lines(text), SAMPLE_ROWS))):
        return split

    def is_drawn(cells: list[str]) -> bool:
        line = " ".join(cells).strip()
        return bool(_RULE.fullmatch(line) or _TALLY.fullmatch(line))

    return lambda: (row for row in split() if not is_drawn(row[1]))


def ruled_columns(text: str, name: str) -> Rows | None:
    """The rows, if a rule under the header marks out the columns; cells may then hold blanks."""
    head = enumerate(islice(split_lines(text), SAMPLE_ROWS), 1)
    ruled, rule = next((found for found in head if _RULED_COLUMNS.fullmatch(found[1])), (0, ""))
    cuts = [run.start() for run in re.finditer(r"[-=]+", rule)][1:]

    def split() -> Iterator[Row]:
        for number, line in enumerate(split_lines(text), 1):
            if number < ruled - 1 or _TALLY.fullmatch(line.strip()):
                yield number, [line.strip()]
            elif any(line[cut - 1 : cut].strip() for cut in cuts):
                raise line_error(name, number, f"a cell crosses the columns ruled on line {ruled}")
            else:
                spans = zip([0, *cuts], [*cuts, None], strict=True)
                yield number, [line[left:right].strip() for left, right in spans]

    return split if ruled else None


def with_row_names(text: str, split: Rows) -> Rows:
    """The rows, with the empty title that R's ``write.table`` leaves out above its row names."""
    if not (titles := _QUOTED_TITLES.match(text)):
        return split
    body = islice(filter(str.strip, split_lines(text)), 1, SAMPLE_ROWS)
    widths = {len(re.sub(r'"[^"]*"', "_", line).strip().split(titles[1])) for line in body}
    if widths != {titles[0].count('"') // 2 + 1}:
        return split
    return lambda: ((line, ["", *cells] if line == 1 else cells) for line, cells in split())
