"""Presolve and propagation on each node's *domain*: the parts that it may still join."""

import numpy as np

from .._core.arrays import Ints, Mask
from .._core.clock import Clock
from .._core.graph import Graph
from .._core.minor import Minor
from .._core.precision import LARGEST
from .._engine.reductions.pendant import Pendants
from .split import BestSplit, owners, unanchored


def reduced(goal: BestSplit, domain: Mask, clock: Clock) -> tuple[Minor, Mask] | None:
    """A minor that holds every allowed split, and its domains; or None if there is no split."""
    minor = Minor(goal.instance.graph)
    while True:
        clock.check()
        if not goal.plan.propagate(minor.graph, domain, by_paths=goal.instance.connected):
            return None
        if goal.instance.connected and not keep_reachable(minor.graph, domain, clock):
            return None
        count, label = minor.graph.components(inseparable(minor, domain, goal))
        if count == minor.graph.n:
            return None if breaks_a_bound(minor.graph, domain, goal) else (minor, domain)
        minor, domain = minor.contracted(count, label), merged_domain(domain, count, label)
        if not domain.any(axis=1).all():
            return None


def merged_domain(domain: Mask, count: int, label: Ints) -> Mask:
    """A supernode may join a part only if all its nodes may."""
    merged = np.ones((count, domain.shape[1]), bool)
    nodes, parts = np.nonzero(~domain)
    merged[label[nodes], parts] = False
    return merged


def keep_reachable(graph: Graph, domain: Mask, clock: Clock) -> bool:
    """A connected part holds only what it can reach. Return False if that leaves no split."""
    owner = owners(domain)
    for part in np.unique(owner[owner >= 0]):
        clock.check()
        allowed = domain[:, part]
        component = graph.components_among(allowed)[1]
        allowed &= component == component[(owner == part).argmax()]
    return bool(domain.any(axis=1).all())


@np.errstate(over="ignore", invalid="ignore")
def breaks_a_bound(graph: Graph, domain: Mask, goal: BestSplit) -> bool:
    """Whether the edges already cut, or the nodes that a part must or may hold, break a bound."""
    is_cut = ~(domain[graph.tail] & domain[graph.head]).any(axis=1)
    if (graph.cost[is_cut].sum(axis=0) > goal.limit[: graph.k]).any():
        return True
    owner = owners(domain)
    is_placed, lacking = owner >= 0, unanchored(owner, goal.parts)
    if not domain.any(axis=0).all() or np.count_nonzero(~is_placed) < len(lacking):
        return True
    criteria = graph.node_weight.T, goal.instance.signed[graph.k :], *(x.T for x in goal.ranges)
    for weight, is_signed, minimum, limit in zip(*criteria, strict=True):
        if limit.min() == np.inf and minimum.max() == (-np.inf if is_signed else 0):
            continue
        if not is_signed and weight.max() > limit.max():
            return True
        least, most = (
            np.where(domain.T & (is_placed | helps), weight, 0).sum(axis=1)
            for helps in (weight < 0, weight > 0)
        )
        if (least > limit).any() or (most < minimum).any():
            return True
    return False


def inseparable(minor: Minor, domain: Mask, goal: BestSplit) -> Mask:
    """The edges that no allowed split cuts, whatever the bound."""
    graph, owner = minor.graph, owners(domain)
    joined = (graph.cost > goal.limit[: graph.k]).any(axis=1)
    at_tail = owner.take(graph.tail)
    joined |= (at_tail == owner.take(graph.head)) & (at_tail >= 0)
    if goal.instance.connected:
        _mark_pendants(minor, owner, goal, joined)
    return joined


@np.errstate(over="ignore", invalid="ignore")
def _mark_pendants(minor: Minor, owner: Ints, goal: BestSplit, joined: Mask) -> None:
    graph = minor.graph
    pendants = Pendants(minor, int(np.diff(minor.arcs.start).argmax()))
    holds = np.array([pendants.hold(np.flatnonzero(owner == part)) for part in range(goal.parts)])
    for weight, minimum in zip(graph.node_weight.T, goal.ranges.least.T, strict=True):
        if minimum.max() > 0 and np.abs(weight).sum() < LARGEST / 2:
            holds &= pendants.totals(weight)[1] >= minimum[:, None]
    pendants.mark(holds.sum(axis=0) == 0, joined)
