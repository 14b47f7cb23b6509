"""A race for a *tier*: the worst few failures up to some loss.

Enumeration by components is quick for small budgets. The engine is quick where its Lagrangian bound
is near the worst loss, as with large budgets, and on trees and cliques.
"""

import math
from functools import cached_property

import numpy as np

from .._core import effort
from .._core.arrays import Ints
from .._core.clock import Clock
from .._core.precision import RESOLUTION
from .._engine.instance import Instance
from .._scheduling import scheduler
from .._scheduling.tasks import Offer, Portfolio, Task
from .as_cuts import CutListing, WorstCut, lost_sides
from .elements import Found
from .local_search import Annealing
from .losses import Losses
from .search.russian_dolls import RussianDolls
from .search.levels import Rules
from .search.sweep import Sweep
from .shortlist import Shortlist

_LARGEST_BATCH = 2048  # a job hands back so many failures at most
_DOLL_SHARE = 4.0  # beside 1 for the sweep that lists

_HEAD_START, _VERTEX_WORK = 200_000, 200
"""Enumeration runs alone for this work, and so much for each vertex."""

_LEADING_SHARE, _TRAILING_SHARE = 20.0, 0.5  # the engine's
_TIGHT_RATIO, _ROOT_RESTARTS = 2.0, 10
"""It leads while its bound is within this ratio of a known loss, and for so many restarts' work."""


class Question:
    """What all the tiers of one call share."""

    def __init__(self, losses: Losses, compound: bool) -> None:
        net = losses.layout.net
        rise = 1.0 if net.is_whole else 1 + RESOLUTION
        self.losses, self.rules = (
            losses,
            Rules(losses.elements.budget, compound, True, math.inf, rise),
        )
        self.dolls = RussianDolls(net, self.rules)
        self.bounds = self.dolls.tables.at_root[0, :-1].copy()  # by root
        self.upper_bound = math.fsum(net.size.tolist())  # no failure loses more
        self.engine_leads = False  # it has won the last tier

    @cached_property
    def instance(self) -> Instance:
        return lost_sides(self.losses)


class _Listing(Sweep):
    """The roots with the highest bounds come first."""

    def __init__(self, question: Question, best: Shortlist) -> None:
        net, bounds, rules = question.losses.layout.net, question.bounds, question.rules
        roots = np.argsort(-bounds, kind="stable").astype(np.int32)
        batch = min(best.count or _LARGEST_BATCH, _LARGEST_BATCH)
        loose = rules._replace(ceiling=best.high * rules.rise)  # the kernel's sums are rough
        super().__init__(net, loose, lambda: question.dolls.tables, roots, bounds, batch)
        self._best = best

    def cutoff(self, root: int) -> float:
        return self._best.cutoff

    def collect(self, finished: Ints, found: list[Found]) -> None:
        self._best.add(found)


class Tier(Portfolio):
    """A tier of all failures in a range is streamed, by the method that won the last race."""

    def __init__(self, question: Question, best: Shortlist, given: int) -> None:
        """`given` failures came before it."""
        super().__init__()
        self._question, self.best, self._given = question, best, given
        self._sweep = _Listing(question, best)
        self._engine: WorstCut | CutListing | None = None
        if not best.count and question.engine_leads:
            self._engine = self._new_engine()

    def advance(self, clock: Clock) -> list[Found]:
        """Run until it is done, or has a batch if all are wanted. Take what it has found."""
        scheduler.run(self, clock)
        self._question.dolls.drop_jobs()
        if self.best.count:
            self._question.engine_leads = not self._sweep.is_complete and self._can_list_cuts
        return self.best.take()

    @property
    def upper_bound(self) -> float:
        """Of the failures that are not yet found."""
        engines = self._engine.upper_bound if self._engine else math.inf
        return min(self._question.upper_bound, self._question.bounds.max().item(), engines)

    @property
    def is_done(self) -> bool:
        engines = self._engine.upper_bound if self._engine else math.inf
        return (
            self._sweep.is_complete or min(self._question.upper_bound, engines) <= self.best.cutoff
        )

    def progress(self) -> tuple[str, float]:
        if self._given:
            return f"{self._given:,} failures", self._sweep.done
        if not self.best.found:
            return f"no failure yet, bound {self.upper_bound:.6g}", self._sweep.done
        loss = self.best.found[0][0]
        return (
            f"best {loss:.6g}, bound {loss if self.is_done else self.upper_bound:.6g}",
            self._sweep.done,
        )

    def shares(self, offer: Offer) -> dict[Task, float]:
        if not self.best.count and len(self.best.found) >= (1 if self._engine else _LARGEST_BATCH):
            return {}
        if not self.best.count and self._engine:
            return {self._engine: 1.0}
        shares: dict[Task, float] = {self._question.dolls: _DOLL_SHARE, self._sweep: 1.0}
        if self._question.dolls.is_complete:
            shares = {self._sweep: 1.0 + _DOLL_SHARE}
        if not self._engine and self._is_engine_due:
            self._engine = self._new_engine()
        if self._engine and not (isinstance(self._engine, WorstCut) and self._engine.is_done):
            shares[self._engine] = _LEADING_SHARE if self._engine_leads else _TRAILING_SHARE
        if isinstance(self._engine, WorstCut):
            shares[self._annealing] = self._annealing.share
        return shares

    def review(self) -> None:
        self._question.dolls.review()
        if isinstance(self._engine, WorstCut):
            self._engine.exchange()

    @cached_property
    def _annealing(self) -> Annealing:
        return Annealing(self._question.losses, self.best, self._question.rules.compound)

    @property
    def _can_list_cuts(self) -> bool:
        return self._question.losses.layout.graph.takes.max() <= 1

    @property
    def _is_engine_due(self) -> bool:
        is_late = self.work > _HEAD_START + _VERTEX_WORK * len(self._question.bounds)
        is_useful = bool(self.best.count) and (self._can_list_cuts or not self._given)
        return is_useful and (is_late or self._question.engine_leads)

    @property
    def _engine_leads(self) -> bool:
        if not isinstance(self._engine, WorstCut):
            return self._question.engine_leads
        graph = self._question.instance.graph
        is_new = self._engine.work < _ROOT_RESTARTS * effort.restart_work(graph)
        is_tight = self._engine.upper_bound <= _TIGHT_RATIO * self.best.cutoff
        return is_new or is_tight or not graph.directed

    def _new_engine(self) -> WorstCut | CutListing:
        question = self._question
        common = question.losses, question.instance, self.best, question.rules.compound
        if self._given:
            return CutListing(*common, min(question.upper_bound, self.best.high))
        return WorstCut(*common)
