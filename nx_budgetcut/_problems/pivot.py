"""A bound on the sparsest cut from one flow.

One side of any cut lacks a given node, the *pivot*. If no such side is sparser than a ratio by its
own size, then no cut is by its lighter side. With a tree's centroid as the pivot, that is exact.
"""

from fractions import Fraction

import numpy as np

from .._core.arrays import Floats, Mask
from .._core.clock import Clock
from .._core.graph import Graph
from .._core.terminal_cut import FlowNetwork


def pivot_of(graph: Graph, sizes: Floats) -> int:
    """The centroid of a breadth-first tree from the node with the most edges."""
    from scipy.sparse import csgraph, csr_array

    links = csr_array((np.ones(graph.m, bool), (graph.tail, graph.head)), (graph.n, graph.n))
    root = int(graph.degrees(np.ones(graph.m)).argmax())
    order, parent = csgraph.breadth_first_order(links, root, directed=False)
    below, half = sizes.tolist(), sizes[order].sum() / 2
    for node, above in zip(order[:0:-1].tolist(), parent[order[:0:-1]].tolist(), strict=True):
        if below[node] > half:
            return int(node)
        below[above] += below[node]
    return root


def sparser_sides(
    graph: Graph, sizes: Floats, pivot: int, ratio: Fraction, clock: Clock
) -> list[Mask]:
    """Sides without the pivot that are sparser than `ratio` by their own size, or none if none is.

    Join a source to each node by `ratio` times its size. A side gains on the source alone exactly
    if it is sparser, and so does one of its components.
    """
    nodes, cost = np.flatnonzero(sizes).astype(np.int32), graph.cost[:, 0]
    tail = np.append(graph.tail, np.full(len(nodes), graph.n, np.int32))
    capacity = np.append(cost, float(ratio) * sizes[nodes])
    joined = Graph.plain(graph.n + 1, tail, np.append(graph.head, nodes), capacity)
    side = FlowNetwork(joined, False, clock).minimum_cut(graph.n, pivot).side[:-1]

    count, piece = graph.pieces_among(side)
    leaving = graph.crossing(side)
    inner_end = np.where(side[graph.tail], graph.tail, graph.head)[leaving]
    costs = np.bincount(piece[inner_end], cost[leaving], count).tolist()
    totals = np.bincount(piece, sizes * side, count).tolist()
    ratios = {at: Fraction(costs[at]) / Fraction(size) for at, size in enumerate(totals) if size}
    best = min(ratios, key=ratios.__getitem__, default=None)
    return [] if best is None or ratios[best] >= ratio else [piece == best, side]
