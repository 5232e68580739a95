"""The census as the first release cut it into tasks, which its checkpoints need to resume.

They are identified by the very lines that networkx's atlas and nauty's ``geng`` gave.
"""

from __future__ import annotations

import shutil
import subprocess
from collections import Counter
from collections.abc import Mapping
from itertools import accumulate

from chordal.classes.recognition import KINDS, classify
from chordal.core.errors import InputError
from chordal.core.graph import as_compact
from chordal.io.graphs.graph6 import graph6_line, parse_graph6
from chordal.lab.sweeps.identity import known_as

ATLAS_VERTICES = 7
MAX_VERTICES = 11
BATCH = 1000


def tasks(max_vertices: int) -> list[tuple[int, str]]:
    """Each is a number of vertices, and graphs of that size in graph6, between spaces."""
    from networkx import graph_atlas_g

    sizes = range(1, max_vertices + 1)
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
def tally(batch: tuple[int, str]) -> tuple[int, dict[str, int]]:
    """How many of the graphs have each narrowest class."""
    n, codes = batch
    return n, Counter(map(classify, parse_graph6(codes.split(), "the census")))


def with_wider(counts: Mapping[str, int]) -> dict[str, int]:
    """A tally in which each class includes the narrower ones."""
    return dict(zip(KINDS, accumulate(counts.get(kind, 0) for kind in KINDS), strict=True))


def _from_nauty(n: int) -> list[str]:
    if program := shutil.which("nauty-geng") or shutil.which("geng"):
        run = subprocess.run([program, "-qT", str(n)], capture_output=True, text=True, check=False)
        if not run.returncode:
            return run.stdout.split()
    raise InputError(
        "the checkpoint comes from a sweep with other parameters, or from the first release, "
        f"whose census past {ATLAS_VERTICES} vertices needs nauty's geng on the PATH to resume"
    )
