"""The maximal k-edge-connected subgraphs.

No such subgraph crosses a cut of fewer than k edges, so any such cut may be removed. A piece is
final once a round finds none in it. Each round works on all the pieces at once.
"""

import math
from collections.abc import Iterator

import numpy as np

from .._kernels.arrays import Ints, Longs, Mask
from .._kernels.graph import Graph
from .._kernels.peel import peel
from .clock import Clock
from .goal import First
from .instance import Instance
from .minimize import minimize
from .minor import Minor
from .reduce import WORTHWHILE, mark_inseparable


def edge_connected_pieces(graph: Graph, k: int, clock: Clock) -> Ints:
    """Label each node with its subgraph. Row 0 of `graph` counts edges."""
    kept = np.ones(graph.m, bool)
    unsure = np.arange(graph.m)  # the edges of the pieces that are not final
    while len(unsure):
        part = _with_edges(graph, unsure)
        piece = part.pieces()[1]
        split = _split(part, k, clock)
        crossing = split[part.tail] != split[part.head]
        kept[unsure[crossing]] = False
        touched = np.zeros(graph.n, bool)
        touched[piece[part.tail[crossing]]] = True
        unsure = unsure[touched[piece[part.tail]] & ~crossing]
    return graph.pieces(kept)[1]


def groups(label: Ints) -> Iterator[Longs]:
    """The positions that hold each label."""
    order = np.argsort(label, kind="stable")
    yield from np.split(order, np.flatnonzero(np.diff(label[order])) + 1) if len(order) else ()


def _with_edges(graph: Graph, edges: Longs | Mask) -> Graph:
    return graph._replace(tail=graph.tail[edges], head=graph.head[edges], cost=graph.cost[edges])


def _split(graph: Graph, k: int, clock: Clock) -> Ints:
    """Remove cuts of fewer than k edges, at least one from each piece that has any."""
    minor, before = Minor(graph), math.inf
    while minor.graph.m and minor.graph.m <= WORTHWHILE * before:
        graph, before = minor.graph, minor.graph.m
        count, kept = graph.cost[:, 0].astype(np.int64), np.ones(graph.m, bool)
        peel(minor.arcs, count, k, np.empty(graph.n, np.int64), np.empty(graph.n, np.int32), kept)
        minor = Minor(_with_edges(graph, kept), minor.label)
        joined = np.zeros(minor.graph.m, bool)
        mark_inseparable(minor, count[kept], k - 1, joined)
        minor = minor.contracted(*minor.labels(joined, connected=False))

    graph = minor.graph
    kept = np.ones(graph.m, bool)
    for edges in groups(graph.pieces()[1][graph.tail]):
        nodes, ends = np.unique([graph.tail[edges], graph.head[edges]], return_inverse=True)
        tail, head = ends.reshape(2, -1).astype(np.int32)
        piece = Graph(tail, head, graph.cost[edges], graph.weight[nodes], graph.place[nodes])
        goal = First(
            Instance(piece, np.array([k - 1, math.inf]), np.zeros(2), np.ones(2, bool)), [0]
        )
        minimize(goal, clock)
        if goal.side is not None:
            kept[edges] = ~piece.crossing(goal.side)
    return minor.lift(graph.pieces(kept)[1])
