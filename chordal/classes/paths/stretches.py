"""Uniform stretches of a graph, in which it is the same to drop one vertex or all.

Cut such a stretch, and leave a stump on each side. Any model of the rest can be drawn out along
either stump, so in every path class the rest is a member if and only if the graph without any one
vertex of the cut is. Long obstructions consist mostly of two kinds.

- A *joint* lies in just two cliques, each of which has one vertex that the other lacks. A run of
  joints is an induced path with the same further neighbours all along. A stump has two joints, so
  its end clique has one neighbour that holds all those further vertices.
- A *ray* is a vertex of degree two whose neighbours are twins but for their two rays each. A run of
  rays and their neighbours is an arc of a sun. A stump has four rays, which only VPT and DV allow.
  There its last vertex has the path of its twins, with one end free for a further ray.
"""

from __future__ import annotations

import numpy as np

from chordal.core.arrays import Bools, Ints, pointers, row_of_entries, take_rows, transpose
from chordal.structure.cliques import Cliques

_STUMP_OF_JOINTS = 2
_STUMP_OF_SUN = 8


class Stretches:
    """``links[v]`` are the two vertices next to ``v`` in its run, if it is ``inner``."""

    def __init__(self, cliques: Cliques, n: int) -> None:
        holders = transpose(cliques.ptr, cliques.members, n)
        joints, path_links = _joints(cliques, *holders)
        arcs, sun_links = _arcs(cliques, *holders)
        joints = _eroded(joints, path_links, _STUMP_OF_JOINTS)
        self.inner = joints | _eroded(arcs, sun_links, _STUMP_OF_SUN)
        self.links = np.where(joints[:, None], path_links, sun_links)

    def around(self, vertex: int) -> list[int]:
        """The stretch of an inner vertex. A whole ring must leave some of itself for stumps."""
        found, seen = [vertex], {vertex}
        for current in found:
            for other in self.links[current].tolist():
                if self.inner[other] and other not in seen:
                    seen.add(other)
                    found.append(other)
        is_ring = self.inner[self.links[found]].all()
        return found[: max(len(found) - 2 * _STUMP_OF_SUN, 1)] if is_ring else found


def _eroded(inner: Bools, links: Ints, steps: int) -> Bools:
    for _ in range(steps if inner.any() else 0):
        inner = inner & inner[links[:, 0]] & inner[links[:, 1]]
    return inner


def _joints(cliques: Cliques, ptr: Ints, holders: Ints) -> tuple[Bools, Ints]:
    upper, lower = holders[ptr[:-1]], holders[ptr[1:] - 1]
    size = np.diff(cliques.ptr)
    joint = (np.diff(ptr) == 2) & (size[upper] == size[lower])
    joint &= size[lower] == cliques.shared[lower] + 1
    total = np.add.reduceat(cliques.members, cliques.ptr[:-1], dtype=np.int64)
    ahead = np.where(joint, cliques.members[cliques.ptr[lower + 1] - 1], 0)
    behind = np.where(joint, total[upper] - total[lower] + ahead, 0)
    return joint, np.column_stack((ahead, behind))


def _arcs(cliques: Cliques, ptr: Ints, holders: Ints) -> tuple[Bools, Ints]:
    count = np.diff(ptr)
    triangles = np.flatnonzero(np.diff(cliques.ptr) == 3)
    corners = cliques.members[cliques.ptr[triangles, None] + np.arange(3)]
    corners = np.take_along_axis(corners, count[corners].argsort(axis=1), axis=1)
    is_ray = (count[corners[:, 0]] == 1) & (count[corners[:, 1]] > 2)
    rays, feet = corners[is_ray, 0], corners[is_ray, 1:]
    on_arc = np.bincount(feet.ravel(), minlength=len(count)) == 2
    links = np.zeros((len(count), 2), np.int64)
    links[rays] = feet
    by_foot = np.argsort(feet.ravel())
    links[on_arc] = rays[by_foot[on_arc[feet.ravel()[by_foot]]] // 2].reshape(-1, 2)
    # Compare the feet's other cliques, entry by entry.
    of_ray = np.zeros(len(cliques.parent), np.bool_)
    of_ray[triangles[is_ray]] = True
    other_ptr, others = pointers(~of_ray[holders])[ptr], holders[~of_ray[holders]]
    alike = on_arc[feet].all(axis=1) & (count[feet[:, 0]] == count[feet[:, 1]])
    rays, feet = rays[alike], feet[alike]
    (pair_ptr, left), (_, right) = (take_rows(other_ptr, foot) for foot in feet.T)
    on_arc[rays] = True
    on_arc[rays[row_of_entries(pair_ptr)[others[left] != others[right]]]] = False
    return on_arc, links
