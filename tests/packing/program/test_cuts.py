"""Cuts on their own, since branches would hide a weak one."""

from itertools import product

import numpy as np
import pytest
from scipy.sparse import csr_array

from chordal.core.deadline import Deadline
from chordal.core.numbers import Weights
from chordal.packing.program.cuts import violated_cuts
from chordal.packing.program.program import Program
from chordal.packing.program.relaxation import Relaxation
from chordal.packing.program.system import System


def cuts_of(matrix, capacity, weight, demand):
    """The relaxation's optimum, and the two sides of each cut."""
    places = np.nonzero(matrix)
    program = Program.from_entries(*places, capacity, Weights(weight), demand, matrix[places])
    relaxation = Relaxation(system := System(program, 720_720), program.demand * 0)
    optimum = relaxation.solve(system.whole_box, Deadline())
    found = violated_cuts(relaxation, optimum, thorough=True)
    sides = []
    for _, (ptr, columns, values), right, _ in found:
        left = csr_array((values, columns, ptr), (len(right), len(weight))).toarray()
        sides += zip(left, right, strict=True)
    return optimum.floor + optimum.fraction, sides


@pytest.mark.parametrize(("rows", "unit"), [(1, 1), (1, 10**9), (3, 1)])
def test_cuts_hold_for_whole_points_and_cut_off_the_relaxation(rows, unit):
    found = 0
    for seed in range(25):
        rng = np.random.default_rng(seed)
        matrix, capacity = rng.integers(10 * unit, 60 * unit, (rows, 6)), [100 * unit] * rows
        weight, demand = rng.integers(1, [[30], [3]], (2, 6))
        x, sides = cuts_of(matrix, capacity, weight, demand)
        points = np.array(list(product(*map(range, demand + 1))))
        points = points[(points @ matrix.T <= capacity).all(axis=1)]
        assert all((points @ left).max() <= right < left @ x for left, right in sides)
        found += bool(sides)
    assert found >= 20


def first_cut(sizes, capacity, weight):
    _, [(left, right), *_] = cuts_of(np.array([sizes]), [capacity], np.array(weight), 1)
    return left.tolist(), right


def test_a_column_that_is_too_large_is_cut_off():
    assert first_cut([3 * 10**6, 10**6], 2 * 10**6, [9, 1]) == ([1, 0], 0)


def test_a_cover_is_lifted_to_columns_at_zero():
    assert first_cut([6000, 7000, 12_400], 12_500, [9, 9, 1]) == ([1, 1, 1], 1)
