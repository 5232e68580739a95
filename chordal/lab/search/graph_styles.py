"""Random chordal graphs. Each first draws a style and then keeps to it.

Choices made afresh at every vertex average out to the same shapeless graph. Choices made once give
the extremes: long and thin, highly connected, highly symmetric.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations, islice
from random import Random

from chordal.lab.generators.listing import Family
from chordal.lab.generators.masks import (
    Masks,
    complete,
    has_asteroidal_triple,
    induced,
    is_clique,
    mask_of,
    members,
    with_vertex,
)
from chordal.lab.search.layout_styles import random_tree
from chordal.lab.search.layouts import span, way_up

# Pieces of up to this many vertices may be any graph at all.
_ANY_PIECE = 7


def styled_graph(rng: Random, n: int, branching: bool) -> Masks:
    """A chordal graph with 1 to ``n`` vertices; with ``branching``, seldom an interval graph."""
    if n < 3:
        return _grown(rng, n)
    # Many styles end in a complete graph when they have little room.
    for style in rng.choices(list(_STYLES), list(_STYLES.values()), k=6 if branching else 2):
        graph = style(rng, n)
        if has_asteroidal_triple(graph) if branching else graph != complete(len(graph)):
            break
    return graph


def k_tree(rng: Random, n: int, k: int) -> Masks:
    """A k-tree with at most ``n`` vertices, for ``n`` > k."""
    if rng.random() < 0.6:
        return _grown(rng, n, k)
    graph = _grown(rng, rng.randint(k + 1, max(k + 1, n // 2 + 1)), k)
    for _ in range(rng.randint(1, 3)):
        faces = _cliques(graph, k, n)
        if rng.random() < 0.7:
            faces = [face for face in faces if _common(graph, face).bit_count() == 1]
        graph = _with_ears(rng, graph, faces, n, k)
    return graph


def random_clique(rng: Random, graph: Masks, most: int) -> int:
    """A clique of that many vertices, or a smaller one that is maximal."""
    clique, open_to = 0, (1 << len(graph)) - 1
    while open_to and clique.bit_count() < most:
        vertex = rng.choice(members(open_to))
        clique, open_to = clique | 1 << vertex, open_to & graph[vertex]
    return clique


def _grown(rng: Random, n: int, width: int | None = None, start: int = 0) -> Masks:
    """Vertices join cliques by one rule, or by one and then another. ``width`` makes a k-tree."""
    graph = complete(start)
    cliques = [list(range(start))]
    for stop in (rng.randint(0, n), n) if rng.random() < 0.3 else (n,):
        for joined, fresh in _steps(rng, cliques, n, width):
            if len(graph) >= stop:
                break
            for _ in range(min(fresh, n - len(graph))):
                graph, joined = with_vertex(graph, mask_of(joined)), [*joined, len(graph)]
            if cliques[0]:
                cliques.append(joined)
            else:
                cliques[0] = joined
    return graph


def _steps(
    rng: Random, cliques: list[list[int]], n: int, width: int | None
) -> Iterator[tuple[list[int], int]]:
    """The clique that new vertices join, and how many do. The caller extends ``cliques``."""
    usual = rng.choice([1, 1, 1, 2, 2, 3, 3, 4, rng.randint(1, max(n - 2, 1)), 0])
    burst = 1 if width else rng.choice([1, 1, 1, 1, 2, 2, 3, rng.randint(1, max(n // 2, 1)), 0])
    where = rng.choice(["newest", "newest", "recent", "any", "any", "first", "in turn"])
    which = rng.choice(["youngest", "youngest", "oldest", "any", "any"])
    size, branching, reuse = width or usual, rng.randint(1, 4), rng.random() < 0.5
    apart = 0 if width else rng.choice([0, 0, 0, 0, 0.2])
    if not cliques[0]:
        yield [], size + (burst or 1) if width or rng.random() < 0.8 else rng.randint(1, n)
    used = set[int]()
    while True:
        last = len(cliques) - 1
        for attempt in range(1 if reuse else 6):
            place = {
                "newest": last,
                "recent": max(last - rng.randrange(3), 0),
                "first": 0,
                "in turn": last // branching,
            }.get(where if attempt < 4 else "any", rng.randint(0, last))
            host = cliques[place]
            count = min(size, len(host)) or rng.randint(1, len(host))
            if which == "any" or attempt:
                joined = sorted(rng.sample(host, count))
            else:
                joined = host[-count:] if which == "youngest" else host[:count]
            if mask_of(joined) not in used:
                break
        used.add(mask_of(joined))
        yield [] if rng.random() < apart else joined, burst or rng.randint(1, 3)


def _any_k_tree(rng: Random, n: int) -> Masks:
    return k_tree(rng, n, min(rng.choice([1, 1, 2, 2, 3, 3, 4, 5]), n - 1))


def _eared(rng: Random, n: int) -> Masks:
    """A small base with the same ear on every member of a family of its cliques."""
    size = rng.randint(2, max(2, n // 2 + (rng.random() < 0.3)))
    graph = complete(size) if rng.random() < 0.5 else _piece(rng, size)
    for _ in range(rng.choice([1, 1, 2])):
        graph = _with_ears(rng, graph, _family(rng, graph, n), n)
    return graph


def _family(rng: Random, graph: Masks, n: int) -> list[int]:
    size = min(rng.choice([1, 1, 2, 2, 3, rng.randint(1, len(graph))]), len(graph))
    rule = rng.choice(["all", "all", "outer", "around", "around", "maximal", "some"])
    if rule == "around":
        ring = members(random_clique(rng, graph, n))
        windows = range(0, len(ring), rng.choice([1, 1, 1, size]))
        return sorted({mask_of((ring * 2)[i : i + min(size, len(ring))]) for i in windows})
    if rule == "maximal":
        return sorted({random_clique(rng, graph, n) for _ in range(3 * len(graph))})
    cliques = _cliques(graph, size, n)
    if rule == "outer" and cliques:
        fewest = min(_common(graph, clique).bit_count() for clique in cliques)
        return [clique for clique in cliques if _common(graph, clique).bit_count() == fewest]
    if rule == "some" and cliques:
        return rng.sample(cliques, rng.randint(1, min(len(cliques), max(n - len(graph), 1))))
    return cliques


def _with_ears(
    rng: Random, graph: Masks, family: list[int], n: int, width: int | None = None
) -> Masks:
    room = (n - len(graph)) // len(family) if family else 0
    if not room:
        return graph
    length = rng.choice([1, room, rng.randint(1, room)])
    times = rng.choice([1, room // length])
    ears: dict[int, Masks] = {}
    for clique in family * times:
        size = clique.bit_count()
        if size not in ears:
            solid = not width and rng.random() < 0.3
            ears[size] = (
                complete(size + length) if solid else _grown(rng, size + length, width, size)
            )
        graph = _glued(graph, list(members(clique)), ears[size])
    return graph


def _copies(rng: Random, n: int) -> Masks:
    """One piece several times: apart, around one shared clique, or in a chain."""
    shared = min(rng.choice([0, 0, 0, 1, 1, 1, 2, 2, 3, 4]), n - 2)
    times = min(rng.choice([2, 2, 3, 3, 4, 5, rng.randint(2, n)]), n - shared)
    piece = _piece(rng, shared + (n - shared) // times)
    piece, shared = _clique_first(rng, piece, shared)
    tail = members(random_clique(rng, piece, shared))
    if len(tail) < shared or rng.random() < 0.6:
        tail = tuple(range(shared))
    graph, names = piece, list(range(len(piece)))
    for _ in range(times - 1):
        if len(graph) + len(piece) - shared > n:
            break
        joint, first = [names[vertex] for vertex in tail], len(graph)
        graph = _glued(graph, joint, piece)
        names = [*joint, *range(first, len(graph))]
    return graph


def _pair(rng: Random, n: int) -> Masks:
    """Two pieces of unrelated styles, apart or sharing a clique."""
    graph = _piece(rng, rng.randint(2, n - 1))
    joint = members(random_clique(rng, graph, rng.choice([0, 1, 1, 2, 3])))
    piece, shared = _clique_first(rng, _piece(rng, n - len(graph) + len(joint)), len(joint))
    return _glued(graph, list(joint), piece) if shared == len(joint) else graph


def _clique_first(rng: Random, graph: Masks, most: int) -> tuple[Masks, int]:
    """The graph renumbered so that it starts with a clique, and the size of that."""
    head = members(random_clique(rng, graph, most))
    return induced(graph, [*head, *(v for v in range(len(graph)) if v not in head)]), len(head)


def _thickened(rng: Random, n: int) -> Masks:
    """A smaller graph with vertices that see all, or with twins of its vertices."""
    if rng.random() < 0.5:
        graph = _piece(rng, n - rng.randint(1, min(4, n - 1)))
        for _ in range(min(n - len(graph), 4)):
            graph = with_vertex(graph, (1 << len(graph)) - 1)
        return graph
    graph = _piece(rng, rng.randint(2, max(2, 2 * n // 3)))
    inner = [v for v in range(len(graph)) if graph[v].bit_count() > 1 and rng.random() < 0.9]
    chosen = inner if inner and rng.random() < 0.5 else list(range(len(graph)))
    for vertex in (chosen * n)[: n - len(graph)]:
        graph = with_vertex(graph, graph[vertex] | 1 << vertex)
    return graph


def _split(rng: Random, n: int) -> Masks:
    """A clique, and other vertices that see parts of it: of one size, nested, or any."""
    size = rng.randint(2, n - 1)
    graph, degree, nested = complete(size), rng.randint(0, size - 1), rng.random() < 0.3
    while len(graph) < n:
        count = rng.randint(1, size) if nested or not degree else degree
        graph = with_vertex(
            graph, mask_of(range(count) if nested else rng.sample(range(size), count))
        )
    return graph


def _intervals(rng: Random, n: int) -> Masks:
    usual, long = rng.randint(1, 5), rng.choice([0, 0.1, 0.3])
    lengths = rng.choice([[usual], [0, usual], range(usual + 1)])
    starts = range(n) if rng.random() < 0.4 else [rng.randrange(n) for _ in range(n)]
    drawn = [rng.randrange(n) if rng.random() < long else rng.choice(lengths) for _ in starts]
    return _meeting([(2 << length) - 1 << at for at, length in zip(starts, drawn, strict=True)])


def _subtrees(rng: Random, n: int) -> Masks:
    """Downward paths, paths or subtrees. One at each leaf keeps the branches from merging."""
    parent = random_tree(rng, rng.randint(2, n))
    leaves = [vertex for vertex in range(len(parent)) if vertex not in parent]
    ends = rng.choice([1, 1, 2, 2, 3])
    pool = rng.choice([leaves, list(range(len(parent)))])
    subtrees = [1 << leaf for leaf in leaves if len(leaves) < n] * (rng.random() < 0.8)
    while len(subtrees) < n:
        terminals = rng.choices(pool, k=ends)
        if ends == 1:
            terminals.append(rng.choice(way_up(parent, terminals[0])[1:] or [0]))
        subtrees.append(span(parent, terminals))
    return _meeting(subtrees)


def _piece(rng: Random, n: int) -> Masks:
    if n <= _ANY_PIECE and rng.random() < 0.5:
        return rng.choice(_connected_graphs(n))
    return rng.choice([_grown, _grown, _eared, _subtrees])(rng, n) if n > 3 else _grown(rng, n)


@cache
def _connected_graphs(n: int) -> list[Masks]:
    return list(Family(connected=True).sliced(n))


def _glued(graph: Masks, joint: list[int], piece: Masks) -> Masks:
    """The piece's first vertices, which form a clique, become those of ``joint``."""
    names = list(joint)
    for row in piece[len(joint) :]:
        earlier = mask_of([names[u] for u in members(row) if u < len(names)])
        names.append(len(graph))
        graph = with_vertex(graph, earlier)
    return graph


def _cliques(graph: Masks, size: int, most: int) -> list[int]:
    """The cliques of one size. A graph with many times ``most`` of them gives only some."""
    pairs = (
        (vertex, others)
        for vertex, row in enumerate(graph)
        for others in combinations(members(row & (1 << vertex) - 1), size - 1)
    )
    sets = (mask_of([vertex, *others]) for vertex, others in islice(pairs, 20 * most))
    return [found for found in sets if is_clique(graph, found)]


def _common(graph: Masks, clique: int) -> int:
    return mask_of([vertex for vertex, row in enumerate(graph) if not clique & ~row])


def _meeting(sets: list[int]) -> Masks:
    return tuple(
        mask_of([u for u, other in enumerate(sets) if u != v and other & own])
        for v, own in enumerate(sets)
    )


_STYLES: dict[Callable[[Random, int], Masks], int] = {
    _grown: 24,
    _any_k_tree: 16,
    _eared: 24,
    _copies: 14,
    _pair: 6,
    _thickened: 8,
    _split: 4,
    _intervals: 6,
    _subtrees: 8,
}
