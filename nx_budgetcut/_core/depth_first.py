"""Hopcroft and Tarjan's depth-first search, which finds what hangs from a single node."""

from typing import NamedTuple

import numpy as np

from .arrays import Ints, Mask
from .graph import Arcs
from .jit import kernel

_UNSEEN = -1


class DepthFirstTree(NamedTuple):
    """The nodes that it reaches but for the root, in the order of discovery.

    The root has rank 0, so node i here has rank i + 1. A subtree is a run of consecutive ranks.
    """

    node: Ints
    parent: Ints
    edge: Ints  # to its parent
    end: Ints  # the rank after those of its descendants
    hangs: Mask  # every path from its subtree to the root runs through its parent

    def subtree_sums(self, values: np.ndarray) -> np.ndarray:
        """For each node here, the sum over its subtree of `values`, which are by node."""
        before = np.append((0, 0), values[self.node]).cumsum()  # by rank
        return before[self.end] - before[1:-1]


class _Walk(NamedTuple):
    """All are by node, but for `order`."""

    order: Ints  # by rank
    rank: Ints
    end: Ints
    low: Ints  # the least rank that an edge from its subtree reaches
    parent: Ints
    came_by: Ints  # the arc from its parent
    next_arc: Ints


def depth_first_tree(arcs: Arcs, root: int) -> DepthFirstTree:
    walk = _Walk(*np.full((len(_Walk._fields), len(arcs.start) - 1), _UNSEEN, np.int32))
    node = walk.order[1 : _search(arcs, root, walk)]
    parent, came_by = walk.parent.take(node), walk.came_by.take(node)
    hangs = walk.low.take(node) >= walk.rank.take(parent)
    return DepthFirstTree(node, parent, arcs.edge.take(came_by), walk.end.take(node), hangs)


@kernel
def _search(arcs: Arcs, root: int, walk: _Walk) -> int:
    """Return how many nodes it reaches."""
    start, to, _, _ = arcs
    order, rank, end, low, parent, came_by, next_arc = walk
    v, count = root, 1
    rank[v], low[v], next_arc[v] = 0, 0, start[v]
    while v != root or next_arc[v] < start[v + 1]:
        arc = next_arc[v]
        if arc == start[v + 1]:  # back to the parent
            end[v], child, v = count, v, parent[v]
            low[v] = min(low[v], low[child])
            continue
        next_arc[v] += 1
        w = to[arc]
        if rank[w] == _UNSEEN:
            order[count], rank[w], low[w], came_by[w], next_arc[w] = w, count, count, arc, start[w]
            parent[w], v, count = v, w, count + 1
        elif rank[w] < low[v]:
            low[v] = rank[w]
    return count
