"""The cheapest cut at each of several sizes, with the steps sharing what they find.

A cut that reaches a step reaches every lower one, and a bound at a step holds at every higher one.
"""

from collections.abc import Sequence

from .._core.arrays import Mask
from .._core.clock import Clock
from .._core.minor import Minor
from .._engine.goal import Least
from .optimum import Turns
from .rounds import run_rounds


def minimize_steps(goals: Sequence[Least], clock: Clock) -> None:
    """`goals` rise in size. They get equal work, and each starts with its heuristics."""
    whole = Minor(goals[0].instance.graph)
    solvers = [Turns(goal, clock, whole).solver() for goal in goals]
    shared: list[Mask | None] = [None] * len(goals)

    def after_round() -> None:
        for at, goal in enumerate(goals):
            if goal.incumbent and goal.incumbent[1] is not shared[at]:
                shared[at] = goal.incumbent[1]
                _share_cut(*goal.incumbent, goals)
        for lower, solver in zip(goals, solvers[1:], strict=False):
            solver.goal.prove(lower.lower_bound)
            # While two steps tie, the lower one's proof would settle both.
            solver.proves = lower.is_met or lower.value < solver.goal.value or not lower.incumbent
        met = sum(goal.is_met for goal in goals)
        cuts = sum(goal.incumbent is not None for goal in goals)
        clock.status = f"{cuts} of {len(goals)} steps have a cut, {met} are done"
        clock.done = met / len(goals)

    run_rounds(solvers[::-1], clock, after_round)  # the highest first, since its cut serves all


def _share_cut(minor: Minor, side: Mask, goals: Sequence[Least]) -> None:
    totals = minor.graph.totals(side)
    for goal in goals:
        if (totals <= goal.limit).all() and (totals >= goal.instance.minimum).all():
            goal.offer(minor, side)
