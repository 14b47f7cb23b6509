"""A proof that no cut meets a target, as a stack of subproblems that any worker can take.

A job searches one subproblem for a set amount of work. If that does not settle it, the branches
that are still open come back as subproblems of their own. The deepest are taken first, so the
stack stays small however long the search runs.
"""

import math
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from .._core.arrays import IN, OUT, Floats, Ints, Mask, Places
from .._core.clock import Clock, OutOfTime
from .._core.minor import Minor
from .._core.workers import Job
from .._engine.decomposition import Plan, decompose
from .._engine.explore import Turn, explore
from .._engine.goal import Least


class Subproblem(NamedTuple):
    minor: Minor
    place: Places
    contracted: Ints | None = None  # the edges that its cuts do not cross
    patience: int = 1  # it gets this many times the usual work


class _Outcome(NamedTuple):
    side: Mask | None
    work: int
    last: Turn | None  # None if the subproblem is settled
    branches: list[Places]  # on the minor of `last`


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
        self._stack = [] if plan else [Subproblem(minor, place) for place in _anchored(goal, minor)]
        self._guess = guess
        self._running = self._jobs = 0
        self._classes = self._classes_left = 0
        self._search_work = 0
        self.work = 0

    @property
    def usual_work(self) -> int:
        """Of one job. Before the first it is the `guess`, which is 0 if there is none."""
        return self._search_work // self._jobs if self._jobs else self._guess

    @property
    def expected_work(self) -> float:
        """Of a whole decomposition, by its classes so far."""
        begun = self._classes - self._classes_left
        settled = begun - len(self._stack) + self._classes_left  # at least
        return self._search_work * self._classes / settled if settled > 0 else math.inf

    @property
    def is_complete(self) -> bool:
        return not (self._plan or self._stack or self._running)

    def resume(self, turn: Turn) -> None:
        """Go on from where a search of the whole minor has got to."""
        if turn.search and not turn.search.has_reference:
            self._stack = [Subproblem(turn.minor, place) for place in turn.search.open_branches()]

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
        self._classes_left -= problem.contracted is not None
        graph = problem.minor.graph._replace(place=problem.place)
        goal = self._goal.copy_on(graph, self._cap)
        run = partial(_search, goal, problem.contracted, allowance * problem.patience)
        return Job(run, partial(self._take, problem, is_whole))

    def _take_classes(self, outcome: tuple[list[Ints], int]) -> int:
        classes, work = outcome
        places = _anchored(self._goal, self._minor)
        self._stack = [Subproblem(self._minor, p, edges) for edges in classes for p in places]
        self._classes = self._classes_left = len(self._stack)
        self._running -= 1
        self.work += work
        return work

    def _take(self, problem: Subproblem, is_whole: bool, outcome: _Outcome) -> int:
        if outcome.side is not None:
            self._goal.offer(problem.minor, outcome.side)
        if last := outcome.last:
            if is_whole:
                self._goal.prove_rows(last.proved)
            minor = problem.minor.followed_by(last.minor)
            patience = 2 * problem.patience if len(outcome.branches) == 1 else 1
            self._stack += [Subproblem(minor, place, None, patience) for place in outcome.branches]
        self._running -= 1
        self._jobs += 1
        self._search_work += outcome.work
        self.work += outcome.work
        return outcome.work


def _anchored(goal: Least, minor: Minor) -> list[Places]:
    """Placements that need no reference node, since a search with one cannot be split."""
    graph = minor.graph
    if graph.place.any() or goal.instance.is_demanding:
        return [graph.place]
    reference = np.arange(graph.n) == graph.weight[:, 0].argmax()
    sides_differ = (goal.limit[graph.k :] < np.inf).any()
    return [
        (reference * where).astype(np.int8) for where in ((IN, OUT) if sides_differ else (OUT,))
    ]


def _search(goal: Least, contracted: Ints | None, allowance: int, clock: Clock) -> _Outcome:
    minor, tuning = Minor(goal.instance.graph), goal.instance.tuning
    joined = np.zeros(minor.graph.m, bool)
    if contracted is not None:
        joined[contracted] = True
    minor = minor.contracted(*minor.labels(joined, goal.instance.connected))
    work, turn = tuning.python_work, Turn(0, minor)
    with suppress(OutOfTime):
        for turn in explore(minor, goal, clock):
            work += turn.work
            if work > allowance and turn.search:
                break
        else:
            return _Outcome(goal.side, work, None, [])
    branches = turn.search.open_branches() if turn.search else [turn.minor.graph.place]
    bare = Minor(turn.minor.graph, turn.minor.label)
    return _Outcome(goal.side, work, Turn(0, bare, turn.proved), branches)
