"""`draw_cut`."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np

from .._core.arrays import Floats, Ints
from .._input.conversion import convert
from .._input.snapshot import CutGraph
from .._input.structure import Structure
from .._results.cut import Cut
from .._results.multiway import MultiwayCut
from .._results.table import figure
from .canvas import BLUE, ORANGE, PLAIN, RED, axes, part_styles
from .layout import positions

_MOST_LABELS = 30
_MOST_RINGS, _RINGED_NODES = 20, 500  # so few cut edges among so many nodes would be lost
_LEGEND_COLUMNS = 3


def draw_cut(
    G: nx.Graph | CutGraph,
    cut: Cut | MultiwayCut,
    pos: Mapping[Hashable, Any] | None = None,
    *,
    ax: Any = None,
) -> Any:
    """Draw a graph with a cut's sides or parts, its edges and a legend.

    Colour-blind readers can tell the colours apart. Beyond six parts, the markers' shapes differ
    too.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph that was cut.
    cut : Cut or MultiwayCut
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
    part = _part_of_each_node(structure.nodes, cut.partition)
    points = positions(G, structure, pos)
    ax = axes(ax, (7, 6))
    is_multiway = isinstance(cut, MultiwayCut)
    styles = part_styles(len(cut.partition)) if is_multiway else [(ORANGE, "o"), (BLUE, "o")]

    handles = _draw_nodes(ax, points, part, cut._part_names(), styles)
    ends = np.array([[structure.index[v] for v in edge[:2]] for edge in cut.edges], int)
    _draw_kept_edges(ax, points, structure, part)
    lines = _draw_cut_edges(ax, points, ends.reshape(-1, 2), "black" if is_multiway else RED)
    if len(points) <= _MOST_LABELS:
        _label_nodes(ax, points, structure.nodes, [styles[p][0] == BLUE for p in part])

    legend = ax.legend(
        handles=[*handles, lines],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=max(_LEGEND_COLUMNS, len(handles) // 12),
        frameon=False,
    )
    for handle in legend.legend_handles[:-1]:
        handle.set_sizes([50])
    ax.set_title(f"Cut of value {figure(cut.value)}", **PLAIN)
    ax.set_aspect("equal", adjustable="datalim")
    ax.autoscale_view()
    ax.set_axis_off()
    return ax


def _part_of_each_node(nodes: Sequence[Hashable], partition: Sequence[frozenset[Any]]) -> Ints:
    number = {node: at for at, part in enumerate(partition) for node in part}
    if len(nodes) != len(number) or not all(node in number for node in nodes):
        raise nx.NetworkXError("the cut is not a cut of this graph: their nodes differ")
    return np.array([number[node] for node in nodes], np.int32)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _draw_nodes(
    ax: Any, points: Floats, part: Ints, names: list[str], styles: list[tuple[str, str]]
) -> list[Any]:
    """A small side gets markers of its own size, so that a few nodes among thousands show."""
    handles, n = [], len(points)
    for number, (name, (colour, marker)) in enumerate(zip(names, styles, strict=True)):
        own = points[part == number]
        size = float(np.clip(4000 / n, 1.0, 260))
        if 2 * len(names) * len(own) < n:
            size = max(size, min(1500 / len(own), 36))
        style = {"s": size, "color": colour, "marker": marker, "linewidths": 0}
        label = f"{name}: {_counted(len(own), 'node')}"
        handles.append(
            ax.scatter(*own.T, label=label, zorder=3 if 2 * len(own) < n else 2, **style)
        )
    return handles


def _draw_kept_edges(ax: Any, points: Floats, structure: Structure, part: Ints) -> None:
    from matplotlib.collections import LineCollection

    ends = np.column_stack((structure.tail, structure.head))
    ends = ends[part[structure.tail] == part[structure.head]]
    width = float(np.clip(12 / np.sqrt(len(points)), 0.25, 1.0))
    ax.add_collection(LineCollection(points[ends], colors="0.7", linewidths=width, zorder=1))


def _draw_cut_edges(ax: Any, points: Floats, ends: np.ndarray, colour: str) -> Any:
    from matplotlib.collections import LineCollection

    width, label = 2.5 if len(ends) <= 100 else 1.0, f"cut: {_counted(len(ends), 'edge')}"
    lines = LineCollection(points[ends], colors=colour, linewidths=width, label=label, zorder=1.5)
    ax.add_collection(lines)
    if len(points) > _RINGED_NODES and 0 < len(ends) <= _MOST_RINGS:
        middles = points[ends].mean(axis=1)
        ax.scatter(*middles.T, s=220, facecolors="none", edgecolors=colour, zorder=4)
    return lines


def _label_nodes(ax: Any, points: Floats, nodes: Sequence[Hashable], is_dark: list[bool]) -> None:
    for node, point, dark in zip(nodes, points, is_dark, strict=True):
        text = str(node)[:20]
        fits = len(text) <= 2  # longer names go above their nodes
        ax.annotate(
            text,
            point,
            (0, 0 if fits else 12),
            textcoords="offset points",
            color="white" if fits and dark else "black",
            **{"ha": "center", "va": "center", "fontsize": 8, "zorder": 5, **PLAIN},
        )
