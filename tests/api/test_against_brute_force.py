"""Every exact function against brute force, on each of the engine's routes."""

import itertools
import math
import random
import re

import networkx as nx
import pytest

import nx_budgetcut as bc
from nx_budgetcut._problems import interdiction_search
from tests import oracle
from tests.oracle import (
    DIRECTED,
    DIRECTED_FLOWS,
    EVERY,
    POLYNOMIAL,
    at_most,
    check_cut,
    cut_cost,
    same,
    split,
)
from tests.routes import force

KINDS = {"polynomial": POLYNOMIAL, "hard": EVERY, "arcs": DIRECTED, "flows": DIRECTED_FLOWS}
kinds = pytest.mark.parametrize("kinds", KINDS.values(), ids=KINDS)
pytestmark = pytest.mark.filterwarnings("ignore:.*ignore_direction")


def feasible_cases(seeds, kinds, weights, call, most=9):
    """Each case that has an allowed side, with those sides. `call` must refuse the others."""
    feasible = 0
    for seed in seeds:
        print("seed", seed)
        G, query = oracle.random_case(seed, kinds, most)
        sides = oracle.allowed_sides(G, weights, **query)
        if sides:
            feasible += 1
            yield G, query, sides, call(G, query)
        else:
            with pytest.raises(nx.NetworkXUnfeasible):
                call(G, query)
    assert feasible > len(seeds) / 2


def optimal(G, sides):
    least = min(cut_cost(G, S, "a") for S in sides)
    return [S for S in sides if same(cut_cost(G, S, "a"), least)]


@kinds
def test_budgeted_min_cut(seeds, kinds):
    def call(G, query):
        return bc.budgeted_min_cut(G, "a", n_jobs=2, **query)

    for G, query, sides, cut in feasible_cases(seeds(80), kinds, ["a"], call):
        check_cut(G, cut, **query)
        S, T = cut.partition
        assert S in optimal(G, sides)
        assert cut.optimal and cut.lower_bound == cut.value == cut.edge_costs["a"]
        assert len(S) <= len(T) or T not in sides or G.is_directed()


@kinds
def test_all_optima(seeds, kinds):
    def call(G, query):
        return bc.all_budgeted_min_cuts(G, "a", **query)

    for G, query, sides, cuts in feasible_cases(seeds(40), kinds, ["a"], call):
        cuts, wanted = list(cuts), {split(G, S) for S in optimal(G, oracle.listed(G, sides, query))}
        assert len(cuts) == len(wanted)
        assert {split(G, cut.partition[0]) for cut in cuts} == wanted
        for cut in cuts[:5]:
            check_cut(G, cut, **query)
            assert cut.optimal and cut.value == cut.edge_costs["a"]


@kinds
def test_minimal_optima(seeds, kinds):
    def call(G, query):
        return bc.all_budgeted_min_cuts(G, "a", minimal=True, **query)

    for G, _, sides, cuts in feasible_cases(seeds(40), kinds, ["a"], call):
        best = optimal(G, sides)
        wanted = [S for S in best if not any(other < S for other in best)]
        assert sorted(sorted(cut.partition[0]) for cut in cuts) == sorted(map(sorted, wanted))


@kinds
def test_ranked_cuts(seeds, kinds):
    def call(G, query):
        return bc.ranked_cuts(G, "a", **query)

    for G, query, sides, cuts in feasible_cases(seeds(30), kinds, ["a"], call):
        sides = oracle.listed(G, sides, query)
        cuts, wanted = list(cuts), {split(G, S): cut_cost(G, S, "a") for S in sides}
        assert len(cuts) == len(wanted)
        assert {split(G, cut.partition[0]): cut.value for cut in cuts} == wanted
        assert all(at_most(a.value, b.value) for a, b in itertools.pairwise(cuts))
        assert all(cut.optimal == same(cut.value, cuts[0].value) for cut in cuts)
        top = cuts[len(cuts) // 3].value
        some = list(bc.ranked_cuts(G, "a", max_value=top, **query))
        assert len(some) == sum(at_most(value, top) for value in wanted.values())


@kinds
@pytest.mark.parametrize("weights", ["ab", "bca"])
def test_pareto_cuts(seeds, kinds, weights):
    def call(G, query):
        return bc.pareto_cuts(G, list(weights), **query)

    def vector(G, S):
        return tuple(round(cut_cost(G, S, name), 9) for name in weights)

    for G, query, sides, cuts in feasible_cases(seeds(25), kinds, weights, call):
        vectors = {vector(G, S) for S in sides}
        front = [p for p in vectors if not any(q != p and all(map(at_most, q, p)) for q in vectors)]
        assert [vector(G, cut.partition[0]) for cut in cuts] == sorted(front)
        for cut in cuts:
            check_cut(G, cut, **query)
            assert cut.optimal and cut.value == cut.edge_costs[weights[0]]


@kinds
def test_minmax_cut(seeds, kinds):
    def call(G, query):
        return bc.minmax_cut(G, ["a", "b"], **query)

    for G, query, sides, cut in feasible_cases(seeds(35), kinds, "ab", call):
        check_cut(G, cut, **query)
        assert same(cut.value, min(max(cut_cost(G, S, c) for c in "ab") for S in sides))
        assert cut.optimal and cut.value == max(cut.edge_costs[c] for c in "ab")


@kinds
@pytest.mark.parametrize("size", ["x", None])
def test_min_size_cut(seeds, kinds, size):
    def call(G, query):
        return bc.min_size_cut(G, size, **query)

    for G, query, sides, cut in feasible_cases(seeds(30), kinds, [], call):
        check_cut(G, cut, **query)
        assert same(cut.value, min(oracle.side_weight(G, S, size) for S in sides))
        assert cut.optimal and cut.value == cut.node_weights[size]


def kept_after_best_removal(G, S, cost, budget):
    states = {0: 0}  # the least weight kept, by what was spent
    for data in oracle.cut_edges(G, S):
        price = 1 if cost is None else data[cost]
        options = [(spent, kept + data["a"]) for spent, kept in states.items()]
        options += [(s + price, kept) for s, kept in states.items() if at_most(s + price, budget)]
        states = dict(sorted(options, reverse=True))
    return min(states.values())


@pytest.mark.parametrize("cost", [None, "b"])
def test_connectivity_interdiction(seeds, cost, monkeypatch):
    for seed in seeds(64):
        print("seed", seed)
        # With no share for enumeration, the branch and bound must do the proving.
        races = seed & 8
        monkeypatch.setattr(interdiction_search, "_HEAD_START_RESTARTS", 0 if races else 9)
        monkeypatch.setattr(interdiction_search, "_ENUMERATION_SHARE", 1e-9 if races else 9)
        G, query = oracle.random_case(seed, ("source", "sink", "directed")[: 2 + seed // 2 % 2], 8)
        query = {"source": [0], "sink": [1]} if seed & 4 else query
        prices = [1 if cost is None else d[cost] for *_, d in G.edges(data=True)]
        rng = random.Random(seed)
        budget = sum(p for p in rng.sample(prices, min(len(prices), seed % 4)) if p < math.inf)
        wanted = min(
            kept_after_best_removal(G, S, cost, budget)
            for S in oracle.allowed_sides(G, [], **query)
        )
        if wanted == math.inf:
            with pytest.raises(nx.NetworkXUnfeasible):
                bc.connectivity_interdiction(G, "a", cost=cost, budget=budget, **query)
            continue
        attack = bc.connectivity_interdiction(G, "a", cost=cost, budget=budget, **query)
        assert same(attack.value, wanted) and attack.optimal and attack.lower_bound == attack.value
        spent = oracle.add(1 if cost is None else G.edges[e][cost] for e in attack.removed)
        assert same(spent, attack.cost) and at_most(spent, budget)
        G.remove_edges_from(attack.removed)
        check_cut(G, attack.cut, **query)


@kinds
def test_an_infeasible_bound_is_told_what_would_do(seeds, kinds, monkeypatch):
    force(monkeypatch, {"no_cut._HARD_SECONDS": 60})  # a busy machine must not cut it short
    suggestions = 0
    for seed in seeds(500):
        if suggestions and seed not in seeds(150):
            break
        G, query = oracle.random_case(seed, kinds, most=7)
        if oracle.allowed_sides(G, ["a"], **query):
            continue
        with pytest.raises(nx.NetworkXUnfeasible) as caught:
            bc.budgeted_min_cut(G, "a", **query)
        for argument in {"edge_budgets", "node_budgets", "node_minimums"} & query.keys():
            for name in query[argument]:
                is_minimum = argument == "node_minimums"
                loose = (-1e6 if name == "z" else 0) if is_minimum else math.inf
                rest = query | {argument: query[argument] | {name: loose}}
                total = cut_cost if argument == "edge_budgets" else oracle.side_weight
                totals = [total(G, S, name) for S in oracle.allowed_sides(G, ["a"], **rest)]
                told = re.search(
                    rf"unchanged, {argument}\[{name!r}\] is \S+ and the \w+ value that would do "
                    r"is (\S+?)(\. |$)",
                    str(caught.value),
                )
                assert bool(told) == bool(totals), (seed, str(caught.value))
                if told:
                    suggestions += 1
                    best = max(totals) if is_minimum else min(totals)
                    assert float(told[1]) == pytest.approx(best, rel=1e-9, abs=1e-12), seed
    assert suggestions
