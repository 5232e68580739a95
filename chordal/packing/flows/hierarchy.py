"""Hierarchical b-matching as a bidirected flow, in time polynomial in the digits of the numbers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Ints, group_by
from chordal.core.deadline import Deadline
from chordal.core.kernel import kernel, work_ahead
from chordal.core.numbers import wide
from chordal.core.tree import sums_above, sums_below
from chordal.packing.flows.blossoms import Flow
from chordal.packing.flows.circulation import heaviest_circulation

# About the steps that all passes together take for a node or an edge.
STEPS_EACH = 300


class Hierarchy(NamedTuple):
    """A graph on the nodes of a tree, in which ``parent[v] < v``.

    Edge ``i`` joins ``left[i]`` and ``right[i]``, which differ, and may be taken ``capacity[i]``
    times. At most ``bound[v]`` ends of taken edges may lie at or below a node ``v`` other than the
    root. An end at ``right[i]`` counts as ``sign[i]``, which is -1 only above ``left[i]``.
    The capacities sum to less than 2**62.
    """

    parent: Ints
    bound: Ints
    left: Ints
    right: Ints
    capacity: Ints
    sign: Ints | int = 1


def heaviest_b_matching(graph: Hierarchy, weight: Ints, deadline: Deadline) -> Flow | None:
    """A flow whose ``best`` takes the edges. At the deadline it is None, or it ``has_gap``."""
    with work_ahead(STEPS_EACH * (len(graph.parent) + len(graph.left))):
        if (flow := _nearly_balanced(graph, weight, deadline)) is not None:
            flow.solve(deadline)
    return flow


def _nearly_balanced(graph: Hierarchy, weight: Ints, deadline: Deadline) -> Flow | None:
    """The linear relaxation's duals, and its solution rounded so that each node lacks 0 or 1.

    The flow has an edge from each node to its parent, which carries its degree, and then the
    graph's edges. The relaxation is a circulation through two copies of the tree, one each way.
    """
    n, links = len(graph.parent), len(graph.parent) - 1
    node = np.array([np.r_[1:n, graph.left], np.r_[graph.parent[1:], graph.right]])
    sign = np.ones(node.shape, np.int8)
    sign[0, :links], sign[1, links:] = -1, graph.sign
    capacity, heaviest = np.r_[graph.bound[1:], graph.capacity], int(weight.max(initial=0))
    worth = wide(np.r_[np.zeros(links, int), weight], 16 * n * heaviest)
    tails, heads = (np.where((way * sign < 0) & (node > 0), node + links, node) for way in (1, -1))
    tails, heads = tails.ravel(), heads[::-1].ravel()
    wanted = np.zeros(n, np.int64)
    np.add.at(wanted, node[:, links:], sign[:, links:] * graph.capacity)
    # A phase may fill any arc, so a missing bound becomes one that is just out of reach.
    room = np.r_[np.minimum(graph.bound, sums_below(graph.parent, wanted) + 1)[1:], graph.capacity]
    arcs = tails, heads, np.tile(room, 2), np.tile(worth, 2)
    if (found := heaviest_circulation(n + links, arcs, deadline)) is None:
        return None
    halves, rise = found[0].reshape(2, -1).sum(axis=0), found[1][heads] - found[1][tails]
    duals = rise.reshape(2, -1)[:, :links].clip(0, heaviest).sum(axis=0).astype(worth.dtype)
    gain = 2 * worth - (sign * sums_above(graph.parent, np.r_[0, duals])[node]).sum(axis=0)
    x, odd = halves >> 1, np.flatnonzero(halves & 1)
    ends = node[:, odd].T.ravel()
    x[odd] += _alternate(*group_by(ends, n), ends, sign[:, odd].T.ravel())
    return Flow(node, sign, capacity, weight, x, gain)


@kernel
def _alternate(ptr: Ints, incident: Ints, node: Ints, sign: Ints) -> Ints:
    """Round each edge up (1) or down (0). Edge ``e`` has the ends ``2e`` and ``2e + 1``.

    Every node meets an even number of them, so they form closed trails. A trail keeps the balance
    of each node that it passes through, and ends at its start with no edge to spare there.
    """
    raised = np.full(len(node) // 2, -1, np.int64)
    unused = ptr[:-1].copy()
    for start in range(len(unused)):
        here, adding = start, False
        while unused[here] < ptr[here + 1]:
            end = incident[unused[here]]
            unused[here] += 1
            if raised[end // 2] < 0:
                up = adding == (sign[end] > 0)
                raised[end // 2] = 1 if up else 0
                here, adding = node[end ^ 1], up != (sign[end ^ 1] > 0)
    return raised
