"""A node cut as a cut of arcs (Ford and Fulkerson's node splitting).

Node v becomes an *entry* v and an *exit* n + v. The arc from its entry to its exit costs what its
removal does, and the arc back is infinite. An arc of the graph becomes an infinite one from its
tail's exit to its head's entry. So a side of finite cost holds both halves of the nodes of S,
neither half of those of T, and only the entries of the removed ones.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._core.arrays import IN, OUT, Floats, FloatTable, Ints, Mask, Places
from .._core.graph import Graph
from .._engine.instance import Instance

S, T, REMOVED = range(3)  # a node's roles


class SideBound(NamedTuple):
    """S or T totals at most `bound` in `weights`; or with `is_minimum`, at least."""

    side: int
    weights: Floats
    bound: float
    is_minimum: bool

    def admits(self, total: float) -> bool:
        return total >= self.bound if self.is_minimum else total <= self.bound


class NodeProblem(NamedTuple):
    tail: Ints  # of each arc, once; an undirected edge is two
    head: Ints
    cost: FloatTable  # by node and criterion of the removed nodes
    limit: Floats  # by such criterion
    place: Places
    bounds: tuple[SideBound, ...]

    @property
    def n(self) -> int:
        return len(self.place)

    def mirrored(self) -> "NodeProblem":
        """The same question with the arcs turned, and S and T swapped."""
        place = np.where(self.place, IN + OUT - self.place, 0).astype(np.int8)
        bounds = tuple(bound._replace(side=T - bound.side) for bound in self.bounds)
        return self._replace(tail=self.head, head=self.tail, place=place, bounds=bounds)

    def instance(self) -> Instance:
        """The split graph. Its first n edges are the nodes' own."""
        n, k = self.cost.shape
        nodes = np.arange(n, dtype=np.int32)
        cost = np.zeros((2 * (n + len(self.tail)), k))
        cost[: 2 * n : 2] = self.cost
        cost[1 : 2 * n : 2, 0] = cost[2 * n :: 2, 0] = math.inf
        ends = np.append(nodes, self.tail + n), np.append(nodes + n, self.head)
        graph = Graph(*ends, cost, np.ones((2 * n, 1)), np.tile(self.place, 2), True)
        whole = np.append((self.cost == np.floor(self.cost)).all(axis=0), True)
        unbounded = np.append(self.limit, math.inf), np.zeros(k + 1)
        instance = Instance(graph, *unbounded, whole, np.zeros(k + 1, bool), has_split_nodes=True)
        for bound in (*self.bounds, *self._non_empty()):
            instance = (_bound_s if bound.side == S else _bound_t)(instance, bound)
            if bound.side == S and bound.is_minimum and bound.bound > 0:
                instance = replace(instance, root_criterion=len(instance.limit) - 1)
        return replace(instance, is_swept=self.is_swept)

    @property
    def is_swept(self) -> bool:
        """Whether it is polynomial for lack of a source or a sink, and of bounds on the sides."""
        return not (self.bounds or (IN in self.place and OUT in self.place))

    def _non_empty(self) -> list[SideBound]:
        """For each side that neither a terminal nor a minimum keeps from being empty."""
        sides = {side for side, where in ((S, IN), (T, OUT)) if where not in self.place}
        sides -= {bound.side for bound in self.bounds if not bound.admits(0)}
        return [SideBound(side, np.ones(self.n), 1.0, True) for side in sorted(sides)]


def roles_of(side: Mask) -> Ints:
    """From a side of the split graph."""
    has_entry, has_exit = side.reshape(2, -1)
    return np.where(has_exit, S, np.where(has_entry, REMOVED, T)).astype(np.int32)


def swapped(roles: Ints) -> Ints:
    return np.array([T, S, REMOVED], np.int32).take(roles)


def _bound_s(instance: Instance, bound: SideBound) -> Instance:
    """S is the nodes whose exit is inside."""
    weights = np.append(np.zeros_like(bound.weights), bound.weights)
    return _with_bound(instance, weights, bound.bound, bound.is_minimum)


def _bound_t(instance: Instance, bound: SideBound) -> Instance:
    """T is the nodes whose entry is outside, so the entries inside total all the rest.

    No weight counts for more than twice the bound. The total is then at most 2n bounds, and so its
    rounding is below the bound's own tolerance. A bound of 0 has none, and so counts nodes.
    """
    weights = bound.weights
    if weights.min() >= 0:
        weights = weights.clip(max=2 * bound.bound) if bound.bound > 0 else np.sign(weights)
    rest = math.fsum([*weights.tolist(), -bound.bound])
    return _with_bound(instance, np.append(weights, 0 * weights), rest, not bound.is_minimum)


def _with_bound(instance: Instance, weights: Floats, bound: float, is_minimum: bool) -> Instance:
    is_signed, is_whole = bool(weights.min() < 0), bool((weights == np.floor(weights)).all())
    floor = -math.inf if is_signed else 0.0
    limit, minimum = (math.inf, max(bound, floor)) if is_minimum else (bound, floor)
    return instance.with_criteria(weights, limit, minimum, is_whole, is_signed)
