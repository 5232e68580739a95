"""Chordal graphs and tree networks, with evidence for every answer."""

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
from chordal.packing.instance import Instance
from chordal.packing.solution import Certificate, Solution
from chordal.structure.cliques import clique_tree, maximal_cliques, minimal_separators
from chordal.structure.elimination import (
    find_hole,
    is_chordal,
    is_perfect_elimination_order,
    perfect_elimination_order,
)
from chordal.structure.search import lex_bfs, maximum_cardinality_search

__all__ = [
    "Certificate",
    "CheckError",
    "ChordalError",
    "CompactGraph",
    "InputError",
    "Instance",
    "NotApplicableError",
    "NotInClassError",
    "Representation",
    "Solution",
    "Witness",
    "clique_tree",
    "find_hole",
    "is_chordal",
    "is_perfect_elimination_order",
    "lex_bfs",
    "maximal_cliques",
    "maximum_cardinality_search",
    "minimal_separators",
    "perfect_elimination_order",
]
