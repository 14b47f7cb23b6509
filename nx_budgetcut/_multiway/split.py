"""The goal of the cheapest allowed split. Its "sides" number each node's part."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._core.arrays import Floats, FloatTable, Ints, Longs, Mask
from .._core.graph import Graph
from .._core.minor import Minor
from .._core.precision import EXACT, ROUNDING
from .._engine.goal import Least
from .._engine.instance import Instance
from .plan import Plan


class Ranges(NamedTuple):
    """The node bounds, by part and node criterion. A missing one is as in an `Instance`."""

    least: FloatTable
    most: FloatTable

    def of(self, parts: Longs) -> "Ranges":
        return Ranges(self.least[parts], self.most[parts])

    def filled(self) -> "Ranges":
        """With the rule that no part is empty, as a bound on the count of nodes."""
        least = self.least.copy()
        least[:, 0] = least[:, 0].clip(1)
        return Ranges(least, self.most)

    def admit(self, totals: FloatTable) -> Mask:
        return np.asarray(((self.least <= totals) & (totals <= self.most)).all(axis=-1))

    @np.errstate(over="ignore", invalid="ignore")
    def implied(self, instance: Instance) -> "Ranges":
        """Bound tightening: a part holds what the others cannot, and leaves them what they need."""
        weight = instance.graph.node_weight
        others = ~np.eye(len(self.least), dtype=bool)[:, :, None]
        total, size = weight.sum(axis=0), np.abs(weight).sum(axis=0)
        rests = []
        for bounds, outwards in ((self.most, -1), (self.least, 1)):
            terms = np.where(others, bounds, 0)
            magnitude = size + np.abs(terms).sum(axis=1)
            is_exact = instance.whole[instance.graph.k :] & (magnitude < EXACT)
            margin = np.where(is_exact, 0, ROUNDING * magnitude)
            rest = total - terms.sum(axis=1) + outwards * margin
            rests.append(np.where(np.isfinite(rest) & terms.any(axis=1), rest, outwards * np.inf))
        return Ranges(np.maximum(self.least, rests[0]), np.minimum(self.most, rests[1]))


class BestSplit(Least):
    """Edge limits hold for all the cut edges together. Each part keeps its own `ranges`.

    The node bounds of its `instance` are the loosest of those. It is offered only splits that keep
    each group in its own part.
    """

    def __init__(
        self, instance: Instance, ranges: Ranges, allowed_gap: float = 0.0, plan: Plan | None = None
    ) -> None:
        super().__init__(_enveloped(instance, ranges), [0], allowed_gap)
        self.ranges, self.parts = ranges, len(ranges.least)
        self.plan = plan or Plan(self.parts)

    def imply_bounds(self) -> None:
        """Before a search, narrow each part's ranges by those of the others."""
        self.ranges = self.ranges.implied(self.instance)
        self.instance = _enveloped(self.instance, self.ranges)
        self.limit = np.minimum(self.limit, self.instance.limit)

    def admitted(self, minor: Minor, side: Ints) -> Floats | None:  # type: ignore[override]
        graph = minor.graph
        costs = graph.cut_costs(side)
        if self.is_met or (costs > self.limit[: graph.k]).any():
            return None
        weights = graph.part_totals(side, self.parts)
        if not (weights[:, 0].all() and self.ranges.admit(weights).all()):
            return None
        if self.instance.connected and graph.components_of(side)[0] != self.parts:
            return None
        return costs if self.plan.admits(graph, side) else None

    def copy_on(self, graph: Graph, cap: Floats | None = None) -> "BestSplit":
        return BestSplit(super().copy_on(graph, cap).instance, self.ranges, plan=self.plan)

    def fresh_on(self, graph: Graph) -> "BestSplit":
        return BestSplit(replace(self.instance, graph=graph), self.ranges, plan=self.plan)

    def alike(self, domain: Mask, part: int) -> Mask:
        """The parts that could swap places with this one in any split, and itself."""
        if self.plan.has_moves:
            return np.arange(self.parts) == part
        tables = (domain.T, *self.ranges)
        return np.all([(table == table[part]).all(axis=1) for table in tables], axis=0)


def _enveloped(instance: Instance, ranges: Ranges) -> Instance:
    k = instance.graph.k
    limit = np.append(instance.limit[:k], ranges.most.max(axis=0))
    minimum = np.append(instance.minimum[:k], ranges.least.min(axis=0))
    return replace(instance, limit=limit, minimum=minimum)


def owners(domain: Mask) -> Ints:
    """Each node's part where its `domain` leaves it only one, and otherwise -1."""
    return np.where(domain.sum(axis=1) == 1, domain.argmax(axis=1), -1).astype(np.int32)


def unanchored(owner: Ints, parts: int) -> Longs:
    """The parts that own no node."""
    return np.flatnonzero(np.bincount(owner + 1, minlength=parts + 1)[1:] == 0)
