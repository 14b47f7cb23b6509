"""Infeasibility diagnosis for node cuts."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

import networkx as nx
import numpy as np

from .._core.arrays import IN, OUT
from .._core.clock import Clock, OutOfTime
from .._input.arguments import Bound
from .._input.numbers import Number
from .._requests.node_request import NodeRequest
from .._results.details import met_value
from .._results.side import Separation
from .nearest import nearest_value, trial
from .no_cut import hard_seconds

_VERDICT = "no node cut is allowed"


def no_node_cut(request: NodeRequest, clock: Clock) -> nx.NetworkXUnfeasible:
    """The exception to raise. Finding the cause may take a few times as long as the verdict."""
    causes = list(_plain_causes(request))[:1]
    with clock.at_most(hard_seconds(clock)), suppress(OutOfTime):
        for cause in () if causes else _searched_causes(request, clock):
            causes.append(cause)
    return nx.NetworkXUnfeasible(". ".join([_VERDICT, *causes]))


def _plain_causes(request: NodeRequest) -> Iterator[str]:
    place, tail, head, name = request.place, request.tail, request.head, request.structure.name
    n = len(place)
    for arc in np.flatnonzero((place[tail] == IN) & (place[head] == OUT))[:1]:
        yield (
            f"The source {name('node', tail[arc])} is next to the sink {name('node', head[arc])}, "
            "and neither is ever removed"
        )
    if len(tail) == n * (n - 1):
        yield "The graph is complete, so no removal parts two nodes"
    for where, role, near, far in ((IN, "source", tail, head), (OUT, "sink", head, tail)):
        is_near = place == where
        is_near[far[is_near[near]]] = True
        if is_near.all():
            yield f"Every node is a {role} or next to one, so the other side would be empty"


def _searched_causes(request: NodeRequest, clock: Clock) -> Iterator[str]:
    if (free := _any_cut(request, [], clock)) is None:
        yield "Every node cut removes a node of infinite cost"
        return
    is_explained = False
    for bound in request.bounds:
        rest = [other for other in request.bounds if other != bound]
        if found := _any_cut(request, rest, clock):
            is_explained, column = True, request.columns[bound.criterion]
            met_under = partial(_met_under, request, rest, clock)
            yield nearest_value(bound, met_value(bound, found), column, met_under, clock)
    if not is_explained:
        broken = [str(b) for b in request.bounds if not b.admits(met_value(b, free))]
        yield f"No change to one bound alone would do; changing {' and '.join(broken)} would"


def _met_under(
    request: NodeRequest, rest: list[Bound], clock: Clock, bound: Bound
) -> Number | None:
    found = _any_cut(request, [*rest, bound], clock)
    return None if found is None else met_value(bound, found)


def _any_cut(request: NodeRequest, bounds: Sequence[Bound], clock: Clock) -> Separation | None:
    search = request.search(bounds, gap=1)
    is_complete = False
    with trial(clock):
        search.solve(clock)
        is_complete = True
    if search.roles is None and not is_complete:
        raise OutOfTime
    return None if search.roles is None else request.details(search.roles)
