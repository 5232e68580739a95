"""Each method alone, since the route would hide the fault of one behind the next."""

import numpy as np
from scipy.optimize import linprog

from chordal import Instance
from chordal.core.deadline import Deadline
from chordal.packing.answer import Answer
from chordal.packing.program.annealing import anneal
from chordal.packing.whole.beam import Beam
from chordal.packing.whole.duals import approximate_duals, whole_duals
from chordal.packing.whole.items import Items
from chordal.packing.whole.route import _Stages
from tests.packing.matching.oracle import Case, integer_optimum


def items_of(compact):
    nothing = np.zeros_like(compact.demand)
    duals, _ = approximate_duals(compact, Deadline())
    return Items(compact, nothing, np.arange(len(nothing)), duals)


class Example:
    """A random tree as items, and as a dense program that owes nothing to the library."""

    def __init__(self, seed, requests=12, most=2):
        rng = np.random.default_rng(seed)
        n = requests // 2
        parent = [-1, *(int(rng.integers(max(v - 3, 0), v)) for v in range(1, n))]
        terminals = rng.integers(0, n, (requests, 2 + seed % 2)).tolist()
        capacities = rng.integers(20, 60, (2, n)).tolist()
        demand, self.size, self.weight = rng.integers(1, [[most + 1], [20], [30]], (3, requests))
        case = Case(parent, terminals, *capacities, demand.tolist(), self.weight.tolist())
        uses, self.limits = case.constraints()
        self.rows, self.demand = uses * self.size, demand
        self.whole = Instance.from_arrays(**vars(case), size=self.size).compact
        self.items = items_of(self.whole)

    def optimum(self):
        return integer_optimum(self.rows, self.limits, self.demand, self.weight)

    def value(self, chosen):
        units = self.items.units(chosen)
        assert (self.rows @ units <= self.limits).all() and (units <= self.demand).all()
        return self.weight @ units


def test_a_beam_is_exact_unless_it_says_that_it_dropped_a_state(both_ways):
    dropped = 0
    for seed in range(8):
        example = Example(seed, 9)
        beam, optimum = Beam(example.items.program, example.items.duals), example.optimum()
        for width in (1, 3, 4096):
            chosen, complete = beam.run(width)
            assert example.value(chosen) == optimum or not complete
            dropped += example.value(chosen) < optimum
        assert complete
    assert dropped


def test_equal_states_merge_so_that_one_knapsack_needs_few():
    sizes = [3, 5, 7] * 10
    compact = Instance.from_arrays([-1], [[0]] * 30, 50, size=sizes, weight=[4, 7, 10] * 10).compact
    chosen, complete = Beam(items_of(compact).program, np.zeros(1)).run(102)
    assert complete and compact.value(chosen.astype(int)) == 71


def test_items_make_up_every_number_of_units():
    for demand in range(1, 20):
        compact = Instance.from_arrays([-1], [[0], [0]], 40, demand=[demand, 20], size=2).compact
        items = items_of(compact)
        for units in range(demand + 1):
            assert items.units(items.chosen(np.array([units, 0]))).tolist() == [units, 0]


def test_the_duals_come_near_the_relaxation():
    for seed in range(3):
        example = Example(seed, 40, most=1)
        bounds = [(0, 1)] * 40
        relaxed = -linprog(-example.weight, example.rows, example.limits, bounds=bounds).fun
        prices = whole_duals(example.whole, approximate_duals(example.whole, Deadline())[0])
        assert int(relaxed - 1e-6) <= example.whole.bound(prices) <= 1.01 * relaxed


def test_annealing_fits_and_comes_near_the_optimum():
    for seed in range(4):
        example, rng = Example(seed, 20), np.random.default_rng(seed)
        program, duals = example.items.program, example.items.duals
        chosen = anneal(program, duals, program.demand < 0, 300, Deadline(), rng)
        assert example.value(chosen) >= 0.9 * example.optimum()


def test_crossover_takes_the_better_pieces_that_fit():
    terminals = [[0], [0], [1], [1], [2], [2], [2]]
    weight = [1, 2, 2, 1, 1, 5, 5]
    compact = Instance.from_arrays([-1, 0, 1], terminals, 3, size=2, weight=weight).compact
    stages = _Stages(answer := Answer(compact), items_of(compact), True)
    ours, other = np.array([[1, 0, 1, 0, 1, 0, 0], [0, 1, 0, 1, 0, 1, 1]], bool)
    assert stages.offer(ours, "") and stages.offer(other, "")
    assert answer.units.tolist() == [0, 1, 1, 0, 1, 0, 0]
