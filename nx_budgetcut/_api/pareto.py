"""`pareto_cuts`."""

from collections.abc import Iterable

import networkx as nx
import numpy as np

from .._model.arguments import Budgets, Constraints, Defaults, Terminals, check_weights
from .._model.convert import Criterion
from .._model.cut import Cut, Proof
from .._model.graph import CutGraph
from .._model.numbers import Number
from .._model.problem import Problem
from .._model.progress import running
from .._solvers.clock import OutOfTime
from .._solvers.instance import EXACT, RESOLUTION
from .._solvers.pareto import Front
from .infeasible import unfeasible
from .lazy import Lazy, proved
from .outcome import out_of_time
from .shared import public


@public
def pareto_cuts(
    G: nx.Graph | CutGraph,
    weights: Iterable[Criterion],
    *,
    edge_budgets: Budgets = None,
    node_budgets: Budgets = None,
    node_minimums: Budgets = None,
    source: Terminals = None,
    sink: Terminals = None,
    connected: bool = False,
    defaults: Defaults = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> list[Cut]:
    """Find every trade-off between several edge costs: the Pareto front of the allowed cuts.

    Parameters
    ----------
    <graph>
    weights : list of criteria
        The edge costs to trade off.
    <constraints>
    <options>

    Returns
    -------
    list of Cut
        One cut for each non-dominated cost vector, in lexicographic order, including those that
        minimise no weighted sum. A cut's ``value`` is its first cost. Its ``optimal`` and
        ``lower_bound`` speak of the cuts that are no dearer in the other criteria.

    Raises
    ------
    TimeLimitExceeded
        If time runs out. Its ``cuts`` holds the front so far; those proved to be non-dominated
        have ``optimal=True``. Other errors are as in `budgeted_min_cut`.

    Examples
    --------
    >>> G = nx.Graph()
    >>> G.add_edge(0, 1, cost=1, risk=9)
    >>> G.add_edge(1, 2, cost=6, risk=6)
    >>> G.add_edge(2, 3, cost=9, risk=1)
    >>> G.add_edge(3, 4, cost=9, risk=7)
    >>> [tuple(cut.edge_costs.values()) for cut in bc.pareto_cuts(G, ["cost", "risk"])]
    [(1, 9), (6, 6), (9, 1)]
    """
    constraints = Constraints(edge_budgets, node_budgets, node_minimums, source, sink, connected)
    with running("pareto_cuts", time_limit, n_jobs, progress) as clock:
        problem = Problem(G, check_weights(weights), constraints, defaults)
        front = Front(problem.instance, problem.objective, clock)
        try:
            front.complete()
        except OutOfTime:
            raise out_of_time(
                clock, "before the front was complete", _cuts(problem, front)
            ) from None
        if not front.sides:
            raise unfeasible(problem, clock)
        return _cuts(problem, front)


def _cuts(problem: Problem, front: Front) -> list[Cut]:
    """The front in order. Its cuts are built on demand, so that a time limit is not overrun."""

    def unsure(value: Number) -> Proof:
        return Proof(type(value)(0), False)

    settled, unsettled = (Lazy(problem, front.side, None, p) for p in (proved, unsure))
    points, is_proved = front.points.copy(), front.proved()
    for row in range(points.shape[1]):  # rounding must not put a tie out of order
        order = points[:, row].argsort()
        ascending = points[order, row]
        rises = ascending[1:] > ascending[:-1] * (
            1 if problem.instance.whole[row] else 1 + RESOLUTION
        )
        points[order, row] = np.append(0, rises.cumsum())[: len(order)]
    cuts = [
        Cut(settled if is_proved[i] else unsettled, i) for i in np.lexsort(points.T[::-1]).tolist()
    ]
    if problem.huge_bounds or front.points.max(initial=0) >= EXACT:
        return list(map(problem.checked, cuts))
    return cuts
