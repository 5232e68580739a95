"""Solutions as JSON documents."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable
from decimal import Decimal
from typing import Any

from chordal.core.errors import CheckError, InputError, brief
from chordal.core.numbers import whole_number
from chordal.io.stored.fields import Document, Record, header, json_label, numbered, parsed_label
from chordal.io.stored.proofs import certificate_document, read_certificate
from chordal.io.stored.trees import clique_numbers
from chordal.io.text.decoding import shown
from chordal.packing.instance import Instance
from chordal.packing.solution import Result, Solution

# JSON keys are strings. With "served_keys": "json", one that spells an id in JSON means that id.
_KEYS = "served_keys"
_OPTIONAL = f"{_KEYS} guarantee upgrades"
CLAIMS = "value upper_bound optimal method certificate"
# The version that brought the kind "proof".
PROOF_VERSION = 2
# The version that brought minimise, lower_bound and guarantee, which only some results have.
NEWEST_VERSION = 3


def solution_document(solution: Solution, instance: Instance | None = None) -> Document:
    """The content of a solution file.

    With ``instance``, the keys of ``served`` are spelled so that any of its requests can be added
    by hand, and the cliques of a clique tree get the numbers that they have in the instance file.
    """
    requests = solution.served if instance is None else [*solution.served, *instance.labels]
    plain = all(isinstance(label, str) for label in requests)
    spell: Callable[[Hashable], str] = json_label if plain else _key_for
    cliques = {} if instance is None else clique_numbers(instance.compact.family.tree)
    numbers = {clique: number for number, clique in cliques.items()}

    def vertex_id(vertex: Hashable) -> Any:
        if isinstance(vertex, frozenset) and not numbers:
            raise InputError("the certificate names cliques; pass the instance to number them")
        return json_label(numbers.get(vertex, vertex))

    return claims_document("solution", solution) | {
        **({} if plain else {_KEYS: "json"}),
        "served": {spell(label): _units(units, label) for label, units in solution.served.items()},
        "certificate": certificate_document(solution.certificate, vertex_id),
    }


def solution_from_document(document: Any, instance: Instance | None = None) -> Solution:
    """The solution that a parsed file describes. Whether it is right is for ``check`` to say."""
    served = served_in_document(document, instance)
    Record.stored(document, "solution", f"served {CLAIMS}", _OPTIONAL, NEWEST_VERSION)
    cliques = {} if instance is None else clique_numbers(instance.compact.family.tree)
    return Solution(served, **read_claims(document, lambda id: cliques.get(id, id)).claims())


def claims_document(kind: str, result: Result) -> Document:
    """The header of a result's file, and what it claims. The certificate is left to the caller."""
    further: Document = {}
    if result.minimise:
        further |= {"minimise": True, "lower_bound": result.lower_bound}
    if result.guarantee is not None and not result.optimal:
        further["guarantee"] = result.guarantee
    version = PROOF_VERSION if result.certificate.kind == "proof" else 1
    return header(kind, NEWEST_VERSION if further else version) | {
        "value": result.value,
        "upper_bound": result.upper_bound,
        "optimal": bool(result.optimal),
        "method": result.method,
        **further,
    }


def read_claims(document: Document, label: Callable[[Hashable], Hashable]) -> Result:
    """The keys ``CLAIMS`` of a checked document. ``label`` turns each id into a vertex."""
    record, lower = Record(document), document.get("lower_bound")
    optimal, minimise = record.member("optimal", bool), record.member("minimise", bool)
    if not minimise and lower not in (None, document["value"]):
        raise CheckError("the lower bound of a maximum must be its value")
    certificate = read_certificate(document["certificate"], label)
    if certificate.kind == "proof" and document["version"] < PROOF_VERSION:
        raise InputError(f"a certificate of the kind proof needs version {PROOF_VERSION}")
    return Result(
        _number(document["value"], "value"),
        _number(document["upper_bound"], "upper_bound"),
        optimal,
        record.member("method", str),
        certificate,
        minimise=minimise,
        lower_bound=_number(lower, "lower_bound") if minimise else None,
        guarantee=_number(document["guarantee"], "guarantee") if "guarantee" in document else None,
    )


def served_in_document(document: Any, instance: Instance | None = None) -> dict[Hashable, int]:
    """The units of each request in a solution file, which need not make any claim about them."""
    record = Record.stored(document, "solution", "served", f"{CLAIMS} {_OPTIONAL}", NEWEST_VERSION)
    served = record.member("served", dict)
    labels: list[Hashable] = list(served)
    if _KEYS in document:
        if document[_KEYS] != "json":
            raise InputError(f'{_KEYS} must be "json", not {shown(document[_KEYS])}')
        labels = list(map(_label_for, served))
    elif instance is not None:
        known = set(instance.labels)
        spelled = {key: own for key in served.keys() - known if (own := _label_for(key)) in known}
        labels = [spelled.get(key, key) for key in served]
    keys = list(served)
    numbered(labels, lambda i: f"served[{brief(keys[i])}]")
    units = map(_units, served.values(), labels)
    return {label: count for label, count in zip(labels, units, strict=True) if count}


def _key_for(label: Hashable) -> str:
    if type(label) is int or (isinstance(label, str) and _label_for(label) is label):
        return str(label)
    return json.dumps(json_label(label), ensure_ascii=False)


def _label_for(key: str) -> Hashable:
    try:
        return parsed_label(key, "")
    except InputError:
        return key


def _units(units: Any, label: Hashable) -> int:
    if type(units) is int and units >= 0:
        return units
    return whole_number(units, f"the units served of {brief(label)}")


def _number(value: Any, place: str) -> int | float:
    if type(value) not in (int, float, Decimal):
        raise InputError(f"{place} must be a number, not {shown(value)}")
    if type(value) is not Decimal or Decimal(repr(float(value))) == value:
        return value if type(value) is int else float(value)
    # The nearest float would be another claim than the one in the file.
    if value != int(value):
        raise InputError(f"{place} has more digits than a float holds: {brief(str(value))}")
    return int(value)
