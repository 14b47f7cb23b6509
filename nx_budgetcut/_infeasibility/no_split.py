"""Infeasibility diagnosis for splits: which group or bound is to blame, and what would do."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

import networkx as nx
import numpy as np

from .._core.arrays import Floats, Ints
from .._core.clock import Clock, OutOfTime
from .._core.precision import EXACT, LARGEST, ROUNDING, TOLERANCE
from .._core.union_find import leaders
from .._engine.instance import Instance
from .._input.arguments import Bound
from .._input.numbers import Column, Number, short, to_float
from .._multiway.cheapest import minimize_split
from .._multiway.domains import reduced
from .._multiway.split import BestSplit, unanchored
from .._requests.multiway_request import MultiwayRequest
from .._results.errors import too_large
from .._results.table import label
from .nearest import nearest_value, trial
from .no_cut import explaining_seconds, stray_components, without_overflow

_VERDICT, _MOST_CAUSES = "no split is allowed", 3
_NOISE = 100 * TOLERANCE  # the tolerances of all the parts together


def check_totals(request: MultiwayRequest, goal: BestSplit) -> None:
    """Refuse at once what the totals alone rule out."""
    if causes := list(islice(_arithmetic_causes(request, goal), _MOST_CAUSES)):
        raise nx.NetworkXUnfeasible(". ".join([_VERDICT, *causes]))


def _arithmetic_causes(request: MultiwayRequest, goal: BestSplit) -> Iterator[str]:
    graph = goal.instance.graph
    yield from _lists_that_join_too_much(request)
    for index in sorted({index for index in request.indices.values() if index >= graph.k}):
        bounds = [
            bound for bound, at in request.indices.items() if at == index and not bound.is_on_moves
        ]
        named = " and ".join(dict.fromkeys(str(bound._replace(part=None)) for bound in bounds))
        least, most = (table[:, index - graph.k] for table in goal.ranges)
        if not request.columns[index].signed:
            yield from _too_heavy(request, index, most, named)
        yield from _out_of_reach(request, index, least, most, named)


def _lists_that_join_too_much(request: MultiwayRequest) -> Iterator[str]:
    if pair := _joined_groups(request.owner, request.together):
        yield f"together puts nodes of groups[{pair[0]}] and groups[{pair[1]}] in one part"
    if (count := request.together.max() + 1) < request.parts:
        yield f"together leaves room for only {count} of the {request.parts} parts"


def _joined_groups(owner: Ints, label: Ints) -> list[int]:
    """Two groups whose nodes share a label, if there are any."""
    members, holder = np.flatnonzero(owner >= 0), np.empty(len(owner), np.int32)
    holder[label[members]] = owner[members]
    strays = members[holder[label[members]] != owner[members]]
    return sorted([owner[strays[0]], holder[label[strays[0]]]]) if len(strays) else []


def _too_heavy(request: MultiwayRequest, index: int, most: Floats, named: str) -> Iterator[str]:
    column, owner = request.columns[index], request.owner
    what = label(request.criteria[index], "node")
    room = np.append(most, most.max()).take(owner)
    for node in np.flatnonzero((column.values > room) & (room >= 0))[:1]:
        yield (
            f"The {request.structure.name('node', node)} is too heavy for "
            f"{'any' if owner[node] < 0 else 'its'} part: its {what} is "
            f"{short(column.total(np.array([node])))}, and under {named} the most is "
            f"{_shown(column, room[node])}"
        )
        return
    for part in np.unique(owner[owner >= 0]):
        total = column.total(np.flatnonzero(owner == part))
        if to_float(total) > most[part] >= 0:
            yield (
                f"groups[{part}] is too heavy for its part: its {what} is {short(total)}, and "
                f"under {named} the most is {_shown(column, most[part])}"
            )


def _out_of_reach(
    request: MultiwayRequest, index: int, least: Floats, most: Floats, named: str
) -> Iterator[str]:
    column, criterion = request.columns[index], request.criteria[index]
    total, what = request.total(criterion), label(criterion, "node")
    for bounds, sign, words in ((most, 1, "hold at most"), (least, -1, "need at least")):
        with np.errstate(over="ignore", invalid="ignore"):
            reach, margin = bounds.sum().item(), ROUNDING * np.abs(bounds).sum()
        if sign * (to_float(total) - reach) > margin and abs(total) < LARGEST:
            yield (
                f"The total {what} is {short(total)}, and under {named} the {request.parts} parts "
                f"{words} {_shown(column, reach)}"
            )
            return
    for part in np.flatnonzero(least > most)[:1]:
        yield f"Under {named}, no total {what} is allowed for part {part}"


def _shown(column: Column, bound: float) -> Number:
    """A solver's bound, without its tolerance."""
    if column.whole and abs(bound) < EXACT:
        return int(bound)
    is_noise = column.signed and abs(bound) < _NOISE * column.magnitude < math.inf
    return 0 if is_noise else float(f"{bound:.7g}")


def no_split(request: MultiwayRequest, clock: Clock) -> nx.NetworkXException:
    """The exception to raise. Finding the cause may take a few times as long as the verdict."""
    causes = list(islice(_plain_causes(request), _MOST_CAUSES))
    if not causes:
        seconds = explaining_seconds(request, clock)
        with clock.at_most(seconds), clock.described_by(lambda: _VERDICT), suppress(OutOfTime):
            tamed = without_overflow(request.instance)
            if tamed and _any_split(request, request.bounds, clock, instance=tamed) is not None:
                return too_large("every allowed split's total")
            for cause in _searched_causes(request, clock):
                causes.append(cause)
    if not causes:
        asked = [
            *dict.fromkeys(str(bound._replace(part=None)) for bound in request.bounds),
            *["the lists in together"] * request.has_lists,
            *[f"connected={request.connected!r}"] * request.instance.connected,
        ]
        parts = "the groups" if request.owner.max() >= 0 else "the number of parts"
        last = asked[-1] if asked else "the costs"
        causes.append(f"Together, {', '.join([parts, *asked[:-1]])} and {last} rule it out")
    return nx.NetworkXUnfeasible(". ".join([_VERDICT, *causes]))


def _plain_causes(request: MultiwayRequest) -> Iterator[str]:
    """Those that need no search."""
    graph, owner, name = request.instance.graph, request.owner, request.structure.name
    members = np.flatnonzero(owner >= 0)
    if pair := _joined_groups(owner, graph.components(graph.cost.max(axis=1) == np.inf)[1]):
        yield f"Edges of infinite cost join groups[{pair[0]}] and groups[{pair[1]}]"
    if not request.instance.connected:
        return
    count, component = graph.components()
    leader = leaders(request.together)
    for node in np.flatnonzero(component != component[leader])[:1]:
        yield (
            f"together puts {name('node', leader[node])} and {name('node', node)} in one part, "
            "which must be connected, and no path joins them"
        )
    unseeded = len(unanchored(owner, request.parts))
    if len(np.unique(component[members])) + unseeded < count:
        why = "" if request.has_links or unseeded else ". Some component holds no group"
        yield stray_components(request, count, request.parts) + why
    for part in np.unique(owner[members]):
        component = graph.components_among((owner < 0) | (owner == part))[1]
        group = np.flatnonzero(owner == part)
        for node in group[component[group] != component[group[0]]][:1]:
            yield (
                f"groups[{part}] cannot be connected: no path from its {name('node', group[0])} to "
                f"its {name('node', node)} avoids the other groups"
            )


def _searched_causes(request: MultiwayRequest, clock: Clock) -> Iterator[str]:
    found = False
    for bound in request.bounds:
        rest = [other for other in request.bounds if other != bound]
        if (part := _any_split(request, rest, clock)) is not None:
            found = True
            yield from _groups_to_blame(request, bound, rest, clock)
            yield _what_would_do(request, bound, rest, part, clock)
    if found:
        return
    if request.bounds and (part := _any_split(request, [], clock)) is not None:
        details = request.split_details(part)
        broken = [str(bound) for bound in request.bounds if not request.is_kept(bound, details)]
        yield f"No change to one bound alone would do; changing {' and '.join(broken)} would"
        return
    for number in range(0 if request.has_links else request.parts):
        owner = request.owner.copy()
        owner[np.flatnonzero(owner == number)[1:]] = -1
        if _any_split(request, [], clock, owner=owner) is not None:
            yield f"groups[{number}] cannot be connected while the other groups are"


def _groups_to_blame(
    request: MultiwayRequest, bound: Bound, rest: list[Bound], clock: Clock
) -> Iterator[str]:
    """The group whose part cannot keep a node bound, even if no other part has to."""
    if bound.is_on_edges or bound.is_on_moves or bound.part is not None:
        return
    blamed = []
    for part in np.unique(request.owner[request.owner >= 0]).tolist():
        goal = request.split_goal([*rest, bound._replace(part=part)], gap=1)
        if reduced(goal, request.domain(), clock) is None:
            blamed.append(f"groups[{part}]")
    if blamed:
        yield f"No part around {' or '.join(blamed[:_MOST_CAUSES])} can keep {bound}"


def _what_would_do(
    request: MultiwayRequest, bound: Bound, rest: list[Bound], part: Ints, clock: Clock
) -> str:
    """From the value that the split `part` meets."""

    def met_under(tried: Bound) -> Number | None:
        found = _any_split(request, [*rest, tried], clock)
        return None if found is None else request.met_value(bound, request.split_details(found))

    met = request.met_value(bound, request.split_details(part))
    return nearest_value(bound, met, request.columns[request.indices[bound]], met_under, clock)


def _any_split(
    request: MultiwayRequest,
    bounds: Sequence[Bound],
    clock: Clock,
    owner: Ints | None = None,
    instance: Instance | None = None,
) -> Ints | None:
    """Under some of the bounds, and perhaps with other groups or on another instance."""
    goal = request.split_goal(bounds, gap=1)
    if instance:
        goal = goal.fresh_on(goal.instance.graph._replace(cost=instance.graph.cost))
    with trial(clock):
        minimize_split(goal, request.domain(owner), clock, request.start)
    if goal.side is None and not goal.is_met:
        raise OutOfTime
    return None if goal.side is None else goal.side.astype(np.int32)
