import json

import pytest
from typer.testing import CliRunner

import chordal
from chordal.cli.commands.generate import KINDS, generate
from chordal.cli.terminal import new_app
from chordal.io.stored.files import instance_document
from chordal.lab import generators

app = new_app("Only generate.")
app.command()(generate)


def run(options, *more):
    return CliRunner().invoke(app, [*options.split(), *map(str, more)], catch_exceptions=False)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_writes_a_file_that_reads_back(tmp_path, kind):
    file = tmp_path / "made.json"
    size = "--requests 10" if kind == "datacenter" else ""
    report = json.loads(run(f"{kind} {size} --json -o", file).stdout)
    if "edges" in report:
        graph = chordal.read_graph(file)
        assert (len(graph), graph.number_of_edges()) == (100, report["edges"])
    else:
        instance = chordal.read_instance(file)
        assert len(instance.tree) == report["vertices"]
        assert len(instance.requests) == report["requests"]
    assert json.loads(run(f"{kind} {size} --json").stdout) == json.loads(file.read_text())


def test_options_reach_the_generator():
    printed = run("instance -n 9 --requests 5 --terminals 2..4 --edge-capacity none --seed 3")
    expected = generators.instance(9, 5, terminals=(2, 4), edge_capacity=None, seed=3)
    assert json.loads(printed.stdout) == instance_document(expected)
    assert run("k-tree -n 10 -k 2").stdout.startswith("p edge 10 17\n")
    assert len(json.loads(run("datacenter --fanout 2,2,2,2 --requests 1").stdout)["edges"]) == 30


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("planar", "kind must be one of"),
        ("chordal --demand 3", "--demand does not apply"),
        ("interval -k 3", "-k does not apply"),
        ("datacenter -n 3", "--vertices does not apply"),
        ("instance --demand 1-3", "like 5 or 1..10"),
        ("instance --demand none", "like 5 or 1..10"),
        ("datacenter --fanout 2,2", "like 2,4,8,16"),
        ("tight --format dimacs", "for graphs"),
        ("vpt --json --format dimacs", "needs -o"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(chordal.InputError, match=message):
        run(options)
