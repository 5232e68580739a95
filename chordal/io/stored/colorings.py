"""The result of ``chordal color`` as a JSON document."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from chordal.core.errors import CheckError, brief
from chordal.core.numbers import whole_number
from chordal.io.stored.fields import (
    Document,
    check_document,
    check_keys,
    json_label,
    json_ratio,
    label_array,
    member,
    records,
)
from chordal.io.stored.proofs import part_document
from chordal.io.stored.solutions import CLAIMS, NEWEST_VERSION, claims_document, read_claims
from chordal.io.text.decoding import of_kind
from chordal.packing.solution import Result
from chordal.problems.colorable import ColorableSet


def coloring_document(labels: Sequence[Hashable], best: ColorableSet, weighted: bool) -> Document:
    """A coloring of the graph with these labels. A proof names a clique by its place in a list."""
    place = {label: number for number, label in enumerate(labels)}
    certificate, key = best.certificate, key_for(labels)
    in_parts = (clique for part in certificate.parts for (clique,) in part.objects)
    prices: dict[Any, Any] = dict.fromkeys(in_parts, 0) | certificate.vertex_prices
    number = dict(zip(prices, range(len(prices)), strict=True))
    cliques = [
        {"vertices": [json_label(v) for v in sorted(clique, key=place.__getitem__)]}
        | {"price": json_ratio(price)}
        for clique, price in prices.items()
    ]
    parts = [part_document(part, number.__getitem__) for part in certificate.parts]
    return claims_document("coloring", best) | {
        "k": best.k,
        "weighted": weighted,
        "coloring": {key(vertex): color for vertex, color in best.coloring.items()},
        "left_out": [json_label(v) for v in labels if v not in best.coloring],
        "certificate": {"kind": certificate.kind, "reason": certificate.reason, "cliques": cliques}
        | ({"parts": parts} if parts else {}),
    }


def read_coloring(
    document: Any, labels: Sequence[Hashable]
) -> tuple[int, bool, dict[Hashable, Any], Result]:
    """k, whether weights count, the coloring and the claims. ``check`` says if they are right."""
    optional = "weighted left_out guarantee"
    check_document(document, "coloring", f"k coloring {CLAIMS}", optional, NEWEST_VERSION)
    coloring, record = by_label(document, "coloring", labels), document["certificate"]
    check_left_out(document, labels, coloring)
    # Without the key, as in the first release's files, only the value shows it.
    weighted = document.get("weighted", document["value"] != len(coloring))
    of_kind(weighted, bool, "weighted")
    check_keys(record, "the certificate", "kind", "reason cliques parts")
    rows = records(record, "cliques", "vertices price")
    cliques: dict[Hashable, Hashable] = {
        i: frozenset(label_array(row, "vertices", f"cliques[{i}].")) for i, row in enumerate(rows)
    }
    numbered = {key: value for key, value in record.items() if key != "cliques"}
    numbered["vertex_prices"] = [{"id": i, "price": row["price"]} for i, row in enumerate(rows)]
    claims = read_claims(document | {"certificate": numbered}, lambda id: cliques.get(id, id))
    return whole_number(document["k"], "k"), weighted, coloring, claims


def key_for(labels: Sequence[Hashable]) -> Callable[[Hashable], str]:
    """JSON keys are strings, so 1 and "1" in one graph are each spelled as JSON."""
    if len(set(map(str, labels))) == len(labels):
        return str
    return lambda label: json.dumps(json_label(label))


def by_label(document: Document, key: str, labels: Sequence[Hashable]) -> dict[Hashable, Any]:
    """The object under ``key``, with the labels in place of what ``key_for`` made of them."""
    label = dict(zip(map(key_for(labels), labels), labels, strict=True))
    return {label.get(name, name): value for name, value in member(document, key, dict).items()}


def check_left_out(document: Document, labels: Sequence[Hashable], colored: Iterable[Any]) -> None:
    """Refuse a list of what is left out that does not match the coloring."""
    wrong = set(label_array(document, "left_out")) ^ set(labels).difference(colored)
    if wrong and "left_out" in document:
        raise CheckError(f"left_out is wrong about {brief(min(wrong, key=str))}")
