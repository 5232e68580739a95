"""``chordal solve``."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from chordal.cli import solving
from chordal.cli.outputs import check_outputs
from chordal.cli.solving import file_option, listed
from chordal.cli.terminal import AsJson, print_json, say
from chordal.core.errors import InputError, counted
from chordal.io.graphs.reading import format_of
from chordal.io.networks import read_network
from chordal.io.stored.files import read_instance, solution_document
from chordal.packing.bottlenecks import bottlenecks
from chordal.packing.instance import Instance
from chordal.packing.solution import Solution
from chordal.packing.solve import solve as solve_instance

MOST_BOTTLENECKS_SHOWN = 5


def _capacity_option(owner: str) -> Any:
    return typer.Option(metavar="ATTR_OR_NUMBER", help=f"The capacity of a topology's {owner}.")


def solve(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="An instance, or with --requests a tree. - is standard input."
        ),
    ],
    requests: Annotated[str | None, file_option(help="A table of requests on the tree.")] = None,
    edge_capacity: Annotated[str | None, _capacity_option("links")] = None,
    vertex_capacity: Annotated[str | None, _capacity_option("vertices")] = None,
    root: Annotated[str | None, typer.Option(metavar="VERTEX", help="A topology's root.")] = None,
    method: solving.Method = "auto",
    time_limit: solving.TimeLimit = 10,
    output: Annotated[
        str | None, file_option("--output", "-o", help="Write the solution as JSON.")
    ] = None,
    save_instance: solving.SaveInstance = None,
    plot: solving.Plot = None,
    format: solving.Format = None,
    sheet: solving.Sheet = None,
    decimal: solving.DecimalMark = None,
    as_json: AsJson = False,
) -> None:
    """Serve the most requests that a tree's capacities allow."""
    check_outputs([file, requests], [output, save_instance], plot)
    about_topology = edge_capacity, vertex_capacity, root, format, sheet, decimal
    if requests is not None:
        instance = read_network(file, requests, *about_topology)
    elif any(about_topology) or format_of(file, None) not in (None, "json"):
        raise InputError(
            "a topology and its options need --requests FILE; an instance takes neither"
        )
    else:
        instance = read_instance(file)
    with solving.solving():
        solution = solve_instance(instance, method, time_limit)
    solving.save_evidence(instance, solution, save_instance, output)
    if plot is not None:
        from chordal import draw

        draw.network(instance, solution, plot, names=instance.display_names)
    if "-" in (output, save_instance):
        return
    if as_json:
        print_json(solution_document(solution, instance))
    else:
        _summarize(instance, solution)


def _summarize(instance: Instance, solution: Solution) -> None:
    demand, served, names = instance.demand, solution.served, instance.display_names
    units = sum(served.values())
    worth = "" if solution.value == units else f", of total weight {solution.value:,}"
    if set(demand.values()) <= {1}:
        say(f"Served {units:,} of {counted(len(demand), 'request')}{worth}.")
    else:
        wanted = counted(sum(demand.values()), "unit")
        say(f"Served {units:,} of the {wanted} in {counted(len(demand), 'request')}{worth}.")
    if partly := [f"{r} ({served[r]:,} of {demand[r]:,})" for r in served if served[r] < demand[r]]:
        say(f"Served in part: {listed(partly, 5)}.")
    if left_out := [request for request in demand if demand[request] and request not in served]:
        say(f"Left out: {listed(left_out)}.")
    if tight := bottlenecks(instance, solution):
        say("Bottlenecks:")
    for found in tight[:MOST_BOTTLENECKS_SHOWN]:
        ends: Any = [found.label] if found.item % 2 else found.label
        name = " - ".join(str(names.get(end, end)) for end in ends)
        say(
            f"  {'vertex' if found.item % 2 else 'edge'} {name} is full at {found.capacity:,} "
            f"and turns away {counted(found.refused, 'unit')}"
        )
    if len(tight) > MOST_BOTTLENECKS_SHOWN:
        say(f"  and {len(tight) - MOST_BOTTLENECKS_SHOWN:,} more")
    say(solving.standing(solution))
