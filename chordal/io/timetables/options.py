"""All that a user can say about how a timetable is read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from chordal.core.errors import InputError, brief, require_one_of
from chordal.io.tables.genomes import GENOME_COLUMNS
from chordal.io.text.decoding import of_kind
from chordal.io.text.numerals import chosen_mark
from chordal.io.text.spans import UNIT_CHOICES, UNITS

TABLE_FORMATS = ("csv", "tsv", "xlsx")


@dataclass(frozen=True)
class TimetableOptions:
    """The flags of ``chordal schedule`` that bear on reading, under the same names.

    Columns go by title, or by number from 1. Equal options read a file in the same way.
    ``columns`` gives further parts, such as ``"needs"``, the columns whose text is kept for them.
    """

    start: str | None = None
    end: str | None = None
    duration: str | None = None
    date: Sequence[str] = ()
    weight: str | None = None
    size: str | None = None
    by: Sequence[str] = ()
    label: str | None = None
    closed: bool = False
    skip_incomplete: bool = False
    last_day: str | None = None
    duration_unit: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    format: str | None = None
    sheet: str | None = None
    separator: str | None = None
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        choices = {"format": (*TABLE_FORMATS, *GENOME_COLUMNS), "date_order": ("dmy", "mdy")}
        for name, allowed in (choices | {"last_day": ("included", "excluded")}).items():
            if (given := getattr(self, name)) is not None:
                given = given.lower() if name == "format" else given
                require_one_of(given, f"--{name.replace('_', '-')}", allowed)
        if self.duration_unit not in (None, *UNITS):
            unit = brief(self.duration_unit)
            raise InputError(f"--duration-unit must be {UNIT_CHOICES}, not {unit}")
        if self.end is not None and self.duration is not None:
            raise InputError("give either --end or --duration, not both")
        if len(self.date) > 2:
            raise InputError("give --date once, or twice for the start and the end")
        chosen_mark(self.decimal)

    def to_json(self) -> dict[str, Any]:
        """The options that were given."""
        given = vars(self) | {"date": list(self.date), "by": list(self.by)}
        given["columns"] = {role: list(titles) for role, titles in self.columns.items() if titles}
        return {name: value for name, value in given.items() if value or value == ""}

    @classmethod
    def from_json(cls, stored: Any) -> TimetableOptions:
        """The options that ``to_json`` wrote."""
        for name, value in of_kind(stored, dict, "the options").items():
            if name not in vars(cls()) or not _is_like(value, getattr(cls(), name)):
                raise InputError(f"there is no option {brief(name)} that can be {brief(value)}")
        return cls(**stored)


def _is_like(value: object, default: object) -> bool:
    if isinstance(default, dict):
        return isinstance(value, dict) and all(_is_like(titles, ()) for titles in value.values())
    if isinstance(default, tuple):
        return isinstance(value, list) and all(isinstance(title, str) for title in value)
    return isinstance(value, bool if isinstance(default, bool) else str)
