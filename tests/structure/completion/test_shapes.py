"""The atom tree and the nice decomposition."""

from collections import Counter

import networkx as nx
import pytest

import chordal
from chordal.structure.completion.atoms import atom_tree
from chordal.structure.completion.decomposition import tree_decomposition
from chordal.structure.completion.nice import nice_decomposition
from tests.structure.completion import oracle
from tests.structure.completion.test_triangulate import random_graphs


def test_atoms_are_those_of_the_definition():
    for graph in [*nx.graph_atlas_g()[1:209:3], *random_graphs(25, 8)]:
        rep = atom_tree(graph)
        assert set(rep.tree) == oracle.atoms(graph)
        chordal.Representation(rep.tree, {v: [a for a in rep.tree if v in a] for v in graph})
        for upper, lower in rep.tree.edges:
            assert not list(nx.non_edges(graph.subgraph(upper & lower)))
    assert list(atom_tree({}).tree) == [frozenset()]


def independent_sets(graph, nodes):
    """Count them by dynamic programming, which goes wrong on anything but a nice decomposition."""
    tables = []
    for kind, bag, vertex, children in nodes:
        below, bags = [tables[i] for i in children], [nodes[i].bag for i in children]
        table = Counter()
        if kind == "leaf":
            assert (bag, children) == (frozenset(), ())
            table[bag] = 1
        elif kind == "join":
            assert bags == [bag, bag]
            table.update({chosen: below[0][chosen] * below[1][chosen] for chosen in below[0]})
        else:
            assert (bags, vertex in bag) == ([bag ^ {vertex}], kind == "introduce")
            for chosen, count in below[0].items():
                table[chosen - {vertex}] += count
                if kind == "introduce" and chosen.isdisjoint(graph[vertex]):
                    table[chosen | {vertex}] += count
        tables.append(table)
    return tables[-1][frozenset()]


def test_a_nice_decomposition_counts_independent_sets():
    for graph in [nx.Graph(), *random_graphs(30, 11)]:
        found = tree_decomposition(graph, time_limit=0)
        nodes = nice_decomposition(found)
        expected = 1 + sum(1 for _ in nx.enumerate_all_cliques(nx.complement(graph)))
        assert independent_sets(graph, nodes) == expected
        assert max(len(node.bag) for node in nodes) == found.width + 1
        assert sorted(i for node in nodes for i in node.children) == list(range(len(nodes) - 1))


def test_any_representation_is_made_nice_without_recursion():
    rep = chordal.Representation.from_intervals([(i, i + 1) for i in range(3000)])
    assert sum(node.kind == "forget" for node in nice_decomposition(rep)) == 3000
    with pytest.raises(chordal.InputError, match="Representation"):
        nice_decomposition(nx.path_graph(3))
