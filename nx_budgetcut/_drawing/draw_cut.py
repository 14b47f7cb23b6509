"""`draw_cut`."""

from collections.abc import Hashable, Mapping, Sequence
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from .._input.conversion import convert
from .._input.messages import brief
from .._input.snapshot import CutGraph
from .._results.cut import Cut
from .._results.failure import Failure
from .._results.multiway import MultiwayCut
from .._results.node_cut import NodeCut
from .canvas import CROSS, PLAIN, POINTS_PER_INCH, axes, keep_proportions
from .labels import Labeller
from .layout import layout
from .marks import Look, Properties, draw_marks
from .positions import given_positions
from .scene import LARGE, Scene
from .subject import of_cut, of_failure
from .zoom import draw_overview, zoom_to, zoomed_nodes

_LEGEND_COLUMNS, _LEGEND_ROWS, _LEGEND_AREA = 6, 12, 50
_LEGEND_LETTER, _LEGEND_HANDLE = 4.6, 32  # widths, in points
_MOST_NAMES = 100  # that are tried unasked


def draw_cut(
    G: nx.Graph | CutGraph,
    cut: Cut | MultiwayCut | NodeCut | Failure,
    pos: Mapping[Hashable, Any] | Any | None = None,
    *,
    ax: Any = None,
    zoom: bool | int | None = None,
    labels: bool | Mapping[Hashable, Any] | None = None,
    colors: Sequence[Any] | None = None,
    node_style: Properties | None = None,
    edge_style: Properties | None = None,
    cut_style: Properties | None = None,
    label_style: Properties | None = None,
) -> Any:
    """Draw a graph with a cut's sides or parts, its edges and a legend.

    For a `Failure` it shows the lost nodes and the edges that are out of service. A cross marks a
    failed node, or one that a `NodeCut` removes. A ring marks a cut edge that is too short
    to see, such as a transformer whose ends have one position.

    The call's sources, or the nodes of its groups, are framed by squares, and its sinks by
    diamonds. The legend gives each part's totals in the first two node criteria of the call, those
    of `balance` first. For a `Cut`, it gives those of S.

    Parameters
    ----------
    G : NetworkX graph or CutGraph
        The graph that was cut.
    cut : Cut, MultiwayCut, NodeCut or Failure
    pos : dict, DataFrame, Series or GeoSeries, optional
        For each node an ``(x, y)``, a point or a shape, or a GeoJSON Point as a mapping or as text,
        as in pandapower's ``net.bus.geo``; or a table with a geometry, or with columns ``x`` and
        ``y``. By default, the nodes' ``pos`` or ``x`` and ``y`` attributes if all have them, and
        otherwise a layout by pivot MDS [1]_, which takes linear time. If that layout has at most
        500 nodes and 1,000 edges, nodes are moved off the edges of others where there is room.
    ax : matplotlib.axes.Axes, optional
        By default, the axes of a new figure.
    zoom : bool or int, optional
        Whether to show only the cut and its surroundings, with the whole graph in an inset. An
        integer is the radius of the surroundings, in edges. By default it zooms when a graph
        of over 300 nodes loses at most an eighth of them. Without coordinates, the surroundings
        get a layout of their own.
    labels : bool or dict of node to text, optional
        By default, nodes are named where there is room, from the cut outwards, unless a whole
        graph of over 300 nodes is shown. True names every node in view, False none, and a dict
        those that it holds.
    colors : list of Matplotlib colours, optional
        One for each side or part; for a failure, one for the lost nodes and one for the others.
        There are 16 default ones, of which colour-blind readers can tell the first six apart.
        Beyond six parts, the markers' shapes differ too.
    node_style : dict, optional
        Keywords of `matplotlib.axes.Axes.scatter`, such as ``{"s": 80, "marker": "s"}``.
    edge_style, cut_style : dict, optional
        Keywords of `matplotlib.collections.LineCollection`, such as ``{"linestyle": "--"}``, for
        the edges that stay and for those that are cut.
    label_style : dict, optional
        Keywords of `matplotlib.text.Text`, such as ``{"fontsize": 10}``.

    Returns
    -------
    matplotlib.axes.Axes

    References
    ----------
    .. [1] U. Brandes and C. Pich, "Eigensolver Methods for Progressive Multidimensional Scaling of
       Large Data", Graph Drawing 2006.

    Examples
    --------
    >>> G = nx.barbell_graph(5, 0)
    >>> bc.draw_cut(G, bc.budgeted_min_cut(G), cut_style={"linestyle": "--"}).get_title()
    'Cut of value 1'
    """
    _check_options(cut, zoom, labels)
    structure = convert(G, [], [], {"ignore_direction": True})[0]
    if isinstance(cut, Failure):
        subject = of_failure(G, structure, cut, colors)
    else:
        subject = of_cut(structure, cut, colors)
    scene, points = subject.scene, given_positions(G, structure, pos)
    shown = zoomed_nodes(scene, points, zoom)
    ax = axes(ax, (7, 6) if shown is None else (8.5, 6))
    roles = np.unique(scene.role[scene.role >= 0]).tolist()
    own = node_style or {}, edge_style or {}, cut_style or {}
    look = Look(subject.styles, subject.cut_colour, roles, *own)
    has_coordinates = points is not None
    points = layout(scene.matrix()) if points is None else points
    if shown is None:
        crowd = len(points)
    else:
        draw_overview(ax, scene, points, look)
        if not has_coordinates:
            scene = scene.restricted(shown)
            points, shown = layout(scene.matrix()), np.ones(len(scene.nodes), bool)
        crowd = zoom_to(ax, points, shown)

    marks, radii = draw_marks(ax, scene, points, look, crowd)
    _add_legend(ax, marks, subject.legend)
    ax.set_title(subject.title, **PLAIN)
    keep_proportions(ax, has_set_limits=shown is not None)
    ax.autoscale_view()
    ax.set_axis_off()
    if labels or (labels is None and (shown is not None or crowd <= LARGE)):
        pairs = zip(marks, subject.styles, strict=False)
        markers = [None if shape == CROSS else mark for mark, (_, shape) in pairs]
        _name_nodes(ax, scene, Labeller(ax, points, radii, label_style or {}), markers, labels)
    return ax


def _check_options(cut: Any, zoom: Any, labels: Any) -> None:
    if not isinstance(cut, Cut | MultiwayCut | NodeCut | Failure):
        raise TypeError(f"cut must be a Cut, MultiwayCut, NodeCut or Failure, not {brief(cut)}")
    if not (zoom is None or (isinstance(zoom, Integral) and int(zoom) >= 0)):
        raise ValueError(f"zoom must be True, False or a number of edges, not {brief(zoom)}")
    if not (labels is None or isinstance(labels, bool | Mapping)):
        raise TypeError(
            f"labels must be True, False or a dict of node to text, not {brief(labels)}"
        )


def _add_legend(ax: Any, marks: list[Any], texts: Sequence[str]) -> None:
    for mark, text in zip(marks, texts, strict=True):
        mark.set_label(text)
    width = _LEGEND_HANDLE + _LEGEND_LETTER * np.mean(list(map(len, texts)))
    fitting = int(ax.bbox.width * POINTS_PER_INCH / ax.figure.dpi / width)
    columns = max(min(_LEGEND_COLUMNS, fitting), len(marks) // _LEGEND_ROWS, 1)
    compact = {"fontsize": "small", "handletextpad": 0.4, "columnspacing": 1, "frameon": False}
    legend = ax.legend(
        handles=marks, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=columns, **compact
    )
    for handle, text in zip(legend.legend_handles, legend.get_texts(), strict=True):
        text.set(**PLAIN)
        if hasattr(handle, "set_sizes"):  # a line has none
            handle.set(sizes=[_LEGEND_AREA], linewidth=max(*handle.get_linewidth(), 1))


def _name_nodes(ax: Any, scene: Scene, labeller: Labeller, markers: list[Any], labels: Any) -> None:
    ends = scene.at_the_cut()
    for inset in ax.child_axes:
        labeller.keep_clear(inset)
    labeller.avoid_edges(scene.cut)
    order = np.flatnonzero(labeller.in_view)
    if ends.any():
        order = order[scene.hops_from(ends)[order].argsort(kind="stable")]
    if isinstance(labels, Mapping):
        order = order.compress([scene.nodes[v] in labels for v in order.tolist()])
    for v in order[: None if labels else _MOST_NAMES].tolist():
        node = scene.nodes[v]
        text = str(labels[node] if isinstance(labels, Mapping) else node)
        labeller.name(v, text, markers[scene.part[v]], matters=ends[v], always=labels is not None)
