"""Instances as JSON documents."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from chordal.checking.graphs import PlainGraph
from chordal.checking.instances import Links, PlainInstance
from chordal.core.arrays import Ints
from chordal.core.errors import InputError
from chordal.core.numbers import UNBOUNDED
from chordal.io.stored.fields import Document, Record, header, json_ratio, read_labels, read_ratio
from chordal.io.stored.trees import family_document, read_subtrees, read_tree
from chordal.packing.inputs import build_compact
from chordal.packing.instance import Instance, wrap_compact

# The one key that is kept for another reader: what `chordal-gadget lift` needs.
GADGET_KEY = "gadget"
SIZES_VERSION, DUPLEX_VERSION = 2, 3


def instance_document(instance: Instance) -> Document:
    """The content of an instance file. Defaults are left out."""
    compact, tree = instance.compact, instance.compact.family.tree
    document = header("instance", SIZES_VERSION if compact.sized else 1)
    if compact.duplex:
        document = header("instance", DUPLEX_VERSION) | {"duplex": True}
    document |= family_document(compact.family, instance.labels, "requests")
    at_vertices, lower = compact.vertex_capacity[tree.position], tree.position[tree.position > 0]
    above, *back = compact.capacity[compact.links_above(lower)]
    _fill(document["vertices"], "capacity", at_vertices.tolist(), UNBOUNDED)
    _fill(document["edges"], "capacity", above.tolist(), UNBOUNDED)
    for upward in back:
        for row in np.flatnonzero(upward != above).tolist():
            limit = int(upward[row]) if upward[row] < UNBOUNDED else None
            document["edges"][row]["reverse_capacity"] = limit
    _fill(document["requests"], "demand", compact.demand.tolist(), 1)
    units = compact.weights.units.tolist()
    spelling = {unit: _json_weight(unit * compact.weights.grain) for unit in set(units)}
    _fill(document["requests"], "weight", [spelling[unit] for unit in units], 1)
    _fill(document["requests"], "size", compact.sizes.tolist(), 1)
    return document


def instance_from_document(given: Any) -> Instance:
    """The instance that a parsed file describes."""
    optional = f"root duplex {GADGET_KEY}"
    document = Record.stored(given, "instance", "vertices edges requests", optional, DUPLEX_VERSION)
    vertices = document.rows("vertices", "id", "capacity")
    edges = document.rows("edges", "u v", "capacity reverse_capacity")
    requests = document.rows("requests", "id terminals", "demand weight size")
    tree, lower = read_tree(document)
    family, labels = read_subtrees(document, "requests", tree)
    ends = read_labels([edge[end] for edge in edges for end in "uv"], str)
    links, duplex = Links(ends, _capacities(edges)), document.member("duplex", bool)
    if not duplex:
        _refuse_key(document, "edges", "reverse_capacity", '"duplex": true')
    elif document["version"] < DUPLEX_VERSION:
        raise InputError(f'duplex links need "version": {DUPLEX_VERSION}')
    if not (sized := document["version"] >= SIZES_VERSION):
        _refuse_key(document, "requests", "size", f'"version": {SIZES_VERSION}')
    above = np.empty((1 + duplex, len(edges)), object)
    above[0, lower - 1] = links.capacity
    if duplex:
        back = np.fromiter((e.get("reverse_capacity", e.get("capacity")) for e in edges), object)
        upward = (np.array([tree.index[u] for u in ends[::2]]) == lower).astype(int)
        above[upward, lower - 1], above[1 - upward, lower - 1] = links.capacity, back
        links = Links(ends + ends[::-1], np.append(links.capacity, back[::-1]), directed=True)
    weights = [request.get("weight", 1) for request in requests]
    for position, weight in enumerate(weights):
        if type(weight) is str:
            weights[position] = read_ratio(weight, f"requests[{position}].weight")
    demands = [request.get("demand", 1) for request in requests]
    numbers = demands, weights, [request.get("size", 1) for request in requests] if sized else None
    at_vertices = _capacities(vertices)[tree.original]
    compact = build_compact(family, labels, at_vertices, above[0], *numbers, *above[1:])
    if document.get("root") is None:
        compact = compact.rerooted(family.best_root())[0]
    plain = PlainInstance(
        PlainGraph(document.ids("vertices"), ends),
        document.ids("requests"),
        [len(request["terminals"]) for request in requests],
        read_labels([end for request in requests for end in request["terminals"]], str),
        _capacities(vertices),
        links,
        *numbers,
        duplex=duplex,
    )
    return wrap_compact(compact, labels, plain)


def _fill(rows: list[Document], key: str, values: list[Any], default: int) -> None:
    for row, value in zip(rows, values, strict=True):
        if value != default:
            row[key] = value


def _refuse_key(document: Record, rows: str, key: str, needs: str) -> None:
    for place, row in enumerate(document[rows]):
        if key in row:
            raise InputError(f"{rows}[{place}] has a {key}, which needs {needs}")


def _capacities(rows: list[Document]) -> Ints:
    return np.fromiter((row.get("capacity") for row in rows), object, len(rows))


def _json_weight(weight: Fraction) -> int | float | str:
    """A decimal if it reads back as the same number, and otherwise a fraction."""
    if weight.denominator > 1 and Fraction(repr(float(weight))) == weight:
        return float(weight)
    return json_ratio(weight)
