"""Sharing the pieces at a centre between two sides, so that those on one side nest."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.classes.paths.decomposition import Level, carries
from chordal.core.arrays import Ints
from chordal.core.kernel import kernel, subroutine


class Claims(NamedTuple):
    """Piece ``p`` makes the claims ``ptr[p]..ptr[p + 1] - 1``, each on one side of a ``line``.

    A later piece may claim the same side of that line only if ``bundle`` carries it. The side of a
    claim is the side of its piece XOR ``flip``. Lines are numbered below ``lines``.
    """

    ptr: Ints
    line: Ints
    bundle: Ints
    flip: Ints
    lines: int


def border_claims(level: Level, n: int, flip: Ints | None = None) -> Claims:
    """Each vertex of the centre is a path, and a piece claims one end of each in its border."""
    if flip is None:
        flip = np.zeros(len(level.border), np.int32)
    return Claims(level.border_ptr, level.border, level.bundle, flip, n)


def choose_sides(
    level: Level, claims: Claims, pinned: Ints | None = None
) -> tuple[Ints, Ints] | None:
    """Each piece's group and side, with side 0 for the ``pinned``; None if there is no way.

    A group is named by one of its pieces. Unless it is pinned, it can change sides as a whole.
    """
    pieces = len(level.order)
    # A union-find forest with parities. Its last node stands for side 0 and stays a root.
    group = np.arange(pieces + 1, dtype=np.int32)
    side = np.zeros(pieces + 1, np.int32)
    size = np.ones(pieces + 1, np.int32)
    size[pieces] += pieces
    if pinned is not None:
        group[pinned] = pieces
    possible = _separate_rivals(level, claims, group, side, size)
    return (group[:-1], side[:-1]) if possible else None


@kernel
def _separate_rivals(level: Level, claims: Claims, group: Ints, side: Ints, size: Ints) -> bool:
    """Put rival claims on opposite sides, without looking at every pair.

    The claims on a line form a stack of blocks, and each block carries all the later ones. A block
    is two chains whose sides are tied. Whoever rivals a claim rivals the last of its chain too, so
    a block is known by its newest claim and that one's ``opposite``, the last of the other chain.
    """
    newest = np.full(claims.lines, -1, np.int32)
    owner = np.zeros(len(claims.line), np.int32)
    opposite = np.full(len(claims.line), -1, np.int32)
    beneath = np.zeros(len(claims.line), np.int32)
    compared_with = np.full(len(group), -1, np.int32)
    carried = np.zeros(len(group), np.int32)
    for cut in range(len(level.centre)):
        for piece in level.order[level.first[cut] : level.first[cut + 1]]:
            for claim in range(claims.ptr[piece], claims.ptr[piece + 1]):
                block = newest[claims.line[claim]]
                while block >= claims.ptr[level.first[cut]]:
                    rival = -1
                    for other in (block, opposite[block]):
                        if other < 0:
                            continue
                        earlier = owner[other]
                        if compared_with[earlier] != piece:
                            compared_with[earlier] = piece
                            carried[earlier] = carries(level, earlier, claims.bundle[other], piece)
                        if not carried[earlier]:
                            rival = other
                            differ = 1 ^ claims.flip[claim] ^ claims.flip[other]
                            if not _tie(group, side, size, piece, earlier, differ):
                                return False
                    if rival < 0:
                        break
                    if opposite[claim] < 0:
                        opposite[claim] = rival
                    block = beneath[block]
                owner[claim], beneath[claim], newest[claims.line[claim]] = piece, block, claim
    for node in range(len(group)):
        group[node], side[node] = _find(group, side, node)
    return True


@subroutine
def _find(group: Ints, side: Ints, node: int) -> tuple[int, int]:
    parity = 0
    while group[node] != node:
        parity ^= side[node]
        node = group[node]
    return node, parity


@subroutine
def _tie(group: Ints, side: Ints, size: Ints, piece: int, other: int, differ: int) -> bool:
    """Demand that the sides of two pieces XOR to ``differ``; say whether they can."""
    small, parity = _find(group, side, piece)
    large, other_parity = _find(group, side, other)
    differ ^= parity ^ other_parity
    if small == large:
        return differ == 0
    if size[small] > size[large]:
        small, large = large, small
    group[small], side[small] = large, differ
    size[large] += size[small]
    return True
