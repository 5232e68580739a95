"""Simulated annealing on an elimination tree, by rotations.

In an elimination tree each vertex is eliminated after its descendants, which together with it are
connected in the graph. Their neighbours are its *boundary*, and its bag is that and itself. A
rotation lets a vertex trade places with its parent. That changes one boundary, so a move costs a
few operations on bit sets, and rotations lead from any tree to any other.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Bools, Floats, Ints
from chordal.core.kernel import kernel, subroutine

# Sets leave the sign bit of each word alone. Powers of two below it differ modulo 67.
_BITS, _MODULUS = 63, 67
_BIT_OF_RESIDUE = np.zeros(_MODULUS, np.int64)
_BIT_OF_RESIDUE[[pow(2, bit, _MODULUS) for bit in range(_BITS)]] = np.arange(_BITS)


class Tree(NamedTuple):
    """The tree's nodes keep their places, and the vertices move between them."""

    vertex: Ints
    parent: Ints
    first_child: Ints
    next_sibling: Ints
    boundary: Ints  # a bit set for each node
    load: Ints  # the weight of the boundary
    neighbours: Ints  # a bit set for each vertex
    weight: Ints
    bit_weight: Ints  # by word, and by the bit's residue


class Record(NamedTuple):
    """The best tree so far: each vertex's parent, and its ``peak`` load and ``total`` cost."""

    parent: Ints
    peak: Ints
    total: Floats


class Costs(NamedTuple):
    """Tables by the weight of a set of vertices.

    Moves are judged by the ``energy`` of each bag less that of its boundary. That sum depends on
    the completion alone, not on which of its trees is at hand. Records are judged by their peak if
    ``by_peak``, and then by the ``cost`` of their bags: the maximal ones only, if ``maximal``.
    """

    energy: Floats
    cost: Floats
    by_peak: bool
    maximal: bool


def plant(adjacent: Bools, weight: Ints) -> tuple[Tree, Record]:
    """The tree that eliminates the rows in turn. Further columns are vertices that stay last."""
    n = len(adjacent)
    boundary = np.triu(adjacent, 1)
    parent, first_child, next_sibling = [-1] * n, [-1] * n, [-1] * n
    for node, row in enumerate(boundary):
        above = int(row.argmax())
        if node < above < n:
            boundary[above, above + 1 :] |= row[above + 1 :]
            parent[node], next_sibling[node], first_child[above] = above, first_child[above], node
    bit_weight = np.take(_in_words(weight[None])[0], _BIT_OF_RESIDUE, axis=1)
    links = map(np.array, (parent, first_child, next_sibling))
    sets = _bit_sets(boundary), boundary @ weight, _bit_sets(adjacent)
    tree = Tree(np.arange(n), *links, *sets, weight, bit_weight)  # type: ignore[call-arg]
    return tree, Record(np.array(parent), np.array([2**62]), np.array([math.inf]))


def _in_words(rows: Ints) -> Ints:
    words = -(-rows.shape[1] // _BITS)
    padded = np.zeros((len(rows), words * _BITS), rows.dtype)
    padded[:, : rows.shape[1]] = rows
    return padded.reshape(len(rows), words, _BITS)


def _bit_sets(rows: Bools) -> Ints:
    packed = np.packbits(_in_words(rows), axis=2, bitorder="little")
    return packed.view("<i8")[:, :, 0].astype(np.int64)


@kernel
def anneal(tree: Tree, record: Record, costs: Costs, temperatures: Floats, seed: int) -> None:
    """At each temperature in turn, offer nearly every vertex a rotation."""
    vertex, parent, first_child, next_sibling, boundary, load, neighbours, weight, bit_weight = tree
    energy = costs.energy
    n, words = boundary.shape
    lost = np.empty(words, np.int64)
    for temperature in temperatures:
        _keep_if_best(tree, record, costs)
        for lower in range(n):
            seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
            upper = parent[lower]
            if upper < 0 or seed < 0x10000000:  # without skipping, level moves would go in circles
                continue
            sinking, rising = vertex[upper], vertex[lower]
            home, bit = sinking // _BITS, 1 << int(sinking % _BITS)
            # The sinking vertex keeps its other children, and gains those below that touch it.
            for word in range(words):
                lost[word] = boundary[upper, word] & ~neighbours[sinking, word]
            for side in range(2):
                child = first_child[lower if side else upper]
                while child >= 0:
                    if child != lower and boundary[child, home] & bit:
                        for word in range(words):
                            lost[word] &= ~boundary[child, word]
                    child = next_sibling[child]
            new_load = top = load[upper] + weight[rising]
            for word in range(words):
                bits = lost[word]
                while bits:
                    new_load -= bit_weight[word, (bits & -bits) % _MODULUS]
                    bits &= bits - 1
            if max(top, new_load + weight[sinking]) >= len(energy):
                continue
            rise = energy[top] - energy[load[upper] + weight[sinking]]
            rise += energy[new_load + weight[sinking]] - energy[new_load]
            rise -= energy[load[lower] + weight[rising]] - energy[load[lower]]
            if rise > 1e-9 * temperature:
                seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
                if rise > 16 * temperature or seed >= 2**31 * math.exp(-rise / temperature):
                    continue
            for word in range(words):
                boundary[lower, word] = boundary[upper, word] & ~lost[word]
            boundary[lower, rising // _BITS] |= 1 << int(rising % _BITS)
            load[lower], vertex[upper], vertex[lower] = new_load, rising, sinking
            from_upper, from_lower = first_child[upper], first_child[lower]
            first_child[upper] = first_child[lower] = -1
            for side in range(2):
                child = from_lower if side else from_upper
                while child >= 0:
                    node = lower if child != lower and boundary[child, home] & bit else upper
                    following = next_sibling[child]
                    parent[child], next_sibling[child] = node, first_child[node]
                    first_child[node], child = child, following
    _keep_if_best(tree, record, costs)


@subroutine
def _keep_if_best(tree: Tree, record: Record, costs: Costs) -> None:
    """A tie replaces the record too, so that repeated runs drift across a plateau."""
    vertex, parent, first_child, next_sibling, _, load, _, weight, _ = tree
    peak, total = 0, 0.0
    for node in range(len(vertex)):
        bag = load[node] + weight[vertex[node]]
        child = first_child[node] if costs.maximal else -1
        while child >= 0 and load[child] != bag:
            child = next_sibling[child]
        if child < 0:
            total += costs.cost[bag]
        if costs.by_peak:
            peak = max(peak, load[node])
    if peak < record.peak[0] or (peak == record.peak[0] and total <= record.total[0]):
        record.peak[0], record.total[0] = peak, total
        for node in range(len(vertex)):
            record.parent[vertex[node]] = vertex[parent[node]] if parent[node] >= 0 else -1
