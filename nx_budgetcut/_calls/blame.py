"""Telling the user which group or bound leaves no split."""

from collections.abc import Iterator
from contextlib import suppress

import networkx as nx
import numpy as np

from .._core.arrays import Ints, Mask
from .._core.clock import Clock, OutOfTime
from .._engine.instance import Instance
from .._input.arguments import Bound
from .._input.messages import brief
from .._input.numbers import short
from .._multiway.cheapest import minimize_split
from .._multiway.split import BestSplit
from .._results.errors import too_large
from .groups import Grouped
from .infeasible import explaining_seconds, stray_components, without_overflow


def no_split(request: Grouped, clock: Clock) -> nx.NetworkXException:
    """The exception to raise. Finding the cause may take a few times as long as the verdict."""
    causes = list(_plain_causes(request))[:3]
    if not causes:
        with clock.at_most(explaining_seconds(request, clock)), suppress(OutOfTime):
            tamed = without_overflow(request.instance)
            if tamed and _any_split(tamed, request.domain(), clock) is not None:
                return too_large("every allowed split's total")
            for cause in _searched_causes(request, clock):
                causes.append(cause)
    if not causes:
        asked = [
            *map(str, request.bounds),
            *[f"connected={request.connected!r}"] * request.instance.connected,
        ]
        causes.append(f"Together, the groups and {' and '.join(asked) or 'the costs'} rule it out")
    return nx.NetworkXUnfeasible(". ".join(["no split is allowed", *causes]))


def _plain_causes(request: Grouped) -> Iterator[str]:
    """Those that need no search."""
    graph, owner, name = request.instance.graph, request.owner, request.structure.name
    members = np.flatnonzero(owner >= 0)
    piece = graph.pieces(graph.cost.max(axis=1) == np.inf)[1]
    holder = np.empty(graph.n, np.int32)
    holder[piece[members]] = owner[members]
    for node in members[holder[piece[members]] != owner[members]][:1]:
        pair = sorted([owner[node], holder[piece[node]]])
        yield f"Edges of infinite cost join groups[{pair[0]}] and groups[{pair[1]}]"
    if not request.instance.connected:
        return
    count, piece = graph.pieces()
    if len(np.unique(piece[members])) < count:
        why = "" if request.has_links else ". Some component holds no group"
        yield stray_components(request, count, request.parts) + why
    for part, allowed in enumerate(request.domain().T):
        piece = graph.pieces_among(allowed)[1]
        group = np.flatnonzero(owner == part)
        for node in group[piece[group] != piece[group[0]]][:1]:
            yield (
                f"groups[{part}] cannot be connected: no path from its {name('node', group[0])} to "
                f"its {name('node', node)} avoids the other groups"
            )


def _searched_causes(request: Grouped, clock: Clock) -> Iterator[str]:
    found = False
    for bound in request.bounds:
        rest = [other for other in request.bounds if other != bound]
        if (part := _any_split(request.under(rest), request.domain(), clock)) is not None:
            found = True
            yield _what_would_do(request, bound, part)
    if found:
        return
    unbounded = request.under([])
    if request.bounds and (part := _any_split(unbounded, request.domain(), clock)) is not None:
        details = request.details(part)
        broken = [str(bound) for bound in request.bounds if not request.is_kept(bound, details)]
        yield f"No change to one bound alone would do; changing {' and '.join(broken)} would"
        return
    for number in range(0 if request.has_links else request.parts):
        owner = request.owner.copy()
        owner[np.flatnonzero(owner == number)[1:]] = -1
        if _any_split(unbounded, request.domain(owner), clock) is not None:
            yield f"groups[{number}] cannot be connected while the other groups are"


def _what_would_do(request: Grouped, bound: Bound, part: Ints) -> str:
    total, number = request.worst(bound, request.details(part))
    whose = "" if bound.is_on_edges else f", for the part of groups[{number}]"
    return (
        f"With the rest unchanged, {bound} is {brief(bound.value)}, and one value that would do "
        f"is {short(total)}{whose}"
    )


def _any_split(instance: Instance, domain: Mask, clock: Clock) -> Ints | None:
    goal = BestSplit(instance, domain.shape[1], allowed_gap=1)
    with suppress(OutOfTime), clock.at_most((clock.seconds_left() or 0) / 2):
        minimize_split(goal, domain, clock)
    if goal.side is None and not goal.is_met:
        raise OutOfTime
    return None if goal.side is None else goal.side.astype(np.int32)
