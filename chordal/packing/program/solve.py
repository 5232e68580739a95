"""The one way from a packing program to a solution and a proof."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.deadline import Deadline
from chordal.packing.program.parts import FOR_CUTS, Outcome, Parts, in_turn
from chordal.packing.program.program import Program
from chordal.packing.program.prover import Prover

# A part gets a few branches before HiGHS searches it, and many after.
FEW_LEAVES, MANY_LEAVES = 30, 20_000


def solve_program(
    program: Program,
    deadline: Deadline,
    start: Ints | None = None,
    *,
    is_best: bool = False,
    is_large: bool = False,
) -> Outcome:
    """A solution that is no worse than ``start``, and a bound. Both hold at any deadline.

    ``is_best`` says that ``start`` is known to be optimal, so that only a proof is sought.
    ``is_large`` gives up on a proof: after the cuts, only cores are searched for solutions.
    """
    split = Parts(program, np.zeros_like(program.demand) if start is None else start, is_best)
    for_cuts = 1 if is_large or is_best else FOR_CUTS
    in_turn(split.relax(deadline), Prover.add_cuts, for_cuts, deadline)
    # Each further stage with its share of the time that is left.
    stages = (
        (lambda prover, until: prover.branch(FEW_LEAVES, until), 0.1),
        (Prover.anneal, 0.2),
        (Prover.search_all, 0.7),
        (lambda prover, until: prover.branch(MANY_LEAVES, until), 1),
    )
    for stage, share in [(Prover.search_cores, 1)] if is_large else stages:
        in_turn([prover for prover, _ in split.hard.values()], stage, share, deadline)
    return split.outcome()
