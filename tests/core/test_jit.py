"""The kernel cache, forks, and running without the JIT. Each needs a process of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import nx_budgetcut as bc

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]

# Prints what one small kernel makes of a constant from another file, and if it was cached.
SCAN = """
import numpy as np
from nx_budgetcut._core.graph import Arcs
from nx_budgetcut._core.heap import new_heap
from nx_budgetcut._engine.scan import scan
heap, none = new_heap(1), np.zeros(0, np.int32)
scan(Arcs(np.zeros(2, np.int32), none, none, none), np.zeros(0, int), 0, 0, heap, none > 0)
print(heap.slot[0], "hit" if scan.stats.cache_hits else "miss")
"""


def printed(script, **environment):
    run = subprocess.run(
        [sys.executable, "-W", "error::RuntimeWarning", "-c", script],
        env=os.environ | {name: str(value) for name, value in environment.items()},
        capture_output=True,
        text=True,
        timeout=240,
    )
    assert run.returncode == 0, run.stderr
    return run.stdout.strip()


def test_an_edit_to_another_file_misses_the_cache(tmp_path):
    home = shutil.copytree(Path(bc.__file__).parent, tmp_path / "nx_budgetcut")
    where = {"PYTHONPATH": tmp_path, "PYTHONSAFEPATH": 1, "NUMBA_CACHE_DIR": tmp_path / "cache"}
    assert [printed(SCAN, **where) for _ in range(2)] == ["-2 miss", "-2 hit"]
    heap = home / "_core" / "heap.py"
    heap.write_text(heap.read_text().replace("TAKEN = -1, -2", "TAKEN = -1, -22"))
    assert printed(SCAN, **where) == "-22 miss"
    assert len(list((tmp_path / "cache").rglob("*.nbc"))) == 1  # the outdated entry is gone


def test_a_failed_write_and_a_damaged_entry_are_misses(tmp_path):
    pytest.importorskip("resource")
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999))"
    assert printed(full + SCAN, NUMBA_CACHE_DIR=tmp_path, PYTHONDONTWRITEBYTECODE=1) == "-2 miss"
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
    assert printed(SCAN, NUMBA_CACHE_DIR=tmp_path) == "-2 miss"
    (entry,) = tmp_path.rglob("*.nbc")
    whole = entry.read_bytes()
    entry.write_bytes(whole[:999] + bytes([whole[999] ^ 1]) + whole[1000:])
    assert [printed(SCAN, NUMBA_CACHE_DIR=tmp_path) for _ in range(2)] == ["-2 miss", "-2 hit"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_while_another_thread_compiles(tmp_path):
    script = """
import gc, os, signal, threading
import numpy as np
from nx_budgetcut._core.jit import compiling
from nx_budgetcut._core.union_find import components
from nx_budgetcut._core.multipliers import best_multipliers, new_master
begun = threading.Event()
compiling.on_first_compile = begun.set
none = np.zeros(0, np.int32)
threading.Thread(target=components, args=(3, none, none, none > 0)).start()
begun.wait()
if os.fork() == 0:
    signal.alarm(100)
    print(best_multipliers(new_master(np.ones((1, 1)))), gc.isenabled(), flush=True)
    os._exit(0)
os.wait()
"""
    assert printed(script, NUMBA_CACHE_DIR=tmp_path) == "1.0 True"


def test_the_cuts_are_the_same_without_the_jit():
    script = """
import networkx as nx, nx_budgetcut as bc
from benchmarks.graphs import generated
from tests import oracle
def show(*cuts):
    print([cut and sorted(cut.partition[0]) for cut in cuts])
for seed in range(40):
    G, query = oracle.random_case(seed, oracle.EVERY if seed % 4 < 2 else oracle.POLYNOMIAL)
    if oracle.allowed_sides(G, ["a"], **query):
        show(bc.budgeted_min_cut(G, "a", **query), *bc.all_budgeted_min_cuts(G, "a", **query))
for family, n in (("ring", 300), ("torus", 64)):
    show(bc.budgeted_min_cut(generated(family, n, 2), "c0", edge_budgets={"c1": 1600}))
G = generated("ring", 12, 2)
show(*bc.all_budgeted_min_cuts(nx.cycle_graph(8), method="contraction", seed=1))
for algorithm in (1, 2, 3):
    show(*bc.sample_cuts(G, "c0", algorithm=algorithm, trials=9, edge_budgets={"c1": 999}, seed=1))
show(*bc.sample_cuts(G, "c0", algorithm=4, trials=9, node_budgets={None: 4}, seed=1))
"""
    compiled = printed(script, PYTHONPATH=ROOT)
    assert printed(script, PYTHONPATH=ROOT, NUMBA_DISABLE_JIT=1) == compiled
