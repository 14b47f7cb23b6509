"""The steps of a profile, each as a request of its own."""

import copy
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from .._core.clock import Clock, OutOfTime
from .._core.precision import ROUNDING, TOLERANCE
from .._engine.bounds.subset_sums import sums_of
from .._engine.goal import First
from .._engine.instance import Instance
from .._input.arguments import Bound, check_bound
from .._input.attributes import check_finite
from .._input.messages import brief, criterion_name
from .._input.numbers import Number, short
from .._input.snapshot import CutGraph
from .._input.structure import Criterion
from .._problems.optimum import minimize
from .._results.details import Question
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


class ProfileRequest(Request):
    """The request with no step. Its size is a criterion, and its weight the objective."""

    def __init__(
        self,
        G: nx.Graph | CutGraph,
        weight: Criterion,
        size: Criterion,
        keywords: Mapping[str, Any],
    ) -> None:
        super().__init__(G, [weight], keywords, sizes=[size])
        self._size, self.size_index = size, self.objective.pop()
        self.instance, self.column = self.given, self.node_columns[size]
        check_finite(self.structure, size, self.column, "the size of a side")
        self._total = self.column.total(np.arange(len(self.column.values)))

    def sizes(self, steps: int | list[Number]) -> list[Number]:
        """The steps that half the total can reach, ascending."""
        sizes = self._spaced(steps) if isinstance(steps, int) else steps
        return [size for size in sizes if size <= self._total * (1 + TOLERANCE) / 2]

    def _spaced(self, count: int) -> list[Number]:
        values = self.column.values
        if not values.any():
            raise nx.NetworkXError(
                f"every node's {criterion_name(self._size)} is 0, so there are no sizes to space"
            )
        first = self.column.number(max(values[values > 0].min(), self._total * TOLERANCE))
        top = _TOP_SHARE * self._total
        later = np.geomspace(first, top, count)[1:] if top > first else np.empty(0)
        if self.column.whole:  # then so is every side's size
            sizes = map(self.column.number, np.unique(np.ceil(later * (1 - ROUNDING))).tolist())
        else:
            sizes = map(short, later.tolist())
        return sorted({first, *(size for size in sizes if size > first)})

    def question_at(self, step: Number) -> Question:
        bounds = (*self.bounds, Bound("node_minimums", self._size, step))
        return self.question._replace(bounds=bounds)

    def reaching(self, least: float) -> Request:
        """The request that leaves each side at least `least`, with no tolerance."""
        request, given = copy.copy(self), self.given
        minimum = given.minimum.copy()
        minimum[self.size_index] = max(minimum[self.size_index], least)
        is_exact = given.is_exact(self.size_index, self._total)
        most = self._total - least + (0 if is_exact else self._total * ROUNDING)
        least_in_t = None if is_exact else (self.size_index, least * (1 - ROUNDING))
        given = replace(given, minimum=minimum, least_in_t=least_in_t)
        request.given = request.instance = given.capped(self.size_index, most)
        return request

    def step(self, least: float) -> Instance:
        """The same for the solvers. Where nothing tells the sides apart, S is the lighter.

        Otherwise they know T only as the total less S, which a far larger total blurs. So they get
        a further criterion, in which no node counts for more than T needs.
        """
        instance = self.reaching(least).instance
        if self.has_alike_sides and not self.directed:
            return instance.capped(self.size_index, self.column.upper(self._total / 2))
        if instance.least_in_t is None or not least:
            return instance
        sizes = self.column.values.clip(max=2 * least)
        if sums := sums_of(sizes):  # T's next possible size lies clear of the rounding
            least = -sums.negated().at_most(-least)
        most = sizes.sum() * (1 + ROUNDING) - least
        return instance.with_criteria(sizes, most, 0.0, False, False)

    def allows_a_cut(self, clock: Clock) -> bool:
        """Of any size. If time runs out, it may."""
        goal = First(self.instance)
        with suppress(OutOfTime):
            minimize(goal, clock)
            return goal.side is not None
        return True
