"""The marks of a cut's picture: its nodes and its edges."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._core.arrays import Floats, Longs
from .canvas import CROSS, POINTS_PER_INCH
from .scene import LARGE, Scene

Properties = Mapping[str, Any]

_NODE_INK, _LEAST_AREA, _MOST_AREA = 4000, 1.0, 260  # in square points: of all nodes, and of one
_CROWD_INK = 300  # in a crowd markers shrink more slowly, so that their colours still show
_SMALL_PART_INK, _SMALL_PART_AREA = 1500, 36
_OVERVIEW_INK = 150
_CROSS_INK, _CROSS_GAIN = 4000, 110  # the area that all crosses gain on a node, and that one does
_FRAMES, _FRAME_SPANS = "sD", (1, 2**0.5)  # for each role: a marker, and its width at size 1
_FRAME_GAP, _FRAME_WIDTH, _MOST_BOLD_FRAMES, _FAINT_FRAME = 3.5, 1.2, 30, "0.3"
_EDGE_INK, _LEAST_WIDTH, _MOST_WIDTH = 12, 0.25, 1.0
_CUT_WIDTH, _MOST_BOLD_EDGES = 2.5, 30
_MOST_RINGS, _RINGED_NODES, _RING_GAP, _RING_WIDTH = 20, 500, 11, 1.8
_MOST_ARROWS, _MOST_CUT_ARROWS, _ARROW_PLACE, _ARROW_INCHES = 400, 100, 0.62, 0.07
_ARROWHEAD = {"angles": "xy", "units": "inches", "scale_units": "inches", "pivot": "middle"}
_EDGES_PER_PATH = 2000  # a path for each edge would be slow, and one for all overflows Agg


class Look(NamedTuple):
    parts: Sequence[tuple[Any, str]]  # a colour and a marker for each
    cut_colour: Any
    roles: Sequence[int]  # those that some node has, in view or not
    node: Properties  # the user's, which win
    edge: Properties
    cut: Properties


def draw_marks(
    ax: Any, scene: Scene, points: Floats, look: Look, crowd: int
) -> tuple[list[Any], Floats]:
    """Size them for a `crowd` of nodes in view.

    Return the artists in the order of the legend, and how far each node's marks reach from it.
    """
    parts = [
        _draw_part(ax, points[scene.part == number], style, look, crowd)
        for number, style in enumerate(look.parts)
    ]
    widths = np.sqrt([part.get_sizes().max(initial=0) for part in parts])[scene.part]
    width = float(np.clip(_EDGE_INK / np.sqrt(crowd), _LEAST_WIDTH, _MOST_WIDTH))
    kept = _draw_kept_edges(ax, points[scene.kept], width, look.edge)
    cut = _draw_cut_edges(ax, points[scene.cut], look)
    for ends, lines, most in ((scene.kept, kept, _MOST_ARROWS), (scene.cut, cut, _MOST_CUT_ARROWS)):
        if scene.has_arrows and 0 < crowd * len(ends) / len(points) <= most and crowd <= LARGE:
            _draw_arrows(ax, points[ends], lines)
    frames = []
    for role in look.roles:
        is_given = scene.role == role
        frames.append(_draw_frames(ax, points[is_given], widths[is_given], role))
        widths[is_given] = np.sqrt(frames[-1].get_sizes()) * _FRAME_SPANS[role]
    is_cross = np.array([marker == CROSS for _, marker in look.parts])[scene.part]
    _draw_rings(ax, scene.cut[~is_cross[scene.cut].any(axis=1)], points, widths, cut, crowd)
    return [*parts, cut, *frames], widths / 2


def _draw_arrows(ax: Any, segments: Floats, lines: Any) -> None:
    """Arrowheads lie past the middle, where no node hides them and opposite ones stay apart."""
    segments = segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]
    step = segments[:, 1] - segments[:, 0]
    at, unit = segments[:, 0] + _ARROW_PLACE * step, step / np.hypot(*step.T)[:, None]
    inches = _ARROW_INCHES * (1 + lines.get_linewidth()[0] / 3)
    ax.quiver(*at.T, *unit.T, scale=1 / inches, width=inches / 5, headwidth=4, **_ARROWHEAD).set(
        color=lines.get_edgecolor(), zorder=lines.get_zorder()
    )


def draw_overview_marks(ax: Any, scene: Scene, points: Floats, look: Look) -> None:
    """The whole graph in small: its edges, the nodes that are cut off, and the terminals."""
    _draw_kept_edges(ax, points[scene.kept], _LEAST_WIDTH, {})
    ax.update_datalim(points)
    for number in np.unique(scene.part[scene.cut_off()]):
        own = points[scene.part == number]
        area = np.clip(_OVERVIEW_INK / len(own), _LEAST_AREA, _SMALL_PART_AREA)
        colour, marker = look.parts[number]
        ax.scatter(*own.T, s=area, color=_ink(colour), marker=marker, linewidths=0, zorder=2)
    for role in look.roles:
        _draw_frames(ax, points[scene.role == role], 0, role)


def _merged(usual: Properties, wanted: Properties) -> dict[str, Any]:
    """Matplotlib has several names for a property, and refuses to be given two of them."""
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.collections import Collection

    own = normalize_kwargs(dict(wanted), Collection)
    if own.keys() & {"c", "color", "colors"}:
        usual = {key: x for key, x in usual.items() if key not in ("facecolor", "edgecolor")}
    return {**usual, **own}


def _draw_part(ax: Any, points: Floats, style: tuple[Any, str], look: Look, crowd: int) -> Any:
    """A small part gets markers of its own size, so that a few nodes among thousands show."""
    area = max(_NODE_INK / crowd, _CROWD_INK / np.sqrt(crowd))
    area = float(np.clip(area, _LEAST_AREA, _MOST_AREA))
    if 2 * len(look.parts) * len(points) < crowd:
        area = max(area, min(_SMALL_PART_INK / max(len(points), 1), _SMALL_PART_AREA))
    usual = {"s": area, "facecolor": style[0], "edgecolor": "none", "marker": style[1]}
    usual["zorder"] = 3 if 2 * len(points) < crowd else 2
    if style[1] == CROSS:  # a rim of the background sets it off from its edges
        area += min(_CROSS_GAIN, _CROSS_INK / max(len(points), 1))
        usual |= {"s": area, "facecolor": _ink(None), "edgecolor": ax.get_facecolor(), "zorder": 4}
    return ax.scatter(*points.T, **_merged(usual, look.node))


def _draw_kept_edges(ax: Any, segments: Floats, width: float, style: Properties) -> Any:
    from matplotlib.collections import LineCollection

    broken = np.concatenate((segments, np.full((len(segments), 1, 2), np.nan)), axis=1)
    paths = np.split(broken.reshape(-1, 2), range(0, 3 * len(segments), 3 * _EDGES_PER_PATH))[1:]
    usual = {"edgecolor": "0.7", "linewidth": width, "zorder": 1}
    return ax.add_collection(LineCollection(paths, **_merged(usual, style)), autolim=False)


def _draw_cut_edges(ax: Any, segments: Floats, look: Look) -> Any:
    from matplotlib.collections import LineCollection

    width = _CUT_WIDTH if len(segments) <= _MOST_BOLD_EDGES else _MOST_WIDTH
    usual = {"edgecolor": _ink(look.cut_colour), "linewidth": width, "zorder": 1.5}
    return ax.add_collection(LineCollection(list(segments), **_merged(usual, look.cut)))


def _draw_frames(ax: Any, points: Floats, widths: Any, role: int) -> Any:
    """Around the terminals of one role. The more there are, the fainter and closer their frames."""
    boldness = _boldness(len(points), _MOST_BOLD_FRAMES)
    colour, zorder = _ink(None), 3.5
    if boldness < 1:  # they go under the nodes, and have one size, which Matplotlib draws faster
        colour, zorder, widths = _FAINT_FRAME, 1.2, np.median(widths)
    style = {"facecolor": "none", "edgecolor": colour, "linewidth": _FRAME_WIDTH * boldness}
    areas = (widths + _FRAME_GAP * boldness) ** 2
    return ax.scatter(*points.T, s=areas, marker=_FRAMES[role], zorder=zorder, **style)


def _draw_rings(
    ax: Any, ends: Longs, points: Floats, widths: Floats, lines: Any, crowd: int
) -> None:
    """Around the cut edges that their ends hide, or that are few among many nodes.

    The ends' `widths` grow to those of the rings.
    """
    scale = (ax.bbox.size / abs(ax.viewLim.size)).min() * POINTS_PER_INCH / ax.figure.dpi
    lengths = np.hypot(*(points[ends[:, 0]] - points[ends[:, 1]]).T) * scale
    is_hidden = lengths <= widths[ends].mean(axis=1) + _CUT_WIDTH
    if crowd <= _RINGED_NODES or len(ends) > _MOST_RINGS:
        has_room = crowd <= _RINGED_NODES and is_hidden.sum() <= _MOST_RINGS
        chosen = is_hidden if has_room else lengths < _LEAST_WIDTH
        ends, is_hidden = ends[chosen], is_hidden[chosen]
    if len(ends):
        boldness = _boldness(len(ends), _MOST_RINGS)
        sizes = widths[ends].max(axis=1) + _RING_GAP * boldness
        style = {"edgecolor": lines.get_edgecolor(), "linewidth": _RING_WIDTH * boldness}
        ax.scatter(*points[ends].mean(axis=1).T, s=sizes**2, facecolor="none", zorder=4, **style)
        widths[ends[is_hidden]] = sizes[is_hidden, None]


def _boldness(count: int, most_bold: int) -> float:
    """A factor for lengths, under which more marks than `most_bold` take no more ink."""
    return float(np.sqrt(most_bold / max(count, most_bold)))


def _ink(colour: Any) -> Any:
    from matplotlib import rcParams

    return rcParams["text.color"] if colour is None else colour
