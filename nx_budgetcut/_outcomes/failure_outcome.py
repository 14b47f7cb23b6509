"""From a ranking of failures to the user's iterator."""

import math
from collections.abc import Hashable, Iterator

from .._core.clock import Clock, OutOfTime
from .._core.precision import TOLERANCE
from .._failures.elements import Chosen, Found
from .._failures.losses import Losses
from .._failures.worst_first import Ranking
from .._requests.contingencies import Contingencies
from .._results.failure import Failure, Standing
from .outcome import on_interrupt, out_of_time


class _Causes:
    """What the failures of one call keep: no search, and not the user's graph."""

    def __init__(self, contingencies: Contingencies, losses: Losses) -> None:
        self._contingencies, self._losses = contingencies, losses
        self.names, self.cost = contingencies.names, contingencies.cost
        self.taken, self.terminals = contingencies.taken, contingencies.terminals
        self.labels, self.directed = contingencies.labels, contingencies.structure.directed

    def lost(self, chosen: Chosen) -> frozenset[Hashable]:
        return frozenset(self._contingencies.nodes(self._losses.nodes(chosen)))


def deliver_failures(
    contingencies: Contingencies, compound: bool, distinct: bool, clock: Clock
) -> Iterator[Failure | None]:
    """Yield None at once, and then the failures, off the clock."""
    ranking = Ranking(contingencies.elements, compound, distinct)
    is_whole = contingencies.elements.is_whole
    causes, number = _Causes(contingencies, ranking.losses), contingencies.size.number

    def built(found: list[Found]) -> Iterator[Failure]:
        most = ranking.upper_bound if found else 0
        most = math.floor(most) if is_whole else most
        standing = Standing(number(most), most if is_whole else most * (1 - TOLERANCE))
        return (Failure(causes, standing, number(loss), chosen) for loss, chosen in found)

    with clock.paused():
        yield None
    try:
        with on_interrupt(lambda: built(ranking.so_far())):
            for run in ranking.runs(clock):
                with clock.paused():
                    yield from built(run)
    except OutOfTime:
        so_far = built(ranking.so_far())
        raise out_of_time(clock, "before all the failures were listed", so_far) from None
