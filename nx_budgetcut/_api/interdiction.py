"""`connectivity_interdiction`."""

import math
from collections.abc import Hashable
from dataclasses import dataclass

import networkx as nx

from .._model.arguments import Constraints, Defaults, check_bound
from .._model.convert import Criterion
from .._model.cut import Cut, Proof, Single
from .._model.errors import brief, too_large
from .._model.graph import CutGraph
from .._model.numbers import Number
from .._model.problem import Problem, is_smaller
from .._model.progress import running
from .._solvers.clock import OutOfTime
from .._solvers.interdiction import Attack
from .._solvers.knapsack import TooManyStates
from .outcome import out_of_time, warn_unproved
from .shared import public


@dataclass(frozen=True, repr=False)
class Interdiction:
    """The result of `connectivity_interdiction`.

    Attributes
    ----------
    removed : tuple of edges
        The edges to remove, as ``(u, v)`` or ``(u, v, key)``.
    cost : number
        What removing them costs.
    cut : Cut
        A minimum cut of the graph without them. Its edges and costs leave them out.
    """

    __module__ = "nx_budgetcut"

    removed: tuple[tuple[Hashable, ...], ...]
    cost: Number
    cut: Cut

    @property
    def value(self) -> Number:
        """The value of the cut that is left."""
        return self.cut.value

    @property
    def lower_bound(self) -> Number:
        """No removal within the budget leaves a cheaper cut."""
        return self.cut.lower_bound

    @property
    def optimal(self) -> bool:
        """Whether the removal is proved to be the best."""
        return self.cut.optimal

    def __repr__(self) -> str:
        return (
            f"Interdiction(value={self.value}, removed={brief(self.removed)}, cost={self.cost}, "
            f"optimal={self.optimal})"
        )


@public
def connectivity_interdiction(
    G: nx.Graph | CutGraph,
    weight: Criterion = "weight",
    *,
    cost: Criterion = None,
    budget: float,
    defaults: Defaults = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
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
    <options>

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
    with running("connectivity_interdiction", time_limit, n_jobs, progress) as clock:
        problem = Problem(G, [weight, cost], Constraints(), defaults)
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

        side = problem.side(
            attack.side if is_smaller(attack.side) else ~attack.side, attack.removed
        )
        value, spent = side.edge_costs[weight], costs.total(attack.removed)
        if weights.rounds(value) or (costs.rounds(spent) and spent > allowed):
            raise too_large("the budget or the value")
        proof = Proof(value, True)
        if attack.lower_bound <= attack.limit:
            bound = attack.lower_bound
            proof = Proof(weights.number(math.ceil(bound) if weights.whole else bound), False)
            warn_unproved(clock, value, proof.lower_bound)
        return Interdiction(side.name(attack.removed), spent, Cut(Single(value, proof, side)))
