"""Cutting no edge for nothing: moving whole pieces across a cut, where the constraints allow.

A *piece* is a component of one part. When it joins a neighbouring part, the edges between them
are spared and no other edge is cut. So no edge total rises, and only the node rows need a check.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from .._core.arrays import IN, OUT, Floats, Ints, Mask
from .._core.graph import Graph
from .._engine.instance import Instance

Totals = Sequence[int | Fraction]  # exact, since they are added and taken away many times

_INFINITE = 10**400


def tidied(instance: Instance, side: Mask) -> Mask:
    """An allowed side of which no piece, and no piece of the other side, can move."""
    graph, k = instance.graph, instance.graph.k
    terminals = [graph.place == IN, graph.place == OUT]
    # The terminals count as two more rows: S has all the sources, and none of the sinks.
    limit = [*instance.limit[k:].tolist(), np.inf, 0]
    minimum = [*instance.minimum[k:].tolist(), int(terminals[0].sum()), 0]

    def accepts(parts: Sequence[Totals]) -> bool:
        return all(totals[0] > 0 for totals in parts) and any(
            within(minimum, totals, limit) for totals in parts
        )

    weight = np.column_stack((graph.weight, *terminals))
    moved = move_pieces(graph, weight, side.astype(np.int32), accepts) == 1
    return next((way for way in (moved, ~moved) if instance.allows(way)), side)


def within(minimum: Sequence[float], totals: Totals, limit: Sequence[float]) -> bool:
    rows = zip(minimum, totals, limit, strict=True)
    return all(min(low, _INFINITE) <= total <= high for low, total, high in rows)


def move_pieces(
    graph: Graph, weight: Floats, part: Ints, accepts: Callable[[Sequence[Totals]], bool]
) -> Ints:
    """Move pieces while `accepts` takes the parts' totals of `weight`. Return each node's part."""
    crossing = graph.crossing(part)
    count, piece = graph.pieces(~crossing)
    if count <= part.max() + 1:  # each part is one piece
        return part
    pieces = _Pieces(count, piece, part, weight)
    pieces.link(piece[graph.tail[crossing]], piece[graph.head[crossing]])
    while any([pieces.try_moving(p, accepts) for p in range(count)]):  # noqa: C419 (try them all)
        pass
    return np.array([pieces.part[pieces.find(p)] for p in range(count)], np.int32)[piece]


class _Pieces:
    """A piece that moves is merged with its neighbours in the part that it joins."""

    def __init__(self, count: int, piece: Ints, part: Ints, weight: Floats) -> None:
        of_piece = np.empty(count, np.int32)
        of_piece[piece] = part
        self.part: list[int] = of_piece.tolist()
        sums = np.column_stack([np.bincount(piece, column, count) for column in weight.T])
        self._weight = np.array([list(map(_exact, row)) for row in sums.tolist()], object)
        self._totals = [self._weight[of_piece == p].sum(axis=0) for p in range(part.max() + 1)]
        self._merged_into = list(range(count))
        self._neighbours: list[set[int]] = [set() for _ in range(count)]

    def link(self, tails: Ints, heads: Ints) -> None:
        for one, other in zip(tails.tolist(), heads.tolist(), strict=True):
            self._neighbours[one].add(other)
            self._neighbours[other].add(one)

    def find(self, piece: int) -> int:
        into = self._merged_into
        while into[piece] != piece:
            into[piece] = into[into[piece]]
            piece = into[piece]
        return piece

    def try_moving(self, piece: int, accepts: Callable[[Sequence[Totals]], bool]) -> bool:
        neighbours, own = set(map(self.find, self._neighbours[piece])), self.part[piece]
        for target in sorted({self.part[other] for other in neighbours} - {own}):
            totals = list(self._totals)
            totals[own] = totals[own] - self._weight[piece]
            totals[target] = totals[target] + self._weight[piece]
            if accepts(totals):
                self._totals, self.part[piece] = totals, target
                self._merge([piece, *(other for other in neighbours if self.part[other] == target)])
                return True
        return False

    def _merge(self, pieces: list[int]) -> None:
        kept = max(pieces, key=lambda piece: (len(self._neighbours[piece]), -piece))
        for piece in set(pieces) - {kept}:
            self._merged_into[piece] = kept
            self._weight[kept] += self._weight[piece]
            self._neighbours[kept] |= self._neighbours[piece]
            self._neighbours[piece] = set()


def _exact(value: float) -> int | Fraction:
    if value == np.inf:
        return _INFINITE
    return int(value) if value.is_integer() else Fraction(value)
