"""Each heuristic is switched off in turn, and some count must get worse. Nothing is timed."""

import networkx as nx
import numpy as np
import pytest

import chordal
import reductions
from chordal.core.deadline import Deadline
from chordal.packing.answer import Answer
from chordal.packing.exact.route import improve
from chordal.packing.flows import circulation
from chordal.packing.program.highs import Solver
from chordal.packing.program.prover import Prover
from chordal.packing.whole import route
from chordal.packing.whole.beam import Beam
from chordal.packing.whole.items import Items
from tests.benchmarks import families, whole


def star(ends, weight=None):
    return chordal.Instance.from_arrays([-1] + [0] * np.max(ends), ends, None, 1, 1, weight)


def triangles(count):
    """Odd cycles, which light edges join into one part."""
    ends = [[3 * t + 1 + v, 3 * t + 1 + (v + 1) % 3] for t in range(count) for v in range(3)]
    links = [[3 * t, 3 * t + 1] for t in range(1, count)]
    return star(ends + links, [10] * len(ends) + [1] * len(links))


def squares(count):
    """Parts that their relaxations settle."""
    ends = [[4 * s + 1 + v, 4 * s + 1 + (v + 1) % 4] for s in range(count) for v in range(4)]
    return star(ends, [3, 4, 5, 7] * count)


def independent_set(n, density):
    return reductions.from_independent_set(nx.gnp_random_graph(n, density, 1)).instance


def after_cuts(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Prover, "search_cores", nothing)
        improve(answer := Answer(instance.compact), Deadline(), is_large=True)
    return answer


def tally(owner, name, job, size=lambda *_: 1):
    """The sum of ``size`` over the calls that the job makes."""
    sizes, function = [], getattr(owner, name)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, name, lambda *given: sizes.append(size(*given)) or function(*given))
        job()
    return sum(sizes)


def solves(instance, size=lambda *_: 1):
    return tally(Solver, "solve_linear", lambda: after_cuts(instance), size)


def rows_of_the_largest(instance):
    rows = []
    solves(instance, lambda solver, _: rows.append(solver.highs.getNumRow()) or 0)
    return max(rows)


def searches_by_highs():
    return tally(
        Solver, "solve_whole", lambda: chordal.solve(independent_set(30, 0.3), time_limit=None)
    )


def loss_before_highs(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Prover, "search_all", nothing)
        patch.setattr(Prover, "branch", nothing)
        return -chordal.solve(instance, time_limit=None).value


def loss_of_the_cores():
    compact = whole.multicasts(300, np.random.default_rng(1)).compact
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("chordal.packing.program.prover.GROWTH", 1000)  # so that there is one
        improve(answer := Answer(compact), Deadline(), is_large=True)
    return -answer.value


def shortest_path_rounds():
    instance = families.FAMILIES["weighted 3-colorable, interval"](200)
    return tally(circulation, "_distances", lambda: chordal.solve(instance))


def loss_of_the_searches(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(route, "improve", lambda *_, **__: None)
        patch.setattr(route, "SECONDS_WITHOUT_LIMIT", 1e9)
        for name, small in {"SHORT_RUN": 200, "IDLE_RUNS": 2, "NARROW_BEAM": 64}.items():
            patch.setattr(route, name, small)
        patch.setattr("chordal.packing.whole.beam.MAX_WIDTH", 64)
        return -chordal.solve(instance, time_limit=None).value


def temporal_knapsack():
    rng = np.random.default_rng(0)
    ends = np.arange(300)[:, None] // 2 + [0, 1] * rng.integers(1, 12, (300, 1))
    weight, size = rng.integers(10, 101, (2, 300))
    return chordal.Instance.from_arrays(np.arange(170) - 1, ends, None, 150, 1, weight, size)


def open_rows_on_a_caterpillar():
    spine = np.arange(40)
    parent, links = np.r_[spine - 1, spine], np.c_[spine[1:], spine[:-1]]
    ends = np.r_[links, links + 40]
    compact = chordal.Instance.from_arrays(parent, ends, None, 3, size=2).compact
    items = Items(compact, compact.demand * 0, np.arange(len(ends)), compact.capacity * 0.0)
    return Beam(items.program, items.duals)._front


def nothing(*_):
    return None


# What is replaced, by what, and the cost that must then rise.
CASES = {
    "annealing near the relaxation": (
        "program.prover.Prover.anneal",
        nothing,
        lambda: loss_before_highs(independent_set(100, 0.08)),
    ),
    "cores": ("program.prover.Prover.search_cores", nothing, loss_of_the_cores),
    "sums of tableau rows": ("program.cuts.SUMS", 0, lambda: solves(triangles(90))),
    "batches of parts": (
        "program.parts.BATCH",
        1,
        lambda: solves(squares(20)),
    ),
    "sifting": (
        "program.relaxation.CROWDED",
        10**9,
        lambda: solves(families.far(2, None)(3000), lambda solver, _: solver.highs.getNumCol()),
    ),
    "purging cuts": (
        "program.relaxation.Relaxation.purge",
        nothing,
        lambda: rows_of_the_largest(independent_set(40, 0.25)),
    ),
    "presolve": (
        "exact.presolve.MAX_ENTRIES",
        0,
        lambda: solves(families.local(2)(300), lambda solver, _: solver.highs.getNumRow()),
    ),
    "the largest child last": (
        "whole.items._largest_child_last",
        lambda _, objects: np.arange(len(objects)),
        open_rows_on_a_caterpillar,
    ),
    "branches before HiGHS": ("program.solve.FEW_LEAVES", 0, searches_by_highs),
    "a start for few machines": ("flows.directed.FEW_UNITS", -1, shortest_path_rounds),
    "beam search": (
        "whole.route._Stages.widen",
        nothing,
        lambda: loss_of_the_searches(temporal_knapsack()),
    ),
    "annealing": (
        "whole.route.anneal",
        lambda _, __, start, *___: start.copy(),
        lambda: loss_of_the_searches(whole.streams(300, np.random.default_rng(0))),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_heuristic_earns_its_place(monkeypatch, name):
    target, stand_in, cost = CASES[name]
    with_it = cost()
    monkeypatch.setattr(f"chordal.packing.{target}", stand_in)
    assert with_it < cost()
