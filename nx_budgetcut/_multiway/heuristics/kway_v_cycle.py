"""Multilevel k-way partitioning (Karypis and Kumar, 1998), refined by simulated annealing.

One V-cycle coarsens the graph, grows a split on the coarsest level, and refines it on each level on
the way back. Given *parents*, it contracts no edge that any of them cuts, and starts from the
first. With two parents, that is the combine operator of Sanders and Schulz (2012).
"""

from collections.abc import Sequence

import numpy as np

from ..._core.arrays import Floats, Ints, Mask, int64
from ..._core.breadth_first import flood
from ..._core.clock import Clock
from ..._core.graph import Arcs, Graph
from ..._core.jit import kernel
from ..._core.minor import Minor
from ..._core.precision import HUGE
from ..._heuristics.coarsening import (
    COARSE_SLACK,
    COARSENING_RATIO,
    LEVEL_WORK,
    coarsened,
    coarsening_work,
)
from ..._heuristics.repair import connected_parts
from ..._heuristics.v_cycle import clamped
from ..split import BestSplit, Ranges, unanchored
from .annealing import Rules, Score, anneal

_SUPERNODES_PER_PART = (4, 16)  # the range, on the coarsest graph
_FIRST_HEAT, _HEAT, _CHILL = 2.0, (0.25, 0.6), 0.15
"""Temperatures, in mean costs of a cut edge: for a new split, a range for others, and the last."""

_SWEEPS, _FIRST_SWEEPS = 60, 400
_CAPACITY_SUM = 2.0**40


class KWayVCycle:
    """For splits of the goal's graph, in which each node with an `owner` stays in that part."""

    def __init__(
        self, goal: BestSplit, owner: Ints, clock: Clock, rng: np.random.Generator
    ) -> None:
        self._goal, self._owner, self._clock, self._rng = goal, owner, clock, rng
        self._top = Minor(clamped(goal.instance.graph))
        self._supernodes = goal.parts * np.exp(rng.uniform(*np.log(_SUPERNODES_PER_PART)))
        self._heat = rng.uniform(*_HEAT)
        self.work = LEVEL_WORK

    def run(self, parents: Sequence[Ints]) -> tuple[Score, Ints]:
        """The best split of one V-cycle, which may still violate a bound."""
        owner, parents = self._owner, list(parents)
        if self._goal.plan.lists:
            owner = self._with_lists(parents[0] if parents else self._grown(self._top, owner))
        if parents:
            parents[0] = np.where(owner < 0, parents[0], owner)
        return self._cycle(self._top, owner, parents)

    def _with_lists(self, part: Ints) -> Ints:
        """For one V-cycle, each list is a group: of the part that owns or holds one of its
        nodes."""
        owner = self._owner.copy()
        for nodes in self._goal.plan.members(self._top.graph):
            owned = owner[nodes].max()
            owner[nodes] = owned if owned >= 0 else self._rng.choice(part[nodes])
        return owner

    def _cycle(self, level: Minor, owner: Ints, parents: list[Ints]) -> tuple[Score, Ints]:
        self._clock.check()
        if coarse := self._coarsened(level, owner, parents):
            below = [coarse.project(parent) for parent in parents]
            part = coarse.lift(self._cycle(coarse, coarse.project(owner), below)[1])
        elif parents:
            part = parents[0]
        else:
            return self._annealed(level, owner, self._grown(level, owner), is_new=True)
        return self._annealed(level, owner, part, is_new=False)

    def _coarsened(self, level: Minor, owner: Ints, parents: list[Ints]) -> Minor | None:
        graph = level.graph
        if graph.n <= self._supernodes:
            return None
        colour = owner + 1
        for parent in parents:
            colour = colour * self._goal.parts + parent
        cost = graph.cost[:, 0]
        capacity = (cost * (_CAPACITY_SUM / max(cost.sum(), 1 / HUGE))).astype(np.int64)
        self.work += coarsening_work(graph)
        coarse = coarsened(level, capacity, self._bulk(graph), colour, self._rng)
        return coarse if self._goal.parts <= coarse.graph.n < COARSENING_RATIO * graph.n else None

    def _bulk(self, graph: Graph) -> Floats:
        """Each node's weight, relative to the most that a supernode should have."""
        sizes = np.abs(graph.node_weight)
        return (sizes / np.maximum(sizes.sum(axis=0), 1 / HUGE)).max(axis=1) * self._supernodes / 2

    def _grown(self, level: Minor, owner: Ints) -> Ints:
        """Parts grown at one pace from their groups, or from random nodes."""
        part, parts = owner.copy(), self._goal.parts
        unseeded, free = unanchored(owner, parts), np.flatnonzero(owner < 0)
        component = level.graph.components()[1]
        # Each component that has no group gets a seed, while there are any.
        free = self._rng.permutation(free)
        is_first = np.zeros(len(free), bool)
        is_first[np.unique(component[free], return_index=True)[1]] = True
        is_first &= ~np.isin(component[free], component[owner >= 0]) & self._goal.instance.connected
        seeds = np.concatenate((free[is_first], free[~is_first]))[: len(unseeded)]
        part[seeds] = unseeded[: len(seeds)]
        queue = np.concatenate((np.flatnonzero(part >= 0), np.flatnonzero(part < 0)))
        _grow(level.arcs, part, queue.astype(np.int32), int(np.count_nonzero(part >= 0)))
        return np.where(part < 0, self._rng.integers(parts, size=len(part))[component], part)

    def _annealed(self, level: Minor, owner: Ints, part: Ints, is_new: bool) -> tuple[Score, Ints]:
        graph, part = level.graph, part.astype(np.int32)
        rules = rules_for(self._goal, graph, owner >= 0, self._top.graph.n)
        if rules.connected and graph.components_of(part)[0] != self._goal.parts:
            part = self._anneal(level, rules._replace(connected=False), part, is_new)[1]
            if len(unanchored(part, self._goal.parts)):
                return Score(np.inf, np.inf), part
            repaired = connected_parts(level, part, owner, graph.cost[:, 0], self._rng, self._clock)
            if repaired is None:
                return Score(np.inf, np.inf), part
            part, is_new = repaired, False
        return self._anneal(level, rules, part, is_new)

    def _anneal(self, level: Minor, rules: Rules, part: Ints, is_new: bool) -> tuple[Score, Ints]:
        heat, sweeps = (_FIRST_HEAT, _FIRST_SWEEPS) if is_new else (self._heat, _SWEEPS)
        temperatures = usual_cost(level.graph, part) * np.linspace(heat, _CHILL, sweeps)
        score, part, work = anneal(level, rules, part, temperatures, self._rng, self._clock)
        self.work += work + LEVEL_WORK
        return score, part


def completed(level: Minor, part: Ints) -> Ints:
    """Each node with no part, marked -1, joins the nearest; or part 0, if it reaches none."""
    part, queue = part.copy(), np.argsort(part < 0, kind="stable").astype(np.int32)
    if part.min() < 0:
        _grow(level.arcs, part, queue, int(np.count_nonzero(part >= 0)))
    return part.clip(0)


def usual_cost(graph: Graph, part: Ints) -> float:
    """The mean cost of a cut edge; or of any edge, if the cut ones are free."""
    cost = graph.cost[:, 0]
    for costs in (cost[graph.crossing(part)], cost):
        if costs.any():
            return float(costs.mean())
    return 1.0


def scales(graph: Graph) -> Floats:
    """By criterion: the inverse of a usual value."""
    columns = *np.abs(graph.cost).T, *np.abs(graph.node_weight).T
    usual = [column.sum() / max(np.count_nonzero(column), 1) for column in columns]
    return 1 / np.maximum(usual, 1 / HUGE)


def rules_for(goal: BestSplit, graph: Graph, pinned: Mask, finest: int) -> Rules:
    """Node bounds widen on a graph of under `finest` nodes, where narrow ones cannot be met."""
    scale = scales(graph)
    give = COARSE_SLACK * (1 - graph.n / finest) / scale[graph.k :]
    least, most = (table.clip(-HUGE, HUGE) for table in goal.ranges)
    least, most = Ranges(least - give, most + give).filled()
    own, moves = least.shape[1] - goal.plan.width, goal.plan.moves(graph)
    usual = moves.sum(axis=(0, 1)) / np.count_nonzero(moves, axis=(0, 1)).clip(1)
    unit = np.ldexp(1.0, np.frexp(usual)[1])  # a power of 2 keeps sums of integers exact
    return Rules(
        pinned=pinned,
        bias=np.zeros(graph.n),
        limit=goal.limit[: graph.k].clip(max=HUGE),
        moves=moves / unit,
        move_limit=goal.plan.budgets / unit,
        least=least[:, :own].copy(),
        most=most[:, :own].copy(),
        scale=scale,
        connected=goal.instance.connected,
    )


@kernel
def _grow(arcs: Arcs, part: Ints, queue: Ints, size: int) -> None:
    flood(arcs, part, int64(-1), queue, size)
