"""Branch and cut for multiway cuts: the processing of one node of the search tree, a *branch*.

It iterates on the linear relaxation, rounds the fractional split, fixes nodes and edges by reduced
cost, and separates connectivity cuts. When the bound stalls, it branches on one node's part.
"""

from typing import NamedTuple

import numpy as np

from ..._core import effort
from ..._core.arrays import Ints, Mask
from ..._core.clock import Clock
from ..._core.minor import Minor
from ..._core.precision import LARGEST, TOLERANCE
from ..._engine.reductions.reduce import mark_inseparable
from ..._heuristics.repair import connected_parts
from ..._heuristics.v_cycle import clamped
from ..domains import breaks_a_bound, inseparable, keep_reachable, merged_domain
from ..split import BestSplit, owners, unanchored
from .linear_relaxation import LinearRelaxation, Proved
from .separators import broken_separators

_ITERATIONS = 60  # of the relaxation, between two looks at its bound
_STALL_LOOKS, _STALL_RATIO = 2, 0.1  # a branch is divided once so many gain less of the slack
_UNSETTLED_RATIO = 0.7  # it is contracted once only this fraction of its nodes is left (islands)
_LEAST_GAIN = TOLERANCE / 10  # a fractional split that gains a smaller fraction counts as a tie
_LEAST_DOUBT = 1e-3
_LIST_PRIORITY = 1e3  # the relaxation ignores `together`, so its nodes are placed first
_SCALE = 2.0**40  # the slack, as a capacity


class Branch(NamedTuple):
    relaxed: LinearRelaxation  # shared by its siblings, so each is warm-started by the last
    domain: Mask
    bound: float


class Expander:
    def __init__(self, goal: BestSplit, seed: int, clock: Clock) -> None:
        self._goal, self._clock = goal, clock
        self._rng = np.random.default_rng(seed)
        self.work = 0

    def expand(self, stack: list[Branch]) -> None:
        """Bound the top branch, which keeps what is proved. Then drop, shrink or divide it."""
        relaxed, domain, _ = stack[-1]
        graph = relaxed.minor.graph
        history: list[float] = []
        while not self._is_settled(relaxed, domain):
            self._clock.check()
            before = relaxed.work
            proved = relaxed.improve(domain, self._iterations(relaxed) if history else 0)
            self.work += relaxed.work - before
            stack[-1] = stack[-1]._replace(bound=max(stack[-1].bound, proved.bound * relaxed.unit))
            history.append(proved.bound)
            if len(history).bit_count() == 1 and self._slack(relaxed, proved.bound) >= 0:
                self._round(relaxed, domain)
            if proved.infeasible or (slack := self._slack(relaxed, proved.bound)) < 0:
                break
            count, label = self._fix(relaxed.minor, domain, proved, slack)
            if count < _UNSETTLED_RATIO * graph.n and domain.any(axis=1).all():
                domain = merged_domain(domain, count, label)
                smaller = relaxed.contracted(count, label, domain, self._goal)
                stack[-1] = Branch(smaller, domain, stack[-1].bound)
                return
            if len(history) > 1 and self._goal.instance.connected:
                self._separate(relaxed)
            if self._has_stalled(history, slack) and domain.any(axis=1).all():
                stack[-1:] = _divided(stack[-1], self._goal)
                return
        stack.pop()

    def _iterations(self, relaxed: LinearRelaxation) -> int:
        """Fewer on a large graph, so that the clock is read often enough."""
        most = 10 * effort.SLICE_WORK // (relaxed.point.flow.size + 1)
        return max(1, min(_ITERATIONS, most))

    def _is_settled(self, relaxed: LinearRelaxation, domain: Mask) -> bool:
        """Whether the domains leave no split, or only one, which is then offered."""
        goal, minor = self._goal, relaxed.minor
        if goal.is_met or not goal.plan.propagate(minor.graph, domain):
            return True
        if goal.instance.connected and not keep_reachable(minor.graph, domain, self._clock):
            return True
        if (owner := owners(domain)).min() >= 0:
            goal.offer(minor, owner)
            return True
        return breaks_a_bound(minor.graph, domain, goal)

    def _slack(self, relaxed: LinearRelaxation, bound: float) -> float:
        """What a split that still matters can cost above the bound. A fractional tie does not."""
        goal, limit = self._goal, self._goal.limit.item(0)
        if goal.is_met:
            return -1.0
        if goal.incumbent is None and limit == goal.instance.limit[0] == LARGEST:
            with np.errstate(over="ignore"):  # no split costs more than all the edges
                limit = float(relaxed.minor.graph.cost[:, 0].sum()) * (1 + TOLERANCE)
        elif not goal.instance.is_exact(0, limit):
            limit *= 1 - _LEAST_GAIN
        return limit / relaxed.unit - bound

    def _fix(self, minor: Minor, domain: Mask, proved: Proved, slack: float) -> tuple[int, Ints]:
        """Reduced-cost fixing: rule out what exceeds the slack. Return the supernodes it makes."""
        domain &= ~(proved.node_reduced_cost > slack)
        joined, on_edges = np.zeros(minor.graph.m, bool), proved.edge_reduced_cost
        if domain.any(axis=1).all():
            joined = inseparable(minor, domain, self._goal)
        with np.errstate(all="ignore"):
            capacity = np.fmin(on_edges / slack, 2) * _SCALE * (on_edges > 0)
        mark_inseparable(minor, capacity.astype(np.int64), int(_SCALE) + 1, joined)
        count, label = minor.graph.components(joined)
        domain[:] = merged_domain(domain, count, label)[label]
        return count, label

    def _round(self, relaxed: LinearRelaxation, domain: Mask) -> None:
        """Offer each node in the part of its largest fraction, with each part made connected."""
        goal, minor, owner = self._goal, relaxed.minor, owners(domain)
        self.work += effort.PYTHON_WORK
        part = np.where(domain, relaxed.point.fraction, -1).argmax(axis=1).astype(np.int32)
        if not goal.instance.connected:
            goal.offer(minor, part)
        elif not len(unanchored(part, goal.parts)):
            cost = clamped(minor.graph).cost[:, 0]
            repaired = connected_parts(minor, part, owner, cost, self._rng, self._clock)
            if repaired is not None:
                goal.offer(minor, repaired)

    def _separate(self, relaxed: LinearRelaxation) -> None:
        graph = relaxed.minor.graph
        if found := broken_separators(graph, relaxed.domain, relaxed.point.fraction, self._clock):
            relaxed.add(found)
        self.work += (1 + len(found)) * (effort.pause_work() + graph.n + graph.m)

    def _has_stalled(self, history: list[float], slack: float) -> bool:
        """Whether the last few looks have raised the bound by too little of the remaining gap."""
        if len(history) <= _STALL_LOOKS + 1:
            return False
        gain = max(history[-_STALL_LOOKS:]) - max(history[:-_STALL_LOOKS])
        return not gain > _STALL_RATIO * min(slack, abs(history[-1])) > 0


def _divided(branch: Branch, goal: BestSplit) -> list[Branch]:
    """Branch on a strong, fractional node: keep it out of a part, or put it in.

    Parts that own no node come first. If several are symmetric, a split with the node in any of
    them has a twin with it in the first. So the other branch keeps it out of them all.
    """
    relaxed, domain, _ = branch
    owner = owners(domain)
    if owner.min() >= 0:
        return [branch]
    is_listed = goal.plan.members(relaxed.minor.graph).any(axis=0) & (owner < 0)
    priority = _LIST_PRIORITY * is_listed
    if len(lacking := unanchored(owner, goal.parts)):
        part = int(lacking[0])
        if not domain[:, part].any():
            return []
        node = np.where(domain[:, part], relaxed.strength + priority, -1).argmax()
    else:
        fraction = np.where(domain, relaxed.point.fraction, -1)
        doubt = 1 + _LEAST_DOUBT - fraction.max(axis=1).clip(0, 1)
        node = np.where(owner < 0, doubt * relaxed.strength + priority, -1).argmax()
        part = int(fraction[node].argmax())
    without, within = domain.copy(), domain.copy()
    without[node] &= ~goal.alike(domain, part)
    within[node] = np.arange(goal.parts) == part
    return [branch._replace(domain=each) for each in (without, within) if each[node].any()]
