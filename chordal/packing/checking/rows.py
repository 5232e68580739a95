"""What the checker needs to know of a packing problem, and its own exact arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from chordal.core.arrays import Ints
from chordal.core.errors import CheckError, brief
from chordal.core.numbers import Weights

# Two numbers below this can be added or subtracted in 64 bits.
SAFE = 2**62


@dataclass(frozen=True, eq=False)
class Requests:
    """Each unit of request ``i``, up to ``demand[i]``, loads each of its rows by ``size[i]``."""

    labels: Sequence[Hashable]
    demand: Ints
    size: Ints
    weights: Weights

    def numbers(self, names: Iterable[Hashable], complaint: str) -> Ints:
        """The positions of the named requests. ``complaint`` has a gap for a name that is none."""
        return look_up(self._index, names, complaint)

    @cached_property
    def _index(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, range(len(self.labels)), strict=True))


class Rows(Protocol):
    """Numbered capacities, each shared by some requests. Results follow the order of arguments."""

    capacity: Ints

    def vertices(self, names: Iterable[Hashable]) -> Ints:
        """The rows that a certificate means by these vertices."""

    def edges(self, names: Iterable[Any]) -> Ints:
        """The rows that a certificate means by these edges."""

    def describe(self, row: int) -> str:
        """A row's name in a message."""

    def pricing(self, rows: Ints, requests: Ints) -> Callable[[Ints], Ints]:
        """From prices on ``rows``, which sum without overflow, to their total for each request."""

    def members(self, rows: Ints, requests: Ints, spend: Callable[[int], None]) -> list[Ints]:
        """For each row, the positions in ``requests`` of those that use it.

        ``spend`` is told of their number as they are found, and may raise an error.
        """


class PlainRows:
    """Rows that are written out: name -> (capacity, the numbers of the requests in it).

    A certificate calls them vertices, as it does the cliques of a clique tree.
    """

    def __init__(self, rows: Mapping[Any, tuple[int, Iterable[int]]], noun: str = "row") -> None:
        self._names, self._noun = list(rows), noun
        self._index = {name: row for row, name in enumerate(rows)}
        self.capacity = np.array([capacity for capacity, _ in rows.values()], np.int64)
        self._members = [np.fromiter(set(members), np.int64) for _, members in rows.values()]

    def vertices(self, names: Iterable[Hashable]) -> Ints:
        return look_up(self._index, names, f"the certificate names {{}}, which is no {self._noun}")

    def edges(self, names: Iterable[Any]) -> Ints:
        return look_up({}, names, f"the certificate names the edge {{}}, which is no {self._noun}")

    def describe(self, row: int) -> str:
        return f"{self._noun} {brief(self._names[row])}"

    def pricing(self, rows: Ints, requests: Ints) -> Callable[[Ints], Ints]:
        members = self.members(rows, requests, lambda _: None)
        lengths, flat = [len(row) for row in members], joined(members)

        def costs(prices: Ints) -> Ints:
            cost = np.zeros(len(requests), prices.dtype)
            np.add.at(cost, flat, np.repeat(prices, lengths))
            return cost

        return costs

    def members(self, rows: Ints, requests: Ints, spend: Callable[[int], None]) -> list[Ints]:
        order = np.argsort(requests)
        rising, found = np.append(requests[order], -1), []
        for row in rows.tolist():
            place = np.searchsorted(rising[:-1], self._members[row])
            found.append(order[place[rising[place] == self._members[row]]])
            spend(len(found[-1]))
        return found


def look_up(index: Mapping[Any, int], names: Iterable[Any], complaint: str) -> Ints:
    """The number of each name."""
    try:
        return np.array([index[name] for name in names], np.int64)
    except KeyError as unknown:
        raise CheckError(complaint.format(brief(unknown.args[0]))) from None
    except TypeError:
        raise CheckError(complaint.format("something that is no label")) from None


def joined(pieces: Sequence[Ints]) -> Ints:
    """The pieces end to end, even if there are none."""
    return np.concatenate([np.zeros(0, np.int64), *pieces])


def largest(values: Ints) -> int:
    """The greatest absolute value, and at least 1, so that a product of these bounds each one."""
    return max(int(np.abs(values).max(initial=0)), 1)


def holding(values: Any, most: int) -> Ints:
    """The values in an array that can count to ``most``."""
    return np.asarray(values, np.int64 if most < SAFE else object)


def dot(left: Ints, right: Ints) -> int:
    """The exact scalar product."""
    most = largest(left) * largest(right) * len(left)
    if most >= SAFE:
        some = np.flatnonzero((left != 0) & (right != 0))
        left, right = left[some], right[some]
    return int(holding(left, most) @ holding(right, most))
