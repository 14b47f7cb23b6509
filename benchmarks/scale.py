"""The exact engine on large graphs."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx

import nx_budgetcut as bc

from .graphs import budgets, generated, real
from .measure import agree, forked, table, timed

_SWEPT = ("regular", "torus", "ring", "ladder")


def _read_once(G: nx.Graph, first: str, second: str) -> tuple[int, int]:
    one = other = 0
    for _, _, data in G.edges(data=True):
        one += data[first]
        other += data[second]
    return one, other


def _large_cases() -> Iterator[tuple[str, nx.Graph, str, dict[str, int]]]:
    for name, bound in (("ACTIVSg2000", 200), ("6515rte", 65), ("ACTIVSg70k", 100)):
        yield f"{name} core", real("power_grid", name, core=True), "flow_mw", {"susceptance": bound}
    sizes = [("clusters", 1000), ("clusters", 250_000), ("dense", 600)]
    for family, n in [*sizes, *((family, 100_000) for family in _SWEPT)]:
        yield f"{family} {n:,}", generated(family, n, 2), "c0", budgets(family, n, 2)


def large() -> None:
    """Up to a million edges, against a plain loop that reads the same attributes."""

    def rows() -> Iterator[list[Any]]:
        for name, G, weight, bounds in _large_cases():
            call = partial(bc.budgeted_min_cut, G, weight, edge_budgets=bounds, n_jobs=2)
            seconds, loop = timed(call)[1], timed(partial(_read_once, G, weight, *bounds))[1]
            yield [name, G.number_of_edges(), seconds, forked(call)[1], loop, seconds / loop]

    columns = ["graph", "edges", "s", "MB added", "plain loop s", "ratio"]
    table("One edge budget, two threads, conversion included", columns, rows())


def _allocated(call: Callable[[], Any]) -> float:
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def growth() -> None:
    """Time and memory from 10,000 to 100,000 nodes, and what a second thread gains."""
    gains = []

    def measure(family: str, n: int) -> Iterator[tuple[float, float]]:
        two, three = generated(family, n, 2), generated(family, n, 3)
        one_budget, on_nodes = budgets(family, n, 2), {"w0": 300, "w1": 300}
        for G, edge_budgets, node_budgets in (
            (two, one_budget, None),
            (three, budgets(family, n, 3), None),
            (two, None, on_nodes),
            (two, one_budget, on_nodes),
        ):
            call = partial(
                bc.budgeted_min_cut, edge_budgets=edge_budgets, node_budgets=node_budgets
            )
            yield timed(partial(call, G, "c0"))[1], _allocated(partial(call, G, "c0"))
            if n == 100_000 and edge_budgets and not node_budgets and family != "ring":
                snapshot = bc.CutGraph.from_networkx(G, ["c0", *edge_budgets])
                (a, one), (b, both) = (
                    timed(partial(call, snapshot, "c0", n_jobs=j), 5) for j in (1, 2)
                )
                agree(f"{family} on one thread and on two", a == b)
                gains.append([family, len(edge_budgets), one, both, one / both])

    def rows() -> Iterator[list[str]]:
        for family in _SWEPT:
            pairs = zip(list(measure(family, 10_000)), measure(family, 100_000), strict=True)
            yield [family, *(f"{t / s:.1f}x, {b / a:.1f}x" for (s, a), (t, b) in pairs)]

    columns = ["family", "one edge budget", "two", "node budgets", "mixed"]
    table("Growth of time and of allocated memory, from 10,000 to 100,000 nodes", columns, rows())
    columns = ["family", "edge budgets", "one thread s", "two threads s", "gain"]
    table("Threads, on a CutGraph of 100,000 nodes", columns, gains)
