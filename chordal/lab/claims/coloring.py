"""The claims about chordal graphs and their k-colorable sets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping
from fractions import Fraction
from itertools import count
from typing import Any

import networkx as nx

from chordal.core.representation import Representation
from chordal.lab.claims.greedy import ratio
from chordal.lab.claims.solvers import Solvers, require
from chordal.lab.oracle import Served, graph_of, heaviest_colorable, is_colorable
from chordal.lab.refutation import Ratio
from chordal.problems.colorable import max_k_colorable_set
from chordal.structure.optimization import maximum_clique, minimum_coloring


def colorable_iff_load(case: tuple[Representation, int]) -> bool:
    """Subtrees can be k-colored exactly when no vertex of the tree lies in more than k."""
    rep, k = case
    graph = graph_of(rep.subtrees)
    kept = max_k_colorable_set(rep, k, method="greedy").coloring
    _require_proper(graph, kept, k)
    return is_colorable(graph, graph, k) == (_load(rep) <= k) == (len(kept) == len(graph))


def perfection(rep: Representation) -> bool:
    """The chromatic number, the clique number and the greatest load are one number."""
    graph = graph_of(rep.subtrees)
    chromatic = next(k for k in count() if is_colorable(graph, graph, k))
    _require_proper(graph, minimum_coloring(graph), chromatic)
    cliques = [set(clique) for clique in nx.find_cliques(graph)]
    found = set(maximum_clique(graph))
    return found in cliques and chromatic == max(map(len, cliques)) == _load(rep) == len(found)


def greedy_within_2(case: tuple[Representation, int]) -> Ratio:
    """Chakaravarthy and Roy: with one capacity k for all, the greedy keeps half, whatever M is."""
    rep, k = case
    graph = graph_of(rep.subtrees)
    return max(_greedy_ratio(given, graph, k, 2) for given in (rep, graph))


def greedy_on_directed_paths(case: tuple[Representation, int]) -> Ratio:
    """On a directed-path representation the greedy finds a largest k-colorable set."""
    rep, k = case
    return _greedy_ratio(rep, graph_of(rep.subtrees), k, 1)


def peeling_within_e(solvers: Solvers, case: tuple[Representation, int, Served]) -> Ratio:
    """Wan and Liu: k heaviest independent sets keep 1 - (1 - 1/k)^k, which is above 1 - 1/e."""
    rep, k, weight = case
    graph = graph_of(rep.subtrees)
    kept = solvers.peeling(rep, k, weight)
    _require_proper(graph, kept, k)
    bound = 1 / (1 - (1 - Fraction(1, k)) ** k)
    return ratio(heaviest_colorable(graph, k, weight), sum(weight[v] for v in kept), bound)


def _greedy_ratio(
    given: nx.Graph[Any] | Representation, graph: nx.Graph[Any], k: int, bound: int
) -> Ratio:
    kept = max_k_colorable_set(given, k, method="greedy").coloring
    _require_proper(graph, kept, k)
    return ratio(heaviest_colorable(graph, k, dict.fromkeys(graph, 1)), len(kept), bound)


def _load(rep: Representation) -> int:
    return max(Counter(vertex for row in rep.subtrees.values() for vertex in row).values())


def _require_proper(graph: nx.Graph[Any], color: Mapping[Hashable, int], k: int) -> None:
    clash = any(color[u] == color[v] for u, v in graph.subgraph(color).edges)
    require(not clash and set(color.values()) <= set(range(k)), f"{color} is no {k}-coloring")
