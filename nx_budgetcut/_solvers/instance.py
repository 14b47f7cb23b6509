"""A cut problem as arrays: all that a solver is told."""

import sys
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from .._kernels.arrays import IN, OUT, Floats, Mask, Places
from .._kernels.graph import Graph

EXACT = 2.0**53
"""Sums of non-negative integers are exact in float64 below this, and never round to below it."""

TOLERANCE = 1e-9
"""Fractional criteria tie, and meet their bounds, to this relative difference."""

LARGEST = sys.float_info.max
"""The limit of an edge criterion with no budget. Infinite costs exceed it, so are never cut."""

RESOLUTION = 1e-11
"""The least relative gain worth searching for: more than rounding, and less than a tie."""


@dataclass(frozen=True)
class Instance:
    """A side S is allowed when ``need <= graph.totals(S) <= limit`` and it obeys ``place``.

    A *row* is an index into those vectors. Tolerances are already part of the bounds, so
    solvers compare plainly. Only node rows have a need.
    """

    graph: Graph
    limit: Floats
    need: Floats
    whole: Mask  # the rows that hold only integers
    connected: bool = False

    @cached_property
    def hereditary(self) -> bool:
        """Whether every component of an allowed side is allowed too: the polynomial case."""
        return not (self.connected or self.need.any() or (self.graph.place == IN).any())

    def within(self, limit: Floats) -> Self:
        return replace(self, limit=np.minimum(self.limit, limit))

    def capped(self, row: int, value: float) -> Self:
        limit = self.limit.copy()
        limit[row] = min(limit[row], value)
        return replace(self, limit=limit)

    def placed(self, place: Places) -> Self:
        return replace(self, graph=self.graph._replace(place=place))

    def below(self, row: int, value: float) -> float:
        """The limit that admits only figures better than `value`. It is negative for 0."""
        if value == 0:
            return -1.0
        if self.whole[row] and value < EXACT:
            return float(np.ceil(value)) - 1
        return min(value * (1 - RESOLUTION), float(np.nextafter(value, 0)))

    def tie(self, row: int, value: float) -> float:
        """The limit that admits the figures that tie with `value`, and better ones."""
        if self.whole[row] and value < EXACT:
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
        if np.count_nonzero((totals > self.limit) | (totals < self.need)):
            return False
        return not self.connected or self.graph.pieces(~self.graph.crossing(side))[0] == 2
