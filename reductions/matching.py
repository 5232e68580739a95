"""Three-dimensional matching as integral flow in a tree of height 3."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from chordal.core.errors import CheckError, InputError, brief
from chordal.core.subtrees import Subtrees
from chordal.core.tree import RootedTree
from chordal.packing.inputs import build_compact
from chordal.packing.instance import wrap_compact
from chordal.packing.solution import Solution
from reductions.gadget import Gadget, Served, listed, look_up

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from chordal.draw.canvas import Canvas
    from chordal.draw.diagram import Positions

Triple: TypeAlias = tuple[Hashable, Hashable, Hashable]

_PATHS = {
    "ab": "leaving out the triple {}",
    "ay": "giving the triple {} its y",
    "bz": "giving the triple {} its z",
}


class MatchingGadget(Gadget):
    """What ``from_three_dimensional_matching`` returns.

    Attributes
    ----------
    triples : list of tuples
        The source.
    offset : int
        The number of triples. The maximum flow is ``offset`` plus the maximum matching.
    """

    reduction = "matching-3d"

    def __init__(self, triples: list[Triple]) -> None:
        self.triples, self.offset = triples, len(triples)
        number: dict[Hashable, int] = {"root": 0}
        parent, capacity = [-1], [0]

        def child(label: Hashable, above: int, room: int) -> int:
            if label not in number:
                number[label] = len(parent)
                parent.append(above)
                capacity.append(room)
            return number[label]

        ends: list[int] = []
        for i, (x, y, z) in enumerate(triples):
            fork = child(("triple", i), child(("x", x), 0, 2), 2)
            a, b = child(("a", i), fork, 1), child(("b", i), fork, 1)
            ends += a, b, a, child(("y", y), 0, 1), b, child(("z", z), 0, 1)
        tree = RootedTree(np.array(parent), list(number))
        terminals = tree.position[np.array(ends, np.int64)]
        family = Subtrees(tree, np.arange(0, len(ends) + 1, 2), terminals)
        labels = [(path, i) for i in range(len(triples)) for path in _PATHS]
        above = np.array(capacity)[tree.original[1:]]
        compact = build_compact(family, labels, np.full(len(tree), np.inf), above, 1, 1)
        self.instance = wrap_compact(compact, labels)

    def lift(self, solution: Served) -> list[Triple]:
        """The triples that carry two units: a matching of size at least ``value - offset``."""
        flow = self._feasible_units(solution).reshape(-1, 3).sum(axis=1)
        return [self.triples[i] for i in np.flatnonzero(flow == 2).tolist()]

    def embed(self, answer: Iterable[Sequence[Hashable]]) -> Solution:
        """The flow of value ``offset`` plus the size of a matching, which is given as triples."""
        index = {triple: i for i, triple in enumerate(self.triples)}
        units = np.tile([1, 0, 0], (len(self.triples), 1))
        owner: dict[tuple[int, Hashable], Triple] = {}
        for triple in _checked(answer):
            units[look_up(index, triple, "one of the triples", CheckError)] = 0, 1, 1
            for side, element in enumerate(triple):
                if (other := owner.setdefault((side, element), triple)) != triple:
                    raise CheckError(
                        f"not a matching: {brief(other)} and {brief(triple)} share {brief(element)}"
                    )
        return self._solution(units.ravel())

    def _show(self, canvas: Canvas, pos: Positions | None) -> Figure:
        from reductions.pictures import show_matching

        self._refuse_positions(pos)
        return show_matching(canvas, self.instance, self.triples)

    def _vertex_meaning(self, vertex: int) -> str:
        if not vertex:
            return "the root, which joins the elements"
        label: Any = self.instance.compact.family.tree.labels[vertex]
        role, item = label
        if role in ("x", "y", "z"):
            return f"the element {brief(item)} of {role.upper()}"
        triple = f"the triple {brief(self.triples[item])}"
        return triple if role == "triple" else f"port {role} of {triple}"

    def _edge_meaning(self, lower: int) -> str:
        return f"the use of {self._vertex_meaning(lower)}"

    def _request_meaning(self, row: int) -> str:
        return list(_PATHS.values())[row % 3].format(brief(self.triples[row // 3]))


def from_three_dimensional_matching(triples: Iterable[Sequence[Hashable]]) -> MatchingGadget:
    """Build the flow instance, with M = 2 and capacities 1 and 2, for a set of triples. Linear.

    Under ``"root"`` hang the elements ``("x", x)``, ``("y", y)`` and ``("z", z)``, so one name may
    serve in all three places. Triple ``i`` is ``("triple", i)`` under its x, with the leaves
    ``("a", i)`` and ``("b", i)``. It can carry one unit on its own, the request ``("ab", i)``, or
    two by using up its elements, with ``("ay", i)`` and ``("bz", i)``.

    Parameters
    ----------
    triples : iterable
        ``(x, y, z)``, each element hashable.

    Returns
    -------
    MatchingGadget

    Examples
    --------
    >>> import chordal
    >>> gadget = from_three_dimensional_matching([(1, 1, 2), (1, 2, 1), (2, 1, 2)])
    >>> solution = chordal.solve(gadget.instance)
    >>> solution.value - gadget.offset, gadget.lift(solution)
    (2, [(1, 2, 1), (2, 1, 2)])

    References
    ----------
    Garg, Vazirani and Yannakakis, "Primal-dual approximation algorithms for integral flow and
    multicut in trees" (1997).
    """
    return MatchingGadget(_checked(triples))


def _checked(triples: Iterable[Any]) -> list[Triple]:
    result = []
    for position, given in enumerate(listed(triples, "the triples")):
        try:
            x, y, z = [] if isinstance(given, set | frozenset) else given
            hash((x, y, z))
        except (TypeError, ValueError):
            raise InputError(
                f"triple {position} must be three hashable elements in order, not {brief(given)}"
            ) from None
        result.append((x, y, z))
    return result
