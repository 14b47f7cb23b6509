"""`min_size_cut`."""

import networkx as nx

from .._model.arguments import Budgets, Constraints, Defaults, Terminals
from .._model.convert import Criterion
from .._model.cut import Cut
from .._model.graph import CutGraph
from .._model.problem import Problem
from .._model.progress import running
from .outcome import best_cut
from .shared import public


@public
def min_size_cut(
    G: nx.Graph | CutGraph,
    size: Criterion = None,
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
    """Find the allowed cut whose side S is lightest.

    With a source and an edge budget this is the minimum-size bounded-capacity cut [1]_: the
    smallest region around the source that can be sealed off within the budget. That is NP-hard.

    Parameters
    ----------
    <graph>
    size : node criterion, default None
        What to minimise over S: an attribute name, ``None`` for the number of nodes, or a
        callable ``f(v, data)``.
    <constraints>
    <options>

    Returns
    -------
    Cut
        Its ``value`` is the size of S. Time limits and errors are as in `budgeted_min_cut`.

    References
    ----------
    .. [1] A. Hayrapetyan, D. Kempe, M. Pál and Z. Svitkina, "Unbalanced Graph Cuts", ESA 2005.

    Examples
    --------
    >>> G = nx.barbell_graph(4, 3)
    >>> cut = bc.min_size_cut(G, source=0, edge_budgets={None: 1})
    >>> cut.value, sorted(cut.partition[0])
    (4, [0, 1, 2, 3])
    """
    constraints = Constraints(edge_budgets, node_budgets, node_minimums, source, sink, connected)
    with running("min_size_cut", time_limit, n_jobs, progress) as clock:
        return best_cut(Problem(G, [], constraints, defaults, sizes=[size]), clock)
