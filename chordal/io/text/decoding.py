"""Text and JSON, however the file was encoded."""

from __future__ import annotations

import json
import math
import re
import warnings
from collections import Counter
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import Any, NoReturn

from chordal.core.errors import InputError, Kind, brief
from chordal.core.files import PathLike
from chordal.io.text.unpacking import file_name, read_bytes

MAX_NESTING = 100
MAX_DIGITS = 400
MAX_JSON_DIGITS = 4200  # of an integer, as proofs hold them; int() stops at 4,300

_KINDS = {dict: "an object", list: "an array", str: "a string", bool: "true or false"}
_CONSTANTS = {"Infinity": math.inf, "-Infinity": -math.inf}
_DECLARED = re.compile(rb"""<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.-]{1,30})""")


def read_text(path: PathLike) -> str:
    """The text of a plain or compressed file, with every line ended by a line feed alone."""
    return decode(read_bytes(path), file_name(path))[0]


def read_json(path: PathLike) -> Any:
    """The document in a JSON file. A number that no float holds exactly becomes a ``Decimal``."""
    return parse_json(read_text(path), file_name(path))


def line_error(name: str, line: int, cause: object, word: str = "line") -> InputError:
    """The error for a fault on one line of a file or, with 0, in all of it."""
    return InputError(f"{name}, {word} {line}: {cause}" if line else f"{name}: {cause}")


@dataclass
class Place(AbstractContextManager["Place"]):
    """A context in which an error gains the name of the file, and the line that is being read."""

    name: str
    line: int = 0

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        if isinstance(error, InputError):
            raise line_error(self.name, self.line, error) from None


def naming_file(path: PathLike) -> Place:
    """A context that puts the file's name before each complaint about its content."""
    return Place(file_name(path))


def line_numbers(text: str, starts: list[int]) -> list[int]:
    """The line of each of some rising places in a text."""
    feeds = (text.count("\n", *span) for span in pairwise([0, *starts]))
    return [above + 1 for above in accumulate(feeds)]


def marked_encoding(head: bytes) -> str:
    """The encoding that the first bytes show. UTF-16 without a mark shows in its zero bytes."""
    if (marked := json.detect_encoding(head)) in ("utf-8-sig", "utf-16", "utf-32"):
        return marked
    even, odd = head[:400:2].count(0), head[1:400:2].count(0)
    if abs(even - odd) > len(head[:400]) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def decode(content: bytes, name: str) -> tuple[str, str]:
    """The text, and the encoding that it had."""
    encoding = marked_encoding(content)
    if encoding == "utf-8" and b"\0" in content:
        raise InputError(f"{name} is not a text file")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            line = content[: error.start].decode(encoding, "replace").count("\n") + 1
            raise line_error(name, line, f"the text is cut off or not {encoding}") from None
        text, encoding = _from_code_page(content, name, content.count(b"\n", 0, error.start) + 1)
    if "\0" in text:
        raise InputError(f"{name} is not a text file")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Joining files leaves byte-order marks inside; DOS ends a file with Ctrl-Z.
    return text.replace("\ufeff", "").removesuffix("\x1a"), encoding


def parse_json(text: str, name: str, lenient: bool = False) -> Any:
    """The document in ``text``. ``lenient`` takes Python's Infinity, and its NaN for null."""
    with Place(name) as at, suppress(RecursionError):
        try:
            document = json.loads(
                text,
                object_pairs_hook=_without_repeats,
                parse_constant=_CONSTANTS.get if lenient else _refuse_constant,
                parse_int=lambda digits: exact_number(digits, MAX_JSON_DIGITS),
                parse_float=exact_number,
            )
        except json.JSONDecodeError as error:
            at.line = error.lineno
            cause = error.msg if text[error.pos :].strip() else "the file is empty or cut off"
            raise InputError(f"not valid JSON at column {error.colno}: {cause}") from None
        level: list[Any] = [[document]]
        for _ in range(MAX_NESTING + 1):
            inside = (outer.values() if type(outer) is dict else outer for outer in level)
            level = [inner for parts in inside for inner in parts if type(inner) in (dict, list)]
        if not level:
            return document
    raise InputError(f"{name}: the JSON is nested deeper than the limit of {MAX_NESTING}")


def of_kind(value: Any, kind: type[Kind], place: str) -> Kind:
    """``value``, once it is known to be of that JSON type."""
    if not isinstance(value, kind):
        raise InputError(f"{place} must be {_KINDS[kind]}, not {shown(value)}")
    return value


def shown(value: Any) -> str:
    """A JSON value in a message."""
    if type(value) in (dict, list):
        return _KINDS[type(value)]
    return json.dumps(value) if value is None or isinstance(value, bool) else brief(value)


def exact_number(digits: str, most: int = MAX_DIGITS) -> int | float | Decimal:
    """A well-formed number: an int, a float if one prints as the same value, else a Decimal."""
    if len(digits) > most:
        raise InputError(f"the number {brief(digits, 20)} has more than {most:,} digits")
    if digits.lstrip("+-").isdigit():
        return int(digits)
    rounded = float(digits)
    if len(digits) <= 15 and 1e-300 < abs(rounded) < 1e15:
        return rounded
    with suppress(ArithmeticError):
        exact = Decimal(digits)
        if math.isfinite(rounded) and (rounded or not exact):
            # Past 2**53 a float that prints alike is still another integer.
            return rounded if abs(rounded) < 2**53 and Decimal(repr(rounded)) == exact else exact
    raise InputError(f"the number {brief(digits, 30)} is too large or too small")


def _from_code_page(content: bytes, name: str, line: int) -> tuple[str, str]:
    if declared := _DECLARED.match(content):
        with suppress(LookupError, ValueError):
            return content.decode(declared[1].decode()), declared[1].decode()
    mended = content.decode("utf-8", "replace")
    broken = mended.count("\ufffd")
    if len(mended) - len(mended.encode("ascii", "ignore")) - broken > broken:
        warnings.warn(f"{name}, line {line}: a byte that is not UTF-8 is replaced", stacklevel=2)
        return mended, "utf-8"
    advice = "so read as Windows-1252; save the file as UTF-8 if names look wrong"
    warnings.warn(f"{name}, line {line}: not UTF-8, {advice}", stacklevel=2)
    try:
        return content.decode("cp1252"), "cp1252"
    except UnicodeDecodeError:  # five bytes have no meaning in that code page
        return content.decode("latin-1"), "latin-1"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"an object has the key {brief(repeated)} twice")
    return members


def _refuse_constant(word: str) -> NoReturn:
    raise InputError(f"{word} is not a JSON number")
