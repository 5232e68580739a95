"""Directed-path graphs: at each centre, some pieces hang below it and the rest lead to the root.

The pieces below must nest, and each needs a model rooted at the centre. Those above form one chain.
The last holds the root; each other one is rooted at its *exit*, a clique that meets the centre, and
the next continues from there. So the levels are passed upward to learn every possible root of every
piece, then downward to settle on one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.classes.paths.assembly import Plan
from chordal.classes.paths.chains import border_claims, choose_sides
from chordal.classes.paths.decomposition import Decomposition, Level, bundle_of, carries, is_cut
from chordal.core.arrays import Ints, row_of_entries
from chordal.core.deadline import Deadline
from chordal.core.kernel import kernel, subroutine


class _Pieces(NamedTuple):
    """What is known of a level's pieces. Rivals stand in opposite *halves* of one group.

    ``half`` is ``2 * group + side``. ``sinks`` says whether the piece can hang below the centre.
    ``exit`` is a clique and ``exit_bundle`` the border vertices in it, or both are -1.

    A cut has at most two options, the bits 1 and 2. ``raised``, by half, has those in which the
    half is above the centre, and ``may_end`` those in which the piece can hold the root.
    """

    half: Ints
    sinks: Ints
    exit: Ints
    exit_bundle: Ints
    raised: Ints
    may_end: Ints


def plan_directed(decomposition: Decomposition, deadline: Deadline | None = None) -> Plan | None:
    """A plan for a rooted clique tree on which each vertex runs downward.

    None if there is none, or once the deadline has passed.
    """
    deadline = deadline or Deadline()
    levels = []
    for level in decomposition:
        choice = choose_sides(level, border_claims(level, decomposition.separators.n))
        if choice is None or deadline.passed:
            return None
        group, side = choice
        sinks, exits, bundles, may_end = np.zeros((4, len(group)), np.int32)
        raised = np.zeros(2 * len(group), np.int32)
        levels.append((level, _Pieces(2 * group + side, sinks, exits, bundles, raised, may_end)))
    ptr, roots = np.zeros(1, np.int64), np.zeros(0, np.int32)
    for level, pieces in reversed(levels):
        ptr, roots = _possible_roots(level, pieces, ptr, roots, len(decomposition.ends))
        if (ptr[1:] == ptr[:-1]).any() or deadline.passed:
            return None
    steps, chosen = [], roots[ptr[:-1]]
    component_roots = decomposition.components[:-1].copy()
    component_roots[is_cut(decomposition.component_edges()[0])] = chosen
    for level, pieces in levels:
        step, chosen = _settle(level, pieces, chosen)
        steps.append(step)
    return Plan(steps, component_roots)


def _settle(level: Level, pieces: _Pieces, roots: Ints) -> tuple[tuple[Level, Ints], Ints]:
    """Given the root of each cut, this level's step and the roots of the next level's cuts."""
    cut, piece = row_of_entries(level.first), row_of_entries(level.ptr)
    holds_root = np.zeros(len(cut), np.bool_)
    holds_root[piece[level.clique == roots[cut[piece]]]] = True
    option = np.zeros(len(roots), np.int32)
    option[cut[holds_root]] = 2 - (pieces.may_end[holds_root] & 1)
    above = holds_root | (pieces.raised[pieces.half] & option[cut] > 0)
    own_root = np.where(holds_root, roots[cut], np.where(above, pieces.exit, level.centre[cut]))
    order = level.order[np.lexsort((holds_root[level.order], cut))]
    sides = above.astype(np.int32).repeat(np.diff(level.border_ptr))
    return (level._replace(order=order), sides), own_root[is_cut(level.ptr)]


@kernel
def _possible_roots(
    level: Level, pieces: _Pieces, deeper_ptr: Ints, deeper: Ints, cliques: int
) -> tuple[Ints, Ints]:
    """The possible roots of each cut, as ragged rows, from those of the next level's cuts."""
    ptr = np.zeros(len(level.centre) + 1, np.int64)
    roots = np.zeros(len(level.edges) + len(level.centre), np.int32)
    root_of = np.full(cliques, -1, np.int32)
    last = np.full(len(pieces.raised), -1, np.int32)
    barred = np.zeros(len(pieces.raised), np.int32)
    row = filled = 0
    for cut in range(len(level.centre)):
        centre, order = level.centre[cut], level.order[level.first[cut] : level.first[cut + 1]]
        for piece in range(level.first[cut], level.first[cut + 1]):
            if level.ptr[piece + 1] - level.ptr[piece] > 1:
                for clique in deeper[deeper_ptr[row] : deeper_ptr[row + 1]]:
                    root_of[clique] = piece
                row += 1
            else:
                root_of[centre] = root_of[level.clique[level.ptr[piece]]] = piece
            pieces.sinks[piece] = root_of[centre] == piece
            _find_exit(level, pieces, piece, root_of)
        _chain_halves(level, pieces, order, last, barred)
        if _chain_groups(level, pieces, order, last, barred):
            roots[filled] = centre
            filled += 1
        for piece in order:
            for clique in level.clique[level.ptr[piece] : level.ptr[piece + 1]]:
                if pieces.may_end[piece] and root_of[clique] == piece:
                    roots[filled] = clique
                    filled += 1
        ptr[cut + 1] = filled
    return ptr, roots


@subroutine
def _find_exit(level: Level, pieces: _Pieces, piece: int, root_of: Ints) -> None:
    """All exits of a piece hold the same border vertices, so any one will do."""
    pieces.exit[piece] = pieces.exit_bundle[piece] = -1
    for place in range(level.ptr[piece], level.ptr[piece + 1]):
        if level.contact[place] >= 0 and root_of[level.clique[place]] == piece:
            pieces.exit[piece] = level.clique[place]
            pieces.exit_bundle[piece] = bundle_of(level, piece, level.contact[place])
            return


@subroutine
def _leads_to(level: Level, pieces: _Pieces, piece: int, other: int) -> bool:
    return carries(level, piece, pieces.exit_bundle[piece], other)


@subroutine
def _chain_halves(level: Level, pieces: _Pieces, order: Ints, last: Ints, barred: Ints) -> None:
    """A half can go above if it is a chain and the other half sinks. Find each chain's last."""
    for piece in order:
        half = pieces.half[piece]
        if not pieces.sinks[piece]:
            barred[half ^ 1] = 1
        if last[half] < 0 or _leads_to(level, pieces, last[half], piece):
            last[half] = piece
        elif not _leads_to(level, pieces, piece, last[half]):  # equal borders go in either order
            barred[half] = 1


@subroutine
def _chain_groups(level: Level, pieces: _Pieces, order: Ints, last: Ints, barred: Ints) -> bool:
    """Raise a half of each group that cannot sink whole. Say whether all can sink.

    What leads to one piece of another group leads to all of it. So the groups form a chain too,
    and only the choice of a half in the final one matters.
    """
    final = -1
    for piece in order:
        half = pieces.half[piece]
        group = half // 2
        settled = group == final or pieces.raised[half] or pieces.raised[half ^ 1]
        if settled or (last[half ^ 1] < 0 and pieces.sinks[piece]):
            continue
        if final < 0 or _raise_half(level, pieces, final, group, last, barred):
            final = group
        elif not _raise_half(level, pieces, group, final, last, barred):
            return False
    if final < 0:
        for piece in order:
            pieces.may_end[piece] = 1
        return True
    for side in range(2):
        half = 2 * final + side
        if not barred[half]:
            pieces.raised[half] = 1 << side
            for piece in order:
                if piece == last[half] or _leads_to(level, pieces, last[half], piece):
                    pieces.may_end[piece] |= 1 << side
    return False


@subroutine
def _raise_half(
    level: Level, pieces: _Pieces, group: int, other: int, last: Ints, barred: Ints
) -> bool:
    """Raise in both options a half of ``group`` that leads to ``other``, if there is one."""
    for half in range(2 * group, 2 * group + 2):
        if not barred[half] and _leads_to(level, pieces, last[half], other):
            pieces.raised[half] = 3
            return True
    return False
