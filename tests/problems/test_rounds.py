"""Proofs as subproblems, and rounds of them on threads and on a cluster."""

import _thread
import itertools
import math
import signal
import threading

import networkx as nx
import numpy as np
import pytest

import nx_budgetcut as bc
from benchmarks.graphs import generated
from nx_budgetcut._calls.problem import Problem
from nx_budgetcut._core import tuning
from nx_budgetcut._core.clock import Clock
from nx_budgetcut._core.minor import Minor
from nx_budgetcut._core.workers import run_here
from nx_budgetcut._engine.decomposition import best_plan, decompose
from nx_budgetcut._problems.proof import Proof
from tests import oracle
from tests.cluster import failing_cluster


def halves(G):
    return {"node_minimums": {None: len(G) // 2 - 2}, "node_budgets": {None: len(G) // 2}}


def test_every_cut_within_the_limit_misses_a_class():
    checked = 0
    for seed in range(60):
        G, _ = oracle.random_case(seed, ())
        instance = Problem(G, ["a"], {}).instance
        graph = instance.graph
        sides = np.array(list(itertools.product([False, True], repeat=graph.n))[1:-1])
        costs = np.array([graph.totals(side)[0] for side in sides])
        limit = np.sort(costs)[len(costs) // 3 :][:1]
        if plan := best_plan(graph, limit, instance.tuning):
            classes, _ = decompose(Minor(graph), plan, seed, instance.tuning, Clock())
            assert len(classes) == plan.classes and sum(map(len, classes)) == plan.copies.sum() > 0
            for side in sides[costs <= limit]:
                assert any(not graph.crossing(side)[edges].any() for edges in classes), seed
            checked += 1
    assert checked > 40


@pytest.mark.parametrize("decomposed", [False, True])
def test_a_proof_alone_finds_the_optimum(decomposed, monkeypatch):
    """With so little work in a job, every subproblem is split many times."""
    monkeypatch.setattr(tuning, "DEFAULT", tuning.Tuning(pass_work=0, python_work=5))
    jobs = 0
    for seed in range(80):
        G, query = oracle.random_case(seed, oracle.EVERY)
        values = sorted(oracle.cut_cost(G, S, "a") for S in oracle.allowed_sides(G, "a", **query))
        goal = Problem(G, ["a"], query).goal()
        graph, cap = goal.instance.graph, goal.limit.copy()
        cap[0] = values[len(values) // 4] * (1 + 1e-9) if values else 30
        plan = best_plan(graph, cap, tuning.DEFAULT) if decomposed else None
        proof = Proof(goal, Minor(graph), cap, plan)
        while job := proof.next_job(20):
            run_here(job, Clock())
            jobs += 1
        assert proof.is_complete and oracle.same(goal.value, min(values, default=math.inf)), seed
    assert jobs > 300


def test_the_cut_does_not_depend_on_threads(monkeypatch):
    monkeypatch.setattr(tuning, "DEFAULT", tuning.Tuning(work_in_turns=0, hard_head_start=0))
    G = nx.triangular_lattice_graph(10, 20)  # many cuts tie
    for call in (
        lambda **options: bc.budgeted_min_cut(G, **halves(G), **options),
        lambda **options: bc.budgeted_min_cut(G, **halves(G), connected=True, gap=0.2, **options),
        lambda **options: bc.max_size_cut(G, edge_budgets={None: 14}, **options),
        lambda **options: bc.cut_profile(G, steps=4, **options),
    ):
        assert call(n_jobs=1) == call(n_jobs=2)


@pytest.mark.filterwarnings("error")
def test_a_job_prunes_nothing_by_the_gap():
    """Its cut may be refused, when another job of the round has found one almost as good."""
    G = nx.Graph([(0, 1, {"weight": 10}), (1, 2, {"weight": 6})])
    goal = Problem(G, ["weight"], {"gap": 0.5}).goal()
    job, whole = goal.copy_on(goal.instance.graph, None), Minor(goal.instance.graph)
    for each in (goal, job):
        each.offer(whole, np.array([True, False, False]))
    assert goal.ceiling < 6 <= job.ceiling


@pytest.mark.parametrize("gap", [0.1, 0.5, 1])
def test_a_gap_is_kept_and_its_bounds_are_true(seeds, gap):
    stopped = 0
    for seed in seeds(6):
        G, query = oracle.random_case(seed, oracle.EVERY)
        for call in (
            lambda G, **options: bc.budgeted_min_cut(G, "a", **options),
            lambda G, **options: bc.min_size_cut(G, "x", **options),
            lambda G, **options: bc.max_size_cut(G, "x", **options),
            lambda G, gap=0, **_: bc.connectivity_interdiction(G, "a", budget=1, gap=gap),
        ):
            try:
                best = call(G, **query).value
            except nx.NetworkXUnfeasible:
                continue
            cut = call(G, gap=gap, **query)
            assert oracle.at_most(cut.lower_bound, best) and oracle.at_most(best, cut.upper_bound)
            assert cut.upper_bound - cut.lower_bound <= gap * cut.upper_bound
            stopped += not cut.optimal
    assert stopped or gap < 0.5


@pytest.mark.parametrize(
    "options", [{"gap": -0.1}, {"gap": 5}, {"gap": None}, {"gap": 0.1, "method": "contraction"}]
)
def test_bad_gaps(options):
    with pytest.raises(ValueError, match="gap"):
        bc.budgeted_min_cut(nx.path_graph(3), **options)


EXPANDER = generated("regular", 300, 2)

ENDLESS = {
    "budgeted_min_cut": lambda **o: bc.budgeted_min_cut(EXPANDER, "c0", **halves(EXPANDER), **o),
    "max_size_cut": lambda **o: bc.max_size_cut(EXPANDER, edge_budgets={None: 150}, **o),
    "cut_profile": lambda **o: bc.cut_profile(EXPANDER, "c0", steps=[1, 140], **o),
    "pareto_cuts": lambda **o: bc.pareto_cuts(EXPANDER, ["c0", "c1"], **halves(EXPANDER), **o),
    "multiway_cut": lambda **o: bc.multiway_cut(EXPANDER, range(3), node_minimums={None: 90}, **o),
    "contraction": lambda **o: bc.budgeted_min_cut(
        nx.cycle_graph(200), method="contraction", failure_probability=1e-300, **o
    ),
}


@pytest.mark.parametrize("name", ENDLESS)
def test_an_interrupt_keeps_the_best_so_far(name, monkeypatch):
    looks, check = itertools.count(), Clock.check

    def interrupted(clock):
        if threading.current_thread() is threading.main_thread() and next(looks) == 300:
            raise KeyboardInterrupt
        check(clock)

    monkeypatch.setattr(Clock, "check", interrupted)
    before = threading.active_count()
    with pytest.raises(KeyboardInterrupt) as caught:
        ENDLESS[name](n_jobs=1 if name == "contraction" else 2)
    last = caught.value.cuts[-1]
    assert not last.optimal and last.lower_bound < last.upper_bound and len(last.edges) >= 2
    assert threading.active_count() == before


def test_an_interrupted_iterator_has_no_cuts_to_add(monkeypatch):
    cuts = bc.ranked_cuts(nx.cycle_graph(50))
    monkeypatch.setattr(Clock, "check", lambda clock: signal.default_int_handler(2, None))
    with pytest.raises(KeyboardInterrupt) as caught:
        list(cuts)
    assert caught.value.cuts == []


@pytest.mark.slow
def test_a_dask_cluster(monkeypatch, interruptible):
    """The same cuts after losing a worker, and then a time limit and Ctrl-C."""
    monkeypatch.setattr(tuning, "DEFAULT", tuning.Tuning(work_in_turns=0, hard_head_start=0))
    G = nx.triangular_lattice_graph(10, 20)

    def solve():
        split = bc.multiway_cut(G, [(0, 0), (5, 5), (9, 9)], edge_budgets={None: 12}, n_jobs=2)
        return bc.budgeted_min_cut(G, **halves(G), n_jobs=2), split

    wanted = solve()
    with failing_cluster() as has_lost_a_worker:
        assert solve() == wanted
        assert has_lost_a_worker()

        with pytest.warns(RuntimeWarning, match="time limit"):
            cut = ENDLESS["budgeted_min_cut"](n_jobs=2, time_limit=3)
        assert 0 <= cut.lower_bound < cut.value
        threading.Timer(3, _thread.interrupt_main).start()
        with pytest.raises(KeyboardInterrupt) as caught:
            ENDLESS["budgeted_min_cut"](n_jobs=2)
        assert len(caught.value.cuts) == 1
        assert solve() == wanted  # the cluster is free again
