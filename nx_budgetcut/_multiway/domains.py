"""Narrowing each node's *domain*: the parts that it may still join."""

import numpy as np

from .._core.arrays import Ints, Mask
from .._core.graph import Graph
from .._core.minor import Minor
from .._core.precision import LARGEST
from .._engine.reductions.pendant import Pendants
from .split import BestSplit, owners


def merged_domain(domain: Mask, count: int, label: Ints) -> Mask:
    """A supernode may join a part only if all its nodes may."""
    merged = np.ones((count, domain.shape[1]), bool)
    nodes, parts = np.nonzero(~domain)
    merged[label[nodes], parts] = False
    return merged


def keep_reachable(graph: Graph, domain: Mask) -> bool:
    """A connected part holds only what it can reach. Return False if that leaves no split."""
    owner = owners(domain)
    for part, allowed in enumerate(domain.T):
        piece = graph.pieces_among(allowed)[1]
        allowed &= piece == piece[(owner == part).argmax()]
    return bool(domain.any(axis=1).all())


@np.errstate(over="ignore", invalid="ignore")
def breaks_a_bound(graph: Graph, domain: Mask, goal: BestSplit) -> bool:
    """Whether the edges that are cut already, or the nodes that a part must or may have, do."""
    is_cut = ~(domain[graph.tail] & domain[graph.head]).any(axis=1)
    if (graph.cost[is_cut].sum(axis=0) > goal.limit[: graph.k]).any():
        return True
    is_placed = owners(domain) >= 0
    for row in range(graph.k, len(goal.limit)):
        weight, limit, minimum = graph.column(row), goal.limit[row], goal.instance.minimum[row]
        is_signed = goal.instance.signed[row]
        if limit == np.inf and minimum == (-np.inf if is_signed else 0):
            continue
        if not is_signed and weight.max() > limit:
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
    holds = [pendants.hold(np.flatnonzero(owner == part)) for part in range(goal.parts)]
    holds_a_part = np.any(holds, axis=0)
    for row in np.flatnonzero(goal.instance.minimum > 0).tolist():
        if np.abs(graph.column(row)).sum() < LARGEST / 2:
            holds_a_part &= pendants.totals(graph.column(row))[1] >= goal.instance.minimum[row]
    pendants.mark(~holds_a_part, joined)
