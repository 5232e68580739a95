"""What the rows of a table are called: by a title if they have one, else by their line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

from chordal.io.tables.reading import Table
from chordal.io.text.names import tidy, title_words, titled_columns

_EVENTS, _JOBS = ("proposal", "event", "session"), ("job", "task", "course", "request")
_TITLES = (
    *("title", "subject", "summary", "name", "label", "titel", "betreff"),
    *(f"{thing} title" for thing in _EVENTS),
    *(f"{thing} name" for thing in (*_EVENTS, *_JOBS, "stream", "flow")),
    *("talk", "event", "meeting", "session", "task", "job", "course", "activity", "request"),
)
_IDS = ("id", "job id", "task id", "event id", "talk id", "trip id", "booking id", "request id")


def label_column(table: Table, given: str | None, taken: Collection[int | None]) -> int | None:
    """The column of ``--label``, or else one that is titled like it and has no other use."""
    if given is not None:
        return table.chosen(given, "--label")
    worded = [i for i, title in enumerate(table.header) if title_words(title)[-1:] == ["title"]]
    found = (*titled_columns(table.header, _TITLES), *worded, *titled_columns(table.header, _IDS))
    return next((column for column in found if column not in taken), None)


def row_names(titles: Sequence[str] | None, lines: Sequence[object], line_word: str) -> list[str]:
    """A name for each row. One that shares its title with another has its line added."""
    plain = [""] * len(lines) if titles is None else list(map(tidy, titles))
    uses = Counter(plain)

    def name(title: str, line: object) -> str:
        if title in ("", "."):  # BED writes a point for no name
            return f"{line_word} {line}"
        return title if uses[title] == 1 else f"{title} ({line_word} {line})"

    return list(map(name, plain, lines))
