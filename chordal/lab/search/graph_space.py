"""The graphs of a family as a space."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from random import Random

from chordal.classes.table import wider_classes
from chordal.core.errors import counted
from chordal.lab.generators.canonical import canonical_form
from chordal.lab.generators.listing import Family
from chordal.lab.generators.masks import (
    Graph,
    Masks,
    complete,
    components,
    induced,
    is_clique,
    members,
    to_networkx,
    with_vertex,
    without_vertex,
)
from chordal.lab.search.graph_styles import k_tree, random_clique, styled_graph
from chordal.lab.search.space import Space

# A narrow class refuses most styles; after this many, its member is grown vertex by vertex.
_STYLES_TRIED = 8
_ADDITIONS_TRIED = 30
# Among these sizes, chance gives too few graphs that are not interval graphs.
_BRANCHING_SIZES = range(6, 25)
# Several claims often share a family. Its levels are kept while they are this small.
_KEPT_GRAPHS = 20_000
_levels: dict[tuple[Family, int], list[Masks]] = {}


@dataclass
class GraphSpace(Space[Masks]):
    """Sizes count vertices. The effort leaves room for the 17,174 chordal graphs up to 9."""

    family: Family
    least: int
    most: int
    effort = 30_000
    whole_levels = True

    def level(self, size: int) -> Iterator[Masks]:
        if (self.family, size) in _levels:
            yield from _levels[self.family, size]
            return
        listed = []
        for graph in self.family.grown(_levels.get((self.family, size - 1), [()]), size):
            listed.append(graph)
            yield graph
        if len(listed) <= _KEPT_GRAPHS:
            _levels[self.family, size] = listed

    def draw(self, rng: Random, least: int, most: int) -> Masks | None:
        width, start = self.family.width, Masks()
        if not most:
            return start
        may_branch = most in _BRANCHING_SIZES and "interval" not in wider_classes(self.family.kind)
        for _ in range(_STYLES_TRIED):
            if width and most > 1:
                graph = k_tree(rng, most, width)
            else:
                graph = styled_graph(rng, most, may_branch and rng.random() < 0.35)
            if len(graph) >= least and self._in_family(graph):
                return (
                    rng.random() < 0.15 and self._edited_within(graph, rng, least, most)
                ) or graph
            if len(start) < len(graph) < least and self._in_family(graph):
                start = graph
        graph = start or complete(min(most, (width or 0) + 1))
        while len(graph) < (least if start else most):
            larger = (self._with_one_more(graph, rng) for _ in range(_ADDITIONS_TRIED))
            if not (graph := next(filter(self._in_family, larger), ())):
                return None
        return graph

    def edited(self, blueprint: Masks, rng: Random) -> Masks | None:
        return self._edited_within(blueprint, rng, self.least, self.most)

    def _edited_within(self, graph: Masks, rng: Random, least: int, most: int) -> Masks | None:
        edit = rng.choice(["add", "add", "move", "move", "delete", "edge", "edge"])
        if edit == "edge" and len(graph) > 1:
            u, v = rng.sample(range(len(graph)), 2)
            near = [w for w in members(graph[u]) if graph[w] != 1 << u]
            if near and rng.random() < 0.8:  # an edge between distant vertices would close a hole
                v = rng.choice(members(graph[u] | graph[rng.choice(near)] ^ 1 << u))
            graph = _toggled(graph, u, v)
        else:
            if graph and (edit != "add" or len(graph) == most):
                graph = without_vertex(graph, rng.randrange(len(graph)))
            if edit != "delete":
                graph = self._with_one_more(graph, rng)
        return graph if least <= len(graph) <= most and self._in_family(graph) else None

    def simpler(self, blueprint: Masks) -> Iterator[Masks]:
        return (g for g in _simpler(blueprint) if self.large_enough(g) and self._in_family(g))

    def parts(self, blueprint: Masks) -> int:
        return len(blueprint)

    def without(self, blueprint: Masks, part: int) -> Masks | None:
        graph = without_vertex(blueprint, part)
        return graph if self.large_enough(graph) and self._has_shape(graph) else None

    def size(self, blueprint: Masks) -> int:
        return len(blueprint)

    def large_enough(self, blueprint: Masks) -> bool:
        return len(blueprint) >= self.least

    def form(self, blueprint: Masks) -> Masks:
        return canonical_form(blueprint)

    def build(self, blueprint: Masks) -> Graph:
        return to_networkx(blueprint)

    def renamed(self, blueprint: Masks, rng: Random) -> Masks:
        # As made, the vertices are in an elimination order, which would flatter many an algorithm.
        return induced(blueprint, rng.sample(range(len(blueprint)), len(blueprint)))

    def describe(self, count: int, size: int) -> str:
        width = self.family.width
        noun = "connected graph" if self.family.connected else "graph"
        if width:
            noun = "tree" if width == 1 else f"{width}-tree"
        sizes = f"from {self.least} to" if self.least > (width or 0) + 1 else "up to"
        return f"{counted(count, noun)} {sizes} {counted(size, 'vertex', 'vertices')}"

    def _in_family(self, graph: Masks) -> bool:
        return self._has_shape(graph) and self.family.in_class(graph)

    def _has_shape(self, graph: Masks) -> bool:
        """Whether it is chordal, and connected or a k-tree where that is asked."""
        if (degrees := _earlier_degrees(graph)) is None:
            return False
        if width := self.family.width:
            return degrees == [min(place, width) for place in range(len(graph))]
        return not self.family.connected or 0 not in degrees[1:]

    def _with_one_more(self, graph: Masks, rng: Random) -> Masks:
        if width := self.family.width:
            return with_vertex(graph, random_clique(rng, graph, width))
        if graph and rng.random() < 0.4:
            like = rng.randrange(len(graph))
            rows = [graph[like] | 1 << like, graph[like], (1 << len(graph)) - 1]
            return with_vertex(graph, rng.choice(rows))
        size = rng.choice([1, 2, 3, rng.randint(0, len(graph))])
        return with_vertex(graph, random_clique(rng, graph, size))


def _earlier_degrees(graph: Masks) -> list[int] | None:
    """Each vertex's earlier neighbours in a maximum cardinality search; None if there is a hole."""
    degrees, visited, waiting = [], 0, list(range(len(graph)))
    while waiting:
        counts = [(graph[vertex] & visited).bit_count() for vertex in waiting]
        degrees.append(max(counts))
        vertex = waiting.pop(counts.index(degrees[-1]))
        if not is_clique(graph, graph[vertex] & visited):
            return None
        visited |= 1 << vertex
    return degrees


def _simpler(graph: Masks) -> Iterator[Masks]:
    vertices = range(len(graph))
    if len(pieces := list(components(graph))) > 1:
        yield from (induced(graph, members(piece)) for piece in pieces)
    yield from (without_vertex(graph, vertex) for vertex in reversed(vertices))
    edges = [(u, v) for v in vertices for u in members(graph[v]) if u < v]
    # Contracting shortens a path, which no deletion does.
    yield from (_contracted(graph, u, v) for u, v in edges)
    for u, v in combinations(vertices, 2):
        yield without_vertex(without_vertex(graph, v), u)
    yield from (_toggled(graph, u, v) for u, v in edges)


def _toggled(graph: Masks, u: int, v: int) -> Masks:
    rows = list(graph)
    rows[u] ^= 1 << v
    rows[v] ^= 1 << u
    return tuple(rows)


def _contracted(graph: Masks, u: int, v: int) -> Masks:
    for other in members(graph[v] & ~graph[u] & ~(1 << u)):
        graph = _toggled(graph, u, other)
    return without_vertex(graph, v)
