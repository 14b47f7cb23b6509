"""`multiway_cut`."""

from collections.abc import Iterable
from functools import partial
from typing import Any, Unpack

import networkx as nx

from .._infeasibility.no_split import check_totals, no_split
from .._input.snapshot import CutGraph
from .._input.structure import Criterion
from .._multiway.cheapest import minimize_split
from .._outcomes.multiway_outcome import best_split
from .._outcomes.outcome import solved
from .._requests.keywords import MultiwayKeywords
from .._requests.multiway_request import MultiwayRequest
from .._requests.options import running
from .._requests.public import public
from .._results.multiway import MultiwayCut


@public
def multiway_cut(
    G: nx.Graph | CutGraph,
    groups: int | Iterable[Any],
    weight: Criterion = "weight",
    **keywords: Unpack[MultiwayKeywords],
) -> MultiwayCut:
    """Partition a graph into k parts at the least cost, with or without given nodes in each.

    With a number of parts and `balance`, this is k-way graph partitioning. With ``connected=True``
    too it is districting, as for the district metered areas of a water network. With groups of
    terminals it is the multiterminal cut, and with groups of generators and bounds on generation
    minus load it is controlled islanding.

    Edge budgets hold for all the cut edges together. Node bounds and `connected` hold for each
    part. The problem is NP-hard [1]_, so give a large one a `time_limit`.

    To mend a plan that is in use, pass it as `start`, and limit the change by `move_budgets`.

    Parameters
    ----------
    <graph>
    groups : int, or list of groups
        The number of parts, from 2 to 64, or a list of what each part must hold: a node, an
        iterable of nodes, or ``None`` for no given node. Groups may not overlap. No part is empty.
    <weight>
    <keywords>

    Returns
    -------
    MultiwayCut
        It unpacks as ``value, parts``. Time limits are as in `budgeted_min_cut`.

    Raises
    ------
    NetworkXUnfeasible
        If no split is allowed. The message says which group or bound is to blame.
    NetworkXNotImplemented
        If the graph is directed, without `ignore_direction`.
    NodeNotFound
        If a group names a node that is not in the graph.
    ValueError
        If groups overlap or are empty, there are more parts than nodes, a list of bounds has the
        wrong length, a share is negative, or `start` does not fit the parts. Other errors are as in
        `budgeted_min_cut`.

    References
    ----------
    .. [1] E. Dahlhaus, D. S. Johnson, C. H. Papadimitriou, P. D. Seymour and M. Yannakakis,
       "The Complexity of Multiterminal Cuts", SIAM Journal on Computing 23, 1994.

    Examples
    --------
    >>> G = nx.ring_of_cliques(3, 4)
    >>> cut = bc.multiway_cut(G, [2, 6, [10, 11]], connected=True)
    >>> cut.value, [sorted(part) for part in cut.partition]
    (3, [[0, 1, 2, 3], [4, 5, 6, 7], [8, 9, 10, 11]])

    Four connected districts of equal size:

    >>> cut = bc.multiway_cut(nx.grid_2d_graph(4, 4), 4, balance={None: 0}, connected=True)
    >>> cut.value, cut.optimal
    (8, True)

    A plan that is out of balance, mended by moving at most one node:

    >>> today = [[0, 1, 2, 3], [4, 5], [6, 7, 8]]
    >>> cut = bc.multiway_cut(
    ...     nx.path_graph(9), 3, balance={None: 0}, start=today, move_budgets={None: 1}
    ... )
    >>> cut.labels
    {0: 0, 1: 0, 2: 0, 3: 1, 4: 1, 5: 1, 6: 2, 7: 2, 8: 2}
    """
    with running("multiway_cut", keywords) as clock:
        request = MultiwayRequest(G, groups, weight, keywords)
        goal = request.split_goal(request.bounds, request.gap)
        check_totals(request, goal)
        solve = partial(minimize_split, goal, request.domain(), start=request.start)
        if found := solved(solve, partial(best_split, request, goal), clock):
            return found
        raise no_split(request, clock)
