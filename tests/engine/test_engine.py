"""The engine's parts, and graphs too large for brute force."""

import collections
import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest

import nx_budgetcut as bc
from benchmarks.graphs import FAMILIES, generated
from nx_budgetcut._engine.search.driver import Search
from tests import oracle
from tests.transforms import TRANSFORMS


def test_the_random_cases_reach_the_sweep_and_the_branching(monkeypatch, seeds, route):
    """Contraction alone settles many small graphs, which would leave the search untested."""
    searches, allocate = [], Search._allocate

    def watched(search, *arguments):
        allocate(search, *arguments)
        search.tree.levels[1:]["flow"] = -1
        searches.append(search)

    monkeypatch.setattr(Search, "_allocate", watched)
    reached = collections.Counter()
    for seed in seeds(120):
        G, query = oracle.random_case(seed)
        searches.clear()
        if oracle.allowed_sides(G, ["a"], **query):
            bc.budgeted_min_cut(G, "a", **query)
            depth = max(((s.tree.levels["flow"] >= 0).sum() - 1 for s in searches), default=0)
            reached.update(sweep=int(depth >= 1), branching=int(depth >= 2))
    print(route, reached)
    assert reached["sweep"] >= 30 and reached["branching"] >= 10


@pytest.mark.parametrize("family", FAMILIES)
def test_plain_cuts_agree_with_networkx(family, route):
    G = generated(family, 100, 2)
    assert bc.budgeted_min_cut(G, "c0").value == nx.stoer_wagner(G, "c0")[0]
    ends = {"source": range(10), "sink": range(50, 60)}
    value = bc.budgeted_min_cut(G, "c0", **ends).value
    G.add_edges_from((name, v) for name, nodes in ends.items() for v in nodes)
    assert value == nx.minimum_cut_value(G, "source", "sink", capacity="c0")


@pytest.mark.parametrize("criteria", [2, 3, 5])
def test_a_long_ring_against_every_pair_of_edges(criteria):
    G = generated("ring", 1500, criteria)
    costs = np.array([list(data.values()) for *_, data in G.edges(data=True)])
    pairs = (costs[:, None] + costs[None])[np.triu_indices(len(costs), 1)]
    budget = 1600 // criteria
    values = np.sort(pairs[(pairs[:, 1:] <= budget).all(axis=1), 0])
    budgets = {f"c{i}": budget for i in range(1, criteria)}
    ranked = itertools.islice(bc.ranked_cuts(G, "c0", edge_budgets=budgets), 100)
    assert [cut.value for cut in ranked] == values[:100].tolist()
    assert bc.minmax_cut(G, ["c0", *budgets]).value == pairs.max(axis=1).min()


@pytest.mark.parametrize("transform", TRANSFORMS)
@pytest.mark.parametrize(("family", "degree"), [("regular", 6), ("ladder", 3), ("clusters", 7)])
def test_changes_that_must_not_alter_the_value(family, degree, transform):
    G = generated(family, 3000, 3)
    query = {"edge_budgets": {"c1": 280 * degree, "c2": 280 * degree}, "node_budgets": {"w0": 2000}}
    H, changed, factor = transform(G, query, random.Random(0))
    value = bc.budgeted_min_cut(G, "c0", **query).value
    assert oracle.same(bc.budgeted_min_cut(H, "c0", **changed).value, value * factor)


def test_a_light_hub_between_two_heavy_triangles(route):
    for order in itertools.permutations(["hub", "a", "d"]):
        G = nx.empty_graph(order)
        nx.add_cycle(G, "abc", weight=5)
        nx.add_cycle(G, "def", weight=5)
        nx.add_path(G, ["a", "hub", "d"], weight=2)
        assert bc.budgeted_min_cut(G, node_budgets={None: 2}).partition[0] == {"hub"}


def test_merged_sinks_do_not_make_a_side_connected():
    with pytest.raises(nx.NetworkXUnfeasible, match="disconnected"):
        bc.budgeted_min_cut(nx.path_graph(3), sink=[0, 2], connected=True)


def test_weights_across_thirty_orders_of_magnitude(seeds):
    for seed in seeds(30):
        rng = random.Random(seed)
        G = oracle.random_graph(rng, 8)
        for *_, data in [*G.edges(data=True), *G.nodes(data=True)]:
            data.update({name: 10 ** rng.uniform(-15, 15) + 0.1**16 for name in data})
        S = set(rng.sample(list(G), 3))
        query = {
            "edge_budgets": {"b": oracle.cut_cost(G, S, "b")},
            rng.choice(["node_budgets", "node_minimums"]): {"x": oracle.side_weight(G, S, "x")},
        }
        least = min(oracle.cut_cost(G, R, "a") for R in oracle.allowed_sides(G, ["a"], **query))
        assert oracle.same(bc.budgeted_min_cut(G, "a", **query).value, least), seed


def test_shapes_that_trap_a_search():
    assert bc.budgeted_min_cut(nx.complete_graph(150)).value == 149
    assert (
        bc.budgeted_min_cut(nx.star_graph(5000), source=0, node_budgets={None: 100}).value == 4901
    )
    assert len(list(bc.all_budgeted_min_cuts(nx.complete_bipartite_graph(3, 5000)))) == 5000
    assert len(list(bc.all_budgeted_min_cuts(nx.cycle_graph(300)))) == math.comb(300, 2)
    pieces = nx.disjoint_union_all([nx.cycle_graph(5)] * 2000)
    assert bc.budgeted_min_cut(pieces, node_budgets={None: 4}).value == 2
    with pytest.raises(nx.NetworkXUnfeasible):
        bc.budgeted_min_cut(pieces, connected=True)


def test_connected_optima_keep_coming_when_every_cut_is_free():
    G = nx.grid_2d_graph(12, 12)
    cuts = bc.all_budgeted_min_cuts(G, lambda u, v, data: 0, connected=True, time_limit=60)
    assert len(set(itertools.islice(cuts, 500))) == 500


def test_a_size_that_whole_components_cannot_make():
    G = nx.disjoint_union_all([nx.cycle_graph(3)] * 60)
    cut = bc.budgeted_min_cut(G, node_budgets={None: 31}, node_minimums={None: 31}, time_limit=60)
    assert cut.value == 2 and cut.optimal
