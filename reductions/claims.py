"""The reductions' theorems, as claims for ``chordal-gadget verify``.

Optima and feasibility come from exhaustive search, on both sides of each reduction.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import Any, TypeAlias, TypeVar

import networkx as nx
from hypothesis import strategies as st

from chordal.lab.oracle import Packing, Plain, heaviest_colorable
from chordal.lab.verification import Claim
from reductions.gadget import Gadget
from reductions.independent_set import from_independent_set
from reductions.matching import Triple, from_three_dimensional_matching
from reductions.planted import planted_cubic_graph, planted_independent_set, planted_matching
from reductions.set_cover import from_set_cover

Graph: TypeAlias = "nx.Graph[int]"
CoverProblem: TypeAlias = tuple[list[list[int]], int]
Item = TypeVar("Item")

_SEEDS = st.integers(0, 2**32)


def graphs(max_degree: int = 6) -> st.SearchStrategy[Graph]:
    """Graphs on up to 7 vertices, with the attribute ``weight``."""
    # A checkpoint needs a function with a name of its own, which a composite is not.
    return _graphs(max_degree)


@st.composite
def _graphs(draw: st.DrawFn, max_degree: int) -> Graph:
    graph: Graph = nx.Graph()
    for vertex, weight in enumerate(draw(st.lists(st.integers(0, 5), max_size=7))):
        graph.add_node(vertex, weight=weight)
    for u, v in combinations(graph, 2):
        if max(len(graph[u]), len(graph[v])) < max_degree and draw(st.booleans()):
            graph.add_edge(u, v)
    return graph


def triple_systems() -> st.SearchStrategy[list[Triple]]:
    """Up to 5 triples over 3 elements a side, so that many of them clash."""
    element = st.integers(0, 2)
    return st.lists(st.tuples(element, element, element), max_size=5)


def cover_problems() -> st.SearchStrategy[CoverProblem]:
    """Up to 4 sets over up to 5 elements, and a k that may exceed their number."""
    sets = st.lists(st.lists(st.integers(0, 4), max_size=4, unique=True), max_size=4)
    return st.tuples(sets, st.integers(0, 3))


def star_keeps_independent_sets(graph: Graph) -> None:
    gadget = from_independent_set(graph, "weight")
    packing = _packing(gadget)
    for chosen in _subsets(list(graph)):
        served: dict[Hashable, int] = dict.fromkeys(chosen, 1)
        assert packing.feasible(served) == _independent(graph, chosen), f"they differ on {chosen}"
        if packing.feasible(served):
            assert gadget.lift(served) == chosen
            assert gadget.embed(chosen).served == served
            assert packing.value(served) == sum(graph.nodes[v]["weight"] for v in chosen)


def degree_three_gives_claws(graph: Graph) -> None:
    gadget = from_independent_set(graph, claws=True)
    plain = Plain(gadget.instance)
    assert plain.max_leaves <= 3
    assert all(plain.depth(vertex) <= 1 for vertex in plain.tree), "the tree is not a star"
    assert list(plain.packing.capacity.values()) == [1] * 2 * len(graph.edges)
    assert _optimum(plain.packing) == _independence_number(graph)


def flow_is_offset_plus_matching(triples: list[Triple]) -> None:
    gadget = from_three_dimensional_matching(triples)
    plain = Plain(gadget.instance)
    assert plain.max_leaves <= 2
    assert set(plain.packing.capacity.values()) <= {1, 2}
    assert _optimum(plain.packing) == gadget.offset + _matching_number(triples)


def flows_and_matchings_correspond(triples: list[Triple]) -> None:
    gadget = from_three_dimensional_matching(triples[:4])
    packing = _packing(gadget)
    for flow in _feasible_sets(packing):
        matching = gadget.lift(flow)
        assert _disjoint(matching) and set(matching) <= set(triples), f"{flow} lifts to {matching}"
        assert len(matching) >= len(flow) - gadget.offset, f"{flow} lifts to {matching}"
    for matching in filter(_disjoint, _subsets(gadget.triples)):
        served = gadget.embed(matching).served
        assert packing.feasible(served) and len(served) == gadget.offset + len(matching)


def target_is_reached_by_covers(problem: CoverProblem) -> None:
    sets, k = problem
    gadget = from_set_cover(sets, k)
    graph = gadget.graph
    best = heaviest_colorable(graph, gadget.k, dict.fromkeys(graph, 1))
    assert best == _optimum(_packing(gadget)) <= gadget.target
    assert (best == gadget.target) == bool(_covers(sets, k))
    clique = [("set", name) for name in range(len(sets))]
    assert all(graph.has_edge(u, v) for u, v in combinations(clique, 2))
    assert _independent(graph, set(graph) - set(clique)), "the graph is not split"


def colorings_and_covers_correspond(problem: CoverProblem) -> None:
    sets, k = problem
    gadget = from_set_cover(sets, k)
    packing, covers = _packing(gadget), _covers(sets, k)
    for served in _feasible_sets(packing):
        names = gadget.lift(served)
        assert len(names) <= k and (len(served) < gadget.target or names in covers)
    for cover in covers:
        units = gadget.embed(cover).served
        assert packing.feasible(units) and len(units) == gadget.target


def planted_optima_are_right(sizes: tuple[int, int, int]) -> None:
    size, extra, seed = sizes
    for planted in (
        planted_independent_set(size + 2 * extra, size, 0.3, seed),
        planted_cubic_graph(6 + 2 * extra, seed),
    ):
        assert _independent(planted.source, planted.answer)
        assert planted.optimum == _independence_number(planted.source)
    planted = planted_matching(size, min(size + extra, size**3), seed)
    assert _disjoint(planted.answer) and set(planted.answer) <= set(planted.source)
    assert planted.optimum == _matching_number(planted.source)


def planted_sizes() -> st.SearchStrategy[tuple[int, int, int]]:
    """An optimum, a number that sets how much lies beyond it, and a seed."""
    return st.tuples(st.integers(1, 4), st.integers(0, 5), _SEEDS)


_TABLE: list[tuple[str, Callable[[], st.SearchStrategy[Any]], Callable[[Any], None]]] = [
    ("star: feasible sets are the independent sets", graphs, star_keeps_independent_sets),
    ("star: degree 3 gives claws, M <= 3", partial(graphs, 3), degree_three_gives_claws),
    ("flow: optimum = triples + maximum matching", triple_systems, flow_is_offset_plus_matching),
    ("flow: solutions lift and matchings embed", triple_systems, flows_and_matchings_correspond),
    ("split graph: target exactly when k sets cover", cover_problems, target_is_reached_by_covers),
    (
        "split graph: solutions lift and covers embed",
        cover_problems,
        colorings_and_covers_correspond,
    ),
    ("planted answers are optimal", planted_sizes, planted_optima_are_right),
]
CLAIMS = [Claim(*row) for row in _TABLE]


def _packing(gadget: Gadget) -> Packing:
    return Plain(gadget.instance).packing


def _optimum(packing: Packing) -> Any:
    return packing.value(packing.optimum())


def _feasible_sets(packing: Packing) -> list[list[Hashable]]:
    found: list[list[Hashable]] = [[]]
    for request in packing.uses:
        larger = ([*chosen, request] for chosen in found)
        found += [chosen for chosen in larger if packing.feasible(dict.fromkeys(chosen, 1))]
    return found


def _subsets(items: Sequence[Item]) -> Iterator[list[Item]]:
    return (list(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size))


def _independent(graph: nx.Graph[Any], vertices: Iterable[Hashable]) -> bool:
    return not any(graph.has_edge(u, v) for u, v in combinations(vertices, 2))


def _independence_number(graph: Graph) -> int:
    return max(map(len, nx.find_cliques(nx.complement(graph))), default=0)


def _disjoint(triples: Sequence[Triple]) -> bool:
    return all(len(set(side)) == len(triples) for side in zip(*triples, strict=True))


def _matching_number(triples: Sequence[Triple]) -> int:
    return max(map(len, filter(_disjoint, _subsets(triples))))


def _covers(sets: list[list[int]], k: int) -> list[list[int]]:
    universe = {element for members in sets for element in members}
    return [
        names
        for names in _subsets(range(len(sets)))
        if len(names) <= k and {element for name in names for element in sets[name]} == universe
    ]
