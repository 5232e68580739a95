"""The three recognisers by name."""

from __future__ import annotations

from contextlib import AbstractContextManager

from chordal.classes.assembly import Plan
from chordal.classes.decomposition import Decomposition
from chordal.classes.directed import plan_directed
from chordal.classes.interval import plan_interval
from chordal.classes.vpt import plan_vpt
from chordal.core.kernel import SMALL, compiled_kernels

# Narrowest first: each class lies inside the next.
PLANNERS = {"interval": plan_interval, "directed-path": plan_directed, "vpt": plan_vpt}


def find_plan(decomposition: Decomposition, kind: str) -> Plan | None:
    """How to build a model of that kind, or None if the graph is outside the class."""
    with kernels_for(decomposition):
        return PLANNERS[kind](decomposition)


def kernels_for(decomposition: Decomposition) -> AbstractContextManager[None]:
    """Compile by the work over all levels, which no single kernel call can see."""
    return compiled_kernels(len(decomposition.ends) > SMALL // 20)
