"""The cheapest cut at each of several sizes, with the steps sharing what they find.

A cut that reaches a step reaches every lower one, and a bound at a step holds at every higher one.
"""

import math
from collections.abc import Sequence

from .._core.arrays import Floats, Mask
from .._core.clock import Clock
from .._core.minor import Minor
from .._engine.goal import Least
from .._scheduling import scheduler
from .._scheduling.tasks import Offer, Task, Team
from .optimum import Optimum


def minimize_steps(goals: Sequence[Least], clock: Clock) -> None:
    """`goals` rise in size."""
    scheduler.run(_Steps(goals), clock)


def lighter_size(sizes: Floats, side: Mask) -> float:
    """Each side is added up apart, since a difference of floats can lose every digit."""
    return min(math.fsum(sizes[nodes].tolist()) for nodes in (side, ~side))


class _Steps(Team):
    def __init__(self, goals: Sequence[Least]) -> None:
        super().__init__()
        whole = Minor(goals[0].instance.graph)
        self._goals = goals
        self._steps = [Optimum(goal, whole, has_head_start=False) for goal in goals]
        self._shared: list[Mask | None] = [None] * len(goals)

    def shares(self, offer: Offer) -> dict[Task, float]:
        """Equal work. The highest step goes first, since its cut serves all."""
        return {step: 1.0 for step in reversed(self._steps) if not step.goal.is_met}

    def is_over(self, task: Task) -> bool:
        return isinstance(task, Optimum) and task.goal.is_met

    def review(self) -> None:
        for at, goal in enumerate(self._goals):
            if goal.incumbent and goal.incumbent[1] is not self._shared[at]:
                self._shared[at] = goal.incumbent[1]
                self._share_cut(*goal.incumbent)
        for lower, step in zip(self._goals, self._steps[1:], strict=False):
            step.goal.prove(lower.lower_bound)

    def _share_cut(self, minor: Minor, side: Mask) -> None:
        totals = minor.graph.totals(side)
        for goal in self._goals:
            if (totals <= goal.limit).all() and (totals >= goal.instance.minimum).all():
                goal.offer(minor, side)

    @property
    def is_done(self) -> bool:
        return all(goal.is_met for goal in self._goals)

    def progress(self) -> tuple[str, float]:
        count, met = len(self._goals), sum(goal.is_met for goal in self._goals)
        cuts = sum(goal.incumbent is not None for goal in self._goals)
        return f"{cuts} of {count} steps have a cut, {met} are done", met / count
