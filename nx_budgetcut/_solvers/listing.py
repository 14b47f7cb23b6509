"""Every allowed cut within fixed limits, each once, in batches."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from .._kernels.arrays import IN, OUT, Floats, Ints, Mask
from .._kernels.links import follow
from .._kernels.search import DONE
from .clock import Clock
from .goal import Goal, Least
from .instance import EXACT, LARGEST, TOLERANCE, Instance
from .minimize import minimize
from .minor import Minor
from .narrow import start_search
from .probe import probes_for
from .reduce import reduce

_LARGEST_BATCH = 4096


class _Reader:
    """What the batches from one minor share."""

    def __init__(self, instance: Instance, minor: Minor) -> None:
        self.instance = instance
        self.minor = Minor(
            minor.graph, minor.label
        )  # without the arcs, which cuts would keep alive

    @cached_property
    def survivors(self) -> tuple[Ints, Ints, Floats]:
        """The original edges that the minor can cut: their ends there, and their first cost."""
        edges, tail, head = self.minor.survivors(self.instance.graph)
        return tail, head, self.instance.graph.cost[edges, 0]


class Batch:
    """Listed sides. Each costs a few bytes, since they share the nodes that they start with."""

    def __init__(self, reader: _Reader, link: Ints, last_link: Ints, values: Floats) -> None:
        self._reader, self._link, self._last_link, self._values = reader, link, last_link, values

    def __len__(self) -> int:
        return len(self._values)

    def _on_minor(self, index: int) -> Mask:
        last, flipped = self._last_link[index].tolist()
        side = np.zeros(self._reader.minor.graph.n, bool)
        follow(self._link, last, side)
        return ~side if flipped else side

    def side(self, index: int) -> Mask:
        return self._reader.minor.lift(self._on_minor(index))

    def value(self, index: int) -> float:
        """The total in row 0, correctly rounded: the same whichever minor the cut is met in."""
        value = self._values.item(index)
        if self._reader.instance.whole[0] and value < EXACT:
            return value
        tail, head, cost = self._reader.survivors
        side = self._on_minor(index)
        return math.fsum(cost[side.take(tail) != side.take(head)].tolist())


def list_sides(goal: Goal, least: float, clock: Clock) -> Iterator[Batch]:
    """List the allowed cuts within the goal's limits, which may be lowered along the way.

    `least` is the least total in row 0 of an allowed cut.
    """
    instance = goal.instance
    if instance.graph.place.any() or not instance.need.any():
        yield from _list(Minor(instance.graph), goal, least, clock, skip_mirrors=False)
        return
    # Both sides of a cut may be allowed. It is listed by the one that holds a chosen node.
    graph = instance.graph
    chosen = np.bincount(np.concatenate((graph.tail, graph.head)), minlength=graph.n).argmax()
    for where in (IN, OUT):
        place = graph.place.copy()
        place[chosen] = where
        yield from _list(Minor(graph).placed(place), goal, least, clock, skip_mirrors=where == OUT)


def _list(
    minor: Minor, goal: Goal, least: float, clock: Clock, skip_mirrors: bool
) -> Iterator[Batch]:
    instance = goal.instance
    reduced = reduce(minor, goal, goal.limit, clock)
    if reduced is None:
        return
    minor, metric = reduced
    search = start_search(instance, minor, metric, goal.limit)
    probes = probes_for(instance, search, clock)
    run, reader = search.run, _Reader(instance, minor)
    run["exhaustive"], run["skip_mirrors"] = True, skip_mirrors
    if not instance.connected:
        # Under upper budgets alone each component of an allowed side is allowed as well.
        plain = least if instance.hereditary and not run["flip"] else _plain(instance, minor, clock)
        search.rules.floor[:] = least if instance.hereditary else plain, plain
        if not instance.whole[0]:
            search.rules.floor[:] *= 1 - TOLERANCE
    output = search.output = search.output._replace(
        link=np.empty((2 * minor.graph.n + 4 * _LARGEST_BATCH, 2), np.int32),
        last_link=np.empty((_LARGEST_BATCH, 2), np.int32),
        value=np.empty(_LARGEST_BATCH),
    )

    run["most_sides"] = 1  # the first cut comes at once, and later ones in growing batches
    while True:
        clock.check()
        status = search.advance()
        if sides := run["sides"]:
            link = output.link[: run["links"]].copy()
            yield Batch(reader, link, output.last_link[:sides].copy(), output.value[:sides].copy())
            run["sides"] = run["links"] = run["linked"] = 0
            run["most_sides"] = min(2 * run["most_sides"], _LARGEST_BATCH)
            search.tighten(goal.limit)
        if status == DONE and not (probes and probes.next_wave()):
            return


def _plain(instance: Instance, minor: Minor, clock: Clock) -> float:
    """The least total in row 0 of any cut of the minor, allowed or not."""
    graph = minor.graph._replace(place=np.zeros(minor.graph.n, np.int8))
    limit = np.full(len(instance.limit), math.inf)
    limit[: graph.k] = LARGEST
    free = replace(instance, graph=graph, limit=limit, need=np.zeros(len(limit)))
    goal = Least(free, [0])
    minimize(goal, clock)
    return goal.value
