"""The search for a good choice: sweeps, then annealing and HiGHS in turn."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable

import numpy as np

from chordal.core.arrays import Bools, Floats
from chordal.core.deadline import Deadline
from chordal.core.kernel import work_ahead
from chordal.packing.whole.annealing import anneal
from chordal.packing.whole.knapsacks import Knapsacks
from chordal.packing.whole.neighbourhoods import decided_again, near_a_row, spliced
from chordal.packing.whole.sweep import Sweep

# A cautious guess, until a sweep has been timed.
SWEEP_STEPS_A_SECOND = 3e8
WIDENING = 4
# A wider sweep misses the cache more often, so its steps can take this many times as long.
SLOWDOWN = 2.5
MOVES_AN_ITEM = 2_000
RUNS_REMEMBERED = 10
FIRST_ROUND_SECONDS = 0.3
IDLE_ROUNDS = 4
# HiGHS gets at least this many neighbourhoods in a turn.
NEIGHBOURHOODS = 4


class Search:
    """Holds the best choice so far, which always fits, and reports each better one."""

    def __init__(
        self, knapsacks: Knapsacks, chosen: Bools, report: Callable[[Bools, str], None]
    ) -> None:
        self.knapsacks, self.chosen, self._report = knapsacks, chosen, report
        self.value = int(knapsacks.worth[chosen].sum())
        self.exhausted = False
        self._rng = np.random.default_rng(0)
        self._sweep, self._width, self._speed = Sweep(knapsacks), 16, SWEEP_STEPS_A_SECOND
        self._runs: deque[Bools] = deque(maxlen=RUNS_REMEMBERED)
        self._free = 100.0

    def offer(self, other: Bools, method: str) -> None:
        """Take over whatever is better in another choice."""
        self._keep(spliced(self.knapsacks, self.chosen, other), method)

    def widen(self, deadline: Deadline, most: float = math.inf) -> None:
        """Sweep with ever more states, while a sweep can end in time. One that drops no state
        leaves the search ``exhausted``."""
        sweep = self._sweep
        while not self.exhausted and self._width <= min(most, sweep.max_width):
            steps, started = sweep.steps(self._width), deadline.elapsed
            if steps > self._speed * deadline.remaining:
                return
            with work_ahead(steps * WIDENING**2):
                chosen, self.exhausted = sweep.run(self._width)
            # A short run says little, and may have been interpreted.
            if steps > SWEEP_STEPS_A_SECOND / 20:
                self._speed = steps / (deadline.elapsed - started + 1e-3) / SLOWDOWN
            self.offer(chosen, "priced-sweep")
            self._width = min(WIDENING * self._width, max(sweep.max_width, self._width + 1))

    def anneal(self, deadline: Deadline, moves_an_item: int = MOVES_AN_ITEM) -> bool:
        """Cool once, and say whether that did at least as well as everything before."""
        moves, before = moves_an_item * len(self.chosen), self.value
        self._runs.append(anneal(self.knapsacks, self.chosen, moves, deadline, self._rng))
        self.offer(self._runs[-1], "local-search")
        return bool(self.knapsacks.worth[self._runs[-1]].sum() >= before)

    def alternate(self, deadline: Deadline) -> None:
        """Anneal and polish in ever longer rounds, until several in a row bring nothing."""
        cooling = polishing = FIRST_ROUND_SECONDS
        moves, idle = MOVES_AN_ITEM, 0
        while idle < IDLE_ROUNDS and not deadline.passed:
            before, turn = self.value, Deadline(min(cooling, deadline.remaining / 2))
            for _ in range(RUNS_REMEMBERED):
                if not turn.passed:
                    self.anneal(turn, moves)
            if self.value > before:
                cooling, moves = 2 * cooling, 2 * moves
            turn = Deadline(min(polishing, deadline.remaining))
            if self.polish(turn, polishing / NEIGHBOURHOODS):
                return
            polishing, idle = 2 * polishing, idle + 1 if self.value == before else 0

    def polish(self, deadline: Deadline, seconds: float) -> bool:
        """Let HiGHS decide doubtful items again, as many at a time as it copes with in that many
        seconds. Say whether it decided them all at once, which leaves nothing to try."""
        knapsacks, rng = self.knapsacks, self._rng
        costs = knapsacks.costs()
        margin = (knapsacks.worth - costs) / (knapsacks.worth + costs + 1e-9)
        while not deadline.passed:
            count = round(self._free)
            region = near_a_row(knapsacks, round(count * 10 ** rng.random()), rng)
            free = region[np.argsort(-self._doubt(margin)[region])[:count]]
            limit = Deadline(min(deadline.remaining, seconds))
            better, finished = decided_again(knapsacks, self.chosen, free, limit)
            self._keep(better, "local-search")
            if finished and len(free) == len(better):
                return True
            if not deadline.passed:
                quick = limit.elapsed < seconds / 3
                self._free = max(self._free * (1.15 if quick else 0.95 if finished else 0.8), 20)
        return False

    def _doubt(self, margin: Floats) -> Floats:
        """High where other runs chose otherwise, or where the prices do not back the choice."""
        disputed = sum(run != self.chosen for run in self._runs) > 0
        backing = np.where(self.chosen, margin, -margin)
        doubt: Floats = 0.3 * disputed - backing + 0.2 * self._rng.random(len(margin))
        return doubt

    def _keep(self, chosen: Bools, method: str) -> None:
        value = int(self.knapsacks.worth[chosen].sum())
        if value > self.value:
            self._report(chosen, method)
        self.chosen, self.value = chosen, value
