import itertools
import json
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import nx_budgetcut as bc
from nx_budgetcut._drawing.layout import layout

PATH = nx.path_graph(5)
LINE = {v: (v, 0) for v in PATH}


def draw(G, result, pos=None, labels=False, **options):
    return bc.draw_cut(G, result, pos, ax=Figure().subplots(), labels=labels, **options)


def entries(ax):
    return {c.get_label(): c for c in ax.collections if not c.get_label().startswith("_")}


def framed(result):
    found = entries(draw(PATH, result, LINE)).items()
    roles = "sources", "sinks", "groups"
    return {text: c.get_offsets()[:, 0].tolist() for text, c in found if text.startswith(roles)}


ENDS = {"sources: 2 nodes": [0, 1], "sinks: 1 node": [4]}


@pytest.mark.parametrize(
    ("solve", "expected"),
    [
        (lambda: bc.budgeted_min_cut(PATH), {}),
        (lambda: bc.budgeted_min_cut(PATH, source=[0, 1], sink=4), ENDS),
        (lambda: bc.budgeted_min_cut(PATH, sink=4), {"sinks: 1 node": [4]}),
        (lambda: bc.budgeted_node_cut(PATH, source=[0, 1], sink=4), ENDS),
        (lambda: bc.multiway_cut(PATH, [0, None, [3, 4]]), {"groups: 3 nodes": [0, 3, 4]}),
        (lambda: next(bc.worst_failures(PATH, source=1, budget=1)), {"sources: 1 node": [1]}),
        (lambda: next(bc.worst_failures(PATH, sink=1, budget=1)), {"sinks: 1 node": [1]}),
    ],
)
def test_terminals_are_framed_unless_an_old_pickle_lacks_them(solve, expected):
    result = pickle.loads(pickle.dumps(solve()))
    assert framed(result) == expected
    kind, arguments, state = result.__reduce__()
    del state["terminals"]
    old = kind(*arguments)
    old.__setstate__(state | {"format": 3})
    assert framed(old) == {}


def test_listed_cuts_share_their_terminals_even_in_a_pickle():
    cuts = list(bc.all_budgeted_min_cuts(PATH, source=0, sink=4))
    for each in cuts, pickle.loads(pickle.dumps(cuts)):
        assert len(each) == 4 and len({id(cut._details.question.terminals) for cut in each}) == 1


def test_many_terminals_get_fine_frames_and_those_out_of_view_show_in_the_inset():
    G = nx.path_graph(200)
    cut = bc.budgeted_min_cut(G, source=range(150), sink=[150])
    marks = entries(draw(G, cut, {v: (v, 0) for v in G}))
    fine, bold = marks["sources: 150 nodes"], marks["sinks: 1 node"]
    assert fine.get_linewidth()[0] < bold.get_linewidth()[0] / 2
    ax = draw(PATH, bc.budgeted_min_cut(PATH, source=[0, 1], sink=4), zoom=0)
    assert [len(c.get_offsets()) for c in ax.child_axes[0].collections[-2:]] == [2, 1]
    assert ENDS.keys() < entries(ax).keys()


def test_a_cross_stands_out_and_has_its_name_beside_it():
    G = nx.star_graph(4)
    failure = next(
        bc.worst_failures(G, source=1, budget=1, edge_failures=False, node_failures=True)
    )
    for result in failure, bc.budgeted_node_cut(G):
        ax = draw(G, result, labels=True)
        _, other, cross, lines, *_ = entries(ax).values()
        assert cross.get_facecolor().tolist() != lines.get_edgecolor().tolist()
        assert cross.get_sizes()[0] > other.get_sizes()[0]
        assert [text.get_text() for text in ax.texts if any(text.xyann)] == ["0"]


@pytest.mark.parametrize("length", [0, 1e-3, 1])
def test_an_edge_that_its_ends_hide_gets_a_ring(length):
    failure = next(bc.worst_failures(PATH, source=0, budget=1))
    for result in failure, bc.budgeted_min_cut(PATH, source=0, sink=1):
        ax = draw(PATH, result, LINE | {0: (1 - length, 0)})
        rings = [c for c in ax.collections[3:] if c not in entries(ax).values()]
        assert [c.get_offsets()[0, 0] for c in rings] == pytest.approx(
            [1 - length / 2] * (length < 1)
        )


def test_the_legend_gives_the_totals_that_were_balanced_or_bounded():
    name = r"$\MW{$"  # drawing this as mathematics would raise
    data = {"node_data": {name: dict(enumerate([4000, 1000, 1000, 1000, 1000]))}}
    ax = draw(PATH, bc.multiway_cut(PATH, 2, balance={name: 0}, node_budgets={None: 4}, **data))
    assert list(entries(ax))[:2] == [
        f"part 0: {name} 4,000, 1 node",
        f"part 1: {name} 4,000, 4 nodes",
    ]
    ax.figure.draw_without_rendering()
    ax = draw(PATH, bc.budgeted_min_cut(PATH, source=4, node_budgets={name: 1000}, **data))
    assert list(entries(ax))[:2] == [f"S: 1 node, {name} 1,000", "T: 4 nodes"]


@pytest.mark.parametrize(
    "G", [nx.karate_club_graph(), nx.connected_watts_strogatz_graph(60, 4, 0.1, seed=1)]
)
def test_no_edge_of_a_layout_passes_through_a_third_node(G):
    matrix = nx.to_scipy_sparse_array(G, weight=None)
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    points = layout(matrix)
    for u, v in G.edges:
        along = np.linspace(points[u], points[v], 100)[:, None]
        nearest = np.linalg.norm(along - np.delete(points, [u, v], axis=0), axis=2).min()
        assert nearest > 0.01 * np.ptp(points, axis=0).max()


def test_geojson_points_are_positions():
    cut = bc.budgeted_min_cut(PATH, source=4, sink=3)
    points = {v: {"coordinates": [v, 2 * v, 9], "type": "Point"} for v in PATH}
    texts = pd.Series(points).map(json.dumps)
    for pos in points, texts:
        assert entries(draw(PATH, cut, pos))["S: 1 node"].get_offsets().tolist() == [[4, 8]]
    for bad, message in (
        ('{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}', "'LineString' for node 2, and"),
        ('{"type": "Point", "coordinates": [null, NaN]}', "node 2, whose coordinates are missing"),
        *itertools.product(
            [None, np.nan, pd.NA, "null", "{", '{"type": "Point", "coordinates": []}'],
            ["for node 2, which is no position"],
        ),
    ):
        with pytest.raises(nx.NetworkXError, match=message):
            draw(PATH, cut, dict(texts) | {2: bad})
