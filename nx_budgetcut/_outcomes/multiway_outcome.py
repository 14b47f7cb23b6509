"""From a solver's split to a `MultiwayCut`: postprocessed, and checked on the user's numbers."""

from itertools import combinations

import numpy as np

from .._core.arrays import Ints
from .._core.compiling import interrupts
from .._core.minor import Minor
from .._heuristics.postprocessing import move_components
from .._input.messages import criterion_name
from .._multiway.split import BestSplit, unanchored
from .._requests.multiway_request import MultiwayRequest
from .._results.base import Single
from .._results.errors import too_large
from .._results.multiway import MultiwayCut
from . import answers


def best_split(request: MultiwayRequest, goal: BestSplit) -> list[MultiwayCut]:
    """The best split so far, if there is one."""
    if goal.side is None:
        return []
    part = _postprocessed(goal.side.astype(np.int32), request.owner, goal)
    if request.start is None:
        part = _ordered(part, request.owner, goal)
    else:
        part = _matched(part, request.start, request.owner, goal)
    details = request.split_details(part)
    value = details.edge_costs[request.criteria[0]]
    if request.columns[0].rounds(value):
        raise too_large(f"a split's total in {criterion_name(request.criteria[0])}")
    if not all(request.is_kept(bound, details) for bound in request.huge_bounds):
        raise too_large("a bound that decides the answer")
    certainty = answers.certainty_of(request, value, goal.lower_bound, 0.0)
    return [MultiwayCut(Single(value, certainty, details))]


def _postprocessed(part: Ints, owner: Ints, goal: BestSplit) -> Ints:
    """A split that is no dearer, and cuts no edge for nothing. The groups stay in their parts."""
    graph, members = goal.instance.graph, np.bincount(owner + 1, minlength=goal.parts + 1)[1:, None]
    least, most = (np.hstack((table, members), dtype=float)[None] for table in goal.ranges.filled())
    weight = np.column_stack((graph.node_weight, owner >= 0)).astype(float)
    moved = move_components(graph._replace(node_weight=weight), part, least, most)
    return part if goal.fresh_on(graph).admitted(Minor(graph), moved) is None else moved


def _matched(part: Ints, start: Ints, owner: Ints, goal: BestSplit) -> Ints:
    """Parts with no group take the places that leave the most nodes where `start` has them, unless
    that breaks a move budget."""
    with interrupts.held():
        from scipy.optimize import linear_sum_assignment

    parts, is_given = goal.parts, start >= 0
    stay = np.bincount(part[is_given] * parts + start[is_given], None, parts**2).reshape(parts, -1)
    is_free = np.isin(np.arange(parts), unanchored(owner, parts))
    fits = goal.ranges.admit(goal.instance.graph.part_totals(part, parts)[:, None])
    fits = (fits & is_free & is_free[:, None]) | np.eye(parts, dtype=bool)
    matched = linear_sum_assignment(np.where(fits, -stay, np.inf))[1].astype(np.int32).take(part)
    return matched if goal.plan.admits(goal.instance.graph, matched) else part


def _ordered(part: Ints, owner: Ints, goal: BestSplit) -> Ints:
    """Parts with no group swap places, while that brings an earlier first node forward."""
    totals = goal.instance.graph.part_totals(part, goal.parts)
    fits = goal.ranges.admit(totals[:, None]).tolist()  # by part and place
    first = np.unique(part, return_index=True)[1].tolist()
    at, before = list(range(goal.parts)), None  # by place: its part
    while at != before:
        before = at.copy()
        for one, other in combinations(unanchored(owner, goal.parts).tolist(), 2):
            early, late = at[other], at[one]
            if first[early] < first[late] and fits[early][one] and fits[late][other]:
                at[one], at[other] = early, late
    return np.argsort(at).astype(np.int32).take(part)
