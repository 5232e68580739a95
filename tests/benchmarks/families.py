"""The instances on which ``solve`` is compared with plain integer programming."""

import numpy as np

import chordal
from chordal.lab import generators


def colorable(make, k, weighted=False):
    def build(n):
        weight = np.random.default_rng(1).integers(1, 101, n) if weighted else None
        return chordal.colorable_set_instance(make(n), k, weight)

    return build


def far(terminals, vertex_capacity):
    """Terminals anywhere in a shallow tree."""
    return lambda n: generators.instance(
        n // 3,
        n,
        terminals=terminals,
        vertex_capacity=vertex_capacity,
        demand=(1, 3),
        shape="recursive",
        seed=1,
    )


def local(terminals, vertex_capacity=None, weighted=False):
    """Terminals at the ends of random walks of four steps from a common start."""

    def build(n):
        rng, size = np.random.default_rng(1), n // 3
        parent = np.r_[-1, rng.integers(np.arange(1, size))]
        tree = chordal.CompactGraph.from_edges(np.column_stack((np.arange(size), parent))[1:])
        ends = np.repeat(rng.integers(size, size=(n, 1)), terminals, axis=1)
        for _ in range(4):
            ends = tree.indices[rng.integers(tree.indptr[ends], tree.indptr[ends + 1])]
        return chordal.Instance.from_arrays(
            parent,
            ends,
            vertex_capacity and rng.integers(*vertex_capacity, size, endpoint=True),
            rng.integers(1, 11, size),
            rng.integers(1, 4, n),
            rng.integers(1, 101, n) if weighted else None,
        )

    return build


def chordal_graph(n):
    return generators.chordal_graph(n, 20, seed=1, compact=True)


def ten_tree(n):
    return generators.k_tree(n, 10, seed=1, compact=True)


def interval_graph(n):
    return generators.interval_graph(n, 20, seed=1, compact=True)


FAMILIES = {
    "3-colorable, chordal": colorable(chordal_graph, 3),
    "3-colorable, 10-tree": colorable(ten_tree, 3),
    "flow, far ends": far(2, None),
    "flow, near ends": local(2),
    "multicast, far ends": far((3, 5), (5, 50)),
    "multicast, near ends": local(4, (5, 50)),
    "weighted 3-colorable, chordal": colorable(chordal_graph, 3, weighted=True),
    "weighted 3-colorable, interval": colorable(
        lambda n: chordal.representation(interval_graph(n), "interval"), 3, weighted=True
    ),
    "weighted flow, near ends": local(2, weighted=True),
}
