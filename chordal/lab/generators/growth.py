"""Chordal graphs grown one clique at a time, down a host tree that is never built.

Each new node of the tree takes over some vertices from the bag of its parent, and adds new ones
that are adjacent to the whole bag. The class depends only on how many children may take a vertex.
"""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.kernel import kernel, subroutine

# The host tree is a path.
INTERVAL = 0
# One child at most takes each vertex, so its subtree runs straight down.
DIRECTED_PATH = 1
# Two children may take a vertex from the node where it is new, so its subtree has two legs.
VPT = 2
# Any number of children may take a vertex.
CHORDAL = 3


def grown_edges(n: int, m: int, rule: int, rng: np.random.Generator) -> Ints:
    """At most ``m`` edges, and nearly that many, on ``0..n-1``; connected if ``m >= n - 1``."""
    if n < 2:
        return np.empty((0, 2), np.int32)
    # The vertices up to v may have budget[v] edges among them. Uneven steps vary the cliques.
    spine = np.arange(n) if m >= n - 1 else np.zeros(n, np.int64)
    shares = np.cumsum(np.r_[0, rng.exponential(size=n - 1)])
    budget = spine + (shares / shares[-1] * (m - spine[-1])).astype(np.int64)
    edges = np.empty((m, 2), np.int32)
    return edges[: _grow(budget, rule, edges, rng)]


@kernel
def _grow(budget: Ints, rule: int, edges: Ints, rng: np.random.Generator) -> int:
    n = len(budget)
    # Node t still offers its children the vertices bags[start[t]:stop[t]].
    bags = np.empty(len(edges) + n, np.int32)
    start, stop = np.zeros(n, np.int64), np.zeros(n, np.int64)
    second_leg_at = np.full(n, -1, np.int32)
    offering = np.empty(n, np.int32)
    offers = vertex = count = end = node = 0
    while vertex < n:
        start[node] = end
        if offers:
            place = offers - 1
            if rule != INTERVAL and rng.random() < 0.5:
                place = int(rng.random() * offers)
            parent = offering[place]
            size = int(stop[parent] - start[parent])
            taken = min(size - int(size * rng.random() ** 2), int(budget[vertex] - count))
            _move_sample_to_end(bags[start[parent] : stop[parent]], taken, rng)
            bags[end : end + taken] = bags[stop[parent] - taken : stop[parent]]
            stop[parent] -= taken
            for member in bags[end : end + taken]:
                if rule == CHORDAL or second_leg_at[member] == parent:
                    second_leg_at[member] = -1
                    bags[stop[parent]] = member
                    stop[parent] += 1
            end += taken
            if stop[parent] == start[parent]:
                offers -= 1
                offering[place] = offering[offers]
        while vertex < n and count + end - start[node] <= budget[vertex]:
            for member in bags[start[node] : end]:
                edges[count, 0], edges[count, 1] = member, vertex
                count += 1
            if rule == VPT:
                second_leg_at[vertex] = node
            bags[end] = vertex
            end += 1
            vertex += 1
        stop[node], offering[offers] = end, node
        offers += 1
        node += 1
    return count


@subroutine
def _move_sample_to_end(values: Ints, count: int, rng: np.random.Generator) -> None:
    for last in range(len(values) - 1, len(values) - 1 - count, -1):
        other = int(rng.random() * (last + 1))
        values[last], values[other] = values[other], values[last]


def k_tree_edges(n: int, k: int, rng: np.random.Generator) -> Ints:
    """The edges of a k-tree on ``0..n-1``, where ``n > k``."""
    first = np.column_stack(np.triu_indices(k, 1))
    # Row i holds the k earlier neighbours of vertex k + i.
    neighbours = np.empty((n - k, k), np.int32)
    neighbours[0] = np.arange(k)
    rows = np.arange(1, n - k)
    _attach(neighbours, rng.integers(rows), rng.integers(k + 1, size=len(rows)))
    later = np.repeat(np.arange(k, n, dtype=np.int32), k)
    return np.concatenate((first, np.column_stack((neighbours.ravel(), later))), dtype=np.int32)


@kernel
def _attach(neighbours: Ints, clique: Ints, left_out: Ints) -> None:
    """Join each vertex to an earlier clique of k + 1 vertices, less one of them."""
    k = neighbours.shape[1]
    for step in range(len(clique)):
        neighbours[step + 1] = neighbours[clique[step]]
        if left_out[step] < k:
            neighbours[step + 1, left_out[step]] = k + clique[step]
