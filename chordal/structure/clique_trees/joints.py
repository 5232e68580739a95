"""The choices that make a clique tree: one for each separator, and independent of the others.

The cliques that hold a separator S fall into *pieces*, such that two of them share more than S
only within a piece. Every clique tree joins those pieces as a tree, by edges between any of their
cliques, and every way of doing so for each S gives a clique tree. The empty separator joins the
components of a disconnected graph.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np

from chordal.core.graph import CompactGraph, GraphLike, as_compact
from chordal.core.representation import Representation
from chordal.core.tree import RootedTree
from chordal.structure.cliques import find_cliques, represent_on_cliques
from chordal.structure.elimination import eliminate

# The pieces at one separator, each a list of clique numbers.
Joint: TypeAlias = list[list[int]]
Edge: TypeAlias = tuple[int, int]


class Joints(Iterable[Joint]):
    """A chordal graph's joints. They are made as they are read: together they can be quadratic."""

    def __init__(self, G: GraphLike) -> None:
        self.graph = as_compact(G)
        self.cliques = find_cliques(eliminate(self.graph))

    def __iter__(self) -> Iterator[Joint]:
        ptr, members, parent, shared = (part.tolist() for part in self.cliques)
        # An edge of the clique tree goes by the clique at its lower end.
        edges = range(1, len(parent))
        separators = [sorted(members[ptr[edge] : ptr[edge] + shared[edge]]) for edge in edges]
        carrying: dict[int, set[int]] = defaultdict(set)
        for edge, separator in zip(edges, separators, strict=True):
            for vertex in separator:
                carrying[vertex].add(edge)
        for distinct in dict.fromkeys(map(tuple, separators)):
            rarest_first = sorted((carrying[vertex] for vertex in distinct), key=len)
            inside = sorted(set.intersection(*rarest_first)) if distinct else edges
            top = parent[inside[0]]
            pieces = [[top]]
            piece_of = {top: pieces[0]}
            for clique in inside:
                if shared[clique] == len(distinct):
                    pieces.append([])
                    piece_of[clique] = pieces[-1]
                else:
                    piece_of[clique] = piece_of[parent[clique]]
                piece_of[clique].append(clique)
            yield pieces

    def model(self, edges: Iterable[Edge]) -> Representation:
        """The clique tree with these edges, rooted so that M is least; at a leaf if that serves."""
        count = max(len(self.cliques.parent), 1)
        host = CompactGraph.from_edges(np.array(list(edges), np.int32).reshape(-1, 2), count)
        tree = RootedTree.from_graph(host, int(np.diff(host.indptr).argmin()))
        parent = np.where(tree.parent < 0, -1, tree.original[tree.parent])[tree.position]
        return represent_on_cliques(self.graph, self.cliques, parent).rerooted()


def choices(joint: Joint) -> list[list[int]]:
    """A way to join q pieces is one clique from each of these 2q - 2 lists; see ``joined``."""
    return joint + [list(chain.from_iterable(joint))] * (len(joint) - 2)


def joined(joint: Joint, ends: Sequence[int]) -> Iterator[Edge]:
    """The edges that have these ends. Different choices give different edges.

    ``ends`` is a clique of each piece and then a Prüfer code: a piece that the rest of the code
    does not name is joined, from its own clique, to the next one in the code.
    """
    own, code = ends[: len(joint)], ends[len(joint) :]
    piece_of = {clique: number for number, piece in enumerate(joint) for clique in piece}
    named = [0] * len(joint)
    for clique in code:
        named[piece_of[clique]] += 1
    free = [number for number, times in enumerate(named) if not times]
    for clique in code:
        yield own[free.pop()], clique
        named[piece_of[clique]] -= 1
        if not named[piece_of[clique]]:
            free.append(piece_of[clique])
    yield own[free[0]], own[free[1]]
