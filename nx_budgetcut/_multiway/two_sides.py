"""Two parts as the sides of a cut, for the two-sided engine."""

from dataclasses import replace

import numpy as np

from .._core.arrays import FREE, IN, OUT, Floats, Ints, Mask
from .._core.minor import Minor
from .._core.precision import EXACT, TOLERANCE
from .._engine.goal import Least
from .._engine.instance import Instance
from .split import BestSplit, Ranges

_MOST_CANCELLATION = 1e3
"""A bound passes to the other side only if the total is at most so many times as large. The
rounding of their difference is then far below the tolerance that the bound holds already."""


class TwoSides(Least):
    """It hands its cuts on to a goal of two parts. S is the part `inside`."""

    def __init__(self, instance: Instance, goal: BestSplit, inside: int) -> None:
        super().__init__(instance, [0], goal.allowed_gap)
        self._goal, self.inside = goal, inside

    def accept(self, minor: Minor, side: Mask, totals: Floats) -> None:
        super().accept(minor, side, totals)
        part = np.where(side, self.inside, 1 - self.inside).astype(np.int32)
        if totals[0] < self._goal.value:
            self._goal.accept(minor, part, totals)


def two_sides(goal: BestSplit, owner: Ints) -> TwoSides | None:
    """None under a plan, or if floats cannot state the bounds of one part as bounds on the
    other."""
    instance, k = goal.instance, goal.instance.graph.k
    inside = int(0 in owner and 1 not in owner)  # sinks alone keep the problem polynomial
    if goal.plan.width or (bounds := _bounds_on(inside, goal)) is None:
        return None
    least, most = bounds
    if owner.max() < 0 and goal.alike(np.ones((1, 2), bool), 0).all():
        most = _lighter_half(instance, least, most)
    place = np.where(owner < 0, FREE, np.where(owner == inside, IN, OUT)).astype(np.int8)
    limit, minimum = np.append(instance.limit[:k], most), np.append(instance.minimum[:k], least)
    return TwoSides(replace(instance.placed(place), limit=limit, minimum=minimum), goal, inside)


@np.errstate(over="ignore", invalid="ignore")
def _bounds_on(inside: int, goal: BestSplit) -> tuple[Floats, Floats] | None:
    instance, k = goal.instance, goal.instance.graph.k
    own, other = (Ranges(*(table[at] for table in goal.ranges)) for at in (inside, 1 - inside))
    weight = instance.graph.node_weight
    total, size = weight.sum(axis=0), np.abs(weight).sum(axis=0)
    has_least = other.least > np.where(instance.signed[k:], -np.inf, 0)
    has_most = other.most < np.inf
    is_safe = np.where(instance.whole[k:], size < EXACT, instance.signed[k:])
    for bound, is_given in ((other.least, has_least), (other.most, has_most)):
        if (is_given & ~is_safe & ~(size < _MOST_CANCELLATION * np.abs(bound))).any():
            return None
    least = np.maximum(own.least, np.where(has_most, total - other.most, -np.inf))
    return least, np.minimum(own.most, np.where(has_least, total - other.least, np.inf))


def _lighter_half(instance: Instance, least: Floats, most: Floats) -> Floats:
    """Symmetry breaking: let S be the lighter part in the first criterion with a minimum."""
    most = most.copy()
    for criterion in np.flatnonzero((least > 0) & ~instance.signed[instance.graph.k :])[:1]:
        with np.errstate(over="ignore"):
            half = instance.graph.node_weight[:, criterion].sum() / 2 * (1 + TOLERANCE)
        most[criterion] = min(most[criterion], half)
    return most
