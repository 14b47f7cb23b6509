"""The questions of network owners, on real grids: worst losses and islands."""

import statistics
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import nx_budgetcut as bc
from docs.examples.networks import generator_groups

from .graphs import largest_generators, real
from .measure import agree, forked, table, timed, timed_apart
from .peers import Answer, highs_islands, highs_loss

_PEER_SECONDS = 30


def versus_highs(name: str, call: Any, peer: Any, sign: int = 1) -> list[Any]:
    """A row of the optimum, both times and their ratio. `sign` is -1 for a maximum."""
    cut, seconds = timed(call)
    answer, theirs, _ = timed_apart(partial(peer, _PEER_SECONDS), _PEER_SECONDS)
    answer = answer or Answer(None, False)
    if answer.value is not None:
        agree(
            name,
            cut.value == answer.value if answer.proved else sign * (cut.value - answer.value) <= 0,
        )
    agree(f"{name} is proved", cut.optimal)
    return [name, cut.value, seconds, theirs if answer.proved else "open", theirs / seconds]


def compare(title: str, rows: Iterator[list[Any]]) -> None:
    ratios: list[float] = []
    columns = ["case", "optimum", "s", "HiGHS s", "speed-up"]
    table(
        f"{title} (HiGHS stops at {_PEER_SECONDS} s)",
        columns,
        (ratios.append(r[-1]) or r for r in rows),
    )
    print(f"\nGeometric mean: {statistics.geometric_mean(ratios):.0f}x HiGHS.")


def losses() -> None:
    """`max_size_cut`: the most load that 2 to 8 lines cut off from the largest generators."""

    def rows() -> Iterator[list[Any]]:
        for name in ("ACTIVSg2000", "6515rte"):
            G = real("power_grid", name)
            sink = largest_generators(G)
            for lines in (2, 4, 8):
                query = {"edge_budgets": {None: lines}, "sink": sink}
                call = partial(bc.max_size_cut, G, "load_mw", n_jobs=2, **query)
                peer = partial(highs_loss, G, "load_mw", query)
                yield versus_highs(f"{name}, {lines} lines", call, peer, -1)

    compare("The worst loss", rows())


def islands() -> None:
    """`multiway_cut`: 2 to 5 connected islands, against HiGHS with the usual flow model."""

    def rows() -> Iterator[list[Any]]:
        for name in ("118", "300", "1888rte", "ACTIVSg2000"):
            G = real("power_grid", name)
            for count in range(2, 6):
                groups = generator_groups(G, count)
                call = partial(bc.multiway_cut, G, groups, "flow_mw", connected=True, n_jobs=2)
                peer = partial(highs_islands, G, groups, "flow_mw", {"connected": True})
                yield versus_highs(f"{name}, {count} groups", call, peer)

    compare("Connected islands", rows())


def large_islands() -> None:
    """The same on grids of up to 70,000 buses, with no peer."""
    table("Islands at real size", ["case", "value", "lower bound", "s", "MB added"], _large())


def _large() -> Iterator[list[Any]]:
    for name, counts in (("6515rte", [5]), ("ACTIVSg70k", [2, 5])):
        G = real("power_grid", name)
        for count in counts:
            groups = generator_groups(G, count)
            call = partial(
                bc.multiway_cut, G, groups, "flow_mw", connected=True, time_limit=20, n_jobs=2
            )
            with warnings.catch_warnings(action="ignore"):
                cut, seconds = timed(call, 1)
                megabytes = forked(lambda call=call: call().value)[1]
            yield [f"{name}, {count} groups", cut.value, cut.lower_bound, seconds, megabytes]
