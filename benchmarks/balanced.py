"""Balanced cuts against METIS and KaHIP, and what more workers gain in a proof."""

import os
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.figure import Figure
from scipy import sparse

import nx_budgetcut as bc
from nx_budgetcut._core import workers
from nx_budgetcut._core.clock import Clock

from .graphs import mesh, real
from .measure import IMAGES, agree, forked, table, timed

_IMBALANCE = 0.05
_SECONDS = 10


def _window(n: int) -> dict[str, Any]:
    heaviest = int((1 + _IMBALANCE) * -(-n // 2))
    return {"node_minimums": {None: n - heaviest}, "node_budgets": {None: n // 2}}


def _cut_size(matrix: Any, part: Any) -> int:
    part, entries = np.asarray(part), matrix.tocoo()
    agree("a peer's balance", np.bincount(part).min() >= _window(len(part))["node_minimums"][None])
    return int(entries.data[part[entries.row] < part[entries.col]].sum())


def _metis(matrix: Any) -> tuple[int, float]:
    import pymetis

    options = pymetis.Options(ufactor=int(1000 * _IMBALANCE) - 1, seed=1)
    adjacency = pymetis.CSRAdjacency(matrix.indptr, matrix.indices)
    call = partial(pymetis.part_graph, 2, adjacency, eweights=matrix.data, options=options)
    (_, part), seconds = timed(call, 1)
    return _cut_size(matrix, part), seconds


def _kahip(matrix: Any) -> tuple[int, float]:
    import kahip

    n, strong = matrix.shape[0], 2

    def call() -> Any:
        graph = [1] * n, matrix.indptr.tolist(), matrix.data.tolist(), matrix.indices.tolist()
        return kahip.kaffpa(*graph, 2, _IMBALANCE, True, 1, strong)

    (_, part), seconds = timed(call, 1)
    return _cut_size(matrix, part), seconds


def _course(matrix: Any) -> list[tuple[float, float, float]]:
    """The time, the best value and the bound, as the progress bar would show them."""
    points, check, start = [], Clock.check, time.perf_counter()

    def watched(clock: Clock) -> None:
        if clock.status.startswith("best"):
            value, bound = (float(x.split()[1]) for x in clock.status.split(",")[:2])
            points.append((time.perf_counter() - start, value, bound))
        check(clock)

    Clock.check = watched  # this runs in a child process
    graph = bc.CutGraph.from_scipy_sparse(matrix)
    with warnings.catch_warnings(action="ignore"):
        cut = bc.budgeted_min_cut(graph, time_limit=_SECONDS, n_jobs=2, **_window(len(graph)))
    return [*points, (time.perf_counter() - start, cut.value, cut.lower_bound)]


def _matrices() -> Iterator[tuple[str, Any]]:
    for name in ("6515rte", "ACTIVSg70k"):
        G = real("power_grid", name)
        yield name, nx.to_scipy_sparse_array(G, weight=None, format="csr")
    yield "mesh 5,000", mesh(5000)
    yield "weighted mesh 30,000", mesh(30_000, weighted=True)
    yield "mesh 100,000", mesh(100_000)
    yield "mesh 1,000,000", mesh(1_000_000)


def _plot(ax: Any, name: str, course: list[Any], peers: dict[str, Any]) -> None:
    seconds, values, bounds = np.array(course).T
    ax.step(seconds, values, where="post", color="#0072B2", label="our cut")
    ax.step(seconds, bounds, where="post", color="#0072B2", linestyle=":", label="our bound")
    for (peer, answer), style in zip(peers.items(), ("#E69F00", "#009E73"), strict=True):
        if answer:
            ax.plot(answer[1], answer[0], "os"[peer == "KaHIP"], color=style, label=peer)
    ax.set(title=name, xscale="log", xlabel="seconds", ylabel="cut")
    ax.set(xlim=(0.002, 1.5 * _SECONDS), ylim=(0, 1.75 * values[-1]))
    ax.grid(alpha=0.3)


def balanced() -> None:
    """Bisections within 5%, against METIS and KaHIP, up to a million nodes. It draws a plot."""
    figure = Figure(figsize=(10, 6), layout="constrained")
    small = mesh(3000)
    bc.budgeted_min_cut(bc.CutGraph.from_scipy_sparse(small), gap=0.5, **_window(3000))  # compile

    def rows() -> Iterator[list[Any]]:
        for ax, (name, matrix) in zip(figure.subplots(2, 3).flat, _matrices(), strict=True):
            course, megabytes = forked(partial(_course, matrix))
            peers = {"METIS": forked(partial(_metis, matrix))[0]}
            peers["KaHIP"] = forked(partial(_kahip, matrix), 40)[0]
            agree(name, all(course[-1][2] <= answer[0] for answer in peers.values() if answer))
            _plot(ax, name, course, peers)
            early = min((value for seconds, value, _ in course if seconds <= 1), default=None)
            theirs = [x for answer in peers.values() for x in answer or ("none", "over 40")]
            yield [name, early and int(early), *course[-1][1:], course[-1][0], megabytes, *theirs]

    columns = ["graph", "at 1 s", "best", "bound", "s", "MB added", "METIS", "s", "KaHIP", "s"]
    table(f"Bisections, within {_SECONDS} s on two threads", columns, rows())
    figure.axes[0].legend(fontsize=8, loc="lower left")
    figure.savefig(IMAGES / "balanced.png", dpi=90)


@contextmanager
def _timed_jobs(rounds: list[list[float]]) -> Iterator[None]:
    """Record the seconds of each job of each round."""
    run = workers.Workers.run

    def run_timed(self: Any, jobs: Any) -> None:
        def timed_job(job: Any, clock: Clock) -> Any:
            outcome, seconds = timed(partial(job.run, clock), 1)
            rounds[-1].append(seconds)
            return outcome

        rounds.append([])
        run(self, [job._replace(run=partial(timed_job, job)) for job in jobs])

    workers.Workers.run = run_timed
    try:
        yield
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


def proofs() -> None:
    """Proving a bisection on one thread and on two, and the spread of its jobs' times."""

    def rows() -> Iterator[list[Any]]:
        for name, matrix in (
            ("mesh 1,500", mesh(1500)),
            ("weighted mesh 1,200", mesh(1200, weighted=True)),
            ("grid of 50 by 100", sparse.csr_array(nx.adjacency_matrix(nx.grid_2d_graph(50, 100)))),
        ):
            graph = bc.CutGraph.from_scipy_sparse(matrix)
            call, rounds = partial(bc.budgeted_min_cut, graph, **_window(len(graph))), []
            call(gap=0.5)  # load the kernels
            with _timed_jobs(rounds):
                cut, one = timed(partial(call, n_jobs=1), 1)
            again, two = timed(partial(call, n_jobs=2), 1)
            agree(f"{name} on one thread and on two", cut == again and cut.optimal)
            jobs = np.concatenate(rounds) * 1000
            spread = f"{np.median(jobs):.0f}, {np.quantile(jobs, 0.9):.0f}, {jobs.max():.0f}"
            ideal = ", ".join(f"{_ideal_gain(rounds, count):.1f}" for count in (2, 8, 64))
            yield [
                name,
                cut.value,
                one,
                two,
                one / two,
                f"{len(jobs)} in {len(rounds)}",
                spread,
                ideal,
            ]

    columns = ["graph", "optimum", "one thread s", "two s", "gain", "jobs in rounds"]
    columns += ["ms: median, 90%, most", "most gain from 2, 8, 64 workers"]
    table("Proofs of bisections", columns, rows())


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
        cut = bc.budgeted_min_cut(graph, time_limit=600, n_jobs=2, **_window(len(graph)))
    watcher.join()
    title = f"Bisecting mesh 30,000, to {cut.value} with a bound of {cut.lower_bound}"
    table(title, ["minute", *map(str, range(1, 11))], [["resident MB", *samples]])
