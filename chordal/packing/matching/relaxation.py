"""A start near the optimum: the best half-integral b-matching, rounded along closed trails."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Ints, group_by
from chordal.core.deadline import Deadline
from chordal.core.kernel import kernel
from chordal.packing.flows.network import empty_network, push_excess
from chordal.packing.matching.hierarchy import Hierarchy


def best_in_halves(graph: Hierarchy, deadline: Deadline) -> Ints | None:
    """Twice an optimal fractional solution, or None if the deadline passes.

    Flow runs down one copy of the tree, along an edge in either direction, and up a second copy.
    """
    n, m = len(graph.parent), len(graph.left)
    child, parent, bound = np.arange(1, n), graph.parent[1:], graph.bound[1:]
    network = empty_network(
        2 * n,
        np.concatenate((graph.left, graph.right, parent, n + child)),
        np.concatenate((n + graph.right, n + graph.left, child, n + parent)),
        np.concatenate((graph.capacity, graph.capacity, bound, bound)),
    )
    excess = np.zeros(2 * n, np.int64)
    plenty = 2 * int(graph.capacity.sum())
    excess[0], excess[n] = plenty, -plenty
    if not push_excess(network, excess, deadline):
        return None
    # What did not arrive returns to the source.
    excess[0], excess[n] = -plenty, 0
    if not push_excess(network, excess, deadline):
        return None
    flow = network.flow()
    halves: Ints = flow[:m] + flow[m : 2 * m]
    return halves


def rounded(graph: Hierarchy, halves: Ints) -> Ints:
    """A whole solution that is short of ``halves / 2`` by at most half a unit for each node.

    Count the link from each node to its parent as an edge that carries the node's degree. Then
    every node meets an even number of fractional edges, so these form closed trails.
    """
    odd = np.flatnonzero(halves & 1)
    links = 1 + np.flatnonzero(graph.degrees(halves & 1)[1:] & 1)
    ends = np.empty(2 * (len(odd) + len(links)), np.int32)
    ends[::2] = np.concatenate((graph.left[odd], links))
    ends[1::2] = np.concatenate((graph.right[odd], graph.parent[links]))
    raised = _alternate(*group_by(ends, len(graph.parent)), ends, len(odd))
    taken: Ints = halves >> 1
    taken[odd] += raised[: len(odd)]
    return taken


@kernel
def _alternate(ptr: Ints, incident: Ints, ends: Ints, first_link: int) -> Ints:
    """Round each edge up (1) or down (0) so that no node receives more than it passes on.

    Edge ``e`` has the ends ``2e`` and ``2e + 1``. All ends bring load to their node, except the
    first end of a link, which carries it away. A trail keeps the balance of every node that it
    passes through, and can only lower that of its start, which it leaves with no edge to spare.
    """
    raised = np.full(len(ends) // 2, -1, np.int64)
    unused = ptr[:-1].copy()
    for start in range(len(unused)):
        node, gain = start, False
        while unused[node] < ptr[node + 1]:
            end = incident[unused[node]]
            unused[node] += 1
            edge = end // 2
            if raised[edge] < 0:
                is_link = edge >= first_link
                raised[edge] = 1 if gain != (is_link and end % 2 == 0) else 0
                node, gain = ends[end ^ 1], gain == is_link
    return raised
