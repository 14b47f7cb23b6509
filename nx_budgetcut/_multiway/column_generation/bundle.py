"""A proximal bundle method (Kiwiel, 1990) that maximises the Lagrangian dual over the dual prices.

The known parts, or columns, give a cutting-plane model of the dual function. Each iteration
maximises the model less a quadratic penalty for the distance from the stability *centre*. The dual
of that problem, a *mixture* of parts that nearly covers each node once, is solved by sequential
minimal optimisation. Simulated annealing then prices new parts heuristically, and the centre moves
if the model has risen. No bound rests on this module: `pricing` proves them.
"""

from typing import NamedTuple

import numpy as np

from ..._core.arrays import FREE, IN, OUT, Floats, Ints, IntTable, Longs, Mask, MaskTable
from ..._core.clock import Clock
from ..._core.jit import kernel
from ..._core.minor import Minor
from ..._core.precision import HUGE
from ..heuristics.annealing import Rules, anneal
from ..heuristics.kway_v_cycle import scales
from .set_partitioning import MOST_PRICE, SetPartitioning

_SPARE_SLOTS, _SLOTS_PER_NODE, _MOST_SLOTS = 200, 2, 1600
_EXCHANGES_PER_NODE = 2  # of the mixture, in each iteration
_FIRST_STRIDE, _SHORTEST_STRIDE, _LONGEST_STRIDE = 0.05, 1e-3, 0.6
"""What an uncovered node's price moves by, in usual costs of an edge. With longer strides, prices
run ahead of the parts that annealing finds."""

_LONG_STREAK = 10  # after so many good iterations strides may grow further, to show infeasibility
_LONGER, _SHORTER = 1.3, 0.97  # the stride's factor after a good iteration, and after any other
_GOOD_STEP = 0.3  # the fraction of the predicted gain that a good iteration achieves
_TRIES, _SWEEPS, _HEATS, _CHILL = 20, 90, (0.3, 1.2), 0.05  # of annealing, in each iteration
_NEW_PART_CHANCE, _NEW_PART_SWEEPS = 0.05, 300
_TRY_WORK = 8000
_PROHIBITIVE = 2.0  # in highest prices


class _Pool(NamedTuple):
    """The known parts, by slot."""

    member: MaskTable
    kind: Ints  # -1 where the slot is free
    boundary: Floats
    amount: Floats  # in the mixture
    distance: IntTable  # by two slots: how many nodes lie in only one of their parts


class Bundle:
    def __init__(self, master: SetPartitioning, usual_cost: float) -> None:
        graph = master.instance.graph
        slots = min(_SPARE_SLOTS + _SLOTS_PER_NODE * graph.n, _MOST_SLOTS)
        self._master, self._level, self._rng = master, Minor(graph), np.random.default_rng(0)
        self._pool = _Pool(
            np.zeros((slots, graph.n), bool),
            np.full(slots, -1, np.int32),
            np.zeros(slots),
            np.zeros(slots),
            np.zeros((slots, slots), np.int32),
        )
        self._usual = usual_cost
        self._stride, self.centre = _FIRST_STRIDE, np.zeros(graph.n)
        self._rules = [self._rules_for(kind) for kind in range(len(master.kinds))]
        kinds = len(master.kinds)  # each has a stand-in at first: no nodes, at a prohibitive cost
        self._pool.kind[:kinds], self._pool.amount[:kinds] = range(kinds), master.counts
        self._pool.boundary[:kinds] = _PROHIBITIVE * MOST_PRICE
        self.work = self._streak = 0
        self.promise = np.inf  # the gain that the model predicted for the last iteration

    def add_split(self, part: Ints) -> None:
        for kind, parts in enumerate(self._master.kinds):
            self.add(part == parts[:, None], kind)

    def add(self, members: MaskTable, kind: int) -> None:
        """New parts replace those of the highest reduced cost that are not in the mixture."""
        pool, graph = self._pool, self._level.graph
        is_cut = members.take(graph.tail, axis=1) != members.take(graph.head, axis=1)
        reduced_cost = self._reduced_costs(self.centre)
        excess = reduced_cost - np.append(self._least(reduced_cost), -np.inf).take(pool.kind)
        slots = np.argsort(np.where(pool.amount > 0, np.inf, -excess), kind="stable")
        count = min(len(members), np.count_nonzero(pool.amount == 0))
        _insert(pool, members[:count], (is_cut * graph.cost[:, 0]).sum(axis=1), kind, slots)

    def least(self) -> Floats:
        """By kind, the least known reduced cost at the centre."""
        return self._least(self._reduced_costs(self.centre))

    def iterate(self, clock: Clock) -> None:
        pool, n, stride = self._pool, len(self.centre), self._stride * self._usual
        exchanges = _EXCHANGES_PER_NODE * n
        reduced_cost = self._reduced_costs(self._trial(stride))
        _exchange(pool, reduced_cost, stride, len(self._master.kinds), exchanges)
        prices = self._trial(stride)
        promised = self.model(prices)
        self.work += self._seek_parts(prices, clock)
        here = self.model(self.centre)
        gain, self.promise = self.model(prices) - here, promised - here
        if gain > 0:
            self.centre = prices
        self._streak = self._streak + 1 if gain > _GOOD_STEP * self.promise > 0 else 0
        longest = _LONGEST_STRIDE * (1 + self._streak // _LONG_STREAK) ** 3
        stride = self._stride * (_LONGER if self._streak else _SHORTER)
        self._stride = min(max(stride, _SHORTEST_STRIDE), longest)
        self.work += len(pool.kind) * (exchanges + n) // 4

    def _trial(self, stride: float) -> Floats:
        pool = self._pool
        used = np.flatnonzero(pool.amount)
        uncovered = 1 - (pool.member[used] * pool.amount[used, None]).sum(axis=0)
        return np.rint(self.centre + stride * uncovered).clip(-MOST_PRICE, MOST_PRICE)

    def _reduced_costs(self, prices: Floats) -> Floats:
        totals = np.empty(len(self._pool.kind))
        _add_prices(self._pool.member, prices.astype(np.int32), totals)
        return self._pool.boundary - totals

    def _least(self, reduced_cost: Floats) -> Floats:
        kinds = range(len(self._rules))
        return np.array([reduced_cost[self._pool.kind == kind].min(initial=HUGE) for kind in kinds])

    def model(self, prices: Floats) -> float:
        return self._master.bound(prices, self._least(self._reduced_costs(prices)))

    def _seek_parts(self, prices: Floats, clock: Clock) -> int:
        """Anneal from parts of the mixture, and now and then from a seed."""
        pool, rng, work = self._pool, self._rng, 0
        found: list[list[Mask]] = [[] for _ in self._rules]
        for slot in rng.choice(np.flatnonzero(pool.amount), _TRIES):
            kind, member, sweeps = int(pool.kind[slot]), pool.member[slot], _SWEEPS
            if rng.random() < _NEW_PART_CHANCE or not member.any():
                member, sweeps = self._seed(kind), _NEW_PART_SWEEPS
            temperatures = self._usual * np.linspace(rng.uniform(*_HEATS), _CHILL, sweeps)
            rules = self._rules[kind]._replace(bias=-prices)
            start = (~member).astype(np.int32)
            score, part, spent = anneal(self._level, rules, start, temperatures, rng, clock)
            work += spent + _TRY_WORK
            if not score.violation:
                found[kind].append(part == 0)
        for kind, members in enumerate(found):
            if members:
                self.add(np.array(members), kind)
        return work

    def _seed(self, kind: int) -> Mask:
        """The kind's group, or else a random node."""
        place = self._master.places[kind]
        if IN in place:
            return place == IN
        return np.arange(len(place)) == self._rng.choice(np.flatnonzero(place == FREE))

    def _rules_for(self, kind: int) -> Rules:
        """Part 0 is of that kind, and part 1 is all the rest."""
        master, graph = self._master, self._level.graph
        least, most = (table[kind].clip(-HUGE, HUGE) for table in master.ranges)
        return Rules(
            pinned=np.isin(master.places[kind], (IN, OUT)),
            bias=np.zeros(graph.n),
            limit=np.array([HUGE]),
            moves=np.zeros((graph.n, 2, 0)),
            move_limit=np.zeros(0),
            least=np.stack((least, np.full_like(least, -np.inf))),
            most=np.stack((most, np.full_like(most, np.inf))),
            scale=scales(graph),
            connected=master.instance.connected,
        )


@kernel
def _add_prices(member: MaskTable, prices: Ints, totals: Floats) -> None:
    for slot in range(len(member)):
        total = np.int64(0)
        for v in range(len(prices)):
            total += np.int64(prices[v]) * member[slot, v]
        totals[slot] = total


@kernel
def _insert(pool: _Pool, members: MaskTable, boundary: Floats, kind: int, slots: Longs) -> None:
    """Put those that are new in the first of the `slots`."""
    taken = 0
    for at in range(len(members)):
        slot, is_new = slots[taken], True
        for v in range(members.shape[1]):
            pool.member[slot, v] = members[at, v]
        for other in range(len(pool.kind)):
            distance = 0
            for v in range(members.shape[1]):
                distance += members[at, v] != pool.member[other, v]
            pool.distance[slot, other] = pool.distance[other, slot] = distance
            is_new &= distance > 0 or pool.kind[other] != kind or other == slot
        pool.kind[slot], pool.boundary[slot] = kind if is_new else -1, boundary[at]
        taken += is_new


@kernel
def _exchange(pool: _Pool, reduced_cost: Floats, stride: float, kinds: int, exchanges: int) -> None:
    """Shift amounts to the cheapest part of a kind, from the part for which that gains most.

    `reduced_cost` holds the reduced costs at the mixture's prices, and is kept so up to a constant.
    """
    amount, distance = pool.amount, pool.distance
    for turn in range(exchanges):
        kind, best, least = turn % kinds, 0, np.inf
        for slot in range(len(reduced_cost)):
            if reduced_cost[slot] < least and pool.kind[slot] == kind:
                best, least = slot, reduced_cost[slot]
        worst, most = best, 0.0
        for slot in range(len(reduced_cost)):
            if amount[slot] > 0 and pool.kind[slot] == kind and distance[best, slot] > 0:
                excess = reduced_cost[slot] - least
                gain = excess * excess / distance[best, slot]
                if gain > most:
                    worst, most = slot, gain
        if worst != best:
            excess = reduced_cost[worst] - least
            shift = min(amount[worst], excess / (stride * distance[best, worst]))
            amount[worst] -= shift
            amount[best] += shift
            rate = shift * stride / 2
            for slot in range(len(reduced_cost)):
                reduced_cost[slot] += rate * (distance[worst, slot] - distance[best, slot])
