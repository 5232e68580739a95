"""A laminar family of vertex sets, checked and put as a tree."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from chordal.core.errors import InputError, brief, brief_list
from chordal.core.graph import in_stable_order
from chordal.core.numbers import amounts, keyed

BoundedSets: TypeAlias = Mapping[Any, Any] | Iterable[tuple[Iterable[Hashable], Any]]


def nested_sets(sets: BoundedSets, index: Mapping[Hashable, int]) -> tuple[Any, ...]:
    """Each set's parent and bound; each vertex's smallest set and its sets' least bound; a copy.

    Sets are numbered by falling size, after an unbounded set 0 that holds everything.
    """
    if not isinstance(sets, Iterable):
        raise InputError(f"expected (vertices, bound) pairs, not {brief(sets)}")
    sets = keyed(sets, "sets")
    pairs = sets.items() if isinstance(sets, Mapping) else sets
    checked = [_checked(pair, index) for pair in pairs]
    copy = [(list(vertices), bound) for vertices, bound in checked]
    checked.sort(key=lambda pair: -len(pair[0]))
    members = [index, *(vertices for vertices, _ in checked)]
    bounds = amounts(
        [None, *(bound for _, bound in checked)],
        lambda node: f"the bound of the set {_shown(members[node])}",
        True,
    )
    parent, innermost, least = [-1], np.zeros(len(index), np.int32), bounds.copy()
    for node in range(1, len(members)):
        holders = set(innermost[own := list(members[node].values())].tolist())
        # The latest holder is the smallest, so it lacks the vertices that the others hold.
        parent.append(max(holders, default=0))
        if len(holders) > 1:
            raise InputError(
                f"the sets {_shown(members[parent[node]])} and {_shown(members[node])} overlap, "
                "but neither holds the other"
            )
        innermost[own], least[node] = node, min(least[node], least[parent[node]])
    return np.array(parent, np.int32), bounds, innermost, least[innermost], copy


def _checked(pair: Any, index: Mapping[Hashable, int]) -> tuple[dict[Hashable, int], Any]:
    try:
        vertices, bound = pair
        return {label: index[label] for label in in_stable_order(vertices)}, bound
    except KeyError as unknown:
        raise InputError(
            f"a set holds {brief(unknown.args[0])}, which is not a vertex of the graph"
        ) from None
    except (TypeError, ValueError):
        raise InputError(f"expected a set of vertices and its bound, not {brief(pair)}") from None


def _shown(vertices: Iterable[Hashable]) -> str:
    return "{" + brief_list(list(vertices)) + "}"
