"""`worst_failures` against enumeration, on every route, and on the shapes that strain it."""

import itertools
import math
import random
import tracemalloc

import networkx as nx
import numpy as np
import pytest

import nx_budgetcut as bc
from benchmarks.graphs import generated, with_ducts
from nx_budgetcut._core.clock import Clock
from nx_budgetcut._input.risks import labels_in
from tests.failures.reference import (
    Meaning,
    check_failures,
    elements_of,
    random_feeders,
    random_question,
)
from tests.routes import FAILURE_ROUTES, force

pytestmark = pytest.mark.filterwarnings("ignore:.*no failure loses them")

NODES = {"edge_failures": False, "node_failures": True}


@pytest.fixture(params=FAILURE_ROUTES)
def route(request, monkeypatch):
    force(monkeypatch, FAILURE_ROUTES[request.param])
    return request.param


def questions(seeds):
    for seed in seeds:
        G, question = random_question(seed)
        meaning = Meaning(G, "size", **question)
        can_fail = any(kind != "edges" or name[0] != name[1] for kind, name in meaning.cost)
        if can_fail and sum(1 for _ in itertools.islice(meaning.affordable(), 2501)) <= 2500:
            yield G, question, meaning


def test_against_enumeration(route, seeds):
    count = 0
    for G, question, meaning in questions(seeds(50)):
        every, failures = meaning.every(), list(bc.worst_failures(G, "size", **question))
        assert len(failures) == len(every)
        check_failures(failures, meaning, every)
        for failure in failures[:3]:
            out = meaning.taken(elements_of(failure))
            down = [e for e in G.edges if {("edges", e), ("nodes", e[0]), ("nodes", e[1])} & out]
            assert failure.edges_in(G) == down
        count += len(failures)
    assert count > 100


def test_many_overlapping_risks_against_enumeration(monkeypatch):
    force(monkeypatch, {"subsets._MOST_SETS": 0})
    for seed in range(40):
        rng, G = random.Random(seed), nx.gnm_random_graph(8, 12, seed, directed=seed % 4 == 3)
        nx.set_edge_attributes(G, {edge: [] for edge in G.edges}, "risks")
        for risk in [*range(6)] * 2:
            G.edges[rng.choice(list(G.edges))]["risks"].append(risk)
        question = {"source": [0], "budget": 2, "edge_risks": "risks", "compound": seed % 3 > 0}
        failures, meaning = list(bc.worst_failures(G, **question)), Meaning(G, **question)
        every = meaning.every()
        assert len(failures) == len(every)
        check_failures(failures, meaning, every)


def test_a_large_failure_is_soon_seen_not_to_be_compound():
    G = nx.DiGraph([*itertools.product("ab", range(120)), ("s", "b")])
    worst = next(bc.worst_failures(G, source=["a", "s"], budget=41, compound=False))
    assert (worst.value, worst.cost) == (41, 41)


def check_distinct(G, question, meaning):
    """Return how many failures it leaves out."""
    every, failures = meaning.every(), list(bc.worst_failures(G, "size", **question, distinct=True))
    areas = {each: frozenset(filter(meaning.size.get, meaning.lost(each))) for each in every}
    listed = {elements: every[elements] for elements in map(elements_of, failures)}
    assert len(failures) == len({areas[each] for each in listed}) == len(set(areas.values()))
    check_failures(failures, meaning, listed)
    return len(every) - len(failures)


def test_distinct_failures_against_enumeration(route, seeds):
    dropped = 0
    for G, question, meaning in questions(seeds(30)):
        for v in list(G)[::2] + list(G)[1::4]:
            G.nodes[v]["size"] = meaning.size[v] = 0
        dropped += check_distinct(G, question, meaning)
    assert dropped > 10


def test_distinct_failures_of_feeders_in_ducts_against_enumeration():
    dropped = 0
    for G, question in map(random_feeders, range(60)):
        dropped += check_distinct(G, question, Meaning(G, "size", **question))
    assert dropped > 100


def test_a_spur_that_two_risks_lose_decides_where_a_chain_must_be_blocked():
    """Only with the spur still supplied does the failure of all three loads not fall in two."""
    G = nx.MultiGraph()
    nx.add_path(G, "saxbt")
    for u, v, risk in "st1", "sp1", "xy1", "sq2", "xy2":
        G.add_edge(u, v, risks=[risk])
    nx.set_node_attributes(G, {v: int(v in "tpq") for v in G}, "size")
    question = {"source": ["s"], "budget": 3, "edge_risks": "risks", "compound": False}
    assert next(bc.worst_failures(G, "size", **question, distinct=True)).value == 3
    check_distinct(G, question, Meaning(G, "size", **question))


@pytest.mark.parametrize(
    "ducts",
    [
        {},
        {"edge_risks": lambda u, v, _: max(abs(u), abs(v)) // 3},
        {
            "edge_risks": lambda u, v, _: min(u, v) // 3 if min(u, v) > 0 else None,
            "compound": False,
        },
    ],
)
def test_a_flood_of_equal_failures_is_never_searched(ticks, ducts):
    G = nx.cycle_graph(3000)
    G.add_edges_from((v, -v) for v in range(1, 3000, 7))
    nx.set_node_attributes(G, {v: {1000: 5, 2000: 7}.get(v, 0) for v in G}, "load")
    question = {"source": 0, "budget": 3, "node_failures": True, "distinct": True} | ducts
    assert [f.value for f in bc.worst_failures(G, "load", **question, time_limit=300)] == [12, 7, 5]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_routes_and_workers_agree_on_larger_graphs(seed, monkeypatch):
    G = with_ducts(nx.MultiGraph(generated(["torus", "ladder"][seed], 25, 1, seed)), 3 * seed)
    question = {"sink": [0, 9, 20], "budget": 3, "edge_risks": "risks"} | NODES

    def first(**options):
        return list(itertools.islice(bc.worst_failures(G, "w0", **question, **options), 40))

    usual = first()
    for settings in FAILURE_ROUTES.values():
        with monkeypatch.context() as patch:
            force(patch, settings)
            failures = first()
            assert [each.value for each in failures] == [each.value for each in usual]
            assert failures == first(n_jobs=2)


def test_time_limits_leave_true_failures_and_bounds(route, seeds, ticks):
    stopped = 0
    for limit, (G, question, meaning) in enumerate(questions(seeds(25))):
        every, listed = meaning.every(), []
        try:
            listed.extend(bc.worst_failures(G, "size", **question, time_limit=2 + 3 * limit))
        except bc.TimeLimitExceeded as error:
            stopped += 1
            assert len({*listed, *error.cuts}) == len(listed) + len(error.cuts)
            for failure in error.cuts:
                assert math.isclose(failure.value, every[elements_of(failure)])
                assert failure.upper_bound >= float(max(every.values())) * (1 - 1e-9)
                assert not failure.optimal or math.isclose(failure.value, max(every.values()))
        check_failures(listed, meaning, every)
    assert stopped


def test_ctrl_c_holds_the_worst_so_far(monkeypatch):
    looks = itertools.count()

    def check(clock):
        if next(looks) > 30:
            raise KeyboardInterrupt

    monkeypatch.setattr(Clock, "check", check)
    with pytest.raises(KeyboardInterrupt) as caught:
        next(bc.worst_failures(generated("torus", 400, 1), "w0", sink=[0, 99], budget=7, **NODES))
    (failure,) = caught.value.cuts
    assert not failure.optimal and 0 < failure.lower_bound < failure.upper_bound


@pytest.mark.parametrize("risks", [None, "risks"])
def test_a_short_search_leaves_a_good_failure(risks, ticks):
    """No worse than the heaviest nodes, with a bound of no more than can be lost."""
    G = with_ducts(nx.MultiGraph(nx.random_regular_graph(4, 300, seed=1)), 50)
    size = {v: v * 37 % 101 + 0.5 for v in G}
    nx.set_node_attributes(G, size, "load")
    question = {"source": range(10), "budget": 15, "edge_risks": risks} | NODES
    with pytest.raises(bc.TimeLimitExceeded) as caught:
        next(bc.worst_failures(G, "load", **question, time_limit=400))
    (failure,), sizes = caught.value.cuts, sorted(size[v] for v in range(10, 300))
    assert sum(sizes[-15:]) <= failure.value < failure.upper_bound <= sum(sizes)


def test_a_few_large_risks(ticks):
    G = nx.grid_2d_graph(6, 6)
    nx.set_edge_attributes(G, {(u, v): [f"row {u[0]}", f"column {u[1]}"] for u, v in G.edges}, "r")
    question = {"source": [(0, 0), (5, 5)], "budget": 2, "edge_failures": False, "edge_risks": "r"}
    failures, meaning = (
        list(bc.worst_failures(G, **question, time_limit=100)),
        Meaning(G, **question),
    )
    every = meaning.every()
    assert len(failures) == len(every)
    check_failures(failures, meaning, every)


def test_paths_follow_the_arcs_from_a_source_or_to_a_sink():
    G = nx.DiGraph([(0, 1), (1, 2), (2, 3), (3, 0)])
    downstream, upstream = (
        next(bc.worst_failures(G, budget=1, **{r: 0})) for r in ("source", "sink")
    )
    assert (downstream.edges, upstream.edges) == (((0, 1),), ((3, 0),))
    assert downstream.lost == upstream.lost == {1, 2, 3}
    with pytest.warns(UserWarning, match="3 of the 4 nodes .* ignore_direction=True"):
        assert not list(bc.worst_failures(nx.path_graph(4, nx.DiGraph), source=3, budget=1))


def test_ties_by_the_million_are_streamed():
    failures = bc.worst_failures(nx.star_graph(1000), sink=0, budget=3, **NODES)
    assert next(failures).optimal and next(failures).optimal
    tracemalloc.start()
    assert all(each.value == 3 for each in itertools.islice(failures, 100_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10**7


@pytest.mark.parametrize("ways", [{}, NODES])
def test_a_budget_of_one_on_long_paths_and_rings(ways):
    n = 30_000
    failures = list(bc.worst_failures(nx.path_graph(n), sink=0, budget=1, **ways))
    assert [each.value for each in failures] == list(range(n - 1, 0, -1))
    assert failures[-2].lost == {n - 2, n - 1}
    on_ring = list(bc.worst_failures(nx.cycle_graph(n), sink=0, budget=1, **ways))
    assert len(on_ring) == (n - 1 if ways else 0)


def test_a_large_budget_on_a_star_takes_the_heaviest_leaves():
    G = nx.star_graph(200)
    nx.set_node_attributes(G, {v: v * 37 % 211 for v in G}, "load")
    worst = next(bc.worst_failures(G, "load", sink=0, budget=40, **NODES))
    assert worst.value == sum(sorted(v * 37 % 211 for v in G)[-40:])


def test_an_endless_budget_and_extreme_numbers():
    G = nx.path_graph(4)
    nx.set_node_attributes(G, {0: 0, 1: 1e200, 2: 1e-200, 3: 1e-300}, "load")
    for cost in (1, 1e308, 1e-300, 1 / 3):
        nx.set_edge_attributes(G, cost, "cost")
        failures = bc.worst_failures(G, "load", sink=0, budget=math.inf, edge_failures="cost")
        assert [(each.value, each.cost) for each in failures] == [
            (value, cost) for value in (1e200, 1e-200, 1e-300)
        ]
    nx.set_edge_attributes(G, 1e308, "cost")
    failures = bc.worst_failures(G, sink=[0, 3], budget=math.inf, edge_failures="cost")
    assert next(failures).cost == math.inf


def test_fractional_costs_meet_the_budget():
    G = nx.Graph([(0, 1, {"cost": 0.1}), (0, 2, {"cost": 0.2}), (1, 2, {"cost": math.inf})])
    for budget, count in ((0.3, 1), (0.2999, 0), (0, 0)):
        assert len(list(bc.worst_failures(G, sink=0, budget=budget, edge_failures="cost"))) == count


def test_the_forms_of_risks():
    G = nx.MultiGraph([(0, 1), (0, 1), (1, 2), (1, 2), (2, 2)])
    values = [("a", 1), {("a", 1), "b"}, np.array(["b"]), ["b", None], "loop"]
    nx.set_edge_attributes(G, dict(zip(G.edges, values, strict=True)), "duct")
    G.add_edge(0, 3, duct=math.nan)
    question = {"sink": 0, "budget": 1, "edge_failures": False, "risk_costs": {"loop": 1}}
    for risks in ("duct", lambda u, v, data: iter(labels_in(data["duct"]))):
        failures = bc.worst_failures(G, edge_risks=risks, **question)
        assert [(each.risks, each.value) for each in failures] == [((("a", 1),), 2), (("b",), 1)]
    beside = {"flood": {1: "river", 3: "river"}}
    question = {"sink": 0, "budget": 1, "node_risks": "flood", "node_data": beside}
    assert next(bc.worst_failures(G, **question)).lost == {1, 2, 3}


def test_snapshots_and_directed_graphs():
    G = nx.DiGraph([(1, 0), (0, 1), (2, 1)])
    (worst, other) = bc.worst_failures(G, sink=0, budget=2, ignore_direction=True)
    assert worst.edges_in(G) == [(1, 0), (0, 1)] and other.edges == ((2, 1),)
    snapshot = bc.CutGraph.from_networkx(G, ignore_direction=True)
    assert list(bc.worst_failures(snapshot, sink=0, budget=2)) == [worst, other]
    with pytest.raises(nx.NetworkXError, match="needs a NetworkX graph"):
        bc.worst_failures(snapshot, sink=0, budget=2, edge_risks="duct")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sink": []}, "no sink"),
        ({"sink": None}, "no source and no sink"),
        ({"sink": None, "source": []}, "no source"),
        ({"source": 1}, "source= or sink=, and not both"),
        ({"sink": 9}, "sink 9 is not in the graph"),
        ({"budget": -1}, "budget is -1, which is negative"),
        ({"edge_failures": False}, "nothing can fail"),
        ({"edge_failures": "never"}, "nothing can fail"),
        ({"edge_failures": "zero"}, r"'zero' of edge \(0, 1\) is 0, and .* must be positive"),
        ({"node_failures": lambda v, data: -1}, "of node 0 is -1, and .* must be positive"),
        ({"edge_risks": "duct", "risk_costs": {"north": 0}}, "is 0, which is not positive"),
        ({"edge_risks": "duct", "risk_costs": {"nort": 1}}, "no edge or node has; did you mean"),
        ({"risk_costs": [1]}, "risk_costs must be a dict"),
        ({"edge_risks": "dutc"}, "no edge has the attribute 'dutc'; did you mean 'duct'"),
        ({"edge_risks": "text"}, "looks like a list"),
        ({"edge_risks": lambda u, v, data: [[1]]}, "neither a hashable label"),
        ({"edge_risks": {"north": [(0, 1)]}}, "must be an attribute name or a callable"),
        ({"size": lambda v, data: -1}, "negative"),
        ({"compound": None}, "compound must be True or False"),
    ],
)
def test_bad_input_is_named_by_the_call(change, message):
    G = nx.Graph([(0, 1, {"never": math.inf, "zero": 0, "duct": "north", "text": "['a', 'b']"})])
    with pytest.raises((ValueError, TypeError, nx.NetworkXException), match=message):
        bc.worst_failures(G, **{"sink": 0, "budget": 1} | change)


def test_none_as_a_cost_is_warned_of():
    with pytest.warns(UserWarning, match="lets every node fail"):
        worst = next(bc.worst_failures(nx.path_graph(2), sink=0, budget=1, node_failures=None))
    assert worst.nodes == (0,)
