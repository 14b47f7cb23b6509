"""What to run next: a fresh cycle, one that combines two of the best cuts, or an overlay."""

from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from .._core.arrays import Longs, Mask, unpack_side
from .._core.clock import Clock, OutOfTime
from .._core.minor import Minor
from .._core.workers import Job
from .._engine.goal import Least
from .bands import search_bands
from .multilevel import Cycle
from .overlay import search_overlay

Found = tuple[float, Mask] | None


class Population:
    """The best distinct cuts that cycles have found for one goal."""

    def __init__(self, goal: Least) -> None:
        self._goal, self._tuning = goal, goal.instance.tuning
        self._members: dict[bytes, float] = {}  # the value of each packed side
        self._recent: deque[Longs] = deque(maxlen=self._tuning.overlay_cuts)  # their edges
        self._unseen = 0  # the cuts found since the last overlay
        self._overlays = 0
        self._rng = np.random.default_rng(0)
        self._cycles = 0
        self._finished = self._last_gain = 0  # counted in cycles
        self._work = 0

    @property
    def usual_work(self) -> int:
        """Of one cycle, once there has been one."""
        return self._work // max(self._finished, 1)

    @property
    def share(self) -> float:
        """Its share of the work, which falls while cycles fail. Larger graphs get longer."""
        tuning, graph = self._tuning, self._goal.instance.graph
        patience = tuning.heuristic_patience * min(1, (graph.n + graph.m) / tuning.patient_size)
        patience += tuning.earned_patience * self._last_gain
        failures = (self._finished - self._last_gain) / patience
        decay = (1 + failures) ** tuning.heuristic_decay
        return max(tuning.least_share, tuning.heuristic_share / decay)

    def next_job(self, remaining: Minor) -> Job:
        """`remaining` holds every cut that could beat the incumbent."""
        goal, graph = self._goal, self._goal.instance.graph
        self._cycles += 1
        if (best := goal.side) is not None:
            self._enrol(goal.value, best)
            if self._unseen >= self._tuning.overlay_interval:
                return self._overlay_job(best)
        parents = self._choose_parents()
        minor = Minor(graph) if parents or remaining.graph.n > graph.n / 2 else remaining
        private = goal.fresh_on(minor.graph)
        run = partial(_run_cycle, private, parents, self._cycles)
        return Job(run, partial(self._take, minor))

    def _overlay_job(self, best: Mask) -> Job:
        goal, graph = self._goal, self._goal.instance.graph
        cuts = [*self._recent, np.flatnonzero(graph.crossing(best))]
        # Every other band is the narrowest, every fourth is twice as wide, and so on.
        self._unseen, self._overlays = 0, self._overlays + 1
        width = 2 * self._tuning.first_band_width * (self._overlays & -self._overlays)
        run = partial(_run_overlay, goal.copy_on(graph, None), cuts, best, width, self._cycles)
        return Job(run, partial(self._take, Minor(graph)))

    def _choose_parents(self) -> list[Mask]:
        tuning, n = self._tuning, self._goal.instance.graph.n
        ranked = sorted(self._members, key=self._members.__getitem__)
        if (
            self._cycles <= tuning.founders
            or not ranked
            or self._rng.random() > tuning.breeding_chance
        ):
            return []
        chosen = sorted(self._rng.choice(len(ranked), min(2, len(ranked)), replace=False))
        return [unpack_side(ranked[i], n) for i in chosen]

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
            if min(differing, n - differing) <= self._tuning.kinship * min(size, n - size):
                if other_value < value:
                    return
                del self._members[other]
        self._members[bits.tobytes()] = value
        if len(self._members) > self._tuning.population:
            del self._members[max(self._members, key=self._members.__getitem__)]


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
