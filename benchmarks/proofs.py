"""Long searches for bisections: what more workers gain, and the memory that they hold."""

import multiprocessing
import os
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import starmap
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

import nx_budgetcut as bc
from nx_budgetcut._core import workers
from nx_budgetcut._core.clock import Clock

from .balanced import bisection_bounds
from .graphs import mesh
from .measure import agree, table, timed

_TRIALS = 5


@contextmanager
def _timed_jobs() -> Iterator[list[list[float]]]:
    """Record the seconds of each job of each round."""
    run = workers.Workers.run
    rounds: list[list[float]] = []

    def run_timed(self: Any, jobs: Any) -> None:
        def timed_job(job: Any, clock: Clock) -> Any:
            outcome, seconds = timed(partial(job.run, clock), 1)
            rounds[-1].append(seconds)
            return outcome

        rounds.append([])
        run(self, [job._replace(run=partial(timed_job, job)) for job in jobs])

    workers.Workers.run = run_timed
    try:
        yield rounds
    finally:
        workers.Workers.run = run


def _ideal_gain(rounds: list[list[float]], count: int) -> float:
    """If each job went, in order, to the worker that is free first."""
    total = 0.0
    for jobs in rounds:
        busy = np.zeros(count)
        for seconds in jobs:
            busy[busy.argmin()] += seconds
        total += busy.max()
    return sum(map(sum, rounds)) / total


def _in_two_processes(call: Callable[[], Any]) -> None:
    """Two copies that share nothing show what the machine's second core is worth."""
    processes = [multiprocessing.get_context("fork").Process(target=call) for _ in range(2)]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    agree("a proof in another process", not any(process.exitcode for process in processes))


def _proof_row(name: str, matrix: Any) -> list[Any]:
    graph = bc.CutGraph.from_scipy_sparse(matrix)
    call = partial(bc.budgeted_min_cut, graph, **bisection_bounds(len(graph)))
    call(gap=0.5)  # load the kernels
    trials = []
    for _ in range(_TRIALS):
        with _timed_jobs() as rounds:
            cut, one = timed(partial(call, n_jobs=1), 1)
        again, two = timed(partial(call, n_jobs=2), 1)
        agree(f"{name} on one thread and on two", cut == again and cut.optimal)
        _, both = timed(partial(_in_two_processes, partial(call, n_jobs=1)), 1)
        trials.append([one, two, one / two, 2 * one / both])
    jobs = np.concatenate(rounds) * 1000
    spread = f"{np.median(jobs):.0f}, {np.quantile(jobs, 0.9):.0f}, {jobs.max():.0f}"
    ideal = ", ".join(f"{_ideal_gain(rounds, count):.1f}" for count in (2, 8, 64))
    medians = np.median(trials, axis=0).tolist()
    return [name, cut.value, *medians, f"{len(jobs)} in {len(rounds)}", spread, ideal]


def proofs() -> None:
    """Proving a bisection on one thread and on two, and the spread of its jobs' times."""
    matrices = {
        "mesh 1,500": mesh(1500),
        "weighted mesh 1,200": mesh(1200, weighted=True),
        "grid of 50 by 100": sparse.csr_array(nx.adjacency_matrix(nx.grid_2d_graph(50, 100))),
    }
    columns = ["graph", "optimum", "one thread s", "two s", "gain", "gain of two processes"]
    columns += ["jobs in rounds", "ms: median, 90%, most", "most gain from 2, 8, 64 workers"]
    table("Proofs of bisections", columns, starmap(_proof_row, matrices.items()))


def _resident_megabytes() -> float:
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6


def memory() -> None:
    """Resident memory over a search of ten minutes, on Linux."""
    graph, samples = bc.CutGraph.from_scipy_sparse(mesh(30_000)), []

    def sample() -> None:
        for _ in range(10):
            time.sleep(59.9)
            samples.append(_resident_megabytes())

    watcher = threading.Thread(target=sample, daemon=True)
    watcher.start()
    with warnings.catch_warnings(action="ignore"):
        cut = bc.budgeted_min_cut(graph, time_limit=600, n_jobs=2, **bisection_bounds(len(graph)))
    watcher.join()
    title = f"Bisecting mesh 30,000, to {cut.value} with a bound of {cut.lower_bound}"
    table(title, ["minute", *map(str, range(1, 11))], [["resident MB", *samples]])
