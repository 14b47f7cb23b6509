"""Balanced cuts against METIS and KaHIP."""

import time
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.figure import Figure

import nx_budgetcut as bc
from nx_budgetcut._core.clock import Clock

from .graphs import mesh, real
from .measure import IMAGES, agree, forked, table, timed

_IMBALANCE = 0.05
_SECONDS = 10


def bisection_bounds(n: int) -> dict[str, Any]:
    heaviest = int((1 + _IMBALANCE) * -(-n // 2))
    return {"node_minimums": {None: n - heaviest}, "node_budgets": {None: n // 2}}


def _cut_size(matrix: Any, part: Any) -> int:
    part, entries = np.asarray(part), matrix.tocoo()
    lightest = bisection_bounds(len(part))["node_minimums"][None]
    agree("a peer's balance", np.bincount(part).min() >= lightest)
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
    graph, bounds = bc.CutGraph.from_scipy_sparse(matrix), bisection_bounds(matrix.shape[0])
    with warnings.catch_warnings(action="ignore"):
        cut = bc.budgeted_min_cut(graph, time_limit=_SECONDS, n_jobs=2, **bounds)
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
    small = bc.CutGraph.from_scipy_sparse(mesh(3000))
    bc.budgeted_min_cut(small, gap=0.5, **bisection_bounds(len(small)))  # compile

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
