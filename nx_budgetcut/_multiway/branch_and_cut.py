"""The search for the cheapest split, depth first, in rounds of jobs that any worker can take."""

import math
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from .._core.arrays import Ints, Mask
from .._core.clock import Clock, OutOfTime
from .._core.minor import Minor
from .._core.precision import LARGEST, TOLERANCE
from .._core.workers import Job, Workers
from .._engine.reduce import mark_inseparable
from .domains import breaks_a_bound, inseparable, keep_reachable, merged_domain
from .linear import Proved, Relaxed
from .rounding import refine_pairs, rounded
from .separators import broken_separators
from .split import BestSplit, owners

_LEAST_GAIN = TOLERANCE / 10  # a fractional split that gains a smaller share counts as a tie
_LEAST_DOUBT = 1e-3
_SCALE = 2.0**40  # the slack, as a capacity


class Branch(NamedTuple):
    relaxed: Relaxed  # its siblings share it, and each goes on from the point that it finds
    domain: Mask
    bound: float


class _Outcome(NamedTuple):
    incumbent: tuple[Minor, Ints] | None
    open: list[Branch]
    work: int


def minimize_split(goal: BestSplit, domain: Mask, clock: Clock) -> None:
    """`OutOfTime` leaves `goal` true."""
    tuning, stack, work = goal.instance.tuning, _root(goal, domain, clock), 0
    running: dict[int, float] = {}

    def take(number: int, outcome: _Outcome) -> int:
        nonlocal work
        if outcome.incumbent:
            goal.offer(*outcome.incumbent)
        stack.extend(outcome.open)
        del running[number]
        work += outcome.work
        return outcome.work

    with Workers(clock) as workers:
        while stack and not goal.is_met:
            allowance = min(work // tuning.split_jobs_so_far, tuning.most_job_work)
            branches = stack[-tuning.split_round :]
            running.update(enumerate(branch.bound for branch in branches))
            del stack[-len(branches) :]
            jobs = [
                Job(
                    partial(_run_job, goal.copy_on(b.relaxed.minor.graph), b, allowance, work + i),
                    partial(take, i),
                )
                for i, b in enumerate(branches)
            ]
            try:
                workers.run(jobs)
            finally:
                goal.prove(min([*running.values(), *(b.bound for b in stack), math.inf]))
                clock.status, clock.done = goal.describe(), 1 - goal.gap
    goal.finish()


def _root(goal: BestSplit, domain: Mask, clock: Clock) -> list[Branch]:
    minor = Minor(goal.instance.graph)
    while True:
        clock.check()
        if goal.instance.connected and not keep_reachable(minor.graph, domain):
            return []
        count, label = minor.graph.pieces(inseparable(minor, domain, goal))
        if count == minor.graph.n:
            return [Branch(Relaxed.start(minor, domain, goal, clock), domain, 0.0)]
        minor, domain = minor.contracted(count, label), merged_domain(domain, count, label)
        if not domain.any(axis=1).all():
            return []


def _run_job(goal: BestSplit, branch: Branch, allowance: int, seed: int, clock: Clock) -> _Outcome:
    search = _Search(goal, clock, seed)
    stack = [
        branch._replace(relaxed=branch.relaxed.within(branch.domain), domain=branch.domain.copy())
    ]
    with suppress(OutOfTime):
        while stack and search.work <= allowance and not goal.is_met:
            search.expand(stack)
    return _Outcome(goal.incumbent, [] if goal.is_met else stack, search.work)  # type: ignore[arg-type]


class _Search:
    def __init__(self, goal: BestSplit, clock: Clock, seed: int) -> None:
        self._goal, self._clock, self._tuning = goal, clock, goal.instance.tuning
        self._rng = np.random.default_rng(seed)
        self._refining_work = 0
        self.work = 0

    def expand(self, stack: list[Branch]) -> None:
        """Bound the top branch, which keeps what is proved. Then drop, shrink or divide it."""
        relaxed, domain, _ = stack[-1]
        graph, tuning = relaxed.minor.graph, self._tuning
        history: list[float] = []
        while not self._is_settled(relaxed, domain):
            self._clock.check()
            before = relaxed.work
            proved = relaxed.improve(domain, self._iterations(relaxed) if history else 0)
            self.work += relaxed.work - before
            stack[-1] = stack[-1]._replace(bound=max(stack[-1].bound, proved.bound * relaxed.unit))
            history.append(proved.bound)
            if len(history).bit_count() == 1 and self._slack(relaxed, proved.bound) >= 0:
                self._round(relaxed, domain, proved)
            if proved.infeasible or (slack := self._slack(relaxed, proved.bound)) < 0:
                break
            count, label = self._narrow(relaxed.minor, domain, proved, slack)
            if count < tuning.unsettled_share * graph.n and domain.any(axis=1).all():
                domain = merged_domain(domain, count, label)
                smaller = relaxed.contracted(count, label, domain, self._goal)
                stack[-1] = Branch(smaller, domain, stack[-1].bound)
                return
            if len(history) > 1 and self._goal.instance.connected:
                self._separate(relaxed, len(history))
            if self._has_stalled(history, slack) and domain.any(axis=1).all():
                stack[-1:] = _divided(stack[-1])
                return
        stack.pop()

    def _iterations(self, relaxed: Relaxed) -> int:
        """Fewer on a large graph, so that the clock is read often enough."""
        most = 10 * self._tuning.slice_work // (relaxed.point.flow.size + 1)
        return max(1, min(self._tuning.primal_dual_iterations, most))

    def _is_settled(self, relaxed: Relaxed, domain: Mask) -> bool:
        """Whether the domains leave no split, or only one, which is then offered."""
        goal, minor = self._goal, relaxed.minor
        if goal.is_met or not domain.any(axis=1).all():
            return True
        if goal.instance.connected and not keep_reachable(minor.graph, domain):
            return True
        if (owner := owners(domain)).min() >= 0:
            goal.offer(minor, owner)
            return True
        return breaks_a_bound(minor.graph, domain, goal)

    def _slack(self, relaxed: Relaxed, bound: float) -> float:
        """What a split that still matters can cost above the bound. A fractional tie does not."""
        goal, limit = self._goal, self._goal.limit.item(0)
        if goal.is_met:
            return -1.0
        if goal.incumbent is None and limit == goal.instance.limit[0] == LARGEST:
            limit = relaxed.most_cost * (1 + TOLERANCE)
        elif not goal.instance.is_exact(0, limit):
            limit *= 1 - _LEAST_GAIN
        return limit / relaxed.unit - bound

    def _narrow(self, minor: Minor, domain: Mask, proved: Proved, slack: float) -> tuple[int, Ints]:
        """Rule out what would use up the slack. Return the supernodes that this makes."""
        domain &= ~(proved.node_regret > slack)
        joined = (
            inseparable(minor, domain, self._goal)
            if domain.any(axis=1).all()
            else np.zeros(minor.graph.m, bool)
        )
        with np.errstate(all="ignore"):
            capacity = np.fmin(proved.edge_regret / slack, 2) * _SCALE * (proved.edge_regret > 0)
        mark_inseparable(minor, capacity.astype(np.int64), int(_SCALE) + 1, joined, self._tuning)
        count, label = minor.graph.pieces(joined)
        domain[:] = merged_domain(domain, count, label)[label]
        return count, label

    def _round(self, relaxed: Relaxed, domain: Mask, proved: Proved) -> None:
        goal, minor = self._goal, relaxed.minor
        self.work += self._tuning.python_work
        part = rounded(minor, domain, relaxed.point.share, goal, self._rng)
        if part is None:
            return
        goal.offer(minor, part)
        is_open = self._slack(relaxed, proved.bound) >= 0
        if is_open and self._refining_work <= self._tuning.refining_share * self.work:
            work = refine_pairs(minor, domain, part, goal, self._clock, self._rng)
            self._refining_work += work
            self.work += work

    def _separate(self, relaxed: Relaxed, turn: int) -> None:
        levels, graph = self._tuning.separation_levels, relaxed.minor.graph
        most = self._tuning.separators_per_part
        if found := broken_separators(
            graph, relaxed.domain, relaxed.point.share, levels[turn % len(levels)], most
        ):
            relaxed.add(found)
        self.work += (1 + len(found)) * (self._tuning.turn_work + graph.n + graph.m)

    def _has_stalled(self, history: list[float], slack: float) -> bool:
        """Whether the last few turns have raised the bound by too little of what is lacking."""
        turns = self._tuning.stall_turns
        if len(history) <= turns + 1:
            return False
        gain = max(history[-turns:]) - max(history[:-turns])
        return not gain > self._tuning.stall_share * min(slack, abs(history[-1])) > 0


def _divided(branch: Branch) -> list[Branch]:
    """A well-connected node that the shares leave undecided is kept out of a part, or put in it."""
    relaxed, domain, _ = branch
    share = np.where(domain, relaxed.point.share, -1)
    is_free = domain.sum(axis=1) > 1
    if not is_free.any():
        return [branch]
    doubt = 1 + _LEAST_DOUBT - share.max(axis=1).clip(0, 1)
    node = np.where(is_free, doubt * relaxed.strength, -1).argmax()
    chosen = np.arange(domain.shape[1]) == share[node].argmax()
    without, within = domain.copy(), domain.copy()
    without[node] &= ~chosen
    within[node] = chosen
    return [branch._replace(domain=without), branch._replace(domain=within)]
