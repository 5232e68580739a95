"""Shrinking a chordal graph outside a class to a minimal induced subgraph outside it."""

from __future__ import annotations

from collections import deque

import numpy as np

from chordal.classes.paths.assembly import Planner
from chordal.classes.paths.decomposition import Decomposition
from chordal.core.arrays import Bools, Ints, transpose
from chordal.core.graph import CompactGraph, induced_subgraph
from chordal.core.kernel import kernel
from chordal.core.tree import RootedTree
from chordal.structure.cliques import Cliques, find_cliques
from chordal.structure.elimination import Elimination, eliminate

# Below this many vertices, halving a block is as quick as thinning it.
_WORTH_THINNING = 16
# Every smaller chordal graph is an interval graph.
_SMALLEST_OBSTRUCTION = 6


def minimal_outside(graph: CompactGraph, planner: Planner) -> Ints:
    """The rising vertex numbers of a minimal induced subgraph that ``planner`` refuses.

    Blocks of vertices are dropped where the rest stays outside, and halved where not: about k log n
    recognitions for k vertices. Long paths would make k large, so a block may also be thinned to
    the paths across it, and a uniform stretch of a path is tested as one vertex.
    """
    order = _depth_first(eliminate(graph))
    search = _Search(induced_subgraph(CompactGraph(graph.indptr, graph.indices), order), planner)
    while search.sweep():
        pass
    return np.sort(order[search.vertices])


class _Search:
    """A subgraph outside the class. Each vertex's earlier neighbours form a clique."""

    def __init__(self, graph: CompactGraph, planner: Planner) -> None:
        self.graph, self.planner = graph, planner
        self.vertices = np.arange(len(graph))
        self.needed = np.zeros(len(graph), np.bool_)
        self.tied = _tied_to_previous(find_cliques(eliminate(graph)), len(graph))

    def sweep(self) -> bool:
        """Try all blocks, large before small. Say whether another sweep is called for."""
        before, stretches = len(self.vertices), False
        blocks = deque([(0, len(self.needed))])
        while blocks:
            first, beyond = blocks.popleft()
            low, high = np.searchsorted(self.vertices, (first, beyond)).tolist()
            if self.needed[self.vertices[low:high]].all() or self._drop(low, high):
                continue
            if high - low >= _WORTH_THINNING:
                high -= self._thin(low, high)
            breaks = low + 1 + np.flatnonzero(~self.tied[low + 1 : high])
            if len(breaks):
                middle = int(self.vertices[breaks[len(breaks) // 2]])
                blocks += (middle, beyond), (first, middle)
            elif high - low == 1:
                self.needed[self.vertices[low]] = True
            else:
                stretches = True
        # A stretch counts as one vertex only in the graph in which it was found.
        return stretches and len(self.vertices) < before

    def _drop(self, low: int, high: int) -> bool:
        if self.needed[self.vertices[low:high]].any():
            return False
        return self._shrink_to(np.r_[:low, high : len(self.vertices)])

    def _thin(self, low: int, high: int) -> int:
        """Keep of a block only what joins the later vertices to the earlier; count the dropped."""
        kept = self.needed[self.vertices]
        kept[:low] = kept[high:] = True
        _keep_paths(self.graph.indptr, self.graph.indices, kept, low, high)
        dropped = len(kept) - int(kept.sum())
        return dropped if dropped and self._shrink_to(np.flatnonzero(kept)) else 0

    def _shrink_to(self, kept: Ints) -> bool:
        """Move to that subgraph if it is outside the class too."""
        if len(kept) < _SMALLEST_OBSTRUCTION:
            return False
        graph = induced_subgraph(CompactGraph(self.graph.indptr, self.graph.indices), kept)
        decomposition = Decomposition(
            find_cliques(eliminate(graph)), np.arange(len(graph), dtype=np.int32)
        )
        if self.planner(decomposition) is not None:
            return False
        self.graph, self.vertices = graph, self.vertices[kept]
        self.tied = _tied_to_previous(decomposition.cliques, len(graph))
        return True


def _depth_first(elimination: Elimination) -> Ints:
    """The elimination tree in preorder, largest child last, so that blocks are compact."""
    tree = RootedTree(np.append(-1, elimination.follower + 1))
    finish = np.arange(len(tree)) + tree.size - tree.depths()
    return elimination.visits.take(tree.original[np.argsort(-finish)[1:]] - 1)


def _tied_to_previous(cliques: Cliques, n: int) -> Bools:
    """Whether each vertex and the one before it follow each other well inside a uniform path.

    A *joint* lies in just two cliques, each of which has one vertex that the other lacks. A run of
    joints is an induced path with the same further neighbours all along. Cut it, leaving two
    joints on each side: a model can then be drawn out along either stump, as its end clique has
    one neighbour that holds all those further vertices. So it is the same to drop one inner joint
    or many.
    """
    ptr, holders = transpose(cliques.ptr, cliques.members, n)
    upper, lower = holders[ptr[:-1]], holders[ptr[1:] - 1]
    size = np.diff(cliques.ptr)
    inner = (np.diff(ptr) == 2) & (size[upper] == size[lower])
    inner &= size[lower] == cliques.shared[lower] + 1
    total = np.add.reduceat(cliques.members, cliques.ptr[:-1], dtype=np.int64)
    ahead = np.where(inner, cliques.members[cliques.ptr[lower + 1] - 1], 0)
    behind = np.where(inner, total[upper] - total[lower] + ahead, 0)
    for _ in range(2):
        inner &= inner[ahead] & inner[behind]
    previous = np.arange(n) - 1
    tied: Bools = inner & inner[previous] & ((ahead == previous) | (behind == previous))
    return tied


@kernel
def _keep_paths(indptr: Ints, indices: Ints, kept: Bools, low: int, high: int) -> None:
    """A kept vertex with earlier neighbours in ``low..high - 1``, none kept, keeps the first."""
    for vertex in range(len(kept) - 1, low, -1):
        if kept[vertex]:
            choice = -1
            for neighbour in indices[indptr[vertex] : indptr[vertex + 1]]:
                if low <= neighbour < min(vertex, high) and (choice < 0 or kept[neighbour]):
                    choice = neighbour
            if choice >= 0:
                kept[choice] = True
