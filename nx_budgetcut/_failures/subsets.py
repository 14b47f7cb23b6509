"""Trying every set of elements within the budget, which is quickest for a few large risks."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from .._core import effort
from .._core.clock import Clock
from .._scheduling.tasks import Job, Offer
from .elements import Chosen, Found
from .losses import Losses

_MOST_SETS, _JOB_SETS = 200_000, 8
_DEEPEST = 20  # with more elements in a set there are too many anyway


class Subsets:
    """The task. It keeps every failure, for all the tiers."""

    def __init__(self, losses: Losses, compound: bool) -> None:
        self._losses, self._compound = losses, compound
        cost, budget = losses.elements.cost, losses.elements.budget
        most = int(np.count_nonzero(np.sort(cost).cumsum(dtype=float) <= budget))
        self.is_in_reach = math.comb(len(cost), min(most, len(cost) // 2, _DEEPEST)) <= _MOST_SETS
        self.is_complete, self._sets = False, self._extensions((), budget)
        self.found: list[Found] = []

    def _extensions(self, chosen: Chosen, left: int) -> Iterator[Chosen]:
        cost = self._losses.elements.cost
        for element in range(chosen[-1] + 1 if chosen else 0, len(cost)):
            if cost[element] <= left:
                yield (*chosen, element)
                yield from self._extensions((*chosen, element), left - cost[element])

    def next_job(self, offer: Offer) -> Job:
        return Job("enumeration of subsets", self._advance, int, is_local=True)

    def _advance(self, clock: Clock) -> int:
        sets = list(islice(self._sets, _JOB_SETS))
        for chosen in sets:
            if (found := self._losses.listed(np.array(chosen), self._compound)) and found[
                1
            ] == chosen:
                self.found.append(found)
        self.is_complete = len(sets) < _JOB_SETS
        return _JOB_SETS * (effort.pause_work() + self._losses.layout.graph.n)
