"""Lines of fields between blanks, as DIMACS files and edge lists have them."""

from __future__ import annotations

import re

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import InputError
from chordal.core.kernel import kernel
from chordal.io.text import line_error

_FEED, _SPACE, _ZERO, _NINE, _HASH, _PERCENT, _BRACE, _LOWER_A, _LOWER_Z = b"\n 09#%{az"
_FIELD = re.compile(r"[#%{].*|[^\0- ]+")
_MOST_DIGITS = 18


class Lines:
    """The shape of every line, found in one pass. Only unusual lines need be looked at as text.

    A field that starts with ``#`` or ``%`` opens a comment, and one that starts with ``{`` runs to
    the end of its line.

    Attributes
    ----------
    tag : array
        With ``tagged``, the letter that opens the line as a field of its own, in lower case, or 0.
    width : array
        The number of fields after the tag.
    pair : (lines, 2) array
        The first two of those fields where they are plainly written whole numbers, else -1.
    """

    def __init__(self, text: str, name: str, tagged: bool = False) -> None:
        self.name = name
        self._bytes = text.replace("\xa0", " ").encode()
        count = self._bytes.count(b"\n") + 1
        self._start = np.empty(count + 1, np.int64)
        self.tag = np.zeros(count, np.uint8)
        self.width = np.empty(count, np.int32)
        self.pair = np.full((count, 2), -1, np.int64)
        _scan(self._bytes, tagged, self._start, self.tag, self.width, self.pair)

    def text(self, line: int) -> str:
        """One line, counted from 0."""
        return self._bytes[self._start[line] : self._start[line + 1] - 1].decode()

    def fields(self, line: int) -> list[str]:
        """The fields of one line, its tag among them."""
        return [field for field in _FIELD.findall(self.text(line)) if field[0] not in "#%"]

    def error(self, line: int, cause: object) -> InputError:
        """The error for a fault on one line."""
        return line_error(self.name, line + 1, cause)


@kernel
def _scan(text: bytes, tagged: bool, start: Ints, tag: Ints, width: Ints, pair: Ints) -> None:
    at, size = 0, len(text)
    for line in range(len(width)):
        start[line] = at
        fields, may_tag = 0, tagged
        while at < size and text[at] != _FEED:
            first = text[at]
            if first <= _SPACE:
                at += 1
            elif first in (_HASH, _PERCENT, _BRACE):
                fields += 1 if first == _BRACE else 0
                while at < size and text[at] != _FEED:
                    at += 1
            else:
                begin, value = at, 0
                while at < size and _ZERO <= text[at] <= _NINE and at - begin < _MOST_DIGITS:
                    value = 10 * value + (int(text[at]) - _ZERO)
                    at += 1
                if first == _ZERO and at - begin > 1 and not tagged:
                    value = -1  # as a name, 007 is not 7
                while at < size and text[at] > _SPACE:
                    value = -1
                    at += 1
                if may_tag and at - begin == 1 and _LOWER_A <= first | _SPACE <= _LOWER_Z:
                    tag[line] = first | _SPACE
                else:
                    if fields < 2:
                        pair[line, fields] = value
                    fields += 1
                may_tag = False
        width[line] = fields
        at += 1
    start[len(width)] = at
