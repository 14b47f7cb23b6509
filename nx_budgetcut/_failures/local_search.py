"""Simulated annealing on the set of lost vertices, for good failures early.

A move loses the tail of a cut arc, restores its head, or loses any vertex. It takes along a cluster
of random size, what permanent arcs demand, and what is left with no feed. So split nodes block no
move. The energy is the cost at some price, less the loss, with a penalty beyond the budget.
"""

import math
from functools import partial
from typing import Annotated, NamedTuple

import numpy as np

from .._core import effort
from .._core.arrays import Floats, Ints, Longs, Mask, Record, Records, int64, record
from .._core.clock import Clock
from .._core.graph import Arcs, arcs_between
from .._core.jit import kernel, subroutine
from .._core.rng import State, below, uniform
from .._scheduling.tasks import Job, Offer
from .losses import Losses
from .network import COARSE
from .reduction import PERMANENT, SUPPLY
from .shortlist import Shortlist

_FIRST_WORK, _WORK_GROWTH, _MOST_GROWTHS = 300_000, 1.15, 32  # of a run
_FIRST_SHARE, _LEAST_SHARE = 2.0, 0.2
_PATIENCE = 10  # the share falls to a quarter after so many runs with no gain

_PRICES, _TEMPERATURES = (0.1, 0.9), (0.03, 0.6)
"""Each run draws the budget's price, and its first temperature for each element of the best
failure. Both are shares of its loss. Power grids need it hot, and expanders cold."""
_STAGES, _COOLING = 20, 0.1  # the last temperature is this share of the first

_JUMP_CHANCE = 0.3  # of a move that loses any vertex
_LARGEST_CLUSTER = 100  # one of size s or more has a chance of 1 / s
_MOVE_WORK = 10

_RUN = record(loss=float, cost=float, cut=int, moved=int, best=float, chosen=int, work=int)


class _Graph(NamedTuple):
    arcs: Arcs
    tail: Ints
    head: Ints
    element: Longs  # by arc
    risk: Longs  # by vertex
    size: Floats
    cost: Floats  # by element, and a 0 at the end
    budget: float


class _State(NamedTuple):
    run: Annotated[Records, _RUN]
    lost: Mask
    feeds: Longs  # by vertex: its arcs from supplied ones
    uses: Longs  # by element: its arcs in the cut
    cut: Ints  # those arcs
    slot: Ints  # by arc: its place in `cut`
    moved: Ints
    chosen: Longs  # the elements of the best failure


class Annealing:
    """The task. It first offers a greedy failure. Every other run starts from the best failure so
    far."""

    def __init__(self, losses: Losses, best: Shortlist, compound: bool) -> None:
        self._losses, self._best, self._compound = losses, best, compound
        self._runs = self._failed_runs = 0
        net, (n, tail, head, element, *_), _ = losses.layout
        cost, budget = np.append(net.cost, 0.0), float(losses.elements.budget)
        self._graph = _Graph(
            arcs_between(n, tail, head), tail, head, element, net.risk, net.size, cost, budget
        )
        best.add(losses.best_in(_greedy(losses), compound))

    @property
    def share(self) -> float:
        return max(_FIRST_SHARE / (1 + self._failed_runs / _PATIENCE) ** 2, _LEAST_SHARE)

    def next_job(self, offer: Offer) -> Job:
        found, self._runs = self._best.found, self._runs + 1
        start = self._losses.side(found[0][1] if found and self._runs % 2 else ())
        scale, count = (found[0][0], len(found[0][1])) if found else (self._graph.size.max(), 1)
        work = int(
            min(_FIRST_WORK * _WORK_GROWTH ** min(self._runs, _MOST_GROWTHS), offer.allowance)
        )
        run = partial(_anneal, self._graph, start, scale, count, work, self._runs)
        return Job(
            "simulated annealing", run, self._take, work, [self._graph], work < offer.allowance
        )

    def _take(self, outcome: tuple[Longs, int]) -> int:
        cutoff = self._best.cutoff
        self._best.add(self._losses.best_in(np.unique(outcome[0]), self._compound))
        self._failed_runs = 0 if self._best.cutoff > cutoff else self._failed_runs + 1
        return outcome[1]


def _greedy(losses: Losses) -> Longs:
    """The elements that lose the most alone for their cost, as far as folded blocks tell."""
    net, (_, _, head, element, *_), _ = losses.layout
    alone = net.totals[head, COARSE] * (np.bincount(head)[head] == 1)
    order = np.argsort(
        -np.bincount(element + 1, alone, len(net.cost) + 1)[1:] / net.cost, kind="stable"
    )
    return np.sort(order[net.cost[order].cumsum(dtype=float) <= losses.elements.budget])


def _anneal(
    graph: _Graph, start: Mask, scale: float, count: int, work: int, seed: int, clock: Clock
) -> tuple[Longs, int]:
    """The best failure so far loses `scale` by `count` elements."""
    n, m, draw = len(start), len(graph.tail), np.random.default_rng(seed).uniform
    (cut, slot), feeds = np.zeros((2, m), np.int32), np.bincount(graph.head, None, n)
    uses, chosen = np.zeros(len(graph.cost), np.int64), np.zeros(m, np.int64)
    lost, moved = np.zeros(n, bool), np.zeros(n, np.int32)
    state = _State(np.zeros(1, _RUN), lost, feeds, uses, cut, slot, moved, chosen)
    price, rng = math.exp(draw(*np.log(_PRICES))), np.array([seed], np.uint64)
    heat = math.exp(draw(*np.log(_TEMPERATURES))) / count
    flips = np.flatnonzero(start)
    for stage in range(_STAGES):
        if clock.has_time():
            pause = work * (stage + 1) // _STAGES
            _walk(
                graph, state, flips, scale, price, heat * _COOLING ** (stage / _STAGES), rng, pause
            )
            flips = flips[:0]
    return state.chosen[: state.run[0].chosen], work + effort.PYTHON_WORK + n + m


@kernel
def _walk(
    graph: _Graph,
    state: _State,
    flips: Longs,
    scale: float,
    price: float,
    heat: float,
    rng: State,
    pause: int,
) -> None:
    run = state.run[0]
    for v in flips:
        _flip(graph, state, v)
    while run.work < pause:
        run.work += _MOVE_WORK
        v = below(rng, len(state.lost))
        if run.cut and uniform(rng) > _JUMP_CHANCE:
            arc = state.cut[below(rng, run.cut)]
            v = int64(graph.tail[arc] if below(rng, int64(2)) else graph.head[arc])
        highest = _energy(graph, run, scale, price) - heat * math.log(1 - uniform(rng))
        is_valid = _move(graph, state, v, min(1 / (1 - uniform(rng)), _LARGEST_CLUSTER))
        if not is_valid or _energy(graph, run, scale, price) > highest:
            for w in state.moved[: run.moved]:
                _flip(graph, state, int64(w))
        elif run.cost <= graph.budget and run.loss > run.best:
            run.best, run.chosen = run.loss, run.cut
            for at in range(run.cut):
                state.chosen[at] = graph.element[state.cut[at]]


@subroutine
def _energy(graph: _Graph, run: Record, scale: float, price: float) -> float:
    loss, cost = run.loss / scale, run.cost / graph.budget
    return price * cost - loss + max(cost - 1, 0.0) * cost * max(loss, 1.0)


@subroutine
def _move(graph: _Graph, state: _State, origin: int, quota: float) -> bool:
    """Flip a vertex, a cluster of `quota`, and their closure. Return False if that would lose the
    supply."""
    run, (start, to, _, edge), lost = state.run[0], graph.arcs, state.lost
    loses, visit, run.moved = not lost[origin], 0, 0
    if origin == SUPPLY or not (loses or state.feeds[origin]):
        return False
    state.moved[0], run.moved = origin, 1
    _flip(graph, state, origin)
    while visit < run.moved:
        v = state.moved[visit]
        visit += 1
        for arc in range(start[v], start[v + 1]):
            w, is_inward = int64(to[arc]), edge[arc] & 1 == 1
            element, risk = graph.element[edge[arc] >> 1], graph.risk[w]
            follows = element == PERMANENT or (run.moved + 1 <= quota and state.uses[element] <= 1)
            follows &= is_inward == loses
            if loses and is_inward:
                follows |= risk != PERMANENT and state.uses[risk] > 0  # which is paid for
            elif loses:
                follows = not state.feeds[w]
            if follows and lost[w] != loses:
                if w == SUPPLY:
                    return False
                state.moved[run.moved] = w
                run.moved += 1
                _flip(graph, state, w)
    return True


@subroutine
def _flip(graph: _Graph, state: _State, v: int) -> None:
    run, (start, to, _, edge), lost = state.run[0], graph.arcs, state.lost
    lost[v] = not lost[v]
    run.loss += graph.size[v] if lost[v] else -graph.size[v]
    run.work += 2 * (start[v + 1] - start[v])
    for at in range(start[v], start[v + 1]):
        arc, is_inward = edge[at] >> 1, edge[at] & 1 == 1
        if not is_inward:
            state.feeds[to[at]] += -1 if lost[v] else 1
        if lost[to[at]] == is_inward:
            continue
        element = graph.element[arc]
        if lost[v] == is_inward:  # it joins the cut
            run.cost += graph.cost[element] * (state.uses[element] == 0)
            state.cut[run.cut], state.slot[arc] = arc, run.cut
            state.uses[element], run.cut = state.uses[element] + 1, run.cut + 1
        else:
            state.uses[element], run.cut = state.uses[element] - 1, run.cut - 1
            run.cost -= graph.cost[element] * (state.uses[element] == 0)
            last = state.cut[run.cut]
            state.cut[state.slot[arc]], state.slot[last] = last, state.slot[arc]
