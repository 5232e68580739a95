"""Options that name a column of a table."""

from __future__ import annotations

from typing import Annotated, Any

import typer


def column_option(help: str) -> Any:
    """An option that takes a column's title, or its number from 1."""
    return typer.Option(metavar="COLUMN", help=help)


Label = Annotated[str | None, column_option("What each row is called, or none for its line.")]
