# Written by scripts/write_stub.py. Edit the functions, and run that again.

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal

from networkx import Graph

from ._input.snapshot import CutGraph as CutGraph
from ._results.cut import Cut as Cut
from ._results.errors import TimeLimitExceeded as TimeLimitExceeded
from ._results.failure import Failure as Failure
from ._results.interdiction import Interdiction as Interdiction
from ._results.multiway import MultiwayCut as MultiwayCut
from ._results.node_cut import NodeCut as NodeCut

__version__: str
__all__ = [
    "Cut",
    "CutGraph",
    "Failure",
    "Interdiction",
    "MultiwayCut",
    "NodeCut",
    "TimeLimitExceeded",
    "all_budgeted_min_cuts",
    "budgeted_min_cut",
    "budgeted_node_cut",
    "connectivity_interdiction",
    "cut_profile",
    "draw_cut",
    "draw_pareto_front",
    "draw_profile",
    "max_size_cut",
    "min_size_cut",
    "minmax_cut",
    "multiway_cut",
    "pareto_cuts",
    "precompile",
    "ranked_cuts",
    "sample_cuts",
    "sparsest_cut",
    "worst_failures",
]

def all_budgeted_min_cuts(
    G: CutGraph | Graph,
    weight: Callable[..., Any] | Hashable | None = "weight",
    *,
    minimal: bool = False,
    edge_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    node_minimums: Mapping[Any, Any] | None = None,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    connected: Literal["terminals"] | bool = False,
    method: Literal["exact", "contraction"] = "exact",
    failure_probability: float = 1e-06,
    seed: Any = None,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> Iterator[Cut]:
    """Iterate over all minimum cuts that meet the constraints.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    weight : criterion, default "weight"
        The edge cost to minimise. A criterion is an attribute name, ``None`` for a count, or a
        callable: ``f(u, v, data)`` for edges and ``f(v, data)`` for nodes.
    minimal : bool, default False
        Give only the optimal sides S that contain no other [1]_. Both sides of one cut may
        then appear.
    edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        The nodes of S sum to at most each bound.
    node_minimums : dict of criterion to number, optional
        The nodes of S sum to at least each bound. This is NP-hard.
    source : node or iterable of nodes, optional
        Must lie in S. NP-hard with node budgets, or a sink and edge budgets.
    sink : node or iterable of nodes, optional
        Must lie outside S.
    connected : bool or "terminals", default False
        Each side or part must be connected. With ``"terminals"`` it may have several components, if
        each holds one of its sources, sinks or given nodes.
    method : {"exact", "contraction"}, default "exact"
        ``"contraction"`` is recursive random contraction. It is slower, and takes no `source`,
        `node_minimums`, `connected`, `gap` or negative node weights.
    failure_probability : float, default 1e-6
        For contraction, the greatest acceptable probability of a wrong answer.
    seed : int, random state or None
        The source of randomness for contraction.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

    Returns
    -------
    iterator of Cut
        Each optimal cut appears once. The exact method is lazy, since a graph with zero costs or
        many components can have exponentially many optima. For contraction,
        ``failure_probability`` bounds the chance that the set as a whole is wrong.

    Raises
    ------
    TimeLimitExceeded
        From the call or the iterator, if time runs out. Other errors are as in
        `budgeted_min_cut`, and come from the call itself.

    References
    ----------
    .. [1] M. X. Goemans and J. A. Soto, "Algorithms for Symmetric Submodular Function
       Minimization under Hereditary Constraints and Generalizations", SIAM Journal on Discrete
       Mathematics 27, 2013.

    Examples
    --------
    >>> G = nx.cycle_graph(5)
    >>> len(list(bc.all_budgeted_min_cuts(G)))
    10
    >>> sorted(min(cut.partition[0]) for cut in bc.all_budgeted_min_cuts(G, minimal=True))
    [0, 1, 2, 3, 4]
    """

def budgeted_min_cut(
    G: CutGraph | Graph,
    weight: Callable[..., Any] | Hashable | None = "weight",
    *,
    edge_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    node_minimums: Mapping[Any, Any] | None = None,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    connected: Literal["terminals"] | bool = False,
    method: Literal["exact", "contraction"] = "exact",
    failure_probability: float = 1e-06,
    seed: Any = None,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
    gap: float = 0.0,
) -> Cut:
    """Find a minimum cut under budgets on its edges and on the nodes that it cuts off.

    A cut splits the nodes into two sides, S and T. It is *allowed* if it meets every constraint.
    Its edges are those between the sides; in a directed graph, the arcs from S to T.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    weight : criterion, default "weight"
        The edge cost to minimise. A criterion is an attribute name, ``None`` for a count, or a
        callable: ``f(u, v, data)`` for edges and ``f(v, data)`` for nodes.
    edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        The nodes of S sum to at most each bound.
    node_minimums : dict of criterion to number, optional
        The nodes of S sum to at least each bound. This is NP-hard.
    source : node or iterable of nodes, optional
        Must lie in S. NP-hard with node budgets, or a sink and edge budgets.
    sink : node or iterable of nodes, optional
        Must lie outside S.
    connected : bool or "terminals", default False
        Each side or part must be connected. With ``"terminals"`` it may have several components, if
        each holds one of its sources, sinks or given nodes.
    method : {"exact", "contraction"}, default "exact"
        ``"contraction"`` is recursive random contraction. It is slower, and takes no `source`,
        `node_minimums`, `connected`, `gap` or negative node weights.
    failure_probability : float, default 1e-6
        For contraction, the greatest acceptable probability of a wrong answer.
    seed : int, random state or None
        The source of randomness for contraction.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.
    gap : float, default 0.0
        Stop, without a warning, once ``upper_bound - lower_bound`` is at most this share of
        ``upper_bound``.

    Returns
    -------
    Cut
        It unpacks as ``value, (S, T)``. When `time_limit` runs out it is the best cut so far,
        with ``optimal=False``, a true ``lower_bound`` and a `RuntimeWarning`.

    Raises
    ------
    NetworkXUnfeasible
        If no cut is allowed. The message names the bound at fault, and a value that allows a cut.
    NetworkXError
        If an attribute is missing or is not a number, an edge's cost is negative, the graph has
        fewer than two nodes, or contraction would need too much time or memory.
    NetworkXNotImplemented
        If the graph is directed and the method is contraction, without `ignore_direction`.
    NodeNotFound
        If a source or sink is not in the graph.
    ValueError
        If a bound or an option is invalid.
    TimeLimitExceeded
        If time runs out before any allowed cut is found.

    Notes
    -----
    For an undirected graph and a fixed number of budgets, with or without sinks, the problem is
    polynomial [1]_ [2]_, and the exact method takes close to linear time on the networks it was
    measured on. Memory is linear in the graph.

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

def budgeted_node_cut(
    G: CutGraph | Graph,
    weight: Callable[..., Any] | Hashable | None = None,
    *,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    cut_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    node_minimums: Mapping[Any, Any] | None = None,
    gap: float = 0.0,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> NodeCut:
    """Find the cheapest nodes whose removal parts a graph: a minimum vertex cut, or separator.

    What is left falls into two non-empty sides, S and T, with no edge between them; in a directed
    graph, with no arc from S to T. Every criterion is on nodes. Sources and sinks are never
    removed. With ``node_budgets={None: 0.6 * len(G)}`` this is a balanced vertex separator.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    weight : criterion, default None
        What a node costs to remove: by default 1, and ``inf`` for never. A criterion is an
        attribute name, ``None`` for a count, or a callable ``f(v, data)``.
    source : node or iterable of nodes, optional
        Must lie in S.
    sink : node or iterable of nodes, optional
        Must lie in T.
    cut_budgets : dict of criterion to number, optional
        The removed nodes sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        Each side sums to at most each bound. A list of two gives the bound of S and that of T.
    node_minimums : dict of criterion to number, optional
        Each side sums to at least each bound. A list of two gives the bound of S and that of T.
    gap : float, default 0.0
        Stop, without a warning, once ``upper_bound - lower_bound`` is at most this share of
        ``upper_bound``.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

    Returns
    -------
    NodeCut
        It unpacks as ``value, (S, T)``. Time limits are as in `budgeted_min_cut`.

    Raises
    ------
    NetworkXUnfeasible
        If no cut is allowed. The message says why: a complete graph, a source next to a sink, or
        the nearest bound that would do. Other errors are as in `budgeted_min_cut`.

    Notes
    -----
    Without bounds the problem is polynomial [1]_. Balanced separators are NP-hard [2]_, so give a
    large one a `time_limit`.

    References
    ----------
    .. [1] S. Even, "An Algorithm for Determining Whether the Connectivity of a Graph Is at Least
       k", SIAM Journal on Computing 4, 1975.
    .. [2] E. Balas and C. C. de Souza, "The Vertex Separator Problem: A Polyhedral Investigation",
       Mathematical Programming 103, 2005.

    Examples
    --------
    >>> G = nx.grid_2d_graph(5, 9)
    >>> bc.budgeted_node_cut(G).value
    2
    >>> cut = bc.budgeted_node_cut(G, node_budgets={None: 20})
    >>> cut.value, cut.node_weights
    (5, ({None: 20}, {None: 20}))
    """

def connectivity_interdiction(
    G: CutGraph | Graph,
    weight: Callable[..., Any] | Hashable | None = "weight",
    *,
    cost: Callable[..., Any] | Hashable | None = None,
    budget: float,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    gap: float = 0.0,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> Interdiction:
    """Find the edges whose removal, within a budget, leaves the cheapest minimum cut.

    With `source` and `sink`, they leave the least maximum flow from the sources to the sinks.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    weight : criterion, default "weight"
        The edge cost to minimise. A criterion is an attribute name, ``None`` for a count, or a
        callable: ``f(u, v, data)`` for edges and ``f(v, data)`` for nodes.
    cost : criterion, default None
        What it costs to remove an edge; by default 1. An edge of infinite `cost` is never
        removed. One of infinite `weight` may be removed, but is never left in the cut.
    budget : number
        The most that the removed edges may cost.
    source : node or iterable of nodes, optional
        Must lie in S.
    sink : node or iterable of nodes, optional
        Must lie in T.
    gap : float, default 0.0
        Stop, without a warning, once ``upper_bound - lower_bound`` is at most this share of
        ``upper_bound``.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

    Returns
    -------
    Interdiction
        When `time_limit` runs out it is the best so far, with ``optimal=False`` and a warning.
        Errors are as in `budgeted_min_cut`.

    Notes
    -----
    This solves connectivity interdiction [1]_ exactly. With unequal costs each candidate cut is a
    knapsack problem, so the problem is weakly NP-hard. Between a source and a sink it is
    maximum-flow interdiction, which is strongly NP-hard even at equal costs [2]_ [3]_.

    References
    ----------
    .. [1] R. Zenklusen, "Connectivity Interdiction", Operations Research Letters 42, 2014.
    .. [2] R. K. Wood, "Deterministic Network Interdiction", Mathematical and Computer Modelling
       17, 1993.
    .. [3] J. O. Royset and R. K. Wood, "Solving the Bi-Objective Maximum-Flow Network-Interdiction
       Problem", INFORMS Journal on Computing 19, 2007.

    Examples
    --------
    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([(0, 1, 9), (1, 2, 2), (2, 0, 5), (2, 3, 4), (3, 0, 3)])
    >>> attack = bc.connectivity_interdiction(G, budget=1)
    >>> attack.value, attack.removed, attack.cut.edges
    (2, ((1, 0),), ((1, 2),))
    >>> bc.connectivity_interdiction(G, budget=1, source=0, sink=2).value
    5
    """

def cut_profile(
    G: CutGraph | Graph,
    weight: Callable[..., Any] | Hashable | None = "weight",
    size: Callable[..., Any] | Hashable | None = None,
    *,
    steps: Iterable[float] | int = 16,
    edge_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    node_minimums: Mapping[Any, Any] | None = None,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    connected: Literal["terminals"] | bool = False,
    gap: float = 0.0,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> dict[int | float, Cut]:
    """Find the cheapest cut at every size: the bottlenecks of a network, from small to large.

    This is an exact relative of the network community profile [1]_, with a cut's cost in place of
    its conductance. Each size that is tried is a *step*. The problem is NP-hard.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    weight : criterion, default "weight"
        The edge cost to minimise. A criterion is an attribute name, ``None`` for a count, or a
        callable: ``f(u, v, data)`` for edges and ``f(v, data)`` for nodes.
    size : node criterion, default None
        Each node's share of a side's size; by default 1. It must be finite and non-negative.
    steps : int or list of numbers, default 16
        The sizes to try, or how many to space geometrically from the lightest positive node to
        45% of the total. Integer sizes get integer steps, so there may then be fewer.
    edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        The nodes of S sum to at most each bound.
    node_minimums : dict of criterion to number, optional
        The nodes of S sum to at least each bound. This is NP-hard.
    source : node or iterable of nodes, optional
        Must lie in S. NP-hard with node budgets, or a sink and edge budgets.
    sink : node or iterable of nodes, optional
        Must lie outside S.
    connected : bool or "terminals", default False
        Each side or part must be connected. With ``"terminals"`` it may have several components, if
        each holds one of its sources, sinks or given nodes.
    gap : float, default 0.0
        Stop, without a warning, once ``upper_bound - lower_bound`` is at most this share of
        ``upper_bound``.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

    Returns
    -------
    dict of number to Cut
        For each step, ascending, the cheapest allowed cut that leaves each side at least that
        size. Values never fall as the steps rise, and steps that no cut reaches are left out.
        When `time_limit` runs out it holds the cuts so far, each with its own ``lower_bound``,
        and there is a `RuntimeWarning`. Errors are as in `budgeted_min_cut`.

    References
    ----------
    .. [1] J. Leskovec, K. Lang, A. Dasgupta and M. Mahoney, "Community Structure in Large
       Networks: Natural Cluster Sizes and the Absence of Large Well-Defined Clusters", Internet
       Mathematics 6, 2009.

    Examples
    --------
    >>> G = nx.barbell_graph(5, 0)
    >>> G.add_edge(0, "leaf", weight=0.5)
    >>> profile = bc.cut_profile(G, steps=[1, 2, 6], defaults={"weight": 1})
    >>> {step: cut.value for step, cut in profile.items()}
    {1: 0.5, 2: 1.0}
    """

def draw_cut(
    G: CutGraph | Graph,
    cut: Cut | Failure | MultiwayCut | NodeCut,
    pos: Any | Mapping[Hashable, Any] | None = None,
    *,
    ax: Any = None,
    zoom: bool | int | None = None,
    labels: Mapping[Hashable, Any] | bool | None = None,
    colors: Sequence[Any] | None = None,
    node_style: Mapping[str, Any] | None = None,
    edge_style: Mapping[str, Any] | None = None,
    cut_style: Mapping[str, Any] | None = None,
    label_style: Mapping[str, Any] | None = None,
) -> Any:
    """Draw a graph with a cut's sides or parts, its edges and a legend.

    For a `Failure` it shows the lost nodes and the edges that are out of service. A cross marks a
    failed node, or one that a `NodeCut` removes. A ring marks a cut edge that is too short
    to see, such as a transformer whose ends have one position.

    The call's sources, or the nodes of its groups, are framed by squares, and its sinks by
    diamonds. The legend gives each part's totals in the first two node criteria of the call, those
    of `balance` first. For a `Cut`, it gives those of S.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph that was cut.
    cut : Cut, MultiwayCut, NodeCut or Failure
    pos : dict, DataFrame, Series or GeoSeries, optional
        For each node an ``(x, y)``, a point or a shape, or a GeoJSON Point as a mapping or as text,
        as in pandapower's ``net.bus.geo``; or a table with a geometry, or with columns ``x`` and
        ``y``. By default, the nodes' ``pos`` or ``x`` and ``y`` attributes if all have them, and
        otherwise a layout by pivot MDS [1]_, which takes linear time. If that layout has at most
        500 nodes and 1,000 edges, nodes are moved off the edges of others where there is room.
    ax : matplotlib.axes.Axes, optional
        By default, the axes of a new figure.
    zoom : bool or int, optional
        Whether to show only the cut and its surroundings, with the whole graph in an inset. An
        integer is the radius of the surroundings, in edges. By default it zooms when a graph
        of over 300 nodes loses at most an eighth of them. Without coordinates, the surroundings
        get a layout of their own.
    labels : bool or dict of node to text, optional
        By default, nodes are named where there is room, from the cut outwards, unless a whole
        graph of over 300 nodes is shown. True names every node in view, False none, and a dict
        those that it holds.
    colors : list of Matplotlib colours, optional
        One for each side or part; for a failure, one for the lost nodes and one for the others.
        There are 16 default ones, of which colour-blind readers can tell the first six apart.
        Beyond six parts, the markers' shapes differ too.
    node_style : dict, optional
        Keywords of `matplotlib.axes.Axes.scatter`, such as ``{"s": 80, "marker": "s"}``.
    edge_style, cut_style : dict, optional
        Keywords of `matplotlib.collections.LineCollection`, such as ``{"linestyle": "--"}``, for
        the edges that stay and for those that are cut.
    label_style : dict, optional
        Keywords of `matplotlib.text.Text`, such as ``{"fontsize": 10}``.

    Returns
    -------
    matplotlib.axes.Axes

    References
    ----------
    .. [1] U. Brandes and C. Pich, "Eigensolver Methods for Progressive Multidimensional Scaling of
       Large Data", Graph Drawing 2006.

    Examples
    --------
    >>> G = nx.barbell_graph(5, 0)
    >>> bc.draw_cut(G, bc.budgeted_min_cut(G), cut_style={"linestyle": "--"}).get_title()
    'Cut of value 1'
    """

def draw_pareto_front(
    cuts: Iterable[Cut],
    *,
    ax: Any = None,
    criteria: Iterable[Hashable | Callable[..., Any] | None] | None = None,
) -> Any:
    """Plot the costs of cuts against one another.

    Two criteria give a staircase, a third is shown in colour, and more give parallel axes.

    Parameters
    ----------
    cuts : iterable of Cut
        As a rule, the result of `pareto_cuts`.
    ax : matplotlib.axes.Axes, optional
        By default, the axes of a new figure.
    criteria : list of criteria, optional
        The edge costs to show. By default, those that were traded off.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> G = nx.Graph([(0, 1, {"cost": 1, "risk": 9}), (1, 2, {"cost": 6, "risk": 2})])
    >>> bc.draw_pareto_front(bc.pareto_cuts(G, ["cost", "risk"])).get_ylabel()
    'risk'
    """

def draw_profile(profile: Mapping[Any, Cut], *, ax: Any = None) -> Any:
    """Plot the value of the cheapest cut against the size that it leaves each side.

    A long flat stretch ends at a bottleneck. Where a step is unproved, shading reaches down to its
    lower bound.

    Parameters
    ----------
    profile : dict of number to Cut
        As a rule, the result of `cut_profile`.
    ax : matplotlib.axes.Axes, optional
        By default, the axes of a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> bc.draw_profile(bc.cut_profile(nx.grid_2d_graph(6, 6), steps=4)).get_xlabel()
    'number of nodes on each side, at least'
    """

def max_size_cut(
    G: CutGraph | Graph,
    size: Callable[..., Any] | Hashable | None = None,
    *,
    edge_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    node_minimums: Mapping[Any, Any] | None = None,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    connected: Literal["terminals"] | bool = False,
    gap: float = 0.0,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> Cut:
    """Find the allowed cut whose side S has the greatest total size.

    With the generators or reservoirs as sinks, and a budget of k edges, this is the most load
    that k failures can cut off. With no source, sink, node budget or minimum, S is the lighter
    side, so this is the most balanced cut within the edge budgets. Both are NP-hard. Branch and
    bound proves the optimum, and multilevel refinement [1]_ finds good cuts early.

    Each edge fails alone. If nodes fail, or several edges fail together as those of a
    three-winding transformer do, use `worst_failures`. If one edge stands for several circuits, as
    a pandapower line with ``parallel=2`` does, put the budget on an attribute that counts them.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    size : node criterion, default None
        What to maximise over S: an attribute name, ``None`` for the number of nodes, or a
        callable ``f(v, data)``. It must be finite and non-negative.
    edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        The nodes of S sum to at most each bound.
    node_minimums : dict of criterion to number, optional
        The nodes of S sum to at least each bound. This is NP-hard.
    source : node or iterable of nodes, optional
        Must lie in S. NP-hard with node budgets, or a sink and edge budgets.
    sink : node or iterable of nodes, optional
        Must lie outside S.
    connected : bool or "terminals", default False
        Each side or part must be connected. With ``"terminals"`` it may have several components, if
        each holds one of its sources, sinks or given nodes.
    gap : float, default 0.0
        Stop, without a warning, once ``upper_bound - lower_bound`` is at most this share of
        ``upper_bound``.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

    Returns
    -------
    Cut
        Its ``value`` and ``lower_bound`` are the size of S, and no allowed S is heavier than its
        ``upper_bound``. Time limits and errors are as in `budgeted_min_cut`.

    References
    ----------
    .. [1] C. M. Fiduccia and R. M. Mattheyses, "A Linear-Time Heuristic for Improving Network
       Partitions", DAC 1982.

    Examples
    --------
    >>> G = nx.balanced_tree(2, 3)
    >>> bc.max_size_cut(G, sink=0, edge_budgets={None: 1}).value
    7
    >>> bc.max_size_cut(nx.cycle_graph(9), edge_budgets={None: 2}).value
    4
    """

def min_size_cut(
    G: CutGraph | Graph,
    size: Callable[..., Any] | Hashable | None = None,
    *,
    edge_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    node_minimums: Mapping[Any, Any] | None = None,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    connected: Literal["terminals"] | bool = False,
    gap: float = 0.0,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> Cut:
    """Find the allowed cut whose side S has the least total size.

    With a source and an edge budget this is the minimum-size bounded-capacity cut [1]_: the
    smallest region around the source that can be sealed off within the budget. That is NP-hard.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    size : node criterion, default None
        What to minimise over S: an attribute name, ``None`` for the number of nodes, or a
        callable ``f(v, data)``. It must not be negative.
    edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        The nodes of S sum to at most each bound.
    node_minimums : dict of criterion to number, optional
        The nodes of S sum to at least each bound. This is NP-hard.
    source : node or iterable of nodes, optional
        Must lie in S. NP-hard with node budgets, or a sink and edge budgets.
    sink : node or iterable of nodes, optional
        Must lie outside S.
    connected : bool or "terminals", default False
        Each side or part must be connected. With ``"terminals"`` it may have several components, if
        each holds one of its sources, sinks or given nodes.
    gap : float, default 0.0
        Stop, without a warning, once ``upper_bound - lower_bound`` is at most this share of
        ``upper_bound``.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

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

def minmax_cut(
    G: CutGraph | Graph,
    weights: Iterable[Hashable | Callable[..., Any] | None],
    *,
    edge_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    node_minimums: Mapping[Any, Any] | None = None,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    connected: Literal["terminals"] | bool = False,
    gap: float = 0.0,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> Cut:
    """Find the allowed cut whose largest cost among several criteria is least.

    This is the min-max version of the multicriteria minimum cut problem [1]_.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    weights : list of criteria
        The edge costs. They are compared as they are, so scale them to a common unit.
    edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        The nodes of S sum to at most each bound.
    node_minimums : dict of criterion to number, optional
        The nodes of S sum to at least each bound. This is NP-hard.
    source : node or iterable of nodes, optional
        Must lie in S. NP-hard with node budgets, or a sink and edge budgets.
    sink : node or iterable of nodes, optional
        Must lie outside S.
    connected : bool or "terminals", default False
        Each side or part must be connected. With ``"terminals"`` it may have several components, if
        each holds one of its sources, sinks or given nodes.
    gap : float, default 0.0
        Stop, without a warning, once ``upper_bound - lower_bound`` is at most this share of
        ``upper_bound``.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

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

def multiway_cut(
    G: CutGraph | Graph,
    groups: Iterable[Any] | int,
    weight: Callable[..., Any] | Hashable | None = "weight",
    *,
    edge_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    node_minimums: Mapping[Any, Any] | None = None,
    balance: Mapping[Any, Any] | None = None,
    connected: Literal["terminals"] | bool = False,
    start: Iterable[Any] | Mapping[Any, Any] | None = None,
    move_budgets: Mapping[Any, Any] | None = None,
    together: Iterable[Iterable[Hashable]] | None = None,
    gap: float = 0.0,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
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
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    groups : int, or list of groups
        The number of parts, from 2 to 64, or a list of what each part must hold: a node, an
        iterable of nodes, or ``None`` for no given node. Groups may not overlap. No part is empty.
    weight : criterion, default "weight"
        The edge cost to minimise. A criterion is an attribute name, ``None`` for a count, or a
        callable: ``f(u, v, data)`` for edges and ``f(v, data)`` for nodes.
    edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        Each part sums to at most each bound. A list gives one bound for each part, in order.
    node_minimums : dict of criterion to number, optional
        Each part sums to at least each bound. A list gives one bound for each part, in order.
    balance : dict of criterion to share, optional
        Each part's total is within this share of the mean, above and below: 0.05 for 5%. ``None``
        as the criterion counts nodes. Values must be finite and non-negative. A share above 1 gives
        a warning, since it may be meant as a percentage.
    connected : bool or "terminals", default False
        Each side or part must be connected. With ``"terminals"`` it may have several components, if
        each holds one of its sources, sinks or given nodes.
    start : result, list of parts, or dict or Series of node to part number, optional
        A split to begin from. It may break the bounds, and may leave out nodes. Parts keep its
        order. If it is allowed, the result is no dearer, however short the time.
    move_budgets : dict of criterion to number, optional
        The nodes that end in another part than `start` gave them sum to at most each bound. A node
        that it leaves out never counts.
    together : list of lists of nodes, optional
        Each list lies in one part, whichever that is. It does not make its nodes neighbours.
    gap : float, default 0.0
        Stop, without a warning, once ``upper_bound - lower_bound`` is at most this share of
        ``upper_bound``.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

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

def pareto_cuts(
    G: CutGraph | Graph,
    weights: Iterable[Hashable | Callable[..., Any] | None],
    *,
    edge_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    node_minimums: Mapping[Any, Any] | None = None,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    connected: Literal["terminals"] | bool = False,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> list[Cut]:
    """Find every trade-off between several edge costs: the Pareto front of the allowed cuts.

    The search keeps the region that no known cut dominates as a list of boxes [1]_.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    weights : list of criteria
        The edge costs to trade off.
    edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        The nodes of S sum to at most each bound.
    node_minimums : dict of criterion to number, optional
        The nodes of S sum to at least each bound. This is NP-hard.
    source : node or iterable of nodes, optional
        Must lie in S. NP-hard with node budgets, or a sink and edge budgets.
    sink : node or iterable of nodes, optional
        Must lie outside S.
    connected : bool or "terminals", default False
        Each side or part must be connected. With ``"terminals"`` it may have several components, if
        each holds one of its sources, sinks or given nodes.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

    Returns
    -------
    list of Cut
        One cut for each non-dominated cost vector, in lexicographic order, including those that
        minimise no weighted sum. A cut's ``value`` is its first cost. Its ``optimal`` means proved
        non-dominated, and its ``lower_bound`` holds for cuts no dearer in the other criteria.

    Raises
    ------
    TimeLimitExceeded
        If time runs out. Its ``cuts`` holds the front so far; those proved to be non-dominated
        have ``optimal=True``. Other errors are as in `budgeted_min_cut`.

    References
    ----------
    .. [1] K. Klamroth, R. Lacour and D. Vanderpooten, "On the Representation of the Search Region
       in Multi-Objective Optimization", European Journal of Operational Research 245, 2015.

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

def precompile() -> None:
    """Compile and store every kernel that any call could need, on all cores.

    A kernel is an inner loop that Numba compiles. This call is optional: without it,
    small jobs run as Python, and a large one waits while its kernels are compiled. Use it to build
    a container image, in a CI job, before you time anything, or as ``client.run(bc.precompile)``
    on a Dask cluster. It takes under a minute on two cores, and seconds once kernels are stored.

    Warns
    -----
    RuntimeWarning
        If no folder can be written. Set the environment variable ``NUMBA_CACHE_DIR`` to one.
    """

def ranked_cuts(
    G: CutGraph | Graph,
    weight: Callable[..., Any] | Hashable | None = "weight",
    *,
    max_value: float | None = None,
    edge_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    node_minimums: Mapping[Any, Any] | None = None,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    connected: Literal["terminals"] | bool = False,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> Iterator[Cut]:
    """Iterate lazily over all the allowed cuts, cheapest first.

    This lists the k best cuts, or the near-minimum cuts up to `max_value`. Edges that no such cut
    crosses are contracted first [1]_.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    weight : criterion, default "weight"
        The edge cost to minimise. A criterion is an attribute name, ``None`` for a count, or a
        callable: ``f(u, v, data)`` for edges and ``f(v, data)`` for nodes.
    max_value : number, optional
        Stop after the cuts of at most this value.
    edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        The nodes of S sum to at most each bound.
    node_minimums : dict of criterion to number, optional
        The nodes of S sum to at least each bound. This is NP-hard.
    source : node or iterable of nodes, optional
        Must lie in S. NP-hard with node budgets, or a sink and edge budgets.
    sink : node or iterable of nodes, optional
        Must lie outside S.
    connected : bool or "terminals", default False
        Each side or part must be connected. With ``"terminals"`` it may have several components, if
        each holds one of its sources, sinks or given nodes.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

    Returns
    -------
    iterator of Cut
        Each cut appears once. The minimum cuts have ``optimal=True``, and the others have the
        minimum as their ``lower_bound``.

    Raises
    ------
    TimeLimitExceeded
        From the call or the iterator, if time runs out. Other errors are as in
        `budgeted_min_cut`, and come from the call itself.

    References
    ----------
    .. [1] H. Nagamochi, T. Ono and T. Ibaraki, "Implementing an Efficient Minimum Capacity Cut
       Algorithm", Mathematical Programming 67, 1994.

    Examples
    --------
    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([(0, 1, 5), (1, 2, 3), (2, 3, 4)])
    >>> [cut.value for cut in bc.ranked_cuts(G, max_value=8)]
    [3, 4, 5, 7, 8]
    """

def sample_cuts(
    G: CutGraph | Graph,
    weight: Callable[..., Any] | Hashable | None = "weight",
    *,
    algorithm: int,
    trials: int,
    edge_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    seed: Any = None,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> list[Cut | None]:
    """Run one of Aissi, Mahjoub and Ravi's four random contraction algorithms many times.

    This is for studying them as printed [1]_. A run may miss the optimum, and the paper's success
    rates for Algorithms 1 and 2 do not hold. To solve a problem, use `budgeted_min_cut`.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    weight : criterion, default "weight"
        The edge cost to minimise. A criterion is an attribute name, ``None`` for a count, or a
        callable: ``f(u, v, data)`` for edges and ``f(v, data)`` for nodes.
    algorithm : {1, 2, 3, 4}
        1 and its recursive form 2 take exactly one edge budget; 3 takes any number of edge
        budgets; 4 takes node budgets and sinks.
    trials : int
        The number of independent runs.
    edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        The nodes of S sum to at most each bound.
    sink : node or iterable of nodes, optional
        Must lie outside S.
    seed : int, random state or None
        The source of randomness for contraction.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

    Returns
    -------
    list of Cut or None
        For each run its cut, or None where it ended on no allowed cut. A cut has a
        ``failure_probability`` of 1, unless its value is 0.

    Raises
    ------
    ValueError
        If the constraints do not suit the algorithm.
    TimeLimitExceeded
        If time runs out. Its ``cuts`` holds the entries of the finished runs.

    References
    ----------
    .. [1] H. Aissi, A. R. Mahjoub and R. Ravi, "Randomized Contractions for Multiobjective
       Minimum Cuts", ESA 2017. doi:10.4230/LIPIcs.ESA.2017.6

    Examples
    --------
    >>> G = nx.barbell_graph(4, 0)
    >>> cuts = bc.sample_cuts(G, algorithm=4, trials=200, node_budgets={None: 4}, seed=1)
    >>> min(cut.value for cut in cuts)
    1
    """

def sparsest_cut(
    G: CutGraph | Graph,
    weight: Callable[..., Any] | Hashable | None = "weight",
    size: Callable[..., Any] | Hashable | None = None,
    *,
    edge_budgets: Mapping[Any, Any] | None = None,
    node_budgets: Mapping[Any, Any] | None = None,
    node_minimums: Mapping[Any, Any] | None = None,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    connected: Literal["terminals"] | bool = False,
    gap: float = 0.0,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> Cut:
    """Find the allowed cut with the least ratio of its cost to the size of its smaller side.

    This is a network's bottleneck, with no bound to choose. By default the ratio is that of
    `networkx.edge_expansion`, whose least value is the Cheeger constant [1]_. With the weighted
    degree as `size` it is that of `networkx.conductance`. It is NP-hard.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    weight : criterion, default "weight"
        The edge cost to minimise. A criterion is an attribute name, ``None`` for a count, or a
        callable: ``f(u, v, data)`` for edges and ``f(v, data)`` for nodes.
    size : node criterion, default None
        Each node's share of a side's size; by default 1. It must be finite and non-negative.
        Only cuts whose sides both have a positive size count.
    edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        The nodes of S sum to at most each bound.
    node_minimums : dict of criterion to number, optional
        The nodes of S sum to at least each bound. This is NP-hard.
    source : node or iterable of nodes, optional
        Must lie in S. NP-hard with node budgets, or a sink and edge budgets.
    sink : node or iterable of nodes, optional
        Must lie outside S.
    connected : bool or "terminals", default False
        Each side or part must be connected. With ``"terminals"`` it may have several components, if
        each holds one of its sources, sinks or given nodes.
    gap : float, default 0.0
        Stop, without a warning, once ``upper_bound - lower_bound`` is at most this share of
        ``upper_bound``.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

    Returns
    -------
    Cut
        Its ``value`` is the ratio. Its bounds, and `gap`, refer to the ratio too. Time limits and
        errors are as in `budgeted_min_cut`.

    References
    ----------
    .. [1] S. Hoory, N. Linial and A. Wigderson, "Expander Graphs and Their Applications", Bulletin
       of the American Mathematical Society 43, 2006.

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

def worst_failures(
    G: CutGraph | Graph,
    size: Callable[..., Any] | Hashable | None = None,
    *,
    source: Hashable | Iterable[Hashable] | None = None,
    sink: Hashable | Iterable[Hashable] | None = None,
    budget: float,
    edge_failures: Callable[..., Any] | Hashable | bool | None = True,
    node_failures: Callable[..., Any] | Hashable | bool | None = False,
    edge_risks: Callable[..., Any] | Hashable | None = None,
    node_risks: Callable[..., Any] | Hashable | None = None,
    risk_costs: Mapping[Hashable, float] | None = None,
    compound: bool = True,
    distinct: bool = False,
    defaults: Mapping[Any, Any] | None = None,
    ignore_direction: bool = False,
    edge_data: Any | Mapping[Any, Any] | None = None,
    node_data: Any | Mapping[Any, Any] | None = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> Iterator[Failure]:
    """Iterate lazily over the failures within a budget, the greatest loss first.

    This is N-k contingency analysis for disconnection; it finds no overloads. A *failure* is a set
    of *elements*: edges, nodes and risks. A *risk*, or shared risk link group (SRLG), takes out
    several edges and nodes at once, as a duct, a flood or a three-winding transformer does. A node
    is *lost* if it had a path from a source and has none now, and the *loss* is the lost nodes'
    total `size`. In a directed graph, paths follow the arcs.

    The problem is NP-hard. The worst failure is a heaviest side of a directed cut, which the
    engine seeks beside an enumeration that prunes by important separators [1]_.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph, which is never changed.
    size : node criterion, default None
        What a lost node adds to the loss: an attribute name, ``None`` for 1, or a callable
        ``f(v, data)``. It must be finite and non-negative.
    source : node or iterable of nodes
        The supplies, such as plants and tanks. A failed source supplies nothing.
    sink : node or iterable of nodes
        In place of `source`: a node is lost without a path *to* one of these, as in a sewer. The
        two mean the same on an undirected graph.
    budget : number
        The greatest total cost of a failure's elements. With the default costs it is the k of N-k.
    edge_failures : bool or edge criterion, default True
        Whether each edge can fail alone, at a cost of 1. A criterion gives each one's cost,
        which is positive; ``math.inf`` means never.
    node_failures : bool or node criterion, default False
        Whether each node can fail alone, at a cost of 1. A failed node is lost. **True spares the
        sources and sinks.** A criterion gives every node's cost, as for edges, and theirs too. So
        ``node_failures=lambda v, data: 1`` lets the supplies fail as well.
    edge_risks : attribute name or callable, optional
        The risks of an edge: a label, or a list or set of labels. A tuple is one label, and a
        missing value means no risk. Risks may overlap. `G` cannot be a `CutGraph`.
    node_risks : attribute name or callable, optional
        The risks of a node, in the same form. Edges and nodes may share a label.
    risk_costs : dict of label to number, optional
        The cost of each risk, which is positive, and 1 by default.
    compound : bool, default True
        With ``False``, leave out a failure that divides into two smaller ones whose separate
        losses already cover all its lost nodes. Otherwise one weak spot can fill the list, paired
        with every other.
    distinct : bool, default False
        With ``True``, list only one failure for each set of lost nodes of positive size. Otherwise
        a long feeder can fill the list, once for each of its lines.
    defaults : dict of attribute to number, optional
        What fills an attribute's missing values: absent, ``None``, NaN or blank.
    ignore_direction : bool, default False
        Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut pays
        only for the arcs from S to T, and `multiway_cut` and random contraction refuse.
    edge_data : DataFrame, or dict of name to Series or dict, optional
        Edge attributes in a table, which override those of the graph. A row's label is ``(u, v,
        key)``, ``(u, v)`` in a graph without keys, or the key alone where no two edges share one.
    node_data : DataFrame, or dict of name to Series or dict, optional
        Node attributes beside the graph, by node.
    time_limit : float, optional
        The most seconds to spend, apart from compiling and time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or notebook,
        if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.

    Returns
    -------
    iterator of Failure
        A failure appears once, and only if it loses something and would lose less without any one
        of its elements. So the iterator may be empty. The worst failures have ``optimal=True``,
        and the others have the worst loss as their ``upper_bound``. Their ``optimal=False`` is no
        missing proof: the order is exact, and it only says that another failure loses more.

    Raises
    ------
    TimeLimitExceeded
        From the iterator, if time runs out. Its ``cuts`` are the worst failures found and not
        yet listed. Errors in the input come from the call itself.

    References
    ----------
    .. [1] D. Marx, "Parameterized Graph Separation Problems", Theoretical Computer Science 351,
       2006.

    Examples
    --------
    >>> G = nx.cycle_graph(5)
    >>> failures = bc.worst_failures(G, source=0, budget=2, edge_failures=False, node_failures=True)
    >>> next(failures)
    Failure(value=4, nodes=(1, 4), cost=2, optimal=True)
    >>> G.edges[0, 1]["duct"] = G.edges[0, 4]["duct"] = "north"
    >>> list(bc.worst_failures(G, source=0, budget=1, edge_risks="duct"))
    [Failure(value=4, risks=('north',), cost=1, optimal=True)]
    """
