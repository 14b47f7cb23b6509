"""Connectivity from cycles, for the thin graphs on which scans find nothing."""

import numpy as np

from ..._core.arrays import Ints, Longs, Mask
from ..._core.graph import Arcs, Graph
from ..._core.jit import kernel
from ..._core.union_find import find, spanning_forest


def mark_cycles(graph: Graph, arcs: Arcs, capacity: Longs, threshold: int, joined: Mask) -> None:
    """Mark edges whose ends no cut of capacity at most `threshold` separates.

    A cut that crosses an edge crosses each cycle through it a second time. Take a maximum
    spanning forest. An edge f outside it is the weakest of the cycle that it closes, so a cut
    through any edge e of that cycle has capacity at least that of e plus that of f.
    """
    order = np.argsort(-capacity, kind="stable")
    is_kept = spanning_forest(graph.n, graph.tail[order], graph.head[order])
    in_forest = np.empty(graph.m, bool)
    in_forest[order] = is_kept
    depth, up, queue = np.full((3, graph.n), -1, np.int32)
    _root_forest(arcs, in_forest, depth, up, queue)
    closing, top = order[~is_kept], np.arange(graph.n, dtype=np.int32)
    _cover(graph.tail, graph.head, capacity, threshold, closing, depth, up, top, joined)


@kernel
def _root_forest(arcs: Arcs, in_forest: Mask, depth: Ints, up: Ints, queue: Ints) -> None:
    """`up` is the edge to each node's parent."""
    start, to, _, edge = arcs
    size = 0
    root = 0
    for i in range(len(depth)):
        if i == size:
            while depth[root] >= 0:
                root += 1
            depth[root] = 0
            queue[size] = root
            size += 1
        v = queue[i]
        for arc in range(start[v], start[v + 1]):
            w = to[arc]
            if in_forest[edge[arc]] and depth[w] < 0:
                depth[w] = depth[v] + 1
                up[w] = edge[arc]
                queue[size] = w
                size += 1


@kernel
def _cover(
    tail: Ints,
    head: Ints,
    capacity: Longs,
    threshold: int,
    closing: Longs,
    depth: Ints,
    up: Ints,
    top: Ints,
    joined: Mask,
) -> None:
    """Pair each forest edge with the strongest edge that closes a cycle over it."""
    for i in range(len(closing)):
        f = closing[i]
        joined[f] |= 2 * capacity[f] > threshold
        u, v = find(top, tail[f]), find(top, head[f])
        while u != v:
            if depth[u] < depth[v]:
                u, v = v, u
            e = up[u]
            joined[e] |= capacity[e] + capacity[f] > threshold
            top[u] = tail[e] + head[e] - u  # later cycles skip this edge
            u = find(top, top[u])
