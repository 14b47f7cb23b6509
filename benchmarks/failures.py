"""The worst failures of lines, buses and shared risks, on real grids."""

import random
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

import networkx as nx

import nx_budgetcut as bc

from .graphs import largest_generators, real, with_corridors, with_ducts
from .islands import compare, versus_highs
from .measure import agree, forked, table, timed
from .peers import highs_failure

_NODES = {"edge_failures": False, "node_failures": True}
_CORRIDORS = {"edge_failures": False, "edge_risks": "risks"}


def failures() -> None:
    """`worst_failures` against HiGHS and `max_size_cut`, and whole lists for a budget of 1."""
    grids = {name: real("power_grid", name) for name in ("1888rte", "ACTIVSg2000", "6515rte")}
    compare("The worst failure", _against_highs(grids))
    compare("Hubs, rings and large budgets", _weak_spots(grids))
    table(
        "The first twenty under large budgets", ["case", "first s", "twenty s"], _long_lists(grids)
    )
    columns = ["case", "first s", "max_size_cut s", "ratio", "first twenty s"]
    table("Lines alone", columns, _lines_alone(grids))
    columns = ["case", "failures", "s", "with every set of lost nodes s", "MB added"]
    table("Every failure for a budget of 1", columns, _whole_lists())
    columns = ["case", "lost areas", "s", "the worst failure alone s", "ratio"]
    table("Every distinct failure of a long ring", columns, _floods())


def _first(G: nx.Graph, count: int | None, **query: Any) -> list[bc.Failure]:
    return list(islice(bc.worst_failures(G, "load_mw", n_jobs=2, **query), count))


def _against_highs(grids: dict[str, nx.Graph]) -> Iterator[list[Any]]:
    for name, G in grids.items():
        cases = [(f"{budget} buses", G, _NODES | {"budget": budget}) for budget in (2, 4)]
        cases.append(("3 corridors", with_corridors(G.copy()), _CORRIDORS | {"budget": 3}))
        ducts = {"edge_risks": "risks", "budget": 3}
        cases.append(("3 lines or ducts", with_ducts(G.copy(), len(G) // 4), ducts))
        for what, H, query in cases:
            query["source"] = largest_generators(G)
            yield _race(f"{name}, {what}", H, query)


def _race(name: str, G: nx.Graph, query: dict[str, Any]) -> list[Any]:
    peer = partial(highs_failure, G, "load_mw", query)
    return versus_highs(name, lambda: _first(G, 1, **query)[0], peer, -1)


def _loaded(G: nx.Graph, heaviest: int) -> nx.Graph:
    rng = random.Random(1)
    nx.set_node_attributes(G, {v: rng.randint(1, heaviest) for v in G}, "load_mw")
    return G


def _weak_spots(grids: dict[str, nx.Graph]) -> Iterator[list[Any]]:
    hubs = _loaded(nx.barabasi_albert_graph(2000, 2, seed=1), 1)
    yield _race("scale-free 2,000, 4 nodes", hubs, _NODES | {"source": [0, 1, 2], "budget": 4})
    for n, sources, budget in ((30_000, 3, 4), (3000, 100, 15)):
        ring, source = _loaded(nx.cycle_graph(n), 100), random.Random(1).sample(range(n), sources)
        query = _NODES | {"source": source, "budget": budget}
        yield _race(f"ring {n:,} with {sources} sources, {budget} nodes", ring, query)
    G = with_corridors(grids["ACTIVSg2000"].copy())
    query = _CORRIDORS | _NODES | {"source": largest_generators(G), "budget": 3}
    yield _race("ACTIVSg2000, 3 buses or corridors", G, query)
    for name, budget in (("1888rte", 15), ("ACTIVSg2000", 30), ("6515rte", 60)):
        query = _NODES | {"source": largest_generators(grids[name]), "budget": budget}
        yield _race(f"{name}, {budget} buses", grids[name], query)


def _long_lists(grids: dict[str, nx.Graph]) -> Iterator[list[Any]]:
    tree, grid = _loaded(nx.random_labeled_tree(3000, seed=1), 1000), grids["1888rte"]
    for name, G, query in (
        ("tree 3,000, 30 nodes", tree, _NODES | {"source": range(0, 3000, 30), "budget": 30}),
        ("1888rte, 15 lines", grid, {"source": largest_generators(grid), "budget": 15}),
    ):
        yield [name, *(timed(partial(_first, G, count, **query))[1] for count in (1, 20))]


def _lines_alone(grids: dict[str, nx.Graph]) -> Iterator[list[Any]]:
    for name in ("ACTIVSg2000", "6515rte"):
        G, sink = grids[name], largest_generators(grids[name])
        for lines in (2, 4):
            (worst,), seconds = timed(partial(_first, G, 1, source=sink, budget=lines))
            query = {"sink": sink, "edge_budgets": {None: lines}, "n_jobs": 2}
            cut, theirs = timed(partial(bc.max_size_cut, G, "load_mw", **query))
            agree(name, cut.value == worst.value)
            twenty = timed(partial(_first, G, 20, source=sink, budget=lines))[1]
            yield [f"{name}, {lines} lines", seconds, theirs, seconds / theirs, twenty]


def _whole_lists() -> Iterator[list[Any]]:
    G = real("power_grid", "ACTIVSg70k")
    for what, ways in (("lines", {}), ("buses", _NODES)):
        call = partial(_first, G, None, source=largest_generators(G), budget=1, **ways)
        found, seconds = timed(call)
        read = timed(lambda call=call: [failure.lost for failure in call()])[1]
        yield [f"ACTIVSg70k, {what}", len(found), seconds, read, forked(lambda c=call: len(c()))[1]]


def _floods() -> Iterator[list[Any]]:
    n, loads = 30_000, 20
    ring, rng = nx.cycle_graph(n), random.Random(1)
    nx.set_node_attributes(ring, 0, "load_mw")
    for v in rng.sample(range(1, n), loads):
        ring.nodes[v]["load_mw"] = rng.randint(1, 100)
    for name, ways in (
        ("2 lines", {}),
        ("2 lines or buses", {"node_failures": True}),
        ("2 lines or ducts of three lines", {"edge_risks": lambda u, v, _: max(u, v) // 3}),
    ):
        query = ways | {"source": 0, "budget": 2}
        found, seconds = timed(partial(_first, ring, None, distinct=True, **query))
        (worst,), alone = timed(partial(_first, ring, 1, **query))
        agree(name, found[0].value == worst.value and len(found) == loads * (loads + 1) // 2)
        yield [name, len(found), seconds, alone, seconds / alone]
