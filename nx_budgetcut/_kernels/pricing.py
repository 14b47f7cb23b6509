"""The Lagrangian bound: every limit and minimum priced into one minimum cut.

With each row measured against its bound, an allowed side has a *payoff* of at most 0 in every
row, and so in any mixture of rows. If the cheapest side under some mixture has a positive
payoff, no allowed side respects the placement. The mixture is chosen anew at each level of the
search, by cutting planes over a pool of sides.
"""

from typing import Any, NamedTuple

import numpy as np

from .arrays import FREE, IN, OUT, Floats, Mask, Places, int64
from .game import Game, solve_game
from .graph import Arcs, Graph
from .jit import step
from .preflow import Preflow, load, push_wave
from .state import Record, Tree

# What `price` concluded.
OPEN, PRUNED, INTERRUPTED, FIXED, CANDIDATE = range(5)

# Below the top level, flows are not worth running for a bound that must stay this far from 0.
_HOPELESS = -0.05

GAUGE = np.dtype(
    [
        ("scale", np.float64),  # capacity units in one bound
        ("sides", np.int64),  # in the pool
        ("resuming", np.int64),  # the bound was interrupted
        ("rounds", np.int64),
        ("candidate", np.int64),  # a side of the pool that seems to be allowed
        ("checked", np.int64),  # the work at which connectivity was last checked
        ("best", np.float64),  # the best bound at the top level
    ]
)


class Pricing(NamedTuple):
    gauge: Any  # one GAUGE
    on_edges: Floats  # the edge rows' costs, over their units
    on_nodes: Floats  # the node rows' weights likewise, negated for minimums
    bound: Floats  # by row: the limit or the negated need, over the unit
    reach: Floats  # by row: the most that an allowed side can total, in absolute value
    price: Floats
    least: Floats  # by row: what every allowed side is proved to total, over the unit
    top_share: Floats  # the best mixture at the top level
    pool: Mask
    strength: Floats  # by node: how much placing it decides
    fixed: Places  # by node: the place that the bound forces


@step
def _enter(graph: Graph, pricing: Pricing, game: Game, j: int) -> bool:
    """Compute the payoffs of the pool's side j. Return whether it seems to be allowed."""
    tail, head = graph.tail, graph.head
    on_edges, on_nodes, pool, payoff = pricing.on_edges, pricing.on_nodes, pricing.pool, game.payoff
    k, rows = on_edges.shape[1], len(pricing.bound)
    for row in range(rows):
        payoff[j, row] = -pricing.bound[row]
    for e in range(len(tail)):
        if pool[j, tail[e]] != pool[j, head[e]]:
            for row in range(k):
                payoff[j, row] += on_edges[e, row]
    size = 0
    for v in range(len(on_nodes)):
        if pool[j, v]:
            size += 1
            for row in range(k, rows):
                payoff[j, row] += on_nodes[v, row - k]
    allowed = 0 < size < len(on_nodes)
    for row in range(rows):
        allowed &= payoff[j, row] <= 1e-12
    return allowed


@step
def _fix(arcs: Arcs, net: Preflow, fixed: Places, slack: int) -> bool:
    """Mark the nodes whose other place would cost more than `slack`. Say if there are any."""
    start, to, twin, _ = arcs
    residual, excess, _, queue, _ = net
    size = 0
    for v in range(len(excess)):
        if excess[v] > slack or excess[v] < -slack:
            fixed[v] = IN if excess[v] > 0 else OUT
            queue[size] = v
            size += 1
    visit = 0
    while visit < size:  # once v is placed, its residual arcs are part of its neighbours' price
        v = queue[visit]
        visit += 1
        for arc in range(start[v], start[v + 1]):
            w = to[arc]
            if fixed[w] == FREE:
                if fixed[v] == IN and excess[w] >= 0:
                    excess[w] += residual[arc]
                elif fixed[v] == OUT and excess[w] <= 0:
                    excess[w] -= residual[twin[arc]]
                if excess[w] > slack or excess[w] < -slack:
                    fixed[w] = fixed[v]
                    queue[size] = w
                    size += 1
    return size > 0


@step
def _threshold(pricing: Pricing, share: Floats, scale: float) -> int:
    """Set the prices. No allowed side costs more than the result, rounding included."""
    combined = margin = 0.0
    for row in range(len(share)):
        pricing.price[row] = scale * share[row]
        combined += pricing.price[row] * pricing.bound[row]
        margin += pricing.price[row] * pricing.reach[row]
    return int64(combined + 1e-15 * (len(share) + 4) * margin) + 2


@step
def _keep_support(pricing: Pricing, game: Game, gauge: Record) -> None:
    """Drop from the pool the sides that the last mixture did not use."""
    pool, payoff, mixture = pricing.pool, game.payoff, game.mixture
    kept = 0
    for j in range(gauge.sides):
        if mixture[j] > 0:
            for v in range(pool.shape[1] if kept < j else 0):
                pool[kept, v] = pool[j, v]
            for row in range(payoff.shape[1]):
                payoff[kept, row] = payoff[j, row]
            mixture[kept] = mixture[j]
            kept += 1
    gauge.sides = kept


@step
def price(
    graph: Graph, arcs: Arcs, tree: Tree, reached: Mask, pricing: Pricing, game: Game, net: Preflow
) -> int:
    """Bound the current level."""
    place, pool, share = tree.place, pricing.pool, game.share
    run, gauge = tree.run[0], pricing.gauge[0]
    n, size = len(place), len(place) + len(graph.tail)
    entered = gauge.sides
    if not gauge.resuming:  # bend the last sides to the placement, and add the plain minimum cut
        _keep_support(pricing, game, gauge)
        for v in range(n):
            pool[gauge.sides, v] = reached[v]
        gauge.sides += 1
        for j in range(gauge.sides):
            for v in range(n):
                pool[j, v] = pool[j, v] if place[v] == FREE else place[v] == IN
        gauge.rounds = entered = 0

    best = -np.inf
    while True:
        gauge.candidate = -1
        for j in range(entered, gauge.sides):
            if _enter(graph, pricing, game, j):
                gauge.candidate = j
            run.work += size // 2
        value = solve_game(game, gauge.sides)  # no mixture gives a better bound than this
        if gauge.candidate >= 0 and not (run.exhaustive or run.connected):
            return CANDIDATE
        if not gauge.resuming and (
            gauge.rounds > 6 * len(share)
            or value - best <= (0.2 if run.depth else 0.01) * abs(value) + 1e-9
            or (run.depth > 0 and value < _HOPELESS)
        ):
            return OPEN

        if best > -np.inf and run.work > run.pause:
            gauge.resuming = 1
            return INTERRUPTED
        threshold = _threshold(pricing, share, gauge.scale)
        bound = load(arcs, net, place, pricing.on_edges, pricing.on_nodes, pricing.price)
        run.work += 2 * size
        gauge.resuming = gain = 0
        interrupt = max(run.pause, run.work + 8 * size)
        while gain >= 0 and bound <= threshold:
            if run.work > interrupt:
                gauge.resuming = 1
                return INTERRUPTED
            gain, work = push_wave(arcs, net, threshold - bound)
            bound += gain if gain > 0 else 0
            run.work += work
        if bound > threshold:
            return PRUNED

        gauge.rounds += 1
        slack = threshold - bound
        best = max(best, -slack / gauge.scale)
        for row in range(len(share) if run.depth == 0 else 0):
            if share[row] > 0:
                least = pricing.bound[row] - slack / pricing.price[row]
                pricing.least[row] = max(pricing.least[row], least)
            if best >= gauge.best:
                gauge.best = best
                pricing.top_share[row] = share[row]
        if gauge.sides == len(pool):
            _keep_support(pricing, game, gauge)
        entered = gauge.sides
        for v in range(n):
            pool[entered, v] = net.height[v] == n if place[v] == FREE else place[v] == IN
        game.mixture[entered] = 1e-9
        gauge.sides += 1
        if _fix(arcs, net, pricing.fixed, slack):
            return FIXED


@step
def choose_branch(tree: Tree, pricing: Pricing, mixture: Floats) -> None:
    """Advise the strongest of the nodes on which the mixture's sides disagree."""
    place, pool, strength = tree.place, pricing.pool, pricing.strength
    run = tree.run[0]
    best = 0.0
    for v in range(len(place)):
        if place[v] == FREE and strength[v] > best:
            inside = 0.0
            for j in range(pricing.gauge[0].sides):
                inside += mixture[j] * pool[j, v]
            if 1e-7 < inside < 1 - 1e-7:
                best = strength[v]
                run.advice = v
                run.advice_place = IN if inside > 0.5 else OUT
