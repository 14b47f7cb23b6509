"""The worst failures of lines, buses and shared risks, on real grids."""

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
    columns = ["case", "first s", "max_size_cut s", "ratio", "first twenty s"]
    table("Lines alone", columns, _lines_alone(grids))
    columns = ["case", "failures", "s", "with every set of lost nodes s", "MB added"]
    table("Every failure for a budget of 1", columns, _whole_lists())


def _first(G: nx.Graph, count: int | None, **query: Any) -> list[bc.Failure]:
    return list(islice(bc.worst_failures(G, "load_mw", n_jobs=2, **query), count))


def _against_highs(grids: dict[str, nx.Graph]) -> Iterator[list[Any]]:
    for name, G in grids.items():
        cases = [(f"{budget} buses", G, _NODES | {"budget": budget}) for budget in (2, 4)]
        cases.append(("3 corridors", with_corridors(G.copy()), _CORRIDORS | {"budget": 3}))
        ducts = {"edge_risks": "risks", "budget": 3}
        cases.append(("3 lines or ducts", with_ducts(G.copy(), len(G) // 4), ducts))
        for what, H, query in cases:
            query["sink"] = largest_generators(G)
            call = partial(lambda H, query: _first(H, 1, **query)[0], H, query)
            peer = partial(highs_failure, H, "load_mw", query)
            yield versus_highs(f"{name}, {what}", call, peer, -1)


def _lines_alone(grids: dict[str, nx.Graph]) -> Iterator[list[Any]]:
    for name in ("ACTIVSg2000", "6515rte"):
        G, sink = grids[name], largest_generators(grids[name])
        for lines in (2, 4):
            (worst,), seconds = timed(partial(_first, G, 1, sink=sink, budget=lines))
            query = {"sink": sink, "edge_budgets": {None: lines}, "n_jobs": 2}
            cut, theirs = timed(partial(bc.max_size_cut, G, "load_mw", **query))
            agree(name, cut.value == worst.value)
            twenty = timed(partial(_first, G, 20, sink=sink, budget=lines))[1]
            yield [f"{name}, {lines} lines", seconds, theirs, seconds / theirs, twenty]


def _whole_lists() -> Iterator[list[Any]]:
    G = real("power_grid", "ACTIVSg70k")
    for what, ways in (("lines", {}), ("buses", _NODES)):
        call = partial(_first, G, None, sink=largest_generators(G), budget=1, **ways)
        found, seconds = timed(call)
        read = timed(lambda call=call: [failure.lost for failure in call()])[1]
        yield [f"ACTIVSg70k, {what}", len(found), seconds, read, forked(lambda c=call: len(c()))[1]]
