"""The result of ``chordal color`` as a JSON document."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from chordal.core.errors import CheckError, brief
from chordal.core.numbers import whole_number
from chordal.io.stored.fields import Document, Record, json_label, json_ratio, read_label
from chordal.io.stored.proofs import part_document
from chordal.io.stored.solutions import CLAIMS, NEWEST_VERSION, claims_document, read_claims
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
    given: Any, labels: Sequence[Hashable]
) -> tuple[int, bool, dict[Hashable, Any], Result]:
    """k, whether weights count, the coloring and the claims. ``check`` says if they are right."""
    optional = "weighted left_out guarantee"
    document = Record.stored(given, "coloring", f"k coloring {CLAIMS}", optional, NEWEST_VERSION)
    coloring = by_label(document, "coloring", labels)
    check_left_out(document, labels, coloring)
    # Without the key, as in the first release's files, only the value shows it.
    document.setdefault("weighted", document["value"] != len(coloring))
    record = Record(document["certificate"], "the certificate")
    rows = record.having("kind", "reason cliques parts").records("cliques")
    sets = (frozenset(row.having("vertices price").labels("vertices")) for row in rows)
    cliques = dict[Hashable, Hashable](enumerate(sets))
    record.pop("cliques", None)
    record["vertex_prices"] = [{"id": i, "price": row["price"]} for i, row in enumerate(rows)]
    claims = read_claims(document | {"certificate": record}, lambda id: cliques.get(id, id))
    return whole_number(document["k"], "k"), document.member("weighted", bool), coloring, claims


def key_for(labels: Sequence[Hashable]) -> Callable[[Hashable], str]:
    """JSON keys are strings, so 1 and "1" in one graph are each spelled as JSON."""
    if len(set(map(str, labels))) == len(labels):
        return str
    return lambda label: json.dumps(json_label(label))


def by_label(document: Record, key: str, labels: Sequence[Hashable]) -> dict[Hashable, Any]:
    """The object under ``key``, with the labels in place of what ``key_for`` made of them."""
    label = dict(zip(map(key_for(labels), labels), labels, strict=True))
    return {label.get(name, name): value for name, value in document.member(key, dict).items()}


def by_item(document: Record, key: str, items: Sequence[Hashable]) -> dict[Hashable, Any]:
    """As ``by_label``, where the values are ids too."""
    given = by_label(document, key, items).items()
    return {item: read_label(own, f"{key}[{str(item)!r}]") for item, own in given}


def check_left_out(document: Record, labels: Sequence[Hashable], colored: Iterable[Any]) -> None:
    """Refuse a list of what is left out that does not match the coloring."""
    wrong = set(document.labels("left_out")) ^ set(labels).difference(colored)
    if wrong and "left_out" in document:
        raise CheckError(f"left_out is wrong about {brief(min(wrong, key=str))}")
