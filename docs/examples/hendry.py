"""Hendry's conjecture, which is known to fail on 15 vertices."""

import numpy as np
from hypothesis import assume, target

from chordal.lab import conjecture, is_hamiltonian, strategies


def cycle_sets(graph):
    """For each set of vertices, as a mask, whether a cycle runs through exactly those."""
    rows = np.array([sum(1 << u for u in graph[v]) for v in range(len(graph))])
    sets = np.arange(1 << len(graph))
    lowest, sizes = sets & -sets, np.bitwise_count(sets)
    ends = np.where(sizes == 1, sets, 0)  # of the paths that cover a set, from its lowest vertex
    for size in range(1, len(graph)):
        live = sets[(sizes == size) & (ends > 0)]
        for v, row in enumerate(rows):
            longer = live[(ends[live] & row > 0) & (live >> v & 1 == 0) & (lowest[live] < 1 << v)]
            ends[longer | 1 << v] |= 1 << v
    return (sizes > 2) & (ends & rows[np.bitwise_count(lowest - 1) % len(graph)] > 0)


@conjecture(strategies.chordal_graphs(16, connected=True))
def every_shorter_cycle_extends_by_one_vertex(graph):
    assume(is_hamiltonian(graph))
    closes = cycle_sets(graph)
    short = np.flatnonzero(closes[:-1])
    ways = sum((short >> v & 1 == 0) & closes[short | 1 << v] for v in graph)
    # Climb towards graphs where many cycles miss two vertices or more, and can take only one.
    target(float(np.sum((ways == 1) & (np.bitwise_count(short) < len(graph) - 1))))
    return np.all(ways > 0)
