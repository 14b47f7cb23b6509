"""A cut problem as arrays: all that a solver is told."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from .._core import tuning as tunings
from .._core.arrays import IN, OUT, Floats, Mask, Places
from .._core.graph import Graph
from .._core.precision import EXACT, LARGEST, RESOLUTION, TOLERANCE


@dataclass(frozen=True)
class Instance:
    """A side S is allowed when ``minimum <= graph.totals(S) <= limit`` and it obeys ``place``.

    A *row* is an index into those vectors, which are never changed in place. Tolerances are
    already part of the bounds, so solvers compare plainly. Only node rows have a minimum.
    """

    graph: Graph
    limit: Floats
    minimum: Floats
    whole: Mask  # the rows that hold only integers
    connected: bool = False
    tuning: tunings.Tuning = field(default_factory=lambda: tunings.DEFAULT)

    @classmethod
    def plain(cls, graph: Graph, cost: Floats, limit: float = LARGEST) -> Self:
        """The cuts of `graph` whose one edge `cost` is within `limit`, with nothing else asked."""
        graph = graph._replace(
            cost=cost.reshape(-1, 1), weight=np.ones((graph.n, 1)), place=np.zeros(graph.n, np.int8)
        )
        whole = np.array([(cost == np.floor(cost)).all(), True])
        return cls(graph, np.array([limit, np.inf]), np.zeros(2), whole)

    @cached_property
    def hereditary(self) -> bool:
        """Whether every component of an allowed side is allowed too: the polynomial case."""
        return not (self.connected or self.minimum.any() or (self.graph.place == IN).any())

    def within(self, limit: Floats) -> Self:
        return replace(self, limit=np.minimum(self.limit, limit))

    def capped(self, row: int, value: float) -> Self:
        limit = self.limit.copy()
        limit[row] = min(limit[row], value)
        return replace(self, limit=limit)

    def placed(self, place: Places) -> Self:
        return replace(self, graph=self.graph._replace(place=place))

    def is_exact(self, row: int, value: float) -> bool:
        """Whether a total of this size is an integer that no rounding has touched."""
        return bool(self.whole[row]) and value < EXACT

    def is_unbeatable(self, row: int, value: float) -> bool:
        """Whether a total ties with the row's minimum, which is 0 unless one was asked for."""
        if self.is_exact(row, value) or not self.minimum[row]:
            return value <= self.minimum.item(row)
        return value * (1 - TOLERANCE) <= self.minimum.item(row) * (1 + RESOLUTION)

    def below(self, row: int, value: float) -> float:
        """The limit that admits only figures better than a positive `value`."""
        if self.is_exact(row, value):
            return float(np.ceil(value)) - 1
        return min(value * (1 - RESOLUTION), float(np.nextafter(value, 0)))

    def tie(self, row: int, value: float) -> float:
        """The limit that admits the figures that tie with `value`, and better ones."""
        if self.is_exact(row, value):
            return float(np.floor(value))
        return min(float(value) * (1 + TOLERANCE), LARGEST)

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
        return not self.connected or self.graph.pieces(~self.graph.crossing(side))[0] == 2
