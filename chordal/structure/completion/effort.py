"""Estimates of work, for choosing what to compile and what there is still time for."""

from __future__ import annotations

import math
from contextlib import AbstractContextManager

import numpy as np

from chordal.core.deadline import Deadline
from chordal.core.graph import CompactGraph
from chordal.core.kernel import work_ahead
from chordal.structure.cliques import Cliques
from chordal.structure.completion.filling import edge_count, edges_by_clique

# Low estimates of a kernel's speed.
STEPS_PER_SECOND = 150_000_000
_INTERPRETED_STEPS_PER_SECOND = 1_500_000


def steps_to_estimate(graph: CompactGraph) -> int:
    """An order by estimated fill, before anything is known of that."""
    return 20 * (len(graph) + graph.number_of_edges())


def steps_to_count(cliques: Cliques) -> int:
    """An order by exact counts that fills about as much: one row for each edge."""
    return int(edges_by_clique(cliques) @ (np.diff(cliques.ptr) + 16.0))


def steps_to_prune(cliques: Cliques) -> int:
    """Each kernel's share of the few passes that are usual."""
    return 8 * edge_count(cliques)


def timed_work(steps: int, deadline: Deadline) -> AbstractContextManager[None]:
    """Announce work, and compile it if interpreting would use up much of the time.

    Compiling does not count toward a deadline, so a first run then searches as long as later ones.
    """
    allowed = max(deadline.remaining / 8, 0.05) * _INTERPRETED_STEPS_PER_SECOND
    return work_ahead(math.inf if steps > allowed else steps)
