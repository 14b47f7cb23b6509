"""The arguments and results of ``method="contraction"``."""

from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import networkx as nx

from .._kernels.arrays import IN
from .._model.cut import Cut
from .._model.errors import brief
from .._model.problem import Problem
from .._solvers.clock import Clock, OutOfTime
from .infeasible import unfeasible
from .outcome import out_of_time, warn

if TYPE_CHECKING:
    from .._solvers.randomized.contraction import Contraction


def check_method(method: str, failure_probability: float) -> None:
    if method not in ("exact", "contraction"):
        raise ValueError(f'method must be "exact" or "contraction", not {brief(method)}')
    if not (isinstance(failure_probability, Real) and 0 < float(failure_probability) < 1):
        raise ValueError(
            f"failure_probability must lie between 0 and 1, not {brief(failure_probability)}"
        )


def draw_seed(seed: Any) -> int:
    """One integer from anything that NetworkX takes as a seed."""
    try:
        random = nx.utils.create_py_random_state(int(seed) if isinstance(seed, Integral) else seed)
    except ValueError:
        raise ValueError(f"seed must be an integer or a random state, not {brief(seed)}") from None
    return int(random.random() * 2**53) << 53 | int(random.random() * 2**53)


@contextmanager
def within_reach() -> Iterator[None]:
    from .._solvers.randomized.batches import OutOfReach

    try:
        yield
    except OutOfReach as estimate:
        raise nx.NetworkXError(
            f"random contraction would need {estimate}. "
            'budgeted_min_cut with method="exact" solves far larger graphs'
        ) from None


def contract(
    problem: Problem, listing: bool, failure_probability: float, seed: Any, clock: Clock
) -> tuple["Contraction", bool]:
    """The solver after its run, which found a cut, and whether it was complete."""
    from .._solvers.randomized.contraction import Contraction

    for argument, given in (
        ("source", (problem.given.graph.place == IN).any()),
        ("node_minimums", any(bound.is_minimum for bound in problem.bounds)),
        ("connected", problem.given.connected),
    ):
        if given:
            raise ValueError(f'method="contraction" cannot take {argument}; use method="exact"')
    with within_reach():
        solver = Contraction(problem.instance, listing)
        try:
            solver.solve(float(failure_probability), draw_seed(seed), clock)
        except OutOfTime:
            if not solver.packed():
                raise out_of_time(clock, "before any allowed cut was found") from None
            return solver, False
    if not solver.packed():
        raise unfeasible(problem, clock, solver.failure_probability)
    return solver, True


def contracted_cut(problem: Problem, failure_probability: float, seed: Any, clock: Clock) -> Cut:
    solver, complete = contract(problem, False, failure_probability, seed, clock)
    failure = solver.failure_probability
    cut = problem.cut(solver.side(solver.packed()[0]), 0 if failure else None, failure)
    if not complete:
        warn(clock, f"the best value is {cut.value}, with failure probability {failure:.3g}")
    return cut
