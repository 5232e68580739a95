import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given

import chordal
from chordal.core.graph import as_compact, edge_attribute, vertex_attribute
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


@given(brute.graphs())
def test_arrays_frames_and_pairs_give_the_same_graph(graph):
    weights = -2.5 * nx.to_numpy_array(graph)
    masked = np.ma.masked_array(weights + 1, weights == 0)
    gaps = [np.where(weights, weights, gap) for gap in (np.nan, np.inf)]
    for matrix in (weights, weights != 0, np.triu(weights), masked, *gaps, pd.DataFrame(weights)):
        converted = as_compact(matrix).to_networkx()
        assert (list(converted), brute.edge_set(converted)) == (list(graph), brute.edge_set(graph))
    named = nx.relabel_nodes(graph, "v{}".format)
    square, edges = nx.to_pandas_adjacency(named), nx.to_pandas_edgelist(named)
    for form in (
        square,
        square.iloc[:, ::-1],
        square.reset_index(drop=True),
        edges.assign(w=1)[["w", "target", "source"]],
        edges.set_axis(["who", "whom"], axis=1),
        pd.DataFrame(list(named.edges)),
        np.array(named.edges, str).reshape(-1, 2),
        list(named.edges),
        set(map(frozenset, named.edges)),
        named.edges,
        named.edges(data=True),
    ):
        assert brute.edge_set(as_compact(form).to_networkx()) == brute.edge_set(named)


def test_an_igraph_graph_keeps_its_names_and_values():
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph(4, [(0, 1), (1, 2)], edge_attrs={"capacity": [5, None]})
    assert as_compact(graph).labels == range(4)
    graph.vs["name"], graph.vs["weight"] = list("abcd"), [1, 3, 1, None]
    assert brute.edge_set(as_compact(graph).to_networkx()) == {frozenset("ab"), frozenset("bc")}
    assert vertex_attribute(graph, "weight") == {"a": 1, "b": 3, "c": 1}
    assert edge_attribute(graph, "capacity") == [("a", "b", 5), ("b", "c", None)]
    with pytest.raises(chordal.InputError, match="as_undirected"):
        as_compact(graph.as_directed())


def test_values_on_edges_come_from_frames_and_triples():
    links = [(1, 2, {"capacity": 5}), (2, 3, {})]
    for form in (links, nx.Graph(links), nx.to_pandas_edgelist(nx.Graph(links))):
        assert edge_attribute(form, "capacity") == [(1, 2, 5), (2, 3, None)]
    assert edge_attribute({1: [2]}, "capacity") == []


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
        (iter([(0, 1)]), "not list_iterator"),
        ("graph.txt", "read_graph"),
        (nx.grid_2d_graph(2, 2).nodes, "not NodeView"),
        (["ab", "bc"], "edge 0, 'ab', is not a pair"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], "numpy array"),
        ([[1, 3], [0, 2], [1, 3], [0, 2]], "edges or the neighbours"),
        ([(0, 1), (1, None)], "edge 1 lacks an end"),
        ([(0, [1])], "hashable"),
        (np.zeros((3, 4)), "shape"),
        (np.zeros((3, 2)), "integers or names"),
        (np.array([[0, 1], [1, 2]]), "a matrix or two edges"),
        (np.full((3, 3), "a"), "must hold numbers"),
        (pd.DataFrame({"w": [1], "a": [2], "b": [3]}), "its columns are 'w', 'a', 'b'"),
        (pd.DataFrame({"source": ["a", "b"], "target": ["b", None]}), "row 1 .* lacks an end"),
        (pd.DataFrame([[0, 1], [1, 1], [1, 0]], list("abc"), list("xy")), "same labels"),
        (pd.Series([[1, 2], [0, 2]]), "not Series"),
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
