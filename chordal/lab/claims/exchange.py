"""The exchange lemma, by carrying out its proof: an optimum is turned into the greedy's answer."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

from chordal.lab.claims.cases import Ordered
from chordal.lab.claims.solvers import Solvers, require
from chordal.lab.oracle import Item, Plain


def exchange_lemma(solvers: Solvers, case: Ordered) -> None:
    """Each of S_0, ..., S_n is feasible and meets the three conditions. Demands are 0 or 1."""
    instance, order = case
    plain = Plain(instance)
    optimum = set(plain.packing.optimum())
    taken = set(solvers.greedy_in_order(instance, order))
    loss = max(plain.max_leaves, 1) - 1
    for i, current in enumerate(exchange_sequence(plain, order, optimum, taken)):
        seen = set(order[:i])
        require(plain.packing.feasible(dict.fromkeys(current, 1)), f"S_{i} is not feasible")
        require(current - seen <= optimum, f"S_{i} breaks condition 1")
        require(
            len(optimum) - len(current) <= loss * len(taken & seen), f"S_{i} breaks condition 2"
        )
        require(current & seen == taken & seen, f"S_{i} breaks condition 3")


def exchange_sequence(
    plain: Plain, order: Sequence[Hashable], optimum: set[Hashable], taken: set[Hashable]
) -> Iterator[set[Hashable]]:
    """S_0, ..., S_n. A subtree that the greedy took comes in, and later ones make room for it."""
    current = optimum
    yield current
    for i, request in enumerate(order, 1):
        if request in taken and request not in current:
            later = [other for other in order[i:] if other in current]
            current = current | {request}
            overloaded = plain.packing.overloaded(dict.fromkeys(current, 1))
            for item in _lowest(plain, request, overloaded):
                users = [other for other in later if item in plain.packing.uses[other]]
                current = current - set(users[:1])
        yield current


def _lowest(plain: Plain, request: Hashable, overloaded: set[Item]) -> Iterator[Item]:
    """On the way up from each leaf of a subtree, the first overloaded object."""
    for leaf in plain.leaves[request] or [plain.top[request]]:
        way = plain.ways[leaf]
        items = (frozenset(way[i : i + size]) for i in range(len(way)) for size in (1, 2))
        yield from [item for item in items if item in overloaded][:1]
