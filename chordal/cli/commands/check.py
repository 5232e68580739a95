"""``chordal check``."""

from __future__ import annotations

from typing import Annotated

import typer

from chordal.cli.outputs import check_two_inputs
from chordal.cli.terminal import AsJson, print_json, say
from chordal.core.errors import CheckError
from chordal.io.stored.files import read_instance, read_solution
from chordal.packing.checking.check import check as check_solution
from chordal.packing.solution import RECHECKED


def check(
    instance_file: Annotated[str, typer.Argument(metavar="INSTANCE", help="An instance file.")],
    solution_file: Annotated[str, typer.Argument(metavar="SOLUTION", help="A solution file.")],
    as_json: AsJson = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail a bound that cannot be rechecked.")
    ] = False,
) -> None:
    """Verify a solution and its bound, without running a solver."""
    check_two_inputs(instance_file, solution_file)
    instance = read_instance(instance_file)
    solution = read_solution(solution_file, instance)
    try:
        report = check_solution(instance, solution, strict)
    except CheckError as error:
        if as_json:
            print_json({"valid": False, "report": str(error)})
        raise
    if as_json:
        rechecked = solution.certificate.kind in RECHECKED
        print_json({"valid": True, "report": report, "bound_rechecked": rechecked})
    else:
        say(f"The solution is {report}.")
