"""A Series is a mapping and a DataFrame holds intervals, wherever those are taken."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import chordal
from chordal.core.numbers import per_item

PATH = nx.path_graph(3)
REQUESTS = {0: [0, 1], 1: [0, 2], 2: [1, 2]}
SPANS = [(0, 2), (1, 4), (3, 5)]
TAKERS = {
    "colorable": lambda given: chordal.max_k_colorable_set(PATH, 1, weight=given).value,
    "schedule": lambda given: chordal.schedule(SPANS, 1, weight=given).machine,
    "groups": lambda given: chordal.schedule(SPANS, 1, by=given).value,
    "demand": lambda given: chordal.Instance(PATH, REQUESTS, demand=given).demand,
    "weight": lambda given: chordal.Instance(PATH, REQUESTS, weight=given).weight,
    "vertices": lambda given: dict(chordal.Instance(PATH, REQUESTS, given).tree.nodes("capacity")),
    "arrays": lambda given: chordal.Instance.from_arrays([-1, 0], [[0]] * 3, demand=given).demand,
    "flow": lambda given: (
        chordal.max_multicommodity_flow(PATH, REQUESTS.values(), 1, weight=given).flows
    ),
    "b": lambda given: sum(chordal.b_matching(PATH, given, None).values()),
}


@pytest.mark.parametrize("take", TAKERS.values(), ids=TAKERS)
def test_a_series_goes_by_its_index_and_a_set_is_refused(take):
    given = {1: 9, 0: 2, 2: 2}
    assert take(pd.Series(given)) == take(given) != take(list(given.values()))
    for wrong, cause in (
        ({1, 2, 3}, "set|must give"),
        (pd.Series([1, 2, 3], index=[0, 1, 1]), "1 more than once"),
        (pd.Series([1, 2, 3], index=[0, 1, 7]), "7, which does not exist; a Series"),
        (pd.DataFrame([[1, 2, 3]]), "DataFrame"),
    ):
        with pytest.raises(chordal.InputError, match=cause):
            take(wrong)


def test_edge_capacities_under_a_two_level_index():
    links = pd.DataFrame({"u": [2, 0], "v": [1, 1], "speed": [7, 3]}).set_index(["u", "v"])
    tree = chordal.Instance(PATH, REQUESTS, edge_capacity=links["speed"]).tree
    assert (tree[0][1]["capacity"], tree[1][2]["capacity"]) == (3, 7)


def test_a_key_is_not_compared_with_every_label():
    comparisons = []

    class Key(np.int64):
        __hash__ = np.int64.__hash__

        def __eq__(self, other):
            comparisons.append(other)
            return int(self) == other

    values = per_item({Key(i): i for i in range(300)}, range(300), "weight", 1)
    assert values.tolist() == list(range(300))
    assert 0 < len(comparisons) < 1000


@pytest.mark.parametrize(
    "convert",
    [
        lambda hour: hour,
        lambda hour: pd.Timestamp(2030, 1, 1, hour),
        lambda hour: pd.Timestamp(2030, 1, 1, hour, tz="UTC"),
        lambda hour: pd.Timedelta(hours=hour),
    ],
)
def test_a_frame_of_intervals_is_keyed_by_its_index(convert):
    frame = pd.DataFrame({"votes": [1, 5, 1], "End": [2, 4, 5], "Start": [0, 1, 3]}, list("abc"))
    frame[["Start", "End"]] = frame[["Start", "End"]].map(convert)
    bare = frame[["Start", "End"]].set_axis([0, 1], axis=1)
    for given in (frame, frame[["End", "Start"]], bare, bare.apply(tuple, axis=1)):
        assert chordal.schedule(given, 1).machine == {"a": 0, "c": 0}
        assert chordal.schedule(given, 1, frame["votes"].sort_values()).machine == {"b": 0}
        assert chordal.Representation.from_intervals(given).to_graph().degree("b") == 2


def test_columns_of_two_types_lose_no_digit():
    frame = pd.DataFrame({"start": [0.0, 2.0**53], "end": [2**53 + 1, 2**54]})
    assert chordal.schedule(frame, 1).value == 1


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"a": [1], "b": [2], "c": [3]}, "has 'a', 'b', 'c'"),
        ({"start": [1], "duration_s": [2]}, "one for the end"),
        ({"start date": [1], "start time": [1], "end": [2]}, "one column for the start"),
        ({"start": ["10:00"], "end": ["9:00"]}, "must be numbers, dates or times"),
        ({"start": [1, 2], "end": pd.array([3, None], "Int64")}, "interval 1 .* missing"),
    ],
)
def test_frames_that_are_refused(columns, cause):
    with pytest.raises(chordal.InputError, match=cause):
        chordal.schedule(pd.DataFrame(columns), 1)
