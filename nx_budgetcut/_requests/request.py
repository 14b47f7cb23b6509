"""Checking a question about cuts: a call's graph and arguments become an `Instance`."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from .._core.arrays import IN, OUT, Floats, Longs, Mask, Places
from .._core.graph import Graph
from .._core.merge import as_directed
from .._core.precision import LARGEST
from .._engine.goal import Least
from .._engine.instance import Instance
from .._input.arguments import Bound, check_connected, check_gap, read_bounds
from .._input.attributes import check_finite, refuse_negative_size
from .._input.conversion import convert
from .._input.numbers import Column, Number
from .._input.snapshot import CutGraph
from .._input.structure import Criterion, Structure
from .._input.terminals import read_places
from .._results.details import Details, Question
from .._results.side import Side
from .keywords import default_of

MOST_CRITERIA = 64
NODE_BOUNDS = "node_budgets", "node_minimums"


class Request:
    """A checked question about one graph.

    The value to minimise is the largest of the edge criteria `weights`, or the node criterion
    in `sizes`. Their criteria in `instance` are `objective`; the first of `weights` is criterion 0.
    """

    is_maximum = False

    def __init__(
        self,
        G: nx.Graph | CutGraph,
        weights: Sequence[Criterion],
        keywords: Mapping[str, Any],
        sizes: Sequence[Criterion] = (),
    ) -> None:
        on_edges = read_bounds("edge_budgets", keywords.get("edge_budgets"))
        on_nodes = self._read_node_bounds(keywords)
        self.bounds = (*on_edges, *on_nodes)
        if sum(not bound.part for bound in self.bounds) + len(weights) + len(sizes) > MOST_CRITERIA:
            raise ValueError(f"at most {MOST_CRITERIA} criteria and bounds are supported in a call")
        self.gap = check_gap(keywords.get("gap", default_of("gap")))
        self.connected = check_connected(keywords.get("connected", default_of("connected")))
        self.structure, self.edge_columns, self.node_columns = convert(
            G,
            [*weights, *(bound.criterion for bound in on_edges)],
            [*sizes, *(bound.criterion for bound in on_nodes)],
            keywords,
        )
        self.directed = self.structure.keeps_direction
        self._check_signs(sizes)
        k = self._number_criteria(weights, sizes)
        place = read_places(self.structure, keywords.get("source"), keywords.get("sink"))
        directed = self.structure.directed, self.directed
        terminals = name_terminals(self.structure, place - 1)
        self.question = Question(tuple(dict.fromkeys(weights)), self.bounds, *directed, terminals)
        self.given = self.instance = self._instance(k, place, bool(self.connected))
        self._link_terminals(place - 1)
        self.edges = self.given.graph  # the user's own, one by one
        if self.directed:
            self.given = self.instance = replace(self.given, graph=as_directed(self.edges))

        # Where only sources tell the sides apart, solvers look for T, which has them as sinks.
        alike = not self.given.is_demanding and (self.given.limit[k:] == math.inf).all()
        if alike and place.max() == IN:
            graph = self.given.graph
            turned = (
                graph.reversed() if graph.directed else graph._replace(place=place * np.int8(OUT))
            )
            self.instance = replace(self.given, graph=turned)

    def _read_node_bounds(self, keywords: Mapping[str, Any]) -> list[Bound]:
        return [bound for name in NODE_BOUNDS for bound in read_bounds(name, keywords.get(name))]

    def _check_signs(self, sizes: Sequence[Criterion]) -> None:
        for criterion, column in self.node_columns.items():
            if column.signed and criterion in sizes:
                refuse_negative_size(self.structure, criterion, column)
            elif column.signed:
                check_finite(self.structure, criterion, column, "a criterion with negative values")

    def _number_criteria(self, weights: Sequence[Criterion], sizes: Sequence[Criterion]) -> int:
        """First the edge criteria, whose number is returned; then the node count, and the rest."""
        edges = self.edge_columns or {None: Column.ones(len(self.structure.tail))}
        nodes = {None: Column.ones(len(self.structure.nodes))} | self.node_columns
        edge_index = self._edge_index = {c: index for index, c in enumerate(edges)}
        node_index = self._node_index = {c: index for index, c in enumerate(nodes, len(edges))}
        self.criteria: list[Criterion] = [*edges, *nodes]
        self.columns: list[Column] = [*edges.values(), *nodes.values()]
        self.indices = {bound: self.index_of(bound) for bound in self.bounds}
        self.objective = sorted({edge_index[c] for c in weights}) + [node_index[c] for c in sizes]
        return len(edges)

    def index_of(self, bound: Bound) -> int:
        """Of any bound on one of the call's criteria."""
        return (self._edge_index if bound.is_on_edges else self._node_index)[bound.criterion]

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

        Those are never cut. With them a side is connected exactly if each of its components holds
        one of its terminals, so solvers need to know only one kind of connectivity.
        """
        if not self.has_links:
            return
        graph, nodes = self.given.graph, np.flatnonzero(owner >= 0).astype(np.int32)
        _, first, at = np.unique(owner[nodes], return_index=True, return_inverse=True)
        hubs = nodes[first][at]
        hubs, nodes = hubs[hubs != nodes], nodes[hubs != nodes]
        self.given = self.instance = replace(self.given, graph=graph.with_edges(hubs, nodes, 0.0))

    @property
    def has_alike_sides(self) -> bool:
        """Whether the call has no source, sink, node budget or minimum."""
        return not self.given.graph.place.any() and all(b.is_on_edges for b in self.bounds)

    def for_listing(self) -> Instance:
        """The instance whose sides are listed, once the optimum is known.

        Along arcs, the nodes that no source reaches could lie on either side of the same cut. So
        only sides without them are listed. A count of arcs shows the engine those of no cost.
        """
        has_node_bounds = not all(bound.is_on_edges for bound in self.bounds)
        if not (self.directed and IN in self.edges.place) or has_node_bounds or self.connected:
            return self.instance
        given = self.instance = self.given
        edges, k = self.edges, self.edges.k
        graph = as_directed(edges._replace(cost=np.column_stack((edges.cost, np.ones(edges.m)))))
        limit, minimum = np.insert(given.limit, k, LARGEST), np.insert(given.minimum, k, 0)
        whole, signed = np.insert(given.whole, k, True), np.insert(given.signed, k, False)
        return Instance(graph, limit, minimum, whole, signed, lists_reached=True)

    def under(self, bounds: Iterable[Bound]) -> Instance:
        """The instance with only some of the bounds."""
        limit, minimum = self._limits(self.instance.graph.k, bounds)
        return replace(self.instance, limit=limit, minimum=minimum)

    def goal(self) -> Least:
        return Least(self.instance, self.objective, self.gap)

    def _limits(self, k: int, bounds: Iterable[Bound]) -> tuple[Floats, Floats]:
        """The limits and minimums under some of the bounds. The first k criteria are on edges."""
        limit = np.full(len(self.columns), math.inf)
        minimum = np.array([-math.inf if column.signed else 0.0 for column in self.columns])
        for bound in bounds:
            index = self.index_of(bound)
            if bound.is_minimum:
                minimum[index] = self.columns[index].lower(bound.value)
            else:
                limit[index] = self.columns[index].upper(bound.value)
        for index in (*range(k), *self.objective):
            limit[index] = min(limit[index], LARGEST)
        return limit, minimum

    @cached_property
    def huge_bounds(self) -> list[Bound]:
        """The bounds on integers that are too large for the solvers, which see them loosened."""
        return [
            bound
            for bound, index in self.indices.items()
            if self.columns[index].rounds(self._magnitude(bound))
        ]

    def _magnitude(self, bound: Bound) -> Number:
        return bound.value

    def details(self, mask: Mask, removed: Longs | None = None) -> Side:
        """The details of a side, taken as S just as it is."""
        columns = self.edge_columns, self.node_columns
        return Side(self.structure, *columns, self.question, mask, removed)

    def total_in(self, side: Details, index: int) -> Number:
        """A side's total on the user's own numbers."""
        totals = side.edge_costs if index < self.instance.graph.k else side.node_weights
        return totals[self.criteria[index]]


def name_terminals(structure: Structure, owner: np.ndarray) -> tuple[tuple[Hashable, ...], ...]:
    """The nodes of each part, up to the last that has any. `owner` is each node's part, or -1."""
    members = (np.flatnonzero(owner == part).tolist() for part in range(owner.max() + 1))
    return tuple(tuple(map(structure.nodes.__getitem__, each)) for each in members)


def _table(columns: list[Column]) -> np.ndarray:
    table = np.empty((len(columns[0].values), len(columns)))
    for at, column in enumerate(columns):
        table[:, at] = column.values
    return table
