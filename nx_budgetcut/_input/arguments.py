"""Checking a call's arguments."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple

import numpy as np

from .foreign import unboxed
from .messages import brief, criterion_name
from .numbers import Number, snapped, to_number
from .structure import Criterion

Budgets = Mapping[Any, Any] | None
Connected = bool | Literal["terminals"]


class Bound(NamedTuple):
    """One entry of an argument such as ``edge_budgets``, ``node_minimums`` or ``balance``."""

    argument: str
    criterion: Criterion
    value: Number
    part: int | None = None  # the one part that it holds for, if it came in a list

    @property
    def is_minimum(self) -> bool:
        return self.argument == "node_minimums"

    @property
    def is_on_edges(self) -> bool:
        return self.argument == "edge_budgets"

    @property
    def is_on_cut(self) -> bool:
        """Whether it bounds what is cut: edges, or the nodes of a node cut."""
        return self.argument in ("edge_budgets", "cut_budgets")

    @property
    def is_balance(self) -> bool:
        return self.argument == "balance"

    @property
    def is_on_moves(self) -> bool:
        return self.argument == "move_budgets"

    def admits(self, total: Number) -> bool:
        """With no tolerance, beyond the bound's own rounding."""
        values = self.value, snapped(self.value)
        return total >= min(values) if self.is_minimum else total <= max(values)

    def __str__(self) -> str:
        index = "" if self.part is None else f"[{self.part}]"
        return f"{self.argument}[{criterion_name(self.criterion)}]{index}"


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


def read_bounds(argument: str, given: Budgets, parts: int | None = None) -> list[Bound]:
    """With a number of `parts`, a list holds one bound for each."""
    if given is None:
        return []
    if not isinstance(given, Mapping):
        raise TypeError(f"{argument} must be a dict of criterion to bound, not {brief(given)}")
    bounds = []
    for criterion, value in given.items():
        signed = argument.startswith("node") and criterion is not None
        entries = {Bound(argument, criterion, 0): value}
        if parts is not None and _is_list(value := unboxed(value)):
            if len(value) != parts:
                raise ValueError(
                    f"{Bound(argument, criterion, 0)} lists {len(value)} bounds, and there are "
                    f"{parts} parts; give one for each part, or one number for all"
                )
            entries = {Bound(argument, criterion, 0, at): each for at, each in enumerate(value)}
        bounds += [b._replace(value=check_bound(str(b), x, signed)) for b, x in entries.items()]
    return bounds


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", None) == 1
