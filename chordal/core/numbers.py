"""Users' numbers, checked and made exact."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np

from chordal.core.arrays import Floats, Ints
from chordal.core.errors import InputError, brief

# Stands for a missing capacity. Every real amount, and the sum of all demands, stays below it.
UNBOUNDED = 2**62
# These keep values printable as floats, and exact weights from costing memory without end.
MAX_WEIGHT = 10**100
MAX_DENOMINATOR = 10**1000

_BY_INDEX = "; a Series is read by its index, so pass its .tolist() to go by position"

Describe = Callable[[int], str]
PerItem: TypeAlias = "float | Decimal | Fraction | Mapping[Any, Any] | Iterable[Any] | None"


def keyed(given: Any, what: str) -> Any:
    """A pandas Series as the mapping from its index to its values; anything else as it is."""
    if getattr(given, "ndim", None) != 1 or not hasattr(given, "index"):
        return given
    return dict(zip(index_keys(given, what), given.tolist(), strict=True))


def index_keys(table: Any, what: str) -> list[Hashable]:
    """The index of a Series or DataFrame, once it is known to name each row once."""
    keys: list[Hashable] = table.index.tolist()
    if len(set(keys)) < len(keys):
        repeated = Counter(keys).most_common(1)[0][0]
        raise InputError(f"the index of {what} has {brief(repeated)} more than once")
    return keys


def per_item(given: PerItem, labels: Sequence[Hashable], what: str, default: int | None) -> Ints:
    """One unchecked value for each label, from a single value, a mapping, Series or sequence."""
    if isinstance(mapping := keyed(given, what), Mapping):
        if sum(map(mapping.__contains__, labels)) < len(mapping):
            known = set(labels)
            stray = next(key for key in mapping if key not in known)
            advice = "" if mapping is given else _BY_INDEX
            raise InputError(f"{what} has a value for {brief(stray)}, which does not exist{advice}")
        values = [mapping.get(label, default) for label in labels]
    elif isinstance(given, set | frozenset):
        raise InputError(f"{what} cannot be a set, which has no order; give a mapping or a list")
    elif hasattr(given, "columns"):
        raise InputError(f"{what} cannot be a whole DataFrame; give one of its columns")
    elif isinstance(given, Iterable) and not isinstance(given, str):
        if isinstance(given, np.ndarray) and given.shape in ((), (len(labels),)):
            return np.broadcast_to(given, len(labels))
        values = list(given)
        if len(values) != len(labels):
            raise InputError(f"{what} has {len(values):,} values where {len(labels):,} are needed")
    else:
        single = default if given is None else given
        plain = type(single) is int and abs(single) < UNBOUNDED
        return np.full(len(labels), single, np.int64 if plain else object)
    return np.fromiter(values, object, len(values))


def whole_number(value: Any, what: str) -> int:
    """``value`` as an integer of at least 0. A float such as ``1e10`` is welcome."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(f"{what} must be a whole number, not {brief(value)}")
    number: Any = value
    if not isinstance(value, Integral) and not (math.isfinite(number) and number == int(number)):
        raise InputError(f"{what} must be a whole number, not {value}")
    if number < 0:
        raise InputError(f"{what} must not be negative, but is {value}")
    return int(number)


def flag(value: object, what: str) -> bool:
    """True or False, and nothing that only counts as one."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{what} must be True or False, not {brief(value)}")
    return bool(value)


def amounts(values: Sequence[Any] | Ints, describe: Describe, unbounded: bool = False) -> Ints:
    """Capacities or demands as int64. With ``unbounded``, None and infinity mean no limit."""
    if unbounded:
        given = values if isinstance(values, np.ndarray) else np.fromiter(values, object)
        limited = np.flatnonzero(
            list(map(_is_limit, given)) if given.dtype == object else given != math.inf
        )
        limits = np.full(len(given), UNBOUNDED, np.int64)
        limits[limited] = amounts(given[limited], lambda place: describe(int(limited[place])))
        return limits
    plain = _plain_integers(values)
    if plain is not None:
        return plain
    result = []
    for position, value in enumerate(values.tolist() if isinstance(values, np.ndarray) else values):
        if type(value) is float and value.is_integer():
            value = int(value)
        if type(value) is not int or not 0 <= value < UNBOUNDED:
            value = whole_number(value, describe(position))
        if value >= UNBOUNDED:
            raise InputError(f"{describe(position)} is past the limit of 2**62")
        result.append(value)
    return np.array(result, np.int64)


@dataclass(frozen=True, eq=False)
class Weights:
    """Exact weights: ``units[i] * grain``. Any sum of weights is a multiple of ``grain``.

    ``units`` is int64 when its sum is below 2**62, and holds Python integers otherwise.
    """

    units: Ints
    grain: Fraction = Fraction(1)

    def number(self, units: int) -> int | float:
        """A total of units for the user: an int when all weights are whole, else a float."""
        total = int(units) * self.grain
        return int(total) if self.grain.denominator == 1 else float(total)

    def scaled(self) -> Floats:
        """The weights as floats, divided by ``scale``."""
        scaled: Floats = (self.units / self.scale).astype(float)
        return scaled

    @cached_property
    def scale(self) -> int:
        """The least power of two that brings all units below a million or so, as solvers like."""
        return 1 << max(int(self.units.max(initial=0)).bit_length() - 20, 0)

    @property
    def uniform(self) -> bool:
        """Whether every weight is the same and positive."""
        return bool((self.units == 1).all())


def exact_weights(values: Sequence[Any] | Ints, describe: Describe) -> Weights:
    """Check weights and put them on one scale. A float counts as the decimal that it prints as."""
    units, denominator = _plain_integers(values), 1
    if units is None:
        ratios = [_ratio(value, describe, position) for position, value in enumerate(values)]
        for below in {below for _, below in ratios}:
            if (denominator := math.lcm(denominator, below)) > MAX_DENOMINATOR:
                raise InputError("the weights' common denominator is past the limit of 1e1000")
        units = np.array([above * (denominator // below) for above, below in ratios], object)
    return in_lowest_terms(units, Fraction(1, denominator))


def in_lowest_terms(units: Ints, grain: Fraction) -> Weights:
    """The weights ``units * grain`` on the coarsest grain that they allow."""
    common = (int(np.gcd.reduce(units)) if len(units) else 1) or 1
    return Weights(summable(units // common), grain * common)


def wide(values: Any, most: int) -> Ints:
    """Whole numbers in an array that can count to ``most``."""
    return np.asarray(values, np.int64 if most < UNBOUNDED else object)


def summable(values: Ints) -> Ints:
    """Integers that are at least 0, in an array that holds their sum."""
    return wide(values, exact_sum(values))


def exact_sum(values: Ints) -> int:
    """The sum of integers that are at least 0, without overflow."""
    if len(values) and int(values.max()) * len(values) >= UNBOUNDED:
        return int(sum(values.tolist()))
    return int(values.sum())


def exact_dot(left: Ints, right: Ints) -> int:
    """The scalar product of integers that are at least 0, without overflow."""
    if len(left) and max(int(left.max()), 1) * max(exact_sum(right), 1) >= UNBOUNDED:
        left, right = left.astype(object), right.astype(object)
    return int((left * right).sum())


def _is_limit(value: object) -> bool:
    return value is not None and not (isinstance(value, float) and value == math.inf)


def _plain_integers(values: Sequence[Any] | Ints) -> Ints | None:
    """The fast way in, for values that need no conversion and raise no complaint."""
    if not isinstance(values, np.ndarray) or values.dtype == object:
        if set(map(type, values)) != {int} or not 0 <= min(values) <= max(values) < UNBOUNDED:
            return None
        return np.array(values, np.int64)
    if values.dtype.kind not in "iuf" or not ((values >= 0) & (values < UNBOUNDED)).all():
        return None
    whole = values.astype(np.int64)
    return whole if values.dtype.kind != "f" or (whole == values).all() else None


def _ratio(value: Any, describe: Describe, position: int) -> tuple[int, int]:
    number: Any = value
    if isinstance(value, float | np.floating):
        number = Decimal(str(value))
    elif isinstance(value, np.integer):
        number = int(value)
    if isinstance(number, bool) or not isinstance(number, Decimal | int | Fraction):
        raise InputError(f"{describe(position)} must be a number, not {brief(value)}")
    if isinstance(number, Decimal) and not number.is_finite():
        raise InputError(f"{describe(position)} must be a finite number, not {value}")
    if number < 0:
        raise InputError(f"{describe(position)} must not be negative, but is {value}")
    if number > MAX_WEIGHT or (number and not float(number)):
        raise InputError(f"{describe(position)} is outside the limits of 5e-324 and 1e100")
    return number.as_integer_ratio()
