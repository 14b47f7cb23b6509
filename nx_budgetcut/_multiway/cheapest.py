"""The portfolio for the cheapest split: which methods run, and each one's share of the work."""

import math
from functools import cached_property

import numpy as np

from .._core import effort
from .._core.arrays import Ints, Mask
from .._core.clock import Clock
from .._core.minor import Minor
from .._problems.optimum import minimize
from .._scheduling import scheduler
from .._scheduling.tasks import Job, Offer, Portfolio, Task
from .branching.branches import Branches
from .column_generation.lagrangian_dual import ColumnGeneration, suits_column_generation
from .domains import reduced
from .heuristics.kway_v_cycle import completed
from .heuristics.memetic import MemeticSearch
from .lower_bounds import BoundaryBound, forest_bound
from .separable import Separable, independent_components
from .split import BestSplit, owners, unanchored
from .two_sides import two_sides

_NEAR_GAP, _NEAR_SHARE, _NEAR_PATIENCE = 0.1, 0.15, 10
"""Once branch and cut has an incumbent this near its bound, heuristics get at most this share, and
column generation waits so many times as long. Balanced islands need both."""

_COLUMNS_SHARE, _SIDE_SHARE = 3.0, 0.1  # the latter for the bounds that rarely pay without groups
_DOUBTING_SHARE = 0.4  # of branch and cut while no split is known, since there may be none
_SEEDED_HEAD_START = 50_000_000  # of branch and cut, over column generation
_HEURISTIC_HEAD_START = 15_000_000  # over column generation, which starts better from a split
_START_WORK = 100  # for each node and part, in which a start is mended before anything else
_BRANCHING_DELAY = 2000
"""Without groups, branch and cut begins after this work for each node and part. Its first job would
hold up 64 parts of a large grid."""

_LOCAL_WORK, _LOCAL_RESTARTS = 10_000_000, 10
"""Until this work, less so many restarts, jobs are mostly Python, and threads would not pay."""


def minimize_split(goal: BestSplit, domain: Mask, clock: Clock, start: Ints | None = None) -> None:
    """Solve `goal`. After `OutOfTime`, its incumbent and its lower bound are still valid.

    A `start` may leave nodes out, as -1, and may break any constraint.
    """
    whole, owner = Minor(goal.instance.graph), owners(domain)
    if start is not None:
        goal.offer(whole, start := completed(whole, np.where(owner < 0, start, owner)))
    if goal.parts == 2 and (sides := two_sides(goal, owner)):
        if start is not None:
            placed = Minor(sides.instance.graph)  # which refuses a side with the wrong group
            for part in range(2):
                sides.offer(placed, start == part)
        try:
            minimize(sides, clock)
        finally:
            goal.prove(sides.lower_bound)
        goal.is_met = True
        return
    goal.imply_bounds()
    if root := reduced(goal, domain, clock):
        scheduler.run(CheapestSplit(goal, *root, start), clock)
    else:
        goal.finish()


class CheapestSplit(Portfolio):
    """`root` holds every allowed split, and `domain` says which parts its nodes may join."""

    def __init__(
        self, goal: BestSplit, root: Minor, domain: Mask, start: Ints | None = None
    ) -> None:
        super().__init__()
        self.goal, self._root, self._domain, self._owner = goal, root, domain, owners(domain)
        self._start = None if start is None else root.project(start)
        self._is_seeded = goal.plan.has_moves or not len(unanchored(self._owner, goal.parts))
        self._branches = Branches(goal, root, domain)
        if not self._is_seeded:
            goal.prove(forest_bound(root.graph, goal.parts))

    def shares(self, offer: Offer) -> dict[Task, float]:
        shares = self._with_groups() if self._is_seeded else self._without_groups()
        if self._generates_columns():
            shares = {task: min(share, 1.0) for task, share in shares.items()}
            shares[self._columns] = _COLUMNS_SHARE
        return shares

    def _with_groups(self) -> dict[Task, float]:
        if self._start is not None and self.work <= _START_WORK * self._domain.size:
            return {self._memetic: 1.0}
        if not self.work:  # most islands are done in one job
            return {self._branches: 1.0}
        if self._separable:
            return {self._separable: 1.0}
        most = _NEAR_SHARE if self.goal.gap < _NEAR_GAP else math.inf
        return {self._branches: 1.0, self._memetic: min(self._memetic.share, most)}

    def _without_groups(self) -> dict[Task, float]:
        shares: dict[Task, float] = {self._memetic: self._memetic.share}
        if not self._boundary_bound.is_done:
            shares[self._boundary_bound] = _SIDE_SHARE
        if self.work >= _BRANCHING_DELAY * self._domain.size:
            shares[self._branches] = _SIDE_SHARE if self.goal.incumbent else _DOUBTING_SHARE
        return shares

    def _generates_columns(self) -> bool:
        """With groups it pays only under node bounds, and while it promises the better bound."""
        wait = _SEEDED_HEAD_START * (_NEAR_PATIENCE if self.goal.gap < _NEAR_GAP else 1)
        if self._is_seeded and not (self.goal.instance.is_demanding and self.work >= wait):
            return False
        if self.work < (0 if self.goal.incumbent else _HEURISTIC_HEAD_START):
            return False
        if not suits_column_generation(self.goal, self._root) or self._columns.is_spent:
            return False
        return self._columns.estimate > self._branches.bound

    def next_job(self, offer: Offer) -> Job | None:
        restart = effort.restart_work(self._root.graph)
        is_early = self.work <= _LOCAL_WORK - _LOCAL_RESTARTS * restart
        is_urgent = offer.is_urgent and not self._generates_columns()  # pricing must not queue
        is_local = is_early or not self.work
        return super().next_job(offer._replace(is_local=is_local, is_urgent=is_urgent))

    @property
    def is_done(self) -> bool:
        return self.goal.is_met

    def progress(self) -> tuple[str, float]:
        return self.goal.describe(), 1 - self.goal.gap

    @cached_property
    def _memetic(self) -> MemeticSearch:
        return MemeticSearch(self.goal, self._root, self._owner, self._start)

    @cached_property
    def _columns(self) -> ColumnGeneration:
        return ColumnGeneration(self.goal, self._root, self._domain)

    @cached_property
    def _boundary_bound(self) -> BoundaryBound:
        return BoundaryBound(self.goal, self._root)

    @cached_property
    def _separable(self) -> Separable | None:
        component = independent_components(self.goal, self._root.graph, self._owner)
        if component is None:
            return None
        return Separable(self.goal, self._root, self._domain, component, CheapestSplit)
