"""Parts without seeds: proofs against HiGHS, and large graphs against METIS and KaHIP."""

import math
import statistics
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import nx_budgetcut as bc

from .graphs import counties, mesh, real, water_with_demands
from .measure import agree, forked, table, timed, timed_apart
from .peers import Answer, highs_districts

_PEER_SECONDS, _SECONDS, _METIS_RUNS = 20, 5, 20
_IMBALANCE = 0.03


def _ours(G: nx.Graph, parts: int, seconds: float, **query: Any) -> bc.MultiwayCut:
    with warnings.catch_warnings(action="ignore"):
        return bc.multiway_cut(G, parts, None, time_limit=seconds, n_jobs=2, **query)


def _window(G: nx.Graph, parts: int, share: float) -> tuple[int, int]:
    mean = sum(load for _, load in G.nodes(data="load")) / parts
    return math.ceil(mean * (1 - share)), math.floor(mean * (1 + share))


def _metis_part(G: nx.Graph, parts: int, seed: int, share: float, is_zone: bool) -> Any:
    import pymetis

    matrix = nx.to_scipy_sparse_array(G, weight=None, format="csr")
    options = pymetis.Options(ufactor=int(1000 * share) - 1, seed=seed, contig=int(is_zone))
    loads = [load for _, load in G.nodes(data="load")] if is_zone else None
    adjacency = pymetis.CSRAdjacency(matrix.indptr, matrix.indices)
    return pymetis.part_graph(
        parts, adjacency, vweights=loads, eweights=matrix.data, recursive=False, options=options
    )[1]


def _cut_size(G: nx.Graph, part: Any) -> int:
    number = dict(zip(G, part, strict=True))
    return sum(number[u] != number[v] for u, v in G.edges())


def _metis_zones(G: nx.Graph, parts: int, share: float) -> int | None:
    """The best of its runs that are connected and in balance."""
    (least, most), values = _window(G, parts, share), []
    for seed in range(_METIS_RUNS):
        part = np.array(_metis_part(G, parts, seed, share, is_zone=True))
        zones = [
            G.subgraph(v for v, p in zip(G, part, strict=True) if p == z) for z in range(parts)
        ]
        loads = [sum(load for _, load in zone.nodes(data="load")) for zone in zones]
        if least <= min(loads) and max(loads) <= most and all(map(nx.is_connected, zones)):
            values.append(_cut_size(G, part))
    return min(values, default=None)


def _zone_cases() -> Iterator[tuple[str, nx.Graph, int, float]]:
    yield "Georgia", counties("G_utm.shp", "TotPop90"), 4, 0.01
    yield "Georgia", counties("G_utm.shp", "TotPop90"), 8, 0.05
    yield "North Carolina", counties("sids2.shp", "BIR79"), 4, 0.01
    yield "North Carolina", counties("sids2.shp", "BIR79"), 7, 0.02
    yield "Net3", water_with_demands("Net3"), 2, 0.2
    yield "ky4", water_with_demands("ky4"), 5, 0.2
    yield "ky4", water_with_demands("ky4"), 12, 0.1


def districts() -> None:
    """Connected parts in balance, on maps and water networks, against HiGHS and METIS."""

    def rows() -> Iterator[list[Any]]:
        for name, G, parts, share in _zone_cases():
            call = partial(_ours, G, parts, _PEER_SECONDS, balance={"load": share}, connected=True)
            cut, seconds = timed(call, 1)
            least, most = ({"load": [bound] * parts} for bound in _window(G, parts, share))
            query = {"node_minimums": least, "node_budgets": most, "connected": True}
            peer = partial(highs_districts, G, [None] * parts, None, query, _PEER_SECONDS)
            answer, theirs, _ = timed_apart(peer, _PEER_SECONDS)
            value, proved, _ = answer or Answer(None, False)
            metis = _metis_zones(G, parts, share)
            agree(name, all(cut.lower_bound <= x for x in (value, metis) if x is not None))
            agree(name, not proved or value <= cut.value)
            case = f"{name}, {parts} parts within {share:.0%}"
            yield [
                case,
                len(G),
                cut.value,
                cut.lower_bound,
                seconds,
                value,
                theirs if proved else "open",
                metis,
            ]

    columns = ["case", "nodes", "best", "bound", "s", "HiGHS", "s", "METIS"]
    table(f"Districts, within {_PEER_SECONDS} s on two threads", columns, rows())


def _kahip_part(G: nx.Graph, parts: int) -> Any:
    import kahip

    matrix, strong = nx.to_scipy_sparse_array(G, weight=None, format="csr"), 2
    graph = [1] * len(G), matrix.indptr.tolist(), matrix.data.tolist(), matrix.indices.tolist()
    return kahip.kaffpa(*graph, parts, _IMBALANCE, True, 1, strong)[1]


def many_parts() -> None:
    """16 to 64 parts of up to 100,000 nodes, against METIS and KaHIP's strong mode."""
    ratios: list[float] = []

    def rows() -> Iterator[list[Any]]:
        for name, G, parts in [
            ("6515rte", real("power_grid", "6515rte"), 64),
            ("ACTIVSg70k", real("power_grid", "ACTIVSg70k"), 32),
            ("mesh 10,000", nx.from_scipy_sparse_array(mesh(10_000)), 16),
            ("mesh 100,000", nx.from_scipy_sparse_array(mesh(100_000)), 16),
        ]:
            most, peers = int((1 + _IMBALANCE) * -(-len(G) // parts)), []
            metis = partial(_metis_part, G, parts, 1, _IMBALANCE, is_zone=False)
            for peer in (metis, partial(_kahip_part, G, parts)):
                part, seconds = timed(peer, 1)
                agree(f"a peer's balance on {name}", np.bincount(part).max() <= most)
                peers += [_cut_size(G, part), seconds]
            limit = max(_SECONDS, 2 * peers[-1])
            cut, megabytes = forked(partial(_ours, G, parts, limit, node_budgets={None: most}))
            agree(name, cut.lower_bound <= min(peers[::2]))
            ratios.append(cut.value / peers[2])
            yield [f"{name}, {parts} parts", cut.value, float(limit), megabytes, *peers]

    columns = ["case", "best", "s", "MB added", "METIS", "s", "KaHIP", "s"]
    table("Many parts, in twice KaHIP's time on two threads", columns, rows())
    print(f"\nGeometric mean: {statistics.geometric_mean(ratios):.3f} of KaHIP's cut.")
