"""A MaxSubtreesBL instance in the user's own terms."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Generic

import numpy as np

from chordal.checking.graphs import PlainGraph
from chordal.checking.instances import Links, PlainInstance
from chordal.core.arrays import Ints, split_rows
from chordal.core.graph import GraphLike, as_compact
from chordal.core.labels import Label
from chordal.core.notebook import html_summary
from chordal.core.numbers import UNBOUNDED, PerItem, flag, per_item
from chordal.core.plain import plain_values, replayable
from chordal.core.subtrees import Subtrees
from chordal.core.tree import RootedTree
from chordal.packing import inputs
from chordal.packing.compact import CompactInstance
from chordal.packing.inputs import Capacity

if TYPE_CHECKING:
    import networkx as nx
    from numpy.typing import ArrayLike


class Instance(Generic[Label]):
    """A tree with capacities, and requests that each need a subtree of it.

    Serving one unit of a request loads every vertex and edge of its subtree by its size. The aim
    is the greatest total weight of units that overloads nothing.

    Parameters
    ----------
    tree : graph
        Parallel edges of a multigraph add their capacities.
    requests : mapping
        Request -> terminals. Its subtree is the smallest one that holds them.
    vertex_capacity, edge_capacity : str, number, mapping or None
        An attribute name, one value for all, or a mapping (by ``(u, v)`` for edges). Whatever has
        no capacity is unbounded.
    demand, weight : number or mapping
        The units that a request wants, and the worth of each. Missing ones are 1.
    root : optional
        By default, a vertex that makes ``max_leaves`` smallest.
    size : number or mapping
        The load of one unit, a whole number. Missing ones are 1. A unit is never split, so a stream
        of 40 that is admitted entirely or not at all has size 40 and demand 1.
    duplex : bool
        Whether each direction of a link has a capacity of its own. A request's first terminal is
        then its source, and it loads each link in the direction away from that. One capacity
        serves each direction, unless a mapping or a directed graph has both ``(u, v)``, which
        leads from u to v, and ``(v, u)``. Vertices count all that passes them.

    Raises
    ------
    InputError
        If the graph is no tree, a request names no vertex of it, a number is negative or past
        2**62, or with ``duplex`` a request's terminals are a set.

    See Also
    --------
    solve, read_network, Instance.from_arrays

    Notes
    -----
    A request is stored by its terminals, so time and memory do not grow with its subtree.

    Examples
    --------
    >>> Instance({"hub": "abc"}, {"x": "ab", "y": "abc"}, edge_capacity=1)
    <Instance: 2 requests on a tree with 4 vertices, M = 2>
    >>> link = Instance({"a": "b"}, {"x": "ab"}, edge_capacity={("a", "b"): 9}, duplex=True)
    >>> sorted(link.tree.edges(data="capacity"))
    [('a', 'b', 9), ('b', 'a', 9)]
    """

    compact: CompactInstance
    labels: Sequence[Label]
    # What a person calls each tree vertex, where a file gave labels beside ids.
    display_names: Mapping[Hashable, str] = MappingProxyType({})

    def __init__(
        self,
        tree: GraphLike,
        requests: Mapping[Label, Iterable[Hashable]],
        vertex_capacity: Capacity = "capacity",
        edge_capacity: Capacity = "capacity",
        demand: PerItem = 1,
        weight: PerItem = 1,
        root: Hashable | None = None,
        size: PerItem = 1,
        *,
        duplex: bool = False,
    ) -> None:
        duplex, numbers = flag(duplex, "duplex"), list(map(replayable, (demand, weight, size)))
        tree, requests = inputs.replayable_rows(tree), inputs.replayable_rows(requests)
        shape, vertex_capacity = inputs.undirected(tree, duplex), replayable(vertex_capacity)
        rooted = RootedTree.from_graph(as_compact(shape), root)
        family, self.labels = Subtrees.from_labels(rooted, requests, "request"), list(requests)
        if duplex:
            inputs.require_sources(requests.items())
        at_vertices = inputs.vertex_capacities(tree, rooted, vertex_capacity)
        down, *up = inputs.edge_capacities(tree, rooted, edge_capacity, duplex)
        self.compact = inputs.build_compact(family, self.labels, at_vertices, down, *numbers, *up)
        if root is None:
            self.compact = self.compact.rerooted(family.best_root())[0]
        self.plain = PlainInstance(
            inputs.plain_graph(shape),
            list(requests),
            *inputs.plain_terminals(requests.values()),
            plain_values(vertex_capacity, tree),
            inputs.plain_links(tree, edge_capacity, duplex),
            *map(plain_values, numbers),
        )._replace(duplex=duplex)

    @classmethod
    def from_arrays(
        cls,
        parent: ArrayLike,
        terminals: Ints | Iterable[Iterable[int]],
        vertex_capacity: PerItem = None,
        edge_capacity: PerItem = None,
        demand: PerItem = None,
        weight: PerItem = None,
        size: PerItem = None,
        *,
        duplex: bool = False,
    ) -> Instance[int]:
        """Build an instance on the vertices ``0..n-1`` with the requests ``0, 1, ...``.

        Parameters
        ----------
        parent : array of int
            It is -1 at the root.
        terminals : 2-dimensional array or list of lists
            A row for each request.
        vertex_capacity, edge_capacity : array or number, optional
            ``edge_capacity[v]`` belongs to the edge above ``v``. None or infinity is unbounded.
        demand, weight, size : array or number, optional
            As in ``Instance``.
        duplex : bool
            As in ``Instance``. ``edge_capacity[v]`` may then be a pair, as in an array of two
            columns: down to ``v``, and up from it.

        Returns
        -------
        Instance

        Examples
        --------
        >>> Instance.from_arrays([-1, 0, 0], [[1, 2], [0]], vertex_capacity=1).requests
        {0: (1, 2), 1: (0,)}
        """
        duplex, numbers = flag(duplex, "duplex"), list(map(replayable, (demand, weight, size)))
        if isinstance(terminals, Iterable) and not isinstance(terminals, np.ndarray):
            terminals = list(map(replayable, terminals))
            inputs.require_sources(enumerate(terminals if duplex else ()))
        tree = RootedTree(parents := inputs.checked_parents(parent))
        family = inputs.numbered_terminals(tree, terminals)
        labels, vertex_capacity = range(len(family)), replayable(vertex_capacity)
        at_vertices = per_item(vertex_capacity, tree.labels, "vertex_capacity", None)[tree.original]
        above = inputs.capacities_above(edge_capacity, tree, duplex)
        down, *up = (way[tree.original[1:]] for way in above)
        compact = inputs.build_compact(family, labels, at_vertices, down, *numbers, *up)
        lower = np.flatnonzero(parents >= 0)
        ends = np.column_stack((parents[lower], lower)).ravel()
        plain = PlainInstance(
            PlainGraph(range(len(parents)), ends),
            labels,
            *inputs.plain_terminals(terminals),
            plain_values(vertex_capacity),
            _plain_links(ends, [way[lower] for way in above]),
            *map(plain_values, numbers),
        )._replace(duplex=duplex)
        return wrap_compact(compact, labels, plain)

    @cached_property
    def plain(self) -> PlainInstance:
        """What ``check`` reads: a copy of the input or, if we made the instance, of its arrays."""
        compact, tree = self.compact, self.compact.family.tree
        ends = tree.original[np.column_stack((tree.parent, np.arange(len(tree))))[1:].ravel()]
        capacity = np.where(compact.capacity < UNBOUNDED, compact.capacity, np.array(None))
        units, grain = compact.weights.units, compact.weights.grain
        return PlainInstance(
            PlainGraph(tree.labels, ends),
            self.labels,
            np.diff(compact.family.ptr),
            tree.original[compact.family.terminals],
            capacity[2 * tree.position + 1],
            _plain_links(ends, np.split(capacity[compact.links], 1 + compact.duplex)),
            compact.demand,
            units if grain == 1 else units.astype(object) * grain,
            compact.sizes,
            duplex=compact.duplex,
        )

    @cached_property
    def tree(self) -> nx.Graph[Any]:
        """The tree for networkx. Each bounded vertex and edge has a ``capacity`` attribute.

        With duplex links it is a ``DiGraph`` that has both directions.
        """
        compact, graph = self.compact, self.compact.family.tree.to_networkx()
        graph = graph.to_directed() if compact.duplex else graph
        bounded = np.flatnonzero(compact.capacity < UNBOUNDED)
        limits = compact.capacity[bounded].tolist()
        for ends, limit in zip(compact.object_names(bounded), limits, strict=True):
            (graph.edges[ends] if ends[1:] else graph.nodes[ends[0]])["capacity"] = limit
        return graph

    @cached_property
    def requests(self) -> dict[Label, tuple[Any, ...]]:
        """Request -> its terminals."""
        family = self.compact.family
        rows = split_rows(family.ptr, family.tree.names(family.terminals))
        return dict(zip(self.labels, map(tuple, rows), strict=True))

    @cached_property
    def demand(self) -> dict[Label, int]:
        """Request -> the units that it wants."""
        return dict(zip(self.labels, self.compact.demand.tolist(), strict=True))

    @cached_property
    def weight(self) -> dict[Label, int | float]:
        """Request -> the worth of one unit."""
        weights = self.compact.weights
        return dict(zip(self.labels, map(weights.number, weights.units.tolist()), strict=True))

    @cached_property
    def size(self) -> dict[Label, int]:
        """Request -> the load that one unit puts on each of its vertices and edges."""
        return dict(zip(self.labels, self.compact.sizes.tolist(), strict=True))

    @property
    def duplex(self) -> bool:
        """Whether links have a capacity for each direction."""
        return self.compact.duplex

    @property
    def root(self) -> Any:
        """The root of the tree."""
        return self.compact.family.tree.name(0)

    @property
    def max_leaves(self) -> int:
        """The paper's M: the most leaves in a subtree, not counting its vertex nearest the root."""
        return self.compact.family.max_leaves

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Version 0.1 pickled the arrays as ``model``.
        self.__dict__ = {"compact" if key == "model" else key: item for key, item in state.items()}

    def __repr__(self) -> str:
        family = self.compact.family
        return (
            f"<Instance: {len(family):,} requests on a {'duplex ' * self.duplex}tree with "
            f"{len(family.tree):,} vertices, M = {self.max_leaves}>"
        )

    def _repr_html_(self) -> str:
        family, weights = self.compact.family, self.compact.weights
        facts = {"requests": len(family), "tree vertices": len(family.tree), "M": self.max_leaves}
        columns: dict[str, Iterable[Any]] = {"request": self.labels, "demand": self.compact.demand}
        columns["weight"] = map(weights.number, weights.units)
        if self.compact.sized:
            columns["size"] = self.compact.sizes
        rows = zip(*columns.values(), strict=True)
        return html_summary("Instance", facts, tuple(columns), rows, len(family))


def wrap_compact(
    compact: CompactInstance, labels: Sequence[Hashable], plain: PlainInstance | None = None
) -> Instance:
    """The instance of arrays that are known to be sound; ``labels[i]`` names request ``i``.

    ``plain`` is the user's input, if the arrays were made from one.
    """
    instance = Instance.__new__(Instance)
    instance.compact, instance.labels = compact, labels
    if plain is not None:
        instance.plain = plain
    return instance


def _plain_links(ends: Ints, ways: Sequence[Ints]) -> Links:
    """The links between ``ends`` and, if there is a second way, those that lead back."""
    both = ends, ends.reshape(-1, 2)[:, ::-1].ravel()
    return Links(np.concatenate(both[: len(ways)]), np.concatenate(ways), directed=True)
