"""Good cuts early, for the NP-hard constraints.

Coarsen the graph by matchings, cut the coarsest one, and carry that cut back up. At each level
the exact search moves the nodes in a band around the cut. With both sides anchored its bound is
strong, so the band can be wide. Nothing here is relied on: the goal checks what it is offered.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace

import numpy as np

from .._core.arrays import FREE, IN, OUT, Floats, Mask
from .._core.clock import Clock
from .._core.graph import Graph
from .._core.minor import Minor
from .._core.precision import LARGEST
from .._core.tuning import Tuning
from .._engine.explore import explore
from .._engine.goal import Least
from .._engine.instance import Instance
from .coarsen import match, spread
from .growth import attachment, offer_grown

_HUGE = 1e300


def improve(goal: Least, clock: Clock, remaining: Callable[[], Minor]) -> Iterator[int]:
    """Run cycles for ever, and claim a share of the work that falls while they fail.

    `remaining` gives a minor that holds every cut which could beat the incumbent.
    """
    tuning, rng = goal.instance.tuning, np.random.default_rng(0)
    failures = 0
    while True:
        value = goal.value
        chance = tuning.polish_chance / (2 if failures else 1)
        polish = goal.side is not None and rng.random() < chance
        minor = Minor(goal.instance.graph) if polish else remaining()
        for work in _cycle(minor, goal, clock, rng, polish):
            yield work * min(1 + failures // 2, tuning.most_failure_penalty)
            clock.check()
        failures = 0 if goal.value < value else failures + 1


def _cycle(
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
        yield goal.instance.tuning.restart_work(minor.graph)
    levels = [minor]
    while coarser := _coarsened(levels[-1], goal, rng, side):
        yield goal.instance.tuning.restart_work(levels[-1].graph)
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
    yield goal.instance.tuning.restart_work(minor.graph)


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
    usual = np.median(np.abs(minor.graph.weight), axis=0)
    give[k:] = usual.clip(0, min(instance.minimum.max(), _HUGE)) / 2
    minimum = instance.minimum - give
    minimum = np.where(instance.signed, minimum, np.maximum(minimum, instance.minimum / 2))
    limit = np.where(instance.limit < LARGEST, instance.limit + give, instance.limit)
    return replace(instance, limit=limit, minimum=minimum)


def _coarsened(
    minor: Minor, goal: Least, rng: np.random.Generator, side: Mask | None
) -> Minor | None:
    """Merge light pairs that are strongly attached, without crossing `side`."""
    graph, tuning = minor.graph, goal.instance.tuning
    if graph.n <= tuning.coarsest_nodes:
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
    return minor.contracted(left, label) if left < tuning.coarsening_share * graph.n else None


@np.errstate(over="ignore")
def _bulk(graph: Graph, instance: Instance) -> Floats:
    """Each node's weight, as a share of the most that a supernode should have."""
    room = np.minimum(instance.limit, np.where(instance.minimum > 0, 2 * instance.minimum, np.inf))
    room = np.where(instance.signed, np.inf, room)[graph.k :] / 2
    room[0] = min(room[0], graph.weight[:, 0].sum() / instance.tuning.fewest_supernodes)
    limited = (room > 0) & (room < np.inf)
    return (graph.weight[:, limited] / room[limited]).max(axis=1, initial=0)


def _search(minor: Minor, goal: Least, clock: Clock) -> Generator[int, None, bool]:
    """Search for a while. Return whether the search was complete."""
    allowance = goal.instance.tuning.band_effort * goal.instance.tuning.restart_work(minor.graph)
    for turn in explore(minor, goal, clock):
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
    tuning = goal.instance.tuning
    width = rng.uniform(*tuning.band_widths)
    for _ in range(tuning.band_rounds):
        graph, value = minor.graph, goal.value
        yield goal.instance.tuning.restart_work(minor.graph)
        place = np.where(_band(minor, side, width, rng, tuning), FREE, np.where(side, IN, OUT))
        place = np.where(graph.place == FREE, place, graph.place).astype(np.int8)
        band = minor.placed(place).merged(goal.instance.connected)
        complete = yield from _search(band, goal, clock)
        if goal.side is not None and goal.value < value:
            side = _project(minor, goal.side)
        elif complete:
            return
        else:
            width /= 3


def _band(minor: Minor, side: Mask, width: float, rng: np.random.Generator, tuning: Tuning) -> Mask:
    """The nodes nearest to the cut: on each side, about `width` times the smaller side."""
    graph = minor.graph
    crossing = graph.crossing(side)
    ends = rng.permutation(np.union1d(graph.tail[crossing], graph.head[crossing]))
    queue = np.empty(graph.n + len(ends), np.int32)
    queue[: len(ends)] = ends
    inside = int(np.count_nonzero(side))
    sizes = np.array([graph.n - inside, inside])
    room = np.minimum(width * sizes.min() + tuning.least_band_nodes, tuning.band_widths[1] * sizes)
    room = room.astype(np.int64)
    near = np.zeros(graph.n, bool)
    spread(minor.arcs, side, queue, len(ends), room, near)
    return near
