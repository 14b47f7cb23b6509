"""What ``n_jobs`` comes to, and running jobs on threads or on a joblib backend."""

import multiprocessing
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import Any, NamedTuple, Self

from .clock import Clock, OutOfTime

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.3  # how long past a time limit a cluster may take to answer


class Job(NamedTuple):
    run: Callable[[Clock], Any]  # depends on nothing else, and pickles, so it can run anywhere
    take: Callable[[Any], int]  # gets the outcome on the caller's thread, and returns the work
    expected_work: int = 0  # the longest start first, so that a round's workers end together


def _is_serial(n_jobs: int | None) -> bool:
    """Without joblib no ``parallel_config`` can be active, so spare its import."""
    return n_jobs == 1 or (n_jobs is None and "joblib" not in sys.modules)


def worker_count(n_jobs: int | None) -> int:
    """The workers of the active joblib backend, which is threads unless the user chose another.

    ``joblib.effective_n_jobs`` would ask the process backend, which a pool's worker may not use.
    """
    if _is_serial(n_jobs):
        return 1
    from joblib.parallel import get_active_backend

    wanted = get_active_backend()[1] if n_jobs is None else n_jobs
    return int(get_active_backend(prefer="threads")[0].effective_n_jobs(wanted or 1))


def thread_count(n_jobs: int | None) -> int:
    """The threads for work that stays in this process. More than the cores would only cost."""
    if _is_serial(n_jobs):
        return 1
    import joblib

    wanted = (joblib.parallel.get_active_backend()[1] or 1) if n_jobs is None else n_jobs
    cores = joblib.cpu_count()
    return max(1, min(cores, wanted if wanted > 0 else cores + 1 + wanted))


def run_together(jobs: Sequence[Callable[[Clock], object]], clock: Clock) -> None:
    """Call each job with a clock, on a thread of its own. The first has the caller's."""
    cancelled = threading.Event()
    faults: list[BaseException] = []

    def run_aside(job: Callable[[Clock], object], own: Clock) -> None:
        try:
            job(own)
        except BaseException as fault:
            faults.append(fault)

    threads = [
        threading.Thread(target=run_aside, args=[job, clock.for_worker(cancelled)])
        for job in jobs[1:]
    ]
    try:
        for thread in threads:
            thread.start()
        jobs[0](clock)
        for thread in threads:
            while thread.is_alive():
                thread.join(_POLL_SECONDS)
                clock.check()
    finally:
        cancelled.set()
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join()
    if faults:
        raise faults[0]


def run_here(job: Job, clock: Clock) -> int:
    """Run one job on this thread, and return its work."""
    work = job.take(job.run(clock))
    clock.check()
    return work


class Workers:
    """Runs rounds of jobs: on threads, or on the joblib backend that the user has chosen."""

    def __init__(self, clock: Clock) -> None:
        self._clock, self._exits = clock, ExitStack()
        self._threads = thread_count(clock.n_jobs)
        self._parallel: Any = None

    def __enter__(self) -> Self:
        if (workers := worker_count(self._clock.n_jobs)) > 1:
            import joblib

            backend = joblib.parallel.get_active_backend(prefer="threads")[0]
            if not getattr(backend, "uses_threads", False):
                self._parallel = self._exits.enter_context(joblib.Parallel(workers, batch_size=1))
        return self

    def __exit__(self, *fault: Any) -> None:
        self._exits.__exit__(*fault)

    def run(self, jobs: Sequence[Job]) -> None:
        """Take the outcomes in order: after a time limit or Ctrl-C, those that there are."""
        outcomes: dict[int, Any] = {}
        try:
            (self._run_far if self._parallel else self._run_near)(jobs, outcomes)
        finally:
            for number in sorted(outcomes):
                jobs[number].take(outcomes[number])
        self._clock.check()

    def _run_near(self, jobs: Sequence[Job], outcomes: dict[int, Any]) -> None:
        waiting = deque(_longest_first(jobs))

        def work(clock: Clock) -> None:
            while True:
                clock.check()
                try:
                    number, job = waiting.popleft()
                except IndexError:
                    return
                outcomes[number] = job.run(clock)

        run_together([work] * min(self._threads, len(jobs)), self._clock)

    def _run_far(self, jobs: Sequence[Job], outcomes: dict[int, Any]) -> None:
        from joblib import delayed

        left = self._clock.seconds_left()
        self._parallel.timeout = None if left is None else max(left, 0) + _GRACE_SECONDS
        numbers, ordered = zip(*_longest_first(jobs), strict=True)
        try:
            results = self._parallel(delayed(job.run)(self._clock) for job in ordered)
            outcomes.update(zip(numbers, results, strict=True))
        except multiprocessing.TimeoutError:
            raise OutOfTime from None


def _longest_first(jobs: Sequence[Job]) -> list[tuple[int, Job]]:
    return sorted(enumerate(jobs), key=lambda numbered: -numbered[1].expected_work)
