"""Tree decompositions of any graph."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any, Generic, cast, get_args

import numpy as np

from chordal.core.arrays import Ints, labelled
from chordal.core.deadline import Deadline
from chordal.core.errors import InputError, brief, require_one_of
from chordal.core.graph import CompactGraph, GraphLike, as_compact, by_vertex, induced_subgraph
from chordal.core.labels import Label
from chordal.core.notebook import html_summary
from chordal.core.numbers import whole_number
from chordal.core.representation import Representation
from chordal.structure.cliques import Cliques, represent_on_cliques
from chordal.structure.completion.filling import order_of, width_of
from chordal.structure.completion.objectives import OBJECTIVES, Objective, ObjectiveName
from chordal.structure.completion.search import CHORDAL, Completion, MethodName, best_completion
from chordal.structure.completion.triangulation import sorted_fill
from chordal.structure.edges import labelled_edges

MAX_STATES = 1_000_000_000


@dataclass(frozen=True, eq=False, repr=False)
class TreeDecomposition(Generic[Label]):
    """A tree decomposition, its cost, and how far from the best it can be.

    Attributes
    ----------
    representation : Representation
        The clique tree of a chordal completion. The tree's vertices are the bags, as frozensets.
    objective : {"width", "fill", "states"}
    width : int
        The size of the largest bag, less one.
    value : int
        The width, the number of added edges, or the total size of the tables.
    lower_bound : int
        No completion of the graph has a smaller value. It is also called ``bound``.
    method : str
        What found the completion, or made its last improvement.
    minimal : bool
        Whether it is known that no added edge can be left out. This is false only past 100,000
        added edges, when time ran out or they number over 20,000,000.
    """

    representation: Representation[Label]
    objective: ObjectiveName
    width: int
    value: int
    lower_bound: int
    method: str
    minimal: bool
    _graph: CompactGraph
    _cliques: Cliques
    asked: dict[str, Any] | None = None
    minimise = True
    upper_bound, bound = property(attrgetter("value")), property(attrgetter("lower_bound"))

    @property
    def optimal(self) -> bool:
        """Whether the value meets the lower bound."""
        return self.value == self.lower_bound

    @property
    def fill_size(self) -> int:
        """The number of added edges, without listing them."""
        return Objective("fill").value(self._graph, self._cliques)

    @cached_property
    def fill(self) -> list[tuple[Label, Label]]:
        """The added edges, listed on first use. Past 20,000,000 that raises ``InputError``."""
        return labelled_edges(self._graph.labels, sorted_fill(self._graph, self._cliques))

    @cached_property
    def order(self) -> list[Label]:
        """An order of elimination that adds exactly the edges of ``fill``."""
        return labelled(self._graph.labels, order_of(self._cliques))

    def __repr__(self) -> str:
        cost = "" if self.objective == "width" else f", {self.objective} {written(self.value)}"
        standing = "optimal" if self.optimal else f"lower bound {written(self.lower_bound)}"
        return f"<TreeDecomposition: width {self.width:,}{cost}, {standing}>"

    def _repr_html_(self) -> str:
        bags = self.representation.family.tree.labels
        facts = {
            "width": self.width,
            self.objective: written(self.value),
            "lower bound": written(self.lower_bound),
            "optimal": self.optimal,
            "method": self.method,
        }
        rows = ((len(bag), ", ".join(sorted(map(str, bag)))) for bag in cast("Any", bags))
        return html_summary("TreeDecomposition", facts, ("size", "bag"), rows, len(bags))


def tree_decomposition(
    G: GraphLike[Label],
    objective: ObjectiveName | None = None,
    states: Mapping[Any, int] | str | int | None = None,
    time_limit: float | None = 1,
    *,
    method: MethodName = "auto",
) -> TreeDecomposition[Label]:
    """The best tree decomposition, or junction tree, that can be found in the time.

    A chordal graph gets its clique tree in O(n + m). Any other is cut at its clique separators.
    Small atoms are solved exactly, and the others by greedy orders and annealing until the lower
    bound is met or the time is up. Equal input gives equal output, short of that limit.

    Parameters
    ----------
    G : graph
        For a Bayesian network, its moral graph.
    objective : {"width", "fill", "states"}, optional
        What to minimise: the largest bag, the added edges, or the sum over the bags of the product
        of their vertices' states. By default ``"width"``, or ``"states"`` if those are given.
    states : mapping, str or int, optional
        Each vertex's number of states, a vertex attribute that holds it, or one number for all.
    time_limit : float or None
        Seconds, not counting compilation. One order always runs to its end, with a warning if that
        ends far too late. With None the search ends once it stops improving.
    method : str
        ``"least-degree"``, ``"least-fill"``, ``"approximate-fill"`` or ``"dissection"`` runs just
        that order, and takes out its needless edges. ``"exact"`` leaves out annealing.

    Returns
    -------
    TreeDecomposition

    Raises
    ------
    InputError
        If every order tried passes 100,000,000 added edges, or members of all bags together.
    NotApplicableError
        If ``"exact"`` meets an atom of more than 22 vertices that the bounds do not settle.

    Examples
    --------
    >>> square = {"a": "bd", "c": "bd"}
    >>> tree_decomposition(square)
    <TreeDecomposition: width 2, optimal>
    >>> found = tree_decomposition(square, states={"a": 2, "b": 9, "c": 2, "d": 9})
    >>> found.fill, found.value, found.optimal
    ([('a', 'c')], 72, True)
    """
    deadline = Deadline(time_limit)
    if callable(is_directed := getattr(G, "is_directed", None)) and is_directed():
        raise InputError(
            "the graph is directed; for a Bayesian network pass networkx.moral_graph(G), "
            "and otherwise G.to_undirected()"
        )
    graph = as_compact(G)
    if objective is None:
        objective = "width" if states is None else "states"
    require_one_of(objective, "the objective", OBJECTIVES)
    require_one_of(method, "the method", get_args(MethodName))
    goal = Objective(objective, _states(G, graph, states) if objective == "states" else None)
    cliques, bound, finder, minimal = _complete(graph, goal, method, deadline)
    rep = represent_on_cliques(graph, cliques, cliques.parent)
    if time_limit is not None and deadline.elapsed > 1.25 * time_limit + 1 and finder != CHORDAL:
        warnings.warn(
            f"this took {deadline.elapsed:.1f} s, past the time limit of {float(time_limit):g} s: "
            f"one order of all {len(graph):,} vertices, and its tree, are always finished",
            stacklevel=2,
        )
    counts = () if goal.states is None else zip(graph.labels, goal.states.tolist(), strict=True)
    facts = width_of(cliques), goal.value(graph, cliques), bound, finder, minimal
    return TreeDecomposition(rep, objective, *facts, graph, cliques, {"states": dict(counts)})


def written(number: int) -> str:
    """A value in full or, since tables can have thousands of digits, as a power of ten."""
    return f"{number:,}" if number < 10**30 else f"about 10^{math.log10(number):.1f}"


def _complete(
    graph: CompactGraph, objective: Objective, method: MethodName, deadline: Deadline
) -> Completion:
    if objective.states is None or objective.states.min(initial=2) > 1:
        return best_completion(graph, objective, method, deadline)
    # Vertices of one state could join every bag for nothing, so the bound has to leave them out.
    others = np.flatnonzero(objective.states > 1)
    rest = induced_subgraph(graph, others)
    bound = best_completion(rest, objective.on(others), method, deadline.share(0.3)).bound
    return best_completion(graph, objective, method, deadline)._replace(bound=max(bound, 1))


def _states(given: object, graph: CompactGraph, states: Any) -> Ints:
    if states is None:
        raise InputError("the objective 'states' needs each vertex's number of states, as states=")
    states = by_vertex(given, states, "states", len(graph) > 0)
    if not hasattr(states, "items"):
        return np.full(len(graph), _count(states, "states, unless a mapping or a name,"), np.int64)
    states = states if isinstance(states, Mapping) else dict(states.items())
    counts = []
    for label in graph.labels:
        try:
            count = states[label]
        except KeyError:
            raise InputError(f"there is no number of states for vertex {brief(label)}") from None
        is_plain = type(count) is int and 1 <= count <= MAX_STATES
        counts.append(count if is_plain else _count(count, f"the states of {brief(label)}"))
    return np.array(counts, np.int64)


def _count(value: object, what: str) -> int:
    count = whole_number(value, what)
    if not 1 <= count <= MAX_STATES:
        raise InputError(f"{what} must be from 1 to {MAX_STATES:,}, not {brief(value)}")
    return count
