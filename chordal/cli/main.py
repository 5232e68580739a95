"""The ``chordal`` command."""

from __future__ import annotations

from typing import Annotated

import typer

from chordal.cli.commands import experiment
from chordal.cli.commands.check import check
from chordal.cli.commands.classify import classify
from chordal.cli.commands.color import color
from chordal.cli.commands.compile import compile
from chordal.cli.commands.draw import draw
from chordal.cli.commands.generate import generate
from chordal.cli.commands.represent import represent
from chordal.cli.commands.schedule import schedule
from chordal.cli.commands.solve import solve
from chordal.cli.commands.verify import verify
from chordal.cli.terminal import new_app, run, say

app = new_app("Chordal graphs and tree networks, with evidence for every answer.")
for command in (classify, represent, color, solve, schedule, check, generate, draw, verify):
    app.command()(command)
app.command()(compile)
app.add_typer(experiment.app, name="experiment")


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"chordal {version('chordal')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the command."""
    run(app)
