"""`sparsest_cut`."""

from typing import Unpack

import networkx as nx

from .._calls.keywords import BestKeywords
from .._calls.outcome import at_time_limit, on_interrupt
from .._calls.progress import running
from .._calls.public import public
from .._calls.ratio import Ratio
from .._core.clock import OutOfTime
from .._input.snapshot import CutGraph
from .._input.structure import Criterion
from .._results.cut import Cut
from .._scheduling import scheduler


@public
def sparsest_cut(
    G: nx.Graph | CutGraph,
    weight: Criterion = "weight",
    size: Criterion = None,
    **keywords: Unpack[BestKeywords],
) -> Cut:
    """Find the allowed cut whose cost is least for the size of its smaller side.

    This is a network's bottleneck, with no bound to choose. By default the ratio is that of
    `networkx.edge_expansion`, whose least value is the Cheeger constant. With the weighted degree
    as `size` it is that of `networkx.conductance`. It is NP-hard.

    Parameters
    ----------
    <graph>
    <weight>
    size : node criterion, default None
        What a side's size is; by default, its number of nodes. It must be finite and
        non-negative. Only cuts whose sides both have a positive size count.
    <keywords>

    Returns
    -------
    Cut
        Its ``value`` is the ratio, and its bounds speak of that. Time limits and errors are as in
        `budgeted_min_cut`.

    Examples
    --------
    >>> G = nx.barbell_graph(5, 0)
    >>> G.add_edge(0, "leaf")
    >>> cut = bc.sparsest_cut(G)
    >>> cut.value, cut.edges
    (0.2, ((5, 4),))
    >>> cut = bc.sparsest_cut(G, size=lambda v, data: G.degree(v, "weight"))
    >>> cut.value == nx.conductance(G, cut.partition[0])
    True
    """
    with running("sparsest_cut", keywords) as clock:
        request = Ratio(G, weight, size, keywords)
        search = request.search()
        try:
            with on_interrupt(lambda: request.cuts(search)):
                scheduler.run(search, clock)
        except OutOfTime:
            return at_time_limit(clock, request.cuts(search))
        if search.side is None:
            raise request.unfeasible(clock)
        return request.cuts(search)[0]
