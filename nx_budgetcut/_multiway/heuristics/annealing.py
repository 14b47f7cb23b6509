"""Simulated annealing with adaptive penalties, the local search that refines a k-way split.

A move takes one boundary node to a neighbour's part. Bounds are soft: a part pays a penalty for its
excess, at a price that rises while it has any. The penalty is superlinear, so an overfull part
sheds weight even through neighbours that are full. The best split met is kept. Splits compare first
by their violation of the bounds, and then by cost.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from ..._core import effort
from ..._core.arrays import Floats, FloatTable, Ints, Longs, Mask, Records, int64, record
from ..._core.clock import Clock
from ..._core.graph import Arcs, Graph
from ..._core.jit import kernel, subroutine
from ..._core.minor import Minor
from ..._core.rng import State, random_bits
from ..._heuristics.local_connectivity import can_leave
from ..plan import Moves

_LEAST_PRICE, _MOST_PRICE = 0.05, 1e4  # of breaking a bound by one node, in temperatures
_PRICE_RISE, _PRICE_FALL = 1.15, 0.99
"""In each sweep. With a quick fall, 64 full parts hand their excess back and forth for ever."""

_STEEPNESS = 0.25  # the penalty for an excess x is x (1 + steepness x)
_JUMP_BITS = 5  # unless parts are connected, one move in 2 to this power takes any node anywhere
_LEAST_BOUNDARY = 8
_MOVE_WORK = 6

# Quantiles of the exponential distribution. A table is quicker than a logarithm, and the same
# whether the kernel is compiled or not.
_LEEWAYS = np.array([round(-math.log((at + 0.5) / 1024), 6) for at in range(1024)])

_COUNTS = record(
    boundary=int,  # the lengths of those arrays
    changed=int,
    broken=int,  # how many entries of `excess` are positive
    violation=float,  # and their sum
    best_violation=float,
    best_cost=float,
    stamp=int,
    work=int,
)


class Rules(NamedTuple):
    """The bounds on a split of one graph. It minimises criterion 0, plus the `bias` of part 0."""

    pinned: Mask  # the nodes that cannot move
    bias: Floats  # by node
    limit: Floats  # by edge criterion
    moves: Moves  # in units of a usual value
    move_limit: Floats
    least: FloatTable  # by part and node criterion
    most: FloatTable
    scale: Floats  # by criterion: what a unit beyond a bound counts
    connected: bool


class Score(NamedTuple):
    violation: float
    cost: float


class _Split(NamedTuple):
    counts: Annotated[Records, _COUNTS]
    part: Ints
    best: Ints
    spent: Floats  # by edge criterion, and then by move budget
    change: Floats  # likewise: what the move in hand adds to that
    totals: FloatTable  # by part and node criterion
    excess: Floats  # by part, and last for those together
    price: Floats  # likewise
    across: Ints  # by node: its edges to other parts
    boundary: Ints  # the nodes that have any, and can move
    slot: Ints  # by node: its index there, or -1
    changed: Ints  # the nodes that have moved since `best` was written
    has_changed: Mask
    seen: Longs
    queue: Ints
    leeways: Floats
    random: State


def anneal(
    level: Minor,
    rules: Rules,
    part: Ints,
    temperatures: Floats,
    rng: np.random.Generator,
    clock: Clock,
) -> tuple[Score, Ints, int]:
    """At each temperature, try one move for each node of the boundary. Also return the work."""
    graph, n, parts = level.graph, level.graph.n, len(rules.least)
    across, boundary, changed, queue = np.zeros((4, n), np.int32)
    split = _Split(
        counts=np.zeros(1, _COUNTS),
        part=part.astype(np.int32),
        best=part.astype(np.int32),
        spent=np.zeros(graph.k + len(rules.move_limit)),
        change=np.zeros(graph.k + len(rules.move_limit)),
        totals=np.zeros(rules.least.shape),
        excess=np.zeros(parts + 1),
        price=np.full(parts + 1, temperatures[0]),
        across=across,
        boundary=boundary,
        slot=np.full(n, -1, np.int32),
        changed=changed,
        has_changed=np.zeros(n, bool),
        seen=np.zeros(n, np.int64),
        queue=queue,
        leeways=_LEEWAYS,
        random=rng.integers(2**63, size=1, dtype=np.uint64),
    )
    done = 0
    while done < len(temperatures):
        clock.check()
        done = _cool(graph, level.arcs, rules, split, temperatures, done, effort.SLICE_WORK)
    counts = split.counts[0]
    score = Score(float(counts.best_violation), float(counts.best_cost))
    return score, split.best, int(counts.work)


@kernel
def _cool(
    graph: Graph,
    arcs: Arcs,
    rules: Rules,
    split: _Split,
    temperatures: Floats,
    done: int,
    work: int,
) -> int:
    """Go on for about `work`. Return how many of the temperatures are done."""
    counts, price = split.counts[0], split.price
    if done == 0:
        _measure(graph, rules, split)
    pause = counts.work + work
    while done < len(temperatures) and counts.work < pause:
        temperature = temperatures[done]
        for _ in range(counts.boundary + _LEAST_BOUNDARY):
            _try_a_move(graph, arcs, rules, split, temperature)
        for at in range(len(price)):
            moved = price[at] * (_PRICE_RISE if split.excess[at] > 0 else _PRICE_FALL)
            price[at] = min(max(moved, _LEAST_PRICE * temperature), _MOST_PRICE * temperature)
        done += 1
    return done


@subroutine
def _measure(graph: Graph, rules: Rules, split: _Split) -> None:
    tail, head, cost, weight, _, _ = graph
    counts, part, spent, parts = split.counts[0], split.part, split.spent, len(split.totals)
    for e in range(len(tail)):
        if part[tail[e]] != part[head[e]]:
            split.across[tail[e]] += 1
            split.across[head[e]] += 1
            for criterion in range(cost.shape[1]):
                spent[criterion] += cost[e, criterion]
    for v in range(len(part)):
        _update_boundary(rules, split, v)
        spent[0] += rules.bias[v] if part[v] == 0 else 0.0
        for budget in range(len(rules.move_limit)):
            spent[len(rules.limit) + budget] += rules.moves[v, part[v], budget]
        for criterion in range(split.totals.shape[1]):
            split.totals[part[v], criterion] += weight[v, criterion]
    for number in range(parts):
        _set_excess(split, number, _excess_with(graph, rules, split, number, int64(0), 0.0))
    _set_excess(split, parts, _overspent(rules, split))
    counts.best_violation, counts.best_cost = counts.violation, spent[0]
    counts.work += len(tail) + len(part)


@subroutine
def _try_a_move(graph: Graph, arcs: Arcs, rules: Rules, split: _Split, temperature: float) -> None:
    counts, excess, parts = split.counts[0], split.excess, len(split.totals)
    bits = random_bits(split.random)
    v, new = _choose_move(arcs, rules, split, bits >> 10)
    counts.work += _MOVE_WORK
    if v < 0:
        return
    own = int64(split.part[v])
    _price_edges(graph, arcs, rules, split, v, new)
    left = _excess_with(graph, rules, split, own, v, -1.0)
    joined = _excess_with(graph, rules, split, new, v, 1.0)
    overspent = _overspent(rules, split)
    rise = split.change[0] + split.price[own] * (_penalty(left) - _penalty(excess[own]))
    rise += split.price[new] * (_penalty(joined) - _penalty(excess[new]))
    rise += split.price[parts] * (_penalty(overspent) - _penalty(excess[parts]))
    if rise > temperature * split.leeways[bits & 1023]:
        return
    if rules.connected and (
        split.totals[own, 0] == graph.node_weight[v, 0]
        or not can_leave(arcs, split.part, counts, split.seen, split.queue, v)
    ):
        return
    _move(graph, arcs, rules, split, v, new)
    _set_excess(split, own, left)
    _set_excess(split, new, joined)
    _set_excess(split, parts, overspent)
    _keep_if_best(split)


@subroutine
def _choose_move(arcs: Arcs, rules: Rules, split: _Split, bits: int) -> tuple[int, int]:
    """A node and another part for it, from 53 random bits. The node is -1 if there is none."""
    start, to, _, _ = arcs
    part, size, parts = split.part, split.counts[0].boundary, len(split.totals)
    first, second = bits & (2**30 - 1), (bits >> 30) & (2**16 - 1)
    if not rules.connected and (size == 0 or (bits >> 46) & (2**_JUMP_BITS - 1) == 0):
        v = first * len(part) >> 30
        return -1 if rules.pinned[v] else v, (part[v] + 1 + (second * (parts - 1) >> 16)) % parts
    if size == 0:
        return -1, 0
    v = int64(split.boundary[first * size >> 30])
    skipped = second * int64(split.across[v]) >> 16
    for arc in range(start[v], start[v + 1]):
        if part[to[arc]] != part[v]:
            if skipped == 0:
                return v, int64(part[to[arc]])
            skipped -= 1
    return -1, 0


@subroutine
def _price_edges(graph: Graph, arcs: Arcs, rules: Rules, split: _Split, v: int, new: int) -> None:
    start, to, _, edge = arcs
    part, own = split.part, split.part[v]
    for criterion in range(len(rules.limit)):
        change = 0.0
        for arc in range(start[v], start[v + 1]):
            there = part[to[arc]]
            change += graph.cost[edge[arc], criterion] * (int64(there == own) - int64(there == new))
        split.change[criterion] = change
    for budget in range(len(rules.move_limit)):
        change = rules.moves[v, new, budget] - rules.moves[v, own, budget]
        split.change[len(rules.limit) + budget] = change
    split.change[0] += rules.bias[v] * (int64(new == 0) - int64(own == 0))
    split.counts[0].work += (start[v + 1] - start[v]) >> 1


@subroutine
def _excess_with(
    graph: Graph, rules: Rules, split: _Split, number: int, v: int, times: float
) -> float:
    """How far a part would break its bounds, with v's weight added so many times."""
    excess, k = 0.0, len(rules.limit)
    for criterion in range(split.totals.shape[1]):
        total = split.totals[number, criterion] + times * graph.node_weight[v, criterion]
        beyond = max(total - rules.most[number, criterion], rules.least[number, criterion] - total)
        excess += max(beyond, 0.0) * rules.scale[k + criterion]
    return excess


@subroutine
def _overspent(rules: Rules, split: _Split) -> float:
    """How far the edges and the moved nodes would pass their budgets, after the move in hand."""
    excess = 0.0
    for criterion in range(1, len(rules.limit)):
        beyond = split.spent[criterion] + split.change[criterion] - rules.limit[criterion]
        excess += max(beyond, 0.0) * rules.scale[criterion]
    for budget in range(len(rules.move_limit)):
        at = len(rules.limit) + budget
        excess += max(split.spent[at] + split.change[at] - rules.move_limit[budget], 0.0)
    return excess


@subroutine
def _penalty(excess: float) -> float:
    return excess * (1 + _STEEPNESS * excess)


@subroutine
def _set_excess(split: _Split, at: int, excess: float) -> None:
    counts = split.counts[0]
    counts.broken += int64(excess > 0) - int64(split.excess[at] > 0)
    counts.violation = counts.violation + excess - split.excess[at] if counts.broken else 0.0
    split.excess[at] = excess


@subroutine
def _move(graph: Graph, arcs: Arcs, rules: Rules, split: _Split, v: int, new: int) -> None:
    start, to, _, _ = arcs
    counts, part, across, own = split.counts[0], split.part, split.across, split.part[v]
    for criterion in range(len(split.spent)):
        split.spent[criterion] += split.change[criterion]
    for criterion in range(split.totals.shape[1]):
        split.totals[own, criterion] -= graph.node_weight[v, criterion]
        split.totals[new, criterion] += graph.node_weight[v, criterion]
    part[v] = new
    for arc in range(start[v], start[v + 1]):
        w = int64(to[arc])
        change = int64(part[w] == own) - int64(part[w] == new)
        across[w] += change
        across[v] += change
        _update_boundary(rules, split, w)
    _update_boundary(rules, split, v)
    counts.work += start[v + 1] - start[v]
    if not split.has_changed[v]:
        split.has_changed[v], split.changed[counts.changed] = True, v
        counts.changed += 1


@subroutine
def _update_boundary(rules: Rules, split: _Split, v: int) -> None:
    counts, boundary, slot = split.counts[0], split.boundary, split.slot
    if split.across[v] > 0 and slot[v] < 0 and not rules.pinned[v]:
        boundary[counts.boundary], slot[v] = v, counts.boundary
        counts.boundary += 1
    elif split.across[v] == 0 and slot[v] >= 0:
        counts.boundary -= 1
        last = boundary[counts.boundary]
        boundary[slot[v]], slot[last] = last, slot[v]
        slot[v] = -1


@subroutine
def _keep_if_best(split: _Split) -> None:
    counts = split.counts[0]
    if counts.violation < counts.best_violation or (
        counts.violation == counts.best_violation and split.spent[0] <= counts.best_cost
    ):
        counts.best_violation, counts.best_cost = counts.violation, split.spent[0]
        for at in range(counts.changed):
            v = split.changed[at]
            split.best[v], split.has_changed[v] = split.part[v], False
        counts.changed = 0
