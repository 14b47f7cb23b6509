"""Proofs at ever higher targets, each a race between the plain search and decomposition."""

from .._core.minor import Minor
from .._engine.decomposition import best_plan
from .._engine.goal import Least
from .proof import Proof
from .targets import Targets


class Ladder:
    """The method that won the last race leads the next, and gets most of the work.

    Decomposition also takes the lead once its first classes show that it would be done sooner.
    At the last target, the plain search is the `full` one, which has been running all along.
    """

    def __init__(self, goal: Least, minor: Minor, full: Proof, targets: Targets) -> None:
        self._goal, self._minor, self._full, self._targets = goal, minor, full, targets
        self._tuning = goal.instance.tuning
        self._decomposition_leads = False
        self._last_work = 0
        self._start()

    def _start(self) -> None:
        goal, self._cap = self._goal, self._targets.next_cap(may_finish=True)
        guess = self._last_work + self._tuning.restart_work(self._minor.graph)
        is_last = self._targets.target >= goal.ceiling
        self.plain = self._full if is_last else Proof(goal, self._minor, self._cap, guess=guess)
        self.decomposed: Proof | None = None
        self._is_planned = False

    def _plan_decomposition(self) -> None:
        """Finding the paths has a price, so wait until the plain search has cost as much."""
        goal, graph = self._goal, self._minor.graph
        is_due = self.plain.work + self._last_work >= self._tuning.path_work * graph.m
        if not self._is_planned and (is_due or self._decomposition_leads):
            plan = best_plan(graph, goal.limit_within(self._cap), self._tuning)
            self.decomposed = plan and Proof(goal, self._minor, self._cap, plan)
            self._is_planned = True

    def shares(self) -> dict[Proof, float]:
        """Each proof's share of the work."""
        self._plan_decomposition()
        least = self._tuning.least_share
        if self.decomposed and self._decomposition_leads:
            return {self._full: least, self.plain: least, self.decomposed: 1.0}
        shares = {self._full: self._tuning.full_share, self.plain: 1.0}
        return shares | {self.decomposed: self._tuning.trial_share} if self.decomposed else shares

    def review(self, all_work: int) -> None:
        """Climb a step if the target has been passed."""
        goal, plain, decomposed = self._goal, self.plain, self.decomposed
        winner = next((proof for proof in (plain, decomposed) if proof and proof.is_complete), None)
        if self._full.is_complete:
            goal.finish()
        elif winner:
            self._decomposition_leads, self._last_work = winner is decomposed, winner.work
            self._targets.note_failure(winner.work, all_work)
        elif decomposed and not self._decomposition_leads:
            plain_work = self._tuning.plain_pessimism * (plain.work + self._last_work)
            self._decomposition_leads = decomposed.expected_work < plain_work
        if not goal.is_met and (winner or self._targets.target < goal.lower_bound):
            self._start()
