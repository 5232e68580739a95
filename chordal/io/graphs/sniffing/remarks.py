"""What is worth a note, though the rows are read as edges."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from chordal.core.errors import brief
from chordal.io.graphs.sniffing.edge_rows import EdgeRows
from chordal.io.text.lines import Lines
from chordal.io.text.numerals import is_number


def remarks(edges: EdgeRows) -> Iterator[str]:
    """Each doubt that a person could settle at a glance."""
    return filter(None, (check(edges) for check in _REMARKS if edges.rows))


def unknown_header(edges: EdgeRows) -> str | None:
    """Words that form the only edge with no other at either end may be a header."""
    ends, labels = edges.listing.ends, edges.listing.labels
    if edges.header or len(ends) < 3:
        return None
    first, second = (labels[end] for end in ends[0].tolist())
    worded = re.match(r"\D{2}", str(first)) and len(str(second)) > 1 and not is_number(str(second))
    if not worded and f"{first}{second}" not in ("AB", "XY", "ij", "xy", "st"):
        return None
    if not worded and all(len(name) == 1 and name.isupper() for name in edges.ends):
        return None
    alone = (np.bincount(ends.ravel())[ends] == 1).all(axis=1)
    if not alone[0] or alone[1:].any():
        return None
    return f"{brief(first)} and {brief(second)} occur nowhere else and may be a header"


def _hidden_edges(edges: EdgeRows) -> str | None:
    """A name that starts with # or % turns its line into a comment."""
    text = edges.grid.text
    if not isinstance(edges.grid.source, Lines) or ("#" not in text and "%" not in text):
        return None
    labels = edges.listing.labels
    if not labels or not isinstance(labels[0], str):
        return None
    names = set(labels)
    for found in re.finditer(r"^[#%](\w\S*)[ \t]+(\S+)(?=[ \t]*$|[ \t]+[\d{])", text, re.M):
        if found[1] not in names and (found[2] in names or found[2][0] == found[0][0]):
            return (
                f"{brief(found[0])} is skipped as a comment; if it is an edge, "
                "put a comma between the ends"
            )
    return None


def _fewer_than_stated(edges: EdgeRows) -> str | None:
    """SNAP and KONECT state the number of edges in a comment."""
    pattern = r"^# Nodes: \d+,? Edges: (\d{1,18})|\A% (?:a?sym|bip) .*\n% (\d{1,18}) \d+ \d+"
    stated, m = re.search(pattern, edges.grid.above, re.M), len(edges.listing.ends)
    if stated and m < (promised := int(stated[1] or stated[2])):
        return f"it has {m:,} edges and a comment states {promised:,}, so it may be cut off"
    return None


def _numbered_columns(edges: EdgeRows) -> str | None:
    """pandas writes 0 and 1 above columns without names, which cannot be told from an edge."""
    ends = edges.listing.ends
    if edges.header or edges.rows[0] != ["0", "1"] or isinstance(edges.grid.source, Lines):
        return None
    if len(ends) > 3 and not np.isin(ends[1:], ends[0]).any():
        return "the first row is read as an edge; if it is a header, give --format csv-header"
    return None


def _footer(edges: EdgeRows) -> str | None:
    """A last line that closes the list, such as ``0 0`` or ``Total 4``."""
    ends, labels = edges.listing.ends, edges.listing.labels
    if edges.header or len(ends) < 4:
        return None
    first, second = (labels[end] for end in ends[-1].tolist())
    closing = first == second and first in (0, -1)
    if not closing and isinstance(first, str) and not is_number(first):
        closing = all(is_number(str(label)) for label in labels if label != first)
    if closing and not (ends[:-1] == ends[-1, 0]).any():
        return f"{brief(first)} on the last line is read as a vertex, though it may end the list"
    return None


def _missing_values(edges: EdgeRows) -> str | None:
    labels = edges.listing.labels
    if labels and isinstance(labels[0], str):
        for word in ("NA", "NaN", "nan", "None", "null", "NULL", "<NA>", "#N/A", "N/A"):
            if word in labels:
                return f"{word!r} is read as a vertex, though it may mark a missing value"
    return None


_REMARKS = (_hidden_edges, _fewer_than_stated, _numbered_columns, _footer, _missing_values)
