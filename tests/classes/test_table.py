import json
import pickle
import random
from collections import Counter
from itertools import combinations, product
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import chordal
from chordal.classes.candidate import Verdict
from chordal.classes.table import CLASSES, GraphClass, belongs, wider_classes
from chordal.cli.main import main
from chordal.core.kernel import compiled_kernels
from chordal.lab import generators
from tests.classes import graphs
from tests.classes.definitions import check_named_witness, proven_member

# For n = 6, 7, 8. The first six follow from the OEIS; the last two were counted by simple
# elimination, and by searching VPT graphs for odd suns.
COUNTS = {
    "threshold": [32, 64, 128],
    "split": [56, 164, 557],
    "trivially-perfect": [48, 115, 286],
    "block": [50, 128, 351],
    "ptolemaic": [82, 278, 1053],
    "proper-interval": [55, 151, 447],
    "strongly-chordal": [93, 383, 1991],
    "dv": [93, 382, 1971],
}


def public_test(kind):
    return getattr(chordal, "is_" + kind.replace("-", "_"))


@pytest.mark.parametrize("kind", COUNTS)
def test_every_small_chordal_graph_has_its_evidence_and_the_counts_match(kind):
    for n, count in enumerate(COUNTS[kind], 6):
        with compiled_kernels(n >= 7):
            assert sum(proven_member(graph, kind) for graph in graphs.all_shuffled(n)) == count


def test_the_table_has_every_inclusion_and_no_other():
    examples = [*graphs.all_shuffled(6), graphs.sun(4), graphs.two_roots(2)]
    examples += graphs.cone(graphs.long_net(2)), graphs.sun_on_hubs(3)
    held = [{kind for kind in CLASSES if public_test(kind)(graph)} for graph in examples]
    assert held == list(map(chordal.memberships, examples))
    for kind, other in product(CLASSES, repeat=2):
        inside = all(other in kinds for kinds in held if kind in kinds)
        assert inside == (other in wider_classes(kind)), (kind, other)


def test_the_picture_shows_the_table():
    picture = ElementTree.parse(Path(__file__).parents[2] / "docs" / "images" / "classes.svg")
    shown = {title.text for title in picture.iterfind(".//{*}line/{*}title")}
    assert shown == {f"{kind} in {wider}" for kind, row in CLASSES.items() for wider in row.inside}


def near_miss(kind, rng):
    """A member of 12 to 60 vertices, and a few further vertices joined to cliques."""
    n = rng.randint(12, 57)
    graph = generators.graph(kind, n, rng.choice([2, 4, 7]), seed=rng.getrandbits(32))
    assert proven_member(graph, kind)
    for vertex in range(n, n + rng.randint(1, 3)):
        clique = max(rng.choices(list(nx.find_cliques(graph)), k=3), key=len)
        graph.add_edges_from((vertex, v) for v in rng.sample(clique, rng.randint(1, len(clique))))
    return graphs.shuffled(graph, rng.random())


@pytest.mark.parametrize("kind", COUNTS)
def test_members_and_near_misses(kind):
    rng = random.Random(kind)
    with compiled_kernels():
        answers = Counter(proven_member(near_miss(kind, rng), kind) for _ in range(40))
    assert min(answers[True], answers[False]) >= 1


def test_dv_is_told_from_both_its_neighbours():
    rng, found = random.Random(0), Counter()
    with compiled_kernels():
        for _ in range(60):
            graph = graphs.random_member("vpt", rng.randint(12, 60), rng, reach=5)
            found[chordal.is_directed_path(graph), proven_member(graph, "dv")] += 1
    assert set(found) == {(True, True), (False, True), (False, False)}


@pytest.mark.parametrize("k", [3, 4, 5, 6, 9, 40, 41])
def test_suns_are_found_whole_among_twins_and_leaves(k):
    graph = graphs.sun(k)
    graph.add_edges_from([*(("twin", v) for v in [0, *graph[0]]), (1, "leaf"), (k, "far")])
    for kind, seed in product(["strongly-chordal", "dv"], range(3)):
        found = chordal.witness(graphs.shuffled(graph, seed), kind)
        if kind == "dv" and k % 2 == 0:
            assert found is None
        else:
            assert len(found) == 2 * k
            check_named_witness(graph, found, kind)


def test_an_odd_sun_is_the_witness_against_dv_outside_vpt_too():
    graph = nx.disjoint_union(graphs.sun(4), graphs.sun_on_hubs(5))
    for seed in range(6):
        assert chordal.witness(graphs.shuffled(graph, seed), "dv").name == "5-sun"


def test_exact_numbers_stay_small_on_long_graphs():
    n = 3000
    intervals, length = chordal.certify(graphs.chain_of_cliques(n - 2), "proper-interval")
    assert length == n and max(end for _, end in intervals.values()) < n * n
    weights, threshold = chordal.certify(graphs.nested(80), "threshold")
    assert max(threshold, *weights.values()) < 160


@pytest.mark.parametrize("kind", COUNTS)
def test_empty_graph_mixed_labels_and_holes(kind):
    assert proven_member(nx.Graph(), kind)
    assert proven_member(nx.Graph([(0, ""), ("", (1, 2))]), kind)
    wheel = nx.wheel_graph(6)
    assert not public_test(kind)(wheel) and not chordal.memberships(wheel)
    assert chordal.witness(wheel, kind).name == "hole"


@pytest.mark.parametrize("kind", COUNTS)
def test_a_refusal_carries_its_witness_through_a_pickle(kind):
    with pytest.raises(chordal.NotInClassError, match=f"chordal but not {kind}") as caught:
        chordal.certify(graph := nx.disjoint_union(graphs.sun(3), graphs.sun(3)), kind)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.kind == kind
    check_named_witness(graph, error.witness, kind)


@pytest.mark.parametrize("function", [chordal.witness, chordal.certify])
@pytest.mark.parametrize("kind", ["Split", "not-chordal", None, ["dv"]])
def test_unknown_kind_is_refused(function, kind):
    with pytest.raises(chordal.InputError, match="kind must be one of threshold, split"):
        function({0: [1]}, kind)


def test_a_further_class_needs_only_a_row(monkeypatch):
    def forest(candidate):
        cliques = map(candidate.clique, range(len(candidate.cliques.parent)))
        triangle = next((clique[:3] for clique in cliques if len(clique) > 2), None)
        return Verdict(triangle is None, lambda: candidate.witness("triangle", triangle))

    monkeypatch.setitem(CLASSES, "forest", GraphClass(forest, ("block",)))
    graph = generators.graph("forest", 60, 3, seed=1)
    assert nx.is_forest(graph) and graph.size() > 10
    assert "forest" in chordal.memberships(graph)
    assert not belongs(nx.complete_graph(3), "forest")


@pytest.fixture
def classify(run_main):
    def run(examples, *flags):
        lines = "".join(nx.to_graph6_bytes(g, header=False).decode() for g in examples)
        status, out, err = run_main(main, ["chordal", "classify", "-", "--all", *flags], lines)
        assert not status, err
        return out.splitlines()

    return run


def test_the_command_counts_a_graph_in_each_of_its_classes(classify):
    examples = [graph for graph in nx.graph_atlas_g() if len(graph) == 6]
    counts = json.loads(*classify(examples, "--count", "--json"))
    released = {"interval": 92, "directed-path": 93, "vpt": 94, "chordal": 94, "not-chordal": 62}
    assert counts == {kind: row[0] for kind, row in COUNTS.items()} | released
    lines = [line.split() for line in classify([nx.cycle_graph(4)], "--count")]
    assert dict(lines) == dict.fromkeys(CLASSES, "0") | {"not-chordal": "1", "total": "1"}


def test_the_command_gives_a_witness_against_each_class(classify):
    sun, hole, edge = map(
        json.loads, classify([graphs.sun(3), nx.cycle_graph(4), nx.path_graph(2)], "--json")
    )
    assert (sun["class"], sun["witness_name"]) == ("vpt", "sun")
    assert sun["classes"] == ["split", "vpt", "chordal"]
    assert set(sun["witnesses"]) == set(CLASSES) - set(sun["classes"])
    diamond = sun["witnesses"]["block"]["witness"]
    assert sum(graphs.sun(3).has_edge(*pair) for pair in combinations(diamond, 2)) == 5
    assert (hole["classes"], hole["witnesses"]["dv"]["witness_name"]) == ([], "hole")
    assert (edge["classes"], edge["witnesses"], edge["witness"]) == (list(CLASSES), {}, None)
