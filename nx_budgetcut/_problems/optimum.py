"""One optimum: the full search, and beside it what gives good cuts and bounds early."""

from collections.abc import Iterator
from functools import partial

from .._core.clock import Clock
from .._core.minor import Minor
from .._core.workers import run_here
from .._engine.explore import Turn, explore
from .._engine.goal import Least
from .._heuristics.population import Population
from .rounds import Solver, run_rounds
from .targets import Targets


def minimize(goal: Least, clock: Clock, minor: Minor | None = None) -> None:
    """Find the best cut of `minor`, by default the whole graph. `OutOfTime` leaves `goal` true."""
    goal.prove(goal.lower_bound)
    minor = minor or Minor(goal.instance.graph)
    if goal.instance.hereditary:
        _Turns(goal, clock, minor).run()
    else:
        _minimize_hard(goal, clock, minor)


def _show(goal: Least, clock: Clock) -> None:
    clock.status, clock.done = goal.describe(), 1 - goal.gap


def _minimize_hard(goal: Least, clock: Clock, minor: Minor) -> None:
    """Most problems are done before rounds would pay, so the full search has a head start."""
    tuning, population = goal.instance.tuning, Population(goal)
    turn, work = Turn(0, minor), 0
    for turn in explore(minor, goal, clock):
        goal.prove_rows(turn.proved)
        work += turn.work
        if goal.is_met or work > tuning.hard_head_start:
            break
        if work > tuning.first_cycle_after and not population.work:
            run_here(population.next_job(turn.minor), clock)
    else:
        goal.finish()
    if not goal.is_met:
        solver = Solver(goal, turn.minor, population, turn)
        run_rounds([solver], clock, partial(_show, goal, clock))


class _Turns:
    """In the polynomial case, the full search takes turns with searches under a target.

    Those raise the lower bound, and often meet the optimum first, since a low limit contracts so
    much. Each is a generator of the work that it has done.
    """

    def __init__(self, goal: Least, clock: Clock, minor: Minor) -> None:
        self._goal, self._clock = goal, clock
        self._minor = minor  # holds every cut that could beat the incumbent
        self._targets: Targets | None = None

    def run(self) -> None:
        goal, tuning, full = self._goal, self._goal.instance.tuning, self._search_fully()
        head_start = tuning.head_start_restarts * tuning.restart_work(self._minor.graph)
        spent = {full: -head_start, self._raise_bound(): 0}
        while not goal.is_met:
            if self._targets and self._targets.target >= goal.ceiling:
                spent.pop(full, None)  # the target has become the real limit
            task = min(spent, key=spent.__getitem__)
            spent[task] += next(task, 0)
            goal.prove(goal.lower_bound)  # a better cut may have closed the gap
            _show(goal, self._clock)

    def _search_fully(self) -> Iterator[int]:
        for turn in explore(self._minor, self._goal, self._clock):
            self._minor = turn.minor
            yield turn.work
        self._goal.finish()

    def _raise_bound(self) -> Iterator[int]:
        self._targets = Targets(self._goal, self._minor.graph)
        while not self._goal.is_met:
            cap = self._targets.next_cap()
            work = self._goal.instance.tuning.restart_work(self._minor.graph)
            yield work
            for turn in explore(self._minor, self._goal, self._clock, cap):
                work += turn.work
                yield turn.work
            self._targets.note_failure(work)
