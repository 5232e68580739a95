"""Chordal graphs grown one clique at a time, down a host tree that is never built.

Each new node of the tree takes over some vertices from the bag of its parent, and adds new ones
that are adjacent to the whole bag. The class depends only on which vertices a child may take.
"""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints, pointers, row_of_entries
from chordal.core.kernel import kernel, subroutine

# The host tree is a path.
INTERVAL = 0
# One child at most takes each vertex, so its subtree runs straight down.
DIRECTED_PATH = 1
# Two children may take a vertex from the node where it is new, so its subtree has two legs.
VPT = 2
# Any number of children may take a vertex.
CHORDAL = 3
# As for a directed path, but a node offers its new vertices once more, against its own direction.
DV = 4
# From here on a child takes a stretch of the bag, and leaves the bag as it is.
# One vertex.
BLOCK = 5
# The newest vertices of the newest node.
PROPER_INTERVAL = 6
# The oldest vertices.
TRIVIALLY_PERFECT = 7
# The first vertices, where a new one may stand anywhere: each reaches down to a depth of its own.
STRONGLY_CHORDAL = 8
# A half, or a half of that, and so on, where what the node took over counts as one vertex.
PTOLEMAIC = 9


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
    bags = np.empty(len(edges) + 2 * n, np.int32)
    start, stop = np.zeros(2 * n, np.int64), np.zeros(2 * n, np.int64)
    inherited = np.zeros(2 * n, np.int64)
    second_leg_at = np.full(n, -1, np.int32)
    offering = np.empty(2 * n, np.int32)
    offers = vertex = count = end = node = 0
    while vertex < n:
        start[node] = end
        if offers:
            place = offers - 1
            if rule != INTERVAL and rule != PROPER_INTERVAL and rng.random() < 0.5:
                place = int(rng.random() * offers)
            parent = offering[place]
            size = int(stop[parent] - start[parent])
            taken = min(size - int(size * rng.random() ** 2), int(budget[vertex] - count))
            if rule >= BLOCK:
                first, taken = _stretch(rule, size, int(inherited[parent]), taken, rng)
            else:
                _move_sample_to_end(bags[start[parent] : stop[parent]], taken, rng)
                first = size - taken
                stop[parent] -= taken
            for entry in range(start[parent] + first, start[parent] + first + taken):
                bags[end] = member = bags[entry]
                end += 1
                if rule == CHORDAL or second_leg_at[member] == parent:
                    second_leg_at[member] = -1
                    bags[stop[parent]] = member
                    stop[parent] += 1
            inherited[node] = taken
            if stop[parent] == start[parent]:
                offers -= 1
                offering[place] = offering[offers]
        oldest = vertex
        while vertex < n and count + end - start[node] <= budget[vertex]:
            for member in bags[start[node] : end]:
                edges[count, 0], edges[count, 1] = member, vertex
                count += 1
            if rule == VPT:
                second_leg_at[vertex] = node
            slot = end
            if rule == STRONGLY_CHORDAL:
                for _ in range(int(rng.random() * (end - start[node] + 1))):
                    bags[slot] = bags[slot - 1]
                    slot -= 1
            bags[slot] = vertex
            end += 1
            vertex += 1
        stop[node], offering[offers] = end, node
        offers += 1
        node += 1
        if rule == DV:
            start[node] = end
            for member in range(oldest, vertex):
                bags[end] = member
                end += 1
            stop[node], offering[offers - 1], offering[offers] = end, node, node - 1
            offers += 1
            node += 1
    return count


@subroutine
def _stretch(
    rule: int, size: int, inherited: int, most: int, rng: np.random.Generator
) -> tuple[int, int]:
    """The first place and the length, up to ``most``, of what a child takes from a bag."""
    if rule == BLOCK:
        return int(rng.random() * size), min(most, 1)
    if rule == PROPER_INTERVAL:
        return size - most, most
    if rule != PTOLEMAIC or most == 0:
        return 0, most
    low, high = 0, size
    while high - low > most:
        middle = (max(low, inherited - 1) + high) // 2
        if (low == 0 and inherited > most) or rng.random() < 0.5:
            low = middle
        else:
            high = middle
    return low, high - low


@subroutine
def _move_sample_to_end(values: Ints, count: int, rng: np.random.Generator) -> None:
    for last in range(len(values) - 1, len(values) - 1 - count, -1):
        other = int(rng.random() * (last + 1))
        values[last], values[other] = values[other], values[last]


def threshold_edges(n: int, m: int, rng: np.random.Generator) -> Ints:
    """At most ``m`` edges, and nearly that many: some vertices are joined to all before them."""
    order = rng.permutation(np.arange(1, max(n - 1, 1)))
    if n - 1 <= m and n > 1:
        order = np.append(n - 1, order)
    fitting = int(np.searchsorted(np.cumsum(order), m, side="right"))
    rest = order[fitting:]
    last = rest[rest <= m - order[:fitting].sum()].max(initial=0)
    ptr = pointers(joined := np.append(order[:fitting], last))
    rows = row_of_entries(ptr)
    return np.column_stack((np.arange(ptr[-1]) - ptr[rows], joined[rows]))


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
