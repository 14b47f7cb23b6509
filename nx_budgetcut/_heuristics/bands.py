"""Refining a cut by the exact search, on a band of nodes around it.

With both sides anchored the search's bound is strong, so the band can be wide.
"""

import numpy as np

from .._core import effort
from .._core.arrays import FREE, IN, OUT, Ints, Longs, Mask
from .._core.clock import Clock
from .._core.graph import Arcs
from .._core.jit import kernel
from .._core.minor import Minor
from .._engine.explore import explore
from .._engine.goal import Least

FIRST_WIDTH, _WIDEST_BAND = 0.06, 0.7
"""A band's width on each side, relative to the smaller side."""

_LEAST_BAND_NODES = 20  # that a band gets on each side besides
_BAND_EFFORT = 12  # the work allowed for searching one band, in restarts
_BAND_ROUNDS, _WORTHWHILE_GAIN = 5, 0.015  # a cut gets another band after such a relative gain
_BAND_WORK = 4  # of building a band, for each edge and node


def search_briefly(minor: Minor, goal: Least, clock: Clock) -> int:
    """Search until a few restarts' work is spent, and return the work."""
    work = 0
    for pause in explore(minor, goal, clock):
        work += pause.work
        if work > _BAND_EFFORT * effort.restart_work(minor.graph):
            break
    return work


def search_bands(
    level: Minor, side: Mask, goal: Least, width: float, clock: Clock, rng: np.random.Generator
) -> int:
    """Search bands of about `width`, each around the last one's cut, while they gain enough.

    Return the work.
    """
    graph, work = level.graph, 0
    width *= 2 ** rng.uniform(-1, 1)
    for _ in range(_BAND_ROUNDS):
        value = goal.value
        place = np.where(_band(level, side, width, rng), FREE, np.where(side, IN, OUT))
        band = level.placed(np.where(graph.place == FREE, place, graph.place).astype(np.int8))
        work += search_briefly(band.merged(goal.instance.connected), goal, clock)
        work += _BAND_WORK * (graph.n + graph.m)
        if goal.side is None or value - goal.value <= abs(goal.value) * _WORTHWHILE_GAIN:
            break
        side = goal.side
    return work


def _band(level: Minor, side: Mask, width: float, rng: np.random.Generator) -> Mask:
    """The nodes nearest to the cut: on each side, about `width` times the smaller side."""
    graph = level.graph
    crossing = graph.crossing(side)
    ends = rng.permutation(np.union1d(graph.tail[crossing], graph.head[crossing]))
    queue = np.empty(graph.n + len(ends), np.int32)
    queue[: len(ends)] = ends
    inside = int(np.count_nonzero(side))
    sizes = np.array([graph.n - inside, inside])
    room = np.minimum(width * sizes.min() + _LEAST_BAND_NODES, _WIDEST_BAND * sizes)
    near = np.zeros(graph.n, bool)
    _spread(level.arcs, side, queue, len(ends), room.astype(np.int64), near)
    return near


@kernel
def _spread(arcs: Arcs, side: Mask, queue: Ints, size: int, room: Longs, near: Mask) -> None:
    """Mark nodes breadth first from the first `size` of `queue`: `room[0]` in T, `room[1]` in S."""
    start, to, _, _ = arcs
    visit = 0
    while visit < size:
        v = queue[visit]
        visit += 1
        for arc in range(start[v], start[v + 1]):
            w = to[arc]
            which = 1 if side[w] else 0
            if not near[w] and room[which] > 0:
                room[which] -= 1
                near[w] = True
                queue[size] = w
                size += 1
