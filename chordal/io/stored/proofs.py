"""The parts of a proof as JSON. Whether their numbers are right is for ``check`` to say."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any

from chordal.checking.proof import Branch, Leaf, Part, Step
from chordal.core.errors import InputError
from chordal.io.stored.fields import Document, check_keys, json_label, label_array
from chordal.io.text.decoding import of_kind, shown


def part_document(part: Part, vertex_id: Callable[[Hashable], Any]) -> Document:
    """A part, with the id that ``vertex_id`` gives each vertex of the tree."""
    return {
        "requests": list(map(json_label, part.requests)),
        "objects": [list(map(vertex_id, ends)) for ends in part.objects],
        "steps": [step._asdict() for step in part.steps],
        "cases": [case._asdict() for case in part.cases],
    }


def read_part(record: Any, place: str, vertex_label: Callable[[Hashable], Hashable]) -> Part:
    """The part that a record describes. ``vertex_label`` undoes ``vertex_id``."""
    check_keys(record, place, "requests objects cases", "steps")
    lists = {key: of_kind(record.get(key, []), list, f"{place}.{key}") for key in Part._fields}
    for position, ends in enumerate(lists["objects"]):
        if type(ends) is not list or len(ends) not in (1, 2):
            raise InputError(f"{place}.objects[{position}] must be an array of one or two ids")
    return Part(
        label_array(record, "requests", f"{place}."),
        [tuple(map(vertex_label, ends)) for ends in label_array(record, "objects", f"{place}.")],
        [_read(Step, step, f"{place}.steps[{i}]") for i, step in enumerate(lists["steps"])],
        [_case(case, f"{place}.cases[{i}]") for i, case in enumerate(lists["cases"])],
    )


def _case(record: Any, place: str) -> Any:
    is_leaf = of_kind(record, dict, place).keys().isdisjoint(Branch._fields)
    return _read(Leaf if is_leaf else Branch, record, place)


def _read(kind: Any, record: Any, place: str) -> Any:
    required = [key for key in kind._fields if key not in kind._field_defaults]
    check_keys(record, place, " ".join(required), " ".join(kind._field_defaults))
    for key, value in record.items():
        single = key in ("denominator", *Branch._fields)
        numbers = [value] if single else of_kind(value, list, f"{place}.{key}")
        if not set(map(type, numbers)) <= {int}:
            wrong = next(number for number in numbers if type(number) is not int)
            raise InputError(f"{place}.{key} must be whole, but has {shown(wrong)}")
    return kind(**record)
