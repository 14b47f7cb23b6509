"""Memetic search for splits, after the evolutionary partitioner of Sanders and Schulz (2012).

The task keeps a small, diverse population. A job builds a new split, by a V-cycle, recursive
bisection or tree partition; or recombines two members by a V-cycle; or improves one member by
large-neighbourhood search. The task's share of the work decays while it finds nothing better.
"""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._core import effort
from ..._core.arrays import Ints
from ..._core.clock import Clock, OutOfTime
from ..._core.minor import Minor
from ..._scheduling.tasks import Job, Offer
from ..split import BestSplit
from .annealing import Score
from .kway_v_cycle import KWayVCycle
from .recursive_bisection import RecursiveBisection
from .repartition import repartition
from .tree_partition import MOST_ENTRIES, tree_partition

_POPULATION, _FOUNDERS = 6, 6
_KINSHIP = 0.9  # two splits are similar if at most this fraction of one's cut edges differ
_FRESH_CHANCE, _COMBINING_CHANCE = 0.1, 0.7  # the other jobs repartition
_UNSOLVED_FRESH_CHANCE = 0.6  # while no allowed split is known
_BISECTION_INTERVAL = 3  # among the jobs that start afresh
_GROWING_INTERVAL, _MEMORY = 4, 3  # likewise, while trees have done better in so many tries
_PERSISTENCE = 4  # in allowances
_FAVOUR = 3  # the better members are repartitioned more often, by this power
_JOBS_SO_FAR = 8  # a job gets at most the work done so far, divided by this

_FIRST_SHARE, _LEAST_SHARE, _DECAY = 4.0, 0.05, 3
_PATIENCE, _WARM_UP_RESTARTS = 2.0, 20
"""The share is divided by 1 + idleness, to the power of the decay. Idleness is the work since the
last gain, over so many times that before it plus so many restarts for each part."""
_GROWTH, _TREES, _REFINING = "k-way V-cycle", "tree partition", "V-cycle from the start"


class _Member(NamedTuple):
    score: Score
    part: Ints


_Outcome = tuple[_Member | None, int]  # the best split of a job, and its work


class MemeticSearch:
    def __init__(self, goal: BestSplit, root: Minor, owner: Ints, start: Ints | None) -> None:
        self._goal, self._root, self._owner, self._start = goal, root, owner, start
        self._members: list[_Member] = []  # the best first
        self._violations = {name: deque[float](maxlen=_MEMORY) for name in (_TREES, _GROWTH)}
        self._rng = np.random.default_rng(0)
        self._jobs = self._starts = self._taken = self._work = self._gain_work = 0

    @property
    def share(self) -> float:
        warm_up = _WARM_UP_RESTARTS * self._goal.parts * effort.restart_work(self._root.graph)
        idle = (self._work - self._gain_work) / (_PATIENCE * self._gain_work + warm_up)
        return max(_LEAST_SHARE, _FIRST_SHARE / (1 + idle) ** _DECAY)

    def next_job(self, offer: Offer) -> Job:
        self._jobs += 1
        graph, work = self._root.graph, min(offer.allowance, offer.work_done // _JOBS_SO_FAR)
        name, method = self._method()
        run = partial(method, self._goal.fresh_on(graph), self._owner, work, self._jobs)
        usual = self._work // self._taken if self._taken else effort.restart_work(graph)
        take = partial(self._take, name)
        return Job(name, run, take, max(usual, work), (*graph, self._owner), offer.is_local)

    def _method(self) -> tuple[str, Callable[..., _Outcome]]:
        members, draw = self._members, self._rng.random()
        chance = _FRESH_CHANCE if self._goal.incumbent else _UNSOLVED_FRESH_CHANCE
        if self._jobs <= _FOUNDERS or not members or draw < chance:
            return self._fresh_method()
        combines = draw < _FRESH_CHANCE + _COMBINING_CHANCE or self._goal.plan.width
        if combines or members[0].score.violation:
            chosen = np.sort(self._rng.permutation(len(members))[:2])
            parents = [members[at].part for at in chosen]
            return "memetic crossover", partial(_descend, parents=parents)
        allowed = [member for member in members if not member.score.violation]
        favoured = int(len(allowed) * self._rng.random() ** _FAVOUR)
        return "large-neighbourhood search", partial(_repartition, part=allowed[favoured].part)

    def _fresh_method(self) -> tuple[str, Callable[..., _Outcome]]:
        self._starts += 1
        if self._start is not None and (self._goal.plan.has_moves or self._starts % 2):
            return _REFINING, partial(_descend, parents=[self._start])
        if self._trees_do_better and self._starts % _GROWING_INTERVAL:
            return _TREES, _cut_a_tree
        if self._owner.max() < 0 and self._starts % _BISECTION_INTERVAL == 0:
            return "recursive bisection", partial(_bisect, persists=self._goal.incumbent is None)
        return _GROWTH, _grow

    @property
    def _trees_do_better(self) -> bool:
        """Whether grown parts break their bounds, and those cut from a tree break them less."""
        goal, (by_trees, by_growth) = self._goal, self._violations.values()
        fits = goal.instance.connected and self._root.graph.n * goal.parts <= MOST_ENTRIES
        return fits and min(by_trees, default=0) < min(by_growth, default=0)

    def _take(self, name: str, outcome: _Outcome) -> int:
        found, work = outcome
        if found and name in self._violations:
            self._violations[name].append(found.score.violation)
        self._work += work
        self._taken += 1
        if found:
            self._enrol(found)
        return work

    def _enrol(self, member: _Member) -> None:
        """Add a split to the population. Of two that are similar, only the better stays."""
        graph, members = self._root.graph, self._members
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


def _descend(
    goal: BestSplit, owner: Ints, allowance: int, seed: int, clock: Clock, parents: list[Ints]
) -> _Outcome:
    best: _Member | None = None
    rng, work = np.random.default_rng(seed), 0
    with suppress(OutOfTime):
        while work <= allowance:
            cycle = KWayVCycle(goal, owner, clock, rng)
            found = _Member(*cycle.run(parents))
            work += cycle.work
            if best is None or found.score <= best.score:
                best, parents = found, parents and [found.part, *parents[1:]]
    return best, work


def _grow(goal: BestSplit, owner: Ints, allowance: int, seed: int, clock: Clock) -> _Outcome:
    return _descend(goal, owner, allowance, seed, clock, [])


def _bisect(
    goal: BestSplit, owner: Ints, allowance: int, seed: int, clock: Clock, persists: bool
) -> _Outcome:
    """With `persists`, try again until a split is allowed. Tight bounds on few nodes need that."""
    rng, whole, work = np.random.default_rng(seed), Minor(goal.instance.graph), 0
    with suppress(OutOfTime):
        while True:
            part = (bisection := RecursiveBisection(goal, clock, rng)).run()
            work += bisection.work
            is_last = not persists or work > _PERSISTENCE * allowance
            if is_last or goal.admitted(whole, part) is not None:
                return _polished(goal, owner, part, work, seed, clock)
    return None, work


def _cut_a_tree(goal: BestSplit, owner: Ints, _: int, seed: int, clock: Clock) -> _Outcome:
    part, work = tree_partition(goal, owner, np.random.default_rng(seed))
    return _polished(goal, owner, part, work, seed, clock)


def _polished(
    goal: BestSplit, owner: Ints, part: Ints, work: int, seed: int, clock: Clock
) -> _Outcome:
    """A V-cycle repairs or improves a split that has taken `work`."""
    best, spent = _descend(goal, owner, 0, seed, clock, [part])
    if (costs := goal.admitted(Minor(goal.instance.graph), part)) is not None:
        plain = _Member(Score(0.0, costs[0]), part)
        best = best if best and best.score < plain.score else plain
    return best, work + spent


def _repartition(
    goal: BestSplit, owner: Ints, allowance: int, seed: int, clock: Clock, part: Ints
) -> _Outcome:
    rng, work = np.random.default_rng(seed), 0
    with suppress(OutOfTime):
        while work <= allowance:
            part, spent = repartition(goal, owner, part, clock, rng)
            work += spent
    return _Member(Score(0.0, goal.instance.graph.cut_costs(part)[0]), part), work
