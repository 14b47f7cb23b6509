"""The graph that kernels work on, and its adjacency lists."""

from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from .arrays import FREE, IN, OUT, Floats, FloatTable, Ints, Longs, Mask, Places, int64
from .jit import kernel
from .union_find import components


class Graph(NamedTuple):
    """A multigraph without loops, on nodes 0 to n - 1.

    If it is `directed`, an edge is a pair of opposite arcs, and `cost` has two lines for edge e:
    2e for the arc from its tail, and 2e + 1 for the arc back. An arc that is not there costs 0.
    """

    tail: Ints
    head: Ints
    cost: FloatTable  # (edges, edge criteria), non-negative
    node_weight: FloatTable  # (nodes, node criteria); column 0 counts original nodes
    place: Places  # IN for sources, OUT for sinks, otherwise FREE
    directed: bool = False

    @classmethod
    def plain(cls, n: int, tail: Ints, head: Ints, cost: Floats) -> "Graph":
        """With one cost for each edge, no node weight but the count, and no terminals."""
        return cls(tail, head, cost.reshape(-1, 1), np.ones((n, 1)), np.zeros(n, np.int8))

    @property
    def n(self) -> int:
        return len(self.place)

    @property
    def m(self) -> int:
        return len(self.tail)

    @property
    def k(self) -> int:
        return self.cost.shape[1]

    def column(self, criterion: int) -> Floats:
        """The values of a criterion: the edge criteria come first, then the node criteria."""
        return (
            self.cost[:, criterion]
            if criterion < self.k
            else self.node_weight[:, criterion - self.k]
        )

    def crossing(self, side: Mask | Ints) -> Mask:
        """The edges between the sides, or between the parts that `side` numbers."""
        return side.take(self.tail) != side.take(self.head)

    def leaving(self, side: Mask) -> Mask:
        """By line of `cost`: whether a cut pays it. Only the arcs from S to T count."""
        if not self.directed:
            return self.crossing(side)
        at_tail, at_head = side.take(self.tail), side.take(self.head)
        return np.column_stack((at_tail > at_head, at_tail < at_head)).ravel()

    def passes(self, limit: Floats) -> Mask:
        """By line of `cost`: whether it passes a limit alone."""
        return reduce(or_, (self.cost[:, at] > limit[at] for at in range(self.k)))

    def arc_ends(self) -> tuple[Ints, Ints]:
        """By line of a directed graph's `cost`: the arc's tail, and its head."""
        ends = np.column_stack((self.tail, self.head))
        return ends.ravel(), ends[:, ::-1].ravel()

    def by_edge(self, values: np.ndarray, combine: np.ufunc = np.add) -> np.ndarray:
        """`values` are by line of `cost`. Those of two opposite arcs are combined."""
        return combine(values[::2], values[1::2]) if self.directed else values

    def with_edges(self, tail: Ints, head: Ints, cost: float) -> "Graph":
        """With further edges, of one cost in every criterion."""
        costs = np.vstack((self.cost, np.full((len(tail), self.k), cost)))
        return self._replace(
            tail=np.append(self.tail, tail), head=np.append(self.head, head), cost=costs
        )

    def undirected(self, combine: np.ufunc = np.add) -> "Graph":
        return self._replace(cost=self.by_edge(self.cost, combine), directed=False)

    def reversed(self) -> "Graph":
        """With the arcs turned and the places swapped. Its sides are the complements of these."""
        place = np.array([FREE, OUT, IN, IN | OUT], np.int8).take(self.place)
        return self._replace(tail=self.head, head=self.tail, place=place)

    def components(self, kept: Mask | None = None) -> tuple[int, Ints]:
        """The number of components under the `kept` edges, by default all, and each node's."""
        kept = np.ones(self.m, bool) if kept is None else kept
        return components(self.n, self.tail, self.head, kept)

    def components_among(self, nodes: Mask) -> tuple[int, Ints]:
        """Likewise under the edges between `nodes`. Each other node is a component alone."""
        return self.components(nodes.take(self.tail) & nodes.take(self.head))

    def components_of(self, side: Mask | Ints) -> tuple[int, Ints]:
        """Likewise under the edges that a cut leaves."""
        return self.components(~self.crossing(side))

    def degrees(self, values: Floats) -> Floats:
        """Each node's sum over its edges."""
        total = np.bincount(self.tail, values, self.n) + np.bincount(self.head, values, self.n)
        return np.asarray(total, float)

    def induced(self, nodes: Mask, edges: Mask | None = None) -> "Graph":
        """The undirected graph on `nodes`, with the given edges between them, or all."""
        edges = nodes.take(self.tail) & nodes.take(self.head) if edges is None else edges
        number = np.cumsum(nodes, dtype=np.int32) - np.int32(1)
        tail, head = number.take(self.tail[edges]), number.take(self.head[edges])
        cost, weight = self.cost.compress(edges, axis=0), self.node_weight.compress(nodes, axis=0)
        return Graph(tail, head, cost, weight, self.place[nodes])

    def cut_costs(self, part: Ints) -> Floats:
        """A split's figure in each edge criterion."""
        with np.errstate(over="ignore"):
            return self.cost.compress(self.crossing(part), axis=0).sum(axis=0)

    def totals(self, side: Mask) -> Floats:
        """A side's figure in each criterion: its edge costs, then its node weights."""
        with np.errstate(over="ignore"):
            costs = self.cost.compress(self.leaving(side), axis=0).sum(axis=0)
            return np.concatenate((costs, self.node_weight.compress(side, axis=0).sum(axis=0)))

    def part_totals(self, part: Ints, parts: int) -> FloatTable:
        """By part and node criterion."""
        columns = [np.bincount(part, column, parts) for column in self.node_weight.T]
        return np.column_stack(columns).astype(float)


def pair_codes(tail: np.ndarray, head: np.ndarray) -> Longs:
    """A number for each edge, which parallel and opposite ones share. Its lesser end leads."""
    return np.minimum(tail, head).astype(np.int64) << 32 | np.maximum(tail, head)


def once_each(tail: np.ndarray, head: np.ndarray) -> tuple[Ints, Ints]:
    """The distinct pairs, sorted, each from its lesser end."""
    pairs = pair_codes(tail, head)
    pairs.sort()
    pairs = pairs[np.diff(pairs, prepend=-1) != 0]
    return (pairs >> 32).astype(np.int32), (pairs & 0xFFFFFFFF).astype(np.int32)


class Arcs(NamedTuple):
    """Both directions of every edge, in CSR order: node v owns ``start[v]:start[v + 1]``."""

    start: Ints
    to: Ints
    twin: Ints  # the opposite arc
    edge: Ints  # its line of the graph's `cost`


def arcs_of(graph: Graph) -> Arcs:
    to, twin, edge = np.empty((3, 2 * graph.m), np.int32)
    start = np.zeros(graph.n + 2, np.int32)
    _fill_arcs(graph.tail, graph.head, int(graph.directed), start, to, twin, edge)
    return Arcs(start[:-1], to, twin, edge)


def arcs_between(n: int, tail: Ints, head: Ints) -> Arcs:
    """Of one-way arcs, none a loop. In `Arcs.edge`, arc a is 2a at its tail and 2a + 1 at its
    head."""
    return arcs_of(
        Graph(tail, head, np.empty((0, 0)), np.empty((0, 0)), np.empty(n, np.int8), True)
    )


def outgoing(arcs: Arcs, root: int) -> Arcs:
    """For a search from `root` along one-way arcs: the wrong way only leads back to it."""
    return arcs._replace(to=np.where(arcs.edge & 1, np.int32(root), arcs.to))


@kernel
def _fill_arcs(
    tail: Ints, head: Ints, directed: int, start: Ints, to: Ints, twin: Ints, edge: Ints
) -> None:
    # Counted two places late, so that filling leaves each entry at its own list's start.
    for e in range(len(tail)):
        start[tail[e] + 2] += 1
        start[head[e] + 2] += 1
    for v in range(1, len(start)):
        start[v] += start[v - 1]
    for e in range(len(tail)):
        u, v = tail[e], head[e]
        out, back = start[u + 1], start[v + 1]
        start[u + 1] = out + 1
        start[v + 1] = back + 1
        to[out] = v
        to[back] = u
        twin[out] = back
        twin[back] = out
        edge[out] = e << directed
        edge[back] = (e << directed) + directed


def singleton_totals(graph: Graph, limit: Floats) -> tuple[Floats, Ints, Ints]:
    """Each node's totals as a side of its own, and how many edge and node criteria pass `limit`."""
    totals = np.zeros((graph.n, len(limit)))
    costly, heavy = np.zeros((2, graph.n), np.int32)
    add_singletons(graph, limit, totals, costly, heavy)
    return totals, costly, heavy


@kernel
def add_singletons(
    graph: Graph, limit: Floats, totals: FloatTable, costly: Ints, heavy: Ints
) -> None:
    tail, head, cost, weight, _, _ = graph
    k, directed = cost.shape[1], int64(graph.directed)
    for e in range(len(tail)):
        for criterion in range(k):
            totals[tail[e], criterion] += cost[e << directed, criterion]
            totals[head[e], criterion] += cost[(e << directed) + directed, criterion]
    for v in range(len(weight)):
        for criterion in range(k):
            costly[v] += totals[v, criterion] > limit[criterion]
        for criterion in range(k, len(limit)):
            totals[v, criterion] = weight[v, criterion - k]
            heavy[v] += totals[v, criterion] > limit[criterion]
