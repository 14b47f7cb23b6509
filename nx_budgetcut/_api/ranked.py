"""`ranked_cuts`."""

import math
from collections.abc import Iterator
from functools import partial

import networkx as nx

from .._model.arguments import Budgets, Constraints, Defaults, Terminals, check_bound
from .._model.convert import Criterion
from .._model.cut import Cut, Proof
from .._model.graph import CutGraph
from .._model.numbers import Number
from .._model.problem import Problem
from .._model.progress import running
from .._solvers.clock import Clock
from .._solvers.ranking import rank
from .lazy import Lazy, deliver, started
from .outcome import optimum
from .shared import public


@public
def ranked_cuts(
    G: nx.Graph | CutGraph,
    weight: Criterion = "weight",
    *,
    edge_budgets: Budgets = None,
    node_budgets: Budgets = None,
    node_minimums: Budgets = None,
    source: Terminals = None,
    sink: Terminals = None,
    connected: bool = False,
    max_value: float | None = None,
    defaults: Defaults = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> Iterator[Cut]:
    """Iterate lazily over all the allowed cuts, cheapest first.

    Parameters
    ----------
    <graph>
    <weight>
    <constraints>
    max_value : number, optional
        Stop after the cuts of at most this value.
    <options>

    Returns
    -------
    iterator of Cut
        Each cut once. Those that tie for first place have ``optimal=True``; the others have the
        first place's value as their ``lower_bound``.

    Raises
    ------
    TimeLimitExceeded
        From the call or the iterator, if time runs out. Other errors are as in
        `budgeted_min_cut`, and come from the call itself.

    Examples
    --------
    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([(0, 1, 5), (1, 2, 3), (2, 3, 4)])
    >>> [cut.value for cut in bc.ranked_cuts(G, max_value=8)]
    [3, 4, 5, 7, 8]
    """
    top = math.inf if max_value is None else check_bound("max_value", max_value)
    constraints = Constraints(edge_budgets, node_budgets, node_minimums, source, sink, connected)

    def cuts() -> Iterator[Cut | None]:
        with running("ranked_cuts", time_limit, n_jobs, progress) as clock:
            problem = Problem(G, [weight], constraints, defaults)
            yield from deliver(problem, clock, partial(_ranked, problem, top, clock))

    return started(cuts())


def _ranked(problem: Problem, top: Number, clock: Clock) -> Iterator[list[Cut]]:
    best = optimum(problem, clock)
    least, tie = problem.columns[0].number(best.value), problem.instance.tie(0, best.value)

    def proof(value: Number) -> Proof:
        return Proof(value, True) if value <= tie else Proof(least, False)

    return (
        [Cut(Lazy(problem, batch.side, batch.value, proof), index) for _, batch, index in run]
        for run in rank(best, problem.columns[0].upper(top), clock)
    )
