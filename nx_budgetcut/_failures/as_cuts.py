"""Failures as cuts of the supply graph, for the engine: the worst one, and lists of the next.

The lost vertices are a side under one edge budget. A shared risk spreads its cost over the arcs
that a failure may need, which makes the cut a relaxation: its bound holds, but its side may cost
too much.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._core import effort
from .._core.arrays import OUT, Floats, Ints, Mask
from .._core.breadth_first import reached
from .._core.clock import Clock
from .._core.graph import Graph
from .._core.merge import as_directed
from .._core.minor import Minor
from .._core.precision import ROUNDING
from .._engine.goal import Goal, Most
from .._engine.instance import Instance
from .._engine.reductions.reduce import reduce
from .._engine.search.branching import DONE
from .._engine.search.enumeration import ListingSearch
from .._problems.optimum import Optimum
from .._scheduling.tasks import Job, Offer
from .losses import Losses
from .reduction import SUPPLY
from .shortlist import Shortlist

_SIZE, _NEGATED_SIZE = 2, 3  # criteria
_FIRST_DROP, _DROP_GROWTH = 2.0**-13, 4.0  # a listing's target lies this share below the bound
_SIDE_WORK = 4  # to read a listed side, for each arc


def lost_sides(losses: Losses, lists: bool) -> Instance:
    """Where no vertex was added, direction tells nothing, and the reductions are stronger
    without."""
    (net, supply, node), elements = losses.layout, losses.elements
    is_relaxed = bool((supply.takes > 1).any())
    share = net.cost / supply.takes.clip(1) * (1 - ROUNDING * is_relaxed)
    tail, head, cost = supply.head, supply.tail, np.append(share, math.inf)[supply.element]
    cost[~reached(supply.n, tail, head, net.size > 0)[tail]] = math.inf  # it feeds no size
    is_undirected = not elements.directed and node[SUPPLY + 1 :].min() >= 0
    if not (is_undirected or lists):
        _bar_dominated(tail, head, cost, net.size)
    if not is_undirected:  # a vertex with one feed is lost with it
        follows = np.bincount(tail)[tail] == 1
        tail, head = np.append(tail, head[follows]), np.append(head, tail[follows])
        cost = np.append(cost, np.full(len(tail) - len(cost), math.inf))
    weight, place = np.column_stack((np.ones(supply.n), net.size)), np.zeros(supply.n, np.int8)
    place[SUPPLY] = OUT
    graph = as_directed(Graph(tail, head, cost.reshape(-1, 1), weight, place))
    return Instance(
        graph.undirected(np.maximum) if is_undirected else graph,
        limit=np.array([elements.budget, math.inf, math.inf]),
        minimum=np.zeros(3),
        whole=np.array([not is_relaxed, True, elements.is_whole]),
        signed=np.zeros(3, bool),
    )


def _bar_dominated(tail: Ints, head: Ints, cost: Floats, size: Floats) -> None:
    """The worst failure needs no edge that is dearer than its node, nor a node dearer than its
    edges.

    A vertex with no size that feeds only one other can change sides, and pay for the cheaper.
    """
    n = len(size)
    is_entry = (size == 0) & (np.bincount(head, None, n) == 1) & (np.arange(n) != SUPPLY)
    cost[is_entry[head] & (cost > np.bincount(tail, cost, n)[head])] = math.inf
    cost[is_entry[tail] & (cost > np.bincount(head, cost, n)[tail])] = math.inf


class WorstCut(Optimum):
    """The heaviest side. It takes the failures of other methods, and gives them its own."""

    def __init__(self, losses: Losses, instance: Instance, best: Shortlist, compound: bool) -> None:
        self._losses, self._best, self._compound = losses, best, compound
        goal = Most(instance.with_negation(_SIZE), [_NEGATED_SIZE])
        self._whole, self._given, self._taken = Minor(goal.instance.graph), 0.0, 0.0
        super().__init__(goal, self._whole)

    @property
    def upper_bound(self) -> float:
        return -self.goal.lower_bound

    def exchange(self) -> None:
        goal, best = self.goal, self._best
        if -goal.value > max(self._given, best.cutoff) and (side := goal.side) is not None:
            self._given = -goal.value
            best.add(self._losses.best_in(self._losses.cut(side), self._compound))
        if best.cutoff > max(self._taken, -goal.value) and best.found:
            self._taken = best.cutoff
            goal.offer(self._whole, self._losses.side(best.found[0][1]))


class CutListing:
    """Lists the supplied sides down to ever lower targets, until one holds all that are wanted.

    The engine lists only what the supply reaches, so nearly every side is a failure of its own.
    """

    def __init__(
        self, losses: Losses, instance: Instance, best: Shortlist, compound: bool, top: float
    ) -> None:
        self._losses, self._instance, self._best, self._compound = losses, instance, best, compound
        self.upper_bound = top  # of the failures that it has not listed
        self._steps: Iterator[int] | None = None

    @property
    def is_done(self) -> bool:
        return self.upper_bound <= self._best.cutoff

    def next_job(self, offer: Offer) -> Job:
        return Job("enumeration", self._advance, int, is_local=True)

    def _advance(self, clock: Clock) -> int:
        self._steps = self._steps or self._descend(clock)
        return next(self._steps, 0)

    def _descend(self, clock: Clock) -> Iterator[int]:
        drop = _FIRST_DROP if self._best.count else 1.0
        while not self.is_done:
            target = self.upper_bound * (1 - drop)
            yield from self._list_above(target, clock)
            self.upper_bound, drop = max(target, 0.0), drop * _DROP_GROWTH

    def _limit(self, target: float) -> Floats:
        """The supplied side must be light enough to leave a greater loss than the target."""
        instance, target = self._instance, max(target, self._best.cutoff)
        limit, total = instance.limit.copy(), instance.graph.column(_SIZE).sum()
        if instance.whole[_SIZE]:
            limit[_SIZE] = total - math.floor(target) - 1
        else:
            limit[_SIZE] = total - target + instance.graph.n * math.ulp(total)
        return limit

    def _list_above(self, target: float, clock: Clock) -> Iterator[int]:
        graph, limit = self._instance.graph.reversed(), self._limit(target)
        instance = replace(self._instance, graph=graph, limit=limit, lists_reached=True)
        reduced = reduce(Minor(graph), Goal(instance), clock)
        yield effort.restart_work(graph)
        if reduced is None:
            return
        search, status = ListingSearch(instance, reduced, instance.limit, 0.0, False), None
        while status != DONE:
            before, status = search.work, search.advance()
            work = search.work - before + effort.pause_work()
            if sides := search.take_batch():
                for index in range(len(sides.value)):
                    self._read(~search.minor.lift(sides.mask(index, search.minor.graph.n)))
                    yield _SIDE_WORK * graph.m + effort.pause_work()
            search.tighten(self._limit(target))
            yield work

    def _read(self, lost: Mask) -> None:
        """A stream forgets its failures, so it takes each only from the one side that it loses."""
        chosen = self._losses.cut(lost)
        found = self._losses.listed(chosen, self._compound)
        if found and (self._best.count or np.array_equal(self._losses.side(found[1]), lost)):
            self._best.add([found])
