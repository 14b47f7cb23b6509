"""The Python side of the guided search, for sources, minimums and connected sides."""

from dataclasses import replace

import numpy as np

from .._kernels.arrays import IN, Floats, Mask
from .._kernels.game import new_game
from .._kernels.graph import Graph
from .._kernels.guide import PROPOSED, guided_search
from .._kernels.preflow import Preflow
from .._kernels.pricing import GAUGE, Pricing
from .._kernels.search import FOUND
from .instance import EXACT, Instance
from .metric import Metric, units
from .minor import Minor
from .search import Search


class GuidedSearch(Search):
    """A search that also prices every bound into a flow, and keeps sides connected."""

    def __init__(self, instance: Instance, minor: Minor, metric: Metric, limit: Floats) -> None:
        instance, limit = _reachable_bounds(instance, minor.graph, limit)
        super().__init__(instance, minor, metric, limit)
        graph, need = minor.graph, instance.need
        n, k = graph.n, graph.k
        self.run["guided"] = True
        self._proposed = False

        # Without a source or a minimum, the cheapest priced side is the empty one.
        self.priced = bool(need.any() or (graph.place == IN).any())
        unit = np.concatenate((metric.unit, units(graph.weight, limit[k:])))
        unit[k:][limit[k:] == np.inf] = 0
        unit = np.where(need > 0, -need, unit)
        self._rows = np.flatnonzero((unit != 0) & self.priced)
        self._unit = unit[self._rows]
        edge_rows = np.count_nonzero(self._rows < k)
        with np.errstate(over="ignore", invalid="ignore"):
            # Clamping above a limit only makes a side look cheaper, and a node that meets a
            # minimum alone counts as just meeting it.
            on_edges = graph.cost.take(self._rows[:edge_rows], axis=1) / self._unit[:edge_rows]
            on_nodes = (
                graph.weight.take(self._rows[edge_rows:] - k, axis=1) / self._unit[edge_rows:]
            )
        on_nodes[np.isnan(on_nodes)] = -1  # an infinite weight under an infinite minimum
        on_edges, on_nodes = on_edges.clip(0, 2), on_nodes.clip(-1, 2)
        sums = np.concatenate((on_edges.sum(axis=0), np.abs(on_nodes).sum(axis=0)))

        rows = len(self._rows)
        gauge = np.zeros(1, GAUGE)
        gauge["scale"] = 2.0**59 / (sums.max(initial=0) + 1)
        gauge["best"] = -np.inf
        self.game = new_game(np.empty((2 * rows + 6, rows)))
        self.pricing = Pricing(
            gauge,
            on_edges,
            on_nodes,
            np.where(self._unit < 0, -1.0, 1.0),
            np.where(self._unit < 0, sums + 1, 1.0),
            np.empty(rows),
            np.zeros(rows),
            np.zeros(rows),
            np.zeros((len(self.game.payoff), n), bool),
            _strength(minor, on_edges.sum(axis=1), np.abs(on_nodes).sum(axis=1)),
            np.zeros(n, np.int8),
        )
        arcs = minor.arcs
        forward = np.empty(graph.m, np.int32)
        forward[arcs.edge] = np.arange(2 * graph.m)
        self.net = Preflow(
            np.zeros(2 * graph.m, np.int64),
            np.empty(n, np.int64),
            np.empty(n, np.int32),
            np.empty(2 * n, np.int32),
            forward,
        )

    def tighten(self, limit: Floats) -> None:
        if (limit < self.rules.limit).any():
            super().tighten(limit)
            upper = self._unit > 0
            unit = self._unit[upper]
            self.pricing.bound[upper] = np.minimum(self.rules.limit[self._rows[upper]], unit) / unit
            self.run["advised"] = False

    def _call(self) -> int:
        status = guided_search(
            self.minor.graph,
            self.minor.arcs,
            self.rules,
            self.tree,
            self.flow,
            self.sweep,
            self.output,
            self.pricing,
            self.game,
            self.net,
        )
        self._proposed = status == PROPOSED
        return FOUND if self._proposed else status

    def found(self) -> Mask:
        if self._proposed:
            return self.pricing.pool[self.pricing.gauge["candidate"][0]].copy()
        return super().found()

    def proved(self) -> dict[int, float]:
        upper = self._unit > 0
        least = self.pricing.least[upper] * self._unit[upper] * (1 - 1e-12)
        return dict(zip(self._rows[upper].tolist(), least.tolist(), strict=True))

    def hint(self) -> Floats | None:
        share = np.zeros(len(self.rules.limit))
        share[self._rows] = self.pricing.top_share
        share = share[: self.minor.graph.k]
        return share / share.sum() if share.sum() > 0 else None


def _reachable_bounds(instance: Instance, graph: Graph, limit: Floats) -> tuple[Instance, Floats]:
    """Round node bounds inwards to multiples of the weights' common divisor, as sums must be."""
    limit, need = limit.copy(), instance.need.copy()
    for row in range(graph.k, len(limit)):
        weights = graph.column(row)
        if instance.whole[row] and weights.max() < EXACT / graph.n:
            divisor = max(int(np.gcd.reduce(weights.astype(np.int64))), 1)
            if limit[row] < EXACT:
                limit[row] -= limit[row] % divisor
            if need[row] < EXACT / 2:
                need[row] += -need[row] % divisor
    return replace(instance, need=need), limit


def _strength(minor: Minor, capacity: Floats, weight: Floats) -> Floats:
    """How much a node's place decides. An edge counts only as far as its other end leads on."""
    graph = minor.graph
    ends = np.concatenate((graph.tail, graph.head))
    others = np.concatenate((graph.head, graph.tail))
    capacity = np.concatenate((capacity, capacity))
    degree = np.bincount(ends, capacity, graph.n) + weight
    onward = np.minimum(capacity, degree[others] - capacity)
    return np.bincount(ends, onward, graph.n) + weight + 1e-12
