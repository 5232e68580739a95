"""The ``chordal`` command."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from importlib import import_module
from typing import Annotated

import typer

from chordal.cli.terminal import new_app, run, say

# Each is a function or a group, in the file of that name under commands/.
COMMANDS = (
    "classify",
    "represent",
    "color",
    "solve",
    "schedule",
    "check",
    "generate",
    "draw",
    "verify",
    "compile",
    "experiment",
)


def application(names: Iterable[str] = COMMANDS) -> typer.Typer:
    """The program, with the named commands."""
    app = new_app("Chordal graphs and tree networks, with evidence for every answer.")
    app.callback()(_options)
    for name in names:
        command = getattr(import_module(f"chordal.cli.commands.{name}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command()(command)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"chordal {version('chordal')}")
        raise typer.Exit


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
    # Importing the other commands would take longer than a small job does.
    named = [name for name in sys.argv[1:2] if name in COMMANDS]
    run(application(named or COMMANDS))
