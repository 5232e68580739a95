"""Run with: chordal verify docs/examples/my_conjecture.py"""

import networkx as nx

import chordal
from chordal.lab import Ratio, conjecture, strategies


@conjecture(strategies.chordal_graphs())
def few_maximal_cliques(graph):
    return len(list(nx.find_cliques(graph))) <= len(graph)


@conjecture(strategies.instances(shape="paths"))
def cut_within_twice_the_greedy(instance):
    solution = chordal.solve(instance, method="greedy")
    return Ratio(solution.upper_bound / max(solution.value, 1), bound=2)


@conjecture(strategies.chordal_graphs())
def chordal_graphs_are_interval(graph):
    return nx.is_at_free(graph)
