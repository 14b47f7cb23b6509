"""Independent runs of the printed algorithms."""

import math
from functools import partial

import numpy as np

from ..._kernels.arrays import Floats, Mask
from ..._kernels.randomized.printed import RUN, SHRINKAGE, Trials, run_trials
from ..._kernels.randomized.rng import State
from ..._kernels.randomized.stack import new_stack, stack_bytes
from ..clock import Clock, OutOfTime
from ..instance import TOLERANCE, Instance
from . import batches
from .batches import Leash


class Samples:
    """The runs finished so far. `bounds` maps each edge budget's row to its value as given."""

    def __init__(self, instance: Instance, algorithm: int, bounds: dict[int, float]) -> None:
        self._instance, self._minor = batches.cuttable(instance)
        self._task = partial(_run, self._instance, algorithm, bounds)
        self._algorithm = algorithm
        self.values: list[float] = []  # infinite where a run ended on no allowed cut
        self._sides: list[np.ndarray] = []

    def side(self, index: int) -> Mask:
        return batches.unpack(self._sides[index], self._minor)

    def draw(self, trials: int, seed: int, clock: Clock) -> None:
        graph = self._instance.graph
        batches.check_memory(stack_bytes(graph, _depth(self._algorithm, graph.n)))
        batches.check_memory(trials * (graph.n / 8 + 250))
        work = graph.n * (graph.n + graph.m) * 2.0  # a pass over the graph for each contraction
        batches.check_work(trials * work if self._algorithm > 2 else 0, clock)
        if trials and self._algorithm <= 2:
            # Their rounds contract many edges at once, so measure one path to a leaf.
            leash = batches.local_leash(clock)
            work = self._task(batches.seeds_from(seed + 1, 1), leash, branches=1)[2]
            batches.check_work(trials * work, clock)

        seeds = batches.seeds_from(seed, trials)
        for values, sides, _, complete in batches.run_in_batches(self._task, seeds, work, clock):
            self.values += values.tolist()
            self._sides += list(sides)
            clock.status = f"{len(self.values)} of {trials} runs"
            if not complete:
                raise OutOfTime


def _depth(algorithm: int, n: int) -> int:
    depth = 1
    while algorithm == 2 and n > 6:
        n = min(math.ceil(n / SHRINKAGE + 1), n - 1)
        depth += 1
    return depth


def _run(
    instance: Instance,
    algorithm: int,
    bounds: dict[int, float],
    seeds: State,
    leash: Leash,
    branches: int = 2,
) -> tuple[Floats, np.ndarray, float, bool]:
    """The finished runs' values and packed sides, the work of a full run, and whether all ran."""
    graph = instance.graph
    depth = _depth(algorithm, graph.n)
    stack, scratch = new_stack(graph, depth)
    trials = Trials(
        np.zeros(1, RUN),
        instance.limit.copy(),
        np.array([1.0 if instance.whole[0] else 1 + TOLERANCE]),
        np.array(list(bounds), np.int64),
        np.array(list(bounds.values()), np.float64),
        np.zeros(1, np.uint64),
        seeds.copy(),
        np.zeros(depth + 2, np.int32),
        np.full(len(seeds), math.inf),
        np.zeros((len(seeds), (graph.n + 7) // 8), np.uint8),
    )
    run = trials.run[0]
    run["algorithm"], run["branches"], run["depth"] = algorithm, branches, -1
    complete = False
    while not complete and leash.holds():
        run["pause"] = run["work"] + batches.SLICE
        complete = run_trials(stack, scratch, trials)
    work = run["tree_work" if algorithm == 2 else "work"]
    return trials.value[: run["trial"]], trials.sides[: run["trial"]], float(work), complete
