"""The NetworkX backend, and the cost of starting up."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx

from .graphs import generated
from .measure import agree, table, timed


def _igraph(G: nx.Graph) -> float:
    import igraph

    graph = igraph.Graph(n=len(G), edges=list(G.edges))
    return graph.mincut_value(capacity=[cost for *_, cost in G.edges(data="c0")])


def _stoer_wagner(G: nx.Graph, backend: str) -> float:
    with nx.config(cache_converted_graphs=False):
        return nx.stoer_wagner(G, "c0", backend=backend)[0]


def backend() -> None:
    """`nx.stoer_wagner` against NetworkX, nx-rustworkx and igraph."""

    def rows() -> Iterator[list[Any]]:
        for family in ("regular", "torus", "clusters"):
            G = generated(family, 3000, 2)
            value, seconds = timed(partial(_stoer_wagner, G, "budgetcut"))
            peers = [
                timed(partial(_stoer_wagner, G, name), 1) for name in ("networkx", "rustworkx")
            ]
            answers, times = zip(*peers, timed(partial(_igraph, G), 1), strict=True)
            agree(f"the minimum cut of {family}", set(answers) == {value})
            yield [family, seconds, *times, min(times) / seconds]

    columns = ["family", "s", "NetworkX s", "nx-rustworkx s", "igraph s", "speed-up"]
    table("Plain minimum cut at 3,000 nodes, conversion included", columns, rows())


_FIRST_CALL = """
import time
start = time.perf_counter()
import networkx as nx, nx_budgetcut as bc
G = nx.random_regular_graph(6, 2000, seed=1)
for u, v, data in G.edges(data=True):
    data.update(c0=1 + (u * v) % 9, c1=9 - (u * v) % 9)
bc.budgeted_min_cut(G, "c0", {})
print(time.perf_counter() - start)
"""


def startup() -> None:
    """Importing and a first call, with an empty compile cache and in a later process."""

    def rows() -> Iterator[list[Any]]:
        for name, arguments in (
            ("budgets", "edge_budgets={'c1': 24}"),
            ("NP-hard constraints", "source=0, sink=1, node_budgets={None: 3}"),
            ("contraction", "method='contraction', failure_probability=0.9"),
        ):
            with tempfile.TemporaryDirectory() as cache:
                command = [sys.executable, "-c", _FIRST_CALL.format(arguments)]
                run = partial(
                    subprocess.check_output, command, env=os.environ | {"NUMBA_CACHE_DIR": cache}
                )
                yield [name, float(run()), min(float(run()) for _ in range(3))]

    table("Import and first call", ["job", "empty cache s", "later process s"], rows())
