"""Max k-Colorable Set: the heaviest set of vertices that k colors suffice for."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from chordal.classes.recognition import directed_model
from chordal.core.arrays import Ints, labelled
from chordal.core.deadline import Deadline
from chordal.core.errors import NotInClassError
from chordal.core.graph import CompactGraph, GraphLike, as_compact
from chordal.core.numbers import UNBOUNDED, PerItem, Weights, whole_number
from chordal.core.representation import Representation
from chordal.packing.answer import Answer
from chordal.packing.instance import Instance, wrap_model
from chordal.packing.model import Model
from chordal.packing.peeling import peel
from chordal.packing.solution import Certificate, Result, Solution, Table
from chordal.packing.solve import require_method, solve_model
from chordal.problems.completion import clique_bound, extended_coloring
from chordal.structure.cliques import clique_tree, find_cliques, represent_on_cliques
from chordal.structure.coloring import color_subtrees
from chordal.structure.completion.triangulation import fill_edges
from chordal.structure.elimination import eliminate
from chordal.structure.optimization import vertex_weights


@dataclass(repr=False)
class _Colored:
    vertices: frozenset[Hashable]
    coloring: dict[Hashable, int]


@dataclass(repr=False)
class ColorableSet(Result, _Colored):
    """What ``max_k_colorable_set`` returns.

    Attributes
    ----------
    vertices : frozenset
        The vertices that are kept.
    coloring : dict
        Kept vertex -> its color, below k. Adjacent vertices differ.
    value, upper_bound, optimal, method, certificate
        As in a ``Solution``.
    instance, solution
        The problem and its answer as MaxSubtreesBL, for ``check``. None if the graph had to be
        triangulated, since they would then speak of another graph.
    """

    instance: Instance | None
    solution: Solution | None

    def _table(self) -> Table:
        return ("vertex", "color"), self.coloring


def max_k_colorable_set(
    G_or_rep: GraphLike | Representation,
    k: int,
    weight: str | PerItem = None,
    method: str = "auto",
    time_limit: float | None = 10,
    triangulate: bool = False,
) -> ColorableSet:
    """Keep the heaviest set of vertices that can be colored with k colors, and color it.

    Interval and directed-path graphs, and any chordal graph with k = 1, are solved in polynomial
    time. Otherwise the problem is NP-hard: if time runs out the result carries a true bound, and
    ``"auto"`` and ``"exact"`` still reach ``1 - (1 - 1/k)^k`` of the optimum.

    Parameters
    ----------
    G_or_rep : graph or Representation
    k : int
        The number of colors, 0 or more.
    weight : str or mapping, optional
        A vertex attribute's name, or vertex -> weight. A vertex without one weighs 1.
    method, time_limit
        As for ``solve``.
    triangulate : bool
        Accept a graph that is not chordal, by solving a chordal completion of it. The coloring
        and the bound are true for the graph itself, and no vertex can simply be added.

    Raises
    ------
    NotInClassError
        With a hole, if the graph is not chordal and ``triangulate`` is false.

    Examples
    --------
    >>> best = max_k_colorable_set({"a": "bcd", "b": "c", "d": "c"}, 2)
    >>> best.value, best.optimal
    (3, True)
    """
    deadline = Deadline(time_limit)
    k = whole_number(k, "k")
    require_method(method)
    if isinstance(G_or_rep, Representation):
        weights = vertex_weights(None, G_or_rep.labels, weight)
        return _result(G_or_rep, _answer(G_or_rep, k, weights, method, deadline))
    graph = as_compact(G_or_rep)
    weights = vertex_weights(G_or_rep, graph.labels, weight)
    try:
        return _result(*_solve_chordal(graph, k, weights, method, deadline))
    except NotInClassError:
        if not triangulate:
            raise
    return _solve_completion(graph, k, weights, method, deadline)


def colorable_set_instance(
    G_or_rep: GraphLike | Representation, k: int, weight: str | PerItem = None
) -> Instance:
    """Max k-Colorable Set as MaxSubtreesBL: a request for each vertex, and capacity k on every
    vertex of the tree. A graph is put on its clique tree.

    Examples
    --------
    >>> colorable_set_instance({"a": "bc", "b": "cd"}, 2)
    <Instance: 4 requests on a tree with 2 vertices, M = 1>
    """
    rep = G_or_rep if isinstance(G_or_rep, Representation) else clique_tree(G_or_rep)
    weights = vertex_weights(G_or_rep, rep.labels, weight)
    return wrap_model(_model(rep, whole_number(k, "k"), weights), rep.labels)


def _model(rep: Representation, k: int, weights: Weights) -> Model:
    capacity = np.full(2 * len(rep.family.tree), UNBOUNDED, np.int64)
    capacity[1::2] = min(k, UNBOUNDED)
    return Model(rep.family, capacity, np.ones(len(rep.family), np.int64), weights)


def _solve_chordal(
    graph: CompactGraph, k: int, weights: Weights, method: str, deadline: Deadline
) -> tuple[Representation, Answer]:
    elimination = eliminate(graph)
    cliques = find_cliques(elimination)
    rep = represent_on_cliques(graph, cliques, cliques.parent)
    if method != "exact" and rep.max_leaves > 1:
        if method == "auto" and (k <= 1 or k >= np.diff(cliques.ptr).max()):
            return rep, _answer(rep, k, weights, method, deadline)
        # The greedy's result must not depend on the clock.
        patience = deadline if method == "auto" else Deadline()
        rep = directed_model(graph, elimination, patience) or rep
    return rep, _answer(rep, k, weights, method, deadline)


def _answer(
    rep: Representation, k: int, weights: Weights, method: str, deadline: Deadline
) -> Answer:
    answer = solve_model(_model(rep, k, weights), rep.labels, method, deadline)
    # 1 - (1 - 1/k)^k is 3/4 at k = 2 and falls from there, so a better ratio needs no help.
    promised = Fraction(3, 4) if k > 1 else 1
    if method in ("auto", "exact") and answer.value < promised * answer.bound:
        answer.offer((peel(rep.family, weights.units, k) >= 0).astype(np.int64), "peeling")
    return answer


def _colors(rep: Representation, answer: Answer) -> Ints:
    """Each vertex's color, or -1 if it is left out."""
    kept = np.flatnonzero(answer.units)
    colors = np.full(len(rep.family), -1, np.int32)
    colors[kept] = color_subtrees(rep.family.select(kept))
    return colors


def _coloring(labels: Sequence[Hashable], colors: Ints) -> dict[Hashable, int]:
    kept = np.flatnonzero(colors >= 0)
    return dict(zip(labelled(labels, kept), colors[kept].tolist(), strict=True))


def _result(rep: Representation, answer: Answer) -> ColorableSet:
    coloring, solution = _coloring(rep.labels, _colors(rep, answer)), answer.solution(rep.labels)
    return ColorableSet(
        frozenset(coloring),
        coloring,
        solution.value,
        solution.upper_bound,
        solution.optimal,
        solution.method,
        solution.certificate,
        wrap_model(answer.model, rep.labels),
        solution,
    )


def _solve_completion(
    graph: CompactGraph, k: int, weights: Weights, method: str, deadline: Deadline
) -> ColorableSet:
    edges = np.concatenate((graph.edge_array(), fill_edges(graph)))
    completion = CompactGraph.from_edges(edges, len(graph))
    rep, answer = _solve_chordal(completion, k, weights, method, deadline)
    colors = extended_coloring(graph, _colors(rep, answer), k, weights)
    value, bound = (
        answer.model.value((colors >= 0).astype(np.int64)),
        clique_bound(graph, k, weights),
    )
    coloring = _coloring(graph.labels, colors)
    reason = "The vertices fall into disjoint cliques, each of which keeps at most k."
    return ColorableSet(
        frozenset(coloring),
        coloring,
        weights.number(value),
        weights.number(bound),
        value == bound,
        f"triangulation+{answer.method}",
        Certificate("theorem", reason=reason),
        None,
        None,
    )
