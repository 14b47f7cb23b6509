"""Failures in order of their loss, listed in bands of growing size."""

import math
import threading
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from .._core.arrays import Floats, Longs
from .._core.clock import Clock
from .._core.precision import CLEAR, RESOLUTION
from .._engine.goal import Most
from .._problems.optimum import minimize
from .band import Band, Wanted
from .edges_alone import are_edges_alone, failures_of, heaviest_side
from .elements import Chosen, Elements, Found, ranges
from .levels import Terms
from .network import Layout, layout_of
from .stranding import Walk, lose, new_walk
from .suffixes import Suffixes

_FIRST_BAND, _BAND_GROWTH, _LARGEST_BAND = 24, 8, 100_000  # failures


class Losses:
    """The layout of some elements, built when it is first needed, and what a failure loses."""

    def __init__(self, elements: Elements) -> None:
        self._elements, self._lock = elements, threading.Lock()

    @cached_property
    def layout(self) -> Layout:
        return layout_of(self._elements)

    @cached_property
    def _walk(self) -> Walk:
        return new_walk(self.layout.net)

    def nodes(self, chosen: Chosen) -> Longs:
        with self._lock:
            net, _, node = self.layout
            sites = self._walk.lost[: lose(net, self._walk, np.array(chosen, np.int64))].copy()
        nodes = node[ranges(sites, net.end[sites])]
        return nodes[nodes >= 0]


class Ranking:
    """Each band searches again, for the next worst. The ties at its end are streamed instead."""

    def __init__(self, elements: Elements, compound: bool) -> None:
        self._elements, self.losses = elements, Losses(elements)
        rise = 1.0 if elements.is_whole else 1 + RESOLUTION
        self._terms = Terms(
            elements.budget, compound, lists=True, drains=False, ceiling=math.inf, rise=rise
        )
        self._goal: Most | None = None
        self._band: Band | None = None
        self._first: Found | None = None
        self._given = 0

    @property
    def upper_bound(self) -> float:
        """No failure loses more."""
        if self._first:
            return self._first[0]
        if self._band:
            return self._band.upper_bound
        return -self._goal.lower_bound if self._goal else math.inf

    def so_far(self) -> list[Found]:
        """The worst that are found, and not yet given out."""
        if self._goal and not self._first:
            return failures_of(self._elements, self._goal)
        return self._new(self._band.found) if self._band else []

    def runs(self, clock: Clock) -> Iterator[list[Found]]:
        if not len(self._elements.cost) or not (first := self._worst(clock)):
            return
        self._first, self._given = first[0], 1
        yield first
        ceiling, wanted, margin = math.inf, _FIRST_BAND, self._terms.rise**CLEAR
        while len(found := self._best_of(wanted, ceiling, clock)) == wanted:
            last = found[-1][0]
            yield self._give([each for each in found if each[0] > last * margin])
            yield from self._stream(last / margin, min(last * margin, ceiling), clock)
            ceiling = math.nextafter(last / margin, 0)
            wanted = min(_BAND_GROWTH * wanted, _LARGEST_BAND)
        yield self._give(found)

    def _worst(self, clock: Clock) -> list[Found]:
        elements = self._elements
        is_several = self._terms.compound and elements.budget >= 2 * elements.cost.min()
        if not (is_several and are_edges_alone(elements)):
            return self._best_of(1, math.inf, clock)
        self._goal = heaviest_side(elements)
        minimize(self._goal, clock)
        return failures_of(elements, self._goal)

    @cached_property
    def _suffixes(self) -> Suffixes:
        return Suffixes(self.losses.layout, self._terms)

    @cached_property
    def _bounds(self) -> Floats:
        return self._suffixes.tables.at_root[0, :-1].copy()

    def _begin(self, low: float, ceiling: float, wanted: int | None) -> Band:
        """Ties are streamed by one pass, of the kind that found the last of them."""
        drains = bool(not wanted and self._band and self._band.needed_draining)
        terms = self._terms._replace(ceiling=ceiling, drains=drains)
        asked = Wanted(wanted, terms, self.losses.layout, self._suffixes, self._bounds)
        self._band = Band(asked, low, self._given, self._first[0] if self._first else 0.0)
        return self._band

    def _best_of(self, wanted: int, ceiling: float, clock: Clock) -> list[Found]:
        return self._begin(0.0, ceiling, wanted).advance(clock)

    def _stream(self, low: float, high: float, clock: Clock) -> Iterator[list[Found]]:
        band = self._begin(low, high, None)
        while not band.is_done:
            yield self._give(band.advance(clock))

    def _new(self, found: list[Found]) -> list[Found]:
        return [each for each in found if not self._first or each[1] != self._first[1]]

    def _give(self, found: list[Found]) -> list[Found]:
        found = self._new(found)
        self._given += len(found)
        return found
