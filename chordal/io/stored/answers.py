"""The JSON that ``represent --triangulate`` and ``classify`` print, read back to be checked."""

from __future__ import annotations

from chordal.checking.classes.models import MODELS
from chordal.checking.classes.witnesses import FORBIDDEN
from chordal.core.errors import InputError, Witness, require_one_of
from chordal.io.stored.fields import Document, Record

_WITNESS = "witness_name asteroidal_triple"


def decomposition_claims(document: Document) -> Document:
    """The figures of a tree decomposition. Whether they are right is for ``check`` to say."""
    figures = "objective width value lower_bound optimal minimal"
    record = Record(document, "the decomposition")
    record.having(f"{figures} representation", "method fill")
    claims = {key: document[key] for key in figures.split()}
    require_one_of(claims["objective"], "the objective", ("width", "fill", "states"))
    if "fill" in document:
        claims["fill"] = record.labels("fill")
        if not all(isinstance(edge, tuple) and len(edge) == 2 for edge in claims["fill"]):
            raise InputError("fill must be an array of pairs")
    return claims


def read_witnesses(document: Document) -> list[tuple[str, Witness]]:
    """Each witness of a classification, with the class that it is against."""
    whole, chain = Record(document, "the classification"), [*MODELS, "not-chordal"]
    whole.having("vertices edges class witness", f"{_WITNESS} classes witnesses")
    require_one_of(whole["class"], "the class", chain)
    place = chain.index(whole["class"])
    listed = [(chain[place - 1], whole)] if place else []
    for kind, given in whole.member("witnesses", dict).items():
        require_one_of(kind, "a key of witnesses", FORBIDDEN)
        listed.append((kind, Record(given, f"witnesses.{kind}").having("witness", _WITNESS)))
    return [(kind, _witness(record)) for kind, record in listed]


def _witness(record: Record) -> Witness:
    triple = tuple(record.labels("asteroidal_triple")) if record.get("asteroidal_triple") else None
    return Witness(record.labels("witness"), record.get("witness_name"), triple)
