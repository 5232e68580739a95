import math
from fractions import Fraction
from itertools import combinations, pairwise, permutations

import networkx as nx
import pytest

from chordal import InputError
from chordal.lab import connectivity, domination_number, is_hamiltonian, toughness


def test_every_graph_up_to_6_vertices_by_the_definitions():
    for graph in nx.graph_atlas_g()[1:209]:
        n = len(graph)
        sets = [set(chosen) for size in range(n + 1) for chosen in combinations(graph, size)]
        left = [
            (len(s), nx.number_connected_components(graph.subgraph({*graph} - s))) for s in sets
        ]
        cuts = [(size, pieces) for size, pieces in left if pieces > 1]
        assert connectivity(graph) == min([n - 1, *(size for size, _ in cuts)])
        assert toughness(graph) == min((Fraction(*cut) for cut in cuts), default=math.inf)
        assert domination_number(graph) == next(
            len(s) for s in sets if nx.is_dominating_set(graph, s)
        )
        tours = (pairwise([0, *order, 0]) for order in permutations(range(1, n)))
        closes = any(all(graph.has_edge(*step) for step in tour) for tour in tours)
        assert is_hamiltonian(graph) == (n > 2 and closes)


def test_famous_graphs():
    invariants = connectivity, toughness, domination_number, is_hamiltonian
    assert [of(nx.petersen_graph()) for of in invariants] == [3, Fraction(4, 3), 3, False]
    assert [of({}) for of in invariants] == [0, math.inf, 0, False]
    assert is_hamiltonian(nx.dodecahedral_graph())
    assert domination_number(nx.cycle_graph(24)) == 8


@pytest.mark.parametrize("invariant", [toughness, domination_number, is_hamiltonian])
def test_a_large_graph_is_refused(invariant):
    with pytest.raises(InputError, match="up to 24 vertices"):
        invariant(nx.path_graph(25))
