"""The JSON that ``represent --triangulate`` and ``classify`` print, read back to be checked."""

from __future__ import annotations

from chordal.checking.classes.models import MODELS
from chordal.checking.classes.witnesses import FORBIDDEN
from chordal.core.errors import InputError, Witness, require_one_of
from chordal.io.stored.fields import Document, check_keys, label_array, member

_WITNESS = "witness_name asteroidal_triple"


def decomposition_claims(document: Document) -> Document:
    """The figures of a tree decomposition. Whether they are right is for ``check`` to say."""
    figures = "objective width value lower_bound optimal minimal"
    check_keys(document, "the decomposition", f"{figures} representation", "method fill")
    claims = {key: document[key] for key in figures.split()}
    require_one_of(claims["objective"], "the objective", ("width", "fill", "states"))
    if "fill" in document:
        claims["fill"] = label_array(document, "fill")
        if not all(isinstance(edge, tuple) and len(edge) == 2 for edge in claims["fill"]):
            raise InputError("fill must be an array of pairs")
    return claims


def read_witnesses(document: Document) -> list[tuple[str, Witness]]:
    """Each witness of a classification, with the class that it is against."""
    required, chain = "vertices edges class witness", [*MODELS, "not-chordal"]
    check_keys(document, "the classification", required, f"{_WITNESS} classes witnesses")
    require_one_of(document["class"], "the class", chain)
    records = member(document, "witnesses", dict)
    for kind, record in records.items():
        require_one_of(kind, "a key of witnesses", FORBIDDEN)
        check_keys(record, f"witnesses.{kind}", "witness", _WITNESS)
    place = chain.index(document["class"])
    listed = [*([(chain[place - 1], document)] if place else []), *records.items()]
    return [(kind, _witness(record)) for kind, record in listed]


def _witness(record: Document) -> Witness:
    triple = record.get("asteroidal_triple") and tuple(label_array(record, "asteroidal_triple"))
    return Witness(label_array(record, "witness"), record.get("witness_name"), triple or None)
