from datetime import date
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chordal import InputError, NotApplicableError, Representation
from tests import brute


@given(brute.subtree_families())
def test_a_users_model_is_kept_and_gets_the_best_root(both_ways, family):
    tree, subtrees = family
    rep = Representation(tree, subtrees)
    assert rep.subtrees == subtrees
    assert rep.bags == {t: {v for v in subtrees if t in subtrees[v]} for t in tree}
    assert brute.edge_set(rep.tree) == brute.edge_set(tree)
    assert brute.edge_set(rep.to_graph()) == brute.edge_set(brute.meeting_graph(subtrees))
    leaves = {
        root: max((brute.leaves_below_top(tree, root, s) for s in subtrees.values()), default=0)
        for root in tree
    }
    assert rep.max_leaves == leaves[rep.root] == min(leaves.values())
    for root in tree:
        hung = rep.rerooted(root)
        assert (hung.root, hung.max_leaves, hung.subtrees) == (root, leaves[root], subtrees)


@given(st.lists(st.tuples(st.integers(0, 8), st.integers(0, 8)).map(sorted)), st.booleans())
def test_intervals_meet_as_their_points_do(intervals, closed):
    rep = Representation.from_intervals(intervals, closed)
    points = {i: set(range(start, end + closed)) for i, (start, end) in enumerate(intervals)}
    expected = brute.edge_set(brute.meeting_graph(points))
    assert list(rep.to_graph()) == list(points)
    assert brute.edge_set(rep.to_graph()) == expected
    ends = rep.intervals
    for a, b in combinations(points, 2):
        assert (ends[a][0] <= ends[b][1] and ends[b][0] <= ends[a][1]) == ({a, b} in expected)


def test_interval_ends_are_compared_exactly():
    big = 2**70
    assert Representation.from_intervals([(0, big), (big + 1, big + 2)]).to_graph().size() == 0
    assert Representation.from_intervals([(0.5, 2**53), (2**53 + 1, 2**54)]).to_graph().size() == 0
    days = {"a": (date(2025, 1, 1), date(2025, 1, 3)), "b": (date(2025, 1, 2), date(2025, 1, 4))}
    assert list(Representation.from_intervals(days).to_graph().edges) == [("a", "b")]


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Representation(nx.path_graph(3), {"v": [0, 2]}), "'v' is not connected"),
        (lambda: Representation(nx.path_graph(3), {"v": []}), "'v' names no vertex"),
        (lambda: Representation(nx.path_graph(3), {"v": [7]}), "'v' names 7"),
        (lambda: Representation(nx.cycle_graph(3), {}), "cycle 0 - 1 - 2"),
        (lambda: Representation(nx.empty_graph(2), {}), "no path joins 0 and 1"),
        (lambda: Representation(nx.Graph(), {}), "no vertices"),
        (lambda: Representation(nx.path_graph(3), {}, root=9), "root 9"),
        (lambda: Representation.from_paths(nx.star_graph(3), {"p": [1, 2, 3]}), "one path"),
        (lambda: Representation.from_intervals([(2, 1)]), "before its start"),
        (lambda: Representation.from_intervals([(0, float("nan"))]), "missing"),
        (lambda: Representation.from_intervals([(0, date.max)]), "cannot be put in order"),
        (lambda: Representation.from_intervals([("9", "10")]), "must be numbers"),
    ],
)
def test_a_bad_model_is_refused(build, words):
    with pytest.raises(InputError, match=words):
        build()


def test_only_a_path_has_intervals():
    with pytest.raises(NotApplicableError):
        _ = Representation(nx.star_graph(3), {"v": [0]}).intervals
