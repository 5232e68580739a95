"""Searching a space: every small example, then varied large ones and edits of the best."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import product
from random import Random
from typing import Any, NamedTuple

from hypothesis.errors import UnsatisfiedAssumption

from chordal.core.deadline import Deadline
from chordal.core.errors import InputError
from chordal.lab.search.findings import Effort, Findings, Judge, Outcome, digest
from chordal.lab.search.isolation import as_one_test, take_target
from chordal.lab.search.space import View, drawn_size

# The listing takes at most this share of the examples, and of the time.
LISTING_SHARE = 2 / 3
MOST_LISTED = 200_000
# Where something can be climbed, this share of the further examples are edits.
EDIT_SHARE = 0.4
# One climber starts afresh after this many examples, so that no single hill takes all the effort.
CLIMB = 300
# So many draws in a row without a new example mean that few are left.
PATIENCE = 1000


class Case(NamedTuple):
    blueprint: Any
    companion: Any


def search_space(judge: Judge, view: View, effort: Effort) -> Findings:
    """Look for a failure, and shrink it."""
    search = _Search(judge, view, effort)
    as_one_test(search.run, effort.seed)
    return search.findings


class _Search:
    def __init__(self, judge: Judge, view: View, effort: Effort) -> None:
        self.judge, self.view, self.space, self.effort = judge, view, view.space, effort
        self.examples = effort.examples or view.space.effort
        self.companions = view.companions or (None,)
        self.rng, self.findings = Random(effort.seed), Findings()
        self.seen: set[str] = set()
        # All sizes up to this one have been listed.
        self.cleared = -1
        self.level_counts: list[int] = []
        self.summit: Case | None = None
        self.last = Outcome("skipped")
        self.climbers: dict[str, tuple[Any, Case]] = {}

    def run(self) -> None:
        findings, deadline = self.findings, self.effort.deadline
        found = None
        if self.effort.listing:
            listed = min(self.examples * LISTING_SHARE, MOST_LISTED)
            found = self._list(listed, self.space.most, deadline.share(LISTING_SHARE))
        if found is None:
            found = self._draw(self.examples - findings.tried, self.space.most)
        if found is not None:
            self._report(found)
        elif self.effort.summit and self.summit is not None:
            findings.example = self.view.build(*self._shrunk(self.summit, self._as_high))
        findings.complete = self.space.whole_levels and self.cleared >= self.space.most

    def _list(self, allowance: float, most: int, deadline: Deadline) -> Case | None:
        """Go through the sizes in order, for as long as each fits the allowance whole."""
        findings = self.findings
        for size in range(self.cleared + 1, most + 1):
            if size == self.space.most and self.space.whole_levels:
                allowance = min(self.examples - findings.tried, MOST_LISTED)  # none is left to draw
            if (level := self._level(size, allowance, deadline)) is None:
                break
            keys = []
            for blueprint, companion in product(level, self.companions):
                if findings.out_of_time(deadline):
                    return None
                if self.space.large_enough(blueprint):
                    case = Case(self.space.renamed(blueprint, self.rng), companion)
                    keys.append(self._key(case))
                    if self._fails(case, keys[-1]):
                        return case
            self.level_counts.append(len(level) * len(self.companions))
            allowance -= self.level_counts[-1]
            self.cleared = size
            if findings.failure is None and keys:
                findings.listed += sum(findings.further.pop(key, None) is not None for key in keys)
                findings.listed_up_to = size
        return None

    def _level(self, size: int, allowance: float, deadline: Deadline) -> list[Any] | None:
        if self._expected(size) > allowance:
            return None
        level = []
        for blueprint in self.space.level(size):
            level.append(blueprint)
            if len(level) * len(self.companions) > allowance or self.findings.out_of_time(deadline):
                return None
        return level

    def _expected(self, size: int) -> float:
        """The length of the next level that has anything to try, if growth goes on as it has."""
        before, last = [0, 0, *self.level_counts][-2:]
        return last * (last / before) ** max(self.space.least - size + 1, 1) if before else 0

    def _draw(self, examples: int, most: int) -> Case | None:
        space, rng = self.space, self.rng
        least = max(space.least, self.cleared + 1) if space.whole_levels else space.least
        # Examples that an assumption refuses are free, up to a point.
        calls, idle = max(2 * examples, PATIENCE), 0
        while least <= most and examples > 0 and calls and idle < PATIENCE:
            if self.findings.out_of_time(self.effort.deadline):
                break
            idle += 1
            if self.climbers and rng.random() < EDIT_SHARE:
                blueprint, companion = rng.choice(list(self.climbers.values()))[1]
                blueprint = space.edited(blueprint, rng)
            else:
                size = drawn_size(rng, least, most)
                blueprint, companion = space.draw(rng, least, size), rng.choice(self.companions)
            if blueprint is None or not least <= space.size(blueprint) <= most:
                continue
            case = Case(space.renamed(blueprint, rng), companion)
            if (key := self._key(case)) in self.seen:
                continue
            if self._fails(case, key):
                return case
            calls, idle = calls - 1, 0
            examples -= self.last.verdict != "skipped"
            if not calls % CLIMB:
                self.climbers.pop("lately", None)
        return None

    def _key(self, case: Case) -> str:
        return digest((self.space.form(case.blueprint), case.companion))

    def _fails(self, case: Case, key: str) -> bool:
        findings = self.findings
        self.seen.add(key)
        outcome, target = self._outcome(case)
        self.last = outcome
        if findings.failure is not None:
            return self._as_bad(outcome)
        if findings.count(outcome):
            self.summit = case
        if outcome.verdict != "skipped":
            findings.further[key] = self.space.size(case.blueprint)
            self._rank(case, outcome, target)
        if outcome.failed:
            findings.failure = outcome
        return outcome.failed

    def _rank(self, case: Case, outcome: Outcome, target: float | None) -> None:
        """Keep the cases that are worth editing. A tie goes to the newer, to cross plateaus."""
        scores: dict[str, Any] = {}
        if outcome.value is not None:
            scores = {"value": outcome.value, "lately": outcome.value}
            if abs(outcome.bound) != math.inf:
                scores["margin"] = outcome.value - outcome.bound
        elif target is not None:
            scores = {"target": target, "lately": target}
        elif self.findings.skipped > self.findings.tried:
            scores = {"lately": 0}  # near one that met the assumptions there are others
        for name, score in scores.items():
            if name not in self.climbers or score >= self.climbers[name][0]:
                self.climbers[name] = score, case

    def _outcome(self, case: Case) -> tuple[Outcome, float | None]:
        try:
            example = self.view.build(*case)
        except UnsatisfiedAssumption:
            return Outcome("skipped"), None
        return self.judge(example), take_target()

    def _as_bad(self, outcome: Outcome) -> bool:
        """A counterexample is not traded for a crash, nor the reverse."""
        assert self.findings.failure is not None
        if same := outcome.verdict == self.findings.failure.verdict:
            self.findings.failure = outcome
        return same

    def _as_high(self, outcome: Outcome) -> bool:
        assert self.findings.worst is not None
        if high := outcome.value is not None and outcome.value >= self.findings.worst.value:
            self.findings.worst = outcome
        return high

    def _report(self, case: Case) -> None:
        size = self.space.size
        while self.effort.shrink:
            case = self._shrunk(case, self._as_bad)
            if not self.effort.restart or size(case.blueprint) <= self.cleared + 1:
                break
            self.climbers.clear()
            most, more = size(case.blueprint) - 1, min(self.examples, self.space.effort // 10)
            other = self._list(self.examples, most, self.effort.deadline) or self._draw(more, most)
            if other is None:
                break
            case = other
        if not self._as_bad(self._outcome(case)[0]):
            raise InputError("the claim gives different answers on the same example")
        self.findings.example = self.view.build(*case)
        below = max(self.cleared + 1, self.space.least)
        exact = self.space.whole_levels and not self.view.mapped
        self.findings.smallest = exact and size(case.blueprint) <= below

    def _shrunk(self, case: Case, keeps: Callable[[Outcome], bool]) -> Case:
        """It may take as long as the search had in all, so a late find is shrunk too."""
        limit = self.effort.deadline
        deadline, refused = Deadline(max(limit.elapsed + limit.remaining, 1)), set()
        while True:
            for blueprint in self.space.simpler(case.blueprint):
                if self.findings.out_of_time(deadline):
                    return case
                if blueprint not in refused:
                    if keeps(self._outcome(simpler := Case(blueprint, case.companion))[0]):
                        case = simpler
                        break
                    refused.add(blueprint)
            else:
                return case
