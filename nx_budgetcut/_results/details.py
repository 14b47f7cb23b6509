"""What a result is made of."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple, Protocol

from .._input.arguments import Bound
from .._input.numbers import Number
from .._input.structure import Criterion, Edge

Partition = tuple[frozenset[Hashable], ...]


class Question(NamedTuple):
    """What a call asked for, as far as tables and plots need it."""

    weights: tuple[Criterion, ...]
    bounds: tuple[Bound, ...]
    directed: bool = False  # the graph was, so a cut's edges are its arcs
    keeps_direction: bool = False  # and only those from S to T
    terminals: tuple[tuple[Hashable, ...], ...] = ()  # by part, the nodes that had to lie in it


class Certainty(NamedTuple):
    """What is known about how good a cut is."""

    lower_bound: Number
    optimal: bool
    failure_probability: float = 0.0
    upper_bound: Number | None = None  # given only where the value was maximised


class Details(Protocol):
    """What a cut is made of. `Side` works each part out when it is first asked for."""

    @property
    def partition(self) -> Partition: ...
    @property
    def sizes(self) -> tuple[int, ...]: ...
    @property
    def edges(self) -> tuple[Edge, ...]: ...
    @property
    def edge_costs(self) -> Mapping[Criterion, Number]: ...
    @property
    def node_weights(self) -> Mapping[Criterion, Any]: ...  # for several parts, tuples
    @property
    def question(self) -> Question: ...
    def labels(self) -> Iterable[Hashable]: ...  # of nodes and keys, in the graph's order if known


def met_value(bound: Bound, details: Details) -> Number:
    """The value of a budget or a minimum that a result with totals by part would just meet."""
    if bound.is_on_cut:
        return details.edge_costs[bound.criterion]
    totals: tuple[Number, ...] = details.node_weights[bound.criterion]
    if bound.part is not None:
        return totals[bound.part]
    return min(totals) if bound.is_minimum else max(totals)
