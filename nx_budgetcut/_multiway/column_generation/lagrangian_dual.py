"""Column generation for the Lagrangian dual of set partitioning, as a task in three phases.

1. The bundle method, with heuristic pricing, raises an estimate of the dual bound.
2. Once it stalls, the pricing problem is solved exactly. That proves a Lagrangian bound, and gives
   the bundle the columns that it had missed. Then the first phase goes on.
3. Once the dual prices are good, the parts of small reduced cost are enumerated, and an exact cover
   finds every split within a gap of the bound. The gap grows until it reaches the incumbent.
"""

import math
from collections import deque
from collections.abc import Generator
from functools import partial
from itertools import chain, repeat

import numpy as np

from ..._core import effort
from ..._core.arrays import Floats, Mask
from ..._core.clock import Clock
from ..._core.minor import Minor
from ..._core.precision import HUGE
from ..._scheduling.tasks import Job, Offer
from ..heuristics.kway_v_cycle import usual_cost
from ..split import BestSplit
from .bundle import Bundle
from .exact_cover import ExactCover
from .pricing import METHOD, PricingProblem
from .set_partitioning import most_cost, set_partitioning

_MOST_NODES, _MOST_EDGES = 2500, 50_000  # beyond these, the dual converges too slowly to pay
_LEAST_STEPS, _MOST_STEPS, _STALL_PART = 12, 100, 0.25
_STALL_GAIN, _MOST_LACKING, _LEAST_GAIN = 0.1, 0.1, 2e-4
"""The bundle method stalls when its latest iterations, this fraction of all, have gained less than
this fraction of the remaining gap, or of the bound itself."""

_LEAST_SCALE = 0.02  # of the ceiling; it stands in for a bound near 0
_CLIMB_RATIO, _FIRST_CHECK_WORK = 2, 600
"""Exact pricing also resumes after so many times its last work; at first, of so much for each pair
of nodes. On a few dozen counties, it finds the missing columns sooner than annealing does."""

_FIRST_GAP, _GAP_GROWTH = 0.004, 1.4  # the first is a fraction of the bound
_MOST_AHEAD = 1  # jobs of other tasks, during a local turn
_MOST_BYTES = 2**28  # of the listed parts, and of the cover's tables

_Turn = PricingProblem | Job
_Turns = Generator[_Turn, None, None]


def suits_column_generation(goal: BestSplit, root: Minor) -> bool:
    """It ignores a plan, whose lists the goal then checks. A move budget would leave it no
    bound."""
    graph = root.graph
    if goal.plan.has_moves:
        return False
    if graph.n > _MOST_NODES or graph.m > _MOST_EDGES or np.abs(graph.node_weight).max() >= HUGE:
        return False
    return 1 / HUGE < most_cost(goal, graph) < HUGE


class ColumnGeneration:
    def __init__(self, goal: BestSplit, root: Minor, domain: Mask) -> None:
        self._goal, self._root, self._most_cost = goal, root, most_cost(goal, root.graph)
        self._master = set_partitioning(goal, root.graph, domain)
        part = self._incumbent() if goal.incumbent else np.zeros(root.graph.n, np.int32)
        self._bundle = Bundle(self._master, usual_cost(self._master.instance.graph, part))
        self._value = math.inf  # of the last incumbent that the bundle was given
        self._turns = chain(self._run(), repeat(Job(METHOD, self._give_up, int, is_local=True)))
        self._pricing: PricingProblem | None = None
        self._centres: deque[Floats] = deque(maxlen=_MOST_STEPS + 1)  # of the latest iterations
        self._iterations = 0
        self.estimate = math.inf  # of the bound, by the bundle's model
        self.is_spent = False

    def next_job(self, offer: Offer) -> Job | None:
        """Local turns wait while other jobs pile up, since exact pricing would queue too."""
        while not self._pricing or self._pricing.stack.is_complete or not self._fits(self._pricing):
            if offer.ahead > _MOST_AHEAD:
                return None
            turn = next(self._turns)
            self._pricing = turn if isinstance(turn, PricingProblem) else None
            if isinstance(turn, Job):
                return turn
        is_short = self._pricing.stack.work < offer.allowance  # it would wait longer for a worker
        return self._pricing.next_job(offer._replace(is_local=offer.is_local or is_short))

    def _give_up(self, _: Clock) -> int:
        self.is_spent = True
        return 0

    def _fits(self, pricing: PricingProblem) -> bool:
        size = 3 * (self._root.graph.n // 8 + 16) + 4 * self._goal.parts
        return pricing.count * size <= _MOST_BYTES

    def _incumbent(self) -> np.ndarray:
        return self._root.project(np.asarray(self._goal.side))

    @property
    def _ceiling(self) -> float:
        """In units. No dearer split matters."""
        return self._master.in_units(min(self._goal.ceiling, self._most_cost))

    def _prove(self, bound: float) -> None:
        if bound > self._ceiling:
            self._goal.finish()
        self._goal.prove(bound * self._master.unit)

    def _run(self) -> _Turns:
        master, bundle = self._master, self._bundle
        pricing_work = _FIRST_CHECK_WORK * self._root.graph.n**2
        while True:
            has_stalled = yield from self._improve_prices(_CLIMB_RATIO * pricing_work)
            prices, known = bundle.centre, bundle.least()
            estimate = master.bound(prices, known)
            self.estimate = estimate * master.unit
            spare = max(estimate - self._ceiling - 1, 0) // self._goal.parts
            yield (exact := PricingProblem(master, prices, known - spare - 1, tightens=True))
            if not exact.stack.is_complete:
                return
            least, pricing_work = exact.least(), exact.stack.work
            self._prove(bound := master.bound(prices, least))
            for kind, bits, _ in exact.found:
                bundle.add(np.unpackbits(bits, axis=1, count=len(prices)).view(bool), kind)
            if has_stalled and self._has_stalled(bound, estimate) and estimate <= self._ceiling:
                yield from self._close_gap(prices, least)
                return

    def _improve_prices(self, allowance: int) -> Generator[Job, None, bool]:
        """Run the bundle method for about this work. Return whether it has stalled."""
        bundle, centres, end = self._bundle, self._centres, self._bundle.work + allowance
        enough = 0  # for so many iterations the estimate would have settled the question
        while bundle.work < end and enough < _LEAST_STEPS:
            yield Job(METHOD, self._iterate, int, is_local=True)
            centres.append(bundle.centre)
            estimate = bundle.model(bundle.centre)
            span = min(max(_LEAST_STEPS, int(_STALL_PART * self._iterations)), _MOST_STEPS)
            hope = estimate + max(bundle.promise, 0)
            if len(centres) > span and self._has_stalled(bundle.model(centres[-span]), hope):
                return True
            enough = enough + 1 if estimate > self._ceiling else 0
        return False

    def _has_stalled(self, before: float, after: float) -> bool:
        lacking = min(self._ceiling - after, _MOST_LACKING * abs(after))
        return after - before <= max(_STALL_GAIN * lacking, _LEAST_GAIN * self._scale(after))

    def _scale(self, bound: float) -> float:
        """The bound, unless that is next to nothing."""
        return max(abs(bound), _LEAST_SCALE * self._ceiling, 1.0)

    def _iterate(self, clock: Clock) -> int:
        if self._goal.value < self._value:
            self._value = self._goal.value
            self._bundle.add_split(self._incumbent())
        self._iterations += 1
        before = self._bundle.work
        self._bundle.iterate(clock)
        return self._bundle.work - before

    def _close_gap(self, prices: Floats, least: Floats) -> _Turns:
        """Enumerate the splits within a growing gap of the bound, while their parts fit memory."""
        master, goal = self._master, self._goal
        bound = master.bound(prices, least)
        gap = _FIRST_GAP * self._scale(bound)
        while not goal.is_met:
            target = min(self._rounded(bound + gap), self._ceiling)
            yield (pricing := PricingProblem(master, prices, least + (target - bound) // 2, False))
            if not pricing.stack.is_complete:
                return
            cover = ExactCover(master, pricing.found, least)
            while not cover.is_complete:
                advance = partial(self._advance, cover, bound, target)
                yield Job("exact cover", advance, int, is_local=True)
            self._prove(target + 1)
            gap = (max(target - bound, gap) + 1) * _GAP_GROWTH

    def _rounded(self, units: float) -> float:
        """Where splits cost integers, only a target at the next of those can prove anything."""
        if not self._goal.instance.is_exact(0, self._most_cost):
            return float(math.floor(units))
        cost = max(math.floor(units * self._master.unit), math.ceil(self._goal.lower_bound))
        return self._master.in_units(cost)

    def _advance(self, cover: ExactCover, bound: float, target: float, _: Clock) -> int:
        before, ceiling = cover.work, min(target, self._ceiling)
        if (part := cover.advance(ceiling - bound, ceiling)) is not None:
            self._goal.offer(self._root, part)
        return cover.work - before + effort.pause_work()
