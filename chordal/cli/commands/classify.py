"""``chordal classify``."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Annotated, Any

import typer

from chordal.classes import recognition, table
from chordal.cli.columns import Separator
from chordal.cli.solving import Format, GraphFile
from chordal.cli.terminal import AsJson, print_json, progress, say
from chordal.cli.witnesses import described
from chordal.core.errors import Witness, counted
from chordal.core.graph import CompactGraph
from chordal.core.kernel import compiled_kernels
from chordal.io.graphs.reading import iter_graphs
from chordal.io.stored.fields import json_label

CHAIN = (*recognition.KINDS, "not-chordal")
# A stream that is longer than this repays compiling, however small its graphs are.
LONG_STREAM = 5_000
_WIDTH = max(map(len, table.CLASSES)) + 2


def classify(
    file: GraphFile,
    count: Annotated[bool, typer.Option("--count", help="Only tally the classes.")] = False,
    format: Format = None,
    separator: Separator = None,
    as_json: AsJson = False,
    every: Annotated[
        bool, typer.Option("--all", help=f"Answer for each of {', '.join(table.CLASSES)}.")
    ] = False,
) -> None:
    """Name each graph's narrowest class, with a witness against the next narrower one."""
    if count:
        _tally(_graphs(file, format, separator), every, as_json)
        return
    for graph in _graphs(file, format, separator):
        if every:
            _report_all(graph, as_json)
            continue
        kind, witness = recognition.classify_with_witness(graph)
        if as_json:
            print_json(_classified(graph, kind, witness))
        else:
            say(_headline(graph, kind, witness))


def _graphs(file: str, format: str | None, separator: str | None) -> Iterator[CompactGraph]:
    graphs = iter_graphs(file, format, separator=separator)
    yield from islice(graphs, LONG_STREAM)
    with compiled_kernels():
        yield from graphs


def _tally(graphs: Iterator[CompactGraph], every: bool, as_json: bool) -> None:
    """With ``every``, a graph counts in each class that holds it, and no class is left out."""
    found: Counter[str] = Counter()
    total = 0
    with progress("classifying") as advance:
        for graph in graphs:
            if every:
                found.update(table.memberships(graph) or ["not-chordal"])
            else:
                found[recognition.classify(graph)] += 1
            total += 1
            advance(1)
    kinds = [*table.CLASSES, "not-chordal"] if every else [kind for kind in CHAIN if found[kind]]
    counts = {kind: found[kind] for kind in kinds}
    if as_json:
        print_json(counts)
        return
    for kind, number in (counts | {"total": total}).items():
        say(f"{kind:<{_WIDTH if every else 14}}{number:>10}")


def _report_all(graph: CompactGraph, as_json: bool) -> None:
    witnesses = table.witnesses(graph)
    kind = next(kind for kind in CHAIN if witnesses.get(kind) is None)
    narrower = witnesses.get(_narrower(kind))
    if as_json:
        members = [name for name, witness in witnesses.items() if witness is None]
        against = {name: _fields(witness) for name, witness in witnesses.items() if witness}
        print_json(_classified(graph, kind, narrower) | {"classes": members, "witnesses": against})
    elif kind == "not-chordal":
        say(_headline(graph, kind, narrower))
    else:
        say(_headline(graph, kind, None))
        for name, witness in witnesses.items():
            say(f"  {name:<{_WIDTH}}" + ("yes" if witness is None else f"no: {described(witness)}"))


def _narrower(kind: str) -> str:
    return ("", *CHAIN)[CHAIN.index(kind)]


def _headline(graph: CompactGraph, kind: str, witness: Witness | None) -> str:
    line = (
        f"{kind}: {counted(len(graph), 'vertex', 'vertices')}, "
        f"{counted(graph.number_of_edges(), 'edge')}"
    )
    if graph.read_as not in ("graph6", "sparse6", "digraph6"):  # streams stay terse
        line += f", read as {graph.read_as}"
    if witness is not None:
        against = "" if kind == "not-chordal" else f"not {_narrower(kind)}: "
        line += f"; {against}{described(witness)}"
    return line


def _classified(graph: CompactGraph, kind: str, witness: Witness | None) -> dict[str, Any]:
    size = {"vertices": len(graph), "edges": graph.number_of_edges()}
    return {**size, "class": kind, **_fields(witness)}


def _fields(witness: Witness | None) -> dict[str, Any]:
    triple = witness and witness.asteroidal_triple
    return {
        "witness": witness and list(map(json_label, witness)),
        "witness_name": witness and witness.name,
        "asteroidal_triple": triple and list(map(json_label, triple)),
    }
