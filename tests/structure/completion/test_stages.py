"""Each order and stage on a graph where the others cannot stand in for it, and methods by name."""

import random

import networkx as nx
import numpy as np
import pytest

import chordal
from chordal.core.deadline import Deadline
from chordal.core.graph import as_compact
from chordal.structure.completion import bounds, pruning, reductions, search, stages
from chordal.structure.completion.decomposition import tree_decomposition
from chordal.structure.completion.filling import cliques_of, width_of
from chordal.structure.completion.objectives import Objective
from chordal.structure.completion.orders import approximate, dissection, windows
from chordal.structure.completion.orders.greedy import greedy_order
from tests.structure.completion import oracle
from tests.structure.completion.test_decomposition import cases, checked

pytestmark = [
    pytest.mark.filterwarnings("ignore:this took"),
    pytest.mark.usefixtures("impatient"),
]
ORDERS = ["least-degree", "least-fill", "approximate-fill", "dissection"]


@pytest.mark.parametrize("method", ORDERS)
def test_a_named_order_runs_alone(method, monkeypatch):
    monkeypatch.setattr(stages.AtomSearch, "advance", None)
    for graph, states in cases(8, 8, 30):
        for objective in ("width", "states"):
            found = checked(graph, objective, states, method=method)
            assert found.method == ("clique-tree" if nx.is_chordal(graph) else method)


def test_least_degree_takes_a_vertex_of_least_degree():
    for graph, _ in cases(10, 10, 30):
        for vertex in greedy_order(as_compact(graph), 10**9, by_fill=False).tolist():
            assert vertex == min(graph, key=graph.degree)
            graph.update(nx.complete_graph(graph[vertex]))
            graph.remove_node(vertex)


def test_the_exact_method_proves_or_refuses(monkeypatch):
    monkeypatch.setattr(stages, "_FREE_SETS", 1)
    monkeypatch.setattr(stages, "annealed_order", None)
    for graph, states in cases(8, 6, 8):
        for objective, best in oracle.best_values(graph, states).items():
            found = checked(graph, objective, states, method="exact")
            assert (found.value, found.optimal) == (best, True)
    with pytest.raises(chordal.NotApplicableError, match="one has 81"):
        tree_decomposition(nx.grid_2d_graph(9, 9), time_limit=None, method="exact")


def test_a_named_order_that_runs_out_of_time_says_so(monkeypatch):
    monkeypatch.setattr(search, "_LEAST_STEPS", 10)
    with pytest.raises(chordal.InputError, match="longer time limit"):
        tree_decomposition(nx.grid_2d_graph(5, 5), time_limit=0, method="least-fill")


def first(graph, objective):
    cliques, method = search._first_completion(
        as_compact(graph), Objective(objective), "auto", Deadline()
    )
    return method, width_of(cliques)


def test_each_first_order_is_the_best_somewhere(monkeypatch):
    assert first(nx.grid_2d_graph(20, 20), "width") == ("dissection", 20)
    assert first(nx.grid_graph([8, 8, 8]), "fill")[0] == "dissection"
    sparse = nx.random_regular_graph(3, 100, seed=1)
    assert first(sparse, "fill")[0] == "least-fill"
    monkeypatch.setattr(search, "_MOST_STEPS", 0)
    assert first(sparse, "fill")[0] == "approximate-fill"


def test_dissection_cuts_at_a_thin_level_and_not_at_the_middle():
    graph = nx.lollipop_graph(9, 3)
    assert dissection.dissection_order(as_compact(graph), widest=12)[-1] in (8, 9)


def test_the_estimate_stops_scoring_once_the_rest_is_complete(monkeypatch):
    graph, scored = as_compact(nx.complete_multipartite_graph(*[2] * 12)), []
    count = approximate._count_outside
    monkeypatch.setattr(approximate, "_count_outside", lambda *a: scored.append(count(*a)))
    order = approximate._greedy_order.__wrapped__(graph.indptr, graph.indices, 10**6)
    assert (sorted(order), len(scored)) == (list(range(24)), 1)


def test_one_clique_drops_many_vertices_in_a_pass(monkeypatch):
    passes, choose = [], pruning._go_together
    monkeypatch.setattr(pruning, "_go_together", lambda *a: passes.append(1) or choose(*a))
    found = tree_decomposition(nx.complete_bipartite_graph(40, 40), method="approximate-fill")
    assert (found.width, len(passes)) == (40, 1)


def test_what_proves_the_least_fill(monkeypatch):
    monkeypatch.setattr(stages, "_PATIENCE", 200_000)
    pentagons = nx.disjoint_union_all([nx.cycle_graph(5), nx.complete_bipartite_graph(2, 4)] * 9)
    assert repr(checked(pentagons, "fill", time_limit=0)).endswith("fill 27, optimal>")
    atoms = nx.disjoint_union_all([nx.petersen_graph()] * 3)
    reducible = nx.Graph((end, edge) for edge in nx.petersen_graph().edges for end in edge)
    holes = nx.complete_bipartite_graph(5, 30)
    solved_late = nx.random_regular_graph(5, 18, seed=1)
    for graph in (atoms, reducible, holes, solved_late):
        assert checked(graph, "fill").optimal


def test_a_small_minor_and_forced_edges_each_raise_the_width(monkeypatch):
    def bound(graph):
        around = reductions.adjacency_of(as_compact(graph))
        plain = bounds.minor_bound(around, Deadline())[0]
        return bounds.width_bound(around, 0, len(graph), Deadline()) - plain

    grid = nx.grid_2d_graph(9, 9)
    with_minor = bound(grid)
    monkeypatch.setattr(bounds, "_MINOR_WIDTH", 0)
    assert with_minor > bound(grid)
    assert any(bound(nx.gnp_random_graph(24, 0.6, seed)) for seed in range(9))


def test_for_width_only_the_widest_bags_are_annealed():
    graph = as_compact(nx.disjoint_union(nx.cycle_graph(2000), nx.petersen_graph()))
    cliques = cliques_of(graph, np.arange(2010))
    order, _ = windows.annealed_order(
        graph, cliques, Objective("width"), 0.01, random.Random(0), Deadline()
    )
    assert np.count_nonzero(np.diff(order) == 1) > 1500


def tables_after_annealing():
    graph = as_compact(nx.random_geometric_graph(150, 0.14, seed=1))
    objective, total = Objective("states", np.random.default_rng(0).integers(2, 9, 150)), 0
    for rng in map(random.Random, range(12)):
        cliques = cliques_of(graph, greedy_order(graph, 10**9))
        for _ in range(4):
            order, _ = windows.annealed_order(graph, cliques, objective, 1, rng, Deadline())
            cliques = cliques_of(graph, order)
        total += objective.value(graph, cliques)
    return total


@pytest.mark.parametrize(("name", "off"), [("_POWER", (1, 1)), ("_NOISE", 10**9)])
def test_a_root_and_costly_windows_first_each_make_tables_smaller(monkeypatch, name, off):
    with_it = tables_after_annealing()
    monkeypatch.setattr(windows, name, off)
    assert with_it < tables_after_annealing()


def test_a_window_grows_across_the_larger_separator():
    graph = nx.complete_graph(6)
    graph.add_edges_from([(6, 0), *((7, v) for v in range(5)), (8, 1)])
    cliques = cliques_of(as_compact(graph), np.array([8, 7, 6, 5, 4, 3, 2, 1, 0]))
    for rng in map(random.Random, range(9)):
        inside, _ = next(windows._windows(cliques, np.array([0]), 7, rng))
        assert cliques.shared[inside].tolist() == [0, 5]


def test_wide_bags_start_hotter(monkeypatch):
    heats, graph = [], as_compact(nx.hypercube_graph(6))
    monkeypatch.setattr(windows, "anneal", lambda *given: heats.append(given[3][0]))
    cliques = cliques_of(graph, np.arange(64))
    for rng in map(random.Random, range(9)):
        windows.annealed_order(graph, cliques, Objective("width"), 1, rng, Deadline())
    assert max(heats) > windows._HEAT["width"][0][1]


def test_idle_passes_cool_slower_and_call_goatd_again(monkeypatch):
    graph, slownesses, seeds = as_compact(nx.grid_2d_graph(9, 9)), [], []
    poor = np.argsort(np.arange(81) % 2 == 0).astype(np.int32)[::-1]

    def idle(graph, cliques, objective, slowness, *_):
        slownesses.append(slowness)
        return poor, 0

    monkeypatch.setattr(stages, "annealed_order", idle)
    monkeypatch.setattr(stages, "_GOATD_VERTICES", 0)
    monkeypatch.setattr(stages, "goatd_order", lambda *a: seeds.append(a[2]) or np.arange(81))
    part = stages.AtomSearch(graph, cliques_of(graph, poor), Objective("width"), "auto")
    while len(slownesses) < 17:
        part.advance(Deadline(600))
    assert (slownesses[0], slownesses[-1], seeds) == (1, 2, [0, 1])
    assert (part.value, part.improver) == (9, "goatd")
