"""The validator of `worst_failures`: what can fail, as `Elements`, and the way back to names."""

import math
from bisect import bisect_right
from collections.abc import Hashable, Iterable, Mapping
from itertools import chain
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from .._core.arrays import Floats, Ints, Longs, LongTable, Mask
from .._core.breadth_first import reached
from .._core.notices import warn
from .._core.precision import EXACT, ROUNDING, TOLERANCE
from .._failures.elements import Chosen, Elements, taken_by
from .._input.arguments import check_bound
from .._input.attributes import check_finite, describe_value, refuse_negative_size, suggestion
from .._input.conversion import Reader
from .._input.messages import brief
from .._input.numbers import Column, Number, read_column, snapped, to_float
from .._input.risks import labels_in, read_risk_costs, read_risks
from .._input.snapshot import CutGraph
from .._input.structure import Criterion, Edge, Kind
from .._input.terminals import Terminals, read_nodes
from .._results.errors import too_large

_MOST_DECIMALS = 6  # costs with no more are counted exactly, in their last digit
_BUDGET_STEPS = 2**44  # and others in these parts of the budget

_KINDS: tuple[Kind, Kind] = ("edge", "node")


class FailureModes(NamedTuple):
    """How the edges, or the nodes, can fail."""

    alone: bool | Criterion
    risks: Criterion


class Contingencies:
    """The elements are the edges that can fail alone, then such nodes, and then the risks."""

    def __init__(
        self,
        G: nx.Graph | CutGraph,
        size: Criterion,
        supplies: Mapping[str, Terminals],
        budget: float,
        contingencies: Mapping[Kind, FailureModes],
        risk_costs: Mapping[Hashable, float] | None,
        options: Mapping[str, Any],
    ) -> None:
        limit, given_costs = check_bound("budget", budget), read_risk_costs(risk_costs)
        self._reader = Reader(G, options)
        self.structure, self.criterion = self._reader.structure, size
        role = _given_role(supplies)
        self.size = self._read_size(size)
        self._is_source = self._read_sources(role, supplies[role])
        given = self.nodes(np.flatnonzero(self._is_source))
        self.terminals: tuple[tuple[Hashable, ...], ...] = (
            (given, ()) if role == "source" else ((), given)
        )
        members = {kind: self._read_risks(kind, contingencies[kind].risks) for kind in _KINDS}
        self._labels = list(dict.fromkeys(chain(*members.values())))
        _check_labels(given_costs, self._labels, G, contingencies["edge"].risks)
        self._costs = [self._read_costs(kind, contingencies[kind].alone) for kind in _KINDS]
        self._costs.append(read_column([given_costs.get(x, 1) for x in self._labels], str))
        if all(np.isinf(column.values).all() for column in self._costs):
            raise ValueError(
                "nothing can fail: no edge or node has a finite cost by edge_failures= or "
                "node_failures=, and no risk has by edge_risks=, node_risks= and risk_costs="
            )
        # Of each kind, those that the budget can pay for.
        self._items = [np.flatnonzero(_within(column, limit)) for column in self._costs]
        self._first = np.cumsum([0, *map(len, self._items)]).tolist()
        cost, steps = self._counted_costs(limit)
        tail, head = self.structure.tail, self.structure.head
        if self.structure.keeps_direction:
            tail, head = (tail, head) if role == "source" else (head, tail)
            _warn_if_unreached(role, tail, head, self._is_source)
        self.elements = Elements(
            tail,
            head,
            self.structure.keeps_direction,
            self.size.values,
            self._is_source,
            cost,
            steps,
            edges=self._rows(0, members["edge"]),
            nodes=self._rows(1, members["node"]),
            is_whole=self.size.whole and self.size.magnitude < EXACT,
        )
        del self._reader  # results keep this object, and must not keep the graph

    def _read_size(self, size: Criterion) -> Column:
        column = self._reader.column("node", size)
        if column.signed:
            refuse_negative_size(self.structure, size, column)
        check_finite(self.structure, size, column, "a size to lose")
        return column

    def _read_sources(self, role: str, nodes: Terminals) -> Mask:
        is_source = np.zeros(len(self.structure.nodes), bool)
        is_source[read_nodes(self.structure, role, nodes)] = True
        if not is_source.any():
            raise ValueError(f"there is no {role}; pass at least one node as {role}=")
        return is_source

    def _read_risks(self, kind: Kind, criterion: Criterion) -> dict[Hashable, list[int]]:
        if criterion is None:
            return {}
        if isinstance(criterion, bool) or not isinstance(criterion, Hashable):
            raise TypeError(
                f"{kind}_risks must be an attribute name or a callable, not {brief(criterion)}; "
                f"labels that lie beside the graph go in {kind}_data="
            )
        if not self._reader.attributes:
            raise nx.NetworkXError(
                f"{kind}_risks needs a NetworkX graph, since a CutGraph holds only numbers"
            )
        values = self._reader.attributes[kind].values(criterion)
        return read_risks(self.structure, kind, criterion, values)

    def _read_costs(self, kind: Kind, alone: bool | Criterion) -> Column:
        if isinstance(alone, bool | np.bool_):
            costs = np.full(self.structure.count(kind), 1.0 if alone else math.inf)
            if kind == "node":
                costs[self._is_source] = math.inf
            return Column(costs, integers=True, whole=True, exact_below=EXACT)
        if alone is None:
            warn(f"{kind}_failures=None lets every {kind} fail; False lets none", UserWarning)
        column = self._reader.column(kind, alone)
        for at in np.flatnonzero(column.values <= 0)[:1]:
            raise nx.NetworkXError(
                f"{describe_value(self.structure, kind, alone, at)} is "
                f"{brief(column.at(np.array([at]))[0])}, and the cost of a failure must be "
                "positive; math.inf means that it never fails"
            )
        return column

    def _counted_costs(self, budget: Number) -> tuple[Longs, int]:
        """The elements' costs and the budget, in a unit that makes them integers."""
        pairs = list(zip(self._costs, self._items, strict=True))
        costs = np.concatenate([column.values[items] for column, items in pairs])
        with np.errstate(over="ignore"):
            limit = min(to_float(budget), float(costs.sum()))
        if all(column.integers for column, items in pairs if len(items)) and limit >= EXACT:
            raise too_large("the budget, like the sum of the costs,")
        if limit == math.inf:  # and the costs overflow, so all of them together are within it
            costs, limit = np.ones(len(costs)), len(costs)
        if all(column.whole for column, items in pairs if len(items)) and limit < EXACT:
            return costs.astype(np.int64), math.floor(snapped(limit))
        counted, steps = _as_integers(costs, limit)
        return counted.clip(max=steps), steps  # each is within the budget, however it was rounded

    def _rows(self, kind: int, members: Mapping[Hashable, list[int]]) -> LongTable:
        items = self._items[kind]
        risks = [members.get(self._labels[at], []) for at in self._items[-1].tolist()]
        risk = np.arange(*self._first[-2:]).repeat(list(map(len, risks)))
        alone = np.arange(*self._first[kind : kind + 2])
        taken = np.append(items, np.fromiter(chain(*risks), np.int64))
        return np.column_stack((np.append(alone, risk), taken))

    def _by_kind(self, chosen: Chosen) -> list[Longs]:
        """Their places among the edges, the nodes and the risks."""
        places: list[list[int]] = [[], [], []]
        for element in chosen:
            kind = bisect_right(self._first, element) - 1
            places[kind].append(self._items[kind].item(element - self._first[kind]))
        return [np.array(each, np.int64) for each in places]

    def names(self, chosen: Chosen) -> tuple[tuple[Any, ...], ...]:
        """The edges, the nodes and the risks."""
        edges, nodes, risks = self._by_kind(chosen)
        return self._edges(edges), self.nodes(nodes), tuple(self._labels[at] for at in risks)

    def labels(self) -> Iterable[Hashable]:
        return chain(self.structure.names(), self._labels)

    def cost(self, chosen: Chosen) -> Number:
        pairs = zip(self._costs, self._by_kind(chosen), strict=True)
        costs = [(column.integers, cost) for column, at in pairs for cost in column.at(at)]
        try:
            total = math.fsum(cost for _, cost in costs)
        except OverflowError:
            return math.inf
        return int(total) if all(is_integer for is_integer, _ in costs) else total

    def taken(self, chosen: Chosen) -> tuple[tuple[Edge, ...], tuple[Hashable, ...]]:
        """The edges and the nodes that these elements take."""
        edges, nodes = (
            taken_by(chosen, rows) for rows in (self.elements.edges, self.elements.nodes)
        )
        return self._edges(edges), self.nodes(nodes)

    def _edges(self, edges: Longs) -> tuple[Edge, ...]:
        structure = self.structure
        return tuple(structure.labels(structure.tail[edges], structure.head[edges], edges))

    def nodes(self, nodes: Longs) -> tuple[Hashable, ...]:
        return tuple(map(self.structure.nodes.__getitem__, nodes.tolist()))


def _given_role(supplies: Mapping[str, Terminals]) -> str:
    given = [role for role, nodes in supplies.items() if nodes is not None]
    if not given:
        raise ValueError(
            "there is no source and no sink; pass the nodes that supply the others as source="
        )
    if len(given) > 1:
        raise ValueError(
            "give source= or sink=, and not both: a node is lost without a path from a source, "
            "or else without one to a sink"
        )
    return given[0]


def _warn_if_unreached(role: str, tail: Ints, head: Ints, is_source: Mask) -> None:
    """Pipes and lines are often stored as arcs that point either way."""
    both_ways = np.append(tail, head), np.append(head, tail)
    fed, linked = (
        reached(len(is_source), *arcs, is_source).sum() for arcs in ((tail, head), both_ways)
    )
    if 2 * fed < linked:
        path = "from a source" if role == "source" else "to a sink"
        warn(
            f"{linked - fed:,} of the {linked:,} nodes that are linked to a {role} have no "
            f"path {path} along the arcs, so no failure loses them. If a link can be passed both "
            "ways, as a pipe or a power line can, pass ignore_direction=True",
            UserWarning,
        )


def _within(costs: Column, budget: Number) -> np.ndarray:
    return (costs.values <= costs.upper(budget)) & (costs.values < math.inf)


def _as_integers(costs: Floats, budget: float) -> tuple[Longs, int]:
    """Fractional costs meet the budget to the usual tolerance, far above their rounding."""
    for scale in (10**digits for digits in range(_MOST_DECIMALS + 1)):
        if budget < _BUDGET_STEPS / scale:
            rounded = np.rint(costs * scale)
            if np.allclose(rounded, costs * scale, rtol=ROUNDING, atol=0):
                return rounded.astype(np.int64), math.floor(budget * scale * (1 + TOLERANCE))
    steps = np.floor(costs / budget * _BUDGET_STEPS).clip(min=1)
    return steps.astype(np.int64), math.floor(_BUDGET_STEPS * (1 + TOLERANCE))


def _check_labels(
    costs: Mapping[Hashable, Number], labels: list[Hashable], G: nx.Graph, on_edges: Criterion
) -> None:
    """A label that only loops have is known, though it takes nothing."""
    unknown = costs.keys() - set(labels)
    if unknown and on_edges is not None:
        for u, v, data in nx.selfloop_edges(G, data=True):
            value = on_edges(u, v, data) if callable(on_edges) else data.get(on_edges)
            unknown.difference_update(labels_in(value))
    for label in [label for label in costs if label in unknown][:1]:
        hint = suggestion(label, labels).replace("attributes", "risks")
        raise ValueError(f"risk_costs names {brief(label)}, which no edge or node has{hint}")
