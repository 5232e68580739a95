"""What our JSON files share: the header, strict keys, ids, exact numbers and the layout."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Hashable, Sequence
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np

from chordal.core.errors import InputError, Kind, brief
from chordal.core.files import PathLike
from chordal.core.numbers import Describe
from chordal.io.text.decoding import of_kind, shown
from chordal.io.text.unpacking import write_pieces

Document: TypeAlias = dict[str, Any]

MAX_ID_DEPTH = 32

_PLAIN_IDS = frozenset({str, int})
_RATIO = re.compile(r"-?[0-9]{1,4000}(/[1-9][0-9]{0,3999})?")
_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def header(kind: str, version: int = 1) -> Document:
    """The keys that every stored document starts with."""
    return {"format": f"chordal-{kind}", "version": version}


class Record(dict[str, Any]):
    """A JSON object at a ``place`` in a file. Its getters check a value, and name its place.

    That of a ``nested`` one is a path, such as ``parts[0]``. Keys are given as words.
    """

    def __init__(self, given: Any, place: str = "the file", nested: bool = False) -> None:
        super().__init__(of_kind(given, dict, place))
        self.place, self._path = place, f"{place}." if nested else ""

    @staticmethod
    def stored(given: Any, kind: str, required: str, optional: str, newest: int = 1) -> Record:
        """A whole document, once its header, up to the ``newest`` version, and keys are checked."""
        wanted = header(kind)["format"]
        if not isinstance(given, dict):
            raise InputError(f'expected a JSON object with "format": "{wanted}"')
        if given.get("format", wanted) != wanted:
            raise InputError(f"the format is {brief(given['format'])}, not {wanted!r}")
        if type(version := given.get("version", 1)) not in (int, float) or version < 1:
            raise InputError(f"the version must be a number from 1, not {shown(version)}")
        if version > newest:
            cause = f"is newer than this release, which reads version {newest}"
            raise InputError(f"version {brief(version)} {cause}; upgrade chordal")
        return Record(given, f"the {kind}").having(f"format version {required}", optional)

    def having(self, required: str, optional: str = "") -> Record:
        """Itself. An unknown key is refused before a missing one, since a misspelling is both."""
        known = f"{required} {optional}".split()
        for key in self:
            if key not in known:
                near = get_close_matches(key[:100].lower(), known, 1)
                hint = f"did you mean {near[0]!r}?" if near else f"its keys are {', '.join(known)}"
                raise InputError(f"{self.place} has the unknown key {brief(key)}; {hint}")
        for key in required.split():
            if key not in self:
                raise InputError(f"{self.place} lacks the key {key!r}")
        return self

    def member(self, key: str, kind: type[Kind]) -> Kind:
        """The value of that type under ``key``. If there is none, it is empty or false."""
        return of_kind(self.get(key, kind()), kind, self._path + key)

    def labels(self, key: str) -> list[Any]:
        """The labels in an array of ids."""
        return read_labels(self.member(key, list), lambda i: f"{self._path}{key}[{i}]")

    def records(self, key: str) -> list[Record]:
        """The objects in an array."""
        rows = enumerate(self.member(key, list))
        return [Record(row, f"{self._path}{key}[{i}]", nested=True) for i, row in rows]

    def rows(self, key: str, required: str, optional: str = "") -> list[Document]:
        """The objects in a long array as they stand, once their keys are checked."""
        least, most = set(required.split()), set(f"{required} {optional}".split())
        for position, row in enumerate(rows := self.member(key, list)):
            if type(row) is not dict or not least <= row.keys() <= most:
                Record(row, f"{key}[{position}]").having(required, optional)
        return rows

    def ids(self, key: str, field: str = "id") -> list[Hashable]:
        """The label that each of those rows has in a field."""
        return read_labels([row[field] for row in self.get(key, ())], f"{key}[{{}}].{field}".format)

    def index(self, key: str) -> dict[Hashable, int]:
        """The position of each of those rows, by its id. None may occur twice."""
        return numbered(self.ids(key), f"{key}[{{}}].id".format)


def json_label(label: Hashable, _depth: int = 0) -> Any:
    """A label as a JSON id: a string, a number or, for a tuple, an array of ids."""
    if type(label) in _PLAIN_IDS:
        return label
    if isinstance(label, tuple) and _depth < MAX_ID_DEPTH:
        return [json_label(part, _depth + 1) for part in label]
    if isinstance(label, str):
        return str.__str__(label)
    if isinstance(label, Integral) and not isinstance(label, bool):
        return int(label)
    if isinstance(label, float | np.floating) and math.isfinite(label):
        return float(label)
    ids = f"strings, finite numbers and tuples of them, nested at most {MAX_ID_DEPTH} deep"
    raise InputError(f"cannot store the label {brief(label)}: ids are {ids}")


def read_label(value: Any, place: str, _depth: int = 0) -> Hashable:
    """The label that a JSON id stands for."""
    if type(value) in _PLAIN_IDS or (type(value) is float and math.isfinite(value)):
        label: Hashable = value
        return label
    if type(value) is Decimal:
        return float(value)
    if type(value) is not list:
        wanted = "a string, a number or an array of them"
        raise InputError(f"{place} must be {wanted}, not {shown(value)}")
    if _depth == MAX_ID_DEPTH:
        raise InputError(f"{place} is nested past the limit of {MAX_ID_DEPTH} arrays")
    return tuple([read_label(part, place, _depth + 1) for part in value])


def read_labels(values: list[Any], place: Describe) -> list[Hashable]:
    """The labels of many ids."""
    if set(map(type, values)) <= _PLAIN_IDS:
        return values
    try:
        return [read_label(value, "") for value in values]
    except InputError:  # only now is it worth spelling out each place
        return [read_label(value, place(position)) for position, value in enumerate(values)]


def numbered(labels: Sequence[Hashable], place: Describe) -> dict[Hashable, int]:
    """The position of each label. None may occur twice."""
    index, seen = dict(zip(labels, range(len(labels)), strict=True)), dict[Hashable, int]()
    for position, label in enumerate(labels if len(index) < len(labels) else ()):
        if (first := seen.setdefault(label, position)) != position:
            raise InputError(f"{place(position)} repeats {brief(label)} from {place(first)}")
    return index


def parsed(text: Any, place: str) -> Any:
    """The value of JSON that is held in a string."""
    try:
        return json.loads(text)
    except (TypeError, ValueError, RecursionError):
        raise InputError(f"{place} must be JSON text, not {brief(text)}") from None


def parsed_label(text: Any, place: str) -> Hashable:
    """The label that a string spells in JSON."""
    return read_label(parsed(text, place), place)


def json_ratio(number: float | Fraction) -> int | str:
    """A whole number as it is, any other as ``"3/2"``."""
    return int(number) if (exact := Fraction(number)).denominator == 1 else str(exact)


def read_ratio(value: Any, place: str) -> int | Fraction:
    """A number exactly as it is written, or the one that a string such as ``"3/2"`` stands for."""
    if type(value) is int:
        return value
    if isinstance(value, float | Decimal) or (type(value) is str and _RATIO.fullmatch(value)):
        return Fraction(str(value))
    raise InputError(f'{place} must be a number or a fraction like "3/2", not {shown(value)}')


def write_document(document: Document, path: PathLike) -> None:
    """Write JSON with one record a line, which suits editors and diffs."""
    # Readers drop byte-order marks wherever they stand, so one inside a label is escaped.
    write_pieces([_laid_out(document, "").replace("\ufeff", r"\ufeff"), "\n"], path)


def _laid_out(value: Any, indent: str) -> str:
    inner = indent + "  "
    if value and isinstance(value, dict):
        lines = [f"{_encode(key)}: {_laid_out(item, inner)}" for key, item in value.items()]
        opening, closing = "{}"
    elif value and isinstance(value, list) and isinstance(value[0], dict | list):
        # A part of a proof holds records itself.
        nested = isinstance(value[0], dict) and "cases" in value[0]
        lines = [_laid_out(item, inner) for item in value] if nested else list(map(_encode, value))
        opening, closing = "[]"
    else:
        return _encode(value)
    return f"{opening}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{closing}"
