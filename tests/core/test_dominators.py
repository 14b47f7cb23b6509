"""Dominators against NetworkX's."""

import networkx as nx
import numpy as np

from nx_budgetcut._core.dominators import dominators


def test_against_networkx():
    for seed in range(200):
        n = 2 + seed % 25
        G = nx.gnm_random_graph(n, n + seed % 40, seed, directed=True)
        found = dominators(n, *np.array(G.edges, np.int32).T.copy(), 0)
        tree = nx.DiGraph((d, v) for v, d in nx.immediate_dominators(G, 0).items() if v)
        tree.add_node(0)
        reached = np.array(list(tree), np.int32)
        for v in G:
            below = nx.descendants(tree, v) | {v} if v in tree else set()
            assert set(reached[found.dominates(0 * reached + v, reached)]) == below
            assert found.size[v] == len(below)
