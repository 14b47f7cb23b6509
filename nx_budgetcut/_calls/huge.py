"""An exact optimum among integers too large for float64."""

from .._core.clock import Clock, OutOfTime
from .._core.precision import LARGEST
from .._engine.goal import Goal, Least
from .._input.messages import criterion_name
from .._problems.listing import list_sides
from .._results.base import Single
from .._results.cut import Cut
from .._results.details import Certainty
from .._results.errors import too_large
from .problem import Problem

MOST_TIES = 5_000


def settle_exactly(problem: Problem, best: Least, clock: Clock) -> Cut:
    """Compare on the user's own integers all the cuts that tie with `best` as floats.

    Rounding moves a sum by far less than a tie allows, so the true optimum is among them.
    """
    row = problem.objective[0]
    refusal = too_large(f"the best cut's total in {criterion_name(problem.criteria[row])}")
    if row != 0 or best.value > LARGEST / 2:
        raise refusal
    goal = Goal(problem.instance.capped(0, problem.instance.tie(0, best.value)))
    sides = []
    try:
        for batch in list_sides(goal, 0.0, clock):
            for index in range(len(batch)):
                clock.check()
                mask = problem.oriented(problem.tidied(batch.side(index)))
                sides.append(problem.side(mask))
                if len(sides) > MOST_TIES or not problem.keeps_bounds(sides[-1]):
                    raise refusal
    except OutOfTime:
        raise refusal from None
    side = min(sides, key=problem.value)
    return Cut(Single(problem.value(side), Certainty(problem.value(side), True), side))
