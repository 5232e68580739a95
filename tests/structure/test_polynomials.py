import random
from itertools import combinations
from math import comb

import networkx as nx
import pytest
import sympy

import chordal
from chordal.structure.polynomials import (
    chromatic_polynomial,
    clique_polynomial,
    independence_polynomial,
)

x = sympy.Symbol("x")
SMALL = [graph for graph in nx.graph_atlas_g() if nx.is_chordal(graph)]
ALL = [chromatic_polynomial, clique_polynomial, independence_polynomial]


def coefficients(polynomial):
    terms = polynomial.as_coefficients_dict()
    return [terms[x**power] for power in range(len(terms))]


def clique_counts(graph):
    sizes = [0, *map(len, nx.enumerate_all_cliques(graph))]
    return [sizes.count(size) for size in range(max(sizes) + 1)]


def test_chromatic_polynomial_equals_that_of_networkx():
    for graph in SMALL:
        if len(graph) <= 5 and graph.size() <= 8:
            assert chromatic_polynomial(graph) == nx.chromatic_polynomial(graph)


def test_counts_on_all_chordal_graphs_up_to_seven_vertices():
    for graph in SMALL:
        assert coefficients(clique_polynomial(graph)) == clique_counts(graph)
        assert coefficients(independence_polynomial(graph)) == clique_counts(nx.complement(graph))


def test_closed_forms_at_a_thousand_vertices():
    n = 1000
    cubed_path = nx.power(nx.path_graph(n), 3)
    assert coefficients(independence_polynomial(cubed_path)) == [
        comb(n - 3 * (k - 1), k) for k in range(n // 4 + 1)
    ]
    assert coefficients(clique_polynomial(cubed_path)) == [1, n, 3 * n - 6, 3 * n - 8, n - 3]
    assert chromatic_polynomial(cubed_path).xreplace({x: 10}) == 10 * 9 * 8 * 7 ** (n - 3)


def test_a_branching_graph_has_the_right_first_and_last_counts():
    rng, graph, cliques = random.Random(1), nx.complete_graph(4), [range(4)]
    for vertex in range(4, 300):
        cliques.append([*rng.sample(rng.choice(cliques), 3), vertex])
        graph.add_edges_from(combinations(cliques[-1], 2))
    counts = coefficients(independence_polynomial(graph))
    assert counts[:3] == [1, 300, comb(300, 2) - graph.size()]
    assert len(counts) - 1 == len(chordal.maximum_independent_set(graph))


@pytest.mark.parametrize("polynomial", ALL)
def test_a_hole_is_refused(polynomial):
    with pytest.raises(chordal.NotInClassError, match="hole"):
        polynomial(nx.cycle_graph(4))


@pytest.mark.parametrize("polynomial", [chromatic_polynomial, independence_polynomial])
def test_the_limit_is_named(polynomial):
    with pytest.raises(chordal.InputError, match="limit of 5,000"):
        polynomial(nx.empty_graph(5001))
