import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from hypothesis import given

import chordal
from chordal.core.graph import as_compact
from tests import brute


@given(brute.graphs())
def test_every_kind_of_input_gives_the_same_graph(both_ways, graph):
    noisy = nx.MultiGraph(graph)
    noisy.add_edges_from([*graph.edges, *((v, v) for v in graph)])
    one_way = {v: [w for w in graph[v] if w > v] for v in graph}
    pairs = np.array(list(noisy.edges()), int).reshape(-1, 2)
    matrix = scipy.sparse.coo_array((np.ones(len(pairs)), pairs.T), shape=(len(graph),) * 2)
    compact = chordal.CompactGraph.from_edges(pairs, len(graph))
    for form in (graph, noisy, one_way, matrix, compact):
        converted = as_compact(form).to_networkx()
        assert list(converted) == list(graph)
        assert brute.edge_set(converted) == brute.edge_set(graph)


def test_any_hashable_label_comes_back_unchanged():
    labels = [0, "", (1, 2), frozenset({3}), 2.5, -7, (0, ())]
    assert set(chordal.find_hole(nx.cycle_graph(labels))) == set(labels)
    assert set(chordal.clique_tree(nx.path_graph(labels)).to_graph()) == set(labels)


def test_a_neighbour_may_be_an_equal_number_of_another_type():
    graph = nx.empty_graph(4)
    graph.add_edges_from([(0, 1.0), (True, np.int64(2)), (2.0, 3), (3, 0)])
    assert sorted(chordal.find_hole(graph)) == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        (nx.DiGraph([(0, 1)]), "to_undirected"),
        (scipy.sparse.csr_array((2, 3)), "square"),
        ([(0, 1)], "not list"),
        ({"a": 3}, "neighbours of 'a'"),
    ],
)
def test_what_is_not_a_graph_is_refused(graph, words):
    with pytest.raises(chordal.InputError, match=words):
        chordal.is_chordal(graph)


@pytest.mark.parametrize(
    ("edges", "n", "words"),
    [
        ([(0, 1), (2, -1)], None, "edge 1"),
        ([(0, 5)], 3, "outside 0..2"),
        ([(0.5, 1)], None, "integer"),
        ([(0, 1, 2)], None, "shape"),
        ([(0, 1), (2,)], None, "differ in length"),
        ([(0, 10**12)], None, "limit"),
    ],
)
def test_bad_edge_arrays_are_refused(edges, n, words):
    with pytest.raises(chordal.InputError, match=words):
        chordal.CompactGraph.from_edges(edges, n)


def run_python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.check_output(command, env=os.environ | environment, text=True)


def test_output_does_not_depend_on_the_hash_seed():
    code = """if True:
        import chordal
        G = {"hub": {"a", "b", "c", "d"}, "a": {"b", "x"}, "c": {"d", "y", "z"}}
        print(chordal.perfect_elimination_order(G), chordal.max_k_colorable_set(G, 2).coloring)
        instance = chordal.Instance({"hub": set("abc")}, {1: set("ab"), 2: set("bc")}, 1)
        print(instance.root, instance.requests, chordal.solve(instance).served)
    """
    assert len({run_python(code, PYTHONHASHSEED=seed) for seed in "123"}) == 1


def test_small_input_loads_no_heavy_package():
    code = """if True:
        import sys, chordal
        chordal.max_k_colorable_set({0: [1, 2], 1: [2, 3]}, 2)
        print([name for name in ("numba", "networkx", "scipy", "highspy") if name in sys.modules])
    """
    assert run_python(code) == "[]\n"
