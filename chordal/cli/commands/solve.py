"""``chordal solve``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

import chordal
from chordal.cli import solving
from chordal.cli.columns import Label, Separator, column_option
from chordal.cli.network_summary import summary
from chordal.cli.outputs import check_outputs
from chordal.cli.solving import file_option
from chordal.cli.terminal import AsJson, print_json, say
from chordal.core.errors import InputError, brief, counted
from chordal.io.graphs.formats import format_of
from chordal.io.networks import open_network
from chordal.io.requests import NetworkOptions
from chordal.io.stored.fields import Document, json_label, write_document
from chordal.io.stored.files import read_instance
from chordal.io.stored.solutions import solution_document
from chordal.packing.instance import Instance
from chordal.packing.solution import Solution
from chordal.packing.solve import solve as solve_instance
from chordal.packing.whole.demands import whole_requests

if TYPE_CHECKING:
    from chordal.problems.lists.results import ListColoring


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
    demand: Annotated[str | None, column_option("The units that each request wants.")] = None,
    weight: Annotated[str | None, column_option("What one unit of each request is worth.")] = None,
    size: Annotated[str | None, column_option("The load of one unit of each request.")] = None,
    label: Label = None,
    whole: Annotated[
        bool, typer.Option("--whole", help="Serve each demand in full or not at all.")
    ] = False,
    weight_per_request: Annotated[
        bool,
        typer.Option("--weight-per-request", help="With --whole, a weight is not for each unit."),
    ] = False,
    duplex: Annotated[
        bool, typer.Option("--duplex", help="Each direction of a link has its own capacity.")
    ] = False,
    upgrades: Annotated[
        bool, typer.Option("--upgrades", help="Find the links and vertices most worth enlarging.")
    ] = False,
    wavelengths: Annotated[
        str | None,
        typer.Option(metavar="K|all", help="Light most with K wavelengths, or all with fewest."),
    ] = None,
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
    separator: Separator = None,
    as_json: AsJson = False,
) -> None:
    """Serve the most requests that a tree's capacities allow."""
    check_outputs([file, requests], [output, save_instance], plot)
    if weight_per_request and not whole:
        raise InputError("--weight-per-request needs --whole")
    if upgrades and "-" in (output, save_instance):
        raise InputError("--upgrades needs standard output for itself; write to a file")
    if wavelengths is not None and (whole or size or upgrades or method != "auto"):
        raise InputError("--wavelengths goes with none of --whole, --size, --upgrades and --method")
    k = None if wavelengths in (None, "all") else _count(wavelengths)
    leading = edge_capacity, vertex_capacity, root, format, sheet, decimal
    options = NetworkOptions(*leading, demand, weight, size, duplex, separator, label)
    if requests is not None:
        given, wanted, understood = open_network(file, requests, options, wavelengths is None)
        names = wanted.names
    elif options != NetworkOptions(duplex=duplex) or format_of(file, None) not in (None, "json"):
        raise InputError(
            "a topology and its options need --requests FILE; an instance takes neither"
        )
    else:
        given, names = read_instance(file), dict
        if duplex and not given.duplex:
            raise InputError('--duplex is for a topology; an instance says "duplex": true itself')
        vertices = counted(len(given.compact.family.tree), "vertex", "vertices")
        understood = f"Read {vertices} and {counted(len(given.labels), 'request')} as an instance."
    instance = whole_requests(given, weight_per_request) if whole else given
    with solving.solving():
        if wavelengths is None:
            found: Any = solve_instance(instance, method, time_limit)
        else:
            found = chordal.assign_wavelengths(instance, k, time_limit=time_limit)
        best = chordal.upgrades(instance, time_limit=time_limit) if upgrades else None
    solving.save_evidence(instance, found, save_instance, None)
    if output is not None:
        write_document(_document(instance, found), output)
    if plot is not None:
        from chordal import draw

        draw.network(instance, found, plot, names=instance.display_names)
    if "-" in (output, save_instance):
        return
    if as_json:
        listed = [vars(each) | {"where": json_label(each.where)} for each in best or ()]
        print_json(_document(instance, found) | ({"upgrades": listed} if upgrades else {}))
        return
    for line in (understood, *summary(instance, found, best, names()), solving.standing(found)):
        say(line)


def _count(wavelengths: str | None) -> int:
    if not (wavelengths and wavelengths.isascii() and wavelengths.isdigit()):
        raise InputError(f"--wavelengths takes a whole number or all, not {brief(wavelengths)}")
    return int(wavelengths)


def _document(instance: Instance, found: Solution | ListColoring) -> Document:
    if isinstance(found, Solution):
        return solution_document(found, instance)
    from chordal.io.stored.lists import wavelengths_document

    return wavelengths_document(found)
