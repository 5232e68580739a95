from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings

import chordal
import reductions
from chordal import CheckError, InputError, NotApplicableError
from chordal.core.kernel import compiled_kernels
from reductions import claims
from tests.lab.running import run_claims

TRIPLES = [("a", 1, "p"), ("a", 2, "q"), ("b", 1, "p")]
SETS = {"A": [1, 2], "B": [2, 3], "C": [3, 4]}


def test_every_graph_on_up_to_7_vertices():
    for graph in nx.graph_atlas_g():
        gadget = reductions.from_independent_set(graph)
        solution = chordal.solve(gadget.instance, time_limit=None)
        lifted = gadget.lift(solution)
        alpha = nx.max_weight_clique(nx.complement(graph), None)[1]
        assert solution.optimal and solution.value == len(lifted) == alpha
        assert not graph.subgraph(lifted).edges


@settings(max_examples=50)
@given(claims.triple_systems())
def test_matching_against_brute_force(triples):
    def is_matching(chosen):
        return all(a != b for s, t in combinations(chosen, 2) for a, b in zip(s, t, strict=True))

    best = max(n for n in range(6) if any(map(is_matching, combinations(triples, n))))
    gadget = reductions.from_three_dimensional_matching(triples)
    solution = chordal.solve(gadget.instance, time_limit=None)
    lifted = gadget.lift(solution)
    assert solution.value - gadget.offset == len(lifted) == best and is_matching(lifted)
    assert f"value {solution.value};" in chordal.check(gadget.instance, gadget.embed(lifted))


@settings(max_examples=50)
@given(claims.cover_problems())
def test_set_cover_against_brute_force(problem):
    sets, k = problem
    universe = set().union(*sets)
    exists = any(set().union(*c) == universe for n in range(k + 1) for c in combinations(sets, n))
    gadget = reductions.from_set_cover(sets, k)
    for solution in (
        chordal.solve(gadget.instance, time_limit=None),
        chordal.max_k_colorable_set(gadget.graph, gadget.k, time_limit=None),
    ):
        names = gadget.lift(solution)
        assert (solution.value == gadget.target) == exists
        assert set(gadget.uncovered(names)) == universe.difference(*(sets[i] for i in names))
        assert not exists or not gadget.uncovered(names)
    assert "feasible" in chordal.check(gadget.instance, gadget.embed(names))


def test_labels_weights_loops_and_isolated_vertices():
    graph = nx.MultiGraph([(0, ""), (0, ""), (0, 0), (0, frozenset("x"))])
    graph.add_nodes_from([(0, {"w": 2.5}), ((1, 2), {"w": 3})])
    for weight in ("w", {0: 2.5, (1, 2): 3}):
        gadget = reductions.from_independent_set(graph, weight)
        solution = chordal.solve(gadget.instance)
        assert (solution.value, gadget.lift(solution)) == (5.5, [0, (1, 2)])
    assert (gadget.instance.root, len(gadget.instance.tree)) == (0, 3)


def test_compiled_kernels_build_the_same_star():
    plain = reductions.from_independent_set(nx.petersen_graph(), claws=True).instance
    with compiled_kernels():
        assert (
            reductions.from_independent_set(nx.petersen_graph()).instance.requests == plain.requests
        )
    assert plain.max_leaves == 3


def test_each_part_says_what_it_stands_for():
    star = reductions.from_independent_set({"u": "v", "v": "w"})
    assert star.describe_vertex(2) == star.describe_edge(2, 0) == "the edge 'v' - 'w' of the graph"
    assert star.describe_request("w") == "the vertex 'w' of the graph"
    flow = reductions.from_three_dimensional_matching(TRIPLES)
    assert flow.describe_vertex(("b", 2)) == "port b of the triple ('b', 1, 'p')"
    assert flow.describe_edge("root", ("y", 2)) == "the use of the element 2 of Y"
    assert flow.describe_request(("bz", 1)) == "giving the triple ('a', 2, 'q') its z"
    split = reductions.from_set_cover(SETS, 2)
    assert split.describe_edge(0, 4) == "the sets without the element 4"
    assert split.describe_request(("set", "B")) == "the set 'B'"
    for gadget in (star, flow, split):
        tree = gadget.instance.tree
        assert len(set(map(gadget.describe_vertex, tree))) == len(tree)


@pytest.mark.parametrize(
    ("method", "argument", "error", "message"),
    [
        ("lift", [0, 1], CheckError, "overloaded.*stands for the edge 0 - 1 of the graph"),
        ("lift", {0: 2}, CheckError, "its demand is 1"),
        ("lift", {0: 0.5}, InputError, "whole number"),
        ("lift", ["0"], CheckError, "'0' is not a request"),
        ("lift", None, InputError, "must be a collection"),
        ("embed", {1, 2}, CheckError, "not independent: it holds the edge 1 - 2"),
        ("embed", [[0]], CheckError, "is not a vertex of the graph"),
        ("describe_vertex", 9, InputError, "9 is not a vertex"),
    ],
)
def test_wrong_answers_are_refused(method, argument, error, message):
    with pytest.raises(error, match=message):
        getattr(reductions.from_independent_set(nx.path_graph(3)), method)(argument)


def test_wrong_matchings_and_covers_are_refused():
    with pytest.raises(CheckError, match="share 'a'"):
        reductions.from_three_dimensional_matching(TRIPLES).embed(TRIPLES[:2])
    with pytest.raises(CheckError, match="3 sets are more than k = 2"):
        reductions.from_set_cover(SETS, 2).embed("ABC")
    with pytest.raises(NotApplicableError, match="vertex 0 has degree 4"):
        reductions.from_independent_set(nx.star_graph(4), claws=True)


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("from_three_dimensional_matching", ([(1, 2)],), "triple 0 must be three"),
        ("from_three_dimensional_matching", ([{1, 2, 3}],), "in order"),
        ("from_three_dimensional_matching", ([(1, 2, [])],), "hashable"),
        ("from_set_cover", ([1], 1), "set 0 must be a collection"),
        ("from_set_cover", ([[[]]], 1), "not hashable"),
        ("from_set_cover", (SETS, -1), "k must not be negative"),
        ("from_set_cover", ([[i] for i in range(8000)], 1), "more than the limit"),
        ("planted_independent_set", (3, 4), "size must be from 1"),
        ("planted_independent_set", (3, 1, 2), "density must be"),
        ("planted_independent_set", (10**6, 10), "limit"),
        ("planted_cubic_graph", (7,), "even"),
        ("planted_matching", (2, 9), "from 2 to 8"),
    ],
)
def test_bad_sources_are_refused(name, arguments, message):
    with pytest.raises(InputError, match=message):
        getattr(reductions, name)(*arguments)


def test_planted_families_are_seeded_and_have_their_optimum():
    for make, arguments in (
        (reductions.planted_independent_set, (30, 7, 0.2)),
        *((reductions.planted_cubic_graph, (n,)) for n in range(16, 26, 2)),
    ):
        planted, same, other = (make(*arguments, seed=seed) for seed in (1, 1, 2))
        assert list(planted.source.edges) == list(same.source.edges) != list(other.source.edges)
        assert nx.max_weight_clique(nx.complement(planted.source), None)[1] == planted.optimum
        assert len(arguments) > 1 or {degree for _, degree in planted.source.degree} == {3}
    planted = reductions.planted_matching(8, 30, seed=1)
    gadget = reductions.from_three_dimensional_matching(planted.source)
    assert chordal.solve(gadget.instance).value == gadget.embed(planted.answer).value == 38


@pytest.mark.parametrize(
    ("kind", "claim"),
    [
        (reductions.IndependentSetGadget, 0),
        (reductions.MatchingGadget, 3),
        (reductions.SetCoverGadget, 5),
    ],
)
def test_the_claims_catch_a_lift_that_loses_an_item(monkeypatch, kind, claim):
    lift = kind.lift
    monkeypatch.setattr(kind, "lift", lambda self, solution: lift(self, solution)[1:])
    assert run_claims([claims.CLAIMS[claim]], examples=50)[0].held is False
