"""Good cuts early, for the NP-hard constraints.

Coarsen the graph by matchings, cut the coarsest one, and carry that cut back up. At each level
the exact search moves the nodes in a band around the cut. With both sides anchored its bound is
strong, so the band can be wide. Nothing here is relied on: the goal checks what it is offered.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace

import numpy as np

from .._kernels.arrays import FREE, IN, OUT, Floats, Mask
from .._kernels.coarsen import match, spread
from .._kernels.graph import Graph
from .clock import Clock
from .goal import Least
from .growth import attachment, offer_grown
from .instance import LARGEST, Instance
from .minor import Minor
from .narrow import cost_of_restart, narrow

_COARSEST = 50
_EFFORT = 12  # the work allowed for one search, in restarts


def cycle(
    minor: Minor, goal: Least, clock: Clock, rng: np.random.Generator, polish: bool
) -> Iterator[int]:
    """One pass down and up. With `polish` it starts from the incumbent, which it keeps intact."""
    instance, rows = goal.instance, goal.rows
    side = goal.side if polish else None
    budgets = [r for r in range(minor.graph.k) if instance.limit[r] < LARGEST]
    if goal.side is None and budgets and rng.random() < 0.5:
        # No cut is known to meet the budgets, so work towards one of them.
        rows = [budgets[rng.integers(len(budgets))]]
        limit = instance.limit.copy()
        limit[: minor.graph.k] = LARGEST
        instance = replace(instance, limit=limit)

    if not polish:
        offer_grown(minor, goal, clock, rng)
        yield cost_of_restart(minor)
    levels = [minor]
    while coarser := _coarsened(levels[-1], goal, rng, side):
        yield cost_of_restart(levels[-1])
        levels.append(coarser)
    tolerant = not polish and rng.random() < 0.5
    for level in [*levels[:0:-2], minor]:
        local = Least(
            _loosened(instance, level) if tolerant and level is not minor else instance, rows
        )
        if side is None:
            offer_grown(level, local, clock, rng)
            yield from _search(level, local, clock)
        else:
            yield from _refine(level, local, clock, rng, _project(level, side))
        if local.side is not None:
            side = local.side
            goal.offer(Minor(goal.instance.graph), side)
    yield cost_of_restart(minor)


def _project(minor: Minor, side: Mask) -> Mask:
    if minor.label is None:
        return side
    projected = np.zeros(minor.graph.n, bool)
    projected[minor.label] = side
    return projected


@np.errstate(over="ignore")
def _loosened(instance: Instance, minor: Minor) -> Instance:
    """Widen the node bounds by half a supernode, since a coarse cut cannot meet narrow ones."""
    k = minor.graph.k
    give = np.zeros(len(instance.limit))
    give[k:] = np.median(minor.graph.weight, axis=0).clip(0, min(instance.need.max(), 1e300)) / 2
    need = np.maximum(instance.need - give, instance.need / 2)
    limit = np.where(instance.limit < LARGEST, instance.limit + give, instance.limit)
    return replace(instance, limit=limit, need=need)


def _coarsened(
    minor: Minor, goal: Least, rng: np.random.Generator, side: Mask | None
) -> Minor | None:
    """Merge light pairs that are strongly attached, without crossing `side`."""
    graph = minor.graph
    if graph.n <= _COARSEST:
        return None
    bulk = _bulk(graph, goal.instance)
    mergeable = graph.place[graph.tail] == graph.place[graph.head]
    if side is not None:
        mergeable &= ~graph.crossing(_project(minor, side))
    edges = np.flatnonzero(mergeable)
    count = graph.weight[:, 0]
    rating = attachment(graph, goal.limit)[edges] * rng.uniform(0.5, 1, len(edges))
    rating /= np.sqrt(count[graph.tail[edges]] * count[graph.head[edges]])
    joined = np.zeros(graph.m, bool)
    mate = np.full(graph.n, -1, np.int32)
    match(graph.tail, graph.head, edges[np.argsort(-rating)], bulk, mate, joined)
    left, label = minor.labels(joined, goal.instance.connected)
    return minor.contracted(left, label) if left < 0.9 * graph.n else None


@np.errstate(over="ignore")
def _bulk(graph: Graph, instance: Instance) -> Floats:
    """Each node's weight, as a share of the most that a supernode should have."""
    room = np.minimum(instance.limit, np.where(instance.need > 0, 2 * instance.need, np.inf))
    room = room[graph.k :] / 2
    room[0] = min(room[0], graph.weight[:, 0].sum() / 12)
    limited = (room > 0) & (room < np.inf)
    return (graph.weight[:, limited] / room[limited]).max(axis=1, initial=0)


def _search(minor: Minor, goal: Least, clock: Clock) -> Generator[int, None, bool]:
    """Search for a while. Return whether the search was complete."""
    allowance = _EFFORT * cost_of_restart(minor)
    for turn in narrow(minor, goal, clock):
        yield turn.work
        allowance -= turn.work
        if allowance < 0:
            return False
    return True


def _refine(
    minor: Minor, goal: Least, clock: Clock, rng: np.random.Generator, side: Mask
) -> Iterator[int]:
    """Search bands around the cut, as long as that improves it."""
    goal.offer(minor, side)
    width = rng.uniform(0.2, 0.7)
    for _ in range(4):
        graph, value = minor.graph, goal.value
        yield cost_of_restart(minor)
        place = np.where(_band(minor, side, width, rng), FREE, np.where(side, IN, OUT))
        place = np.where(graph.place == FREE, place, graph.place).astype(np.int8)
        band = minor.placed(place).merged(goal.instance.connected)
        complete = yield from _search(band, goal, clock)
        if goal.side is not None and goal.value < value:
            side = _project(minor, goal.side)
        elif complete:
            return
        else:
            width /= 3


def _band(minor: Minor, side: Mask, width: float, rng: np.random.Generator) -> Mask:
    """The nodes nearest to the cut: on each side, about `width` times the smaller side."""
    graph = minor.graph
    crossing = graph.crossing(side)
    ends = rng.permutation(np.union1d(graph.tail[crossing], graph.head[crossing]))
    queue = np.empty(graph.n + len(ends), np.int32)
    queue[: len(ends)] = ends
    inside = int(np.count_nonzero(side))
    sizes = np.array([graph.n - inside, inside])
    room = np.minimum(width * sizes.min() + 20, 0.7 * sizes).astype(np.int64)
    near = np.zeros(graph.n, bool)
    spread(minor.arcs, side, queue, len(ends), room, near)
    return near
