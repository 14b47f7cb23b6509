"""Numbers at the ends of what floats and the solvers can hold."""

import math
import sys
from decimal import Decimal

import networkx as nx
import pytest

import nx_budgetcut as bc

MOST = sys.float_info.max

pytestmark = pytest.mark.filterwarnings("error")


def path(*weights):
    return nx.Graph((v, v + 1, {"weight": weight}) for v, weight in enumerate(weights))


@pytest.mark.parametrize(
    "huge", [10**400, Decimal("1e999999"), "1e400"], ids=["int", "decimal", "text"]
)
def test_numbers_beyond_floats_stand_in_but_are_never_an_answer(huge):
    assert bc.budgeted_min_cut(path(huge, 1e305, 0.5), sink=[2, 3]).value == 1e305
    assert bc.budgeted_min_cut(path(1e305), edge_budgets={"weight": huge}).value == 1e305
    with pytest.raises(nx.NetworkXError, match="too large"):
        bc.budgeted_min_cut(path(huge, 0.5), source=0, sink=1)


def test_a_float_stand_in_leaves_integers_exact():
    G = path(2**52 + 1, 2**52 + 2)
    G.add_edge(0, 2, weight=1e300)
    assert bc.budgeted_min_cut(G).value == 2**53 + 3
    assert [cut.value for cut in bc.ranked_cuts(path(1e300, 3))] == [3, 1e300, 1e300]


def test_sums_that_overflow():
    G = path(MOST, MOST, 3, MOST)
    assert next(bc.ranked_cuts(G)).value == 3
    assert bc.budgeted_min_cut(nx.compose(path(*[MOST] * 9), G), method="contraction").value == 3
    assert bc.connectivity_interdiction(G, cost="weight", budget=math.inf).value == 0
    with pytest.raises(nx.NetworkXError, match="too large"):
        bc.budgeted_min_cut(nx.MultiGraph([(0, 1, {"weight": MOST})] * 2))


def test_contraction_refuses_a_budget_that_its_clamped_costs_could_not_check():
    G = nx.MultiGraph([(0, 1, {"weight": MOST})] * 2)
    with pytest.raises(nx.NetworkXError, match="budgets below"):
        bc.budgeted_min_cut(G, None, edge_budgets={"weight": MOST}, method="contraction")


def test_node_weights_whose_total_overflows():
    G = nx.path_graph(4)
    nx.set_node_attributes(G, dict(enumerate([1, MOST, MOST, 1])), "x")
    assert len(list(bc.ranked_cuts(G, node_budgets={"x": MOST}))) == 7


def test_the_smallest_floats():
    assert [cut.value for cut in bc.ranked_cuts(path(5e-324, 1e-323))] == [5e-324, 1e-323, 1.5e-323]


def test_an_infinite_minimum_asks_for_a_node_of_infinite_weight():
    G = nx.cycle_graph(6)
    nx.set_node_attributes(G, dict(enumerate([1, 2, 3, math.inf, 5, 6])), "x")
    cuts = list(bc.ranked_cuts(G, node_minimums={"x": math.inf, None: 3}))
    assert len(cuts) == 25 and all(3 in cut.partition[0] for cut in cuts)


def test_a_huge_bound_can_be_shown():
    assert "≤" in bc.budgeted_min_cut(path(1), edge_budgets={None: 10**5000})._repr_html_()
