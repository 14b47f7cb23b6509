"""A proof that no cut meets a target, as a stack of subproblems that any worker can take.

A job searches one subproblem for a set amount of work. If that does not settle it, the branches
that are still open come back as subproblems of their own. The deepest are taken first, and none
keeps a graph, so the stack stays small however long the search runs.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from .._core.arrays import Floats, Ints, Mask, Places
from .._core.clock import Clock, OutOfTime
from .._core.minor import Minor
from .._core.workers import Job
from .._engine.decomposition import Plan, decompose
from .._engine.explore import Turn, explore
from .._engine.goal import Least
from .._engine.instance import Instance
from .._engine.search import anchored


class Subproblem(NamedTuple):
    label: Ints | None  # the supernode of each node of the proof's minor; None if none merge
    place: Places  # of each supernode
    contracted: Ints | None = None  # the edges that its cuts do not cross
    patience: int = 1  # it gets this many times the usual work


class _Outcome(NamedTuple):
    side: Mask | None  # on the proof's minor
    work: int
    proved: Mapping[int, float]
    branches: list[Subproblem]  # none if the subproblem is settled


class Proof:
    """It is complete once every allowed cut within `cap` is offered, or one that is as good."""

    def __init__(
        self,
        goal: Least,
        minor: Minor,
        cap: Floats | None,
        plan: Plan | None = None,
        guess: int = 0,
    ) -> None:
        self._goal, self._minor, self._cap, self._plan = goal, minor, cap, plan
        self._stack = [] if plan else [Subproblem(None, place) for place in _anchored(goal, minor)]
        self._guess = guess
        self._running = self._jobs = 0
        self._classes = 0
        self._search_work = 0
        self.work = 0

    @property
    def usual_work(self) -> int:
        """Of one job. Before the first it is the `guess`, which is 0 if there is none."""
        return self._search_work // self._jobs if self._jobs else self._guess

    @property
    def expected_work(self) -> float:
        """Of a whole decomposition, by its classes so far."""
        settled = self._classes - len(self._stack)  # at least
        return self._search_work * self._classes / settled if settled > 0 else math.inf

    @property
    def is_complete(self) -> bool:
        return not (self._plan or self._stack or self._running)

    def resume(self, turn: Turn) -> None:
        """Go on from where a search of this proof's minor has got to."""
        if turn.search and not turn.search.has_reference:
            self._stack = [Subproblem(None, place) for place in turn.search.open_branches()]

    def next_job(self, allowance: int) -> Job | None:
        if self._plan:
            plan, self._plan = self._plan, None
            self._running += 1
            bare, tuning = Minor(self._minor.graph), self._goal.instance.tuning
            return Job(partial(decompose, bare, plan, plan.classes, tuning), self._take_classes)
        if not self._stack:
            return None
        problem = self._stack.pop()
        is_whole = not self._stack and not self._running and problem.contracted is None
        self._running += 1
        place = problem.place if problem.label is None else problem.place.take(problem.label)
        goal = self._goal.copy_on(self._minor.graph._replace(place=place), self._cap)
        return Job(partial(_search, goal, problem, allowance), partial(self._take, is_whole))

    def _take_classes(self, outcome: tuple[list[Ints], int]) -> int:
        classes, work = outcome
        places = _anchored(self._goal, self._minor)
        self._stack = [Subproblem(None, p, edges) for edges in classes for p in places]
        self._classes = len(self._stack)
        self._running -= 1
        self.work += work
        return work

    def _take(self, is_whole: bool, outcome: _Outcome) -> int:
        if outcome.side is not None:
            self._goal.offer(self._minor, outcome.side)
        if is_whole:
            self._goal.prove_rows(outcome.proved)
        self._stack += outcome.branches
        self._running -= 1
        self._jobs += 1
        self._search_work += outcome.work
        self.work += outcome.work
        return outcome.work


def _anchored(goal: Least, minor: Minor) -> list[Places]:
    """Placements that need no reference node, since a search with one cannot be split."""
    return anchored(goal.instance, minor.graph, goal.limit)


def _search(goal: Least, problem: Subproblem, allowance: int, clock: Clock) -> _Outcome:
    minor = _minor_of(problem, goal.instance)
    work, turn = goal.instance.tuning.python_work, Turn(0, minor)
    with suppress(OutOfTime):
        for turn in explore(minor, goal, clock):
            work += turn.work
            if work > allowance * problem.patience and turn.search:
                break
        else:
            return _Outcome(goal.side, work, {}, [])
    places = turn.search.open_branches() if turn.search else [turn.minor.graph.place]
    patience = 2 * problem.patience if len(places) == 1 else 1
    branches = [Subproblem(turn.minor.label, place, None, patience) for place in places]
    return _Outcome(goal.side, work, turn.proved, branches)


def _minor_of(problem: Subproblem, instance: Instance) -> Minor:
    minor = Minor(instance.graph)
    if problem.label is not None:
        minor = minor.contracted(len(problem.place), problem.label)
    joined = np.zeros(minor.graph.m, bool)
    if problem.contracted is not None:
        joined[problem.contracted] = True
    return minor.contracted(*minor.labels(joined, instance.connected))
