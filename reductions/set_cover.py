"""Set cover as Max k-Colorable Set on a split graph."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from chordal.core.arrays import labelled, pointers
from chordal.core.errors import CheckError, InputError, brief
from chordal.core.numbers import whole_number
from chordal.core.representation import represent
from chordal.packing.inputs import build_compact
from chordal.packing.instance import wrap_compact
from chordal.packing.solution import Solution
from reductions.gadget import Gadget, Served, listed, look_up, star_subtrees, with_centre

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.figure import Figure

    from chordal.draw.canvas import Canvas
    from chordal.draw.diagram import Positions

# The gadget lists what each set lacks, so its size is about sets times elements.
MAX_PAIRS = 50_000_000


class SetCoverGadget(Gadget):
    """What ``from_set_cover`` returns.

    Attributes
    ----------
    sets : dict
        The source: name -> its elements.
    elements : list
        The union of the sets. Leaf ``i`` of the star stands for ``elements[i - 1]``.
    k : int
        The number of colors: the ``k`` that was asked for, or the number of sets if that is less.
    target : int
        ``len(elements) + k``. The optimum reaches it exactly when ``k`` sets cover the elements.
    """

    reduction = "set-cover"

    def __init__(self, sets: dict[Hashable, list[Hashable]], k: int) -> None:
        self.sets, self.k = sets, min(k, len(sets))
        self.elements = list(dict.fromkeys(chain.from_iterable(sets.values())))
        n = len(self.elements)
        self.target = n + self.k
        if len(sets) * n > MAX_PAIRS:
            raise InputError(
                f"{len(sets):,} sets times {n:,} elements is more than the limit of {MAX_PAIRS:,}"
            )
        column = {element: position for position, element in enumerate(self.elements)}
        self._holds = np.zeros((len(sets), n), bool)
        for row, members in enumerate(sets.values()):
            self._holds[row, [column[element] for element in members]] = True
        lacks = ~self._holds
        ptr, terminals = with_centre(pointers(lacks.sum(axis=1)), np.nonzero(lacks)[1] + 1)
        leaves = np.arange(1, n + 1)
        family = star_subtrees(n, np.r_[ptr, ptr[-1] + leaves], np.r_[terminals, leaves])
        labels = [("set", name) for name in sets] + [("element", e) for e in self.elements]
        compact = build_compact(family, labels, np.full(n + 1, self.k), np.full(n, np.inf), 1, 1)
        self.instance = wrap_compact(compact, labels)

    @cached_property
    def graph(self) -> nx.Graph[Any]:
        """The split graph, for networkx. Its vertices are the instance's requests."""
        return represent(self.instance.compact.family, self.instance.labels).to_graph()

    def lift(self, solution: Served) -> list[Hashable]:
        """The names of the sets served, at most ``k``. They cover if the value is ``target``.

        The solution may also be what ``chordal.max_k_colorable_set`` returns for ``graph``.
        """
        units = self._feasible_units(solution)
        return labelled(list(self.sets), np.flatnonzero(units[: len(self.sets)]))

    def embed(self, answer: Iterable[Hashable]) -> Solution:
        """Serve the named sets, further ones up to ``k``, and the elements that all these cover."""
        rows = self._set_rows(answer)
        if len(rows) > self.k:
            raise CheckError(f"{len(rows):,} sets are more than k = {self.k:,}")
        chosen = np.zeros(len(self.sets), bool)
        chosen[rows] = True
        chosen[np.flatnonzero(~chosen)[: self.k - len(rows)]] = True
        return self._solution(np.r_[chosen, self._holds[chosen].any(axis=0)].astype(np.int64))

    def uncovered(self, names: Iterable[Hashable]) -> list[Hashable]:
        """The elements that lie in none of the named sets."""
        covered = self._holds[self._set_rows(names)].any(axis=0)
        return labelled(self.elements, np.flatnonzero(~covered))

    def _set_rows(self, names: Iterable[Hashable]) -> list[int]:
        index = {name: row for row, name in enumerate(self.sets)}
        given = listed(names, "a cover")
        return sorted({look_up(index, name, "the name of a set", CheckError) for name in given})

    def _show(self, canvas: Canvas, pos: Positions | None) -> Figure:
        from reductions.pictures import show_set_cover

        self._refuse_positions(pos)
        return show_set_cover(canvas, self.instance, self.sets, self.elements, self.k)

    def _vertex_meaning(self, vertex: int) -> str:
        if not vertex:
            return "the clique of all sets"
        return (
            f"the clique of the element {brief(self.elements[vertex - 1])} and the sets without it"
        )

    def _edge_meaning(self, lower: int) -> str:
        return f"the sets without the element {brief(self.elements[lower - 1])}"

    def _request_meaning(self, row: int) -> str:
        label: Any = self.instance.labels[row]
        return f"the {label[0]} {brief(label[1])}"


def from_set_cover(
    sets: Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]], k: int
) -> SetCoverGadget:
    """Build the split graph whose largest k-colorable set tells whether k sets cover their union.

    The vertices ``("set", name)`` form a clique, and ``("element", e)`` is joined to the sets that
    lack ``e``. The instance is that graph on its clique tree, a star, with capacity ``k`` at every
    vertex. Time and size are O(sets * elements).

    Parameters
    ----------
    sets : mapping or sequence
        Name -> elements. The sets of a sequence are named 0, 1, ...
    k : int
        The most sets that a cover may have.

    Returns
    -------
    SetCoverGadget

    Raises
    ------
    InputError
        If sets times elements is more than 50,000,000.

    Examples
    --------
    >>> import chordal
    >>> gadget = from_set_cover({"A": [1, 2], "B": [2, 3], "C": [3, 4]}, k=2)
    >>> solution = chordal.solve(gadget.instance)
    >>> solution.value == gadget.target, gadget.lift(solution)
    (True, ['A', 'C'])

    References
    ----------
    Yannakakis and Gavril, "The maximum k-colorable subgraph problem for chordal graphs" (1987).
    """
    named = sets.items() if isinstance(sets, Mapping) else enumerate(listed(sets, "the sets"))
    members: dict[Hashable, list[Hashable]] = {}
    for name, elements in named:
        try:
            members[name] = list(dict.fromkeys(listed(elements, f"set {brief(name)}")))
        except TypeError:
            raise InputError(f"set {brief(name)} has an element that is not hashable") from None
    return SetCoverGadget(members, whole_number(k, "k"))
