"""All that a user can say about how a timetable is read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

from chordal.core.errors import InputError, brief, require_one_of
from chordal.io.tables.genomes import GENOME_COLUMNS
from chordal.io.text.numerals import chosen_mark
from chordal.io.text.spans import UNIT_CHOICES, UNITS

TABLE_FORMATS = ("csv", "tsv", "xlsx")


@dataclass(frozen=True)
class TimetableOptions:
    """The flags of ``chordal schedule`` that bear on reading, under the same names.

    Columns go by title, or by number from 1. Equal options read a file in the same way.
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

    def __post_init__(self) -> None:
        if self.format is not None:
            require_one_of(self.format.lower(), "--format", (*TABLE_FORMATS, *GENOME_COLUMNS))
        if self.date_order not in (None, "dmy", "mdy"):
            raise InputError(f"--date-order must be dmy or mdy, not {brief(self.date_order)}")
        if self.last_day is not None:
            require_one_of(self.last_day, "--last-day", ("included", "excluded"))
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
        given = ((field, getattr(self, field.name)) for field in fields(self))
        return {
            field.name: list(value) if field.default == () else value
            for field, value in given
            if value or value == ""
        }

    @classmethod
    def from_json(cls, stored: object) -> TimetableOptions:
        """The options that ``to_json`` wrote."""
        if not isinstance(stored, dict):
            raise InputError(f"the options must be an object, not {brief(stored)}")
        kinds = {field.name: type(field.default) for field in fields(cls)}
        for name, value in stored.items():
            if name not in kinds:
                raise InputError(f"there is no option {brief(name)}")
            if kinds[name] is tuple:
                sound = isinstance(value, list) and all(isinstance(v, str) for v in value)
            else:
                sound = isinstance(value, bool if kinds[name] is bool else str)
            if not sound:
                raise InputError(f"the option {name} cannot be {brief(value)}")
        return cls(**stored)
