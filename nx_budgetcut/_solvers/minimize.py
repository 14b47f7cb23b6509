"""Minimising: the full search, and beside it what gives good cuts and bounds early.

Three strands take turns, by work done rather than by time, so a result never depends on the
machine. The full search proves the optimum. Searches under a lowered limit raise the lower
bound, and often meet the optimum first, since a low limit contracts so much. Heuristics find
cuts for the NP-hard constraints.
"""

import math
from collections.abc import Iterator

import numpy as np

from .clock import Clock
from .goal import Least
from .instance import EXACT
from .minor import Minor
from .narrow import cost_of_restart, narrow

# Most problems are done before the other strands would have paid for themselves, so the full
# search has a head start: in restarts, or for the NP-hard constraints in steps.
_HEAD_START = 40
_HARD_HEAD_START = 1_500_000


def minimize(goal: Least, clock: Clock, minor: Minor | None = None) -> None:
    """Find the best cut of `minor`, by default the whole graph. `OutOfTime` leaves `goal` true."""
    _Strands(goal, clock, minor or Minor(goal.instance.graph)).run()
    goal.lower_bound = goal.value


class _Strands:
    def __init__(self, goal: Least, clock: Clock, minor: Minor) -> None:
        self._goal, self._clock = goal, clock
        self._minor = minor  # holds every cut that could beat the incumbent
        self._target = -1.0  # the limit of the search under a lowered limit

    def run(self) -> None:
        goal, full = self._goal, self._search_fully()
        if goal.instance.hereditary:
            spent = {full: -_HEAD_START * cost_of_restart(self._minor)}
        else:
            spent = {full: -_HARD_HEAD_START, self._improve(): 0}
        spent[self._raise_bound()] = 0
        while (ceiling := goal.ceiling) >= goal.lower_bound:
            if self._target >= ceiling:
                spent.pop(full, None)  # the lowered limit has become the real one
            strand = min(spent, key=spent.__getitem__)
            work = next(strand, None)
            if work is None:
                return
            spent[strand] += work
            self._clock.status = goal.describe()
            self._clock.done = goal.lower_bound / goal.value if goal.value else 1.0

    def _search_fully(self) -> Iterator[int]:
        for turn in narrow(self._minor, self._goal, self._clock):
            self._minor = turn.minor
            yield turn.work

    def _raise_bound(self) -> Iterator[int]:
        """Show for ever higher targets that no cut meets them. Ends when the optimum is proved."""
        goal, graph = self._goal, self._minor.graph
        table = np.concatenate([graph.column(row) for row in goal.rows])
        usual = table[(table > 0) & (table < math.inf)]
        least = float(np.median(usual)) / 4 if len(usual) else 1.0
        most = len(usual) * float(usual.max(initial=0))  # no cut has a larger value
        growth, last = 1.0, math.inf
        while True:
            bound, ceiling = goal.lower_bound, goal.ceiling
            step = growth * bound if bound else least
            target = bound + min(step, (ceiling - bound) / 2)
            if ceiling - bound < 1e-3 * ceiling or target > most:
                target = ceiling
            whole = bool(goal.instance.whole[goal.rows].all()) and target < EXACT
            self._target = target = math.floor(target) if whole else target
            cap = goal.instance.limit.copy()
            cap[goal.rows] = target
            work = cost_of_restart(self._minor)
            yield work
            for turn in narrow(self._minor, goal, self._clock, cap):
                work += turn.work
                yield turn.work
            if target >= goal.ceiling:
                return
            goal.lower_bound = max(goal.lower_bound, target + 1 if whole else target)
            # Aim for each target to take a few times the work of the last.
            if work < 2 * last:
                growth = min(2 * growth, 3.0)
            elif work > 5 * last:
                growth = max(growth / 2, 0.01)
            last = work

    def _improve(self) -> Iterator[int]:
        """Run heuristics for ever, with a share of the work that falls while they fail."""
        from .multilevel import cycle

        goal = self._goal
        rng = np.random.default_rng(0)
        failures = 0
        while True:
            value = goal.value
            polish = goal.side is not None and rng.random() < (0.3 if failures else 0.6)
            minor = Minor(goal.instance.graph) if polish else self._minor
            for work in cycle(minor, goal, self._clock, rng, polish):
                yield work * min(1 + failures // 2, 8)
                self._clock.check()
            failures = 0 if goal.value < value else failures + 1
