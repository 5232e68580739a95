"""Each structure and each witness of the eight further classes, held to its definition."""

from itertools import combinations, pairwise

import networkx as nx

import chordal
from tests.classes import graphs
from tests.classes.oracle import check_witness, induced, is_asteroidal

# Edges by place in the witness.
SMALL = {
    "2K2": ["01", "23"],
    "P4": ["01", "12", "23"],
    "claw": ["01", "02", "03"],
    "diamond": ["012", "013"],
    "gem": ["014", "124", "234"],
    "net": ["012", "03", "14", "25"],
}
# The minimal chordal graphs outside each class. A sun of k rays is "k-sun", and of 3 "sun".
FORBIDDEN = {
    "threshold": {"2K2", "P4"},
    "split": {"2K2"},
    "trivially-perfect": {"P4"},
    "block": {"diamond"},
    "ptolemaic": {"gem"},
    "proper-interval": {"claw", "net", "sun"},
}


def check_structure(graph, found, kind):
    pairs = EDGES_OF[kind](graph, found)
    assert set(map(frozenset, pairs)) == set(map(frozenset, graph.edges))


def check_named_witness(graph, witness, kind):
    """The witness is the graph that it names, vertex by vertex, and that is forbidden."""
    place = {vertex: i for i, vertex in enumerate(witness)}
    assert len(place) == len(witness)
    pairs = combinations(witness, 2)
    edges = {frozenset((place[u], place[v])) for u, v in pairs if graph.has_edge(u, v)}
    rays = len(witness) // 2
    if witness.name in SMALL:
        named = graphs.from_cliques([list(map(int, c)) for c in SMALL[witness.name]])
        assert witness.name in FORBIDDEN[kind]
    else:
        named = graphs.sun(rays)
        assert witness.name == ("sun" if rays == 3 else f"{rays}-sun")
        assert rays >= 3
        allowed = kind == "strongly-chordal" or (kind == "dv" and rays % 2)
        assert allowed or witness.name in FORBIDDEN[kind]
    assert len(named) == len(witness)
    assert edges == set(map(frozenset, named.edges))
    if len(witness) >= 6:
        assert is_asteroidal(induced(graph, set(witness)), witness.asteroidal_triple)
    else:
        assert witness.asteroidal_triple is None


def meeting(sets):
    return [(u, v) for u, v in combinations(sets, 2) if sets[u] & sets[v]]


def threshold_edges(graph, found):
    weights, threshold = found
    assert set(weights) == set(graph)
    assert all(type(number) is int for number in (threshold, *weights.values()))
    return [(u, v) for u, v in combinations(graph, 2) if weights[u] + weights[v] > threshold]


def split_edges(graph, found):
    clique, independent = found
    assert clique | independent == set(graph) and not clique & independent
    across = [(u, v) for u in independent for v in clique if graph.has_edge(u, v)]
    return [*combinations(clique, 2), *across]


def trivially_perfect_edges(graph, parent):
    forest = nx.DiGraph(list(parent.items()))
    assert nx.is_directed_acyclic_graph(forest)
    return [(u, v) for u in forest for v in nx.descendants(forest, u)]


def block_edges(graph, blocks):
    seen = set()
    for block in blocks:
        assert len(block & seen) <= 1
        seen |= block
    assert seen == set(graph)
    return graphs.from_cliques(blocks).edges


def ptolemaic_edges(graph, found):
    arcs, nodes = found
    assert set(nodes) == set(graph)
    assert not arcs or nx.is_forest(nx.MultiGraph(arcs))
    forest = nx.DiGraph(arcs)
    forest.add_nodes_from(nodes.values())
    return meeting({v: {node} | nx.descendants(forest, node) for v, node in nodes.items()})


def proper_interval_edges(graph, found):
    intervals, length = found
    assert set(intervals) == set(graph) and length > 0
    assert all(type(a) is int and a >= 0 and b - a == length for a, b in intervals.values())
    assert all(end <= 2 * length**2 for _, end in intervals.values())
    assert all(a < b for a, b in pairwise(intervals.values()))
    pairs = combinations(intervals.items(), 2)
    return [(u, v) for (u, (a, b)), (v, (c, d)) in pairs if a <= d and c <= b]


def strongly_chordal_edges(graph, order):
    """Among what is left, the neighbourhoods of a vertex's neighbours grow along the order."""
    assert len(order) == len(graph) and set(order) == set(graph)
    place = {vertex: i for i, vertex in enumerate(order)}
    near = [sum(1 << place[u] for u in (v, *graph[v])) for v in order]
    for i, vertex in enumerate(order):
        later = sorted(place[u] for u in (vertex, *graph[vertex]) if place[u] >= i)
        assert not any((near[j] & ~near[k]) >> i for j, k in pairwise(later))
    return graph.edges


def dv_edges(graph, found):
    arcs, paths = found
    assert set(paths) == set(graph)
    tree = nx.empty_graph(len(arcs) + 1, nx.MultiDiGraph)
    tree.add_edges_from(arcs)
    assert nx.is_tree(tree)
    return meeting({v: set(nx.shortest_path(tree, *ends)) for v, ends in paths.items()})


EDGES_OF = {
    "threshold": threshold_edges,
    "split": split_edges,
    "trivially-perfect": trivially_perfect_edges,
    "block": block_edges,
    "ptolemaic": ptolemaic_edges,
    "proper-interval": proper_interval_edges,
    "strongly-chordal": strongly_chordal_edges,
    "dv": dv_edges,
}


def proven_member(graph, kind):
    """Whether the graph is in the class, after checking the evidence either way."""
    witness = chordal.witness(graph, kind)
    if witness is None:
        check_structure(graph, chordal.certify(graph, kind), kind)
    elif kind == "dv" and not (witness.name or "").endswith("sun"):
        check_witness(graph, witness, kind)
    else:
        check_named_witness(graph, witness, kind)
    return witness is None
