"""`start`, `move_budgets`, `together` and `labels`, against brute force."""

import math
import pickle
import random
import re
from functools import partial
from itertools import permutations, product

import networkx as nx
import pandas as pd
import pytest

import nx_budgetcut as bc
from tests import oracle
from tests.routes import SPLIT_ROUTES, force

STRIPES = [[v for v in range(9) if v % 3 == part] for part in range(3)]


@pytest.fixture(params=SPLIT_ROUTES)
def route(request, monkeypatch):
    force(monkeypatch, SPLIT_ROUTES[request.param])
    return request.param


def labels_of(parts):
    return {v: number for number, part in enumerate(parts) for v in part}


def moved(G, parts, start, criterion):
    after = labels_of(parts)
    return oracle.side_weight(G, {v for v in start if start[v] != after[v]}, criterion)


def keeps(G, parts, start, move_budgets=(), together=()):
    after = labels_of(parts)
    return all(len({after[v] for v in nodes}) == 1 for nodes in together) and all(
        moved(G, parts, start, criterion) <= bound * (1 + 1e-9)
        for criterion, bound in dict(move_budgets).items()
    )


def random_plan(G, splits, rng):
    """A start near an allowed split, with budgets and lists that that split nearly keeps."""
    parts = rng.choice(sorted(splits, key=lambda split: list(map(sorted, split))))
    start = labels_of(parts)
    for v in rng.sample(list(G), rng.randint(0, len(G) // 2)):
        start[v] = rng.randrange(len(parts))
    for v in rng.sample(list(G), rng.choice([0, 0, 2]) * (len(G) > 2)):
        del start[v]
    plan = {"start": start}
    if rng.random() < 0.7:
        criteria = rng.sample(["x", "y", None], rng.randint(1, 2))
        plan["move_budgets"] = {
            c: moved(G, parts, start, c) * rng.choice([1, 1, 0.7]) for c in criteria
        }
    if rng.random() < 0.6:
        pools = [sorted(rng.choice([*parts, *parts, G])) for _ in range(rng.randint(1, 2))]
        plan["together"] = [rng.sample(pool, min(len(pool), rng.randint(2, 3))) for pool in pools]
    return plan


def test_against_brute_force(seeds):
    solved = 0
    for seed in seeds(20):
        G, groups, query = oracle.random_district_case(seed)
        if not (splits := oracle.allowed_splits(G, groups, **query)):
            continue
        plan = random_plan(G, splits, random.Random(seed))
        kept = {parts: cost for parts, cost in splits.items() if keeps(G, parts, **plan)}
        if not kept:
            with pytest.raises(nx.NetworkXUnfeasible):
                bc.multiway_cut(G, groups, "a", **query, **plan)
            continue
        cut, solved = bc.multiway_cut(G, groups, "a", **query, **plan), solved + 1
        assert cut.partition in kept and cut.optimal, seed
        assert oracle.same(cut.value, min(kept.values())), seed
    assert solved > 5


def test_any_start_leaves_the_optimum_of_two_parts_with_bounds_of_their_own():
    """The mirror image of a start may keep the bounds, with each group in the other's part."""
    G = nx.path_graph(5)
    nx.set_edge_attributes(G, dict(zip(G.edges, [5, 5, 4, 1], strict=True)), "weight")
    for groups, size, end in product([[0, 4], [0, None], [None, 4], 2], range(1, 5), range(1, 5)):
        ask = partial(bc.multiway_cut, G, groups, node_budgets={None: [size, 5 - size]})
        for start in permutations([range(end), range(end, 5)]):
            assert ask(start=start).value == ask().value


def test_a_loose_move_budget_is_not_spent_on_renaming_parts():
    G = nx.path_graph(6)
    for start in permutations([[1, 3, 4, 5], [0, 2]]):
        cut = bc.multiway_cut(G, 2, start=start, move_budgets={None: 5})
        assert moved(G, cut.partition, labels_of(start), None) <= 3


@pytest.mark.parametrize(
    ("sizes", "least"),
    [([2, 2, math.inf, 2], "2"), ([100.5, 100.2, 100.9, 1], "100.2"), ([math.inf] * 4, "inf")],
)
def test_the_least_move_budget_of_fractions_and_of_nodes_that_cannot_move(sizes, least):
    question = {"balance": {None: 0}, "start": [[0, 1, 2], [3]], "move_budgets": {"m": 1}}
    with pytest.raises(nx.NetworkXUnfeasible, match=rf"\['m'\] is 1, .* would do is {least}$"):
        bc.multiway_cut(nx.path_graph(4), 2, **question, node_data={"m": dict(enumerate(sizes))})


def test_a_refusal_names_what_together_rules_out():
    G = nx.Graph([(0, 1), (2, 3)])
    with pytest.raises(nx.NetworkXUnfeasible, match="room for only 2 of the 3 parts"):
        bc.multiway_cut(G, 3, together=[[0, 1, 2]])
    with pytest.raises(nx.NetworkXUnfeasible, match=r"node 0 and node 3 in one part.*no path"):
        bc.multiway_cut(G, 3, together=[[0, 3]], connected=True)


def test_a_refusal_gives_the_least_move_budget():
    G, question = nx.path_graph(9), {"balance": {None: 0}, "connected": True, "start": STRIPES}
    with pytest.raises(nx.NetworkXUnfeasible, match="the least value that would do is 6") as error:
        bc.multiway_cut(G, 3, **question, move_budgets={None: 2})
    assert re.search(r"move_budgets\[None\] is 2", str(error.value))
    assert bc.multiway_cut(G, 3, **question, move_budgets={None: 6}).value == 2


@pytest.mark.parametrize("parts", [2, 5])
@pytest.mark.parametrize("moves", [None, {None: 3}])
def test_an_allowed_start_is_never_lost(parts, moves, ticks):
    G = nx.grid_2d_graph(10, 10)
    start = {v: parts - 1 - v[0] * parts // 10 for v in G}
    question = {"balance": {None: 0}, "connected": True, "start": start, "move_budgets": moves}
    with pytest.warns(RuntimeWarning, match="time limit"):
        assert bc.multiway_cut(G, parts, **question, time_limit=0).labels == start


def test_parts_keep_the_order_of_any_form_of_start():
    G, parts = nx.ring_of_cliques(3, 4), [[8, 9, 10, 11], [0, 1, 2, 3], [4, 5, 6, 7]]
    rough = labels_of(parts) | {0: 0}
    first = bc.multiway_cut(G, 3, balance={None: 0}, start=rough)
    series = pd.Series(rough | {5: math.nan})
    for start in (first, pickle.loads(pickle.dumps(first)), series, [[9], [1], []]):
        assert bc.multiway_cut(G, 3, balance={None: 0}, start=start).labels == labels_of(parts)


def test_together_makes_no_neighbours():
    G, question = nx.path_graph(6), {"balance": {None: 0}, "together": [[0, 5]]}
    assert bc.multiway_cut(G, 2, **question).value == 2
    with pytest.raises(nx.NetworkXUnfeasible, match="together"):
        bc.multiway_cut(G, 2, **question, connected=True)
    with pytest.raises(
        nx.NetworkXUnfeasible, match=r"together puts .* groups\[0\] and groups\[1\]"
    ):
        bc.multiway_cut(G, [0, 3], together=[[0, 5], [5, 3]])


def test_far_nodes_lie_together_in_connected_districts():
    G, together = nx.grid_2d_graph(12, 12), [[(0, 0), (5, 6)], [(11, 0), (11, 11)]]
    cut = bc.multiway_cut(G, 4, balance={None: 0.1}, connected=True, together=together, gap=1)
    assert all(cut.labels[u] == cut.labels[v] for u, v in together)
    assert all(nx.is_connected(G.subgraph(part)) for part in cut.partition)


def test_labels():
    G = nx.MultiGraph([("a", "b", "a"), ("b", "c", "key"), ("b", "c", "c")])
    cut, nodes = bc.budgeted_min_cut(G, source="c", sink="a"), bc.budgeted_node_cut(G, source="c")
    assert list(cut.labels.items()) == [("a", 1), ("b", 0), ("c", 0)]
    assert nodes.labels == pickle.loads(pickle.dumps(nodes)).labels == {"c": 0, "a": 1}
    cut.labels.clear()
    assert cut.labels


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ({"move_budgets": {None: 1}}, "needs a start"),
        ({"start": STRIPES, "move_budgets": {None: -1}}, "negative"),
        ({"start": STRIPES, "move_budgets": {lambda v, data: -v: 1}}, "negative"),
        ({"start": [0, 0, 0, 1, 1, 1, 2, 2, 2]}, r"dict\(zip\(G, numbers\)\)"),
        ({"start": {0: 3}}, "numbered 0 to 2"),
        ({"start": {0: "north"}}, "numbered 0 to 2"),
        ({"start": {99: 0}}, "99 is not in the graph"),
        ({"start": [[0, 1], [1]]}, r"node 1 is in both start\[0\] and start\[1\]"),
        ({"start": {}}, "no node in any part"),
        ({"start": "part"}, "must be a list"),
        ({"together": [0, 5]}, "a list of lists"),
        ({"together": [[0, 99]]}, r"together\[0\] 99 is not in the graph"),
    ],
)
def test_bad_input_is_named(plan, message):
    with pytest.raises((ValueError, TypeError, nx.NetworkXException), match=message):
        bc.multiway_cut(nx.path_graph(9), 3, **plan)
