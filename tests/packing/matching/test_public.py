import random

import networkx as nx
import numpy as np
import pytest

from chordal import InputError
from chordal.core.arrays import row_of_entries
from chordal.core.graph import as_compact
from chordal.packing.flows.augment import augment_matching
from chordal.packing.matching.public import b_matching, hierarchical_b_matching
from tests.packing.matching.oracle import integer_optimum

TRIANGLE = {"a": "bc", "b": "c"}


def sparse_graph(seed, most):
    rng = random.Random(seed)
    n = rng.randint(2, most)
    return nx.gnm_random_graph(n, int(n * rng.uniform(0.8, 2)), seed=seed)


def test_blossom_search_alone_equals_networkx():
    for seed in range(100):
        G = sparse_graph(seed, 50)
        graph = as_compact(G)
        mate = np.full(len(G), -1, np.int32)
        while augment_matching(graph.indptr, graph.indices, mate, 0)[0]:
            pass
        pairs = {(u, int(v)) for u, v in enumerate(mate) if u < v}
        assert nx.is_matching(G, pairs)
        assert (mate[row_of_entries(graph.indptr)] == graph.indices).sum() == 2 * len(pairs)
        assert len(pairs) == len(nx.max_weight_matching(G))


def test_bound_one_is_a_maximum_matching():
    for seed in range(40):
        G = sparse_graph(seed, 60)
        taken = b_matching(G, 1)
        assert nx.is_matching(G, set(taken))
        assert sum(taken.values()) == len(nx.max_weight_matching(G))


def test_odd_cycles_joined_in_pairs_have_a_perfect_matching():
    G = nx.Graph()
    for start in range(0, 3000, 10):
        nx.add_cycle(G, range(start, start + 5))
        nx.add_cycle(G, range(start + 5, start + 10))
        G.add_edge(start + 2, start + 8)
    assert nx.is_perfect_matching(G, set(b_matching(G, 1)))


def test_nested_sets_equal_the_integer_program():
    for seed in range(150):
        rng, G = random.Random(seed), sparse_graph(seed, 14)
        top = rng.choice([1, 2, 7, 1001])
        sets, pending = [], [rng.sample(list(G), len(G))]
        for members in pending:
            if rng.random() < 0.7:
                sets.append((members, rng.randint(0, top * len(members)) | 1))
            if len(members) > 1:
                cut = rng.randrange(1, len(members))
                pending += members[:cut], members[cut:]
        rng.shuffle(sets)
        capacity = {edge: rng.randint(0, 2 * top) for edge in G.edges}
        taken = hierarchical_b_matching(G, sets, capacity=capacity)
        rows = [[(u in members) + (v in members) for u, v in G.edges] for members, _ in sets]
        bounds, units = [bound for _, bound in sets], [taken.get(edge, 0) for edge in G.edges]
        assert all(0 < times <= capacity[edge] for edge, times in taken.items())
        assert all(np.dot(row, units) <= bound for row, bound in zip(rows, bounds, strict=True))
        assert sum(units) == integer_optimum(rows, bounds, [*capacity.values()], [1] * len(units))


def test_attributes_parallel_edges_and_loops():
    G = nx.MultiGraph([("a", 0, {"c": 2}), (0, "a", {"c": 3}), ("a", "a", {"c": 9}), (0, (), {})])
    G.nodes[()]["b"] = 4
    assert b_matching(G, "b", "c") == {("a", 0): 5, (0, ()): 4}
    assert b_matching(G, None) == {("a", 0): 2, (0, ()): 1}


def test_empty_and_repeated_input():
    assert b_matching({}, 1) == b_matching({1: []}, 1) == b_matching(TRIANGLE, 0) == {}
    sets = [((), 0), ("abc", 9), ("cba", 5), ("aab", None)]
    assert sum(hierarchical_b_matching(TRIANGLE, sets, capacity=None).values()) == 2
    assert hierarchical_b_matching(TRIANGLE, {frozenset("a"): 0}) == {("b", "c"): 1}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sets": [("ab", 1), ("abc", 1), ("bc", 1)]}, "{'a', 'b'} and {'b', 'c'} overlap"),
        ({"sets": [("az", 1)]}, "holds 'z', which is not a vertex"),
        ({"sets": [("ab", -1)]}, "bound of the set {'a', 'b'} must not be negative"),
        ({"sets": [3]}, "a set of vertices and its bound, not 3"),
        ({"sets": 3}, "pairs, not 3"),
        ({"b": {"a": 0.5}}, "bound of vertex 'a' must be a whole number"),
        ({"b": "size"}, "no vertex has the attribute 'size'"),
        ({"b": {"a": 1}, "capacity": None}, "nothing limits how often the edge 'b' - 'c'"),
        ({"capacity": 2**61}, "add up to more than"),
        ({"capacity": "size"}, "no edge of the graph has the attribute 'size'"),
        ({"capacity": {("a", "z"): 1}}, "not an edge of the graph"),
        ({"capacity": {"a": 1}}, "not a pair"),
        ({"capacity": {("a", "b"): 1, ("b", "a"): 2}}, "two different values"),
        ({"capacity": [1, 2, 3]}, "an attribute name, a number or a mapping"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        hierarchical_b_matching(TRIANGLE, **{"sets": ()} | arguments)


def test_none_and_infinity_are_one_capacity():
    capacity = {("a", "b"): None, ("b", "a"): np.inf}
    assert b_matching({"a": "b"}, 3, capacity) == {("a", "b"): 3}
