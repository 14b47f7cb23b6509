"""Which edges of one cut to remove within a budget, so that the least weight is kept."""

import math

import numpy as np

from .._kernels.arrays import Floats, Longs
from .clock import Clock

MOST_STATES = 20_000_000


class TooManyStates(Exception):
    """The costs and weights are so finely matched that the exact table would not fit."""


def best_removal(
    weight: Floats, cost: Floats, budget: float, limit: float, clock: Clock
) -> Longs | None:
    """The best items to remove; or None if every removal keeps a weight above `limit`.

    Kept weights are added up directly, never as a difference, so a huge weight hides no other.
    """
    useful = (weight > 0) & (cost <= budget) & (cost < math.inf)
    forced = useful & ((cost == 0) | (weight > limit))
    items = np.flatnonzero(useful & ~forced)
    budget -= math.fsum(cost[forced].tolist())
    with np.errstate(over="ignore"):
        base = weight[~useful].sum()
        if budget < 0 or base > limit:
            return None
        items = items[np.argsort(-(weight[items] / cost[items]), kind="stable")]
        chosen = _choose(weight[items], cost[items], budget, base, limit, clock)
    return None if chosen is None else np.concatenate((np.flatnonzero(forced), items[chosen]))


def _choose(
    weight: Floats, cost: Floats, budget: float, base: float, limit: float, clock: Clock
) -> Longs | None:
    """Solve for items in order of falling weight per cost."""
    fit = int(np.searchsorted(np.cumsum(cost), budget, side="right"))
    greedy_kept = base + weight[fit:].sum()
    greedy = np.arange(fit) if greedy_kept <= limit else None
    if fit == len(cost) or cost.min() == cost.max():
        return greedy

    # Nemhauser and Ullmann's list of undominated (spent, kept) states, item by item. A state
    # goes when the Lagrangian bound at the first unfit item's ratio shows it cannot win.
    limit = min(limit, greedy_kept)
    ratio = weight[fit] / cost[fit]
    rest = np.append(np.cumsum(np.minimum(weight, ratio * cost)[::-1])[::-1], 0) * (1 - 1e-12)
    spent, kept = np.zeros(1), np.full(1, base)
    history: list[tuple[Longs, int]] = []
    stored = 0
    for item in range(len(cost)):
        clock.check()
        count = len(spent)
        spent = np.concatenate((spent, spent + cost[item]))
        kept = np.concatenate((kept + weight[item], kept))
        hopeful = ~(
            kept + rest[item + 1]
            > (limit + ratio * (budget - spent)) * (1 + 1e-12) + ratio * budget * 1e-12
        )
        states = np.flatnonzero((spent <= budget) & (kept <= limit) & hopeful)
        if not len(states):
            return greedy
        states = states[np.lexsort((kept[states], spent[states]))]
        record = np.minimum.accumulate(kept[states])
        states = states[np.append(True, record[1:] < record[:-1])]
        spent, kept = spent[states], kept[states]
        history.append((states, count))
        stored += len(states)
        if stored > MOST_STATES or len(states) > MOST_STATES // 20:
            raise TooManyStates

    chosen, state = [], len(kept) - 1
    for item in reversed(range(len(cost))):
        states, count = history[item]
        removed, state = divmod(int(states[state]), count)
        if removed:
            chosen.append(item)
    return np.array(chosen, np.int64)
