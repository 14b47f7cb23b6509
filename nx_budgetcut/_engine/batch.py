"""A search for every allowed side, which hands them over in batches."""

from typing import Annotated, NamedTuple

import numpy as np

from .._core.arrays import IN, Floats, Ints, IntTable, Mask, Records, record
from .._core.graph import Arcs, Graph
from .._core.jit import kernel, step
from .._core.precision import TOLERANCE
from .branching import FOUND, search
from .guide import Guide
from .instance import Instance
from .reduce import Reduced
from .search import Search
from .state import Bounds, Findings, Flow, Settings, Sweep, Tree

_LINKS_PER_SIDE = 4  # beyond those that a side shares with the one before it, as a rule
_FIRST = -1  # what a side's first link follows

_LENGTHS = record(sides=int, links=int)


class Sides(NamedTuple):
    """Each side costs a few bytes, since it shares the nodes that it starts with."""

    link: IntTable  # a node, and the link before it
    last_link: Ints  # by side
    value: Floats  # by side: its total in row 0

    def mask(self, index: int, n: int) -> Mask:
        side = np.zeros(n, bool)
        _follow(self.link, self.last_link.item(index), side)
        return side


class _Batch(NamedTuple):
    lengths: Annotated[Records, _LENGTHS]
    sides: Sides  # the batch is full when these are
    link_of: Ints  # by position in `Tree.inside`
    skips_mirrors: bool  # leave out a side whose complement is allowed too


class ListingSearch(Search):
    """`floor` is the least cost in row 0 of a component of an allowed side."""

    def __init__(
        self, instance: Instance, reduced: Reduced, limit: Floats, floor: float, skips_mirrors: bool
    ) -> None:
        super().__init__(instance, reduced.minor, reduced.surrogate, limit)
        self.settings = self.settings._replace(listing=True)
        self.bounds = self.bounds._replace(floor=floor)
        n = self.minor.graph.n
        link = np.empty((2 * n + _LINKS_PER_SIDE * self._tuning.largest_batch, 2), np.int32)
        sides = _room_for(1, link)
        self._batch = _Batch(np.zeros(1, _LENGTHS), sides, np.empty(n, np.int32), skips_mirrors)

    def _run(self, pause: int) -> int:
        return _fill_batch(*self._arguments(self._batch, pause))

    def take_batch(self) -> Sides | None:
        """The sides found since the last call. The first comes alone, and later batches grow."""
        (link, last_link, value), (count, links) = self._batch.sides, self._batch.lengths.item()
        if not count:
            return None
        self._batch.lengths[0] = self.findings.tally["unchanged"] = 0
        room = _room_for(min(2 * count, self._tuning.largest_batch), link)
        self._batch = self._batch._replace(sides=room)
        return Sides(link[:links].copy(), last_link[:count], value[:count])


def _room_for(count: int, link: IntTable) -> Sides:
    return Sides(link, np.empty(count, np.int32), np.empty(count))


@kernel
def _fill_batch(
    graph: Graph,
    arcs: Arcs,
    settings: Settings,
    bounds: Bounds,
    tree: Tree,
    flow: Flow,
    sweep: Sweep,
    findings: Findings,
    guide: Guide | None,
    batch: _Batch,
    pause: int,
) -> int:
    """Like `search`, but FOUND means that the batch is full."""
    while True:
        status = search(graph, arcs, settings, bounds, tree, flow, sweep, findings, guide, pause)
        if status != FOUND:
            return status
        is_skipped = batch.skips_mirrors and _complement_fits(graph, bounds, tree, findings.totals)
        if not is_skipped and _add_inside(tree, findings, batch):
            return FOUND


@step
def _complement_fits(graph: Graph, bounds: Bounds, tree: Tree, inside: Floats) -> bool:
    """Whether the nodes that are not inside meet the node bounds too."""
    limit, weight, place = bounds.limit, graph.weight, tree.place
    k = graph.cost.shape[1]
    for row in range(k, len(limit)):
        # At least this: `positive` was raised by one tolerance, and is lowered by far more.
        total = bounds.positive[row] * (1 - 10 * TOLERANCE) - bounds.negative[row]
        if limit[row] < total - inside[row] and total < np.inf:
            return False
    for row in range(k, len(limit)):
        total = 0.0  # added up afresh, since a difference of floats can lose every digit
        for v in range(len(place)):
            if place[v] != IN:
                total += weight[v, row - k]
        tree.counters[0].work += len(place)
        if total > limit[row] or total < bounds.minimum[row]:
            return False
    return True


@step
def _add_inside(tree: Tree, findings: Findings, batch: _Batch) -> bool:
    """List the inside. Return whether the batch is full."""
    link, last_link, value = batch.sides
    lengths, link_of, tally = batch.lengths[0], batch.link_of, findings.tally[0]
    size = tree.levels[tree.counters[0].depth].inside
    for i in range(tally.unchanged, size):
        link[lengths.links, 0] = tree.inside[i]
        link[lengths.links, 1] = link_of[i - 1] if i else _FIRST
        link_of[i] = lengths.links
        lengths.links += 1
    tally.unchanged = size
    last_link[lengths.sides] = link_of[size - 1]
    value[lengths.sides] = findings.totals[0]
    lengths.sides += 1
    return lengths.sides == len(value) or lengths.links + len(link_of) > len(link)


@kernel
def _follow(link: IntTable, last: int, side: Mask) -> None:
    while last != _FIRST:
        side[link[last, 0]] = True
        last = link[last, 1]
