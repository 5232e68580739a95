"""What ``chordal-gadget lift`` reports: the source problem's answer, and how good it is."""

from __future__ import annotations

import warnings
from collections.abc import Hashable
from typing import Any

from chordal.checking.claims import RECHECKED
from chordal.core.errors import CheckError, ChordalError
from chordal.core.files import PathLike
from chordal.io.stored.fields import Document, json_label
from chordal.io.stored.solutions import served_in_document, solution_from_document
from chordal.io.text.decoding import naming_file, read_json
from chordal.packing.solution import Solution
from chordal.problems.evidence import check
from reductions.gadget import Gadget
from reductions.independent_set import IndependentSetGadget
from reductions.matching import MatchingGadget
from reductions.set_cover import SetCoverGadget


def lift_file(gadget: Gadget, path: PathLike) -> Document:
    """Lift the solution in a file. Its bound is carried over only if ``check`` accepts it, and
    with a caveat unless ``check`` has redone it."""
    document = read_json(path)
    with naming_file(path):
        served = served_in_document(document, gadget.instance)
    answer = gadget.lift(served)
    lifted = gadget.embed(answer).value if _can_embed(gadget, answer) else 0
    solution = _checked_solution(gadget, document, lifted)
    rechecked = solution is not None and solution.certificate.kind in RECHECKED
    report: Document = {"reduction": gadget.reduction, "answer": list(map(json_label, answer))}
    if isinstance(gadget, SetCoverGadget):
        report |= _cover_report(gadget, answer, solution, rechecked)
    elif isinstance(gadget, MatchingGadget):
        bound = None if solution is None else solution.upper_bound - gadget.offset
        report |= {"value": len(answer), "upper_bound": bound, "optimal": len(answer) == bound}
    else:
        report |= {
            "value": lifted,
            "upper_bound": None if solution is None else solution.upper_bound,
            "optimal": solution is not None and solution.optimal,
            "complement": isinstance(gadget, IndependentSetGadget) and gadget.complemented,
        }
    return report | {"bound_rechecked": rechecked}


def summary(report: Document) -> str:
    """A report's verdict, in one line."""
    size = len(report["answer"])
    caveat = "" if report["bound_rechecked"] else ", by a claim that is unverified"
    if report["reduction"] == "set-cover":
        if not report["uncovered"]:
            return f"a cover of size {size:,}"
        verdict = "is not settled" if report["cover_exists"] is None else "is impossible"
        if report["claimed_impossible"] and caveat:
            verdict += "; the claim that there is none is unverified"
        return (
            f"no cover: elements left out: {len(report['uncovered']):,}; "
            f"a cover of size {report['k']:,} {verdict}"
        )
    if report["reduction"] == "matching-3d":
        noun = "a matching"
    else:
        noun = "a clique" if report["complement"] else "an independent set"
    weight = "" if report["value"] == size else f" and weight {report['value']:,}"
    if report["upper_bound"] is None:
        return f"{noun} of size {size:,}{weight}; no bound"
    standing = "optimal" if report["optimal"] else f"optimum at most {report['upper_bound']:,}"
    return f"{noun} of size {size:,}{weight}; {standing}{caveat}"


def _can_embed(gadget: Gadget, answer: list[Hashable]) -> bool:
    return not (isinstance(gadget, SetCoverGadget) and gadget.uncovered(answer))


def _checked_solution(gadget: Gadget, document: Any, lifted: int | float) -> Solution | None:
    """``lifted`` is what the source's answer is worth, which may be more than the solution."""
    if "upper_bound" not in document:
        return None
    try:
        solution = solution_from_document(document, gadget.instance)
        check(gadget.instance, solution)
        if solution.upper_bound < lifted:
            raise CheckError(f"the lifted answer refutes it, with a value of {lifted:,}")
    except ChordalError as error:
        warnings.warn(f"the solution's bound is left out: {error}", stacklevel=2)
        return None
    return solution


def _cover_report(
    gadget: SetCoverGadget, names: list[Hashable], solution: Solution | None, rechecked: bool
) -> Document:
    uncovered = gadget.uncovered(names)
    claimed = solution is not None and solution.upper_bound < gadget.target
    return {
        "k": gadget.k,
        "uncovered": list(map(json_label, uncovered)),
        "cover_exists": True if not uncovered else False if claimed and rechecked else None,
        "claimed_impossible": claimed,
    }
