"""MaxSubtreesBL instances: random ones, and the greedy's worst case."""

from __future__ import annotations

from dataclasses import replace
from numbers import Real

import numpy as np

from chordal.core.arrays import Ints, pointers
from chordal.core.errors import InputError, brief
from chordal.core.graph import MAX_VERTICES
from chordal.core.numbers import UNBOUNDED
from chordal.core.randomness import Seed, random_source
from chordal.core.subtrees import Subtrees
from chordal.core.tree import RootedTree
from chordal.lab.generators.parameters import (
    MAX_ENTRIES,
    Span,
    drawn,
    span_ends,
    within,
)
from chordal.packing.inputs import build_compact
from chordal.packing.instance import Instance, wrap_compact

SHAPES = ("uniform", "recursive")


def instance(
    vertices: int,
    requests: int,
    *,
    terminals: Span = 2,
    vertex_capacity: Span | None = (1, 10),
    edge_capacity: Span | None = (1, 10),
    demand: Span = 1,
    weight: Span = 1,
    shape: str = "uniform",
    min_capacity: int = 0,
    unbounded: bool = True,
    duplex: bool = False,
    seed: Seed = None,
) -> Instance:
    """Requests between random vertices of a random tree, which is rooted at a centroid.

    Parameters
    ----------
    vertices, requests : int
    terminals : int or (int, int)
        How many each request draws. They may coincide. With 2, every request is a path.
    vertex_capacity, edge_capacity, demand, weight : int or (int, int)
        One value for all, or the ends of a uniform draw. A capacity of None is unbounded.
    shape : {"uniform", "recursive"}
        Every labelled tree is equally likely (depth about sqrt n), or each vertex hangs from a
        random earlier one (depth about log n).
    min_capacity : int
        A smaller capacity is raised to this.
    unbounded : bool
        If false, whatever would be unbounded gets the greatest capacity that was drawn.
    duplex : bool
        Draw a capacity for each direction of a link.
    seed : int or numpy.random.Generator, optional

    Returns
    -------
    Instance

    Examples
    --------
    >>> instance(20, 50, edge_capacity=(1, 3), seed=1)
    <Instance: 50 requests on a tree with 20 vertices, M = 2>
    """
    vertices = within(vertices, "the number of vertices", 1, MAX_VERTICES)
    fewest, most = span_ends(terminals, "the number of terminals", 1)
    requests = within(requests, "the number of requests", 0, MAX_ENTRIES // most)
    rng = random_source(seed)
    tree = _random_tree(vertices, shape, rng)
    ptr = pointers(rng.integers(fewest, most, size=requests, endpoint=True))
    family = Subtrees(tree, ptr, rng.integers(vertices, size=ptr[-1], dtype=np.int32))
    made = _with_amounts(family, vertex_capacity, edge_capacity, demand, weight, rng, duplex)
    return limited(made, min_capacity, unbounded)


def root_crossing_instance(
    vertices: int,
    requests: int,
    *,
    directed: float = 0.5,
    vertex_capacity: Span | None = (1, 10),
    edge_capacity: Span | None = (1, 10),
    demand: Span = 1,
    shape: str = "uniform",
    min_capacity: int = 0,
    unbounded: bool = True,
    seed: Seed = None,
) -> Instance:
    """Paths that run straight down or through the root: what ``method="b-matching"`` solves.

    Parameters
    ----------
    vertices, requests : int
    directed : float
        The probability that a path joins a uniformly drawn pair of ancestor and descendant.
        Otherwise it joins a random vertex to one in another branch of the root.
    vertex_capacity, edge_capacity, demand, shape, min_capacity, unbounded, seed
        As for :func:`instance`.

    Returns
    -------
    Instance

    Examples
    --------
    >>> root_crossing_instance(20, 50, directed=1, seed=1).max_leaves
    1
    """
    vertices = within(vertices, "the number of vertices", 3, MAX_VERTICES)
    requests = within(requests, "the number of requests", 0, MAX_ENTRIES // 2)
    given: object = directed
    if not (isinstance(given, Real) and 0 <= directed <= 1):
        raise InputError(f"the directed share must be between 0 and 1, not {brief(directed)}")
    rng = random_source(seed)
    tree = _random_tree(vertices, shape, rng)
    down = rng.random(requests) < directed
    ends = np.empty((requests, 2), np.int32)
    ends[down] = _directed_paths(tree, int(down.sum()), rng)
    ends[~down] = _crossing_paths(tree, requests - int(down.sum()), rng)
    family = Subtrees(tree, 2 * np.arange(requests + 1), ends.ravel())
    made = _with_amounts(family, vertex_capacity, edge_capacity, demand, 1, rng)
    return limited(made, min_capacity, unbounded)


def tight_instance(M: int) -> Instance:
    """The instance on which ``method="greedy"`` serves 1 request and the optimum is ``M``.

    The tree is a star with the centre 0, of capacity ``M``, and the leaves ``1..M``; all else has
    capacity 1. Request 0 is the whole star, and blocks each request ``j``, the edge to leaf ``j``.

    Parameters
    ----------
    M : int

    Returns
    -------
    Instance

    Examples
    --------
    >>> tight_instance(2).requests
    {0: (0, 1, 2), 1: (0, 1), 2: (0, 2)}
    """
    M = within(M, "M", 1, MAX_VERTICES - 1)
    tree = RootedTree(np.r_[-1, np.zeros(M, np.int32)])
    edges = np.column_stack((np.zeros(M, np.int32), np.arange(1, M + 1)))
    terminals = tree.position[np.r_[np.arange(M + 1), edges.ravel()]]
    family = Subtrees(tree, pointers(np.r_[M + 1, np.full(M, 2)]), terminals)
    ones, labels = np.ones(M, np.int64), range(M + 1)
    return wrap_compact(build_compact(family, labels, np.r_[M, ones], ones, 1, 1), labels)


def limited(made: Instance, min_capacity: int, unbounded: bool) -> Instance:
    """The instance under a generator's arguments of these names."""
    compact, least = made.compact, within(min_capacity, "min_capacity", 0, UNBOUNDED - 1)
    capacity = np.maximum(compact.capacity, least)
    if not unbounded:
        if not (bounded := capacity[capacity < UNBOUNDED]).size:
            raise InputError("unbounded=False needs a capacity for the vertices or the edges")
        items = np.append(compact.links, 2 * np.arange(len(compact.family.tree)) + 1)
        capacity[items] = np.minimum(capacity[items], bounded.max())
    return wrap_compact(replace(compact, capacity=capacity), made.labels)


def _random_tree(n: int, shape: str, rng: np.random.Generator) -> RootedTree:
    """A tree whose root is a centroid, and whose vertices are labelled in preorder."""
    previous = np.arange(n - 1)
    if shape == "uniform":
        # Aldous's construction: the shape is that of a uniformly random labelled tree.
        parent = np.minimum(rng.integers(n, size=n - 1), previous)
    elif shape == "recursive":
        parent = rng.integers(previous + 1)
    else:
        raise InputError(f"the shape must be {' or '.join(SHAPES)}, not {brief(shape)}")
    tree = RootedTree(np.r_[-1, parent])
    return RootedTree(tree.rerooted(tree.centroid())[0].parent)


def _directed_paths(tree: RootedTree, count: int, rng: np.random.Generator) -> Ints:
    # The pairs are numbered by their upper end, whose descendants follow it in preorder.
    first_pair = pointers(tree.size - 1)
    pair = rng.integers(first_pair[-1], size=count)
    upper = np.searchsorted(first_pair, pair, side="right") - 1
    return np.column_stack((upper, upper + 1 + pair - first_pair[upper]))


def _crossing_paths(tree: RootedTree, count: int, rng: np.random.Generator) -> Ints:
    children = np.flatnonzero(tree.parent == 0)
    one = rng.integers(1, len(tree), size=count)
    branch = np.repeat(children, tree.size[children])[one - 1]
    other = rng.integers(1, len(tree) - tree.size[branch])
    return np.column_stack((one, other + (other >= branch) * tree.size[branch]))


def _with_amounts(
    family: Subtrees,
    vertex_capacity: Span | None,
    edge_capacity: Span | None,
    demand: Span,
    weight: Span,
    rng: np.random.Generator,
    duplex: bool = False,
) -> Instance:
    n, labels = len(family.tree), range(len(family))

    def capacities(span: Span | None, count: int, noun: str) -> Ints:
        values = drawn(span, count, f"the {noun} capacity", rng)
        return np.full(count, None) if values is None else values

    compact = build_compact(
        family,
        labels,
        capacities(vertex_capacity, n, "vertex"),
        capacities(edge_capacity, n - 1, "edge"),
        drawn(demand, len(family), "the demand", rng),
        drawn(weight, len(family), "the weight", rng),
        upward=capacities(edge_capacity, n - 1, "edge") if duplex else None,
    )
    return wrap_compact(compact, labels)
