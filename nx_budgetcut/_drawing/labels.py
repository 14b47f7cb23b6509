"""Naming nodes where there is room. All lengths are in points, as Matplotlib's fonts are."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._core.arrays import Floats, Longs
from .canvas import PLAIN, POINTS_PER_INCH

_FONT_SIZE = 8
_LETTER_WIDTH = 0.62  # as a fraction of the font's size
_GAP = 1.5
_SAMPLES_PER_EDGE = 12
_DIRECTIONS = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])
_DIAGONAL_REACH = 0.8
_BACKING = {"boxstyle": "round,pad=0.1", "ec": "none", "alpha": 0.8}  # of a name over other marks
_LUMA, _DARK = (0.3, 0.59, 0.11), 0.5


class Labeller:
    """Each name goes inside its node, or else beside it, clear of markers and earlier names."""

    def __init__(self, ax: Any, points: Floats, radii: Floats, style: Mapping[str, Any]) -> None:
        from matplotlib.cbook import normalize_kwargs
        from matplotlib.text import Text

        usual: dict[str, Any] = {
            "horizontalalignment": "center",
            "verticalalignment": "center",
            "zorder": 5,
        }
        self._style: dict[str, Any] = {**usual, **PLAIN, "fontsize": _FONT_SIZE}
        self._style |= normalize_kwargs(dict(style), Text)
        self._size = Text(**self._style).get_fontsize()
        self._ax, self._points, self._radii = ax, points, radii
        if engine := ax.figure.get_layout_engine():  # it settles the size of the axes
            engine.execute(ax.figure.figure)
        ax.apply_aspect()
        scale = POINTS_PER_INCH / ax.figure.dpi
        self._centres = ax.transData.transform(points) * scale
        self._corners = ax.bbox.get_points() * scale
        self.in_view = self._is_inside(self._centres, np.zeros(2))
        # Boxes are rows of a centre and half the width and height.
        self._markers = np.column_stack((self._centres, radii, radii))[self.in_view]
        self._names = np.empty((0, 4))

    def keep_clear(self, other: Any) -> None:
        """Put no name under other axes."""
        low, high = other.bbox.get_points() * POINTS_PER_INCH / other.figure.dpi
        self._names = np.vstack((self._names, [*(low + high) / 2, *(high - low) / 2]))

    def avoid_edges(self, ends: Longs) -> None:
        """Treat these edges as rows of markers."""
        first, last = self._centres[ends.T]
        along = np.linspace(first, last, _SAMPLES_PER_EDGE).reshape(-1, 2)
        dots = np.column_stack((along, np.full_like(along, _GAP)))
        self._markers = np.vstack((self._markers, dots))

    def name(self, node: int, text: str, marker: Any, matters: bool, always: bool) -> None:
        """Write it inside the `marker`, if one is given and has room.

        A name that `matters` may cover markers. One that is `always` shown may cover names.
        """
        half = np.array([_LETTER_WIDTH * len(text), 1]) * self._size / 2
        room = 0 if marker is None else np.sqrt(marker.get_sizes().max(initial=0)) / 2 + _GAP / 2
        if np.hypot(*half) < room and self._is_free(node, 0, half):
            is_dark = np.dot(next(iter(marker.get_facecolor()), np.ones(3))[:3], _LUMA) < _DARK
            self._write(node, text, np.zeros(2), half, color="white" if is_dark else "black")
            return
        reach = np.where(_DIRECTIONS.all(axis=1, keepdims=True), _DIAGONAL_REACH, 1)
        offsets = list(_DIRECTIONS * (half + reach * self._radii[node] + _GAP))
        free = [x for x in offsets if self._is_free(node, x, half)]
        choices = free or (offsets if always else [])
        covered = [_overlaps(self._markers, self._centres[node] + x, half) for x in choices]
        if choices and (matters or always or 0 in covered):
            backing = {"bbox": _BACKING | {"fc": self._ax.get_facecolor()}} if min(covered) else {}
            self._write(node, text, choices[np.argmin(covered)], half, **backing)

    def _is_inside(self, centres: Floats, half: Floats) -> Any:
        low, high = self._corners
        return ((centres - half >= low) & (centres + half <= high)).all(axis=-1)

    def _is_free(self, node: int, offset: Floats | int, half: Floats) -> bool:
        centre = self._centres[node] + offset
        return self._is_inside(centre, half) and not _overlaps(self._names, centre, half + _GAP)

    def _write(self, node: int, text: str, offset: Floats, half: Floats, **usual: Any) -> None:
        self._names = np.vstack((self._names, [*(self._centres[node] + offset), *half]))
        style = usual | self._style
        name = self._ax.annotate(
            text, self._points[node], offset, textcoords="offset points", **style
        )
        name.set_in_layout(False)


def _overlaps(boxes: Floats, centre: Floats, half: Floats) -> int:
    return int((np.abs(boxes[:, :2] - centre) < boxes[:, 2:] + half).all(axis=1).sum())
