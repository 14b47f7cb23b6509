import base64
import json
import pickle
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_budgetcut as bc

MULTIWAY_2 = (
    "gASVKwEAAAAAAACMDG54X2J1ZGdldGN1dJSMC011bHRpd2F5Q3V0lJOUToWUUpR9lCiMBmZvcm1hdJRLAowFdmFsdWWU"
    "SwKMC2xvd2VyX2JvdW5klEsCjAdvcHRpbWFslIiME2ZhaWx1cmVfcHJvYmFiaWxpdHmURwAAAAAAAAAAjAt1cHBlcl9i"
    "b3VuZJROjAlwYXJ0aXRpb26UKEsAkZQoSwGRlChLApGUh5SMBWVkZ2VzlEsASwGGlEsBSwKGlIaUjAplZGdlX2Nvc3Rz"
    "lH2UjAZ3ZWlnaHSUSwJzjAxub2RlX3dlaWdodHOUfZROSwFLAUsBh5RzjAd3ZWlnaHRzlGgXhZSMBmJvdW5kc5RdlIwM"
    "bm9kZV9idWRnZXRzlE5LAYeUYYwIZGlyZWN0ZWSUiXViLg=="
)
MULTIWAY_3 = (
    "gASVRgEAAAAAAACMDG54X2J1ZGdldGN1dJSMC011bHRpd2F5Q3V0lJOUToWUUpR9lCiMBmZvcm1hdJRLA4wFdmFsdWWU"
    "SwGMC2xvd2VyX2JvdW5klEsBjAdvcHRpbWFslIiME2ZhaWx1cmVfcHJvYmFiaWxpdHmURwAAAAAAAAAAjAt1cHBlcl9i"
    "b3VuZJROjAlwYXJ0aXRpb26UKEsBSwKRlChLAJGUhpSMBWVkZ2VzlEsBSwCGlIWUjAplZGdlX2Nvc3RzlH2UjAZ3ZWln"
    "aHSUSwFzjAxub2RlX3dlaWdodHOUfZROSwJLAYaUc4wHd2VpZ2h0c5RoFYWUjAZib3VuZHOUXZQoKIwMbm9kZV9idWRn"
    "ZXRzlE5LAksAdJQoaB1OSwFLAXSUKIwHYmFsYW5jZZRORz/gAAAAAAAATnSUZYwIZGlyZWN0ZWSUiXViLg=="
)
FORMAT_2 = (
    "gASV+QAAAAAAAACMDG54X2J1ZGdldGN1dJSMA0N1dJSTlE6FlFKUfZQojAZmb3JtYXSUSwKMBXZhbHVllEsBjAts"
    "b3dlcl9ib3VuZJRLAYwHb3B0aW1hbJSIjBNmYWlsdXJlX3Byb2JhYmlsaXR5lEcAAAAAAAAAAIwLdXBwZXJfYm91"
    "bmSUTowJcGFydGl0aW9ulChLAZGUKEsAkZSGlIwFZWRnZXOUSwFLAIaUhZSMCmVkZ2VfY29zdHOUfZSMBndlaWdo"
    "dJRLAXOMDG5vZGVfd2VpZ2h0c5R9lIwHd2VpZ2h0c5RoFYWUjAZib3VuZHOUXZSMCGRpcmVjdGVklIh1Yi4="
)
INTERDICTION_1 = (
    "gASVIQEAAAAAAACMDG54X2J1ZGdldGN1dJSMDEludGVyZGljdGlvbpSTlCmBlH2UKIwHcmVtb3ZlZJRLAEsBhpSF"
    "lIwEY29zdJRLAYwDY3V0lGgAjANDdXSUk5ROhZRSlH2UKIwGZm9ybWF0lEsBjAV2YWx1ZZRLAYwLbG93ZXJfYm91"
    "bmSUSwGMB29wdGltYWyUiIwTZmFpbHVyZV9wcm9iYWJpbGl0eZRHAAAAAAAAAACMCXBhcnRpdGlvbpQoSwCRlChL"
    "AUsCkZSGlIwFZWRnZXOUSwBLAoaUhZSMCmVkZ2VfY29zdHOUfZQojAZ3ZWlnaHSUSwFOSwF1jAxub2RlX3dlaWdo"
    "dHOUfZSMB3dlaWdodHOUaB1OhpSMBmJvdW5kc5RdlHVidWIu"
)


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
    assert cut != bc.budgeted_min_cut(G, node_budgets={None: 2}, defaults={"weight": 1})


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
    assert again.to_dict() == cut.to_dict() and again.upper_bound == 1
    assert again.edges_in(nx.lollipop_graph(4, 1)) == [(3, 4)]
    assert pickle.loads(pickle.dumps(again)) == cut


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


def test_a_pickle_of_format_2_opens():
    again = pickle.loads(base64.b64decode(FORMAT_2))
    assert (again.value, again.edges, again.upper_bound) == (1, ((1, 0),), 1)
    with pytest.raises(nx.NetworkXError, match="no edge"):  # it remembers that these are arcs
        again.edges_in(nx.DiGraph([(0, 1)]))


def test_a_multiway_cut_of_format_2_opens():
    again = pickle.loads(base64.b64decode(MULTIWAY_2))
    assert again == bc.multiway_cut(nx.path_graph(3), [0, 1, 2], node_budgets={None: 1})
    assert again.edges == ((0, 1), (1, 2)) and again.node_weights == ({None: 1},) * 3


def test_a_multiway_cut_of_format_3_opens_and_a_later_format_is_refused():
    again = pickle.loads(base64.b64decode(MULTIWAY_3))
    assert again.partition == ({1, 2}, {0}) and "≤ 1, mean ± 50%" in again._repr_html_()
    with pytest.raises(ValueError, match="newer version"):
        again.__setstate__(again.__reduce__()[2] | {"format": 5})


def test_an_interdiction_of_format_1_opens():
    attack, G = pickle.loads(base64.b64decode(INTERDICTION_1)), nx.cycle_graph(3)
    assert (attack.value, attack.cost, attack.upper_bound) == (1, 1, 1)
    assert sorted(attack.removed_in(G) + attack.cut.edges_in(G)) == [(0, 1), (0, 2)]
    assert json.loads(json.dumps(attack.to_dict()))["removed"] == [list(attack.removed[0])]


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph])
def test_edges_in_spells_and_orders_edges_as_the_graph_does(kind):
    for seed in range(10):
        rng = random.Random(seed)
        G = nx.empty_graph(rng.sample(range(8), 8), kind)
        G.add_edges_from(rng.sample(range(8), 2) for _ in range(20))
        cut = bc.budgeted_min_cut(G, source=[0, 1, 2], sink=[3, 4, 5], ignore_direction=True)
        S = cut.partition[0]
        wanted = [edge for edge in G.edges if (edge[0] in S) != (edge[1] in S)]
        snapshot = bc.CutGraph.from_networkx(G, ignore_direction=True)
        assert cut.edges_in(G) == pickle.loads(pickle.dumps(cut)).edges_in(G) == wanted
        assert cut.edges_in(snapshot) == wanted


def test_edges_in_another_graph(cut):
    assert cut.edges_in(nx.lollipop_graph(4, 1).to_directed()) == [(3, 4), (4, 3)]
    with pytest.raises(nx.NetworkXError, match=r"no edge \(4, 3\)"):
        cut.edges_in(nx.complete_graph(4))


def test_to_dict_is_plain():
    a, b = np.int64(1), np.int64(2)
    G = nx.MultiGraph([(b, a, ("line", b), {"count": np.float32(0.5)}), (a, "c", 0, {"count": 9})])
    budgets = {None: 2, lambda u, v, d: 1: 2, lambda u, v, d: 2: 2}
    cut = bc.budgeted_min_cut(G, "count", edge_budgets=budgets, node_budgets={None: 1})
    assert json.loads(json.dumps(cut.to_dict())) == {
        "value": 0.5,
        "partition": [[2], ["c", 1]],
        "edges": [[2, 1, ["line", 2]]],
        "edge_costs": {"count": 0.5, "count_2": 1, "<lambda>": 1, "<lambda>_2": 2},
        "node_weights": {"count": 1},
        "lower_bound": 0.5,
        "upper_bound": 0.5,
        "optimal": True,
        "failure_probability": 0.0,
    }
    assert pd.DataFrame([cut.to_dict()] * 2)["value"].tolist() == [0.5, 0.5]


def test_a_sampled_cut_is_not_shown_as_optimal():
    (cut,) = bc.sample_cuts(
        nx.cycle_graph(6), algorithm=4, trials=1, node_budgets={None: 3}, seed=1
    )
    assert "not proved optimal" in cut._repr_html_()


FORMAT_4 = (
    "gASVMwIAAAAAAACMDG54X2J1ZGdldGN1dJSMA0N1dJSTlE6FlFKUfZQojAZmb3JtYXSUSwSMBXZhbHVllEsBjAtsb3dl"
    "cl9ib3VuZJRLAYwHb3B0aW1hbJSIjBNmYWlsdXJlX3Byb2JhYmlsaXR5lEcAAAAAAAAAAIwLdXBwZXJfYm91bmSUTowJ"
    "cGFydGl0aW9ulChLAEsBkZQoSwKRlIaUjAVlZGdlc5RLAUsChpSFlIwKZWRnZV9jb3N0c5R9lIwGd2VpZ2h0lEsBc4wM"
    "bm9kZV93ZWlnaHRzlH2UjAd3ZWlnaHRzlGgVhZSMBmJvdW5kc5RdlIwIZGlyZWN0ZWSUiIwPa2VlcHNfZGlyZWN0aW9u"
    "lIiMCXRlcm1pbmFsc5RLAIWUSwKFlIaUdWJoAIwHTm9kZUN1dJSTlGgDUpR9lChoBksEaAdLAWgISwFoCYhoCkcAAAAA"
    "AAAAAGgLTmgMKEsAkZQoSwKRlChLAZGUh5RoEEsASwGGlEsBSwKGlIaUaBN9lE5LAXNoFn2UaBhOhZRoGl2UaByIaB2I"
    "aB5LAIWUSwKFlIaUdWJoAIwHRmFpbHVyZZSTlChOTk5OdJRSlH2UKGgGSwRoHIhoB0sCjARsb3N0lChLAUsCkZRoEEsA"
    "SwGGlIWUjAVub2Rlc5QpjAVyaXNrc5QpjARjb3N0lEsBaAtLAmgJiIwLZWRnZXNfdGFrZW6USwBLAYaUhZSMC25vZGVz"
    "X3Rha2VulCloHksAhZQphpR1YoeULg=="
)


def test_the_directed_results_of_format_4_open():
    cut, nodes, failure = pickle.loads(base64.b64decode(FORMAT_4))
    G = nx.DiGraph([(0, 1), (1, 2), (2, 0)])
    assert cut.value == len(cut.edges_in(G)) == 1 and cut.labels[2] == 1
    assert nodes.nodes == {1} and nodes.labels == {0: 0, 2: 1}
    assert failure.edges_in(G) == [(0, 1)] and failure.lost == {1, 2}
