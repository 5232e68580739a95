"""Random graphs and instances. Equal seeds give equal output, in time linear in its size."""

from chordal.lab.generators.datacenter import datacenter_instance
from chordal.lab.generators.graphs import (
    chordal_graph,
    directed_path_graph,
    graph,
    interval_graph,
    k_tree,
    split_graph,
    vpt_graph,
)
from chordal.lab.generators.instances import instance, root_crossing_instance, tight_instance

__all__ = [
    "chordal_graph",
    "datacenter_instance",
    "directed_path_graph",
    "graph",
    "instance",
    "interval_graph",
    "k_tree",
    "root_crossing_instance",
    "split_graph",
    "tight_instance",
    "vpt_graph",
]
