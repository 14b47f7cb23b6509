"""Reading a criterion's values, whatever their type, into one checked column."""

import math
import struct
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Any

import networkx as nx
import numpy as np

from .._kernels.arrays import Floats, Longs
from .._solvers.instance import EXACT, LARGEST, TOLERANCE
from .errors import brief

Number = int | float

_PLAIN = (int, float, np.int64, np.int32, np.float32)
HUGE = 10**300  # stands in for integers beyond it, leaving room to add them up


def to_number(value: object) -> Number:
    """A Python int or float for any real number or its text. Otherwise raise `ValueError`."""
    number: Number
    if type(value) is int or type(value) is float:
        number = value
    elif isinstance(value, str) and "_" not in value:
        try:
            number = int(value)
        except ValueError:
            try:
                number = float(value)
            except ValueError:
                raise ValueError("is not a number") from None
    elif isinstance(value, np.timedelta64):  # NumPy counts it among the integers
        raise ValueError("is not a number")
    elif isinstance(value, Integral | np.bool_):
        number = int(value)
    elif isinstance(value, Decimal) and not value.is_finite():
        number = math.nan if value.is_nan() else float(value)
    elif isinstance(value, Decimal | Rational):
        whole = int(math.floor(value))  # noqa: RUF046
        number = whole if value == whole or abs(whole) > HUGE else float(value)
    elif isinstance(value, Real):
        number = float(value)
    else:
        raise ValueError("is not a number")
    if number != number:
        raise ValueError("is not a number")
    if number < 0:
        raise ValueError("is negative")
    return number


def to_float(number: Number) -> float:
    return number if isinstance(number, float) else float(min(number, HUGE))


@dataclass(frozen=True, eq=False)
class Column:
    """One criterion's value on each edge or on each node."""

    values: Floats
    integers: bool  # every finite value was given as an integer, so totals are Python ints
    whole: bool  # no value has a fractional part, so comparisons need no tolerance
    huge: dict[int, int] = field(default_factory=dict)  # the integers that `values` rounds

    @classmethod
    def ones(cls, count: int) -> "Column":
        return cls(np.ones(count), integers=True, whole=True)

    @property
    def exact(self) -> bool:
        """Whether the user's numbers must never be rounded."""
        return self.whole and (self.integers or bool(self.huge))

    def at(self, positions: Longs) -> list[Number]:
        """The values at `positions`, as the user gave them."""
        values = self.values[positions].tolist()
        if not self.exact:
            return values
        exact = [int(value) if value < math.inf else value for value in values]
        return list(map(self.huge.get, positions.tolist(), exact)) if self.huge else exact

    def total(self, positions: Longs) -> Number:
        """The sum over `positions`: exact for integers, and correctly rounded for floats."""
        try:
            total = math.fsum(self.values[positions].tolist())
        except OverflowError:
            return math.inf
        if self.exact and EXACT <= total < math.inf:
            return sum(self.at(positions))
        return self.number(total)

    def number(self, value: float) -> Number:
        """A solver's figure, in the type of this column's totals."""
        return int(value) if self.integers and value < math.inf else float(value)

    def upper(self, bound: Number) -> float:
        """The limit with which a solver admits every total of at most `bound`."""
        if self.whole and bound < EXACT:
            return float(math.floor(bound))
        return math.inf if bound == math.inf else min(to_float(bound) * (1 + TOLERANCE), LARGEST)

    def lower(self, bound: Number) -> float:
        """The need with which a solver admits every total of at least `bound`."""
        if self.whole and bound < EXACT:
            return float(math.ceil(bound))
        return to_float(bound) * (1 - TOLERANCE)


def read_column(raw: Sequence[Any] | np.ndarray, describe: Callable[[int], str]) -> Column:
    """Check and convert values. `describe` says where a position is, for error messages."""
    if column := _read_plain(raw):
        return column

    numbers = []
    for position, value in enumerate(raw.tolist() if isinstance(raw, np.ndarray) else raw):
        try:
            numbers.append(to_number(value))
        except ValueError as fault:
            raise nx.NetworkXError(
                f"{describe(position)} is {brief(value)}, which {fault}; "
                "costs and weights must be non-negative numbers"
            ) from None
    values = np.fromiter(map(to_float, numbers), np.float64, len(numbers))
    return Column(
        values + 0.0,  # no negative zero
        integers=all(isinstance(x, int) or x == math.inf for x in numbers),
        whole=bool((values == np.floor(values)).all()),
        huge={i: x for i, x in enumerate(numbers) if isinstance(x, int) and x >= EXACT},
    )


def _read_plain(raw: Sequence[Any] | np.ndarray) -> Column | None:
    """Convert machine numbers at once. Return None if any needs a closer look."""
    try:
        values = raw if isinstance(raw, np.ndarray) else _packed(raw)
    except (struct.error, OverflowError):
        return None
    if values is None or values.dtype.kind not in "biuf":
        return None
    integers = values.dtype.kind != "f"
    values = values + np.float64(0)  # a float64 copy, with no negative zero
    if values.dtype != np.float64 or not values.min(initial=0) >= 0:  # negative or NaN
        return None
    whole = integers or bool((values == np.floor(values)).all())
    if whole and values.max(initial=0) >= EXACT:
        return None
    return Column(values, integers, whole)


def _packed(raw: Sequence[Any]) -> np.ndarray | None:
    try:
        return pack_integers(raw, len(raw))
    except (struct.error, TypeError):
        if not all(issubclass(kind, _PLAIN) for kind in set(map(type, raw))):
            return None
    return np.frombuffer(struct.Struct(f"{len(raw)}d").pack(*raw), np.float64)


def pack_integers(items: Iterable[Any], count: int) -> Longs:
    """A read-only array of `count` integers, several times quicker than NumPy makes one."""
    return np.frombuffer(struct.Struct(f"{count}q").pack(*items), np.int64)
