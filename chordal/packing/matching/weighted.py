"""Weighted hierarchical b-matching, as requests on the tree of its sets."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from chordal.core.arrays import Ints, labelled
from chordal.core.deadline import Deadline
from chordal.core.errors import InputError
from chordal.core.numbers import UNBOUNDED, Weights, exact_dot, exact_sum, summable
from chordal.core.subtrees import Subtrees
from chordal.core.tree import RootedTree, sums_above
from chordal.packing.answer import stated
from chordal.packing.compact import CompactInstance
from chordal.packing.flows.hierarchy import Hierarchy
from chordal.packing.instance import Instance, wrap_compact
from chordal.packing.solution import Solution
from chordal.packing.solve import solve_compact

Edge = tuple[Any, Any]


class Taken(dict[Edge, int]):
    """``(u, v)`` -> times taken. ``asked`` has the call's bounds and weights, for ``check``."""

    asked: dict[str, Any]


class Matching(Taken):
    """What a b-matching with weights returns: ``(u, v)`` -> times taken, with its evidence.

    Attributes
    ----------
    value, upper_bound : int or float
        The total weight taken, and a number that no matching exceeds.
    optimal : bool
        Whether ``value`` is proven to be the best possible.
    instance, solution
        The problem and its answer as MaxSubtreesBL; ``check(instance, solution)`` redoes the proof.
    offset : int or float
        What the instance's optimum exceeds the matching's by: the weight of taking every edge
        within a bounded set as often as it could be. It is 0 if there is no such edge.
    """

    value: int | float
    upper_bound: int | float
    optimal: bool
    instance: Instance
    solution: Solution
    offset: int | float


def heaviest_matching(
    graph: Hierarchy, weights: Weights, vertices: Sequence[Hashable], deadline: Deadline
) -> Matching:
    """An edge is a path through the root, and a node's bound is the capacity of the link above it.

    A path between two vertices of one set would miss that set's link, where it must count twice. So
    such an edge becomes three paths of its weight, u - p, p - q and q - v, with new leaves p and q
    under the root that carry its capacity c. They hold c units, and one more for each time that
    both outer paths are taken. The hierarchy's last nodes are the ``vertices``.
    """
    sets, is_bounded = len(graph.parent) - len(vertices), (graph.bound < UNBOUNDED) * 1
    is_highest = is_bounded * (sums_above(graph.parent, is_bounded) == 1)
    highest = sums_above(graph.parent, is_highest * np.arange(len(is_highest)))
    inner = np.flatnonzero(highest[graph.left] * (highest[graph.left] == highest[graph.right]))
    sides = (labelled(vertices, side - sets) for side in (graph.left, graph.right))
    ends = list(zip(*sides, strict=True))
    # Parallel edges are told apart by a number.
    edges = ends if len(set(ends)) == len(ends) else [(*pair, i) for i, pair in enumerate(ends)]
    nodes = [*(("set", i) for i in range(sets)), *(("vertex", label) for label in vertices)]
    compact, labels = _as_paths(graph, weights, nodes, edges, inner)
    answer = solve_compact(compact, labels, "auto", deadline)
    taken = answer.units[: len(graph.left)].copy()
    taken[inner] = np.minimum(taken[inner], answer.units[len(taken) :][: len(inner)])
    matching = Matching()
    for edge in np.flatnonzero(taken).tolist():
        matching[ends[edge]] = matching.get(ends[edge], 0) + int(taken[edge])
    offset = exact_dot(weights.units[inner], graph.capacity[inner])
    value, bound = exact_dot(weights.units, taken), answer.bound - offset
    matching.value, matching.upper_bound = stated(weights, value, bound)
    matching.optimal, matching.offset = value == bound, weights.number(offset)
    matching.instance, matching.solution = wrap_compact(compact, labels), answer.solution(labels)
    return matching


def _as_paths(
    graph: Hierarchy, weights: Weights, nodes: list[Any], edges: list[Any], inner: Ints
) -> tuple[CompactInstance, list[Hashable]]:
    p = len(graph.parent) + np.arange(len(inner))
    q = p + len(inner)
    split = labelled(edges, inner)
    leaves = [(side, edge) for side in ("first end", "second end") for edge in split]
    tree = RootedTree(np.r_[graph.parent, np.zeros(len(leaves), int)], [*nodes, *leaves])
    right = graph.right.copy()
    right[inner] = p
    ends = np.c_[np.r_[graph.left, q, p], np.r_[right, graph.right[inner], q]]
    family = Subtrees(tree, 2 * np.arange(len(ends) + 1), tree.position[ends.ravel()])
    capacity = np.full(2 * len(tree), UNBOUNDED, np.int64)
    capacity[::2] = np.r_[graph.bound, graph.capacity[inner], graph.capacity[inner]][tree.original]
    edge = np.r_[np.arange(len(right)), inner, inner]
    if exact_sum(graph.capacity[edge]) >= UNBOUNDED:
        raise InputError("the times that the edges can be taken add up to more than 2**62")
    labels = [*edges, *((edge, part) for part in ("second end", "unused") for edge in split)]
    weights = Weights(summable(weights.units[edge]), weights.grain)
    return CompactInstance(family, capacity, graph.capacity[edge], weights), labels
