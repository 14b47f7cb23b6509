"""The cost of starting up."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nx_budgetcut as bc

from .measure import table

_IMPORTS = "import networkx as nx, nx_budgetcut as bc\n"
_BACKBONE = "from docs.examples.networks import backbone\nG = backbone()\n"
_REGULAR = """
G = nx.random_regular_graph(6, {}, seed=1)
for u, v, data in G.edges(data=True):
    data.update(c0=1 + (u * v) % 9, c1=9 - (u * v) % 9)
"""
_KARATE = "bc.max_size_cut(nx.karate_club_graph(), edge_budgets={None: 10})"
_TOUR = """
bc.budgeted_min_cut(G, "traffic", edge_budgets={"km": 150})
bc.max_size_cut(G, "demand", sink=["Frankfurt", "Berlin"], edge_budgets={None: 4})
bc.pareto_cuts(G, ["traffic", "km"])
bc.connectivity_interdiction(G, "traffic", cost="km", budget=60)
list(bc.all_budgeted_min_cuts(G, None))
"""
_FAILURES = """
failures = bc.worst_failures(G, "demand", source="Berlin", budget=3, node_failures=True)
[next(failures) for _ in range(20)]
"""
_BUDGET = "bc.budgeted_min_cut(G, 'c0', edge_budgets={'c1': 24})"
_BALANCED = """
G = nx.grid_2d_graph({}, 50)
bounds = dict(node_minimums={{None: 0.45 * len(G)}}, node_budgets={{None: len(G) / 2}})
bc.budgeted_min_cut(G, None, connected=True, gap=0.5, **bounds)
"""

_JOBS = {
    "imports alone": "bc.budgeted_min_cut",
    "the karate club's most balanced cut": _KARATE,
    "the same, 1,000 times": f"for _ in range(1000): {_KARATE}",
    "five questions about germany50": _BACKBONE + _TOUR,
    "the README's profile": _BACKBONE
    + "bc.cut_profile(G, 'traffic', size='demand', steps=[100, 300, 600, 1200, 2000])",
    "germany50's twenty worst failures": _BACKBONE + _FAILURES,
    "an edge budget on 2,000 nodes": _REGULAR.format(2000) + _BUDGET,
    "an edge budget on 50,000 nodes": _REGULAR.format(50_000) + _BUDGET,
    "a connected bisection of 500 nodes": _BALANCED.format(10),
    "a connected bisection of 2,000 nodes": _BALANCED.format(40),
    "three islands in 2,000 nodes": _REGULAR.format(2000)
    + "bc.multiway_cut(G, [0, 1, 2], 'c0', connected=True)",
    "contraction on 2,000 nodes": _REGULAR.format(2000)
    + "bc.budgeted_min_cut(G, 'c0', method='contraction', failure_probability=0.9)",
    "nx.minimum_cut on 50,000 nodes": _REGULAR.format(50_000)
    + "nx.minimum_cut(G, 0, 1, 'c0', backend='budgetcut')",
    "precompile()": "bc.precompile()",
}


def _seconds(job: str, cache: str) -> float:
    """A copy of the package lies in `cache`, so that it finds no kernels in the usual folders."""
    copy, ignored = Path(cache, "nx_budgetcut"), shutil.ignore_patterns("*.nbc")
    if not copy.exists():
        shutil.copytree(Path(bc.__file__).parent, copy, ignore=ignored)
    folders = dict.fromkeys(["PYTHONPATH", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], cache)
    folders["PYTHONPATH"] += os.pathsep + os.getcwd()
    start, command = time.perf_counter(), [sys.executable, "-P", "-c", _IMPORTS + job]
    subprocess.run(command, env=os.environ | folders, check=True)
    return time.perf_counter() - start


def startup() -> None:
    """A whole new process, with an empty cache of kernels and with a full one."""

    def rows(full: str) -> Iterator[list[Any]]:
        for name, job in _JOBS.items():
            with tempfile.TemporaryDirectory() as empty:
                yield [name, _seconds(job, empty), min(_seconds(job, full) for _ in range(3))]

    with tempfile.TemporaryDirectory() as full:
        _seconds("bc.precompile()", full)
        table("A new process", ["job", "empty cache s", "full cache s"], rows(full))
