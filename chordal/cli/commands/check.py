"""``chordal check``."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from chordal.cli.outputs import check_two_inputs
from chordal.cli.solving import Format, weight_attribute
from chordal.cli.terminal import AsJson, print_json, say
from chordal.core.errors import CheckError
from chordal.core.intervals import ranked_ends
from chordal.io.graphs.reading import read_graph
from chordal.io.stored.colorings import read_coloring
from chordal.io.stored.fields import naming_file
from chordal.io.stored.files import read_instance
from chordal.io.stored.schedules import read_schedule, reading_options
from chordal.io.stored.solutions import solution_from_document
from chordal.io.text.decoding import read_json
from chordal.io.timetables import TimetableOptions, read_timetable
from chordal.packing.checking.check import check as check_solution
from chordal.packing.checking.colorings import check_coloring
from chordal.packing.checking.timetables import Moments, check_schedule
from chordal.packing.solution import RECHECKED, Result
from chordal.structure.optimization import vertex_weights


def check(
    problem_file: Annotated[
        str, typer.Argument(metavar="PROBLEM", help="An instance, a graph or a timetable.")
    ],
    result_file: Annotated[
        str, typer.Argument(metavar="RESULT", help="The JSON from solve, color or schedule.")
    ],
    as_json: AsJson = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail a bound that cannot be rechecked.")
    ] = False,
    format: Format = None,
) -> None:
    """Verify an answer and its bound, without running a solver."""
    check_two_inputs(problem_file, result_file)
    document = read_json(result_file)
    kind = str(document.get("format")) if isinstance(document, dict) else ""
    verify = {"chordal-coloring": _coloring, "chordal-schedule": _schedule}.get(kind, _solution)
    try:
        report, claims = verify(problem_file, format, result_file, document, strict)
    except CheckError as error:
        if as_json:
            print_json({"valid": False, "report": str(error)})
        raise
    if as_json:
        rechecked = claims.certificate.kind in RECHECKED
        print_json({"valid": True, "report": report, "bound_rechecked": rechecked})
    else:
        say(f"The solution is {report}.")


def _solution(
    file: str, format: str | None, result_file: str, document: Any, strict: bool
) -> tuple[str, Result]:
    instance = read_instance(file)
    with naming_file(result_file):
        solution = solution_from_document(document, instance)
    return check_solution(instance, solution, strict), solution


def _coloring(
    file: str, format: str | None, result_file: str, document: Any, strict: bool
) -> tuple[str, Result]:
    graph = read_graph(file, format)
    with naming_file(result_file):
        k, weighted, coloring, claims = read_coloring(document, graph.labels)
    weights = vertex_weights(graph, graph.labels, weight_attribute(graph, weighted, file))
    return check_coloring(graph, k, weights, coloring, claims, strict), claims


def _schedule(
    file: str, format: str | None, result_file: str, document: Any, strict: bool
) -> tuple[str, Result]:
    with naming_file(result_file):
        options = TimetableOptions.from_json(reading_options(document))
    table = read_timetable(file, options, format=format or options.format)
    ranks = ranked_ends(table.intervals)[0]
    moments = Moments(ranks, table.rows, table.groups, table.options.closed)
    with naming_file(result_file):
        k, machine, solution = read_schedule(document, moments.of_row)
    report = check_schedule(moments, k, table.weights, table.sizes, machine, solution, strict)
    return f"{report}. {table.understood().removesuffix('.')}", solution
