"""What a picture of a cut shows: the whole graph, or the cut and its surroundings."""

from collections.abc import Hashable, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph, csr_array

from .._core.arrays import Floats, Ints, Longs, Mask

LARGE = 300
"""On more nodes than this, single nodes and edges are lost in a picture of the whole."""

_SPECK_SHARE = 1 / 8  # parts with at most this fraction of the nodes are shown whole in a zoom
_SURROUNDINGS = 50  # the nodes that a zoom adds by default, unless one hop takes more


class Scene(NamedTuple):
    nodes: Sequence[Hashable]
    part: Ints  # of each node
    kept: Longs  # the two ends of each edge that is not cut
    cut: Longs  # and of each that is
    role: Ints  # of each node: 0 for a source or a member of a group, 1 for a sink, or else -1
    has_arrows: bool = False  # the edges are arcs, whose direction counts

    def matrix(self) -> csr_array:
        tail, head = np.concatenate((self.kept, self.cut)).T.astype(np.int32)
        return csr_array((np.ones(len(tail), bool), (tail, head)), (len(self.nodes),) * 2)

    def cut_off(self) -> Mask:
        """The nodes outside the largest part."""
        return self.part != np.bincount(self.part).argmax()

    def has_speck(self) -> bool:
        return bool(self.cut_off().mean() <= _SPECK_SHARE)

    def hops_from(self, sources: Mask) -> Floats:
        return csgraph.dijkstra(
            self.matrix(), False, np.flatnonzero(sources), unweighted=True, min_only=True
        )

    def at_the_cut(self) -> Mask:
        mask = np.zeros(len(self.nodes), bool)
        mask[self.cut] = True
        return mask

    def surroundings(self, hops: int | None) -> Mask:
        """The cut's ends, what it cuts off if that is little, and all within `hops` of those."""
        focus = self.at_the_cut()
        if self.has_speck() or not focus.any():
            focus |= self.cut_off()
        distance = self.hops_from(focus)
        if hops is not None:
            return distance <= hops
        beyond = np.sort(distance[~focus])[_SURROUNDINGS:]
        return distance < (max(beyond[0], 2) if len(beyond) else np.inf)

    def restricted(self, shown: Mask) -> "Scene":
        number = np.cumsum(shown) - 1
        kept, cut = (number[ends[shown[ends].all(axis=1)]] for ends in (self.kept, self.cut))
        nodes, part, role = list(compress(self.nodes, shown)), self.part[shown], self.role[shown]
        return self._replace(nodes=nodes, part=part, kept=kept, cut=cut, role=role)
