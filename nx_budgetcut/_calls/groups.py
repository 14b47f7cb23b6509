"""A call of `multiway_cut`: its groups and its result."""

from collections.abc import Iterable, Mapping
from typing import Any

import networkx as nx
import numpy as np

from .._core.arrays import Ints, Mask
from .._core.minor import Minor
from .._heuristics.tidy import move_pieces
from .._input.arguments import Bound
from .._input.messages import criterion_name
from .._input.numbers import Number
from .._input.snapshot import CutGraph
from .._input.structure import Criterion
from .._input.terminals import read_groups
from .._multiway.split import BestSplit
from .._results.base import Single
from .._results.errors import too_large
from .._results.multiway import MultiwayCut
from .._results.side import Parts
from . import answers
from .request import Request


class Grouped(Request):
    def __init__(
        self,
        G: nx.Graph | CutGraph,
        groups: Iterable[Any],
        weight: Criterion,
        keywords: Mapping[str, Any],
    ) -> None:
        super().__init__(G, [weight], keywords)
        self.owner = read_groups(self.structure, groups)
        self.parts = int(self.owner.max()) + 1
        self._link_terminals(self.owner)

    def domain(self, owner: Ints | None = None) -> Mask:
        """By node and part: whether the groups let it join."""
        owner = (self.owner if owner is None else owner)[:, None]
        return (owner < 0) | (owner == np.arange(self.parts))

    def details(self, part: Ints) -> Parts:
        return Parts(self.structure, self.edge_columns, self.node_columns, self.question, part)

    def result(self, goal: BestSplit) -> list[MultiwayCut]:
        """The best split so far, if there is one."""
        if goal.side is None:
            return []
        details = self.details(self._tidied_split(goal.side.astype(np.int32)))
        value = details.edge_costs[self.criteria[0]]
        if self.columns[0].rounds(value):
            raise too_large(f"a split's total in {criterion_name(self.criteria[0])}")
        if not all(self.is_kept(bound, details) for bound in self.huge_bounds):
            raise too_large("a bound that decides the answer")
        return [
            MultiwayCut(
                Single(value, answers.certainty_of(self, value, goal.lower_bound, 0.0), details)
            )
        ]

    def _tidied_split(self, part: Ints) -> Ints:
        graph, k = self.instance.graph, self.instance.graph.k
        members = np.bincount(self.owner[self.owner >= 0])[:, None]  # no piece with one may move
        least, most = (
            np.hstack((np.tile(bounds[k:], (self.parts, 1)), members), dtype=float)[None]
            for bounds in (self.instance.minimum, self.instance.limit)
        )
        weight = np.column_stack((graph.weight, self.owner >= 0)).astype(float)
        moved = move_pieces(graph._replace(weight=weight), part, least, most)
        is_allowed = BestSplit(self.instance, self.parts).admitted(Minor(graph), moved) is not None
        return moved if is_allowed else part

    def worst(self, bound: Bound, details: Parts) -> tuple[Number, int]:
        """The total that comes nearest to breaking a bound, and its part."""
        if bound.is_on_edges:
            return details.edge_costs[bound.criterion], 0
        totals = details.node_weights[bound.criterion]
        total = min(totals) if bound.is_minimum else max(totals)
        return total, totals.index(total)

    def is_kept(self, bound: Bound, details: Parts) -> bool:
        return bound.admits(self.worst(bound, details)[0])
