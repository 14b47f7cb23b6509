"""What hangs behind single sites, and the order in which the search takes its roots."""

from typing import NamedTuple

import numpy as np

from .._core.arrays import FloatTable, Ints, Mask
from .._core.graph import Arcs
from .._core.jit import kernel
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
    n = len(is_spread)
    blocks = Blocks(np.full(n, NO_SITE, np.int32), np.ones(n, bool))
    entry, low, parent, order = np.full((4, n), NO_SITE, np.int32)
    cursor = arcs.start.copy()
    _find_blocks(arcs, is_spread.copy(), blocks, entry, low, parent, order, cursor)
    return blocks


@kernel
def _find_blocks(
    arcs: Arcs,
    has_spread: Mask,
    blocks: Blocks,
    entry: Ints,
    low: Ints,
    parent: Ints,
    order: Ints,
    cursor: Ints,
) -> None:
    """Hopcroft and Tarjan's depth-first search. `has_spread` comes to speak of each subtree."""
    v, count = SUPPLY, 1
    entry[v] = low[v] = 0
    while v != SUPPLY or cursor[v] < arcs.start[v + 1]:
        if cursor[v] == arcs.start[v + 1]:
            child, v = v, parent[v]
            low[v] = min(low[v], low[child])
            has_spread[v] |= has_spread[child]
            continue
        w = arcs.to[cursor[v]]
        cursor[v] += 1
        if entry[w] == NO_SITE:
            entry[w] = low[w] = count
            parent[w], order[count] = v, w
            v, count = w, count + 1
        else:
            low[v] = min(low[v], entry[w])
    for v in order[1:count]:
        above = parent[v]
        if low[v] < entry[above]:
            blocks.folded_into[v] = blocks.folded_into[above]
        elif has_spread[v]:
            blocks.is_closed[above] = False
        else:
            blocks.folded_into[v] = above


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
