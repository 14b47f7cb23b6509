"""Contract all that no cut within the limits can separate.

No step here moves a node from one side to the other, so every cut within the limits survives,
whatever else is asked of it. The same reductions therefore serve listing and the NP-hard
constraints.
"""

from collections.abc import Iterator

import numpy as np

from .._kernels.arrays import FREE, IN, OUT, Floats, Longs, Mask
from .._kernels.capacity import mark_too_costly
from .._kernels.cycles import mark_cycles
from .._kernels.graph import Graph, singleton_totals
from .._kernels.heap import new_heap
from .._kernels.scan import scan
from .clock import Clock
from .goal import Goal
from .metric import Metric, alone, best_mixture, units
from .minor import Minor

WORTHWHILE = 0.85  # passes go on while each leaves at most this share of the nodes
QUICK = 3000  # a search of this many edges is usually quicker than the tests
SMALL = 24  # and one of this many nodes always is


def reduce(
    minor: Minor,
    goal: Goal,
    cap: Floats,
    clock: Clock,
    hint: Floats | None = None,
    hasty: bool = False,
) -> tuple[Minor, Metric] | None:
    """The reduced graph and a metric for it; or None when no cut is left.

    The limits are the lesser of the goal's and `cap`. Every supernode is offered to the goal on
    the way. `hint` holds shares that are known to be good. With `hasty`, only the tests
    that promise to pay are run, since the search is often quicker than the rest.
    """
    if goal.instance.connected and minor.graph.pieces()[0] > 2:
        return None
    while True:
        clock.check()
        graph = minor.graph
        limit = np.minimum(goal.limit, cap)
        if graph.n < 2 or (graph.place == IN | OUT).any():
            return None
        totals, costly, heavy = singleton_totals(graph, limit)
        sides = np.flatnonzero((costly | heavy | (graph.place & OUT)) == 0)
        if len(sides) and not goal.instance.hereditary:
            sides = sides[(totals[sides] >= goal.instance.need).all(axis=1)]
            if (graph.place == IN).any():
                sides = sides[graph.place[sides] == IN]
        if len(sides):
            goal.offer_singletons(minor, totals, sides)
            limit = np.minimum(goal.limit, cap)
        if limit.min() < 0:
            return None
        if heavy.any():  # S cannot hold these, so they all lie in T
            minor = minor.placed(np.where(heavy, graph.place | OUT, graph.place))
            graph = minor.graph
            if (graph.place == IN | OUT).any():
                return None

        joined = np.zeros(graph.m, bool)
        mark_too_costly(graph.cost, limit, joined)
        count, label = minor.labels(joined, goal.instance.connected)
        if count > graph.n * WORTHWHILE:
            unit = units(graph.cost, limit[: graph.k])
            if hint is None:
                free = totals[:, : graph.k].compress(graph.place == FREE, axis=0)
                free = free[:0] if hasty and graph.n <= 2 * SMALL else free  # any shares will do
                mixture = best_mixture(unit, free, goal.cheap)
            else:
                mixture = Metric(unit, np.where(unit > 0, hint, 0))
            for _ in _connectivity_tests(minor, mixture, limit, joined, hasty):
                clock.check()
                count, label = minor.labels(joined, goal.instance.connected)
                if count <= graph.n // 2:
                    break
            if hasty and count > graph.n * 0.93:  # not worth building the smaller graph
                return minor, mixture
            if count > graph.n * WORTHWHILE:
                minor = minor.contracted(count, label)
                return None if (minor.graph.place == IN | OUT).any() else (minor, mixture)
        minor = minor.contracted(count, label)


def _connectivity_tests(
    minor: Minor, mixture: Metric, limit: Floats, joined: Mask, hasty: bool
) -> Iterator[None]:
    """Mark edges whose ends are connected above a threshold, pausing after each metric."""
    graph = minor.graph
    if graph.n <= SMALL or (hasty and graph.m <= QUICK and not _is_thin(graph)):
        return
    metrics = [mixture]
    metrics += [alone(mixture.unit, i) for i in range(graph.k) if mixture.unit[i] > 0]
    for metric in metrics:
        if metric is not mixture and metric.share @ mixture.share > 0.99:
            continue
        capacity, threshold = metric.capacity(graph), metric.threshold(limit)
        # A scan finds little unless degrees are well above the threshold.
        promising = 2 * capacity.sum(dtype=float) >= 1.35 * threshold * graph.n
        if promising or not hasty or (metric is mixture and _is_thin(graph)):
            mark_inseparable(minor, capacity, threshold, joined)
            yield


def _is_thin(graph: Graph) -> bool:
    """Whether the graph is mostly long paths, on which every flow is slow."""
    return graph.m < 1.25 * graph.n and graph.n > 10 * SMALL


def mark_inseparable(minor: Minor, capacity: Longs, threshold: int, joined: Mask) -> None:
    """Mark edges that no cut of capacity at most `threshold` crosses."""
    graph = minor.graph
    # A scan that starts in T ends on an allowed side, so it always finds a pair to merge when
    # only node budgets and sinks constrain the cut (Goemans and Soto).
    scan(minor.arcs, capacity, threshold, int(graph.place.argmax()), new_heap(graph.n), joined)
    if _is_thin(graph):
        mark_cycles(graph, minor.arcs, capacity, threshold, joined)
