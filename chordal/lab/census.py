"""How many graphs each class has, by classifying every chordal graph up to a size."""

from __future__ import annotations

import shutil
import subprocess
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from itertools import accumulate
from typing import TypeAlias

from chordal.classes.recognition import KINDS, classify
from chordal.core.errors import InputError
from chordal.core.files import PathLike
from chordal.core.graph import as_compact
from chordal.io.graphs.graph6 import graph6_line, parse_graph6
from chordal.lab.generators.parameters import within
from chordal.lab.sweeps.identity import known_as
from chordal.lab.sweeps.running import sweep

# A number of vertices, and graphs of that size in graph6, between spaces.
Batch: TypeAlias = tuple[int, str]
Tally: TypeAlias = tuple[int, dict[str, int]]

ATLAS_VERTICES = 7
# The list of graphs is held in memory, and grows more than tenfold with each further vertex.
MAX_VERTICES = 11
BATCH = 1000


def census(
    max_vertices: int,
    *,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
    progress: Callable[[int], object] | None = None,
) -> list[dict[str, int]]:
    """Count the unlabelled graphs in each class, connected or not, on 1 to ``max_vertices``.

    A graph counts in every class that holds it. Up to 7 vertices the graphs come from networkx's
    atlas, and from 8 to 11 from nauty's ``geng``, which must be on the PATH. The other arguments
    are those of ``sweep``; a task is up to 1,000 graphs.

    Examples
    --------
    >>> census(6)[-1]
    {'vertices': 6, 'interval': 92, 'directed-path': 93, 'vpt': 94, 'chordal': 94}
    """
    tasks = census_tasks(max_vertices)
    tallies = sweep(tally, tasks, executor=executor, checkpoint=checkpoint, progress=progress)
    return census_rows(tallies)


def census_tasks(max_vertices: int) -> list[Batch]:
    """Batches that hold each chordal graph once. Workers need no list of their own."""
    from networkx import graph_atlas_g

    sizes = range(1, within(max_vertices, "the number of vertices", 1, MAX_VERTICES) + 1)
    codes = {n: _from_nauty(n) if n > ATLAS_VERTICES else [] for n in sizes}
    for graph in graph_atlas_g():
        if len(graph) in sizes:
            codes[len(graph)].append(graph6_line(as_compact(graph)).decode().strip())
    return [
        (n, " ".join(codes[n][first : first + BATCH]))
        for n in sizes
        for first in range(0, len(codes[n]), BATCH)
    ]


@known_as("chordal.lab.census.tally")
def tally(batch: Batch) -> Tally:
    """How many of the graphs have each narrowest class."""
    n, codes = batch
    return n, Counter(map(classify, parse_graph6(codes.split(), "the census")))


def census_rows(tallies: Iterable[Tally]) -> list[dict[str, int]]:
    """One row for each size, in which each class includes the narrower ones."""
    totals: dict[int, Counter[str]] = defaultdict(Counter)
    for n, counts in tallies:
        totals[n].update(counts)
    return [
        {"vertices": n} | dict(zip(KINDS, accumulate(total[c] for c in KINDS), strict=True))
        for n, total in totals.items()
    ]


def _from_nauty(n: int) -> list[str]:
    program = shutil.which("nauty-geng") or shutil.which("geng")
    if program is None:
        raise InputError(f"a census past {ATLAS_VERTICES} vertices needs nauty's geng on the PATH")
    run = subprocess.run([program, "-qT", str(n)], capture_output=True, text=True, check=False)
    if run.returncode:
        raise InputError(
            f"{program} failed; the census needs a version with -T, for chordal graphs"
        )
    return run.stdout.split()
