"""A long hunt for wrong answers, outside CI: ``python -m tests.campaign --help``.

It needs the "benchmark" and "test" extras. A fault stops the run and prints its seed.
"""

import argparse
import itertools
import math
import os
import random
import subprocess
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from fractions import Fraction
from functools import partial

import igraph
import networkx as nx

import nx_budgetcut as bc
from benchmarks.graphs import FAMILIES, generated, with_ducts
from benchmarks.peers import cp_sat, highs_districts, highs_failure, highs_islands, highs_loss
from tests import oracle
from tests.backend.parity import OURS, check_flow, same_as_networkx
from tests.failures.reference import Meaning, elements_of
from tests.transforms import TRANSFORMS

SHAPES = {
    "star": lambda n, rng: nx.star_graph(n - 1),
    "clique": lambda n, rng: nx.complete_graph(min(n, 30 + n // 100)),
    "components": lambda n, rng: nx.disjoint_union_all([nx.cycle_graph(5)] * (n // 5)),
    "scale-free": lambda n, rng: nx.barabasi_albert_graph(n, 3, rng),
    "small world": lambda n, rng: nx.watts_strogatz_graph(n, 4, 0.1, rng),
    "dense": lambda n, rng: nx.gnp_random_graph(min(n, 30 + n // 100), 0.5, rng),
}


SPARSE = {
    "sparse": lambda n, rng: nx.connected_watts_strogatz_graph(n, 4, 0.2, seed=rng),
    "tree-like": lambda n, rng: nx.compose(
        nx.random_labeled_tree(n, seed=rng), nx.gnm_random_graph(n, n // 3, rng)
    ),
}

_SECONDS = 5


def random_problem(rng, n, kinds):
    """A graph and a query whose bounds lie exactly at one side's totals, or just below."""
    FAMILIES.update(SHAPES)
    criteria = rng.choice([2, 2, 3, 3, 5, 20 if n <= 300 else 4])
    G = generated(rng.choice(list(FAMILIES)), n, criteria, rng.randrange(10**9))
    if rng.random() < 0.3:  # coarse costs make ties and zeros
        for *_, data in G.edges(data=True):
            data.update({name: cost * criteria // 700 for name, cost in data.items()})
    S = set(list(nx.bfs_tree(G, rng.choice(list(G))))[: rng.choice([1, 1, 2, 3, 8])])

    def at(total):
        return max(0, total - (rng.random() < 0.15))

    query = {
        "edge_budgets": {f"c{i}": at(oracle.cut_cost(G, S, f"c{i}")) for i in range(1, criteria)}
    }
    options = {
        "node_budgets": {"w0": at(oracle.side_weight(G, S, "w0") * rng.choice([1, 3, n // 3]))},
        "node_minimums": {"w1": oracle.side_weight(G, S, "w1")},
        "source": [min(S)],
        "sink": rng.sample([v for v in G if v not in S], 2),
    }
    return G, query | {kind: options[kind] for kind in kinds if rng.random() < 0.35}


def solve(G, query, **options):
    try:
        cut = bc.budgeted_min_cut(G, "c0", **query, **options)
    except nx.NetworkXUnfeasible:
        return math.inf
    oracle.check_cut(G, cut, **query)
    return cut.value


def against_cp_sat(rng):
    kinds = ["node_budgets", "sink", "source", "node_minimums"]
    G, query = random_problem(rng, round(40 * 7.5 ** rng.random()) // 2 * 2, kinds)
    value, peer = solve(G, query), cp_sat(G, "c0", query, 10)
    theirs = math.inf if peer.value is None else peer.value
    assert value == theirs if peer.proved else value <= theirs, (value, peer)
    if len(query["edge_budgets"]) <= 2 and not query.keys() & {"source", "node_minimums"}:
        assert solve(G, query, method="contraction", seed=rng) == value


def planted_split(rng, count):
    """A graph of 30 to 300 nodes, some groups, and bounds near a connected split's totals."""
    family = rng.choice(["torus", "ladder", "sparse", "sparse", "tree-like"])
    FAMILIES.update(SPARSE)
    G = generated(family, round(30 * 10 ** rng.random()) // 2 * 2, 2, rng.randrange(10**9))
    nx.set_node_attributes(G, {v: rng.randint(-50, 50) for v in G}, "net")
    parts = oracle.planted_parts(G, count, rng)
    groups = [rng.sample(sorted(part), min(len(part), rng.randint(1, 4))) for part in parts]
    name = rng.choice(["net", "net", "w0", None])
    totals = [oracle.side_weight(G, part, name) for part in parts]
    options = {
        "edge_budgets": {"c1": int(oracle.split_cost(G, parts, "c1") * rng.uniform(0.6, 1))},
        "node_budgets": {name: max(totals)},
        "node_minimums": {name: min(totals)},
        "connected": True,
    }
    return G, groups, {kind: x for kind, x in options.items() if rng.random() < 0.5}


def agrees(call, peer, sign=1):
    """Both may run out of time. Return our cut, if there is one."""
    theirs = math.inf if peer.value is None else sign * peer.value
    try:
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            cut = call(time_limit=_SECONDS)
    except bc.TimeLimitExceeded:
        return None
    except nx.NetworkXUnfeasible:
        assert peer.value is None, peer
        return None
    bound = cut.lower_bound if sign > 0 else -cut.upper_bound
    assert bound <= theirs and (sign * cut.value >= theirs or not peer.proved), (cut, peer)
    return cut


def islands_against_highs(rng):
    G, groups, query = planted_split(rng, rng.randint(2, 5))
    peer = highs_islands(G, groups, "c0", query, _SECONDS)
    if cut := agrees(partial(bc.multiway_cut, G, groups, "c0", **query), peer):
        oracle.check_split(G, cut, groups, **query)
    if len(groups) == 2:  # the same, as two sides
        query |= {"source": groups[0], "sink": groups[1]}
        budgets, minimums = (query.get(kind, {}) for kind in ("node_budgets", "node_minimums"))
        for name in budgets | minimums:
            total = oracle.side_weight(G, G, name)
            most = min(budgets.get(name, 10**9), total - minimums.get(name, -(10**9)))
            least = max(minimums.get(name, -(10**9)), total - budgets.get(name, 10**9))
            least = least if name == "net" else max(least, 0)
            query |= {"node_budgets": {name: most}, "node_minimums": {name: least}}
        if cut := agrees(partial(bc.budgeted_min_cut, G, "c0", **query), peer):
            oracle.check_cut(G, cut, **query)


def districts_against_highs(rng):
    """No groups, or only some, and bounds in lists."""
    FAMILIES.update(SPARSE)
    family, count = rng.choice(["torus", "ladder", "sparse", "tree-like"]), rng.randint(2, 5)
    G = generated(family, rng.randint(7, 18) * 2, 2, rng.randrange(10**9))
    parts, chance = oracle.planted_parts(G, count, rng), rng.choice([0, 0, 0.5])
    groups = [[min(part)] if rng.random() < chance else None for part in parts]
    name, weight = rng.choice(["w0", None]), rng.choice(["c0", None])
    totals = [oracle.side_weight(G, part, name) for part in parts]
    mean, share = sum(totals) / count, rng.choice([0.02, 0.1, 0.3])
    middles = totals if rng.random() < 0.3 else [mean] * count
    query = {
        "node_minimums": {name: [math.floor(middle * (1 - share)) for middle in middles]},
        "node_budgets": {name: [math.ceil(middle * (1 + share)) for middle in middles]},
        "connected": rng.random() < 0.6,
    }
    peer = highs_districts(G, groups, weight, query, _SECONDS)
    if cut := agrees(partial(bc.multiway_cut, G, groups, weight, n_jobs=2, **query), peer):
        oracle.check_split(G, cut, groups, **query)


def sizes_against_highs(rng):
    """The worst loss; and a profile against CP-SAT at one of its steps."""
    G, groups, _ = planted_split(rng, 4)
    query = {"edge_budgets": {None: rng.randint(2, 8)}, "sink": sum(groups, [])}  # noqa: RUF017
    peer = highs_loss(G, "w0", query, _SECONDS)
    if cut := agrees(partial(bc.max_size_cut, G, "w0", **query), peer, sign=-1):
        oracle.check_cut(G, cut, **query)
    steps = sorted(rng.sample(range(1, len(G) // 2), 3))
    step = rng.choice(steps)
    bounds = {"node_minimums": {None: step}, "node_budgets": {None: len(G) // 2}}
    peer = cp_sat(G, "c0", bounds, _SECONDS)
    agrees(lambda **options: bc.cut_profile(G, "c0", steps=steps, **options)[step], peer)


def failures_against_highs(rng):
    """The worst loss, with budgets of up to 12. Later failures must be what they claim."""
    FAMILIES.update(SPARSE)
    family, n = rng.choice([*SPARSE, "torus", "ladder", "ring"]), rng.choice([20, 50, 120])
    G = nx.MultiGraph(generated(family, n, 1, rng.randrange(10**9)))
    with_ducts(G, rng.choice([0, 3, n // 4]), rng.random())
    query = {"source": rng.sample(list(G), rng.choice([1, 3, 9])), "budget": rng.randint(1, 12)}
    query |= {"edge_risks": "risks", "node_failures": rng.random() < 0.6}
    query["edge_failures"] = not query["node_failures"] or rng.random() < 0.3
    peer, meaning = highs_failure(G, "w0", query, _SECONDS), Meaning(G, "w0", **query)
    failures, found = bc.worst_failures(G, "w0", **query, n_jobs=2, time_limit=_SECONDS), []
    with suppress(bc.TimeLimitExceeded):
        found.extend(itertools.islice(failures, 30))
    for failure in found:
        elements = elements_of(failure)
        assert failure.value == meaning.loss(elements) and meaning.is_listed(elements)
    values = [failure.value for failure in found]
    assert values == sorted(values, reverse=True) and len(set(found)) == len(found)
    if found and peer.value is not None:
        assert values[0] == peer.value if peer.proved else values[0] >= peer.value


def sparsest_against_profiles(rng):
    """The least ratio is that of a profile with a step for every size."""
    G, groups, _ = planted_split(rng, 2)
    G = G.subgraph(list(nx.bfs_tree(G, groups[0][0]))[: rng.choice([16, 30, 60])])
    query = rng.choice([{}, {}, {"connected": True}, {"sink": groups[0][:1]}])
    weight, limit = rng.choice(["c0", None]), {"time_limit": _SECONDS, "n_jobs": 2}
    with warnings.catch_warnings(action="ignore"):
        cut = bc.sparsest_cut(G, weight, **query, **limit)
        profile = bc.cut_profile(G, weight, steps=range(1, len(G) // 2 + 1), **query, **limit)
    oracle.check_cut(G, cut, **query)
    assert cut.lower_bound <= min(each.value / step for step, each in profile.items())
    assert cut.value >= min(each.lower_bound / step for step, each in profile.items())


def under_changes(rng):
    G, query = random_problem(rng, rng.choice([1000, 4000, 15_000]), ["node_budgets", "sink"])
    value = solve(G, query)
    changed = [transform(G, query, rng) for transform in TRANSFORMS]
    with ThreadPoolExecutor(2) as threads:
        values = threads.map(lambda case: solve(*case[:2], n_jobs=2) / case[2], changed)
    for other, transform in zip(values, TRANSFORMS, strict=True):
        assert oracle.same(other, value), (transform.__name__, other, value)


def backend_against_networkx(rng):
    """Graphs of 20 to 3,000 nodes, directed or not, with ties, zeros and missing capacities."""
    FAMILIES.update(SHAPES | SPARSE)
    n = round(20 * 150 ** rng.random()) // 20 * 20
    G = generated(rng.choice(list(FAMILIES)), n, 2, rng.randrange(10**9))
    most, unit = rng.choice([1, 3, 1000, 10**12]), rng.choice([1, 1, 0.125, Fraction(1, 3)])
    directed = nx.DiGraph(G)
    for *_, data in [*G.edges(data=True), *directed.edges(data=True)]:
        data["capacity"] = rng.randint(0, most) * unit
    if n <= 200:
        trees = [nx.gomory_hu_tree(G, **way) for way in ({}, OURS)]
        assert nx.utils.graphs_equal(*trees)
        if nx.is_connected(G):
            assert len({nx.stoer_wagner(G, "capacity", **way)[0] for way in ({}, OURS)}) == 1
    if n <= 100:
        assert same_as_networkx(nx.node_connectivity, G)
        if nx.is_connected(G):
            check_node_cuts(G)
        k = rng.randint(2, 8)
        wanted, found = (sorted(map(sorted, nx.k_edge_components(G, k, **w))) for w in ({}, OURS))
        assert found == wanted
    for H in (G, directed):
        ends = rng.sample(list(H), 2 * rng.randint(1, len(H) // 4))
        H.add_edges_from([("s", v) for v in ends[::2]] + [(v, "t") for v in ends[1::2]])
        assert same_as_networkx(nx.minimum_cut, H, "s", "t")
        value, flows = nx.maximum_flow(H, "s", "t", **OURS)
        assert value == nx.maximum_flow_value(H, "s", "t", **OURS)
        if not isinstance(unit, Fraction):  # then it is NetworkX's own, which may circle through s
            check_flow(H, "s", "t", value, flows)
    assert same_as_networkx(nx.minimum_node_cut, G, "s", "t")


def check_node_cuts(G):
    """igraph lists them too, though slowly where they are large."""
    if nx.node_connectivity(G, **OURS) <= 4 and nx.density(G) < 1:
        graph = igraph.Graph.from_networkx(nx.Graph(list(G.edges)))
        names, cuts = graph.vs["_nx_name"], graph.minimum_size_separators()
        wanted = sorted(sorted(names[v] for v in cut) for cut in cuts)
        assert sorted(map(sorted, nx.all_node_cuts(G, **OURS))) == wanted


def against_brute_force(times):
    """The property tests with more cases, which cover every function and wide weights."""
    files = ["tests/api", "tests/requests", "tests/engine", "tests/problems", "tests/multiway"]
    files += ["tests/failures", "tests/backend/test_flows.py", "tests/backend/test_node_cuts.py"]
    command = [sys.executable, "-m", "pytest", "-q", "-x", "-n", "auto", "-m", "", *files]
    subprocess.run(command, env=os.environ | {"BUDGETCUT_CASES": str(times)}, check=True)


PARTS = [
    against_cp_sat,
    islands_against_highs,
    districts_against_highs,
    sizes_against_highs,
    failures_against_highs,
    sparsest_against_profiles,
    under_changes,
    backend_against_networkx,
]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=8, help="for each of the larger parts")
    parser.add_argument("--times", type=int, default=10, help="brute-force cases, against CI's")
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    arguments = parser.parse_args()
    for part in PARTS:
        end = time.monotonic() + 60 * arguments.minutes
        for seed in itertools.count(arguments.seed):
            print(f"\r{part.__name__}: seed {seed}", end="", flush=True)
            part(random.Random(seed))
            if time.monotonic() > end:
                print(f"\n{seed - arguments.seed + 1} cases agree")
                break
    if arguments.times:
        against_brute_force(arguments.times)


if __name__ == "__main__":
    main()
