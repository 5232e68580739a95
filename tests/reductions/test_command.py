import json
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

import chordal
import reductions
from reductions.cli import main
from reductions.sources import read_sets, read_triples
from tests.io.stored.test_export import by_highs
from tests.io.stored.test_instances import places

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
V1 = Path(__file__).parent / "v1"
HOUSE = EXAMPLES / "house.txt"


@pytest.fixture
def command(monkeypatch, run_main, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0, stdin=""):
        code, out, run.err = run_main(main, ["chordal-gadget", *arguments], stdin)
        assert code == status, run.err
        return json.loads(out) if "--json" in arguments else out

    return run


def solved_and_lifted(command, gadget="gadget.json", **options):
    chordal.write_solution(chordal.solve(chordal.read_instance(gadget), **options), "solution.json")
    return command("lift", gadget, "solution.json", "--json")


def by_hand(served, **claims):
    return json.dumps({"format": "chordal-solution", "version": 1, "served": served, **claims})


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("independent-set", {"value": 2, "upper_bound": 2, "optimal": True}),
        ("matching-3d", {"value": 3, "upper_bound": 3, "optimal": True}),
        ("set-cover", {"uncovered": [], "cover_exists": True}),
    ],
)
def test_version_1_gadgets_lift(command, name, expected):
    assert expected.items() <= solved_and_lifted(command, V1 / f"{name}.json").items()


def test_the_output_of_solve_is_lifted_and_checked(command):
    def chordal_command(*arguments):
        script = "from chordal.cli.main import main; main()"
        return subprocess.check_output([sys.executable, "-c", script, *arguments], text=True)

    gadget = V1 / "matching-3d.json"
    Path("solution.json").write_text(chordal_command("solve", gadget, "--json"))
    assert "feasible with value 8" in chordal_command("check", gadget, "solution.json")
    assert command("lift", gadget, "solution.json").startswith("a matching of size 3; optimal")


def test_the_complement_finds_a_clique(command):
    made = command("independent-set", HOUSE, "--complement", "-o", "gadget.json", "--json")
    assert (made["vertices"], made["requests"], made["offset"]) == (5, 5, 0)
    assert sorted(solved_and_lifted(command)["answer"]) == ["a", "b", "e"]
    assert command("lift", "gadget.json", "solution.json").startswith(
        "a clique of size 3; optimal\n"
    )


def test_weights_come_from_the_file(command):
    graph = "p edge 3 2\ne 1 2\ne 2 3\nn 2 7\n"
    command("independent-set", "-", "--weight", "-o", "gadget.json", stdin=graph)
    lifted = solved_and_lifted(command)
    assert (lifted["answer"], lifted["value"]) == ([2], 7)


def test_an_impossible_cover_is_called_so(command):
    command("set-cover", EXAMPLES / "sets.txt", "-k", 1, "-o", "gadget.json")
    assert solved_and_lifted(command)["cover_exists"] is False
    unproven = command("lift", "gadget.json", "-", "--json", stdin=by_hand({'["set", "hill"]': 1}))
    assert (unproven["uncovered"], unproven["cover_exists"]) == (["d", "e"], None)


def test_a_short_limit_gives_a_clique_and_a_true_bound(command, data):
    command("independent-set", data / "graphs/C125.9.clq", "--complement", "-o", "gadget.json")
    lifted = solved_and_lifted(command, time_limit=0)
    graph = chordal.read_graph(data / "graphs/C125.9.clq").to_networkx()
    assert 0 < len(lifted["answer"]) == lifted["value"] <= 34 < lifted["upper_bound"]
    assert all(graph.has_edge(*pair) for pair in combinations(lifted["answer"], 2))


def test_a_false_bound_is_not_carried_over(command):
    claims = {"value": 1, "upper_bound": 1, "optimal": True, "method": "guess"}
    solution = by_hand({"a": 1}, **claims, certificate={"kind": "cut"})
    lifted = command("lift", V1 / "independent-set.json", "-", "--json", stdin=solution)
    assert (lifted["answer"], lifted["upper_bound"], lifted["optimal"]) == (["a"], None, False)
    assert "bound is left out" in command.err


def test_a_claim_on_trust_keeps_its_caveat(command):
    def lifted(gadget, served, *flags):
        claims = {"value": len(served), "upper_bound": len(served), "optimal": True, "method": ""}
        solution = by_hand(dict.fromkeys(served, 1), **claims, certificate={"kind": "theorem"})
        return command("lift", gadget, "-", *flags, stdin=solution)

    command("independent-set", "-", "-o", "path.json", stdin="a b\nb c\n")
    assert "size 1; optimal, by a claim that is unverified" in lifted("path.json", "b")
    assert lifted("path.json", "b", "--json")["bound_rechecked"] is False

    command("set-cover", "-", "-k", 1, "-o", "cover.json", stdin="all: a b\nsome: a\n")
    assert lifted("cover.json", [], "--json")["cover_exists"] is None
    assert "can be added" in command.err
    stuck = ['["set", "some"]', '["element", "a"]']
    assert "not settled; the claim that there is none is unverified" in lifted("cover.json", stuck)
    assert lifted("cover.json", stuck, "--json")["cover_exists"] is None


def test_exit_statuses(command):
    command("lift", V1 / "independent-set.json", "-", stdin=by_hand({"a": 1, "b": 1}), status=1)
    assert "stands for the edge 'a' - 'b'" in command.err
    command("independent-set", "-", "--claws", stdin="0 1\n0 2\n0 3\n0 4\n", status=1)
    command("independent-set", "-", "--complement", stdin="p edge 100000 0\n", status=2)
    assert "more than the limit" in command.err
    command("lift", V1.parents[1] / "io/stored/v1/instance.json", "-", status=2)
    assert "chordal-gadget did not write it" in command.err


def test_an_lp_name_exports(command):
    command("matching-3d", EXAMPLES / "triples.txt", "-o", "gadget.lp")
    assert by_highs("gadget.lp") == pytest.approx(5 + 3)


def test_a_dash_prints_only_the_gadget(command):
    Path("gadget.json").write_text(command("independent-set", HOUSE, "-o", "-"))
    graph = reductions.read_gadget("gadget.json").graph.to_networkx()
    assert nx.utils.graphs_equal(graph, nx.read_edgelist(HOUSE))


@pytest.mark.parametrize(
    ("words", "name"),
    [
        (["independent-set", HOUSE], "source: 5 vertices"),
        (["matching-3d", HOUSE.with_name("triples.txt")], "chemistry"),
        (["set-cover", HOUSE.with_name("sets.txt"), "-k", "2"], "tower"),
    ],
)
@pytest.mark.parametrize("picture", ["gadget.svg", "gadget.tex"])
def test_plot_shows_the_source(command, words, name, picture):
    command(*words, "--plot", picture)
    assert name in Path(picture).read_text("utf-8")


def test_verify(command):
    results = command("verify", "--examples", 15, "--workers", 1, "--json")
    assert len(results) == 7 and all(row["held"] and row["examples"] for row in results)


@pytest.mark.parametrize("name", ["independent-set", "matching-3d", "set-cover"])
def test_an_edited_gadget_is_refused(tmp_path, name):
    document = json.loads((V1 / f"{name}.json").read_bytes())
    last = list(places(document["gadget"]))[-2:]
    edits = [(document["vertices"][1], "capacity", 9), (document["requests"][0], "demand", 2)]
    spots = [*((document["gadget"], key) for key in document["gadget"]), *last]
    edits += [(holder, key, value) for holder, key in spots for value in (None, [[]], {}, "?")]
    for holder, key, value in edits:
        before = holder.copy()
        holder[key] = value
        (tmp_path / "edited.json").write_text(json.dumps(document))
        with pytest.raises(chordal.InputError):
            reductions.read_gadget(tmp_path / "edited.json")
        holder.clear()
        holder.update(before) if isinstance(holder, dict) else holder.extend(before)


@pytest.mark.parametrize(
    ("read", "name", "text", "expected"),
    [
        (read_triples, "t.txt", "\ufeffa, b\tc # note\r\n\r\n", [["a", "b", "c"]]),
        (read_triples, "t.txt", "x,y,z\na,b,c\n", [("a", "b", "c")]),
        (read_triples, "t.csv", 'Z;Y;X\nc;b;"a; 1"\n', [("a; 1", "b", "c")]),
        (read_triples, "t.json", '[[1, "1", [2]]]', [[1, "1", (2,)]]),
        (read_sets, "s.txt", "old mill: a, b\nnone:\n", {"old mill": ["a", "b"], "none": []}),
        (read_sets, "s.csv", "set,element\nA,1\nB,1\nA,2\n", {"A": ["1", "2"], "B": ["1"]}),
        (read_sets, "s.json", '{"A": [1, 2]}', {"A": [1, 2]}),
        (read_sets, "s.json", "[[1], []]", {0: [1], 1: []}),
        (read_triples, "t.txt", "a b c\na b\n", "line 2: expected three names"),
        (read_triples, "t.csv", "class,room,hour\na,b,c\n", "needs the columns x, y, z"),
        (read_triples, "t.csv", "x,y,z\na,,c\n", "line 2: column 'y' is empty"),
        (read_triples, "t.txt", "# nothing\n", "is empty"),
        (read_sets, "s.txt", "A 1 2\n", "line 1: expected 'NAME: ELEMENT"),
        (read_sets, "s.txt", "A: 1\nA: 2\n", "line 2: set 'A' is given twice"),
        (read_sets, "s.json", '{"A": "12"}', "set 'A' must be an array"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*taken for a header")
def test_source_files(tmp_path, read, name, text, expected):
    (tmp_path / name).write_bytes(text.encode())
    if isinstance(expected, str):
        with pytest.raises(chordal.InputError, match=expected):
            read(tmp_path / name)
    else:
        assert read(tmp_path / name) == expected
