"""The cheapest split: its tasks."""

from .._core.arrays import Mask
from .._core.clock import Clock
from .._scheduling import scheduler
from .._scheduling.tasks import Job, Offer, Task, Team
from .branches import Branches
from .split import BestSplit


def minimize_split(goal: BestSplit, domain: Mask, clock: Clock) -> None:
    """`OutOfTime` leaves `goal` true."""
    scheduler.run(_CheapestSplit(goal, domain, clock), clock)


class _CheapestSplit(Team):
    def __init__(self, goal: BestSplit, domain: Mask, clock: Clock) -> None:
        super().__init__()
        self._goal, self._branches = goal, Branches(goal, domain, clock)

    def shares(self, offer: Offer) -> dict[Task, float]:
        return {self._branches: 1.0}

    def next_job(self, offer: Offer) -> Job | None:
        return super().next_job(offer._replace(is_local=not self.work))

    @property
    def is_done(self) -> bool:
        return self._goal.is_met

    def progress(self) -> tuple[str, float]:
        return self._goal.describe(), 1 - self._goal.gap
