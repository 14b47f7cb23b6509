"""The linear relaxation of multiway cut (Calinescu, Karloff and Rabani, 2000), with side bounds.

`primal_dual` solves it only roughly. Weak duality turns any iterate into a valid lower bound and
reduced costs. Node bounds are constraints, and edge budgets are dualised by Lagrange multipliers.
"""

import math
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np

from ..._core import effort
from ..._core.arrays import Floats, Ints, Mask
from ..._core.clock import Clock
from ..._core.graph import Graph, pair_codes
from ..._core.minor import Minor
from ..._core.precision import LARGEST
from ..._engine.bounds.relaxation import dualized_bounds, strength
from ..._engine.bounds.subset_sums import BoundTightening
from ..plan import Plan
from ..split import BestSplit, owners
from .isolating_cuts import isolating_cuts
from .primal_dual import Constraints, Point, Program, Rates, iterate, price_nodes

# Balanced islands of 300 to 500 buses need these two.
_RATE_RANGE = 8.0  # an edge's rate follows its capacity to within this factor of the median
_RECENT_SEPARATORS = 40  # the latest constraints, which stay even with no multiplier
_ROUNDING = 2e-15  # what sums can lose, relative to their terms' absolute values
# A budget's price moves by a fraction of the bound, which grows while it keeps its course.
_FIRST_RATE, _RATE_GROWTH, _PRICE_RATES = 0.1, 1.3, (1e-3, 0.3)
_MOST_RATIO = 1e6  # a larger change of unit leaves nothing worth keeping of the duals
_UNDERFLOW = 1e-300
_CLAMP = 2.0  # a cost above a limit counts as this many limits, which only makes a split cheaper


class Constraint(NamedTuple):
    """``sum(coefficient * fraction[node, part]) <= bound``."""

    part: Ints
    node: Ints
    coefficient: Floats
    bound: float
    is_separator: bool


class Proved(NamedTuple):
    """A split in the domain costs `bound`, plus the reduced costs of its nodes and cut edges."""

    bound: float
    node_reduced_cost: Floats  # by node and part
    edge_reduced_cost: Floats
    infeasible: bool  # the constraints alone leave no split


class LinearRelaxation:
    """Its figures are in `unit`s of the objective. Edge budgets are priced into the capacities."""

    def __init__(self, minor: Minor, domain: Mask, goal: BestSplit) -> None:
        graph, limit = minor.graph, goal.limit[: minor.graph.k]
        self.minor, self.point = minor, Point(*np.empty((3, 0)))
        self.domain = domain.copy()  # its constraints hold for every split within this
        self.unit = unit = float(min(graph.cost[:, 0].max(initial=0), limit[0])) or 1.0
        self.constraints: list[Constraint] = []
        self._packed: Constraints | None = None
        budgets = [at for at in range(1, graph.k) if 0 < limit[at] < LARGEST]
        with np.errstate(over="ignore"):
            self._cost = np.minimum(graph.cost[:, 0], _CLAMP * min(limit[0], LARGEST / 2)) / unit
            self._spending = np.minimum(graph.cost[:, budgets] / limit[budgets], _CLAMP)
        self._budget_prices = np.zeros(len(budgets))
        self._budget_rates = np.full(len(budgets), _FIRST_RATE)
        self.work = 0

    @classmethod
    def start(cls, minor: Minor, domain: Mask, goal: BestSplit, clock: Clock) -> "LinearRelaxation":
        """Begin at the isolating cuts."""
        relaxed = cls(minor, domain, goal)
        sides, flows, relaxed.work = isolating_cuts(minor, relaxed._cost, domain, clock)
        fraction = np.where(sides.any(axis=1, keepdims=True), sides, domain)
        fraction = fraction / fraction.sum(axis=1, keepdims=True)
        relaxed.point = Point(fraction, flows / 2, np.zeros(0))
        relaxed.add(_node_bounds(minor.graph, goal) + _move_budgets(minor.graph, goal.plan))
        return relaxed

    @cached_property
    def strength(self) -> Floats:
        """By node: its branching score, from its edges' costs and its weight in the node bounds."""
        graph, weight = self.minor.graph, np.zeros(self.minor.graph.n)
        for constraint in self.constraints:
            if not constraint.part.any() and not constraint.is_separator:
                size = np.abs(constraint.coefficient)
                weight[constraint.node] += size / (size.sum() or 1)
        return strength(graph, self._cost / (self._cost.sum() or 1), weight)

    def contracted(
        self, count: int, label: Ints, domain: Mask, goal: BestSplit
    ) -> "LinearRelaxation":
        """The same on a smaller minor, where it goes on from this point."""
        graph, minor = self.minor.graph, self.minor.contracted(count, label)
        fraction = np.empty((count, goal.parts))
        fraction[label] = self.point.fraction
        flow = _merged_flow(graph, label, minor.graph, self.point.flow)
        smaller = LinearRelaxation(minor, domain, goal)
        ratio = min(self.unit / smaller.unit, _MOST_RATIO)
        smaller.point = Point(fraction, flow * ratio, self.point.multiplier * ratio)
        smaller._budget_prices = self._budget_prices * ratio
        smaller.constraints = [_merged(each, label, goal.parts) for each in self.constraints]
        return smaller

    def add(self, constraints: list[Constraint]) -> None:
        """Take new constraints, and drop the older separators that have no multiplier."""
        kept = np.array([not old.is_separator for old in self.constraints], bool)
        kept |= self.point.multiplier > 0
        kept[-_RECENT_SEPARATORS:] = True
        self.constraints = [*compress(self.constraints, kept), *constraints]
        multiplier = np.append(self.point.multiplier[kept], np.zeros(len(constraints)))
        self.point, self._packed = self.point._replace(multiplier=multiplier), None

    def improve(self, domain: Mask, iterations: int) -> Proved:
        program = self._program(domain)
        point, cost = self.point, np.zeros(domain.shape)
        if iterations:
            anchor = Point(*(array.copy() for array in point))
            rates, ahead = self._rates(program), point.fraction.copy()
            iterate(program, rates, point, anchor, cost, ahead, iterations)
            size = (len(program.nodes) + len(program.edges)) * domain.shape[1]
            self.work += iterations * (size + len(program.constraints.node)) // 2
        self.work += effort.PYTHON_WORK + 2 * (domain.size + point.flow.size)
        proved = self._read_bound(program)
        if len(self._budget_prices):
            self._price_budgets(proved.bound)
        return proved

    def _program(self, domain: Mask) -> Program:
        """Also put the nodes that have no choice in their parts, and the flows within bounds."""
        graph, (fraction, flow, _) = self.minor.graph, self.point
        half = (self._cost + self._spending @ self._budget_prices) / 2
        is_free = owners(domain) < 0
        fraction[~is_free] = domain[~is_free]
        is_open = is_free.take(graph.tail) | is_free.take(graph.head)
        closed = np.flatnonzero(~is_open)
        difference = fraction[graph.tail[closed]] - fraction[graph.head[closed]]
        flow[closed] = half[closed, None] * difference
        np.clip(flow, -half[:, None], half[:, None], out=flow)
        self._packed = self._packed or _packed(self.constraints)
        nodes, edges = (np.flatnonzero(mask).astype(np.int32) for mask in (is_free, is_open))
        return Program(graph.tail, graph.head, half, domain, nodes, edges, self._packed)

    def _rates(self, program: Program) -> Rates:
        """Diagonal preconditioning: a dual's rate follows its scale, and a node's its duals'."""
        graph, rows = self.minor.graph, program.constraints
        usual = float(np.median(program.half[program.edges])) if len(program.edges) else 0.0
        usual = usual or float(program.half.max(initial=0)) or 1.0
        scale = program.half.clip(usual / _RATE_RANGE, usual * _RATE_RANGE)
        is_free = np.zeros(graph.n)
        is_free[program.nodes] = 1
        size = np.abs(rows.coefficient) * is_free[rows.node]
        row = np.repeat(np.arange(len(rows.bound)), np.diff(rows.start))
        length = np.maximum(np.bincount(row, size, len(rows.bound)), 1e-100)
        row_scale = usual * np.bincount(row, size > 0, len(length)) / length
        parts = program.domain.shape[1]
        pull = np.bincount(rows.node * parts + rows.part, size * row_scale[row], graph.n * parts)
        pull = pull.reshape(-1, parts).max(axis=1) + usual / _RATE_RANGE
        return Rates(1 / (pull + graph.degrees(scale)), scale / 2, row_scale / length)

    def _read_bound(self, program: Program) -> Proved:
        """By weak duality. A margin covers the rounding of every sum."""
        graph, (_, flow, multiplier), rows = self.minor.graph, self.point, program.constraints
        barred = np.where(program.domain, 0, np.inf)
        charge, cost = barred.copy(), barred.copy()
        price_nodes(program, self.point, program.edges[:0], charge)
        price_nodes(program, self.point, np.arange(graph.m, dtype=np.int32), cost)
        terms = np.abs(rows.bound)
        if len(multiplier):
            terms += np.add.reduceat(np.abs(rows.coefficient), rows.start[:-1])
        allowance = multiplier @ rows.bound + _ROUNDING * graph.n**0.5 * (multiplier @ terms)
        least, budgets = cost.min(axis=1), self._budget_prices.sum()
        margin = _ROUNDING * (np.abs(flow).sum() + 4 * np.abs(least).sum() + budgets)
        bound = float(least.sum() - allowance - budgets - margin - _UNDERFLOW)
        bound = bound if math.isfinite(bound) else -math.inf
        gain = (flow - barred[graph.tail]).max(axis=1) - (flow + barred[graph.head]).min(axis=1)
        infeasible = bool(charge.min(axis=1).sum() > allowance)
        return Proved(bound, cost - least[:, None], (2 * program.half - gain).clip(0), infeasible)

    def _price_budgets(self, bound: float) -> None:
        """Raise the price of a budget that is overspent. A change of course halves the rate."""
        graph, fraction = self.minor.graph, self.point.fraction
        spent = np.abs(fraction[graph.tail] - fraction[graph.head]).sum(axis=1) / 2 @ self._spending
        direction = np.sign(spent - 1)
        keeps_course = direction * self._budget_rates >= 0
        size = np.abs(self._budget_rates) * np.where(keeps_course, _RATE_GROWTH, 0.5)
        self._budget_rates = np.where(direction < 0, -1, 1) * size.clip(*_PRICE_RATES)
        scale = max(bound, 0) + self._budget_prices + float(self._cost.mean() or 1)
        self._budget_prices = (self._budget_prices + self._budget_rates * scale).clip(0, 1e100)


def _node_bounds(graph: Graph, goal: BestSplit) -> list[Constraint]:
    reachable, constraints = BoundTightening(graph), []
    for part, (least, most) in enumerate(zip(*goal.ranges, strict=True)):
        limit, minimum = reachable.tightened(
            np.append(np.full(graph.k, np.inf), most), np.append(np.zeros(graph.k), least)
        )
        for row in dualized_bounds(graph, limit, minimum, goal.instance.signed):
            if len(nodes := np.flatnonzero(row.values).astype(np.int32)):
                parts = np.full_like(nodes, part)
                constraints.append(Constraint(parts, nodes, row.values[nodes], row.bound, False))
    return constraints


def _move_budgets(graph: Graph, plan: Plan) -> list[Constraint]:
    constraints = []
    for at, budget in enumerate(plan.budgets):
        moves = plan.moves(graph)[:, :, at]
        nodes, parts = np.array(np.nonzero(moves), np.int32)
        if budget > 0 and len(nodes):
            constraints.append(Constraint(parts, nodes, moves[nodes, parts] / budget, 1.0, False))
    return constraints


def _packed(constraints: list[Constraint]) -> Constraints:
    lengths = [len(constraint.node) for constraint in constraints]
    return Constraints(
        start=np.cumsum([0, *lengths], dtype=np.int32),
        node=np.concatenate([np.empty(0, np.int32), *(c.node for c in constraints)]),
        part=np.concatenate([np.empty(0, np.int32), *(c.part for c in constraints)]),
        coefficient=np.concatenate([np.empty(0), *(c.coefficient for c in constraints)]),
        bound=np.array([c.bound for c in constraints], float),
    )


def _merged(constraint: Constraint, label: Ints, count: int) -> Constraint:
    codes = label[constraint.node].astype(np.int64) * count + constraint.part
    codes, at = np.unique(codes, return_inverse=True)
    nodes, parts = np.array(np.divmod(codes, count), np.int32)
    coefficient = np.bincount(at, constraint.coefficient).astype(float)
    return constraint._replace(part=parts, node=nodes, coefficient=coefficient)


def _merged_flow(graph: Graph, label: Ints, small: Graph, flow: Floats) -> Floats:
    """Parallel edges add up. Each edge of a contracted graph runs from its lesser end."""
    if small is graph:
        return flow.copy()
    kept = graph.crossing(label)
    tail, head = label[graph.tail[kept]], label[graph.head[kept]]
    codes = pair_codes(small.tail, small.head)
    order = codes.argsort()
    edge = order[codes[order].searchsorted(pair_codes(tail, head))]
    sign = np.sign(head - tail)
    columns = [np.bincount(edge, sign * column[kept], small.m) for column in flow.T]
    return np.column_stack(columns).astype(float)
