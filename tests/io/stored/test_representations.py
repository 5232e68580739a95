import json

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chordal
from chordal import InputError, Representation
from chordal.lab.strategies import chordal_graphs
from tests.io.stored.test_instances import V1, labels

each_format = pytest.mark.parametrize("suffix", ["json", "td", "graphml"])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("representations")


def stored(rep, path):
    chordal.write_representation(rep, path)
    return chordal.read_representation(path)


@each_format
def test_version_1_opens(suffix):
    rep, end = chordal.read_representation(V1 / f"representation.{suffix}"), ("end", 3)
    assert rep.root == "top"
    assert nx.utils.edges_equal(rep.tree.edges, [("top", 2), (2, end)])
    assert rep.subtrees == {"a b": {"top", 2, end}, 2: {2}, (0, 1): {2, end}}


@each_format
@settings(max_examples=25)
@given(graph=chordal_graphs(8, min_vertices=0))
def test_a_clique_tree_comes_back_with_numbered_cliques(folder, suffix, graph):
    rep = chordal.clique_tree(graph)
    again = stored(rep, folder / f"rep.{suffix}")
    assert nx.utils.graphs_equal(again.to_graph(), graph)
    assert again.bags == dict(enumerate(rep.tree, 1))
    assert again.bags[again.root] == rep.root


@each_format
@settings(max_examples=25)
@given(names=st.lists(labels, min_size=2, max_size=4, unique=True))
def test_any_labels_come_back(folder, suffix, names):
    subtrees = {name: names[i : i + 2] for i, name in enumerate(names)}
    rep = Representation(nx.path_graph(names), subtrees, root=names[1])
    again = stored(rep, folder / f"rep.{suffix}")
    assert (again.root, again.subtrees) == (rep.root, rep.subtrees)


@each_format
def test_intervals_stay_intervals(folder, suffix):
    rep = Representation.from_intervals({"a": (0, 5), "b": (1, 2), "c": (4, 9), "d": (7, 8)})
    assert stored(rep, folder / f"rep.{suffix}").intervals == rep.intervals


@pytest.mark.parametrize("name", [int, str])
def test_td_keeps_the_numbers_of_a_pace_graph(folder, name):
    rep = chordal.clique_tree({name(3): [name(1)], name(2): [name(3)]})
    chordal.write_representation(rep, folder / "rep.txt", "td")
    lines = (folder / "rep.txt").read_text().splitlines()
    assert "s td 2 2 3" in lines
    assert {line[4:] for line in lines if line[0] == "b"} == {"1 3", "2 3"}


def test_networkx_reads_the_graphml(folder):
    chordal.write_representation(chordal.clique_tree({"<&": ["\0"]}), folder / "rep.graphml")
    ((_, bag),) = nx.read_graphml(folder / "rep.graphml").nodes(data="bag")
    assert json.loads(bag) == ["<&", "\0"]


def test_a_published_decomposition_covers_its_graph(data):
    rep = chordal.read_representation(data / "graphs/stdlib_fsadd.td")
    graph, filled = chordal.read_graph(data / "graphs/stdlib_fsadd.gr"), rep.to_graph()
    assert (len(rep.tree), len(filled), nx.chordal_graph_treewidth(filled)) == (140, 143, 3)
    assert all(filled.has_edge(*edge) for edge in graph.to_networkx().edges)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c nothing", "no line 's td"),
        ("p tw 2 1", "line 1: expected 's td"),
        ("s td 1 1 1|b 1 x", "line 2: expected a whole number"),
        ("s td 1 1 1|b 1 2", r"line 2: vertex 2 is outside 1\.\.1"),
        ("s td 1 1 1|b 1 1|b 1 1", "line 3: bag 1 is given twice"),
        ("s td 999999999 1 1|b 1 1", "states 999,999,999 bags, but there are 1"),
        ("s td 1 1 2|b 1 1", "states 2 vertices in all bags"),
        ("s td 2 1 1|b 1 1|b 2", "not a tree"),
        ("s td 2 1 1|b 1 1|b 2|1 2|2 1", "line 5 repeats"),
        ("s td 3 1 1|b 1 1|b 2|b 3 1|1 2|2 3", "the subtree of 1 is not connected"),
        ("c chordal root 2|s td 1 1 1|b 1 1", "the root 2 is not a bag"),
        ("c chordal vertex 1 2|s td 1 2 2|b 1 1 2", "vertex 2 repeats 2"),
    ],
)
def test_a_fault_in_a_td_is_named(folder, text, message):
    (folder / "bad.td").write_text(text.replace("|", "\n"))
    with pytest.raises(InputError, match=message):
        chordal.read_representation(folder / "bad.td")


def test_a_plain_graph_is_no_representation(folder):
    nx.write_graphml(nx.path_graph(2), folder / "path.graphml")
    with pytest.raises(InputError, match="has no 'bag'"):
        chordal.read_representation(folder / "path.graphml")


def test_an_unknown_format_is_refused(folder):
    with pytest.raises(InputError, match="one of json, td, graphml, not 'dot'"):
        chordal.write_representation(chordal.clique_tree({}), folder / "rep", "dot")
