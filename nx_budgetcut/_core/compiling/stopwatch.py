"""The time that no time limit counts: while any thread compiles a kernel, or runs one as Python."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple


class _Reading(NamedTuple):
    seconds: float
    running_since: float | None


class Stopwatch:
    def __init__(self) -> None:
        self._reading = _Reading(0.0, None)  # replaced whole, so that reading needs no lock
        self._forget_threads()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._forget_threads)

    def _forget_threads(self) -> None:
        self._lock = threading.Lock()
        self._users: set[object] = set()
        self._update()

    def _update(self) -> None:
        with self._lock:
            self._reading = _Reading(self.seconds(), time.perf_counter() if self._users else None)

    def seconds(self) -> float:
        seconds, since = self._reading
        return seconds if since is None else seconds + time.perf_counter() - since

    @contextmanager
    def running(self) -> Iterator[None]:
        user = object()
        try:
            self._users.add(user)
            self._update()
            yield
        finally:
            self._users.discard(user)
            self._update()


warming_up = Stopwatch()
