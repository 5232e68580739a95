"""The examples on which the paper's claims are tried."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from chordal.core.representation import Representation
from chordal.lab.generators import tight_instance
from chordal.lab.oracle import Plain
from chordal.lab.strategies import Kind, instances, representations
from chordal.packing.instance import Instance

Ordered = tuple[Instance, list[Hashable]]
Intervals = list[tuple[int, int]]

# Small enough for the exhaustive oracle.
VERTICES = 9
_colors = st.integers(1, 4)


@st.composite
def _with_order(draw: DrawFn, source: SearchStrategy[Instance]) -> Ordered:
    """An instance with its requests in any post-order of their tops, and any order of ties."""
    instance = draw(source)
    plain = Plain(instance)
    rank = {vertex: i for i, vertex in enumerate(draw(st.permutations(list(plain.tree))))}

    def finishing_time(request: Hashable) -> list[int]:
        # The last entry puts a vertex after all of its descendants.
        return [*(rank[vertex] for vertex in reversed(plain.ways[plain.top[request]])), len(rank)]

    return instance, sorted(draw(st.permutations(list(instance.labels))), key=finishing_time)


def ordered_instances(**options: Any) -> SearchStrategy[Ordered]:
    return _with_order(instances(**options))


def ordered_independent_sets() -> SearchStrategy[Ordered]:
    """A representation as an instance with capacity 1 on every vertex."""
    return _with_order(
        representations().map(lambda rep: Instance(rep.tree, rep.subtrees, 1, root=rep.root))
    )


def star_sizes() -> SearchStrategy[int]:
    return st.integers(1, 12)


def tight_instances() -> SearchStrategy[Instance]:
    return star_sizes().map(tight_instance)


def intervals() -> SearchStrategy[Intervals]:
    ends = st.integers(0, 9)
    return st.lists(st.tuples(ends, ends).map(lambda pair: (min(pair), max(pair))), max_size=12)


def intervals_and_machines() -> SearchStrategy[tuple[Intervals, int]]:
    return st.tuples(intervals(), _colors)


def representations_and_colors(kind: Kind = "chordal") -> SearchStrategy[Any]:
    return st.tuples(representations(kind, max_vertices=VERTICES), _colors)


@st.composite
def _weighted(draw: DrawFn) -> tuple[Representation, int, dict[Hashable, int]]:
    rep, k = draw(representations_and_colors())
    return rep, k, {vertex: draw(st.integers(1, 9)) for vertex in rep.labels}


def weighted_representations() -> SearchStrategy[Any]:
    return _weighted()


def flows() -> SearchStrategy[Instance]:
    """Paths with capacities on the edges alone."""
    return instances(shape="paths", max_demand=6).map(
        lambda given: Instance(
            given.tree, given.requests, None, demand=given.demand, root=given.root
        )
    )
