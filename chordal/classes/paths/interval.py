"""Interval graphs: at each centre, the pieces line up to its left and to its right."""

from __future__ import annotations

import numpy as np

from chordal.classes.paths.assembly import Plan
from chordal.classes.paths.chains import Claims, choose_sides
from chordal.classes.paths.decomposition import Decomposition


def plan_interval(decomposition: Decomposition) -> Plan | None:
    """A plan for a path of cliques, or None. O((n + m) log n).

    There is one line, and a piece can stand beyond another only if its whole border goes through
    that one. The centre is a leaf of any model of a piece, so any path for the piece will do.
    """
    steps = []
    for level in decomposition:
        zeros = np.zeros(len(level.order), np.int32)
        claims = Claims(np.arange(len(zeros) + 1), zeros, level.through, zeros, 1)
        if (choice := choose_sides(level, claims)) is None:
            return None
        steps.append((level, choice[1].repeat(np.diff(level.border_ptr))))
    return Plan(steps)
