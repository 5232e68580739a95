import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import chordal
from tests import brute


@given(brute.problems(max_terminals=2), st.sampled_from(["auto", "greedy", "exact"]))
def test_flows_and_loads_equal_brute_force(problem, method):
    commodities = [(t[0], t[-1], problem.demand[name]) for name, t in problem.requests.items()]
    flow = chordal.max_multicommodity_flow(problem.tree, commodities, method=method)
    assert problem.fits(dict(zip(problem.requests, flow.flows, strict=True)))
    factor = 2 if method == "greedy" else 1
    assert sum(flow.flows) == flow.value <= problem.optimum() <= flow.upper_bound
    assert flow.upper_bound <= factor * flow.value
    spans = [brute.span(problem.tree, commodity[:2]) for commodity in commodities]
    for u, v in problem.tree.edges:
        crossing = (f for f, span in zip(flow.flows, spans, strict=True) if {u, v} <= span)
        assert flow.loads[u, v] == flow.loads[v, u] == sum(crossing)
    chordal.check(flow.instance, flow.solution)


@given(brute.trees(), st.randoms(use_true_random=False), st.sampled_from(["auto", "greedy"]))
def test_the_multicut_separates_every_pair_within_twice_the_flow(tree, random, method):
    for attributes in tree.edges.values():
        attributes["capacity"] = random.randint(0, 4)
    pairs = [random.sample(sorted(tree), 2) for _ in range(len(tree) - 1)]
    flow = chordal.max_multicommodity_flow(tree, pairs, method=method)
    capacity = sum(tree.edges[edge]["capacity"] for edge in flow.multicut)
    assert flow.value <= capacity <= 2 * flow.value
    tree.remove_edges_from(flow.multicut)
    assert not any(nx.has_path(tree, *pair) for pair in pairs)


def test_weights_and_vertex_capacities():
    flow = chordal.max_multicommodity_flow(
        nx.star_graph(3), [(1, 2), (2, 3, 2)], vertex_capacity={0: 5}, weight=[1, 2.5]
    )
    assert (flow.flows, flow.value, flow.multicut_vertices) == ([3, 2], 8, [0])


@pytest.mark.parametrize(
    ("commodities", "words"),
    [([(0, 2)], "unbounded"), ([(0,)], "commodity 0 must be"), ([(0, 9, 1)], "names 9")],
)
def test_bad_commodities_are_named(commodities, words):
    with pytest.raises(chordal.InputError, match=words):
        chordal.max_multicommodity_flow(nx.path_graph(3), commodities)
