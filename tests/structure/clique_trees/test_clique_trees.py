import os
from collections import Counter
from itertools import combinations, islice

import networkx as nx
import pytest
from scipy.stats import chisquare

import chordal
from chordal.lab import generators
from chordal.structure.clique_trees import listing

ATLAS = [G for G in nx.graph_atlas_g()[1:] if nx.is_chordal(G)]


def by_definition(G):
    """Each tree on the maximal cliques in which every vertex spans a subtree, as a set of edges.

    A forest on the k cliques that hold a vertex is connected exactly when it has k - 1 edges.
    """
    cliques = list(map(frozenset, nx.find_cliques(G)))
    pairs = [(a, b) for a, b in combinations(cliques, 2) if a & b or not nx.is_connected(G)]
    needed = sum(map(len, cliques)) - len(G)
    return {
        frozenset(map(frozenset, edges))
        for edges in combinations(pairs, len(cliques) - 1)
        if sum(len(a & b) for a, b in edges) == needed and is_forest(edges)
    }


def is_forest(edges):
    parts = nx.utils.UnionFind()
    for a, b in edges:
        if parts[a] == parts[b]:
            return False
        parts.union(a, b)
    return True


def edges_of(rep):
    return frozenset(map(frozenset, rep.tree.edges))


def leaves(edges):
    return list(Counter(clique for edge in edges for clique in edge).values()).count(1)


def agrees_with_the_definition(G, listed=True):
    trees = by_definition(G)
    assert chordal.count_clique_trees(G) == len(trees)
    leanest = edges_of(chordal.leafage_tree(G))
    assert leanest in trees
    assert chordal.leafage(G) == leaves(leanest) == min(map(leaves, trees))
    assert edges_of(chordal.random_clique_tree(G, seed=0)) in trees
    reduced = chordal.reduced_clique_graph(G)
    assert set(reduced) == set(map(frozenset, nx.find_cliques(G)))
    meeting = {edge for tree in trees for edge in tree if frozenset.intersection(*edge)}
    assert set(map(frozenset, reduced.edges)) == meeting
    assert all(shared == a & b for a, b, shared in reduced.edges(data="separator"))
    if listed:
        assert Counter(map(edges_of, chordal.clique_trees(G))) == Counter(trees)


def test_small_graphs_connected_or_not():
    for G in ATLAS:
        if len(G) <= 5 or (len(G) == 6 and G.size() > 2) or nx.is_connected(G):
            agrees_with_the_definition(G, listed=chordal.count_clique_trees(G) < 130)


def test_connected_graphs_on_eight_vertices():
    step = 1 if "CHORDAL_EXAMPLES" in os.environ else 10
    for G in islice(chordal.lab.all_graphs("chordal", 8, connected=True), 0, None, step):
        agrees_with_the_definition(G, listed=False)


def test_the_empty_graph_has_one_tree_and_a_hole_is_refused_at_once():
    assert (chordal.count_clique_trees({}), chordal.leafage({})) == (1, 0)
    assert [len(rep.tree) for rep in chordal.clique_trees({})] == [1]
    assert len(chordal.reduced_clique_graph({})) == 0
    with pytest.raises(chordal.NotInClassError):
        chordal.clique_trees(nx.cycle_graph(4))


def test_a_star_has_cayleys_number_and_its_first_trees_come_at_once(monkeypatch):
    star = nx.star_graph(3000)
    assert chordal.count_clique_trees(star) == 3000**2998
    assert len(set(map(edges_of, islice(chordal.clique_trees(star), 3)))) == 3
    monkeypatch.setattr(listing, "MAX_REDUCED_EDGES", 1_000_000)
    with pytest.raises(chordal.InputError, match="more than 1,000,000 edges"):
        chordal.reduced_clique_graph(star)


def test_random_trees_are_uniform_and_follow_the_seed():
    # At the hub, pieces of two cliques, one and one: a uniform tree on the pieces would be biased.
    G = nx.Graph(["ha", "hb", "hc", "hd", "he", "ab", "bc", "ax"])
    trees = by_definition(G)
    drawn = Counter(edges_of(chordal.random_clique_tree(G, seed)) for seed in range(1600))
    assert set(drawn) == trees
    assert chisquare(list(drawn.values())).pvalue > 0.01
    assert len({edges_of(chordal.random_clique_tree(G, 5)) for _ in range(5)}) == 1


def test_leafage_of_larger_graphs_whose_value_is_known():
    interval = generators.interval_graph(300, seed=1)
    assert chordal.leafage(interval) == 2
    assert len(chordal.leafage_tree(interval).intervals) == 300
    # In a tree, it is the number of leaves that are left once the leaves are removed.
    tree = nx.random_labeled_tree(2000, seed=1)
    inner = tree.subgraph(v for v, degree in tree.degree if degree > 1)
    assert chordal.leafage(tree) == sum(degree == 1 for _, degree in inner.degree)
    assert nx.utils.edges_equal(chordal.leafage_tree(tree).to_graph().edges, tree.edges)
