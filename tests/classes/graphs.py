"""Graphs whose class is known by construction."""

import random
from functools import cache
from itertools import combinations, pairwise

import networkx as nx
import numpy as np


@cache
def all_chordal(n):
    """The chordal graphs on n vertices, grown by simplicial vertices, one for each invariant.

    The published counts show that up to n = 8 the invariant tells all of them apart.
    """
    if n == 0:
        return [nx.Graph()]
    found = {}
    for smaller in all_chordal(n - 1):
        matrix = np.pad(nx.to_numpy_array(smaller, range(n - 1), dtype=int), (0, 1))
        for clique in [[], *nx.enumerate_all_cliques(smaller)]:
            matrix[-1] = matrix[:, -1] = [vertex in clique for vertex in range(n)]
            walks = np.linalg.matrix_power(matrix + np.diag(matrix.sum(axis=0) ** 2), 6)
            invariant = tuple(sorted(map(tuple, np.sort(walks).tolist())))
            if invariant not in found:
                found[invariant] = from_cliques([*smaller.edges, [*clique, n - 1]])
                found[invariant].add_nodes_from(smaller)
    return list(found.values())


@cache
def all_shuffled(n):
    return [shuffled(graph, seed) for seed, graph in enumerate(all_chordal(n))]


def shuffled(graph, seed=0):
    """The same graph with its vertices in a random order."""
    vertices = list(graph)
    random.Random(seed).shuffle(vertices)
    result = nx.empty_graph(vertices)
    result.add_edges_from(graph.edges)
    return result


def random_member(kind, n, rng, extra=0, nodes=None, reach=None):
    """Random subtrees of the given kind, and ``extra`` ones of the next wider kind."""
    nodes = nodes or rng.randint(max(n // 4, 2), n)
    reach = reach or rng.choice([2, 3, 5, 9])
    spread = 1 if kind == "interval" else rng.choice([2, 4, nodes])
    tree = nx.Graph((node, rng.randrange(max(node - spread, 0), node)) for node in range(1, nodes))

    def walk(start, upward):
        path = [start]
        for _ in range(rng.randint(0, reach)):
            onward = [x for x in tree[path[-1]] if x not in path and (x < path[-1] or not upward)]
            path += rng.sample(onward, min(len(onward), 1))
        return path

    bags = [set() for _ in range(nodes)]
    for vertex in range(n):
        start, odd = rng.randrange(nodes), vertex >= n - extra
        subtree = walk(start, upward=kind == "directed-path" and not odd)
        if odd and kind == "interval":
            bags.append({vertex, *rng.sample(sorted(bags[start]), len(bags[start]) // 2)})
            subtree = []
        elif odd and kind == "vpt":
            subtree += walk(rng.choice(subtree), upward=False)
        for node in subtree:
            bags[node].add(vertex)
    return shuffled(from_cliques(bags), rng.random())


def from_cliques(cliques):
    graph = nx.Graph()
    for clique in cliques:
        graph.add_nodes_from(clique)
        graph.add_edges_from(combinations(clique, 2))
    return graph


def sun(k):
    return from_cliques([range(k), *((i, (i + 1) % k, k + i) for i in range(k))])


def sun_on_hubs(k):
    """For odd k, minimal outside VPT: two further vertices are joined to the sun's clique."""
    graph = sun(k)
    graph.add_edges_from((hub, vertex) for hub in "xy" for vertex in range(k))
    return graph


def cone(graph):
    return nx.compose(graph, nx.star_graph(["tip", *graph]))


def long_net(length):
    """A path under one apex, with a pendant vertex on the apex and on each end."""
    fan = [(*edge, "apex") for edge in pairwise(range(length))]
    return from_cliques([*fan, ("apex", "top"), (0, "left"), (length - 1, "right")])


def long_tent(length):
    """A path under two apexes, with a vertex on each side of the triangle that they outline."""
    fan = [(*edge, "x", "y") for edge in pairwise(range(length))]
    return from_cliques([*fan, ("x", "y", "top"), ("x", 0, "left"), ("y", length - 1, "right")])


def two_roots(length):
    """Two parts that each need the root of a directed-path model, joined by a path."""
    cliques = list(pairwise(range(length)))
    for end in (0, length - 1):
        a, b, c, x, y = ((end, name) for name in "abcxy")
        cliques += (end, a, b, c), (a, b, x), (b, c, y)
    return from_cliques(cliques)


def chain_of_cliques(length, width=3):
    return from_cliques(range(start, start + width) for start in range(length))


def crowded_clique(size, pieces):
    """One clique, and pieces on the blocks of a nested family of its vertices."""
    rng = random.Random(0)
    borders = []
    for _ in range(pieces):
        width = 2 ** rng.randrange(size.bit_length() - 1)
        start = width * rng.randrange(size // width)
        borders.append(range(start, start + width))
    return from_cliques([range(size), *((*border, size + i) for i, border in enumerate(borders))])


def nested(depth):
    """A threshold graph, whose borders form one chain."""
    graph = nx.complete_graph(depth)
    graph.add_edges_from((depth + i, j) for i in range(depth) for j in range(i))
    return graph
