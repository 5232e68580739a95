"""Split graphs: a clique and an independent set."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from chordal.classes.candidate import Candidate, Verdict, passes
from chordal.core.arrays import Bools, labelled, pointers
from chordal.core.errors import Witness
from chordal.core.graph import GraphLike


class Partition(NamedTuple):
    """A maximal clique, and the other vertices, of which no two are adjacent."""

    clique: frozenset[Hashable]
    independent: frozenset[Hashable]


def is_split(G: GraphLike) -> bool:
    """Whether the vertices divide into a clique and an independent set. O(n + m).

    Examples
    --------
    >>> is_split({0: [1], 1: [2], 2: [3]}), is_split({0: [1], 2: [3]})
    (True, False)
    """
    return passes(G, recognise)


def recognise(candidate: Candidate) -> Verdict:
    """The graph is split when some maximal clique touches every edge."""
    ptr, members = candidate.cliques.ptr, candidate.cliques.members
    size = np.diff(ptr)
    touched = np.diff(pointers(candidate.degrees.take(members))[ptr]) - size * (size - 1) // 2
    outside = np.ones(len(candidate.graph), np.bool_)
    if len(touched):
        outside[candidate.clique(int(touched.argmax()))] = False
    if touched.max(initial=0) == candidate.graph.number_of_edges():
        return Verdict(True, lambda: _partition(candidate, outside))
    return Verdict(False, lambda: _two_edges(candidate, outside))


def _partition(candidate: Candidate, outside: Bools) -> Partition:
    labels = candidate.graph.labels
    return Partition(*(frozenset(labelled(labels, np.flatnonzero(s))) for s in (~outside, outside)))


def _two_edges(candidate: Candidate, outside: Bools) -> Witness:
    """Any edge that the best clique misses has a partner.

    Its component beside that clique hangs on a separator. If every other edge touched the
    separator, a clique that holds it and reaches into the component would be better.
    """
    edges = candidate.graph.edge_array()
    a, b = edges[outside[edges].all(axis=1).argmax()]
    far = ~(candidate.near(a) | candidate.near(b))
    return candidate.witness("2K2", (a, b, *edges[far[edges].all(axis=1).argmax()]))
