"""Dominators: the nodes through which every path from a root to another node runs.

The method is Semi-NCA (Georgiadis, Tarjan and Werneck, 2006).
"""

from typing import NamedTuple

import numpy as np

from .arrays import Ints, Mask
from .depth_first import depth_first_tree
from .graph import Arcs, arcs_between, outgoing
from .jit import kernel, subroutine


class Dominators(NamedTuple):
    """By node. In a preorder of the dominator tree, a node dominates `size` nodes from its own
    on."""

    first: Ints
    size: Ints  # 0 if the root does not reach it

    def dominates(self, one: Ints, other: Ints) -> Mask:
        offset = self.first.take(other) - self.first.take(one)
        return (offset >= 0) & (offset < self.size.take(one))


class _Forest(NamedTuple):
    """All are by rank in a depth-first search, and hold ranks."""

    above: Ints  # the parent, and in the end the immediate dominator
    semi: Ints  # the semidominator
    ancestor: Ints
    least: Ints  # of the semidominators on the way up to that ancestor


def dominators(n: int, tail: Ints, head: Ints, root: int) -> Dominators:
    arcs = arcs_between(n, tail, head)
    tree = depth_first_tree(outgoing(arcs, root), root)
    order, rank = np.append(np.int32(root), tree.node), np.full(n, -1, np.int32)
    rank[order] = np.arange(len(order))
    parent = np.append(np.int32(0), rank.take(tree.parent))
    forest = _Forest(*np.tile(parent, (4, 1)))
    found = Dominators(*np.zeros((2, n), np.int32))
    _find_dominators(arcs, order, rank, forest, found)
    return found


@kernel
def _find_dominators(
    arcs: Arcs, order: Ints, rank: Ints, forest: _Forest, found: Dominators
) -> None:
    (above, semi, _, least), (first, count) = forest, found
    for at in range(len(order) - 1, 0, -1):
        for arc in range(arcs.start[order[at]], arcs.start[order[at] + 1]):
            if arcs.edge[arc] & 1 and rank[arcs.to[arc]] >= 0:  # it enters from a reached node
                semi[at] = min(semi[at], _least_semidominator(forest, rank[arcs.to[arc]], at))
        least[at] = semi[at]
    for at in range(1, len(order)):
        while above[at] > semi[at]:
            above[at] = above[above[at]]
    for at in range(len(order) - 1, 0, -1):
        count[order[at]] += 1
        count[order[above[at]]] += count[order[at]]
    count[order[0]] += 1
    least[0] = 1  # from here on, the next free place in each subtree
    for at in range(1, len(order)):
        first[order[at]], least[at] = least[above[at]], least[above[at]] + 1
        least[above[at]] += count[order[at]]


@subroutine
def _least_semidominator(forest: _Forest, start: int, at: int) -> int:
    """Of `start` and its ancestors after rank `at`, halving their path. An earlier rank is its
    own."""
    ancestor, least, best = forest.ancestor, forest.least, start
    while start > at:
        if ancestor[start] > at:
            least[start] = min(least[start], least[ancestor[start]])
            ancestor[start] = ancestor[ancestor[start]]
        best, start = min(best, least[start]), ancestor[start]
    return best
