"""Between failures and their lost vertices, for callers outside the kernels."""

import hashlib
import math
import threading
from functools import cached_property

import numpy as np

from .._core.arrays import Ints, Longs, Mask
from .._core.union_find import components
from .elements import Chosen, Elements, Found, ranges
from .network import COARSE, FINE, Layout, layout_of
from .reachability import Walk, count_lost, examine, new_walk


class Losses:
    """The layout is built when it is first needed."""

    def __init__(self, elements: Elements) -> None:
        self.elements, self._lock = elements, threading.Lock()

    @cached_property
    def layout(self) -> Layout:
        return layout_of(self.elements)

    @cached_property
    def _walk(self) -> Walk:
        return new_walk(self.layout.net)

    def _unfolded(self, chosen: Chosen | Longs) -> Ints:
        with self._lock:
            count = count_lost(self.layout.net, self._walk, np.array(chosen, np.int64))
            return self._walk.lost[:count].copy()

    def _vertices(self, chosen: Chosen) -> Longs:
        lost = self._unfolded(chosen)
        return ranges(lost, self.layout.net.end[lost])

    def nodes(self, chosen: Chosen) -> Longs:
        nodes = self.layout.node[self._vertices(chosen)]
        return nodes[nodes >= 0]

    def digest(self, chosen: Chosen) -> bytes:
        """A hash of the lost nodes that have a size."""
        lost = np.sort(self._vertices(chosen))
        return hashlib.blake2b(lost[self.layout.net.size[lost] > 0].data, digest_size=16).digest()

    def side(self, chosen: Chosen) -> Mask:
        side = np.zeros(self.layout.graph.n, bool)
        side[self._vertices(chosen)] = True
        return side

    def cut(self, side: Mask) -> Longs:
        """The elements of the arcs into a set of vertices, none of which may be permanent."""
        graph = self.layout.graph
        return np.unique(graph.element[side.take(graph.head) > side.take(graph.tail)])

    def _outermost(self, chosen: Longs) -> Longs:
        """Without those in a block that is folded into a lost vertex, which walks take for
        supplied."""
        net, lost = self.layout.net, np.sort(self._unfolded(chosen))
        chosen = chosen[net.first_arc[chosen] < net.first_arc[chosen + 1]]
        heads = net.to[net.twin[net.arcs[net.first_arc[chosen]]]]
        folded_until = np.append(0, np.maximum.accumulate(net.end[lost]))
        return chosen[folded_until[lost.searchsorted(heads)] <= heads]

    def best_in(self, chosen: Longs, compound: bool) -> list[Found]:
        """That failure, if any; or in place of a compound one, that of its heaviest component."""
        if not (found := self.listed(chosen, compound)) and not compound:
            (net, graph, _), side = self.layout, self.side(tuple(chosen.tolist()))
            label = components(
                graph.n, graph.tail, graph.head, side[graph.tail] & side[graph.head]
            )[1]
            heaviest = side & (label == np.bincount(label, net.size * side).argmax())
            found = self.listed(self.cut(heaviest), compound)
        return [found] if found else []

    def listed(self, chosen: Longs, compound: bool) -> Found | None:
        """The failure that is left without the needless elements, if it is one to list."""
        net, chosen = self.layout.net, self._outermost(chosen)
        with self._lock:
            chosen = chosen[: examine(net, self._walk, chosen, compound)]
        if not len(chosen) or sum(net.cost[chosen].tolist()) > self.elements.budget:
            return None
        totals = net.totals[self._unfolded(chosen)]
        return totals[:, COARSE].sum().item() + math.fsum(totals[:, FINE]), tuple(chosen.tolist())
