"""The best completion to be had in the time: a first order, then the graph's atoms one by one."""

from __future__ import annotations

import heapq
from collections.abc import Callable
from itertools import compress
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from chordal.core.arrays import Ints, group_by, inverse, row_of_entries, take_rows
from chordal.core.deadline import Deadline
from chordal.core.errors import InputError
from chordal.core.graph import CompactGraph
from chordal.structure.cliques import Cliques, find_cliques
from chordal.structure.completion import effort, filling
from chordal.structure.completion.atoms import find_atoms
from chordal.structure.completion.filling import MAX_FILL, MAX_MEMBERS, added_edges, cliques_of
from chordal.structure.completion.objectives import Objective, table_sizes
from chordal.structure.completion.orders.approximate import approximate_order
from chordal.structure.completion.orders.dissection import dissection_order
from chordal.structure.completion.orders.greedy import greedy_order
from chordal.structure.completion.pruning import pruned
from chordal.structure.completion.stages import AtomSearch
from chordal.structure.elimination import search_and_test

MethodName: TypeAlias = Literal[
    "auto", "exact", "least-degree", "least-fill", "approximate-fill", "dissection"
]
CHORDAL = "clique-tree"

# A greedy order may take this many steps however short the time, and no more however long.
_LEAST_STEPS, _MOST_STEPS, _MOST_STEPS_BY_NAME = 5e7, 2e9, 1e11
_FREE_FILL = 2e6  # beyond doubling the graph, the estimate may always add this many edges
_DISSECTED_FROM = 300  # vertices; on fewer, annealing soon does better
# Shares of the time that is left: for the estimate, for pruning, and at most for finishing.
_ESTIMATING, _PRUNING, _FINISHING = 0.25, 0.3, 0.5
_GRACE = 0.25  # a minimal completion is worth ending later by this share of the time spent


class Completion(NamedTuple):
    """The cliques of a completion, and what is known about them."""

    cliques: Cliques
    bound: int
    method: str
    minimal: bool


def best_completion(
    graph: CompactGraph, objective: Objective, method: MethodName, deadline: Deadline
) -> Completion:
    """Complete any graph. The bound needs two or more states for each vertex."""
    elimination, flawed = search_and_test(graph)
    if flawed < 0:
        cliques = find_cliques(elimination)
        return Completion(cliques, objective.value(graph, cliques), CHORDAL, True)
    with effort.timed_work(effort.STEPS_TO_ESTIMATE * len(graph.indices), deadline):
        cliques, first = _first_completion(graph, objective, method, deadline)
    before = deadline.elapsed
    cliques, minimal = pruned(graph, cliques, deadline.share(_PRUNING))
    # The result is pruned again and made a tree, which takes about as long.
    finishing = 2 * (deadline.elapsed - before) + len(cliques.members) / effort.FILL_PER_SECOND / 4
    searching = deadline.sparing(min(finishing, _FINISHING * deadline.remaining))
    searching = Deadline(0) if method == first else searching
    if minimal:
        found, bound, improver = _search_atoms(graph, cliques, objective, method, searching)
    else:
        whole = AtomSearch(graph, cliques, objective, method)
        while not searching.passed and whole.advance(searching):
            pass
        found, bound, improver = whole.cliques, whole.bound, whole.improver
    if improver or not minimal:
        grace = Deadline(deadline.remaining + _GRACE * deadline.elapsed)
        cliques, minimal = pruned(graph, found, grace)
    return Completion(cliques, bound, improver or first, minimal)


def _first_completion(
    graph: CompactGraph, objective: Objective, method: MethodName, deadline: Deadline
) -> tuple[Cliques, str]:
    """The order that is named, or else the best of those that are worth their time."""
    n, m = len(graph), graph.number_of_edges()
    found: list[tuple[Cliques, str]] = []

    def room(share: float = 1) -> int:
        affordable = share * deadline.remaining * effort.FILL_PER_SECOND
        return int(min(MAX_FILL, max(m + _FREE_FILL, affordable)))

    def counted(by_fill: bool = True) -> Ints | None:
        most = _MOST_STEPS if found else _MOST_STEPS_BY_NAME
        steps = int(min(most, max(_LEAST_STEPS, deadline.remaining * effort.STEPS_PER_SECOND)))
        expected = min((effort.steps_to_count(cliques) for cliques, _ in found), default=n * m)
        with effort.timed_work(expected, deadline):
            return None if found and expected > steps else greedy_order(graph, steps, by_fill)

    def can_dissect() -> bool:
        return n > _DISSECTED_FROM and m < deadline.remaining * effort.DISSECTED_PER_SECOND

    def can_sweep() -> bool:
        """One sweep from end to end fills much more, yet is often the narrowest."""
        fits = n * filling.width_of(found[-1][0]) < room()
        return fits and objective.name != "fill" and can_dissect()

    named: dict[str, Callable[[], Ints | None]] = {
        "least-degree": lambda: counted(by_fill=False),
        "least-fill": counted,
        "approximate-fill": lambda: approximate_order(graph, MAX_MEMBERS),
        "dissection": lambda: dissection_order(graph, widest=n),
    }
    table: list[tuple[str, Callable[[], object], Callable[[], Ints | None]]] = [
        ("approximate-fill", lambda: True, lambda: approximate_order(graph, room(_ESTIMATING))),
        ("dissection", lambda: not found or can_dissect(), lambda: dissection_order(graph)),
        ("dissection", lambda: found and can_sweep(), lambda: dissection_order(graph, whole=n)),
        ("approximate-fill", lambda: not found, named["approximate-fill"]),
        ("least-fill", lambda: found, counted),
    ]
    if method in named:
        table = [(method, lambda: True, named[method])]
    for name, is_worth_it, find in table:
        order = find() if is_worth_it() else None
        limit = room() if found else MAX_MEMBERS
        if order is not None and (cliques := filling.cliques_within(graph, order, limit)):
            found.append((cliques, name))
    if not found:
        late = ", or needs a longer time limit" if method.startswith("least") else ""
        raise InputError(
            "the graph is too far from chordal: every order tried passes the limit of "
            f"{MAX_MEMBERS:,} added edges, or members of all bags together{late}"
        )
    return min(reversed(found), key=lambda entry: objective.value(graph, entry[0]))


def _search_atoms(
    graph: CompactGraph, cliques: Cliques, objective: Objective, method: str, deadline: Deadline
) -> tuple[Cliques, int, str]:
    """Best completions of the atoms make a best completion, for each of the objectives.

    Return the cliques, a bound, and the method of the last improvement if there was one.
    """
    by_width, fill = objective.name == "width", added_edges(graph, cliques)
    atoms, atom_of = find_atoms(cliques, fill, len(graph))
    is_open = np.bincount(atom_of) > 1  # the others are cliques of the graph
    widths = np.zeros(len(is_open), np.int64)
    np.maximum.at(widths, atom_of, np.diff(cliques.ptr) - 1)
    # An atom that there is no time to look at still has a hole, and so a bag of three vertices.
    if objective.states is not None:
        floors, tables = 8 * is_open, table_sizes(objective.states, cliques)
        bound = int(floors.sum()) + sum(compress(tables, ~is_open[atom_of]))
    elif by_width:
        floors = np.where(is_open, 2, widths)
        bound = int(floors.max())
    else:
        # Triangles alone have 2n - 3 edges, the fewest of any 2-connected chordal graph.
        added = np.bincount(atom_of[filling.first_clique(cliques)[fill[:, 0]]], None, len(widths))
        floors = np.where(widths == 2, added, is_open)
        bound, is_open = int(floors.sum()), is_open & (widths > 2)
    # For width only the widest atom matters. Otherwise they take turns, by moves for their size.
    heap = sorted((-float(widths[atom]), 0.0, atom) for atom in np.flatnonzero(is_open).tolist())
    cutter, improver = _Cutter(graph, cliques, atoms), ""
    parts: dict[int, AtomSearch] = {}
    while heap and not deadline.passed and not (by_width and -heap[0][0] <= bound):
        atom = heapq.heappop(heap)[2]
        counted = parts[atom].bound if atom in parts else int(floors[atom])
        if atom not in parts:
            inside, vertices = cutter.atom(atom)
            start = cliques_of(inside, np.arange(len(inside), dtype=np.int32))
            known = bound if by_width else 0
            parts[atom] = AtomSearch(inside, start, objective.on(vertices), method, 2, known)
        part, value = parts[atom], parts[atom].value
        goes_on = part.advance(deadline)
        improver = part.improver if part.value < value else improver
        bound = max(bound, part.bound) if by_width else bound + part.bound - counted
        if goes_on:
            turn = part.moves / len(part.graph)
            heapq.heappush(heap, (-float(part.value) if by_width else 0.0, turn, atom))
        elif by_width and part.value > bound:
            break
    improved = {atom: part for atom, part in parts.items() if part.improver}
    return cutter.rejoined(fill, improved) if improved else cliques, bound, improver


class _Cutter:
    """Takes out atoms, each in time for its own size, and puts their completions back."""

    def __init__(self, graph: CompactGraph, cliques: Cliques, atoms: Cliques) -> None:
        self._graph, self._tree, self._order = graph, atoms, filling.order_of(cliques)
        self._rank = inverse(self._order)
        # A vertex has few later neighbours, however many atoms it lies in.
        ranks = np.sort(self._rank[graph.edge_array()], axis=1)
        self._ptr, rows = group_by(ranks[:, 0], len(graph))
        self._later = ranks[rows, 1]

    def atom(self, atom: int) -> tuple[CompactGraph, Ints]:
        """The atom numbered in the order of elimination, and the graph's numbers for it."""
        ranks = self._ranks(atom)
        ptr, entries = take_rows(self._ptr, ranks)
        ends = np.minimum(np.searchsorted(ranks, self._later[entries]), len(ranks) - 1)
        pairs = np.column_stack((row_of_entries(ptr), ends))[ranks[ends] == self._later[entries]]
        return CompactGraph.from_edges(pairs, len(ranks)), self._order[ranks]

    def rejoined(self, fill: Ints, improved: dict[int, AtomSearch]) -> Cliques:
        """The completion in which these atoms have their new fill, and the others their old."""
        graph, (ptr, members, _, shared) = self._graph, self._tree
        replaced, edges = np.zeros(len(graph), np.bool_), [graph.edge_array()]
        for atom, part in improved.items():
            replaced[members[ptr[atom] + shared[atom] : ptr[atom + 1]]] = True
            edges.append(self._order[self._ranks(atom)][added_edges(part.graph, part.cliques)])
        edges.append(fill[~replaced[fill[:, 0]]])
        filled = CompactGraph.from_edges(np.vstack(edges), len(graph))
        return cliques_of(graph, search_and_test(filled)[0].visits[::-1])

    def _ranks(self, atom: int) -> Ints:
        tree = self._tree
        return np.sort(self._rank[tree.members[tree.ptr[atom] : tree.ptr[atom + 1]]])
