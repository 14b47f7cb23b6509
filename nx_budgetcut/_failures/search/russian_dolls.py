"""Bounds on what further components can add: the worst loss of each smaller budget, from each root
on.

This is Russian doll search (Verfaillie, Lemaitre and Schiex, 1996). A budget's sweep takes the
last root first, and uses the rows of the smaller budgets. A component that is added to others is a
failure of its own, with a later root and the budget that is left, so these rows bound it.
"""

import math
from functools import cached_property

import numpy as np

from ..._core.arrays import Floats, Ints
from ..._core.precision import ROUNDING
from ..._scheduling.tasks import Job, Offer
from ..elements import Found
from ..network import Network
from .levels import Rules, Tables
from .sweep import Sweep

_MOST_ROWS, _MOST_ENTRIES = 512, 20_000_000
_UNITS_IN_CHEAPEST = 3  # if the costs have no coarser unit
_FEW_ELEMENTS, _GENTLE_GROWTH = 4, 4  # the latter for twice the budget
_TELLING_ROWS = 0.25  # the share of the rows after which their growth tells


class RussianDolls:
    """The task that adds rows to `tables`. Until a budget has its row, any size may be lost."""

    def __init__(self, net: Network, rules: Rules) -> None:
        self._net = net
        self._rules = rules._replace(lists=False, ceiling=math.inf)
        n, left = len(net.size), rules.budget - net.cheapest
        most_rows = max(1, min(_MOST_ROWS, _MOST_ENTRIES // n))
        unit = max(int(np.gcd.reduce(net.cost)), net.cheapest // _UNITS_IN_CHEAPEST)
        unit = max(unit, -(-left // most_rows))
        rows = 1 + (-(-left // unit) if rules.compound and left >= net.cheapest else 0)
        self._all = Tables(unit, *np.zeros((2, rows, n + 1)))
        self._sweep: _Bounding | None = None
        self._work: list[int] = []  # of each row
        sizes = net.size[::-1].cumsum()[::-1]
        self._add_row(0, sizes if net.is_whole else sizes * (1 + ROUNDING))

    @property
    def is_complete(self) -> bool:
        return len(self.tables.onward) == len(self._all.onward)

    @property
    def is_near(self) -> bool:
        """Whether the budget buys only a few more elements than that of the last row."""
        covered = (len(self.tables.onward) - 1) * self.tables.unit
        return (self._rules.budget - covered) // self._net.cheapest <= _FEW_ELEMENTS

    @property
    def is_gentle(self) -> bool:
        """Whether the rows' work grows like a low power of the budget, as on a ring."""
        work = self._work
        is_far_on = len(work) >= max(_FEW_ELEMENTS, _TELLING_ROWS * len(self._all.onward))
        return is_far_on and work[-1] <= _GENTLE_GROWTH * work[len(work) // 2 - 1]

    def next_job(self, offer: Offer) -> Job | None:
        if self._sweep is None:
            tables = self.tables
            rules = self._rules._replace(budget=len(tables.onward) * tables.unit)
            roots = np.arange(len(self._net.size) - 1, -1, -1, dtype=np.int32)
            bounds = tables.at_root[0, :-1].copy()
            self._sweep = _Bounding(self._net, rules, lambda: tables, roots, bounds)
        return self._sweep.next_job(offer)

    def review(self) -> None:
        if self._sweep and self._sweep.is_complete:
            self._work.append(self._sweep.work)
            self._add_row(len(self.tables.onward), self._sweep.bounds)
            self._sweep = None

    def drop_jobs(self) -> None:
        """The outcomes of those that are running will not be taken."""
        if self._sweep and not self._sweep.is_idle:
            self._sweep = None

    def _add_row(self, row: int, bounds: Floats) -> None:
        unit, at_root, onward = self._all
        at_root[row, :-1] = bounds
        onward[row] = np.maximum.accumulate(at_root[row, ::-1])[::-1]
        self.tables = Tables(unit, at_root[: row + 1], onward[: row + 1])


class _Bounding(Sweep):
    """A root matters only if it loses more than the later ones."""

    method = "Russian doll search"

    @cached_property
    def _known(self) -> Floats:
        """The bounds of the finished roots."""
        return np.zeros(len(self.bounds))

    def cutoff(self, root: int) -> float:
        return float(self._known[root:].max())

    def collect(self, finished: Ints, found: list[Found]) -> None:
        self._known[finished] = self.bounds[finished]
