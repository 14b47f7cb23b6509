"""The one validator: a call's arguments become an `Instance`, and a side becomes a `Cut`."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np

from .._kernels.arrays import IN, OUT, Mask, Places
from .._kernels.graph import Graph
from .._solvers.instance import EXACT, LARGEST, Instance
from .convert import Criterion, Structure
from .cut import Bound, Cut, Proof, Single
from .errors import brief, criterion_name
from .graph import CutGraph, convert
from .numbers import Column, Number, to_number
from .side import Side

Budgets = Mapping[Any, Any] | None
Terminals = Hashable | Iterable[Hashable] | None

MOST_CRITERIA = 64


class Problem:
    """A checked question about one graph.

    The value to minimise is the largest of the edge criteria `weights`, or the node criterion
    in `sizes`. Their rows in `instance` are `objective`; the first of `weights` is row 0.
    """

    def __init__(
        self,
        G: nx.Graph | CutGraph,
        weights: Sequence[Criterion],
        sizes: Sequence[Criterion] = (),
        *,
        edge_budgets: Budgets = None,
        node_budgets: Budgets = None,
        node_minimums: Budgets = None,
        source: Terminals = None,
        sink: Terminals = None,
        connected: bool = False,
        defaults: Mapping[Hashable, Any] | None = None,
    ) -> None:
        on_edges = _bounds("edge_budgets", edge_budgets)
        on_nodes = _bounds("node_budgets", node_budgets)
        minimums = _bounds("node_minimums", node_minimums)
        self.bounds = (*on_edges, *on_nodes, *minimums)
        if len(self.bounds) + len(weights) + len(sizes) > MOST_CRITERIA:
            raise ValueError(f"at most {MOST_CRITERIA} criteria and bounds are supported in a call")
        check_flag("connected", connected)
        self.structure, self.edge_columns, self.node_columns = convert(
            G,
            [*weights, *(bound.criterion for bound in on_edges)],
            [*sizes, *(bound.criterion for bound in (*on_nodes, *minimums))],
            defaults,
        )

        # The rows: edge criteria, the node count, other limited node criteria, then minimums.
        n, m = len(self.structure.nodes), len(self.structure.tail)
        edges = self.edge_columns or {None: Column.ones(m)}
        limited = [*sizes, *(bound.criterion for bound in on_nodes)]
        nodes = {None: Column.ones(n)} | {c: self.node_columns[c] for c in limited}
        edge_row = {c: row for row, c in enumerate(edges)}
        node_row = {c: row for row, c in enumerate(nodes, len(edges))}
        self.criteria = [*edges, *nodes, *(bound.criterion for bound in minimums)]
        self.columns = [*edges.values(), *nodes.values()]
        self.rows = {bound: edge_row[bound.criterion] for bound in on_edges}
        self.rows |= {bound: node_row[bound.criterion] for bound in on_nodes}
        self.rows |= {bound: row for row, bound in enumerate(minimums, len(self.columns))}
        self.columns += [self.node_columns[bound.criterion] for bound in minimums]
        self.objective = [edge_row[c] for c in weights] + [node_row[c] for c in sizes]

        k = len(edges)
        limit = np.full(len(self.columns), math.inf)
        need = np.zeros(len(self.columns))
        for bound, row in self.rows.items():
            if bound.argument == "node_minimums":
                need[row] = self.columns[row].lower(bound.value)
            else:
                limit[row] = self.columns[row].upper(bound.value)
        for row in (*range(k), *self.objective):
            limit[row] = min(limit[row], LARGEST)
        graph = Graph(
            self.structure.tail,
            self.structure.head,
            _table(self.columns[:k]),
            _table(self.columns[k:]),
            _places(self.structure, source, sink),
        )
        whole = np.array([column.whole for column in self.columns])
        self.instance = Instance(graph, limit, need, whole, bool(connected))

    def side(self, mask: Mask) -> Side:
        """The details of a side, taken as S just as it is."""
        return Side(self.structure, self.edge_columns, self.node_columns, self.bounds, mask)

    def oriented(self, mask: Mask) -> Mask:
        """The side to call S: where both would do, the smaller, or else the first node's."""
        excess = 2 * np.count_nonzero(mask) - len(mask)
        if excess < 0 or (excess == 0 and mask[0]):
            return mask
        instance = self.instance
        for row in self.objective:
            if row >= instance.graph.k:
                size = instance.graph.totals(mask)[row]
                instance = instance.capped(row, instance.tie(row, size))
        return ~mask if instance.allows(~mask) and self.keeps_bounds(self.side(~mask)) else mask

    def total(self, side: Side, row: int) -> Number:
        totals = side.edge_costs if row < self.instance.graph.k else side.node_weights
        return totals[self.criteria[row]]

    def value(self, side: Side) -> Number:
        return max(self.total(side, row) for row in self.objective)

    def cut(
        self, mask: Mask, lower_bound: float | None = None, failure_probability: float = 0.0
    ) -> Cut:
        """The result for an allowed side. With no `lower_bound`, it is proved optimal."""
        side = self.side(self.oriented(mask))
        self.check_exact(side)
        value = self.value(side)
        if lower_bound is None or lower_bound >= value:
            return Cut(Single(value, Proof(value, True), side))
        return Cut(Single(value, Proof(self.bound(lower_bound), False, failure_probability), side))

    def bound(self, lower_bound: float) -> Number:
        """A solver's lower bound, in the type of the value."""
        columns = [self.columns[row] for row in self.objective]
        if lower_bound < EXACT and all(column.integers for column in columns):
            return math.ceil(lower_bound)
        return float(lower_bound)

    def keeps_bounds(self, side: Side) -> bool:
        """Check on the user's own integers the bounds that are too large for the solvers."""
        for bound, row in self.rows.items():
            if self.columns[row].exact and EXACT <= bound.value < math.inf:
                total, least = self.total(side, row), bound.argument == "node_minimums"
                if total < bound.value if least else total > bound.value:
                    return False
        return True

    def check_exact(self, side: Side) -> None:
        """Refuse a result that rests on integers which float64 has rounded."""
        for row in self.objective:
            if self.columns[row].exact and self.total(side, row) >= EXACT:
                raise too_large(f"a cut's total in {criterion_name(self.criteria[row])}")
        if not self.keeps_bounds(side):
            raise too_large("a bound that decides the answer")


def too_large(what: str) -> nx.NetworkXError:
    return nx.NetworkXError(
        f"{what} is 2**53 or more, too large to compare exactly; use a coarser unit, "
        "use floats, or mark the edges that must not be cut with math.inf"
    )


def check_flag(argument: str, value: object) -> None:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{argument} must be True or False, not {brief(value)}")


def check_bound(argument: str, value: object) -> Number:
    try:
        return to_number(value)
    except ValueError as fault:
        raise ValueError(f"{argument} is {brief(value)}, which {fault}") from None


def _bounds(argument: str, given: Budgets) -> list[Bound]:
    if given is None:
        return []
    if not isinstance(given, Mapping):
        raise TypeError(f"{argument} must be a dict of criterion to bound, not {brief(given)}")
    return [
        Bound(argument, c, check_bound(f"{argument}[{criterion_name(c)}]", value))
        for c, value in given.items()
    ]


def _table(columns: list[Column]) -> np.ndarray:
    table = np.empty((len(columns[0].values), len(columns)))
    for at, column in enumerate(columns):
        table[:, at] = column.values
    return table


def _places(structure: Structure, source: Terminals, sink: Terminals) -> Places:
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
