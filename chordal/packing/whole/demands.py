"""Demands that are met in full or not at all, as requests with sizes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from chordal.core.errors import brief, expect
from chordal.core.labels import Label
from chordal.core.numbers import amounts, flag, in_lowest_terms
from chordal.packing.instance import Instance, wrap_compact


def whole_requests(instance: Instance[Label], weight_per_request: bool = False) -> Instance[Label]:
    """The instance in which each request's whole demand is one unit, of that size.

    Parameters
    ----------
    instance : Instance
    weight_per_request : bool
        Whether a weight is the worth of the whole request. If not, a request is worth its weight
        for each unit of its demand, as it was.

    Returns
    -------
    Instance
        The same tree and labels, with demands of at most 1.

    Examples
    --------
    >>> link = Instance({"a": "b"}, {"film": "ab"}, edge_capacity=100, demand=40, weight=2)
    >>> whole = whole_requests(link)
    >>> whole.demand, whole.size, whole.weight
    ({'film': 1}, {'film': 40}, {'film': 80})
    """
    compact, labels = expect(instance, Instance).compact, instance.labels
    units = np.maximum(compact.demand, 1).astype(object)
    size = amounts(units * compact.sizes, lambda i: f"the whole load of {brief(labels[i])}")
    weights = compact.weights
    if not flag(weight_per_request, "weight_per_request"):
        weights = in_lowest_terms(weights.units * units, weights.grain)
    compact = replace(compact, demand=np.minimum(compact.demand, 1), weights=weights)
    compact, plain = replace(compact, size=size if (size != 1).any() else None), instance.plain
    plain = plain._replace(whole=plain.whole or ("request" if weight_per_request else "unit"))
    whole = wrap_compact(compact, labels, plain)
    whole.display_names = instance.display_names
    return whole
