"""`Failure` as a value."""

import base64
import gc
import json
import pickle
import weakref

import networkx as nx
import numpy as np
import pytest

import nx_budgetcut as bc

# In format 3, the first that has failures.
STORED = b"""
gASVUwEAAAAAAACMDG54X2J1ZGdldGN1dJSMB0ZhaWx1cmWUk5QoTk5OTnSUUpR9lCiMBmZvcm1hdJRLA4wIZGlyZWN0ZWSU
iYwFdmFsdWWUSwSMBGxvc3SUKEsBSwJLA4wWbnVtcHkuX2NvcmUubXVsdGlhcnJheZSMBnNjYWxhcpSTlIwFbnVtcHmUjAVk
dHlwZZSTlIwCaTiUiYiHlFKUKEsDjAE8lE5OTkr/////Sv////9LAHSUYkMIBAAAAAAAAACUhpRSlJGUjAVlZGdlc5RLAEsD
SwCHlIWUjAVub2Rlc5RLAYWUjAVyaXNrc5SMBzxub3J0aD6UhZSMBGNvc3SUR0AEAAAAAAAAjAt1cHBlcl9ib3VuZJRLBIwH
b3B0aW1hbJSIjAtlZGdlc190YWtlbpRLAEsCSwCHlEsASwNLAIeUhpSMC25vZGVzX3Rha2VulEsBhZR1Yi4=
"""


def network():
    G = nx.MultiGraph([(0, 1), (0, 2), (1, 3), (2, 3), (0, 3), (3, np.int64(4))])
    G.edges[0, 2, 0]["duct"] = "<north>"
    nx.set_edge_attributes(G, float("inf"), "cost")
    G.edges[0, 3, 0]["cost"] = 0.5
    return G


def worst(G):
    ways = {"edge_failures": "cost", "edge_risks": "duct"}
    ways["node_failures"] = lambda v, data: 1 if v == 1 else float("inf")
    return next(bc.worst_failures(G, sink=0, budget=3, **ways))


def test_its_forms():
    failure = worst(network())
    assert json.loads(json.dumps(failure.to_dict())) == {
        "value": 4,
        "lost": [1, 2, 3, 4],
        "edges": [[0, 3, 0]],
        "nodes": [1],
        "risks": ["<north>"],
        "cost": 2.5,
        "lower_bound": 4,
        "upper_bound": 4,
        "optimal": True,
    }
    assert repr(failure) == (
        "Failure(value=4, edges=((0, 3, 0),), nodes=(1,), risks=('<north>',), cost=2.5, "
        "optimal=True)"
    )
    assert "&lt;north&gt;" in failure._repr_html_() and "proved" in failure._repr_html_()
    with pytest.raises(AttributeError):
        failure.value = 1
    with pytest.raises(nx.NetworkXError, match="G has no node 1"):
        failure.edges_in(nx.MultiGraph([(0, 2)]))


def test_pickles_open_whole():
    G = network()
    failure = worst(G)
    assert b"nx_budgetcut._" not in pickle.dumps(failure)
    for stored in (pickle.dumps(failure), base64.b64decode(STORED)):
        opened = pickle.loads(stored)
        assert opened == failure and hash(opened) == hash(failure)
        assert opened.to_dict() == failure.to_dict()
        assert opened.edges_in(G) == [(0, 1, 0), (0, 2, 0), (0, 3, 0), (1, 3, 0)]
    with pytest.raises(ValueError, match="newer version"):
        opened.__setstate__({"format": 99})


def test_it_neither_keeps_the_graph_nor_sees_its_edits():
    G = network()
    failure, graph = worst(G), weakref.ref(G)
    G.clear()
    del G
    gc.collect()
    assert graph() is None and failure.lost == {1, 2, 3, 4}


def test_its_picture():
    G = network()
    ax = bc.draw_cut(G, worst(G))
    assert ax.get_title() == "Failure with a loss of 4\nrisks: '<north>'"
    assert [text.get_text() for text in ax.get_legend().get_texts()] == [
        "lost: 4 nodes",
        "others: 1 node",
        "failed: 1 node",
        "out of service: 4 edges",
        "sinks: 1 node",
    ]
    with pytest.raises(nx.NetworkXError, match="not one of this graph"):
        bc.draw_cut(nx.path_graph(2), worst(G))
