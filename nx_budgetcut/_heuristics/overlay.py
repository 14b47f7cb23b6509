"""Recombining many cuts: the exact search, on the few cells into which they divide the graph."""

from collections.abc import Sequence

import numpy as np

from .._core.arrays import Longs, Mask
from .._core.clock import Clock
from .._core.minor import Minor
from .._engine.goal import Least
from .bands import search_bands, search_briefly

_OVERLAY_WORK = 4  # of finding the cells, for each edge and node


def search_overlay(
    goal: Least, cuts: Sequence[Longs], unrefined: Mask | None, clock: Clock, seed: int
) -> int:
    """Offer `goal` sides that cut only edges of the `cuts`, and return the work.

    Then search wide bands around what that found, or else around the side `unrefined`.
    """
    whole = Minor(goal.instance.graph)
    graph = whole.graph
    uncut = np.ones(graph.m, bool)
    uncut[np.concatenate(cuts)] = False
    cells = whole.contracted(*graph.pieces(uncut))
    work = _OVERLAY_WORK * (graph.n + graph.m) + search_briefly(cells, goal, clock)[1]
    side = unrefined if goal.side is None else goal.side
    if side is not None and not goal.is_met:
        work += search_bands(whole, side, goal, clock, np.random.default_rng(seed), widen=True)
    return work
