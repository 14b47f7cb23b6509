"""Single runs of the printed algorithms, against probabilities computed exactly."""

import collections
import functools
import itertools
import math
import random

import networkx as nx
import pytest

import nx_budgetcut as bc
from tests import oracle

TRIALS = 20_000


class Chain:
    """The algorithms as Markov chains on partitions of the nodes. The objective is "a"."""

    def __init__(self, G, edge_budgets=None, node_budgets=None, sink=()):
        self.G, self.budgets = G, edge_budgets or {}
        self.query = {"edge_budgets": edge_budgets, "node_budgets": node_budgets, "sink": sink}
        self.start = frozenset(frozenset([v]) for v in G)
        self.contract = functools.cache(self.contract)
        self.algorithm_2 = functools.cache(self.algorithm_2)

    def edges(self, parts, name):
        part = {v: p for p in parts for v in p}
        costs = collections.Counter()
        for u, v, cost in self.G.edges(data=name):
            if part[u] != part[v]:
                costs[frozenset((part[u], part[v]))] += cost
        return costs

    def merge(self, parts, group):
        hit = {p for p in parts if any(p & q for q in group)}
        return parts - hit | {frozenset().union(*hit)} if hit else parts

    def draw(self, parts, costs):
        if not sum(costs.values()):
            costs = dict.fromkeys(itertools.combinations(parts, 2), 1)
        return [(self.merge(parts, e), c / sum(costs.values())) for e, c in costs.items() if c]

    def step_1(self, parts):
        ((name, b),), n = self.budgets.items(), len(parts)
        costs = self.edges(parts, name)
        if sum(costs.values()) <= b * (n - 1) / 6:
            return self.draw(parts, self.edges(parts, "a"))
        states = {parts: 1.0}
        for edge, cost in costs.items():
            miss = (1 - min(1, 3 * cost / (b * (n - 1)))) ** 10
            states = mix(
                (outcome, p * q)
                for state, p in states.items()
                for outcome, q in ((state, miss), (self.merge(state, edge), 1 - miss))
            )
        void = states.pop(parts)
        return [(state, p / (1 - void)) for state, p in states.items()]

    def step_3(self, parts):
        def violated(part):
            over = (c for c, b in self.budgets.items() if oracle.cut_cost(self.G, part, c) > b)
            return next(over, "a")

        for name, count in collections.Counter(map(violated, parts)).items():
            costs = {e: c for e, c in self.edges(parts, name).items() if name in map(violated, e)}
            yield from ((state, p * count / len(parts)) for state, p in self.draw(parts, costs))

    def merge_heavy(self, parts):
        return self.merge(parts, [p for p in parts if not oracle.allowed(self.G, p, **self.query)])

    def step_4(self, parts):
        return [(self.merge_heavy(s), p) for s, p in self.draw(parts, self.edges(parts, "a"))]

    def contract(self, parts, step, size):
        if len(parts) <= size:
            return {parts: 1.0}
        return then(mix(step(parts)), lambda state: self.contract(state, step, size))

    def cuts(self, parts):
        """Each cut of the contracted graph; None in place of one that is not allowed."""
        others = list(parts)[1:]
        for size in range(1, len(parts)):
            for chosen in itertools.combinations(others, size):
                cut = oracle.split(self.G, frozenset().union(*chosen))
                yield cut if any(oracle.allowed(self.G, S, **self.query) for S in cut) else None

    def value(self, cut):
        return math.inf if cut is None else oracle.cut_cost(self.G, next(iter(cut)), "a")

    def uniform(self, cuts):
        cuts = list(cuts) or [None]
        return mix((cut, 1 / len(cuts)) for cut in cuts)

    def algorithm_1(self, parts):
        return then(self.contract(parts, self.step_1, 4), lambda s: self.uniform(self.cuts(s)))

    def algorithm_2(self, parts):
        n = len(parts)
        if n <= 6:
            return self.uniform(self.cuts(parts))
        t = min(n - 1, math.ceil(n / 2 ** ((1 - math.exp(-5)) / 3) + 1))
        once = then(self.contract(parts, self.step_1, t), self.algorithm_2).items()
        return mix((min(a, b, key=self.value), p * q) for a, p in once for b, q in once)

    def algorithm_3(self, parts):
        final = self.contract(parts, self.step_3, 2 * len(self.budgets) + 2)
        return then(final, lambda state: self.uniform(self.cuts(state)))

    def algorithm_4(self, parts):
        def cheapest(state):
            least = min(map(self.value, self.cuts(state)))
            return self.uniform(cut for cut in self.cuts(state) if self.value(cut) == least)

        return then(self.contract(self.merge_heavy(parts), self.step_4, 3), cheapest)


def mix(outcomes):
    total = collections.Counter()
    for outcome, p in outcomes:
        total[outcome] += p
    return total


def then(states, step):
    return mix((after, p * q) for state, p in states.items() for after, q in step(state).items())


def tiny(n, m, seed, costs=(0, 1, 1, 2, 3)):
    rng = random.Random(seed)
    G = nx.MultiGraph(nx.gnm_random_graph(n, m, seed))
    G.add_edge(*next(iter(G.edges())))
    for *_, data in G.edges(data=True):
        data.update(a=rng.choice(costs), b=rng.randint(0, 4), c=rng.randint(1, 3))
    return G


@pytest.mark.parametrize(
    ("algorithm", "G", "query"),
    [
        (1, tiny(6, 8, 1), {"edge_budgets": {"b": 30}}),  # line 5
        (1, tiny(6, 7, 2), {"edge_budgets": {"b": 14}}),  # line 9, and then line 5
        (1, tiny(6, 6, 3), {"edge_budgets": {"b": 2}}),  # probabilities above 1
        (1, tiny(6, 3, 4, costs=[0]), {"edge_budgets": {"b": 40}}),  # nothing to draw from
        (2, tiny(7, 8, 5), {"edge_budgets": {"b": 12}}),
        (2, tiny(8, 8, 6), {"edge_budgets": {"b": 30}}),
        (3, tiny(5, 7, 7), {}),
        (3, tiny(6, 9, 8), {"edge_budgets": {"b": 6}}),
        (3, tiny(7, 10, 9), {"edge_budgets": {"b": 7, "c": 6}}),
        (4, tiny(6, 9, 10), {"node_budgets": {None: 2}}),
        (4, tiny(6, 8, 11, costs=[1]), {"node_budgets": {None: 3}, "sink": [0]}),
        (4, tiny(6, 3, 12), {"sink": [0, 1]}),
    ],
)
def test_frequencies(algorithm, G, query):
    chain = Chain(G, **query)
    exact = getattr(chain, f"algorithm_{algorithm}")(chain.start)
    assert sum(exact.values()) == pytest.approx(1)
    cuts = bc.sample_cuts(G, "a", algorithm=algorithm, trials=TRIALS, seed=algorithm, **query)
    seen = collections.Counter(cut and frozenset(cut.partition) for cut in cuts)
    assert seen.keys() <= {cut for cut, p in exact.items() if p > 0}
    for cut, p in exact.items():
        assert abs(seen[cut] - TRIALS * p) <= 4.5 * math.sqrt(TRIALS * p * max(1 - p, 0)) + 2
    for cut in filter(None, cuts[:50]):
        oracle.check_cut(G, cut, **query)
        assert cut.value == cut.edge_costs["a"] and cut.optimal == (cut.value == 0)


@pytest.mark.parametrize("algorithm", [1, 2, 3])
def test_a_budget_of_zero_and_no_allowed_cut(algorithm):
    G = nx.path_graph(9)
    nx.set_edge_attributes(G, 1, "b")
    options = {"algorithm": algorithm, "trials": 200, "edge_budgets": {"b": 0}, "seed": 0}
    assert bc.sample_cuts(G, **options) == [None] * 200
    G[3][4]["b"] = 0
    assert {cut.edges for cut in bc.sample_cuts(G, **options) if cut} == {((3, 4),)}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"algorithm": 5}, "algorithm"),
        ({"algorithm": 3, "trials": -1}, "trials"),
        ({"algorithm": 1}, "exactly one"),
        ({"algorithm": 3, "sink": 0}, "sink"),
        ({"algorithm": 4, "edge_budgets": {None: 2}}, "edge_budgets"),
    ],
)
def test_arguments_must_suit_the_algorithm(arguments, message):
    with pytest.raises(ValueError, match=message):
        bc.sample_cuts(nx.cycle_graph(5), **{"trials": 1, **arguments})


def test_a_recursion_out_of_reach_is_refused():
    with pytest.raises(nx.NetworkXError, match="steps"):
        bc.sample_cuts(nx.cycle_graph(3000), algorithm=2, trials=1, edge_budgets={None: 100})
