"""`draw_cut`."""

from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx
import numpy as np

from .._input.conversion import convert
from .._input.snapshot import CutGraph
from .._results.cut import Cut
from .._results.table import figure
from .canvas import BLUE, ORANGE, PLAIN, RED, axes
from .layout import positions

_MOST_LABELS = 30


def draw_cut(
    G: nx.Graph | CutGraph, cut: Cut, pos: Mapping[Hashable, Any] | None = None, *, ax: Any = None
) -> Any:
    """Draw a graph with a cut's two sides, its edges and a legend.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph that was cut.
    cut : Cut
    pos : dict of node to (x, y), optional
        By default, the nodes' ``pos`` or ``x`` and ``y`` attributes if all have them, and
        otherwise a layout that takes linear time.
    ax : matplotlib.axes.Axes, optional
        By default, the axes of a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> G = nx.barbell_graph(5, 0)
    >>> bc.draw_cut(G, bc.budgeted_min_cut(G)).get_title()
    'Cut of value 1'
    """
    structure = convert(G, [], [], {"ignore_direction": True})[0]
    nodes, (S, T) = structure.nodes, cut.partition
    if len(nodes) != len(S) + len(T) or not all(v in S or v in T for v in nodes):
        raise nx.NetworkXError("the cut is not a cut of this graph: their nodes differ")
    points = positions(G, structure, pos)
    ax = axes(ax, (7, 6))
    from matplotlib.collections import LineCollection

    n, inside = len(nodes), np.array([node in S for node in nodes])
    whole = inside[structure.tail] == inside[structure.head]
    ends = np.column_stack((structure.tail, structure.head))[whole]
    width = float(np.clip(12 / np.sqrt(n), 0.25, 1.0))
    ax.add_collection(LineCollection(points[ends], colors="0.7", linewidths=width, zorder=1))

    # The smaller side gets markers of its own size, so that a few nodes among thousands show.
    sides = []
    for name, mask, colour in (("S", inside, ORANGE), ("T", ~inside, BLUE)):
        count = int(mask.sum())
        size = float(np.clip(4000 / n, 1.0, 260))
        if 4 * count < n:
            size = max(size, min(1500 / count, 36))
        label = f"{name}: {count:,} node{'s' * (count != 1)}"
        style = {"s": size, "color": colour, "linewidths": 0, "zorder": 3 if 2 * count < n else 2}
        sides.append(ax.scatter(*points[mask].T, label=label, **style))

    crossing = points[np.array([[structure.index[v] for v in e[:2]] for e in cut.edges], int)]
    crossing = crossing.reshape(-1, 2, 2)
    width = 2.5 if len(crossing) <= 100 else 1.0
    label = f"cut: {len(crossing):,} edge{'s' * (len(crossing) != 1)}"
    lines = LineCollection(crossing, colors=RED, linewidths=width, label=label, zorder=1.5)
    ax.add_collection(lines)
    if n > 500 and 0 < len(crossing) <= 20:  # short edges would be lost, so ring them
        ax.scatter(*crossing.mean(axis=1).T, s=220, facecolors="none", edgecolors=RED, zorder=4)
    if n <= _MOST_LABELS:
        for node, (x, y), is_inside in zip(nodes, points, inside, strict=True):
            text = str(node)[:20]
            fits = len(text) <= 2  # longer names go above their nodes
            ax.annotate(
                text,
                (x, y),
                (0, 0 if fits else 12),
                textcoords="offset points",
                color="white" if fits and not is_inside else "black",
                **{"ha": "center", "va": "center", "fontsize": 8, "zorder": 5, **PLAIN},
            )

    legend = ax.legend(
        handles=[*sides, lines], loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False
    )
    for handle in legend.legend_handles[:2]:
        handle.set_sizes([50])
    ax.set_title(f"Cut of value {figure(cut.value)}", **PLAIN)
    ax.set_aspect("equal", adjustable="datalim")
    ax.autoscale_view()
    ax.set_axis_off()
    return ax
