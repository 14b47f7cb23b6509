"""The steps of a profile, each as a request of its own."""

import copy
import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from .._core.arrays import Mask
from .._core.clock import Clock, OutOfTime
from .._core.precision import ROUNDING, TOLERANCE
from .._engine.goal import First
from .._engine.instance import Instance
from .._input.arguments import Bound, check_bound
from .._input.attributes import check_finite
from .._input.messages import brief, criterion_name
from .._input.numbers import Number, short
from .._input.snapshot import CutGraph
from .._input.structure import Criterion
from .._problems.optimum import minimize
from .._problems.profile import lighter_size
from .._results.errors import TooLarge
from .request import Request

_TOP_SHARE = 0.45  # of the total: the last of the spaced steps


def check_steps(steps: Any) -> int | list[Number]:
    if isinstance(steps, Integral) and not isinstance(steps, bool):
        if int(steps) < 1:
            raise ValueError(f"steps must be at least 1, not {steps}")
        return int(steps)
    if isinstance(steps, str | bytes) or not isinstance(steps, Iterable):
        raise TypeError(f"steps must be a list of sizes, or how many to take, not {brief(steps)}")
    if not (sizes := sorted({check_bound("one of the steps", size) for size in steps})):
        raise ValueError("steps must hold at least one size")
    return sizes


class Profiled(Request):
    """The request with no step. Its size is a row, and its weight the objective."""

    def __init__(
        self,
        G: nx.Graph | CutGraph,
        weight: Criterion,
        size: Criterion,
        keywords: Mapping[str, Any],
    ) -> None:
        super().__init__(G, [weight], keywords, sizes=[size])
        self._size, self._row = size, self.objective.pop()
        self.instance, self._column = self.given, self.node_columns[size]
        check_finite(self.structure, size, self._column, "the size of a side")
        self._total = self._column.total(np.arange(len(self._column.values)))

    def sizes(self, steps: int | list[Number]) -> list[Number]:
        """The steps that half the total can reach, ascending."""
        sizes = self._spaced(steps) if isinstance(steps, int) else steps
        return [size for size in sizes if size <= self._total * (1 + TOLERANCE) / 2]

    def _spaced(self, count: int) -> list[Number]:
        values = self._column.values
        if not values.any():
            raise nx.NetworkXError(
                f"every node's {criterion_name(self._size)} is 0, so there are no sizes to space"
            )
        first = self._column.number(max(values[values > 0].min(), self._total * TOLERANCE))
        top = _TOP_SHARE * self._total
        later = np.geomspace(first, top, count)[1:].tolist() if top > first else []
        if self._column.whole:  # then so is every side's size
            later = [self._column.number(math.ceil(short(size))) for size in later]
        return sorted({first, *(short(size) for size in later if short(size) > first)})

    def at(self, size: Number) -> Request:
        """The request that leaves each side at least `size`."""
        request = self._reaching(self._column.lower(size))
        bounds = (*self.bounds, Bound("node_minimums", self._size, size))
        request.question = self.question._replace(bounds=bounds)
        return request

    def _reaching(self, least: float) -> Request:
        """Likewise, with no tolerance."""
        request, given = copy.copy(self), self.given
        minimum = given.minimum.copy()
        minimum[self._row] = max(minimum[self._row], least)
        is_exact = given.is_exact(self._row, self._total)
        most = self._total - least + (0 if is_exact else self._total * ROUNDING)
        request.given = request.instance = replace(given, minimum=minimum).capped(self._row, most)
        return request

    def check_reached(self, size: Number, side: Mask) -> None:
        """The solvers know T only as the total less S, which a far larger total blurs."""
        if self.given.is_exact(self._row, self._total):
            return
        if lighter_size(self._column.values, side) < self._column.lower(size * (1 - ROUNDING)):
            raise TooLarge(
                f"the step {brief(size)} is too small to tell from rounding, beside a total "
                f"{criterion_name(self._size)} of {brief(self._total)}; use larger steps, or "
                "cap the largest sizes"
            )

    def allows_a_cut(self, clock: Clock) -> bool:
        """Of any size. If time runs out, it may."""
        goal = First(self.instance)
        with suppress(OutOfTime):
            minimize(goal, clock)
            return goal.side is not None
        return True

    def halved(self, step: Request) -> Instance:
        """A step for the solvers. Where nothing tells the sides apart, S is the lighter."""
        if self.has_alike_sides:
            return step.instance.capped(self._row, self._column.upper(self._total / 2))
        return step.instance
