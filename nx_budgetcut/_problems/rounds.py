"""An NP-hard minimisation, in rounds of independent jobs.

The heuristics and the ladder's proofs share the work. Which jobs make up a round depends only on
the work counted so far, and their results are taken in order. So the cut is the same on any
number of threads, and on a cluster.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from .._core.clock import Clock
from .._core.minor import Minor
from .._core.workers import Job, Workers
from .._engine.goal import Least
from .._heuristics.population import Population
from .ladder import Ladder
from .proof import Proof
from .unconnected import Unconnected

Task = Population | Proof


class Solver:
    """The tasks of one goal. `minor` holds every cut that could beat its incumbent."""

    def __init__(
        self,
        goal: Least,
        minor: Minor,
        population: Population,
        ladder: Ladder,
        unconnected: "Solver | None",
    ) -> None:
        self.goal, self._minor, self._population, self._ladder = goal, minor, population, ladder
        self._unconnected = unconnected
        self._tuning = goal.instance.tuning
        # Fair queueing: a task's work, over its share, moves its turn on from `_now`.
        self._turn: dict[Task, float] = {}
        self._now = 0.0
        self.proves = True  # whether its proofs are needed
        self._own_work = 0

    @property
    def work(self) -> int:
        return self._own_work + (self._unconnected.work if self._unconnected else 0)

    def next_job(self, allowance: int, urgent: bool) -> Job | None:
        """A job of the task that is furthest behind its share. If `urgent`, any task will do."""
        relaxed = self._unconnected
        is_due = relaxed and not relaxed.goal.is_met and relaxed.work <= self._own_work
        if relaxed and is_due and self.proves and (job := relaxed.next_job(allowance, urgent)):
            return job
        least = self._tuning.least_job_restarts * self._tuning.restart_work(self._minor.graph)
        allowance = min(max(allowance, least), self._tuning.most_job_work)
        shares: dict[Task, float] = {self._population: self._population.share}
        if self.proves:
            shares.update(self._ladder.shares().items())
        turn = self._turn = {task: self._turn.get(task, self._now) for task in shares}
        usual = {task: min(task.usual_work or allowance, allowance) for task in shares}
        idle = []
        for task in sorted(shares, key=lambda task: turn[task] + usual[task] / shares[task]):
            job = (
                task.next_job(allowance) if isinstance(task, Proof) else task.next_job(self._minor)
            )
            if job:
                break
            if not urgent and shares[task] == max(shares.values()):
                return None  # the leading proof waits for this round's results
            idle.append(task)
        assert job  # the heuristics always have one
        self._now = max(self._now, turn[task])
        for other in idle:  # a task saves up no turns while it has no job
            turn[other] = max(turn[other], self._now)
        self._charge(task, shares[task], usual[task])
        return Job(job.run, partial(self._take, job, task, shares[task], usual[task]), usual[task])

    def _charge(self, task: Task, share: float, work: int) -> None:
        if task in self._turn:
            self._turn[task] += work / share
        self._own_work += work

    def _take(self, job: Job, task: Task, share: float, expected: int, outcome: Any) -> int:
        work = job.take(outcome)
        self._charge(task, share, work - expected)
        return work

    def review(self) -> None:
        """Draw the conclusions from a round."""
        if self._unconnected and isinstance(self._unconnected.goal, Unconnected):
            self._unconnected.review()
            self._unconnected.goal.exchange()
        self._ladder.review(self.work)


def run_rounds(solvers: Sequence[Solver], clock: Clock, after_round: Callable[[], None]) -> None:
    """Run until every goal is met. Rounds and their jobs grow with the work done."""
    with Workers(clock) as workers:
        while unmet := [solver for solver in solvers if not solver.goal.is_met]:
            try:
                workers.run(_plan_round(unmet))
            finally:
                for solver in unmet:
                    solver.review()
                after_round()


def _plan_round(solvers: Sequence[Solver]) -> list[Job]:
    tuning, done = solvers[0].goal.instance.tuning, sum(solver.work for solver in solvers)
    allowance = done // tuning.jobs_so_far
    jobs: list[Job] = []
    waiting = list(solvers)
    while waiting and len(jobs) < tuning.most_round:
        urgent = len(jobs) < tuning.least_round
        if not urgent and sum(solver.work for solver in solvers) >= done * (
            1 + tuning.round_growth
        ):
            break
        solver = min(waiting, key=lambda solver: solver.work)
        if job := solver.next_job(allowance, urgent):
            jobs.append(job)
        else:
            waiting.remove(solver)
    return jobs
