"""The goal of the cheapest allowed split. Its "sides" number each node's part."""

import numpy as np

from .._core.arrays import Floats, Ints, Mask
from .._core.graph import Graph
from .._core.minor import Minor
from .._engine.goal import Least
from .._engine.instance import Instance


class BestSplit(Least):
    """Edge limits hold for all the cut edges together, and node bounds for each part.

    It is offered only splits that keep each group in its own part.
    """

    def __init__(self, instance: Instance, parts: int, allowed_gap: float = 0.0) -> None:
        super().__init__(instance, [0], allowed_gap)
        self.parts = parts

    def admitted(self, minor: Minor, side: Ints) -> Floats | None:  # type: ignore[override]
        graph, k = minor.graph, minor.graph.k
        crossing = graph.crossing(side)
        with np.errstate(over="ignore"):
            costs = graph.cost.compress(crossing, axis=0).sum(axis=0)
        if self.is_met or (costs > self.limit[:k]).any():
            return None
        weights = graph.part_totals(side, self.parts)
        if ((weights > self.limit[k:]) | (weights < self.instance.minimum[k:])).any():
            return None
        if self.instance.connected and graph.pieces(~crossing)[0] != self.parts:
            return None
        return costs

    def copy_on(self, graph: Graph, cap: Floats | None = None) -> "BestSplit":
        return BestSplit(super().copy_on(graph, cap).instance, self.parts)


def owners(domain: Mask) -> Ints:
    """Each node's part where its `domain` leaves it only one, and otherwise -1."""
    return np.where(domain.sum(axis=1) == 1, domain.argmax(axis=1), -1).astype(np.int32)
