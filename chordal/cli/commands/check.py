"""``chordal check``."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

import typer

from chordal.checking.claims import Report
from chordal.checking.classes.models import MODELS, check_decomposition, check_model
from chordal.checking.classes.witnesses import check_witness
from chordal.checking.colorings import check_coloring
from chordal.checking.graphs import Graph
from chordal.checking.timetables import PlainTimetable, check_schedule
from chordal.cli.columns import Separator
from chordal.cli.outputs import check_outputs, check_two_inputs
from chordal.cli.solving import Format, file_option, weight_attribute
from chordal.cli.terminal import AsJson, print_json, say
from chordal.core.errors import CheckError, InputError, brief, require_one_of
from chordal.core.graph import CompactGraph
from chordal.core.plain import plain_values
from chordal.io.graphs.reading import read_graph
from chordal.io.lists.plans import with_fingerprints
from chordal.io.lists.stored import read_listed_schedule
from chordal.io.stored.answers import decomposition_claims, read_witnesses
from chordal.io.stored.colorings import read_coloring
from chordal.io.stored.files import (
    format_of,
    read_instance,
    read_representation,
    representation_from_document,
)
from chordal.io.stored.lists import read_list_coloring
from chordal.io.stored.schedules import read_schedule, reading_options
from chordal.io.stored.solutions import solution_from_document
from chordal.io.stored.tree_files import plain_td
from chordal.io.stored.vipr import write_proof
from chordal.io.text.decoding import naming_file, parse_json, read_text
from chordal.io.text.unpacking import file_name
from chordal.io.timetables import TimetableOptions, read_timetable
from chordal.packing.inputs import plain_graph
from chordal.problems.evidence import plain_model, report_on
from chordal.structure.elimination import is_chordal
from chordal.structure.optimization import vertex_weights

_KINDS = (*MODELS, "decomposition")
# The keys of a timetable's reading that claim nothing about the answer.
_NO_FIGURES = ("options", "format", "fingerprints")


class Files(NamedTuple):
    """The two files, and how the problem is to be read."""

    problem: str
    result: str
    format: str | None
    separator: str | None

    def graph(self) -> CompactGraph:
        """The problem, as a graph."""
        return read_graph(self.problem, self.format, separator=self.separator)


def check(
    problem_file: Annotated[
        str, typer.Argument(metavar="PROBLEM", help="An instance, a graph or a timetable.")
    ],
    result_file: Annotated[
        str,
        typer.Argument(metavar="RESULT", help="What a command wrote, or any program's PACE .td."),
    ],
    as_json: AsJson = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail a claim that cannot be rechecked.")
    ] = False,
    format: Format = None,
    separator: Separator = None,
    kind: Annotated[
        str | None,
        typer.Option("--as", metavar="KIND", help=f"What a model must be: {', '.join(_KINDS)}."),
    ] = None,
    export: Annotated[
        str | None, file_option("--export", help="Write the proof for viprchk, in VIPR.")
    ] = None,
) -> None:
    """Verify an answer and its bound, without running a solver."""
    check_two_inputs(problem_file, result_file)
    check_outputs([problem_file, result_file], [export])
    if kind is not None:
        require_one_of(kind, "--as", _KINDS)
    try:
        report = _report(Files(problem_file, result_file, format, separator), kind)
        text = report.text(strict)
    except CheckError as error:
        if as_json:
            print_json({"valid": False, "report": str(error)})
        raise
    if export is not None:
        write_proof(report, export)
    if export == "-":
        return
    if as_json:
        print_json({"valid": True, "report": text, "bound_rechecked": not report.unproven})
    else:
        say(f"The solution is {text}.")


def _report(files: Files, kind: str | None) -> Report:
    stored = format_of(files.result, None, ("td", "graphml", "json"), "")
    if stored == "graphml":
        return _model(files, read_representation(files.result), kind)
    text = read_text(files.result)
    if stored == "td" or (not stored and text.lstrip()[:1] in ("c", "s")):
        graph = files.graph()
        given, model = Graph(plain_graph(graph)), plain_td(text, files.result, graph.labels)
        if kind in (None, "decomposition"):
            return check_decomposition(given, model)
        return check_model(given, model, kind)
    document = parse_json(text, file_name(files.result))
    keys = document if isinstance(document, dict) else {}
    if keys.get("format") == "chordal-representation":
        with naming_file(files.result):
            rep = representation_from_document(document)
        return _model(files, rep, kind)
    if kind is not None:
        raise InputError(f"--as is for a model, and {file_name(files.result)} holds none")
    name = next((str(keys[key]) if key == "format" else key for key in _NAMING if key in keys), "")
    return CHECKS.get(name, _solution)(files, document)


def _model(files: Files, rep: Any, kind: str | None) -> Report:
    graph = files.graph()
    # A graph that is not chordal has no model, so the file is from --triangulate.
    return report_on(graph, rep, kind or ("chordal" if is_chordal(graph) else "decomposition"))


def _decomposition(files: Files, document: Any) -> Report:
    with naming_file(files.result):
        claims = decomposition_claims(document)
        model = plain_model(representation_from_document(document["representation"]))
    return check_decomposition(Graph(plain_graph(files.graph())), model, claims)


def _classification(files: Files, document: Any) -> Report:
    with naming_file(files.result):
        witnesses = read_witnesses(document)
    graph = Graph(plain_graph(files.graph()))
    for key, count in (("vertices", len(graph)), ("edges", len(graph.low))):
        if document[key] != count:
            raise CheckError(f"the graph has {count:,} {key}, not {brief(document[key])}")
    reports = [check_witness(graph, w, w.name, w.asteroidal_triple, k) for k, w in witnesses]
    unproven = [claim for report in reports for claim in report.unproven]
    if document["class"] != "not-chordal" or document.get("classes"):
        unproven.append("that the graph is in a class is unverified: the file holds no model")
    verified = dict.fromkeys(report.verified for report in reports) or ["of the graph's size"]
    return Report("; ".join(verified), tuple(dict.fromkeys(unproven)))


def _solution(files: Files, document: Any) -> Report:
    instance = read_instance(files.problem)
    with naming_file(files.result):
        solution = solution_from_document(document, instance)
    return report_on(instance, solution).without(*["the upgrades"] * ("upgrades" in document))


def _coloring(files: Files, document: Any) -> Report:
    graph = files.graph()
    with naming_file(files.result):
        k, weighted, coloring, claims = read_coloring(document, graph.labels)
    weight = weight_attribute(graph, weighted, files.problem)
    vertex_weights(graph, graph.labels, weight)  # which refuses what is no weight
    return check_coloring(plain_graph(graph), k, plain_values(weight, graph), coloring, claims)


def _list_coloring(files: Files, document: Any) -> Report:
    graph = files.graph()
    weight = weight_attribute(graph, document.get("weighted") is True, files.problem)
    vertex_weights(graph, graph.labels, weight)
    with naming_file(files.result):
        found = read_list_coloring(document, graph.labels, plain_values(weight, graph))
    return report_on(graph, found)


def _wavelengths(files: Files, document: Any) -> Report:
    instance = read_instance(files.problem)
    with naming_file(files.result):
        found = read_list_coloring(document, instance.labels, None, "wavelengths")
    return report_on(instance, found)


def _schedule(files: Files, document: Any) -> Report:
    with naming_file(files.result):
        options = TimetableOptions.from_json(reading_options(document))
    format, separator = files.format or options.format, files.separator or options.separator
    table = read_timetable(files.problem, options, format=format, separator=separator)
    if "objective" in document:
        with naming_file(files.result):
            best = read_listed_schedule(document, table)
        report = report_on(table.keyed_intervals(), best)
    else:
        with naming_file(files.result):
            k, kept, machine, claims = read_schedule(document, table.rows)
        numbers = table.groups, table.weights, table.sizes
        given = PlainTimetable(table.rows, table.intervals, table.options.closed, *numbers)
        report = check_schedule(given, k, kept, machine, claims, None, document.get("k_for_all"))
    require_same_reading(document.get("reading", {}), table.record())
    stated = document.get("reading", {}).get("fingerprints")
    if stated is not None and stated != with_fingerprints(table)["fingerprints"]:
        report = report.without("the fingerprints, which are those of other rows")
    return replace(report, remark=table.understood().removesuffix("."))


def require_same_reading(stated: dict[str, Any], found: dict[str, Any]) -> None:
    """Refuse a record of how a timetable was read that is untrue."""
    for key, value in stated.items():
        if key not in _NO_FIGURES and (key not in found or value != found[key]):
            raise CheckError(
                f"reading.{key} is given as {brief(value)}, not {brief(found.get(key))}"
            )


# The keys that show what a JSON file holds.
_NAMING = ("format", "representation", "class")
# By a result's "format", or else by such a key: read the problem and the result, and verify them.
CHECKS: dict[str, Callable[[Files, Any], Report]] = {
    "chordal-coloring": _coloring,
    "chordal-list-coloring": _list_coloring,
    "chordal-schedule": _schedule,
    "chordal-wavelengths": _wavelengths,
    "representation": _decomposition,
    "class": _classification,
}
