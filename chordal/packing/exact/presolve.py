"""Deciding what can be decided without a solver.

* An object that the undecided requests cannot overload is dropped.
* So is one whose users all use a neighbour with no more room.
* A request with one object left, on which none is heavier, takes all it can there. This is the
  exchange lemma's step: a unit that it displaces is worth no more. It needs sizes of 1.

Each rule holds for the linear relaxation too, so LP duals for the rest extend to the whole.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from chordal.core.arrays import Ints, transpose
from chordal.core.deadline import Deadline
from chordal.core.kernel import kernel, subroutine
from chordal.core.numbers import UNBOUNDED, exact_dot, exact_sum, wide
from chordal.packing.answer import Proof, renumbered
from chordal.packing.compact import CompactInstance, Prices
from chordal.packing.greedy import bottom_up_greedy
from chordal.packing.matrix import constraint_matrix, contested_objects, nearest_rows, objects_used

# Past this many entries the matrix is not written out, and only the first rule applies.
MAX_ENTRIES = 30_000_000
# About this many are reduced in a second, which keeps a step that cannot stop within its time.
ENTRIES_A_SECOND = 5_000_000
# Sweeps end when they change too little for what they read.
MAX_SWEEPS = 8
ENTRIES_A_CHANGE = 500
_DROPPED = -1
Arrays = tuple[Ints, ...]


@dataclass(frozen=True, eq=False)
class Reduction:
    """``rest`` has the requests ``kept``, on ``objects``. All others get ``units``, which
    the ``duals`` pay for.

    A request that was served on one of those objects stays in the rest, since a proof may not
    assume that it is served. ``units`` has its amount too.
    """

    rest: CompactInstance
    objects: Ints
    kept: Ints
    units: Ints
    duals: Ints
    # What the requests outside the rest are worth.
    decided: int

    def whole_units(self, units: Ints) -> Ints:
        """A solution of the rest as one of the whole that is at least as good."""
        whole, served = self.units.copy(), self.units[self.kept]
        if (units < served).any():
            # The dropped objects count on those being served, and they displace nothing heavier.
            wanted = np.maximum(units, served)
            order = np.append(np.flatnonzero(served), np.flatnonzero(wanted * (served == 0)))
            units = bottom_up_greedy(replace(self.rest, demand=wanted), order)
        whole[self.kept] = units
        return whole

    def whole_proof(self, proof: Proof) -> Proof:
        """A proof for the rest, whose rows are ``objects``, as one for the whole."""
        numerator, denominator = proof.prices
        most = (exact_sum(self.duals) + 1) * denominator + exact_sum(numerator)
        duals = wide(self.duals, most) * denominator
        duals[self.objects] = numerator
        parts = [renumbered(part, self.kept, self.objects) for part in proof.parts]
        return Proof(self.decided + proof.bound, Prices(duals, denominator), parts)


def presolve(compact: CompactInstance, deadline: Deadline) -> Reduction:
    """Apply the rules in a few sweeps from the leaves to the root."""
    weights, n = compact.weights.units, len(compact.family.tree)
    wanted = compact.demand * (weights > 0)
    objects = contested_objects(replace(compact, demand=wanted))
    room, left = compact.capacity[objects], objects_used(compact, objects).astype(np.int64)
    left[compact.sizes == 0] = 0
    units, duals = np.zeros_like(wanted), np.zeros(len(compact.capacity), weights.dtype)
    is_small = left.sum() <= min(MAX_ENTRIES, ENTRIES_A_SECOND * deadline.remaining)
    if is_small and exact_dot(wanted, compact.sizes) < UNBOUNDED:
        uses = constraint_matrix(compact, objects)
        users = transpose(*uses, len(objects))
        rank = np.unique(weights, return_inverse=True)[1] if weights.dtype == object else weights
        above, load = nearest_rows(compact.layout.parent, objects)[1], wanted * compact.sizes
        if not compact.unicast:  # with duplex it may go down one link, and up the link above it
            above[objects // (2 * n) == 1] = -1
        nesting = above, objects % (2 * n), 2 * compact.family.legs.top + 1
        closed_by = _sweeps(uses, users, nesting, rank, compact.sized, (room, load, left, units))
        wanted = wanted * ((load > 0) | (compact.sizes == 0))
        closed = np.flatnonzero(closed_by >= 0)
        duals[objects[closed]] = weights[closed_by[closed]]
    units += wanted * (left <= 0)
    kept, objects = np.flatnonzero((wanted + units) * (left > 0)), objects[room != _DROPPED]
    capacity = np.full_like(compact.capacity, UNBOUNDED)
    capacity[objects] = compact.capacity[objects]
    rest = replace(compact.select(kept), capacity=capacity)
    decided = compact.value(units) - rest.value(units[kept])
    return Reduction(rest, objects, kept, units, duals, decided)


@kernel
def _sweeps(
    uses: Arrays, users: Arrays, nesting: Arrays, rank: Ints, sized: bool, state: Arrays
) -> Ints:
    """Update the state in place: ``wanted``, a load, becomes 0 for a decided request; ``left``
    counts a request's objects. Return the request whose weight is the dual of each full object.

    A request on a row is on the row above it too, exactly if its top is not after that one's place.
    """
    (ptr, rows), (above, places, top), (room, wanted, left, units) = users, nesting, state
    closed_by = np.full(len(room), -1, np.int64)
    crowd = np.zeros(len(room), np.int64)
    for request in range(len(wanted)):
        if wanted[request]:
            for row in uses[1][uses[0][request] : uses[0][request + 1]]:
                crowd[row] += 1
    for _ in range(MAX_SWEEPS):
        changes = 0
        for row in range(len(room) - 1, -1, -1):
            if room[row] == _DROPPED:
                continue
            upper = above[row]
            while upper >= 0 and room[upper] == _DROPPED:
                upper = above[upper]
            above[row] = upper
            here = rows[ptr[row] : ptr[row + 1]]
            upper_object = places[upper] if upper >= 0 else -1
            load, shared, heaviest = _survey(here, wanted, top, rank, left, upper_object)
            # Each further pass reads the whole row, so a long row gets only one a sweep.
            for _ in range(len(here) if len(here) < 64 else 1):
                if sized or heaviest < 0 or left[heaviest] > 1 or room[row] == 0:
                    break
                for request in here:
                    alone = wanted[request] and left[request] == 1
                    if alone and room[row] and rank[request] == rank[heaviest]:
                        units[request] = min(wanted[request], room[row])
                        room[row] -= units[request]
                        closed_by[row] = -1 if room[row] else request
                        _decide(request, uses, wanted, crowd)
                        changes += 1
                load, shared, heaviest = _survey(here, wanted, top, rank, left, upper_object)
            if room[row] == 0:
                closed_by[row] = closed_by[row] if closed_by[row] >= 0 else heaviest
                for request in here:
                    if wanted[request]:
                        _decide(request, uses, wanted, crowd)
                load = 0
            if load <= room[row] or (shared == crowd[row] and room[row] >= room[upper]):
                changes += _drop(row, users, room, left)
            elif shared and shared == crowd[upper] and room[upper] >= room[row]:
                changes += _drop(upper, users, room, left)
        if changes <= len(rows) // ENTRIES_A_CHANGE:
            break
    return closed_by


@subroutine
def _survey(
    requests: Ints, wanted: Ints, top: Ints, rank: Ints, left: Ints, upper_object: int
) -> tuple[int, int, int]:
    """Of the undecided requests: their demand, how many reach ``upper_object``, and a heaviest,
    if possible with one object left."""
    load = shared = 0
    heaviest = -1
    for request in requests:
        if wanted[request]:
            load += wanted[request]
            shared += 1 if top[request] <= upper_object else 0
            if heaviest < 0 or rank[request] + (left[request] == 1) > rank[heaviest]:
                heaviest = request
    return load, shared, heaviest


@subroutine
def _decide(request: int, uses: Arrays, wanted: Ints, crowd: Ints) -> None:
    wanted[request] = 0
    for row in uses[1][uses[0][request] : uses[0][request + 1]]:
        crowd[row] -= 1


@subroutine
def _drop(row: int, users: Arrays, room: Ints, left: Ints) -> int:
    room[row] = _DROPPED
    for request in users[1][users[0][row] : users[0][row + 1]]:
        left[request] -= 1
    return 1
