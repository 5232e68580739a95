"""Seeds."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np

from chordal.core.numbers import whole_number

Seed: TypeAlias = "int | np.random.Generator | None"


def random_source(seed: Seed) -> np.random.Generator:
    """The generator for a seed. None draws a fresh seed."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(whole_number(seed, "the seed"))
