"""Drawing a large graph."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx
from matplotlib.figure import Figure

import nx_budgetcut as bc

from .graphs import real
from .measure import table, timed


def _saved(G: nx.Graph, cut: bc.Cut, zoom: bool) -> None:
    figure = Figure(layout="constrained")
    bc.draw_cut(G, cut, ax=figure.subplots(), zoom=zoom)
    figure.savefig(io.BytesIO(), format="png")


def drawing() -> None:
    """`draw_cut` on grids with no coordinates, with the layout and saving a PNG."""

    def rows() -> Iterator[list[Any]]:
        for name in ("ACTIVSg2000", "ACTIVSg70k"):
            G = real("power_grid", name)
            cut = bc.budgeted_min_cut(G, None, node_minimums={None: 10}, node_budgets={None: 50})
            yield [name, *(timed(partial(_saved, G, cut, zoom))[1] for zoom in (True, False))]

    table("draw_cut", ["grid", "zoomed s", "whole s"], rows())
