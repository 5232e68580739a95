from itertools import product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import chordal
from chordal.lab import generators
from chordal.packing import solve
from tests import brute

WEIGHTS = st.lists(st.integers(0, 9), min_size=10, max_size=10) | st.just([1] * 10)


def assert_proper(graph, best, k):
    assert set(best.coloring) == best.vertices <= set(graph)
    assert all(0 <= color < k for color in best.coloring.values())
    assert all(best.coloring[u] != best.coloring[v] for u, v in graph.subgraph(best.vertices).edges)


def chordal_optimum(graph, k, weights):
    cliques = list(map(set, nx.find_cliques(graph)))
    fitting = (s for s in brute.subsets(graph) if all(len(s & c) <= k for c in cliques))
    return max(sum(weights[v] for v in s) for s in fitting)


@given(brute.subtree_families(10), st.integers(0, 4), WEIGHTS, st.sampled_from(["auto", "exact"]))
def test_graphs_and_representations_reach_the_optimum(family, k, weights, method):
    graph = brute.meeting_graph(family[1])
    optimum = chordal_optimum(graph, k, weights)
    for given_as in (graph, chordal.Representation(*family)):
        best = chordal.max_k_colorable_set(given_as, k, {v: weights[v] for v in graph}, method)
        assert_proper(graph, best, k)
        assert (sum(weights[v] for v in best.vertices), best.optimal) == (optimum, True)
        assert best.value == best.upper_bound == optimum
        chordal.check(best.instance, best.solution)
        if given_as is graph:
            chordal.check(graph, best, strict=True)


@given(brute.chordal_graphs(10), st.integers(1, 4), WEIGHTS)
def test_without_time_wan_and_lius_ratio_holds(graph, k, weights):
    best = chordal.max_k_colorable_set(graph, k, {v: weights[v] for v in graph}, time_limit=0)
    optimum = chordal_optimum(graph, k, weights)
    assert_proper(graph, best, k)
    assert (1 - (1 - 1 / k) ** k) * optimum <= best.value <= optimum <= best.upper_bound


@pytest.mark.parametrize("make", [generators.interval_graph, generators.directed_path_graph])
@pytest.mark.parametrize("weighted", [False, True])
def test_directed_path_graphs_need_no_search(monkeypatch, make, weighted):
    for seed in range(8):
        graph = make(80, seed=seed)
        weight = {v: 1 + v % 7 for v in graph} if weighted else None
        expected = chordal.max_k_colorable_set(graph, 3, weight, "exact").value
        with monkeypatch.context() as patch:
            patch.delattr(solve, "improve")
            best = chordal.max_k_colorable_set(graph, 3, weight)
        assert (best.value, best.optimal) == (expected, True)
        assert_proper(graph, best, 3)


def test_the_greedy_uses_a_directed_model_not_just_any_elimination_order():
    graph = nx.empty_graph(range(1, 6))
    graph.add_edges_from([(1, 3), (1, 4), (2, 3), (2, 5), (3, 4), (3, 5), (4, 5)])
    assert chordal.max_k_colorable_set(graph, 2, method="greedy").value == 4


def test_weights_by_attribute_and_a_huge_k():
    graph = nx.path_graph(3)
    graph.nodes[1]["cost"] = 2.5
    assert chordal.max_k_colorable_set(graph, 1, "cost").vertices == {1}
    assert chordal.max_k_colorable_set(graph, 10**30).value == 3
    with pytest.raises(chordal.InputError, match="'price'"):
        chordal.max_k_colorable_set(graph, 1, "price")
    with pytest.raises(chordal.InputError, match="k must not be negative"):
        chordal.max_k_colorable_set(graph, -1)


@given(brute.graphs(7), st.integers(0, 2), WEIGHTS)
def test_triangulated_answers_are_true_for_the_graph_itself(both_ways, graph, k, weights):
    best = chordal.max_k_colorable_set(graph, k, {v: weights[v] for v in graph}, triangulate=True)
    assert_proper(graph, best, k)
    optimum = max(
        sum(weights[v] for v in graph if colors[v] < k)
        for colors in product(range(k + 1), repeat=len(graph))
        if all(colors[u] == k or colors[u] != colors[v] for u, v in graph.edges)
    )
    assert sum(weights[v] for v in best.vertices) == best.value <= optimum <= best.upper_bound
    assert best.optimal == (best.value == best.upper_bound)
    assert "recomputed exactly" in chordal.check(graph, best, strict=True)
    chordal.check(best.instance, best.solution, strict=True)
    for vertex in set(graph) - best.vertices:
        assert {best.coloring.get(other) for other in graph[vertex]} >= set(range(k))


@pytest.mark.parametrize("method", ["auto", "greedy"])
@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_cliques_bound_a_graph_with_holes_for_every_k(k, method):
    # Four cliques of six in a ring: each keeps k, and the edges between them cost nothing.
    ring = nx.ring_of_cliques(4, 6)
    best = chordal.max_k_colorable_set(ring, k, method=method, triangulate=True)
    assert best.value <= 4 * k == best.upper_bound
    assert best.optimal or method == "greedy"


@pytest.mark.parametrize(
    ("graph", "k"),
    [
        (nx.grid_2d_graph(6, 6), 2),
        (nx.complete_multipartite_graph(5, 5, 5), 3),
        (nx.petersen_graph(), 3),
        (nx.triangular_lattice_graph(9, 9), 3),
        (nx.random_regular_graph(5, 60, seed=1), 6),
    ],
)
def test_a_graph_that_is_easily_colored_is_kept_whole_at_once(graph, k):
    best = chordal.max_k_colorable_set(graph, k, time_limit=0, triangulate=True)
    assert (best.vertices, best.optimal) == (set(graph), True)
    assert_proper(graph, best, k)


def test_the_search_finds_a_hidden_coloring():
    graph = nx.stochastic_block_model(
        [25] * 3, [[0.1 * (i != j) for i in range(3)] for j in range(3)], seed=1
    )
    assert chordal.max_k_colorable_set(graph, 3, method="greedy", triangulate=True).value < 75
    best = chordal.max_k_colorable_set(graph, 3, time_limit=None, triangulate=True)
    assert (best.value, best.optimal) == (75, True)
    assert_proper(graph, best, 3)


def test_a_gap_that_cliques_cannot_close_is_reported():
    best = chordal.max_k_colorable_set(nx.cycle_graph(7), 2, time_limit=None, triangulate=True)
    assert (best.value, best.upper_bound, best.optimal) == (6, 7, False)


@pytest.mark.parametrize(
    ("name", "k", "value"),
    [
        *(("anna", k, value) for k, value in ((2, 112), (3, 121), (4, 127))),
        *(("homer", k, value) for k, value in ((2, 444), (4, 507))),
        *((name, 49, value) for name, value in (("mulsol.i.1", 197), ("zeroin.i.1", 211))),
    ],
)
def test_public_graphs_are_proven(data, name, k, value):
    graph = chordal.read_graph(data / "graphs" / f"{name}.col")
    best = chordal.max_k_colorable_set(graph, k, time_limit=None, triangulate=True)
    assert (best.value, best.optimal) == (value, True)
    chordal.check(graph, best, strict=True)


def test_a_hole_is_shown_unless_triangulation_is_asked_for():
    with pytest.raises(chordal.NotInClassError) as caught:
        chordal.max_k_colorable_set(nx.cycle_graph(5), 2)
    brute.assert_hole(nx.cycle_graph(5), caught.value.witness)
