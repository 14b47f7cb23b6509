"""Checking a call's arguments."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple

import numpy as np

from .messages import brief, criterion_name
from .numbers import Number, to_number
from .structure import Criterion

Budgets = Mapping[Any, Any] | None
Connected = bool | Literal["terminals"]


class Bound(NamedTuple):
    """One entry of ``edge_budgets``, ``node_budgets`` or ``node_minimums``."""

    argument: str
    criterion: Criterion
    value: Number

    @property
    def is_minimum(self) -> bool:
        return self.argument == "node_minimums"

    @property
    def is_on_edges(self) -> bool:
        return self.argument == "edge_budgets"

    def admits(self, total: Number) -> bool:
        """Exactly, with no tolerance."""
        return total >= self.value if self.is_minimum else total <= self.value

    def __str__(self) -> str:
        return f"{self.argument}[{criterion_name(self.criterion)}]"


def check_flag(argument: str, value: object) -> None:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{argument} must be True or False, not {brief(value)}")


def check_connected(value: object) -> Connected:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if not (isinstance(value, str) and value == "terminals"):
        raise ValueError(f'connected must be True, False or "terminals", not {brief(value)}')
    return "terminals"


def check_weights(weights: Iterable[Criterion]) -> list[Criterion]:
    if isinstance(weights, str | set | frozenset) or not isinstance(weights, Iterable):
        raise TypeError(f"weights must be a list of criteria, not {brief(weights)}")
    if not (weights := list(weights)):
        raise ValueError("weights must hold at least one criterion")
    return weights


def check_bound(argument: str, value: object, signed: bool = False) -> Number:
    try:
        return to_number(value, signed)
    except ValueError as fault:
        raise ValueError(f"{argument} is {brief(value)}, which {fault}") from None


def check_gap(value: object) -> float:
    gap = check_bound("gap", value)
    if gap > 1:
        raise ValueError(f"gap is a share from 0 to 1, such as 0.05 for 5%, not {brief(value)}")
    return float(gap)


def read_bounds(argument: str, given: Budgets) -> list[Bound]:
    if given is None:
        return []
    if not isinstance(given, Mapping):
        raise TypeError(f"{argument} must be a dict of criterion to bound, not {brief(given)}")
    bounds = []
    for criterion, value in given.items():
        signed = argument != "edge_budgets" and criterion is not None
        name = f"{argument}[{criterion_name(criterion)}]"
        bounds.append(Bound(argument, criterion, check_bound(name, value, signed)))
    return bounds
