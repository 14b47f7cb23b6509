"""A real Dask cluster on loopback, which loses a worker in the middle of a job."""

import os
import signal
import threading
import time
from contextlib import contextmanager

import joblib


@contextmanager
def failing_cluster():
    """Make it joblib's backend. Yield a function that says whether a busy worker has been lost."""
    from distributed import Client, LocalCluster

    settings = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **settings) as cluster, Client(cluster) as client:
        lost = []
        killer = threading.Thread(target=_kill_a_busy_worker, args=[cluster, lost])
        killer.start()

        def has_lost_a_worker():
            killer.join()
            return bool(lost) and lost[0] not in client.scheduler_info()["workers"]

        with joblib.parallel_config(backend="dask"):
            yield has_lost_a_worker


def _kill_a_busy_worker(cluster, lost):
    for _ in range(60_000):
        for nanny in cluster.workers.values():
            state = cluster.scheduler.workers.get(nanny.worker_address)
            if state and state.processing:
                lost.append(nanny.worker_address)
                os.kill(nanny.pid, signal.SIGKILL)
                return
        time.sleep(0.001)
