"""A first cut for the NP-hard constraints: grow a side greedily, and take its best stage."""

import numpy as np

from .._kernels.arrays import FREE, IN, OUT, Floats, Mask
from .._kernels.graph import Graph
from .._kernels.grow import grow
from .._kernels.heap import new_heap
from .clock import Clock
from .goal import Least
from .minor import Minor

_TRIES = 4  # stages to try, since one may prove disconnected


def attachment(graph: Graph, limit: Floats) -> Floats:
    """How much of the limits each edge would use up."""
    with np.errstate(over="ignore"):
        unit = np.minimum(limit[: graph.k], graph.cost.sum(axis=0)).clip(1e-300, 1e300)
        return (graph.cost / unit).clip(0, 1).mean(axis=1)


def offer_grown(minor: Minor, goal: Least, clock: Clock, rng: np.random.Generator) -> None:
    graph, n = minor.graph, minor.graph.n
    free = rng.permutation(np.flatnonzero(graph.place == FREE))
    seeds = np.concatenate((np.flatnonzero(graph.place == IN), free)).astype(np.int32)
    capacity = (attachment(graph, goal.limit) * 2.0**30).astype(np.int64)
    rank = np.full(n, n, np.int32)
    arcs = minor.arcs
    clock.check()
    grow(arcs, capacity, graph.place, seeds, new_heap(n), rank)
    clock.check()

    # Stage i holds the nodes of rank up to i. Its totals are only estimates, for the choice.
    at_tail, at_head = rank.take(graph.tail), rank.take(graph.head)
    ends = np.minimum(at_tail, at_head), np.maximum(at_tail, at_head)
    totals = np.empty((min(len(seeds), n - 1), len(goal.limit)))
    for row in range(len(goal.limit)):
        values = graph.column(row).clip(0, 2 * min(goal.limit[row], 1e290) + 1)
        change = np.bincount(ends[0] if row < graph.k else rank, values, n + 1)
        if row < graph.k:
            change -= np.bincount(ends[1], values, n + 1)
        totals[:, row] = change.cumsum()[: len(totals)]
    fits = ((totals <= goal.limit) & (totals.clip(0) >= goal.instance.need)).all(axis=1)
    stages = np.flatnonzero(fits)
    stages = stages[stages >= len(seeds) - len(free) - 1]
    stages = stages[totals[stages][:, goal.rows].max(axis=1).argsort(kind="stable")]
    for stage in stages[:: max(1, len(stages) // _TRIES)][:_TRIES]:
        value, side = goal.value, rank <= stage
        goal.offer(minor, _filled(graph, side) if goal.instance.connected else side)
        if goal.value < value:
            return


def _filled(graph: Graph, side: Mask) -> Mask:
    """Give S every piece of T but one: that of a sink, or else the largest."""
    _, piece = graph.pieces(~graph.crossing(side))
    worth = np.where(side, 0, graph.weight[:, 0]) + 1e15 * (graph.place == OUT)
    return piece != np.bincount(piece, worth).argmax()
