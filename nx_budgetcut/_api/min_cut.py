"""`budgeted_min_cut`."""

from typing import Any, Literal

import networkx as nx

from .._model.arguments import Budgets, Constraints, Defaults, Terminals
from .._model.convert import Criterion
from .._model.cut import Cut
from .._model.graph import CutGraph
from .._model.problem import Problem
from .._model.progress import running
from .outcome import best_cut
from .randomized import check_method, contracted_cut
from .shared import public


@public
def budgeted_min_cut(
    G: nx.Graph | CutGraph,
    weight: Criterion = "weight",
    *,
    edge_budgets: Budgets = None,
    node_budgets: Budgets = None,
    node_minimums: Budgets = None,
    source: Terminals = None,
    sink: Terminals = None,
    connected: bool = False,
    method: Literal["exact", "contraction"] = "exact",
    failure_probability: float = 1e-6,
    seed: Any = None,
    defaults: Defaults = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> Cut:
    """Find the cheapest cut that respects budgets on its edges and on the nodes it cuts off.

    Parameters
    ----------
    <graph>
    <weight>
    <constraints>
    <method>
    <options>

    Returns
    -------
    Cut
        It unpacks as ``value, (S, T)``. When `time_limit` runs out it is the best cut so far,
        with ``optimal=False``, a true ``lower_bound`` and a `RuntimeWarning`.

    Raises
    ------
    NetworkXUnfeasible
        If no cut is allowed. The message says which bound is to blame, and what would do.
    NetworkXError
        If an attribute is missing or is no non-negative number, the graph has fewer than two
        nodes, or the job is out of reach for contraction.
    NetworkXNotImplemented
        If the graph is directed.
    NodeNotFound
        If a source or sink is not in the graph.
    ValueError
        If a bound or an option is invalid.
    TimeLimitExceeded
        If time runs out before any allowed cut is found.

    Notes
    -----
    For a fixed number of budgets, with or without sinks, the problem is polynomial [1]_ [2]_,
    and the exact method takes close to linear time on the networks it was measured on. Memory
    is linear in the graph.

    References
    ----------
    .. [1] H. Aissi, A. R. Mahjoub and R. Ravi, "Randomized Contractions for Multiobjective
       Minimum Cuts", ESA 2017. doi:10.4230/LIPIcs.ESA.2017.6
    .. [2] A. Armon and U. Zwick, "Multicriteria Global Minimum Cuts", Algorithmica 46, 2006.

    Examples
    --------
    >>> G = nx.Graph()
    >>> G.add_edge("a", "b", flow=1, km=30)
    >>> G.add_edge("b", "c", flow=2, km=20)
    >>> G.add_edge("c", "a", flow=4, km=5)
    >>> bc.budgeted_min_cut(G, "flow").edge_costs
    {'flow': 3}
    >>> cut = bc.budgeted_min_cut(G, "flow", edge_budgets={"km": 40})
    >>> cut.edge_costs, cut.partition[0]
    ({'flow': 5, 'km': 35}, frozenset({'a'}))
    """
    check_method(method, failure_probability)
    constraints = Constraints(edge_budgets, node_budgets, node_minimums, source, sink, connected)
    with running("budgeted_min_cut", time_limit, n_jobs, progress) as clock:
        problem = Problem(G, [weight], constraints, defaults)
        if method == "contraction":
            return contracted_cut(problem, failure_probability, seed, clock)
        return best_cut(problem, clock)
