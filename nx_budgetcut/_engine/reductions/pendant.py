"""Pieces that hang from one node, where every side must be connected.

If any node of such a piece is on another side than the node that it hangs from, then a whole side
lies within the piece. So a piece that cannot hold a whole side goes with that node.
"""

from typing import NamedTuple

import numpy as np

from ..._core.arrays import IN, OUT, Floats, Ints, Longs, Mask
from ..._core.graph import Arcs
from ..._core.jit import kernel
from ..._core.minor import Minor
from ..._core.precision import LARGEST, TOLERANCE
from ..instance import Instance

_UNSEEN = -1


class _Walk(NamedTuple):
    """A depth-first search. All are by node."""

    rank: Ints  # in the order of discovery
    end: Ints  # the rank after those of its descendants
    low: Ints  # the least rank that an edge from them reaches
    came_by: Ints  # the arc from its parent
    next_arc: Ints


class Pendants:
    """The pieces that hang away from `root`. Each is a run of consecutive ranks."""

    def __init__(self, minor: Minor, root: int) -> None:
        n, self._arcs = minor.graph.n, minor.arcs
        self._walk = walk = _Walk(*np.full((5, n), _UNSEEN, np.int32))
        _search_depth_first(self._arcs, root, walk)
        self._children = np.flatnonzero(walk.rank > 0)
        parents = self._arcs.to[self._arcs.twin[walk.came_by[self._children]]]
        tops = self._children[walk.low[self._children] >= walk.rank[parents]]
        self._first, self._end = walk.rank[tops], walk.end[tops]

    def hold(self, nodes: Longs) -> Mask:
        """For each piece, whether all of `nodes` lie in it."""
        ranks = self._walk.rank[nodes]
        return (self._first <= ranks.min(initial=len(self._walk.rank))) & (
            ranks.max(initial=-1) < self._end
        )

    def totals(self, weight: Floats) -> tuple[Floats, Floats]:
        """For each piece, bounds on the least and the most that some of its nodes total."""
        bounds = []
        for values in (np.maximum(-weight, 0), np.maximum(weight, 0)):
            by_rank = np.zeros(len(weight) + 1)
            by_rank[self._walk.rank[self._children] + 1] = values[self._children]
            running = by_rank.cumsum()
            bounds.append(running[self._end] - running[self._first] + TOLERANCE * values.sum())
        return -bounds[0], bounds[1]

    def mark(self, merged: Mask, joined: Mask) -> None:
        """Mark the edges that join the `merged` pieces to their nodes."""
        n, walk = len(self._walk.rank), self._walk
        change = np.bincount(self._first[merged], minlength=n + 1)
        change -= np.bincount(self._end[merged], minlength=n + 1)
        inside = self._children[change.cumsum()[walk.rank[self._children]] > 0]
        joined[self._arcs.edge[walk.came_by[inside]]] = True


@np.errstate(over="ignore", invalid="ignore")
def mark_pendants(minor: Minor, instance: Instance, limit: Floats, joined: Mask) -> None:
    """Mark the edges of the pendant pieces that can hold neither S nor T."""
    graph, start = minor.graph, minor.arcs.start
    pendants = Pendants(minor, int((np.diff(start) + graph.m * (graph.place > 0)).argmax()))
    holds_s, holds_t = (pendants.hold(np.flatnonzero(graph.place == p)) for p in (IN, OUT))
    for row in range(graph.k, len(limit)):
        weight, minimum = graph.column(row), instance.minimum[row]
        if (limit[row] < LARGEST or minimum) and (size := np.abs(weight).sum()) < LARGEST / 2:
            least, most = pendants.totals(weight)
            holds_s &= (least <= limit[row]) & (most >= minimum)
            total, error = weight.sum(), TOLERANCE * size
            holds_t &= (total - error - most <= limit[row]) & (total + error - least >= minimum)
    pendants.mark(~(holds_s | holds_t), joined)


@kernel
def _search_depth_first(arcs: Arcs, root: int, walk: _Walk) -> None:
    start, to, twin, _ = arcs
    rank, end, low, came_by, next_arc = walk
    v, count = root, 1
    rank[v], low[v], next_arc[v] = 0, 0, start[v]
    while v != root or next_arc[v] < start[v + 1]:
        arc = next_arc[v]
        if arc == start[v + 1]:  # back to the parent
            end[v], child, v = count, v, to[twin[came_by[v]]]
            low[v] = min(low[v], low[child])
            continue
        next_arc[v] += 1
        w = to[arc]
        if rank[w] == _UNSEEN:
            rank[w], low[w], came_by[w], next_arc[w] = count, count, arc, start[w]
            v, count = w, count + 1
        elif rank[w] < low[v]:
            low[v] = rank[w]
