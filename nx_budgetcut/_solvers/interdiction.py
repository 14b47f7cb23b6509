"""Connectivity interdiction: the cut that is cheapest after the best removal of its edges.

For a multiplier x >= 0, cap each edge at ``min(weight, x * cost)``. A cut that keeps weight v
after an affordable removal has a capped cost of at most ``v + x * budget``: kept edges add at
most their weight, and removed ones at most x times their cost. So the capped minimum cut gives
a lower bound, and only cuts of low capped cost need their knapsack solved.
"""

import math

import numpy as np

from .._kernels.arrays import Floats, Ints, Longs, Mask
from .._kernels.graph import Graph
from .clock import Clock
from .goal import Goal, Least, singleton
from .instance import EXACT, LARGEST, TOLERANCE, Instance
from .knapsack import best_removal
from .minimize import minimize
from .minor import Minor
from .narrow import narrow

_ROUNDS = 8  # minimum cuts spent on the multiplier


class Attack:
    """The best removal found so far. Row 0 of `instance` is the weight."""

    def __init__(self, instance: Instance, cost: Floats, budget: float, clock: Clock) -> None:
        self._instance, self._clock = instance, clock
        self._graph = instance.graph
        self._weight = self._graph.cost[:, 0].copy()
        self._cost = np.where(cost <= budget, cost, math.inf)  # what is unaffordable stays
        removable = self._cost[self._cost < math.inf]
        with np.errstate(over="ignore"):
            self.budget = min(budget, float(removable.sum()) * (1 + TOLERANCE), LARGEST)
        self.value = math.inf
        self.lower_bound = 0.0
        self.side: Mask | None = None
        self.removed = np.empty(0, np.int64)

    @property
    def limit(self) -> float:
        """The most that a better removal can keep."""
        if self.value == math.inf:
            return LARGEST
        if self._instance.whole[0] and self.value < EXACT:
            return self.value - 1
        return self.value * (1 - TOLERANCE / 2) if self.value else -1.0

    def solve(self) -> None:
        # The cut that is cheapest to remove whole settles whether the value is 0. The cut whose
        # infinite edges are cheapest to remove settles whether it is finite.
        self._minimum_cut(np.where(self._weight > 0, self._cost, 0))
        if self.side is None:
            self._minimum_cut(np.where(self._weight == math.inf, self._cost, 0))
        if self.side is not None and self.value > 0:
            self._search(*self._best_multiplier())
        self.lower_bound = self.value

    def try_cut(self, minor: Minor, side: Mask, crossing: Longs) -> None:
        weight, cost = self._weight[crossing], self._cost[crossing]
        removed = best_removal(weight, cost, self.budget, self.limit, self._clock)
        if removed is not None:
            self.value = math.fsum(np.delete(weight, removed).tolist())
            self.side, self.removed = minor.lift(side), crossing[removed]

    def _capped(self, multiplier: float) -> Floats:
        with np.errstate(over="ignore"):
            return np.minimum(self._weight, multiplier * self._cost)

    def _plain(self, cost: Floats) -> Instance:
        graph = self._graph._replace(cost=cost.reshape(-1, 1), weight=np.ones((self._graph.n, 1)))
        whole = np.array([(cost == np.floor(cost)).all(), True])
        return Instance(graph, np.array([LARGEST, math.inf]), np.zeros(2), whole)

    def _minimum_cut(self, cost: Floats) -> tuple[float, Longs]:
        """The least cut under `cost`, and its edges. It is tried as a target too."""
        goal = Least(self._plain(cost), [0])
        minimize(goal, self._clock)
        if (side := goal.side) is None:
            return math.inf, np.empty(0, np.int64)
        crossing = np.flatnonzero(self._graph.crossing(side))
        self.try_cut(Minor(self._graph), side, crossing)
        return goal.value, crossing

    def _best_multiplier(self) -> tuple[float, float]:
        """A multiplier with nearly the best bound, and its capped minimum cut: cutting planes."""
        with np.errstate(all="ignore"):
            ratios = self._weight / self._cost
            ratios = np.append(ratios, self.value / self._cost[self._weight == math.inf])
        ratios = ratios[(ratios > 0) & (ratios < math.inf)]
        if not len(ratios):
            ratios = np.ones(1)
        low, high = float(ratios.min()), float(ratios.max())
        cuts: list[Longs] = []
        best = (-math.inf, low, 0.0)
        for _ in range(_ROUNDS):
            multiplier, hope = self._peak(cuts, low, high)
            if hope <= best[0] + 1e-3 * abs(hope) or self.lower_bound > self.limit:
                break
            least, crossing = self._minimum_cut(self._capped(multiplier))
            cuts.append(crossing)
            best = max(best, (least - multiplier * self.budget, multiplier, least))
            self._prove(least, multiplier)
        return best[1:]

    @np.errstate(over="ignore", invalid="ignore")
    def _peak(self, cuts: list[Longs], low: float, high: float) -> tuple[float, float]:
        """Maximise the bound over the singletons and `cuts`. It is concave, so bisect its slope."""
        graph, bound, multiplier = self._graph, 0.0, low
        for _ in range(24):
            self._clock.check()
            multiplier = math.sqrt(low) * math.sqrt(high)
            capped = self._capped(multiplier)
            degree = np.bincount(graph.tail, capped, graph.n) + np.bincount(
                graph.head, capped, graph.n
            )
            node = degree.argmin()
            star = np.flatnonzero((graph.tail == node) | (graph.head == node))
            cut = min([star, *cuts], key=lambda edges: capped[edges].sum())
            bound = float(capped[cut].sum()) - multiplier * self.budget
            if self._cost[cut][capped[cut] < self._weight[cut]].sum() > self.budget:
                low = multiplier
            else:
                high = multiplier
            if high <= low * (1 + 1e-6):
                break
        return multiplier, bound

    def _prove(self, least: float, multiplier: float) -> None:
        """Take note that every better cut has a capped cost of at least `least`."""
        bound = least * (1 - TOLERANCE / 20) - multiplier * self.budget
        self.lower_bound = max(self.lower_bound, min(bound, self.value))
        self._clock.status = f"best {self.value:.6g}, bound {self.lower_bound:.6g}"

    def _search(self, multiplier: float, least: float) -> None:
        """Try every cut that could be better, those near the capped minimum first."""
        goal = _Targets(self._plain(self._capped(multiplier)), self, multiplier)
        reach = 1.1
        while self.lower_bound <= self.limit:
            cap = np.array([min(least * reach, LARGEST) if least else LARGEST, math.inf])
            for _ in narrow(Minor(goal.instance.graph), goal, self._clock, cap):
                pass
            if cap[0] >= goal.limit[0]:
                return
            self._prove(cap[0], multiplier)
            reach = min(reach * reach, 1e150)
            least *= 1e150 if reach == 1e150 else 1


class _Targets(Goal):
    """Hands the cuts of low capped cost to the attack. A cut with more edges is never better."""

    def __init__(self, instance: Instance, attack: Attack, multiplier: float) -> None:
        super().__init__(instance)
        self._attack, self._allowance = attack, multiplier * attack.budget
        self._known: tuple[Graph, Longs, Ints, Ints] | None = None
        self._tighten()

    def _tighten(self) -> None:
        limit = self._attack.limit
        self.limit[0] = min((limit + self._allowance) * (1 + 1e-11), LARGEST) if limit >= 0 else -1

    def offer(self, minor: Minor, side: Mask) -> None:
        if self._known is None or self._known[0] is not minor.graph:
            self._known = minor.graph, *minor.survivors(self.instance.graph)
        _, edges, tail, head = self._known
        self._attack.try_cut(minor, side, edges[side.take(tail) != side.take(head)])
        self._tighten()

    def offer_singletons(self, minor: Minor, totals: Floats, nodes: Longs) -> None:
        for node in nodes[totals[nodes, 0].argsort(kind="stable")[:8]]:
            self.offer(minor, singleton(minor.graph.n, node))
