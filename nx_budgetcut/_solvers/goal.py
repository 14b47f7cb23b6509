"""Goals: the rules for which cuts still matter."""

import functools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._kernels.arrays import Floats, Longs, Mask
from .instance import Instance
from .minor import Minor

_TRIES = 8  # how many of the best singletons to test, when the first may prove disconnected


class Goal:
    """Only the allowed cuts within `limit` matter. This base keeps its limits as they are."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.limit = instance.limit.copy()
        self.cheap: list[Floats] = []  # edge costs of cheap sides met so far; they steer shares

    def offer(self, minor: Minor, side: Mask) -> None:
        """Take note of a side. It need not be allowed."""

    def offer_singletons(self, minor: Minor, totals: Floats, nodes: Longs) -> None:
        """Take note of the supernodes that are within the limits as sides of their own."""

    def prove(self, row: int, least: float) -> None:
        """Take note that every cut which still matters has at least `least` in `row`."""

    def admitted(self, minor: Minor, side: Mask) -> Floats | None:
        """The totals of a side that still matters; otherwise None."""
        totals = minor.graph.totals(side)
        instance = replace(self.instance, graph=minor.graph, limit=self.limit)
        return totals if instance.allows(side, totals) else None


class Least(Goal):
    """The cut whose largest total among `rows` is least."""

    def __init__(self, instance: Instance, rows: Sequence[int]) -> None:
        super().__init__(instance)
        self.rows = list(rows)
        self.value = math.inf
        self.lower_bound = 0.0
        self._best: tuple[Minor, Mask] | None = None

    @property
    def side(self) -> Mask | None:
        """The incumbent, on the original nodes."""
        return None if self._best is None else self._best[0].lift(self._best[1])

    @property
    def ceiling(self) -> float:
        """The largest value that still matters."""
        return max(map(self.limit.item, self.rows))

    def offer(self, minor: Minor, side: Mask) -> None:
        totals = self.admitted(minor, side)
        if totals is not None:
            self.accept(minor, side, totals)
            if self.rows[0] >= minor.graph.k:  # the other side may be lighter still
                self.offer(minor, ~side)

    def accept(self, minor: Minor, side: Mask, totals: Floats) -> None:
        self._best = minor, side
        self.value = float(max(totals[row] for row in self.rows))
        for row in self.rows:
            self.limit[row] = min(self.limit[row], self.instance.below(row, self.value))

    def offer_singletons(self, minor: Minor, totals: Floats, nodes: Longs) -> None:
        values = functools.reduce(np.maximum, (totals[:, row].take(nodes) for row in self.rows))
        for _ in range(min(len(nodes), _TRIES)):
            best = values.argmin()
            if values[best] >= self.value:
                break
            values[best] = math.inf
            self.offer(minor, singleton(minor.graph.n, nodes[best]))

    def prove(self, row: int, least: float) -> None:
        if self.rows == [row]:
            self.lower_bound = max(self.lower_bound, min(least, self.value))

    def describe(self) -> str:
        if self._best is None:
            return f"no cut yet, bound {self.lower_bound:.6g}"
        gap = 1 - self.lower_bound / self.value if self.value else 0.0
        return f"best {self.value:.6g}, bound {self.lower_bound:.6g}, gap {gap:.1%}"


class First(Least):
    """Any allowed cut: once one is found, no other matters."""

    def accept(self, minor: Minor, side: Mask, totals: Floats) -> None:
        super().accept(minor, side, totals)
        self.limit[0] = -1
        self.lower_bound = self.value


def singleton(n: int, node: int) -> Mask:
    side = np.zeros(n, bool)
    side[node] = True
    return side
