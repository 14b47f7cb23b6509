"""Each kernel that claims a bound, against an independent computation."""

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from nx_budgetcut._kernels.cycles import mark_cycles
from nx_budgetcut._kernels.game import new_game, solve_game
from nx_budgetcut._kernels.graph import arcs_of
from nx_budgetcut._kernels.heap import new_heap
from nx_budgetcut._kernels.scan import scan
from nx_budgetcut._model.arguments import Constraints
from nx_budgetcut._model.problem import Problem


def mark_by_scan(graph, arcs, capacity, threshold, joined):
    scan(arcs, capacity, threshold, 3, new_heap(graph.n), joined)


@pytest.mark.parametrize("mark", [mark_by_scan, mark_cycles])
def test_marked_edges_are_connected_above_the_threshold(mark):
    rng, by_paths = np.random.default_rng(0), 0
    for seed in range(60):
        G = nx.gnm_random_graph(14, int(rng.integers(10, 35)), seed)
        for *_, data in G.edges(data=True):
            data["capacity"] = int(rng.integers(0, 10))
        graph = Problem(G, ["capacity"], Constraints(), None).instance.graph
        capacity, threshold = graph.cost[:, 0].astype(np.int64), int(rng.integers(5, 20))
        joined = np.zeros(graph.m, bool)
        mark(graph, arcs_of(graph), capacity, threshold, joined)
        for u, v in zip(graph.tail[joined], graph.head[joined], strict=True):
            assert nx.minimum_cut_value(G, u, v) > threshold
        by_paths += (capacity[joined] <= threshold).sum()
    assert by_paths > 50


def test_the_game_against_a_linear_program():
    rng = np.random.default_rng(0)
    for _ in range(50):
        sides, rows = rng.integers(1, 8, 2)
        payoff = rng.integers(-3, 4, (sides, rows)).astype(float)
        game = new_game(payoff)
        value = solve_game(game, int(sides))
        best = linprog(
            np.append(np.zeros(rows), -1),
            np.column_stack((-payoff, np.ones(sides))),
            np.zeros(sides),
            [np.append(np.ones(rows), 0)],
            [1],
            bounds=[(0, None)] * rows + [(None, None)],
        )
        for figure in (value, (payoff @ game.share).min(), (game.mixture @ payoff).max()):
            assert figure == pytest.approx(-best.fun, abs=1e-9)
