"""Duplex links against plain integer programs, and upgrades against trying everything."""

import statistics
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

import chordal
from chordal.core.numbers import UNBOUNDED
from chordal.packing.instance import wrap_compact
from tests.benchmarks.families import far, local
from tests.benchmarks.solvers import compare
from tests.benchmarks.timing import Line, race

ZOO = Path(__file__).resolve().parents[3] / "shared" / "data" / "networks"
FAMILIES = {
    "flow, far ends": far(2, None),
    "flow, near ends": local(2),
    "multicast, near ends": local(4, (5, 50)),
    "weighted flow, near ends": local(2, weighted=True),
}


def zoo(duplex=True):
    """The Topology Zoo's trees, if their files are there."""
    for topology in sorted(ZOO.glob("*.graphml")):
        requests = topology.with_name(f"{topology.stem}-requests.csv")
        with warnings.catch_warnings(action="ignore"):
            instance = chordal.read_network(topology, requests, "LinkSpeedRaw", duplex=duplex)
        yield topology.stem, instance


def both_ways(instance):
    """The same capacity for each direction."""
    compact = instance.compact
    capacity = np.full((3, len(compact.capacity)), UNBOUNDED)
    capacity[0, 1::2], capacity[1:, ::2] = compact.vertex_capacity, compact.capacity[::2]
    return wrap_compact(replace(compact, capacity=capacity.ravel()), instance.labels)


def duplex_rows(scale):
    def instances():
        yield from zoo()
        for size in (1_000, 10_000, 100_000)[: 3 if scale == 1 else 1]:
            for name, build in FAMILIES.items():
                yield f"{name}, {size:,}", both_ways(build(size))

    lines = []
    for name, instance in instances():
        lines.append(compare(f"duplex {name}", instance))
        yield lines[-1]
    ours, theirs = zip(*((line.ours, line.peer) for line in lines), strict=True)
    means = map(statistics.geometric_mean, (ours, theirs))
    yield Line("duplex, geometric mean", "the faster of HiGHS and CP-SAT", *means, 0.3)


def lifting_each(instance):
    """The optimum with no limit at each object that the demand overloads."""
    compact = instance.compact
    for item in compact.overloaded(compact.demand):
        capacity = compact.capacity.copy()
        capacity[item] = UNBOUNDED
        yield chordal.solve(
            wrap_compact(replace(compact, capacity=capacity), instance.labels)
        ).value


def upgrade_rows(scale):
    for name, instance in [*zoo(duplex=False), ("flow, far ends, 1,000", far(2, None)(1_000))]:
        seconds, (found, lifted) = race(
            lambda given=instance: chordal.upgrades(given, time_limit=None),
            lambda given=instance: sorted(lifting_each(given), reverse=True),
            runs=3,
        )
        base = chordal.solve(instance).value
        assert [base + best.gain for best in found] == lifted[:5]
        note = f"the best gains {found[0].gain:,}; ours also finds the least capacities"
        yield Line(f"five upgrades, {name}", "a solve for each candidate", *seconds, note=note)


GROUPS = {
    "duplex": duplex_rows,
    "upgrades": upgrade_rows,
}
