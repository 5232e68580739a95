"""Paths that run toward one root or through it, solved exactly as a hierarchical b-matching."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from chordal.checking import proof
from chordal.checking.proof import Leaf, Part, Step
from chordal.core.arrays import Ints, pointers
from chordal.core.deadline import Deadline
from chordal.core.errors import NotApplicableError, brief
from chordal.core.numbers import UNBOUNDED, exact_dot, exact_sum, summable
from chordal.packing.answer import Answer, Proof
from chordal.packing.compact import CompactInstance, Prices
from chordal.packing.contraction import binding_objects, contracted
from chordal.packing.flows.blossoms import Flow
from chordal.packing.flows.hierarchy import Hierarchy, heaviest_b_matching
from chordal.packing.greedy import bottom_up_greedy

# Most instances are refused, and this many of their requests show that for a fraction of the cost.
SAMPLE = 50


def solve_by_b_matching(
    compact: CompactInstance, labels: Sequence[Hashable], deadline: Deadline
) -> Ints | None:
    """Algorithm 2 of Emek, Kutten, Shalom and Zaks: the greedy, then hierarchical b-matching.

    Returns the units that serve the most in all, whatever the weights, or None at the deadline.
    """
    units, rows, paths, _ = _open_paths(compact, labels)
    if len(rows):
        legs = paths.family.legs
        crosses, bottom_up = np.diff(legs.ptr) == 2, np.argsort(-legs.top, kind="stable")
        units[rows] = served = bottom_up_greedy(paths, bottom_up[~crosses[bottom_up]])
        crossing = paths.left_by(served).select(np.flatnonzero(crosses))
        flow = heaviest_b_matching(_as_hierarchy(crossing), np.ones_like(crossing.demand), deadline)
        if flow is None or flow.has_gap:
            return None
        units[rows[crosses]] = flow.best
    return units


def prove_by_blossoms(answer: Answer, labels: Sequence[Hashable], deadline: Deadline) -> None:
    """Offer a heaviest solution, with the blossoms' duals as its proof; or as time allows."""
    compact = answer.compact
    units, rows, paths, objects = _open_paths(compact, labels)
    # The requests that have no hope pay on an object of capacity 0.
    duals = (compact.capacity == 0).astype(object) * 2 * int(compact.weights.units.max(initial=0))
    bound = compact.value(units) - exact_dot(compact.weights.units[rows], units[rows])
    parts, work = [], 0
    if len(rows):
        flow = heaviest_b_matching(_as_hierarchy(paths), paths.weights.units, deadline)
        if flow is None:
            return
        most, priced, steps, prices, work = _proof(flow, paths)
        bound, units[rows] = bound + most, flow.best
        if steps:
            leaf = Leaf(list(range(len(prices))), prices, 2)
            parts = [Part(rows.tolist(), objects[priced].tolist(), steps, [leaf])]
        else:
            duals[objects[priced]] = prices
    answer.offer(units, "b-matching", wins_ties=True)
    if work > proof.MAX_WORK:
        answer.offer_bound(bound, "theorem", "The blossoms' duals are too many for a proof.")
    else:
        answer.offer_proof(Proof(bound, Prices(summable(duals), 2), parts))


def _open_paths(
    compact: CompactInstance, labels: Sequence[Hashable]
) -> tuple[Ints, Ints, CompactInstance, Ints]:
    """The units that each request can hope for, and the requests that compete. Then those as an
    instance with capacities on vertices, and the object that each of its vertices stands for.

    Once the objects that can never be overloaded are contracted, every request must be a path, and
    some root must make each path directed or lie on it. Otherwise NotApplicableError names one or
    two requests, in near-linear time.
    """
    units = np.where(compact.totals((compact.capacity == 0).astype(np.int64)), 0, compact.demand)
    compact = replace(compact, demand=units)
    binding = binding_objects(compact)
    rows = np.flatnonzero((units > 0) & (compact.totals(binding.astype(np.int64)) > 0))
    if not len(rows):
        return units, rows, compact, rows
    for some in [rows[:: len(rows) // SAMPLE], rows] if len(rows) > 10 * SAMPLE else [rows]:
        paths, objects = contracted(compact.select(some), binding)
        paths = _suitably_rooted(paths, labels, some)
    return units, rows, paths, objects[paths.family.tree.original]


def _suitably_rooted(
    compact: CompactInstance, labels: Sequence[Hashable], rows: Ints
) -> CompactInstance:
    """The instance hung from a root at which every path that is not directed has its top.

    The roots that suit a path are those on it or beyond its ends. They form a subtree, whose top
    is the path's own if the path bends and the present root if not. Subtrees that meet pairwise
    all hold the lowest of their tops, so only that vertex needs trying.
    """
    legs = compact.family.legs
    count = np.diff(legs.ptr)
    two = np.flatnonzero(count == 2)
    branching = count > 2
    branching[two] = legs.join[legs.ptr[two] + 1] != legs.top[two]
    if branching.any():
        raise NotApplicableError(
            f"b-matching needs paths, but request {brief(labels[rows[branching.argmax()]])} "
            "can be overloaded on three or more branches"
        )
    if not len(two):
        return compact
    lowest = two[legs.top[two].argmax()]
    if legs.top[lowest]:
        compact = compact.rerooted(int(legs.top[lowest]))[0]
        legs = compact.family.legs
    if len(unsuited := np.flatnonzero((np.diff(legs.ptr) == 2) & (legs.top > 0))):
        first, second = (brief(labels[row]) for row in sorted(rows[[lowest, unsuited[0]]]))
        raise NotApplicableError(
            "b-matching needs a root such that each path is directed or passes through it, "
            f"but no root suits both request {first} and request {second}"
        )
    return compact


def _as_hierarchy(paths: CompactInstance) -> Hierarchy:
    """Vertex ``v`` is node ``v + 1``, and two spare nodes come last. A path through a bounded root
    has two ends below it, if need be at those. Any other path ends where it would go on upward."""
    legs, parent, bound = paths.family.legs, paths.family.tree.parent, paths.vertex_capacity
    spare, count, is_bounded = len(parent) + 1, np.diff(legs.ptr), bound[0] < UNBOUNDED
    parent = np.r_[-1, 0, np.where(parent[1:] > 0, parent[1:] + 1, is_bounded), 1, 1]
    leaves, through = np.r_[legs.leaf, 0, 0] + 1, (legs.top == 0) & is_bounded
    left = np.where(count > 0, leaves[legs.ptr[:-1]], np.where(through, spare, legs.top + 1))
    right = np.where(through, spare + 1, parent[legs.top + 1])
    right = np.where(count == 2, leaves[legs.ptr[:-1] + 1], right)
    # The root bounds paths. The paper's b_r bounds their ends, so it has to be 2 k_r.
    bound = np.r_[0, bound[0] << is_bounded, bound[1:], UNBOUNDED, UNBOUNDED]
    return Hierarchy(parent, bound, left, right, paths.demand, 2 * (through | (count == 2)) - 1)


def _proof(flow: Flow, paths: CompactInstance) -> tuple[int, Ints, list[Step], list[int], int]:
    """The bound; the vertices and the cuts that prove it, with twice their duals; the checker's
    work. A blossom's cut is half the sum of the full rows around it, with the full requests
    rounded up. The root's link counts its row twice."""
    sets, links, gain = flow.odd_sets, flow.links, np.maximum(flow.gain, 0)
    inside = [edges[edges < links] for _, edges in sets]
    times = np.bincount(np.concatenate([np.zeros(0, int), *inside]), minlength=links)
    used = (times > 0) | (gain[:links] > 0)
    place, factor, vertices = pointers(used), np.r_[2, [1] * (links - 1)], np.flatnonzero(used)
    steps = [
        Step(place[own].tolist(), factor[own].tolist(), 2, (edges[edges >= links] - links).tolist())
        for own, (_, edges) in zip(inside, sets, strict=True)
    ]
    prices = (gain[vertices] * factor[vertices]).tolist() + [2 * dual for dual, _ in sets]
    twice = exact_dot(gain, flow.capacity * (gain > 0))
    twice += sum(dual * (exact_sum(flow.capacity[edges]) - 1) for dual, edges in sets)
    work = exact_dot(paths.crossings(np.ones_like(paths.demand))[1::2], 2 * times[:-2] + 1)
    return twice // 2, vertices, steps, prices, work
