"""An elimination order that always takes a vertex of about the least fill.

The graph is never filled in. An eliminated vertex stays as the name of the clique that it left
behind, and a remaining vertex keeps a *row* of neighbours and such cliques, which never grows.
Degrees are estimated as by Amestoy, Davis and Duff's approximate minimum degree.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.graph import CompactGraph, induced_subgraph
from chordal.core.kernel import kernel, subroutine

_REMAINING, _CLIQUE, _ABSORBED = 0, 1, 2
# Once a clique holds all that is left, but for this share of its size beyond a large one, the last
# scores settle the rest. On expanders, keeping them up would take most of the time for no gain.
_LARGE_CLIQUE, _LEFT_OUT = 2_000, 0.25


class _Quotient(NamedTuple):
    """``rows[start[v]:stop[v]]`` is the row of a remaining vertex. For a clique, the same range
    of a separate pool holds its members."""

    state: Ints
    start: Ints
    stop: Ints
    rows: Ints
    joined_to: Ints  # the pivot whose clique a vertex last joined
    outside: Ints  # how many members of a clique are not in the pivot's clique
    counted_for: Ints  # the pivot that ``outside`` refers to


def approximate_order(graph: CompactGraph, most_fill: int) -> Ints | None:
    """The order, or None if it adds more than ``most_fill`` edges."""
    n, degree = len(graph), np.diff(graph.indptr)
    # Hubs go last unscored: rescanning their rows at every step would take quadratic time.
    is_hub = degree > 10 * max(n**0.5, degree.mean())
    others, hubs = np.flatnonzero(~is_hub), np.flatnonzero(is_hub)
    rest = induced_subgraph(graph, others) if len(hubs) else graph
    order = _greedy_order(rest.indptr, rest.indices, rest.number_of_edges() + most_fill)
    if len(order) < len(rest):
        return None
    return np.concatenate((others[order], hubs)).astype(np.int32)


@kernel
def _greedy_order(indptr: Ints, indices: Ints, limit: int) -> Ints:
    """The order, cut short once the filled graph is sure to have more than ``limit`` edges."""
    n = len(indptr) - 1
    rows = indptr[:-1].copy(), indptr[1:].copy(), indices.copy()
    state, (joined_to, outside, counted_for) = np.zeros(n, np.int8), np.full((3, n), -1, np.int32)
    graph = _Quotient(state, *rows, joined_to, outside, counted_for)
    # One circular queue for each score, headed by the entry n + score.
    before, after = np.arange(2 * n + 1), np.arange(2 * n + 1)
    for vertex in range(n):
        _enqueue(before, after, vertex, n + _score(indptr[vertex + 1] - indptr[vertex], 0))
    order = np.empty(n, np.int32)
    pool = np.empty(len(indices) + n, np.int32)
    used = lowest = 0
    for step in range(n):
        while after[n + lowest] >= n:
            lowest += 1
        pivot = order[step] = after[n + lowest]
        after[n + lowest], before[after[pivot]] = after[pivot], n + lowest
        if used + n > len(pool):
            pool = np.concatenate((pool, np.empty_like(pool)))
        clique = pool[used : _form_clique(graph, pivot, pool, used)]
        used += len(clique)
        if used + len(clique) * (len(clique) - 1) // 2 > limit:
            return order[:step]
        if n - step - 1 - len(clique) <= max(len(clique) - _LARGE_CLIQUE, 0) * _LEFT_OUT:
            for head in range(n, 2 * n + 1):
                while after[head] != head:
                    step += 1
                    order[step], after[head] = after[head], after[after[head]]
            break
        _count_outside(graph, pivot, clique)
        for vertex in clique:
            inside = len(clique) - 1
            degree = min(inside + _update_row(graph, pivot, vertex), n - step - 2)
            score = _score(degree, inside)
            _enqueue(before, after, vertex, n + score)
            lowest = min(lowest, score)
    return order


@subroutine
def _score(degree: int, inside: int) -> int:
    """Rises with the pairs of neighbours that are not both in the newest clique; below n."""
    return math.ceil(math.sqrt(degree * (degree - 1) - inside * (inside - 1)))


@subroutine
def _enqueue(before: Ints, after: Ints, vertex: int, head: int) -> None:
    """Move to the back, so that ties spread over the graph and the clique tree stays shallow."""
    after[before[vertex]], before[after[vertex]] = after[vertex], before[vertex]
    before[vertex], after[vertex] = before[head], head
    after[before[head]] = vertex
    before[head] = vertex


@subroutine
def _form_clique(graph: _Quotient, pivot: int, pool: Ints, used: int) -> int:
    """Append the pivot's neighbours to the pool, absorb its cliques, and return the new end."""
    end = used
    graph.joined_to[pivot] = pivot
    for place in range(graph.start[pivot], graph.stop[pivot]):
        entry = graph.rows[place]
        if graph.state[entry] == _REMAINING:
            members = graph.rows[place : place + 1]
        else:
            members = pool[graph.start[entry] : graph.stop[entry]]
            graph.state[entry] = _ABSORBED
        for member in members:
            if graph.joined_to[member] != pivot:
                graph.joined_to[member], pool[end] = pivot, member
                end += 1
    graph.state[pivot], graph.start[pivot], graph.stop[pivot] = _CLIQUE, used, end
    return end


@subroutine
def _count_outside(graph: _Quotient, pivot: int, clique: Ints) -> None:
    for vertex in clique:
        for entry in graph.rows[graph.start[vertex] : graph.stop[vertex]]:
            if graph.state[entry] == _CLIQUE:
                if graph.counted_for[entry] != pivot:
                    graph.counted_for[entry] = pivot
                    graph.outside[entry] = graph.stop[entry] - graph.start[entry]
                graph.outside[entry] -= 1


@subroutine
def _update_row(graph: _Quotient, pivot: int, vertex: int) -> int:
    """Put the new clique in place of what it covers, and bound the neighbours outside it."""
    end, outside = graph.start[vertex], 0
    for entry in graph.rows[graph.start[vertex] : graph.stop[vertex]]:
        if graph.joined_to[entry] == pivot or graph.state[entry] == _ABSORBED:
            continue
        gain = 1 if graph.state[entry] == _REMAINING else graph.outside[entry]
        if gain:
            graph.rows[end] = entry
            end += 1
            outside += gain
    graph.rows[end], graph.stop[vertex] = pivot, end + 1
    return outside
