"""Gadget files: an instance file that also holds the source problem."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from chordal.core.arrays import labelled
from chordal.core.errors import InputError
from chordal.core.files import PathLike
from chordal.core.graph import CompactGraph
from chordal.io.stored.fields import Document, Record, json_label, read_labels, write_document
from chordal.io.stored.instances import GADGET_KEY, instance_document, instance_from_document
from chordal.io.stored.trees import vertex_numbers
from chordal.io.text.decoding import naming_file, of_kind, read_json, shown
from chordal.packing.instance import Instance
from reductions.gadget import Gadget
from reductions.independent_set import IndependentSetGadget
from reductions.matching import MatchingGadget, from_three_dimensional_matching
from reductions.set_cover import SetCoverGadget, from_set_cover

_SOURCE_KEYS = {"independent-set": "edges", "matching-3d": "triples", "set-cover": "k sets"}
_COMPLEMENT_VERSION = 2


def write_gadget(gadget: Gadget, path: PathLike) -> None:
    """Write an instance file whose extra key ``gadget`` holds the source problem.

    Parameters
    ----------
    gadget : Gadget
        Its labels must be strings, numbers or tuples of them.
    path : path
        ``-`` is standard output.

    See Also
    --------
    read_gadget

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     write_gadget(from_set_cover({"A": [1, 2]}, 1), f"{folder}/gadget.json")
    ...     read_gadget(f"{folder}/gadget.json").sets
    {'A': [1, 2]}
    """
    write_document(gadget_document(gadget), path)


def read_gadget(path: PathLike) -> Gadget:
    """Read what ``write_gadget`` wrote; see there for an example.

    Parameters
    ----------
    path : path
        ``-`` is standard input.

    Returns
    -------
    Gadget

    Raises
    ------
    InputError
        Also if the file's instance is not the one that its source problem gives.
    """
    document = read_json(path)
    with naming_file(path):
        return gadget_from_document(document)


def gadget_document(gadget: Gadget) -> Document:
    """The content of a gadget file."""
    source: Document
    if isinstance(gadget, IndependentSetGadget):  # the vertices and weights are the requests'
        ids = list(map(json_label, gadget.graph.labels))
        ends = labelled(ids, gadget.graph.edge_array().ravel())
        source = {"edges": [[u, v] for u, v in zip(ends[::2], ends[1::2], strict=True)]}
        if gadget.complemented:
            source["complement"] = True
    elif isinstance(gadget, MatchingGadget):
        source = {"triples": list(map(json_label, gadget.triples))}
    elif isinstance(gadget, SetCoverGadget):
        sets = [
            {"id": json_label(name), "elements": list(map(json_label, elements))}
            for name, elements in gadget.sets.items()
        ]
        source = {"k": gadget.k, "sets": sets}
    else:
        raise InputError(f"expected a gadget, not {type(gadget).__name__}")
    extra = {GADGET_KEY: {"reduction": gadget.reduction, **source}}
    version = {"version": _COMPLEMENT_VERSION} if "complement" in source else {}
    return instance_document(gadget.instance) | version | extra


def gadget_from_document(document: Any) -> Gadget:
    """Build the gadget anew from its source, since lifting is sound for that instance only."""
    instance = instance_from_document(document)
    source = document.get(GADGET_KEY)
    if not isinstance(source, dict):
        raise InputError(f"it has no {GADGET_KEY!r} object, so chordal-gadget did not write it")
    source = Record(source, "the gadget")
    source.having("reduction", " ".join([*_SOURCE_KEYS.values(), "complement"]))
    reduction = source["reduction"]
    if not isinstance(reduction, str) or reduction not in _SOURCE_KEYS:
        raise InputError(
            f"the reduction is {shown(reduction)}, not one of {', '.join(_SOURCE_KEYS)}"
        )
    optional = "complement" if reduction == "independent-set" else ""
    source.having(f"reduction {_SOURCE_KEYS[reduction]}", optional)
    gadget: Gadget
    if reduction == "independent-set":
        gadget = IndependentSetGadget(_graph(source, instance), instance.compact.weights)
        gadget.complemented = source.member("complement", bool)
    elif reduction == "matching-3d":
        gadget = from_three_dimensional_matching(label_rows(source["triples"], "triples"))
    else:
        sets = source.rows("sets", "id elements")
        elements = label_rows([record["elements"] for record in sets], "sets")
        named = dict(zip(source.index("sets"), elements, strict=True))
        gadget = from_set_cover(named, source["k"])
    if not _same(gadget.instance, instance):
        raise InputError("the instance does not match its source problem; build the gadget again")
    return gadget


def label_rows(rows: Any, place: str) -> list[list[Hashable]]:
    """The labels in a JSON array of arrays of ids."""
    return [
        read_labels(of_kind(row, list, f"{place}[{i}]"), f"{place}[{i}][{{}}]".format)
        for i, row in enumerate(of_kind(rows, list, place))
    ]


def _graph(source: Document, instance: Instance) -> CompactGraph:
    edges = of_kind(source["edges"], list, "gadget.edges")
    for position, edge in enumerate(edges):
        if type(edge) is not list or len(edge) != 2:
            raise InputError(f"gadget.edges[{position}] must be an array of two ids")
    index = {label: number for number, label in enumerate(instance.labels)}
    ids = [end for edge in edges for end in edge]
    ends = vertex_numbers(ids, index, lambda i: f"gadget.edges[{i // 2}][{i % 2}]")
    return CompactGraph.from_edges(ends.reshape(-1, 2), labels=instance.labels)


def _same(left: Instance, right: Instance) -> bool:
    def parts(instance: Instance) -> tuple[list[Any], list[Any]]:
        compact, family = instance.compact, instance.compact.family
        return (
            [list(instance.labels), list(family.tree.labels), compact.weights.grain],
            [
                family.tree.position,
                family.tree.parent,
                family.ptr,
                family.terminals,
                compact.capacity,
                compact.demand,
                compact.sizes,
                compact.weights.units,
            ],
        )

    (names, arrays), (other_names, other_arrays) = parts(left), parts(right)
    return names == other_names and all(map(np.array_equal, arrays, other_arrays))
