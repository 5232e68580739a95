"""``chordal color``."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Annotated

import typer

from chordal.cli import solving
from chordal.cli.outputs import check_outputs
from chordal.cli.solving import file_option, listed
from chordal.cli.terminal import AsJson, print_json, say
from chordal.core.errors import NotInClassError, counted
from chordal.core.graph import CompactGraph
from chordal.io.graphs.reading import read_graph, what_was_read
from chordal.io.stored.colorings import coloring_document
from chordal.io.stored.fields import write_document
from chordal.problems.colorable import ColorableSet, max_k_colorable_set

# A listing of every color class is for graphs that fit on a screen.
MOST_CLASSES_SHOWN = 8


def color(
    file: solving.GraphFile,
    k: Annotated[int, typer.Option("-k", metavar="K", help="The number of colors.")],
    weight: solving.Weighted = False,
    triangulate: Annotated[
        bool, typer.Option("--triangulate", help="Accept a graph that is not chordal.")
    ] = False,
    method: solving.Method = "auto",
    time_limit: solving.TimeLimit = 10,
    output: Annotated[
        str | None, file_option("--output", "-o", help="Write the coloring as JSON.")
    ] = None,
    save_instance: solving.SaveInstance = None,
    save_solution: solving.SaveSolution = None,
    plot: solving.Plot = None,
    format: solving.Format = None,
    as_json: AsJson = False,
) -> None:
    """Keep the most vertices that K colors suffice for, and color them."""
    check_outputs([file], [output, save_instance, save_solution], plot)
    graph = read_graph(file, format)
    attribute = solving.weight_attribute(graph, weight, file)
    try:
        with solving.solving():
            best = max_k_colorable_set(graph, k, attribute, method, time_limit, triangulate)
    except NotInClassError as error:
        message = f"{error}; add --triangulate to color it anyway"
        raise NotInClassError(message, error.kind, error.witness) from None
    if output is not None:
        write_document(coloring_document(graph.labels, best, weight), output)
    solving.save_evidence(best.instance, best.solution, save_instance, save_solution)
    if plot is not None:
        from chordal import draw

        draw.graph(graph, plot, coloring=best.coloring)
    if "-" in (output, save_instance, save_solution):
        return
    if as_json:
        print_json(coloring_document(graph.labels, best, weight))
    else:
        _summarize(graph, k, best, weight)


def _summarize(graph: CompactGraph, k: int, best: ColorableSet, weighted: bool) -> None:
    say(what_was_read(graph))
    worth = f", of total weight {best.value:,}" if weighted else ""
    say(
        f"Kept {len(best.vertices):,} of {counted(len(graph), 'vertex', 'vertices')} "
        f"with {counted(k, 'color')}{worth}."
    )
    classes: dict[int, list[Hashable]] = {}
    for vertex, number in best.coloring.items():
        classes.setdefault(number, []).append(vertex)
    if len(classes) <= MOST_CLASSES_SHOWN:
        for number in sorted(classes):
            say(f"  color {number}: {listed(classes[number])}")
    if left_out := [vertex for vertex in graph.labels if vertex not in best.coloring]:
        say(f"Left out: {listed(left_out)}.")
    say(solving.standing(best))
