"""What ``n_jobs`` comes to, and running threads beside the caller's own."""

import sys
import threading
from collections.abc import Callable, Sequence

from .clock import Clock

_POLL_SECONDS = 0.05


def worker_count(n_jobs: int | None) -> int:
    """The workers of the active joblib backend, which is threads unless the user chose another.

    ``joblib.effective_n_jobs`` would ask the process backend, which a pool's worker may not use.
    """
    if n_jobs == 1 or (n_jobs is None and "joblib" not in sys.modules):
        return 1  # no parallel_config can be active, so spare the import
    from joblib.parallel import get_active_backend

    wanted = get_active_backend()[1] if n_jobs is None else n_jobs
    return int(get_active_backend(prefer="threads")[0].effective_n_jobs(wanted or 1))


def thread_count(n_jobs: int | None) -> int:
    """The threads for work that stays in this process. More than the cores would only cost."""
    if n_jobs == 1 or (n_jobs is None and "joblib" not in sys.modules):
        return 1
    import joblib

    wanted = (joblib.parallel.get_active_backend()[1] or 1) if n_jobs is None else n_jobs
    cores = joblib.cpu_count()
    return max(1, min(cores, wanted if wanted > 0 else cores + 1 + wanted))


def run_together(jobs: Sequence[Callable[[], bool]], clock: Clock) -> None:
    """Call each job, on a thread of its own, until it returns False. Each call must be short.

    The first job runs on the caller's thread, which watches the clock.
    """
    cancelled = threading.Event()
    faults: list[BaseException] = []

    def run_aside(job: Callable[[], bool]) -> None:
        try:
            while not cancelled.is_set() and job():
                pass
        except BaseException as fault:
            faults.append(fault)

    threads = [threading.Thread(target=run_aside, args=[job]) for job in jobs[1:]]
    try:
        for thread in threads:
            thread.start()
        while jobs[0]():
            clock.check()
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
