"""The graph of sites as the search sees it: numbered, folded, and split for flows.

Sites are numbered so that each has a path to the supply through earlier ones. A folded block is
attached to the supply in place of its site: that site is supplied whenever the block is searched,
and otherwise its loss counts the block's.
"""

import math
from typing import NamedTuple

import numpy as np

from .._core.arrays import Floats, FloatTable, Ints, Longs, Mask
from .._core.graph import Arcs, Graph, arcs_of, once_each
from .blocks import NO_SITE, blocks_of, preorder_of
from .elements import Elements
from .sites import NO_ELEMENT, SUPPLY, Sites, sites_of

# The columns of `Network.totals`. A size is split in two, so that sums of it are rounded only once.
COARSE, FINE, SIZED_NODES, NODES = range(4)

_MANTISSA_BITS = 52

FULL_BUDGET = 2**36
"""What the budget is worth in `Pipes.share`."""

_MOST_INFLOW = 2**58  # of shares at one vertex, so that no sum of them overflows


class Network(NamedTuple):
    """Flow enters site v at vertex 2v, and leaves at 2v + 1. Each one's first arc joins the two."""

    start: Ints
    to: Ints
    twin: Ints
    capacity: Longs  # by arc; above the budget where no plain element can cut it
    element: Longs  # by site
    is_spread: Mask  # by site
    is_closed: Mask  # by site: failing alone, it loses only what is folded into it
    end: Ints  # by site: those after it and before this one are folded into it
    size: Floats  # by site
    totals: FloatTable  # by site, with what is folded into it
    cost: Longs  # by element
    first_site: Ints  # by element: its sites are ``sites[first_site[e] : first_site[e + 1]]``
    sites: Ints  # rising for each element
    cheapest: int  # of the costs
    is_whole: bool  # every loss is an exact integer


class Pipes(NamedTuple):
    """The same vertices, with each block in its own place."""

    arcs: Arcs
    share: Longs  # by arc: a site's share of its element's cost
    scale: float  # of the shares


class Layout(NamedTuple):
    net: Network
    pipes: Pipes
    node: Longs  # by site; negative if it is no node


def layout_of(elements: Elements) -> Layout:
    sites = sites_of(elements)
    count, n = len(sites.element), len(elements.size)
    siblings = np.bincount(sites.element + 1)[sites.element + 1]  # the sites of the same element
    is_spread = (sites.element != NO_ELEMENT) & (siblings > 1)
    figures = np.zeros((count, 4))
    figures[1 : n + 1] = np.column_stack((*_split(elements.size), elements.size > 0, np.ones(n)))

    arcs = arcs_of(Graph.plain(count, sites.tail, sites.head, np.zeros(len(sites.tail))))
    blocks = blocks_of(arcs, is_spread)
    position, folded, totals = preorder_of(arcs, blocks, figures)
    order = position.argsort()[np.count_nonzero(position == NO_SITE) :]
    element, is_spread = sites.element[order], is_spread[order]

    arcs, kinds = _split_arcs(len(order), *_links(sites, blocks.folded_into, position))
    cuts = np.append(elements.cost, elements.budget + 1)[np.where(is_spread, NO_ELEMENT, element)]
    by_element = element.argsort(kind="stable").astype(np.int32)
    first_site = element[by_element].searchsorted(np.arange(len(elements.cost) + 1))
    net = Network(
        start=arcs.start,
        to=arcs.to,
        twin=arcs.twin,
        capacity=np.append(cuts, (elements.budget + 1, 0))[kinds],
        element=element,
        is_spread=is_spread,
        is_closed=blocks.is_closed[order] & ~is_spread,
        end=(position + folded)[order],
        size=figures[order, COARSE] + figures[order, FINE],
        totals=totals[order],
        cost=elements.cost,
        first_site=first_site.astype(np.int32),
        sites=by_element,
        cheapest=int(elements.cost.min()),
        is_whole=elements.is_whole,
    )
    links = _links(sites, np.full(count, NO_SITE, np.int32), position)
    pipes = _pipes(elements, element, siblings[order], links)
    return Layout(net, pipes, np.where(order <= n, order - 1, -1))


def _pipes(elements: Elements, element: Longs, siblings: Longs, links: tuple[Ints, Ints]) -> Pipes:
    arcs, kinds = _split_arcs(len(element), *links)
    scale, uncut = FULL_BUDGET / elements.budget, _MOST_INFLOW // int(np.diff(arcs.start).max())
    shares = ((elements.cost * scale)[element] // siblings).astype(np.int64)
    shares[element == NO_ELEMENT] = uncut
    return Pipes(arcs, np.append(shares, (uncut, 0))[kinds], scale)


def _split(size: Floats) -> tuple[Floats, Floats]:
    """Coarse parts, all of whose sums are exact, and the rest."""
    grain = max(math.ldexp(1, math.frexp(size.sum())[1] - _MANTISSA_BITS), math.ulp(0))
    fine = np.fmod(size, grain)
    return size - fine, fine


def _links(sites: Sites, folded_into: Ints, position: Ints) -> tuple[Ints, Ints]:
    tail, head = sites.tail, sites.head
    supplied = position[tail] != NO_SITE
    tail, head = (
        np.where(folded_into[other] == one, SUPPLY, position[one])[supplied]
        for one, other in ((tail, head), (head, tail))
    )
    return once_each(tail, head)


def _split_arcs(count: int, tail: Ints, head: Ints) -> tuple[Arcs, Ints]:
    """Also each arc's kind: the site that it crosses, `count` for a link, and one more if reversed.

    A site's links are in rising order, since earlier sites lie nearer to the supply.
    """
    sites = np.arange(count, dtype=np.int32)
    leaving = np.concatenate((2 * sites, 2 * head + 1, 2 * tail + 1))
    entering = np.concatenate((2 * sites + 1, 2 * tail, 2 * head))
    arcs = arcs_of(Graph.plain(2 * count, leaving, entering, np.zeros(len(leaving))))
    return arcs, np.where(arcs.to == entering[arcs.edge], np.minimum(arcs.edge, count), count + 1)
