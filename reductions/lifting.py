"""What ``chordal-gadget lift`` reports: the source problem's answer, and how good it is."""

from __future__ import annotations

import warnings
from collections.abc import Hashable
from typing import Any

from chordal.core.errors import ChordalError
from chordal.core.files import PathLike
from chordal.io.stored.fields import Document, json_label, naming_file
from chordal.io.stored.solutions import served_in_document, solution_from_document
from chordal.io.text.decoding import read_json
from chordal.packing.checking.check import check
from chordal.packing.solution import Solution
from reductions.gadget import Gadget
from reductions.matching import MatchingGadget
from reductions.set_cover import SetCoverGadget


def lift_file(gadget: Gadget, path: PathLike) -> Document:
    """Lift the solution in a file. Its bound is carried over only if ``check`` accepts it."""
    document = read_json(path)
    with naming_file(path):
        served = served_in_document(document, gadget.instance)
    answer = gadget.lift(served)
    solution = _checked_solution(gadget, document)
    report = {"reduction": gadget.reduction, "answer": list(map(json_label, answer))}
    if isinstance(gadget, SetCoverGadget):
        return report | _cover_report(gadget, answer, solution)
    if isinstance(gadget, MatchingGadget):
        value: int | float = len(answer)
        bound = None if solution is None else solution.upper_bound - gadget.offset
        optimal = value == bound
    else:
        value = gadget.embed(answer).value
        bound = None if solution is None else solution.upper_bound
        optimal = solution is not None and solution.optimal
    return report | {"value": value, "upper_bound": bound, "optimal": optimal}


def summary(report: Document) -> str:
    """A report's verdict, in one line."""
    size = len(report["answer"])
    if report["reduction"] == "set-cover":
        if not report["uncovered"]:
            return f"a cover of size {size:,}"
        verdict = "is not settled" if report["cover_exists"] is None else "is impossible"
        return (
            f"no cover: elements left out: {len(report['uncovered']):,}; "
            f"a cover of size {report['k']:,} {verdict}"
        )
    noun = "a matching" if report["reduction"] == "matching-3d" else "an independent set"
    weight = "" if report["value"] == size else f" and weight {report['value']:,}"
    if report["upper_bound"] is None:
        standing = "no bound"
    else:
        standing = "optimal" if report["optimal"] else f"optimum at most {report['upper_bound']:,}"
    return f"{noun} of size {size:,}{weight}; {standing}"


def _checked_solution(gadget: Gadget, document: Any) -> Solution | None:
    if "upper_bound" not in document:
        return None
    try:
        solution = solution_from_document(document, gadget.instance)
        check(gadget.instance, solution)
    except ChordalError as error:
        warnings.warn(f"the solution's bound is left out: {error}", stacklevel=2)
        return None
    return solution


def _cover_report(
    gadget: SetCoverGadget, names: list[Hashable], solution: Solution | None
) -> Document:
    uncovered = gadget.uncovered(names)
    exists = None if uncovered else True
    if solution is not None and solution.upper_bound < gadget.target:
        exists = False
    return {
        "k": gadget.k,
        "uncovered": list(map(json_label, uncovered)),
        "cover_exists": exists,
    }
