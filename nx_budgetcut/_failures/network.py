"""The supply graph as its solvers see it: numbered, and folded for the enumeration.

Vertices are numbered so that each is supplied through earlier ones. A folded block is attached to
the supply in place of its cut vertex: that vertex is supplied whenever the block is searched, and
otherwise its loss counts the block's.
"""

import math
from typing import NamedTuple

import numpy as np

from .._core.arrays import Floats, FloatTable, Ints, Longs, Mask
from .._core.breadth_first import reached
from .._core.dominators import dominators
from .._core.graph import arcs_between
from .blocks import NO_VERTEX, folding, preorder_of
from .elements import Elements
from .reduction import PERMANENT, SUPPLY, SupplyGraph, supply_graph

# The columns of `Network.totals`. A size is split in two, so that sums of it are rounded only once.
COARSE, FINE, SIZED_NODES, NODES = range(4)

OUTWARD = -2
"""In `Network.element`: the arc leads to a vertex that this one feeds."""

_MANTISSA_BITS = 52


class Network(NamedTuple):
    """Each arc of the supply graph is listed at both its ends, those from earlier vertices first.

    Flow runs against the supply, from lost vertices to supplied ones.
    """

    start: Ints
    to: Ints
    twin: Ints
    element: Longs  # by arc
    capacity: Longs  # by arc; above the budget where no cut can cross it
    risk: Longs  # by vertex: the shared risk on the arc into it, or PERMANENT
    least_cost: Longs  # by vertex: of a failure whose first lost vertex it is
    is_closed: Mask  # by vertex: one arc feeds it, and cuts off only what is folded into it
    end: Ints  # by vertex: those after it and before this one are folded into it
    size: Floats  # by vertex
    totals: FloatTable  # by vertex, with what is folded into it
    cost: Longs  # by element
    first_arc: Ints  # by element: its arcs are ``arcs[first_arc[e] : first_arc[e + 1]]``
    arcs: Ints  # as their heads list them, and so by rising head
    cheapest: int  # of the costs
    is_whole: bool  # every loss is an exact integer


class Layout(NamedTuple):
    net: Network
    graph: SupplyGraph  # in the same numbering, and not folded
    node: Longs  # by vertex; negative if it is no node


def layout_of(elements: Elements) -> Layout:
    graph, n = supply_graph(elements), len(elements.size)
    risk = np.full(graph.n, PERMANENT)
    is_shared = np.append(graph.takes > 1, False)[graph.element]
    risk[graph.head[is_shared]] = graph.element[is_shared]
    folded_into = folding(graph, risk != PERMANENT)
    figures = _figures(graph, elements.size)
    position, folded, totals = preorder_of(graph, folded_into, figures)
    order = position.argsort()[np.count_nonzero(position == NO_VERTEX) :]
    is_alone = dominators(graph.n, graph.tail, graph.head, SUPPLY).size == folded

    is_attached = folded_into[graph.head] == graph.tail
    graph = graph._replace(n=len(order), tail=position[graph.tail], head=position[graph.head])
    tail = np.where(is_attached, np.int32(SUPPLY), graph.tail)
    by_tail = tail.argsort(kind="stable")
    tail, head, element = tail[by_tail], graph.head[by_tail], graph.element[by_tail]
    arcs, has_one_feed = arcs_between(graph.n, tail, head), np.bincount(head, None, graph.n) == 1
    uncut = elements.budget + 1
    cost = np.where(is_shared[by_tail], uncut, np.append(elements.cost, uncut)[element])
    on_arcs = np.column_stack((np.full(len(tail), OUTWARD), element)).take(arcs.edge)
    by_element = np.flatnonzero(on_arcs >= 0).astype(np.int32)
    by_element = by_element[on_arcs[by_element].argsort(kind="stable")]
    net = Network(
        *arcs[:3],
        element=on_arcs,
        capacity=np.column_stack((uncut * has_one_feed[head], cost)).take(arcs.edge),
        risk=risk[order],
        least_cost=_least_costs(elements, graph.n, tail, head, element),
        is_closed=has_one_feed & (is_alone & (risk == PERMANENT))[order],
        end=(position + folded)[order],
        size=figures[order, COARSE] + figures[order, FINE],
        totals=totals[order],
        cost=elements.cost,
        first_arc=np.bincount(on_arcs[by_element] + 1, None, len(elements.cost) + 1).cumsum(
            dtype=np.int32
        ),
        arcs=by_element,
        cheapest=int(elements.cost.min()),
        is_whole=elements.is_whole,
    )
    return Layout(net, graph, np.where(order <= n, order - 1, -1))


def _figures(graph: SupplyGraph, size: Floats) -> FloatTable:
    """The coarse parts of sizes have exact sums. What cannot be lost counts for nothing."""
    grain = max(math.ldexp(1, math.frexp(size.sum())[1] - _MANTISSA_BITS), math.ulp(0))
    fine, figures = np.fmod(size, grain), np.zeros((graph.n, 4))
    figures[1 : len(size) + 1] = np.column_stack((size - fine, fine, size > 0, np.ones(len(size))))
    stays = graph.element == PERMANENT
    figures[
        reached(graph.n, graph.tail[stays], graph.head[stays], np.arange(graph.n) == SUPPLY)
    ] = 0
    return figures


def _least_costs(elements: Elements, n: int, tail: Ints, head: Ints, element: Longs) -> Longs:
    """The arcs from earlier vertices must fail. If that is one arc of several, more must, since no
    arc comes from a vertex that its head dominates."""
    uncut, is_earlier = elements.budget + 1, tail < head
    cost = np.bincount(head, np.append(elements.cost, uncut)[element] * is_earlier, n)
    needs_more = (np.bincount(head, is_earlier, n) == 1) & (np.bincount(head, None, n) > 1)
    cost[SUPPLY] = uncut
    return np.minimum(cost + needs_more * elements.cost.min(), uncut).astype(np.int64)
