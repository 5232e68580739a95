"""Programs and files made with any release go on working."""

import json
import pickle
import shutil
from pathlib import Path

import pytest

import chordal
import reductions.cli
from chordal.cli.main import main
from tests import recording

RELEASES = sorted((Path(__file__).parent / "cli" / "released").iterdir())
PROGRAMS = {"chordal": main, "chordal-gadget": reductions.cli.main}
# Another optimum, route or wording is as right, so these keep only their type.
MAY_VARY = {
    *("served", "coloring", "left_out", "machine", "witness"),
    *("method", "certificate", "version", "bound_rechecked", "report", "title"),
}
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def recorded(release, name):
    return json.loads((release / name).read_text("utf-8"))


def accepts_the_same_calls(before, after):
    old, new = before.split(), after.split()

    def names(words, keep):
        return [word.strip(":=") for word in words if keep(word)]

    def positional(word):
        return not word.startswith((":", "*"))

    def required(word):
        return not (word.endswith("=") or word.startswith("*"))

    return (
        names(new, positional)[: len(names(old, positional))] == names(old, positional)
        and set(names(old, bool)) <= set(names(new, bool))
        and set(names(new, required)) <= set(names(old, required))
    )


@pytest.mark.parametrize(
    ("after", "accepted"),
    [
        ("a b= :c= :d=", True),
        ("a= b= c=", True),
        ("a b=", False),
        ("a b :c=", False),
        ("a d= b= :c=", False),
        ("a :b= :c=", False),
        ("a b= :c= :d", False),
    ],
)
def test_which_changes_of_a_signature_are_breaks(after, accepted):
    assert accepts_the_same_calls("a b= :c=", after) is accepted


@each_release
@pytest.mark.parametrize("part", ["signatures", "flags"])
def test_names_arguments_and_flags(release, part):
    now = getattr(recording, part)()
    broken = [
        name
        for name, before in recorded(release, "surface.json")[part].items()
        if name not in now or not accepts_the_same_calls(before, now[name])
    ]
    assert broken == []


def as_before(old, new):
    """``new`` without the keys that it gained, and with ``old``'s values where they may vary."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {
            key: old[key] if key in MAY_VARY and type(old[key]) is type(value) else kept
            for key, value in new.items()
            if key in old
            for kept in [as_before(old[key], value)]
        }
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return list(map(as_before, old, new))
    return new


@pytest.mark.parametrize(
    ("release", "line", "printed"),
    [
        pytest.param(release, line, printed, id=f"{release.name} {line}")
        for release in RELEASES
        for line, printed in recorded(release, "outputs.json").items()
    ],
)
def test_stored_files_and_json_keys(release, line, printed, run_main, tmp_path, monkeypatch):
    shutil.copytree(release, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    words = line.split()
    status, out, err = run_main(PROGRAMS[words[0]], words, "")
    assert not status, err
    assert as_before(printed, json.loads(out)) == printed


@each_release
def test_sweeps_over_public_functions_resume(release, tmp_path):
    things, before = dict(recording.public_things()), recorded(release, "surface.json")["sweeps"]
    now = {name: recording.checkpoint_header(things[name], tmp_path / "a") for name in before}
    assert now == before


@each_release
def test_pickled_results_load_and_work(release):
    old, new = pickle.loads((release / "results.pickle").read_bytes()), recording.results()
    assert {name: type(old[name]) for name in old} == {name: type(new[name]) for name in old}
    assert chordal.solve(old["instance"]).value == old["solution"].value == 2.5
    assert "optimal" in chordal.check(old["instance"], old["solution"])
    for name, value in (("colorable", 2), ("flow", 1), ("schedule", 2)):
        assert f"value {value}, optimal" in repr(old[name])
        assert "optimal" in chordal.check(old[name].instance, old[name].solution)
    assert old["representation"].bags == new["representation"].bags
    assert chordal.is_chordal(old["graph"])
    assert sorted(old["refusal"].witness) == [0, 1, 2, 3]
    assert (old["ratio"], old["worst"]) == ((3, 2), (3, "example"))
    assert set(old["gadget"].lift(chordal.solve(old["gadget"].instance))) == {"a", "c"}
