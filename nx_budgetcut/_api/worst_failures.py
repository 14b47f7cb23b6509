"""`worst_failures`."""

from collections.abc import Hashable, Iterator, Mapping
from typing import Unpack

import networkx as nx

from .._input.arguments import check_flag
from .._input.snapshot import CutGraph
from .._input.structure import Criterion, Kind
from .._input.terminals import Terminals
from .._outcomes.failure_outcome import deliver_failures
from .._outcomes.lazy import started
from .._requests.contingencies import Contingencies, FailureModes
from .._requests.keywords import Options
from .._requests.options import running
from .._requests.public import public
from .._results.failure import Failure


@public
def worst_failures(
    G: nx.Graph | CutGraph,
    size: Criterion = None,
    *,
    source: Terminals = None,
    sink: Terminals = None,
    budget: float,
    edge_failures: bool | Criterion = True,
    node_failures: bool | Criterion = False,
    edge_risks: Criterion = None,
    node_risks: Criterion = None,
    risk_costs: Mapping[Hashable, float] | None = None,
    compound: bool = True,
    distinct: bool = False,
    **keywords: Unpack[Options],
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
    <graph>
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
    <keywords>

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
    check_flag("compound", compound)
    check_flag("distinct", distinct)
    supplies = {"source": source, "sink": sink}
    ways: dict[Kind, FailureModes] = {
        "edge": FailureModes(edge_failures, edge_risks),
        "node": FailureModes(node_failures, node_risks),
    }

    def failures() -> Iterator[Failure | None]:
        with running("worst_failures", keywords) as clock:
            contingencies = Contingencies(G, size, supplies, budget, ways, risk_costs, keywords)
            yield from deliver_failures(contingencies, bool(compound), bool(distinct), clock)

    return started(failures())
