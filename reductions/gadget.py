"""What every reduction gives: an instance, and the way between its solutions and the source's."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

import numpy as np

from chordal.core.arrays import Ints, pointers
from chordal.core.errors import CheckError, InputError, brief
from chordal.core.files import PathLike
from chordal.core.graph import in_stable_order
from chordal.core.numbers import whole_number
from chordal.core.subtrees import Subtrees
from chordal.core.tree import RootedTree
from chordal.packing.answer import Answer
from chordal.packing.inputs import describe_object
from chordal.packing.instance import Instance
from chordal.packing.solution import Solution
from chordal.problems.colorable import ColorableSet

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from chordal.draw.canvas import Canvas
    from chordal.draw.diagram import Positions

Served: TypeAlias = Solution | ColorableSet | Mapping[Any, int] | Iterable[Hashable]


class Gadget(ABC):
    """An instance built from a source problem by a hardness proof.

    Attributes
    ----------
    instance : chordal.Instance
    reduction : str
        ``"independent-set"``, ``"matching-3d"`` or ``"set-cover"``.

    See Also
    --------
    from_independent_set, from_three_dimensional_matching, from_set_cover

    Examples
    --------
    >>> from reductions import from_independent_set
    >>> gadget = from_independent_set({"b": "ac"})
    >>> gadget.lift(gadget.embed("ac")), gadget.describe_vertex(1)
    (['a', 'c'], "the edge 'b' - 'a' of the graph")
    """

    reduction: ClassVar[str]
    instance: Instance

    @abstractmethod
    def lift(self, solution: Served) -> list[Any]:
        """Turn any feasible solution of the instance into an answer to the source problem.

        Parameters
        ----------
        solution : Solution, mapping or iterable
            What ``chordal.solve`` returns, request -> units, or just the requests served.

        Raises
        ------
        CheckError
            If the solution is not feasible, with the reason in the source's terms.
        """

    @abstractmethod
    def embed(self, answer: Iterable[Any]) -> Solution:
        """Turn an answer to the source problem into a solution that ``chordal.check`` accepts.

        Its upper bound is only the weight of all requests.

        Raises
        ------
        CheckError
            If the answer is wrong.
        """

    def draw(
        self,
        path: PathLike | None = None,
        *,
        pos: Positions | None = None,
        ax: Axes | None = None,
        title: str | None = None,
    ) -> Figure:
        """Draw the instance beside its source: a graph, or a table of the triples or sets.

        The arguments are those of ``chordal.draw.graph``. Only a graph takes ``pos``.

        Examples
        --------
        >>> from reductions import from_set_cover
        >>> from_set_cover({"A": [1, 2], "B": [2, 3]}, k=2).draw().axes[0].get_title()
        'source: 2 sets, k = 2'
        """
        from chordal.draw.canvas import Canvas

        return self._show(Canvas(path, ax, title), pos)

    def _show(self, canvas: Canvas, pos: Positions | None) -> Figure:
        raise InputError(f"there is no picture for a {type(self).__name__}")

    def _refuse_positions(self, pos: Positions | None) -> None:
        if pos is not None:
            raise InputError(f"pos places a graph, and the source of {self.reduction} is not one")

    def describe_vertex(self, vertex: Hashable) -> str:
        """What a vertex of the instance's tree stands for."""
        return self._vertex_meaning(self._position(vertex))

    def describe_edge(self, u: Hashable, v: Hashable) -> str:
        """What an edge of the instance's tree stands for."""
        tree = self.instance.compact.family.tree
        upper, lower = sorted(int(tree.position[self._position(end)]) for end in (u, v))
        if tree.parent[lower] != upper:
            raise InputError(f"{brief(u)} - {brief(v)} is not an edge of the gadget's tree")
        return self._edge_meaning(int(tree.original[lower]))

    def describe_request(self, request: Hashable) -> str:
        """What a request of the instance stands for."""
        return self._request_meaning(look_up(self._rows, request, "a request of the gadget"))

    @abstractmethod
    def _vertex_meaning(self, vertex: int) -> str:
        """Vertices are given by their position in the tree's labels."""

    @abstractmethod
    def _edge_meaning(self, lower: int) -> str:
        """An edge is given by its lower end."""

    @abstractmethod
    def _request_meaning(self, row: int) -> str:
        """Requests are given by their position."""

    def _position(self, vertex: Hashable) -> int:
        tree = self.instance.compact.family.tree
        return int(tree.original[look_up(tree.index, vertex, "a vertex of the gadget's tree")])

    @cached_property
    def _rows(self) -> dict[Hashable, int]:
        return {request: row for row, request in enumerate(self.instance.labels)}

    def _feasible_units(self, solution: Served) -> Ints:
        """The units of each request, which are 0 or 1, once they are known to fit."""
        if isinstance(solution, Solution | ColorableSet):
            solution = solution.served if isinstance(solution, Solution) else solution.vertices
        requests = listed(solution, "the solution")
        compact = self.instance.compact
        units = np.zeros(len(compact.demand), np.int64)
        for request in requests:
            row = look_up(self._rows, request, "a request of the gadget", CheckError)
            count = solution[request] if isinstance(solution, Mapping) else 1
            if count != 1 and whole_number(count, f"the units of {brief(request)}") > 1:
                raise CheckError(f"request {brief(request)} gets {count} units; its demand is 1")
            units[row] = count
        load = compact.loads(units)
        if len(overloaded := np.flatnonzero(load > compact.capacity)):
            item = int(overloaded[0])
            lower = int(compact.family.tree.original[item // 2])
            meaning = self._vertex_meaning(lower) if item % 2 else self._edge_meaning(lower)
            raise CheckError(
                f"{describe_object(compact.family.tree, item)} is overloaded, with load "
                f"{load[item]:,} and capacity {compact.capacity[item]:,}; it stands for {meaning}"
            )
        return units

    def _solution(self, units: Ints) -> Solution:
        answer = Answer(self.instance.compact)
        answer.units, answer.value, answer.method = units, answer.compact.value(units), "embedding"
        return answer.solution(self.instance.labels)

    def __repr__(self) -> str:
        return f"<Gadget for {self.reduction}: {self.instance!r}>"


def listed(items: Any, what: str) -> list[Any]:
    """A collection as a list, in an order that does not depend on hashing."""
    if not isinstance(items, Iterable):
        raise InputError(f"{what} must be a collection, not {brief(items)}")
    return in_stable_order(items.tolist() if isinstance(items, np.ndarray) else items)


def look_up(
    index: Mapping[Any, int], label: Any, what: str, error: type[Exception] = InputError
) -> int:
    """The number of a label that ought to be ``what``."""
    try:
        return index[label]
    except (KeyError, TypeError):
        raise error(f"{brief(label)} is not {what}") from None


def star_subtrees(leaves: int, ptr: Ints, terminals: Ints) -> Subtrees:
    """Subtrees of the star with the centre 0 and the leaves ``1..leaves``, rooted at the centre."""
    parent = np.zeros(leaves + 1, np.int32)
    parent[0] = -1
    tree = RootedTree(parent)
    return Subtrees(tree, ptr, tree.position[terminals])


def with_centre(ptr: Ints, leaves: Ints) -> tuple[Ints, Ints]:
    """Ragged rows of a star's leaves, with the centre put first in each."""
    return pointers(np.diff(ptr) + 1), np.insert(leaves, ptr[:-1], 0)
