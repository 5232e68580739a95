"""Representations in other programs' formats: PACE tree decompositions and GraphML."""

from __future__ import annotations

import json
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from chordal.checking.classes.models import PlainModel
from chordal.checking.graphs import PlainGraph
from chordal.core.arrays import inverse
from chordal.core.errors import CheckError, InputError, brief
from chordal.core.files import PathLike
from chordal.core.graph import CompactGraph
from chordal.core.representation import Representation, bag_rows
from chordal.io.graphs.reading import read_graph
from chordal.io.stored.fields import json_label, numbered, parsed, parsed_label, read_label
from chordal.io.stored.trees import simple_graph, stored_edges, vertex_ids
from chordal.io.text.decoding import naming_file, of_kind, read_text

# Starts the comments that hold what the .td format has no place for.
_NOTE = "c chordal"


def to_td(rep: Representation) -> str:
    """The representation as a PACE tree decomposition."""
    tree = rep.family.tree
    vertices, bag_ids = list(map(json_label, rep.labels)), vertex_ids(tree)
    vertex_order, bag_order = _numbering(vertices), _numbering(bag_ids)
    vertex_number = inverse(np.array(vertex_order, np.int32)) + 1
    bag_number = inverse(np.array(bag_order, np.int32)) + 1
    bags = bag_rows(rep, vertex_number.tolist())
    lines = [f"{_NOTE} root {bag_number[tree.original[0]]}"]
    for noun, ids, order in (("vertex", vertices, vertex_order), ("bag", bag_ids, bag_order)):
        lines += [
            f"{_NOTE} {noun} {number} {json.dumps(ids[position])}"
            for number, position in enumerate(order, 1)
            if type(ids[position]) is not int or ids[position] != number
        ]
    lines.append(f"s td {len(bags)} {max(map(len, bags))} {len(vertices)}")
    for number, position in enumerate(bag_order, 1):
        lines.append(" ".join(map(str, ["b", number, *sorted(bags[position])])))
    upper, lower = (bag_number[ends].tolist() for ends in stored_edges(tree))
    lines += map("{} {}".format, upper, lower)
    return "\n".join(lines) + "\n"


def read_td(path: PathLike) -> Representation:
    """The representation whose tree vertices hold the bags of a PACE tree decomposition."""
    td = _Decomposition(read_text(path), path)
    with naming_file(path):
        td.check_sizes(InputError)
        names = td.labels("bag", len(td.bags) or 1)
        subtrees = {v: [names[bag - 1] for bag in bags] for v, bags in td.subtrees().items()}
        lines, ends = list(td.edges), np.array(list(td.edges.values()), np.int32) - 1
        tree = simple_graph(ends, names, lambda i: f"the edge on line {lines[i]}")
        if td.root is not None and not 1 <= td.root <= len(names):
            raise InputError(f"the root {td.root} is not a bag")
        return Representation(tree, subtrees, None if td.root is None else names[td.root - 1])


def plain_td(text: str, path: PathLike, labels: Sequence[Hashable]) -> PlainModel:
    """A PACE tree decomposition as it stands, for the checker, with the graph's own labels."""
    td = _Decomposition(text, path)
    td.check_sizes(CheckError)
    # Another program knows the graph's vertex "7" as 7.
    known, spelled = set(labels), {str(label): label for label in labels}
    subtrees: dict[Hashable, list[int]] = {}
    with naming_file(path):
        for v, bags in td.subtrees().items():
            subtrees.setdefault(v if v in known else spelled.get(str(v), v), []).extend(bags)
    bags = sorted(td.bags, key=lambda bag: bag != td.root) or [1]
    if len(td.edges) != len(bags) - 1:
        raise CheckError(f"{len(td.edges):,} edges cannot form a tree on {len(bags):,} bags")
    ends = [end for edge in td.edges.values() for end in edge]
    return PlainModel(PlainGraph(bags, ends), subtrees)


def to_graphml(rep: Representation) -> str:
    """The host tree as GraphML. Each node has its ``label`` and its ``bag`` as JSON text."""
    import networkx as nx

    tree = rep.family.tree
    graph: nx.Graph[int] = nx.Graph()
    bags = bag_rows(rep, list(map(json_label, rep.labels)))
    for node, (label, bag) in enumerate(zip(vertex_ids(tree), bags, strict=True), 1):
        graph.add_node(node, label=json.dumps(label), bag=json.dumps(bag))
    graph.nodes[int(tree.original[0]) + 1]["root"] = True
    graph.add_edges_from((np.column_stack(stored_edges(tree)) + 1).tolist())
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *nx.generate_graphml(graph), ""])


def read_graphml(path: PathLike) -> Representation:
    """The representation that ``to_graphml`` wrote."""
    graph = read_graph(path, "graphml")

    def attribute(node: Hashable, name: str) -> Any:
        if node not in graph.attributes.get(name, {}):
            raise InputError(f"node {brief(node)} has no {name!r}, so this is no representation")
        return parsed(graph.attributes[name][node], f"the {name} of node {brief(node)}")

    with naming_file(path):
        labels, roots = [], []
        subtrees: dict[Hashable, list[Hashable]] = {}
        for node in graph.labels:
            place = f"node {brief(node)}"
            bag = of_kind(attribute(node, "bag"), list, f"the bag of {place}")
            labels.append(read_label(attribute(node, "label"), f"the label of {place}"))
            for member in bag:
                vertex = read_label(member, f"a member of the bag of {place}")
                subtrees.setdefault(vertex, []).append(labels[-1])
            if graph.attributes.get("root", {}).get(node):
                roots.append(labels[-1])
        if len(roots) > 1:
            raise InputError(f"both {brief(roots[0])} and {brief(roots[1])} are marked as the root")
        numbered(labels, lambda i: f"the label of node {brief(graph.labels[i])}")
        tree = CompactGraph(graph.indptr, graph.indices, labels)
        return Representation(tree, subtrees, roots[0] if roots else None)


def _numbering(ids: list[Any]) -> list[int]:
    """The positions that get the numbers 1, 2, ... Ids that are those numbers keep them."""
    if all(type(item) is int for item in ids):
        return sorted(range(len(ids)), key=ids.__getitem__)
    position = {item: place for place, item in enumerate(ids) if type(item) is str}
    order = [position.get(str(number), -1) for number in range(1, len(ids) + 1)]
    return list(range(len(ids))) if -1 in order else order


class _Decomposition:
    """The content of a .td file. ``edges`` go by their lines, and ``notes`` hold the labels."""

    def __init__(self, text: str, path: PathLike) -> None:
        self.sizes: list[int] = []
        self.bags: dict[int, list[int]] = {}
        self.edges: dict[int, list[int]] = {}
        self.notes: dict[tuple[str, int], Hashable] = {}
        self.root: int | None = None
        with naming_file(path) as at:
            for at.line, line in enumerate(map(str.strip, text.split("\n")), 1):
                if line.startswith(_NOTE):
                    self._take_note(line.split(None, 4)[2:])
                elif line and line[0] != "c":
                    self._take(line, at.line)
        if not self.sizes:
            raise InputError(f"{at.name}: there is no line 's td BAGS LARGEST VERTICES'")

    def _take(self, line: str, number: int) -> None:
        words = line.split()
        if not self.sizes:
            if words[:2] != ["s", "td"] or len(words) != 5:
                raise InputError(f"expected 's td BAGS LARGEST VERTICES', not {brief(line)}")
            self.sizes = _integers(words[2:])
        elif words[0] == "b" and len(words) > 1:
            if (bag := _integers(words[1:2], "bag", self.sizes[0])[0]) in self.bags:
                raise InputError(f"bag {bag} is given twice")
            self.bags[bag] = _integers(words[2:], "vertex", self.sizes[2])
        elif len(words) == 2:
            self.edges[number] = _integers(words, "bag", self.sizes[0])
        else:
            raise InputError(f"expected a bag 'b I V...' or an edge 'I J', not {brief(line)}")

    def _take_note(self, words: list[str]) -> None:
        if len(words) == 2 and words[0] == "root":
            (self.root,) = _integers(words[1:])
        elif len(words) == 3 and words[0] in ("vertex", "bag"):
            self.notes[words[0], _integers(words[1:2])[0]] = parsed_label(words[2], "the label")

    def check_sizes(self, error: type[Exception]) -> None:
        """Raise ``error`` for what the line 's td' gets wrong."""
        bags = self.bags.values()
        found = len(bags), max((len(set(bag)) for bag in bags), default=0), len(set().union(*bags))
        nouns = "bags", "vertices in the largest bag", "vertices in all bags together"
        for noun, stated, count in zip(nouns, self.sizes, found, strict=True):
            if stated != count:
                raise error(f"the 's td' line states {stated:,} {noun}, but there are {count:,}")

    def subtrees(self) -> dict[Hashable, list[int]]:
        """Label -> the bags that hold the vertex, once the sizes are checked."""
        holding: list[list[int]] = [[] for _ in range(self.sizes[2])]
        for bag, members in self.bags.items():
            for member in members:
                holding[member - 1].append(bag)
        return dict(zip(self.labels("vertex", len(holding)), holding, strict=True))

    def labels(self, noun: str, count: int) -> list[Hashable]:
        labels = [self.notes.get((noun, number), number) for number in range(1, count + 1)]
        return list(numbered(labels, lambda i: f"the label of {noun} {i + 1}"))


def _integers(words: list[str], noun: str = "", count: int = 0) -> list[int]:
    """Whole numbers. Those of a ``noun`` run from 1 to ``count``."""
    for word in words:
        if not (word.isascii() and word.isdigit() and len(word) < 10):
            raise InputError(f"expected a whole number of at most 9 digits, not {brief(word)}")
    for number in (numbers := list(map(int, words))):
        if noun and not 1 <= number <= count:
            raise InputError(f"{noun} {number} is outside 1..{count}")
    return numbers
