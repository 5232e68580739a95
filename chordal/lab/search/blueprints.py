"""Trees and subtrees as lists of choices that stay valid whatever the shrinker deletes or lowers.

A choice picks from whatever options there are, modulo their number.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from hypothesis import strategies as st
from hypothesis.strategies import SearchStrategy

Shape = Literal["subtrees", "paths", "root-crossing"]


class Host(NamedTuple):
    """A tree whose parents precede their children, and the vertices at which subtrees may end."""

    parent: list[int]
    pool: list[int]

    @property
    def leaves(self) -> list[int]:
        return sorted(set(range(len(self.parent))) - set(self.parent))

    def way_up(self, vertex: int) -> list[int]:
        way = [vertex]
        while way[-1]:
            way.append(self.parent[way[-1]])
        return way

    def span(self, terminals: Sequence[int]) -> list[int]:
        """The smallest subtree that holds the terminals, top first."""
        ways = [set(self.way_up(vertex)) for vertex in terminals]
        top = max(set.intersection(*ways))
        return sorted(vertex for vertex in set.union(*ways) if vertex >= top)

    def terminals(self, plan: Sequence[int], max_leaves: int, shape: Shape) -> list[int]:
        """Carry out a plan: how far to climb above the ends, then one choice for each end."""
        left = list(self.pool)
        ends = [left.pop(choice % len(left)) for choice in plan[1 : len(left) + 1]]
        above = self.way_up(self.span(ends)[0])[::-1]
        if shape == "root-crossing" and len(ends) == 2 and len(above) > 1:
            ends.remove(min(ends))
        if max_leaves and (shape == "subtrees" or len(ends) == 1):
            ends.append(above[plan[0] % len(above)])
        return sorted(set(ends))


def crowds(members: SearchStrategy[Any], least: int, most: int) -> SearchStrategy[list[Any]]:
    """Lists that are seldom short, since conflicts need company, yet shrink to ``least``."""
    sizes = sorted({least, *(max(least, min(size, most)) for size in (3, 4, most // 2))})
    return st.one_of([st.lists(members, min_size=size, max_size=most) for size in sizes])


def hosts(max_vertices: int) -> SearchStrategy[Host]:
    """Trees from stars to paths, often with subtrees confined to end at their leaves."""
    choice = st.integers(0, max_vertices - 1)
    inner = st.sampled_from([1, 2, 3, max_vertices, max_vertices])
    at_leaves = st.sampled_from([True, True, False])
    return st.builds(_host, crowds(choice, 0, max_vertices - 1), inner, at_leaves)


def _host(choices: list[int], inner: int, at_leaves: bool) -> Host:
    """Only the first ``inner`` vertices have children."""
    parent = [-1, *(choice % min(v, inner) for v, choice in enumerate(choices, 1))]
    host = Host(parent, list(range(len(parent))))
    return Host(parent, host.leaves) if at_leaves else host


def lines(max_vertices: int) -> SearchStrategy[Host]:
    """Paths rooted at one end."""
    return st.integers(1, max_vertices).map(lambda n: Host([*range(-1, n - 1)], [*range(n)]))


def plans(max_vertices: int, max_leaves: int) -> SearchStrategy[list[int]]:
    """What ``Host.terminals`` takes. Most plans have several ends, if that is allowed."""
    choice, most = st.integers(0, max_vertices - 1), max(max_leaves, 1)
    sizes = dict.fromkeys((min(a, most), min(b, most)) for a, b in [(1, 2), (2, 2), (3, most)])
    return st.one_of([st.lists(choice, min_size=1 + a, max_size=1 + b) for a, b in sizes])


def amounts(most: int, *extra: None) -> SearchStrategy[Any]:
    """``extra`` and the numbers up to ``most``; often 1, at which conflicts are sharpest."""
    table = [*extra, *(min(amount, most) for amount in (1, 1, 1, 1, 1, 1, 2, 2, 0, 3, 4))]
    return st.sampled_from(table) if most <= 4 else st.sampled_from(table) | st.integers(0, most)
