"""A call's graph and arguments become an `Instance`, and a side becomes a `Cut`."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from .._core.arrays import IN, OUT, Floats, Longs, Mask, Places
from .._core.graph import Graph
from .._core.precision import EXACT, LARGEST, RESOLUTION, TOLERANCE
from .._engine.goal import Least
from .._engine.instance import Instance
from .._input.arguments import Bound, check_connected, check_gap, read_bounds
from .._input.attributes import check_finite, refuse_negative_size
from .._input.conversion import convert
from .._input.messages import criterion_name
from .._input.numbers import Column, Number, to_float
from .._input.snapshot import CutGraph
from .._input.structure import Criterion
from .._input.terminals import read_places
from .._problems.tidy import tidied
from .._results.base import Single
from .._results.cut import Cut
from .._results.details import Certainty, Details, Question
from .._results.errors import too_large
from .._results.side import Side
from .keywords import default_of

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
        keywords: Mapping[str, Any],
        sizes: Sequence[Criterion] = (),
    ) -> None:
        on_edges = read_bounds("edge_budgets", keywords.get("edge_budgets"))
        on_nodes = read_bounds("node_budgets", keywords.get("node_budgets"))
        on_nodes += read_bounds("node_minimums", keywords.get("node_minimums"))
        self.bounds = (*on_edges, *on_nodes)
        if len(self.bounds) + len(weights) + len(sizes) > MOST_CRITERIA:
            raise ValueError(f"at most {MOST_CRITERIA} criteria and bounds are supported in a call")
        self.gap = check_gap(keywords.get("gap", default_of("gap")))
        self.connected = check_connected(keywords.get("connected", default_of("connected")))
        self.structure, self.edge_columns, self.node_columns = convert(
            G,
            [*weights, *(bound.criterion for bound in on_edges)],
            [*sizes, *(bound.criterion for bound in on_nodes)],
            keywords,
        )
        self._check_signs(sizes)
        self.question = Question(
            tuple(dict.fromkeys(weights)), self.bounds, self.structure.directed
        )
        k = self._number_rows(weights, sizes)
        place = read_places(self.structure, keywords.get("source"), keywords.get("sink"))
        self.given = self.instance = self._instance(k, place, bool(self.connected))
        self._link_terminals(place - 1)

        # Where only sources tell the sides apart, solvers look for T, which has them as sinks.
        alike = not self.given.is_demanding and (self.given.limit[k:] == math.inf).all()
        if alike and place.max() == IN:
            self.instance = self.given.placed(place * np.int8(OUT))

    def _check_signs(self, sizes: Sequence[Criterion]) -> None:
        for criterion, column in self.node_columns.items():
            if column.signed and criterion in sizes:
                refuse_negative_size(self.structure, criterion, column)
            elif column.signed:
                check_finite(self.structure, criterion, column, "a criterion with negative values")

    def _number_rows(self, weights: Sequence[Criterion], sizes: Sequence[Criterion]) -> int:
        """First the edge criteria, whose number is returned; then the node count, and the rest."""
        edges = self.edge_columns or {None: Column.ones(len(self.structure.tail))}
        nodes = {None: Column.ones(len(self.structure.nodes))} | self.node_columns
        edge_row = {c: row for row, c in enumerate(edges)}
        node_row = {c: row for row, c in enumerate(nodes, len(edges))}
        self.criteria: list[Criterion] = [*edges, *nodes]
        self.columns: list[Column] = [*edges.values(), *nodes.values()]
        self.rows = {b: (edge_row if b.is_on_edges else node_row)[b.criterion] for b in self.bounds}
        self.objective = sorted({edge_row[c] for c in weights}) + [node_row[c] for c in sizes]
        return len(edges)

    def _instance(self, k: int, place: Places, connected: bool) -> Instance:
        costs, weights = _table(self.columns[:k]), _table(self.columns[k:])
        graph = Graph(self.structure.tail, self.structure.head, costs, weights, place)
        whole = np.array([column.whole for column in self.columns])
        signed = np.array([column.signed for column in self.columns])
        return Instance(graph, *self._limits(k, self.bounds), whole, signed, connected)

    @property
    def has_links(self) -> bool:
        return self.connected == "terminals"

    def _link_terminals(self, owner: np.ndarray) -> None:
        """For ``connected="terminals"``, join the terminals of each `owner` by edges of no cost.

        Those are never cut. With them a side is connected exactly if each of its pieces holds one
        of its terminals, so solvers need to know only one kind of connectivity.
        """
        if not self.has_links:
            return
        graph, nodes = self.given.graph, np.flatnonzero(owner >= 0).astype(np.int32)
        _, first, at = np.unique(owner[nodes], return_index=True, return_inverse=True)
        hubs = nodes[first][at]
        hubs, nodes = hubs[hubs != nodes], nodes[hubs != nodes]
        linked = graph._replace(
            tail=np.append(graph.tail, hubs),
            head=np.append(graph.head, nodes),
            cost=np.vstack((graph.cost, np.zeros((len(nodes), graph.k)))),
        )
        self.given = self.instance = replace(self.given, graph=linked)

    @property
    def has_alike_sides(self) -> bool:
        """Whether the call has no source, sink, node budget or minimum."""
        return not self.given.graph.place.any() and all(b.is_on_edges for b in self.bounds)

    def under(self, bounds: Iterable[Bound]) -> Instance:
        """The instance with only some of the bounds."""
        limit, minimum = self._limits(self.instance.graph.k, bounds)
        return replace(self.instance, limit=limit, minimum=minimum)

    def goal(self) -> Least:
        return Least(self.instance, self.objective, self.gap)

    def _limits(self, k: int, bounds: Iterable[Bound]) -> tuple[Floats, Floats]:
        """Each row's limit and minimum under some of the bounds. The first k are edge rows."""
        limit = np.full(len(self.columns), math.inf)
        minimum = np.array([-math.inf if column.signed else 0.0 for column in self.columns])
        for bound in bounds:
            row = self.rows[bound]
            if bound.is_minimum:
                minimum[row] = self.columns[row].lower(bound.value)
            else:
                limit[row] = self.columns[row].upper(bound.value)
        for row in (*range(k), *self.objective):
            limit[row] = min(limit[row], LARGEST)
        return limit, minimum

    def side(self, mask: Mask, removed: Longs | None = None) -> Side:
        """The details of a side, taken as S just as it is."""
        columns = self.edge_columns, self.node_columns
        return Side(self.structure, *columns, self.question, mask, removed)

    def oriented(self, mask: Mask) -> Mask:
        """S for a solver's side: where both would do, the smaller."""
        if self.instance is not self.given:
            return ~mask
        if is_smaller(mask):
            return mask
        instance = self.instance
        for row in self.objective:
            if row >= instance.graph.k:
                size = instance.graph.totals(mask)[row]
                instance = instance.capped(row, instance.tie(row, size))
        return ~mask if instance.allows(~mask) and self.keeps_bounds(self.side(~mask)) else mask

    def tidied(self, mask: Mask, is_optimal: bool = False) -> Mask:
        """A solver's side that is at least as good, and cuts no edge for nothing."""
        instance, graph = self.instance, self.instance.graph
        if instance.connected:
            return mask
        if (row := self.objective[0]) >= graph.k:
            size = graph.totals(mask)[row]
            instance = instance.capped(
                row, size if instance.is_exact(row, size) else size + abs(size) * RESOLUTION
            )
        elif is_optimal:  # then sparing an edge that costs more than a tie is impossible
            costs = graph.cost.compress(graph.crossing(mask), axis=0)[:, self.objective]
            if costs.min(initial=math.inf) > costs.max(initial=0) * (len(costs) * TOLERANCE):
                return mask
        moved = tidied(instance, mask)
        return (
            moved if moved is mask or self.keeps_bounds(self.side(self.oriented(moved))) else mask
        )

    def total(self, side: Details, row: int) -> Number:
        totals = side.edge_costs if row < self.instance.graph.k else side.node_weights
        return totals[self.criteria[row]]

    def value(self, side: Side) -> Number:
        return max(self.total(side, row) for row in self.objective)

    def cut(
        self,
        mask: Mask,
        lower_bound: float | None = None,
        failure_probability: float = 0.0,
    ) -> Cut:
        """The result for an allowed side. With no `lower_bound`, it is proved optimal."""
        mask = self.tidied(mask, is_optimal=lower_bound is None)
        return self.cut_as_it_is(mask, lower_bound, failure_probability)

    def cut_as_it_is(
        self, mask: Mask, lower_bound: float | None, failure_probability: float = 0.0
    ) -> Cut:
        side = self.side(self.oriented(mask))
        self.check_exact(side)
        value = self.value(side)
        return Cut(Single(value, self.proof(value, lower_bound, failure_probability), side))

    def proof(
        self, value: Number, lower_bound: float | None, failure_probability: float
    ) -> Certainty:
        """A solver's lower bound, in the type of the value."""
        bound = value if lower_bound is None else float(lower_bound)
        if bound < EXACT and all(self.columns[row].integers for row in self.objective):
            bound = math.ceil(bound)
        if self.meets(bound, value):
            return Certainty(value, True)
        return Certainty(bound, False, failure_probability)

    def meets(self, low: Number, high: Number) -> bool:
        """Whether two bounds on the optimum differ only by the rounding of a solver's sums."""
        is_exact = all(self.instance.is_exact(row, to_float(high)) for row in self.objective)
        return low >= (high if is_exact or isinstance(high, int) else high * (1 - RESOLUTION))

    @cached_property
    def huge_bounds(self) -> list[Bound]:
        """The bounds on integers that are too large for the solvers, which see them loosened."""
        return [bound for bound, row in self.rows.items() if self.columns[row].rounds(bound.value)]

    def keeps_bounds(self, side: Details) -> bool:
        return all(b.admits(self.total(side, self.rows[b])) for b in self.huge_bounds)

    def is_rounded(self, value: Number) -> bool:
        """Whether solvers see only roughly an objective of this size that must be exact."""
        return any(self.columns[row].rounds(abs(value)) for row in self.objective)

    def checked(self, cut: Cut) -> Cut:
        self.check_exact(cut._details)
        return cut

    def check_exact(self, side: Details) -> None:
        """Refuse a result that rests on integers which float64 has rounded."""
        for row in self.objective:
            if self.columns[row].rounds(self.total(side, row)):
                raise too_large(f"a cut's total in {criterion_name(self.criteria[row])}")
        if not self.keeps_bounds(side):
            raise too_large("a bound that decides the answer")


def is_smaller(mask: Mask) -> bool:
    """Whether a side has fewer nodes than the other, or as many and the first node."""
    excess = 2 * np.count_nonzero(mask) - len(mask)
    return bool(excess < 0 or (excess == 0 and mask[0]))


def _table(columns: list[Column]) -> np.ndarray:
    table = np.empty((len(columns[0].values), len(columns)))
    for at, column in enumerate(columns):
        table[:, at] = column.values
    return table
