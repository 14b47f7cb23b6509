"""`minmax_cut`."""

from collections.abc import Iterable

import networkx as nx

from .._model.arguments import Budgets, Constraints, Defaults, Terminals, check_weights
from .._model.convert import Criterion
from .._model.cut import Cut
from .._model.graph import CutGraph
from .._model.problem import Problem
from .._model.progress import running
from .outcome import best_cut
from .shared import public


@public
def minmax_cut(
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
) -> Cut:
    """Find the allowed cut whose largest cost among several criteria is least.

    Parameters
    ----------
    <graph>
    weights : list of criteria
        The edge costs. They are compared as they are, so scale them to a common unit.
    <constraints>
    <options>

    Returns
    -------
    Cut
        Its ``value`` is its largest cost. Time limits and errors are as in `budgeted_min_cut`.

    References
    ----------
    .. [1] A. Armon and U. Zwick, "Multicriteria Global Minimum Cuts", Algorithmica 46, 2006.

    Examples
    --------
    >>> G = nx.Graph()
    >>> G.add_edge(0, 1, day=1, night=9)
    >>> G.add_edge(1, 2, day=6, night=5)
    >>> G.add_edge(2, 3, day=8, night=2)
    >>> cut = bc.minmax_cut(G, ["day", "night"])
    >>> cut.value, cut.edges
    (6, ((1, 2),))
    """
    constraints = Constraints(edge_budgets, node_budgets, node_minimums, source, sink, connected)
    with running("minmax_cut", time_limit, n_jobs, progress) as clock:
        return best_cut(Problem(G, check_weights(weights), constraints, defaults), clock)
