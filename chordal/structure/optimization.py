"""Problems that are hard in general and take O(n + m) on a chordal graph."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np

from chordal.core.arrays import group_by, labelled, row_of_entries, split_rows
from chordal.core.errors import NotInClassError, brief
from chordal.core.graph import GraphLike, as_compact, by_vertex
from chordal.core.labels import Label
from chordal.core.numbers import PerItem, Weights, exact_weights, per_item
from chordal.structure.cliques import tree_of_cliques
from chordal.structure.coloring import color_subtrees
from chordal.structure.disjoint import heaviest_disjoint
from chordal.structure.elimination import eliminate


def minimum_coloring(G: GraphLike[Label]) -> dict[Label, int]:
    """A proper coloring with the fewest colors, which are ``0, 1, ...``. O(n + m).

    A maximum clique has as many vertices as there are colors, and so proves it.

    Parameters
    ----------
    G : graph
        A chordal graph.

    Returns
    -------
    dict
        Vertex -> color.

    Raises
    ------
    NotInClassError
        With a hole, if the graph is not chordal.

    See Also
    --------
    maximum_clique, max_k_colorable_set

    Examples
    --------
    >>> minimum_coloring({"a": "bc", "b": "cd"})
    {'a': 0, 'b': 1, 'c': 2, 'd': 2}
    """
    rep = tree_of_cliques(G)
    return dict(zip(rep.labels, color_subtrees(rep.family).tolist(), strict=True))


def maximum_clique(G: GraphLike[Label]) -> frozenset[Label]:
    """A largest clique. O(n + m).

    Parameters
    ----------
    G : graph
        A chordal graph.

    Returns
    -------
    frozenset

    Raises
    ------
    NotInClassError
        With a hole, if the graph is not chordal.

    See Also
    --------
    maximal_cliques, minimum_coloring

    Examples
    --------
    >>> sorted(maximum_clique({"a": "bc", "b": "cd"}))
    ['a', 'b', 'c']
    """
    graph = as_compact(G)
    visits, ptr, earlier, _ = eliminate(graph)
    if not len(graph):
        return frozenset()
    rank = int(np.diff(ptr).argmax())
    ranks = np.append(earlier[ptr[rank] : ptr[rank + 1]], rank)
    return frozenset(labelled(graph.labels, visits[ranks]))


def treewidth(G: GraphLike) -> int:
    """The size of a chordal graph's largest clique, less one; -1 for the empty graph. O(n + m).

    Parameters
    ----------
    G : graph
        A chordal graph.

    Returns
    -------
    int

    Raises
    ------
    NotInClassError
        With a hole, if the graph is not chordal. ``tree_decomposition`` takes any graph.

    See Also
    --------
    tree_decomposition, maximum_clique

    Examples
    --------
    >>> treewidth({"a": "bc", "b": "cd"})
    2
    """
    try:
        return len(maximum_clique(G)) - 1
    except NotInClassError as error:
        message = f"{error}; tree_decomposition(G) bounds the treewidth of any graph"
        raise NotInClassError(message, error.kind, error.witness) from None


def maximum_independent_set(G: GraphLike[Label], weight: str | PerItem = None) -> frozenset[Label]:
    """A heaviest set of vertices of which no two are adjacent. O(n + m).

    Parameters
    ----------
    G : graph
        A chordal graph.
    weight : str or mapping, optional
        A vertex attribute's name, or vertex -> number. A vertex without one weighs 1.

    Returns
    -------
    frozenset

    Raises
    ------
    NotInClassError
        With a hole, if the graph is not chordal.
    InputError
        If a weight is not a finite number, or no vertex has the attribute.

    See Also
    --------
    minimum_clique_cover, max_k_colorable_set

    References
    ----------
    Frank, "Some polynomial algorithms for certain graphs and hypergraphs" (1975).

    Examples
    --------
    >>> sorted(maximum_independent_set({"a": "b", "b": "c"}, weight={"b": 2.5}))
    ['b']
    """
    rep = tree_of_cliques(G)
    chosen, _ = heaviest_disjoint(rep.family, vertex_weights(G, rep.labels, weight).units)
    return frozenset(labelled(rep.labels, np.flatnonzero(chosen)))


def minimum_clique_cover(G: GraphLike[Label]) -> list[frozenset[Label]]:
    """A partition of the vertices into the fewest cliques. O(n + m).

    A maximum independent set has as many vertices as there are cliques, and so proves it.

    Parameters
    ----------
    G : graph
        A chordal graph.

    Returns
    -------
    list of frozenset

    Raises
    ------
    NotInClassError
        With a hole, if the graph is not chordal.

    See Also
    --------
    maximum_independent_set

    References
    ----------
    Gavril, SIAM Journal on Computing 1 (1972).

    Examples
    --------
    >>> [sorted(clique) for clique in minimum_clique_cover({"a": "bc", "b": "cd"})]
    [['a', 'c'], ['b', 'd']]
    """
    rep = tree_of_cliques(G)
    family = rep.family
    _, price = heaviest_disjoint(family, np.ones(len(family), np.int64))
    priced = price[family.terminals] > 0
    holder = np.empty(len(family), np.int32)
    holder[row_of_entries(family.ptr)[priced]] = family.terminals[priced]
    ptr, members = group_by(holder, len(family.tree))
    return [frozenset(row) for row in split_rows(ptr, labelled(rep.labels, members)) if row]


def vertex_weights(graph: object, labels: Sequence[Hashable], weight: str | PerItem) -> Weights:
    """The weights that a ``weight=`` argument gives the vertices."""
    values = per_item(by_vertex(graph, weight, "weight", len(labels) > 0), labels, "weight", 1)
    return exact_weights(values, lambda vertex: f"the weight of {brief(labels[vertex])}")
