"""The Python side of the search kernel: its memory, and what it found."""

import copy

import numpy as np

from .._kernels import search as kernel
from .._kernels.arrays import IN, OUT, Floats, Ints, Longs, Mask, Places
from .._kernels.state import LEVEL, NODE, RUN, Flow, Output, Rules, Sweep, Tree
from .instance import TOLERANCE, Instance
from .metric import Metric
from .minor import Minor

SLICE = 2_000_000
"""The work between returns to Python: some hundredths of a second."""


class Search:
    """A search through the sides of one minor, which can be paused and resumed."""

    priced = False  # whether each branch costs a pass over the whole minor

    def __init__(self, instance: Instance, minor: Minor, metric: Metric, limit: Floats) -> None:
        graph = minor.graph
        self.minor, self.metric = minor, metric
        spare = np.zeros(len(limit))
        with np.errstate(over="ignore"):
            spare[graph.k :] = graph.weight.sum(axis=0) * (1 + TOLERANCE)
        self.rules = Rules(limit.copy(), instance.need, spare, np.zeros(2))

        # With nothing given and no minimum, one node is the reference. Cuts are then found by
        # their other side, and where node budgets tell the sides apart, either may be S.
        given = graph.place
        anchored = bool(given.any() or instance.need.any())
        if not anchored:
            given = given.copy()
            given[graph.weight[:, 0].argmax()] = OUT
        # Hubs go early: while one is free, every search for paths that meets it reads its edges.
        start = minor.arcs.start
        hub = start[1:] - start[:-1] > 50 + 16 * graph.m // graph.n
        turn = np.where(given, 0, 2 - hub).astype(np.int8)
        order = _shuffled(graph.n)
        order = order.take(turn.take(order).argsort(kind="stable"))

        runs = np.zeros(1, RUN)
        run = runs[0]
        run["threshold"] = metric.threshold(limit)
        run["cheapest"] = run["patience"] = kernel.NEVER
        run["stop"] = graph.n
        run["preset"] = np.count_nonzero(given)
        run["flip"] = not anchored and (limit[graph.k :] < np.inf).any()
        run["connected"] = instance.connected
        self._allocate(runs, order, given, metric.capacity(graph).take(minor.arcs.edge))

    def _allocate(self, runs: np.ndarray, order: Ints, given: Places, residual: Longs) -> None:
        """Pages that are never touched cost nothing, so the sizes are worst cases."""
        n, k, arcs, rows = len(order), self.minor.graph.k, len(residual), len(self.rules.limit)
        self.run = runs[0]
        skip, doubtful, reached = np.zeros((3, n), bool)
        placed, inside, link_of = np.empty((3, n), np.int32)
        levels, totals = np.empty(n + 2, LEVEL), np.empty((n + 2, 2 * rows - k))
        levels[0] = totals[0] = 0
        levels[0]["maximal"] = -1
        place, frontier = np.zeros(n, np.int8), np.empty(arcs, np.int32)
        queue, trail = np.empty((n, 4), np.int32), np.empty((2 * arcs + 1, 3), np.int64)
        no_links = np.empty((0, 2), np.int32)
        self.run["trail"] = levels[0]["trail"] = 1  # so that a `saved_at` of 0 means never
        self.sweep = Sweep(order, given, skip, doubtful)
        self.tree = Tree(runs, levels, totals, place, placed, inside, frontier)
        self.flow = Flow(residual, reached, queue, np.zeros(arcs, np.int64), trail)
        self.output = Output(
            np.empty(rows), np.empty((16, k)), no_links, link_of, no_links, np.empty(0)
        )

    def twin(self) -> "Search":
        """An independent copy of a search that has not begun."""
        twin = copy.copy(self)
        twin.rules = self.rules._replace(limit=self.rules.limit.copy())
        twin._allocate(self.tree.run.copy(), *self.sweep[:2], self.flow.residual.copy())
        return twin

    @property
    def work(self) -> int:
        return int(self.run["work"])

    def tighten(self, limit: Floats) -> None:
        if (limit < self.rules.limit).any():
            np.minimum(self.rules.limit, limit, out=self.rules.limit)
            self.run["threshold"] = self.metric.threshold(self.rules.limit)

    def advance(self, work: int = SLICE) -> int:
        """Run for about `work` steps at most. Return DONE, PAUSED or FOUND."""
        self.run["pause"] = self.work + work
        while (status := self._call()) == kernel.NEEDS_TRAIL:
            used = self.run["trail"]
            trail = np.empty((2 * len(self.flow.trail), 3), np.int64)
            trail[:used] = self.flow.trail[:used]
            self.flow = self.flow._replace(trail=trail)
        return status

    def _call(self) -> int:
        graph, arcs = self.minor.graph, self.minor.arcs
        return kernel.search(graph, arcs, self.rules, self.tree, self.flow, self.sweep, self.output)

    def found(self) -> Mask:
        """The side for which `advance` returned FOUND."""
        side = self.tree.place == IN
        side[self.flow.queue[: self.run["extra"], NODE]] = True
        return ~side if self.run["flipped"] else side

    def cheap_sides(self) -> list[Floats]:
        return list(self.output.cheap[: self.run["recorded"]])

    def proved(self) -> dict[int, float]:
        """By row, a total that every cut within the limits is known to reach."""
        return {}

    def hint(self) -> Floats | None:
        """Shares for the next metric, where the search knows better than the cheap sides do."""
        return None

    def settled(self) -> Longs:
        """The nodes placed at the top level, where every cut not yet seen has them too."""
        return np.sort(self.tree.placed[: self.tree.levels[0]["placed"]]).astype(np.int64)

    def remainder(self) -> Minor:
        """A minor that holds every cut which this search has yet to see."""
        settled, connected = self.settled(), bool(self.run["connected"])
        if self.run["flip"]:
            return self.minor.merged(connected, together=settled)
        place = self.minor.graph.place.copy()
        place[settled] = self.tree.place[settled]
        return self.minor.placed(place).merged(connected)


def _shuffled(n: int) -> Ints:
    """A fixed random order. Earlier roots then lie evenly, which keeps paths to them short."""
    key = np.arange(1, n + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    key = (key ^ (key >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
    key = key >> np.uint64(32) << np.uint64(32) | np.arange(n, dtype=np.uint64)
    return np.sort(key).astype(np.int32)  # keeps the low half
