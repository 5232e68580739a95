"""Improving a completion window by window.

A *window* is a connected piece of the clique tree. With its separators from the rest made cliques,
it can be completed afresh while the rest stays, so a gain in one window is never lost in another.
"""

from __future__ import annotations

import heapq
import random
from collections.abc import Iterator

import numpy as np

from chordal.core.arrays import Bools, Floats, Ints, group_by, inverse, row_of_entries, take_rows
from chordal.core.deadline import Deadline
from chordal.core.graph import CompactGraph
from chordal.core.kernel import compiled_kernels
from chordal.core.tree import RootedTree
from chordal.structure.cliques import Cliques
from chordal.structure.completion.filling import first_clique, is_new
from chordal.structure.completion.objectives import Objective
from chordal.structure.completion.orders.annealing import Costs, anneal, plant

# A window is a square of truth values, and each move reads a row of it.
MAX_WINDOW = 2_000
# A run looks at the clock and at its record this often at least, and after so many moves.
_STAGES, _MOVES_BETWEEN_CLOCKS = 8, 200_000
_LARGEST_WEIGHT = 8_192  # of a bag, when states are rounded to whole weights
_HEADROOM, _NOISE = 8, 3  # vertices that a bag may gain, and by which the windows' order varies
# No one schedule suits all graphs, so each is drawn from these ranges: a window's vertices, the
# rotations offered to each, the cost of fill beside width, and the root that is taken of tables.
_VERTICES, _SWEEPS, _SLOPE, _POWER = (40, 400), (300, 3000), (0.02, 0.3), (0.3, 1)
# The range of a run's first temperature, and its last one. The unit is a vertex too many in a bag,
# an edge, or the largest table.
_HEAT = {"width": ((0.7, 4), 0.25), "fill": ((1, 10), 0.15), "states": ((0.1, 10), 1e-3)}
Window = tuple[list[int], list[int]]  # its cliques, the top one first, and their other children


def annealed_order(
    graph: CompactGraph,
    cliques: Cliques,
    objective: Objective,
    slowness: float,
    rng: random.Random,
    deadline: Deadline,
) -> tuple[Ints, int]:
    """An order after one pass over the costly parts of a completion, and the moves it took."""
    ptr, members, _, shared = cliques
    n, new = len(graph), is_new(cliques)
    # Vertices are eliminated by falling clique, and within one by falling place.
    clique_of, place = first_clique(cliques), inverse(members[new])
    column, moves = np.full(n, -1), 0
    sweeps = int(min(_log_uniform(rng, *_SWEEPS) * slowness, 2 * n**2))
    # Windows grow from roughly the costliest cliques first, and for width only from the largest.
    states, noise = objective.states, np.random.default_rng(rng.getrandbits(32)).random(len(shared))
    size = np.diff(ptr) if states is None else np.add.reduceat(np.log2(states)[members], ptr[:-1])
    seeds = np.argsort(-size - _NOISE * noise)
    seeds = seeds[size[seeds] == size.max()] if objective.name == "width" else seeds
    for inside, hanging in _windows(cliques, seeds, int(_log_uniform(rng, *_VERTICES)), rng):
        top, entries = inside[0], take_rows(ptr, np.array(inside))[1]
        free = members[entries[new[entries]]][::-1]
        vertices = np.concatenate((free, members[ptr[top] : ptr[top] + shared[top]]))
        if deadline.passed or len(vertices) > MAX_WINDOW:
            break
        if len(inside) == 1 and objective.name != "width":
            continue
        column[vertices] = np.arange(len(vertices))
        adjacent = _torso(graph, cliques, hanging, free, column, len(vertices))
        column[vertices] = -1
        with compiled_kernels():
            order = _annealed(adjacent, objective.on(vertices), sweeps, rng, deadline)
        clique_of[free], place[free[order]] = top, -np.arange(len(free))
        moves += len(free) * sweeps
    return np.lexsort((place, clique_of))[::-1].astype(np.int32), moves


def _log_uniform(rng: random.Random, low: float, high: float) -> float:
    """A random number whose every order of magnitude is as likely."""
    return float(low * (high / low) ** rng.random())


def _windows(cliques: Cliques, seeds: Ints, vertices: int, rng: random.Random) -> Iterator[Window]:
    """Disjoint windows. They grow across large separators, since small ones are likely right."""
    ptr, _, parent, shared = cliques
    child_ptr, children = group_by(parent + 1, len(parent) + 1)
    taken = np.zeros(len(parent), np.bool_)
    for seed in seeds.tolist():
        if taken[seed]:
            continue
        inside, below, room, frontier = [], [], vertices, [(0.0, seed)]
        while frontier and room > 0:
            clique = heapq.heappop(frontier)[1]
            taken[clique] = True
            inside.append(clique)
            room -= int(ptr[clique + 1] - ptr[clique] - shared[clique])
            below += (own := children[child_ptr[clique + 1] : child_ptr[clique + 2]].tolist())
            for other in (*own, int(parent[clique])):
                if other >= 0 and not taken[other]:
                    separator = int(shared[max(clique, other)])
                    heapq.heappush(frontier, (-separator * (1 + rng.random()), other))
        yield sorted(inside), sorted(set(below) - set(inside))


def _torso(
    graph: CompactGraph, cliques: Cliques, below: list[int], free: Ints, column: Ints, columns: int
) -> Bools:
    """The neighbours of the free vertices, by the graph's edges and by what hangs below."""
    adjacent = np.zeros((columns, columns + 1), np.bool_)  # the last column takes the outside
    ptr, entries = take_rows(graph.indptr, free)
    adjacent[row_of_entries(ptr), column[graph.indices[entries]]] = True
    for clique in below:
        first = cliques.ptr[clique]
        separator = column[cliques.members[first : first + cliques.shared[clique]]]
        adjacent[separator[:, None], separator] = True
    return adjacent[: len(free), :-1]


def _annealed(
    adjacent: Bools, objective: Objective, sweeps: int, rng: random.Random, deadline: Deadline
) -> Ints:
    """Cool once, and return the best order that was met."""
    n, columns = adjacent.shape
    weight, per_bit = np.ones(columns, np.int64), 1.0
    tree, record = plant(adjacent, weight)
    size = int(tree.load.max()) + 1
    if objective.states is not None:
        bits = np.log2(objective.states)
        per_bit = _LARGEST_WEIGHT / (size * max(bits.max(), 1))
        weight = np.maximum(np.rint(bits * per_bit), 1).astype(np.int64)
        tree, record = plant(adjacent, weight)
    heaviest = int((tree.load + weight[:n]).max())
    loads = np.arange(heaviest + min(_HEADROOM, size) * int(weight.max()) + size // 2 + 1.0)
    slope, power = _log_uniform(rng, *_SLOPE), _log_uniform(rng, *_POWER)
    (low, high), cold = _HEAT[objective.name]
    high = max(high, size) if objective.name == "width" else high  # to reshape wide bags at all
    relative: Floats = np.exp2(np.clip((loads - heaviest) / per_bit, -900, 900))
    temperatures = np.geomspace(_log_uniform(rng, low, high), cold, sweeps)
    stages = max(_STAGES, sweeps * n // _MOVES_BETWEEN_CLOCKS)
    for stage, part in enumerate(np.array_split(temperatures, stages)):
        if deadline.passed:
            break
        if objective.name == "width":
            # Only bags as large as the record's largest cost much.
            excess = np.maximum(loads - min(record.peak[0], size - 1), 0)
            costs = Costs(np.cumsum(slope * loads + excess), relative, True, False)
        elif objective.name == "fill":
            costs = Costs(np.cumsum(loads), loads, False, False)
        else:
            # A root of the table sizes at first, or the small ones would feel no pull.
            costs = Costs(relative ** (power if 2 * stage < stages else 1), relative, False, True)
        anneal(tree, record, costs, part, rng.getrandbits(31))
    return RootedTree(np.append(-1, record.parent + 1)).original[:0:-1] - 1  # children first
