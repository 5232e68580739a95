from collections import Counter

import networkx as nx
import pytest
from matplotlib.patches import FancyBboxPatch

import chordal
import reductions
from tests.draw.reading import discs, placed_discs, texts

pytestmark = pytest.mark.filterwarnings("error")


def table(axes):
    """Each row's mark -> the topmost text of each column in which it has a small dot."""
    above = {}
    for text in sorted(axes.texts, key=lambda text: text.get_position()[1]):
        above[text.get_position()[0]] = text.get_text()
    row = {y: mark for mark, _, (x, y) in placed_discs(axes) if x == 0}
    held = {mark: [] for mark in row.values()}
    small = [dots for dots in axes.collections if dots.get_sizes()[0] < 100]
    for x, y in sorted(point for dots in small for point in dots.get_offsets().tolist()):
        held[row[y]].append(above[x])
    return held


def bags(axes):
    return Counter(
        frozenset(mark for mark, _, at in placed_discs(axes) if box.get_bbox().contains(*at))
        for box in axes.patches
        if isinstance(box, FancyBboxPatch)
    )


def test_each_leaf_of_the_star_is_an_edge_of_the_source():
    gadget = reductions.from_independent_set(nx.Graph(["ab", "bc", "ca", "cd"]))
    source, star = gadget.draw(pos={v: (ord(v), ord(v) % 2) for v in "abcd"}).axes
    assert set(discs(source)) == set(discs(star))
    assert bags(star) == Counter(map(frozenset, ["abcd", "ab", "bc", "ca", "cd"]))
    assert "c\N{EN DASH}d ≤1" in texts(star)


def test_the_triples_stand_beside_their_tree():
    triples = [("p", "r", "u"), ("p", "s", "v"), ("q", "r", "v")]
    source, tree = reductions.from_three_dimensional_matching(triples).draw().axes
    assert table(source) == {f"t{i}": list(triple) for i, triple in enumerate(triples, 1)}
    assert {frozenset({"1y", "3y"}), frozenset({"2z", "3z"}), frozenset({"t2", "2y"})} < set(
        bags(tree)
    )
    assert {"x: p", "y: r", "z: v"} < set(texts(tree))
    assert set(discs(source)) < set(discs(tree))


def test_an_element_shares_its_leaf_with_the_sets_that_lack_it():
    sets = {"hill": ["a", "b"], "tower": ["b", "c"], "roof": ["c"]}
    source, star = reductions.from_set_cover(sets, 2).draw().axes
    assert table(source) == {"S1": ["a", "b"], "S2": ["b", "c"], "S3": ["c"]}
    assert set(sets) < set(texts(source))
    expected = ["S1 S2 S3", "a S2 S3", "b S3", "c S1"]
    assert bags(star) == Counter(frozenset(bag.split()) for bag in expected)


@pytest.mark.parametrize("n", [0, 150])
def test_empty_and_large_sources(n):
    for gadget in [
        reductions.from_independent_set(nx.path_graph(n)),
        reductions.from_three_dimensional_matching([(i, i, i) for i in range(n)]),
        reductions.from_set_cover([[i] for i in range(n)], 1),
    ]:
        source, *instance = gadget.draw().axes
        assert source.get_title().startswith(f"source: {n} ")
        assert len(instance) == (2 if n else 1)


def test_only_a_graph_takes_pos():
    with pytest.raises(chordal.InputError, match="pos places a graph"):
        reductions.from_set_cover([[1]], 1).draw(pos={})
