"""Chordal graphs and tree networks, with evidence for every answer."""

from importlib import import_module
from typing import TYPE_CHECKING

from chordal.classes.block import is_block
from chordal.classes.paths.dv import is_dv
from chordal.classes.proper_interval import is_proper_interval
from chordal.classes.ptolemaic import is_ptolemaic
from chordal.classes.recognition import (
    classify,
    is_directed_path,
    is_interval,
    is_vpt,
    representation,
)
from chordal.classes.split import is_split
from chordal.classes.strong.domination import Domination, minimum_dominating_set
from chordal.classes.strong.order import is_strongly_chordal
from chordal.classes.table import certify, memberships, witness
from chordal.classes.threshold import is_threshold
from chordal.classes.trivially_perfect import is_trivially_perfect
from chordal.core.errors import (
    CheckError,
    ChordalError,
    InputError,
    NotApplicableError,
    NotInClassError,
    Witness,
)
from chordal.core.graph import CompactGraph
from chordal.core.representation import Representation
from chordal.io.graphs.reading import read_graph
from chordal.io.networks import read_network
from chordal.io.stored.export import export_instance
from chordal.io.stored.files import (
    read_instance,
    read_representation,
    read_solution,
    write_instance,
    write_representation,
    write_solution,
)
from chordal.packing.checking.check import check
from chordal.packing.instance import Instance
from chordal.packing.matching.public import b_matching, hierarchical_b_matching
from chordal.packing.matching.weighted import Matching
from chordal.packing.solution import Certificate, Solution
from chordal.packing.solve import solve
from chordal.packing.whole.demands import whole_requests
from chordal.problems.colorable import ColorableSet, colorable_set_instance, max_k_colorable_set
from chordal.problems.flow import Flow, max_multicommodity_flow
from chordal.problems.timetable import Schedule, schedule
from chordal.structure.clique_trees.leafage import leafage, leafage_tree
from chordal.structure.clique_trees.listing import (
    clique_trees,
    count_clique_trees,
    random_clique_tree,
    reduced_clique_graph,
)
from chordal.structure.cliques import clique_tree, maximal_cliques, minimal_separators
from chordal.structure.completion.atoms import atom_tree
from chordal.structure.completion.decomposition import TreeDecomposition, tree_decomposition
from chordal.structure.completion.nice import NiceNode, nice_decomposition
from chordal.structure.completion.triangulation import triangulate
from chordal.structure.elimination import (
    find_hole,
    is_chordal,
    is_perfect_elimination_order,
    perfect_elimination_order,
)
from chordal.structure.optimization import (
    maximum_clique,
    maximum_independent_set,
    minimum_clique_cover,
    minimum_coloring,
    treewidth,
)
from chordal.structure.polynomials import (
    chromatic_polynomial,
    clique_polynomial,
    independence_polynomial,
)
from chordal.structure.search import lex_bfs, maximum_cardinality_search

__all__ = [
    "Certificate",
    "CheckError",
    "ChordalError",
    "ColorableSet",
    "CompactGraph",
    "Domination",
    "Flow",
    "InputError",
    "Instance",
    "Matching",
    "NiceNode",
    "NotApplicableError",
    "NotInClassError",
    "Representation",
    "Schedule",
    "Solution",
    "TreeDecomposition",
    "Witness",
    "atom_tree",
    "b_matching",
    "certify",
    "check",
    "chromatic_polynomial",
    "classify",
    "clique_polynomial",
    "clique_tree",
    "clique_trees",
    "colorable_set_instance",
    "count_clique_trees",
    "export_instance",
    "find_hole",
    "hierarchical_b_matching",
    "independence_polynomial",
    "is_block",
    "is_chordal",
    "is_directed_path",
    "is_dv",
    "is_interval",
    "is_perfect_elimination_order",
    "is_proper_interval",
    "is_ptolemaic",
    "is_split",
    "is_strongly_chordal",
    "is_threshold",
    "is_trivially_perfect",
    "is_vpt",
    "leafage",
    "leafage_tree",
    "lex_bfs",
    "max_k_colorable_set",
    "max_multicommodity_flow",
    "maximal_cliques",
    "maximum_cardinality_search",
    "maximum_clique",
    "maximum_independent_set",
    "memberships",
    "minimal_separators",
    "minimum_clique_cover",
    "minimum_coloring",
    "minimum_dominating_set",
    "nice_decomposition",
    "perfect_elimination_order",
    "random_clique_tree",
    "read_graph",
    "read_instance",
    "read_network",
    "read_representation",
    "read_solution",
    "reduced_clique_graph",
    "representation",
    "schedule",
    "solve",
    "tree_decomposition",
    "treewidth",
    "triangulate",
    "whole_requests",
    "witness",
    "write_instance",
    "write_representation",
    "write_solution",
]

if TYPE_CHECKING:
    from chordal import draw as draw
    from chordal import lab as lab
else:

    def __getattr__(name):
        """``chordal.lab`` and ``chordal.draw`` are loaded on first use."""
        if name in ("draw", "lab"):
            return import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
