"""Sheets of .xlsx workbooks, as rows of text."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import IO, Any

from chordal.core.errors import InputError, brief, brief_list
from chordal.io.text.numerals import Typed
from chordal.io.text.unpacking import check_ratio

MAX_SHEET_ROWS = 1_048_576
MAX_CELLS = 50_000_000

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def is_workbook(content: bytes, name: str) -> bool:
    """Whether the content is a zip archive, as a workbook is."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an .xls or encrypted workbook; save it as .xlsx or CSV")
    return content.startswith(b"PK\x03\x04")


def read_sheets(content: bytes, name: str, wanted: str | None) -> dict[str, list[list[str]]]:
    """The rows of the sheet with that name or number, or else of every visible sheet."""
    import zipfile

    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_ratio(sum(part.file_size for part in archive.infolist()), len(content), name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not needed
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = _chosen(book.worksheets, name, wanted)
            return {sheet.title: _rows(sheet, name) for sheet in sheets}
    except (InputError, MemoryError):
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
        if isinstance(value, Typed):
            return value.value
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        cell = WriteOnlyCell(sheet, _NOT_XML.sub("\ufffd", value))
        cell.data_type = "s"
        return cell

    for row in rows:
        sheet.append(list(map(stored, row)))
    book.save(stream)


def _chosen(sheets: Sequence[Any], name: str, wanted: str | None) -> list[Any]:
    if wanted is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    titled = [sheet for sheet in sheets if sheet.title.casefold() == str(wanted).casefold()]
    numbered = [sheet for place, sheet in enumerate(sheets, 1) if str(place) == str(wanted)]
    if not titled + numbered:
        titles = brief_list([sheet.title for sheet in sheets])
        raise InputError(f"{name} has no sheet {brief(wanted)}; --sheet can be {titles}")
    return titled or numbered


def _rows(sheet: Any, name: str) -> list[list[str]]:
    sheet.reset_dimensions()  # the stated size is often wrong
    rows, cells = [], 0
    for values in sheet.iter_rows(values_only=True):
        rows.append(list(map(_text, values)))
        cells += len(values)
        if len(rows) > MAX_SHEET_ROWS or cells > MAX_CELLS:
            raise InputError(
                f"{name} is past the limit of {MAX_SHEET_ROWS:,} rows or {MAX_CELLS:,} cells"
            )
    return rows


def _text(value: object) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, timedelta):
        hours, rest = divmod(value, timedelta(hours=1))
        cell = Typed(f"{hours}{str(rest)[1:]}")
    else:
        cell = Typed(int(value) if isinstance(value, float) and value.is_integer() else value)
    cell.value = value
    return cell
