"""The hardness proofs as programs: source problem to instance, and solutions both ways."""

from reductions.gadget import Gadget
from reductions.independent_set import IndependentSetGadget, from_independent_set
from reductions.matching import MatchingGadget, from_three_dimensional_matching
from reductions.planted import (
    Planted,
    planted_cubic_graph,
    planted_independent_set,
    planted_matching,
)
from reductions.set_cover import SetCoverGadget, from_set_cover
from reductions.stored import read_gadget, write_gadget

__all__ = [
    "Gadget",
    "IndependentSetGadget",
    "MatchingGadget",
    "Planted",
    "SetCoverGadget",
    "from_independent_set",
    "from_set_cover",
    "from_three_dimensional_matching",
    "planted_cubic_graph",
    "planted_independent_set",
    "planted_matching",
    "read_gadget",
    "write_gadget",
]
