"""The reduction to a directed graph in which only arcs fail, each by one element.

A node that can fail is split into an *entry* and an *exit*, with an arc between them. An edge is an
arc each way, and several elements on one arc make it a path. A failure then needs only one arc of
an element, so its cost is that of a cut. The exception is a *shared* risk, which takes several
edges or nodes that are not the edges of one node.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from .._core.arrays import Ints, IntTable, Longs, LongTable, Mask
from .._core.dominators import dominators
from .._core.graph import pair_codes
from .elements import Elements

SUPPLY = 0
"""The vertex that feeds the sources. Node v, or its exit, is vertex v + 1."""

PERMANENT = -1
"""The element of an arc that cannot fail."""

_NO_STAR = -1


class SupplyGraph(NamedTuple):
    """Its arcs lead away from the supply, which reaches all of them."""

    n: int
    tail: Ints
    head: Ints
    element: Longs  # by arc. The arc of a shared risk is the only one into its head.
    takes: Longs  # by element: how many of its arcs a failure may need. A shared risk has several.
    ports: IntTable  # for each star, the vertices by which its edges enter and leave its centre


class _Stars(NamedTuple):
    """The risks whose edges meet at a node. Each end of an edge has room for one."""

    element: Longs
    centre: Longs
    at_end: LongTable  # by edge and end: the star that has its centre there


def supply_graph(elements: Elements) -> SupplyGraph:
    """A star has an arc into its centre and one out of it. A failure never needs both, since the
    centre is either lost or not."""
    needed = _needed_edges(elements)
    on_edges = elements.edges[needed[elements.edges[:, 1]]]
    takes = np.bincount(np.append(on_edges[:, 0], elements.nodes[:, 0]), None, len(elements.cost))
    stars = _stars(elements, on_edges, takes)
    takes[stars.element] = 1
    on_edges = on_edges[~np.isin(on_edges[:, 0], stars.element)]

    n, count = len(elements.size), len(stars.element)
    failing, own_arc = np.unique(elements.nodes[:, 1], return_inverse=True)
    entry, exit_ = np.tile(np.arange(1, n + 1), (2, 1))
    entry[failing] = n + 1 + np.arange(len(failing))
    ports = n + 1 + len(failing) + np.arange(2 * count, dtype=np.int32).reshape(-1, 2)
    ends, sources = np.column_stack((elements.tail, elements.head)), entry[elements.is_source]
    enters, leaves, is_ported = entry[ends], exit_[ends], stars.at_end != _NO_STAR
    enters[is_ported], leaves[is_ported] = ports[stars.at_end[is_ported]].T

    on_stars = np.column_stack((stars.element, np.arange(count)))
    bundles = [
        (np.full(len(sources), SUPPLY), sources, on_edges[:0]),
        (entry[failing], exit_[failing], np.column_stack((elements.nodes[:, 0], own_arc))),
        (ports[:, 0], entry[stars.centre], on_stars),
        (exit_[stars.centre], ports[:, 1], on_stars),
    ]
    for end in range(1 if elements.directed else 2):  # what is of no use leads back to the supply
        is_used = needed & ~elements.is_source[ends[:, 1 - end]]
        bundles.append((leaves[:, end], np.where(is_used, enters[:, 1 - end], SUPPLY), on_edges))
    graph = _subdivided(n + 1 + len(failing) + 2 * count, bundles, takes > 1)
    return SupplyGraph(*graph, takes, ports)


def _subdivided(
    n: int, bundles: list[tuple[np.ndarray, np.ndarray, LongTable]], is_shared: Mask
) -> tuple[int, Ints, Ints, Longs]:
    """A bundle is tails, heads, and rows of an element and one of those arcs.

    An arc into a dominator of its tail never brings supply, and is left out. Each other becomes a
    path with an arc for each of its elements, of which the last is no shared risk's.
    """
    tails, heads, rows = zip(*bundles, strict=True)
    tail, head = np.concatenate(tails, dtype=np.int32), np.concatenate(heads, dtype=np.int32)
    offsets = np.cumsum([0, *map(len, tails)])[:-1]
    element, arc = np.vstack(rows).T
    arc += offsets.repeat(list(map(len, rows)))
    is_bare = np.ones(len(tail), bool)
    is_bare[arc[~is_shared[element]]] = False
    arc = np.append(arc, np.flatnonzero(is_bare))
    element = np.append(element, np.full(len(arc) - len(element), PERMANENT))

    tree = dominators(n, tail, head, SUPPLY)
    kept = np.flatnonzero(((tree.size[tail] > 0) & ~tree.dominates(head, tail))[arc])
    kept = kept[(2 * arc + ~np.append(is_shared, False)[element])[kept].argsort(kind="stable")]
    arc, goes_on = arc[kept], np.diff(arc[kept], append=-1) == 0
    head = np.where(goes_on, n - 1 + goes_on.cumsum(dtype=np.int32), head[arc])
    tail = np.where(np.roll(goes_on, 1), np.roll(head, 1), tail[arc])
    return n + int(goes_on.sum()), tail, head, element[kept]


def _needed_edges(elements: Elements) -> Mask:
    """An edge is needless if it is a loop, or a parallel one fails only when it does too."""
    tail, head, rows = elements.tail, elements.head, elements.edges
    pair = 2 * pair_codes(tail, head) + (elements.directed & (tail < head))
    _, at, count = np.unique(pair, return_inverse=True, return_counts=True)
    is_parallel = (count[at] > 1) & (tail != head)
    takers: dict[int, set[int]] = {e: set() for e in np.flatnonzero(is_parallel).tolist()}
    for element, edge in rows[is_parallel[rows[:, 1]]].tolist():
        takers[edge].add(element)

    needed = tail != head
    kept: dict[tuple[int, int], list[set[int]]] = defaultdict(list)  # by pair and one element
    for edge in sorted(takers, key=lambda edge: len(takers[edge])):
        own, twins = takers[edge], at.item(edge)
        rivals = (each for element in (PERMANENT, *own) for each in kept[twins, element])
        if any(map(own.issuperset, rivals)):
            needed[edge] = False
        else:
            kept[twins, min(own, default=PERMANENT)].append(own)
    return needed


def _stars(elements: Elements, rows: LongTable, takes: Longs) -> _Stars:
    """Parallel edges have two centres to choose from, so they choose last."""
    tail, head = elements.tail, elements.head
    risks, first, count = np.unique(rows[:, 0], return_index=True, return_counts=True)
    candidates = []
    for risk, at, length in np.column_stack((risks, first, count))[count > 1].tolist():
        edges = rows[at : at + length, 1].tolist()
        common = set.intersection(*({tail.item(edge), head.item(edge)} for edge in edges))
        candidates.append((sorted(common) if takes[risk] == length else [], risk, edges))

    stars: list[tuple[int, int]] = []
    at_end = np.full((len(tail), 2), _NO_STAR)
    for centres, risk, edges in sorted(candidates, key=lambda star: len(star[0])):
        for centre in centres:
            ends = [(edge, int(head.item(edge) == centre)) for edge in edges]
            if all(at_end[end] == _NO_STAR for end in ends):
                for end in ends:
                    at_end[end] = len(stars)
                stars.append((risk, centre))
                break
    table = np.array(stars, np.int64).reshape(-1, 2)
    return _Stars(table[:, 0], table[:, 1], at_end)
