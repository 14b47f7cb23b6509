"""A cut problem as arrays: all that a solver is told."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from .._core.arrays import IN, OUT, Floats, Mask, Places
from .._core.graph import Graph
from .._core.precision import EXACT, LARGEST, RESOLUTION, TOLERANCE


@dataclass(frozen=True)
class Instance:
    """A side S is allowed when ``minimum <= graph.totals(S) <= limit`` and it obeys ``place``.

    A *criterion* is an index into those vectors, which are never changed in place. Tolerances are
    already part of the bounds, so solvers compare plainly. Only node criteria have a minimum, and
    only they can be signed. A signed criterion with no minimum has -inf there, and another
    criterion has 0.
    """

    graph: Graph
    limit: Floats
    minimum: Floats
    whole: Mask  # the criteria that hold only integers
    signed: Mask  # the criteria that hold a negative weight, whose totals can fall as S grows
    connected: bool = False
    # A node criterion and what T must total in it. Its limit says so too, but only to within the
    # rounding of the whole criterion's total. Solvers prune by that limit, and `allows` has the
    # last word.
    least_in_t: tuple[int, float] | None = None
    # A listing needs only the sides that the sources reach along arcs. Under node bounds it may
    # hold others too.
    lists_reached: bool = False
    has_split_nodes: bool = False  # it stands for a node cut, as heuristics need to know
    # A node criterion of which a side needs some. Only its nodes need be roots of the sweep.
    root_criterion: int | None = None
    is_swept: bool = False  # flows from the roots bound it well, and a Lagrangian bound would not

    @classmethod
    def plain(cls, graph: Graph, cost: Floats, limit: float = LARGEST) -> Self:
        """The cuts of `graph` whose one edge `cost` is within `limit`, with nothing else asked."""
        graph = Graph.plain(graph.n, graph.tail, graph.head, cost)._replace(directed=graph.directed)
        whole = np.array([(cost == np.floor(cost)).all(), True])
        return cls(graph, np.array([limit, np.inf]), np.zeros(2), whole, np.zeros(2, bool))

    @cached_property
    def hereditary(self) -> bool:
        """Whether every component of an allowed side is allowed too: the polynomial case."""
        return not (self.connected or self.is_demanding or (self.graph.place == IN).any())

    @cached_property
    def is_demanding(self) -> bool:
        """Whether a side can be too light, and so a further component can help."""
        return bool(self.minimum.any() or self.signed.any())

    @property
    def has_node_limits(self) -> bool:
        return bool((self.limit[self.graph.k :] < np.inf).any())

    @cached_property
    def is_budgeted_flow(self) -> bool:
        """Whether all that is asked is to keep the sources from the sinks, within edge limits."""
        is_bounded = self.is_demanding or self.connected or self.has_node_limits
        return not is_bounded and IN in self.graph.place and OUT in self.graph.place

    @property
    def is_one_flow(self) -> bool:
        return self.graph.k == 1 and self.is_budgeted_flow

    def least_total(self, criterion: int) -> float:
        """No allowed side totals less."""
        least = self.minimum.item(criterion)
        if self.signed[criterion]:
            negative = float(self.graph.column(criterion).clip(max=0).sum())
            least = max(
                least,
                negative if self.is_exact(criterion, negative) else negative * (1 + TOLERANCE),
            )
        return least

    def with_negation(self, criterion: int, most: float = np.inf) -> Self:
        """With one more criterion: the negated node weights, each counted as at most `most`."""
        negated = -self.graph.column(criterion).clip(max=most)
        limit = min(-self.minimum[criterion], LARGEST)
        return self.with_criteria(
            negated, limit, -self.limit[criterion], self.whole[criterion], is_signed=True
        )

    def with_criteria(
        self, weights: Floats, limit: float, minimum: float, is_whole: bool, is_signed: bool
    ) -> Self:
        """With more node criteria at the end: one, or one for each column of `weights`."""
        table = np.column_stack((self.graph.node_weight, weights))
        count = table.shape[1] - self.graph.node_weight.shape[1]
        return replace(
            self,
            graph=self.graph._replace(node_weight=table),
            limit=np.append(self.limit, [limit] * count),
            minimum=np.append(self.minimum, [minimum] * count),
            whole=np.append(self.whole, [is_whole] * count),
            signed=np.append(self.signed, [is_signed] * count),
        )

    def within(self, limit: Floats) -> Self:
        return replace(self, limit=np.minimum(self.limit, limit))

    def capped(self, criterion: int, value: float) -> Self:
        limit = self.limit.copy()
        limit[criterion] = min(limit[criterion], value)
        return replace(self, limit=limit)

    def placed(self, place: Places) -> Self:
        return replace(self, graph=self.graph._replace(place=place))

    def is_exact(self, criterion: int, value: float) -> bool:
        """Whether a total of this size is an integer that no rounding has touched."""
        return bool(self.whole[criterion]) and abs(value) < EXACT

    def is_unbeatable(self, criterion: int, value: float) -> bool:
        """Whether a total ties with the minimum, which is 0 unless one was asked for."""
        least = self.minimum.item(criterion)
        if self.is_exact(criterion, value) or not least:
            return value <= least
        return value - least <= abs(value) * (TOLERANCE + RESOLUTION)

    def below(self, criterion: int, value: float) -> float:
        """The limit that admits only figures better than `value`."""
        if self.is_exact(criterion, value):
            return float(np.ceil(value)) - 1
        return min(value - abs(value) * RESOLUTION, math.nextafter(value, -math.inf))

    def tie(self, criterion: int, value: float) -> float:
        """The limit that admits the figures that tie with `value`, and better ones."""
        if self.is_exact(criterion, value):
            return float(np.floor(value))
        return min(float(value) + abs(float(value)) * TOLERANCE, LARGEST)

    def allows(self, side: Mask, totals: Floats | None = None) -> bool:
        place = self.graph.place
        if not 0 < np.count_nonzero(side) < len(side):
            return False
        if np.count_nonzero(place) and (place == np.where(side, OUT, IN)).any():
            return False
        if totals is None:
            totals = self.graph.totals(side)
        if np.count_nonzero((totals > self.limit) | (totals < self.minimum)):
            return False
        if self.least_in_t:
            criterion, least = self.least_in_t
            if self.graph.column(criterion).sum(where=~side) < least:
                return False
        return not self.connected or self.graph.components_of(side)[0] == 2
