"""The JSON of a schedule whose machines differ. It keeps the machines, and no list of any row:
those are read from the timetable again."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from chordal.checking.lists import Question
from chordal.core.arrays import Ints
from chordal.core.errors import CheckError, InputError
from chordal.io.lists.machines import Machines
from chordal.io.lists.rows import machine_lists, meeting_days
from chordal.io.stored.colorings import by_item
from chordal.io.stored.fields import Document, Record, json_label
from chordal.io.stored.lists import answer_document, read_answer, read_colors
from chordal.io.text.decoding import of_kind
from chordal.io.timetables import Timetable
from chordal.packing.solution import Certificate
from chordal.problems.lists.question import Terms, require_small
from chordal.problems.lists.results import Infeasibility
from chordal.problems.timetable import Schedule, listed_schedule


def moving_costs(
    rows: Sequence[int], names: Sequence[Hashable], earlier: Mapping[Any, Hashable]
) -> Ints:
    """1 where a row had another machine, and otherwise 0."""
    require_small(len(rows), len(names), Terms("row", "rows", "machine"))
    column = {name: number for number, name in enumerate(names)}
    had = np.array([column.get(earlier[row], -1) if row in earlier else -2 for row in rows], int)
    return np.asarray((had[:, None] != np.arange(len(names))) & (had[:, None] != -2), np.int64)


def listed_schedule_document(
    best: Schedule | Infeasibility, offers: Sequence[Any], earlier: Mapping[int, Hashable]
) -> Document:
    """``earlier`` is stored where the objective is to move few rows from those machines."""
    assert best.asked is not None
    question = best.asked["question"]
    objective = {"colors": "machines"}.get(question.objective, question.objective)
    content: Document = {"objective": objective, "k": len(question.colors)}
    if not isinstance(question.colors, range):
        content["machines"] = list(map(json_label, question.colors))
    if offers:
        content["offers"] = list(offers)
    if objective == "cost":
        content["earlier"] = {str(row): name for row, name in earlier.items()}
    if isinstance(best, Schedule):
        content["machine"] = {str(row): name for row, name in best.machine.items()}
        content |= {"kept": best.kept, "k_for_all": best.k_for_all}
    return answer_document("schedule", best, content)


def read_listed_schedule(given: Document, timetable: Timetable) -> Schedule | Infeasibility:
    """The result for this timetable. Whether it is right is for ``check`` to say."""
    document, optional = Record(given), "machines offers earlier kept k_for_all reading"
    claims = read_answer(document, "schedule", "machine objective k", optional)
    names, rows = read_colors(document, "machines"), timetable.rows
    offers = [_offers(own, len(names)) for own in document.member("offers", list)]
    allowed, required = machine_lists(timetable, Machines(names, offers))
    machine, earlier = by_item(document, "machine", rows), by_item(document, "earlier", rows)
    objective = "colors" if document["objective"] == "machines" else document["objective"]
    cost = moving_costs(rows, names, earlier) if objective == "cost" else None
    options = {"closed": timetable.options.closed, "by": timetable.groups}
    asked = {
        "question": Question(rows, names, objective, allowed, timetable.weights, cost, required),
        "timetable": options | {"days": meeting_days(timetable)},
    }
    if isinstance(claims, Certificate):
        return Infeasibility(asked, claims)
    if document.get("kept", list(machine)) != list(machine):
        raise CheckError("the rows that are kept are not those that have a machine")
    claims.asked = asked
    return listed_schedule(machine, claims, document.get("k_for_all"))


def _offers(given: Any, count: int) -> list[Any]:
    kinds = set(map(type, of_kind(given, list, "an entry of offers")))
    worded = kinds == {list} and all(type(word) is str for offer in given for word in offer)
    if len(given) != count or not (worded or kinds <= {int, float, Decimal}):
        raise InputError("an entry of offers needs a number or an array of words for each machine")
    return [float(offer) if type(offer) is Decimal else offer for offer in given]
