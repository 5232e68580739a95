"""What the solving commands share: options, Ctrl-C, saved evidence and the verdict."""

from __future__ import annotations

import math
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from chordal.checking.claims import TRUSTED
from chordal.cli.terminal import progress
from chordal.core.deadline import INTERRUPTED
from chordal.core.errors import InputError
from chordal.core.graph import CompactGraph
from chordal.io.stored.export import FORMATS, export_instance
from chordal.io.stored.files import format_of, write_instance, write_solution
from chordal.io.text.unpacking import file_name
from chordal.packing.instance import Instance
from chordal.packing.solution import Result, Solution
from chordal.packing.solve import METHODS

_GROUNDS = {
    "cut": "proven by a cut",
    "dual": "proven by an exact LP dual",
    "proof": "proven in exact steps",
    "theorem": "by a theorem, which `chordal check` cannot recheck",
    "search": "by a search, which `chordal check` cannot recheck",
}


def file_option(*names: str, help: str) -> Any:
    """An option that names a file."""
    return typer.Option(*names, metavar="FILE", help=help)


GraphFile = Annotated[str, typer.Argument(metavar="FILE", help="A graph. - is standard input.")]
Format = Annotated[
    str | None, typer.Option(metavar="NAME", help="The file's format, if it is not recognised.")
]
# Older typer knows no Literal, and the library refuses an unknown name in its own words.
if TYPE_CHECKING:
    from chordal.packing.solve import Method as MethodName
else:
    MethodName = str
Method = Annotated[MethodName, typer.Option(metavar="NAME", help=f"One of {', '.join(METHODS)}.")]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", help="Then give the best so far. inf is no limit.")
]
Plot = Annotated[
    str | None,
    file_option(help="Draw the result to a .png, .svg or .pdf file, or as TikZ: .tex, .tikz."),
]
SaveInstance = Annotated[
    str | None, file_option(help="Write the instance: JSON for `chordal check`, or .lp or .mps.")
]
SaveSolution = Annotated[str | None, file_option(help="Write the solution for `chordal check`.")]
Weighted = Annotated[bool, typer.Option("--weight", help="Use the file's vertex weights.")]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of an .xlsx file.")]
DecimalMark = Annotated[
    str | None, typer.Option("--decimal", metavar="MARK", help="The decimal mark: . or ,")
]


def weight_attribute(graph: CompactGraph, weighted: bool, file: str) -> str | None:
    """The ``weight=`` argument that the flag ``--weight`` stands for."""
    if weighted and len(graph) and not graph.attributes.get("weight"):
        raise InputError(f"--weight needs vertex weights, and {file_name(file)} has none")
    return "weight" if weighted else None


@contextmanager
def solving() -> Iterator[None]:
    """Show progress. A first Ctrl-C ends the search with its best answer, a second the command."""

    def stop(*_: object) -> None:
        INTERRUPTED.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    # Only the main thread may set a signal's handler.
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, stop)
    try:
        with progress("solving"):
            yield
    finally:
        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, signal.default_int_handler)


def save_evidence(
    instance: Instance, solution: Solution, instance_path: str | None, solution_path: str | None
) -> None:
    """Write the files that ``chordal check`` reads, where they were asked for."""
    if instance_path is not None:
        is_program = format_of(instance_path, None, FORMATS, "")
        (export_instance if is_program else write_instance)(instance, instance_path)
    if solution_path is not None:
        write_solution(solution, solution_path, instance)


def standing(result: Result) -> str:
    """Whether the answer is proven best, or how far off it can be."""
    grounds = _GROUNDS[result.certificate.kind]
    if result.optimal:
        return f"This is optimal, {grounds} (method: {result.method})."
    caveat = f" That is {grounds}." if result.certificate.kind in TRUSTED else ""
    scale = max(abs(result.upper_bound), abs(result.lower_bound))
    gap = math.ceil(1000 * (result.upper_bound - result.lower_bound) / scale) / 10
    if result.guarantee is not None:
        factor = f"{result.guarantee + 0.0004999:,.3f}".rstrip("0").rstrip(".")  # rounded up
        caveat += f" The method guarantees a factor of {factor}."
    side = "least" if result.minimise else "most"
    opening = "Interrupted. " if INTERRUPTED.is_set() else ""
    return (
        f"{opening}Not proven optimal: the best possible is at {side} {result.bound:,}, "
        f"so this is within {gap:g}% of it (method: {result.method}).{caveat}"
    )


def listed(names: Sequence[object], most: int = 10) -> str:
    """The first few names, and how many more there are."""
    shown = ", ".join(map(str, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"
