"""The ``chordal`` command."""

from __future__ import annotations

from typing import Annotated

import typer

from chordal.cli import experiment
from chordal.cli.color import color
from chordal.cli.draw import draw
from chordal.cli.generate import generate
from chordal.cli.recognize import classify, represent
from chordal.cli.schedule import schedule
from chordal.cli.solve import check, solve
from chordal.cli.terminal import new_app, run, say
from chordal.cli.verify import verify

app = new_app("Chordal graphs and tree networks, with evidence for every answer.")
for command in (classify, represent, color, solve, schedule, check, generate, draw, verify):
    app.command()(command)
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
