"""The open branches of the search for the cheapest split, as a task. The deepest go first."""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._core.arrays import Ints, Mask, unpack_side
from ..._core.clock import Clock, OutOfTime
from ..._core.minor import Minor
from ..._scheduling.tasks import Job, Offer
from ..split import BestSplit
from .branch_and_cut import Branch, Expander
from .linear import Relaxed


class _Waiting(NamedTuple):
    """A branch between jobs. It keeps no graph and no relaxation, so memory stays level."""

    label: Ints | None  # of its minor, on the root's
    domain: bytes  # packed
    bound: float


class _Outcome(NamedTuple):
    part: Ints | None  # on the root's minor
    open: list[_Waiting]
    work: int


class Branches:
    def __init__(self, goal: BestSplit, root: Minor, domain: Mask) -> None:
        self._goal, self._root = goal, root
        self._stack = [_Waiting(None, np.packbits(domain).tobytes(), 0.0)]
        self._running: dict[int, float] = {}  # the bound of each job
        self._jobs = 0
        self.bound = 0.0

    def next_job(self, offer: Offer) -> Job | None:
        if not self._stack:
            return None
        graph, branch = self._root.graph, self._stack.pop()
        self._jobs += 1
        self._running[self._jobs] = branch.bound
        run = partial(_search, self._goal.copy_on(graph), branch, offer.allowance, self._jobs)
        return Job(run, partial(self._take, self._jobs), offer.allowance, graph, offer.is_local)

    def _take(self, number: int, outcome: _Outcome) -> int:
        if outcome.part is not None:
            self._goal.offer(self._root, outcome.part)
        self._stack += outcome.open
        del self._running[number]
        self._prove()
        return outcome.work

    def _prove(self) -> None:
        if bounds := [*self._running.values(), *(branch.bound for branch in self._stack)]:
            self.bound = min(bounds)
            self._goal.prove(self.bound)
        else:
            self._goal.finish()


def _search(
    goal: BestSplit, waiting: _Waiting, allowance: int, seed: int, clock: Clock
) -> _Outcome:
    expander, stack = Expander(goal, clock, seed), None
    with suppress(OutOfTime):
        stack = [_opened(goal, waiting, clock)]
        while stack and expander.work <= allowance and not goal.is_met:
            expander.expand(stack)
    left = [waiting] if stack is None else list(map(_waiting, stack))
    return _Outcome(goal.side, [] if goal.is_met else left, expander.work)  # type: ignore[arg-type]


def _waiting(branch: Branch) -> _Waiting:
    return _Waiting(branch.relaxed.minor.label, np.packbits(branch.domain).tobytes(), branch.bound)


def _opened(goal: BestSplit, waiting: _Waiting, clock: Clock) -> Branch:
    minor = Minor(goal.instance.graph)
    if waiting.label is not None:
        minor = minor.contracted(int(waiting.label.max()) + 1, waiting.label)
    domain = unpack_side(waiting.domain, minor.graph.n * goal.parts).reshape(-1, goal.parts)
    return Branch(Relaxed.start(minor, domain, goal, clock), domain, waiting.bound)
