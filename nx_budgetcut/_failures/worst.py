"""Failures in order of their loss, listed in bands of growing size."""

import math
import threading
from collections.abc import Iterator
from functools import cached_property
from operator import itemgetter
from typing import Any

import numpy as np

from .._core.arrays import Ints, Longs
from .._core.clock import Clock
from .._core.precision import RESOLUTION
from .._engine.goal import Most
from .._problems.optimum import minimize
from .._scheduling import scheduler
from .._scheduling.tasks import Offer, Task, Team
from .edges_alone import are_edges_alone, failures_of, heaviest_side
from .elements import Chosen, Elements, Found, ranges
from .levels import Terms
from .network import Network, network_of
from .passes import Pass
from .stranding import lose, new_walk
from .suffixes import Suffixes

_FIRST_BAND, _BAND_GROWTH, _LARGEST_BAND = 24, 8, 100_000  # failures
_LARGEST_BATCH = 2048  # a job hands back so many failures at most
_CLEAR = 3  # this many resolutions put a boundary clear of rounding
_SUFFIX_SHARE = 4.0  # without those bounds a listing's work is mostly wasted


class Losses:
    """The network of some elements, built when it is first needed, and what a failure loses."""

    def __init__(self, elements: Elements) -> None:
        self._elements, self._lock = elements, threading.Lock()

    @cached_property
    def _built(self) -> tuple[Network, Longs]:
        return network_of(self._elements)

    @property
    def net(self) -> Network:
        return self._built[0]

    @cached_property
    def _walk(self) -> Any:
        return new_walk(self.net)

    def nodes(self, chosen: Chosen) -> Longs:
        with self._lock:
            net, node = self._built
            sites = self._walk.lost[: lose(net, self._walk, np.array(chosen, np.int64))].copy()
        nodes = node[ranges(sites, net.end[sites])]
        return nodes[nodes >= 0]


class _Band(Pass):
    """The `wanted` worst failures with a loss from `low` to the ceiling; with None, all of them."""

    def __init__(self, *arguments: Any, low: float, wanted: int | None) -> None:
        super().__init__(*arguments, batch=min(wanted or _LARGEST_BATCH, _LARGEST_BATCH))
        self._low, self._wanted, rise = low, wanted, self._terms.rise
        self._floor = max(math.nextafter(low / rise, 0), 0.0)
        self._high = self._terms.ceiling
        self._terms = self._terms._replace(ceiling=self._high * rise)
        self.found: list[Found] = []

    def floor(self, root: int) -> float:
        return self._floor

    def collect(self, finished: Ints, found: list[Found]) -> None:
        if found := [each for each in found if self._low <= each[0] <= self._high]:
            self.found += found
            self.found.sort(key=itemgetter(0), reverse=True)
        if self._wanted and len(self.found) >= self._wanted:
            del self.found[self._wanted :]
            self._floor = self.found[-1][0] * self._terms.rise

    @property
    def is_full(self) -> bool:
        return not self._wanted and len(self.found) >= _LARGEST_BATCH


class _Listing(Team):
    """A band, and beside it the bounds that shorten it."""

    def __init__(self, band: _Band, suffixes: Suffixes, given: int) -> None:
        super().__init__()
        self._band, self._suffixes, self._given = band, suffixes, given

    def shares(self, offer: Offer) -> dict[Task, float]:
        if self._band.is_full:
            return {}
        if self._suffixes.is_complete:
            return {self._band: 1.0}
        return {self._suffixes: _SUFFIX_SHARE, self._band: 1.0}

    def review(self) -> None:
        self._suffixes.review()

    @property
    def is_done(self) -> bool:
        return self._band.is_complete

    def progress(self) -> tuple[str, float]:
        found = self._band.found
        worst = f"worst {found[0][0]:.6g}" if found else "no failure yet"
        return f"{self._given:,} failures" if self._given else worst, self._band.done


class Ranking:
    """Each band searches again, for the next worst. The ties at its end are streamed instead."""

    def __init__(self, elements: Elements, compound: bool) -> None:
        self._elements, self.losses = elements, Losses(elements)
        rise = 1.0 if elements.is_whole else 1 + RESOLUTION
        self._terms = Terms(elements.budget, compound, True, math.inf, rise)
        self._goal: Most | None = None
        self._band: _Band | None = None
        self._first: Found | None = None
        self._given = 0

    @property
    def upper_bound(self) -> float:
        """No failure loses more."""
        if self._first:
            return self._first[0]
        return -self._goal.lower_bound if self._goal else float(self._bounds.max())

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
        ceiling, wanted, margin = math.inf, _FIRST_BAND, self._terms.rise**_CLEAR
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
        return Suffixes(self.losses.net, self._terms, self._elements.is_whole)

    @cached_property
    def _bounds(self) -> np.ndarray:
        return self._suffixes.tables.at_root[0, :-1].copy()

    def _begin(self, low: float, ceiling: float, wanted: int | None) -> _Band:
        suffixes, terms = self._suffixes, self._terms._replace(ceiling=ceiling)
        roots = np.argsort(-self._bounds, kind="stable").astype(np.int32)
        arguments = self.losses.net, terms, lambda: suffixes.tables, roots, self._bounds
        self._band = _Band(*arguments, low=low, wanted=wanted)
        return self._band

    def _advance(self, band: _Band, clock: Clock) -> list[Found]:
        scheduler.run(_Listing(band, self._suffixes, self._given), clock)
        self._suffixes.drop_jobs()
        found, band.found = band.found, []
        return found

    def _best_of(self, wanted: int, ceiling: float, clock: Clock) -> list[Found]:
        return self._advance(self._begin(0.0, ceiling, wanted), clock)

    def _stream(self, low: float, high: float, clock: Clock) -> Iterator[list[Found]]:
        band = self._begin(low, high, None)
        while not band.is_complete:
            yield self._give(self._advance(band, clock))

    def _new(self, found: list[Found]) -> list[Found]:
        return [each for each in found if not self._first or each[1] != self._first[1]]

    def _give(self, found: list[Found]) -> list[Found]:
        found = self._new(found)
        self._given += len(found)
        return found
