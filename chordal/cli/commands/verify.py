"""The ``verify`` command."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from chordal.cli.terminal import AsJson, Seed, print_json, print_table, progress, say
from chordal.cli.workers import Checkpoint, Scheduler, Workers, executor_for

if TYPE_CHECKING:
    from chordal.core.files import PathLike
    from chordal.lab.verification import Claim, Result

Examples = Annotated[int, typer.Option(min=1, max=10**8, help="Examples to try for each claim.")]
Conjectures = Annotated[
    str | None,
    typer.Argument(metavar="[FILE]", help="A Python file of conjectures, which will be run."),
]


def verify(
    file: Conjectures = None,
    as_json: AsJson = False,
    seed: Seed = 0,
    examples: Examples = 1000,
    workers: Workers = None,
    scheduler: Scheduler = None,
    checkpoint: Checkpoint = None,
) -> None:
    """Test the paper's claims, or the conjectures in FILE, on generated examples."""
    from chordal.lab.claims import paper_claims
    from chordal.lab.conjectures import read_conjectures

    claims = paper_claims() if file is None else read_conjectures(file)
    report(run_with_progress(claims, seed, examples, workers, scheduler, checkpoint), as_json)


def run_with_progress(
    claims: Sequence[Claim],
    seed: int,
    examples: int,
    workers: int | None,
    scheduler: str | None,
    checkpoint: PathLike | None,
) -> list[Result]:
    """Run claims as the command's options ask."""
    from chordal.lab.verification import batch_sizes, run_claims

    with (
        executor_for(workers, scheduler) as executor,
        progress("Testing claims", len(claims) * len(batch_sizes(examples))) as advance,
    ):
        return run_claims(
            claims,
            seed=seed,
            examples=examples,
            executor=executor,
            checkpoint=checkpoint,
            progress=advance,
        )


def report(results: Sequence[Result], as_json: bool) -> None:
    """Print the results. Exit with status 1 if any verdict is not the expected one."""
    if as_json:
        print_json([asdict(result) for result in results])
    else:
        print_table(
            ("claim", "examples", "worst case", "verdict"),
            ((r.name, f"{r.examples:,}", _worst_case(r), _verdict(r)) for r in results),
        )
        for result in results:
            if not result.held:
                _explain(result)
        say()
        say("Passing is evidence, not proof: only small examples were tried.")
    if not all(result.as_expected for result in results):
        raise typer.Exit(1)


def _worst_case(result: Result) -> str:
    if result.held is False:
        return "see below"
    if result.worst_ratio is None:
        return "-"
    bound = "" if result.bound is None else f", bound {result.bound:.4g}"
    return f"ratio {result.worst_ratio:.4g}{bound}"


def _verdict(result: Result) -> str:
    if result.held is None:
        return "ERROR"
    if result.held:
        return "held" if result.expected else "NOT REFUTED"
    return "REFUTED" if result.expected else "refuted, as expected"


def _explain(result: Result) -> None:
    say()
    say(f"{result.name}: {'counterexample' if result.held is False else 'could not be judged'}")
    for line in (result.example, result.reason):
        if line is not None:
            say(f"  {line}")
