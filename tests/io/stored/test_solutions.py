import json
from fractions import Fraction

import pytest

import chordal
from chordal import InputError, Instance
from chordal.io.stored.files import solution_document
from tests.io.stored.test_instances import V1


def read(document, folder, instance=None):
    (folder / "solution.json").write_text(json.dumps(document))
    return chordal.read_solution(folder / "solution.json", instance)


def test_version_1_opens_and_checks():
    solution = chordal.read_solution(V1 / "solution.json")
    assert solution.served == {"video": 1, 1: 1, "1": 1, ("backup", 7): 1}
    assert solution.certificate.edge_prices["core", "Zürich"] == Fraction(3, 4)
    verdict = chordal.check(chordal.read_instance(V1 / "instance.json"), solution)
    assert "value 4.75; optimal" in verdict
    assert solution_document(solution) == json.loads((V1 / "solution.json").read_bytes())


def test_string_ids_need_no_extra_key(tmp_path):
    instance = Instance({"r": []}, {"1": "r", "[": "r"})
    document = solution_document(chordal.solve(instance), instance)
    assert (
        " ".join(document) == "format version value upper_bound optimal method served certificate"
    )
    assert read(document, tmp_path).served == document["served"] == {"1": 1, "[": 1}


def test_an_edit_of_served_is_what_is_read(tmp_path):
    instance = Instance({"r": []}, {"a": "r", 5: "r", (1, 2): "r"}, vertex_capacity=1)
    document = solution_document(chordal.solve(instance, "greedy"), instance)
    assert document["served"] == {"a": 1}
    document["served"] = {"5": 3, "[1,2]": 1.0, "b": 2, "a": 0}
    assert read(document, tmp_path).served == {5: 3, (1, 2): 1, "b": 2}


def test_the_instance_explains_keys_written_by_hand(tmp_path):
    instance = Instance({"r": []}, {5: "r", 6: "r", "6": "r"})
    document = solution_document(chordal.solve(instance))
    del document["served_keys"]
    document["served"] = {"5": 1, "6": 1, "7": 1}
    assert read(document, tmp_path, instance).served == {5: 1, "6": 1, "7": 1}


def test_huge_values_still_check(tmp_path):
    instance = Instance({"r": []}, {"x": "r", "y": "r"}, 1, weight={"x": 1.5e30, "y": 0.5})
    again = read(solution_document(chordal.solve(instance)), tmp_path)
    assert again.value == 1.5e30
    assert "optimal" in chordal.check(instance, again)


def test_cliques_get_the_same_numbers_in_both_files(tmp_path):
    instance = chordal.colorable_set_instance({"a": "bc", "b": "cd"}, 1)
    solution, path = chordal.solve(instance), tmp_path / "solution.json"
    with pytest.raises(InputError, match="pass the instance"):
        chordal.write_solution(solution, path)
    chordal.write_instance(instance, tmp_path / "instance.json")
    chordal.write_solution(solution, path, instance)
    numbered = chordal.read_instance(tmp_path / "instance.json")
    assert "recomputed" in chordal.check(numbered, chordal.read_solution(path))
    assert chordal.read_solution(path, instance) == solution


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"upper_bound"', '"upperbound"', "unknown key 'upperbound'; did you mean 'upper_bound'"),
        ('"method": "exact",', "", "lacks the key 'method'"),
        ('"video": 1', '"video": 0.5', "units served of 'video' must be a whole number"),
        ('"video": 1', '"1.0": 1', r"served\['1'\] repeats 1 from served\['1.0'\]"),
        ('"optimal": true', '"optimal": "yes"', "optimal must be true or false"),
        ('"value": 4.75', '"value": "4.75"', "value must be a number"),
        ('"kind": "dual"', '"kind": "duel"', "kind is 'duel'"),
        ('"price": "3/4"', '"prize": "3/4"', r"edge_prices\[0\] has the unknown key 'prize'"),
        ('"3/4"', '"3:4"', r"edge_prices\[0\].price must be a number or a fraction"),
        ('"1/4"}', '"1/4"}, {"id": "core", "price": 0}', r"vertex_prices\[1\] repeats 'core'"),
    ],
)
def test_a_fault_is_named(tmp_path, old, new, message):
    text = (V1 / "solution.json").read_text("utf-8").replace(old, new, 1)
    (tmp_path / "bad.json").write_text(text, "utf-8")
    with pytest.raises(InputError, match=message):
        chordal.read_solution(tmp_path / "bad.json")
