"""Choosing targets: limits below the incumbent, each of which raises the bound once it fails."""

import math

import numpy as np

from .._core.arrays import Floats
from .._core.graph import Graph
from .._engine.goal import Least


class Targets:
    """Each should take a few times the work of the last, so that the last one dominates."""

    def __init__(self, goal: Least, graph: Graph) -> None:
        self._goal, self._tuning = goal, goal.instance.tuning
        table = np.concatenate([graph.column(row) for row in goal.rows])
        usual = np.abs(table[(table != 0) & (table < math.inf)])
        self._most = len(usual) * float(usual.max(initial=0))  # no cut has a larger value
        self._step = float(np.median(usual / 4)) or self._most if len(usual) else 1.0
        self._last_work = math.inf
        self.target = -math.inf

    def next_cap(self) -> Floats:
        """Choose the next target, and return the limits with it."""
        goal = self._goal
        bound, ceiling = goal.lower_bound, goal.ceiling
        step = max(self._step, self._tuning.least_target_step * abs(bound))
        if self._last_work == math.inf:
            step = min(max(step, abs(bound)), (ceiling - bound) / 2)
        target = bound + step
        if target + self._tuning.final_target_reach * step >= ceiling or target > self._most:
            target = ceiling
        self.target = math.floor(target) if self._is_exact(target) else target
        self._step = step
        cap = goal.instance.limit.copy()
        cap[goal.rows] = self.target
        return cap

    def note_failure(self, work: int) -> None:
        """No cut that still matters meets the target."""
        goal, target, tuning = self._goal, self.target, self._tuning
        if target >= goal.ceiling:
            goal.finish()
        goal.prove(target + 1 if self._is_exact(target) else target)
        growth = math.log(max(work / self._last_work, 1 + 1e-9))
        factor = math.log(tuning.target_work_growth) / growth
        self._step *= min(max(factor, 1 / tuning.most_step_factor), tuning.most_step_factor)
        self._last_work = work

    def _is_exact(self, value: float) -> bool:
        return all(self._goal.instance.is_exact(row, value) for row in self._goal.rows)
