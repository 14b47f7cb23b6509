"""What the pictures share."""

from typing import Any

PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
"""Text properties under which a user's label is shown as it is."""

POINTS_PER_INCH = 72

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, RED = "#0072B2", "#E69F00", "#D55E00"
_SAFE_COLOURS = (ORANGE, BLUE, "#009E73", "#CC79A7", "#56B4E9", RED)
_MORE_COLOURS = ("#F0E442", "#332288", "#882255", "#999933", "#8C510A", "#A6E6B4", "#777777")
_PART_COLOURS = (*_SAFE_COLOURS, *_MORE_COLOURS, "#FFC4C4", "#9A4DFF", "#004D40")
_MARKERS = "os^DvP*p<>h"
CROSS = "X"
"""The marker of a removed or failed node, and of no other."""


def part_styles(count: int) -> list[tuple[str, str]]:
    """A colour and a marker for each part. The first 16 colours differ, and so do all the pairs."""
    return [
        (_PART_COLOURS[part % len(_PART_COLOURS)], _MARKERS[part // len(_SAFE_COLOURS)])
        for part in range(count)
    ]


def axes(ax: Any, size: tuple[float, float]) -> Any:
    """`ax`, or the axes of a new figure."""
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("drawing needs Matplotlib: pip install 'nx-budgetcut[plot]'") from None
    return pyplot.subplots(figsize=size, layout="constrained")[1]


def keep_proportions(ax: Any, has_set_limits: bool) -> None:
    """Widen the view to fill the axes, unless its limits are set, or shared with other axes."""
    sharers = ax.get_shared_x_axes().get_siblings(ax) + ax.get_shared_y_axes().get_siblings(ax)
    is_free = not has_set_limits and len(set(sharers)) == 1
    ax.set_aspect("equal", adjustable="datalim" if is_free else "box")
