"""The minimum cut with no budget, against VieCut, which chszlablib wraps."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import networkx as nx

import nx_budgetcut as bc

from .graphs import generated
from .measure import agree, table, timed, timed_apart

_PEER_SECONDS = 12


def _viecut(matrix: Any) -> int:
    from chszlablib import Decomposition, Graph

    graph = Graph.from_csr(matrix.indptr, matrix.indices, edge_weights=matrix.data)
    return int(Decomposition.mincut(graph, "exact", threads=2).cut_value)


def _plain_cuts() -> Iterator[list[Any]]:
    for family, weight in product(("regular", "torus", "clusters", "ladder"), ("c0", None)):
        matrix = nx.to_scipy_sparse_array(generated(family, 50_000, 2), weight=weight, dtype=int)

        def ours(matrix: Any = matrix) -> bc.Cut:
            return bc.budgeted_min_cut(bc.CutGraph.from_scipy_sparse(matrix), n_jobs=2)

        cut, seconds = timed(ours)
        value, theirs, _ = timed_apart(partial(_viecut, matrix), _PEER_SECONDS)
        agree(f"the minimum cut of {family}", value in (None, cut.value))
        name = f"{'weighted' if weight else 'unit'} {family}"
        yield [name, cut.value, seconds, theirs if value else "no answer", theirs / seconds]


def plain() -> None:
    """The minimum cut with no budget, against VieCut."""
    columns = ["graph", "optimum", "s", "VieCut s", "speed-up"]
    table(f"Plain cuts of 50,000 nodes (VieCut stops at {_PEER_SECONDS} s)", columns, _plain_cuts())
