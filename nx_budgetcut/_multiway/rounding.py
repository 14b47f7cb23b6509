"""From the relaxation's fractions to an allowed split: repair it, and move nodes between pairs."""

from dataclasses import replace

import numpy as np

from .._core.arrays import FREE, IN, OUT, Floats, Ints, Mask
from .._core.clock import Clock
from .._core.graph import Graph
from .._core.minor import Minor
from .._engine.goal import Least
from .._heuristics.multilevel import Cycle, clamped
from .._heuristics.repair import connected_parts
from .split import BestSplit, owners


def rounded(
    minor: Minor, domain: Mask, fraction: Floats, goal: BestSplit, rng: np.random.Generator
) -> Ints | None:
    """Each node in the part of its largest fraction, and then each part made connected."""
    part = np.where(domain, fraction, -1).argmax(axis=1).astype(np.int32)
    if not goal.instance.connected:
        return part
    return connected_parts(minor, part, owners(domain), clamped(minor.graph).cost[:, 0], rng)


def refine_pairs(
    minor: Minor, domain: Mask, part: Ints, goal: BestSplit, clock: Clock, rng: np.random.Generator
) -> int:
    """Run a multilevel cycle on the cut between each two neighbouring parts. Return the work."""
    graph, owner, work = clamped(minor.graph), owners(domain), 0
    ends = np.sort([part[graph.tail], part[graph.head]], axis=0)
    pairs = np.unique(ends[:, ends[0] != ends[1]], axis=1).T
    for one, other in rng.permutation(pairs).tolist():
        nodes = np.flatnonzero((part == one) | (part == other))
        cycle = Cycle(
            _pair_goal(graph, owner, part, nodes, one, goal), clock, int(rng.integers(2**32))
        )
        score, side = cycle.refine([part[nodes] == one])
        work += cycle.work
        if score.violation < np.inf:
            part = part.copy()
            part[nodes] = np.where(side, one, other)
            goal.offer(minor, part)
    return work


def _pair_goal(
    graph: Graph, owner: Ints, part: Ints, nodes: np.ndarray, one: int, goal: BestSplit
) -> Least:
    """Two parts as the sides of a cut. S is the part `one`, and T's bounds pass to it."""
    position = np.full(graph.n, -1, np.int32)
    position[nodes] = np.arange(len(nodes))
    tail, head, k = position[graph.tail], position[graph.head], graph.k
    inner = (tail >= 0) & (head >= 0)
    place = np.where(owner[nodes] < 0, FREE, np.where(owner[nodes] == one, IN, OUT)).astype(np.int8)
    pair = Graph(tail[inner], head[inner], graph.cost[inner], graph.weight[nodes], place)

    limit, minimum, total = goal.limit.copy(), goal.instance.minimum.copy(), pair.weight.sum(axis=0)
    limit[1:k] = (limit[1:k] - graph.cost[graph.crossing(part) & ~inner, 1:].sum(axis=0)).clip(0)
    limit[k:] = np.minimum(goal.limit[k:], total - goal.instance.minimum[k:])
    minimum[k:] = np.maximum(goal.instance.minimum[k:], total - goal.limit[k:])
    return Least(replace(goal.instance, graph=pair, limit=limit, minimum=minimum), [0])
