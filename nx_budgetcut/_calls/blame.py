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
from .._multiway.branch_and_cut import minimize_split
from .._multiway.split import BestSplit
from .._results.errors import too_large
from .groups import Grouped
from .infeasible import explaining_seconds, stray_components, without_overflow


def no_split(problem: Grouped, clock: Clock) -> nx.NetworkXException:
    """The exception to raise. Finding the cause may take a few times as long as the verdict."""
    causes = list(_plain_causes(problem))[:3]
    if not causes:
        with clock.at_most(explaining_seconds(problem, clock)), suppress(OutOfTime):
            tamed = without_overflow(problem.instance)
            if tamed and _any_split(tamed, problem.domain(), clock) is not None:
                return too_large("every allowed split's total")
            for cause in _searched_causes(problem, clock):
                causes.append(cause)
    if not causes:
        asked = [
            *map(str, problem.bounds),
            *[f"connected={problem.connected!r}"] * problem.instance.connected,
        ]
        causes.append(f"Together, the groups and {' and '.join(asked) or 'the costs'} rule it out")
    return nx.NetworkXUnfeasible(". ".join(["no split is allowed", *causes]))


def _plain_causes(problem: Grouped) -> Iterator[str]:
    """Those that need no search."""
    graph, owner, name = problem.instance.graph, problem.owner, problem.structure.name
    members = np.flatnonzero(owner >= 0)
    piece = graph.pieces(graph.cost.max(axis=1) == np.inf)[1]
    holder = np.empty(graph.n, np.int32)
    holder[piece[members]] = owner[members]
    for node in members[holder[piece[members]] != owner[members]][:1]:
        pair = sorted([owner[node], holder[piece[node]]])
        yield f"Edges of infinite cost join groups[{pair[0]}] and groups[{pair[1]}]"
    if not problem.instance.connected:
        return
    count, piece = graph.pieces()
    if len(np.unique(piece[members])) < count:
        why = "" if problem.has_links else ". Some component holds no group"
        yield stray_components(problem, count, problem.parts) + why
    for part, allowed in enumerate(problem.domain().T):
        piece = graph.pieces_among(allowed)[1]
        group = np.flatnonzero(owner == part)
        for node in group[piece[group] != piece[group[0]]][:1]:
            yield (
                f"groups[{part}] cannot be connected: no path from its {name('node', group[0])} to "
                f"its {name('node', node)} avoids the other groups"
            )


def _searched_causes(problem: Grouped, clock: Clock) -> Iterator[str]:
    found = False
    for bound in problem.bounds:
        rest = [other for other in problem.bounds if other != bound]
        if (part := _any_split(problem.under(rest), problem.domain(), clock)) is not None:
            found = True
            yield _what_would_do(problem, bound, part)
    if found:
        return
    unbounded = problem.under([])
    if problem.bounds and (part := _any_split(unbounded, problem.domain(), clock)) is not None:
        details = problem.details(part)
        broken = [str(bound) for bound in problem.bounds if not problem.is_kept(bound, details)]
        yield f"No change to one bound alone would do; changing {' and '.join(broken)} would"
        return
    for number in range(0 if problem.has_links else problem.parts):
        owner = problem.owner.copy()
        owner[np.flatnonzero(owner == number)[1:]] = -1
        if _any_split(unbounded, problem.domain(owner), clock) is not None:
            yield f"groups[{number}] cannot be connected while the other groups are"


def _what_would_do(problem: Grouped, bound: Bound, part: Ints) -> str:
    total, number = problem.worst(bound, problem.details(part))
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
