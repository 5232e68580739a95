"""Numbers as people write them: with a decimal point or comma, grouped, or with a currency."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TypeAlias

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError, brief
from chordal.io.text.decoding import exact_number

Number: TypeAlias = int | float | Decimal

PLAIN_NUMBER = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?", re.A)
# Whether text is a whole number that fits in 64 bits.
is_count = re.compile("[0-9]{1,18}").fullmatch

_ORNAMENTS = str.maketrans("\u2212\u2019", "-'", "$€£¥")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ ',.])(?:\d\d,)*\d{3}(?:\1\d{3})*(?!\1)(?:[.,]\d*)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


class Typed(str):
    """The text of a spreadsheet cell whose ``value`` has a type, and so no local spelling."""

    value: object


def chosen_mark(decimal: str | None) -> str | None:
    """The decimal mark that the user asked for, if any."""
    if decimal is not None and decimal not in _MARKS:
        raise InputError(f"--decimal must be '.' or ',', not {brief(decimal)}")
    return None if decimal is None else _MARKS[decimal]


def parse_number(cell: str, mark: str | None = ".") -> Number:
    """The number in a cell. With no ``mark``, a cell that could be read two ways is an error."""
    if (mark == "." or "." not in cell or isinstance(cell, Typed)) and PLAIN_NUMBER.fullmatch(cell):
        return exact_number(cell)
    text = _undressed(cell)
    if mark is None and _EITHER_WAY.fullmatch(text):
        advice = "settle it with --decimal . or --decimal ,"
        raise InputError(f"{brief(cell)} may have a decimal mark or a thousands mark; {advice}")
    mark = mark or _shown_mark(text) or "."
    if (grouped := _GROUPED.fullmatch(text)) and grouped[1] != mark:
        text = text.replace(grouped[1], "")
    if (mark == "." or "." not in text) and PLAIN_NUMBER.fullmatch(text := text.replace(mark, ".")):
        return exact_number(text)
    if not cell:
        raise InputError("the cell is empty")
    doubt = f" with the decimal mark {mark!r} (see --decimal)" if _shown_mark(cell) else ""
    raise InputError(f"{brief(cell)} is not a number{doubt}")


def plain_integers(*columns: Sequence[str]) -> Ints | None:
    """Whole columns at once, side by side, if each cell is up to 18 digits."""
    joined = " ".join(map(" ".join, columns)).encode()
    if not joined.translate(None, b" ").isdigit():
        return None
    values: Ints = np.fromstring(joined, np.int64, sep=" ")
    sound = len(values) == len(columns) * len(columns[0]) == joined.count(b" ") + 1
    return values.reshape(len(columns), -1).T if sound and values.max() < 10**18 else None


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    text = _undressed(cell)
    return bool(PLAIN_NUMBER.fullmatch(text.replace(",", ".")) or _GROUPED.fullmatch(text))


def evident_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of the first cell that can be read in only one way."""
    marked = (cell for cell in cells if ("." in cell or "," in cell) and type(cell) is str)
    return next(filter(None, map(_shown_mark, marked)), None)


def _shown_mark(cell: str) -> str | None:
    text = _undressed(cell)
    last = max(text.rfind("."), text.rfind(","))
    if last < 0 or _EITHER_WAY.fullmatch(text) or not is_number(text):
        return None
    if text.count(text[last]) > 1:  # only a thousands mark repeats
        return "." if text[last] == "," else ","
    return text[last]


def _undressed(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).translate(_ORNAMENTS).strip()
