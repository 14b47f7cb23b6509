"""Recombining many cuts: the exact search, on the few cells into which they divide the graph."""

from collections.abc import Sequence

import numpy as np

from .._core.arrays import Longs
from .._core.clock import Clock
from .._core.minor import Minor
from .._engine.goal import Least
from .bands import search_briefly

_OVERLAY_WORK = 4  # of finding the cells, for each edge and node


def search_overlay(goal: Least, cuts: Sequence[Longs], clock: Clock) -> int:
    """Offer `goal` sides that cut only edges of the `cuts`, and return the work."""
    graph = goal.instance.graph
    uncut = np.ones(graph.m, bool)
    uncut[np.concatenate(cuts)] = False
    cells = Minor(graph).contracted(*graph.pieces(uncut))
    return _OVERLAY_WORK * (graph.n + graph.m) + search_briefly(cells, goal, clock)
