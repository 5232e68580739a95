"""Small jobs that between them call every kernel, with the argument types of large ones."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

import networkx as nx
import numpy as np

import chordal
from chordal.classes.table import Kind
from chordal.core.deadline import Deadline
from chordal.core.graph import as_compact
from chordal.lab import generators
from chordal.packing.exact.long_subtrees import as_program
from chordal.packing.matrix import contested_objects
from chordal.packing.program.annealing import anneal


def _classes() -> None:
    for kind in get_args(Kind):
        chordal.certify(generators.graph(kind, 40, seed=0), kind)
        chordal.witness(generators.k_tree(60, 3, seed=0, compact=True), kind)
    long_net = nx.path_graph(90)
    long_net.add_edges_from((90, v) for v in [*range(1, 89), 91])
    chordal.witness(long_net, "interval")
    graph = generators.interval_graph(30, seed=0)
    chordal.count_clique_trees(graph)
    chordal.removable_edges(graph)
    chordal.find_hole(nx.cycle_graph(4))
    chordal.lex_bfs(graph)
    chordal.minimum_dominating_set(graph)
    chordal.leafage_tree(graph).to_graph()
    chordal.maximum_clique(graph)
    len(chordal.clique_tree(graph).bags)
    next(chordal.lab.all_graphs("chordal", 6))


def _files() -> None:
    with TemporaryDirectory() as folder:
        for name, text in {
            "a.txt": "1 2\n2 3\n" * 2000,
            "a.col": "p edge 2 1\ne 1 2\n",
            "a.mtx": "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0.5\n",
            "a.g6": "Bw\n",
            "a.s6": ":BcN\n",
        }.items():
            (path := Path(folder, name)).write_text(text)
            chordal.read_graph(path)


def _colorings() -> None:
    for graph in (generators.k_tree(200, 5, seed=0), generators.interval_graph(60, seed=0)):
        for k in (1, 3):
            chordal.max_k_colorable_set(graph, k)
            chordal.max_k_colorable_set(graph, k, {v: 1 + v % 7 for v in graph})
    chordal.max_k_colorable_set(nx.cycle_graph(5), 2, triangulate=True)


def _networks() -> None:
    for weight in (1, (1, 9)):
        instance = generators.instance(60, 200, weight=weight, seed=0)
        chordal.check(instance, chordal.solve(instance))
        chordal.solve(instance, "local-ratio")
    chordal.solve(generators.instance(60, 200, seed=0, duplex=True))
    edges = list(nx.petersen_graph().edges)
    at_vertex = [[1 + i for i, edge in enumerate(edges) if v in edge] for v in range(10)]
    gadget = chordal.Instance.from_arrays([-1] + [0] * len(edges), at_vertex, None, 1)
    chordal.solve(gadget)
    chordal.solve(generators.root_crossing_instance(40, 100, seed=0), "b-matching")
    chordal.b_matching(nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3)), 1)
    star = nx.star_graph(7)
    streams = [(1 + i % 7, 1 + (3 * i + 1) % 7, 20 + 7 * i % 31) for i in range(14)]
    chordal.max_multicommodity_flow(star, streams, 100)
    chordal.max_multicommodity_flow(star, streams, 100, whole=True)


def _timetables() -> None:
    intervals = [(i, i + 2 + 5 * i % 7) for i in range(30)]
    weight = [1 + 11 * i % 13 for i in range(30)]
    chordal.schedule(intervals, 2)
    chordal.schedule(intervals, 2, [worth**20 for worth in weight])
    sized = chordal.schedule(intervals, 100, weight, size=[20 + 17 * i % 41 for i in range(30)])
    # A job this small ends before the search turns to annealing.
    program = as_program(compact := sized.instance.compact, contested_objects(compact))
    duals, nothing = np.zeros(len(program.capacity)), np.zeros(30, bool)
    anneal(program, duals, nothing, 2, Deadline(), np.random.default_rng(0))


def _lists() -> None:
    intervals = [(i, i + 2 + i * i % 5) for i in range(30)]
    allowed = [[i % 3, 1 + i % 2] for i in range(30)]
    chordal.schedule(intervals, 3, [1 + i % 7 for i in range(30)], allowed=allowed)
    requests = {i: (1 + i % 5, 1 + (i + 1 + i % 3) % 5) for i in range(30)}
    for k in (None, 3):
        chordal.assign_wavelengths(chordal.Instance(nx.star_graph(5), requests), k)


def _decompositions() -> None:
    chordal.atom_tree(nx.cycle_graph(5))
    mesh = as_compact(nx.grid_2d_graph(5, 5))
    chordal.triangulate(mesh)
    chordal.tree_decomposition(mesh, method="dissection")
    chordal.tree_decomposition(nx.complete_bipartite_graph(12, 12), method="approximate-fill")
    chordal.tree_decomposition(nx.petersen_graph(), time_limit=None)
    chordal.tree_decomposition(nx.grid_2d_graph(6, 6), "fill", time_limit=1)


JOBS: dict[str, Callable[[], None]] = {
    "graph classes": _classes,
    "files": _files,
    "colorings": _colorings,
    "lists": _lists,
    "networks": _networks,
    "timetables": _timetables,
    "tree decompositions": _decompositions,
}
