"""Demands that are met in full or not at all, as requests with sizes."""

from __future__ import annotations

import numpy as np

from chordal.core.errors import InputError, brief, expect
from chordal.core.labels import Label
from chordal.core.numbers import amounts, in_lowest_terms
from chordal.packing.compact import CompactInstance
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
    if not isinstance(weight_per_request, bool | np.bool_):
        raise InputError(f"weight_per_request must be True or False: {brief(weight_per_request)}")
    units = np.maximum(compact.demand, 1).astype(object)
    size = amounts(units * compact.sizes, lambda i: f"the whole load of {brief(labels[i])}")
    weights = compact.weights
    if not weight_per_request:
        weights = in_lowest_terms(weights.units * units, weights.grain)
    demand = np.minimum(compact.demand, 1)
    plain = instance.plain
    whole = wrap_compact(
        CompactInstance(
            compact.family, compact.capacity, demand, weights, size if (size != 1).any() else None
        ),
        labels,
        plain._replace(whole=plain.whole or ("request" if weight_per_request else "unit")),
    )
    whole.display_names = instance.display_names
    return whole
