"""A table of machines, and which of them meet a need."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cache
from itertools import compress
from typing import Any, NamedTuple

from chordal.core.errors import InputError, brief
from chordal.core.files import PathLike
from chordal.io.lists.names import NO, YES, parted
from chordal.io.tables.reading import Table, header_where, read_table
from chordal.io.text.names import matching_columns, tidy, title_words
from chordal.io.text.numerals import chosen_mark, is_number
from chordal.io.timetables import Timetable

_NAME_WORDS = {"name", "id", "machine", "resource", "room", "raum", "salle"}
_NAME_WORDS |= {"worker", "employee", "vehicle", "car", "taxi"}


class Machines(NamedTuple):
    """``offers`` has a list for each need, with an entry for each machine: either all numbers,
    where yes is 1 and no is 0, or all lists of words."""

    names: Sequence[Hashable]
    offers: Sequence[Sequence[Any]] = ()


def read_machines(path: PathLike, needs: Sequence[str], decimal: str | None) -> Machines:
    """The machines in a table, with what they have in the columns ``needs``."""

    def header(rows: list[list[str]]) -> tuple[list[str], int] | None:
        if needs:
            return header_where(lambda row: all(matching_columns(row, n) for n in needs))(rows)
        first = rows[0]
        is_data = first[0].casefold().removesuffix("s") not in _NAME_WORDS and not first[1:]
        return ([], 0) if is_data or any(map(is_number, first)) else (first, 1)

    table = read_table(path, header)
    if table.separator == " " and not needs:  # blanks in a list of names part nothing
        table = read_table(path, header, separator=",")
    wanted = [table.column(title, "--needs") for title in needs]
    column = _name_column(table, wanted)
    lines, (cells, *columns) = table.columns([column, *wanted])
    names = list(map(tidy, cells))
    table.check_keys(column, names, lines, "name")
    if not names:
        raise InputError(f"{table.name} lists no machine")
    offers: list[Sequence[Any]] = []
    for place, own in zip(wanted, columns, strict=True):
        amounts = sum(map(is_number, own)) or all(tidy(c).casefold() in YES | NO for c in own)
        words = [sorted(_words(cell)) for cell in own]
        offers.append(_amounts(table, place, own, lines, decimal) if amounts else words)
    return Machines(names, offers)


def meeting(
    timetable: Timetable, column: int, cells: list[str], names: Sequence[Hashable], offers: Any
) -> list[frozenset[Hashable] | None]:
    """For the need in each cell, the machines whose ``offers`` meet it, or None if all do."""
    table, lines, decimal = timetable.table, timetable.row_numbers, timetable.options.decimal

    @cache
    def machines(need: Any) -> frozenset[Hashable] | None:
        meets = [need.issubset(o) if isinstance(need, frozenset) else need <= o for o in offers]
        return None if all(meets) else frozenset(compress(names, meets))

    if not offers or not isinstance(offers[0], list):
        return list(map(machines, _amounts(table, column, cells, lines, decimal)))
    needs, offered = list(map(cache(_words), cells)), set().union(*offers)
    for need, line in dict(zip(needs[::-1], lines[::-1], strict=True)).items():
        if lacking := need - offered:
            table.note(line, f"{table.title(column)}: no machine has {brief(min(lacking))}")
    return list(map(machines, needs))


def _name_column(table: Table, taken: Sequence[int]) -> int:
    free = [column for column in range(len(table.header)) if column not in taken] or [0]
    words = {column: " ".join(title_words(table.heading(column))) for column in free}
    called = [column for column in free if words[column].split()[-1:] == ["name"]]
    return (called or [column for column in free if words[column] in _NAME_WORDS] or free)[0]


def _words(cell: str) -> frozenset[str]:
    return frozenset(word.casefold() for word in parted(cell)) - NO


def _amounts(
    table: Table, column: int, cells: list[str], lines: Sequence[int], decimal: str | None
) -> list[int | float]:
    said = {cell: tidy(cell).casefold() for cell in set(cells)}
    digits = ["1" if said[cell] in YES else "0" if said[cell] in NO else cell for cell in cells]
    numbers = table.numbers(column, digits, lines, chosen_mark(decimal), ())
    return [number if isinstance(number, int) else float(number) for number in numbers]
