"""The search for one piece of a graph: reduce it, bound it, then try order after order."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from itertools import count

import numpy as np

from chordal.core.deadline import Deadline
from chordal.core.graph import CompactGraph
from chordal.core.kernel import compiled_kernels
from chordal.structure.cliques import Cliques
from chordal.structure.completion import bounds, reductions
from chordal.structure.completion.effort import STEPS_PER_SECOND, steps_to_count
from chordal.structure.completion.filling import (
    MAX_MEMBERS,
    cliques_of,
    cliques_within,
    order_of,
    width_of,
)
from chordal.structure.completion.objectives import Objective
from chordal.structure.completion.orders import exact
from chordal.structure.completion.orders.dissection import dissection_order
from chordal.structure.completion.orders.least_fill import (
    Scoring,
    least_fill_order,
)
from chordal.structure.completion.orders.outside import goatd_order
from chordal.structure.completion.orders.windows import (
    MAX_WINDOW,
    Effort,
    annealed_order,
    log_uniform,
)

# Rough costs for each edge, by which work that cannot be interrupted is left out in time.
_SECONDS_FOR_SETS = 6e-6
_SECONDS_FOR_A_PASS = 5e-7
_SOLVED_AT_ONCE = 16
_MINOR_VERTICES = 18
# A run takes the best of so many orders, and ends after so many passes without a gain.
_STARTS, _IDLE_PASSES = 8, 4
# Each pass draws its effort from these ranges.
_WINDOW_VERTICES, _SWEEPS = (40, 400), (300, 3000)
# Below this many vertices goatd has not been seen to beat annealing.
_GOATD_VERTICES = 500


class Piece:
    """A graph that is not chordal, with the best order and the best bound so far.

    An ``atom`` has no clique separator, so it is 2-connected. ``known`` is a lower bound that holds
    for the width of the whole graph, below which this piece need not go.
    """

    def __init__(
        self, graph: CompactGraph, cliques: Cliques, objective: Objective, atom: bool, known: int
    ) -> None:
        self.graph, self.objective = graph, objective
        self.value, self.cliques = objective.value(graph, cliques), cliques
        self.method = ""  # of the last improvement
        self.moves = self.moves_to_best = 0
        self._atom, self._rng = atom, random.Random(0)
        # Reductions leave a core. Its order follows theirs, and its cost joins theirs.
        self._core, self._vertices = graph, np.arange(len(graph), dtype=np.int32)
        self._first: list[int] = []
        self._paid = 0
        self._core_value, self._core_cliques = self.value, cliques
        self._width_bound = max(2, -(-graph.number_of_edges() // len(graph)))
        if objective.name == "width":
            self._width_bound = max(self._width_bound, known)
        self.bound = self._bound_from_width()

    def steps(self, deadline: Deadline) -> Iterator[None]:
        """Work on, and pause after each short stretch. The steps do not depend on the clock."""
        edges = self.graph.number_of_edges()
        around: reductions.Adjacency = {}
        if deadline.remaining > _SECONDS_FOR_SETS * edges:
            around = self._reduce(deadline.share(0.3))
        if self.bound < self.value and len(self._core) <= _SOLVED_AT_ONCE:
            self._solve_exactly(deadline)
        yield
        self._tighten(around, deadline.share(0.2))
        del around
        for run in count():
            yield
            n = len(self._core)
            if deadline.remaining < _SECONDS_FOR_A_PASS * (edges + len(self._core_cliques.members)):
                return
            if n <= exact.MAX_VERTICES and 2**n < min(self.moves * 4, deadline.remaining * 5e6):
                self._solve_exactly(deadline)
                return
            yield from self._run(run, deadline)

    def _reduce(self, deadline: Deadline) -> reductions.Adjacency:
        around = reductions.adjacency_of(self.graph)
        if self.objective.name == "fill" and self._atom:
            self._first, self._paid = reductions.reduce_for_fill(around, deadline)
            self._width_bound = 2
        while self.objective.name == "width":
            more, degree = reductions.reduce_for_width(around, self._width_bound, deadline)
            self._first += more
            self._paid = max(self._paid, degree)
            raised = max(degree, bounds.minor_bound(around, deadline)[0])
            if raised <= self._width_bound:
                break
            self._width_bound = raised
        if self._first:
            self._core, self._vertices = reductions.graph_of(around)
            number = np.full(len(self.graph), -1, np.int32)
            number[self._vertices] = np.arange(len(self._core))
            order = number[order_of(self.cliques)]
            self._core_value = 1 << 62
            self._offer(cliques_of(self._core, order[order >= 0]), "reductions")
        self.bound = max(self.bound, self._bound_from_width())
        return around

    def _tighten(self, around: reductions.Adjacency, deadline: Deadline) -> None:
        if self.objective.name == "fill":
            self.bound = max(self.bound, self._paid + bounds.hole_bound(around, deadline))
            return
        width = width_of(self._core_cliques)
        bound, minor = bounds.minor_bound(around, deadline, keep=_MINOR_VERTICES)
        bound = max(bound, self._width_bound, bounds.minor_bound(minor, deadline)[0])
        if bound < min(width, _MINOR_VERTICES - 4) and 0 < len(minor) <= _MINOR_VERTICES:
            small = reductions.graph_of(minor)[0]
            bound = max(bound, exact.best_order(small, Objective("width"), deadline)[1])
        self._width_bound = bounds.raised_width_bound(around, bound, width, deadline)
        self.bound = max(self.bound, self._bound_from_width())

    def _bound_from_width(self) -> int:
        n, width, connectivity = len(self._core), self._width_bound, 2 if self._atom else 0
        if self.objective.states is not None:
            return bounds.table_bound(self.objective.states, width, connectivity)
        if self.objective.name == "width":
            return width
        missing = bounds.edge_bound(n, width, connectivity) - self._core.number_of_edges()
        return max(1, self._paid + (max(missing, 0) if n > width else 0))

    def _solve_exactly(self, deadline: Deadline) -> None:
        order, least = exact.best_order(self._core, self.objective, deadline)
        self._offer(cliques_of(self._core, order), "exact")
        self.bound = max(self.bound, self.objective.join(self._paid, least))

    def _run(self, run: int, deadline: Deadline) -> Iterator[None]:
        """Anneal the best completion or a fresh one until it stalls. Later runs cool slower."""
        core, rng = self._core, self._rng
        value, cliques = self._core_value, self._core_cliques
        if run % 4 == 0 and (theirs := self._goatd_start(run, deadline)):
            value, cliques = min(theirs, (value, cliques), key=lambda start: start[0])
            yield
        elif run % 2:
            value, cliques = self._fresh_start(deadline)
            yield
        stalled = 0
        while stalled < _IDLE_PASSES and not deadline.passed:
            sweeps = log_uniform(rng, *_SWEEPS) * (1 + run / 4)
            vertices = log_uniform(rng, *_WINDOW_VERTICES) * (1 + width_of(cliques) / 25)
            effort = Effort(
                int(min(vertices, MAX_WINDOW / 2)), int(min(sweeps, 2 * len(core) ** 2))
            )
            order, moves = annealed_order(core, cliques, self.objective, effort, rng, deadline)
            self.moves += moves + len(core)
            with compiled_kernels():
                found = cliques_of(core, order)
            new_value = self._offer(found, "annealing")
            stalled = 0 if new_value < value else stalled + 1
            if new_value <= value:
                value, cliques = new_value, found
            yield

    def _goatd_start(self, seed: int, deadline: Deadline) -> tuple[int, Cliques] | None:
        """It works by the clock, so a search without a time limit does not call it."""
        is_wanted = self.objective.name == "width" and len(self._core) >= _GOATD_VERTICES
        if not is_wanted or deadline.remaining == math.inf:
            return None
        order = goatd_order(self._core, deadline.remaining / 2, seed)
        with compiled_kernels():
            cliques = None if order is None else cliques_within(self._core, order, self._room())
        return cliques and (self._offer(cliques, "goatd"), cliques)

    def _room(self) -> int:
        """The most members that the cliques of a fresh start may have."""
        return min(MAX_MEMBERS, 2_000_000 + 4 * len(self._core_cliques.members))

    def _fresh_start(self, deadline: Deadline) -> tuple[int, Cliques]:
        """The best of a few orders, each with its own rule and its own noise."""
        core, rng, n = self._core, self._rng, len(self._core)
        usual = steps_to_count(self._core_cliques)
        starts = []
        for _ in range(_STARTS):
            steps = int(min(20 * usual + 1e6, deadline.remaining * STEPS_PER_SECOND / 2))
            with compiled_kernels():
                if rng.random() < 0.35:
                    method, whole = "dissection", rng.choice((2, n // 8, n))
                    order = dissection_order(core, whole, rng.randrange(n))
                else:
                    noise = np.random.default_rng(rng.getrandbits(32)).random(n)
                    noise = np.exp(noise * log_uniform(rng, 0.01, 3))
                    scoring = Scoring(noise, log_uniform(rng, 0.01, 30), rng.random() < 0.5)
                    method = "least-fill"
                    order = least_fill_order(core, steps, scoring) if usual < steps else None
                cliques = None if order is None else cliques_within(core, order, self._room())
            self.moves += usual // 8
            if cliques is not None:
                starts.append((self._offer(cliques, method), cliques))
            if deadline.remaining < _SECONDS_FOR_A_PASS * len(core.indices):
                break
        best = self._core_value, self._core_cliques
        return min(starts, key=lambda start: start[0], default=best)

    def _offer(self, cliques: Cliques, method: str) -> int:
        """Keep a completion of the core unless it is worse, and return its cost."""
        value = self.objective.value(self._core, cliques)
        if value <= self._core_value:
            self._core_value, self._core_cliques = value, cliques
        if (total := self.objective.join(self._paid, value)) < self.value:
            self.value, self.method, self.moves_to_best = total, method, self.moves
            if self._first:
                order = np.r_[self._first, self._vertices[order_of(cliques)]]
                cliques = cliques_of(self.graph, order)
            self.cliques = cliques
        return value
