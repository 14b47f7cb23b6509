"""From a solver's end to the user's: a cut, a warning, or an exception that says why."""

from collections.abc import Iterable

from .._core.clock import Clock, OutOfTime
from .._engine.goal import Least
from .._input.messages import warn
from .._problems.optimum import minimize
from .._results.cut import Cut
from .._results.errors import TimeLimitExceeded
from .huge import settle_exactly
from .infeasible import unfeasible
from .problem import Problem


def best_cut(problem: Problem, clock: Clock) -> Cut:
    """The optimum, or the best cut so far when time runs out."""
    goal = problem.goal()
    try:
        minimize(goal, clock)
    except OutOfTime:
        if goal.side is None:
            raise out_of_time(clock, "before any allowed cut was found") from None
        cut = problem.cut(goal.side, goal.lower_bound)
        if not cut.optimal:
            warn_unproved(clock, cut)
        return cut
    if goal.side is None:
        raise unfeasible(problem, clock)
    if len(problem.objective) == 1 and problem.is_rounded(goal.value):
        return settle_exactly(problem, goal, clock)
    return problem.cut(goal.side)


def optimum(problem: Problem, clock: Clock) -> Least:
    """The solved goal that a listing starts from."""
    goal = problem.goal()
    minimize(goal, clock)
    if goal.side is None:
        raise unfeasible(problem, clock)
    problem.cut(goal.side)  # refuses integers that are too large
    return goal


def out_of_time(clock: Clock, when: str, cuts: Iterable[Cut | None] = ()) -> TimeLimitExceeded:
    return TimeLimitExceeded(f"the time limit of {clock.time_limit:g} s ran out {when}", cuts)


def warn_unproved(clock: Clock, cut: Cut) -> None:
    bound = (
        f"below {cut.lower_bound}" if cut.lower_bound < cut.value else f"above {cut.upper_bound}"
    )
    warn_of_limit(clock, f"the best value found is {cut.value}, and none is {bound}")


def warn_of_limit(clock: Clock, state: str) -> None:
    warn(f"the time limit of {clock.time_limit:g} s ran out: {state}", RuntimeWarning)
