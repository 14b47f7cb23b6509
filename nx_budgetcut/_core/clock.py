"""The time limit, the threads and the progress display of one call."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from .jit import compiling


class OutOfTime(Exception):
    """Unwinds a solver. The public functions turn it into a result or `TimeLimitExceeded`."""


class Display(Protocol):
    def show(self, status: str, done: float | None) -> None: ...


class Clock:
    """Counts the seconds spent solving. Solvers call `check` between short kernel runs."""

    def __init__(
        self,
        time_limit: float | None = None,
        n_jobs: int | None = None,
        display: Display | None = None,
    ) -> None:
        self.is_limited = time_limit is not None
        self.time_limit = math.inf if time_limit is None else time_limit
        self.n_jobs = n_jobs
        self.status = ""  # what the display says
        self.done: float | None = None  # the finished share of the work, where that is known
        self._display = display
        self._start = self._now()

    @staticmethod
    def _now() -> float:
        return time.perf_counter() - compiling.seconds()

    def elapsed(self) -> float:
        return self._now() - self._start

    def check(self) -> None:
        """Refresh the display, and raise `OutOfTime` once the limit has passed."""
        if self._display:
            self._display.show(self.status, self.done)
        if self.time_limit < math.inf and self.elapsed() >= self.time_limit:
            raise OutOfTime

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Leave out the time in which an iterator's user holds control."""
        elapsed = self.elapsed()
        try:
            yield
        finally:
            self._start = self._now() - elapsed

    @contextmanager
    def at_most(self, seconds: float) -> Iterator[None]:
        """Bring the limit forward for a piece of optional work."""
        time_limit = self.time_limit
        self.time_limit = min(time_limit, self.elapsed() + seconds)
        try:
            yield
        finally:
            self.time_limit = time_limit
