"""Sheets of .xlsx workbooks, as rows of text."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, time, timedelta
from typing import IO, Any

from chordal.core.errors import InputError, brief, brief_list
from chordal.io.text.numerals import Typed
from chordal.io.text.unpacking import check_ratio

MAX_SHEET_ROWS = 1_048_576
MAX_CELLS = 50_000_000

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["'](\w+:\w+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s[^>]*hidden=["'](?:1|true)""")
_NOT_A_FIELD = re.compile(r'"[^"]*"|\[[^]]*]|\\.')


class Unsaved(Typed):
    """A formula whose value the file does not hold, since no spreadsheet has worked it out."""


def is_workbook(content: bytes, name: str) -> bool:
    """Whether the content is a zip archive, as a workbook is."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an .xls or encrypted workbook; save it as .xlsx or CSV")
    return content.startswith(b"PK\x03\x04")


def read_sheets(content: bytes, name: str, wanted: str | None) -> dict[str, list[list[str]]]:
    """The rows of the sheet with that name or number, or else of every visible sheet."""
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_ratio(sum(part.file_size for part in archive.infolist()), len(content), name)
            if b"purl.oclc.org/ooxml" in archive.read("_rels/.rels"):
                raise InputError(f"{name} is a strict OOXML workbook; save it as a plain .xlsx")
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
            sheets = _chosen(_opened(content, values=True).worksheets, name, wanted)
            return {sheet.title: _sheet(sheet, content, name) for sheet in sheets}
    except (InputError, MemoryError, UserWarning):
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part happens to cause
        raise InputError(f"{name} is not a sound .xlsx workbook: {brief(str(error))}") from None


def write_sheet(stream: IO[bytes], rows: Iterable[Sequence[object]]) -> None:
    """Write one sheet, in which text is never a formula."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet()

    def stored(value: Any) -> Any:
        if isinstance(value, Typed) and not isinstance(value, Unsaved):
            return value.value
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        cell = WriteOnlyCell(sheet, _NOT_XML.sub("\ufffd", value))
        cell.data_type = "s"
        return cell

    # What openpyxl leaves open after a failure prints a traceback when it is collected.
    try:
        for row in rows:
            sheet.append(list(map(stored, row)))
        sheet.close()
    finally:
        for part in ("_rows", "_writer"):
            with suppress(Exception):
                getattr(sheet, part).close()
    book.save(finished := io.BytesIO())
    stream.write(finished.getbuffer())


def _opened(content: bytes, values: bool) -> Any:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(content), read_only=True, data_only=values)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the stated size is often wrong
    return book


def _chosen(sheets: Sequence[Any], name: str, wanted: str | None) -> list[Any]:
    if wanted is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    titled = [sheet for sheet in sheets if sheet.title.casefold() == str(wanted).casefold()]
    numbered = [sheet for place, sheet in enumerate(sheets, 1) if str(place) == str(wanted)]
    if not titled + numbered:
        titles = brief_list([sheet.title for sheet in sheets])
        raise InputError(f"{name} has no sheet {brief(wanted)}; --sheet can be {titles}")
    return titled or numbered


def _sheet(sheet: Any, content: bytes, name: str) -> list[list[str]]:
    """The rows as a spreadsheet shows them."""
    # openpyxl's streaming reader passes over merges and hidden rows, so the XML is searched.
    with sheet._get_source() as source:
        xml = source.read()
    rows, cells = [], 0
    for row in sheet.rows:
        rows.append(list(map(_text, row)))
        cells += len(row)
        if len(rows) > MAX_SHEET_ROWS or cells > MAX_CELLS:
            raise InputError(f"{name} is past {MAX_SHEET_ROWS:,} rows or {MAX_CELLS:,} cells")
    if _FORMULA.search(xml):
        _mark_unsaved(rows, sheet, content)
    _fill_merged(rows, _MERGED.findall(xml), name)
    if _HIDDEN_ROW.search(xml):
        warnings.warn(f"{name}, sheet {brief(sheet.title)}: hidden rows count too", stacklevel=2)
    return rows


def _mark_unsaved(rows: list[list[str]], sheet: Any, content: bytes) -> None:
    """Libraries that write formulas save no value with them, or else 0 with every one."""
    written = _opened(content, values=False)[sheet.title].rows
    pairs = (zip(*both, strict=True) for both in zip(written, sheet.rows, strict=True))
    formulas = [(cell, saved) for row in pairs for cell, saved in row if cell.data_type == "f"]
    zeros = all(saved.value in (0, time(0), timedelta(0)) for _, saved in formulas)
    archive = sheet.parent._archive
    books = (archive.read(part) for part in archive.namelist() if part.endswith("book.xml"))
    stale = zeros and any(re.search(rb"""fullCalcOnLoad=["'](1|true)""", book) for book in books)
    for cell, saved in formulas:
        if stale or (saved.value is None and saved.data_type != "str"):
            rows[cell.row - 1][cell.column - 1] = Unsaved(getattr(cell.value, "text", cell.value))


def _fill_merged(rows: list[list[str]], ranges: list[bytes], name: str) -> None:
    """A cell merged downward belongs to each row beside it that has something of its own."""
    from openpyxl.utils import range_boundaries

    filled, steps = list(map(any, rows)), 0
    for cells in ranges:
        left, top, _, bottom = (bound or 1 for bound in range_boundaries(cells.decode()))
        if top > len(rows) or left > len(rows[top - 1]):
            continue
        for place in range(top, min(bottom, len(rows))):
            if (steps := steps + max(left - len(rows[place]), 1)) > MAX_CELLS:
                raise InputError(f"{name} is past the limit of {MAX_CELLS:,} cells")
            if filled[place]:
                rows[place] += [""] * (left - len(rows[place]))
                rows[place][left - 1] = rows[top - 1][left - 1]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, datetime):
        value = _as_formatted(value, cell)
    if isinstance(value, timedelta):
        hours, rest = divmod(value, timedelta(hours=1))
        text = Typed(f"{hours}{str(rest)[1:]}")
    else:
        text = Typed(int(value) if isinstance(value, float) and value.is_integer() else value)
    text.value = value
    return text


def _as_formatted(stamp: datetime, cell: Any) -> object:
    """Only its format tells a date from its midnight, or 25:00 from a day in January 1900."""
    fields = _NOT_A_FIELD.sub("", cell.number_format).lower()
    if "h" not in fields and stamp.time() == time(0) and re.search("[dy]", fields):
        return stamp.date()
    epoch = cell.parent.parent.epoch
    # Day 1 is 1 January 1900, but openpyxl's epoch allows for Excel's 29 February of that year.
    since = stamp - epoch - timedelta(days=epoch.year == 1899)
    if not re.search("[dy]", fields) and timedelta(0) <= since < timedelta(days=59):
        return since
    return stamp
