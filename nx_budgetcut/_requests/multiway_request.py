"""A call of `multiway_cut`: its groups, its plan, and the node bounds of each part."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, Decimal, localcontext
from fractions import Fraction
from itertools import chain
from operator import attrgetter
from typing import Any

import networkx as nx
import numpy as np

from .._core.arrays import Floats, Ints, Mask
from .._core.notices import warn
from .._core.precision import HUGE, LARGEST, ROUNDING
from .._core.union_find import components, leaders
from .._engine.instance import Instance
from .._input.arguments import Bound, read_bounds
from .._input.attributes import refuse_negative_size
from .._input.messages import criterion_name
from .._input.numbers import Number, short
from .._input.plans import Start, read_start, read_together
from .._input.snapshot import CutGraph
from .._input.structure import Criterion
from .._input.terminals import list_groups, read_groups
from .._multiway.plan import Plan
from .._multiway.split import BestSplit, Ranges
from .._results.details import met_value
from .._results.errors import too_large
from .._results.side import Parts
from .request import NODE_BOUNDS, Request, name_terminals

_MOST_DENOMINATOR = 10**6  # of a fraction that a share may stand for, such as 1/3
_SHARE_DIGITS = 3  # of a share that is advised


class MultiwayRequest(Request):
    """Its `instance` holds the edge budgets. The node bounds are in each goal's ranges."""

    def __init__(
        self,
        G: nx.Graph | CutGraph,
        groups: int | Iterable[Any],
        weight: Criterion,
        keywords: Mapping[str, Any],
    ) -> None:
        groups = list_groups(groups)
        self.parts = len(groups)
        super().__init__(G, [weight], keywords)
        self.structure.refuse_direction("multiway_cut")
        self.owner = read_groups(self.structure, groups)
        self.question = self.question._replace(terminals=name_terminals(self.structure, self.owner))
        self._link_terminals(self.owner)
        self.start = self._read_start(keywords.get("start"))
        self.together = read_together(self.structure, keywords.get("together"))
        self._lists = self._join_lists()
        for bound in self.bounds:
            if bound.is_balance:
                self._check_balanced(bound.criterion)
                _warn_of_percentage(bound)

    def _read_node_bounds(self, keywords: Mapping[str, Any]) -> list[Bound]:
        listed = [read_bounds(name, keywords.get(name), self.parts) for name in NODE_BOUNDS]
        plain = [read_bounds(name, keywords.get(name)) for name in ("balance", "move_budgets")]
        return list(chain(*listed, *plain))

    def _read_start(self, start: Start) -> Ints | None:
        for bound in filter(attrgetter("is_on_moves"), self.bounds):
            if start is None:
                raise ValueError("move_budgets needs a start, from which the moves are counted")
            if (column := self.node_columns[bound.criterion]).signed:
                refuse_negative_size(self.structure, bound.criterion, column, "the size of a move")
        shown = tuple(bound for bound in self.bounds if not bound.is_on_moves)
        self.question = self.question._replace(bounds=shown)
        return None if start is None else read_start(self.structure, start, self.parts)

    @property
    def has_lists(self) -> bool:
        return bool(self.together.max() < len(self.together) - 1)

    def _join_lists(self) -> Mask:
        """Join the nodes of each list by edges that cannot be cut. Return those left in pieces.

        Where parts must be connected, such an edge may only double one that is there.
        """
        graph, together = self.instance.graph, self.together
        if not self.has_lists:
            return np.zeros((graph.n, 0), bool)
        if self.connected:
            tail, head = graph.tail, graph.head
        else:
            tail, head = np.arange(graph.n, dtype=np.int32), leaders(together)
        joins = (together[tail] == together[head]) & (tail != head)
        piece = components(graph.n, tail, head, joins)[1]
        pieces = np.bincount(together[np.unique(piece, return_index=True)[1]])
        graph = graph.with_edges(tail[joins], head[joins], math.inf)
        self.given = self.instance = replace(self.instance, graph=graph)
        return np.asarray(together[:, None] == np.flatnonzero(pieces > 1))

    def _planned(self, instance: Instance, bounds: Sequence[Bound]) -> tuple[Instance, Plan]:
        """With the criteria that `Plan` describes. A budget that cannot bind is left out."""
        tables, budgets = [], []
        for bound in filter(attrgetter("is_on_moves"), bounds):
            column, start = self.node_columns[bound.criterion], np.asarray(self.start)
            budget, size = column.upper(bound.value), np.where(start < 0, 0, column.values)
            if column.total(np.flatnonzero(start >= 0)) <= bound.value:
                continue
            if budget >= HUGE / 2:
                raise too_large(str(bound))
            is_move = start[:, None] != range(self.parts)
            tables.append(size.clip(max=2 * budget + 1)[:, None] * is_move)
            budgets.append(budget)
        plan = Plan(self.parts, self._lists.shape[1], np.array(budgets, float))
        if not plan.width:
            return instance, plan
        moves = [table[:, part] for part in range(self.parts) for table in tables]
        table = np.column_stack((self._lists, *moves))
        return instance.with_criteria(table, math.inf, 0, is_whole=False, is_signed=False), plan

    def _check_balanced(self, criterion: Criterion) -> None:
        column = self.node_columns[criterion]
        for node in np.flatnonzero((column.values < 0) | np.isinf(column.values))[:1]:
            raise nx.NetworkXError(
                f"{criterion_name(criterion)} of {self.structure.name('node', node)} is "
                f"{short(column.at(np.array([node]))[0])}, and balance needs finite values that "
                "are not negative; bound it with node_budgets and node_minimums instead"
            )
        if self.total(criterion) >= LARGEST:
            raise too_large(f"the total of {criterion_name(criterion)}")

    def _limits(self, k: int, bounds: Iterable[Bound]) -> tuple[Floats, Floats]:
        return super()._limits(k, (bound for bound in bounds if bound.is_on_edges))

    def total(self, criterion: Criterion) -> Number:
        """Of all the nodes."""
        return self.node_columns[criterion].total(np.arange(len(self.structure.nodes)))

    def span(self, bound: Bound) -> tuple[Number, Number]:
        """The least and the most that a node bound lets a part total."""
        if not bound.is_balance:
            return (bound.value, math.inf) if bound.is_minimum else (-math.inf, bound.value)
        share = _as_meant(min(bound.value, self.parts))
        total = Fraction(self.total(bound.criterion))
        least, most = (min(total / self.parts * (1 + s), total) for s in (-share, share))
        if self.node_columns[bound.criterion].whole:
            return math.ceil(least), math.floor(most)
        return max(float(least), 0.0), float(most)

    def split_goal(self, bounds: Sequence[Bound], gap: float) -> BestSplit:
        """The goal under some of the bounds."""
        instance, plan = self._planned(self.under(bounds), bounds)
        k, shape = instance.graph.k, (self.parts, 1)
        least, most = np.tile(instance.minimum[k:], shape), np.tile(instance.limit[k:], shape)
        for bound in bounds:
            if not (bound.is_on_edges or bound.is_on_moves):
                (low, high), column = self.span(bound), self.node_columns[bound.criterion]
                at = slice(None) if bound.part is None else bound.part, self.index_of(bound) - k
                if low > -math.inf:
                    least[at] = np.maximum(least[at], column.lower(low))
                most[at] = np.minimum(most[at], column.upper(high))
        return BestSplit(instance, Ranges(least, most), gap, plan)

    def domain(self, owner: Ints | None = None) -> Mask:
        """By node and part: whether the groups let it join."""
        owner = (self.owner if owner is None else owner)[:, None]
        return (owner < 0) | (owner == np.arange(self.parts))

    def split_details(self, part: Ints) -> Parts:
        return Parts(self.structure, self.edge_columns, self.node_columns, self.question, part)

    def _magnitude(self, bound: Bound) -> Number:
        return self.span(bound)[1] if bound.is_balance else bound.value

    def met_value(self, bound: Bound, details: Parts) -> Number:
        """The value of a bound that a split would just meet."""
        if bound.is_on_moves:
            start = np.asarray(self.start)
            moved = np.flatnonzero((start >= 0) & (start != details.part))
            return self.node_columns[bound.criterion].total(moved)
        if not bound.is_balance:
            return met_value(bound, details)
        totals = details.node_weights[bound.criterion]
        mean = Fraction(self.total(bound.criterion)) / self.parts
        return _rounded_up(max(abs(Fraction(total) - mean) for total in totals) / (mean or 1))

    def is_kept(self, bound: Bound, details: Parts) -> bool:
        if not bound.is_balance:
            return bound.admits(self.met_value(bound, details))
        least, most = self.span(bound)
        return all(least <= total <= most for total in details.node_weights[bound.criterion])


def _as_meant(share: Number) -> Fraction:
    """The simple fraction that a share is within rounding of, or else its decimal digits."""
    simple = Fraction(share).limit_denominator(_MOST_DENOMINATOR)
    return simple if abs(simple - share) <= share * ROUNDING / 2 else Fraction(str(share))


def _rounded_up(share: Fraction) -> float:
    """A share of a few digits that allows at least as much."""
    with localcontext(prec=_SHARE_DIGITS, rounding=ROUND_CEILING):
        return float(Decimal(share.numerator) / share.denominator)


def _warn_of_percentage(bound: Bound) -> None:
    if 1 < bound.value < LARGEST:
        warn(
            f"{bound} is {short(bound.value)}, which lets a part be {100 * bound.value:g}% above "
            f"the mean; for {bound.value:g}%, pass {bound.value / 100:g}",
            UserWarning,
        )
