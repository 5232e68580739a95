from collections import Counter
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import chordal
from chordal.classes import table
from chordal.core.kernel import compiled_kernels
from chordal.lab import generators
from chordal.lab.generators import growth

CLASSES = ["interval", "directed-path", "vpt", "chordal"]
GROWN = {
    "interval": generators.interval_graph,
    "directed-path": generators.directed_path_graph,
    "vpt": generators.vpt_graph,
    "chordal": generators.chordal_graph,
}
ALL = [*GROWN.values(), generators.split_graph, generators.k_tree]


@pytest.mark.parametrize("generator", [*GROWN.values(), generators.split_graph])
def test_graphs_of_every_small_size_are_chordal(generator):
    for n, degree in product(range(12), [0, 0.5, 2, 3, 5, float("inf")]):
        graph = generator(n, degree, seed=n)
        assert list(graph) == list(range(n))
        assert nx.is_chordal(graph)
        assert 2 * graph.size() <= n * min(degree, n - 1)
        if generator in GROWN.values() and n and degree >= 2:
            assert nx.is_connected(graph)


@pytest.mark.parametrize("kind", GROWN)
def test_graphs_stay_in_their_class_and_mostly_leave_the_narrower_ones(kind):
    found = Counter(chordal.classify(GROWN[kind](80, 8, seed=seed)) for seed in range(15))
    assert set(found) <= set(CLASSES[: CLASSES.index(kind) + 1])
    assert found.most_common(1)[0][0] == kind


@pytest.mark.parametrize("kind", table.CLASSES)
def test_every_class_has_members_of_any_size_and_density(kind):
    for n, degree in product([0, 1, 2, 3, 7, 12], [0, 0.5, 2, 5, float("inf")]):
        graph = generators.graph(kind, n, degree, seed=n)
        assert list(graph) == list(range(n))
        assert table.belongs(graph, kind)
        assert 2 * graph.size() <= n * min(degree, n - 1)
        assert kind == "split" or degree < 2 or not n or nx.is_connected(graph)


@pytest.mark.parametrize("kind", table.CLASSES)
def test_a_large_member_meets_the_degree_and_is_in_no_class_by_chance(kind):
    graph = generators.graph(kind, 1000, 10, seed=1, compact=True)
    assert 0.99 * 5000 <= graph.number_of_edges() <= 5000
    assert chordal.memberships(graph) == table.wider_classes(kind)


def test_interval_graphs_have_no_asteroidal_triple():
    assert all(nx.is_at_free(generators.interval_graph(20, 4, seed=seed)) for seed in range(20))


def test_split_graphs_have_a_chordal_complement():
    for seed, degree in product(range(5), [1, 4, 12, 14]):
        graph = generators.split_graph(15, degree, seed=seed)
        assert graph.size() == 15 * degree // 2
        assert nx.is_chordal(nx.complement(graph))


@pytest.mark.parametrize(("n", "k"), [(1, 0), (5, 0), (2, 1), (20, 1), (4, 3), (20, 2), (20, 5)])
def test_a_k_tree_peels_down_to_a_clique(n, k):
    graph = generators.k_tree(n, k, seed=1)
    while len(graph) > k:
        vertex = next(v for v in graph if graph.degree[v] == k)
        assert all(graph.has_edge(*pair) for pair in combinations(graph[vertex], 2))
        graph.remove_node(vertex)
    assert graph.size() == k * (k - 1) // 2


@pytest.mark.parametrize("generator", ALL)
def test_the_seed_alone_decides_the_graph(generator):
    edges = list(generator(60, 5, seed=7).edges)
    assert edges != list(generator(60, 5, seed=8).edges)
    assert edges == list(generator(60, 5, seed=np.random.default_rng(7)).edges)
    assert edges == list(generator(60, 5, seed=7, compact=True).to_networkx().edges)


@pytest.mark.parametrize("generator", ALL)
def test_the_labels_give_no_elimination_order_away(generator):
    graph = generator(60, 5, seed=1)
    assert not chordal.is_perfect_elimination_order(graph, list(graph))
    assert not chordal.is_perfect_elimination_order(graph, list(graph)[::-1])


def test_compiled_kernels_give_the_same_edges(monkeypatch):
    def all_edges():
        rng = np.random.default_rng(1)
        grown = [growth.grown_edges(200, 900, rule, rng).tolist() for rule in range(10)]
        return [*grown, growth.k_tree_edges(200, 4, rng).tolist()]

    with compiled_kernels():
        compiled = all_edges()
    for name in ("_grow", "_attach"):
        monkeypatch.setattr(growth, name, getattr(growth, name).__wrapped__)
    assert all_edges() == compiled


@pytest.mark.parametrize(
    ("generator", "arguments", "message"),
    [
        (generators.graph, {"kind": "planar", "n": 5}, "kind must be one of"),
        (generators.chordal_graph, {"n": -1}, "number of vertices"),
        (generators.chordal_graph, {"n": 2.5}, "whole number"),
        (generators.chordal_graph, {"n": 5, "mean_degree": float("nan")}, "mean degree"),
        (generators.chordal_graph, {"n": 5, "mean_degree": "3"}, "mean degree"),
        (generators.chordal_graph, {"n": 5, "seed": -1}, "seed"),
        (generators.chordal_graph, {"n": 10**7}, "compact=True"),
        (generators.split_graph, {"n": 10**6, "mean_degree": 10**5}, "limit"),
        (generators.k_tree, {"n": 3, "k": 3}, "3-tree"),
        (generators.k_tree, {"n": 10**7, "k": 1000}, "limit"),
    ],
)
def test_bad_arguments_are_named(generator, arguments, message):
    with pytest.raises(chordal.InputError, match=message):
        generator(**arguments)
