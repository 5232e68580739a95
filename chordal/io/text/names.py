"""Matching the names of columns, vertices and groups, however they were typed."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from chordal.core.errors import brief


def matching_columns(header: Sequence[str], title: str) -> list[int]:
    """The columns with this title: exactly, else but for case and punctuation, or units."""
    for form in (str, title_key, lambda text: title_key(text.partition("(")[0].partition("[")[0])):
        key = form(title)
        if found := [i for i, cell in enumerate(header) if key and cell and form(cell) == key]:
            return found
    return []


def titled_columns(header: Sequence[str], titles: Iterable[str]) -> list[int]:
    """The columns with any of these titles, in the order of the titles."""
    return [column for title in titles for column in matching_columns(header, title)]


def worded_columns(header: Sequence[str], words: set[str]) -> list[int]:
    """The columns whose title has one of the words, even written as two, as in ``check-in``."""
    spelled = ([*own, *map(str.__add__, own, own[1:])] for own in map(title_words, header))
    return [column for column, own in enumerate(spelled) if not words.isdisjoint(own)]


@lru_cache(4096)
def title_key(title: str) -> str:
    """A column's title without case, blanks or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", title).casefold())


def title_words(title: str) -> list[str]:
    """The words of a column's title in lower case, however they were joined."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", title))
    return re.findall(r"[^\W_]+", spaced.casefold())


def tidy(name: str) -> str:
    """A name in one spelling, however its accents and blanks were typed."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def lookalikes(names: Sequence[str]) -> str | None:
    """A remark on two distinct names that a person may have meant as one."""
    joined = unicodedata.normalize("NFKC", "\0".join(names) + "\0").casefold()
    keys = joined.replace(".\0", "\0").split("\0")
    seen: dict[str, str] = {}
    for key, name in zip(keys, names, strict=False) if len(set(keys)) <= len(names) else ():
        if len(key) > 1 and seen.setdefault(key, name) != name:
            return f"{brief(seen[key])} and {brief(name)} count as different names"
    return None
