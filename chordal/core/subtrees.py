"""A family of subtrees, stored by their terminals so that a long path costs two numbers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from chordal.core.arrays import Ints, pointers, sorted_rows, take_rows
from chordal.core.errors import InputError, brief
from chordal.core.graph import in_stable_order
from chordal.core.kernel import kernel, scalar_subroutine
from chordal.core.tree import RootedTree, child_toward, common_ancestor


class Legs(NamedTuple):
    """Each subtree as its top vertex and one *leg* for each of its other leaves.

    Subtree ``i`` has the legs ``ptr[i]..ptr[i + 1] - 1``, in preorder of their leaves. Leg ``j``
    climbs from ``leaf[j]`` and stops just short of ``join[j]``, which is the top or lies on an
    earlier leg. It owns each vertex on the way and the edge above it. Legs do not overlap.
    """

    top: Ints
    ptr: Ints
    leaf: Ints
    join: Ints

    def select(self, rows: Ints) -> Legs:
        """The legs of the chosen subtrees, in the order given."""
        ptr, entries = take_rows(self.ptr, rows)
        return Legs(self.top[rows], ptr, self.leaf[entries], self.join[entries])


@dataclass(frozen=True, eq=False)
class Subtrees:
    """Subtree ``i`` is the smallest one that holds ``terminals[ptr[i]:ptr[i + 1]]``.

    ``ptr`` is int64, and ``terminals`` is int32 in the tree's own numbering. No row is empty.
    """

    tree: RootedTree
    ptr: Ints
    terminals: Ints

    @classmethod
    def from_labels(
        cls, tree: RootedTree, terminals: Mapping[Any, Iterable[Hashable]], noun: str
    ) -> Subtrees:
        """Number the terminals of each key. Errors call a key ``noun``."""
        if not isinstance(terminals, Mapping):
            raise InputError(
                f"expected a mapping from each {noun} to vertices of the tree, "
                f"not {type(terminals).__name__}"
            )
        index, lengths = tree.index, []
        numbers: list[int] = []
        for key, row in terminals.items():
            before = len(numbers)
            try:
                numbers.extend(map(index.__getitem__, in_stable_order(row)))
            except KeyError as unknown:
                raise InputError(
                    f"{noun} {brief(key)} names {brief(unknown.args[0])}, "
                    "which is not a vertex of the tree"
                ) from None
            except TypeError:
                raise InputError(
                    f"{noun} {brief(key)} needs a list of vertices of the tree, not {brief(row)}"
                ) from None
            if len(numbers) == before:
                raise InputError(f"{noun} {brief(key)} names no vertex of the tree")
            lengths.append(len(numbers) - before)
        return cls(tree, pointers(lengths), np.array(numbers, np.int32))

    @cached_property
    def legs(self) -> Legs:
        """The shape of every subtree, in O(terminals * log n)."""
        tree = self.tree
        ptr, in_preorder = self.ptr, np.empty_like(self.terminals)
        if (np.diff(ptr) == 2).all():
            ends = self.terminals[::2], self.terminals[1::2]
            np.minimum(*ends, out=in_preorder[::2])
            np.maximum(*ends, out=in_preorder[1::2])
        else:
            ptr, in_preorder = sorted_rows(ptr, self.terminals, len(tree))
        return Legs(*_legs(tree.parent, tree.size, tree.head, ptr, in_preorder))

    @property
    def max_leaves(self) -> int:
        """The paper's M: the most leaves that a subtree has, its top aside."""
        return int(np.diff(self.legs.ptr).max(initial=0))

    def vertices(self) -> tuple[Ints, Ints]:
        """Every vertex of every subtree, top first, as ragged rows."""
        return _vertices(self.tree.parent, self.legs, pointers(self.sizes()))

    def sizes(self) -> Ints:
        """The number of vertices in each subtree."""
        depth = self.tree.depths()
        return 1 + np.diff(pointers(depth[self.legs.leaf] - depth[self.legs.join])[self.legs.ptr])

    def select(self, rows: Ints) -> Subtrees:
        """The chosen subtrees, in the order given, with their legs if those are known."""
        ptr, entries = take_rows(self.ptr, rows)
        chosen = Subtrees(self.tree, ptr, self.terminals[entries])
        if (legs := vars(self).get("legs")) is not None:
            vars(chosen)["legs"] = legs.select(rows)
        return chosen

    def rerooted(self, root: int) -> Subtrees:
        """The same subtrees on the tree hung from ``root``."""
        if root == 0:
            return self
        tree, new_number = self.tree.rerooted(root)
        return Subtrees(tree, self.ptr, new_number[self.terminals])

    def best_root(self) -> int:
        """A root that makes M smallest; the present one if that does."""
        tree = self.tree
        return int(_best_root(tree.parent, tree.size, tree.head, self.legs))

    def __len__(self) -> int:
        return len(self.ptr) - 1


@scalar_subroutine
def stretches(parent: Ints, head: Ints, legs: Legs, row: int, found: Ints) -> int:
    """Cut a subtree into one range of vertices for each chain that it meets; return how many.

    ``found[j]`` becomes ``(first, last)``. Range 0 starts at the top, the others at a chain's head,
    or just below the join of a leg that is not connected to the top.
    """
    found[0, 0] = found[0, 1] = legs.top[row]
    count = 1
    for leg in range(legs.ptr[row], legs.ptr[row + 1]):
        vertex, join = legs.leaf[leg], legs.join[leg]
        while head[vertex] > join:
            found[count, 0], found[count, 1] = head[vertex], vertex
            count += 1
            vertex = parent[head[vertex]]
        # Chains come first in preorder, so only the first leg can arrive along its join's chain.
        if vertex != join and join == legs.top[row]:
            found[0, 1] = vertex
        elif vertex != join:
            found[count, 0], found[count, 1] = join + 1, vertex
            count += 1
    return count


@kernel
def _legs(
    parent: Ints, size: Ints, head: Ints, ptr: Ints, in_preorder: Ints
) -> tuple[Ints, Ints, Ints, Ints]:
    top = np.empty(len(ptr) - 1, np.int32)
    leg_ptr = np.zeros(len(ptr), np.int64)
    leaf = np.empty(len(in_preorder), np.int32)
    join = np.empty(len(in_preorder), np.int32)
    count = 0
    for row in range(len(top)):
        last = ptr[row + 1] - 1
        top[row] = common_ancestor(parent, head, in_preorder[ptr[row]], in_preorder[last])
        for entry in range(ptr[row], last + 1):
            vertex = in_preorder[entry]
            if vertex == top[row] or (
                entry < last and in_preorder[entry + 1] < vertex + size[vertex]
            ):
                continue
            leaf[count], join[count] = vertex, top[row]
            if count > leg_ptr[row] and ptr[row] + 1 < last:
                join[count] = common_ancestor(parent, head, leaf[count - 1], leaf[count])
            count += 1
        leg_ptr[row + 1] = count
    if 2 * count >= len(leaf):  # too little is spare to be worth a copy
        return top, leg_ptr, leaf[:count], join[:count]
    return top, leg_ptr, leaf[:count].copy(), join[:count].copy()


@kernel
def _vertices(parent: Ints, legs: Legs, ptr: Ints) -> tuple[Ints, Ints]:
    vertices = np.empty(ptr[-1], np.int32)
    for row in range(len(legs.top)):
        free = ptr[row]
        vertices[free] = legs.top[row]
        for leg in range(legs.ptr[row], legs.ptr[row + 1]):
            vertex = legs.leaf[leg]
            while vertex != legs.join[leg]:
                free += 1
                vertices[free] = vertex
                vertex = parent[vertex]
    return ptr, vertices


@kernel
def _best_root(parent: Ints, size: Ints, head: Ints, legs: Legs) -> int:
    """A subtree's leaf goes uncounted when the root lies at or beyond it. Only the subtrees with
    the most leaves decide M, so look for a root that all of those agree on."""
    leaves = np.zeros(len(legs.top), np.int64)
    for row in range(len(legs.top)):
        at_top = 0
        for leg in range(legs.ptr[row], legs.ptr[row + 1]):
            at_top += 1 if legs.join[leg] == legs.top[row] else 0
        leaves[row] = legs.ptr[row + 1] - legs.ptr[row] + (1 if at_top == 1 else 0)
    most = leaves.max() if len(leaves) else 0
    votes = np.zeros(len(parent) + 1, np.int64)
    needed = 0
    for row in range(len(legs.top)):
        if leaves[row] == most:
            needed += 1
            for leaf in legs.leaf[legs.ptr[row] : legs.ptr[row + 1]]:
                votes[leaf] += 1
                votes[leaf + size[leaf]] -= 1
            if most > legs.ptr[row + 1] - legs.ptr[row]:
                child = child_toward(parent, head, legs.top[row], legs.leaf[legs.ptr[row]])
                votes[0] += 1
                votes[child] -= 1
                votes[child + size[child]] += 1
    for vertex in range(len(parent)):
        needed -= votes[vertex]
        if needed == 0:
            return vertex
    return 0
