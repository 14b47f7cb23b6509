"""A first cut for the NP-hard constraints: grow a side greedily, and take its best stage."""

import numpy as np

from .._core.arrays import FREE, IN, OUT, Floats, Ints, Longs, Mask, Places, int64
from .._core.clock import Clock
from .._core.graph import Arcs, Graph
from .._core.heap import TAKEN, UNSEEN, Heap, lift, new_heap, pop
from .._core.jit import kernel
from .._core.minor import Minor
from .._engine.goal import Least

_TINY, _HUGE = 1e-300, 1e290  # clamps that keep quotients and sums finite
_SCALE = 2.0**30  # the capacity of an edge that uses up the limits


def attachment(graph: Graph, limit: Floats) -> Floats:
    """How much of the limits each edge would use up."""
    with np.errstate(over="ignore"):
        unit = np.minimum(limit[: graph.k], graph.cost.sum(axis=0)).clip(_TINY, _HUGE)
        return (graph.cost / unit).clip(0, 1).mean(axis=1)


def offer_grown(minor: Minor, goal: Least, clock: Clock, rng: np.random.Generator) -> None:
    graph, tries = minor.graph, goal.instance.tuning.growth_tries
    sources, free = np.flatnonzero(graph.place == IN), np.flatnonzero(graph.place == FREE)
    seeds = np.concatenate((sources, rng.permutation(free))).astype(np.int32)
    capacity = (attachment(graph, goal.limit) * _SCALE).astype(np.int64)
    rank, arcs = np.full(graph.n, graph.n, np.int32), minor.arcs
    clock.check()
    _grow(arcs, capacity, graph.place, seeds, new_heap(graph.n), rank)
    clock.check()

    totals = _stage_totals(graph, rank, goal.limit, goal.instance.signed)[
        : min(len(seeds), graph.n - 1)
    ]
    fits = ((totals <= goal.limit) & (totals >= goal.instance.minimum)).all(axis=1)
    stages = np.flatnonzero(fits)
    stages = stages[stages >= len(sources) - 1]
    stages = stages[totals[stages][:, goal.rows].max(axis=1).argsort(kind="stable")]
    for stage in stages[:: max(1, len(stages) // tries)][:tries]:
        clock.check()
        value, side = goal.value, rank <= stage
        goal.offer(minor, _filled(graph, side) if goal.instance.connected else side)
        if goal.value < value:
            return


def _stage_totals(graph: Graph, rank: Ints, limit: Floats, signed: Mask) -> Floats:
    """Estimates of the totals of each stage i, which holds the nodes of rank up to i."""
    at_tail, at_head = rank.take(graph.tail), rank.take(graph.head)
    ends = np.minimum(at_tail, at_head), np.maximum(at_tail, at_head)
    totals = np.empty((graph.n + 1, len(limit)))
    for row in range(len(limit)):
        values = graph.column(row)
        if not signed[row]:
            values = values.clip(0, 2 * min(limit[row], _HUGE) + 1)
        change = np.bincount(ends[0] if row < graph.k else rank, values, graph.n + 1)
        if row < graph.k:
            change -= np.bincount(ends[1], values, graph.n + 1)
        totals[:, row] = change.cumsum() if signed[row] else change.cumsum().clip(0)
    return totals


def _filled(graph: Graph, side: Mask) -> Mask:
    """Give S every piece of T but one: that of a sink, or else the largest."""
    _, piece = graph.pieces(~graph.crossing(side))
    count = graph.weight[:, 0]
    worth = np.where(side, 0, count) + count.sum() * (graph.place == OUT)
    return piece != np.bincount(piece, worth).argmax()


@kernel
def _grow(arcs: Arcs, capacity: Longs, place: Places, seeds: Ints, heap: Heap, rank: Ints) -> None:
    """Number the nodes as they join: always the neighbour that makes the cut cheapest.

    Growth starts from all the sources that lead `seeds`, and goes on from the next seed when
    no neighbour is left. Sinks are no seeds, and keep the rank that they have.
    """
    start, to, _, edge = arcs
    _, key, slot = heap
    size = joined = following = 0
    while size > 0 or following < len(seeds):
        if following < len(seeds) and (size == 0 or place[seeds[following]]):
            v = int64(seeds[following])
            following += 1
            if slot[v] == TAKEN:
                continue
            slot[v] = TAKEN
        else:
            size -= 1
            v = int64(pop(heap, size))
        rank[v] = joined
        joined += 1
        for arc in range(start[v], start[v + 1]):
            w = to[arc]
            at = int64(slot[w])
            if at == TAKEN or place[w]:
                continue
            if at == UNSEEN:
                at = size
                size += 1
                key[at] = 0
                for other in range(start[w], start[w + 1]):
                    key[at] -= capacity[edge[other]]
            lift(heap, at, w, key[at] + 2 * capacity[edge[arc]])
