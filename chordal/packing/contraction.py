"""The same problem without the objects that can never be overloaded."""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Bools, Ints, pointers
from chordal.core.kernel import kernel, subroutine
from chordal.core.numbers import UNBOUNDED, exact_dot, wide
from chordal.core.subtrees import Legs, Subtrees
from chordal.core.tree import RootedTree, child_toward, sums_below
from chordal.packing.compact import CompactInstance
from chordal.packing.matrix import nearest_rows


def binding_objects(compact: CompactInstance) -> Bools:
    """Objects whose capacities, with the demands, imply those of all the others."""
    tree, legs, demand = compact.family.tree, compact.family.legs, compact.demand
    most = exact_dot(demand, np.diff(legs.ptr) + 1)
    wanted, demand = wide(compact.loads(demand), most), wide(demand, most)
    ending = _ending(tree.parent, tree.head, legs, demand)
    return _binding(tree.parent, np.minimum(compact.capacity, wanted), wanted, *ending)


def contracted(compact: CompactInstance, binding: Bools) -> tuple[CompactInstance, Ints]:
    """An equivalent instance with capacities on vertices only, and the object behind each label.

    Every binding object becomes a vertex, and so does each stretch of others above one. Each
    request must hold a binding object, and shrinks to the smallest subtree that holds them all.
    """
    old = compact.family
    edges, vertices = binding.reshape(-1, 2).T
    at_or_below = sums_below(old.tree.parent, 1 * edges + vertices)
    opens = np.c_[vertices[old.tree.parent] & (at_or_below > 0), edges & (at_or_below > 1)]
    leaders = np.r_[0, 1 + np.flatnonzero((binding | opens.ravel())[1:])]
    vertex, parent = nearest_rows(old.tree.parent, leaders)
    tree = RootedTree(parent)
    capacity = np.full(2 * len(tree), UNBOUNDED, np.int64)
    capacity[1::2] = np.where(binding, compact.capacity, UNBOUNDED)[leaders[tree.original]]
    legs = Subtrees(tree, old.ptr, tree.position[vertex[2 * old.terminals + 1]]).legs
    ptr = pointers(np.diff(legs.ptr) + 1)
    terminals = _trimmed(tree.parent, tree.head, legs, capacity[1::2] == UNBOUNDED)
    family = Subtrees(tree, ptr, terminals)
    return CompactInstance(family, capacity, compact.demand, compact.weights), leaders


@kernel
def _ending(parent: Ints, head: Ints, legs: Legs, demand: Ints) -> tuple[Ints, Ints, Ints]:
    """By vertex, the demand that has it as a lower leaf, that ends just above the edge over it,
    and that consists of it alone."""
    at, over, alone = np.zeros((3, len(parent)), demand.dtype)
    for row in range(len(demand)):
        top, branches = legs.top[row], 0
        for leg in range(legs.ptr[row], legs.ptr[row + 1]):
            at[legs.leaf[leg]] += demand[row]
            branches += 1 if legs.join[leg] == top else 0
        if branches == 0:
            alone[top] += demand[row]
        elif branches == 1:
            over[child_toward(parent, head, top, legs.leaf[legs.ptr[row]])] += demand[row]
    return at, over, alone


@kernel
def _binding(parent: Ints, limit: Ints, wanted: Ints, at: Ints, over: Ints, alone: Ints) -> Bools:
    """Lift one limit at a time, each implied by those that still stand, so none rests on itself.

    ``rising[v]`` bounds the load on the edge above ``v`` by limits at or below that edge,
    ``falling[v]`` by limits at or above it, and ``inflow[v]`` sums ``rising`` over the children.
    """
    n, local = len(parent), at + alone
    rising, falling, inflow, widest = np.zeros((4, n), limit.dtype)
    for vertex in range(n - 1, -1, -1):
        edge, arriving = 2 * vertex, at[vertex] + inflow[vertex]
        _lift(limit, wanted, edge + 1, arriving + alone[vertex])
        _lift(limit, wanted, edge, min(arriving, limit[edge + 1]))
        if vertex:
            rising[vertex] = min(arriving, limit[edge + 1], limit[edge])
            inflow[parent[vertex]] += rising[vertex]
            widest[parent[vertex]] = max(widest[parent[vertex]], rising[vertex])
            local[parent[vertex]] += over[vertex]
    for vertex in range(n):
        edge, above = 2 * vertex, parent[vertex]
        if vertex:
            # The branches just finished may have lost limits that their bounds rested on.
            done = vertex - 1
            while done != above:
                bound = min(at[done] + inflow[done], limit[2 * done + 1], limit[2 * done])
                inflow[parent[done]] += bound - rising[done]
                rising[done], done = bound, parent[done]
            arriving = over[vertex] + falling[above] + (inflow[above] - rising[vertex])
            arriving = min(arriving, limit[2 * above + 1])
            _lift(limit, wanted, edge, arriving)
            falling[vertex] = min(arriving, limit[edge])
        # A request that does not end at a vertex uses two of its edges.
        around = falling[vertex] + inflow[vertex]
        passing = min(around // 2, around - max(widest[vertex], falling[vertex]))
        _lift(limit, wanted, edge + 1, local[vertex] + passing)
        # Whatever is not alone at the vertex uses an edge, also if it ends there.
        _lift(limit, wanted, edge + 1, alone[vertex] + around)
    return np.less(limit, wanted)


@subroutine
def _lift(limit: Ints, wanted: Ints, item: int, implied: int) -> None:
    if implied <= limit[item]:
        limit[item] = wanted[item]


@kernel
def _trimmed(parent: Ints, head: Ints, legs: Legs, free: Bools) -> Ints:
    """Each top and its leaves, moved one step inward if free. No two free vertices are adjacent."""
    terminals = np.empty(len(legs.top) + len(legs.leaf), np.int32)
    for row in range(len(legs.top)):
        top, first = legs.top[row], legs.ptr[row]
        if free[top]:
            top = child_toward(parent, head, top, legs.leaf[first])
        terminals[first + row] = top
        for leg in range(first, legs.ptr[row + 1]):
            leaf = legs.leaf[leg]
            terminals[leg + row + 1] = parent[leaf] if free[leaf] else leaf
    return terminals
