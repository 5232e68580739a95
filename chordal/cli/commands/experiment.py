"""``chordal experiment``: the greedy against the optimum, and a census of the classes."""

from __future__ import annotations

from itertools import chain
from pathlib import Path
from typing import Annotated, Any

import typer

from chordal.cli.terminal import AsJson, Seed, new_app, print_json, print_table, progress, say
from chordal.cli.workers import Checkpoint, Scheduler, Workers, executor_for, prepare_folder

experiment = new_app("Rerun the paper's simulations, or count the graphs of each class.")

Instances = Annotated[int, typer.Option("--instances", "-n", help="Fewer make a quicker run.")]
Folder = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FOLDER", help="Write NAME.csv and NAME.png here."),
]


def _add_experiment(name: str, full_size: int, description: str) -> None:
    @experiment.command(name, help=description)
    def command(
        instances: Instances = full_size,
        seed: Seed = 0,
        output: Folder = None,
        workers: Workers = None,
        scheduler: Scheduler = None,
        checkpoint: Checkpoint = None,
        as_json: AsJson = False,
    ) -> None:
        from chordal.lab.experiments.output import write_csv, write_histograms
        from chordal.lab.experiments.study import EXPERIMENTS
        from chordal.lab.sweeps.running import sweep

        chosen = EXPERIMENTS[name]
        work, tasks = chosen.plan(instances, seed)
        prepare_folder(output)
        with executor_for(workers, scheduler) as executor, progress(name, len(tasks)) as advance:
            batches = sweep(work, tasks, executor=executor, checkpoint=checkpoint, progress=advance)
        rows = list(chain.from_iterable(batches))
        groups = chosen.summary(rows)
        if as_json:
            run = {"experiment": name, "instances": instances, "seed": seed}
            print_json(run | {"groups": groups, "paper": chosen.reported})
        else:
            _print_summary(chosen.keys, groups, chosen.reported)
        if output is not None:
            write_csv(rows, output / f"{name}.csv")
            write_histograms(chosen, rows, output / f"{name}.png")


_add_experiment("random", 30_000, "Paths on random trees, under four capacity models.")
_add_experiment("datacenter", 180, "Data-centre traffic of three kinds, under five models.")
_add_experiment("heterogeneity", 500, "The ratio against largest over smallest capacity.")


@experiment.command()
def census(
    vertices: Annotated[
        int, typer.Option("--vertices", "-n", help="Up to this many, at most 12.")
    ] = 7,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FOLDER", help="Write census.csv here.")
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    checkpoint: Checkpoint = None,
    as_json: AsJson = False,
) -> None:
    """Count the unlabelled graphs in each class."""
    from chordal.lab.census import plan_census
    from chordal.lab.experiments.output import write_csv

    plan = plan_census(vertices, checkpoint)
    prepare_folder(output)
    with (
        executor_for(workers, scheduler) as executor,
        progress("census", len(plan.tasks)) as advance,
    ):
        rows = plan.run(executor=executor, checkpoint=checkpoint, progress=advance)
    if as_json:
        print_json(rows)
    else:
        print_table(list(rows[0]), (list(row.values()) for row in rows))
    if output is not None:
        write_csv(rows, output / "census.csv")


def _print_summary(
    keys: tuple[str, ...], groups: list[dict[str, Any]], reported: dict[str, float]
) -> None:
    def cells(ratio: dict[str, float]) -> list[str]:
        return [f"{ratio['mean']:.4f}", f"{ratio['max']:.4f}", f"{ratio['optimal']:.1%}"]

    say("Optimum / greedy, with ties in input order and with careful ties:")
    print_table(
        [*keys, "instances", "mean", "max", "optimal", "careful mean", "max", "optimal"],
        (
            [
                *(group[key] for key in (*keys, "instances")),
                *cells(group["greedy"]),
                *cells(group["careful"]),
            ]
            for group in groups
        ),
    )
    if reported:
        figures = " and ".join(f"{name} {value}" for name, value in reported.items())
        say(f"The paper reports {figures}, for capacities that it does not state.")
