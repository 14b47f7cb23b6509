"""`connectivity_interdiction`."""

import math
from typing import Unpack

import networkx as nx
import numpy as np

from .._calls.keywords import Options
from .._calls.outcome import out_of_time, warn_unproved
from .._calls.problem import Problem, is_smaller
from .._calls.progress import running
from .._calls.public import public
from .._core.clock import OutOfTime
from .._engine.instance import Instance
from .._input.arguments import check_bound
from .._input.snapshot import CutGraph
from .._input.structure import Criterion
from .._problems.attack import Attack
from .._problems.knapsack import TooManyStates
from .._problems.tidy import tidied
from .._results.cut import Cut, Single
from .._results.details import Proof
from .._results.errors import too_large
from .._results.interdiction import Interdiction


@public
def connectivity_interdiction(
    G: nx.Graph | CutGraph,
    weight: Criterion = "weight",
    *,
    cost: Criterion = None,
    budget: float,
    **keywords: Unpack[Options],
) -> Interdiction:
    """Find the edges whose loss, within a budget, leaves the cheapest minimum cut [1]_.

    Parameters
    ----------
    <graph>
    <weight>
    cost : criterion, default None
        What it costs to remove an edge; by default 1. An edge of infinite `cost` is never
        removed. One of infinite `weight` may be removed, but is never left in the cut.
    budget : number
        The most that the removed edges may cost.
    <keywords>

    Returns
    -------
    Interdiction
        When `time_limit` runs out it is the best so far, with ``optimal=False`` and a warning.
        Errors are as in `budgeted_min_cut`.

    Notes
    -----
    The answer is exact. With unequal costs each candidate cut is a knapsack problem, so the
    problem is weakly NP-hard.

    References
    ----------
    .. [1] R. Zenklusen, "Connectivity Interdiction", Operations Research Letters 42, 2014.

    Examples
    --------
    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([(0, 1, 9), (1, 2, 2), (2, 0, 5), (2, 3, 4), (3, 0, 3)])
    >>> attack = bc.connectivity_interdiction(G, budget=1)
    >>> attack.value, attack.removed, attack.cut.edges
    (2, ((1, 0),), ((1, 2),))
    """
    allowed = check_bound("budget", budget)
    with running("connectivity_interdiction", keywords) as clock:
        problem = Problem(G, [weight, cost], keywords)
        weights, costs = problem.edge_columns[weight], problem.edge_columns[cost]
        attack = Attack(problem.instance, costs.values, costs.upper(allowed), clock)
        try:
            attack.solve()
        except OutOfTime:
            if attack.side is None:
                raise out_of_time(clock, "before any cut was found") from None
        except TooManyStates:
            raise nx.NetworkXError(
                "a cut's knapsack is too large to solve exactly; round the costs to fewer digits"
            ) from None
        if attack.side is None:
            raise nx.NetworkXUnfeasible(
                f"every cut keeps an edge of infinite weight, with a budget of {allowed}"
            )

        graph = problem.instance.graph
        mask = tidied(Instance.plain(graph, np.zeros(graph.m)), attack.side)
        removed = attack.removed[graph.crossing(mask)[attack.removed]]
        side = problem.side(mask if is_smaller(mask) else ~mask, removed)
        value, spent = side.edge_costs[weight], costs.total(removed)
        if weights.rounds(value) or (costs.rounds(spent) and spent > allowed):
            raise too_large("the budget or the value")
        proof = Proof(value, True)
        if not attack.is_proved and attack.lower_bound < value:
            bound = attack.lower_bound
            proof = Proof(weights.number(math.ceil(bound) if weights.whole else bound), False)
        cut = Cut(Single(value, proof, side))
        if not cut.optimal:
            warn_unproved(clock, cut)
        return Interdiction(side.name(removed), spent, cut)
