"""A table of machines, and which of them meet a need."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cache
from itertools import compress
from typing import Any, NamedTuple, TypeAlias

from chordal.core.errors import InputError, brief
from chordal.core.files import PathLike
from chordal.io.lists.names import NO, YES, parted
from chordal.io.tables.columns import Columns
from chordal.io.tables.reading import Table, header_where, read_table
from chordal.io.text.names import matching_columns, tidy, title_words
from chordal.io.text.numerals import is_number

# Some of the machines, or None for all.
Choice: TypeAlias = frozenset[Hashable] | None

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
    cells = Columns(table, [column, *wanted], decimal)
    if not (names := cells.keys(column, "name", tidy)):
        raise InputError(f"{table.name} lists no machine")
    offers: list[Sequence[Any]] = []
    for column in wanted:
        own = cells.columns[column]
        numeric = any(map(is_number, own)) or all(tidy(c).casefold() in YES | NO for c in own)
        offers.append(_amounts(cells, column) if numeric else [sorted(_words(c)) for c in own])
    return Machines(names, offers)


def meeting(cells: Columns, column: int, names: Sequence[Hashable], offers: Any) -> list[Choice]:
    """For the need in each cell of a column, the machines whose ``offers`` meet it."""

    @cache
    def machines(need: Any) -> Choice:
        meets = [need.issubset(o) if isinstance(need, frozenset) else need <= o for o in offers]
        return None if all(meets) else frozenset(compress(names, meets))

    if not offers or not isinstance(offers[0], list):
        return list(map(machines, _amounts(cells, column)))
    needs, offered = cells.converted(column, cache(_words)), set().union(*offers)
    for need, line in dict(zip(needs[::-1], cells.lines[::-1], strict=True)).items():
        if lacking := need - offered:
            doubt = f"{cells.table.title(column)}: no machine has {brief(min(lacking))}"
            cells.table.note(line, doubt)
    return list(map(machines, needs))


def _name_column(table: Table, taken: Sequence[int]) -> int:
    free = [column for column in range(len(table.header)) if column not in taken] or [0]
    words = {column: " ".join(title_words(table.heading(column))) for column in free}
    called = [column for column in free if words[column].split()[-1:] == ["name"]]
    return (called or [column for column in free if words[column] in _NAME_WORDS] or free)[0]


def _words(cell: str) -> frozenset[str]:
    return frozenset(word.casefold() for word in parted(cell)) - NO


def _amounts(cells: Columns, column: int) -> list[int | float]:
    own = cells.columns[column]
    said = {cell: tidy(cell).casefold() for cell in set(own)}
    digits = ["1" if said[cell] in YES else "0" if said[cell] in NO else cell for cell in own]
    return [n if isinstance(n, int) else float(n) for n in cells.numbers(column, digits)]
