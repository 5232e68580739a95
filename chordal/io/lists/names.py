"""Names of machines and colors, and yes or no, as people type them into cells."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from chordal.core.errors import InputError, brief_list
from chordal.io.text.names import tidy
from chordal.problems.lists.question import unknown

YES = frozenset({"yes", "y", "true", "x", "✓", "✔", "ja", "oui", "si", "sí", "wahr", "required"})
NO = frozenset({"", "no", "n", "false", "-", "\N{EN DASH}", "none", "n/a", "nein", "non", "falsch"})
# A cell that sets no limit.
ANY = frozenset({"", "*", "any", "all", "-"})


def parted(cell: str) -> list[str]:
    """The names in a cell. Bars part them or, if it has none, semicolons, or else commas."""
    mark = next((mark for mark in "|;" if mark in cell), ",")
    return [name for name in map(tidy, cell.split(mark)) if name]


def name_finder(names: Sequence[Hashable], noun: str) -> Callable[[str], Hashable]:
    """What finds the name that a cell means. Case matters only where names differ by it."""
    spelled = {str(name).casefold(): name for name in names} | {str(name): name for name in names}

    def find(cell: str) -> Hashable:
        if cell in spelled:
            return spelled[cell]
        for key in (text := tidy(cell), text.casefold(), _whole(text)):
            if key in spelled:
                return spelled[key]
        raise InputError(f"it names {unknown(text, names, noun)}")

    return find


def completed(named: Iterable[str], count: int | None, noun: str) -> Sequence[Hashable]:
    """The distinct names in natural order, and numbers from 0 to make up ``count``.

    Names that are all numbers from 0, or from 1, stand for ``count`` of those.
    """
    texts = [_whole(name) for name in named if name.casefold() not in ANY]
    spelled = {name.casefold(): name for name in reversed(texts)}
    names: list[Any] = sorted(spelled.values(), key=natural_order)
    if all(re.fullmatch("0|[1-9][0-9]{0,17}", name) for name in names):
        names = list(map(int, names))
        if count is not None and max(names, default=-1) < count:
            return range(count)
        if count is not None and names[0] > 0 and names[-1] == count:
            return list(range(1, count + 1))
    if count is not None and count < len(names):
        found = f"{len(names):,} {noun}s are named: {brief_list(names)}"
        raise InputError(f"-k is {count:,}, but {found}")
    more = 0 if count is None else count - len(names)
    fresh = (number for number in range(more + len(names)) if str(number) not in spelled)
    return [*names, *(next(fresh) for _ in range(more))]


def _whole(text: str) -> str:
    """A column with gaps that went through pandas has 3.0 for 3."""
    return re.sub(r"^([0-9]+)\.0$", r"\1", text)


def natural_order(name: str) -> list[Any]:
    """A key by which room 9 comes before room 10."""
    pieces = re.split(r"([0-9]{1,18})", name.casefold())
    return [int(piece) if place % 2 else piece for place, piece in enumerate(pieces)]
