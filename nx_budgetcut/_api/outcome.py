"""From a solver's end to the user's: a cut, a warning, or an exception that says why."""

import sys
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import cast

from .._kernels.arrays import Mask
from .._model.cut import Cut, Proof
from .._model.errors import TimeLimitExceeded
from .._model.numbers import Number
from .._model.problem import Problem
from .._model.side import Side
from .._solvers.clock import Clock, OutOfTime
from .._solvers.goal import Least
from .._solvers.instance import EXACT
from .._solvers.minimize import minimize
from .infeasible import unfeasible


def best_cut(problem: Problem, clock: Clock) -> Cut:
    """The optimum, or the best cut so far when time runs out."""
    goal = Least(problem.instance, problem.objective)
    try:
        minimize(goal, clock)
    except OutOfTime:
        if goal.side is None:
            raise out_of_time(clock, "before any allowed cut was found") from None
        cut = problem.cut(goal.side, goal.lower_bound)
        if not cut.optimal:
            warn_unproved(clock, cut.value, cut.lower_bound)
        return cut
    if goal.side is None:
        raise unfeasible(problem, clock)
    if len(problem.objective) == 1 and problem.is_rounded(goal.value):
        from .huge import settle_exactly

        return settle_exactly(problem, goal, clock)
    return problem.cut(goal.side)


def optimum(problem: Problem, clock: Clock) -> Least:
    """The solved goal that a listing starts from."""
    goal = Least(problem.instance, problem.objective)
    minimize(goal, clock)
    if goal.side is None:
        raise unfeasible(problem, clock)
    problem.cut(goal.side)  # refuses integers that are too large
    return goal


def out_of_time(clock: Clock, when: str, cuts: Iterable[Cut | None] = ()) -> TimeLimitExceeded:
    return TimeLimitExceeded(f"the time limit of {clock.time_limit:g} s ran out {when}", cuts)


def warn_unproved(clock: Clock, value: Number, lower_bound: Number) -> None:
    warn(clock, f"the best value found is {value}, and none is below {lower_bound}")


def warn(clock: Clock, state: str) -> None:
    """Warn of the time limit, from the user's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(
        ("nx_budgetcut.", "networkx.")
    ):
        frame, level = frame.f_back, level + 1
    message = f"the time limit of {clock.time_limit:g} s ran out: {state}"
    warnings.warn(message, RuntimeWarning, stacklevel=level)


class Lazy:
    """The origin of cuts whose sides are worked out only when they are read.

    Their value is their total in row 0. `value` gives it, where that is quicker than the side.
    """

    def __init__(
        self,
        problem: Problem,
        side: Callable[[int], Mask],
        value: Callable[[int], float] | None,
        proof: Callable[[Number], Proof],
    ) -> None:
        self._problem, self._side, self._value, self._proof = problem, side, value, proof
        self._values: dict[int, Number] = {}
        self._number = problem.columns[0].number

    def value(self, index: int) -> Number:
        if self._value is None:
            if index not in self._values:
                self._values[index] = self._problem.total(self.details(index), 0)
            return self._values[index]
        return self._number(self._value(index))

    def proof(self, index: int) -> Proof:
        return self._proof(self.value(index))

    def details(self, index: int) -> Side:
        return self._problem.side(self._problem.oriented(self._side(index)))


def proved(value: Number) -> Proof:
    return Proof(value, True)


def unproved(value: Number, failure_probability: float = 0.0) -> Proof:
    """Only that no value is negative. So a value of 0 is optimal after all."""
    return Proof(type(value)(0), False, failure_probability) if value else proved(value)


def deliver(
    problem: Problem, clock: Clock, solve: Callable[[], Iterator[Sequence[Cut]]]
) -> Generator[Cut | None, None, None]:
    """Yield None once `solve` has returned, and then its cuts, off the clock."""
    try:
        runs = solve()
        with clock.paused():
            yield None
        count = 0
        for run in runs:
            count += len(run)
            clock.status, clock.done = f"{count:,} cuts", None
            delicate = problem.huge_bounds or (run and run[-1].value >= EXACT)
            with clock.paused():
                yield from map(problem.checked, run) if delicate else run
    except OutOfTime:
        raise out_of_time(clock, "before all the cuts were listed") from None


def started(cuts: Iterator[Cut | None]) -> Iterator[Cut]:
    """Run a delivery up to its first cut, so that errors come from the call itself."""
    next(cuts)
    return cast(Iterator[Cut], cuts)
