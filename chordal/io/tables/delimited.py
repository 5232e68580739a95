"""Splitting text into rows of cells: at a separator, or along the rules that programs print."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import TypeAlias

from chordal.core.errors import InputError, brief
from chordal.io.text.decoding import line_error

# A line number and the cells.
Row: TypeAlias = tuple[int, list[str]]
# Yields the rows anew on each call.
Rows: TypeAlias = Callable[[], Iterator[Row]]

SAMPLE_ROWS = 200

# In order of preference: a comma may be a decimal mark, a bar may join names.
SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "blank"}
_NAMES = {name: mark for mark, name in SEPARATORS.items()} | {"\\t": "\t", "space": " "}
_RULE = re.compile(r"(?=.*?(?:--|==|:-|-:))[-=+:|,;\s]+|```\w*\s*")
_TALLY = re.compile(r"\(\d+ rows?( affected)?\)|\d+ rows? in set\b.*")
_RULED_COLUMNS = re.compile(r" *[-=]{2,}+( +[-=]++)+\s*")
_QUOTED_TITLES = re.compile(r'"[^"\n]+"(?:([ \t])"[^"\n]+")+\n(?=")')


def chosen_separator(separator: str | None) -> str | None:
    """The character that the user named, if any. A blank stands for any run of blanks."""
    mark = _NAMES.get(str(separator).lower(), separator)
    if mark is not None and (not isinstance(mark, str) or len(mark) != 1 or mark in '"\r\n'):
        raise InputError(f"--separator must be tab, blank or one character, not {brief(mark)}")
    return mark


def split_lines(text: str) -> Iterator[str]:
    """Each line with its line feed, without holding them all."""
    return map(re.Match.group, re.finditer(r".*\n|.+", text))


def open_line(text: str) -> int | None:
    """The number of the last line, if no line feed shows that it is complete."""
    return None if text.endswith("\n") else text.count("\n") + 1


def likely_separators(text: str) -> list[str]:
    """The separators worth trying, best first. Blanks separate only where nothing else does."""
    lines = filter(str.strip, split_lines(text))
    sample = [re.sub(r'"[^"]*"', "", line) for line in islice(lines, SAMPLE_ROWS)]
    sample = [line for line in sample if not line.startswith("#")] or sample
    score = {mark: sum(mark in line for line in sample) for mark in SEPARATORS}
    found = sorted((m for m in SEPARATORS if score[m] and m != " "), key=lambda m: -score[m])
    if not found or 2 * score[found[0]] < score[" "]:
        found.insert(0, " ")
    return found


def split_rows(text: str, name: str, separator: str) -> Iterator[Row]:
    """The rows of text in which ``separator`` stands between the cells."""
    reader = csv.reader(split_lines(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        cause = f"the row is cut off, too long or has a stray quotation mark ({error})"
        raise line_error(name, line, cause) from None


def regular_cells(body: str, separator: str) -> tuple[list[str], int] | None:
    """All the cells and a row's width, if each line has the separators and quotes of the first.

    That spares a step of Python for each row. Comments, and quotes that matter, give None.
    """
    body = body if body[-1:] == "\n" != body[-2:-1] else body.rstrip("\n") + "\n"
    kept = f'{separator}\n"'.encode()
    outline = body.encode().translate(None, bytes(set(range(256)) - set(kept)))
    first = outline[: outline.index(b"\n") + 1]
    if outline != first * (len(outline) // len(first)) or b'"' in first.replace(b'""', b""):
        return None
    if len(kept) > 3 or ("#" in body and re.search('(?m)^[ "]*#', body)):
        return None
    flat = body.replace("\n", separator)
    if quotes := outline.count(b'"'):
        framed = separator + flat
        if not framed.count(f'{separator}"') == framed.count(f'"{separator}') == quotes // 2:
            return None
    cells = (flat.replace('"', "") if quotes else flat).split(separator)
    cells.pop()
    return None if separator == " " and "" in cells else (cells, first.count(kept[:1]) + 1)


def trimmed(cells: list[str]) -> list[str]:
    """The cells without blanks around them, up to the last that is not empty."""
    row = [cell.strip() for cell in cells]
    while row and not row[-1]:
        row.pop()
    return row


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
