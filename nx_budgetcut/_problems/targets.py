"""Choosing targets: limits below the incumbent, each of which raises the bound once it fails."""

import math
from functools import cached_property

import numpy as np

from .._core.arrays import Floats
from .._engine.goal import Least


class Targets:
    """Each should take a few times the work of the last, so that the last one dominates."""

    def __init__(self, goal: Least) -> None:
        self._goal, self._tuning = goal, goal.instance.tuning
        self._step = 0.0
        self._last_work = self._last_value = math.inf
        self.target = -math.inf

    @cached_property
    def _scale(self) -> tuple[float, float]:
        """A step below most values of one edge or node, and a value that no cut passes."""
        table = np.concatenate([self._goal.instance.graph.column(row) for row in self._goal.rows])
        usual = np.abs(table[(table != 0) & (table < math.inf)])
        if not len(usual):
            return 1.0, 0.0
        return float(np.median(usual / 4)) or float(usual.max()), len(usual) * float(usual.max())

    def next_cap(self, may_finish: bool = False) -> Floats:
        """Choose the next target, and return the limits with it.

        It goes at most half way to the incumbent, which may be poor. With `may_finish`, it goes
        all the way to an incumbent that has outlasted the last target.
        """
        goal = self._goal
        bound, ceiling = goal.lower_bound, goal.ceiling
        first, most = self._scale
        step = self._step or min(max(first, abs(bound)), (ceiling - bound) / 2)
        step = max(step, self._tuning.least_target_step * abs(bound))
        target = bound + step
        is_near = target + self._tuning.final_target_reach * step >= ceiling
        is_trusted = may_finish and goal.value == self._last_value
        if (is_near and is_trusted) or target > most or goal.gap < self._tuning.final_gap:
            target = ceiling
        else:
            target = min(target, bound + (ceiling - bound) / 2)
        self._last_value = goal.value
        self.target = math.floor(target) if self._is_exact(target) else target
        self._step = step
        cap = goal.instance.limit.copy()
        cap[goal.rows] = self.target
        return cap

    def note_failure(self, work: int, all_work: int) -> None:
        """No cut that still matters meets the target. A step that cost next to nothing grows."""
        goal, target, tuning = self._goal, self.target, self._tuning
        if target >= goal.ceiling:
            goal.finish()
        goal.prove(target + 1 if self._is_exact(target) else target)
        growth = math.log(
            max(work / max(self._last_work, all_work * tuning.trivial_share), 1 + 1e-9)
        )
        factor = math.log(tuning.target_work_growth) / growth
        self._step *= min(max(factor, 1 / tuning.most_step_factor), tuning.most_step_factor)
        self._last_work = work

    def _is_exact(self, value: float) -> bool:
        return all(self._goal.instance.is_exact(row, value) for row in self._goal.rows)
