"""Decomposition into independent subproblems: the components that remain without the groups.

Each is solved on its own. Branch and cut on them together would try every combination of branches.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._core.arrays import Ints, Longs, Mask
from .._core.graph import Graph
from .._core.minor import Minor
from .._core.precision import LARGEST, ROUNDING
from .._scheduling.tasks import Offer, Portfolio, Task
from .split import BestSplit, owners

_MOST_PIECES = 64  # more are gathered into so many, which are then taken apart in their turn


def independent_components(goal: BestSplit, graph: Graph, owner: Ints) -> Ints | None:
    """Each node's component, or -1 in a group. None if there is only one, or bounds couple them.

    A group of several supernodes couples them too, if it must be connected.
    """
    instance, is_free = goal.instance, owner < 0
    no_least = np.where(instance.signed[graph.k :], -np.inf, 0)
    if (goal.ranges.most < np.inf).any() or (goal.ranges.least > no_least).any():
        return None
    if (instance.limit[1 : graph.k] < LARGEST).any() or goal.plan.width:
        return None
    if instance.connected and np.count_nonzero(~is_free) > goal.parts:
        return None
    labels, number = np.unique(graph.components_among(is_free)[1][is_free], return_inverse=True)
    component = np.full(graph.n, -1, np.int32)
    component[is_free] = number % _MOST_PIECES
    return component if len(labels) > 1 else None


class _Component(NamedTuple):
    nodes: Longs  # with those of the groups
    goal: BestSplit
    task: Task


class Separable(Portfolio):
    """The optimum is the sum of the components', and of the edges that run between groups."""

    def __init__(
        self,
        goal: BestSplit,
        root: Minor,
        domain: Mask,
        component: Ints,
        solver: Callable[[BestSplit, Minor, Mask], Task],
    ) -> None:
        super().__init__()
        self._goal, self._root, self._owner = goal, root, owners(domain)
        graph = root.graph
        at_edge = np.maximum(component.take(graph.tail), component.take(graph.head))
        self._fixed = float(graph.cost[(at_edge < 0) & graph.crossing(self._owner), 0].sum())
        self._components: list[_Component] = []
        for number in range(int(component.max()) + 1):
            inside = (component == number) | (component < 0)
            small = Minor(graph.induced(inside, at_edge == number))
            local = goal.fresh_on(small.graph)
            if (side := goal.side) is not None:
                local.offer(small, root.project(side)[inside])
            task = solver(local, small, domain[inside])
            self._components.append(_Component(np.flatnonzero(inside), local, task))
        self._value = np.inf  # of the components' incumbents, when they were last put together
        self.review()

    def shares(self, offer: Offer) -> dict[Task, float]:
        return {each.task: 1.0 for each in self._components if not each.goal.is_met}

    def review(self) -> None:
        goals = [component.goal for component in self._components]
        if (value := sum(goal.value for goal in goals)) < self._value:
            self._value, part = value, self._owner.copy()
            for component in self._components:
                part[component.nodes] = np.asarray(component.goal.side)
            self._goal.offer(self._root, part)
        self._goal.prove((self._fixed + sum(goal.lower_bound for goal in goals)) * (1 - ROUNDING))
        if all(goal.is_met for goal in goals):
            self._goal.finish()
