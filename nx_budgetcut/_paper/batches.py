"""What both randomized solvers share: their input, their limits, and joblib."""

import math
import threading
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

import joblib
import numpy as np

from .._core.clock import Clock, OutOfTime
from .._core.graph import Graph
from .._core.merge import contract
from .._core.minor import Minor
from .._core.precision import LARGEST
from .._core.workers import worker_count
from .._engine.instance import Instance
from .rng import State

MOST_WORK = 3e10
"""The most steps taken on without a time limit: a few minutes on one core."""

MOST_BYTES = 8 * 2**30
"""The most memory set aside for one thread, or for the results."""

Result = TypeVar("Result")


class OutOfReach(Exception):
    """The job is refused. The message gives the estimate."""


def check_memory(size: float) -> None:
    if size > MOST_BYTES:
        raise OutOfReach(f"{size / 2**30:.3g} GiB of memory; the limit is {MOST_BYTES >> 30} GiB")


def check_work(work: float, clock: Clock) -> None:
    if work > MOST_WORK and not clock.is_limited:
        raise OutOfReach(
            f"about {work:.2g} steps, or {work / 1e8:.2g} seconds on one core; "
            f"without a time_limit the limit is {MOST_WORK:.0e} steps"
        )


def ceiling(graph: Graph) -> float:
    """Costs are clamped above this, so that their sums stay finite. Dearer cuts are refused."""
    return LARGEST / (8 * graph.m + 8)


def cuttable(instance: Instance) -> tuple[Instance, Minor]:
    """The instance without the edges that are never cut: an infinite cost cannot be drawn from."""
    graph, minor = instance.graph, Minor(instance.graph)
    never = graph.cost.max(axis=1) == math.inf
    most = ceiling(graph)
    if graph.cost[~never].max(initial=0) > most:
        loose = (instance.limit[: graph.k] >= most) & (graph.cost[~never].max(axis=0) > most)
        if loose[1:].any() or most <= instance.limit[0] < LARGEST:
            raise OutOfReach(f"budgets below {most:.0e}")
        graph = graph._replace(cost=np.minimum(graph.cost, 2 * most))
    count, label = minor.labels(never, connected=False)
    minor = Minor(contract(graph, label, count), label)  # parallel edges add up
    return replace(instance, graph=minor.graph), minor


def seeds_from(seed: int, count: int) -> State:
    return np.random.SeedSequence(seed).generate_state(count, np.uint64).view(np.uint64)


class Leash:
    """Tells a task when to stop. On another machine only the time limit holds."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._clock: Clock | None = None
        self.cancelled = threading.Event()

    def __reduce__(self) -> tuple[Any, ...]:
        return Leash, (self._seconds,)

    def holds(self) -> bool:
        """Whether the task may go on. Its time runs from the first call."""
        self._clock = self._clock or Clock()
        return not self.cancelled.is_set() and self._clock.elapsed() < self._seconds


class LocalLeash(Leash):
    """For a task on the caller's thread, where the call's own clock can show progress."""

    def __init__(self, clock: Clock) -> None:
        self._own = clock

    def holds(self) -> bool:
        try:
            self._own.check()
        except OutOfTime:
            return False
        return True


def run_in_batches(
    task: Callable[[State, Leash], Result], seeds: State, size: float, clock: Clock
) -> Iterator[Result]:
    """Call `task` on consecutive runs of about `size` `seeds`, and yield the results in order.

    Each trial depends on its own seed alone, so neither the batching nor a task that is run
    again after its worker was lost can change the outcome.
    """
    workers = worker_count(clock.n_jobs)
    waves = max(1, math.ceil(len(seeds) / (max(1, int(size)) * workers)))
    with joblib.Parallel(workers, prefer="threads", batch_size=1) as parallel:
        for number in range(waves):
            wave = seeds[number * len(seeds) // waves : (number + 1) * len(seeds) // waves]
            clock.check()
            if workers == 1:
                yield task(wave, LocalLeash(clock))
            else:
                parts = [part for part in np.array_split(wave, workers) if len(part)]
                leashes = [Leash(clock.time_limit - clock.elapsed()) for _ in parts]
                try:
                    results = parallel(map(joblib.delayed(task), parts, leashes))
                finally:
                    for leash in leashes:
                        leash.cancelled.set()
                yield from results
            clock.done = (number + 1) / waves
