"""VPT graphs: each vertex of a centre may leave it along two branches.

A piece *dominates* another when one of its bundles carries it. Following Apollonio and Balzotti,
each undominated, or *upper*, piece opens a branch. Any other piece has at most two places to go,
which leaves a problem of parities.
"""

from __future__ import annotations

import numpy as np

from chordal.classes.paths.assembly import Plan
from chordal.classes.paths.chains import border_claims, choose_sides
from chordal.classes.paths.decomposition import Decomposition, Level, bundle_of, carries
from chordal.core.arrays import Ints
from chordal.core.kernel import kernel


def plan_vpt(decomposition: Decomposition) -> Plan | None:
    """A plan for a clique tree on which each vertex is a path, or None."""
    steps, n = [], decomposition.separators.n
    for level in decomposition:
        possible, flip, pinned = _branches(level, n)
        if not possible:
            return None
        choice = choose_sides(level, border_claims(level, n, flip), np.flatnonzero(pinned))
        if choice is None:
            return None
        steps.append((level, choice[1].repeat(np.diff(level.border_ptr)) ^ flip))
    return Plan(steps)


@kernel
def _branches(level: Level, n: int) -> tuple[bool, Ints, Ints]:
    """Whether no vertex borders three upper pieces; the flips; and the pieces with no choice.

    Side 0 of a piece is the branch of the first upper that dominates it, and side 0 of a vertex
    that of the first upper that it borders. Side 1 is the second upper's branch or a spare one.
    """
    flip = np.zeros(len(level.border), np.int32)
    pinned = np.zeros(len(level.order), np.int32)
    branch = np.zeros(len(level.order), np.int32)
    dominators = np.zeros(len(level.order), np.int32)
    uppers = np.zeros(2 * n, np.int32)
    for cut in range(len(level.centre)):
        start, stop = level.first[cut], level.first[cut + 1]
        for vertex in level.border[level.border_ptr[start] : level.border_ptr[stop]]:
            uppers[2 * vertex] = uppers[2 * vertex + 1] = -1
        for piece in level.order[start:stop]:
            border = level.border[level.border_ptr[piece] : level.border_ptr[piece + 1]]
            for upper in (uppers[2 * border[0] + 1], uppers[2 * border[0]]):
                if upper >= 0 and carries(level, upper, bundle_of(level, upper, border[0]), piece):
                    branch[piece] = upper
                    dominators[piece] += 1
            if dominators[piece] == 0:
                branch[piece], pinned[piece] = piece, 1
                for vertex in border:
                    if uppers[2 * vertex + 1] >= 0:
                        return False, flip, pinned
                    uppers[2 * vertex + (1 if uppers[2 * vertex] >= 0 else 0)] = piece
        for piece in range(start, stop):
            for entry in range(level.border_ptr[piece], level.border_ptr[piece + 1]):
                vertex = level.border[entry]
                flip[entry] = uppers[2 * vertex] != branch[piece]
                if dominators[piece] == 1 and uppers[2 * vertex + 1] >= 0:
                    pinned[piece] = 1
    return True, flip, pinned
