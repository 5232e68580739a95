"""Maximum integral multicommodity flow in a tree."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic

import numpy as np

from chordal.checking.claims import Report, verify
from chordal.checking.instances import check_flow
from chordal.core.arrays import Bools, Ints
from chordal.core.errors import InputError, brief
from chordal.core.graph import GraphLike
from chordal.core.labels import Label
from chordal.core.numbers import UNBOUNDED, PerItem, exact_sum
from chordal.core.plain import plain_values, replayable
from chordal.packing.bottlenecks import refused_loads
from chordal.packing.compact import CompactInstance
from chordal.packing.cut import greedy_cut
from chordal.packing.greedy import bottom_up_greedy, careful_order, least_capacities
from chordal.packing.inputs import Capacity, plain_graph, plain_links, undirected
from chordal.packing.instance import Instance, wrap_compact
from chordal.packing.solution import Result, Solution, Table, served_units
from chordal.packing.solve import Method, solve
from chordal.packing.whole.demands import whole_requests

Edge = tuple[Any, Any]


@dataclass(repr=False)
class _Routed(Generic[Label]):
    flows: list[int]
    loads: dict[tuple[Label, Label], int]
    multicut: list[tuple[Label, Label]]
    multicut_vertices: list[Label]


@dataclass(repr=False)
class Flow(Result, _Routed[Label]):
    """What ``max_multicommodity_flow`` returns.

    Attributes
    ----------
    flows : list
        The flow of each commodity, in the order given.
    loads : dict
        Edge ``(u, v)`` -> the flow across it. Either order of the ends can be looked up; with
        ``duplex`` it is the flow from u to v.
    multicut, multicut_vertices : list
        Edges, and vertices if those have capacities, whose removal separates the ends of every
        commodity that the greedy cannot serve in full, and so of every one without a demand.
        Their capacity is at most twice the greedy's flow. With ``whole`` and a demand above 1 they
        are the ones too full for a commodity that was refused, and no ratio holds. With ``duplex``
        an edge stands for one direction, and bounded vertices make the ratio 4.
    value, upper_bound, optimal, method, certificate
        As in a ``Solution``.
    instance, solution
        The problem and its answer as MaxSubtreesBL. ``check(tree, flow)`` verifies all figures.
    """

    instance: Instance[int]
    solution: Solution[int]

    def _table(self) -> Table:
        return ("commodity", "flow"), dict(enumerate(self.flows))


class _ByEdge(dict[Edge, int]):
    def __missing__(self, edge: Edge) -> int:
        if isinstance(edge, tuple) and edge[::-1] in self:
            return self[edge[::-1]]
        raise KeyError(edge)


def max_multicommodity_flow(
    tree: GraphLike[Label],
    commodities: Iterable[Sequence[Any]],
    capacity: Capacity = "capacity",
    *,
    vertex_capacity: Capacity = "capacity",
    weight: PerItem = None,
    method: Method = "auto",
    time_limit: float | None = 10,
    whole: bool = False,
    weight_per_request: bool = False,
    duplex: bool = False,
) -> Flow[Label]:
    """Send the most whole units between pairs of vertices in a tree.

    Parameters
    ----------
    tree : graph
    commodities : iterable
        ``(source, target, demand)``, or ``(source, target)`` for as much as will fit. A demand of
        None or infinity means the same.
    capacity, vertex_capacity : str, number or mapping
        For the edges and the vertices, as in ``Instance``.
    weight : sequence, optional
        The worth of one unit of each commodity.
    method, time_limit
        As for ``solve``. Without weights ``"greedy"`` sends at least half of the optimum, unless
        commodities are ``whole``.
    whole : bool
        Whether each commodity gets all of its demand or nothing. Each then needs a demand.
    weight_per_request : bool
        With ``whole``: a weight is the worth of the whole commodity, not of each unit.
    duplex : bool
        Whether each direction of an edge has its own capacity, as in ``Instance``. If vertices
        are bounded too, ``"greedy"`` then promises a quarter of the optimum.

    Returns
    -------
    Flow

    Raises
    ------
    InputError
        If the graph is no tree, or a commodity without a demand meets no capacity.

    See Also
    --------
    solve, upgrades

    Notes
    -----
    The problem is NP-hard. If time runs out, the result carries a true bound.

    Examples
    --------
    >>> flow = max_multicommodity_flow({"hub": "abc"}, ["ab", "bc", "ca"], capacity=2)
    >>> flow.flows, flow.optimal, flow.loads["a", "hub"]
    ([1, 1, 1], True, 2)
    >>> streams = [("a", "b", rate) for rate in (40, 40, 40, 15)]
    >>> max_multicommodity_flow({"a": "b"}, streams, capacity=100, whole=True).value
    95

    References
    ----------
    Garg, Vazirani and Yannakakis, Algorithmica 18 (1997).
    """
    ends, demands = _ends_and_demands(commodities)
    unlimited = np.array([demand is None or demand == math.inf for demand in demands], bool)
    if weight_per_request and not whole:
        raise InputError("weight_per_request needs whole=True")
    if whole and unlimited.any():
        raise InputError(f"commodity {unlimited.argmax()} needs a demand to be admitted whole")
    given = [0 if free else demand for demand, free in zip(demands, unlimited, strict=True)]
    vertex_capacity = replayable(vertex_capacity)
    first = Instance(tree, ends, vertex_capacity, capacity, given, weight, duplex=duplex)
    compact = _with_ample_demand(first.compact, unlimited, ends)
    demand = np.where(unlimited, compact.demand, np.array(given, object))
    instance = wrap_compact(compact, range(len(ends)), first.plain._replace(demand=demand))
    if whole:
        instance = whole_requests(instance, weight_per_request)
    solution = solve(instance, method, time_limit)

    compact, units = instance.compact, served_units(instance, solution)
    rooted, load = compact.family.tree, compact.loads(units)
    links = compact.links_above(rooted.position[rooted.position > 0]).ravel()
    cut = compact.object_names(np.flatnonzero(_multicut(compact, units, method)))
    asked = {
        "capacity": plain_values(capacity),
        "vertex_capacity": plain_values(vertex_capacity),
        "demand": np.where(unlimited, np.array(None), demand),
    }
    return Flow(
        (units * compact.sizes).tolist(),
        _ByEdge(zip(compact.object_names(links), load[links].tolist(), strict=True)),
        [ends for ends in cut if len(ends) == 2],
        [ends[0] for ends in cut if len(ends) == 1],
        **solution.claims() | {"asked": asked},
        instance=instance,
        solution=solution,
    )


@verify.register(Flow)
def _verify(flow: Flow, tree: Any) -> Report:
    if isinstance(tree, Instance):
        return check_flow(tree.plain, flow)
    if (asked := flow.asked) is None:
        raise InputError("this flow does not say what was asked; use check(flow.instance, flow)")
    given = flow.instance.plain._replace(
        tree=plain_graph(undirected(tree, flow.instance.duplex)),
        vertex_capacity=plain_values(asked["vertex_capacity"], tree),
        edge_capacity=plain_links(tree, asked["capacity"], flow.instance.duplex),
        demand=asked["demand"],
    )
    return check_flow(given, flow)


def _ends_and_demands(commodities: Iterable[Sequence[Any]]) -> tuple[dict[int, Edge], list[Any]]:
    if not isinstance(commodities, Iterable):
        raise InputError(f"expected a list of commodities, not {brief(commodities)}")
    ends, demands = {}, []
    for number, commodity in enumerate(commodities):
        if not hasattr(commodity, "__getitem__") or len(commodity) not in (2, 3):
            raise InputError(
                f"commodity {number} must be (source, target) or (source, target, demand), "
                f"not {brief(commodity)}"
            )
        source, target, *demand = commodity
        ends[number] = source, target
        demands.append(demand[0] if demand else None)
    return ends, demands


def _with_ample_demand(
    compact: CompactInstance, unlimited: Bools, ends: dict[int, Edge]
) -> CompactInstance:
    """One unit more than its path can carry stands for no limit: it is never met."""
    if not unlimited.any():
        return compact
    ample = least_capacities(compact) + 1
    if len(endless := np.flatnonzero(unlimited & (ample > UNBOUNDED))):
        source, target = ends[int(endless[0])]
        raise InputError(
            f"commodity {endless[0]} has no demand and nothing between {brief(source)} and "
            f"{brief(target)} has a capacity, so its flow is unbounded"
        )
    demand = np.where(unlimited, ample, compact.demand)
    if exact_sum(demand) >= UNBOUNDED:
        raise InputError("the commodities could carry more than the limit of 2**62 between them")
    return replace(compact, demand=demand)


def _multicut(compact: CompactInstance, units: Ints, method: str) -> Ints:
    if compact.sized:
        return refused_loads(compact, units)
    if method != "greedy":
        units = bottom_up_greedy(compact, careful_order(compact))
    return greedy_cut(compact, units).numerator
