"""List colorings, and proofs that there is none, as JSON documents."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from chordal.checking.lists import Question
from chordal.checking.numbers import exact
from chordal.core.errors import CheckError, InputError
from chordal.core.numbers import whole_number
from chordal.io.stored.colorings import by_item, check_left_out, key_for
from chordal.io.stored.fields import Document, Record, header, json_label, json_ratio, read_ratio
from chordal.io.stored.proofs import certificate_document, read_certificate
from chordal.io.stored.solutions import CLAIMS, NEWEST_VERSION, claims_document, read_claims
from chordal.packing.solution import Certificate, Result
from chordal.problems.lists.question import MAX_CELLS
from chordal.problems.lists.results import Infeasibility, ListCertificate, ListColoring


def list_document(found: ListColoring | Infeasibility, kind: str = "list-coloring") -> Document:
    """A result with its colors, lists and costs. Weights stay in the graph's or instance's file."""
    assert found.asked is not None
    question: Question = found.asked["question"]
    key, colors = key_for(question.items), question.colors
    asked: Document = {"objective": question.objective, "k": len(colors)}
    if not isinstance(colors, range) and colors:
        asked["colors"] = list(map(json_label, colors))
    if question.allowed:
        asked["allowed"] = {key(item): json_label(own) for item, own in question.allowed.items()}
    if question.required:
        asked["required"] = list(map(json_label, question.required))
    if question.objective == "cost":
        rows = zip(question.items, question.cost.astype(object), strict=True)
        asked["cost"] = {key(item): [json_ratio(exact(x + 0)) for x in row] for item, row in rows}
    if isinstance(found, ListColoring):
        asked["coloring"] = {key(item): json_label(own) for item, own in found.coloring.items()}
        asked["left_out"] = [json_label(v) for v in question.items if v not in found.coloring]
    return answer_document(kind, found, asked)


def wavelengths_document(found: ListColoring) -> Document:
    """The result of ``assign_wavelengths``."""
    return list_document(found, "wavelengths")


def answer_document(kind: str, found: Result | Infeasibility, content: Document) -> Document:
    """The claims, then the ``content``, then the certificate."""
    claims = claims_document(kind, found) if isinstance(found, Result) else {"infeasible": True}
    certificate, record = found.certificate, certificate_document(found.certificate, json_label)
    if isinstance(certificate, ListCertificate):
        record["bonus"] = json_ratio(certificate.bonus)
        for key in ("groups", "odd_sets"):
            record[key] = [json_label(tuple(row)) for row in getattr(certificate, key)]
        record["objects"] = list(map(json_label, certificate.objects))
    opening = header(kind, NEWEST_VERSION)
    return opening | claims | opening | content | {"certificate": record}


def read_answer(document: Any, kind: str, keys: str, optional: str) -> Result | Certificate:
    """The claims of a document with these further keys or, if it says that no coloring exists,
    the certificate alone. The first of the ``keys`` is the coloring."""
    if isinstance(document, dict) and document.get("infeasible") is True:
        keys = f"{keys.partition(' ')[2]} infeasible certificate"
    else:
        keys, optional = f"{keys} {CLAIMS}", f"{optional} minimise lower_bound guarantee"
    given = Record.stored(document, kind, keys, optional, NEWEST_VERSION)["certificate"]
    record, arrays = Record(given, "certificate"), ("groups", "objects", "odd_sets")
    groups, objects, odd_sets = map(record.labels, arrays)
    if not all(isinstance(row, tuple) for row in (*groups, *odd_sets)):
        raise InputError("groups and odd_sets must be arrays of arrays")
    further: list[Any] = [groups, read_ratio(record.get("bonus", 0), "bonus"), objects, odd_sets]
    usual = {key: value for key, value in record.items() if key not in ("bonus", *arrays)}
    plain = read_certificate(usual, lambda name: name)
    certificate = ListCertificate(*vars(plain).values(), *further)
    if "infeasible" in document:
        return certificate
    claims = read_claims(document | {"certificate": {"kind": plain.kind}}, lambda name: name)
    claims.certificate = certificate
    return claims


def read_list_coloring(
    given: Any, items: Sequence[Hashable], weight: Any, kind: str = "list-coloring"
) -> ListColoring | Infeasibility:
    """The result about these items. Whether it is right is for ``check`` to say."""
    optional = "colors allowed required cost left_out weighted"
    claims, document = read_answer(given, kind, "coloring objective k", optional), Record(given)
    allowed, rows = by_item(document, "allowed", items), by_item(document, "cost", items)
    colors, cost = read_colors(document, "colors"), None
    if not all(isinstance(row, tuple) for row in (*allowed.values(), *rows.values())):
        raise InputError("allowed and cost must have an array for each vertex")
    if document["objective"] == "cost":
        if any(len(rows.get(own, ())) != len(colors) for own in items):
            raise InputError("cost needs a number for each vertex and color")
        cost = np.array([[read_ratio(x, "a cost") for x in rows[own]] for own in items], object)
        cost = cost.reshape(len(items), len(colors))
    required = document.labels("required")
    question = Question(items, colors, document["objective"], allowed, weight, cost, required)
    asked = {"question": question} | ({"network": True} if kind == "wavelengths" else {})
    if isinstance(claims, Certificate):
        return Infeasibility(asked, claims)
    coloring = by_item(document, "coloring", items)
    check_left_out(document, items, coloring)
    return ListColoring(coloring, **claims.claims() | {"asked": asked})


def read_colors(document: Record, key: str) -> Sequence[Hashable]:
    """The names under ``key``, or else the numbers below k."""
    if (k := whole_number(document["k"], "k")) > MAX_CELLS:
        raise InputError(f"k is past the limit of {MAX_CELLS:,}")
    if key not in document:
        return range(k)
    if len(names := document.labels(key)) != k:
        raise CheckError(f"k is {k:,}, but {len(names):,} {key} are named")
    return names
