"""Reading a graph, against the least that its library does to look at it."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx

import nx_budgetcut as bc

from .graphs import generated
from .measure import agree, table, timed


def _from_matrix(matrix: Any) -> float:
    return bc.budgeted_min_cut(bc.CutGraph.from_scipy_sparse(matrix)).value


def _asymmetries(matrix: Any) -> int:
    return (matrix != matrix.T).nnz


def _plain_loop(G: nx.Graph) -> int:
    return sum(data["c0"] for _, _, data in G.edges(data=True))


def reading() -> None:
    """Converting a CSR matrix or a NetworkX graph of a million edges."""
    on_networkx = []

    def rows() -> Iterator[list[Any]]:
        for family, n in (("clusters", 250_000), ("regular", 333_334)):
            G = generated(family, n, 2)
            ours = timed(partial(bc.CutGraph.from_networkx, G, ["c0"]))[1]
            loop = timed(partial(_plain_loop, G))[1]
            on_networkx.append([family, ours, loop, ours / loop])

            matrix = nx.to_scipy_sparse_array(G, weight="c0", dtype=float, format="csr")
            value, seconds = timed(partial(_from_matrix, matrix), 7)
            agree(f"{family} as a matrix", value == bc.budgeted_min_cut(G, "c0").value)
            alone = timed(partial(bc.CutGraph.from_scipy_sparse, matrix), 7)[1]
            peer = timed(partial(_asymmetries, matrix), 7)[1]
            yield [family, G.number_of_edges(), alone, seconds, peer, seconds / peer]

    columns = ["family", "edges", "conversion s", "with the cut s", "(A != A.T).nnz s", "ratio"]
    table("A canonical CSR matrix, and its plain minimum cut", columns, rows())
    columns = ["family", "from_networkx s", "plain loop s", "ratio"]
    table("A NetworkX graph, against a loop that sums the attribute", columns, on_networkx)
