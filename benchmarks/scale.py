"""The exact engine on large graphs."""

import itertools
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx

import nx_budgetcut as bc

from .graphs import WEAKLY_LINKED, budgets, generated, real
from .measure import agree, forked, show, table, timed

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
    """Time and memory from 10,000 to 100,000 nodes, threads, and weakly linked groups."""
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
    columns = ["job", *WEAKLY_LINKED]
    table("Seconds at 20,000 nodes with no sink, and growth from 2,000", columns, _light_sides())


def _light_sides() -> Iterator[list[str]]:
    """Every function under a node budget that no whole group meets."""
    light: dict[str, Any] = {"node_budgets": {None: 19}}
    budgeted = partial(bc.budgeted_min_cut, weight="c0", edge_budgets={"c1": 1300, "c2": 1300})
    jobs: dict[str, Callable[..., Any]] = {
        "budgeted_min_cut, two edge budgets": budgeted,
        "all_budgeted_min_cuts": lambda G, **q: list(bc.all_budgeted_min_cuts(G, None, **q)),
        "with minimal=True": lambda G, **q: list(
            bc.all_budgeted_min_cuts(G, "c0", minimal=True, **q)
        ),
        "ranked_cuts, the first 1,000": lambda G, **q: list(
            itertools.islice(bc.ranked_cuts(G, "c0", **q), 1000)
        ),
        "pareto_cuts, two criteria": partial(bc.pareto_cuts, weights=["c0", "c1"]),
        "minmax_cut, three criteria": partial(bc.minmax_cut, weights=["c0", "c1", "c2"]),
        "min_size_cut": partial(bc.min_size_cut, size="w0", edge_budgets={"c0": 900, "c1": 1300}),
    }
    graphs = [[generated(family, n, 3) for n in (2000, 20_000)] for family in WEAKLY_LINKED]
    for name, job in jobs.items():
        times = [[timed(partial(job, G, **light))[1] for G in pair] for pair in graphs]
        yield [name, *(f"{show(large)}, {large / small:.1f}x" for small, large in times)]
