"""``chordal represent``."""

from __future__ import annotations

from typing import Annotated

import typer

from chordal.classes import recognition
from chordal.cli.outputs import check_outputs
from chordal.cli.solving import Format, GraphFile, Plot, file_option
from chordal.cli.terminal import AsJson, print_json, say
from chordal.cli.witnesses import described
from chordal.core.errors import NotInClassError, counted
from chordal.io.graphs.reading import read_graph
from chordal.io.stored.files import representation_document, write_representation


def represent(
    file: GraphFile,
    kind: Annotated[
        str, typer.Option("--as", metavar="KIND", help=f"One of {', '.join(recognition.KINDS)}.")
    ] = "chordal",
    output: Annotated[
        str | None, file_option("--output", "-o", help="Write the model: .json, .td or .graphml.")
    ] = None,
    format: Format = None,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Build the graph's model as subtrees of a tree."""
    check_outputs([file], [output], plot)
    graph = read_graph(file, format)
    try:
        rep = recognition.representation(graph, kind)
    except NotInClassError as error:
        if error.witness.name == "hole":
            raise
        message = f"{error}: {described(error.witness)}"
        raise NotInClassError(message, error.kind, error.witness) from None
    if output is not None:
        write_representation(rep, output)
    if plot is not None:
        from chordal import draw

        draw.representation(rep, plot)
    if output == "-":
        return
    if as_json:
        print_json(representation_document(rep))
        return
    say(
        f"{kind} model: {counted(len(graph), 'subtree')} of a tree with "
        f"{counted(len(rep.family.tree), 'vertex', 'vertices')}, M = {rep.max_leaves}."
    )
    say(f"Written to {output}." if output else "Add -o FILE to write it, or --json to print it.")
