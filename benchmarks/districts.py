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
_GROWTH = 3  # of the loads in one part of a plan, in shares of its balance


def _ours(G: nx.Graph, parts: Any, seconds: float, **query: Any) -> bc.MultiwayCut:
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


def _outgrown_plan(G: nx.Graph, parts: int, share: float) -> dict[Any, int]:
    """Connected parts by METIS. The loads of the first then grow, until it is out of balance."""
    plan = dict(zip(G, map(int, _metis_part(G, parts, 1, share, is_zone=True)), strict=True))
    for v in G:
        G.nodes[v]["load"] = round(G.nodes[v]["load"] * (1 + _GROWTH * share * (plan[v] == 0)))
    return plan


def _seats(G: nx.Graph, plan: dict[Any, int], parts: int) -> list[list[Any]]:
    """For each part, its node that lies farthest from any other part."""
    border = [u for u in G if any(plan[u] != plan[v] for v in G[u])]
    seat = {plan[v]: v for layer in nx.bfs_layers(G, border) for v in layer}
    return [[seat[part]] for part in range(parts)]


def _plan_cases() -> Iterator[tuple[str, nx.Graph, int, float, int]]:
    yield "North Carolina", counties("sids2.shp", "BIR79"), 4, 0.05, 6
    yield "Georgia", counties("G_utm.shp", "TotPop90"), 5, 0.05, 10
    yield "ky4", water_with_demands("ky4"), 5, 0.1, 50
    for name, parts, moves in (("ACTIVSg500", 4, 25), ("ACTIVSg2000", 6, 60)):
        G = real("power_grid", name)
        nx.set_node_attributes(G, dict(G.nodes(data="load_mw")), "load")
        yield name, G, parts, 0.1, moves
    for n, parts, moves in ((500, 4, 15), (3000, 8, 40)):
        G = nx.from_scipy_sparse_array(mesh(n))
        nx.set_node_attributes(G, {v: 100 + v * 37 % 100 for v in G}, "load")
        yield "mesh", G, parts, 0.05, moves


def plans() -> None:
    """Mending a plan within a move budget, against HiGHS."""
    ratios: list[float] = []

    def rows() -> Iterator[list[Any]]:
        for name, G, parts, share, moves in _plan_cases():
            start = _outgrown_plan(G, parts, share)
            least, most = ({"load": [bound] * parts} for bound in _window(G, parts, share))
            query = {"node_minimums": least, "node_budgets": most, "connected": True}
            query |= {"start": start, "move_budgets": {None: moves}}
            seats = _seats(G, start, parts)
            cut, seconds = timed(partial(_ours, G, seats, _PEER_SECONDS, **query))
            peer = partial(highs_districts, G, seats, None, query, _PEER_SECONDS)
            answer, theirs, _ = timed_apart(peer, _PEER_SECONDS)
            value, proved, _ = answer or Answer(None, False)
            agree(name, value is None or cut.value <= value)
            agree(name, not proved or value == cut.value)
            ratios.extend([theirs / seconds] * proved)
            figures = cut.value, cut.lower_bound, seconds, value
            peers = (theirs, theirs / seconds) if proved else ("open", "")
            yield [f"{name}, {parts} parts, {moves} moves", len(G), *figures, *peers]

    columns = ["case", "nodes", "best", "bound", "s", "HiGHS", "s", "speed-up"]
    table(f"Mending a plan, within {_PEER_SECONDS} s on two threads", columns, rows())
    print(f"\nGeometric mean where HiGHS proves it: {statistics.geometric_mean(ratios):.0f}x.")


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
