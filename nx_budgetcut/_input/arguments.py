"""Checking a call's arguments."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from .._core.arrays import IN, OUT, Places
from .messages import brief, criterion_name
from .numbers import Number, to_number
from .structure import Criterion, Structure

Budgets = Mapping[Any, Any] | None
Terminals = Hashable | Iterable[Hashable] | None
Defaults = Mapping[Any, Any] | None


class Bound(NamedTuple):
    """One entry of ``edge_budgets``, ``node_budgets`` or ``node_minimums``."""

    argument: str
    criterion: Criterion
    value: Number

    @property
    def is_minimum(self) -> bool:
        return self.argument == "node_minimums"

    def __str__(self) -> str:
        return f"{self.argument}[{criterion_name(self.criterion)}]"


def check_flag(argument: str, value: object) -> None:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{argument} must be True or False, not {brief(value)}")


def check_weights(weights: Iterable[Criterion]) -> list[Criterion]:
    if isinstance(weights, str | set | frozenset) or not isinstance(weights, Iterable):
        raise TypeError(f"weights must be a list of criteria, not {brief(weights)}")
    if not (weights := list(weights)):
        raise ValueError("weights must hold at least one criterion")
    return weights


def check_bound(argument: str, value: object) -> Number:
    try:
        return to_number(value)
    except ValueError as fault:
        raise ValueError(f"{argument} is {brief(value)}, which {fault}") from None


def read_bounds(argument: str, given: Budgets) -> list[Bound]:
    if given is None:
        return []
    if not isinstance(given, Mapping):
        raise TypeError(f"{argument} must be a dict of criterion to bound, not {brief(given)}")
    return [
        Bound(argument, c, check_bound(f"{argument}[{criterion_name(c)}]", value))
        for c, value in given.items()
    ]


def read_places(structure: Structure, source: Terminals, sink: Terminals) -> Places:
    place = np.zeros(len(structure.nodes), np.int8)
    place[_terminals(structure, "source", source)] = IN
    sinks = _terminals(structure, "sink", sink)
    for node in sinks:
        if place[node] == IN:
            raise ValueError(f"{structure.node_name(node)} is in both source and sink")
    place[sinks] = OUT
    return place


def _terminals(structure: Structure, argument: str, given: Terminals) -> list[int]:
    def position(node: Any) -> int | None:
        try:
            return structure.index.get(node)
        except TypeError:  # unhashable, so no node
            return None

    if given is None:
        return []
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    found = []
    for node in given if several and position(given) is None else [given]:  # type: ignore[union-attr]
        at = position(node)
        if at is None:
            whole = f" (nor is {brief(given)})" if several and isinstance(given, tuple) else ""
            raise nx.NodeNotFound(f"{argument} {brief(node)} is not in the graph{whole}")
        found.append(at)
    return found
