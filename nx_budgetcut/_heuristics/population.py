"""What to run next: a fresh cycle, one that combines two of the best cuts, or an overlay."""

from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from .._core import effort
from .._core.arrays import Longs, Mask, unpack_side
from .._core.clock import Clock, OutOfTime
from .._core.minor import Minor
from .._engine.goal import Least
from .._scheduling.tasks import Job, Offer
from .bands import FIRST_WIDTH, search_bands
from .multilevel import Cycle
from .overlay import search_overlay

_POPULATION, _FOUNDERS = 8, 6  # the cuts kept for breeding, and the fresh cycles that come first
_BREEDING_CHANCE = 0.4
_KINSHIP = 0.02  # two cuts are nearly the same if they differ in this part of the smaller side
_OVERLAY_CUTS, _OVERLAY_INTERVAL = 64, 3  # an overlay takes the latest, once so many are new

_FIRST_SHARE, _LEAST_SHARE, _DECAY = 8.0, 0.05, 3
"""The share of the work is divided by 1 + (failures / patience), to the power of the decay."""

_PATIENCE, _PATIENT_SIZE, _EARNED_PATIENCE = 20, 50_000, 0.25
"""In cycles; less on fewer edges and nodes, and more for each cycle up to the last gain."""

Found = tuple[float, Mask] | None
_Run = Callable[[Clock], tuple[Found, int]]


class Population:
    """The best distinct cuts that cycles have found for one goal.

    The minor that is `remaining` holds every cut that could beat the incumbent.
    """

    def __init__(self, goal: Least, remaining: Callable[[], Minor]) -> None:
        self._goal, self._remaining = goal, remaining
        self._members: dict[bytes, float] = {}  # the value of each packed side
        self._recent: deque[Longs] = deque(maxlen=_OVERLAY_CUTS)  # their edges
        self._unseen = 0  # the cuts found since the last overlay
        self._overlays = 0
        self._rng = np.random.default_rng(0)
        self._cycles = 0
        self._finished = self._last_gain = 0  # counted in cycles
        self._work = 0

    @property
    def share(self) -> float:
        """Its share of the work, which falls while cycles fail. Larger graphs get longer."""
        graph = self._goal.instance.graph
        patience = _PATIENCE * min(1, (graph.n + graph.m) / _PATIENT_SIZE)
        patience += _EARNED_PATIENCE * self._last_gain
        failures = (self._finished - self._last_gain) / patience
        decay = (1 + failures) ** _DECAY
        return max(_LEAST_SHARE, _FIRST_SHARE / decay)

    def next_job(self, offer: Offer) -> Job:
        """One cycle. Once they gain so rarely that they need not be fresh, enough to fill a job."""
        graph, remaining = self._goal.instance.graph, self._remaining().graph
        usual_work = self._work // max(self._finished, 1) or effort.restart_work(graph)
        is_bundled = self.share < 1 and not offer.is_urgent
        count = max(1, offer.allowance // usual_work) if is_bundled else 1
        minors, runs = zip(*(self._plan() for _ in range(count)), strict=True)
        run, take = partial(_run_all, runs), partial(self._take_all, minors)
        return Job(run, take, count * usual_work, (*graph, *remaining), offer.is_local)

    def _plan(self) -> tuple[Minor, _Run]:
        goal, graph, remaining = self._goal, self._goal.instance.graph, self._remaining()
        self._cycles += 1
        if (best := goal.side) is not None:
            self._enrol(goal.value, best)
            if self._unseen >= _OVERLAY_INTERVAL:
                return Minor(graph), self._overlay(best)
        parents = self._choose_parents()
        minor = Minor(graph) if parents or remaining.graph.n > graph.n / 2 else remaining
        return minor, partial(_run_cycle, goal.fresh_on(minor.graph), parents, self._cycles)

    def _overlay(self, best: Mask) -> _Run:
        goal, graph = self._goal, self._goal.instance.graph
        cuts = [*self._recent, np.flatnonzero(graph.crossing(best))]
        # Every other band is the narrowest, every fourth is twice as wide, and so on.
        self._unseen, self._overlays = 0, self._overlays + 1
        width = 2 * FIRST_WIDTH * (self._overlays & -self._overlays)
        return partial(_run_overlay, goal.copy_on(graph, None), cuts, best, width, self._cycles)

    def _choose_parents(self) -> list[Mask]:
        n = self._goal.instance.graph.n
        ranked = sorted(self._members, key=self._members.__getitem__)
        if self._cycles <= _FOUNDERS or not ranked or self._rng.random() > _BREEDING_CHANCE:
            return []
        chosen = sorted(self._rng.choice(len(ranked), min(2, len(ranked)), replace=False))
        return [unpack_side(ranked[i], n) for i in chosen]

    def _take_all(self, minors: Sequence[Minor], outcomes: list[tuple[Found, int]]) -> int:
        return sum(map(self._take, minors, outcomes))

    def _take(self, minor: Minor, outcome: tuple[Found, int]) -> int:
        found, work = outcome
        self._work += work
        self._finished += 1
        if found:
            value, side = found
            if value < self._goal.value:
                self._last_gain = self._finished
            self._goal.offer(minor, side)
            self._enrol(value, side := minor.lift(side))
            self._recent.append(np.flatnonzero(self._goal.instance.graph.crossing(side)))
            self._unseen += 1
        return work

    def _enrol(self, value: float, side: Mask) -> None:
        """A newcomer displaces a worse member that is nearly the same cut, or else the worst."""
        bits, n = np.packbits(side), len(side)
        size = int(np.count_nonzero(side))
        for other, other_value in list(self._members.items()):
            differing = int(np.bitwise_count(bits ^ np.frombuffer(other, np.uint8)).sum())
            if min(differing, n - differing) <= _KINSHIP * min(size, n - size):
                if other_value < value:
                    return
                del self._members[other]
        self._members[bits.tobytes()] = value
        if len(self._members) > _POPULATION:
            del self._members[max(self._members, key=self._members.__getitem__)]


def _run_all(runs: Sequence[_Run], clock: Clock) -> list[tuple[Found, int]]:
    return [run(clock) for run in runs]


def _run_cycle(goal: Least, parents: Sequence[Mask], seed: int, clock: Clock) -> tuple[Found, int]:
    cycle = Cycle(goal, clock, seed)
    with suppress(OutOfTime):
        cycle.run(parents)
    return _found(goal), cycle.work


def _run_overlay(
    goal: Least, cuts: Sequence[Longs], best: Mask, width: float, seed: int, clock: Clock
) -> tuple[Found, int]:
    """The overlay, and then a wide band around the best cut."""
    work = 0
    with suppress(OutOfTime):
        work += search_overlay(goal, cuts, clock)
        if not goal.is_met:
            whole, side = Minor(goal.instance.graph), best if goal.side is None else goal.side
            work += search_bands(whole, side, goal, width, clock, np.random.default_rng(seed))
    return _found(goal), work


def _found(goal: Least) -> Found:
    return None if goal.side is None else (goal.value, goal.side)
