"""The exact engine's main loop: reduce, search, and start afresh when that promises more."""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from .._kernels.arrays import Floats
from .._kernels.search import DONE, FOUND
from .clock import Clock
from .goal import Goal
from .instance import Instance
from .metric import Metric
from .minor import Minor
from .probe import probes_for
from .reduce import SMALL, reduce
from .search import SLICE, Search

_PASS = 20  # the work of a reduction, for each edge and node
_OVERHEAD = 50_000  # and the work that its Python is worth


def start_search(instance: Instance, minor: Minor, metric: Metric, limit: Floats) -> Search:
    if instance.hereditary:
        return Search(instance, minor, metric, limit)
    from .guided import GuidedSearch  # most programs never need these kernels

    return GuidedSearch(instance, minor, metric, limit)


class Turn(NamedTuple):
    work: int  # done since the last turn
    minor: Minor  # holds every cut that the search has yet to see


def narrow(minor: Minor, goal: Goal, clock: Clock, cap: Floats | None = None) -> Iterator[Turn]:
    """Offer sides to `goal` until no cut of `minor` within its limits, and `cap`, is better.

    Every allowed cut within the final limits is offered, or one that is as good in every row.
    The generator yields now and then, so that searches can take turns.
    """
    cap = goal.limit if cap is None else cap
    patience, hint = 1, None
    while reduced := reduce(
        minor, goal, cap, clock, hint, hasty=goal.instance.hereditary and patience == 1
    ):
        yield Turn(cost_of_restart(minor), reduced[0])
        minor, metric = reduced
        search = start_search(goal.instance, minor, metric, np.minimum(goal.limit, cap))
        # The allowance doubles, so the work lost to restarts is at most the work that counts.
        allowance = 2 * patience * cost_of_restart(minor)
        if not search.priced:  # a small sweep is better finished than begun again
            allowance = max(allowance, 16 * _OVERHEAD)
        if (yield from _pursue(search, goal, clock, allowance, informed=hint is not None)):
            return
        if search.work >= allowance:
            patience *= 2
        goal.cheap += search.cheap_sides()
        minor, hint = search.remainder(), search.hint()


def cost_of_restart(minor: Minor) -> int:
    return _PASS * (minor.graph.m + minor.graph.n) + _OVERHEAD


def _pursue(
    search: Search, goal: Goal, clock: Clock, allowance: int, informed: bool
) -> Generator[Turn, None, bool]:
    """Run a search to its end and return True, or until a fresh start promises more.

    Lower limits, placed nodes and the cheap sides met all make the next reduction stronger.
    """
    graph = search.minor.graph
    probes = probes_for(goal.instance, search, clock)
    first_limit = search.rules.limit.copy()
    stale = search.run["threshold"] * 0.75
    step = min(SLICE, cost_of_restart(search.minor))
    while True:
        before = search.work
        status = search.advance(step)
        if status == FOUND:
            goal.offer(search.minor, search.found())
        elif status == DONE and not (probes and probes.next_wave()):
            return True
        for row, least in search.proved().items():
            goal.prove(row, least)
        yield Turn(search.work - before + _OVERHEAD // 5, search.minor)
        clock.check()
        search.tighten(goal.limit)

        if not search.priced:
            if search.work >= allowance or search.run["threshold"] < stale:
                return False
        elif status != FOUND and _is_mostly_settled(search):
            return False
        elif search.work >= allowance:  # a priced search loses its tree, so it needs a reason
            if (search.rules.limit < first_limit).any():
                return False
            if graph.k > 1 and not informed and search.hint() is not None:
                return False
            step = min(SLICE, 2 * step)


def _is_mostly_settled(search: Search) -> bool:
    left = 0.7 * search.minor.graph.n - SMALL
    return search.minor.graph.n - len(search.settled()) < left and search.remainder().graph.n < left
