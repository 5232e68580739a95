"""Certificates and the parts of proofs as JSON. ``check`` says whether their numbers are right."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import Any

from chordal.checking.claims import RECHECKED, TRUSTED
from chordal.checking.proof import Branch, Leaf, Part, Step
from chordal.core.errors import InputError
from chordal.io.stored.fields import Document, Record, json_label, json_ratio, numbered, read_ratio
from chordal.io.text.decoding import shown
from chordal.packing.solution import Certificate


def certificate_document(certificate: Certificate, name: Callable[[Hashable], Any]) -> Document:
    """A certificate, with the id that ``name`` gives each vertex of the tree."""
    vertices, edges = certificate.vertex_prices.items(), certificate.edge_prices.items()
    parts = [part_document(part, name) for part in certificate.parts]
    return {
        "kind": certificate.kind,
        "reason": certificate.reason,
        "vertex_prices": [{"id": name(v), "price": json_ratio(price)} for v, price in vertices],
        "edge_prices": [
            {"u": name(u), "v": name(v), "price": json_ratio(price)} for (u, v), price in edges
        ],
        **({"parts": parts} if certificate.kind == "proof" else {}),
    }


def read_certificate(given: Any, label: Callable[[Hashable], Hashable]) -> Certificate:
    """The certificate that an object describes. ``label`` turns each id into a vertex."""
    optional, kinds = "reason vertex_prices edge_prices parts", (*RECHECKED, *TRUSTED)
    record = Record(given, "the certificate").having("kind", optional)
    if (kind := record["kind"]) not in kinds:
        raise InputError(f"the certificate's kind is {shown(kind)}, not one of {', '.join(kinds)}")
    if "parts" in record and kind != "proof":
        raise InputError(f"a certificate of the kind {kind} has no parts")

    def prices(key: str, *ends: str) -> dict[Any, int | Fraction]:
        rows = record.rows(key, " ".join([*ends, "price"]))
        vertices = [list(map(label, record.ids(key, end))) for end in ends]
        objects = list(zip(*vertices, strict=True)) if ends[1:] else vertices[0]
        places = numbered(objects, lambda i: f"{key}[{i}]").items()
        return {item: read_ratio(rows[i]["price"], f"{key}[{i}].price") for item, i in places}

    priced = prices("vertex_prices", "id"), prices("edge_prices", "u", "v")
    parts = tuple(_part(part, label) for part in record.records("parts"))
    return Certificate(kind, *priced, record.member("reason", str), parts)


def part_document(part: Part, vertex_id: Callable[[Hashable], Any]) -> Document:
    """A part, with the id that ``vertex_id`` gives each vertex of the tree."""
    return {
        "requests": list(map(json_label, part.requests)),
        "objects": [list(map(vertex_id, ends)) for ends in part.objects],
        "steps": [step._asdict() for step in part.steps],
        "cases": [case._asdict() for case in part.cases],
    }


def _part(record: Record, vertex_label: Callable[[Hashable], Hashable]) -> Part:
    record.having("requests objects cases", "steps")
    for position, ends in enumerate(record.member("objects", list)):
        if type(ends) is not list or len(ends) not in (1, 2):
            place = f"{record.place}.objects[{position}]"
            raise InputError(f"{place} must be an array of one or two ids")
    objects = [tuple(map(vertex_label, ends)) for ends in record.labels("objects")]
    steps, cases = [_numbers(Step, step) for step in record.records("steps")], []
    for case in record.records("cases"):
        cases.append(_numbers(Branch if case.keys() & Branch._fields else Leaf, case))
    return Part(record.labels("requests"), objects, steps, cases)


def _numbers(kind: Any, record: Record) -> Any:
    required = [key for key in kind._fields if key not in kind._field_defaults]
    for key, value in record.having(" ".join(required), " ".join(kind._field_defaults)).items():
        numbers = [value] if key in ("denominator", *Branch._fields) else record.member(key, list)
        if not set(map(type, numbers)) <= {int}:
            wrong = next(number for number in numbers if type(number) is not int)
            raise InputError(f"{record.place}.{key} must be whole, but has {shown(wrong)}")
    return kind(**record)
