"""A call of `budgeted_node_cut`: its graph and arguments become a `NodeProblem`."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import networkx as nx
import numpy as np

from .._core.arrays import Ints
from .._core.graph import once_each
from .._core.precision import EXACT, LARGEST
from .._input.arguments import Bound, check_gap, read_bounds
from .._input.attributes import check_finite, refuse_negative_size
from .._input.conversion import convert
from .._input.messages import criterion_name
from .._input.snapshot import CutGraph
from .._input.structure import Criterion
from .._input.terminals import read_places
from .._results.details import Question
from .._results.errors import too_large
from .._results.side import Separation
from .._separators.cheapest_nodes import CheapestNodes
from .._separators.node_splitting import NodeProblem, S, SideBound, T
from .keywords import default_of
from .request import MOST_CRITERIA, NODE_BOUNDS, name_terminals


class NodeRequest:
    def __init__(
        self, G: nx.Graph | CutGraph, weight: Criterion, keywords: Mapping[str, Any]
    ) -> None:
        on_cut = read_bounds("cut_budgets", keywords.get("cut_budgets"))
        on_sides = [b for name in NODE_BOUNDS for b in read_bounds(name, keywords.get(name), 2)]
        self.weight, self.bounds = weight, (*on_cut, *on_sides)
        if len(on_cut) + 2 * sum(not bound.part for bound in on_sides) >= MOST_CRITERIA:
            raise ValueError(f"at most {MOST_CRITERIA} criteria and bounds are supported in a call")
        self.gap = check_gap(keywords.get("gap", default_of("gap")))
        criteria = [weight, *(bound.criterion for bound in self.bounds)]
        self.structure, _, self.columns = convert(G, [], criteria, keywords)
        self._costs = {c: self.columns[c] for c in criteria[: 1 + len(on_cut)]}
        self._weights = {bound.criterion: self.columns[bound.criterion] for bound in on_sides}
        self._check_signs()
        self.place = read_places(self.structure, keywords.get("source"), keywords.get("sink"))
        self.tail, self.head = self._arcs()
        directed = self.structure.directed, self.structure.keeps_direction
        terminals = name_terminals(self.structure, self.place - 1)
        self._question = Question((weight,), self.bounds, *directed, terminals)

    def _check_signs(self) -> None:
        for criterion, column in self.columns.items():
            if column.signed and criterion in self._costs:
                refuse_negative_size(self.structure, criterion, column, "the cost of a removal")
            elif column.signed:
                check_finite(self.structure, criterion, column, "a criterion with negative values")

    def _arcs(self) -> tuple[Ints, Ints]:
        tail, head = self.structure.tail, self.structure.head
        if not self.structure.keeps_direction:
            lesser, greater = once_each(tail, head)
            return np.append(lesser, greater), np.append(greater, lesser)
        codes = np.unique(tail.astype(np.int64) << 32 | head)
        return (codes >> 32).astype(np.int32), codes.astype(np.int32)

    def search(self, bounds: Iterable[Bound], gap: float) -> CheapestNodes:
        """Under these bounds, in place of the call's."""
        limit = dict.fromkeys(self._costs, LARGEST)
        on_sides: list[SideBound] = []
        for bound in (bounds := list(bounds)):
            if bound.is_on_cut:
                limit[bound.criterion] = min(
                    self._costs[bound.criterion].upper(bound.value), LARGEST
                )
            else:
                on_sides += self._side_bounds(bound)
        cost = np.column_stack([column.values for column in self._costs.values()])
        limits = np.array(list(limit.values()))
        problem = NodeProblem(self.tail, self.head, cost, limits, self.place, tuple(on_sides))
        is_alike = all(b.part is None or b._replace(part=T - b.part) in bounds for b in bounds)
        is_symmetric = is_alike and not (self.structure.keeps_direction or self.place.any())
        return CheapestNodes(problem, is_symmetric, gap)

    def _side_bounds(self, bound: Bound) -> Iterator[SideBound]:
        """Those that can bind."""
        column = self.columns[bound.criterion]
        figure = (column.lower if bound.is_minimum else column.upper)(bound.value)
        with np.errstate(over="ignore"):
            least, most = float(column.values.clip(max=0).sum()), float(column.values.clip(0).sum())
        if figure <= least if bound.is_minimum else figure >= most:
            return
        if not bound.is_minimum and figure < 2 * least - 1:
            figure = 2 * least - 1  # as far out of reach
        if bound.is_minimum and figure > 2 * most + 1:
            figure = 2 * most + 1
        # T's total is taken from that of all nodes, which must therefore not be rounded.
        span = column.magnitude if column.signed else min(most, 2 * abs(figure) * len(self.place))
        if span >= LARGEST / 4 or (column.whole and span >= EXACT):
            raise too_large(f"the total of {criterion_name(bound.criterion)}")
        for side in (S, T) if bound.part is None else (bound.part,):
            yield SideBound(side, column.values, figure, bound.is_minimum)

    def details(self, roles: Ints) -> Separation:
        return Separation(self.structure, self._costs, self._weights, self._question, roles)
