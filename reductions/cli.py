"""The ``chordal-gadget`` command."""

from __future__ import annotations

import textwrap
from typing import Annotated

import typer

from chordal.cli.columns import Separator
from chordal.cli.commands.verify import Examples, report, run_with_progress
from chordal.cli.outputs import check_outputs, check_two_inputs
from chordal.cli.solving import Format, Weighted, weight_attribute
from chordal.cli.terminal import AsJson, Seed, new_app, print_json, run, say
from chordal.cli.workers import Checkpoint, Scheduler, Workers
from chordal.core.errors import InputError, brief
from chordal.io.graphs.reading import read_graph, what_was_read
from chordal.io.stored.export import FORMATS, export_instance
from chordal.io.stored.fields import write_document
from chordal.io.stored.files import format_of
from chordal.io.text.decoding import naming_file
from reductions.gadget import Gadget
from reductions.independent_set import IndependentSetGadget, from_independent_set
from reductions.lifting import lift_file, summary
from reductions.matching import MatchingGadget, from_three_dimensional_matching
from reductions.set_cover import SetCoverGadget, from_set_cover
from reductions.sources import complement, read_sets, read_triples
from reductions.stored import read_gadget, write_gadget

# A summary lists this much of an answer; JSON has all of it.
MOST_SHOWN = 100

Source = Annotated[
    str, typer.Argument(metavar="FILE", help="The source problem; - for standard input.")
]
Output = Annotated[
    str | None,
    typer.Option(
        "-o",
        "--output",
        metavar="OUT",
        help="Write the gadget here, or to standard output for -. "
        "A name ending in .lp or .mps gets the integer program.",
    ),
]
Plot = Annotated[
    str | None,
    typer.Option(
        metavar="OUT", help="Draw the gadget beside its source: .png, .svg, .pdf, .tex or .tikz."
    ),
]

app = new_app("Build the instances of the hardness proofs, and lift their solutions.")


def main() -> None:
    """Run the command."""
    run(app)


@app.command("independent-set")
def independent_set(
    file: Source,
    output: Output = None,
    complemented: Annotated[
        bool, typer.Option("--complement", help="Use the complement, to find a clique.")
    ] = False,
    claws: Annotated[
        bool, typer.Option("--claws", help="Insist on maximum degree 3, so that M <= 3.")
    ] = False,
    weight: Weighted = False,
    format: Format = None,
    separator: Separator = None,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Maximum independent set of a graph, as sub-stars of a star."""
    check_outputs([file], [output], plot)
    graph = read_graph(file, format, separator=separator)
    attribute = weight_attribute(graph, weight, file)
    gadget = from_independent_set(complement(graph) if complemented else graph, attribute, claws)
    gadget.complemented = complemented
    if not as_json and output != "-":
        say(what_was_read(graph))
    _deliver(gadget, output, plot, as_json)


@app.command("matching-3d")
def matching_3d(
    file: Source, output: Output = None, plot: Plot = None, as_json: AsJson = False
) -> None:
    """Three-dimensional matching, as flow in a tree.

    FILE has three names a line, or the columns x, y and z, or a JSON array of triples.
    """
    check_outputs([file], [output], plot)
    triples = read_triples(file)
    with naming_file(file):
        gadget = from_three_dimensional_matching(triples)
    _deliver(gadget, output, plot, as_json)


@app.command("set-cover")
def set_cover(
    file: Source,
    k: Annotated[int, typer.Option("-k", metavar="K", help="How many sets a cover may use.")],
    output: Output = None,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Set cover, as k-coloring a split graph.

    FILE has lines "NAME: ELEMENT ...", or the columns set and element, or a JSON object of arrays.
    """
    check_outputs([file], [output], plot)
    _deliver(from_set_cover(read_sets(file), k), output, plot, as_json)


@app.command()
def lift(
    gadget: Annotated[
        str, typer.Argument(metavar="GADGET", help="A file that this command wrote.")
    ],
    solution: Annotated[
        str, typer.Argument(metavar="SOLUTION", help="From chordal solve; - for standard input.")
    ],
    output: Annotated[
        str | None, typer.Option("-o", "--output", metavar="OUT", help="Write the JSON here.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Turn a solution of a gadget into an answer to its source problem."""
    check_two_inputs(gadget, solution)
    check_outputs([gadget, solution], [output])
    lifted = lift_file(read_gadget(gadget), solution)
    if output is not None and output != "-":
        write_document(lifted, output)
    if as_json or output == "-":
        print_json(lifted)
        return
    say(summary(lifted))
    answer = lifted["answer"]
    for line in textwrap.wrap(", ".join(map(brief, answer[:MOST_SHOWN])), 100):
        say(line)
    if len(answer) > MOST_SHOWN:
        say(f"... and {len(answer) - MOST_SHOWN:,} more, which --json lists")


@app.command()
def verify(
    as_json: AsJson = False,
    seed: Seed = 0,
    examples: Examples = 200,
    workers: Workers = None,
    scheduler: Scheduler = None,
    checkpoint: Checkpoint = None,
) -> None:
    """Test the reductions' theorems on generated examples."""
    from reductions.claims import CLAIMS

    if not __debug__:
        raise InputError("the claims are assertions, which python -O and PYTHONOPTIMIZE switch off")
    report(run_with_progress(CLAIMS, seed, examples, workers, scheduler, checkpoint), as_json)


def _deliver(gadget: Gadget, output: str | None, plot: str | None, as_json: bool) -> None:
    if plot is not None:
        gadget.draw(plot)
    if output is not None and format_of(output, None, FORMATS, ""):
        export_instance(gadget.instance, output)
    elif output is not None:
        write_gadget(gadget, output)
    if output == "-":
        return
    if isinstance(gadget, SetCoverGadget):
        relation = {"k": gadget.k, "target": gadget.target}
        sentence = (
            f"the optimum is {gadget.target:,} if a cover of size {gadget.k:,} exists, else less"
        )
    elif isinstance(gadget, MatchingGadget):
        relation = {"offset": gadget.offset}
        sentence = f"the optimum is {gadget.offset:,} plus the size of a maximum matching"
    else:
        is_clique = isinstance(gadget, IndependentSetGadget) and gadget.complemented
        problem = "clique" if is_clique else "independent set"
        relation, sentence = {"offset": 0}, f"the optimum is that of the {problem} problem"
    family = gadget.instance.compact.family
    if as_json:
        sizes = {"vertices": len(family.tree), "requests": len(family)}
        print_json(
            {"reduction": gadget.reduction, **sizes, "max_leaves": family.max_leaves, **relation}
        )
        return
    host = f"a tree with {len(family.tree):,} vertices"
    say(f"{len(family):,} requests on {host}, M = {family.max_leaves}")
    say(sentence)
    if output is None:
        say("to keep the gadget, name a file with -o")
