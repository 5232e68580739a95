"""The result of ``chordal schedule`` as a JSON document."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from chordal.core.arrays import Ints
from chordal.core.numbers import whole_number
from chordal.io.stored.colorings import by_label
from chordal.io.stored.fields import Document, Record, json_label
from chordal.io.stored.proofs import certificate_document
from chordal.io.stored.solutions import NEWEST_VERSION, claims_document, read_claims
from chordal.packing.solution import Result
from chordal.problems.timetable import Schedule, opening_rows


def schedule_document(best: Schedule, k: int, starts: Ints) -> Document:
    """A schedule of rows with these starts. Its certificate calls a moment by a row that opens."""
    row = opening_rows(best, starts)
    return claims_document("schedule", best) | {
        "k": k,
        "machine": {str(row): number for row, number in best.machine.items()},
        "kept": best.kept,
        "certificate": certificate_document(best.certificate, lambda v: json_label(row[v])),
    }


def reading_options(document: Any) -> Any:
    """How the timetable was read, once the document's keys are known to be in order. One with an
    objective has other keys, which its own reader checks."""
    required = "k machine value upper_bound optimal method"
    optional = "kept k_for_all reading certificate guarantee"
    if not isinstance(document, dict) or "objective" not in document:
        Record.stored(document, "schedule", required, optional, NEWEST_VERSION)
    return Record(document).member("reading", dict).get("options", {})


def read_schedule(
    document: Document, rows: Sequence[Hashable]
) -> tuple[int, list[Hashable], dict[Hashable, Any], Result]:
    """k, the rows that are kept, the machine of each, and the claims."""
    machine = by_label(record := Record(document), "machine", rows)
    kept = record.labels("kept") if "kept" in document else list(machine)
    # The first release stored no certificate, which leaves its bound unverified.
    claims = read_claims({"certificate": {"kind": "theorem"}} | document, lambda row: row)
    return whole_number(document["k"], "k"), kept, machine, claims
