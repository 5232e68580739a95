"""Shrinking a chordal graph outside a class to a minimal induced subgraph outside it."""

from __future__ import annotations

from collections import deque

import numpy as np

from chordal.classes.candidate import Candidate
from chordal.classes.paths.assembly import Planner
from chordal.classes.paths.decomposition import Decomposition
from chordal.classes.paths.restriction import restricted
from chordal.classes.paths.stretches import Stretches
from chordal.core.arrays import Bools, Ints, inverse
from chordal.core.kernel import kernel
from chordal.core.tree import RootedTree
from chordal.structure.cliques import Cliques
from chordal.structure.elimination import Elimination

# Below this many vertices, halving a block is as quick as thinning it or looking for a stretch.
_LONG = 16
# Every smaller chordal graph is an interval graph.
_SMALLEST_OBSTRUCTION = 6


def minimal_outside(candidate: Candidate, planner: Planner) -> Ints:
    """The rising vertex numbers of a minimal induced subgraph that ``planner`` refuses.

    Blocks of vertices are dropped where the rest stays outside, and halved where not: about k log n
    recognitions for k vertices, each on the cliques alone. Long paths and suns would make k large,
    so a block may also be thinned to the paths across it, and a uniform stretch is tested at once.
    """
    order = _depth_first(candidate.elimination)
    members = inverse(order)[candidate.cliques.members]
    search = _Search(candidate.cliques._replace(members=members), len(order), planner)
    if len(order) >= _LONG:
        search.drop_twins()
    search.sweep()
    return np.sort(order[search.vertices])


class _Search:
    """A subgraph outside the class. Each vertex's earlier neighbours form a clique."""

    def __init__(self, cliques: Cliques, n: int, planner: Planner) -> None:
        self.cliques, self.planner = cliques, planner
        self.vertices = np.arange(n)
        # Without one of these the graph is inside, and so is any smaller one.
        self.needed = np.zeros(n, np.bool_)
        self.stretches: Stretches | None = None

    def drop_twins(self) -> None:
        """Of vertices in the same cliques, one will do. A clash of hashes only wastes the trial."""
        codes = np.random.default_rng(0).integers(2**63, size=len(self.cliques.parent))
        hashes = np.zeros(len(self.vertices), np.int64)
        np.add.at(hashes, self.cliques.members, codes.repeat(np.diff(self.cliques.ptr)))
        twins = np.ones(len(hashes), np.bool_)
        twins[np.unique(hashes, return_index=True)[1]] = False
        if twins.any():
            self._drop(np.flatnonzero(twins))

    def sweep(self) -> None:
        """Try all blocks, large before small."""
        blocks = deque([(0, int(self.vertices[-1]) + 1)])
        while blocks:
            first, beyond = blocks.popleft()
            places = self._unsettled(first, beyond)
            if not len(places) or self._drop(places):
                continue
            if len(places) == 1:
                self.needed[places] = True
                continue
            if len(places) >= _LONG:
                self._thin(places)
                self._settle_stretch(self._unsettled(first, beyond))
                places = self._unsettled(first, beyond)
            if len(places):
                middle = int(self.vertices[places[len(places) // 2]])
                blocks += (middle, beyond), (first, middle)

    def _unsettled(self, first: int, beyond: int) -> Ints:
        """The places of the block's vertices that are still there, and not known to be needed."""
        low, high = self.vertices.searchsorted((first, beyond)).tolist()
        places: Ints = low + np.flatnonzero(~self.needed[low:high])
        return places

    def _thin(self, places: Ints) -> None:
        """Keep of a block only what joins the later vertices to the earlier."""
        kept = np.ones(len(self.vertices), np.bool_)
        kept[places] = False
        ptr, members, _, shared = self.cliques
        home = np.empty(len(kept), np.int32)
        _keep_paths(ptr, members, shared, home, kept, int(places[0]), int(places[-1]) + 1)
        if kept[places].any() and not kept.all():
            self._drop(np.flatnonzero(~kept))

    def _settle_stretch(self, places: Ints) -> None:
        """Drop one stretch that meets the block, or learn that all of it is needed."""
        self.stretches = self.stretches or Stretches(self.cliques, len(self.vertices))
        if len(inner := places[self.stretches.inner[places]]):
            stretch = np.array(self.stretches.around(int(inner[0])))
            if not self._drop(stretch):
                self.needed[stretch] = True

    def _drop(self, places: Ints) -> bool:
        """Move to the subgraph without those vertices, if it is outside the class too."""
        kept = np.ones(len(self.vertices), np.bool_)
        kept[places] = False
        if (n := len(kept) - len(places)) < _SMALLEST_OBSTRUCTION:
            return False
        cliques = restricted(self.cliques, kept)
        if self.planner(Decomposition(cliques, np.arange(n, dtype=np.int32))) is not None:
            return False
        self.cliques, self.stretches = cliques, None
        self.vertices, self.needed = self.vertices[kept], self.needed[kept]
        return True


def _depth_first(elimination: Elimination) -> Ints:
    """The elimination tree in preorder, largest child last, so that blocks are compact."""
    tree = RootedTree(np.append(-1, elimination.follower + 1))
    finish = np.arange(len(tree)) + tree.size - tree.depths()
    return elimination.visits.take(tree.original[np.argsort(-finish)[1:]] - 1)


@kernel
def _keep_paths(
    ptr: Ints, members: Ints, shared: Ints, home: Ints, kept: Bools, low: int, high: int
) -> None:
    """A kept vertex with earlier neighbours in ``low..high - 1``, none kept, keeps the first.

    They are among the members of its ``home``, the clique in which it is new, and precede it there.
    """
    for clique in range(len(shared)):
        for entry in range(ptr[clique] + shared[clique], ptr[clique + 1]):
            home[members[entry]] = clique
    for vertex in range(len(kept) - 1, low, -1):
        if kept[vertex]:
            choice, entry = high, ptr[home[vertex]]
            while members[entry] != vertex:
                neighbour = members[entry]
                if low <= neighbour < high and kept[neighbour]:
                    choice = neighbour
                    break
                if low <= neighbour < choice:
                    choice = neighbour
                entry += 1
            if choice < high:
                kept[choice] = True
