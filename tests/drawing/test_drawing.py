import io
import itertools
import sys
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import nx_budgetcut as bc
from benchmarks.graphs import generated


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def drawn(ax):
    return {c.get_label().split(":")[0]: c for c in ax.collections}


@pytest.mark.parametrize(
    "place", [lambda v: {"pos": (v, 2 * v)}, lambda v: {"x": str(v), "y": str(2 * v)}]
)
def test_sides_and_cut_edges_lie_at_the_nodes_coordinates(place):
    G = nx.MultiGraph(nx.lollipop_graph(4, 1))
    nx.set_node_attributes(G, {v: place(v) for v in G})
    ax = bc.draw_cut(G, bc.budgeted_min_cut(G))
    assert drawn(ax)["S"].get_offsets().tolist() == [[4, 8]]
    assert drawn(ax)["cut"].get_segments()[0].tolist() == [[4, 8], [3, 6]]
    texts = [text.get_text() for text in ax.get_legend().get_texts()]
    assert texts == ["S: 1 node", "T: 4 nodes", "cut: 1 edge"]


@pytest.mark.parametrize("G", [nx.path_graph(2), nx.empty_graph(5), nx.grid_2d_graph(100, 100)])
def test_a_layout_keeps_nodes_apart(G):
    snapshot = bc.CutGraph.from_networkx(G)
    ax = pyplot.subplots()[1]
    assert bc.draw_cut(snapshot, bc.budgeted_min_cut(G), ax=ax, zoom=False) is ax
    points = np.concatenate([drawn(ax)[side].get_offsets() for side in "ST"])
    assert np.isfinite(points).all() and len(np.unique(points, axis=0)) == len(G)


def test_a_foreign_cut_or_a_missing_position_is_refused():
    cut = bc.budgeted_min_cut(nx.path_graph(3))
    with pytest.raises(nx.NetworkXError, match="nodes differ"):
        bc.draw_cut(nx.path_graph("abc"), cut)
    with pytest.raises(nx.NetworkXError, match="node 2"):
        bc.draw_cut(nx.path_graph(3), cut, {0: (0, 0), 1: (1, 1)})


def test_a_front_shows_the_criteria_that_were_traded_off():
    cuts = bc.pareto_cuts(generated("ring", 20, 3), ["c1", "c0"], edge_budgets={"c2": 900})
    ax = bc.draw_pareto_front(cuts)
    assert (ax.get_xlabel(), ax.get_ylabel(), len(ax.figure.axes)) == ("c1", "c0", 1)
    points = [[cut.edge_costs["c1"], cut.edge_costs["c0"]] for cut in cuts]
    assert ax.collections[0].get_offsets().tolist() == points


@pytest.mark.parametrize("count", [2, 3, 4])
def test_markup_stays_text(count):
    names = [rf"$\broken{{{i}$" for i in range(count)]  # drawing this as mathematics would raise
    G = nx.Graph([(names[0], names[1], dict.fromkeys(names, 1))])
    cuts = bc.pareto_cuts(G, names)
    for ax in (bc.draw_pareto_front(cuts), bc.draw_cut(G, cuts[0])):
        ax.figure.canvas.draw()
        assert any(names[0] in text.get_text() for text in ax.findobj(pyplot.Text))


def test_without_matplotlib_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    G = nx.path_graph(2)
    with pytest.raises(ImportError, match=r"nx-budgetcut\[plot\]"):
        bc.draw_cut(G, bc.budgeted_min_cut(G))


@pytest.mark.filterwarnings("ignore:the time limit")
def test_a_profile_shows_values_and_open_gaps(ticks):
    profile = bc.cut_profile(generated("regular", 100, 2), "c0", "w0", steps=5, time_limit=300)
    ax = bc.draw_profile(profile)
    assert ax.lines[0].get_xydata().tolist() == [[s, cut.value] for s, cut in profile.items()]
    gaps = [[[s, c.lower_bound], [s, c.value]] for s, c in profile.items() if not c.optimal]
    assert gaps and [gap.tolist() for gap in drawn(ax)["gap to the bound"].get_segments()] == gaps
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("w0 on each side, at least", "c0 cut")
    with pytest.raises(ValueError, match="empty"):
        bc.draw_profile({})


@pytest.mark.parametrize("count", [3, 6, 20])
def test_each_part_has_a_style_of_its_own(count):
    G = nx.DiGraph(nx.ring_of_cliques(count, 3))
    cut = bc.multiway_cut(G, range(2, 3 * count, 3), ignore_direction=True)
    shown = drawn(bc.draw_cut(G, cut))
    parts = [shown[f"part {number}"] for number in range(count)]
    assert [len(part.get_offsets()) for part in parts] == list(map(len, cut.partition))
    colours = [tuple(part.get_facecolor()[0]) for part in parts]
    shapes = [part.get_paths()[0].vertices.tobytes() for part in parts]
    assert (
        len(set(colours)) == min(count, 16) and len(set(zip(colours, shapes, strict=True))) == count
    )
    assert len(shown["cut"].get_segments()) == len(cut.edges)


def corner_cut(side=40):
    G = nx.grid_2d_graph(side, side)
    return G, bc.budgeted_min_cut(G, source=[(0, 0), (0, 1)], sink=[(9, 9)])


def test_a_zoom_keeps_coordinates_and_shows_the_whole_in_an_inset():
    G, cut = corner_cut()
    pos = {v: v for v in G}
    tops = {}
    for zoom in (None, 2, 12, False):
        ax = bc.draw_cut(G, cut, pos, zoom=zoom)
        assert ax.get_ylim()[0] < 0 and len(ax.child_axes) == (zoom is not False)
        tops[zoom] = ax.get_ylim()[1]
    assert 4 < tops[2] < tops[None] < tops[12] < 39 < tops[False]


def test_without_coordinates_a_zoom_lays_out_the_surroundings():
    G, cut = corner_cut()
    ax = bc.draw_cut(G, cut, zoom=0, labels=True)
    assert {text.get_text() for text in ax.texts} == {str(v) for edge in cut.edges for v in edge}
    assert len(drawn(ax)["cut"].get_segments()) == 3
    assert ax.get_legend().get_texts()[1].get_text() == "T: 1,598 nodes"


@pytest.mark.parametrize("G", [nx.empty_graph(400), nx.star_graph(600), nx.path_graph(2)])
def test_any_cut_can_be_zoomed(G):
    ax = bc.draw_cut(G, bc.budgeted_min_cut(G), zoom=True)
    ax.figure.canvas.draw()
    assert ax.texts and np.isfinite(ax.get_xlim()).all()


def test_names_go_where_there_is_room():
    G = nx.relabel_nodes(nx.grid_2d_graph(12, 12), lambda v: f"station {v[0]}-{v[1]}")
    cut = bc.budgeted_min_cut(G)
    ax = bc.draw_cut(G, cut)
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert 10 < len(boxes) < len(G)
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert set(cut.edges[0]) <= {text.get_text() for text in ax.texts}
    assert len(bc.draw_cut(G, cut, labels=True).texts) == len(G)
    assert not bc.draw_cut(G, cut, labels=False).texts
    assert [x.get_text() for x in bc.draw_cut(G, cut, labels={"station 3-3": 7}).texts] == ["7"]


def test_matplotlibs_keywords_win_under_any_of_their_names():
    G = nx.barbell_graph(3, 0)
    ax = bc.draw_cut(
        G,
        bc.budgeted_min_cut(G),
        colors=["red", "lime"],
        node_style={"s": 400, "edgecolors": "blue"},
        edge_style={"colors": "blue"},
        cut_style={"lw": 7, "color": "black"},
        label_style={"size": 14, "c": "purple"},
    )
    S, cut, kept = drawn(ax)["S"], drawn(ax)["cut"], ax.collections[2]
    assert (S.get_sizes()[0], *S.get_facecolor()[0], *S.get_edgecolor()[0][:3]) == (
        400,
        1,
        0,
        0,
        1,
        0,
        0,
        1,
    )
    assert (cut.get_linewidth()[0], *cut.get_edgecolor()[0]) == (7, 0, 0, 0, 1)
    assert kept.get_edgecolor().tolist() == [[0, 0, 1, 1]]
    assert {(text.get_fontsize(), text.get_color()) for text in ax.texts} == {(14, "purple")}


@pytest.mark.parametrize(
    "option", [{"zoom": -1}, {"zoom": 0.5}, {"labels": [0]}, {"colors": ["red"]}]
)
def test_bad_drawing_options_are_named(option):
    G = nx.path_graph(3)
    with pytest.raises((TypeError, ValueError), match=next(iter(option))):
        bc.draw_cut(G, bc.budgeted_min_cut(G), **option)


@pytest.mark.parametrize("zoom", [False, True])
def test_shared_axes(zoom):
    G, figure = nx.barbell_graph(4, 0), Figure()
    for ax in figure.subplots(2, 2, sharex=True, sharey=True).flat:
        assert bc.draw_cut(G, bc.budgeted_min_cut(G), ax=ax, zoom=zoom).get_aspect() == 1
    figure.savefig(io.BytesIO())


def test_positions_in_tables_and_as_points():
    G = nx.path_graph("abc")
    table = pd.DataFrame({"y": [6, 4, 5], "x": [3, 1, 2]}, list("cab"))
    points = {v: SimpleNamespace(x=row.x, y=row.y) for v, row in table.iterrows()}
    for pos in (table, points, pd.Series(points), table.to_dict("index")):
        ax = bc.draw_cut(G, bc.budgeted_min_cut(G), pos, ax=Figure().subplots())
        assert {text.get_text(): tuple(text.xy) for text in ax.texts} == {
            "a": (1, 4),
            "b": (2, 5),
            "c": (3, 6),
        }
    for pos, message in ((table[["x"]], "columns 'x' and 'y'"), (table.x, "'a', which is no pos")):
        with pytest.raises(nx.NetworkXError, match=message):
            bc.draw_cut(G, bc.budgeted_min_cut(G), pos)


def test_long_names_are_whole():
    G = nx.path_graph([f"Substation at the northern gate {n}" for n in range(3)])
    ax = bc.draw_cut(G, bc.budgeted_min_cut(G), labels=True, ax=Figure().subplots())
    assert {text.get_text() for text in ax.texts} == set(G)


def test_removed_nodes_are_marked_and_arcs_get_arrows():
    G = nx.path_graph(5, nx.DiGraph)
    ax = bc.draw_cut(G, bc.budgeted_node_cut(G, source=[0, 1], sink=[3, 4]))
    texts = [text.get_text() for text in ax.get_legend().get_texts()]
    assert texts[:4] == ["S: 2 nodes", "T: 2 nodes", "removed: 1 node", "with them: 2 arcs"]
    assert sum(getattr(marks, "N", 0) for marks in ax.collections) == 4  # a quiver's arrows
