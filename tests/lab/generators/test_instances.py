import csv
from collections import Counter
from itertools import accumulate

import networkx as nx
import pytest

import chordal
from chordal.io.stored.files import instance_document
from chordal.lab import generators
from chordal.lab.generators.datacenter import LOCALITY


def capacities(instance):
    tree = instance.tree
    return (
        {capacity for _, capacity in tree.nodes(data="capacity")},
        {capacity for *_, capacity in tree.edges(data="capacity")},
    )


def test_amounts_fill_their_ranges():
    instance = generators.instance(
        100,
        200,
        terminals=(1, 3),
        vertex_capacity=None,
        edge_capacity=(0, 2),
        demand=7,
        weight=(2, 4),
        seed=1,
    )
    assert nx.is_tree(instance.tree)
    assert (len(instance.tree), len(instance.requests)) == (100, 200)
    assert set(map(len, instance.requests.values())) == {1, 2, 3}
    assert capacities(instance) == ({None}, {0, 1, 2})
    assert set(instance.demand.values()) == {7}
    assert set(instance.weight.values()) == {2, 3, 4}


@pytest.mark.parametrize("shape", ["uniform", "recursive"])
def test_the_root_is_a_centroid(shape):
    for n in range(1, 30):
        instance = generators.instance(n, 0, shape=shape, seed=n)
        rest = nx.restricted_view(instance.tree, [instance.root], [])
        assert all(2 * len(branch) <= n for branch in nx.connected_components(rest))


def test_uniform_trees_have_cayleys_frequencies():
    # Of the 125 labelled trees on five vertices, 60 are paths, 60 are forks and 5 are stars.
    trees = (generators.instance(5, 0, seed=seed).tree for seed in range(1000))
    found = Counter(max(degree for _, degree in tree.degree) for tree in trees)
    assert found == pytest.approx({2: 480, 3: 480, 4: 40}, abs=30)


@pytest.mark.parametrize("directed", [0, 0.3, 1])
@pytest.mark.parametrize("n", [3, 4, 40])
def test_paths_run_down_or_through_the_root(n, directed):
    instance = generators.root_crossing_instance(n, 500, directed=directed, seed=n)
    way_down = nx.shortest_path(instance.tree, instance.root)
    down = 0
    for u, v in instance.requests.values():
        assert u != v
        if u in way_down[v]:
            down += 1
        else:
            assert instance.root in nx.shortest_path(instance.tree, u, v)[1:-1]
    assert down == pytest.approx(500 * directed, abs=30 if 0 < directed < 1 else 0)


@pytest.mark.parametrize("M", [1, 2, 3, 10, 200])
def test_the_tight_instance_has_the_ratio_m(M):
    instance = generators.tight_instance(M)
    assert instance.max_leaves == M
    assert chordal.solve(instance, "greedy").served == {0: 1}
    best = chordal.solve(instance)
    chordal.check(instance, best)
    assert (best.value, best.optimal) == (M, True)


@pytest.mark.parametrize("traffic", LOCALITY)
def test_flows_are_as_local_as_the_shares_say(traffic):
    instance = generators.datacenter_instance(traffic, 3000, fanout=(3, 2, 4, 3), seed=1)
    distance = dict(nx.shortest_path_length(instance.tree))
    assert {distance[0][end] for ends in instance.requests.values() for end in ends} == {4}
    found = Counter(distance[u][v] for u, v in instance.requests.values())
    expected = {8 - 2 * level: 3000 * share for level, share in enumerate(LOCALITY[traffic])}
    assert found == pytest.approx(expected, abs=75)


@pytest.mark.parametrize("traffic", LOCALITY)
def test_the_shares_are_the_published_ones(data, traffic):
    file = data / "traffic" / f"localityDist_Facebook_{traffic.title()}.csv"
    published = [float(row[1]) for row in csv.reader(file.read_text().splitlines()[2:])]
    assert list(accumulate(LOCALITY[traffic][::-1])) == pytest.approx(published)


def test_uplinks_are_unbounded_or_oversubscribed():
    shape = {"fanout": (2, 2, 3, 5), "host_capacity": 10}
    assert capacities(generators.datacenter_instance(**shape)) == ({None}, {None, 10})
    thin = generators.datacenter_instance(**shape, oversubscription=4)
    assert capacities(thin) == ({None}, {10, 13, 5})


@pytest.mark.parametrize(
    ("generator", "arguments"),
    [
        (generators.instance, (20, 30)),
        (generators.root_crossing_instance, (20, 30)),
        (generators.datacenter_instance, ("web", 30)),
    ],
)
def test_the_seed_decides_the_instance(generator, arguments):
    first, again, other = (instance_document(generator(*arguments, seed=s)) for s in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: generators.instance(0, 1), "number of vertices"),
        (lambda: generators.instance(5, 10**12), "number of requests"),
        (lambda: generators.instance(5, 1, terminals=0), "terminals"),
        (lambda: generators.instance(5, 1, demand=(3, 1)), "least first"),
        (lambda: generators.instance(5, 1, weight=(1, 2, 3)), "pair"),
        (lambda: generators.instance(5, 1, edge_capacity=2**70), "edge capacity"),
        (lambda: generators.instance(5, 1, shape="bushy"), "shape"),
        (lambda: generators.root_crossing_instance(2, 1), "number of vertices"),
        (lambda: generators.root_crossing_instance(5, 1, directed=2), "share"),
        (lambda: generators.tight_instance(0), "M must"),
        (lambda: generators.datacenter_instance("mail"), "traffic"),
        (lambda: generators.datacenter_instance(fanout=(2, 2)), "fanout"),
        (lambda: generators.datacenter_instance(fanout=(1, 2, 2, 2)), "fanout"),
        (lambda: generators.datacenter_instance(oversubscription=0), "oversubscription"),
    ],
)
def test_bad_arguments_are_named(make, message):
    with pytest.raises(chordal.InputError, match=message):
        make()
