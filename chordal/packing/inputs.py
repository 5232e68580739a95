"""The many ways to give capacities, demands and terminals, each brought to one array."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, permutations
from typing import Any, TypeAlias, TypeGuard

import numpy as np

from chordal.checking.graphs import PlainGraph
from chordal.checking.instances import Links
from chordal.core import numbers
from chordal.core.arrays import Ints, pointers
from chordal.core.errors import InputError, brief
from chordal.core.foreign import is_a
from chordal.core.graph import as_compact, by_vertex, edge_attribute
from chordal.core.numbers import UNBOUNDED, PerItem, amounts, keyed, per_item
from chordal.core.plain import replayable
from chordal.core.subtrees import Subtrees
from chordal.core.tree import RootedTree
from chordal.packing.compact import CompactInstance

Capacity: TypeAlias = "str | PerItem"
Link: TypeAlias = tuple[Any, ...]

# Only this name may be absent from a tree; any other is taken for a misspelling.
DEFAULT_ATTRIBUTE = "capacity"
_BOTH_UNBOUNDED = (None, np.inf), (np.inf, None)


def plain_graph(graph: Any) -> PlainGraph:
    """A graph for the checker. Wherever it came with labels, the solvers' numbering has no part."""
    if is_a(graph, "networkx", "Graph") and not graph.is_directed():
        return PlainGraph(list(graph), list(chain.from_iterable(graph.edges())))
    compact = as_compact(graph)  # which also refuses what is no graph
    if isinstance(graph, dict):
        ends = [end for vertex, row in graph.items() for other in row for end in (vertex, other)]
    elif isinstance(graph, list | tuple | set | frozenset):
        ends = [end for edge in graph for end in islice(edge, 2)]
    else:
        return PlainGraph(compact.labels, compact.edge_array().ravel())
    return PlainGraph(list(dict.fromkeys(chain(compact.labels, ends))), ends)


def replayable_rows(rows: Any) -> Any:
    """A mapping with its iterators as lists, since the solvers and the checker each read them."""
    kinds = set(map(type, rows.values())) if isinstance(rows, Mapping) else set()
    if any(issubclass(kind, Iterator) for kind in kinds):
        return {key: replayable(row) for key, row in rows.items()}
    return rows


def undirected(graph: Any, duplex: bool) -> Any:
    """The tree under duplex links that a directed networkx graph holds; any other as it is."""
    is_directed = duplex and is_a(graph, "networkx", "DiGraph")
    return graph.to_undirected() if is_directed else graph


def links_of(graph: Any, given: Any, what: str, directed: bool = False) -> list[Link] | None:
    """Each edge that gets a value, with that value. None if one is for all, and none are parallel.

    A mapping may have an edge in both orders, but with two values only if those are ``directed``.
    """
    if isinstance(given, str):
        return edge_attribute(graph, given)
    if not isinstance(given, Iterable):
        is_multigraph = hasattr(graph, "is_multigraph") and graph.is_multigraph()
        return [(u, v, given) for u, v in graph.edges()] if is_multigraph else None
    if not isinstance(given, Mapping):
        raise InputError(f"{what} must be an attribute name, a number or a mapping")
    links: dict[Hashable, Link] = {}
    for edge, value in given.items():
        if not isinstance(edge, tuple | frozenset) or len(edge) != 2:
            raise InputError(f"{what} names {brief(edge)}, which is not a pair (u, v)")
        if directed and isinstance(edge, frozenset) and any(e in given for e in permutations(edge)):
            raise InputError(f"{what} has the edge {brief(edge)} with and without direction")
        first = links.setdefault(edge if directed else frozenset(edge), (*edge, value))[2]
        if first is not value and first != value and (first, value) not in _BOTH_UNBOUNDED:
            advice = "; for one each way, pass duplex=True" * (what == "edge_capacity")
            raise InputError(f"{what} gives the edge {brief(edge)} two different values{advice}")
    return list(links.values())


def plain_links(graph: Any, given: Capacity, duplex: bool = False) -> Any:
    """A copy, for the checker, of the capacities that ``edge_capacities`` has accepted."""
    given = keyed(given, "edge_capacity")
    if (links := links_of(graph, given, "edge_capacity", duplex)) is None:
        return given
    ends = [end for link in links for end in link[:2]]
    return Links(ends, [link[2] for link in links], _has_directions(graph, given))


def plain_terminals(rows: Any) -> tuple[Any, Any]:
    """For the checker: how many terminals each row has, and all of them in turn."""
    if _is_table(rows):
        return np.full(len(rows), rows.shape[1]), rows.flatten()
    return list(map(len, rows)), list(chain.from_iterable(rows))


def vertex_capacities(graph: object, tree: RootedTree, given: Capacity) -> Ints:
    """The capacity of each vertex, unchecked, in the tree's numbering."""
    is_named = isinstance(given, str) and given != DEFAULT_ATTRIBUTE
    given = by_vertex(graph, given, "capacity", is_named)
    return np.asarray(per_item(given, tree.labels, "vertex_capacity", None)[tree.original])


def edge_capacities(graph: Any, tree: RootedTree, given: Capacity, duplex: bool) -> list[Ints]:
    """The capacity of the edge above each of the vertices ``1..n-1``, unchecked.

    With ``duplex`` there are two such arrays: downward, and upward.
    """
    given = keyed(given, "edge_capacity")
    if (links := links_of(graph, given, "edge_capacity", duplex)) is None:
        return [per_item(given, range(len(tree) - 1), "edge_capacity", None)] * (1 + duplex)
    is_named = isinstance(given, str) and given != DEFAULT_ATTRIBUTE
    if is_named and len(tree) > 1 and all(capacity is None for *_, capacity in links):
        raise InputError(f"no edge of the tree has the attribute {brief(given)}")
    index, parent = tree.index, tree.parent.tolist()
    directed = duplex and _has_directions(graph, given)
    down, up = dict[int, Any](), dict[int, Any]()
    for u, v, capacity in links:
        upper, lower = sorted((index.get(u, -2), index.get(v, -2)))
        if upper >= 0 and parent[lower] == upper:
            way = up if directed and index[u] == lower else down
            way[lower] = _together(way[lower], capacity, u, v) if lower in way else capacity
        elif isinstance(given, Mapping):  # the graph itself may have loops
            raise InputError(f"edge_capacity names {brief((u, v))}, not an edge of the tree")
    ways = [up | down, down | up] if duplex else [down]
    return [per_item(way, range(1, len(tree)), "edge_capacity", None) for way in ways]


def capacities_above(given: PerItem, tree: RootedTree, duplex: bool) -> list[Ints]:
    """For ``from_arrays``: as ``edge_capacities``, by the caller's number of each lower end."""
    if duplex and isinstance(given, np.ndarray) and given.shape == (len(tree), 2):
        return [given[:, 0], given[:, 1]]
    above = per_item(given, tree.labels, "edge_capacity", None)
    if not duplex or above.dtype != object:
        return [above] * (1 + duplex)
    is_pair = (isinstance(c, tuple | list | np.ndarray) and len(c) == 2 for c in above)
    pairs = [c if both else (c, c) for c, both in zip(above, is_pair, strict=True)]
    return [np.fromiter(way, object, len(tree)) for way in zip(*pairs, strict=True)]


def require_sources(requests: Iterable[tuple[Hashable, Any]]) -> None:
    """Refuse a request whose terminals have no first."""
    for label, terminals in requests:
        if isinstance(terminals, set | frozenset):
            raise InputError(
                f"request {brief(label)} is a set, which has no order; with duplex links give a "
                "list that starts with the source"
            )


def checked_parents(parent: object) -> Ints:
    """The parent array, once it is known to have one root and no stray numbers."""
    parents = np.asarray(parent)
    if parents.ndim != 1 or parents.dtype.kind not in "iu":
        raise InputError("parent must be a 1-dimensional array of integers, with -1 at the root")
    if len(stray := np.flatnonzero((parents < -1) | (parents >= len(parents)))):
        raise InputError(f"parent[{stray[0]}] is {parents[stray[0]]}, which is not a vertex")
    if (roots := np.count_nonzero(parents == -1)) != 1:
        raise InputError(f"parent must have -1 at exactly one vertex, the root, not at {roots}")
    return parents


def numbered_terminals(tree: RootedTree, terminals: Any) -> Subtrees:
    """The subtrees of requests whose terminals are given by the caller's vertex numbers."""
    if not isinstance(terminals, Iterable):
        raise InputError(f"terminals must hold a row for each request, not {brief(terminals)}")
    if _is_table(terminals) and 0 <= terminals.min() <= terminals.max() < len(tree):
        ptr = pointers(np.full(len(terminals), terminals.shape[1]))
        return Subtrees(tree, ptr, tree.position[terminals.ravel()])
    rows = terminals.tolist() if isinstance(terminals, np.ndarray) else terminals
    return Subtrees.from_labels(tree, dict(enumerate(rows)), "request")


def build_compact(
    family: Subtrees,
    labels: Sequence[Hashable],
    vertex_capacity: Ints,
    edge_capacity: Ints,
    demand: PerItem,
    weight: PerItem,
    size: PerItem = None,
    upward: Ints | None = None,
) -> CompactInstance:
    """Check every number. Capacities follow the tree's numbering; the edges' start at vertex 1.

    With capacities ``upward`` the links are duplex, and ``edge_capacity`` leads downward.
    """
    tree, duplex = family.tree, upward is not None
    n = len(tree)
    capacity = np.full((6 if duplex else 2) * n, UNBOUNDED, np.int64)

    def limit(first: int, given: Ints) -> None:
        capacity[first::2][: len(given)] = amounts(
            given, lambda i: f"the capacity of {describe_object(tree, first + 2 * i)}", True
        )

    def by_request(given: PerItem, what: str) -> tuple[Ints, Callable[[int], str]]:
        return per_item(given, labels, what, 1), lambda i: f"the {what} of {brief(labels[i])}"

    limit(1, vertex_capacity)
    limit(2 * n * duplex + 2, edge_capacity)
    if upward is not None:
        limit(4 * n + 2, upward)
    demands = amounts(*by_request(demand, "demand"))
    if numbers.exact_sum(demands) >= UNBOUNDED:
        raise InputError("the demands add up to more than the limit of 2**62")
    weights = numbers.exact_weights(*by_request(weight, "weight"))
    sizes = None if size is None else amounts(*by_request(size, "size"))
    sizes = sizes if np.any(sizes != 1) else None
    return CompactInstance(family, capacity, demands, weights, sizes)


def describe_object(tree: RootedTree, item: int) -> str:
    """An object's name in a message."""
    copy, lower = divmod(item // 2, len(tree))
    if item % 2:
        return f"vertex {brief(tree.name(lower))}"
    ends = [brief(tree.name(tree.parent[lower])), brief(tree.name(lower))]
    return "edge " + (" -> " if copy else " - ").join(ends[::-1] if copy == 2 else ends)


def _is_table(rows: Any) -> TypeGuard[Ints]:
    is_array = isinstance(rows, np.ndarray) and rows.size > 0
    return is_array and rows.ndim == 2 and rows.dtype.kind in "iu"


def _has_directions(graph: Any, given: Capacity) -> bool:
    """Whether ``(u, v)`` is another link than ``(v, u)``. Only an undirected graph says no."""
    return isinstance(given, Mapping) or not hasattr(graph, "is_directed") or graph.is_directed()


def _together(first: Any, second: Any, u: Hashable, v: Hashable) -> int | None:
    """The capacity of two parallel links."""
    what = f"the capacity of edge {brief(u)} - {brief(v)}"
    both = amounts([first, second], lambda _: what, True)
    return int(both.sum()) if both.max() < UNBOUNDED else None
