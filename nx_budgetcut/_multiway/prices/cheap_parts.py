"""Every part whose net cost is within a limit, by the two-sided engine.

Two more nodes, a sink and a source, turn the prices into edges. A node's edge to the source costs
its price if that is positive, and its edge to the sink the rest. A side then costs its part's net
cost, plus all the positive prices.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._core import effort
from ..._core.arrays import IN, OUT, BitTable, Floats, Ints, IntTable, Mask, MaskTable, Places
from ..._core.clock import Clock
from ..._core.graph import Arcs, Graph, arcs_of
from ..._core.jit import kernel
from ..._core.minor import Minor
from ..._engine.bounds.surrogate import alone
from ..._engine.instance import Instance
from ..._engine.reductions.reduce import Reduced
from ..._engine.search.batch import follow
from ..._engine.search.branching import DONE
from ..._engine.search.lister import ListingSearch
from ..._scheduling.tasks import Job, Offer
from .market import Market, Room, can_fill

_ENOUGH_PARTS = 12  # one at a time would take the bundle many more checks on counties


class Found(NamedTuple):
    """Parts of one kind."""

    kind: int
    bits: BitTable  # their nodes, packed
    net: Floats


class _Branch(NamedTuple):
    kind: int
    place: Places
    patience: int = 1  # it gets this many times the usual work


class Listing:
    """A task. With `tightens`, a kind's limit falls below its parts, once enough are found."""

    def __init__(self, market: Market, prices: Floats, limits: Floats, tightens: bool) -> None:
        self._market, self.prices, self._tightens = market, prices, tightens
        self.limits = limits.copy()
        self._stack = [_Branch(kind, place) for kind, place in enumerate(market.places)]
        self._running = self._begun = self.work = self.count = 0
        self.found: list[Found] = []

    @property
    def is_complete(self) -> bool:
        return not (self._stack or self._running)

    def least(self) -> Floats:
        """Once it is complete: by kind, a net cost that no part is under."""
        least = self.limits + 1
        for kind, _, net in self.found:
            least[kind] = min(least[kind], net.min())
        return least

    def next_job(self, offer: Offer) -> Job | None:
        """As many branches as usually fill the allowance."""
        if not self._stack:
            return None
        usual = self.work // self._begun if self._begun else offer.allowance
        branches = self._stack[-max(1, offer.allowance // usual) :]
        del self._stack[-len(branches) :]
        self._running += 1
        terms = _Terms(self._market, self.prices, self.limits.copy(), self._tightens)
        run = partial(_search_some, terms, branches, offer.allowance)
        expected = min(usual * len(branches), offer.allowance)
        return Job(run, self._take, expected, self._market.instance.graph, offer.is_local)

    def _take(self, outcome: "_Outcome") -> int:
        self._stack += outcome.open
        self._running -= 1
        self._begun += outcome.begun
        self.work += outcome.work
        self.found += outcome.found
        self.count += sum(len(found.net) for found in outcome.found)
        np.minimum(self.limits, outcome.limits, out=self.limits)
        return outcome.work


class _Terms(NamedTuple):
    market: Market
    prices: Floats
    limits: Floats
    tightens: bool


class _Outcome(NamedTuple):
    found: list[Found]
    limits: Floats
    open: list[_Branch]
    begun: int
    work: int


def _search_some(terms: _Terms, branches: list[_Branch], allowance: int, clock: Clock) -> _Outcome:
    """The last first. None is begun once it would have under half of the allowance."""
    searcher = _Searcher(terms._replace(limits=terms.limits.copy()), clock)
    waiting = list(branches)
    left: list[_Branch] = []
    while waiting and not left and 2 * searcher.work <= allowance:
        left = searcher.search(waiting.pop(), allowance - searcher.work)
    begun = len(branches) - len(waiting)
    return _Outcome(searcher.found, searcher.terms.limits, waiting + left, begun, searcher.work)


class _Searcher:
    def __init__(self, terms: _Terms, clock: Clock) -> None:
        self.terms, self._clock, graph = terms, clock, terms.market.instance.graph
        self._level, self._priced = Minor(graph), Minor(_with_prices(graph, terms.prices))
        self._offset = float(terms.prices.clip(0).sum())
        # The sink joins all that is not in the part. The source joins nothing.
        inner = np.arange(self._priced.graph.n) <= graph.n
        self._links = arcs_of(self._priced.graph.induced(inner))
        self.found: list[Found] = []
        self.work = effort.PYTHON_WORK

    def search(self, branch: _Branch, allowance: int) -> list[_Branch]:
        """Return the branches that are still open."""
        if self.terms.limits[branch.kind] + self._offset < 0:
            return []
        minor = self._priced.placed(np.append(branch.place, (OUT, IN)).astype(np.int8))
        instance = self._instance(minor.graph, branch.kind)
        reduced = Reduced(minor, alone(instance.limit[:1] + 1, 0))
        search = ListingSearch(instance, reduced, instance.limit, 0.0, skips_mirrors=False)
        search.connect_by(self._links)
        is_done = False
        while not is_done and search.work <= allowance * branch.patience:
            self._clock.check()
            is_done = search.advance(min(effort.SLICE_WORK, allowance)) == DONE
            if sides := search.take_batch():
                self._keep(branch.kind, sides.link, sides.last_link, sides.value - self._offset)
                limit = self._instance(minor.graph, branch.kind).limit
                search.tighten(np.append(max(limit[0], 0), limit[1:]))
        self.work += search.work + effort.PYTHON_WORK
        places = [] if is_done else search.open_branches()
        patience = 2 * branch.patience if len(places) == 1 else 1
        return [_Branch(branch.kind, place[:-2], patience) for place in places]

    def _instance(self, graph: Graph, kind: int) -> Instance:
        market = self.terms.market
        limit = np.append(self.terms.limits[kind] + self._offset, market.ranges.most[kind])
        minimum = np.append(0.0, market.ranges.least[kind])
        return replace(market.instance, graph=graph, limit=limit, minimum=minimum)

    def _keep(self, kind: int, link: IntTable, last_link: Ints, net: Floats) -> None:
        n = self._level.graph.n
        sides = np.zeros((len(net), n + 2), bool)
        _follow_all(link, last_link, sides)
        members = np.ascontiguousarray(sides[:, :n])
        kept = self.terms.tightens | _is_fillable(self.terms.market, self._level, members)
        self.work += len(net) * (n + self._level.graph.m) // 2
        if kept.any():
            self.found.append(Found(kind, np.packbits(members[kept], axis=1), net[kept]))
            nets = [found.net for found in self.found if found.kind == kind and self.terms.tightens]
            if sum(map(len, nets)) >= _ENOUGH_PARTS:
                self.terms.limits[kind] = min(self.terms.limits[kind], min(map(min, nets)) - 1)


def _with_prices(graph: Graph, prices: Floats) -> Graph:
    """Every node has an edge to both new ones, though one of the two is free."""
    n, nodes = graph.n, np.arange(graph.n, dtype=np.int32)
    return Graph(
        np.concatenate((graph.tail, nodes, nodes)),
        np.concatenate((graph.head, np.repeat(np.array([n, n + 1], np.int32), n))),
        np.concatenate((graph.cost[:, 0], (-prices).clip(0), prices.clip(0)))[:, None],
        np.vstack((graph.weight, np.zeros((2, graph.weight.shape[1])))),
        np.zeros(n + 2, np.int8),
    )


def _is_fillable(market: Market, level: Minor, members: MaskTable) -> Mask:
    kept, queue = np.empty(len(members), bool), np.empty(level.graph.n, np.int32)
    _judge(level.arcs, market.room, members.copy(), queue, int(market.counts.sum()) - 1, kept)
    return kept


@kernel
def _judge(
    arcs: Arcs, room: Room, members: MaskTable, queue: Ints, others: int, kept: Mask
) -> None:
    for at in range(len(members)):
        kept[at] = can_fill(arcs, room, members[at], queue, others)


@kernel
def _follow_all(link: IntTable, last_link: Ints, sides: MaskTable) -> None:
    for at in range(len(sides)):
        follow(link, last_link[at], sides[at])
