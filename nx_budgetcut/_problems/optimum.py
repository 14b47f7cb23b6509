"""One optimum: the full search, and beside it what gives good cuts and bounds early.

Three tasks take turns, by work done rather than by time, so a result never depends on the
machine. The full search proves the optimum. Searches under a lowered limit, the *target*, raise
the lower bound, and often meet the optimum first, since a low limit contracts so much.
Heuristics find cuts for the NP-hard constraints.
"""

import math
from collections.abc import Iterator

import numpy as np

from .._core.clock import Clock
from .._core.minor import Minor
from .._engine.explore import explore
from .._engine.goal import Least
from .._heuristics.multilevel import improve


def minimize(goal: Least, clock: Clock, minor: Minor | None = None) -> None:
    """Find the best cut of `minor`, by default the whole graph. `OutOfTime` leaves `goal` true."""
    Minimization(goal, clock, minor or Minor(goal.instance.graph)).run()


class Minimization:
    """Each task is a generator of the work that it has done, and ends when the goal is met."""

    def __init__(self, goal: Least, clock: Clock, minor: Minor) -> None:
        self._goal, self._clock, self._tuning = goal, clock, goal.instance.tuning
        self._minor = minor  # holds every cut that could beat the incumbent
        self._target = -math.inf

    def run(self) -> None:
        goal, tuning, full = self._goal, self._tuning, self._search_fully()
        # Most problems are done before the other tasks would have paid for themselves.
        if goal.instance.hereditary:
            spent = {full: -tuning.head_start_restarts * tuning.restart_work(self._minor.graph)}
        else:
            heuristics = improve(goal, self._clock, lambda: self._minor)
            spent = {full: -tuning.hard_head_start, heuristics: 0}
        spent[self._raise_bound()] = 0
        goal.prove(goal.lower_bound)
        while not goal.is_met:
            if self._target >= goal.ceiling:
                spent.pop(full, None)  # the lowered limit has become the real one
            task = min(spent, key=spent.__getitem__)
            if (work := next(task, None)) is None:
                goal.finish()
            else:
                spent[task] += work
                goal.prove(goal.lower_bound)  # a better cut may have closed the gap
                self._clock.status = goal.describe()
                self._clock.done = 1 - goal.gap

    def _search_fully(self) -> Iterator[int]:
        for turn in explore(self._minor, self._goal, self._clock):
            self._minor = turn.minor
            self._goal.prove_rows(turn.proved)
            yield turn.work

    def _raise_bound(self) -> Iterator[int]:
        """Show for ever higher targets that no cut meets them."""
        goal, tuning = self._goal, self._tuning
        first_step, most = self._scale()
        growth, last_work = 1.0, math.inf
        while True:
            bound, ceiling = goal.lower_bound, goal.ceiling
            target = bound + min(growth * abs(bound) or first_step, (ceiling - bound) / 2)
            if ceiling - bound < tuning.final_target_gap * abs(ceiling) or target > most:
                target = ceiling
            exact = all(goal.instance.is_exact(row, target) for row in goal.rows)
            self._target = target = math.floor(target) if exact else target
            work = 0
            for turn_work in self._search_within(target):
                work += turn_work
                yield turn_work
            if target >= goal.ceiling:
                return
            goal.prove(target + 1 if exact else target)
            if work < tuning.cheap_target_growth * last_work:
                growth = min(2 * growth, tuning.most_target_step)
            elif work > tuning.dear_target_growth * last_work:
                growth = max(growth / 2, tuning.least_target_step)
            last_work = work

    def _scale(self) -> tuple[float, float]:
        """A first target below most values of one edge or node, and a value that no cut passes."""
        table = np.concatenate([self._minor.graph.column(row) for row in self._goal.rows])
        usual = np.abs(table[(table != 0) & (table < math.inf)])
        if not len(usual):
            return 1.0, 0.0
        return float(np.median(usual / 4)) or float(usual.max()), len(usual) * float(usual.max())

    def _search_within(self, target: float) -> Iterator[int]:
        cap = self._goal.instance.limit.copy()
        cap[self._goal.rows] = target
        yield self._tuning.restart_work(self._minor.graph)
        for turn in explore(self._minor, self._goal, self._clock, cap):
            self._goal.prove_rows(turn.proved)
            yield turn.work
