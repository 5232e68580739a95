"""``chordal draw``: a picture of a graph, a representation or an instance."""

from __future__ import annotations

import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from chordal.classes.table import ModelKind
from chordal.cli.columns import Separator
from chordal.cli.outputs import check_outputs, check_two_inputs
from chordal.cli.terminal import AsJson, print_json, say
from chordal.core.errors import InputError

if TYPE_CHECKING:
    from chordal.packing.instance import Instance


def draw(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A graph, a representation or an instance. - is standard input."
        ),
    ],
    output: Annotated[
        str,
        typer.Option(
            "--output", "-o", metavar="OUT", help="A .png, .svg or .pdf file, or TikZ: .tex, .tikz."
        ),
    ],
    kind: Annotated[
        str | None,
        typer.Option(
            "--as",
            metavar="KIND",
            help="Draw the graph beside its model: interval, directed-path, vpt or chordal.",
        ),
    ] = None,
    solution: Annotated[
        str | None, typer.Option(metavar="FILE", help="Show this solution or these wavelengths.")
    ] = None,
    format: Annotated[
        str | None, typer.Option(metavar="NAME", help="The graph file's format, or td.")
    ] = None,
    separator: Separator = None,
    title: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The picture's title; '' for none.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Draw a graph with its witness or model, a representation, or an instance."""
    import chordal.draw as pictures
    from chordal.classes.recognition import classify_with_witness, representation
    from chordal.core.graph import CompactGraph
    from chordal.io.graphs.reading import what_was_read
    from chordal.io.text.unpacking import file_name
    from chordal.packing.instance import Instance

    check_outputs([file, solution], [], output)
    check_two_inputs(file, solution)
    found = _read(file, format, separator)
    if kind is not None and not isinstance(found, CompactGraph):
        raise InputError(f"--as needs a graph, and {file_name(file)} is not a graph file")
    if solution is not None and not isinstance(found, Instance):
        raise InputError(f"--solution needs an instance, and {file_name(file)} is not one")

    facts: dict[str, Any] = {"output": output}
    if isinstance(found, Instance):
        served = None if solution is None else _read_answer(solution, found)
        facts["picture"], figure = "network", pictures.network(found, served, output, title=title)
    elif isinstance(found, CompactGraph) and kind is None:
        narrowest, witness = classify_with_witness(found)
        facts |= {"picture": "graph", "class": narrowest}
        figure = pictures.graph(found, output, witness=witness, title=title)
    else:
        rep = found if kind is None else representation(found, cast(ModelKind, kind))
        facts["picture"], figure = (
            "representation",
            pictures.representation(rep, output, title=title),
        )
    facts["title"] = figure.get_suptitle()
    if as_json:
        print_json(facts)
    else:
        if isinstance(found, CompactGraph):
            say(what_was_read(found))
        verdict = f" (class: {facts['class']})" if "class" in facts else ""
        say(": ".join(filter(None, (f"wrote {output}", facts["title"]))) + verdict)


def _read_answer(file: str, instance: Instance) -> Any:
    """The solution or the wavelengths in the file."""
    from chordal import check
    from chordal.io.stored.lists import read_list_coloring
    from chordal.io.stored.solutions import solution_from_document
    from chordal.io.text.decoding import naming_file, read_json

    document = read_json(file)
    with naming_file(file):
        if not isinstance(document, dict) or document.get("format") != "chordal-wavelengths":
            return solution_from_document(document, instance)
        found = read_list_coloring(document, instance.labels, None, "wavelengths")
    # The picture has room for only one request in each cell.
    check(instance, found)
    return found


def _read(file: str, format: str | None, separator: str | None) -> Any:
    """The graph, representation or instance in the file."""
    from chordal.io.graphs.reading import read_graph
    from chordal.io.stored import tree_files
    from chordal.io.stored.files import read_instance, read_representation
    from chordal.io.text.decoding import marked_encoding
    from chordal.io.text.unpacking import extension, file_name, read_bytes

    if (format or extension(file)[1:]).lower() == "td":
        return tree_files.read_td(file)
    content = read_bytes(file)
    text = content.decode(marked_encoding(content), "replace")
    stored = re.match(r'(?s)\ufeff?\s*\{.*?"format"\s*:\s*"chordal-([\w-]+)"', text)
    with _readable_again(file, content) as path:
        if stored is None:
            if "<graphml" in text and 'attr.name="bag"' in text:
                return tree_files.read_graphml(path)
            return read_graph(path, format, separator=separator)
        if stored[1] in ("solution", "wavelengths"):
            raise InputError(
                f"{file_name(file)} is a solution; name its instance, and add --solution {file}"
            )
        return read_representation(path) if stored[1] == "representation" else read_instance(path)


@contextmanager
def _readable_again(file: str, content: bytes) -> Iterator[str]:
    """A pipe can be read only once, so what it held is replayed as standard input."""
    if file != "-" and Path(file).is_file():
        yield file
        return
    real, sys.stdin = sys.stdin, io.TextIOWrapper(io.BytesIO(content))
    try:
        yield "-"
    finally:
        sys.stdin = real
