"""An edge list beside the rows that it was read from, for the checks on it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from chordal.io.graphs.listing import Listing
from chordal.io.graphs.rows.edge_headers import (
    end_columns,
    header_of,
    known_ends,
)
from chordal.io.graphs.rows.grid import Grid


@dataclass(eq=False)
class EdgeRows:
    """An edge list as it was read, with the first of the rows that it came from."""

    grid: Grid
    listing: Listing

    def __post_init__(self) -> None:
        self.header, self.skipped = header_of(self.grid)
        self.rows = [row for row in self.grid.sample[self.skipped :] if row != self.header]
        self.columns = end_columns(self.header)
        self.titled = known_ends(self.header) is not None
        self.width = max(map(len, self.rows), default=0)

    def column(self, place: int) -> list[str]:
        """The cells of one column, which are empty in rows that lack it."""
        return [row[place] if place < len(row) else "" for row in self.rows]

    @cached_property
    def ends(self) -> list[str]:
        """The cells of both columns of ends."""
        return self.column(self.columns[0]) + self.column(self.columns[1])

    @cached_property
    def others(self) -> list[int]:
        """The columns that hold no ends."""
        return [place for place in range(self.width) if place not in self.columns]
