"""One optimum: the full search, and beside it what gives good cuts and bounds early.

The full search proves the optimum. Searches under a lowered limit, the *target*, raise the lower
bound, and often meet the optimum first, since a low limit contracts so much. Heuristics find cuts
for the NP-hard constraints. These tasks take turns by work done rather than by time, so a result
never depends on the machine. An NP-hard problem that outlasts its turns goes on in rounds.
"""

import math
from collections.abc import Iterator
from functools import cached_property, partial

from .._core.arrays import IN
from .._core.clock import Clock
from .._core.minor import Minor
from .._core.workers import run_here
from .._engine.explore import Turn, explore
from .._engine.goal import Least
from .._heuristics.population import Population
from .ladder import Ladder
from .proof import Proof
from .rounds import Solver, run_rounds
from .targets import Targets
from .unconnected import Unconnected


def minimize(goal: Least, clock: Clock, minor: Minor | None = None) -> None:
    """Find the best cut of `minor`, by default the whole graph. `OutOfTime` leaves `goal` true."""
    turns = Turns(goal, clock, minor or Minor(goal.instance.graph))
    for _ in turns.take():
        _show(goal, clock)
    if not goal.is_met:
        run_rounds([turns.solver()], clock, partial(_show, goal, clock))


def _show(goal: Least, clock: Clock) -> None:
    clock.status, clock.done = goal.describe(), 1 - goal.gap


class Turns:
    """The tasks on the caller's thread. Each is a generator of the work that it has done."""

    def __init__(self, goal: Least, clock: Clock, minor: Minor) -> None:
        self._goal, self._clock, self._tuning = goal, clock, goal.instance.tuning
        self._full = Turn(0, minor)  # where the full search has got to
        self._targets = Targets(goal)
        self._work = 0
        goal.prove(goal.lower_bound)

    @cached_property
    def _population(self) -> Population:
        return Population(self._goal)

    def take(self) -> Iterator[int]:
        """Run the tasks until the goal is met, or it is time for rounds."""
        goal, full = self._goal, self._search_fully()
        spent = {full: -self._head_start}
        if not goal.instance.hereditary:
            spent[self._improve()] = 0
        if goal.instance.connected:
            spent[self._ignore_connectivity()] = -1
        spent[self._raise_bound()] = 0
        while not goal.is_met and self._work <= self._allowance():
            if self._targets.target >= goal.ceiling:
                spent.pop(full, None)  # the target has become the real limit
            task = min(spent, key=spent.__getitem__)
            work = next(task, None)
            spent[task] += math.inf if work is None else work
            work = work or 0
            self._work += work
            yield work

    def _allowance(self) -> float:
        """On a small graph, jobs would be mostly Python, so turns go on for longer."""
        if self._goal.instance.hereditary:
            return math.inf
        graph, tuning = self._full.minor.graph, self._tuning
        is_small = graph.n + graph.m <= tuning.small_for_rounds
        return max(self._head_start, tuning.work_in_turns if is_small else 0)

    @cached_property
    def _head_start(self) -> float:
        """Most problems are done before the other tasks would have paid for themselves."""
        instance, tuning = self._goal.instance, self._tuning
        graph = self._full.minor.graph
        if instance.hereditary:
            return tuning.head_start_restarts * tuning.restart_work(graph)
        if instance.is_one_flow and self._goal.rows == [0]:
            return math.inf
        has_source = (graph.place == IN).any()  # then the first flow often settles much
        restarts = tuning.anchored_restarts if has_source else 1
        return tuning.hard_head_start + restarts * tuning.restart_work(graph)

    def solver(self) -> Solver:
        """The same tasks, to go on in rounds."""
        goal, minor = self._goal, self._full.minor
        full = Proof(goal, minor, None)
        full.resume(self._full)
        self._full = Turn(0, minor)  # which frees the search's memory
        ladder = Ladder(goal, minor, full, self._targets)
        relaxed = self._unconnected[1].solver() if goal.instance.connected else None
        return Solver(goal, minor, self._population, ladder, relaxed)

    def _search_fully(self) -> Iterator[int]:
        for turn in explore(self._full.minor, self._goal, self._clock):
            self._full = turn
            self._goal.prove_rows(turn.proved)
            yield turn.work
        self._goal.finish()

    def _raise_bound(self) -> Iterator[int]:
        while True:
            cap = self._targets.next_cap()
            work = self._tuning.restart_work(self._full.minor.graph)
            yield work
            for turn in explore(self._full.minor, self._goal, self._clock, cap):
                self._goal.prove_rows(turn.proved)
                work += turn.work
                yield turn.work
            self._targets.note_failure(work, self._work)
            yield 0

    @cached_property
    def _unconnected(self) -> tuple[Unconnected, "Turns"]:
        goal = Unconnected(self._goal)
        return goal, Turns(goal, self._clock, self._full.minor)

    def _ignore_connectivity(self) -> Iterator[int]:
        goal, turns = self._unconnected
        for work in turns.take():
            goal.exchange()
            yield work

    def _improve(self) -> Iterator[int]:
        while True:
            work = run_here(self._population.next_job(self._full.minor), self._clock)
            yield int(work / min(self._population.share, self._tuning.turn_heuristic_share))
