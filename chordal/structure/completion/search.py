"""The best completion to be had in the time: a first order, then the graph's atoms one by one."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Ints, group_by, inverse, row_of_entries, take_rows
from chordal.core.deadline import Deadline
from chordal.core.errors import InputError
from chordal.core.graph import CompactGraph
from chordal.core.kernel import work_ahead
from chordal.structure.cliques import Cliques
from chordal.structure.completion.atoms import Atoms, find_atoms
from chordal.structure.completion.effort import (
    STEPS_PER_SECOND,
    steps_to_count,
    steps_to_estimate,
    steps_to_prune,
    timed_work,
)
from chordal.structure.completion.filling import (
    MAX_FILL,
    MAX_MEMBERS,
    added_edges,
    cliques_of,
    cliques_within,
    edges_by_clique,
    is_new,
    order_of,
    width_of,
)
from chordal.structure.completion.objectives import Objective, table_sizes
from chordal.structure.completion.orders.approximate import approximate_order
from chordal.structure.completion.orders.dissection import dissection_order
from chordal.structure.completion.orders.least_fill import least_fill_order
from chordal.structure.completion.pieces import Piece
from chordal.structure.completion.pruning import pruned
from chordal.structure.elimination import search_and_test

# Low estimates, by which work that cannot be interrupted is left out in time.
_FILL_PER_SECOND = 5_000_000
_DISSECTED_PER_SECOND = 1_000_000
# Exact counts get at least the first of these steps and at most the second.
_EXACT_STEPS = 50_000_000, 2_000_000_000
_DISSECTED_FROM = 300
_GRACE = 0.25  # of the time spent
# Without a deadline, a piece is given up after this many moves, and twice those that its best took.
_PATIENCE = 30_000_000


class Completion(NamedTuple):
    """The cliques of a completion, and what is known about them."""

    cliques: Cliques
    bound: int
    method: str
    minimal: bool


def best_completion(graph: CompactGraph, objective: Objective, deadline: Deadline) -> Completion:
    """Complete a graph that is not chordal. The bound needs two or more states for each vertex."""
    cliques, method = _first_completion(graph, objective, deadline)
    with timed_work(steps_to_prune(cliques), deadline):
        before = deadline.elapsed
        cliques, minimal = pruned(graph, cliques, deadline.share(0.3))
    # The result is pruned again and made a tree, which takes about as long.
    finishing = 2 * (deadline.elapsed - before) + len(cliques.members) / _FILL_PER_SECOND / 4
    searching = deadline.sparing(min(finishing, deadline.remaining / 2))
    if minimal:
        found, bound, improver = _search_atoms(graph, cliques, objective, searching)
    else:
        piece = Piece(graph, cliques, objective, atom=False, known=0)
        steps = piece.steps(searching)
        while not searching.passed and _advance(piece, steps, searching):
            pass
        found, bound, improver = piece.cliques, piece.bound, piece.method
    if improver or not minimal:
        with work_ahead(steps_to_prune(found)):
            # A minimal completion is worth ending a little late for.
            grace = Deadline(deadline.remaining + _GRACE * deadline.elapsed)
            cliques, minimal = pruned(graph, found, grace)
    return Completion(cliques, bound, improver or method, minimal)


def _first_completion(
    graph: CompactGraph, objective: Objective, deadline: Deadline
) -> tuple[Cliques, str]:
    """The best of the plain orders that there is time for. One always runs to its end."""
    n, m = len(graph), graph.number_of_edges()
    found: list[tuple[int, Cliques, str]] = []

    def attempt(order: Ints | None, method: str, room: int = MAX_MEMBERS) -> None:
        if order is not None and (cliques := cliques_within(graph, order, room)):
            found.append((objective.value(graph, cliques), cliques, method))

    with timed_work(steps_to_estimate(graph), deadline):
        most_fill = int(min(MAX_FILL, max(m + 2e6, deadline.remaining * _FILL_PER_SECOND / 4)))
        attempt(approximate_order(graph, most_fill), "approximate-fill")
        if not found or (n > _DISSECTED_FROM and deadline.remaining > m / _DISSECTED_PER_SECOND):
            attempt(dissection_order(graph), "dissection")
        if objective.name != "fill" and found and n > _DISSECTED_FROM:
            # One sweep from end to end fills much more, yet is often the narrowest.
            room = int(min(MAX_FILL, deadline.remaining * _FILL_PER_SECOND))
            if n * width_of(found[-1][1]) < room:
                attempt(dissection_order(graph, whole=n), "dissection", room)
        if not found:
            attempt(approximate_order(graph, MAX_MEMBERS), "approximate-fill")
    if not found:
        raise InputError(
            "the graph is too far from chordal: every order tried passes the limit of "
            f"{MAX_MEMBERS:,} added edges, or members of all bags together"
        )
    least, most = _EXACT_STEPS
    steps = int(min(most, max(least, deadline.remaining * STEPS_PER_SECOND)))
    if (expected := min(steps_to_count(cliques) for _, cliques, _ in found)) < steps:
        with timed_work(expected, deadline):
            attempt(least_fill_order(graph, steps), "least-fill")
    return min(reversed(found), key=lambda entry: entry[0])[1:]


def _search_atoms(
    graph: CompactGraph, cliques: Cliques, objective: Objective, deadline: Deadline
) -> tuple[Cliques, int, str]:
    """Best completions of the atoms make a best completion, for each of the objectives.

    Return the cliques, a bound, and the method of the last improvement if there was one.
    """
    n, by_width = len(graph), objective.name == "width"
    fill = added_edges(graph, cliques)
    atoms = find_atoms(cliques, fill, n)
    is_open = np.bincount(atoms.of_clique) > 1  # the others are cliques of the graph
    widths = np.zeros(len(is_open), np.int64)
    np.maximum.at(widths, atoms.of_clique, np.diff(cliques.ptr) - 1)
    # An atom that there is no time to look at still has a hole, and so a bag of three vertices.
    if objective.states is not None:
        floors, tables = 8 * is_open, table_sizes(objective.states, cliques)
        closed = np.flatnonzero(~is_open[atoms.of_clique]).tolist()
        bound = int(floors.sum()) + sum(map(tables.__getitem__, closed))
    elif by_width:
        floors = np.where(is_open, 2, widths)
        bound = int(floors.max())
    else:
        added, floors = _fill_floors(cliques, atoms, fill, n)
        bound, is_open = int(floors.sum()), added > floors
    cutter = _Cutter(graph, cliques, atoms)
    pieces: dict[int, tuple[Piece, Iterator[None]]] = {}
    # For width only the widest atom matters. Otherwise they take turns, by moves for their size.
    heap = sorted((-float(widths[atom]), 0.0, atom) for atom in np.flatnonzero(is_open).tolist())
    method = ""
    while heap and not deadline.passed and not (by_width and -heap[0][0] <= bound):
        atom = heapq.heappop(heap)[2]
        if atom not in pieces:
            part, vertices = cutter.atom(atom)
            start = cliques_of(part, np.arange(len(part), dtype=np.int32))
            piece = Piece(part, start, objective.on(vertices), atom=True, known=bound)
            pieces[atom], counted = (piece, piece.steps(deadline)), int(floors[atom])
        else:
            piece, counted = pieces[atom][0], pieces[atom][0].bound
        value = piece.value
        goes_on = _advance(*pieces[atom], deadline)
        method = piece.method if piece.value < value else method
        bound = max(bound, piece.bound) if by_width else bound + piece.bound - counted
        if goes_on:
            turn = piece.moves / len(piece.graph)
            heapq.heappush(heap, (-float(piece.value) if by_width else 0.0, turn, atom))
        elif by_width and piece.value > bound:
            break
    if not method:
        return cliques, bound, method
    improved = {atom: piece for atom, (piece, _) in pieces.items() if piece.method}
    return cutter.rejoined(fill, improved), bound, method


def _fill_floors(cliques: Cliques, atoms: Atoms, fill: Ints, n: int) -> tuple[Ints, Ints]:
    """Each atom's added edges, and how many it needs for the 2n - 3 of a 2-connected completion."""
    tree, new = atoms.tree, is_new(atoms.tree)
    owner = np.empty(n, np.int32)
    owner[tree.members[new]] = row_of_entries(tree.ptr)[new]
    added = np.bincount(owner[fill[:, 0]], minlength=len(tree.parent))
    edges = tree.shared.astype(np.int64) * (tree.shared - 1) // 2 - added
    np.add.at(edges, atoms.of_clique, edges_by_clique(cliques))
    return added, np.maximum(2 * np.diff(tree.ptr) - 3 - edges, np.minimum(added, 1))


def _advance(piece: Piece, steps: Iterator[None], deadline: Deadline) -> bool:
    """Take one step unless the piece is settled, and say whether more are worth taking."""
    if piece.bound >= piece.value or next(steps, True):
        return False
    has_stalled = piece.moves > _PATIENCE + 2 * piece.moves_to_best
    return piece.bound < piece.value and not (has_stalled and deadline.remaining == math.inf)


class _Cutter:
    """Takes out atoms, each in time for its own size, and puts their completions back."""

    def __init__(self, graph: CompactGraph, cliques: Cliques, atoms: Atoms) -> None:
        self._graph, self._tree, self._order = graph, atoms.tree, order_of(cliques)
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

    def rejoined(self, fill: Ints, improved: dict[int, Piece]) -> Cliques:
        """The completion in which these atoms have their new fill, and the others their old."""
        graph, (ptr, members, _, shared) = self._graph, self._tree
        replaced, edges = np.zeros(len(graph), np.bool_), [graph.edge_array()]
        for atom, piece in improved.items():
            replaced[members[ptr[atom] + shared[atom] : ptr[atom + 1]]] = True
            edges.append(self._order[self._ranks(atom)][added_edges(piece.graph, piece.cliques)])
        edges.append(fill[~replaced[fill[:, 0]]])
        filled = CompactGraph.from_edges(np.vstack(edges), len(graph))
        return cliques_of(graph, search_and_test(filled)[0].visits[::-1])

    def _ranks(self, atom: int) -> Ints:
        tree = self._tree
        return np.sort(self._rank[tree.members[tree.ptr[atom] : tree.ptr[atom + 1]]])
