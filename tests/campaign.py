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
from concurrent.futures import ThreadPoolExecutor

import networkx as nx

import nx_budgetcut as bc
from benchmarks.graphs import FAMILIES, generated
from benchmarks.peers import cp_sat
from tests import oracle
from tests.transforms import TRANSFORMS

SHAPES = {
    "star": lambda n, rng: nx.star_graph(n - 1),
    "clique": lambda n, rng: nx.complete_graph(min(n, 30 + n // 100)),
    "components": lambda n, rng: nx.disjoint_union_all([nx.cycle_graph(5)] * (n // 5)),
    "scale-free": lambda n, rng: nx.barabasi_albert_graph(n, 3, rng),
    "small world": lambda n, rng: nx.watts_strogatz_graph(n, 4, 0.1, rng),
    "dense": lambda n, rng: nx.gnp_random_graph(min(n, 30 + n // 100), 0.5, rng),
}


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


def under_changes(rng):
    G, query = random_problem(rng, rng.choice([1000, 4000, 15_000]), ["node_budgets", "sink"])
    value = solve(G, query)
    changed = [transform(G, query, rng) for transform in TRANSFORMS]
    with ThreadPoolExecutor(2) as threads:
        values = threads.map(lambda case: solve(*case[:2], n_jobs=2) / case[2], changed)
    for other, transform in zip(values, TRANSFORMS, strict=True):
        assert oracle.same(other, value), (transform.__name__, other, value)


def against_brute_force(times):
    """The property tests with more cases, which cover every function and wide weights."""
    files = ["tests/api", "tests/calls", "tests/engine", "tests/problems"]
    command = [sys.executable, "-m", "pytest", "-q", "-x", "-n", "auto", *files]
    subprocess.run(command, env=os.environ | {"BUDGETCUT_CASES": str(times)}, check=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10, help="for each of the larger parts")
    parser.add_argument("--times", type=int, default=10, help="brute-force cases, against CI's")
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    arguments = parser.parse_args()
    for part in (against_cp_sat, under_changes):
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
