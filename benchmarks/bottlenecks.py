"""Profiles and sparsest cuts of real grids."""

import warnings
from functools import partial
from itertools import starmap
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import csgraph
from scipy.sparse.linalg import eigsh

import nx_budgetcut as bc

from .graphs import mesh, real
from .measure import agree, table, timed


def _on_its_own(G: nx.Graph, step: float, seconds: float) -> bc.Cut:
    bounds = {"node_minimums": {None: step}, "node_budgets": {None: len(G) // 2}}
    return bc.budgeted_min_cut(G, None, time_limit=seconds, n_jobs=2, **bounds)


def _fiedler_sweep(G: nx.Graph) -> float:
    """The least edge expansion among the prefixes of the order of a Fiedler vector."""
    matrix = nx.to_scipy_sparse_array(G, weight=None, dtype=float)
    vector = eigsh(csgraph.laplacian(matrix).tocsc(), 2, sigma=-1e-6, v0=np.arange(len(G)) + 1.0)
    rank, edges, n = vector[1][:, 1].argsort().argsort(), matrix.tocoo(), len(G)
    opens = np.where(rank[edges.row] < rank[edges.col], edges.data, -edges.data)
    cost, size = np.bincount(rank[edges.row], opens, n).cumsum()[:-1], np.arange(1, n)
    return float((cost / np.minimum(size, n - size)).min())


def profiles() -> None:
    """`cut_profile` against its steps one by one, and `sparsest_cut` against a Fiedler sweep."""
    grids = {name: real("power_grid", name) for name in ("ACTIVSg2000", "6515rte", "ACTIVSg70k")}
    with warnings.catch_warnings(action="ignore"):
        columns = ["grid", "edges at the 16 steps", "proved", "s", "one by one s"]
        columns.append("open steps: better, equal, worse")
        table("The default profile, within 30 s", columns, starmap(_profile_row, grids.items()))
        grids["grid of 30 by 30"] = nx.grid_2d_graph(30, 30)
        grids["mesh 20,000"] = nx.from_scipy_sparse_array(mesh(20_000))
        columns = ["graph", "ratio", "bound", "s", "one thread s", "Fiedler sweep"]
        table("The sparsest cut, within 10 s", columns, starmap(_sparsest_row, grids.items()))


def _profile_row(name: str, G: nx.Graph) -> list[Any]:
    profile, seconds = timed(partial(bc.cut_profile, G, None, time_limit=30, n_jobs=2), 1)
    values = ", ".join(str(cut.value) for cut in profile.values())
    if not (unproved := [step for step, cut in profile.items() if not cut.optimal]):
        apart = timed(lambda: [_on_its_own(G, step, 30) for step in profile], 1)[1]
        return [name, values, len(profile), seconds, apart, "-"]
    gains = [_on_its_own(G, step, 2).value - profile[step].value for step in unproved]
    versus = f"{sum(g > 0 for g in gains)}, {gains.count(0)}, {sum(g < 0 for g in gains)}"
    return [name, values, len(profile) - len(unproved), seconds, "-", versus]


def _sparsest_row(name: str, G: nx.Graph) -> list[Any]:
    call = partial(bc.sparsest_cut, G, None, time_limit=10)
    (cut, seconds), sweep = timed(partial(call, n_jobs=2), 1), _fiedler_sweep(G)
    agree(f"the bound of {name}", cut.lower_bound <= sweep)
    alone = timed(call, 1)[1] if cut.optimal else "-"
    return [name, cut.value, cut.lower_bound, seconds, alone, sweep]
