"""Restating a question so that only nodes fail, each by one element.

The nodes of the new graph are *sites*: the supply, the old nodes, and on each edge a chain with a
site for each element that takes it. An element with one site is *plain*, and flows bound those
exactly. The others are *spread*.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from .._core.arrays import Ints, Longs, LongTable, Mask
from .._core.graph import once_each, pair_codes
from .elements import Elements, ranges

SUPPLY = 0
"""The site behind the sinks. Node v is site v + 1."""

NO_ELEMENT = -1

_AT_TAIL, _MIDWAY, _AT_HEAD = range(3)  # where a site lies in its chain


class Sites(NamedTuple):
    tail: Ints
    head: Ints
    element: Longs  # by site


def sites_of(elements: Elements) -> Sites:
    sinks = np.flatnonzero(elements.is_sink) + 1
    tail: Longs = np.append(elements.tail + 1, sinks)
    head = np.append(elements.head + 1, np.full(len(sinks), SUPPLY))

    # A node is the site of its first element. The others take its edges, which loses it as well.
    element = np.full(len(elements.size) + 1, NO_ELEMENT)
    on_nodes = elements.nodes + np.array([0, 1])
    first = np.unique(on_nodes[:, 1], return_index=True)[1]
    element[on_nodes[first, 1]] = on_nodes[first, 0]
    rows = elements.edges
    if len(first) < len(on_nodes):
        moved = _on_edges(np.delete(on_nodes, first, axis=0), tail, head)
        rows = np.unique(np.vstack((rows, moved)), axis=0)

    needed = _needed_edges(tail, head, rows)
    rows = rows[needed[rows[:, 1]]]
    where = _places_in_chains(tail, head, rows, element == NO_ELEMENT)
    is_new = (where == _MIDWAY) | (np.diff(rows[:, 0], prepend=NO_ELEMENT) != 0)
    site = len(element) - 1 + np.cumsum(is_new)
    edges = np.flatnonzero(needed)
    links = _chained(
        edge=np.concatenate((edges, rows[:, 1], edges)),
        position=np.concatenate((np.full(len(edges), -1), where, np.full(len(edges), 3))),
        site=np.concatenate((tail[edges], site, head[edges])),
    )
    return Sites(*links, np.append(element, rows[is_new, 0]))


def _on_edges(on_nodes: LongTable, tail: Longs, head: Longs) -> LongTable:
    """The rows in which these elements take every edge of their nodes."""
    ends = np.concatenate((tail, head))
    order = ends.argsort(kind="stable")
    first, last = (ends[order].searchsorted(on_nodes[:, 1], side) for side in ("left", "right"))
    edges = order[ranges(first, last)] % len(tail)
    return np.column_stack((on_nodes[:, 0].repeat(last - first), edges))


def _needed_edges(tail: Longs, head: Longs, rows: LongTable) -> Mask:
    """An edge is needless if a parallel one fails only when it does too."""
    pair = pair_codes(tail, head)
    _, at, count = np.unique(pair, return_inverse=True, return_counts=True)
    takers: dict[int, set[int]] = {e: set() for e in np.flatnonzero(count[at] > 1).tolist()}
    for element, edge in rows[count[at[rows[:, 1]]] > 1].tolist():
        takers[edge].add(element)

    needed = np.ones(len(tail), bool)
    kept: dict[tuple[int, int], list[set[int]]] = defaultdict(list)  # by pair and one element
    for edge in sorted(takers, key=lambda edge: len(takers[edge])):
        own, twins = takers[edge], at.item(edge)
        rivals = (each for element in (NO_ELEMENT, *own) for each in kept[twins, element])
        if any(map(own.issuperset, rivals)):
            needed[edge] = False
        else:
            kept[twins, min(own, default=NO_ELEMENT)].append(own)
    return needed


def _places_in_chains(tail: Longs, head: Longs, rows: LongTable, never_fails: Mask) -> Longs:
    """An element whose edges meet at a node that never fails gets one site, next to that node.

    While the element stands, that site joins only what the node joins anyway. An end of an edge
    has room for one such site.
    """
    where = np.full(len(rows), _MIDWAY)
    _, first, count = np.unique(rows[:, 0], return_index=True, return_counts=True)
    stars = []
    for at, length in zip(first[count > 1].tolist(), count[count > 1].tolist(), strict=True):
        edges = rows[at : at + length, 1].tolist()
        common = set.intersection(*({tail.item(edge), head.item(edge)} for edge in edges))
        stars.append((sorted(v for v in common if never_fails[v]), at, edges))

    taken: set[tuple[int, int]] = set()
    for centres, at, edges in sorted(stars, key=lambda star: len(star[0])):
        for centre in centres:
            ends = [(edge, centre) for edge in edges]
            if taken.isdisjoint(ends):
                taken.update(ends)
                where[at : at + len(edges)] = np.where(tail[edges] == centre, _AT_TAIL, _AT_HEAD)
                break
    return where


def _chained(edge: Longs, position: Longs, site: Longs) -> tuple[Ints, Ints]:
    """Link the sites of each edge in order. Each link is given once, by its lesser site."""
    order = np.lexsort((position, edge))
    site, follows = site[order], np.diff(edge[order]) == 0
    return once_each(site[:-1][follows], site[1:][follows])
