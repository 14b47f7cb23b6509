"""Clearing roots on several threads.

A root's search depends only on the order and the limits. So threads can *probe* the roots,
and clear those under which nothing is found. The main search then visits only the rest, in
order. Probing runs whatever the number of threads, so that the cut never depends on it.
"""

import sys
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event

import numpy as np

from .._kernels.search import DONE
from .clock import Clock
from .instance import Instance
from .search import Search

_WORTH_PROBING = 8_000  # edges; below this, threads cost more than they save
_FIRST_WAVE = 64
_GROWTH = 16


class Probes:
    """Probes the roots of `search` in waves, so that later ones gain from better limits."""

    def __init__(self, search: Search, clock: Clock) -> None:
        self._search, self._clock = search, clock
        self._lanes = [search.twin() for _ in range(_threads(clock.n_jobs))]
        for number, lane in enumerate(self._lanes):
            lane.run["probing"] = True
            lane.sweep.skip[:] = True
            lane.sweep.skip[number :: len(self._lanes)] = False
        search.run["stop"] = 0

    def next_wave(self) -> bool:
        """Let the main search go further. Return False when it has had every root."""
        search, n = self._search, self._search.minor.graph.n
        start = int(search.run["stop"])
        if start == n or search.run["failed"]:
            return False
        stop = min(n, max(_FIRST_WAVE, _GROWTH * start))
        for lane in self._lanes:
            lane.tighten(search.rules.limit)
            lane.run["stop"] = stop
        self._run_lanes()
        doubtful = [lane.sweep.doubtful[start:stop] for lane in self._lanes]
        search.sweep.skip[start:stop] = ~np.any(doubtful, axis=0)
        search.run["stop"] = stop
        return True

    def _run_lanes(self) -> None:
        cancelled = Event()

        def run_aside(lane: Search) -> None:
            while not cancelled.is_set() and lane.advance() != DONE:
                pass

        with ThreadPoolExecutor(len(self._lanes)) as pool:
            try:
                others = [pool.submit(run_aside, lane) for lane in self._lanes[1:]]
                while self._lanes[0].advance() != DONE:
                    self._clock.check()
                for other in others:
                    while wait([other], timeout=0.05).not_done:
                        self._clock.check()
                    other.result()
            finally:
                cancelled.set()


def probes_for(instance: Instance, search: Search, clock: Clock) -> Probes | None:
    """Probes for a search that has not begun, if it is a large sweep."""
    if instance.hereditary and search.minor.graph.m >= _WORTH_PROBING:
        return Probes(search, clock)
    return None


def _threads(n_jobs: int | None) -> int:
    if n_jobs == 1 or (n_jobs is None and "joblib" not in sys.modules):
        return 1  # no parallel_config can be active, so spare the import
    import joblib

    # More lanes than cores would only cost memory.
    return max(1, min(joblib.effective_n_jobs(n_jobs), joblib.cpu_count()))
