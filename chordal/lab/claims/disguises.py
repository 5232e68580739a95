"""Four older algorithms, each in its own terms. Given equal ties, the greedy chooses as they do."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import pairwise

import networkx as nx

from chordal.lab.claims.cases import Intervals, Ordered
from chordal.lab.claims.solvers import Solvers
from chordal.lab.oracle import Served, graph_of
from chordal.packing.instance import Instance


def earliest_deadline_first(solvers: Solvers, intervals: Intervals) -> bool:
    """Take the interval that ends first among those that start after the last one taken."""
    taken, busy_until = set(), -1
    for job, (start, end) in _by_end(intervals):
        if start > busy_until:
            taken.add(job)
            busy_until = end
    return taken == set(_greedy_on_line(solvers, intervals, 1))


def gavril(solvers: Solvers, case: Ordered) -> bool:
    """Take the first vertex left in an elimination order, and delete its neighbours."""
    instance, order = case
    graph = graph_of({vertex: frozenset(row) for vertex, row in instance.requests.items()})
    taken = set()
    for vertex in order:
        if vertex in graph:
            taken.add(vertex)
            graph.remove_nodes_from([vertex, *graph[vertex]])
    return taken == set(solvers.greedy_in_order(instance, order))


def gavril_yannakakis(solvers: Solvers, case: tuple[Intervals, int]) -> bool:
    """By rising end, give each interval the free machine that has been idle the least."""
    intervals, k = case
    taken, busy_until = set(), [-1] * k
    for job, (start, end) in _by_end(intervals):
        if free := [time for time in busy_until if time < start]:
            taken.add(job)
            busy_until[busy_until.index(max(free))] = end
    return taken == set(_greedy_on_line(solvers, intervals, k))


def garg_vazirani_yannakakis(solvers: Solvers, instance: Instance) -> bool:
    """From the deepest level up, send as much as fits between the pairs that meet there."""
    network = instance.tree.copy()
    level = nx.shortest_path_length(network, instance.root)
    routes = {
        pair: nx.shortest_path(network, ends[0], ends[-1])
        for pair, ends in instance.requests.items()
    }
    flow: dict[Hashable, int] = {}
    for pair in sorted(routes, key=lambda pair: -min(level[vertex] for vertex in routes[pair])):
        links = [link for edge in pairwise(routes[pair]) if (link := network.edges[edge])]
        if sent := min([instance.demand[pair], *(link["capacity"] for link in links)]):
            flow[pair] = sent
        for link in links:
            link["capacity"] -= sent
    return flow == solvers.greedy(instance)


def _by_end(intervals: Intervals) -> list[tuple[int, tuple[int, int]]]:
    return sorted(enumerate(intervals), key=lambda job: job[1][1])


def _greedy_on_line(solvers: Solvers, intervals: Intervals, k: int) -> Served:
    """Hung from its right end, a path has its subtrees' tops at their right ends."""
    last = max((end for _, end in intervals), default=0)
    parent = [*range(1, last + 1), -1]
    return solvers.greedy(Instance.from_arrays(parent, intervals, vertex_capacity=k))
