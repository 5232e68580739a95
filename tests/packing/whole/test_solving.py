import csv
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chordal
from chordal import CheckError, InputError, Instance, NotApplicableError
from chordal.packing.bottlenecks import bottlenecks
from chordal.packing.whole import route
from chordal.packing.whole.demands import whole_requests
from tests import brute

WEIGHTS = st.integers(0, 20) | st.sampled_from([0.1, 0.7, 10**18, 10**18 + 1])
LINK = {"a": "b"}


def streams(rates, capacity=100, **options):
    requests = dict.fromkeys(range(len(rates)), "ab")
    return Instance(LINK, requests, edge_capacity=capacity, size=rates, **options)


@given(brute.sized_problems(WEIGHTS), st.sampled_from(["auto", "exact"]))
def test_small_cases_are_optimal_with_a_proof(problem, method):
    instance = problem.instance()
    solution = chordal.solve(instance, method, time_limit=None)
    assert problem.fits(solution.served)
    assert problem.worth(solution.served) == problem.optimum()
    assert solution.optimal
    # Huge sizes with huge weights can blur the relaxation too much to suggest a proof.
    blurred = max(problem.size.values()) * max(problem.weight.values()) > 10**26
    chordal.check(instance, solution, strict=not blurred)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("weights", [[0, 9, 8, 7, 1], [1e-300, 3e-300, 2e-300, 2e-300, 1e100]])
def test_weights_far_apart_overflow_no_float(weights):
    instance = streams([60, 60, 50, 50, 0], weight=weights)
    solution = chordal.solve(instance)
    assert solution.served == {2: 1, 3: 1, 4: 1}
    chordal.check(instance, solution)


@settings(max_examples=50)
@given(brute.sized_problems(WEIGHTS), st.sampled_from([("greedy", 10), ("auto", 0)]))
def test_a_quick_answer_fits_leaves_nothing_out_and_has_a_true_bound(problem, how):
    instance = problem.instance()
    solution = chordal.solve(instance, *how)
    served = solution.served
    assert problem.fits(served)
    assert not any(problem.fits(served | {r: served.get(r, 0) + 1}) for r in problem.requests)
    assert solution.upper_bound >= type(solution.upper_bound)(problem.optimum())
    chordal.check(instance, solution, strict=how[0] == "greedy")


@settings(max_examples=50)
@given(brute.sized_problems())
def test_bottlenecks_count_the_load_that_finds_no_room(problem):
    instance = problem.instance()
    solution = chordal.solve(instance, "greedy")
    served, size, expected = solution.served, problem.size, []
    for capacity, users in problem.limits():
        load = sum(served.get(r, 0) * size[r] for r in users)
        waiting = [r for r in users if load + size[r] > capacity]
        if refused := sum((problem.demand[r] - served.get(r, 0)) * size[r] for r in waiting):
            expected.append((capacity, refused, load))
    assert sorted(found[2:] for found in bottlenecks(instance, solution)) == sorted(expected)


@pytest.mark.parametrize("unit", [1, 10**8])
def test_four_streams(unit):
    commodities = [("a", "b", rate * unit) for rate in (40, 40, 40, 15)]
    flow = chordal.max_multicommodity_flow(LINK, commodities, 100 * unit, whole=True)
    assert (flow.value, flow.optimal, flow.loads["a", "b"]) == (95 * unit, True, 95 * unit)
    assert sorted(flow.flows) == [0, 15 * unit, 40 * unit, 40 * unit]
    assert list(map(set, flow.multicut)) == [{"a", "b"}]
    chordal.check(flow.instance, flow.solution, strict=True)


def test_weight_per_request():
    commodities = [("a", "b", rate) for rate in (90, 30, 30, 0)]
    options = {"whole": True, "weight": [1.5, 1, 1, 7]}
    by_unit = chordal.max_multicommodity_flow(LINK, commodities, 100, **options)
    assert (by_unit.flows, by_unit.value) == ([90, 0, 0, 0], 135)
    each = chordal.max_multicommodity_flow(
        LINK, commodities, 100, weight_per_request=True, **options
    )
    assert (each.flows, each.value) == ([0, 30, 30, 0], 2)


def test_large_demands_of_several_sizes():
    instance = streams([6, 10, 15], 10**10 + 1, demand=10**10, weight=[6, 10, 15])
    solution = chordal.solve(instance)
    assert (solution.value, solution.optimal) == (10**10 + 1, True)


@pytest.mark.parametrize("method", ["auto", "greedy"])
def test_a_load_beyond_64_bits_on_an_unbounded_vertex_is_no_overload(method):
    star = nx.star_graph(8)
    requests = {leaf: [0, leaf] for leaf in range(1, 9)} | {0: [0]}
    instance = Instance(star, requests, None, 3 * 10**18, demand=10**10, size=10**10)
    solution = chordal.solve(instance, method)
    assert solution.value == 10**10 + 8 * 3 * 10**8
    chordal.check(instance, solution, strict=True)


def test_check_counts_sizes():
    instance = streams([40, 40, 40, 15])
    solution = chordal.solve(instance)
    solution.served = {0: 1, 1: 1, 2: 1}
    with pytest.raises(CheckError, match="load 120, capacity 100"):
        chordal.check(instance, solution)


def test_sizes_of_one_change_nothing():
    assert streams([1, 1]).compact.size is None
    assert chordal.solve(streams([1, 1], 1), "b-matching").value == 1


def test_a_beam_over_only_some_requests_proves_nothing(monkeypatch):
    monkeypatch.setattr(route, "MAX_ENTRIES", 2)
    monkeypatch.setattr(route, "improve", lambda *_, **__: None)
    for seed in range(20):
        rng = random.Random(seed)
        rates = [rng.randint(20, 60) for _ in range(7)]
        weight = [rate + rng.randint(0, 9) for rate in rates]
        solution = chordal.solve(streams(rates, weight=weight))
        fitting = (s for s in brute.subsets(range(7)) if sum(rates[i] for i in s) <= 100)
        assert sum(rates[i] for i in solution.served) <= 100
        assert solution.upper_bound >= max(sum(weight[i] for i in some) for some in fitting)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: streams([2, -1]), InputError, "the size of 1 must not be negative"),
        (lambda: streams([2.5]), InputError, "the size of 0 must be a whole number"),
        (lambda: streams([2**62]), InputError, "past the limit"),
        (lambda: whole_requests(streams([2**40], demand=2**40)), InputError, "past the limit"),
        (lambda: chordal.solve(streams([2]), "b-matching"), NotApplicableError, "size 1"),
        (
            lambda: chordal.max_multicommodity_flow(LINK, ["ab"], 5, whole=True),
            InputError,
            "commodity 0 needs a demand",
        ),
        (
            lambda: chordal.max_multicommodity_flow(LINK, ["ab"], 5, weight_per_request=True),
            InputError,
            "needs whole",
        ),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


@settings(max_examples=50)
@given(
    st.lists(st.tuples(*[st.integers(0, 5)] * 3, st.integers(2, 9)), min_size=1, max_size=7),
    st.integers(0, 15),
    st.booleans(),
)
def test_a_shared_capacity_equals_brute_force(rows, k, closed):
    spans = [sorted(row[:2]) for row in rows]
    _, _, weight, size = zip(*rows, strict=True)

    def fits(kept):
        return all(
            sum(size[i] for i in kept if spans[i][0] <= moment < spans[i][1] + closed) <= k
            for moment in range(6)
        )

    best = chordal.schedule(spans, k, weight, closed, size=size)
    optimum = max(sum(weight[i] for i in s) for s in brute.subsets(range(len(rows))) if fits(s))
    assert fits(best.kept) and best.shared and not best.machine
    assert best.value == sum(weight[i] for i in best.kept) == optimum


def test_only_sizes_bring_a_time_limit(monkeypatch):
    limits = []
    deadline = chordal.problems.timetable.Deadline
    monkeypatch.setattr(
        chordal.problems.timetable, "Deadline", lambda s: limits.append(s) or deadline(s)
    )
    for options in ({}, {"size": 1}, {"size": 2}, {"size": 2, "time_limit": None}):
        chordal.schedule([(0, 1)], 3, **options)
    assert limits == [None, None, 10, None]


def test_a_published_optimum(data):
    with (data / "knapsack" / "optima.tsv").open(encoding="utf-8") as file:
        known = next(
            row for row in csv.DictReader(file, delimiter="\t") if row["file"] == "U10.csv"
        )
    table = np.loadtxt(data / "knapsack" / known["file"], int, delimiter=",", skiprows=1)
    best = chordal.schedule(table[:, 2:], int(known["capacity"]), table[:, 0], size=table[:, 1])
    assert (best.value, best.optimal) == (int(known["optimum"]), True)
    chordal.check(best.instance, best.solution)
