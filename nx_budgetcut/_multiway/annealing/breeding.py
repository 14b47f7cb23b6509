"""The task that keeps the best splits, and sets out from them."""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._core import effort
from ..._core.arrays import Ints
from ..._core.clock import Clock, OutOfTime
from ..._core.graph import Graph
from ..._core.minor import Minor
from ..._core.union_find import components
from ..._scheduling.tasks import Job, Offer
from ..split import BestSplit
from .anneal import Score
from .descent import Descent
from .regroup import regroup

_POPULATION, _FOUNDERS = 6, 6
_KINSHIP = 0.9  # kin differ in fewer cut edges than this part of those that one has
_FRESH_CHANCE, _COMBINING_CHANCE = 0.1, 0.7  # the other jobs regroup
_FIRST_SHARE, _LEAST_SHARE = 4.0, 0.05
_PATIENCE = 2.0
"""The share halves as the work since the last gain reaches this many times that before it."""


class _Member(NamedTuple):
    score: Score
    part: Ints


class Breeding:
    def __init__(self, goal: BestSplit, root: Minor, owner: Ints) -> None:
        self._goal, self._root, self._owner = goal, root, owner
        self._members: list[_Member] = []  # the best first
        self._rng = np.random.default_rng(0)
        self._jobs = self._taken = self._work = self._gain_work = 0

    @property
    def share(self) -> float:
        idle = (self._work - self._gain_work) / (_PATIENCE * self._gain_work + self._warm_up)
        return max(_LEAST_SHARE, _FIRST_SHARE / (1 + idle) ** 3)

    @property
    def _warm_up(self) -> int:
        return 20 * self._goal.parts * effort.restart_work(self._root.graph)

    def next_job(self, offer: Offer) -> Job:
        self._jobs += 1
        goal, members, draw = (
            self._goal.fresh_on(self._root.graph),
            self._members,
            self._rng.random(),
        )
        work = min(offer.allowance, offer.work_done // 8)
        if self._jobs <= _FOUNDERS or not members or draw < _FRESH_CHANCE:
            run = partial(_descend, goal, self._owner, [], work, self._jobs)
        elif draw < _FRESH_CHANCE + _COMBINING_CHANCE or members[0].score.violation:
            chosen = np.sort(self._rng.permutation(len(members))[:2])
            parents = [members[at].part for at in chosen]
            run = partial(_descend, goal, self._owner, parents, work, self._jobs)
        else:
            allowed = [member for member in members if not member.score.violation]
            part = allowed[int(len(allowed) * self._rng.random() ** 3)].part
            run = partial(_regroup, goal, self._owner, part, work, self._jobs)
        usual = self._work // self._taken if self._taken else effort.restart_work(self._root.graph)
        return Job(
            run, self._take, max(usual, work), (*self._root.graph, self._owner), offer.is_local
        )

    def _take(self, outcome: tuple[list[_Member], int]) -> int:
        found, work = outcome
        self._work += work
        self._taken += 1
        if found:
            self._enrol(min(found, key=lambda member: member.score))
        return work

    def _enrol(self, member: _Member) -> None:
        """It displaces the most similar of the members that are no better."""
        graph, members = self._root.graph, self._members
        if members and not (member.score.violation or members[0].score.violation):
            member = self._crossed(members[0], member)
        if not members or member.score < members[0].score:
            self._gain_work = self._work
        if not member.score.violation:
            self._goal.offer(self._root, member.part)
        cut = graph.crossing(member.part)
        distances = [np.count_nonzero(cut != graph.crossing(other.part)) for other in members]
        nearest = int(np.argmin(distances)) if members else 0
        if members and distances[nearest] <= _KINSHIP * np.count_nonzero(cut):
            if members[nearest].score >= member.score:
                members[nearest] = member
        else:
            members.append(member)
        members.sort(key=lambda other: other.score)
        del members[_POPULATION:]

    def _crossed(self, best: _Member, member: _Member) -> _Member:
        """The best of both, if that beats them and is allowed; otherwise the member."""
        graph = self._root.graph
        part = _best_of_both(graph, best.part, member.part, self._goal.parts)
        score = Score(0.0, graph.cut_costs(part)[0])
        is_better = score < min(member.score, best.score)
        if is_better and self._goal.fresh_on(graph).admitted(Minor(graph), part) is not None:
            return _Member(score, part)
        return member


def _best_of_both(graph: Graph, one: Ints, other: Ints, parts: int) -> Ints:
    """Where the two fill one region with the same parts, take the cheaper way of doing it."""
    count, region = components(parts, one, other, one != other)
    costs = []
    for part in (one, other):
        inner = graph.crossing(part) & ~graph.crossing(region.take(part))
        costs.append(np.bincount(region[part[graph.tail[inner]]], graph.cost[inner, 0], count))
    return np.where((costs[1] < costs[0]).take(region).take(one), other, one)


def _descend(
    goal: BestSplit, owner: Ints, parents: list[Ints], allowance: int, seed: int, clock: Clock
) -> tuple[list[_Member], int]:
    found: list[_Member] = []
    rng, work = np.random.default_rng(seed), 0
    with suppress(OutOfTime):
        while work <= allowance:
            descent = Descent(goal, owner, clock, rng)
            found.append(_Member(*descent.run(parents)))
            work += descent.work
            if parents and found[-1].score <= min(member.score for member in found):
                parents = [found[-1].part, *parents[1:]]
    return found, work


def _regroup(
    goal: BestSplit, owner: Ints, part: Ints, allowance: int, seed: int, clock: Clock
) -> tuple[list[_Member], int]:
    rng, work = np.random.default_rng(seed), 0
    with suppress(OutOfTime):
        while work <= allowance:
            part, spent = regroup(goal, owner, part, clock, rng)
            work += spent
    return [_Member(Score(0.0, goal.instance.graph.cut_costs(part)[0]), part)], work
