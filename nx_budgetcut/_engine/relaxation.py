"""Setting up the guide's Lagrangian relaxation, and reading what it has proved."""

import numpy as np

from .._core.arrays import IN, Floats
from .._core.graph import Graph
from .._core.minor import Minor
from .._core.multipliers import new_master
from .._core.preflow import new_preflow
from .._core.tuning import Tuning
from .guide import PROGRESS, Guide
from .pricing import STATE, Effort, Pricing
from .surrogate import units

_MOST_CAPACITY = 2.0**59  # of the whole graph, so that sums stay clear of overflow
_CLAMP = 2  # a cost above a limit counts as this many limits, which only makes a side cheaper
_SAFE = 1 - 1e-12  # a proved total is lowered by this factor, against rounding


class Relaxation:
    """Prices each limit, in units of itself, and each minimum, as a limit on the negated row."""

    def __init__(self, minor: Minor, limit: Floats, minimum: Floats, tuning: Tuning) -> None:
        graph, k = minor.graph, minor.graph.k
        # Without a source or a minimum, the cheapest priced side is the empty one.
        self.is_priced = bool(minimum.any() or (graph.place == IN).any())
        unit = np.concatenate((units(graph.cost, limit[:k]), units(graph.weight, limit[k:])))
        self._limited = np.flatnonzero((unit > 0) & (limit < np.inf) & self.is_priced)
        self._unit, self._k = unit[self._limited], k
        demanded = np.flatnonzero(minimum)

        with np.errstate(over="ignore", invalid="ignore"):
            edge_rows, node_rows = (
                self._limited[self._limited < k],
                self._limited[self._limited >= k],
            )
            on_edges = np.minimum(graph.cost.take(edge_rows, axis=1) / unit[edge_rows], _CLAMP)
            loads = np.minimum(graph.weight.take(node_rows - k, axis=1) / unit[node_rows], _CLAMP)
            # A node that meets a minimum alone counts as just meeting it.
            supplies = np.fmin(graph.weight.take(demanded - k, axis=1) / minimum[demanded], 1)
        on_nodes = np.concatenate((loads, -supplies), axis=1)
        bound = np.repeat([1.0, -1.0], [len(self._limited), len(demanded)])
        self.guide = Guide(
            progress=np.zeros(1, PROGRESS),
            pricing=_new_pricing(on_edges, on_nodes, bound, tuning),
            net=new_preflow(minor.arcs),
            strength=_strength(graph, on_edges.sum(axis=1), np.abs(on_nodes).sum(axis=1)),
            fixed=np.zeros(graph.n, np.int8),
        )

    def tighten(self, limit: Floats) -> None:
        bound = np.minimum(limit[self._limited], self._unit) / self._unit
        self.guide.pricing.bound[: len(bound)] = bound

    def candidate(self) -> np.ndarray:
        pricing = self.guide.pricing
        return pricing.pool[pricing.state["candidate"][0]].copy()

    def proved(self) -> dict[int, float]:
        """By row, a total that every cut within the limits is known to reach."""
        least = self.guide.pricing.least[: len(self._unit)] * self._unit * _SAFE
        return dict(zip(self._limited.tolist(), least.tolist(), strict=True))

    def edge_multipliers(self) -> Floats | None:
        """The best multipliers found for the edge rows, if any of them has one."""
        rows = self._limited[self._limited < self._k]
        multiplier = np.zeros(self._k)
        multiplier[rows] = self.guide.pricing.top_multiplier[: len(rows)]
        return multiplier / multiplier.sum() if multiplier.sum() > 0 else None


def _new_pricing(on_edges: Floats, on_nodes: Floats, bound: Floats, tuning: Tuning) -> Pricing:
    rows = len(bound)
    sums = np.concatenate((on_edges.sum(axis=0), np.abs(on_nodes).sum(axis=0)))
    sides = 2 * rows + 7  # a mixture uses at most `rows` of them
    state = np.zeros(1, STATE)
    state["best"] = -np.inf
    return Pricing(
        state=state,
        effort=Effort(
            most_rounds=tuning.rounds_per_row * rows,
            top_gap=tuning.top_bound_gap,
            deep_gap=tuning.deep_bound_gap,
            hopeless=tuning.hopeless_bound,
        ),
        scale=float(_MOST_CAPACITY / (sums.max(initial=0) + 1)),
        on_edges=on_edges,
        on_nodes=on_nodes,
        bound=bound,
        magnitude=np.where(bound < 0, sums + 1, 1.0),
        price=np.empty(rows),
        least=np.zeros(rows),
        top_multiplier=np.zeros(rows),
        pool=np.zeros((sides, len(on_nodes)), bool),
        master=new_master(np.empty((sides, rows))),
    )


def _strength(graph: Graph, capacity: Floats, weight: Floats) -> Floats:
    """How much a node's place decides. An edge counts only as far as its other end leads on."""
    ends = np.concatenate((graph.tail, graph.head))
    others = np.concatenate((graph.head, graph.tail))
    capacity = np.concatenate((capacity, capacity))
    degree = np.bincount(ends, capacity, graph.n) + weight
    onward = np.minimum(capacity, degree[others] - capacity)
    return np.bincount(ends, onward, graph.n) + weight + 1e-12
