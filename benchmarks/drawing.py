"""Drawing a large graph, and the README's picture."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx
from matplotlib.figure import Figure

import nx_budgetcut as bc
from docs.examples.networks import backbone

from .graphs import real
from .measure import IMAGES, table, timed


def _saved(G: nx.Graph, cut: bc.Cut, zoom: bool) -> None:
    figure = Figure(layout="constrained")
    bc.draw_cut(G, cut, ax=figure.subplots(), zoom=zoom)
    figure.savefig(io.BytesIO(), format="png")


def _front_page() -> None:
    G, figure = backbone("germany50"), Figure(figsize=(10.5, 5.4), layout="constrained")
    profile = bc.cut_profile(G, "traffic", size="demand", steps=[100, 300, 600, 1200, 2000])
    left, right = figure.subplots(1, 2, width_ratios=[2, 3])
    bc.draw_profile(profile, ax=left)
    bc.draw_cut(G, profile[1200], ax=right, label_style={"fontsize": 7})
    figure.savefig(IMAGES / "germany50.png", dpi=100)


def drawing() -> None:
    """`draw_cut` on grids with no coordinates, with the layout and saving a PNG."""
    _front_page()

    def rows() -> Iterator[list[Any]]:
        for name in ("ACTIVSg2000", "ACTIVSg70k"):
            G = real("power_grid", name)
            cut = bc.budgeted_min_cut(G, None, node_minimums={None: 10}, node_budgets={None: 50})
            yield [name, *(timed(partial(_saved, G, cut, zoom))[1] for zoom in (True, False))]

    table("draw_cut", ["grid", "zoomed s", "whole s"], rows())
