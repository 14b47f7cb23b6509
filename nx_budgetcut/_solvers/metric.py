"""One capacity for each edge, and one threshold, that stand for all the edge limits.

Give each criterion a share, and measure it in units of its limit. A cut within every limit
then has a combined cost of at most the sum of the shares. That holds for any shares; good
ones make most other cuts cost more.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._kernels.arrays import Floats, Longs
from .._kernels.capacity import SCALE, fill_capacity
from .._kernels.game import new_game, solve_game
from .._kernels.graph import Graph
from .instance import LARGEST, TOLERANCE

_SAMPLE = 512  # the most sides that enter the game at a time


class Metric(NamedTuple):
    unit: Floats
    share: Floats

    def capacity(self, graph: Graph) -> Longs:
        capacity = np.empty(graph.m, np.int64)
        fill_capacity(graph.cost, self.unit, self.share, capacity)
        return capacity

    def threshold(self, limit: Floats) -> int:
        """No cut within `limit` has a capacity above this. The margin outweighs rounding."""
        terms = zip(self.share.tolist(), limit.tolist(), self.unit.tolist(), strict=False)
        combined = sum(share * (min(bound, unit) / unit) for share, bound, unit in terms if share)
        return int(SCALE * combined * (1 + 1e-15 * (len(self.share) + 2))) + 1


def units(values: Floats, limit: Floats) -> Floats:
    """Each column's limit; or its sum, which no side can pass, where it has no real limit."""
    unit = limit.copy()
    for row in np.flatnonzero(limit >= LARGEST):
        with np.errstate(over="ignore"):
            unit[row] = min(values[:, row].sum() * (1 + TOLERANCE), LARGEST)
    return unit


def alone(unit: Floats, row: int) -> Metric:
    share = np.zeros(len(unit))
    share[row] = 1
    return Metric(unit, share)


def best_mixture(unit: Floats, costs: Floats, cheap: Sequence[Floats]) -> Metric:
    """The shares under which the cheapest known side looks dearest.

    `costs` and `cheap` hold edge costs of sides. A criterion with a unit of 0 gets no share:
    all of its costly edges are contracted anyway.
    """
    live = np.flatnonzero(unit > 0)
    share = np.zeros(len(unit))
    share[live] = 1 / max(len(live), 1)
    if len(cheap):
        costs = np.concatenate((costs, cheap))
    if len(live) < 2 or not len(costs):
        return Metric(unit, share)

    with np.errstate(over="ignore"):
        payoff = np.minimum(costs.take(live, axis=1) / unit[live], 1e3)
    chosen = payoff if len(payoff) <= _SAMPLE else payoff[:0]
    value = np.inf
    for _ in range(12):
        if chosen is not payoff:  # bring in the sides that are cheapest under the last shares
            combined = np.einsum("ij,j->i", payoff, share[live])
            if combined.min() >= value * 0.999:
                break
            chosen = np.concatenate((chosen, payoff[combined.argpartition(_SAMPLE)[:_SAMPLE]]))
        game = new_game(chosen)
        value = solve_game(game, len(chosen))
        share[live] = game.share
        if chosen is payoff:
            break
    return Metric(unit, share)
