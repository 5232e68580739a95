"""The one form that every graph is converted to."""

from __future__ import annotations

import struct
import sys
import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from itertools import chain
from os import PathLike
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeAlias

import numpy as np

from chordal.core import foreign
from chordal.core.adjacency import both_directions, simplified
from chordal.core.arrays import Ints, labelled, pointers, row_of_entries, take_rows, transpose
from chordal.core.errors import InputError, brief
from chordal.core.foreign import is_a
from chordal.core.labels import Label
from chordal.core.numbers import whole_number

if TYPE_CHECKING:
    import networkx as nx
    from numpy.typing import ArrayLike, NDArray


class Frame(Protocol):
    @property
    def iloc(self) -> Any: ...


class _Sparse(Protocol):
    # Not scipy's own classes: without its stubs they are Any, and every label would be too.
    def todense(self) -> Any: ...


class _IGraph(Protocol):
    def get_edgelist(self) -> Any: ...


GraphLike: TypeAlias = """(
    CompactGraph[Label] | nx.Graph[Label] | Mapping[Label, Iterable[Any]]
    | Sequence[Iterable[Label]] | Set[tuple[Label, Label]]
    | NDArray[Any] | _Sparse | Frame | _IGraph
)"""

MAX_VERTICES = 100_000_000

_VIEWS = "networkx.classes.reportviews"


class CompactGraph(Generic[Label]):
    """A simple undirected graph as arrays. Make one with :meth:`from_edges` or ``read_graph``.

    Attributes
    ----------
    labels : sequence
        The caller's name for each of the vertices ``0..n-1``.
    indptr, indices : arrays
        ``indices[indptr[v]:indptr[v + 1]]`` are the neighbours of ``v``, in rising order.
    attributes : mapping
        Values that a file gave its vertices: attribute name -> label -> value.
    read_as : str
        What ``read_graph`` took the file for, such as ``"an edge list"``. Otherwise empty.
    """

    read_as = ""
    # Whether the file's edges had directions, which are lost.
    _was_directed = False

    def __init__(
        self,
        indptr: Ints,
        indices: Ints,
        labels: Sequence[Label] | None = None,
        attributes: Mapping[str, Mapping[Hashable, Any]] | None = None,
    ) -> None:
        self.indptr = indptr
        self.indices = indices
        numbers: Sequence[Any] = range(len(indptr) - 1)
        self.labels: Sequence[Label] = numbers if labels is None else labels
        self.attributes = attributes or {}

    @classmethod
    def from_edges(
        cls, edges: ArrayLike, n: int | None = None, *, labels: Sequence[Label] | None = None
    ) -> CompactGraph[Label]:
        """Build the graph on ``0..n-1`` from an (m, 2) integer array, in O(n + m).

        Loops and repeated edges are dropped. ``labels`` gives the vertices other names.

        Examples
        --------
        >>> CompactGraph.from_edges([(0, 1), (1, 0), (2, 2)])
        <CompactGraph: 3 vertices, 1 edges>
        """
        pairs = _integer_pairs(edges)
        if n is None and labels is not None:
            n = len(labels)
        needed = int(pairs.max()) + 1 if pairs.size else 0
        n = max(needed, 0) if n is None else whole_number(n, "n")
        check_vertex_count(n)
        if pairs.size and (needed > n or pairs.min() < 0):
            row = int(np.flatnonzero(((pairs < 0) | (pairs >= n)).any(axis=1))[0])
            raise InputError(f"edge {row}, {pairs[row].tolist()}, has an end outside 0..{n - 1}")
        if labels is not None and (
            len(labels) != n or not (isinstance(labels, range) or len(set(labels)) == n)
        ):
            raise InputError(f"labels must be {n:,} distinct values, one for each vertex")
        ptr, neighbours = both_directions(np.ascontiguousarray(pairs, np.int32), n)
        return cls(*simplified(ptr, neighbours), labels)

    def number_of_nodes(self) -> int:
        """The number of vertices, which ``len`` gives too."""
        return len(self)

    def number_of_edges(self) -> int:
        """The number of edges."""
        return len(self.indices) // 2

    def edge_array(self) -> Ints:
        """Each edge once, as a row of two vertex numbers with the smaller first."""
        rows = row_of_entries(self.indptr)
        forward = rows < self.indices
        return np.column_stack((rows[forward], self.indices[forward]))

    def to_networkx(self) -> nx.Graph[Label]:
        """The same graph for networkx, with its labels and vertex attributes."""
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from((label, {}) for label in self.labels)
        ends = labelled(self.labels, self.edge_array().ravel())
        graph.add_edges_from(zip(ends[::2], ends[1::2], strict=True))
        for name, values in self.attributes.items():
            nx.set_node_attributes(graph, dict(values), name)
        return graph

    def __len__(self) -> int:
        return len(self.indptr) - 1

    def __repr__(self) -> str:
        return f"<CompactGraph: {len(self):,} vertices, {self.number_of_edges():,} edges>"


def check_vertex_count(count: int) -> None:
    """Refuse too many vertices before any memory is spent on them."""
    if count > MAX_VERTICES:
        raise InputError(f"{count:,} vertices are more than the limit of {MAX_VERTICES:,}")


def as_compact(graph: GraphLike[Label]) -> CompactGraph[Label]:
    """Convert any accepted kind of graph, without importing a library that the caller has not."""
    if isinstance(graph, CompactGraph):
        return graph
    if is_a(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(graph):
        return _from_sparse(graph)
    if (edges := _foreign_edges(graph)) is not None:
        return CompactGraph.from_edges(edges.ends, labels=edges.labels)
    if isinstance(graph, Mapping) and not is_a(graph, _VIEWS, "NodeView"):
        return _from_mapping(graph)
    advice = "; read a file with read_graph" if isinstance(graph, str | PathLike) else ""
    raise InputError(
        "expected a networkx or igraph graph, a mapping from vertex to neighbours, a list of "
        f"pairs, a square array, a DataFrame or a CompactGraph, not {type(graph).__name__}{advice}"
    )


def induced_subgraph(graph: CompactGraph, vertices: Ints) -> CompactGraph:
    """The subgraph on the given vertex numbers, renumbered in the order given."""
    number = np.full(len(graph), -1, np.int32)
    number[vertices] = np.arange(len(vertices))
    ptr, entries = take_rows(graph.indptr, vertices)
    neighbours = number[graph.indices[entries]]
    kept = neighbours >= 0
    rows = transpose(pointers(kept)[ptr], neighbours[kept], len(vertices))
    return CompactGraph(*rows, labelled(graph.labels, vertices))


def vertex_attribute(graph: object, name: str) -> dict[Hashable, Any]:
    """The values of a vertex attribute, for the vertices that have it."""
    if isinstance(graph, CompactGraph):
        return dict(graph.attributes.get(name, {}))
    source: Any = graph
    if is_a(source, "igraph", "Graph") and name in source.vs.attributes():
        given = zip(foreign.igraph_labels(source), source.vs[name], strict=True)
        return {vertex: value for vertex, value in given if value is not None}
    nodes = source.nodes if is_a(source, "networkx", "Graph") else {}
    return {vertex: data[name] for vertex, data in nodes.items() if name in data}


def by_vertex(graph: object, given: Any, what: str, needed: bool) -> Any:
    """``given``, or the values of the attribute that it names. Some must exist, if ``needed``."""
    if not isinstance(given, str):
        return given
    if not (found := vertex_attribute(graph, given)) and needed:
        raise InputError(f"no vertex has the attribute {brief(given)} to take as its {what}")
    return found


def edge_attribute(graph: Any, name: str) -> list[tuple[Hashable, Hashable, Any]]:
    """Each edge as it was given, with its value or None. Empty if the form holds no values."""
    if is_a(graph, "networkx", "Graph"):
        return list(graph.edges(data=name))
    edges = _foreign_edges(graph)
    if edges is None or (values := edges.values(name)) is None:
        return []
    ends = labelled(edges.labels, edges.ends.ravel())
    return list(zip(ends[::2], ends[1::2], values, strict=True))


def in_stable_order(labels: Iterable[Hashable]) -> list[Hashable]:
    """The labels in their own order or, for a set, in one that does not depend on hashing."""
    if isinstance(labels, set | frozenset):
        return sorted(labels, key=_hash_free_key)
    return list(labels)


def _hash_free_key(label: Hashable) -> tuple[str, Any]:
    if isinstance(label, frozenset):
        return "frozenset", sorted(map(_hash_free_key, label))
    if isinstance(label, tuple):
        return "tuple", list(map(_hash_free_key, label))
    return type(label).__name__, label if type(label) is int else repr(label)


def _integer_pairs(edges: ArrayLike) -> Ints:
    try:
        pairs = np.asarray(edges)
    except ValueError:
        raise InputError("edges must be an (m, 2) array, but its rows differ in length") from None
    if pairs.size == 0:
        return np.empty((0, 2), np.int32)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
        raise InputError(
            f"edges must be an (m, 2) integer array, not {pairs.dtype} of shape {pairs.shape}"
        )
    return pairs


def _foreign_edges(graph: Any) -> foreign.Edges | None:
    """An iterator is not taken, since a second look at it would find no edges."""
    if isinstance(graph, np.ndarray):
        return foreign.from_array(graph)
    if is_a(graph, "pandas", "DataFrame"):
        return foreign.from_frame(graph)
    if is_a(graph, "igraph", "Graph"):
        return foreign.from_igraph(graph)
    if is_a(graph, _VIEWS, "OutEdgeView"):
        return foreign.from_pairs(list(graph(data=True)))
    if isinstance(graph, list | tuple | set | frozenset) or is_a(graph, _VIEWS, "OutEdgeDataView"):
        pairs = [
            tuple(in_stable_order(pair)) if isinstance(pair, set | frozenset) else pair
            for pair in in_stable_order(graph)
        ]
        return foreign.from_pairs(pairs)
    return None


def _from_networkx(graph: Any) -> CompactGraph:
    if graph.is_directed():
        raise InputError("the graph is directed; convert it with G.to_undirected()")
    labels = [vertex for vertex, _ in graph.adjacency()]
    rows = [neighbours for _, neighbours in graph.adjacency()]
    ptr = pointers(np.fromiter(map(len, rows), np.int64, len(rows)))
    return CompactGraph(*simplified(ptr, _numbered(rows, labels, int(ptr[-1]))), labels)


def _numbered(rows: list[Any], labels: list[Any], total: int) -> Ints:
    """The entries of all rows, with each label replaced by its position in ``labels``."""
    # Small integers are numbered through an array, which spares one dictionary lookup an edge.
    if set(map(type, labels)) == {int} and min(labels) >= 0 and max(labels) < 8 * len(labels):
        number = np.empty(max(labels) + 1, np.int32)
        number[labels] = np.arange(len(labels))
        with suppress(struct.error):  # a row may spell the vertex 1 as 1.0
            return number.take(np.frombuffer(b"".join(_packed(rows)), np.intc))
    index = {label: number for number, label in enumerate(labels)}
    return np.fromiter(map(index.__getitem__, chain.from_iterable(rows)), np.int32, total)


def _packed(rows: list[Any]) -> Iterator[bytes]:
    """Gathering a batch first lets its cache misses overlap, which beats ``numpy.fromiter``."""
    for start in range(0, len(rows), 256):
        batch = list(chain.from_iterable(rows[start : start + 256]))
        yield struct.Struct(f"{len(batch)}i").pack(*batch)


def _from_sparse(matrix: Any) -> CompactGraph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    rows, columns = matrix.nonzero()
    graph: CompactGraph = CompactGraph.from_edges(np.column_stack((rows, columns)), matrix.shape[0])
    # A symmetric or triangular matrix shows in these counts, which spares transposing it.
    above, below = np.count_nonzero(rows < columns), np.count_nonzero(rows > columns)
    if above and below and min(above, below) < graph.number_of_edges():
        warnings.warn(foreign.DIRECTED, stacklevel=2)
    return graph


def _from_mapping(adjacency: Mapping[Any, Iterable[Any]]) -> CompactGraph:
    index = {label: number for number, label in enumerate(adjacency)}
    ends: list[int] = []
    for number, (label, neighbours) in enumerate(adjacency.items()):
        try:
            for neighbour in in_stable_order(neighbours):
                ends += number, index.setdefault(neighbour, len(index))
        except TypeError:
            raise InputError(
                f"the neighbours of {brief(label)} must be a collection of hashable vertices, "
                f"not {brief(neighbours)}"
            ) from None
    return CompactGraph.from_edges(np.array(ends, np.int32).reshape(-1, 2), labels=list(index))
