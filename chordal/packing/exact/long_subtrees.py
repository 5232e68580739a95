"""An instance as a program, without writing out its matrix if the subtrees are long."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chordal.core.arrays import Floats, Ints, pointers
from chordal.core.numbers import UNBOUNDED
from chordal.packing.compact import CompactInstance
from chordal.packing.greedy import bottom_up_greedy
from chordal.packing.matrix import objects_used, row_differences, sized_matrix
from chordal.packing.program.program import Program, moderating
from chordal.packing.sparse import Sparse

# The matrix is left unwritten once it has this many entries for each request, leg and object.
LONG_SUBTREES = 8


def as_program(compact: CompactInstance, objects: Ints) -> Program:
    """The instance with a row for each of the sorted ``objects``."""
    numbers = compact.capacity[objects], compact.demand, compact.weights
    ptr, none = pointers(objects_used(compact, objects)), np.zeros(0, np.int32)
    if ptr[-1] > LONG_SUBTREES * (len(ptr) + len(compact.family.legs.leaf) + len(objects)):
        return LongSubtrees(Sparse(ptr, none, compact.sizes), *numbers, compact, objects)
    return Program(sized_matrix(compact, objects), *numbers)


@dataclass(frozen=True, eq=False)
class LongSubtrees(Program):
    """``matrix`` has no places, and one value a column. Memory grows with the terminals."""

    compact: CompactInstance
    objects: Ints

    @cached_property
    def row_scale(self) -> Ints:
        return moderating(np.full(len(self.objects), self.widest))

    @cached_property
    def volume(self) -> Floats:
        return np.asarray(np.diff(self.matrix.ptr) * self.compact.sizes.astype(float))

    def loads(self, units: Ints) -> Ints:
        return np.asarray(self.compact.loads(units)[self.objects])

    def costs(self, duals: Ints) -> Ints:
        totals = self.compact.totals(self._by_object(duals, 0))
        return np.asarray(totals.astype(duals.dtype) * self.compact.sizes)

    def rows(self, chosen: Ints) -> Sparse:
        return sized_matrix(self.compact, self.objects[chosen]).transposed(len(chosen))

    def for_solver(self) -> tuple[Sparse, Ints]:
        from scipy.sparse import coo_array

        rows, columns, signs, above = row_differences(self.compact, self.objects)
        values = signs * self.compact.sizes[columns] / self.row_scale.max(initial=1)
        matrix = coo_array((values, (rows, columns)), (len(self.objects), len(self.demand))).tocsc()
        matrix.eliminate_zeros()
        return Sparse(matrix.indptr, matrix.indices, matrix.data), above

    def greedy(self, room: Ints, wanted: Ints, order: Ints) -> Ints:
        capacity = self._by_object(room.astype(np.int64), UNBOUNDED)
        return bottom_up_greedy(replace(self.compact, capacity=capacity, demand=wanted), order)

    def select(self, requests: Ints) -> tuple[Program, Ints]:
        compact = self.compact.select(requests)
        kept = np.flatnonzero(compact.crossings(np.ones(len(requests), np.int64))[self.objects])
        return as_program(compact, self.objects[kept]), kept

    def on_rows(self, kept: Ints) -> Program:
        return as_program(self.compact, self.objects[kept])

    def parts(self) -> tuple[Ints, Ints]:
        """Long subtrees rarely fall into parts, so none are looked for."""
        return np.array([0, len(self.demand)]), np.arange(len(self.demand))

    def _by_object(self, by_row: Ints, elsewhere: int) -> Ints:
        values = np.full(len(self.compact.capacity), elsewhere, by_row.dtype)
        values[self.objects] = by_row
        return values
