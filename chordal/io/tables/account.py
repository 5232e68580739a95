"""What a reader did with each line and field, and the one judge of that.

A file is taken in silence only if its rows are regular, and nothing that looks like data was
skipped or ignored.
"""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief, brief_list, counted
from chordal.io.tables.delimited import Row
from chordal.io.text.decoding import line_error
from chordal.io.text.names import lookalikes
from chordal.io.text.numerals import is_count, is_number

# Among more rows than this, a count that fits is no coincidence.
FEW_ROWS = 10

_WHOLE, _NUMBER, _WORD = "a whole number", "a negative number or a fraction", "a word"
_BROKEN = "not one whole name"
_FORMS = {
    "a time": r"\d\d?:\d\d(:\d\d)?( ?[APap][Mm])?|\d{1,4}[-/.]\d\d?[-/.]\d{2,4}([ T]\d.*)?",
    "a missing value": r"NA|NaN|nan|None|null|NULL|<NA>|#?N/A",
    # A rule or an arrow, a whole edge, a piece of a list, or several numbers.
    _BROKEN: r"""[^\w\s]*[-=<>|:][^\w\s]*|.*\w ?(--|<?->|\\\[\w+\]) ?\w.*|.*[,;:=]|//.*"""
    r"""|['"][^'"]*|[-\d.]+([ ;|][-\d.]+)+|[^()]*\([^)]*|[^(]*\).*|[^[]*\[[^]]*|[^[]*\].*""",
    _WHOLE: r"\d+(\.0*)?|\d\.\d+[eE]\+\d+",
    _NUMBER: r"[-+]?\d*[.,]?\d+([eE][-+]?\d+)?",
}
_PATTERNS = {form: re.compile(pattern) for form, pattern in _FORMS.items()}
_PLAIN_WORD = r"(?!NA$|[Nn]a[Nn]$|None$|null$|NULL$)\d*+[^\W\d](?:[\w .@+']|-(?!-))*+"


class Doubt(NamedTuple):
    """A reason to distrust a reading, on a line or, with 0, in all. A ``grave`` one refuses it."""

    line: int
    cause: str
    grave: bool = False


@dataclass
class Account:
    """What became of a file's lines and fields.

    ``rows`` are the first that were used, and ``fields`` the columns used in them, or none for all.
    ``unused`` are columns that may matter, with ``advice``. ``uneven`` is the first row of another
    width. ``titles``, ``comments`` and ``ignored`` are the lines that were left out. ``failed``
    holds the reader's own checks that did not come out, and ``support`` says how far those that
    did speak for the format: 0 not at all, 1 probably, 2 beyond coincidence. ``bare`` says that
    any word passes for a vertex, and ``vouched`` that titles or the user say where the ends are.
    """

    rows: Sequence[Row] = ()
    fields: Sequence[int] = ()
    header: Sequence[str] = ()
    unused: Sequence[int] = ()
    advice: str = ""
    uneven: Row | None = None
    titles: Sequence[Row] = ()
    comments: Sequence[tuple[int, str]] = ()
    ignored: Sequence[tuple[int, str]] = ()
    failed: list[Doubt] = field(default_factory=list)
    support: int = 0
    bare: bool = False
    vouched: bool = False


# The vertices that were found, pairs of their numbers, and the line of each pair.
Links: TypeAlias = tuple[Sequence[Any], Ints, Callable[[int], int]]


def judge(account: Account, links: Links | None = None) -> list[Doubt]:
    """Every kind of doubt about a reading, each on its first line, from the top down."""
    found = [*account.failed, *_left_out(account)]
    if links and account.bare and len(links[1]):
        found += [*_odd_names(account, links), *_odd_comments(account, links)]
        if account.fields and not account.vouched:
            found += _odd_rows(account, links)
            found += _odd_columns(account, suspect=bool(found))
    return sorted(found, key=lambda doubt: doubt.line or np.inf)


def report(doubts: list[Doubt], name: str, word: str = "line") -> None:
    """Refuse the file if a doubt is grave, or else make a note of each."""
    said = [str(line_error(name, line, cause, word)) for line, cause, _ in doubts]
    if grave := [text for text, doubt in zip(said, doubts, strict=True) if doubt.grave]:
        raise InputError("; ".join(dict.fromkeys([said[0], grave[0]])))
    for text in said:
        warnings.warn(text, stacklevel=2)


def form_of(cell: str) -> str:
    """What a cell looks like. The cells of a regular column look alike."""
    return next((form for form, shape in _PATTERNS.items() if shape.fullmatch(cell[:200])), _WORD)


def _left_out(account: Account) -> Iterator[Doubt]:
    def forms(cells: list[str]) -> list[str]:
        return [form_of(cells[column]) for column in account.fields if column < len(cells)]

    usual = forms(account.rows[0][1]) if account.rows else []
    for line, cells in account.titles:
        parts = [part for cell in cells for part in re.split(r"=|: |(?<=\d) (?=\d)", cell)]
        if any(map(is_number, parts)) or (forms(cells) == usual and set(usual) - {_WORD}):
            yield Doubt(line, f"{_shown(cells)} is skipped as a title, but looks like data")
            break
    for line, text in account.ignored[:1]:
        others = f", like {counted(len(account.ignored) - 1, 'other')}" * (len(account.ignored) > 1)
        yield Doubt(line, f"{brief(text)} is ignored{others}")
    if account.unused:
        header = account.header
        titles = [header[c] if c < len(header) and header[c] else c + 1 for c in account.unused]
        listed = "column " * isinstance(titles[0], int) + brief_list(titles)
        yield Doubt(0, f"no use is made of {listed}{account.advice}")
    if account.uneven and not account.vouched:
        (line, first), (other, cells) = account.rows[0], account.uneven
        widths = f"{len(first)} fields stand here and {len(cells)} in {_shown(cells)}"
        yield Doubt(line, f"{widths}, on line {other}; both rows are read as edges")


def _odd_names(account: Account, links: Links) -> Iterator[Doubt]:
    """The names should all be whole numbers, or all be words."""
    names, ends, line_of = links
    text = "" if isinstance(names[0], int) else "\n".join(map(str, names))
    if pair := text and lookalikes(list(map(str, names))):
        yield Doubt(0, pair)
    if not text and names[0] >= 0:
        return
    others = re.findall(rf"(?m)^(?!{_PLAIN_WORD}$).+", text) if text else map(str, names)
    form = {name: form_of(name) for name in others}
    known = set(names) if form else set()
    for name in form:
        parts = re.findall(r"[^\s,;|[\]{}'\"]+", name)
        if len(parts) > 1 and known.issuperset(parts) and re.search("[,;|]", name):
            form[name] = "a list of vertices"
    if set(form.values()) <= {_WORD}:
        return
    forms = np.array([form.get(str(name), _WORD) for name in names])
    tally = Counter(forms.tolist())
    usual = max((_WORD, _WHOLE), key=tally.__getitem__)
    odd = forms != usual
    if account.vouched and not (odd[ends] != odd[ends[0]]).any():  # each side is named in its way
        odd &= ~np.isin(forms, (_WORD, _WHOLE))
    if odd.any():
        linked = np.flatnonzero(odd[ends])[:1]  # else the vertex has no edge, and may be a title
        vertex = ends.flat[linked[0]] if len(linked) else odd.argmax()
        grave = 4 * tally[_BROKEN] >= len(names) > 2 or tally["a time"] == len(names)
        unlike = ", unlike most" * (tally[usual] * 2 > len(names))
        cause = f"{brief(names[vertex])} is taken for a vertex, but is {forms[vertex]}{unlike}"
        yield Doubt(line_of(linked[0] // 2), cause, grave) if len(linked) else Doubt(0, cause)


def _odd_comments(account: Account, links: Links) -> Iterator[Doubt]:
    """A comment may be an edge whose first name starts with the mark, or may count the edges."""
    (labels, ends, _), names = links, set[str]()
    for line, text in account.comments:
        stated = re.fullmatch(r"(?i).*edges:? (\d{1,18})|% (\d{1,18}) \d+ \d+", text.strip())
        if stated and len(ends) < (m := int(stated[1] or stated[2])):
            yield Doubt(line, f"{m:,} edges are stated, so the file may be cut off")
        elif edge := re.fullmatch(r"[#%](\w\S*)\s+(\S+)(\s+[\d{].*)?\s*", text):
            names = names or set(map(str, labels))
            hidden = names.isdisjoint((edge[1], text[0] + edge[1]))
            if hidden and (edge[2] in names or edge[2][0] == text[0]):
                yield Doubt(line, f"{brief(text)} is skipped as a comment, but looks like an edge")
                return


def _odd_columns(account: Account, suspect: bool) -> Iterator[Doubt]:
    """Beside the ends there may be a weight, and titled columns that do not look like vertices.

    In rows that are ``suspect`` already, more vertices or many more columns refuse the reading.
    """
    rows, header, (source, target, *_) = account.rows, account.header, account.fields
    width = max(len(cells) for _, cells in rows)
    columns = [[(cells[c:] or [""])[0] for _, cells in rows] for c in range(width)]
    named = {form_of(cell) for cell in columns[source] + columns[target]}
    along = columns[source][1:] == columns[target][:-1]  # a path counts up too
    indexed = columns[source] == list(map(str, range(max(len(rows), 2)))) and not along
    for column in sorted(set(range(width)) - set(account.fields)):
        filled = [(row, c) for row, c in zip(rows, columns[column], strict=True) if c]
        values, seconds = {cell for _, cell in filled if cell[0] != "{"}, set(columns[target])
        titled, forms = column < len(header), set(map(form_of, values))
        weight = all(map(is_number, values)) and (column == 2 or titled)
        alike = 2 * len(values & seconds) >= max(len(values), len(seconds), 5)
        alike = alike or (indexed and not titled and set() < forms <= named)
        alike = alike and all(cell != cells[target] for (_, cells), cell in filled)
        other = titled and (account.support or not named & forms)
        if alike or (values and not weight and not other):
            taken = f"could name vertices, but the ends come from {source + 1} and {target + 1}"
            cause = taken if alike else f"is ignored, from {brief(filled[0][1])} on"
            wide = width > 5 and not titled and (suspect or (len(rows) < 3 and forms <= named))
            grave = wide or (suspect and alike and not weight)
            yield Doubt(filled[0][0][0], f"column {column + 1} {cause}", grave)
            return


def _odd_rows(account: Account, links: Links) -> Iterator[Doubt]:
    """The first row may be a header or give sizes, and the last may close the list."""
    names, ends, line_of = links
    n, m, (line, first) = len(names), len(ends), account.rows[0]
    lone = all(np.count_nonzero(ends == end) == 1 for end in ends[0])
    alone = (np.bincount(ends.ravel()) == 1)[ends].all(axis=1) if lone else np.zeros(1, bool)
    counts = [int(cell) for cell in first if is_count(cell)]
    numbered = not account.header and isinstance(names[0], int) and m > 3
    bounds = numbered and ends[0].min() >= ends[1:].max() < ends[0].max()
    # pandas calls columns 0 and 1, which stand out among scattered numbers.
    titles = first == ["0", "1"] and isinstance(names, list) and isinstance(names[0], int)
    apart = titles or (m > 2 and (not counts or not alone[1:].any()))
    if bounds or (numbered and m - 1 in counts and m > max(FEW_ROWS, 2 * n)):
        yield Doubt(line, f"{_shown(first)} is read as an edge, but may give sizes")
    elif alone[0] and apart and not account.header:
        cause = "is read as an edge, but its names occur nowhere else; see --format csv-header"
        yield Doubt(line, f"{_shown(first[:2])} {cause}")
    elif m > 3 and alone.all() and account.header:
        yield Doubt(0, "no name occurs twice in the columns that are taken for ends")
    loops = ends[:, 0] == ends[:, 1]
    if m > 1 and loops[-1] and loops.sum() == 1 and (ends == ends[-1, 0]).sum() == 2:
        yield Doubt(line_of(m - 1), "the last row is read as a vertex, but may end the list")
    elif FEW_ROWS * loops.sum() >= m:
        yield Doubt(line_of(int(loops.argmax())), "the row is a loop, and adds no edge")
    zero = any(is_number(cells[-1]) and not cells[-1].strip("0.,") for _, cells in account.rows)
    if zero and len(first) > 2 and n > 1 and 2 * m >= n * (n - 1) > 6 * (m < n * n):
        yield Doubt(0, "it may list every pair, and those with the value 0 are edges too")


def _shown(cells: list[str]) -> str:
    return brief(" ".join(cells))
