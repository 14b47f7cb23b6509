"""The blocks that hang behind cut vertices, and the order in which the search takes its roots.

A block is *folded* into its cut vertex, unless it or a block behind it has a shared risk. It is
lost with that vertex, and is otherwise a network of its own.
"""

from typing import NamedTuple

import numpy as np

from .._core.arrays import FloatTable, Ints, Mask
from .._core.depth_first import depth_first_tree
from .._core.graph import Arcs, arcs_between, outgoing
from .._core.jit import kernel
from .._core.union_find import components
from .reduction import SUPPLY, SupplyGraph

NO_VERTEX = -1


class Preorder(NamedTuple):
    """A breadth-first tree from the supply, with what is folded into a vertex next after it."""

    position: Ints  # by vertex; NO_VERTEX if it was never supplied
    folded: Ints  # how many vertices are folded into it, counting itself
    totals: FloatTable  # of those


def folding(graph: SupplyGraph, is_shared: Mask) -> Ints:
    """By vertex: the one into which its block is folded. A star's two arcs stay in one block."""
    ends = np.append(graph.tail, graph.ports[:, 0]), np.append(graph.head, graph.ports[:, 1])
    tree = depth_first_tree(arcs_between(graph.n, *ends), SUPPLY)
    count, block = components(graph.n, tree.node, tree.parent, ~tree.hangs)
    is_folded = tree.hangs & (tree.subtree_sums(is_shared) == 0)
    folded_into = np.full(count, NO_VERTEX, np.int32)
    folded_into[block[tree.node[is_folded]]] = tree.parent[is_folded]
    return folded_into.take(block)


def preorder_of(graph: SupplyGraph, folded_into: Ints, figures: FloatTable) -> Preorder:
    n, arcs = graph.n, outgoing(arcs_between(graph.n, graph.tail, graph.head), SUPPLY)
    preorder = Preorder(np.full(n, NO_VERTEX, np.int32), np.ones(n, np.int32), figures.copy())
    parent, order, free = np.full((3, n), NO_VERTEX, np.int32)
    below = Preorder(free, np.ones(n, np.int32), figures.copy())
    _number_vertices(arcs, folded_into, preorder, below, parent, order)
    return preorder


@kernel
def _number_vertices(
    arcs: Arcs, folded_into: Ints, preorder: Preorder, below: Preorder, parent: Ints, order: Ints
) -> None:
    """`below` speaks of whole subtrees. Its positions are the next free for folded children."""
    order[0] = parent[SUPPLY] = SUPPLY
    visit, count = 0, 1
    while visit < count:
        v = order[visit]
        visit += 1
        for w in arcs.to[arcs.start[v] : arcs.start[v + 1]]:
            if parent[w] == NO_VERTEX:
                parent[w], order[count] = v, w
                count += 1
    for v in order[count - 1 : 0 : -1]:
        above = parent[v]
        is_folded = folded_into[v] == above
        below.folded[above] += below.folded[v]
        preorder.folded[above] += below.folded[v] * is_folded
        for column in range(below.totals.shape[1]):
            below.totals[above, column] += below.totals[v, column]
            preorder.totals[above, column] += below.totals[v, column] * is_folded
    preorder.position[SUPPLY], below.position[SUPPLY] = 0, 1
    for v in order[1:count]:
        above = parent[v]
        if folded_into[v] == above:
            at = below.position[above]
            below.position[above] += below.folded[v]
        else:  # the others fill the subtree from its end
            below.folded[above] -= below.folded[v]
            at = preorder.position[above] + below.folded[above]
        preorder.position[v], below.position[v] = at, at + 1
