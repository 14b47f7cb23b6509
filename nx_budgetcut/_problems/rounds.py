"""An NP-hard minimisation, in rounds of independent jobs.

Four tasks share the work: heuristics, the full search, and two ladders of targets, one searched
plainly and one by decomposition. A ladder that the other overtakes loses half its share. Which
jobs make up a round depends only on the work counted so far, and their results are taken in
order. So the cut is the same on any number of threads, and on a cluster.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from .._core.clock import Clock
from .._core.minor import Minor
from .._core.workers import Job, Workers
from .._engine.decomposition import best_plan
from .._engine.explore import Turn
from .._engine.goal import Least
from .._heuristics.population import Population
from .proof import Proof
from .targets import Targets


class Ladder:
    """Proofs at ever higher targets."""

    def __init__(self, goal: Least, minor: Minor, decomposes: bool) -> None:
        self._goal, self._minor, self._decomposes = goal, minor, decomposes
        self.targets = Targets(goal, minor.graph)
        self._proof: Proof | None = None
        self.share = 1.0

    def next_job(self, allowance: int) -> Job | None:
        goal = self._goal
        if self._proof is None:
            cap = self.targets.next_cap()
            plan = self._decomposes and best_plan(
                self._minor.graph, goal.limit_within(cap), goal.instance.tuning
            )
            if self._decomposes and not plan:
                return None
            self._proof = Proof(goal, self._minor, cap, plan or None)
        return self._proof.next_job(allowance)

    def climb(self) -> None:
        if self._proof and self._proof.is_complete:
            self.targets.note_failure(self._proof.work)
            self._proof, self.share = None, 1.0

    def catch_up(self) -> None:
        """Give up a target that another task has passed."""
        if self._proof and self.targets.target < self._goal.lower_bound:
            least = self._goal.instance.tuning.least_share
            self._proof, self.share = None, max(self.share / 2, least)


class Solver:
    """The tasks of one goal. `minor` holds every cut that could beat its incumbent."""

    def __init__(
        self, goal: Least, minor: Minor, population: Population, begun: Turn | None = None
    ) -> None:
        self.goal, self._minor, self._population = goal, minor, population
        self._tuning = goal.instance.tuning
        self._full = Proof(goal, minor, None)
        if begun:
            self._full.resume(begun)
        self._plain, self._decomposed = Ladder(goal, minor, False), Ladder(goal, minor, True)
        self._used = dict.fromkeys([population, self._full, self._plain, self._decomposed], 0.0)
        self.proves = True  # whether its proofs are needed
        self.work = 0

    def _share(self, task: Any) -> float:
        tuning, population = self._tuning, self._population
        if task is population:
            stale = population.work - population.work_at_last_gain
            fresh = population.work_at_last_gain + tuning.heuristic_patience * population.usual_work
            return max(
                tuning.least_share,
                tuning.heuristic_share * min(1, (fresh / max(stale, 1)) ** 2)
                if fresh
                else tuning.heuristic_share,
            )
        return self._plain.share if task is self._full else task.share

    def next_job(self, allowance: int) -> Job:
        """A job of the task that is furthest behind its share, among those that have one."""
        allowance = max(
            allowance,
            self._tuning.least_job_restarts * self._tuning.restart_work(self._minor.graph),
        )
        for task in sorted(self._used, key=self._used.__getitem__):
            if task is self._population:
                job, expected = task.next_job(self._minor), task.usual_work or allowance
            else:
                job, expected = self.proves and task.next_job(allowance), allowance
            if job:
                break
        turn, share = self._used[task], self._share(task)
        for other, used in self._used.items():  # a task saves up no turns while it has no job
            self._used[other] = max(used, turn)
        self._charge(task, share, expected)
        return Job(job.run, partial(self._take, job, task, share, expected))

    def _charge(self, task: Any, share: float, work: int) -> None:
        self._used[task] += work / share
        self.work += work

    def _take(self, job: Job, task: Any, share: float, expected: int, outcome: Any) -> int:
        work = job.take(outcome)
        self._charge(task, share, work - expected)
        return work

    def review(self) -> None:
        """Draw the conclusions from a round."""
        if self._full.is_complete:
            self.goal.finish()
        for ladder in (self._plain, self._decomposed):
            ladder.climb()
        for ladder in (self._plain, self._decomposed):
            ladder.catch_up()
        self.goal.prove(self.goal.lower_bound)


def run_rounds(solvers: Sequence[Solver], clock: Clock, after_round: Callable[[], None]) -> None:
    """Run until every goal is met. Rounds and their jobs grow with the work done."""
    tuning = solvers[0].goal.instance.tuning
    with Workers(clock) as workers:
        while unmet := [solver for solver in solvers if not solver.goal.is_met]:
            done = sum(solver.work for solver in solvers)
            allowance = min(done // tuning.jobs_so_far, tuning.most_job_work)
            goal_work, jobs = done * (1 + tuning.round_growth), []
            while len(jobs) < tuning.least_round or (
                len(jobs) < tuning.most_round and sum(s.work for s in solvers) < goal_work
            ):
                jobs.append(min(unmet, key=lambda solver: solver.work).next_job(allowance))
            try:
                workers.run(jobs)
            finally:
                for solver in unmet:
                    solver.review()
                after_round()
