import datetime as dt
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from types import SimpleNamespace
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

import chordal
from chordal import draw
from chordal.draw.canvas import check_picture_path
from chordal.draw.style import BLUE, PALE, RED, amount
from tests.draw.reading import discs, texts

ODD = ["[bold]x", "<b>", "$a^$", "=1+1", "_a & b"]
SQUARE_WITH_TAIL = nx.Graph([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)])

pytestmark = pytest.mark.filterwarnings("error")


def placing(machine):
    return SimpleNamespace(machine=machine)


def serving(keys):
    return chordal.solve(chordal.Instance({0: []}, dict.fromkeys(keys, (0,))))


def sharing(capacity, size, kept):
    """A schedule with sizes that keeps just these, whatever a solver would choose."""
    instance = chordal.Instance({0: []}, dict.fromkeys(size, (0,)), capacity, size=size)
    return replace(chordal.schedule([], 1), instance=instance, solution=serving(kept))


def odd_star():
    return chordal.Instance({"hub": ODD}, dict.fromkeys(ODD, ODD), edge_capacity=1)


@pytest.mark.parametrize(
    "picture",
    [
        lambda path: draw.graph(nx.cycle_graph(ODD), path, witness=ODD),
        lambda path: draw.representation(chordal.clique_tree(nx.path_graph(ODD)), path),
        lambda path: draw.gadget({}, odd_star(), path),
        lambda path: draw.network(odd_star(), None, path),
        lambda path: draw.schedule(dict.fromkeys(ODD, (0, 1)), placing({"<b>": 0}), path, by=ODD),
    ],
)
def test_labels_come_out_as_text(picture, tmp_path):
    picture(tmp_path / "odd.svg")
    root = ElementTree.parse(tmp_path / "odd.svg").getroot()
    assert set(ODD) <= {element.text for element in root.findall(".//{*}text")}


def test_unprintable_labels_are_spelled_out(tmp_path):
    figure = draw.graph({"a\0\n": ["\ud800", "", "東京", 10**5000]}, tmp_path / "g.svg")
    assert {"a\\x00\\n", "\\ud800", '""', "東京"} <= set(texts(figure.axes[0]))
    assert "東京" in (tmp_path / "g.svg").read_text("utf-8")
    with pytest.warns(UserWarning, match="font lacks") as caught:
        draw.graph({"東京": []}, tmp_path / "g.png")
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("name", "start"), [("PNG", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_the_extension_decides_and_files_repeat(tmp_path, name, start):
    for stem in "ab":
        draw.graph(SQUARE_WITH_TAIL, tmp_path / f"{stem}.{name}")
    first, second = (path.read_bytes() for path in tmp_path.iterdir())
    assert first.startswith(start)
    assert first == second


@pytest.mark.parametrize("name", ["out.jpg", "out", "-", "missing/out.png", "x" * 999 + "/a.png"])
def test_a_bad_path_is_refused(tmp_path, name):
    with pytest.raises(chordal.InputError):
        check_picture_path(tmp_path / name)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: draw.graph({0: [1]}, witness=[2]), "witness names 2"),
        (lambda: draw.graph({0: [1]}, witness=5), "must list vertices"),
        (lambda: draw.graph({0: [1]}, coloring={2: 0}), "coloring names 2"),
        (lambda: draw.graph({0: [1]}, coloring=[0]), "must map"),
        (lambda: draw.graph({0: [1]}, [0, 1]), "path of a picture"),
        (lambda: draw.representation({0: [1]}), "Representation, not dict"),
        (lambda: draw.network(odd_star(), "out.png"), "Solution, not str"),
        (lambda: draw.schedule([(0, 1)], placing({3: 0})), "places 3"),
        (lambda: draw.schedule([(0, 1)], {0: 0}), "result of chordal.schedule"),
        (lambda: draw.schedule([(0, 10**400)], placing({})), "can be drawn"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(chordal.InputError, match=message):
        call()


def test_amounts_are_short():
    numbers = [0, 9999, 12_500, 999_999, 4_282_500_000, 10**30]
    assert list(map(amount, numbers)) == ["0", "9999", "12.5k", "1M", "4.28G", "1e+30"]


def test_the_hole_and_only_the_hole_is_marked():
    (axes,) = draw.graph(SQUARE_WITH_TAIL, witness=chordal.find_hole(SQUARE_WITH_TAIL)).axes
    assert {label for label, color in discs(axes) if color == RED} == set("0123")
    assert [len(lines.get_segments()) for lines in axes.collections[:2]] == [5, 4]


def test_a_coloring_leaves_the_rest_grey():
    color = dict(discs(draw.graph(SQUARE_WITH_TAIL, coloring={0: 0, 2: 0, 1: 1}).axes[0]))
    assert color["0"] == color["2"] != color["1"] != PALE == color["3"] == color["4"]


def test_a_network_shows_each_load_whatever_its_root():
    tree = nx.Graph()
    tree.add_weighted_edges_from([("a", "b", 9), ("b", "c", 3), ("c", "d", 8)], "capacity")
    requests = {"x": "ac", "y": "cd"}
    instance = chordal.Instance(tree, requests, {"d": 7}, demand={"x": 5, "y": 2}, root="a")
    solution = chordal.solve(instance, "greedy")
    drawing, ranking = draw.network(instance, solution, names={"b": "Bern"}).axes
    assert set(texts(drawing)) == {"a", "Bern", "c", "d: 2/7", "3/9", "▲ 3/3", "2/8"}
    assert texts(ranking) == ["Bern - c", "2"]
    assert "▲ 5/3" in texts(draw.network(instance).axes[0])


def test_loads_follow_sizes():
    sizes = {"w": 40, "x": 40, "y": 40, "z": 15}
    instance = chordal.Instance({0: [1]}, dict.fromkeys(sizes, (0, 1)), None, 100, size=sizes)
    figure = draw.network(instance, serving("wxz"))
    assert figure.get_suptitle() == "3 of 4 requests served; 1 bottleneck"
    assert "▲ 95/100" in texts(figure.axes[0])
    assert texts(figure.axes[1])[1] == "40"


def test_a_load_past_64_bits_is_no_overload_where_nothing_is_bounded():
    instance = chordal.Instance({0: [1]}, {"x": (0, 1)}, demand=10**12, size=10**12)
    figure = draw.network(instance)
    assert figure.get_suptitle().endswith("too much in 0 places")
    assert "1e+24" in texts(figure.axes[0])


def test_a_shared_capacity_shows_what_is_kept_and_its_load():
    jobs = {"a": (0, 4), "b": (1, 3), "c": (2, 6), "d": (1, 5)}
    size, by = {"a": 60, "b": 30, "c": 101, "d": 70}, ["mon", "mon", "mon", "tue"]
    result = sharing(100, size, "abd")
    figure = draw.schedule(jobs, result, by=by, names=["A", "B", "C", "D"])
    assert figure.get_suptitle().startswith("3 of 4 intervals within a capacity of 100")
    rows, load = figure.axes
    assert texts(rows) == ["A (60)", "B (30)", "C (101)", "D (70)"]
    colors = [to_hex(row.get_facecolor()[0]).upper() for row in rows.collections if row.get_paths()]
    assert colors == [BLUE, BLUE, PALE, BLUE]
    steps = load.patches[0].get_data()
    assert (list(steps.edges), list(steps.values)) == ([*range(7)], [60, 90, 90, 70, 70, 0])


def test_merged_steps_of_load_keep_their_peak():
    jobs, size = [(i, i + 1) for i in range(3000)], dict.fromkeys(range(3000), 2)
    size[1234] = 9
    figure = draw.schedule(jobs, sharing(9, size, size))
    values = figure.axes[1].patches[0].get_data().values
    assert sorted(values)[-2:] == [2, 9]
    assert len(values) <= 1000


def test_intervals_may_be_a_data_frame():
    frame = pd.DataFrame({"start": [9, 10], "end": [11, 12]}, index=["talk", "demo"])
    (axes,) = draw.schedule(frame, chordal.schedule(frame, 1)).axes
    assert sorted(texts(axes)) == ["demo", "talk"]


@pytest.mark.parametrize(
    "moment",
    [
        lambda hour: hour,
        lambda hour: Decimal(hour) / 10,
        lambda hour: dt.time(hour),
        lambda hour: dt.time(hour + hour % 2, tzinfo=dt.timezone(dt.timedelta(hours=hour % 2))),
        lambda hour: dt.date(2025, 1, hour),
        lambda hour: dt.datetime(2025, 1, 1, hour, tzinfo=dt.UTC),
        lambda hour: dt.timedelta(days=hour),
        lambda hour: np.datetime64("2025-01-01T00") + np.timedelta64(hour, "h"),
        lambda hour: np.timedelta64(hour, "ms"),
    ],
)
def test_bars_are_in_proportion_for_every_kind_of_end(moment):
    intervals = ((moment(start), moment(end)) for start, end in [(8, 10), (9, 13), (10, 18)])
    (axes,) = draw.schedule(intervals, placing({0: 0, 2: 0})).axes
    kept, left_out = axes.collections
    assert [to_hex(row.get_facecolor()[0]).upper() for row in axes.collections] == [BLUE, PALE]
    ends = np.array([bar.vertices[:2, 0] for bar in kept.get_paths() + left_out.get_paths()])
    assert 10 * (ends.ravel() - ends.min()) / np.ptp(ends) == pytest.approx([0, 2, 2, 10, 1, 5])
    ticks = [tick.get_text() for tick in axes.get_xticklabels()]
    assert len(set(ticks)) == len(ticks) > 3


@pytest.mark.parametrize(
    "pair", [(-(10**18),) * 2, (0, np.inf), (dt.date(2025, 1, 1), dt.date.max)]
)
def test_extreme_ends_get_a_bar(pair):
    (axes,) = draw.schedule([pair], placing({0: 0})).axes
    start, end = axes.collections[0].get_paths()[0].vertices[:2, 0]
    assert axes.get_xlim()[0] <= start < end <= axes.get_xlim()[1]
    assert axes.get_xticklabels()


def test_a_long_timetable_becomes_a_profile_of_equal_area():
    intervals = [(i, i + 3) for i in range(1000)]
    (axes,) = draw.schedule(intervals, placing(dict.fromkeys(range(0, 1000, 4), 0))).axes
    steps = [patch.get_data() for patch in axes.patches]
    assert [step.values @ np.diff(step.edges) for step in steps] == pytest.approx([3000, 750])


def test_large_input_gets_a_summary():
    ring, star = nx.cycle_graph(1500), nx.star_graph(1499)
    instance = chordal.Instance(star, {v: [v] for v in star}, vertex_capacity=0)
    for figure, total in [
        (draw.graph(ring, witness=chordal.find_hole(ring), coloring={0: 0}), 1500),
        (draw.representation(chordal.clique_tree(star)), 1499),
        (draw.gadget(ring, instance), 1500),
        (draw.network(instance), 1500),
    ]:
        assert sum(bar.get_height() for bar in figure.axes[0].patches) == total
        assert all(len(axes.get_children()) < 80 for axes in figure.axes)


def test_empty_input_shows_itself_in_a_notebook():
    nothing = chordal.Instance({0: []}, {})
    for figure in [
        draw.graph({}, witness=[], coloring={}),
        draw.representation(chordal.clique_tree({})),
        draw.gadget({}, nothing),
        draw.network(nothing, chordal.solve(nothing)),
        draw.schedule([], placing({})),
    ]:
        assert figure._repr_png_().startswith(b"\x89PNG")


def test_matplotlib_waits_for_a_picture_and_pyplot_stays_out(tmp_path):
    code = (
        "import sys, chordal.cli.commands.draw; assert 'matplotlib' not in sys.modules\n"
        "from chordal import draw; draw.graph({0: [1]}, 'a.png')\n"
        "assert 'matplotlib.pyplot' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
    assert (tmp_path / "a.png").is_file()
