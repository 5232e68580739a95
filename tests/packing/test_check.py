from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import chordal
from chordal import Certificate, CheckError
from tests import brute


@given(brute.problems(), st.data())
def test_check_accepts_exactly_the_feasible(problem, drawn):
    served = {name: drawn.draw(st.integers(0, 3)) for name in problem.requests}
    total = sum(served.values())
    claim = chordal.Solution(served, total, 100, False, "guess", Certificate("dual"))
    if problem.fits(served):
        assert "feasible" in chordal.check(problem.instance(), claim)
    else:
        with pytest.raises(CheckError, match=r"overloaded|demand"):
            chordal.check(problem.instance(), claim)


@given(brute.problems(st.integers(1, 5)) | brute.stars(), st.data())
def test_no_certificate_proves_a_false_bound(problem, drawn):
    instance, optimum = problem.instance(), int(problem.optimum())
    assume(optimum > 0)
    honest = chordal.solve(instance, "greedy").certificate
    prices = st.fractions(-1, 5, max_denominator=3)
    forged = Certificate(
        "dual",
        {v: drawn.draw(prices) for v, c in problem.tree.nodes(data="capacity") if c is not None},
        {(u, v): abs(drawn.draw(prices)) for u, v, c in problem.tree.edges(data="capacity") if c},
    )
    for certificate in (honest, forged):
        with pytest.raises(CheckError, match=r"proves a bound|at least 0"):
            chordal.check(instance, chordal.Solution({}, 0, optimum - 1, False, "", certificate))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"served": {"x": 2}}, "edge .* is overloaded: load 2, capacity 1"),
        ({"served": {"y": 1}}, "'y' is served"),
        ({"served": {"x": -1}}, "gets -1"),
        ({"served": {"x": 0.5}}, "not a whole number"),
        ({"value": 2}, "given as 2, but is 1"),
        ({"value": float("nan")}, "not a number"),
        ({"upper_bound": 0}, "below the value"),
        ({"upper_bound": 2}, "called optimal"),
        ({"certificate": Certificate("cut")}, "proves a bound of 3"),
        ({"certificate": Certificate("cut", {"a": 1})}, "unbounded vertex 'a'"),
        ({"certificate": Certificate("cut", {"q": 1})}, "not a vertex"),
        ({"certificate": Certificate("cut", {}, {("a", "c"): 1})}, "not an edge"),
        ({"certificate": Certificate("dual", {}, {("a", "b"): Fraction(1, 2)})}, "bound of 2"),
        ({"certificate": Certificate("hunch")}, "unknown kind"),
    ],
)
def test_each_flaw_is_named(change, words):
    instance = chordal.Instance({"b": "ac"}, {"x": "ab"}, edge_capacity=1, demand=3)
    with pytest.raises(CheckError, match=words):
        chordal.check(instance, replace(chordal.solve(instance), **change))


def test_a_search_is_reported_as_taken_on_trust():
    instance = chordal.Instance({"a": "b"}, {"x": "ab"})
    trusted = replace(chordal.solve(instance), certificate=Certificate("search"))
    assert "not rechecked" in chordal.check(instance, trusted)
