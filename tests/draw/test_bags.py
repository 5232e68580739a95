"""A model's picture is read back by its geometry alone, and has to be the model."""

import random
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib.patches import FancyBboxPatch, PathPatch
from scipy.spatial import KDTree

import chordal
from chordal import draw
from chordal.draw.style import PALE
from tests.draw.reading import color_of, discs, placed_discs

CLOSE = 0.02  # inches


def karate():
    club = nx.karate_club_graph()
    club.add_edges_from(chordal.triangulate(club))
    return chordal.clique_tree(club)


def random_model(seed):
    """Subtrees of a bushy tree, some of whose vertices and edges are in none."""
    rng = random.Random(seed)
    tree = nx.star_graph(3)
    tree.add_edges_from((v, rng.randrange(min(v, 2 + 2 * seed))) for v in range(4, 9 + 2 * seed))
    subtrees = {}
    for name in range(100, 104 + seed):
        ends = rng.sample(list(tree), rng.randint(1, 4))
        subtrees[name] = {v for end in ends for v in nx.shortest_path(tree, ends[0], end)}
    return chordal.Representation(tree, subtrees, root=0)


def along(patch):
    """Points all along a line, about CLOSE apart."""
    return np.vstack(
        [
            curve(np.linspace(0, 1, 2 + int(np.ptp(curve.control_points, axis=0).sum() / CLOSE)))
            for curve, _ in patch.get_path().iter_bezier()
        ]
    )


def distances(points, others):
    return KDTree(others).query(points)[0]


def inside(box, points):
    low = np.array([box.get_x(), box.get_y()])
    return ((low <= points) & (points <= low + np.array([box.get_width(), box.get_height()]))).all(
        -1
    )


@pytest.mark.parametrize("seed", [*range(8), "karate"])
def test_subtrees_run_along_the_edges_of_the_tree(seed):
    rep = karate() if seed == "karate" else random_model(seed)
    left, right = draw.representation(rep).axes
    boxes = [patch for patch in right.patches if isinstance(patch, FancyBboxPatch)]
    paths = [patch for patch in right.patches if isinstance(patch, PathPatch)]
    bands = [patch for patch in paths if color_of(patch.get_edgecolor()) == PALE]
    lines = [(color_of(p.get_edgecolor()), along(p)) for p in paths if p not in bands]

    def in_a_box(points):
        return np.any([inside(box, points) for box in boxes], axis=0)

    def key(point):
        return tuple(np.round(point, 4) + 0.0)

    # The boxes are the bags, and do not touch.
    found = placed_discs(right)
    bags = [frozenset(int(m) for m, _, at in found if inside(box, np.array(at))) for box in boxes]
    assert Counter(bags) == Counter(rep.bags.values())
    assert not any(a.get_bbox().overlaps(b.get_bbox()) for a, b in combinations(boxes, 2))

    # The lines join the discs of one name, in that vertex's color, into a tree.
    color = dict(discs(left))
    joins = nx.Graph((key(way[0]), key(way[-1]), {"color": own}) for own, way in lines)
    joins.add_nodes_from((key(at), {"mark": mark}) for mark, _, at in found)
    parts = [joins.subgraph(part) for part in nx.connected_components(joins)]
    assert len(parts) == len(rep.subtrees)
    for part in parts:
        (mark,) = {mark for _, mark in part.nodes(data="mark") if mark}
        assert nx.is_tree(part)
        assert {own for *_, own in part.edges(data="color")} <= {color[mark]}
    assert all(own == color[mark] for mark, own, _ in found)

    # Between the boxes, a line stays on one band and clear of every other line.
    outlines = list(map(along, bands))
    outside = [way[~in_a_box(way)] for _, way in lines]
    for points in outside:
        assert any(
            (band.get_path().contains_points(points) | (distances(points, outline) < CLOSE)).all()
            for band, outline in zip(bands, outlines, strict=True)
            if (outline.min(axis=0) - CLOSE <= points[0]).all()
            and (points[0] <= outline.max(axis=0) + CLOSE).all()
        )
    owner = np.repeat(range(len(lines)), list(map(len, outside)))
    near = owner[KDTree(np.vstack(outside)).query_pairs(2 * CLOSE, output_type="ndarray")]
    for one, other in np.unique(near[near[:, 0] != near[:, 1]], axis=0):
        assert key(lines[one][1][-1]) == key(lines[other][1][0])  # two pieces of one line


@pytest.mark.parametrize(
    "graph",
    [nx.star_graph(27), nx.windmill_graph(27, 4), nx.full_rary_tree(2, 28), nx.empty_graph(27)],
    ids=["star", "windmill", "binary", "no edges"],
)
def test_27_bags_are_drawn(graph):
    rep = chordal.clique_tree(graph)
    boxes = draw.representation(rep).axes[1].findobj(FancyBboxPatch)
    assert len(boxes) >= len(rep.bags) == 27


def test_a_dense_graph_leaves_its_model_with_a_key():
    graph = nx.complete_graph([f"vertex {i}" for i in range(40)])
    graph.add_edges_from((f"vertex {i}", f"ear {i}") for i in range(3))
    figure = draw.representation(chordal.clique_tree(graph))
    (model,) = figure.axes
    key = dict(text.get_text().split(": ") for text in figure.legends[0].texts)
    assert {key[mark] for mark, _ in discs(model)} == set(graph)


def test_a_bag_of_seven_has_seven_colors():
    rep = karate()
    color = dict(discs(draw.representation(rep).axes[0]))
    assert all(len({color[str(v)] for v in bag}) == len(bag) for bag in rep.bags.values())


def test_intervals_meet_in_the_picture_as_in_the_graph():
    graph = nx.interval_graph([(0, 3), (1, 2), (3, 5), (4, 9), (6, 7), (8, 9), (11, 12)])
    rows = draw.representation(chordal.representation(graph, "interval")).axes[1]
    span = {
        text.get_text(): bar.get_bbox().intervalx
        for text, bar in zip(rows.texts, rows.findobj(FancyBboxPatch), strict=False)
    }
    for u, v in combinations(graph, 2):
        (start, end), (other_start, other_end) = span[str(u)], span[str(v)]
        assert (start < other_end and other_start < end) == graph.has_edge(u, v)
