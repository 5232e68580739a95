"""A tree and subtrees of it, as instance and representation files both hold them."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from chordal.core.arrays import Ints, labelled, pointers, split_rows
from chordal.core.errors import InputError, brief
from chordal.core.graph import CompactGraph
from chordal.core.numbers import Describe
from chordal.core.subtrees import Subtrees
from chordal.core.tree import RootedTree
from chordal.io.stored.fields import Document, Record, json_label, numbered, read_label, read_labels
from chordal.io.text.decoding import of_kind


def clique_numbers(tree: RootedTree) -> dict[Hashable, Hashable]:
    """Number in a file -> vertex, if the vertices are frozensets, as in a clique tree."""
    are_cliques = all(isinstance(label, frozenset) for label in tree.labels)
    return dict(enumerate(tree.labels, 1)) if are_cliques else {}


def vertex_ids(tree: RootedTree) -> list[Any]:
    """The JSON id of each vertex, in the order of ``tree.labels``."""
    return list(clique_numbers(tree)) or list(map(json_label, tree.labels))


def stored_edges(tree: RootedTree) -> tuple[Ints, Ints]:
    """The upper and the lower end of each edge, as positions in ``tree.labels``."""
    lower = np.flatnonzero(tree.position)
    return tree.original[tree.parent[tree.position[lower]]], lower


def family_document(family: Subtrees, labels: Sequence[Hashable], key: str) -> Document:
    """The keys ``root``, ``vertices`` and ``edges``, and the subtrees under ``key``."""
    tree = family.tree
    ids = vertex_ids(tree)
    upper, lower = (labelled(ids, ends) for ends in stored_edges(tree))
    rows = split_rows(family.ptr, labelled(ids, tree.original[family.terminals]))
    return {
        "root": ids[tree.original[0]],
        "vertices": [{"id": vertex} for vertex in ids],
        "edges": [{"u": u, "v": v} for u, v in zip(upper, lower, strict=True)],
        key: [
            {"id": json_label(label), "terminals": row}
            for label, row in zip(labels, rows, strict=True)
        ],
    }


def read_tree(document: Record) -> tuple[RootedTree, Ints]:
    """The tree of a document whose keys are checked, and the lower end of each of its edges."""
    index = document.index("vertices")
    ids = [edge[end] for edge in document.get("edges", []) for end in "uv"]
    ends = vertex_numbers(ids, index, lambda i: f"edges[{i // 2}].{'uv'[i % 2]}").reshape(-1, 2)
    root = None if document.get("root") is None else read_label(document["root"], "root")
    tree = RootedTree.from_graph(simple_graph(ends, list(index), "edges[{}]".format), root)
    return tree, tree.position[ends].max(axis=1)


def read_subtrees(document: Record, key: str, tree: RootedTree) -> tuple[Subtrees, list[Hashable]]:
    """The subtrees under ``key``, and their labels."""
    labels = list(document.index(key))
    rows = [record["terminals"] for record in document[key]]
    for position, row in enumerate(rows):
        if type(row) is not list or not row:
            place = f"{key}[{position}].terminals"
            of_kind(row, list, place)
            raise InputError(f"{place} is empty; {brief(labels[position])} needs a vertex")
    ptr = pointers(list(map(len, rows)))

    def place_of(entry: int) -> str:
        row = int(np.searchsorted(ptr, entry, "right")) - 1
        return f"{key}[{row}].terminals[{entry - ptr[row]}]"

    terminals = vertex_numbers(list(chain.from_iterable(rows)), tree.index, place_of)
    return Subtrees(tree, ptr, terminals), labels


def vertex_numbers(ids: list[Any], index: dict[Hashable, int], place: Describe) -> Ints:
    """Look each id up."""
    labels = read_labels(ids, place)
    try:
        return np.fromiter(map(index.__getitem__, labels), np.int32, len(labels))
    except KeyError as error:
        where, unknown = place(labels.index(error.args[0])), brief(error.args[0])
        raise InputError(f"{where} is {unknown}, which is not among the vertices") from None


def simple_graph(ends: Ints, labels: Sequence[Hashable], place: Describe) -> CompactGraph:
    """The graph with these edges, of which none may be a loop or a repeat."""
    graph = CompactGraph.from_edges(ends, labels=labels)
    if graph.number_of_edges() < len(ends):
        if len(loops := np.flatnonzero(ends[:, 0] == ends[:, 1])):
            vertex = labels[ends[loops[0], 0]]
            raise InputError(f"{place(int(loops[0]))} is a loop at {brief(vertex)}")
        numbered([(labels[u], labels[v]) for u, v in np.sort(ends).tolist()], place)
    return graph
