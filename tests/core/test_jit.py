"""A kernel means the same as Python and compiled."""

import copy
import itertools
import warnings
from contextlib import suppress

import networkx as nx
import numpy as np
import pytest

import nx_budgetcut as bc
from benchmarks.graphs import generated
from nx_budgetcut._core import jit
from nx_budgetcut._core.breadth_first import breadth_first_order
from nx_budgetcut._core.clock import Clock
from nx_budgetcut._core.compiling.ahead import every_variant
from nx_budgetcut._core.compiling.source import Source
from nx_budgetcut._core.compiling.stopwatch import warming_up
from nx_budgetcut._core.graph import Graph, arcs_of
from nx_budgetcut._core.minor import Minor
from nx_budgetcut._heuristics.repair import connected_parts
from nx_budgetcut._multiway.heuristics.tree_partition import tree_partition
from nx_budgetcut._requests.multiway_request import MultiwayRequest
from tests import oracle
from tests.failures.reference import random_question
from tests.routes import FAILURE_ROUTES, PRICING, ROUTES, force


def assert_same(one, other, name):
    if isinstance(one, tuple):
        for pair in zip(one, other, strict=True):
            assert_same(*pair, name)
    elif isinstance(one, np.ndarray) and one.dtype.names:
        assert_same(*(tuple(x[field] for field in one.dtype.names) for x in (one, other)), name)
    elif isinstance(one, np.ndarray):
        assert np.array_equal(one, other, equal_nan=True), name
    else:
        assert type(one) is type(other) and (one == other or one != one), name


def every_kind_of_job():
    halves = {"node_minimums": {None: 30}, "node_budgets": {None: 32}}
    bc.budgeted_min_cut(generated("torus", 64, 2), "c0", gap=0.7, connected=True, **halves)
    bc.budgeted_min_cut(generated("ring", 300, 2), "c0", edge_budgets={"c1": 1600})
    bc.budgeted_min_cut(nx.Graph([(0, v, {"weight": 0}) for v in range(1, 5)]), source=[1, 2])
    G = generated("regular", 12, 2)
    for algorithm in (1, 2, 3):
        bc.sample_cuts(G, "c0", algorithm=algorithm, trials=9, edge_budgets={"c1": 2999}, seed=1)
    bc.sample_cuts(G, "c0", algorithm=4, trials=9, node_budgets={None: 4}, seed=1)
    contraction = {"method": "contraction", "failure_probability": 0.5, "seed": 1}
    bc.budgeted_min_cut(generated("regular", 30, 2), "c0", edge_budgets={"c1": 2999}, **contraction)
    list(bc.all_budgeted_min_cuts(nx.cycle_graph(10), **contraction))
    nx.node_connectivity(G, backend="budgetcut")
    nx.gomory_hu_tree(G, "c0", backend="budgetcut")
    for function in (nx.k_edge_components, nx.k_edge_subgraphs):
        function(nx.karate_club_graph(), 3, backend="budgetcut")
    with pytest.MonkeyPatch.context() as patch:
        force(patch, ROUTES["jobs"])
        bc.budgeted_min_cut(nx.grid_2d_graph(8, 8), gap=0.6, **halves)
    for seed, route in zip(range(60), itertools.cycle(ROUTES.values())):
        G, query = oracle.random_case(seed, oracle.EVERY if seed % 4 < 3 else oracle.POLYNOMIAL)
        with suppress(nx.NetworkXUnfeasible), pytest.MonkeyPatch.context() as patch:
            force(patch, route)
            [cut.partition for cut in bc.all_budgeted_min_cuts(G, "a", **query)]
            bc.max_size_cut(G, "x", **query)
        G, groups, query = oracle.random_split_case(seed)
        with suppress(nx.NetworkXUnfeasible):
            bc.multiway_cut(G, groups, "a", **query)
    with pytest.MonkeyPatch.context() as patch:
        force(patch, PRICING)
        bc.multiway_cut(generated("torus", 9, 2), 3, "c0", balance={None: 0}, connected=True)
    bc.multiway_cut(generated("torus", 16, 2), 3, "c0", balance={"w0": 0.1}, gap=1, connected=True)
    request = MultiwayRequest(generated("torus", 16, 2), 3, "c0", {"balance": {"w0": 0.1}})
    tree_partition(request.split_goal(request.bounds, 0), request.owner, np.random.default_rng(0))
    for seed, route in zip(range(30), itertools.cycle(FAILURE_ROUTES.values())):
        G, question = random_question(seed)
        quiet = warnings.catch_warnings(action="ignore")
        with suppress(ValueError), quiet, pytest.MonkeyPatch.context() as patch:
            force(patch, route)
            [each.lost for each in itertools.islice(bc.worst_failures(G, "size", **question), 9)]
    tail, head, part, owner = np.int32([[0, 1, 2, 3], [1, 2, 3, 0], [0, 1, 0, 1], [0, -1, 0, 1]])
    ring = Minor(Graph.plain(4, tail, head, np.ones(4)))
    connected_parts(ring, part, owner, np.ones(4), np.random.default_rng(0), Clock())
    path = Graph.plain(3, *np.array([[0, 1], [1, 2]], np.int32), np.ones(2))
    assert breadth_first_order(arcs_of(path), 2).tolist() == [2, 1, 0]


@pytest.mark.slow
def test_every_kernel_leaves_the_same_arrays_either_way(monkeypatch):
    unreached = dict(every_variant())

    def both_ways(variant, compiled):
        def run(*arguments):
            unreached.pop(variant.name, None)
            copies = copy.deepcopy(arguments)
            wanted, result = variant.as_python(*copies), compiled(*arguments)
            assert_same((wanted, copies), (result, arguments), variant.name)
            return result

        return run

    bc.precompile()
    assert all(v.is_stored() for v in unreached.values())  # or it fell back on plain Numba
    for variant in jit.VARIANTS:
        monkeypatch.setattr(variant, "run", both_ways(variant, variant.run))
    every_kind_of_job()
    assert not unreached


@pytest.mark.skipif(jit.IS_DISABLED, reason="then Python is all there is, and its time counts")
def test_the_clock_stands_still_while_a_kernel_runs_as_python(monkeypatch):
    monkeypatch.setattr(jit, "VARIANTS", [])

    def reading(_):
        return warming_up._reading.running_since is not None

    variant = jit.Variant(Source(reading, is_kernel=True), 0)
    assert variant.run(np.zeros(1)) and not reading(None) and not variant.is_compiled
