"""What hangs behind single sites, and the order in which the search takes its roots."""

from typing import NamedTuple

import numpy as np

from .._core.arrays import FloatTable, Ints, Mask
from .._core.depth_first import depth_first_tree
from .._core.graph import Arcs
from .._core.jit import kernel
from .._core.union_find import components
from .sites import SUPPLY

NO_SITE = -1


class Blocks(NamedTuple):
    """By site. A block *hangs* from the site through which all its paths to the supply run.

    It is *folded* into that site, unless it or a block behind it has a spread element.
    """

    folded_into: Ints  # the site into which its block is folded, if it is
    is_closed: Mask  # all that hangs from it is folded into it


class Preorder(NamedTuple):
    """A breadth-first tree from the supply, with what is folded into a site next after it."""

    position: Ints  # by site; NO_SITE if it was never supplied
    folded: Ints  # how many sites are folded into it, counting itself
    totals: FloatTable  # of those


def blocks_of(arcs: Arcs, is_spread: Mask) -> Blocks:
    n, tree = len(is_spread), depth_first_tree(arcs, SUPPLY)
    has_spread = tree.subtree_sums(is_spread) > 0
    is_closed = np.ones(n, bool)
    is_closed[tree.parent[tree.hangs & has_spread]] = False
    count, block = components(n, tree.node, tree.parent, ~tree.hangs)
    is_folded, folded_into = tree.hangs & ~has_spread, np.full(count, NO_SITE, np.int32)
    folded_into[block[tree.node[is_folded]]] = tree.parent[is_folded]
    return Blocks(folded_into.take(block), is_closed)


def preorder_of(arcs: Arcs, blocks: Blocks, figures: FloatTable) -> Preorder:
    n = len(figures)
    preorder = Preorder(np.full(n, NO_SITE, np.int32), np.ones(n, np.int32), figures.copy())
    parent, order, free = np.full((3, n), NO_SITE, np.int32)
    below = Preorder(free, np.ones(n, np.int32), figures.copy())
    _number_sites(arcs, blocks.folded_into, preorder, below, parent, order)
    return preorder


@kernel
def _number_sites(
    arcs: Arcs, folded_into: Ints, preorder: Preorder, below: Preorder, parent: Ints, order: Ints
) -> None:
    """`below` speaks of whole subtrees. Its positions are the next free for folded children."""
    order[0] = parent[SUPPLY] = SUPPLY
    visit, count = 0, 1
    while visit < count:
        v = order[visit]
        visit += 1
        for w in arcs.to[arcs.start[v] : arcs.start[v + 1]]:
            if parent[w] == NO_SITE:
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
