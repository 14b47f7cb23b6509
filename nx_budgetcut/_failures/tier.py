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
from .._scheduling.tasks import Job, Offer, Portfolio, Task
from .as_cuts import CutListing, WorstCut, lost_sides
from .elements import Found
from .local_search import Annealing
from .losses import Losses
from .search.levels import Rules
from .search.russian_dolls import RussianDolls
from .search.sweep import Sweep
from .shortlist import Shortlist
from .subsets import Subsets

_LARGEST_BATCH = 2048  # a job hands back so many failures at most

_HEAD_START, _VERTEX_WORK = 200_000, 200
"""Enumeration by components runs alone for this work, and under a small budget so much for each
vertex."""

# Shares of the work. That enumeration has 1, of which the Russian dolls take most.
_DOLL_SHARE, _SUBSET_SHARE, _LEADING_SHARE, _TRAILING_SHARE = 0.8, 2.0, 4.0, 0.1
_UNDIRECTED_SHARE = 12.0  # the engine's, whose reductions are far stronger without arcs
_RIVAL_FACTOR = 0.08  # of the engine's and annealing's, where enumeration tends to win

_LEAD_WORK, _LEAST_LEAD = 15_000_000, 2.0  # after this work the lead is halved, to this at least
_ROOT_RESTARTS = 10  # under shared risks the engine gives only a bound, and leads for so many


class Question:
    """What all the tiers of one call share."""

    def __init__(self, losses: Losses, compound: bool) -> None:
        (net, graph, _), budget = losses.layout, losses.elements.budget
        rise = 1.0 if net.is_whole else 1 + RESOLUTION
        self.losses, self.rules = losses, Rules(budget, compound, True, math.inf, rise)
        self.dolls, self.subsets = RussianDolls(net, self.rules), Subsets(losses, compound)
        self.is_cut = graph.takes.max() <= 1  # no risk is shared
        self.bounds = self.dolls.tables.at_root[0, :-1].copy()  # by root
        self.upper_bound = math.fsum(net.size[net.size > 0].tolist())  # no failure loses more
        self.engine_leads = False  # it has won the last race

    @cached_property
    def listed_sides(self) -> Instance:
        """The engine's instance for every tier but the first."""
        return lost_sides(self.losses, lists=True)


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
    """`given` failures came before it. If all in a range are wanted, one method streams them."""

    def __init__(self, question: Question, best: Shortlist, given: int) -> None:
        super().__init__()
        self._question, self.best, self._given = question, best, given
        vertices = len(question.bounds) if question.dolls.is_near else 0
        self._head_start = _HEAD_START + _VERTEX_WORK * vertices
        self._sweep = _Listing(question, best)
        self._engine = self._new_engine() if question.engine_leads else None
        self.review()

    def advance(self, clock: Clock) -> list[Found]:
        """Run until it is done, or has a batch if all are wanted. Take what it has found."""
        scheduler.run(self, clock)
        self._question.dolls.drop_jobs()
        if self.best.count:
            has_won = self._engine is not None and self._engine.upper_bound <= self.best.cutoff
            self._question.engine_leads = has_won and self._question.is_cut
        return self.best.take()

    @property
    def upper_bound(self) -> float:
        """Of the failures that are not yet found."""
        if self._sweep.is_complete or self._question.subsets.is_complete:
            return self.best.cutoff
        by_engine = self._engine.upper_bound if self._engine else math.inf
        return min(self._question.upper_bound, by_engine)

    @property
    def is_done(self) -> bool:
        return self.upper_bound <= self.best.cutoff

    def progress(self) -> tuple[str, float]:
        loss = self.best.found[0][0] if self.best.found else 0
        best = f"best {loss:.6g}" if loss else "no failure yet"
        status = f"{best}, bound {max(self.upper_bound, loss):.6g}"
        return f"{self._given:,} failures" if self._given else status, self._sweep.done

    def shares(self, offer: Offer) -> dict[Task, float]:
        question, is_stream = self._question, not self.best.count
        if is_stream and len(self.best.found) >= (1 if self._engine else _LARGEST_BATCH):
            return {}
        if is_stream and self._engine:
            return {self._engine: 1.0}
        shares: dict[Task, float] = {question.dolls: _DOLL_SHARE, self._sweep: 1 - _DOLL_SHARE}
        if question.dolls.is_complete:
            shares = {self._sweep: 1.0}
        is_early = self.work <= self._head_start
        return shares if is_stream or (is_early and not self._engine) else shares | self._rivals()

    def _rivals(self) -> dict[Task, float]:
        question, shares = self._question, dict[Task, float]()
        if question.is_cut or not self._given:
            self._engine = self._engine or self._new_engine()
        factor = _RIVAL_FACTOR if self._enumeration_leads else 1.0
        if isinstance(self._engine, WorstCut):
            shares[self._annealing] = factor * self._annealing.share
        if self._engine and not self._engine.is_done:
            lead = max(_LEADING_SHARE / (1 + self.work / _LEAD_WORK), _LEAST_LEAD)
            lead = lead if self._instance.graph.directed else _UNDIRECTED_SHARE
            shares[self._engine] = factor * lead if self._engine_leads else _TRAILING_SHARE
        if question.subsets.is_in_reach and not question.is_cut:
            shares[question.subsets] = _SUBSET_SHARE
        return shares

    def next_job(self, offer: Offer) -> Job | None:
        """Where enumeration leads, its jobs must not queue behind those of its rivals."""
        is_urgent = offer.is_urgent and not (self._engine and self._enumeration_leads)
        return super().next_job(offer._replace(is_urgent=is_urgent))

    def review(self) -> None:
        self._question.dolls.review()
        if self._question.subsets.is_complete:
            self.best.add(self._question.subsets.found)
        elif isinstance(self._engine, WorstCut):
            self._engine.exchange()

    @cached_property
    def _instance(self) -> Instance:
        question = self._question
        return question.listed_sides if self._given else lost_sides(question.losses, lists=False)

    @cached_property
    def _annealing(self) -> Annealing:
        return Annealing(self._question.losses, self.best, self._question.rules.compound)

    @property
    def _enumeration_leads(self) -> bool:
        dolls = self._question.dolls
        is_promising = dolls.is_near or (dolls.is_gentle and self.work > 2 * _LEAD_WORK)
        return is_promising and not self._question.engine_leads

    @property
    def _engine_leads(self) -> bool:
        if not isinstance(self._engine, WorstCut):
            return self._question.engine_leads
        root_work = _ROOT_RESTARTS * effort.restart_work(self._instance.graph)
        return self._question.is_cut or self._engine.work < root_work

    def _new_engine(self) -> WorstCut | CutListing:
        question = self._question
        common = question.losses, self._instance, self.best, question.rules.compound
        if self._given:
            return CutListing(*common, min(question.upper_bound, self.best.high))
        return WorstCut(*common)
