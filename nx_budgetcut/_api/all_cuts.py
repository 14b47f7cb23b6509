"""`all_budgeted_min_cuts`."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, Literal

import networkx as nx

from .._kernels.arrays import Mask
from .._model.arguments import Budgets, Constraints, Defaults, Terminals, check_flag
from .._model.convert import Criterion
from .._model.cut import Cut, Proof, Single
from .._model.graph import CutGraph
from .._model.numbers import Number
from .._model.problem import Problem
from .._model.progress import running
from .._solvers.clock import Clock, OutOfTime
from .._solvers.goal import Goal
from .._solvers.listing import list_sides
from .._solvers.minimal import minimal_among, minimal_sides
from .lazy import Lazy, deliver, proved, started, unproved
from .outcome import optimum
from .randomized import check_method, contract
from .shared import public


@public
def all_budgeted_min_cuts(
    G: nx.Graph | CutGraph,
    weight: Criterion = "weight",
    *,
    edge_budgets: Budgets = None,
    node_budgets: Budgets = None,
    node_minimums: Budgets = None,
    source: Terminals = None,
    sink: Terminals = None,
    connected: bool = False,
    minimal: bool = False,
    method: Literal["exact", "contraction"] = "exact",
    failure_probability: float = 1e-6,
    seed: Any = None,
    defaults: Defaults = None,
    time_limit: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
    backend: str | None = None,
) -> Iterator[Cut]:
    """Iterate over every cheapest allowed cut.

    Parameters
    ----------
    <graph>
    <weight>
    <constraints>
    minimal : bool, default False
        Give only the optimal sides S that contain no other [1]_. Both sides of one cut may
        then appear.
    <method>
    <options>

    Returns
    -------
    iterator of Cut
        Each cut once. The exact method is lazy, which matters since zero costs and disconnected
        graphs have exponentially many optima. For contraction, ``failure_probability`` bounds
        the chance that the set as a whole is wrong.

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
    check_flag("minimal", minimal)
    check_method(method, failure_probability)
    constraints = Constraints(edge_budgets, node_budgets, node_minimums, source, sink, connected)

    def cuts() -> Iterator[Cut | None]:
        with running("all_budgeted_min_cuts", time_limit, n_jobs, progress) as clock:
            problem = Problem(G, [weight], constraints, defaults)
            solve = partial(_exactly, problem, minimal, clock)
            if method == "contraction":
                solve = partial(_by_contraction, problem, minimal, failure_probability, seed, clock)
            yield from deliver(problem, clock, solve)

    return started(cuts())


def _exactly(problem: Problem, minimal: bool, clock: Clock) -> Iterator[list[Cut]]:
    best = optimum(problem, clock)
    tie = problem.instance.tie(0, best.value)
    if minimal:
        given = problem.given
        disjoint = given.hereditary and all(b.argument != "edge_budgets" for b in problem.bounds)
        sides = minimal_sides(given.capped(0, tie), best.cheap, disjoint, clock)
        return _as_they_are(problem, sides, 0.0)
    goal = Goal(problem.instance.capped(0, tie))
    goal.cheap = best.cheap
    return (
        _batch(Lazy(problem, batch.side, batch.value, proved), len(batch))
        for batch in list_sides(goal, best.value, clock)
    )


def _by_contraction(
    problem: Problem, minimal: bool, failure_probability: float, seed: Any, clock: Clock
) -> Iterator[list[Cut]]:
    solver, complete = contract(problem, True, failure_probability, seed, clock)
    if not complete:
        raise OutOfTime
    if solver.value == 0:  # certainly optimal, but with perhaps too many ties for any bound
        return _exactly(problem, minimal, clock)
    packed, failure = solver.packed(), solver.failure_probability
    problem.cut(solver.side(packed[0]))  # refuses integers that are too large
    if minimal:
        sides = minimal_among(problem.instance, map(solver.side, packed), clock)
        return _as_they_are(problem, sides, failure)
    origin = Lazy(problem, lambda i: solver.side(packed[i]), None, partial(_proof, failure))
    return iter([_batch(origin, len(packed))])


def _proof(failure: float, value: Number) -> Proof:
    return unproved(value, failure) if failure else proved(value)


def _batch(origin: Lazy, size: int) -> list[Cut]:
    return list(map(partial(Cut, origin), range(size)))


def _as_they_are(problem: Problem, sides: Iterable[Mask], failure: float) -> Iterator[list[Cut]]:
    for side in map(problem.side, sides):
        value = problem.value(side)
        yield [Cut(Single(value, _proof(failure, value), side))]
