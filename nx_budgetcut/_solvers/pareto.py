"""The Pareto front, by clearing the zones that no known cut dominates.

A *zone* is a box of cost vectors from the origin to a corner. The zones always cover just what
the known points leave undominated (the local upper bounds of Klamroth, Lacour and
Vanderpooten). Searching a zone finds new points or shows that it is empty, so the front is
complete when none is left, whether or not a weighted sum would find its points.
"""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from .._kernels.arrays import Floats, Longs, Mask
from .clock import Clock
from .goal import Goal, Least, singleton
from .instance import EXACT, TOLERANCE, Instance
from .minimize import minimize
from .minor import Minor
from .reduce import reduce


class Front:
    """The non-dominated cuts known so far, in `rows`, and the zones that may hold more."""

    def __init__(self, instance: Instance, rows: Sequence[int], clock: Clock) -> None:
        self.instance, self.rows, self.clock = instance, list(rows), clock
        self.points = np.empty((0, len(rows)))
        self.sides: list[bytes] = []  # packed masks, one for each point
        self._zones = instance.limit[self.rows][None, :]
        self._cleared = np.empty((0, len(rows)))
        self._cheap: list[Floats] = []

    def complete(self) -> None:
        """Search until no zone is left."""
        minor, searches = Minor(self.instance.graph), 0
        while len(self._zones):
            searches += 1
            if searches > 2 and searches.bit_count() == 1:
                # What no zone can cut is contracted once, for all the searches to come.
                hull = Goal(self._within(self._zones.max(axis=0)))
                reduced = reduce(minor, hull, hull.limit, self.clock)
                if reduced is None:
                    self._clear(self._zones.max(axis=0))
                    return
                minor = reduced[0]
            # The widest zones go first: clearing them clears others, and shrinks the hull.
            zone = self._zones[self._zones.max(axis=1).argmax()]
            goal = _ZoneGoal(self, self._within(zone))
            goal.cheap = self._cheap[-256:]
            known = len(goal.cheap)
            minimize(goal, self.clock, minor)
            self._cheap += goal.cheap[known:]
            self._clear(goal.limit[self.rows])

    def side(self, index: int) -> Mask:
        bits = np.frombuffer(self.sides[index], np.uint8)
        return np.unpackbits(bits, count=self.instance.graph.n).view(bool)

    def proved(self) -> Mask:
        """For each point, whether no cut dominates it: all just below it has been cleared."""
        proved = np.ones(len(self.points), bool)
        for row in range(len(self.rows) if len(self._zones) else 0):
            corners = self.points.copy()
            corners[:, row] = self.strictly_below(self.points)[:, row]
            proved &= (corners[:, row] < 0) | _covered(corners, self._cleared)
        return proved

    def describe(self) -> str:
        return f"{len(self.sides)} points, {len(self._zones)} zones to search"

    def strictly_below(self, point: Floats) -> Floats:
        """For each row, the limit that admits only what beats `point` by more than a tie."""
        whole = self.instance.whole[self.rows] & (point < EXACT)
        fractional = np.minimum(point * (1 - TOLERANCE), np.nextafter(point, -1))
        return np.where(whole, point - 1, fractional)

    def add(self, point: Floats, side: Mask) -> None:
        """Take an allowed cut, unless a known one does as well."""
        hit = (point <= self._zones).all(axis=1)
        if not hit.any():
            return
        kept = (self.points <= self.strictly_below(point)).any(axis=1)
        self.points = np.concatenate((self.points[kept], [point]))
        self.sides = [*compress(self.sides, kept.tobytes()), np.packbits(side).tobytes()]

        rest = self._zones[~hit]
        new = np.unique(self._corners(point, self._zones[hit]), axis=0)
        new = new[~(_covered(new, rest) | _covered(new, self._cleared))]
        inner = (new[:, None] <= new[None]).all(axis=2).sum(axis=1) > 1
        self._zones = np.concatenate((rest, new[~inner]))

    def _corners(self, point: Floats, zones: Floats) -> Floats:
        """What is left of `zones` beside all that `point` dominates: one box for each row."""
        corners = np.repeat(zones[None], len(point), axis=0)
        for row, limit in enumerate(self.strictly_below(point)):
            corners[row, :, row] = limit
        corners = corners.reshape(-1, len(point))
        return corners[(corners >= 0).all(axis=1)]

    def _clear(self, corner: Floats) -> None:
        self._cleared = np.concatenate((self._cleared, [corner]))
        self._zones = self._zones[(self._zones > corner).any(axis=1)]

    def _within(self, corner: Floats) -> Instance:
        limit = self.instance.limit.copy()
        limit[self.rows] = corner
        return self.instance.within(limit)


def _covered(corners: Floats, boxes: Floats) -> Mask:
    """For each corner, whether one of the boxes holds it."""
    covered = np.empty(len(corners), bool)
    for start in range(0, len(corners), 256):
        within = np.ones((len(corners[start : start + 256]), len(boxes)), bool)
        for mine, theirs in zip(corners[start : start + 256].T, boxes.T, strict=True):
            within &= mine[:, None] <= theirs
        covered[start : start + 256] = within.any(axis=1)
    return covered


class _ZoneGoal(Least):
    """Minimise the first row within one zone, and tell the front of every cut met."""

    def __init__(self, front: Front, instance: Instance) -> None:
        super().__init__(instance, front.rows[:1])
        self._front = front

    def accept(self, minor: Minor, side: Mask, totals: Floats) -> None:
        super().accept(minor, side, totals)
        point = totals[self._front.rows]
        self.limit[self.rows] = self._front.strictly_below(point)[0]
        self._front.add(point, minor.lift(side))

    def offer_singletons(self, minor: Minor, totals: Floats, nodes: Longs) -> None:
        """Offer the non-dominated ones, dearest in the first row first, so that each counts."""
        points = totals[nodes][:, self._front.rows]
        order = np.lexsort(points.T[::-1])
        points, nodes = points[order], nodes[order]
        best: list[int] = []
        while len(nodes) and len(best) < 1000:
            best.append(nodes[0])
            undominated = (points < points[0]).any(axis=1)
            points, nodes = points[undominated], nodes[undominated]
        for node in reversed(best):
            self._front.clock.check()
            self.offer(minor, singleton(minor.graph.n, node))

    def describe(self) -> str:
        return self._front.describe()
