import base64
import json
import pickle

import networkx as nx
import pytest

import nx_budgetcut as bc


@pytest.fixture
def cut():
    return bc.budgeted_min_cut(nx.lollipop_graph(4, 1), node_budgets={None: 2})


def test_it_unpacks_like_stoer_wagner(cut):
    value, (S, T) = cut
    assert (value, S, T) == (1, {4}, {0, 1, 2, 3})
    assert (cut[0], cut[1], cut[-1], len(cut)) == (value, (S, T), (S, T), 2)
    assert (cut.optimal, cut.lower_bound, cut.failure_probability) == (True, 1, 0)


def test_it_is_immutable(cut):
    for name in ("value", "partition", "optimal", "other"):
        with pytest.raises(AttributeError):
            setattr(cut, name, 0)
    with pytest.raises(TypeError):
        cut.edge_costs["weight"] = 0
    assert json.dumps(cut.edge_costs) == '{"weight": 1}'


def test_equal_sides_and_costs_make_equal_cuts(cut):
    G = nx.lollipop_graph(4, 1)
    again = next(bc.ranked_cuts(G, node_budgets={None: 3}))
    assert cut == again and len({cut, again}) == 1
    G[3][4]["weight"] = 2
    assert cut != bc.budgeted_min_cut(G, node_budgets={None: 2})


def test_it_pickles_without_its_graph():
    cut = bc.budgeted_min_cut(nx.complete_graph(100), edge_budgets={None: 99})
    data = pickle.dumps(cut)
    again = pickle.loads(data)
    assert len(data) < 2000 and again == cut
    assert (again.edges, repr(again)) == (cut.edges, repr(cut))
    assert again._repr_html_() == cut._repr_html_()


def test_a_pickle_of_format_1_opens(cut):
    stored = base64.b64decode(
        "gASV/QAAAAAAAACMDG54X2J1ZGdldGN1dJSMA0N1dJSTlE6FlFKUfZQojAZmb3JtYXSUSwGMBXZhbHVllEsBjAts"
        "b3dlcl9ib3VuZJRLAYwHb3B0aW1hbJSIjBNmYWlsdXJlX3Byb2JhYmlsaXR5lEcAAAAAAAAAAIwJcGFydGl0aW9u"
        "lChLBJGUKEsASwFLAksDkZSGlIwFZWRnZXOUSwRLA4aUhZSMCmVkZ2VfY29zdHOUfZSMBndlaWdodJRLAXOMDG5v"
        "ZGVfd2VpZ2h0c5R9lE5LAXOMB3dlaWdodHOUaBSFlIwGYm91bmRzlF2UjAxub2RlX2J1ZGdldHOUTksCh5RhdWIu"
    )
    again = pickle.loads(stored)
    assert again == cut and again.edges == cut.edges and again.optimal


def test_it_prints_briefly():
    cut = bc.budgeted_min_cut(nx.cycle_graph(5000), sink=range(2500))
    assert len(repr(cut)) < 120 and len(cut._repr_html_()) < 1000


def test_the_table_shows_bounds_and_keeps_markup_as_text():
    name = "<b>$x$</b>"
    G = nx.Graph([("<script>", "b", {name: 2}), ("b", "c", {name: 3})])
    table = bc.budgeted_min_cut(
        G, name, edge_budgets={name: 2.5}, node_minimums={None: 1}
    )._repr_html_()
    assert "proved optimal" in table and "≤ 2.5" in table and "≥ 1" in table
    assert "<script>" not in table and "<b>" not in table and "$x$" not in table
    assert "&lt;script&gt;" in table
