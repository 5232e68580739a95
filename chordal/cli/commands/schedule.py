"""``chordal schedule``."""

from __future__ import annotations

import math
from typing import Annotated, Any

import typer

from chordal.cli import solving
from chordal.cli.outputs import check_outputs
from chordal.cli.solving import file_option, listed
from chordal.cli.terminal import AsJson, print_json, say
from chordal.core.errors import counted
from chordal.io.stored.fields import header, write_document
from chordal.io.text.unpacking import extension
from chordal.io.timetables import read_timetable, write_timetable
from chordal.problems.timetable import schedule as schedule_intervals


def _column_option(help: str) -> Any:
    return typer.Option(metavar="COLUMN", help=help)


def schedule(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A table or a BED file. - is standard input.")
    ],
    k: Annotated[int, typer.Option("-k", metavar="K", help="The number of machines.")],
    start: Annotated[str | None, _column_option("Where each row starts.")] = None,
    end: Annotated[str | None, _column_option("Where each row ends.")] = None,
    weight: Annotated[str | None, _column_option("What each row is worth.")] = None,
    by: Annotated[
        list[str] | None, _column_option("Give each value K machines of its own. Repeatable.")
    ] = None,
    closed: Annotated[bool, typer.Option("--closed", help="Rows that touch conflict.")] = False,
    method: solving.Method = "auto",
    time_limit: solving.TimeLimit = math.inf,
    output: Annotated[
        str | None,
        file_option("--output", "-o", help="Write the rows with a machine column, or .json."),
    ] = None,
    save_instance: solving.SaveInstance = None,
    save_solution: solving.SaveSolution = None,
    plot: solving.Plot = None,
    format: solving.Format = None,
    sheet: solving.Sheet = None,
    date_order: Annotated[
        str | None, typer.Option(metavar="ORDER", help="dmy or mdy, for dates like 03/04/2025.")
    ] = None,
    decimal: solving.DecimalMark = None,
    as_json: AsJson = False,
) -> None:
    """Fit the most, or the most valuable, intervals on K machines."""
    check_outputs([file], [output, save_instance, save_solution], plot)
    table = read_timetable(file, start, end, weight, by or (), format, sheet, date_order, decimal)
    intervals: Any = table.intervals
    with solving.solving():
        best = schedule_intervals(
            intervals,
            k,
            table.weights,
            closed,
            by=table.groups,
            method=method,
            time_limit=time_limit,
        )
    machine: dict[Any, int] = best.machine
    document = header("schedule") | solving.claims(best) | {"k": k, "machine": machine}
    if output is not None and extension(output) == ".json":
        write_document(document | {"machine": {str(row): m for row, m in machine.items()}}, output)
    elif output is not None:
        write_timetable(table, machine, output)
    solving.save_evidence(best.instance, best.solution, save_instance, save_solution)
    if plot is not None:
        from chordal import draw

        draw.schedule(intervals, best, plot, by=table.groups)
    if "-" in (output, save_instance, save_solution):
        return
    if as_json:
        print_json(document)
        return
    apart = len(set(table.groups or ()))
    groups = f" in each of {apart:,} groups" if apart > 1 else ""
    worth = f", of total weight {best.value:,}" if weight else ""
    say(
        f"Scheduled {len(machine):,} of {counted(len(intervals), 'interval')} "
        f"on {counted(k, 'machine')}{groups}{worth}."
    )
    if left_out := [line for row, line in enumerate(table.row_numbers) if row not in machine]:
        say(f"Left out: {'line' if len(left_out) == 1 else 'lines'} {listed(left_out)}.")
    say(solving.standing(best))
