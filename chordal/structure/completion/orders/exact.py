"""The best order of a small graph, by dynamic programming over its sets of vertices.

A connected set is eliminated by choosing its last vertex, whose bag is that vertex and the set's
neighbours. The components of a set do not affect each other.
"""

from __future__ import annotations

import math

import numpy as np

from chordal.core.arrays import Floats, Ints
from chordal.core.deadline import Deadline
from chordal.core.graph import CompactGraph
from chordal.core.kernel import kernel
from chordal.structure.completion.effort import timed_work
from chordal.structure.completion.objectives import Objective

MAX_VERTICES = 22


def best_order(graph: CompactGraph, objective: Objective, deadline: Deadline) -> tuple[Ints, int]:
    """An order, and a lower bound that it meets unless floats cannot hold it. O(2^n n)."""
    n = len(graph)
    around = np.zeros(1 << n, np.int32)
    for vertex in range(n):
        row = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]]
        around[1 << vertex : 2 << vertex] = around[: 1 << vertex] | int((1 << row).sum())
    cost, last = np.zeros(1 << n), np.zeros(1 << n, np.int8)
    states = np.ones(n) if objective.states is None else objective.states.astype(np.float64)
    kind = objective.name
    with timed_work(n << n, deadline):
        _fill_table(around, states, kind == "width", kind == "states", cost, last)
    order, left = np.empty(n, np.int32), (1 << n) - 1
    for place in reversed(range(n)):
        order[place] = last[left]
        left ^= 1 << int(last[left])
    least = int(cost[-1]) - (graph.number_of_edges() if kind == "fill" else 0)
    return order, least if least < 2**53 else least - (least >> 40)


@kernel
def _fill_table(
    around: Ints, states: Floats, by_width: bool, by_states: bool, cost: Floats, last: Ints
) -> None:
    """``around`` holds all neighbours of each set. Without ``by_`` the cost counts edges."""
    n = len(states)
    most_neighbours = np.zeros(len(cost), np.int8)  # of any one component
    for chosen in range(1, len(cost)):
        part, grown = 0, chosen & -chosen
        while grown != part:
            part = grown
            grown |= int(around[part]) & chosen
        rest = chosen ^ part
        if rest:
            cost[chosen] = max(cost[part], cost[rest]) if by_width else cost[part] + cost[rest]
            most_neighbours[chosen] = max(most_neighbours[part], most_neighbours[rest])
            last[chosen] = last[part]
            continue
        outside, neighbours, table = int(around[chosen]) & ~chosen, 0, 1.0
        for vertex in range(n):
            if outside >> vertex & 1:
                neighbours += 1
                table *= states[vertex]
        most_neighbours[chosen], cost[chosen] = neighbours, math.inf
        for vertex in range(n):
            if chosen >> vertex & 1:
                rest = chosen ^ (1 << vertex)
                total = cost[rest]
                if by_width:
                    total = max(total, neighbours)
                elif not by_states:
                    total += neighbours
                elif most_neighbours[rest] <= neighbours:  # no bag below holds all of this one
                    total += table * states[vertex]
                if total < cost[chosen]:
                    cost[chosen], last[chosen] = total, vertex
