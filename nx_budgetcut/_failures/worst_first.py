"""Failures in order of their loss, listed in tiers of growing size."""

import math
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

from .._core.clock import Clock
from .._core.precision import CLEAR, TOLERANCE
from .elements import Chosen, Elements, Found
from .losses import Losses
from .series import without_long_chains
from .shortlist import Shortlist
from .tier import Question, Tier

_FIRST_TIER, _TIER_GROWTH, _LARGEST_TIER = 24, 8, 100_000  # failures


class Ranking:
    """Each tier searches again, for the next worst. The ties at its end are streamed instead."""

    def __init__(self, elements: Elements, compound: bool, distinct: bool) -> None:
        self.losses, self._compound, self._distinct = Losses(elements), compound, distinct
        self._tier: Tier | None = None
        self._first: Hashable = None  # the key of the worst failure, which later tiers meet again
        self._given = 0

    @cached_property
    def _question(self) -> Question:
        losses = self.losses
        if self._distinct:
            losses = Losses(without_long_chains(losses.elements, self._compound))
        return Question(losses, self._compound)

    def _key(self, chosen: Chosen) -> Hashable:
        """Of failures with the same key, one is listed."""
        return self._question.losses.digest(chosen) if self._distinct else chosen

    @property
    def upper_bound(self) -> float:
        """No failure loses more."""
        if self._given or not self._tier:
            return self._question.upper_bound
        return min(self._tier.upper_bound, self._question.bounds.max().item())

    def so_far(self) -> list[Found]:
        """The worst that are found, and not yet given out."""
        return self._new(self._tier.best.found) if self._tier else []

    def runs(self, clock: Clock) -> Iterator[list[Found]]:
        if not len(self.losses.elements.cost):
            return
        if not (first := self._begin(1, 0.0, math.inf).advance(clock)):
            return
        self._question.upper_bound, self._first, self._given = (
            first[0][0],
            self._key(first[0][1]),
            1,
        )
        yield first
        ceiling, wanted, margin = math.inf, _FIRST_TIER, self._question.rules.rise**CLEAR
        while len(found := self._begin(wanted, 0.0, ceiling).advance(clock)) == wanted:
            last = found[-1][0]
            yield self._give(found)
            ties = self._begin(None, last / margin, min(last * margin, ceiling), found)
            yield self._give(ties.advance(clock))
            while not ties.is_done:
                yield self._give(ties.advance(clock))
            ceiling = math.nextafter(last / margin, 0)
            wanted = min(_TIER_GROWTH * wanted, _LARGEST_TIER)
        yield self._give(found)

    def _begin(
        self, wanted: int | None, low: float, high: float, given: Sequence[Found] = ()
    ) -> Tier:
        best = Shortlist(wanted, low, high, self._question.rules.rise, self._key)
        best.leave_out(given)
        self._tier = Tier(self._question, best, self._given)
        return self._tier

    def _new(self, found: list[Found]) -> list[Found]:
        key, first, least = self._key, self._first, self._question.upper_bound * (1 - TOLERANCE)
        return [each for each in found if each[0] < least or key(each[1]) != first]

    def _give(self, found: list[Found]) -> list[Found]:
        found = self._new(found)
        self._given += len(found)
        return found
