import itertools
import math

import numpy as np
import pytest

from nx_budgetcut._core.clock import Clock
from nx_budgetcut._problems import knapsack


def test_the_knapsack_against_every_subset():
    rng = np.random.default_rng(0)
    subsets = np.array(list(itertools.product([0, 1], repeat=10)))
    for _ in range(100):
        weight, cost = rng.integers(0, 30, (2, 10)).astype(float)
        budget = float(rng.integers(0, 100))
        least = ((1 - subsets) @ weight)[subsets @ cost <= budget].min()
        removed = knapsack.best_removal(weight, cost, budget, least + rng.integers(50), Clock())
        assert cost[removed].sum() <= budget and np.delete(weight, removed).sum() == least
        assert knapsack.best_removal(weight, cost, budget, least - 1, Clock()) is None


def test_a_knapsack_that_is_a_subset_sum():
    weight = 1 + np.sin(np.arange(30)) ** 2
    budget = math.fsum(weight[::3]) * (1 + 1e-12)
    removed = knapsack.best_removal(weight, weight, budget, 100, Clock())
    assert weight[removed].sum() == pytest.approx(budget, rel=1e-11)
