"""A problem that states variables and rows gets its claims checked, in either sense."""

import pickle
from dataclasses import replace
from fractions import Fraction

import pytest

from chordal.checking.claims import check_result
from chordal.checking.numbers import Names
from chordal.checking.program import NamedRows, Program
from chordal.core.errors import CheckError, InfeasibleError
from chordal.io.stored.proofs import certificate_document
from chordal.io.stored.solutions import claims_document, read_claims
from chordal.packing.solution import Certificate, Result


def cheapest_cover():
    """Buy a (3) or b (5): what is not bought is saved, and 2a + 2b <= 3 allows only one of them."""
    variables = Names(["a", "b"])
    rows = NamedRows(variables, {"one": ({"a": 2, "b": 2}, 2)}.__getitem__)
    program = Program(variables, rows, [3, 5], offset=8, minimise=True)
    certificate = Certificate("dual", {"one": Fraction(5, 2)})
    return program, Result(3, 3, True, "hand", certificate, minimise=True, lower_bound=3)


def test_a_minimum():
    program, result = cheapest_cover()
    units = program.units({"b": 1})
    assert "value 3; optimal" in check_result(result, program, units).text(strict=True)
    loose = replace(result, optimal=False, lower_bound=2, guarantee=2)
    assert check_result(loose, program, units).text().endswith("recomputed exactly")
    assert "at least 2" in repr(loose)
    worse = replace(result, value=5, upper_bound=5, optimal=False, guarantee=1.5)
    assert "factor 1.5" in check_result(worse, program, program.units({"a": 1})).text()
    for edit in ({"lower_bound": 4}, {"optimal": True}, {"upper_bound": 4}, {"guarantee": 0.5}):
        with pytest.raises(CheckError):
            check_result(replace(worse, **edit), program, program.units({"a": 1}))


def test_a_minimum_is_stored():
    result = replace(cheapest_cover()[1], optimal=False, lower_bound=2, guarantee=2)
    certificate = certificate_document(result.certificate, str)
    assert read_claims(claims_document("x", result) | {"certificate": certificate}, str) == result
    assert pickle.loads(pickle.dumps(InfeasibleError("no", result))).evidence == result
