"""Completions by their definitions, on sets."""

import math
from functools import cache
from itertools import combinations

import networkx as nx


def best_values(graph, states):
    """The least width, fill and table size over every order of elimination."""

    @cache
    def best(left):
        """Tables are those of the maximal cliques, so a bag within an earlier one is free."""
        if not left:
            return -1, -graph.size(), 0
        options = []
        gone = [
            (part, nx.node_boundary(graph, part))
            for part in nx.connected_components(graph.subgraph(set(graph) - left))
        ]
        for vertex in left:
            touched = [around for _, around in gone if vertex in around]
            bag = {vertex}.union(set(graph[vertex]) & left, *touched)
            table = 0 if bag in touched else math.prod(states[member] for member in bag)
            width, edges, tables = best(left - {vertex})
            options.append((max(width, len(bag) - 1), edges + len(bag) - 1, tables + table))
        return tuple(map(min, zip(*options, strict=True)))

    return dict(zip(("width", "fill", "states"), best(frozenset(graph)), strict=True))


def values_of(filled, graph, states):
    cliques = list(nx.find_cliques(filled))
    return {
        "width": max(map(len, cliques), default=0) - 1,
        "fill": filled.size() - graph.size(),
        "states": sum(math.prod(states[vertex] for vertex in clique) for clique in cliques),
    }


def every_completion(graph):
    missing = list(nx.non_edges(graph))
    for size in range(len(missing) + 1):
        for edges in combinations(missing, size):
            filled = graph.copy()
            filled.add_edges_from(edges)
            if nx.is_chordal(filled):
                yield filled


def atoms(graph):
    """The maximal connected sets of vertices that no clique separates."""

    def is_prime(part):
        return all(
            nx.is_connected(part.subgraph(set(part) - set(clique)))
            for clique in [[], *nx.enumerate_all_cliques(part)]
            if len(clique) < len(part)
        )

    found = []
    for size in range(len(graph), 0, -1):
        for vertices in map(frozenset, combinations(graph, size)):
            if not any(vertices < atom for atom in found) and is_prime(graph.subgraph(vertices)):
                found.append(vertices)
    return set(found)
