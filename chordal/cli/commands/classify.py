"""``chordal classify``."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Annotated, Any

import typer

from chordal.classes import recognition
from chordal.cli.solving import Format, GraphFile
from chordal.cli.terminal import AsJson, print_json, progress, say
from chordal.cli.witnesses import described
from chordal.core.errors import Witness, counted
from chordal.core.graph import CompactGraph
from chordal.core.kernel import compiled_kernels
from chordal.io.graphs.reading import iter_graphs
from chordal.io.stored.files import json_label

CLASSES = (*recognition.KINDS, "not-chordal")
# A stream that is longer than this repays compiling, however small its graphs are.
LONG_STREAM = 5_000


def classify(
    file: GraphFile,
    count: Annotated[bool, typer.Option("--count", help="Only tally the classes.")] = False,
    format: Format = None,
    as_json: AsJson = False,
) -> None:
    """Name each graph's narrowest class, with a witness against the next narrower one."""
    if count:
        _tally(_graphs(file, format), as_json)
        return
    for graph in _graphs(file, format):
        kind, witness = recognition.classify_with_witness(graph)
        if as_json:
            print_json(_classified(graph, kind, witness))
            continue
        line = (
            f"{kind}: {counted(len(graph), 'vertex', 'vertices')}, "
            f"{counted(graph.number_of_edges(), 'edge')}"
        )
        if witness is not None:
            narrower = "" if kind == "not-chordal" else f"not {CLASSES[CLASSES.index(kind) - 1]}: "
            line += f"; {narrower}{described(witness)}"
        say(line)


def _graphs(file: str, format: str | None) -> Iterator[CompactGraph]:
    graphs = iter_graphs(file, format)
    yield from islice(graphs, LONG_STREAM)
    with compiled_kernels():
        yield from graphs


def _tally(graphs: Iterator[CompactGraph], as_json: bool) -> None:
    found: Counter[str] = Counter()
    with progress("classifying") as advance:
        for graph in graphs:
            found[recognition.classify(graph)] += 1
            advance(1)
    counts = {kind: found[kind] for kind in CLASSES if found[kind]}
    if as_json:
        print_json(counts)
        return
    for kind, number in (counts | {"total": found.total()}).items():
        say(f"{kind:<14}{number:>10}")


def _classified(graph: CompactGraph, kind: str, witness: Witness | None) -> dict[str, Any]:
    triple = witness and witness.asteroidal_triple
    return {
        "vertices": len(graph),
        "edges": graph.number_of_edges(),
        "class": kind,
        "witness": witness and list(map(json_label, witness)),
        "witness_name": witness and witness.name,
        "asteroidal_triple": triple and list(map(json_label, triple)),
    }
