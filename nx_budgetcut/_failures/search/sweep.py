"""A *sweep* searches from every root once. Roots are independent, so workers share them."""

from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..._core import effort
from ..._core.arrays import Floats, Ints
from ..._core.clock import Clock
from ..._scheduling.tasks import Job, Offer
from ..elements import Found
from ..network import Network
from ..reachability import WORK, Walk, new_walk
from .growth import NEEDS_ROOM, PAUSED, grow
from .levels import Rules, Search, Tables, new_search, with_more_room

_LOCAL_WORK, _LOCAL_JOB_WORK = 5_000_000, 100_000
"""A sweep stays on the caller's thread for so much work, in short jobs that see new bounds soon."""

_MOST_VERTICES_AHEAD, _FEWEST_AHEAD = 2_000_000, 4
"""Each job holds a search, so the larger the graph, the fewer run at once."""


class _Lot(NamedTuple):
    """Some roots, and the search that has begun the first of them."""

    roots: Ints
    state: tuple[Search, Walk] | None = None


class _Outcome(NamedTuple):
    bounds: Floats  # of the roots that are finished
    rest: _Lot
    found: list[Found]
    work: int


class Sweep:
    """It lowers `bounds`, which holds for each root the most that its failures can lose."""

    method = "enumeration of components"

    def __init__(
        self,
        net: Network,
        rules: Rules,
        tables: Callable[[], Tables],
        roots: Ints,
        bounds: Floats,
        batch: int = 1,
    ) -> None:
        self._net, self.rules, self._tables, self._batch = net, rules, tables, batch
        self.bounds = bounds
        self._waiting = deque([_Lot(roots)])
        self._roots, self._finished, self._running, self.work = len(roots), 0, 0, 0

    def cutoff(self, root: int) -> float:
        """From this root on, only greater losses matter."""
        raise NotImplementedError

    def collect(self, finished: Ints, found: list[Found]) -> None:
        raise NotImplementedError

    @property
    def is_complete(self) -> bool:
        return self._finished == self._roots

    @property
    def is_idle(self) -> bool:
        return not self._running

    @property
    def done(self) -> float:
        return self._finished / self._roots

    def next_job(self, offer: Offer) -> Job | None:
        most_ahead = max(_MOST_VERTICES_AHEAD // len(self.bounds), _FEWEST_AHEAD)
        if not self._waiting or self._running >= most_ahead:
            return None
        is_local, lot = self.work < _LOCAL_WORK, self._waiting.popleft()
        allowance = _LOCAL_JOB_WORK if is_local else offer.allowance
        count = 1 + allowance * self._finished // (self.work + 1)  # as many as usually fill it
        if not is_local and count < len(lot.roots):
            self._waiting.appendleft(_Lot(lot.roots[count:]))
            lot = lot._replace(roots=lot.roots[:count])
        self._running += 1
        tables, cutoff = self._tables(), self.cutoff(lot.roots.item(0))
        bounds = self.bounds.take(lot.roots[: allowance // 2])
        run = partial(_search, self._net, self.rules, tables, lot, bounds, cutoff, self._batch)
        take = partial(self._take, lot.roots)
        shared = self._net, tables
        return Job(self.method, partial(run, allowance), take, allowance, shared, is_local)

    def _take(self, roots: Ints, outcome: _Outcome) -> int:
        finished = roots[: len(outcome.bounds)]
        self.bounds[finished] = np.minimum(self.bounds[finished], outcome.bounds)
        if len(outcome.rest.roots):
            self._waiting.appendleft(outcome.rest)
        self._running -= 1
        self._finished += len(finished)
        self.work += outcome.work
        self.collect(finished, outcome.found)
        return outcome.work


def _search(
    net: Network,
    rules: Rules,
    tables: Tables,
    lot: _Lot,
    bounds: Floats,
    cutoff: float,
    batch: int,
    allowance: int,
    clock: Clock,
) -> _Outcome:
    """Search the roots that have `bounds`, until the allowance is spent or the batch is full."""
    search, walk = lot.state or (new_search(net, batch), new_walk(net))
    run, roots = search.run[0], lot.roots[: len(bounds)]
    run.cutoff = max(run.cutoff, cutoff)
    run.finished = run.found = run.work = walk.counters[WORK] = work = 0
    status = PAUSED
    while status in (PAUSED, NEEDS_ROOM) and work < allowance and clock.has_time():
        pause = min(work + effort.SLICE_WORK, allowance)
        status = grow(net, rules, tables, search, walk, roots, bounds, pause)
        search = with_more_room(search) if status == NEEDS_ROOM else search
        work = int(run.work + walk.counters[WORK])
    starts = search.starts[: run.found + 1].tolist()
    elements = search.chosen[: starts[-1]].tolist()
    chosen = (tuple(sorted(elements[first:last])) for first, last in pairwise(starts))
    found = list(zip(search.losses[: run.found].tolist(), chosen, strict=True))
    is_over = run.finished == len(lot.roots)
    rest = _Lot(lot.roots[run.finished :], None if is_over else (search, walk))
    return _Outcome(bounds[: run.finished], rest, found, work + effort.pause_work())
