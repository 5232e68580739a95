"""A tree of branches whose leaves have duals. At any moment it is a proof of some bound."""

from __future__ import annotations

import heapq
import math
from dataclasses import dataclass
from itertools import count

import numpy as np

from chordal.checking.proof import Branch, Leaf, Part, Step
from chordal.core.arrays import Ints
from chordal.packing.program.system import Box, System

Limits = tuple[tuple[int, int, int], ...]  # each has a request, its least units and its most


@dataclass(eq=False)
class Case:
    """Within ``limits`` the value is at most ``bound``, by the ``duals`` on these ``rows``."""

    limits: Limits
    bound: int
    rows: Ints
    duals: Ints
    branch: Branch | None = None  # where to split it
    halves: tuple[Case, ...] = ()


class Cases:
    """The leaves wait in order of their bounds, so the first one has the bound of the whole."""

    def __init__(self, root: Case) -> None:
        self.root, self._ticket = root, count()
        self.leaves = [(-root.bound, 0, root)]

    @property
    def worst(self) -> Case:
        """The leaf with the highest bound, and of those the newest."""
        return self.leaves[0][-1]

    def split_worst(self, halves: tuple[Case, ...]) -> None:
        """Replace it by the two cases of its branch."""
        heapq.heappop(self.leaves)[-1].halves = halves
        for half in halves:
            heapq.heappush(self.leaves, (-half.bound, -next(self._ticket), half))

    def part(self, system: System) -> Part:
        """The shortest proof of the bound that the tree holds, without the unused rows."""
        bound, waiting, in_order = self.worst.bound, [self.root], []
        while waiting:
            in_order.append(case := waiting.pop())
            waiting += reversed(case.halves) if case.bound > bound else ()
        used = np.zeros(system.objects + len(system.cuts), bool)
        for case in in_order:
            used[case.rows] |= case.bound <= bound
        for step in range(len(system.cuts) - 1, -1, -1):
            if used[system.objects + step]:
                used[system.cuts[step].rows] = True
        place = np.cumsum(used) - 1
        kept = (system.cuts[step] for step in np.flatnonzero(used[system.objects :]).tolist())
        steps: list[Step] = [step._replace(rows=place[step.rows].tolist()) for step in kept]
        cases = [
            case.branch
            if case.bound > bound and case.branch
            else leaf(place[case.rows], case.duals, system.denominator)
            for case in in_order
        ]
        requests = list(range(len(system.program.demand)))
        return Part(requests, np.flatnonzero(used[: system.objects]).tolist(), steps, cases)


def leaf(rows: Ints, duals: Ints, denominator: int) -> Leaf:
    """Duals in lowest terms."""
    common = math.gcd(denominator, *duals.tolist())
    return Leaf(rows.tolist(), [dual // common for dual in duals.tolist()], denominator // common)


def box_of(system: System, limits: Limits) -> Box:
    """What a case allows each request."""
    lower, upper = (ends.copy() for ends in system.whole_box)
    for request, least, most in limits:
        lower[request], upper[request] = least, most
    return Box(lower, upper)
