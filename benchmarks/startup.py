"""The cost of starting up."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from typing import Any

from .measure import table

_FIRST_CALL = """
import time
start = time.perf_counter()
import networkx as nx, nx_budgetcut as bc
G = nx.random_regular_graph(6, 2000, seed=1)
for u, v, data in G.edges(data=True):
    data.update(c0=1 + (u * v) % 9, c1=9 - (u * v) % 9)
{}
print(time.perf_counter() - start)
"""

_JOBS = {
    "budgets": "bc.budgeted_min_cut(G, 'c0', edge_budgets={'c1': 24})",
    "NP-hard constraints": "bc.budgeted_min_cut(G, 'c0', source=0, sink=1, node_budgets={None: 3})",
    "a balanced cut with connected sides": (
        "bc.budgeted_min_cut(nx.grid_2d_graph(40, 50), None, connected=True, gap=0.5,"
        " node_minimums={None: 900}, node_budgets={None: 1000})"
    ),
    "three islands": "bc.multiway_cut(G, [0, 1, 2], 'c0', connected=True)",
    "contraction": "bc.budgeted_min_cut(G, 'c0', method='contraction', failure_probability=0.9)",
    "nx.minimum_cut": "nx.minimum_cut(G, 0, 1, 'c0', backend='budgetcut')",
    "nx.k_edge_components": "nx.k_edge_components(G, 3, backend='budgetcut')",
}


def startup() -> None:
    """Importing and a first call, with an empty compile cache and in a later process."""

    def rows() -> Iterator[list[Any]]:
        for name, job in _JOBS.items():
            with tempfile.TemporaryDirectory() as cache:
                command = [sys.executable, "-c", _FIRST_CALL.format(job)]
                run = partial(
                    subprocess.check_output, command, env=os.environ | {"NUMBA_CACHE_DIR": cache}
                )
                yield [name, float(run()), min(float(run()) for _ in range(3))]

    table("Import and first call", ["job", "empty cache s", "later process s"], rows())
