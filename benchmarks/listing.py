"""Listing, ranking, Pareto fronts and interdiction."""

import itertools
from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx

import nx_budgetcut as bc

from .graphs import generated, real
from .measure import agree, forked, show, table, timed
from .peers import cp_sat


def _epsilon_constraint(G: nx.Graph) -> list[tuple[int, int]]:
    """The front by CP-SAT: minimise c0, and then again with c1 below the last cut's."""
    points: dict[Any, int] = {}
    query: dict[str, Any] = {}
    while True:
        answer = cp_sat(G, "c0", query, 600)
        if answer.value is None:
            return list(points.items())
        points[answer.value] = nx.cut_size(G, answer.side, weight="c1")
        query = {"edge_budgets": {"c1": points[answer.value] - 1}}


def _rows() -> Iterator[list[Any]]:
    cycle = nx.cycle_graph(1000)

    def all_minimum_cuts() -> int:
        return len(list(bc.all_budgeted_min_cuts(cycle)))

    next(bc.all_budgeted_min_cuts(cycle))
    megabytes = forked(all_minimum_cuts)[1]
    count, seconds = timed(all_minimum_cuts)
    agree("the cuts of a cycle", count == 1000 * 999 // 2)
    yield [
        "all minimum cuts of a 1,000-node cycle, in a list",
        seconds,
        f"{count:,} cuts, {megabytes:.0f} MB added",
    ]

    grid = real("power_grid", "6515rte", core=True)
    values, seconds = timed(
        lambda: [c.value for c in itertools.islice(bc.ranked_cuts(grid, "flow_mw"), 1000)]
    )
    yield [
        "first 1,000 ranked cuts of the 6515rte core",
        seconds,
        f"values {values[0]} to {values[-1]}",
    ]

    G = generated("regular", 1000, 2)
    front, seconds = timed(partial(bc.pareto_cuts, G, ["c0", "c1"]))
    points, peer = timed(partial(_epsilon_constraint, G))
    agree("the Pareto front", [tuple(cut.edge_costs.values()) for cut in front] == points)
    note = f"{len(front)} points; {show(peer / seconds)}x a loop on CP-SAT ({show(peer)} s)"
    yield ["two-criterion front of regular 1,000", seconds, note]

    front, seconds = timed(
        partial(bc.pareto_cuts, generated("regular", 1000, 3), ["c0", "c1", "c2"])
    )
    yield ["three-criterion front of regular 1,000", seconds, f"{len(front)} points"]

    G = generated("regular", 10_000, 2)
    cut, seconds = timed(partial(bc.minmax_cut, G, ["c0", "c1"]))
    yield ["min-max cut of regular 10,000", seconds, f"value {cut.value:,}"]
    attack, seconds = timed(partial(bc.connectivity_interdiction, G, "c0", budget=3))
    yield ["interdiction of 3 edges on regular 10,000", seconds, f"value {attack.value:,}"]


def listing() -> None:
    """Listing, ranking, Pareto fronts against CP-SAT, and interdiction."""
    table("Beyond one cut", ["job", "s", "result"], _rows())
