import subprocess
import sys

import networkx as nx
import pytest

import chordal
from chordal.structure import backend
from chordal.structure.backend_info import backend_info
from tests.structure.completion.test_triangulate import assert_minimal_completion

FUNCTIONS = [nx.is_chordal, nx.chordal_graph_cliques, nx.chordal_graph_treewidth]
UNUSUAL = [
    nx.DiGraph([(0, 1)]),
    nx.MultiGraph([(0, 1), (1, 2)]),
    nx.MultiGraph([(0, 1), (0, 1), (1, 2)]),
    nx.Graph([(0, 0)]),
    nx.Graph([(0, 0), (0, 1), (1, 2), (2, 3)]),
    nx.Graph([(0, 1), (1, 2), (2, 3), (3, 3)]),
    nx.path_graph(["", (1, 2), 0, frozenset()]),
]

pytestmark = pytest.mark.filterwarnings("error")


def outcome(function, graph, name):
    try:
        result = function(graph, backend=name)
        if function is nx.chordal_graph_cliques:
            cliques = [next(result, None), *result]
            return len(cliques), set(cliques)
        return type(result), result
    except (nx.NetworkXException, ValueError) as error:
        return type(error), str(error)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_results_and_errors_are_those_of_networkx(function):
    for graph in nx.graph_atlas_g()[:209] + UNUSUAL:
        expected = outcome(function, graph, "networkx")
        if (
            function is nx.chordal_graph_cliques
            and graph not in UNUSUAL
            and not nx.is_chordal(graph)
        ):
            # networkx documents this error, but overlooks a hole that its last vertex closes.
            expected = nx.NetworkXError, "Input graph is not chordal."
        assert outcome(function, graph, "chordal") == expected


def test_a_view_follows_changes_to_its_graph():
    graph = nx.cycle_graph(4)
    view = graph.subgraph(range(4))
    assert not nx.is_chordal(view, backend="chordal")
    graph.add_edge(0, 2)
    assert nx.is_chordal(view, backend="chordal")


def test_backend_priority_reaches_our_code(monkeypatch):
    calls, ours = [], backend.is_chordal
    monkeypatch.setattr(backend, "is_chordal", lambda graph: calls.append(graph) or ours(graph))
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["chordal"])
    graph = nx.path_graph(5)
    assert nx.is_chordal(graph)
    assert nx.is_chordal(nx.Graph([(0, 0)]))
    assert nx.is_connected(graph)
    assert calls == [graph]


def test_importing_networkx_loads_none_of_the_package():
    code = "import sys, networkx; sys.exit('chordal' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_completion_keeps_the_contract_of_networkx():
    for graph in nx.graph_atlas_g()[:209]:
        graph = nx.relabel_nodes(graph, str)
        nx.set_node_attributes(graph, 1, "size")
        nx.set_edge_attributes(graph, 2, "weight")
        size = graph.size()
        completed, places = nx.complete_to_chordal_graph(graph, backend="chordal")
        theirs = nx.complete_to_chordal_graph(graph, backend="networkx")[1]
        assert (list(places), sorted(places.values())) == (list(theirs), sorted(theirs.values()))
        assert completed is not graph
        assert graph.size() == size
        assert nx.utils.graphs_equal(
            completed.edge_subgraph(graph.edges), graph.edge_subgraph(graph.edges)
        )
        assert_minimal_completion(graph, list(nx.difference(completed, graph).edges))
        if any(places.values()):
            assert chordal.is_perfect_elimination_order(completed, sorted(graph, key=places.get))
    for graph in UNUSUAL[:3]:
        with pytest.raises(nx.NetworkXNotImplemented):
            nx.complete_to_chordal_graph(graph, backend="chordal")


def test_the_info_lists_what_the_backend_serves():
    served = {name for name in vars(backend.Backend) if hasattr(nx, name) and name[0] != "_"}
    assert set(backend_info()["functions"]) == served
